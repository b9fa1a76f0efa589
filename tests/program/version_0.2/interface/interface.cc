// A program written for Atwood 0.2, which reaches widely into its interface and checks what it finds against
// exact values. Later releases must build and pass it as it is.
//
// Usage: interface shear.prm ring.prm

#include <atwood/hho/solution.h>
#include <atwood/input/expression.h>
#include <atwood/measure/calculus.h>
#include <atwood/output/statistics.h>
#include <atwood/problem/transported_field.h>
#include <atwood/simulation/case.h>
#include <atwood/simulation/mpi_session.h>
#include <atwood/simulation/simulation.h>

#include <cmath>
#include <iostream>

namespace {

using namespace atwood;

int n_failures = 0;

void expect(const char* what, bool holds) {
  if (holds)
    return;
  std::cerr << "Wrong: " << what << '\n';
  ++n_failures;
}

void expect_near(const char* what, double value, double exact, double tolerance = 1e-6) {
  if (std::abs(value - exact) <= tolerance)
    return;
  std::cerr << "Wrong: " << what << " is " << value << ", off by " << value - exact << '\n';
  ++n_failures;
}

/// Over the domain. `mean(b, batch)` gives the mean in each cell of a batch.
template <typename Mean>
double integrate(const Discretization& discretization, const Mean& mean) {
  double sum = 0;
  for (int b = 0; b < discretization.n_batches(); ++b)
    sum += integral(discretization.batch(b), mean(b, discretization.batch(b)));
  return discretization.communicator().sum(sum);
}

/// The mean in each cell of `value(q)`, which is given at the quadrature points.
template <typename Value>
Simd average(const Discretization& discretization, const CellBatch& batch, const Value& value) {
  const Quadrature& quadrature = discretization.element().cell_quadrature;
  Simd sum = 0;
  for (int q = 0; q < quadrature.size(); ++q)
    sum += batch.weight(quadrature, q) * value(q);
  return sum;
}

/// Over the boundary. `mean(face)` gives the mean on each face of a batch, and zero on interior ones.
template <typename Mean>
double integrate_boundary(const Discretization& discretization, const Mean& mean) {
  double sum = 0;
  for (const CellBatch& batch : discretization.batches())
    for (const CellBatch::Face& face : batch.faces)
      if (face.boundary)
        sum += reduce(batch.is_cell * face.area * mean(face));
  return discretization.communicator().sum(sum);
}

// ---- The shear flow, on [0, 2] x [0, 1]

constexpr int dye = 1, age = 2;

/// It is 1 + t^2 everywhere.
Tracer make_age() {
  Tracer tracer{"age", Expression::from_text("1")};
  tracer.exact = Expression::from_text("1 + t^2");
  tracer.diffusivity = Expression::from_function(
      [](const Expression::Arguments& at) { return 0.1 * at.position[1] + 0.05; }, Expression::on_position);
  tracer.source = Expression::from_function([](const Expression::Arguments& at) { return 2 * at.time; },
                                            Expression::on_time);
  return tracer;
}

void check_layout(const Discretization& discretization) {
  const Layout& layout = discretization.layout();
  expect("the names", layout.field_names == std::vector<std::string>{"density", "dye", "age"});
  expect("the counts of fields", layout.n_transported() == 3 && discretization.n_fields() == 4);
  expect("the shape", layout.dimension == 2 && layout.n_faces == 4 && discretization.element().degree == 2);
  expect("the counts of modes", layout.cell_density.size == 6 && layout.face_field(age).size == 3);
  expect("the cell's block", layout.cell_size == layout.cell_velocity.size + 3 * layout.cell_field(dye).size);
  expect("the mesh", discretization.mesh().n_global_cells() == 9 && !discretization.has_open_boundary());
  expect_near("the volume", discretization.volume(), 2);
}

void check_formulation(const Formulation& formulation) {
  expect("the gravity", formulation.gravity == Point(0, -3));
  expect("the stress", formulation.has_symmetric_stress);
  expect("the inertia", !formulation.reference_density);
  expect_near("the lowest density", formulation.density_range[0], 1);
  expect_near("the highest density", formulation.density_range[1], 2);
  expect_near("the highest dye", formulation.range(dye)[1], 1);

  const Scales& scales = formulation.scales;
  expect_near("the scale of length", scales.length, std::sqrt(5.));
  expect_near("the scale of density", scales.density, 2);
  expect("the other scales", scales.velocity >= 1 && scales.of_transported(dye) > 0);

  const std::vector<Formulation::Field>& fields = formulation.fields;
  expect("the number of fields", fields.size() == 3);
  expect("the density's kind", fields[0].is_solved_for() && !fields[0].is_uniform && !fields[0].is_derived);
  expect("the dye's kind", !fields[dye].diffuses && !fields[dye].has_source);
  expect("the age's kind", fields[age].diffuses && fields[age].has_source && fields[age].is_open_ended);
  expect_near("the density's upper bound", fields[0].bounds[1], 2);
}

void check_fields(const Solution& solution) {
  const Discretization& discretization = solution.discretization;
  const double shear = 1 + solution.time, exact_age = 1 + solution.time * solution.time;
  const auto of_modes = [&](const auto& mean) {
    CellModes modes;
    return integrate(discretization, [&](int b, const CellBatch& batch) {
      solution.get_modes(b, modes);
      return mean(batch, modes);
    });
  };
  const auto amount = [&](int field) {
    return integrate(discretization, [&](int b, const CellBatch& batch) {
      return batch.mean(solution.field_modes(b, field));
    });
  };
  expect_near("the mass", of_modes([](auto& batch, auto& modes) { return batch.mean(modes.density.data()); }),
              3);
  expect_near("the flow rate", of_modes([](auto&, auto& modes) { return modes.velocity[0][0]; }), shear);
  expect_near("the circulation", of_modes([](auto&, auto& modes) { return curl(modes.gradient[0])[2]; }),
              -2 * shear);
  expect_near("the shear stress", of_modes([&](auto&, auto& modes) {
                return unit_stress(discretization.formulation(), modes.gradient[0])[0][1];
              }),
              2 * shear);
  expect_near("the dye", amount(dye), 2. / 3);
  expect_near("the age", amount(age), 2 * exact_age);

  const Discretization::Pair norms = discretization.norms(solution.state);
  expect_near("the velocity's norm", norms.velocity, shear / std::sqrt(3.));
  expect_near("the density's norm", norms.density, std::sqrt(7. / 3));
  const PerField field_norms = discretization.field_norms(solution.solved_state());
  expect_near("the first field's norm", field_norms[0], norms.velocity);
  expect_near("the dye's norm", field_norms[1 + dye], std::sqrt(0.2));
  expect_near("the age's norm", field_norms[1 + age], exact_age);
}

void check_rate(const Solution& solution) {
  const Discretization& discretization = solution.discretization;
  const Element& element = discretization.element();
  const Layout& layout = discretization.layout();
  const State& state = solution.solved_state();
  State rate = discretization.make_state();
  for (int b = 0; b < discretization.n_batches(); ++b)
    for (int i = 0; i < layout.cell_size; ++i)
      rate.cells(b)[i] = solution.rate.of(state.cells(b)[i], solution.rate.stored->cells(b)[i]);
  expect_near("the age's rate", discretization.field_norms(rate)[1 + age], 2 * solution.time);

  const VelocityExpansion expansion(element);
  std::vector<Vector3> modes(element.polynomials(element.velocity_degree).cell.n_modes());
  std::vector<Simd> moments(layout.cell_velocity.size);
  const auto acceleration = [&](int b, const CellBatch& batch) {
    expansion.expand(batch, rate.cells(b), modes.data());
    return modes[0][0];
  };
  const auto power = [&](int b, const CellBatch& batch) {
    expansion.expand(batch, rate.cells(b), modes.data());
    expansion.test(batch, modes.data(), moments.data());
    Simd sum = 0;
    for (int i = 0; i < layout.cell_velocity.size; ++i)
      sum += moments[i] * state.cells(b)[layout.cell_velocity.first + i];
    return sum;
  };
  expect_near("the acceleration", integrate(discretization, acceleration), 1);
  expect_near("the integral of u . u_t", integrate(discretization, power), 2 * (1 + solution.time) / 3);

  const State zero = discretization.make_state();
  const PerField residual = discretization.field_norms(discretization.residual(state, solution.rate));
  const double inertia = discretization.norms(discretization.residual(state, Rate::given(zero))).velocity;
  expect_near("the residual, relative to that without a rate", residual.max() / inertia, 0, 1e-2);
}

/// It is 2.5 - 6 y + 1.5 y^2.
void check_pressure(const Solution& solution) {
  const Discretization& discretization = solution.discretization;
  const Pressure pressure(solution, true);
  const auto mean = [&](int b, const CellBatch& batch) { return batch.mean(pressure.cell_modes(b)); };
  const auto mean_square = [&](int b, const CellBatch&) {
    Simd sum = 0;
    for (int m = 0; m < discretization.layout().cell_density.size; ++m)
      sum += pressure.cell_modes(b)[m] * pressure.cell_modes(b)[m];
    return sum;
  };
  expect_near("the pressure's integral", integrate(discretization, mean), 0);
  expect_near("the squared pressure's integral", integrate(discretization, mean_square), 3.4, 1e-4);

  const auto lift = [&](const CellBatch::Face& face) {
    Simd on_face = 0;
    for (int lane = 0; lane < lanes; ++lane)
      on_face[lane] = pressure.face_mode(face.indices[lane], 0);
    return face.boundary->is_velocity * on_face * face.normal[1];
  };
  expect_near("the weight on the walls", integrate_boundary(discretization, lift), -9);
}

void check_data(const Solution& solution) {
  const Discretization& discretization = solution.discretization;
  const double shear = 1 + solution.time;
  const auto viscosity = [&](int, const CellBatch& batch) {
    return average(discretization, batch, [&](int q) { return batch.point_viscosity[q]; });
  };
  const auto diffusivity = [&](int, const CellBatch& batch) {
    return average(discretization, batch, [&](int q) { return batch.fields[age].point_diffusivity[q]; });
  };
  const auto force = [](int, const CellBatch& batch) { return batch.force[0]; };
  const auto source = [](int, const CellBatch& batch) { return batch.fields[age].source[0]; };
  expect_near("the viscosity", integrate(discretization, viscosity), 0.3 * shear);
  expect_near("the diffusivity", integrate(discretization, diffusivity), 0.2);
  expect_near("the force", integrate(discretization, force), 4. / 3 - shear * shear / 5);
  expect_near("the source", integrate(discretization, source), 4 * solution.time);
  for (const CellBatch& batch : discretization.batches()) {
    expect("the largest viscosity",
           all_of(batch.viscosity >= viscosity(0, batch) && batch.viscosity <= 0.2 * shear));
    expect("the largest diffusivity", all_of(batch.fields[age].diffusivity >= diffusivity(0, batch)));
    expect("the dye's data", batch.fields[dye].source.empty() && all_of(batch.fields[dye].diffusivity == 0));
    expect("the cells",
           batch.n_faces() == 4 && !batch.curvature && all_of(abs(9 * batch.volume - 2) < 1e-12));
  }

  const auto is_wall = [](const CellBatch::Face& face) { return face.boundary->is_velocity; };
  const auto is_other = [](const CellBatch::Face& face) {
    return face.boundary->is_symmetry + face.boundary->is_traction;
  };
  const auto speed = [](const CellBatch::Face& face) { return face.boundary->modes[0][0] * face.normal[1]; };
  expect_near("the walls' length", integrate_boundary(discretization, is_wall), 4);
  expect_near("the other boundaries' length", integrate_boundary(discretization, is_other), 0);
  expect_near("the lid's speed", integrate_boundary(discretization, speed), 2 * shear);
}

double dissipation(const Solution& solution) {
  const Discretization& discretization = solution.discretization;
  const Element& element = discretization.element();
  CellModes modes;
  std::vector<Tensor3> gradients(element.cell_quadrature.size());
  return integrate(discretization, [&](int b, const CellBatch& batch) {
    solution.get_modes(b, modes);
    element.polynomials(element.velocity_degree - 1).cell.evaluate(modes.gradient.data(), gradients.data());
    return average(discretization, batch, [&](int q) {
      const Simd viscosity = batch.point_viscosity.empty() ? batch.viscosity : batch.point_viscosity[q];
      return viscosity * contract(unit_stress(discretization.formulation(), gradients[q]), gradients[q]);
    });
  });
}

Row check_shear(const Solution& solution) {
  solution.update_data();
  check_layout(solution.discretization);
  check_formulation(solution.discretization.formulation());
  check_data(solution);
  check_fields(solution);
  check_rate(solution);
  check_pressure(solution);
  return {{"own_dissipation", dissipation(solution)}};
}

void run_shear(Case description, const Communicator& communicator, std::ostream& log) {
  description.problem.tracers.push_back(make_age());
  description.output.dissipation = true;
  Simulation simulation(std::move(description), communicator, log);
  simulation.add_postprocessor(check_shear);
  const Row last = simulation.run();
  expect("the end of the run", simulation.is_finished() && !simulation.has_checkpoint());
  expect_near("the last time", simulation.solution().time, 0.5);
  expect_near("the age's error", column(last, "error_age"), 0);
  expect_near("the dissipation", column(last, "own_dissipation"), 0.3 * std::pow(1.5, 3));
  expect_near("Atwood's dissipation", column(last, "viscous_dissipation"), 0.3 * std::pow(1.5, 3));
  check_shear(simulation.solution());
}

// ---- The ring, between the radii 1 and 2

/// Makes the density the square of the radius, and leaves the velocity.
void stratify(const Discretization& discretization, InitialState& initial) {
  const Element& element = discretization.element();
  std::vector<Simd> values(element.cell_quadrature.size());
  for (int b = 0; b < discretization.n_batches(); ++b) {
    const CellBatch& batch = discretization.batch(b);
    for (int q = 0; q < element.cell_quadrature.size(); ++q)
      for (int lane = 0; lane < lanes; ++lane) {
        const Mesh::Cell& cell = discretization.mesh().cells()[batch.cell(lane)];
        const Point x = cell.position_of(element.cell_quadrature.points[q]);
        values[q][lane] = dot(x, x);
      }
    Simd* modes = initial.state.cells(b) + discretization.layout().cell_density.first;
    element.polynomials(element.degree).cell.project(values.data(), modes);
    batch.set_mean(average(discretization, batch, [&](int q) { return values[q]; }), modes);
  }
  average_traces(discretization, initial.state);
  initial.numbers["lowest density"] = 0.5;
  initial.numbers["highest density"] = 4.5;
  initial.keeps_expressions = false;
}

Row check_ring(const Solution& solution) {
  const Discretization& discretization = solution.discretization;
  solution.update_data();
  expect("the given range", discretization.formulation().density_range == std::array<double, 2>{0.5, 4.5});
  for (const CellBatch& batch : discretization.batches())
    expect("the ring's data", batch.curvature && batch.point_viscosity.empty() &&
                                  all_of(batch.viscosity == 1) && batch.force.empty() &&
                                  batch.fields.empty());

  CellModes modes;
  const auto density = [&](int b, const CellBatch& batch) { return batch.mean(solution.field_modes(b, 0)); };
  const auto vorticity = [&](int b, const CellBatch& batch) {
    solution.get_modes(b, modes);
    return curl(batch.mean(modes.gradient.data(), static_cast<int>(modes.gradient.size())))[2];
  };
  expect_near("the ring's area", discretization.volume(), 3 * M_PI, 1e-5);
  expect_near("the ring's mass", integrate(discretization, density), 7.5 * M_PI, 1e-5);
  expect_near("the ring's circulation", integrate(discretization, vorticity), 6 * M_PI, 1e-2);
  expect_near("the ring's dissipation", dissipation(solution), 0, 1e-3);
  return {};
}

void run_ring(Case description, const Communicator& communicator, std::ostream& log) {
  Simulation simulation(std::move(description), communicator, log);
  expect("the ring's mesh", simulation.mesh().is_curved() && simulation.mesh().dimension() == 2);
  simulation.set_initial_fields(stratify);
  simulation.add_postprocessor(check_ring);
  expect_near("the ring's kinetic energy", column(simulation.run(), "kinetic_energy"), 10.5 * M_PI, 1e-3);
}

}  // namespace

int main(int argc, char** argv) {
  const MpiSession session(argc, argv);
  if (argc != 3) {
    std::cerr << "Usage: interface shear.prm ring.prm\n";
    return 2;
  }
  const Communicator communicator;
  std::ostream log(communicator.is_root() ? std::cout.rdbuf() : nullptr);
  run_shear(Case(Parameters::read(argv[1], {}, communicator)), communicator, log);
  run_ring(Case(Parameters::read(argv[2], {}, communicator)), communicator, log);
  return communicator.any(n_failures > 0) ? 1 : 0;
}
