// Each term of the weak form alone, tested with the state itself, against the integral that it stands for.

#include <gtest/gtest.h>

#include "atwood/form/gather.h"
#include "atwood/form/terms/convection.h"
#include "atwood/form/terms/diffusion.h"
#include "atwood/form/terms/forces.h"
#include "atwood/form/terms/pressure.h"
#include "atwood/form/terms/sliding.h"
#include "atwood/form/terms/straight_geometry.h"

#include "../support/sample_equations.h"

namespace atwood {
namespace {

using Fields = terms::LocalFields<2, terms::StraightGeometry<2>>;
using Sums = terms::TestSums<2, terms::StraightGeometry<2>>;
using terms::FaceRange;
using terms::Scratch;

/// On the unit square, with the state as its own rate. The polynomials of the tests lie in the spaces.
template <typename Term>
double work_of(const SampleEquations& sample, const Term& term) {
  const Layout& layout = sample.space.layout();
  const Data data = sample.equations.evaluate(0, sample.state);
  Fields in(sample.space.element(), layout, sample.model);
  Sums out(in);
  Gatherer gather(sample.space, sample.model);
  std::vector<Simd> room(in.scratch_size()), rows(layout.local_size());

  double sum = 0;
  for (const Batch& batch : sample.space.batches()) {
    const LocalState& local =
        gather(batch.index(), Unknowns::all, sample.state, Rate::given(sample.state), data);
    in.expand(local, Unknowns::all, true, Scratch(room));
    out.begin(batch, Unknowns::all, rows.data());
    term(in, out, Scratch(room));
    out.finish_momentum(in, FaceRange::all(batch), Scratch(room));
    for (int i = 0; i < layout.face_start(batch.n_faces()); ++i)
      sum += reduce(batch.is_cell * rows[i] * local.values[i]);
  }
  return Communicator().sum(sum);
}

/// u = (x^2, -2 x y) and rho = 1 + x, inside and on the boundary.
Overrides strained(bool is_simplex) {
  return graded_box({2, is_simplex}) + Overrides{"initial conditions/velocity=x^2; -2 * x * y",
                                                 "initial conditions/density=1 + x",
                                                 "boundary conditions/default/type=velocity",
                                                 "boundary conditions/default/velocity=x^2; -2 * x * y",
                                                 "boundary conditions/default/density=1 + x"};
}

class Term : public testing::TestWithParam<bool> {
 protected:
  template <typename Function>
  static double work(const Overrides& more, const Function& term) {
    return work_of(SampleEquations(strained(GetParam()) + more, 3), term);
  }
};

INSTANTIATE_TEST_SUITE_P(SimplicesOrNot, Term, testing::Bool());

// The integral of rho^2 + x^2 rho.
TEST_P(Term, CellTransport) {
  EXPECT_NEAR(
      work({}, [](const Fields& in, Sums& out, Scratch scratch) { add_cell_transport(in, 0, out, scratch); }),
      7. / 3 + 7. / 12, 1e-12);
}

// Half of |u . n| times the squared jump, on each side of x = 1/2. The face has the mean of the two.
TEST_P(Term, UpwindingTakesOutTheVarianceOfAJump) {
  const Overrides jump{"mesh/subdivisions=2",
                       "mesh/stretching=x; y",
                       "initial conditions/density=if(x < 0.5, 1, 3)",
                       "initial conditions/velocity=5; 0",
                       "boundary conditions/default/velocity=5; 0",
                       "boundary conditions/default/density=1"};
  const auto upwinding = [](const Fields& in, Sums& out, Scratch scratch) {
    add_face_transport(in, 0, FaceRange::all(in.batch()), true, out, scratch);
  };
  // Downstream, 5 (rho - rho_F) rho = 15; upstream, 5 (rho_F - rho) rho_F = 10.
  EXPECT_NEAR(work(jump, upwinding), 25, 1e-9);
}

// The integral of D |grad c|^2, between insulated walls.
TEST_P(Term, Diffusion) {
  const Overrides dye{"scalars/c/initial=x * y", "scalars/c/diffusivity=1 + x",
                      "boundary conditions/default/velocity=0; 0"};
  EXPECT_NEAR(work(dye, [](const Fields& in, Sums& out,
                           Scratch scratch) { add_diffusion(in, 1, true, out, scratch); }),
              1. / 2 + 7. / 12, 1e-12);
}

TEST_P(Term, Source) {
  const Overrides dye{"scalars/c/initial=x", "scalars/c/source=y", "boundary conditions/default/c/inflow=0"};
  EXPECT_NEAR(work(dye, [](const Fields& in, Sums& out, Scratch) { add_source(in, 1, out); }), -1. / 4,
              1e-13);
}

// The integral of rho |u|^2 is 11/30 + 7/9. The convection does no work in the skew-symmetric form, and rho_t
// / 2 adds half.
TEST_P(Term, SkewSymmetricInertia) {
  const auto inertia = [](const Fields& in, Sums& out, Scratch scratch) {
    add_skew_symmetric_inertia(in, {}, out, scratch);
  };
  EXPECT_NEAR(work({"fluid/rotation=3"}, inertia), 1.5 * (11. / 30 + 7. / 9), 1e-12);
}

// u . (u . grad) u = 2 x^5 - 4 x^3 y^2.
TEST_P(Term, AdvectiveInertia) {
  const auto inertia = [](const Fields& in, Sums& out, Scratch scratch) {
    add_advective_inertia(in, out, scratch);
  };
  EXPECT_NEAR(work({}, inertia), 11. / 30 + 7. / 9 + 2 * (1. / 6 + 1. / 7) - 4. / 3 * (1. / 4 + 1. / 5),
              1e-12);
}

// The flux of kinetic energy: 1 + 4/3 through x = 1, and the integral of -(1 + x) x (x^4 + 4 x^2) through y
// = 1.
TEST_P(Term, FaceConvection) {
  const auto convection = [](const Fields& in, Sums& out, Scratch scratch) {
    add_face_convection(in, FaceRange::all(in.batch()), out, scratch);
  };
  EXPECT_NEAR(work({}, convection), 7. / 3 - (1. / 6 + 1. / 7 + 1 + 4. / 5), 1e-12);
}

// The integral of mu |grad u|^2, less the work of the stress on the boundary.
TEST_P(Term, Viscosity) {
  const auto viscosity = [](const Fields& in, Sums& out, Scratch scratch) {
    terms::add_viscosity<2>(in, FaceRange::all(in.batch()), out, nullptr, scratch);
  };
  // By parts that is -mu u . laplace u = -2 mu x^2.
  EXPECT_NEAR(work({"fluid/viscosity=3"}, viscosity), -2, 1e-11);
}

TEST_P(Term, WeightAndBodyForce) {
  EXPECT_NEAR(work({"fluid/gravity=0, -2"},
                   [](const Fields& in, Sums& out, Scratch scratch) { add_weight(in, {}, out, scratch); }),
              -2 * (1. / 2 + 1. / 3), 1e-13);
  EXPECT_NEAR(
      work({"fluid/body force=y; 0"}, [](const Fields& in, Sums& out, Scratch) { add_body_force(in, out); }),
      -1. / 6, 1e-13);
}

// p u . n over the boundary is 1/3 for p = x, and it comes twice. The given flux takes back one of them.
TEST_P(Term, PressureAndBoundaryLoads) {
  SampleEquations sample(strained(GetParam()), 3);
  sample.set_face_pressure("x");
  for (const bool with_loads : {false, true}) {
    const auto pressure = [&](const Fields& in, Sums& out, Scratch scratch) {
      for (int f = 0; f < in.batch().n_faces(); ++f) {
        add_pressure_and_volume(in, f, out, scratch);
        if (with_loads && in.face(f).boundary)
          add_boundary_loads(in, f, out);
      }
    };
    EXPECT_NEAR(work_of(sample, pressure), with_loads ? 1. / 3 : 2. / 3, 1e-12);
  }
}

// Along y = 0, the integral of mu / slip length x^4, less that of the wind times x^2.
TEST_P(Term, FrictionAndWind) {
  const Overrides bed{"fluid/viscosity=3", "boundary conditions/bottom/type=symmetry",
                      "boundary conditions/bottom/slip length=0.5",
                      "boundary conditions/bottom/traction=2; 0"};
  const auto sliding = [](const Fields& in, Sums& out, Scratch scratch) {
    for (int f = 0; f < in.batch().n_faces(); ++f)
      if (in.face(f).boundary && !in.given(f).inverse_slip.empty()) {
        add_friction(in, f, out, scratch);
        add_wind(in, f, out);
      }
  };
  EXPECT_NEAR(work(bed, sliding), 6. / 5 - 2. / 3, 1e-12);
}

TEST(Scratch, GivesBackWhatACopyTookAndNeverOverruns) {
  std::vector<Simd> room(10);
  Scratch scratch(room);
  Scratch(scratch).take<Simd>(10);
  EXPECT_EQ(&scratch.take<terms::Vector<3>>(3)[0][0], room.data());
  EXPECT_THROW(scratch.take<Simd>(2), std::length_error);
}

}  // namespace
}  // namespace atwood
