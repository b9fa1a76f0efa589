#include <numeric>

#include <gtest/gtest.h>

#include "atwood/condense/local_jacobian.h"

#include "../support/sample_equations.h"

namespace atwood {
namespace {

/// Random values on every unknown, with a positive density.
LocalState random_local(const Space& space, int batch, std::mt19937& generator) {
  const auto random = [&] {
    return Simd([&](int) { return std::uniform_real_distribution(-0.3, 0.3)(generator); });
  };
  LocalState local = LocalState(space.layout());
  local.batch = &space.batch(batch);
  std::generate(local.values.begin(), local.values.end(), random);
  std::generate(local.rates.begin(), local.rates.end(), random);
  return local;
}

void expect_jacobian_is_derivative(const SampleEquations& sample, Unknowns unknowns) {
  const Space& space = sample.space;
  const Data data = sample.equations.evaluate(0, sample.state);
  const Layout& layout = space.layout();
  std::vector<int> positions(layout.in_cell(unknowns).size);
  std::iota(positions.begin(), positions.end(), layout.in_cell(unknowns).first);
  for (int f = 0; f < layout.n_faces; ++f)
    for (int i = 0; i < layout.in_face(unknowns).size; ++i)
      positions.push_back(layout.face_start(f) + layout.in_face(unknowns).first + i);

  std::mt19937 generator(7);
  const double shift = 3;
  const double step = 1e-7;
  LocalState local = random_local(space, 0, generator);
  local.data = &data;
  const std::vector<Simd> direction = random_local(space, 0, generator).values;
  const auto residual_at = [&](double distance) {
    LocalState moved = local;
    for (const int i : positions) {
      moved.values[i] += distance * direction[i];
      moved.rates[i] += distance * shift * direction[i];
    }
    WeakForm::Terms terms;
    terms.face_mass_equation = true;
    std::vector<Simd> rows(layout.local_size());
    sample.equations.weak_form().residual(unknowns, moved, terms, rows.data());
    return rows;
  };
  const std::vector<Simd> ahead = residual_at(step);
  const std::vector<Simd> behind = residual_at(-step);

  const std::size_t n = positions.size();
  std::vector<Simd> matrix(n * n);
  LocalState scratch = local;
  LocalJacobian(sample.equations.weak_form(), layout, unknowns, sample.model)
      .compute(scratch, shift, Linearization(space.n_batches(), 1), matrix.data());
  for (std::size_t row = 0; row < n; ++row) {
    Simd product = 0;
    Simd size = 0;
    for (std::size_t column = 0; column < n; ++column) {
      product += matrix[row * n + column] * direction[positions[column]];
      size += abs(matrix[row * n + column]);
    }
    const Simd derivative = (ahead[positions[row]] - behind[positions[row]]) / (2 * step);
    ASSERT_LT(hmax(abs(product - derivative) / size), 1e-5) << "row " << row;
  }
}

TEST(LocalJacobian, IsTheResidualsDerivative) {
  const std::vector<std::vector<std::string>> variants{
      {},
      {"discretization/convection=accurate", "discretization/density stabilization=0.5"},
      {"discretization/inertia=tempered", "boundary conditions/right/backflow=damped"},
      {"discretization/inertia=advective", "fluid/viscosity=1 + x * y"}};
  for (const Shape shape : all_shapes)
    for (std::vector<std::string> overrides : variants) {
      overrides.insert(
          overrides.end(),
          {"discretization/limiter=none", "boundary conditions/left/type=symmetry",
           "boundary conditions/right/type=traction", "boundary conditions/right/density=2",
           "boundary conditions/bottom/type=velocity", "boundary conditions/bottom/density=1 + x",
           shape.dimension == 2 ? "boundary conditions/bottom/velocity=x; 1"
                                : "boundary conditions/bottom/velocity=x; 1; z"});
      const SampleEquations sample(graded_box(shape) + overrides, shape.dimension == 2 ? 2 : 1);
      for (const Unknowns unknowns : {Unknowns::flow, Unknowns::transport, Unknowns::all})
        expect_jacobian_is_derivative(sample, unknowns);
    }
}

}  // namespace
}  // namespace atwood
