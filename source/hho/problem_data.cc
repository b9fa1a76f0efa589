#include "atwood/hho/problem_data.h"

#include "atwood/base/timers.h"
#include "atwood/hho/checked_values.h"

namespace atwood {
namespace {

std::vector<int> find_mass_carriers(const Problem& problem, const std::vector<TransportedField>& fields) {
  std::vector<int> carriers;
  for (int field = 0; field < static_cast<int>(fields.size()); ++field)
    if (!fields[field].diffusivity.is_zero() &&
        (problem.fluid.density ? problem.uses(*problem.fluid.density, field) : field == 0))
      carriers.push_back(field);
  return carriers;
}

}  // namespace

ProblemData::ProblemData(Discretization& discretization, const Problem& problem,
                         std::vector<TransportedField> fields, double end_time)
    : discretization_(discretization),
      problem_(problem),
      cell_data_(discretization, problem, fields),
      mass_carriers_(find_mass_carriers(problem, fields)),
      boundary_values_(discretization, problem, std::move(fields)),
      backflow_(discretization, problem, end_time) {
  if (problem.fluid.density)
    equation_of_state_.emplace(discretization, problem);
}

void ProblemData::update(double time) {
  if (time == time_)
    return;
  const Timer timer(Task::data);
  time_ = time;
  boundary_values_.update(time);
}

void ProblemData::update_fluxes(const Selection& fields, double time, const State& state) {
  update(time);
  cell_data_.update_diffusivities(fields, time, state);
}

void ProblemData::update(const Selection& equations, double time, const State& state) {
  update_fluxes(equations, time, state);
  cell_data_.update_sources(equations, time, state);
  if (!equations.has_flow)
    return;
  cell_data_.update_flow(time, state);
  backflow_.update(state);
  discretization_.formulation().driving_force = state.driving_force;
  if (!diffuses_mass() || problem_.fluid.reference_density)
    return;
  const Timer timer(Task::data);
  update_fluxes({false, mass_carriers_.front(), mass_carriers_.back() + 1}, time, state);
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    CellBatch& batch = discretization_.batches()[b];
    diffused_mass(b, time, state, batch.diffused_mass, batch.diffused_face_mass);
  }
}

void ProblemData::diffused_mass(int batch, double time, const State& state, std::vector<Vector3>& in_cell,
                                std::vector<Simd>& on_faces) {
  const Layout& layout = discretization_.layout();
  const std::size_t n_face_modes = layout.face_density.size;
  in_cell.assign(layout.cell_density.size, Vector3{});
  on_faces.assign(discretization_.batch(batch).n_faces() * n_face_modes, Simd(0));
  std::vector<Vector3> cell_flux = in_cell;
  std::vector<Simd> face_flux = on_faces;
  std::vector<Vector3> weighed(n_face_modes);
  LocalState local = discretization_.make_local();
  for (const int field : mass_carriers_) {
    discretization_.gather(batch, {false, field, field + 1}, state, Rate::implicit(state, 1), local);
    discretization_.weak_form().field_fluxes(local, field, cell_flux.data(), face_flux.data());
    if (equation_of_state_)
      equation_of_state_->weigh_flux(field, batch, PointLaws::in_cell, time, state, cell_flux.data());
    for (std::size_t i = 0; i < in_cell.size(); ++i)
      in_cell[i] += cell_flux[i];
    for (int f = 0; f < discretization_.batch(batch).n_faces(); ++f) {
      for (std::size_t m = 0; m < n_face_modes; ++m)
        weighed[m] = {face_flux[f * n_face_modes + m], 0, 0};
      if (equation_of_state_)
        equation_of_state_->weigh_flux(field, batch, f, time, state, weighed.data());
      for (std::size_t m = 0; m < n_face_modes; ++m)
        on_faces[f * n_face_modes + m] += weighed[m][0];
    }
  }
}

void ProblemData::linearize(const Selection& equations, double time, const State& state) {
  cell_data_.linearize(equations, time, state);
  if (equation_of_state_ && equations.has_flow && equations.has_fields())
    equation_of_state_->linearize(time, state);
}

void ProblemData::derive_density(double time, State& state) {
  if (equation_of_state_)
    equation_of_state_->apply(time, state);
}

void ProblemData::start_run() {
  cell_data_.start_run();
  if (equation_of_state_)
    equation_of_state_->start_run();
}

double ProblemData::largest_speed(double time) {
  update(time);
  return std::max(boundary_values_.largest_speed(), norm(mean_velocity(time)));
}

Point ProblemData::mean_velocity(double time) const {
  const std::optional<Expression>& mean = problem_.fluid.mean_velocity;
  return mean ? finite_value(*mean, {{}, time}, discretization_.mesh().dimension()) : Point();
}

}  // namespace atwood
