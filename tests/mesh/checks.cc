#include "checks.h"

#include <algorithm>
#include <cmath>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/parameters.h"
#include "atwood/mesh/mesh_settings.h"

namespace atwood {
namespace {

/// Calls visit(cell, local face number, face).
template <typename Visit>
void for_each_side(const Mesh& mesh, Visit visit) {
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < cell.n_faces(); ++f)
      visit(cell, f, cell.face(f));
}

void expect_each_once(std::vector<double> counts, const Communicator& communicator) {
  communicator.sum(counts.data(), counts.size());
  EXPECT_EQ(counts, std::vector(counts.size(), 1.));
}

void expect_global_numbering(const Mesh& mesh) {
  std::vector<double> cells(mesh.n_global_cells()), faces(mesh.n_global_faces()), doubled;
  for (const Mesh::Cell& cell : mesh.cells())
    ++cells.at(cell.global_index);
  for (int face = 0; face < mesh.n_owned_faces(); ++face) {
    EXPECT_EQ(mesh.faces()[face].global_index, mesh.faces()[0].global_index + face);
    ++faces.at(mesh.faces()[face].global_index);
  }
  expect_each_once(cells, mesh.communicator());
  expect_each_once(faces, mesh.communicator());

  for (const Mesh::Face& face : mesh.faces())
    doubled.push_back(static_cast<double>(face.global_index));
  mesh.sum_shared(doubled.data(), 1, 1);
  for (std::size_t face = mesh.n_private_faces(); face < doubled.size(); ++face)
    EXPECT_EQ(doubled[face], 2 * mesh.faces()[face].global_index);
}

/// The sum of `value(cell, local face number)` over the sides of each face.
template <typename Value>
std::vector<Point> sum_over_sides(const Mesh& mesh, Value value) {
  std::vector<Point> sums(mesh.faces().size());
  for_each_side(mesh,
                [&](const Mesh::Cell& cell, int f, int face) { sums[face] = sums[face] + value(cell, f); });
  mesh.sum_shared(reinterpret_cast<double*>(sums.data()), 3, 3);
  return sums;
}

void expect_sides_agree(const Mesh& mesh, const Point& periods, double tolerance) {
  const auto n_sides = sum_over_sides(mesh, [](const Mesh::Cell&, int) { return Point(1); });
  const auto normals = sum_over_sides(
      mesh, [](const Mesh::Cell& cell, int f) { return cell.map.outward_normal(cell.slot(f).side); });
  for (std::size_t face = 0; face < n_sides.size(); ++face) {
    const bool is_interior = mesh.faces()[face].boundary == Mesh::interior;
    EXPECT_EQ(n_sides[face][0], is_interior ? 2 : 1);
    EXPECT_NEAR(norm(normals[face]), is_interior ? 0 : 1, 1e-6);
  }

  for (int v = 0; v < mesh.shape().face().n_vertices(); ++v) {
    const auto vertex = [v](const Mesh::Cell& cell, int f) { return cell.face_map(f).vertex(v); };
    const auto sums = sum_over_sides(mesh, vertex);
    for_each_side(mesh, [&](const Mesh::Cell& cell, int f, int face) {
      const Point shift = sums[face] - n_sides[face][0] * vertex(cell, f);
      for (int a = 0; a < 3; ++a)
        EXPECT_NEAR(periods[a] == 0 ? shift[a] : std::remainder(shift[a], periods[a]), 0, tolerance);
    });
  }
  // With one cell across a period, the vertices alone could hide a reversal.
  for (int a = 0; a < mesh.dimension() - 1; ++a) {
    const auto axis = [a](const Mesh::Cell& cell, int f) { return cell.face_map(f).axes[a]; };
    const auto sums = sum_over_sides(mesh, axis);
    for_each_side(mesh, [&](const Mesh::Cell& cell, int f, int face) {
      EXPECT_LT(norm(sums[face] - n_sides[face][0] * axis(cell, f)), tolerance);
    });
  }
}

}  // namespace

Grid grid_from(int dimension, const std::vector<std::string>& keys, const std::string& constants) {
  std::string text =
      concatenate("set dimension = ", dimension, "\nset constants = ", constants, "\nsubsection mesh\n");
  for (const std::string& key : keys)
    text += "set " + key + "\n";
  const Parameters parameters = Parameters::from_text(text + "end\n");
  const MeshSettings settings(parameters.root());
  parameters.refuse_unknown();
  return make_grid(settings, Communicator());
}

testing::AssertionResult is_refused(int dimension, const std::vector<std::string>& keys,
                                    const std::string& words) {
  try {
    grid_from(dimension, keys);
    return testing::AssertionFailure() << "the mesh was accepted";
  } catch (const InputError& error) {
    const std::string message = error.what();
    return testing::AssertionResult(message.find(words) != std::string::npos) << message;
  }
}

std::string describe_boundaries(const Mesh& mesh) {
  std::string text;
  for (std::size_t b = 0; b < mesh.boundary_names().size(); ++b)
    text += concatenate(b == 0 ? "" : ", ", mesh.boundary_names()[b], ": ", mesh.boundary_face_counts()[b]);
  return text;
}

double volume(const Mesh& mesh) {
  double sum = 0;
  for (const Mesh::Cell& cell : mesh.cells())
    sum += cell.map.measure();
  return mesh.communicator().sum(sum);
}

void expect_consistent(const Mesh& mesh, const Point& periods, double tolerance) {
  expect_global_numbering(mesh);
  expect_sides_agree(mesh, periods, tolerance);
}

}  // namespace atwood
