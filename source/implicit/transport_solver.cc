#include "atwood/implicit/transport_solver.h"

#include "atwood/implicit/linear_methods.h"
#include "atwood/implicit/tuning.h"
#include "atwood/space/curvature.h"

namespace atwood {

TransportSolver::TransportSolver(Corrector& owner, const SolverSettings& settings)
    : owner_(owner),
      equations_(owner.equations()),
      space_(equations_.space()),
      model_(equations_.model()),
      settings_(settings) {
  const Problem& problem = equations_.problem();
  const std::vector<TransportedField> fields = problem.transported();
  const auto is_solved_for = [&](int field) { return model_.options.fields[field].is_solved_for(); };
  const int n_fields = space_.layout().n_transported();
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
    faces_.emplace(equations_,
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

void TransportSolver::solve_faces(EvaluatedStage& stage, State& state) {
  stage.update_diffusivities(state);
  if (faces_)
    faces_->solve(state, stage.rate(), stage.data());
}

const std::vector<double>& TransportSolver::face_weights() const {
  static const std::vector<double> none;
  return faces_ ? faces_->weights() : none;
}

void TransportSolver::note_jacobian(const Selection& fields) {
  if (faces_)
    faces_->note_jacobian(fields);
}

void TransportSolver::renew(const EvaluatedStage& stage, const State& state, const Selection& others) {
  for (auto& [fields, system, has_struggled] : groups_) {
    if (others.has(fields.first_field)) {
      system.reset();
      continue;
    }
    if (!system)
      system.emplace(equations_, fields);
    if (settings_.has_room_for_direct)
      system->face_solver().allow_fallback();
    owner_.linearize(fields, stage.time, state);
    system->assemble(state, stage.rate(), stage.data(), owner_.linearization());
    system->prepare(
        linear_method(owner_.measures(stage.data(), state), settings_, fields, stage.step, has_struggled));
    note_jacobian(fields);
  }
}

Fgmres::Result TransportSolver::correct(EvaluatedStage& stage, State& state, double reduction) {
  Fgmres::Result all{0, true};
  for (auto& [fields, system, has_struggled] : groups_) {
    if (!system)
      continue;
    stage.update(fields, state);
    const Fgmres::Result result =
        system->correct(state, stage.rate(), stage.data(), reduction, face_weights());
    all.converged &= result.converged;
    if (model_.options.fields[fields.first_field].diffuses) {
      all.iterations += result.iterations;
      has_struggled |= result.iterations > tuning::many_iterations;
    }
  }
  return all;
}

void TransportSolver::find_rates(const Data& data, double step, State& state, State& rate) {
  const Layout& layout = space_.layout();
  const Options& options = model_.options;
  if (!faces_)
    return;
  if (options.density_stabilization == 0)
    faces_->solve(state, Rate::given(rate), data);
  Gatherer gather(space_, model_);
  std::vector<Simd> rows(layout.local_size());
  for (int field = 0; field < layout.n_transported(); ++field) {
    if (!options.fields[field].is_solved_for() || options.fields[field].diffuses ||
        options.fields[field].is_open_ended)
      continue;
    if (options.density_stabilization > 0) {
      solve_for_rate(field, data, step, state, rate);
      continue;
    }
    const auto [first, size] = layout.cell_field(field);
    for (int b = 0; b < space_.n_batches(); ++b) {
      const Batch& batch = space_.batch(b);
      const Selection own(false, field, field + 1);
      equations_.weak_form().residual(own, gather(b, own, state, Rate::given(rate), data), {}, rows.data());
      if (batch.curvature)
        divide_by_volume(*batch.curvature, space_.element(), &rows[first]);
      for (int i = first; i < first + size; ++i)
        rate.cells(b)[i] -= rows[i] / batch.volume;
    }
  }
}

void TransportSolver::solve_for_rate(int field, const Data& data, double step, const State& state,
                                     State& rate) {
  // Backward Euler's error and the round-off of its quotient are then both near 1e-8.
  const double short_step = 1e-8 * step;
  const Rate quotient = Rate::implicit(state, short_step);
  CondensedSystem& system =
      rate_systems_.try_emplace(field, equations_, Selection(false, field, field + 1)).first->second;
  State next = state;
  for (int iteration = 0; iteration < 2; ++iteration) {
    faces_.value().solve(next, quotient, data);
    if (iteration == 0) {
      system.assemble(next, quotient, data, owner_.linearization());
      system.prepare({});
    }
    system.correct(next, quotient, data, tuning::newton_reduction);
  }
  next.assign({{1, &next}, {-1, &state}});
  next.assign({{1 / short_step, &next}});

  const Layout::Range cell = space_.layout().cell_field(field);
  const Layout::Range face = space_.layout().face_field(field);
  for (int b = 0; b < space_.n_batches(); ++b)
    std::copy_n(next.cells(b) + cell.first, cell.size, rate.cells(b) + cell.first);
  for (int index = 0; index < static_cast<int>(space_.mesh().faces().size()); ++index)
    std::copy_n(next.face(index) + face.first, face.size, rate.face(index) + face.first);
}

}  // namespace atwood
