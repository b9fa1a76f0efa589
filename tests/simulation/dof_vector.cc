#include "atwood/bridge/dof_vector.h"

#include <deal.II/base/function.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>

#include "sample_run.h"

namespace atwood {
namespace {

class DofVector : public SampleRun {
 protected:
  /// A shear flow that carries a density, with a linear pressure.
  Case sheared(int dimension, const Overrides& more) const {
    const std::string velocity = dimension == 2 ? "1 + y; 0" : "1 + y + 2 * z; 0; 0";
    const std::string density = "4 + x - (1 + y + 2 * z) * t + y / 2";
    Overrides overrides{"dimension=" + std::to_string(dimension),
                        "mesh/subdivisions=3",
                        "discretization/limiter=none",
                        "time/end time=0.1",
                        "time/steps=1",
                        "initial conditions/velocity=" + velocity,
                        "initial conditions/density=" + density,
                        dimension == 2 ? "fluid/body force=1; 2" : "fluid/body force=1; 2; 0",
                        "boundary conditions/default/type=velocity",
                        "boundary conditions/default/velocity=" + velocity,
                        "boundary conditions/default/density=" + density,
                        "exact solution/velocity=" + velocity,
                        "exact solution/density=" + density,
                        "exact solution/pressure=x + 2 * y - 1.5"};
    overrides.insert(overrides.end(), more.begin(), more.end());
    return read(overrides);
  }

  template <int dim>
  static double exact(const Case& description, const dealii::Point<dim>& at, unsigned component) {
    const Expression::Arguments arguments{{at[0], at[1], dim == 3 ? at[dim - 1] : 0},
                                          description.time.end_time};
    const ExactSolution& fields = description.problem.exact;
    return component < dim ? fields.velocity->vector(arguments)[component]
                           : (component == dim ? fields.density : fields.pressure)->scalar(arguments);
  }

  template <int dim>
  void expect_same_errors() {
    // These are far from the solution, and of a degree that both rules integrate.
    const Case description = sheared(
        dim, {dim == 2 ? "exact solution/velocity=x * y^2; x" : "exact solution/velocity=x * y^2; x; y * z",
              "exact solution/density=x^2 * y + z", "exact solution/pressure=x * y^2 - 1 / 6"});
    Simulation simulation(description, world, log);
    const Row row = simulation.run();
    const auto& handler = dof_handler<dim>(simulation.mesh());
    const auto vector = to_dof_vector<dim>(simulation.solution());
    const Components components(simulation.mesh());
    const unsigned n = handler.get_fe().n_components();
    std::vector<std::function<double(const dealii::Point<dim>&)>> parts;
    for (unsigned c = 0; c < n; ++c)
      parts.emplace_back([&, c](const dealii::Point<dim>& at) { return exact(description, at, c); });

    const auto error = [&](unsigned first, unsigned count) {
      const dealii::ComponentSelectFunction<dim> selection({first, first + count}, n);
      dealii::Vector<double> by_cell;
      dealii::VectorTools::integrate_difference(
          handler, vector, dealii::FunctionFromFunctionObjects<dim>(parts), by_cell, dealii::QGauss<dim>(5),
          dealii::VectorTools::L2_norm, &selection);
      return dealii::VectorTools::compute_global_error(handler.get_triangulation(), by_cell,
                                                       dealii::VectorTools::L2_norm);
    };
    EXPECT_NEAR(error(components.velocity, dim), column(row, "error_velocity"), 1e-12);
    EXPECT_NEAR(error(components.density, 1), column(row, "error_density"), 1e-12);
    EXPECT_NEAR(error(components.pressure, 1), column(row, "error_pressure"), 1e-12);
  }

  template <int dim>
  void expect_exact_faces() {
    const Case description = sheared(dim, {});
    Simulation simulation(description, world, log);
    simulation.run();
    const auto& handler = dof_handler<dim>(simulation.mesh());
    const auto vector = to_dof_vector<dim>(simulation.solution());
    const unsigned on_faces = Components(simulation.mesh()).on_faces;
    dealii::FEFaceValues<dim> values(handler.get_fe(), dealii::QGauss<dim - 1>(2),
                                     dealii::update_values | dealii::update_quadrature_points);
    std::vector<dealii::Vector<double>> at_points(values.n_quadrature_points,
                                                  dealii::Vector<double>(2 * on_faces));
    double largest = 0;
    for (const auto& cell : handler.active_cell_iterators())
      for (unsigned f = 0; cell->is_locally_owned() && f < cell->n_faces(); ++f) {
        values.reinit(cell, f);
        values.get_function_values(vector, at_points);
        for (const unsigned q : values.quadrature_point_indices())
          for (unsigned c = 0; c < on_faces; ++c)
            largest = std::max(largest, std::abs(at_points[q][on_faces + c] -
                                                 exact(description, values.quadrature_point(q), c)));
      }
    EXPECT_LT(largest, 1e-6);
  }

  template <int dim>
  void expect_round_trip(const std::string& cells) {
    const Overrides box{"dimension=" + std::to_string(dim),
                        "mesh/subdivisions=2",
                        "mesh/cells=" + cells,
                        "boundary conditions/default/type=symmetry",
                        "time/steps=1",
                        "time/end time=1e-2",
                        "discretization/limiter=none"};
    Case description = read(box);
    description.problem.initial.density = Expression::from_text("2 + x * y^2 + z");
    description.problem.initial.velocity =
        Expression::from_text("sin(pi * x) * cos(pi * y); -cos(pi * x) * sin(pi * y)");
    Simulation first(description, world, log);
    const Row last = first.run();

    Simulation second(read(box), world, log);
    second.set_initial_fields(from_dof_vector<dim>(to_dof_vector<dim>(first.solution())));
    std::optional<double> difference;
    second.add_postprocessor([&](const Solution& solution) {
      State change = solution.discretization.make_cell_state();
      change.assign({{1, &solution.state}, {-1, &first.solution().state}});
      difference = difference.value_or(solution.discretization.field_norms(change).max());
      return Row();
    });
    EXPECT_NEAR(column(second.run(), "mass"), column(last, "mass"), 1e-9);
    EXPECT_LT(difference.value(), 1e-7) << cells;
  }
};

TEST_F(DofVector, IntegrateDifferenceAgreesWithTheErrorColumns) {
  expect_same_errors<2>();
  expect_same_errors<3>();
}

TEST_F(DofVector, TheFacesHoldTheirFields) {
  expect_exact_faces<2>();
  expect_exact_faces<3>();
}

TEST_F(DofVector, StartsAnotherRun) {
  for (const char* cells : {"hypercube", "simplex"}) {
    expect_round_trip<2>(cells);
    expect_round_trip<3>(cells);
  }
}

}  // namespace
}  // namespace atwood
