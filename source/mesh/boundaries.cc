#include "atwood/mesh/boundaries.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/text.h"
#include "atwood/mesh/affine_cells.h"
#include "atwood/mesh/connectivity.h"
#include "atwood/mesh/corner_order.h"

namespace atwood {
namespace {

/// The boundary of each face with only one cell.
using OuterFaces = std::map<Grid::Face, int>;

OuterFaces find_outer_faces(const Grid& grid) {
  const std::vector<CellSide> sides = sides_by_face(grid);
  const auto normal = [&](const CellSide& side) { return grid.map(side.cell).outward_normal(side.index); };
  OuterFaces outer;
  for (auto first = sides.begin(), last = first; first != sides.end(); first = last) {
    last = std::find_if(first, sides.end(), [&](const CellSide& side) { return side.face != first->face; });
    const auto place = [&] { return to_string(grid.center(first->face), grid.shape.dimension); };
    if (last - first == 1)
      outer.emplace(first->face, Grid::none);
    else if (last - first > 2)
      throw InputError(
          concatenate("the mesh is not a manifold: ", last - first, " cells share the face at ", place()));
    else if (dot(normal(first[0]), normal(first[1])) > 0)
      throw InputError("the mesh is tangled: two cells overlap at the face at " + place());
  }
  return outer;
}

std::set<Grid::Face> outer_faces_of(const RawMesh::Group& group, const OuterFaces& outer, Shape shape) {
  std::set<Grid::Face> faces;
  for (const RawMesh::Element& element : group.faces)
    for (const Grid::Face& face : split_face(element, shape))
      if (outer.count(face) > 0)
        faces.insert(face);
  return faces;
}

void assign_groups(Grid& grid, const std::vector<RawMesh::Group>& groups, OuterFaces& outer) {
  std::vector<std::set<Grid::Face>> faces;
  for (const RawMesh::Group& group : groups) {
    grid.boundaries.push_back(group.boundary);
    faces.push_back(outer_faces_of(group, outer, grid.shape));
  }
  std::vector<int> by_size(groups.size());
  std::iota(by_size.begin(), by_size.end(), 0);
  std::stable_sort(by_size.begin(), by_size.end(),
                   [&](int a, int b) { return faces[a].size() < faces[b].size(); });

  for (const int boundary : by_size) {
    const std::string& name = grid.boundaries[boundary].name;
    if (faces[boundary].empty())
      grid.notices.push_back(
          concatenate("The group ", quote(name), " has no face on the boundary and is ignored."));
    std::map<int, int> n_taken_by;
    for (const Grid::Face& face : faces[boundary])
      if (int& owner = outer[face]; owner == Grid::none)
        owner = boundary;
      else
        ++n_taken_by[owner];
    for (const auto& [owner, count] : n_taken_by)
      grid.notices.push_back(concatenate("The group ", quote(name), " leaves to ",
                                         quote(grid.boundaries[owner].name), " the ", count,
                                         " faces that are in both."));
  }
}

/// Cells that touch without sharing their nodes have a wall between them. That is taken for a mistake, unless
/// groups hold all the faces there.
void check_for_duplicate_nodes(Grid& grid, const OuterFaces& outer) {
  struct Corner {
    int vertex;
    double tolerance;
    bool is_tagged;
  };
  const Point direction = generic_direction();
  std::multimap<double, Corner> by_height;
  for (const auto& [face, boundary] : outer) {
    const double tolerance = Grid::tolerance * norm(grid.vertices[face[0]] - grid.vertices[face[1]]);
    for (int i = 0; i < grid.shape.face().n_vertices(); ++i)
      by_height.emplace(dot(grid.vertices[face[i]], direction),
                        Corner{face[i], tolerance, boundary != Grid::none});
  }

  std::string place;
  for (const auto& [height, corner] : by_height) {
    const Point& position = grid.vertices[corner.vertex];
    const auto end = by_height.upper_bound(height + corner.tolerance);
    for (auto other = by_height.lower_bound(height - corner.tolerance); other != end; ++other) {
      const int twin = other->second.vertex;
      if (twin == corner.vertex || norm(grid.vertices[twin] - position) > corner.tolerance)
        continue;
      place = to_string(position, grid.shape.dimension);
      if (!corner.is_tagged)
        throw InputError(
            "two nodes lie at " + place +
            ", which would leave a wall inside the domain. Join the parts with Gmsh's \"Coherence\", "
            "or put the faces there in a physical group if the wall is meant");
    }
  }
  if (!place.empty())
    grid.notices.push_back("Two nodes lie at " + place + ", so the cells there have a wall between them.");
}

std::string name_for_untagged(const std::vector<Grid::Boundary>& boundaries) {
  std::string name = "boundary";
  while (std::any_of(boundaries.begin(), boundaries.end(),
                     [&](const auto& other) { return canonical(other.name) == canonical(name); }))
    name.insert(0, "untagged ");
  return name;
}

}  // namespace

void find_boundaries(Grid& grid, const std::vector<RawMesh::Group>& groups) {
  OuterFaces outer = find_outer_faces(grid);
  assign_groups(grid, groups, outer);
  check_for_duplicate_nodes(grid, outer);

  const int untagged = static_cast<int>(grid.boundaries.size());
  grid.boundaries.push_back({name_for_untagged(grid.boundaries)});
  for (const auto& [face, boundary] : outer)
    grid.boundary_faces.push_back({face, boundary == Grid::none ? untagged : boundary});
  grid.remove_empty_boundaries();
}

}  // namespace atwood
