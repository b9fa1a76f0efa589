#include "atwood/mesh/gmsh_reader.h"

#include <gmsh.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <unordered_map>

#include "atwood/base/dense.h"
#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/mesh/child_process.h"
#include "atwood/mesh/corner_order.h"
#include "atwood/mesh/gmsh_session.h"

namespace atwood {
namespace {

void check_dimension(int dimension) {
  int highest = 3;
  for (std::vector<int> types; highest > 0; --highest) {
    gmsh::model::mesh::getElementTypes(types, highest);
    if (!types.empty())
      break;
  }
  if (highest == 0)
    throw InputError("the mesh is empty");
  if (highest != dimension)
    throw InputError(concatenate(
        "the mesh is ", highest, "D, but \"dimension\" is ", dimension,
        highest < dimension ? " (if there are physical groups, Gmsh saves only the cells that are in one)"
                            : ""));
}

struct ElementType {
  explicit ElementType(int number) {
    std::vector<double> coordinates;
    gmsh::model::mesh::getElementProperties(number, name, dimension, order, n_nodes, coordinates, n_corners);
    nodes.resize(n_nodes);
    for (std::size_t i = 0; dimension > 0 && i < std::min(coordinates.size(), nodes.size() * dimension); ++i)
      nodes[i / dimension][i % dimension] = coordinates[i];
  }

  std::string name;
  int dimension = 0, order = 0, n_nodes = 0, n_corners = 0;
  std::vector<Point> nodes;
};

constexpr int highest_order = 8;

int own_order(int dimension) {
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, dimension);
  int order = 1;
  for (const int type : types)
    order = std::max(order, ElementType(type).order);
  return order;
}

class Reader {
 public:
  Reader(const GmshFile& file, int dimension) : session_(file, dimension) {
    check_dimension(dimension);
    mesh_.dimension = dimension;
    mesh_.order = std::min(file.order.value_or(highest_order), own_order(dimension));
    read_vertices();
    read_cells(file.is_script());
    read_groups();
    if (file.is_script())
      mesh_.warnings = session_.warnings();
  }

  RawMesh take() { return std::move(mesh_); }

 private:
  void read_vertices() {
    std::vector<std::size_t> tags;
    std::vector<double> coordinates, parameters;
    gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
    for (double& coordinate : coordinates)
      coordinate *= session_.scale();
    if (!std::all_of(coordinates.begin(), coordinates.end(), [](double x) { return std::isfinite(x); }))
      throw InputError("a node has a coordinate that is not finite");

    const auto position = [&](std::size_t node) {
      return Point(coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]);
    };
    const Point direction = generic_direction();
    std::vector<std::pair<double, std::size_t>> nodes;
    for (std::size_t node = 0; node < tags.size(); ++node)
      nodes.emplace_back(dot(position(node), direction), node);
    std::sort(nodes.begin(), nodes.end());
    for (const auto& [height, node] : nodes) {
      vertex_of_tag_[tags[node]] = static_cast<int>(mesh_.vertices.size());
      mesh_.vertices.push_back(position(node));
    }
  }

  void read_cells(bool is_script) {
    // A script gives the cells that Gmsh would save from it.
    gmsh::vectorpair groups;
    gmsh::model::getPhysicalGroups(groups, mesh_.dimension);
    const bool needs_group = is_script && !groups.empty();

    // Format 2 repeats an element for each of its groups.
    std::set<RawMesh::Element> seen;
    for (const int entity : entities(mesh_.dimension)) {
      if (needs_group && session_.groups_of(mesh_.dimension, entity).empty())
        continue;
      for_each_element(mesh_.dimension, entity,
                       [&](int type, RawMesh::Element cell, const std::size_t* tags) {
                         RawMesh::Element sorted = cell;
                         std::sort(sorted.begin(), sorted.end());
                         if (!seen.insert(std::move(sorted)).second)
                           return;
                         if (mesh_.order > 1)
                           mesh_.nodes.push_back(complete_nodes(type, tags));
                         mesh_.cells.push_back(std::move(cell));
                       });
    }
    if (mesh_.cells.empty())
      throw InputError("the mesh is empty: no cell is in a physical group");
  }

  void read_groups() {
    const int dimension = mesh_.dimension - 1;
    std::map<int, std::vector<RawMesh::Element>> groups;
    for (const int entity : entities(dimension))
      for (const int number : session_.groups_of(dimension, entity))
        for_each_element(dimension, entity, [&](int, RawMesh::Element face, const std::size_t*) {
          groups[number].push_back(std::move(face));
        });

    for (auto& [number, faces] : groups) {
      std::string name;
      gmsh::model::getPhysicalName(dimension, number, name);
      mesh_.groups.push_back({{name.empty() ? std::to_string(number) : name, number}, std::move(faces)});
    }
  }

