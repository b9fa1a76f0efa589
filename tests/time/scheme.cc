// The promises of the semi-discrete scheme.

#include <gtest/gtest.h>

#include "atwood/hho/local_jacobian.h"
#include "atwood/solver/consistent_start.h"
#include "sample_flow.h"

namespace atwood {
namespace {

/// The momentum residual without its time derivative, tested with the velocity itself, is minus the rate
/// of the kinetic energy.
double energy_rate(const Discretization& discretization, const State& state) {
  const State zero = discretization.make_state();
  const State residual = discretization.residual(state, Rate::given(zero));
  const Layout& layout = discretization.layout();
  double on_faces = 0;
  for (int face = 0; face < discretization.mesh().n_owned_faces(); ++face)
    for (const int first : layout.face_velocity)
      for (int i = first; i < first + layout.dimension; ++i)
        on_faces += residual.face(face)[i] * state.face(face)[i];
  double in_cells = 0;
  for (int b = 0; b < discretization.n_batches(); ++b)
    for (int i = 0; i < layout.cell_velocity.size; ++i)
      in_cells += reduce(discretization.batch(b).is_cell * residual.cells(b)[i] * state.cells(b)[i]);
  return -discretization.communicator().sum(in_cells + on_faces);
}

TEST(Scheme, StableConvectionNeverCreatesEnergy) {
  for (const Shape shape : all_shapes)
    for (int degree = 0; degree <= (shape.dimension == 2 ? 3 : 1); ++degree) {
      SampleFlow sample(shape, degree, {"fluid/viscosity=1e-9", "boundary conditions/left/type=symmetry"});
      StageSolver solver(sample.discretization, sample.flow.data(), sample.solver);
      for (unsigned seed = 0; seed < 3; ++seed) {
        sample.stir(seed);
        make_consistent(sample.discretization, solver, 1e-2, sample.flow.state());
        EXPECT_LT(energy_rate(sample.discretization, sample.flow.state()), 0)
            << "degree " << degree << ", seed " << seed;
      }
    }
}

/// Random values on every unknown, with a positive density.
LocalState random_local(const Discretization& discretization, int batch, std::mt19937& generator) {
  const auto random = [&] {
    return Simd([&](int) { return std::uniform_real_distribution(-0.3, 0.3)(generator); });
  };
  LocalState local = discretization.make_local();
  local.batch = &discretization.batch(batch);
  std::generate(local.values.begin(), local.values.end(), random);
  std::generate(local.rates.begin(), local.rates.end(), random);
  return local;
}

void expect_jacobian_is_derivative(const Discretization& discretization, Unknowns unknowns) {
  const Layout& layout = discretization.layout();
  std::vector<int> positions(layout.in_cell(unknowns).size);
  std::iota(positions.begin(), positions.end(), layout.in_cell(unknowns).first);
  for (int f = 0; f < layout.n_faces; ++f)
    for (int i = 0; i < layout.in_face(unknowns).size; ++i)
      positions.push_back(layout.face_start(f) + layout.in_face(unknowns).first + i);

  std::mt19937 generator(7);
  const double shift = 3;
  const double step = 1e-7;
  const LocalState local = random_local(discretization, 0, generator);
  const std::vector<Simd> direction = random_local(discretization, 0, generator).values;
  const auto residual_at = [&](double distance) {
    LocalState moved = local;
    for (const int i : positions) {
      moved.values[i] += distance * direction[i];
      moved.rates[i] += distance * shift * direction[i];
    }
    WeakForm::Terms terms;
    terms.face_mass_equation = true;
    std::vector<Simd> rows(layout.local_size());
    discretization.weak_form().residual(unknowns, moved, terms, rows.data());
    return rows;
  };
  const std::vector<Simd> ahead = residual_at(step);
  const std::vector<Simd> behind = residual_at(-step);

  const std::size_t n = positions.size();
  std::vector<Simd> matrix(n * n);
  LocalState scratch = local;
  LocalJacobian(discretization.weak_form(), layout, unknowns).compute(scratch, shift, {}, matrix.data());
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

TEST(Scheme, JacobianIsTheResidualsDerivative) {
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
      const SampleFlow sample(shape, shape.dimension == 2 ? 2 : 1, overrides);
      for (const Unknowns unknowns : {Unknowns::flow, Unknowns::transport, Unknowns::all})
        expect_jacobian_is_derivative(sample.discretization, unknowns);
    }
}

TEST(Scheme, NormsAreMeansOverTheDomainOnGradedCells) {
  for (const Shape shape : all_shapes) {
    SampleFlow sample(
        shape, 1,
        {"initial conditions/density=1 + x",
         shape.dimension == 2 ? "initial conditions/velocity=2; x" : "initial conditions/velocity=2; x; 0"});
    const auto norms = sample.discretization.norms(sample.flow.state());
    EXPECT_NEAR(norms.velocity, std::sqrt(4 + 1. / 3), 1e-13);
    EXPECT_NEAR(norms.density, std::sqrt(7. / 3), 1e-13);
  }
}

TEST(Scheme, TheRateAfterLimitingSolvesTheMassEquation) {
  for (const char* stabilization : {"0", "1"}) {
    SampleFlow sample({2, false}, 2, {std::string("discretization/density stabilization=") + stabilization});
    StageSolver solver(sample.discretization, sample.flow.data(), sample.solver);
    sample.stir(1);
    State& state = sample.flow.state();
    State rate = make_consistent(sample.discretization, solver, 1e-2, state);
    Limiter(sample.discretization).apply({1.5, 2.9}, state);
    const auto defect = [&] {
      return sample.discretization.norms(sample.discretization.residual(state, Rate::given(rate))).density;
    };
    const double stale = defect();
    solver.corrector().transport().find_rates(0, 1e-1, state, rate);
    EXPECT_LT(defect(), 1e-4 * stale) << stabilization;
  }
}

TEST(Scheme, ConsistentStartSolvesEveryEquation) {
  for (const Shape shape : all_shapes) {
    SampleFlow sample(shape, 1,
                      {"fluid/viscosity=0.01", "solver/tolerance=1e-10", "discretization/limiter=none"});
    StageSolver solver(sample.discretization, sample.flow.data(), sample.solver);
    sample.stir(1);
    State& state = sample.flow.state();
    const State rate = make_consistent(sample.discretization, solver, 1e-2, state);
    const auto defect = sample.discretization.norms(sample.discretization.residual(state, Rate::given(rate)));
    const auto size = sample.discretization.norms(
        sample.discretization.residual(state, Rate::given(sample.discretization.make_state())));
    EXPECT_LT(defect.velocity, 1e-6 * size.velocity);
    EXPECT_LT(defect.density, 1e-6 * size.density);
  }
}

}  // namespace
}  // namespace atwood
