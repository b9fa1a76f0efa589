#include "atwood/condense/condensed_system.h"

#include "atwood/base/lanes.h"
#include "atwood/base/timers.h"
#include "atwood/condense/buoyancy_time.h"

namespace atwood {
namespace {

std::vector<int> traction_faces(const Space& space) {
  std::vector<int> faces;
  for (int b = 0; b < space.n_batches(); ++b)
    for (const Batch::Face& face : space.batch(b).faces)
      for (int lane = 0; face.boundary && lane < space.batch(b).n_cells; ++lane)
        if (face.boundary->is_traction[lane] > 0)
          faces.push_back(face.indices[lane]);
  return faces;
}

/// Between porous walls, the pressure of the open fluid is held by less than single precision would see. So
/// is the total of fields that react quickly with each other.
Precision precision_of(const Equations& equations, const Selection& unknowns) {
  const Space& space = equations.space();
  const Options& options = equations.model().options;
  int n_with_source = 0;
  for (int field = unknowns.first_field; field < space.layout().end_field(unknowns); ++field)
    n_with_source += options.fields[field].has_source ? 1 : 0;
  return (unknowns.has_flow && options.has_drag) || n_with_source > 1
             ? Precision::full
             : precision_for(space.mesh().aspect_ratio());
}

std::vector<int> count_faces(const Space& space) {
  std::vector<int> counts;
  for (const Batch& batch : space.batches())
    counts.push_back(batch.n_faces());
  return counts;
}

/// Copies the two ranges, one after the other, and returns the end.
Simd* pack(const Simd* source, const Layout::Ranges& ranges, Simd* packed) {
  for (const auto [first, size] : ranges)
    for (int i = first; i < first + size; ++i)
      *packed++ = source[i];
  return packed;
}

void unpack(const Simd* packed, const Layout::Ranges& ranges, Simd* target) {
  for (const auto [first, size] : ranges)
    for (int i = first; i < first + size; ++i)
      target[i] = *packed++;
}

}  // namespace

CondensedSystem::CondensedSystem(Equations& equations, const Selection& unknowns, bool may_be_lean)
    : equations_(equations),
      space_(equations.space()),
      unknowns_(unknowns),
      cell_(space_.layout().cell_ranges(unknowns)),
      face_(space_.layout().face_ranges(unknowns)),
      has_free_pressure_(unknowns.has_flow && !space_.has_open_boundary()),
      is_lean_(may_be_lean && !unknowns.has_fields() &&
               precision_of(equations, unknowns) == Precision::single),
      jacobian_(equations.weak_form(), space_.layout(), unknowns, equations.model()),
      factors_(cell_size_, count_faces(space_), face_size_,
               is_lean_ ? space_.layout().face_pressure : std::vector<int>(),
               precision_of(equations, unknowns)),
      solver_(space_.mesh(), face_size_, unknowns.has_flow ? traction_faces(space_) : std::vector<int>(),
              is_lean_),
      residual_(solver_.matrix().make_vector()),
      correction_(residual_),
      gather_(space_, equations.model()),
      rows_(space_.layout().local_size(), Simd(0)),
      face_rows_(jacobian_.size() - cell_size_),
      cell_rows_(cell_size_),
      cell_values_(cell_size_) {
  solver_.matrix().set_precision(precision_of(equations, unknowns));
  if (is_lean_)
    pressure_.emplace(space_, equations.weak_form());
}

void CondensedSystem::assemble(const State& state, const Rate& rate, const Data& data,
                               const Linearization& linearization) {
  const Timer timer(Task::jacobian);
  const Model& model = equations_.model();
  if (unknowns_.has_flow && model.ranges.has_strong_contrast && !damping_)
    damping_.emplace(equations_);
  if (damping_)
    damping_->note_jacobian(state, rate, data);

  solver_.matrix().set_zero();
  std::vector<Simd> matrix, blocks;
  for (const Batch& batch : space_.batches()) {
    LocalState& local = gather_(batch.index(), unknowns_, state, rate, data);
    std::optional<Simd> response;
    if (!unknowns_.has_fields())
      response = buoyancy_time(space_.layout(), model, local, rate.shift);

    const std::size_t size = jacobian_.size(batch);
    matrix.resize(size * size);
    jacobian_.compute(local, rate.shift, linearization, matrix.data(), response ? &*response : nullptr);
    factors_.factorize(batch.index(), matrix.data());

    blocks.resize((size - cell_size_) * (size - cell_size_));
    extract_schur_complement(batch, matrix.data(), blocks.data());
    solver_.matrix().with_type([&](auto zero) { add_to_matrix<decltype(zero)>(batch, blocks.data()); });
  }

  // The matrix is singular, and the residual in its range. With one diagonal entry doubled, it picks the
  // solution that leaves this pressure alone.
  if (has_free_pressure_ && solver_.matrix().nodes().holds_pin())
    solver_.matrix().add(0, 0, 0, solver_.matrix().entry(0, 0, 0));
}

void CondensedSystem::extract_schur_complement(const Batch& batch, const Simd* jacobian, Simd* blocks) const {
  const std::ptrdiff_t stride = jacobian_.size(batch);
  for (std::ptrdiff_t row = cell_size_; row < stride; row += face_size_)
    for (std::ptrdiff_t column = cell_size_; column < stride; ++column)
      for (int i = 0; i < face_size_; ++i)
        *blocks++ = jacobian[(row + i) * stride + column];
}

template <typename Number>
void CondensedSystem::add_to_matrix(const Batch& batch, const Simd* blocks) {
  BlockMatrix& matrix = solver_.matrix();
  const int n_entries = face_size_ * face_size_;
  for (const Batch::Face& row : batch.faces)
    for (const Batch::Face& column : batch.faces) {
      std::array<Number*, lanes> targets;
      for (int lane = 0; lane < lanes; ++lane)
        targets[lane] = matrix.entries<Number>(matrix.find(row.indices[lane], column.indices[lane]));
      add_lanes_to_blocks(blocks, n_entries, targets, batch.n_cells);
      blocks += n_entries;
    }
}

Fgmres::Result CondensedSystem::correct(State& state, const Rate& rate, const Data& data, double reduction,
                                        const std::vector<double>& face_weights) {
  if (damping_)
    damping_->update(state, rate, data);
  const auto write_rows = [&](int batch, Simd* rows) {
    const LocalState& local = gather_(batch, unknowns_, state, rate, data);
    equations_.weak_form().residual(unknowns_, local, {}, rows);
    if (damping_)
      damping_->apply(local, rows);
    if (!face_weights.empty())
      weigh_faces(*local.batch, face_weights, rows);
  };
  return correct(state, write_rows, reduction);
}

void CondensedSystem::weigh_faces(const Batch& batch, const std::vector<double>& weights, Simd* rows) const {
  const Layout& layout = space_.layout();
  for (int field = unknowns_.first_field; field < layout.end_field(unknowns_); ++field)
    for (int f = 0; f < batch.n_faces(); ++f) {
      const Simd weight([&](int lane) {
        return weights[batch.faces[f].indices[lane] * layout.field_names.size() + field];
      });
      for (int m = 0; m < layout.face_density.size; ++m)
        rows[layout.face_start(f) + layout.face_field(field).first + m] *= weight;
    }
}

Fgmres::Result CondensedSystem::correct(State& state, const std::function<void(int, Simd*)>& write_rows,
                                        double reduction) {
  condense_residual(state, write_rows);
  const Fgmres::Result result = solver_.solve(residual_, correction_, reduction);
  back_substitute(state);
  return result;
}

void CondensedSystem::restore_continuity(State& state, const Rate& rate, const Data& data, double reduction) {
  const Layout& layout = space_.layout();
  std::vector<Simd> all_rows(rows_.size());
  const auto write_rows = [&](int batch, Simd* rows) {
    equations_.weak_form().residual(Unknowns::flow, gather_(batch, unknowns_, state, rate, data), {},
                                    all_rows.data());
    std::fill_n(rows, rows_.size(), Simd(0));
    for (int f = 0; f < space_.batch(batch).n_faces(); ++f)
      for (const int entry : layout.face_pressure)
        rows[layout.face_start(f) + entry] = all_rows[layout.face_start(f) + entry];
  };
  State corrected = state;
  if (!correct(corrected, write_rows, reduction).converged)
    return;
  for (int b = 0; b < space_.n_batches(); ++b)
    std::copy_n(corrected.cells(b), layout.cell_velocity.size, state.cells(b));
}

void CondensedSystem::condense_residual(State& state, const std::function<void(int, Simd*)>& write_rows) {
  const Timer timer(Task::residual);
  const Layout& layout = space_.layout();
  std::fill(residual_.begin(), residual_.end(), 0.);
  for (int b = 0; b < space_.n_batches(); ++b) {
    const Batch& batch = space_.batch(b);
    write_rows(b, rows_.data());
    Simd* face_row = face_rows_.data();
    for (int f = 0; f < batch.n_faces(); ++f)
      face_row = pack(&rows_[layout.face_start(f)], face_, face_row);
    pack(rows_.data(), cell_, cell_rows_.data());
    pack(state.cells(b), cell_, cell_values_.data());
    const Simd* change = factors_.eliminate(b, cell_rows_.data(), face_rows_.data(), cell_values_.data());
    if (pressure_)
      pressure_->subtract_flux(b, change, face_rows_.data());
    unpack(cell_values_.data(), cell_, state.cells(b));
    Space::add_to_faces(batch, face_rows_.data(), face_size_, face_size_, residual_.data(), face_size_);
  }
  space_.mesh().sum_shared(residual_.data(), face_size_, face_size_);
}

void CondensedSystem::back_substitute(State& state) {
  const Timer timer(Task::back_substitution);
  for (int b = 0; b < space_.n_batches(); ++b) {
    Space::gather_faces(space_.batch(b), correction_.data(), face_size_, face_size_, face_rows_.data(),
                        face_size_);
    pack(state.cells(b), cell_, cell_values_.data());
    factors_.substitute(b, face_rows_.data(), cell_values_.data());
    if (pressure_)
      factors_.add_solution(b, pressure_->push(b, face_rows_.data()), cell_values_.data());
    unpack(cell_values_.data(), cell_, state.cells(b));
  }
  const double* correction = correction_.data();
  for (int face = 0; face < solver_.matrix().n_rows(); ++face)
    for (const Layout::Range& range : face_) {
      double* values = state.face(face) + range.first;
#pragma omp simd
      for (int i = 0; i < range.size; ++i)
        values[i] -= correction[i];
      correction += range.size;
    }
}

}  // namespace atwood
