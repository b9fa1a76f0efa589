#include "atwood/mesh/gmsh_session.h"

#include <gmsh.h>

#include <fstream>
#include <iomanip>
#include <limits>
#include <sstream>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

std::string contents_of(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error))
    throw InputError("there is no such file");
  const std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError("the file cannot be read");
  std::string text = concatenate(file.rdbuf());
  if (text.find_first_not_of(" \t\r\n") == std::string::npos)
    throw InputError("the file is empty");
  return text;
}

void throw_first_logged_error() {
  const std::string prefix = "Error: ";
  std::vector<std::string> log;
  gmsh::logger::get(log);
  for (const std::string& message : log)
    if (message.compare(0, prefix.size(), prefix) == 0)
      throw InputError("Gmsh reports: " + message.substr(prefix.size()));
}

bool has_exit_command(const std::string& script) {
  std::istringstream lines(script);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream statements(line.substr(0, line.find("//")));
    for (std::string statement; std::getline(statements >> std::ws, statement, ';');)
      if (statement == "Exit")
        return true;
  }
  return false;
}

/// Gmsh itself would ignore a misspelt constant.
void check_constants(const GmshFile& file, const std::string& script) {
  const auto mentions = [&](const std::string& word) { return script.find(word) != std::string::npos; };
  if (mentions("Include") || mentions("Merge"))
    return;
  for (const auto& [name, value] : file.constants)
    if (!mentions(name))
      throw InputError("the script does not use the constant " + quote(name));
}

}  // namespace

GmshSession::Library::Library() {
  gmsh::initialize(0, nullptr, /*readConfigFiles=*/false);
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::logger::start();
}

GmshSession::Library::~Library() {
  gmsh::logger::stop();
  gmsh::finalize();
}

GmshSession::GmshSession(const GmshFile& file, int dimension) {
  const std::string text = contents_of(file.path);
  if (file.is_script())
    run_script(file, text, dimension);
  else
    load_mesh(MshText(text));
}

void GmshSession::run_script(const GmshFile& file, const std::string& text, int dimension) {
  if (has_exit_command(text))
    throw InputError("the script's \"Exit\" would end this program; remove it");
  check_constants(file, text);

  // Errors must be logged, not thrown: an exception cannot leave the mesher's OpenMP loops.
  gmsh::option::setNumber("General.AbortOnError", 1);
  // Unlike -setnumber, assignments are forgotten when the session ends.
  std::ostringstream assignments;
  assignments << std::setprecision(std::numeric_limits<double>::max_digits10) << "// Constants\n";
  for (const auto& [name, value] : file.constants)
    assignments << name << " = " << value << ";\n";
  gmsh::open(folder_.write("constants.geo", assignments.str()));
  gmsh::merge(file.path);
  throw_first_logged_error();

  std::vector<int> cell_types;
  gmsh::model::mesh::getElementTypes(cell_types, dimension);
  if (gmsh::model::getDimension() > dimension)
    throw InputError(concatenate("the geometry has volumes, but \"dimension\" is ", dimension));
  if (cell_types.empty())
    gmsh::model::mesh::generate(dimension);
  throw_first_logged_error();
}

void GmshSession::load_mesh(const MshText& mesh) {
  // Format 2 gives each element its own group, but Gmsh keeps groups only by entity, and other programs
  // write the same entity for all.
  entities_are_groups_ = mesh.is_format_2;
  gmsh::option::setNumber("Mesh.SwitchElementTags", entities_are_groups_ ? 1 : 0);

  // Beside the original, Gmsh would look for a script that ends in .opt, and run it.
  const std::filesystem::path copy = folder_.write("mesh.msh", mesh.text);
  try {
    gmsh::open(copy);
  } catch (const std::string& message) {
    throw InputError("the file is damaged; Gmsh reports: " + replace_all(message, copy, "it"));
  }
}

std::vector<int> GmshSession::groups_of(int dimension, int entity) const {
  if (entities_are_groups_) {
    // Alone, group 0 means that there are no groups. Beside others, it is how deal.II's users number one.
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, dimension);
    return entity == 0 && entities.size() == 1 ? std::vector<int>() : std::vector{entity};
  }
  std::vector<int> groups;
  gmsh::model::getPhysicalGroupsForEntity(dimension, entity, groups);
  // A sign only reverses the entity.
  for (int& group : groups)
    group = std::abs(group);
  return groups;
}

}  // namespace atwood
