#include "atwood/mesh/gmsh_session.h"

#include <gmsh.h>

#include <fstream>
#include <iomanip>
#include <limits>
#include <sstream>

#include "atwood/base/error.h"
#include "atwood/base/format.h"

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

bool starts_with(const std::string& text, const std::string& start) {
  return text.compare(0, start.size(), start) == 0;
}

void throw_first_logged_error() {
  const std::string prefix = "Error: ";
  std::vector<std::string> log;
  gmsh::logger::get(log);
  for (const std::string& message : log)
    if (starts_with(message, prefix))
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

}  // namespace

GmshSession::Library::Library() {
  gmsh::initialize(0, nullptr, /*readConfigFiles=*/false);
  gmsh::option::setNumber("General.Terminal", 0);
  // Errors are logged, not thrown: an exception cannot leave the mesher's OpenMP loops.
  gmsh::option::setNumber("General.AbortOnError", 1);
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
    load_mesh(text);
  throw_first_logged_error();
}

void GmshSession::run_script(const GmshFile& file, const std::string& text, int dimension) {
  if (has_exit_command(text))
    throw InputError("the script's \"Exit\" would end this program; remove it");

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
}

void GmshSession::load_mesh(const std::string& text) {
  const std::string heading = "$MeshFormat";
  const std::size_t start = text.find(heading);
  if (start == std::string::npos)
    throw InputError("this is not a Gmsh mesh of format 2 or 4, and a script's name must end in .geo");
  if (text.find("$EndElements", start) == std::string::npos)
    throw InputError("the file is truncated, or has no elements: \"$EndElements\" is missing");

  // Format 2 gives each element its own group, but Gmsh keeps groups only by entity, and other programs
  // write the same entity for all.
  double version = 0;
  std::istringstream(text.substr(start + heading.size(), 16)) >> version;
  entities_are_groups_ = version < 3;
  gmsh::option::setNumber("Mesh.SwitchElementTags", entities_are_groups_ ? 1 : 0);

  // Gmsh runs as a script whatever does not begin like a mesh, and also a file beside it that ends in .opt.
  gmsh::open(folder_.write("mesh.msh", text.substr(start)));
}

std::vector<int> GmshSession::groups_of(int dimension, int entity) const {
  std::vector<int> groups;
  if (!entities_are_groups_)
    gmsh::model::getPhysicalGroupsForEntity(dimension, entity, groups);
  else if (entity != 0)
    groups = {entity};
  // A sign only reverses the entity.
  for (int& group : groups)
    group = std::abs(group);
  return groups;
}

}  // namespace atwood
