#include "atwood/hho/condensed_system.h"

#include "atwood/base/lanes.h"
#include "atwood/base/timers.h"
#include "atwood/hho/buoyancy_time.h"

namespace atwood {
namespace {

std::vector<int> traction_faces(const Discretization& discretization) {
  std::vector<int> faces;
  for (int b = 0; b < discretization.n_batches(); ++b)
    for (const CellBatch::Face& face : discretization.batch(b).faces)
      for (int lane = 0; face.boundary && lane < discretization.batch(b).n_cells; ++lane)
        if (face.boundary->is_traction[lane] > 0)
          faces.push_back(face.indices[lane]);
  return faces;
}

/// Between porous walls, the pressure of the open fluid is held by less than single precision would see. So
/// is the total of fields that react quickly with each other.
Precision precision_of(const Discretization& discretization, const Selection& unknowns) {
  const Formulation& form = discretization.formulation();
  int n_with_source = 0;
  for (int field = unknowns.first_field; field < discretization.layout().end_field(unknowns); ++field)
    n_with_source += form.fields[field].has_source ? 1 : 0;
  return (unknowns.has_flow && form.has_drag) || n_with_source > 1
             ? Precision::full
             : precision_for(discretization.mesh().aspect_ratio());
}

std::vector<int> count_faces(const Discretization& discretization) {
  std::vector<int> counts;
  for (const CellBatch& batch : discretization.batches())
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

CondensedSystem::CondensedSystem(const Discretization& discretization, const Selection& unknowns,
                                 bool may_be_lean)
    : discretization_(discretization),
      unknowns_(unknowns),
      cell_(discretization.layout().cell_ranges(unknowns)),
      face_(discretization.layout().face_ranges(unknowns)),
      has_free_pressure_(unknowns.has_flow && !discretization.has_open_boundary()),
      is_lean_(may_be_lean && !unknowns.has_fields() &&
               precision_of(discretization, unknowns) == Precision::single),
      jacobian_(discretization.weak_form(), discretization.layout(), unknowns, discretization.formulation()),
      factors_(cell_size_, count_faces(discretization), face_size_,
               is_lean_ ? discretization.layout().face_pressure : std::vector<int>(),
               precision_of(discretization, unknowns)),
      solver_(discretization.mesh(), face_size_,
              unknowns.has_flow ? traction_faces(discretization) : std::vector<int>(), is_lean_),
      residual_(solver_.matrix().make_vector()),
      correction_(residual_),
      local_(discretization.make_local()),
      rows_(local_.values),
      face_rows_(jacobian_.size() - cell_size_),
      cell_rows_(cell_size_),
      cell_values_(cell_size_) {
  solver_.matrix().set_precision(precision_of(discretization, unknowns));
  if (is_lean_)
    pressure_.emplace(discretization);
}

void CondensedSystem::assemble(const State& state, const Rate& rate) {
  const Timer timer(Task::jacobian);
  std::vector<Simd> matrix;
  if (unknowns_.has_flow && discretization_.formulation().has_strong_contrast() && !damping_)
    damping_.emplace(discretization_);
  if (damping_)
    damping_->note_jacobian(state, rate);
  solver_.matrix().set_zero();
  discretization_.mesh().loop(
      [&](LocalContribution& schur) {
        const int batch = schur.batch;
        discretization_.gather(batch, unknowns_, state, rate, local_);
        const Formulation& formulation = discretization_.formulation();
        std::optional<Simd> response;
        if (!unknowns_.has_fields())
          response = buoyancy_time(discretization_.layout(), formulation, local_, rate.shift);
        const std::size_t size = jacobian_.size(*local_.batch);
        matrix.resize(size * size);
        jacobian_.compute(local_, rate.shift, formulation.scales, matrix.data(),
                          response ? &*response : nullptr);
        factors_.factorize(batch, matrix.data());
        schur.values.resize((size - cell_size_) * (size - cell_size_));
        extract_schur_complement(*local_.batch, matrix.data(), schur.values.data());
      },
      [&](const LocalContribution& schur) {
        solver_.matrix().with_type([&](auto zero) {
          add_to_matrix<decltype(zero)>(discretization_.batch(schur.batch), schur.values.data());
        });
      });

  // The matrix is singular, and the residual in its range. With one diagonal entry doubled, it picks the
  // solution that leaves this pressure alone.
  if (has_free_pressure_ && solver_.matrix().nodes().holds_pin())
    solver_.matrix().add(0, 0, 0, solver_.matrix().entry(0, 0, 0));
}

void CondensedSystem::extract_schur_complement(const CellBatch& batch, const Simd* jacobian,
                                               Simd* blocks) const {
  const std::ptrdiff_t stride = jacobian_.size(batch);
  for (std::ptrdiff_t row = cell_size_; row < stride; row += face_size_)
    for (std::ptrdiff_t column = cell_size_; column < stride; ++column)
      for (int i = 0; i < face_size_; ++i)
        *blocks++ = jacobian[(row + i) * stride + column];
}

template <typename Number>
void CondensedSystem::add_to_matrix(const CellBatch& batch, const Simd* blocks) {
  BlockMatrix& matrix = solver_.matrix();
  const int n_entries = face_size_ * face_size_;
  for (const CellBatch::Face& row : batch.faces)
    for (const CellBatch::Face& column : batch.faces) {
      std::array<Number*, lanes> targets;
      for (int lane = 0; lane < lanes; ++lane)
        targets[lane] = matrix.entries<Number>(matrix.find(row.indices[lane], column.indices[lane]));
      add_lanes_to_blocks(blocks, n_entries, targets, batch.n_cells);
      blocks += n_entries;
    }
}

Fgmres::Result CondensedSystem::correct(State& state, const Rate& rate, double reduction,
                                        const std::vector<double>& face_weights) {
  if (damping_)
    damping_->update(state, rate);
  const auto write_rows = [&](int batch, Simd* rows) {
    discretization_.gather(batch, unknowns_, state, rate, local_);
    discretization_.weak_form().residual(unknowns_, local_, {}, rows);
    if (damping_)
      damping_->apply(local_, rows);
    if (!face_weights.empty())
      weigh_faces(*local_.batch, face_weights, rows);
  };
  return correct(state, write_rows, reduction);
}

void CondensedSystem::weigh_faces(const CellBatch& batch, const std::vector<double>& weights,
                                  Simd* rows) const {
  const Layout& layout = discretization_.layout();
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

void CondensedSystem::restore_continuity(State& state, const Rate& rate, double reduction) {
  const Layout& layout = discretization_.layout();
  std::vector<Simd> all_rows(rows_.size());
  const auto write_rows = [&](int batch, Simd* rows) {
    discretization_.gather(batch, unknowns_, state, rate, local_);
    discretization_.weak_form().residual(Unknowns::flow, local_, {}, all_rows.data());
    std::fill_n(rows, rows_.size(), Simd(0));
    for (int f = 0; f < local_.batch->n_faces(); ++f)
      for (const int entry : layout.face_pressure)
        rows[layout.face_start(f) + entry] = all_rows[layout.face_start(f) + entry];
  };
  State corrected = state;
  if (!correct(corrected, write_rows, reduction).converged)
    return;
  for (int b = 0; b < discretization_.n_batches(); ++b)
    std::copy_n(corrected.cells(b), layout.cell_velocity.size, state.cells(b));
}

void CondensedSystem::center_pressure(State& state) const {
  if (!has_free_pressure_)
    return;
  const Mesh& mesh = discretization_.mesh();
  const int entry = discretization_.layout().face_pressure[0];
  double sum = 0;
  for (int face = 0; face < mesh.n_owned_faces(); ++face)
    sum += state.face(face)[entry];
  const double mean = mesh.communicator().sum(sum) / static_cast<double>(mesh.n_global_faces());
  for (int face = 0; face < static_cast<int>(mesh.faces().size()); ++face)
    state.face(face)[entry] -= mean;
}

void CondensedSystem::condense_residual(State& state, const std::function<void(int, Simd*)>& write_rows) {
  const Timer timer(Task::residual);
  const Layout& layout = discretization_.layout();
  std::fill(residual_.begin(), residual_.end(), 0.);
  discretization_.mesh().loop(
      [&](LocalContribution& condensed) {
        const int b = condensed.batch;
        write_rows(b, rows_.data());
        condensed.values.resize(face_rows_.size());
        Simd* face_row = condensed.values.data();
        for (int f = 0; f < discretization_.batch(b).n_faces(); ++f)
          face_row = pack(&rows_[layout.face_start(f)], face_, face_row);
        pack(rows_.data(), cell_, cell_rows_.data());
        pack(state.cells(b), cell_, cell_values_.data());
        const Simd* change =
            factors_.eliminate(b, cell_rows_.data(), condensed.values.data(), cell_values_.data());
        if (pressure_)
          pressure_->subtract_flux(b, change, condensed.values.data());
        unpack(cell_values_.data(), cell_, state.cells(b));
      },
      [&](const LocalContribution& condensed) {
        Discretization::add_to_faces(discretization_.batch(condensed.batch), condensed.values.data(),
                                     face_size_, face_size_, residual_.data(), face_size_);
      });
  discretization_.mesh().sum_shared(residual_.data(), face_size_, face_size_);
}

void CondensedSystem::back_substitute(State& state) {
  const Timer timer(Task::back_substitution);
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    Discretization::gather_faces(discretization_.batch(b), correction_.data(), face_size_, face_size_,
                                 face_rows_.data(), face_size_);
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
