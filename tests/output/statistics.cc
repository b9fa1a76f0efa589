#include <random>

#include "atwood/data/initial_state.h"
#include "sample_case.h"

namespace atwood {
namespace {

void expect_columns(const Row& row, const Row& expected, double tolerance = 1e-12) {
  for (const auto& [name, value] : expected)
    EXPECT_NEAR(column(row, name), value, tolerance) << name;
}

TEST_P(OnEveryShape, IntegratesPolynomialsExactly) {
  const Overrides flow = box() + Overrides{"initial conditions/velocity=x^2; -2*x*y" + and_z("; 0"),
                                           "initial conditions/density=1 + x + y^2", "fluid/viscosity=3",
                                           "fluid/gravity=0, -2" + and_z(", 0"), "output/dissipation=true"};
  const SampleCase sample(folder, flow);
  expect_columns(sample.record(),
                 {{"mass", 11. / 6},
                  {"kinetic_energy", (1. / 5 + 1. / 6 + 1. / 15) / 2 + 2 * (1. / 9 + 1. / 12 + 1. / 15)},
                  {"potential_energy", 2},
                  {"divergence", 0},
                  {"normal_jump", 0},
                  {"enstrophy", 2. / 3},
                  {"viscous_dissipation", 12}});
  expect_columns(SampleCase(folder, flow + Overrides{"fluid/stress=symmetric"}).record(),
                 {{"viscous_dissipation", 20}});
}

TEST_P(OnEveryShape, MeasuresJumpsExtremesAndAVaryingViscosity) {
  const SampleCase sample(folder,
                          box() + Overrides{"initial conditions/velocity=if(x < 0.5, y, 0); 0" + and_z("; 0"),
                                            "initial conditions/density=1 + x", "fluid/viscosity=rho",
                                            "output/dissipation=true"});
  expect_columns(sample.record(), {{"normal_jump", std::sqrt(1. / 3)},
                                   {"density_min", 1},
                                   {"density_max", 2},
                                   {"viscous_dissipation", 0.625}});
}

TEST_P(OnEveryShape, MeasuresErrorsAndIgnoresThePressureConstant) {
  SampleCase sample(
      folder,
      box() + Overrides{"exact solution/velocity=y^5; 0" + and_z("; 0"), "exact solution/density=1 + x",
                        "exact solution/pressure=1e3 + y", "fluid/gravity=0, -2" + and_z(", 0")});
  sample.set_face_pressure("-2 * y");
  expect_columns(sample.record(), {{"error_velocity", std::sqrt(1. / 11)},
                                   {"error_velocity_gradient", 5. / 3},
                                   {"error_density", std::sqrt(1. / 3)},
                                   {"error_pressure", std::sqrt(9. / 12)}});
}

TEST_P(OnEveryShape, GivesTheLoadsOfAChannelFlow) {
  const std::string velocity = "y * (1 - y); 0" + and_z("; 0");
  SampleCase sample(
      folder, box() + Overrides{"initial conditions/velocity=" + velocity, "initial conditions/density=3",
                                "boundary conditions/default/type=velocity",
                                "boundary conditions/default/velocity=" + velocity, "fluid/viscosity=0.5",
                                "fluid/gravity=0, -2" + and_z(", 0"), "output/boundaries=Bottom, all"});
  sample.set_face_pressure("7 - x - 6 * y");
  expect_columns(sample.record(), {{"force_x_bottom", 0.5},
                                   {"force_y_bottom", -3},
                                   {"mass_flux_bottom", 0},
                                   {"force_x_right", -0.5},
                                   {"mass_flux_right", 0.5},
                                   {"mass_flux_left", -0.5}});
}

TEST_P(OnEveryShape, ForcesBalanceTheWeakForm) {
  SampleCase sample(
      folder,
      box() + Overrides{"initial conditions/velocity=1; 0" + and_z("; 0"), "fluid/viscosity=1 + x * y",
                        "boundary conditions/left/type=symmetry", "output/boundaries=all"});

  const Layout& layout = sample.space.layout();
  const State uniform = sample.state;

  // Rough, and so slow that convection does not count.
  constexpr double speed = 1e-20;
  std::mt19937 generator(1);
  for (int b = 0; b < sample.space.n_batches(); ++b)
    for (int i = 0; i < layout.cell_velocity.size; ++i)
      sample.state.cells(b)[i] =
          Simd([&](int) { return std::uniform_real_distribution(-speed, speed)(generator); });
  for (int face = 0; face < static_cast<int>(sample.mesh.faces().size()); ++face)
    for (int i = 0; i < layout.face_density.first; ++i)
      sample.state.face(face)[i] =
          speed * std::sin(i + 100. * static_cast<double>(sample.mesh.faces()[face].global_index));

  const State residual = sample.residual(sample.state, sample.zero);
  double balance = 0;
  for (int b = 0; b < sample.space.n_batches(); ++b)
    for (int i = 0; i < layout.cell_velocity.size; ++i)
      balance += reduce(sample.space.batch(b).is_cell * uniform.cells(b)[i] * residual.cells(b)[i]);
  for (int face = 0; face < sample.mesh.n_owned_faces(); ++face)
    if (sample.mesh.faces()[face].boundary == Mesh::interior)
      balance += residual.face(face)[layout.face_velocity[0]];

  double force = 0;
  for (const auto& [name, value] : sample.record())
    force += name.rfind("force_x_", 0) == 0 ? value : 0;
  EXPECT_NEAR(force / Communicator().sum(balance), 1, 1e-10);
}

TEST(Statistics, HasTheDocumentedColumnsAtFullPrecision) {
  const SharedFolder folder;
  const SampleCase sample(folder, {"mesh/subdivisions=1"}, 0);
  Output output(sample.settings, Communicator());
  output.attach(sample.space, sample.problem);
  output.add_postprocessor([](const Solution& solution) { return Row{{"twice", 2 * solution.time}}; });
  output.open("", {}, 0);
  const Row row = output.record(sample.solution(1. / 3), {100000, 0.1, 2, 3, 4.5}, true);
  EXPECT_EQ(folder.table("statistics.csv"), std::vector<Row>{row});
  expect_columns(row, {{"linear_iterations", 3}, {"twice", 2. / 3}}, 0);
  EXPECT_EQ(
      folder.read("statistics.csv")
          .rfind(
              "step,time,time_step,mass,kinetic_energy,potential_energy,density_min,density_max,divergence,"
              "normal_jump,nonlinear_iterations,linear_iterations,wall_seconds,twice\n100000,",
              0),
      0);
}

TEST(Statistics, DoesNotHideADensityThatIsNotFinite) {
  const SharedFolder folder;
  for (const double value : {std::nan(""), HUGE_VAL}) {
    SampleCase sample(folder, {});
    for (int cell = 0; cell < static_cast<int>(sample.mesh.cells().size()); ++cell)
      if (sample.mesh.cells()[cell].global_index == 2)
        sample.state.cells(cell / lanes)[sample.space.layout().cell_density.first][cell % lanes] = value;
    const Row row = sample.record();
    EXPECT_TRUE(std::isnan(column(row, "density_min")) && std::isnan(column(row, "density_max")));
  }
}

TEST(Statistics, HasNoJumpAcrossAPeriodicBoundary) {
  const SharedFolder folder;
  const SampleCase sample(folder,
                          {"mesh/periodic=x", "mesh/subdivisions=1, 3", "initial conditions/velocity=y; 0"});
  expect_columns(sample.record(), {{"normal_jump", 0}});
}

}  // namespace
}  // namespace atwood
