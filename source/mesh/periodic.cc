#include "atwood/mesh/periodic.h"

#include <algorithm>
#include <limits>
#include <map>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/boundary_names.h"
#include "atwood/input/text.h"
#include "atwood/mesh/corner_order.h"

namespace atwood {
namespace {

using Faces = std::vector<Grid::Face>;

int find_boundary(const Grid& grid, const std::string& name) {
  std::vector<std::string> names;
  std::vector<int> numbers;
  for (const Grid::Boundary& boundary : grid.boundaries) {
    if (boundary.name == name)
      return static_cast<int>(names.size());
    names.push_back(boundary.name);
    numbers.push_back(boundary.number);
  }
  const BoundaryNames boundaries{names, numbers};
  if (boundaries.matches(name).empty())
    throw InputError("there is no boundary " + quote(name) + " left to pair" + boundaries.listing());
  return boundaries.find(name);
}

Faces take_faces(Grid& grid, int boundary) {
  Faces taken;
  std::vector<Grid::BoundaryFace> others;
  for (const Grid::BoundaryFace& face : grid.boundary_faces)
    if (face.boundary == boundary)
      taken.push_back(face.face);
    else
      others.push_back(face);
  grid.boundary_faces = others;
  return taken;
}

Point lower_corner(const Grid& grid, const Faces& faces) {
  Bounds bounds;
  for (const Grid::Face& face : faces)
    for (int i = 0; i < grid.shape.face().n_vertices(); ++i)
      bounds.add(grid.vertices[face[i]]);
  return bounds.lower;
}

/// How far the vertices of a face may lie from the images of its partner's.
double allowed_mismatch(const Grid& grid, const Grid::Face& face, const Point& shift) {
  const Point& vertex = grid.vertices[face[0]];
  const double round_off = 16 * std::numeric_limits<double>::epsilon() * (norm(vertex) + norm(shift));
  return Grid::tolerance * norm(vertex - grid.vertices[face[1]]) + round_off;
}

bool is_image(const Grid& grid, const Grid::Face& face, const Point& shift, const Grid::Face& image) {
  const int count = grid.shape.face().n_vertices();
  const double mismatch = allowed_mismatch(grid, face, shift);
  return std::all_of(face.begin(), face.begin() + count, [&](int vertex) {
    return std::any_of(image.begin(), image.begin() + count, [&](int other) {
      return norm(grid.vertices[vertex] + shift - grid.vertices[other]) <= mismatch;
    });
  });
}

void pair_faces(Grid& grid, const Faces& faces, const Faces& images) {
  const Point shift = lower_corner(grid, images) - lower_corner(grid, faces);
  const Point direction = generic_direction();
  std::multimap<double, Grid::Face> unpaired;
  for (const Grid::Face& image : images)
    unpaired.emplace(dot(grid.center(image), direction), image);

  for (const Grid::Face& face : faces) {
    const double height = dot(grid.center(face) + shift, direction);
    const double mismatch = allowed_mismatch(grid, face, shift);
    const auto end = unpaired.upper_bound(height + mismatch);
    const auto partner = std::find_if(unpaired.lower_bound(height - mismatch), end, [&](const auto& entry) {
      return is_image(grid, face, shift, entry.second);
    });
    if (partner == end)
      throw InputError(concatenate("the face at ", to_string(grid.center(face), grid.shape.dimension),
                                   " has no partner under the translation by ",
                                   to_string(shift, grid.shape.dimension),
                                   "; in Gmsh, \"Periodic\" makes two meshes match"));
    grid.periodic_faces.push_back({face, partner->second});
    unpaired.erase(partner);
  }
}

Point outward_normal(const Grid& grid, const Grid::Face& face) {
  for (int cell = 0; cell < grid.n_cells(); ++cell) {
    const Grid::Corners& corners = grid.cells[cell];
    if (std::find(corners.begin(), corners.end(), face[0]) == corners.end())
      continue;
    for (int f = 0; f < grid.shape.n_faces(); ++f)
      if (grid.face(cell, f) == face)
        return grid.map(cell).outward_normal(f);
  }
  return {};
}

}  // namespace

void join_periodic(Grid& grid, const std::string& first, const std::string& second) {
  const int boundary = find_boundary(grid, first);
  const int partner = find_boundary(grid, second);
  if (boundary == partner)
    throw InputError(concatenate(quote(first), " cannot be paired with itself"));

  const Faces faces = take_faces(grid, boundary);
  const Faces images = take_faces(grid, partner);
  if (faces.size() != images.size())
    throw InputError(concatenate(quote(first), " has ", faces.size(), " faces, but ", quote(second), " has ",
                                 images.size()));
  pair_faces(grid, faces, images);

  const auto& [face, image] = grid.periodic_faces.back();
  if (dot(outward_normal(grid, face), outward_normal(grid, image)) > 0)
    throw InputError(concatenate(quote(first), " and ", quote(second), " face the same way"));
  grid.remove_empty_boundaries();
}

}  // namespace atwood
