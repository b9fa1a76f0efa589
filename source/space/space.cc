#include "atwood/space/space.h"

#include "atwood/base/lanes.h"
#include "atwood/base/timers.h"
#include "atwood/space/cell_operators.h"
#include "atwood/space/curvature.h"

namespace atwood {

Space::Space(const Mesh& mesh, int degree, std::vector<std::string> transported,
             const std::vector<BoundaryType>& boundary_types)
    : mesh_(mesh),
      element_(Element::shared(mesh.shape(), degree)),
      layout_(element_, std::move(transported), mesh.most_faces_per_cell()),

      velocity_modes_(element_.velocity.forward.n_rows()),
      weighted_velocity_(layout_.cell_velocity.size) {
  const int count = (static_cast<int>(mesh.cells().size()) + lanes - 1) / lanes;
  batches_.reserve(count);
  for (int batch = 0; batch < count; ++batch)
    batches_.emplace_back(mesh.cells(), batch);
  add_curvature(mesh, element_, batches_);
  for (Batch& batch : batches_) {
    volume_ += reduce(batch.is_cell * batch.true_volume);
    for (int side = 0; side < batch.n_sides; ++side)
      mark_boundary(boundary_types, side, batch);
  }
  volume_ = communicator().sum(volume_);
  has_open_boundary_ = communicator().any(has_open_boundary_);
}

void Space::mark_boundary(const std::vector<BoundaryType>& types, int side, Batch& batch) {
  BoundaryFace face;
  for (int lane = 0; lane < lanes; ++lane)
    if (const int boundary = mesh_.faces()[batch.faces[side].indices[lane]].boundary;
        boundary != Mesh::interior) {
      const BoundaryType type = types.empty() ? BoundaryType::velocity : types[boundary];
      (type == BoundaryType::velocity   ? face.is_velocity
       : type == BoundaryType::symmetry ? face.is_symmetry
                                        : face.is_traction)[lane] = 1;
    }
  if (none_of(face.is_velocity + face.is_symmetry + face.is_traction > 0))
    return;
  face.normals.resize(batch.curvature ? element_.face_quadrature.size() : 0, batch.faces[side].normal);
  for (int lane = 0; lane < lanes; ++lane) {
    const Mesh::Cell& cell = mesh_.cells()[batch.cell(lane)];
    for (std::size_t q = 0; cell.curve && q < face.normals.size(); ++q) {
      const MeshCell::SidePoint point = cell.on_side(side, element_.face_quadrature.points[q]);
      set_lane(face.normals[q], lane, point.stretch * point.normal);
    }
  }
  face.index = n_boundary_faces_++;
  has_open_boundary_ |= any_of(face.is_traction > 0);
  batch.faces[side].boundary = std::make_shared<BoundaryFace>(std::move(face));
}

void Space::gather_faces(const Batch& batch, const double* source, std::ptrdiff_t stride, int size,
                         Simd* local, int local_stride) {
  for (const Batch::Face& face : batch.faces) {
    std::array<const double*, lanes> blocks;
    for (int lane = 0; lane < lanes; ++lane)
      blocks[lane] = source + face.indices[lane] * stride;
    blocks_to_lanes(blocks, size, local);
    local += local_stride;
  }
}

void Space::add_to_faces(const Batch& batch, const Simd* local, int local_stride, int size, double* target,
                         std::ptrdiff_t stride) {
  for (const Batch::Face& face : batch.faces) {
    std::array<double*, lanes> blocks;
    for (int lane = 0; lane < lanes; ++lane)
      blocks[lane] = target + face.indices[lane] * stride;
    add_lanes_to_blocks(local, size, blocks, batch.n_cells);
    local += local_stride;
  }
}

const Simd* Space::weighted_velocity(int batch, const State& state) const {
  if (batches_[batch].is_isotropic)
    return state.cells(batch);
  const auto apply_mass = [&](const auto& operators) {
    using Vector = typename std::decay_t<decltype(operators)>::Vector;
    auto* modes = reinterpret_cast<Vector*>(velocity_modes_.data());
    operators.velocity(batches_[batch], state.cells(batch), modes);
    operators.test_velocity(batches_[batch], modes, weighted_velocity_.data());
  };
  if (layout_.dimension == 2)
    apply_mass(CellOperators<2>(element_));
  else
    apply_mass(CellOperators<3>(element_));
  return weighted_velocity_.data();
}

std::vector<PerField> Space::field_products(const State& state,
                                            const std::vector<const State*>& others) const {
  const Timer timer(Task::acceleration);
  const auto product = [](const Simd* a, const Simd* b, Layout::Range range) {
    Simd sum = 0;
    for (int i = range.first; i < range.first + range.size; ++i)
      sum += a[i] * b[i];
    return sum;
  };
  std::vector<Simd> sums(others.size() * n_fields(), Simd(0));
  for (int b = 0; b < n_batches(); ++b) {
    const Simd volume = batches_[b].is_cell * batches_[b].volume;
    const Simd* velocity = weighted_velocity(b, state);
    auto sum = sums.begin();
    for (const State* other : others) {
      *sum++ += volume * product(velocity, other->cells(b), layout_.cell_velocity);
      for (int field = 0; field < layout_.n_transported(); ++field)
        *sum++ += volume * product(state.cells(b), other->cells(b), layout_.cell_field(field));
    }
  }
  std::vector<double> means(sums.size());
  std::transform(sums.begin(), sums.end(), means.begin(),
                 [&](const Simd& sum) { return reduce(sum) / volume_; });
  communicator().sum(means.data(), means.size());
  std::vector<PerField> result;
  for (std::size_t first = 0; first < means.size(); first += n_fields())
    result.emplace_back(&means[first], n_fields());
  return result;
}

PerField Space::field_norms(const State& state) const {
  return std::sqrt(field_products(state, {&state})[0]);
}

Space::Pair Space::norms(const State& state) const {
  const PerField all = field_norms(state);
  return {all[0], all[1]};
}

}  // namespace atwood
