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

}  // namespace

CondensedSystem::CondensedSystem(const Discretization& discretization, Unknowns unknowns)
    : discretization_(discretization),
      unknowns_(unknowns),
      cell_(discretization.layout().in_cell(unknowns)),
      face_(discretization.layout().in_face(unknowns)),
      has_free_pressure_(unknowns != Unknowns::transport && !discretization.has_open_boundary()),
      jacobian_(discretization.weak_form(), discretization.layout(), unknowns),
      factors_(discretization.n_batches(), cell_.size, jacobian_.size() - cell_.size,
               precision_for(discretization.mesh().aspect_ratio())),
      solver_(discretization.mesh(), face_.size, traction_faces(discretization)),
      residual_(solver_.matrix().make_vector()),
      correction_(residual_),
      local_(discretization.make_local()),
      rows_(local_.values),
      face_rows_(jacobian_.size() - cell_.size) {}

void CondensedSystem::assemble(const State& state, const Rate& rate) {
  const Timer timer(Task::jacobian);
  std::vector<Simd> matrix(static_cast<std::size_t>(jacobian_.size()) * jacobian_.size());
  solver_.matrix().set_zero();
  discretization_.mesh().loop(
      [&](LocalContribution& schur) {
        const int batch = schur.batch;
        discretization_.gather(batch, unknowns_, state, rate, local_);
        const Formulation& formulation = discretization_.formulation();
        std::optional<Simd> response;
        if (unknowns_ == Unknowns::flow)
          response = buoyancy_time(discretization_.layout(), formulation, local_, rate.shift);
        jacobian_.compute(local_, rate.shift, formulation.scales, matrix.data(),
                          response ? &*response : nullptr);
        factors_.factorize(batch, matrix.data());
        schur.values.resize(face_rows_.size() * face_rows_.size());
        extract_schur_complement(matrix.data(), schur.values.data());
      },
      [&](const LocalContribution& schur) {
        add_to_matrix(discretization_.batch(schur.batch), schur.values.data());
      });

  // The matrix is singular, and the residual in its range. With one diagonal entry doubled, it picks the
  // solution that leaves this pressure alone.
  if (has_free_pressure_ && solver_.matrix().nodes().holds_pin())
    *solver_.matrix().entries(0) *= 2;
}

void CondensedSystem::extract_schur_complement(const Simd* jacobian, Simd* blocks) const {
  const std::ptrdiff_t stride = jacobian_.size();
  for (std::ptrdiff_t row = cell_.size; row < stride; row += face_.size)
    for (std::ptrdiff_t column = cell_.size; column < stride; ++column)
      for (int i = 0; i < face_.size; ++i)
        *blocks++ = jacobian[(row + i) * stride + column];
}

void CondensedSystem::add_to_matrix(const CellBatch& batch, const Simd* blocks) {
  BlockMatrix& matrix = solver_.matrix();
  const int n_entries = face_.size * face_.size;
  for (const CellBatch::Face& row : batch.faces)
    for (const CellBatch::Face& column : batch.faces) {
      std::array<double*, lanes> targets;
      for (int lane = 0; lane < lanes; ++lane)
        targets[lane] = matrix.entries(matrix.find(row.indices[lane], column.indices[lane]));
      add_lanes_to_blocks(blocks, n_entries, targets, batch.n_cells);
      blocks += n_entries;
    }
}

Fgmres::Result CondensedSystem::correct(State& state, const Rate& rate, double reduction) {
  condense_residual(state, rate);
  const Fgmres::Result result = solver_.solve(residual_, correction_, reduction);
  back_substitute(state);
  return result;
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

void CondensedSystem::condense_residual(State& state, const Rate& rate) {
  const Timer timer(Task::residual);
  const Layout& layout = discretization_.layout();
  std::fill(residual_.begin(), residual_.end(), 0.);
  discretization_.mesh().loop(
      [&](LocalContribution& condensed) {
        const int b = condensed.batch;
        discretization_.gather(b, unknowns_, state, rate, local_);
        discretization_.weak_form().residual(unknowns_, local_, {}, rows_.data());
        condensed.values.resize(face_rows_.size());
        auto face_row = condensed.values.begin();
        for (int f = 0; f < layout.n_faces; ++f)
          face_row = std::copy_n(&rows_[layout.face_start(f) + face_.first], face_.size, face_row);
        factors_.eliminate(b, &rows_[cell_.first], condensed.values.data(), state.cells(b) + cell_.first);
      },
      [&](const LocalContribution& condensed) {
        Discretization::add_to_faces(discretization_.batch(condensed.batch), condensed.values.data(),
                                     face_.size, face_.size, residual_.data(), face_.size);
      });
  discretization_.mesh().sum_shared(residual_.data(), face_.size, face_.size);
}

void CondensedSystem::back_substitute(State& state) {
  const Timer timer(Task::back_substitution);
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    Discretization::gather_faces(discretization_.batch(b), correction_.data(), face_.size, face_.size,
                                 face_rows_.data(), face_.size);
    factors_.substitute(b, face_rows_.data(), state.cells(b) + cell_.first);
  }
  const double* correction = correction_.data();
  for (int face = 0; face < solver_.matrix().n_rows(); ++face, correction += face_.size) {
    double* values = state.face(face) + face_.first;
#pragma omp simd
    for (int i = 0; i < face_.size; ++i)
      values[i] -= correction[i];
  }
}

}  // namespace atwood
