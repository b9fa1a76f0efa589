// Atwood with an initial density from a table of drops, and a column of its own in the statistics.

#include <atwood/api/solution.h>
#include <atwood/simulation/program.h>

#include <array>
#include <cmath>

namespace {

using namespace atwood;

struct Drop {
  Point center;
  double radius;
};

constexpr std::array<Drop, 3> drops{{{{0.25, 0.7}, 0.1}, {{0.55, 0.55}, 0.12}, {{0.8, 0.75}, 0.08}}};

double density_of_drops(const Expression::Arguments& at) {
  double density = 1;
  for (const Drop& drop : drops)
    density += std::exp(-std::pow(norm(at.position - drop.center) / drop.radius, 2));
  return density;
}

/// The integral of the squared density, which only the scheme's numerical mixing can lower.
Row squared_density(const Solution& solution) {
  const Discretization& discretization = solution.discretization;
  const Element& element = discretization.element();
  CellModes modes;
  std::vector<Simd> values(element.cell_quadrature.size());
  double sum = 0;
  for (int b = 0; b < discretization.n_batches(); ++b) {
    const CellBatch& batch = discretization.batch(b);
    solution.get_modes(b, modes);
    element.polynomials(element.degree).cell.evaluate(modes.density.data(), values.data());
    Simd mean_square = 0;
    for (int q = 0; q < element.cell_quadrature.size(); ++q)
      mean_square += batch.weight(element.cell_quadrature, q) * values[q] * values[q];
    sum += integral(batch, mean_square);
  }
  return {{"squared_density", discretization.communicator().sum(sum)}};
}

}  // namespace

int main(int argc, char** argv) {
  Hooks hooks;
  hooks.edit_case = [](Case& description) {
    description.problem.initial.density =
        Expression::from_function(density_of_drops, Expression::on_position);
  };
  hooks.extend_simulation = [](Simulation& simulation) { simulation.add_postprocessor(squared_density); };
  return run_program(argc, argv, hooks);
}
