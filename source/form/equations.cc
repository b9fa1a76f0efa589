#include "atwood/form/equations.h"

#include "atwood/base/timers.h"
#include "atwood/data/checked_values.h"
#include "atwood/form/gather.h"

namespace atwood {

Equations::Equations(const Space& space, const Model& model, const Problem& problem,
                     const std::vector<TransportedField>& fields)
    : space_(space),
      model_(model),
      problem_(problem),
      weak_form_(WeakForm::make(space.element(), space.layout(), model)),
      cell_laws_(space, model, problem, fields),
      boundary_laws_(space, model, problem, fields),
      backflow_(space, model, problem),
      equation_of_state_(space, model, problem),
      no_diffused_mass_(std::make_shared<ByBatch<DiffusedMass>>(space.n_batches())) {
  for (int field = 0; field < space.layout().n_transported(); ++field)
    if (model.traits(field).diffuses && problem.is_in_density(field))
      mass_carriers_.push_back(field);
}

Data Equations::evaluate(double time, const State& state) {
  Data::Parts parts;
  parts.boundaries = boundary_laws_.at(time);
  if (const std::optional<Expression>& mean = problem_.fluid.mean_velocity)
    parts.mean_velocity = finite_value(*mean, {{}, time}, space_.mesh().dimension());
  parts.diffusivities.resize(space_.layout().n_transported());
  parts.sources.resize(space_.layout().n_transported());
  parts.diffused_mass = no_diffused_mass_;
  return reevaluate({time, std::move(parts)}, Unknowns::all, state);
}

Data Equations::reevaluate_diffusivities(const Data& data, const Selection& fields, const State& state) {
  Data::Parts parts = data.parts();
  for (int field = fields.first_field; field < space_.layout().end_field(fields); ++field)
    parts.diffusivities[field] = cell_laws_.diffusivity(field, data.time(), state);
  return {data.time(), std::move(parts)};
}

Data Equations::reevaluate(const Data& data, const Selection& equations, const State& state) {
  const double time = data.time();
  Data::Parts parts = reevaluate_diffusivities(data, equations, state).parts();
  for (int field = equations.first_field; field < space_.layout().end_field(equations); ++field)
    parts.sources[field] = cell_laws_.source(field, time, state);
  if (!equations.has_flow)
    return {time, std::move(parts)};

  parts.viscosity = cell_laws_.viscosity(time, state);
  parts.force = cell_laws_.force(time, state);
  parts.drags = backflow_.examine(time, state, *parts.boundaries, *parts.viscosity).drags;
  if (diffuses_mass() && !model_.options.reference_density) {
    const Timer timer(Task::data);
    for (const int field : mass_carriers_)
      parts.diffusivities[field] = cell_laws_.diffusivity(field, time, state);
    const Data so_far(time, parts);
    ByBatch<DiffusedMass> fluxes;
    for (int b = 0; b < space_.n_batches(); ++b)
      fluxes.push_back(diffused_mass(b, state, so_far));
    parts.diffused_mass = std::make_shared<ByBatch<DiffusedMass>>(std::move(fluxes));
  }
  return {time, std::move(parts)};
}

void Equations::linearize(const Selection& equations, double time, const State& state,
                          Linearization& linearization) {
  if (equations.has_flow)
    linearization.force = cell_laws_.force_slopes(time, state);
  for (int field = equations.first_field; field < space_.layout().end_field(equations); ++field)
    linearization.sources[field] = cell_laws_.source_slopes(field, time, state);
  if (equations.has_flow && equations.has_fields())
    for (int field = 1; field < space_.layout().n_transported(); ++field)
      linearization.density_slopes[field] = equation_of_state_.slopes(field, time, state);
}

void Equations::start_run() {
  cell_laws_.start_run();
  equation_of_state_.start_run();
}

State Equations::residual(const State& state, const Rate& rate, const Data& data) {
  const Layout& layout = space_.layout();
  State result = space_.make_state();
  Gatherer gather(space_, model_);
  std::vector<Simd> rows(layout.local_size());
  WeakForm::Terms terms;
  terms.face_mass_equation = true;
  for (int b = 0; b < space_.n_batches(); ++b) {
    weak_form_->residual(Unknowns::all, gather(b, Unknowns::all, state, rate, data), terms, rows.data());
    std::copy_n(rows.data(), layout.cell_size, result.cells(b));
    Space::add_to_faces(space_.batch(b), &rows[layout.cell_size], layout.face_size, layout.face_size,
                        result.face(0), layout.face_size);
  }
  space_.mesh().sum_shared(result.face(0), layout.face_size, layout.face_size);
  return result;
}

DiffusedMass Equations::diffused_mass(int batch, const State& state, const Data& data) {
  const int n_faces = space_.batch(batch).n_faces();
  const std::size_t n_face_modes = space_.layout().face_density.size;
  DiffusedMass sum{std::vector(space_.layout().cell_density.size, Vector3{}),
                   std::vector(n_faces * n_face_modes, Simd(0))};
  DiffusedMass flux = sum;
  std::vector<Vector3> weighed(n_face_modes);
  Gatherer gather(space_, model_);
  for (const int field : mass_carriers_) {
    weak_form_->field_fluxes(gather(batch, {false, field, field + 1}, state, Rate::implicit(state, 1), data),
                             field, flux.in_cell.data(), flux.on_faces.data());
    equation_of_state_.weigh_flux(field, batch, PointLaws::in_cell, data.time(), state, flux.in_cell.data());
    for (std::size_t i = 0; i < sum.in_cell.size(); ++i)
      sum.in_cell[i] += flux.in_cell[i];
    for (int f = 0; f < n_faces; ++f) {
      for (std::size_t m = 0; m < n_face_modes; ++m)
        weighed[m] = {flux.on_faces[f * n_face_modes + m], 0, 0};
      equation_of_state_.weigh_flux(field, batch, f, data.time(), state, weighed.data());
      for (std::size_t m = 0; m < n_face_modes; ++m)
        sum.on_faces[f * n_face_modes + m] += weighed[m][0];
    }
  }
  return sum;
}

}  // namespace atwood