  static std::vector<int> entities(int dimension) {
    gmsh::vectorpair pairs;
    gmsh::model::getEntities(pairs, dimension);
    std::vector<int> tags;
    for (const auto& pair : pairs)
      tags.push_back(pair.second);
    return tags;
  }

  /// Calls `use(type, corners, the tags of all nodes)`.
  template <typename Use>
  void for_each_element(int dimension, int entity, const Use& use) const {
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> element_tags, node_tags;
    gmsh::model::mesh::getElements(types, element_tags, node_tags, dimension, entity);

    for (std::size_t t = 0; t < types.size(); ++t) {
      const ElementType type(types[t]);
      if (type.n_corners <= dimension || type.n_nodes < type.n_corners)
        throw InputError(concatenate("elements of Gmsh's type ", types[t], " are not supported"));
      for (std::size_t first = 0; first < node_tags[t].size(); first += type.n_nodes) {
        RawMesh::Element element(type.n_corners);
        for (int corner = 0; corner < type.n_corners; ++corner)
          element[corner] = vertex(node_tags[t][first + corner]);
        use(types[t], std::move(element), &node_tags[t][first]);
      }
    }
  }

  /// From an element's nodes to those of the complete one of the mesh's order.
  const Matrix& completion(int number) {
    const auto [entry, is_new] = completions_.try_emplace(number);
    if (!is_new)
      return entry->second;
    const ElementType type(number);
    const std::string family = type.name.substr(0, type.name.find(' '));
    const int complete =
        gmsh::model::mesh::getElementType(family == "Quadrilateral" ? "Quadrangle" : family, mesh_.order);
    const std::vector<Point>& nodes = mesh_.reference_nodes[type.n_corners] = ElementType(complete).nodes;
    std::vector<double> values;
    int n_components = 0, n_orientations = 0;
    gmsh::model::mesh::getBasisFunctions(number, {nodes.front().data(), nodes.back().data() + 3}, "Lagrange",
                                         n_components, values, n_orientations);
    Matrix& matrix = entry->second = Matrix(static_cast<int>(nodes.size()), type.n_nodes);
    for (int i = 0; i < matrix.n_rows(); ++i)
      for (int j = 0; j < type.n_nodes; ++j)
        matrix(i, j) =
            complete == number || i < type.n_corners ? (i == j ? 1 : 0) : values.at(i * type.n_nodes + j);
    return matrix;
  }

  std::vector<Point> complete_nodes(int type, const std::size_t* tags) {
    const Matrix& matrix = completion(type);
    const Point& first = mesh_.vertices[vertex(tags[0])];
    std::vector<Point> nodes(matrix.n_rows(), first);
    for (int i = 0; i < matrix.n_rows(); ++i)
      for (int j = 1; j < matrix.n_columns(); ++j)
        if (matrix(i, j) != 0)
          nodes[i] = nodes[i] + matrix(i, j) * (mesh_.vertices[vertex(tags[j])] - first);
    return nodes;
  }

  int vertex(std::size_t tag) const {
    const auto found = vertex_of_tag_.find(tag);
    if (found == vertex_of_tag_.end())
      throw InputError(concatenate("an element uses node ", tag, ", which is missing"));
    return found->second;
  }

  GmshSession session_;
  RawMesh mesh_;
  std::map<int, Matrix> completions_;
  std::unordered_map<std::size_t, int> vertex_of_tag_;
};

RawMesh read_in_this_process(const GmshFile& file, int dimension) {
  try {
    RawMesh mesh;
    call_gmsh([&] { mesh = Reader(file, dimension).take(); });
    return mesh;
  } catch (const std::bad_alloc&) {
    throw InputError("the mesh does not fit in memory, or the file is damaged");
  } catch (const std::length_error&) {
    throw InputError("the file is damaged: it announces an impossible number of items");
  }
}

}  // namespace

RawMesh read_gmsh(const GmshFile& file, int dimension) {
  if (file.is_script())
    return read_in_this_process(file, dimension);
  // Gmsh trusts the counts and numbers in a mesh file, and a damaged one can make it corrupt its memory.
  const ChildTask task = [](const std::string& input) {
    return read_in_this_process({input.substr(2), {}, input[1] - '0'}, input[0] - '0').pack();
  };
  const auto bytes = in_child_process(task, concatenate(dimension, file.order.value_or(highest_order),
                                                        std::filesystem::absolute(file.path).string()));
  if (!bytes)
    throw InputError("Gmsh crashes on this file, so it is damaged or does not fit in memory");
  return RawMesh::unpack(*bytes);
}

}  // namespace atwood
