#include "atwood/space/batch.h"
#include <algorithm>

namespace atwood {
namespace {

/// A mesher's cells stay below this, and so keep the paper's penalty. With it, thin cells would hardly be
/// tied to their long faces.
constexpr double most_heights = 8;

void describe_face(const Mesh::Cell& cell, int slot, int lane, Batch::Face& face) {
  const AffineMap& map = cell.map;
  const bool is_filling = slot >= cell.n_faces();
  const auto [side, part] = cell.slot(is_filling ? 0 : slot);
  const double side_area = map.face(side).measure();
  const double share = is_filling                      ? 0
                       : part == MeshCell::Slot::whole ? 1
                                                       : 1. / map.shape.face().n_vertices();
  const double height = (map.shape.is_simplex ? map.shape.dimension : 1) * map.measure() / side_area;
  set_lane(face.normal, lane, map.outward_normal(side));
  face.area[lane] = share * side_area;
  face.side_per_volume[lane] = side_area / map.measure();
  face.diameter[lane] = map.face(side).diameter();
  face.penalty_length[lane] = std::min(map.face(side).diameter(), most_heights * height);
  face.indices[lane] = cell.face(is_filling ? 0 : slot);
  if (!face.part)
    return;

  face.part->share[lane] = share;
  face.part->is_part[lane] = part == MeshCell::Slot::whole ? 0 : 1;
  for (int odd_axes = 0; odd_axes < 4; ++odd_axes)
    face.part->signs[odd_axes][lane] = (part & odd_axes) == 1 || (part & odd_axes) == 2 ? -1 : 1;
  auto& sides = face.part->sides;
  const auto found = std::find_if(sides.begin(), sides.end(),
                                  [own = side](const auto& entry) { return entry.first == own; });
  if (!is_filling)
    (found != sides.end() ? *found : sides.emplace_back(side, 0)).second[lane] = 1;
}

}  // namespace

Batch::Batch(const std::vector<Mesh::Cell>& cells, int batch)
    : first_cell(batch * lanes),
      n_sides(cells[0].map.shape.n_faces()),
      n_cells(std::min(lanes, static_cast<int>(cells.size()) - first_cell)),
      is_cell(0),
      volume(0),
      true_volume(0),
      diameter(0),
      size(0),
      piola{},
      inverse{},
      faces(n_sides) {
  for (int lane = 0; lane < lanes; ++lane)
    faces.resize(std::max(n_faces(), cells[cell(lane)].n_faces()));
  for (int lane = 0; lane < lanes; ++lane)
    for (int f = 0; f < n_faces(); ++f)
      if (!faces[f].part && (f >= n_sides || cells[cell(lane)].is_split(f)))
        faces[f].part = std::make_shared<Part>();

  const Shape shape = cells[0].map.shape;
  const double reference_volume = AffineMap::identity(shape).measure();
  for (int lane = 0; lane < lanes; ++lane) {
    const Mesh::Cell& source = cells[cell(lane)];
    const AffineMap& map = source.map;
    const double root = std::pow(map.measure() / reference_volume, 1. / shape.dimension);
    const auto inverse_axes = map.inverse_axes();
    is_cell[lane] = lane < n_cells ? 1 : 0;
    volume[lane] = map.measure();
    true_volume[lane] = map.measure();
    diameter[lane] = map.diameter();
    size[lane] = root;
    for (int a = 0; a < 3; ++a) {
      set_lane(piola[a], lane, 1 / root * Point(map.axes[0][a], map.axes[1][a], map.axes[2][a]));
      set_lane(inverse[a], lane, {inverse_axes[0][a], inverse_axes[1][a], inverse_axes[2][a]});
    }
    for (int a = 0; a < shape.dimension; ++a)
      for (int b = 0; b <= a; ++b)
        is_isotropic &= std::abs(dot(map.axes[a], map.axes[b]) / (root * root) - (a == b ? 1 : 0)) < 1e-9;
    for (int f = 0; f < n_faces(); ++f)
      describe_face(source, f, lane, faces[f]);
  }
}

}  // namespace atwood
