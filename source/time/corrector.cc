#include "atwood/time/corrector.h"

#include "atwood/time/cell_measures.h"

namespace atwood {

using Kind = FaceSolver::Method::Kind;

Corrector::Corrector(Discretization& discretization, ProblemData& data, const SolverSettings& settings,
                     bool solves_density)
    : discretization_(discretization),
      data_(data),
      settings_(settings),
      flow_(discretization,
            settings.nonlinear == SolverSettings::Nonlinear::newton ? Unknowns::all : Unknowns::flow) {
  const bool is_split = settings.nonlinear == SolverSettings::Nonlinear::split;
  if (solves_density || !is_split)
    face_density_.emplace(discretization);
  if (solves_density && is_split)
    density_.emplace(discretization, Unknowns::density);
}

int Corrector::apply(State& state, const Rate& rate, bool renews_jacobians, double reduction) {
  if (face_density_)
    face_density_->solve(state, rate);
  if (density_) {
    if (renews_jacobians || getenv("DENS")) {
      density_->assemble(state, rate);
      density_->prepare(density_method(state, rate));
    }
    density_->correct(state, rate, reduction);
  }

  data_.update_viscosity(state);
  if (renews_jacobians) {
    const bool skew = discretization_.formulation().is_skew_symmetric;
    if (getenv("ADV"))
      discretization_.formulation().is_skew_symmetric = false;
    flow_.assemble(state, rate);
    discretization_.formulation().is_skew_symmetric = skew;
    flow_.face_solver().schur_models() = schur_models(discretization_, state, rate.shift);
    flow_.prepare(flow_method(state, rate));
  }
  const int iterations = flow_.correct(state, rate, reduction).iterations;
  if (face_density_ && !density_)
    face_density_->solve(state, rate);
  return iterations;
}

FaceSolver::Method Corrector::flow_method(const State& state, const Rate& rate) const {
  if (settings_.linear == SolverSettings::Linear::direct)
    return {Kind::direct, 0};
  const Mesh& mesh = discretization_.mesh();

  // While inertia dominates, the smoother copes with the velocity, and the mean pressure is coarse enough.
  const double viscous_number = viscous_rate(discretization_, state) / rate.shift;
  const double courant_number = courant_rate(discretization_, state) / rate.shift;
  if (getenv("TRACE"))
    printf("  viscous %g courant %g\n", viscous_number, courant_number);
  bool needs_velocity = viscous_number > 0.5 || courant_number > 2;
  if (getenv("CS"))
    return {settings_.coarse == SolverSettings::Coarse::algebraic ? Kind::multigrid_over_algebraic
                                                                  : Kind::multigrid_over_direct,
            atoi(getenv("CS"))};

  const bool direct_is_quicker = mesh.dimension() == 2 && mesh.communicator().size() <= 4 &&
                                 mesh.n_global_faces() <= (needs_velocity ? 300'000 : 20'000);
  if (settings_.coarse == SolverSettings::Coarse::automatic
          ? !direct_is_quicker
          : settings_.coarse == SolverSettings::Coarse::algebraic)
    return {Kind::multigrid_over_algebraic, needs_velocity ? 1 + mesh.dimension() : 1};
  const int coarse_degree = std::min(1, discretization_.element().degree / 2);
  return {Kind::multigrid_over_direct,
          needs_velocity ? discretization_.layout().face_flow_size(coarse_degree) : 1};
}

FaceSolver::Method Corrector::density_method(const State& state, const Rate& rate) const {
  // Sweeps carry the density a few cells at a time.
  const bool travels_far =
      discretization_.mesh().dimension() == 2 && courant_rate(discretization_, state) > 20 * rate.shift;
  return {settings_.linear == SolverSettings::Linear::direct || travels_far ? Kind::direct : Kind::smoother,
          0};
}

}  // namespace atwood
