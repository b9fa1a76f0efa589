#include "atwood/mesh/msh_text.h"

#include <algorithm>
#include <cstdint>
#include <sstream>

#include "atwood/base/error.h"
#include "atwood/base/format.h"

namespace atwood {
namespace {

/// What lies between "$name" and "$Endname".
std::istringstream section(const std::string& text, const std::string& name) {
  const std::size_t start = text.find("$" + name);
  const std::size_t end = text.find("$End" + name, start);
  if (end == std::string::npos)
    throw InputError("the file is truncated or incomplete: $End" + name + " is missing");
  const std::size_t first = start + 1 + name.size();
  return std::istringstream(text.substr(first, end - first));
}

/// Gmsh 4.8 reads out of bounds if an element in a text of format 2 uses the node after the last.
void check_node_numbers(std::istringstream nodes, std::istringstream elements) {
  std::int64_t last_node = 0;
  std::string rest;
  for (std::int64_t number = 0; nodes >> number && std::getline(nodes, rest);)
    last_node = std::max(last_node, number);

  for (std::string line; std::getline(elements, line);) {
    std::istringstream fields(line);
    std::int64_t element = 0, type = 0, n_tags = 0;
    fields >> element >> type >> n_tags;
    for (std::int64_t position = 0, number = 0; fields >> number; ++position)
      if (position >= n_tags && number > last_node)
        throw InputError(concatenate("element ", element, " uses node ", number, ", which is missing"));
  }
}

}  // namespace

MshText::MshText(const std::string& contents) {
  const std::size_t start = contents.find("$MeshFormat");
  if (start == std::string::npos)
    throw InputError("this is not a Gmsh mesh of format 2 or 4, and a script's name must end in .geo");
  text = contents.substr(start);

  double version = 0;
  bool is_binary = false;
  section(text, "MeshFormat") >> version >> is_binary;
  is_format_2 = version < 3;
  std::istringstream elements = section(text, "Elements");
  if (is_format_2 && !is_binary && text.find("$ParametricNodes") == std::string::npos)
    check_node_numbers(section(text, "Nodes"), std::move(elements));
}

}  // namespace atwood
