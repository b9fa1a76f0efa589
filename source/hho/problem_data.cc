#include "atwood/hho/problem_data.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/base/timers.h"
#include "atwood/hho/checked_values.h"

namespace atwood {

ProblemData::ProblemData(Discretization& discretization, const Problem& problem,
                         std::vector<TransportedField> fields, double end_time)
    : discretization_(discretization),
      fluid_(problem.fluid),
      boundary_values_(discretization, problem, std::move(fields)),
      backflow_(discretization, problem, end_time),
      projector_(discretization.element().data_quadrature(discretization.element().shape),
                 discretization.element().velocity_degree) {}

void ProblemData::update(double time) {
  if (time == time_)
    return;
  const Timer timer(Task::data);
  const bool is_first = !time_;
  time_ = time;
  boundary_values_.update(time);
  if (!fluid_.body_force.is_zero() && (is_first || fluid_.body_force.depends_on_time()))
    discretization_.communicator().collectively([&] {
      for (CellBatch& batch : discretization_.batches())
        project_force(batch);
    });
  viscosity_is_current_ &= !fluid_.viscosity.depends_on_time();
}

double ProblemData::largest_speed(double time) {
  update(time);
  return boundary_values_.largest_speed();
}

double ProblemData::fingerprint(double time, const State& state) {
  update(time, state);
  // Sizes alone would miss a change of sign, and signed sums may cancel to round-off.
  enum Kind { viscosity, force, boundary, inflow, drag, n_kinds };
  std::array<double, 2 * n_kinds> sums{};
  for (const CellBatch& batch : discretization_.batches()) {
    const Simd first_weight([&](int lane) {
      return 0.618034 *
             static_cast<double>(discretization_.mesh().cells()[batch.cell(lane)].global_index % 1009);
    });
    const auto add = [&](Kind kind, int place, const Simd* values, std::size_t count) {
      for (std::size_t i = 0; i < count; ++i) {
        const Simd phase = first_weight + 0.754878 * static_cast<double>(i) + 0.56984 * place;
        sums[2 * kind] += reduce(batch.is_cell * (1 + phase - floor(phase)) * values[i]);
        sums[2 * kind + 1] += reduce(batch.is_cell * abs(values[i]));
      }
    };
    add(viscosity, 0, &batch.viscosity, 1);
    add(viscosity, 1, batch.point_viscosity.data(), batch.point_viscosity.size());
    add(force, 0, batch.force.data(), batch.force.size());
    for (int f = 0; f < static_cast<int>(batch.faces.size()); ++f)
      if (const BoundaryData* data = batch.faces[f].boundary.get()) {
        add(boundary, f, &data->modes[0][0], 3 * data->modes.size());
        add(inflow, f, data->inflow_density.data(), data->inflow_density.size());
        const std::array<Simd, 3> kinds{
            data->is_symmetry, data->is_traction,
            data->drag.tangential *
                (1 + discretization_.formulation().scales.length * data->drag.free_wavenumber)};
        add(drag, f, kinds.data(), kinds.size());
      }
  }
  discretization_.communicator().sum(sums.data(), sums.size());
  double result = 0;
  for (int kind = 0; kind < n_kinds; ++kind)
    if (const double size = sums[2 * kind + 1]; size > 0)
      result += std::sqrt(kind + 2.) * (1 + sums[2 * kind] / size + std::log(size));
  return result;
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

void ProblemData::update(double time, const State& state) {
  update(time);
  update_viscosity(state);
  backflow_.update(state);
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
