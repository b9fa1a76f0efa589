#include "atwood/mesh/places.h"

#include <algorithm>

#include "atwood/mesh/leaf.h"

namespace atwood {

Places::Places(const Grid& grid) : grid_(grid) {
  for (const auto& [face, image] : grid.periodic_faces)
    join(face, image);
  for (const auto& [face, boundary] : grid.boundary_faces)
    boundaries_[face] = boundary;
}

void Places::join(const Grid::Face& face, const Grid::Face& image) {
  const int n_corners = grid_.shape.face().n_vertices();
  const Grid::Face partners = grid_.partners(face, image);
  for (int chosen = 1; chosen < 1 << n_corners; ++chosen) {
    const auto root = [&](Grid::Face vertices) {
      for (int corner = 0; corner < n_corners; ++corner)
        vertices[corner] = (chosen >> corner & 1) != 0 ? vertices[corner] : Grid::none;
      vertices = sorted_face(vertices);
      images_.emplace(vertices, vertices);
      return representative(vertices);
    };
    const Grid::Face first = root(face), second = root(partners);
    images_[std::max(first, second)] = std::min(first, second);
  }
}

Grid::Face Places::representative(Grid::Face vertices) const {
  for (auto entry = images_.find(vertices); entry != images_.end() && entry->second != vertices;
       entry = images_.find(vertices))
    vertices = entry->second;
  return vertices;
}

Place Places::at(int tree, const Point& xi) const {
  constexpr int resolution = 1 << (Leaf::max_level + 2);
  Place place{Grid::no_face, {}};
  int n_free = 0, free_bits = 0, upper_bits = 0;
  for (int a = 0; a < grid_.shape.dimension; ++a)
    if (0 < xi[a] && xi[a] < 1) {
      place.position.at(n_free++) = static_cast<int>(xi[a] * resolution);
      free_bits |= 1 << a;
    } else {
      upper_bits |= static_cast<int>(xi[a]) << a;
    }
  const Grid::Corners& corners = grid_.cells[tree];
  if (n_free == grid_.shape.dimension)
    return {{corners[0], corners[0], tree, Grid::none}, place.position};
  for (int corner = 0, count = 0; corner < grid_.shape.n_vertices(); ++corner)
    if ((corner & ~free_bits) == upper_bits)
      place.within.at(count++) = corners[corner];
  return {representative(sorted_face(place.within)), place.position};
}

Place Places::of_side(int tree, const AffineMap& in_tree, int side) const {
  return grid_.shape.is_simplex ? Place{representative(grid_.face(tree, side)), {}}
                                : at(tree, in_tree.face(side).center());
}

int Places::boundary(const Place& place) const {
  const auto found = boundaries_.find(place.within);
  return found != boundaries_.end() ? found->second : Grid::none;
}

}  // namespace atwood
