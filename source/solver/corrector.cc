#include "atwood/solver/corrector.h"

#include "atwood/hho/coarse_space.h"
#include "atwood/solver/cell_measures.h"
#include "atwood/solver/tuning.h"

namespace atwood {

using Kind = FaceSolver::Method::Kind;

Corrector::Corrector(Discretization& discretization, ProblemData& data, const SolverSettings& settings,
                     bool solves_transport)
    : discretization_(discretization),
      data_(data),
      settings_(settings),
      flow_(discretization,
            settings.nonlinear == SolverSettings::Nonlinear::newton ? Unknowns::all : Unknowns::flow),
      drift_(discretization) {
  const bool is_split = settings.nonlinear == SolverSettings::Nonlinear::split;
  if (solves_transport || !is_split)
    face_values_.emplace(discretization);
  if (solves_transport && is_split)
    transport_.emplace(discretization, Unknowns::transport);
  if (settings.has_room_for_direct)
    flow_.face_solver().allow_fallback();
}

void Corrector::anchor(State& guess) const {
  flow_.center_pressure(guess);
  if (face_values_)
    return;
  const Layout& layout = discretization_.layout();
  for (int field = 0; field < layout.n_transported(); ++field) {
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
  data_.update(stage.time);
  if (face_values_)
    face_values_->solve(state, stage.rate());
  bool transport_converged = true;
  if (transport_) {
    if (renews_jacobians)
      renew_transport(stage, state);
    transport_converged = transport_->correct(state, stage.rate(), reduction).converged;
  }

  if (renews_jacobians)
    renew_flow(stage, state);
  const Fgmres::Result flow = correct_flow(stage, state, reduction);
  return {flow.iterations, flow.converged && transport_converged};
}

void Corrector::renew(const Stage& stage, State& state) {
  data_.update(stage.time);
  if (face_values_)
    face_values_->solve(state, stage.rate());
  if (transport_)
    renew_transport(stage, state);
  renew_flow(stage, state);
}

void Corrector::renew_transport(const Stage& stage, const State& state) {
  transport_->assemble(state, stage.rate());
  transport_->prepare(transport_method(state, stage.rate()));
}

void Corrector::renew_flow(const Stage& stage, const State& state) {
  data_.update(stage.time, state);
  flow_.assemble(state, stage.rate());
  drift_is_pinned_ = drift_.is_possible() && outlasts_viscosity(stage, state);
  if (drift_is_pinned_)
    drift_.pin(flow_.face_solver().matrix());
  flow_.face_solver().schur_models() = schur_models(discretization_, state, 1 / stage.step);
  flow_.prepare(flow_method(state, stage.rate()));
}

Fgmres::Result Corrector::correct_flow(const Stage& stage, State& state, double reduction) {
  data_.update(stage.time, state);
  const Fgmres::Result result = flow_.correct(state, stage.rate(), reduction);
  if (drift_is_pinned_)
    drift_.balance(stage.base, stage.step, state);
  has_struggled_ |= result.iterations > tuning::many_iterations;
  if (face_values_ && !transport_)
    face_values_->solve(state, stage.rate());
  return result;
}

bool Corrector::outlasts_viscosity(const Stage& stage, const State& state) const {
  const Mesh& mesh = discretization_.mesh();
  const Point extent = mesh.bounding_box()[1] - mesh.bounding_box()[0];
  const double length = *std::min_element(extent.begin(), extent.begin() + mesh.dimension());
  return least_kinematic_viscosity(discretization_, state) * stage.step >
         tuning::drifting_viscous_number * length * length;
}

void Corrector::find_transport_rates(double time, double step, State& state, State& rate) {
  if (!face_values_)
    return;
  data_.update(time);
  if (discretization_.formulation().density_stabilization > 0)
    return solve_for_transport_rates(step, state, rate);
  face_values_->solve(state, Rate::given(rate));
  const Layout::Range fields = discretization_.layout().in_cell(Unknowns::transport);
  LocalState local = discretization_.make_local();
  std::vector<Simd> rows(local.values.size());
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    discretization_.gather(b, Unknowns::transport, state, Rate::given(rate), local);
    discretization_.weak_form().residual(Unknowns::transport, local, {}, rows.data());
    for (int i = fields.first; i < fields.first + fields.size; ++i)
      rate.cells(b)[i] -= rows[i] / local.batch->volume;
  }
}

void Corrector::solve_for_transport_rates(double step, const State& state, State& rate) {
  // Backward Euler's error and the round-off of its quotient are then both near 1e-8.
  const double short_step = 1e-8 * step;
  const Rate quotient = Rate::implicit(state, short_step);
  if (!transport_rates_)
    transport_rates_.emplace(discretization_, Unknowns::transport);
  State next = state;
  for (int iteration = 0; iteration < 2; ++iteration) {
    face_values_->solve(next, quotient);
    if (iteration == 0) {
      transport_rates_->assemble(next, quotient);
      transport_rates_->prepare({});
    }
    transport_rates_->correct(next, quotient, tuning::newton_reduction);
  }
  next.assign({{1, &next}, {-1, &state}});
  next.assign({{1 / short_step, &next}});

  const Layout::Range cell = discretization_.layout().in_cell(Unknowns::transport);
  const Layout::Range face = discretization_.layout().in_face(Unknowns::transport);
  for (int b = 0; b < discretization_.n_batches(); ++b)
    std::copy_n(next.cells(b) + cell.first, cell.size, rate.cells(b) + cell.first);
  for (int index = 0; index < static_cast<int>(discretization_.mesh().faces().size()); ++index)
    std::copy_n(next.face(index) + face.first, face.size, rate.face(index) + face.first);
}

FaceSolver::Method Corrector::flow_method(const State& state, const Rate& rate) const {
  if (settings_.linear == SolverSettings::Linear::direct)
    return {Kind::direct, 0};
  const Mesh& mesh = discretization_.mesh();

  // While inertia dominates, the smoother copes with the velocity, and only the pressure needs a coarse
  // level. Viscosity takes over first at the finest scale of the polynomials.
  const double viscous_number = viscous_rate(discretization_, state) / rate.shift;
  const double courant_number = courant_rate(discretization_, state) / rate.shift;
  const bool couples_far =
      viscous_number > tuning::far_viscous_number || courant_number > tuning::far_courant_number;
  const double modes_across =
      (discretization_.element().degree + 1.) / (mesh.shape().is_simplex ? mesh.dimension() : 1);
  const bool needs_velocity =
      couples_far || modes_across * modes_across * viscous_number > tuning::far_viscous_number;

  const bool direct_is_quicker =
      mesh.dimension() == 2 && mesh.communicator().size() <= tuning::most_ranks_for_direct &&
      mesh.n_global_faces() <= (couples_far ? tuning::most_faces_if_far : tuning::most_faces_if_near);
  const bool is_direct = settings_.coarse == SolverSettings::Coarse::automatic
                             ? direct_is_quicker
                             : settings_.coarse == SolverSettings::Coarse::direct;
  if (has_struggled_ && is_direct && needs_velocity)
    return {Kind::multigrid_over_direct,
            discretization_.layout().face_flow_size(std::min(1, discretization_.element().degree))};
  return vertex_multigrid(discretization_.element(),
                          is_direct ? Kind::multigrid_over_direct : Kind::multigrid_over_algebraic,
                          needs_velocity);
}

FaceSolver::Method Corrector::transport_method(const State& state, const Rate& rate) const {
  const bool travels_far = discretization_.mesh().dimension() == 2 &&
                           courant_rate(discretization_, state) > tuning::swept_courant_number * rate.shift;
  return {settings_.linear == SolverSettings::Linear::direct || travels_far ? Kind::direct : Kind::smoother,
          0};
}

}  // namespace atwood
