#include "atwood/mesh/gmsh_session.h"

#include <gmsh.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/text.h"
#include "atwood/mesh/geo_text.h"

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

std::vector<std::string> logged(const std::string& prefix) {
  std::vector<std::string> log, messages;
  gmsh::logger::get(log);
  for (const std::string& message : log)
    if (message.compare(0, prefix.size(), prefix) == 0)
      messages.push_back(message.substr(prefix.size()));
  return messages;
}

void throw_first_logged_error() {
  if (const std::vector<std::string> errors = logged("Error: "); !errors.empty())
    throw InputError("Gmsh reports: " + errors.front());
}

/// An "Exit" in an included script ends the process, which must not pass for success.
void merge_script(const std::filesystem::path& path) {
  static const char* running = nullptr;
  [[maybe_unused]] static const int registered = std::atexit([] {
    if (running == nullptr)
      return;
    std::fprintf(stderr, "Error: %s: an \"Exit\" in a script that it includes ends this program; remove it\n",
                 running);
    std::_Exit(2);
  });
  const std::unique_ptr<const char*, void (*)(const char**)> reset(
      &running, [](const char** name) { *name = nullptr; });
  running = path.c_str();
  gmsh::merge(path);
}

}  // namespace

// Gmsh throws strings up to version 4.9, and runtime errors from then on.
void call_gmsh(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError&) {
    throw;
  } catch (const std::string& message) {
    throw InputError("Gmsh reports: " + message);
  } catch (const std::runtime_error& error) {
    throw InputError(concatenate("Gmsh reports: ", error.what()));
  }
}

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
  check_script(file, text);

  // Errors must be logged, not thrown: an exception cannot leave the mesher's OpenMP loops.
  gmsh::option::setNumber("General.AbortOnError", 1);
  gmsh::open(folder_.write("constants.geo", constants_script(file)));
  merge_script(file.path);
  throw_first_logged_error();
  if (!file.constants.empty())
    gmsh::merge(folder_.write("checks.geo", constants_check_script(file)));
  throw_first_logged_error();
  // Gmsh applies this only as it saves a mesh.
  gmsh::option::getNumber("Mesh.ScalingFactor", scale_);

  std::vector<int> cell_types;
  gmsh::model::mesh::getElementTypes(cell_types, dimension);
  if (gmsh::model::getDimension() > dimension)
    throw InputError(concatenate("the geometry has volumes, but \"dimension\" is ", dimension));
  const int order = file.order.value_or(1);
  if (order > 1) {
    gmsh::option::setNumber("Mesh.ElementOrder", order);
    gmsh::option::setNumber("Mesh.SecondOrderIncomplete", 0);
  }
  if (cell_types.empty())
    gmsh::model::mesh::generate(dimension);
  else if (order > 1)
    gmsh::model::mesh::setOrder(order);
  throw_first_logged_error();
}

void GmshSession::load_mesh(const MshText& mesh) {
  // Format 2 gives each element its own group, but Gmsh keeps groups only by entity, and other programs
  // write the same entity for all.
  entities_are_groups_ = mesh.is_format_2;
  gmsh::option::setNumber("Mesh.SwitchElementTags", entities_are_groups_ ? 1 : 0);
  // It would make new entities for the parts of a partitioned file.
  gmsh::option::setNumber("Mesh.PartitionConvertMsh2", 0);

  // Beside the original, Gmsh would look for a script that ends in .opt, and run it.
  const std::filesystem::path copy = folder_.write("mesh.msh", mesh.text);
  try {
    call_gmsh([&] { gmsh::open(copy); });
  } catch (const InputError& error) {
    throw InputError("the file is damaged; " + replace_all(error.what(), copy, "it"));
  }
}

std::vector<std::string> GmshSession::warnings() const {
  return logged("Warning: ");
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
