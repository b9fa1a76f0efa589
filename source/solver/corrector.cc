#include "atwood/solver/corrector.h"

#include "atwood/solver/cell_measures.h"
#include "atwood/solver/linear_methods.h"
#include "atwood/solver/tuning.h"

namespace atwood {

Corrector::Corrector(Discretization& discretization, ProblemData& data, const SolverSettings& settings)
    : discretization_(discretization),
      data_(data),
      settings_(settings),
      transport_(discretization, data, settings),
      drift_(discretization, data.problem()) {
  const Problem& problem = data.problem();
  const bool is_newton = settings.nonlinear == SolverSettings::Nonlinear::newton;
  make_flow_system(transport_.with_flow([&](int) { return is_newton; }));
  // A weight that is only advected is the business of buoyancy_time.
  const auto is_unforeseen = [&](int field) {
    const Formulation::Field& traits = discretization.formulation().fields[field];
    return problem.uses(problem.fluid.body_force, field) ||
           (problem.acts_on_flow(field) && (traits.diffuses || traits.has_source));
  };
  if (!is_newton && transport_.with_flow(is_unforeseen).has_fields())
    coupled_ = transport_.with_flow([&](int field) { return problem.acts_on_flow(field); });
  if (problem.fluid.mean_velocity)
    mean_flow_.emplace(discretization);
}

void Corrector::make_flow_system(const Selection& unknowns) {
  flow_.reset();
  flow_ = std::make_unique<CondensedSystem>(discretization_, unknowns,
                                            allows_lean_matrix(settings_, discretization_.mesh()));
  if (settings_.has_room_for_direct)
    flow_->face_solver().allow_fallback(discretization_.formulation().has_drag);
}

void Corrector::anchor(State& guess) const {
  flow_->center_pressure(guess);
  const Layout& layout = discretization_.layout();
  for (int field = 0; field < layout.n_transported(); ++field) {
    if (!discretization_.formulation().fields[field].is_uniform)
      continue;
    const auto make_uniform = [&](auto* values, Layout::Range range) {
      std::fill_n(values + range.first, range.size, 0.);
      values[range.first] = discretization_.formulation().range(field)[0];
    };
    for (int b = 0; b < discretization_.n_batches(); ++b)
      make_uniform(guess.cells(b), layout.cell_field(field));
    for (int face = 0; face < static_cast<int>(discretization_.mesh().faces().size()); ++face)
      make_uniform(guess.face(face), layout.face_field(field));
  }
}

Fgmres::Result Corrector::apply(const Stage& stage, State& state, bool renews_jacobians, double reduction) {
  transport_.solve_faces(stage, state);
  if (renews_jacobians)
    renew_transport(stage, state);
  const Fgmres::Result transport = transport_.correct(stage, state, reduction);
  data_.derive_density(stage.time, state);

  if (renews_jacobians)
    renew_flow(stage, state);
  const Fgmres::Result flow = correct_flow(stage, state, reduction);
  return {flow.iterations + transport.iterations, flow.converged && transport.converged};
}

void Corrector::renew(const Stage& stage, State& state) {
  transport_.solve_faces(stage, state);
  renew_transport(stage, state);
  data_.derive_density(stage.time, state);
  renew_flow(stage, state);
}

void Corrector::renew_transport(const Stage& stage, const State& state) {
  if (coupled_.has_fields()) {
    data_.update(coupled_, stage.time, state);
    data_.linearize(coupled_, stage.time, state);
    const bool was_coupled = flow_->unknowns().has_fields();
    const bool is_coupled = coupling_strength(discretization_, coupled_, state, stage.step) >
                            (was_coupled ? tuning::weak_coupling : tuning::strong_coupling);
    if (is_coupled != was_coupled)
      make_flow_system(is_coupled ? coupled_ : Unknowns::flow);
  }
  transport_.renew(stage, state, flow_->unknowns());
}

void Corrector::renew_flow(const Stage& stage, const State& state) {
  const Selection& unknowns = flow_->unknowns();
  data_.update(unknowns, stage.time, state);
  data_.linearize(unknowns, stage.time, state);
  flow_->assemble(state, stage.rate());
  transport_.note_jacobian(unknowns);
  drift_is_pinned_ = drift_.is_possible() && outlasts_viscosity(stage, state);
  if (drift_is_pinned_)
    drift_.pin(flow_->face_solver().matrix());
  flow_->face_solver().schur_models() = schur_models(discretization_, state, 1 / stage.step);
  flow_->prepare(linear_method(discretization_, settings_, unknowns, state, stage.step, has_struggled_));
  if (mean_flow_)
    mean_flow_->renew(*flow_);
}

Fgmres::Result Corrector::correct_flow(const Stage& stage, State& state, double reduction) {
  data_.update(flow_->unknowns(), stage.time, state);
  const Fgmres::Result result = flow_->correct(state, stage.rate(), reduction, transport_.face_weights());
  if (mean_flow_)
    mean_flow_->hold(data_.mean_velocity(stage.time), state);
  else if (drift_is_pinned_)
    drift_.balance(stage.base, stage.step, state);
  has_struggled_ |= result.iterations > tuning::many_iterations;
  if (flow_->unknowns().has_fields()) {
    transport_.solve_faces(stage, state);
    data_.derive_density(stage.time, state);
  }
  return result;
}

void Corrector::restore_continuity(const Stage& stage, State& state) {
  flow_->restore_continuity(state, stage.rate(), tuning::strict_reduction);
}

bool Corrector::outlasts_viscosity(const Stage& stage, const State& state) const {
  const Mesh& mesh = discretization_.mesh();
  const Point extent = mesh.bounding_box()[1] - mesh.bounding_box()[0];
  const double length = *std::min_element(extent.begin(), extent.begin() + mesh.dimension());
  return least_kinematic_viscosity(discretization_, state) * stage.step >
         tuning::drifting_viscous_number * length * length;
}

}  // namespace atwood
