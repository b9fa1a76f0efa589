#include "atwood/solver/transport_solver.h"

#include "atwood/hho/curvature.h"
#include "atwood/solver/linear_methods.h"
#include "atwood/solver/tuning.h"

namespace atwood {

TransportSolver::TransportSolver(const Discretization& discretization, ProblemData& data,
                                 const SolverSettings& settings)
    : discretization_(discretization), data_(data), settings_(settings) {
  const Problem& problem = data.problem();
  const std::vector<TransportedField> fields = problem.transported();
  const auto is_solved_for = [&](int field) {
    return discretization.formulation().fields[field].is_solved_for();
  };
  const int n_fields = discretization.layout().n_transported();
  for (int field = 0; field < n_fields; ++field) {
    if (!is_solved_for(field))
      continue;
    if (groups_.empty() || !groups_.back().fields.has(field))
      groups_.emplace_back(Selection(false, field, field + 1));
    int& end = groups_.back().fields.end_field;
    for (int later = end; later < n_fields; ++later)
      if (is_solved_for(later) &&
          (problem.uses(fields[field].source, later) || problem.uses(fields[later].source, field)))
        end = later + 1;
  }
  if (!groups_.empty())
    faces_.emplace(discretization,
                   Selection(false, groups_.front().fields.first_field, groups_.back().fields.end_field));
}

Selection TransportSolver::with_flow(const std::function<bool(int)>& is_wanted) const {
  Selection result(Unknowns::flow);
  for (const Group& group : groups_)
    for (int field = group.fields.first_field; field < group.fields.end_field; ++field)
      if (is_wanted(field))
        result = {true, result.has_fields() ? result.first_field : group.fields.first_field,
                  group.fields.end_field};
  return result;
}

void TransportSolver::solve_faces(const Stage& stage, State& state) {
  data_.update_fluxes(Unknowns::transport, stage.time, state);
  if (faces_)
    faces_->solve(state, stage.rate());
}

const std::vector<double>& TransportSolver::face_weights() const {
  static const std::vector<double> none;
  return faces_ ? faces_->weights() : none;
}

void TransportSolver::note_jacobian(const Selection& fields) {
  if (faces_)
    faces_->note_jacobian(fields);
}

void TransportSolver::renew(const Stage& stage, const State& state, const Selection& others) {
  for (auto& [fields, system, has_struggled] : groups_) {
    if (others.has(fields.first_field)) {
      system.reset();
      continue;
    }
    if (!system)
      system.emplace(discretization_, fields);
    if (settings_.has_room_for_direct)
      system->face_solver().allow_fallback();
    data_.linearize(fields, stage.time, state);
    system->assemble(state, stage.rate());
    system->prepare(linear_method(discretization_, settings_, fields, state, stage.step, has_struggled));
    note_jacobian(fields);
  }
}

Fgmres::Result TransportSolver::correct(const Stage& stage, State& state, double reduction) {
  Fgmres::Result all{0, true};
  for (auto& [fields, system, has_struggled] : groups_) {
    if (!system)
      continue;
    data_.update(fields, stage.time, state);
    const Fgmres::Result result = system->correct(state, stage.rate(), reduction, face_weights());
    all.converged &= result.converged;
    if (discretization_.formulation().fields[fields.first_field].diffuses) {
      all.iterations += result.iterations;
      has_struggled |= result.iterations > tuning::many_iterations;
    }
  }
  return all;
}

void TransportSolver::find_rates(double time, double step, State& state, State& rate) {
  const Layout& layout = discretization_.layout();
  const Formulation& form = discretization_.formulation();
  if (!faces_)
    return;
  data_.update(time);
  if (form.density_stabilization == 0)
    faces_->solve(state, Rate::given(rate));
  LocalState local = discretization_.make_local();
  std::vector<Simd> rows(local.values.size());
  for (int field = 0; field < layout.n_transported(); ++field) {
    if (!form.fields[field].is_solved_for() || form.fields[field].diffuses ||
        form.fields[field].is_open_ended)
      continue;
    if (form.density_stabilization > 0) {
      solve_for_rate(field, step, state, rate);
      continue;
    }
    const auto [first, size] = layout.cell_field(field);
    for (int b = 0; b < discretization_.n_batches(); ++b) {
      discretization_.gather(b, {false, field, field + 1}, state, Rate::given(rate), local);
      discretization_.weak_form().residual({false, field, field + 1}, local, {}, rows.data());
      if (local.batch->curvature)
        divide_by_volume(*local.batch->curvature, discretization_.element(), &rows[first]);
      for (int i = first; i < first + size; ++i)
        rate.cells(b)[i] -= rows[i] / local.batch->volume;
    }
  }
}

void TransportSolver::solve_for_rate(int field, double step, const State& state, State& rate) {
  // Backward Euler's error and the round-off of its quotient are then both near 1e-8.
  const double short_step = 1e-8 * step;
  const Rate quotient = Rate::implicit(state, short_step);
  CondensedSystem& system =
      rate_systems_.try_emplace(field, discretization_, Selection(false, field, field + 1)).first->second;
  State next = state;
  for (int iteration = 0; iteration < 2; ++iteration) {
    faces_.value().solve(next, quotient);
    if (iteration == 0) {
      system.assemble(next, quotient);
      system.prepare({});
    }
    system.correct(next, quotient, tuning::newton_reduction);
  }
  next.assign({{1, &next}, {-1, &state}});
  next.assign({{1 / short_step, &next}});

  const Layout::Range cell = discretization_.layout().cell_field(field);
  const Layout::Range face = discretization_.layout().face_field(field);
  for (int b = 0; b < discretization_.n_batches(); ++b)
    std::copy_n(next.cells(b) + cell.first, cell.size, rate.cells(b) + cell.first);
  for (int index = 0; index < static_cast<int>(discretization_.mesh().faces().size()); ++index)
    std::copy_n(next.face(index) + face.first, face.size, rate.face(index) + face.first);
}

}  // namespace atwood
