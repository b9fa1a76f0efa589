#include "atwood/time/corrector.h"

#include "atwood/hho/coarse_space.h"
#include "atwood/time/cell_measures.h"

namespace atwood {

using Kind = FaceSolver::Method::Kind;

namespace {

/// A sound multigrid takes a fifth of these.
constexpr int many_iterations = 60;

}  // namespace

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
  if (settings.has_room_for_direct)
    flow_.face_solver().allow_fallback();
}

void Corrector::anchor(State& guess) const {
  flow_.center_pressure(guess);
  if (face_density_)
    return;
  const Layout& layout = discretization_.layout();
  const auto make_uniform = [&](auto* modes, int count) {
    std::fill_n(modes, count, 0.);
    modes[0] = discretization_.formulation().density_range[0];
  };
  for (int b = 0; b < discretization_.n_batches(); ++b)
    make_uniform(guess.cells(b) + layout.cell_density.first, layout.cell_density.size);
  for (int face = 0; face < static_cast<int>(discretization_.mesh().faces().size()); ++face)
    make_uniform(guess.face(face) + layout.face_density.first, layout.face_density.size);
}

Fgmres::Result Corrector::apply(State& state, const Rate& rate, bool renews_jacobians, double reduction) {
  if (face_density_)
    face_density_->solve(state, rate);
  bool density_converged = true;
  if (density_) {
    if (renews_jacobians)
      renew_density(state, rate);
    density_converged = density_->correct(state, rate, reduction).converged;
  }

  if (renews_jacobians)
    renew_flow(state, rate);
  const Fgmres::Result flow = correct_flow(state, rate, reduction);
  return {flow.iterations, flow.converged && density_converged};
}

void Corrector::renew(State& state, const Rate& rate) {
  if (face_density_)
    face_density_->solve(state, rate);
  if (density_)
    renew_density(state, rate);
  renew_flow(state, rate);
}

void Corrector::renew_density(const State& state, const Rate& rate) {
  density_->assemble(state, rate);
  density_->prepare(density_method(state, rate));
}

void Corrector::renew_flow(const State& state, const Rate& rate) {
  data_.follow(state);
  flow_.assemble(state, rate);
  flow_.face_solver().schur_models() = schur_models(discretization_, state, rate.shift);
  flow_.prepare(flow_method(state, rate));
}

Fgmres::Result Corrector::correct_flow(State& state, const Rate& rate, double reduction) {
  data_.follow(state);
  const Fgmres::Result result = flow_.correct(state, rate, reduction);
  has_struggled_ |= result.iterations > many_iterations;
  if (face_density_ && !density_)
    face_density_->solve(state, rate);
  return result;
}

void Corrector::find_density_rate(State& state, State& rate, double step) {
  if (!face_density_)
    return;
  if (discretization_.formulation().density_stabilization > 0)
    return solve_for_density_rate(state, rate, step);
  face_density_->solve(state, Rate::given(rate));
  const Layout::Range density = discretization_.layout().cell_density;
  LocalState local = discretization_.make_local();
  std::vector<Simd> rows(local.values.size());
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    discretization_.gather(b, Unknowns::density, state, Rate::given(rate), local);
    discretization_.weak_form().residual(Unknowns::density, local, {}, rows.data());
    for (int i = density.first; i < density.first + density.size; ++i)
      rate.cells(b)[i] -= rows[i] / local.batch->volume;
  }
}

void Corrector::solve_for_density_rate(const State& state, State& rate, double step) {
  // Backward Euler's error and the round-off of its quotient are then both near 1e-8.
  const double short_step = 1e-8 * step;
  const Rate quotient = Rate::implicit(state, short_step);
  if (!density_rate_)
    density_rate_.emplace(discretization_, Unknowns::density);
  State next = state;
  for (int iteration = 0; iteration < 2; ++iteration) {
    face_density_->solve(next, quotient);
    if (iteration == 0) {
      density_rate_->assemble(next, quotient);
      density_rate_->prepare({});
    }
    density_rate_->correct(next, quotient, 1e-5);
  }
  next.assign({{1, &next}, {-1, &state}});
  next.assign({{1 / short_step, &next}});

  const Layout& layout = discretization_.layout();
  for (int b = 0; b < discretization_.n_batches(); ++b)
    std::copy_n(next.cells(b) + layout.cell_density.first, layout.cell_density.size,
                rate.cells(b) + layout.cell_density.first);
  for (int face = 0; face < static_cast<int>(discretization_.mesh().faces().size()); ++face)
    std::copy_n(next.face(face) + layout.face_density.first, layout.face_density.size,
                rate.face(face) + layout.face_density.first);
}

FaceSolver::Method Corrector::flow_method(const State& state, const Rate& rate) const {
  if (settings_.linear == SolverSettings::Linear::direct)
    return {Kind::direct, 0};
  const Mesh& mesh = discretization_.mesh();

  // While inertia dominates, the smoother copes with the velocity, and only the pressure needs a coarse
  // level. Viscosity takes over first at the finest scale of the polynomials.
  const double viscous_number = viscous_rate(discretization_, state) / rate.shift;
  const double courant_number = courant_rate(discretization_, state) / rate.shift;
  const bool couples_far = viscous_number > 0.5 || courant_number > 2;
  const double modes_across =
      (discretization_.element().degree + 1.) / (mesh.shape().is_simplex ? mesh.dimension() : 1);
  const bool needs_velocity = couples_far || modes_across * modes_across * viscous_number > 0.5;

  const bool direct_is_quicker = mesh.dimension() == 2 && mesh.communicator().size() <= 4 &&
                                 mesh.n_global_faces() <= (couples_far ? 300'000 : 20'000);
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

FaceSolver::Method Corrector::density_method(const State& state, const Rate& rate) const {
  // Sweeps carry the density a few cells at a time.
  const bool travels_far =
      discretization_.mesh().dimension() == 2 && courant_rate(discretization_, state) > 20 * rate.shift;
  return {settings_.linear == SolverSettings::Linear::direct || travels_far ? Kind::direct : Kind::smoother,
          0};
}

}  // namespace atwood
