#include "atwood/hho/cell_batch.h"

namespace atwood {
namespace {

/// A mesher's cells stay below this, and so keep the paper's penalty. With it, thin cells would hardly be
/// tied to their long faces.
constexpr double most_heights = 8;

}  // namespace

CellBatch::CellBatch(const std::vector<Mesh::Cell>& cells, int batch)
    : first_cell(batch * lanes),
      n_cells(std::min(lanes, static_cast<int>(cells.size()) - first_cell)),
      is_cell(0),
      volume(0),
      diameter(0),
      size(0),
      piola{},
      inverse{},
      faces(cells[0].map.shape.n_faces()) {
  const Shape shape = cells[0].map.shape;
  const double reference_volume = AffineMap::identity(shape).measure();
  for (int lane = 0; lane < lanes; ++lane) {
    const Mesh::Cell& source = cells[cell(lane)];
    const AffineMap& map = source.map;
    const double root = std::pow(map.measure() / reference_volume, 1. / shape.dimension);
    const auto inverse_axes = map.inverse_axes();
    is_cell[lane] = lane < n_cells ? 1 : 0;
    volume[lane] = map.measure();
    diameter[lane] = map.diameter();
    size[lane] = root;
    for (int a = 0; a < 3; ++a) {
      set_lane(piola[a], lane, 1 / root * Point(map.axes[0][a], map.axes[1][a], map.axes[2][a]));
      set_lane(inverse[a], lane, {inverse_axes[0][a], inverse_axes[1][a], inverse_axes[2][a]});
    }
    for (int a = 0; a < shape.dimension; ++a)
      for (int b = 0; b <= a; ++b)
        is_isotropic &= std::abs(dot(map.axes[a], map.axes[b]) / (root * root) - (a == b ? 1 : 0)) < 1e-9;
    for (int f = 0; f < shape.n_faces(); ++f) {
      set_lane(faces[f].normal, lane, map.outward_normal(f));
      faces[f].area[lane] = map.face(f).measure();
      faces[f].diameter[lane] = map.face(f).diameter();
      const double height = (shape.is_simplex ? shape.dimension : 1) * map.measure() / map.face(f).measure();
      faces[f].penalty_length[lane] = std::min(map.face(f).diameter(), most_heights * height);
      faces[f].indices[lane] = source.faces[f];
    }
  }
}

}  // namespace atwood
