#include "atwood/hho/problem_data.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/base/timers.h"
#include "atwood/hho/checked_values.h"

namespace atwood {

ProblemData::ProblemData(Discretization& discretization, const Problem& problem)
    : discretization_(discretization),
      fluid_(problem.fluid),
      boundary_values_(discretization, problem),
      projector_(discretization.element().data_quadrature(discretization.element().shape),
                 discretization.element().velocity_degree) {}

void ProblemData::set_time(double time) {
  if (time == time_)
    return;
  const Timer timer(Task::data);
  const bool is_first = !time_;
  time_ = time;
  boundary_values_.set_time(time);
  if (!fluid_.body_force.is_zero() && (is_first || fluid_.body_force.depends_on_time()))
    discretization_.communicator().collectively([&] {
      for (CellBatch& batch : discretization_.batches())
        project_force(batch);
    });
  viscosity_is_current_ &= !fluid_.viscosity.depends_on_time();
}

void ProblemData::project_force(CellBatch& batch) {
  const Mesh& mesh = discretization_.mesh();
  std::vector<Vector3> modes(projector_.n_modes());
  projector_.project(
      [&](int lane, const Point& xi) {
        return finite_value(fluid_.body_force, {mesh.cells()[batch.cell(lane)].map(xi), *time_},
                            mesh.dimension());
      },
      modes.data());
  batch.force.clear();
  for (const Vector3& mode : modes)
    batch.force.insert(batch.force.end(), &mode[0], &mode[0] + mesh.dimension());
}

void ProblemData::update_viscosity(const State& state) {
  if (viscosity_is_current_)
    return;
  const Timer timer(Task::data);
  const Element& element = discretization_.element();
  std::vector<Simd> density(element.cell_quadrature.size());
  discretization_.communicator().collectively([&] {
    for (int b = 0; b < discretization_.n_batches(); ++b) {
      element.polynomials(element.degree)
          .cell.evaluate(state.cells(b) + discretization_.layout().cell_density.first, density.data());
      evaluate_viscosity(discretization_.batches()[b], density.data());
    }
  });
  viscosity_is_current_ = !fluid_.viscosity.depends_on_density();
}

void ProblemData::evaluate_viscosity(CellBatch& batch, const Simd* density) {
  const Expression& viscosity = fluid_.viscosity;
  if (viscosity.is_constant()) {
    batch.viscosity = viscosity.scalar({});
    return;
  }
  const Mesh& mesh = discretization_.mesh();
  const Formulation& formulation = discretization_.formulation();
  const Quadrature& quadrature = discretization_.element().cell_quadrature;
  batch.point_viscosity.resize(quadrature.size());
  batch.viscosity = 0;
  Expression::Arguments arguments{{}, *time_};
  for (int q = 0; q < quadrature.size(); ++q) {
    // The user's law need not hold for the overshoots of an iterate. Nor for one that is not a number.
    const Simd seen =
        min(max(density[q], Simd(formulation.density_range[0])), Simd(formulation.density_range[1]));
    for (int lane = 0; lane < lanes; ++lane) {
      if (viscosity.depends_on_position())
        arguments.position = mesh.cells()[batch.cell(lane)].map(quadrature.points[q]);
      arguments.density = std::isnan(seen[lane]) ? formulation.scales.density : seen[lane];
      const double value = viscosity.scalar(arguments);
      if (!(value > 0 && std::isfinite(value)))
        viscosity.refuse(
            concatenate("the viscosity must be positive, but is ", value, " at ",
                        to_string(mesh.cells()[batch.cell(lane)].map(quadrature.points[q]), mesh.dimension()),
                        ", t = ", *time_, ", rho = ", arguments.density));
      lanes_of(batch.point_viscosity[q])[lane] = value;
    }
    batch.viscosity = max(batch.viscosity, batch.point_viscosity[q]);
  }
}

}  // namespace atwood
