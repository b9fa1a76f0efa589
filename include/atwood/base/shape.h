#pragma once

namespace atwood {

/// One of the four reference cells, or the face of one.
///
/// The simplex has vertex 0 at the origin and vertex i at the end of axis i - 1. Its face f lies opposite
/// vertex f and is spanned by the other vertices, in rising order. The hypercube is [0, 1]^dimension. Its
/// face 2 a + s lies where coordinate a equals s and is spanned by the other axes, in rising order.
struct Shape {
  int dimension = 2;
  bool is_simplex = false;

  int n_faces() const { return is_simplex ? dimension + 1 : 2 * dimension; }
  int n_vertices() const { return is_simplex ? dimension + 1 : 1 << dimension; }
  Shape face() const { return {dimension - 1, is_simplex}; }

  /// Which of this shape's vertices is the given vertex of a face.
  int face_vertex(int face_index, int vertex) const {
    if (is_simplex)
      return vertex < face_index ? vertex : vertex + 1;
    const int bit = 1 << (face_index / 2);
    return vertex % bit + (face_index % 2 + vertex / bit * 2) * bit;
  }
};

constexpr int max_faces_per_cell = 6;

}  // namespace atwood
