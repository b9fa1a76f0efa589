"""Curved cells keep the orders and the guarantees of straight ones, on one rank or two ranks."""

import math
import unittest

from checks import CASES, RegressionTest
from harness import run, study

COUETTE = CASES / "couette.prm"
DISC = CASES / "spinning_disc.prm"
BOX = CASES / "scalars" / "box.prm"
FROM_FILE = {"mesh/file": CASES / "ring.geo", "mesh/periodic": ""}
RING = {"mesh/lower corner": "0, 1", "mesh/upper corner": "2 * pi, 2", "mesh/subdivisions": "8, 2",
        "mesh/mapping": "y * cos(x); y * sin(x)", "mesh/periodic": "x"}


class Orders(RegressionTest):
    def assert_full_order(self, rows, margin):
        for (degree, *_), row in list(rows.items())[1::2]:
            self.assert_solenoidal([row])
            self.assert_orders(row, degree, margin)
            self.assertGreater(row["rate_heat"], degree + 1 - margin)

    def test_couette_flow_on_a_mapped_box(self):
        self.assert_full_order(study(COUETTE, {"solver/tolerance": 1e-10}, {
            "discretization/degree": [1, 2, 3, 4], "mesh/subdivisions": ["32, 4", "64, 8"]}, ranks=2), 0.25)

    def test_and_on_curved_triangles(self):
        self.assert_full_order(study(COUETTE, {**FROM_FILE, "mesh/order": 5, "solver/tolerance": 1e-10}, {
            "discretization/degree": [1, 2, 3, 4], "mesh/file constants": ["n = 4", "n = 8"]}), 0.4)

    def test_and_across_hanging_faces(self):
        settings = {"mesh/adaptivity/levels": 1, "mesh/adaptivity/tolerance": 1,
                    "mesh/adaptivity/region": "x > 0 & x^2 + y^2 < 2.25"}
        self.assert_full_order(study(COUETTE, settings, {"discretization/degree": [2],
                                                         "mesh/subdivisions": ["32, 4", "64, 8"]}), 0.25)

    def test_and_with_a_flow_along_the_axis(self):
        velocity = "-y * (4 / (x^2 + y^2) - 1) / 3; x * (4 / (x^2 + y^2) - 1) / 3; log(x^2 + y^2)"
        settings = {"dimension": 3, "mesh/lower corner": "0, 1, 0", "mesh/upper corner": "pi / 2, 2, 1",
                    "mesh/mapping": "y * cos(x); y * sin(x); z + 0.1 * sin(x + y) * z", "mesh/periodic": "",
                    "boundary conditions/default/velocity": velocity, "exact solution/velocity": velocity}
        self.assert_full_order(study(COUETTE, settings, {"discretization/degree": [1],
                                                         "mesh/subdivisions": [4, 8]}), 0.3)


class Guarantees(RegressionTest):
    def test_a_disc_and_a_ball_spin_without_friction(self):
        disc = run(DISC)
        self.assertIn("Stress: symmetric", disc.log)
        self.assertNotIn("Notice", disc.log)
        self.assert_close(disc.final["kinetic_energy"], math.pi / 4, 1e-3)
        ball = run(DISC, {"dimension": 3, "mesh/file": CASES / "ball.geo", "mesh/order": 3,
                          "initial conditions/velocity": "-y; x; 0"})
        self.assert_close(ball.final["kinetic_energy"], 4 * math.pi / 15, 1e-3)

    def test_a_polygon_and_the_laplacian_stress_get_a_notice(self):
        self.assertIn("is a polygon", run(DISC, {"mesh/order": 1}, options=["--check"]).log)
        self.assertIn("has friction", run(DISC, {"fluid/stress": "laplacian"}, options=["--check"]).log)

    def test_a_gentle_hill_is_no_polygon(self):
        hill = {"mesh/upper corner": "2 * pi, 1", "mesh/subdivisions": "32, 2",
                "mesh/mapping": "x; y + 1e-3 * sin(x) * (1 - y)",
                "boundary conditions/default/type": "symmetry"}
        self.assertNotIn("Notice", run(BOX, hill, options=["--check"]).log)

    def test_a_hill_that_the_box_does_not_resolve_gets_a_notice(self):
        hill = {"mesh/mapping": "x; y + 0.1 * exp(-((x - 0.4) / 0.01)^2) * (1 - y)",
                "boundary conditions/default/type": "no slip"}
        self.assertRegex(run(BOX, hill, options=["--check"], ranks=2).log,
                         r"miss the `mapping` .* at \(0\.[34]")
        self.assertNotIn("Notice", run(BOX, {**hill, "mesh/subdivisions": "40, 4"}, options=["--check"]).log)

    def test_water_stays_at_rest_and_buoys_up_a_cylinder(self):
        for mesh in RING, {**FROM_FILE, "mesh/order": 5}:
            result = run(BOX, {**mesh, "fluid/gravity": "0, -9.81", "initial conditions/density": 1000,
                               "fluid/viscosity": 1e-3, "boundary conditions/default/type": "no slip",
                               "time/end time": 100, "time/steps": 2,
                               "output/boundaries": "all"}, ranks=2)
            self.assert_all_below(result.column("kinetic_energy"), 1e-20)
            weight = sum(value for name, value in result.final.items() if name.startswith("force_y"))
            self.assert_close(weight, -9810 * 3 * math.pi, 1e-8)

    def test_a_gradient_force_moves_nothing(self):
        final = run(BOX, {**FROM_FILE, "mesh/order": 2, "boundary conditions/default/type": "no slip",
                          "fluid/body force": "1e6 * x; 0", "time/steps": 1}).final
        self.assertLess(math.sqrt(final["kinetic_energy"]), 1e-8)

    def test_a_turning_wall_needs_no_inflow_density(self):
        result = run(BOX, {**FROM_FILE, "mesh/order": 2, "initial conditions/density": "2 + x / 3",
                           "boundary conditions/default/type": "velocity", "time/steps": 3,
                           "boundary conditions/default/velocity": "-y; x"})
        self.assert_mass_conserved(result)

    def test_a_weak_suction_through_a_turning_wall_is_kept(self):
        final = run(BOX, {**RING, "scalars/dye/initial": "x", "time/steps": 1, "output/boundaries": "top",
                          "boundary conditions/bottom/type": "velocity",
                          "boundary conditions/bottom/velocity": "x / 250; y / 250",
                          "boundary conditions/bottom/dye/value": 0,
                          "boundary conditions/top/type": "velocity",
                          "boundary conditions/top/velocity": "x / 1000 - y; y / 1000 + x"}).final
        self.assert_close(final["mass_flux_top"], 0.008 * math.pi, 1e-6)

    def test_the_drag_on_an_inflow_knows_the_true_normal(self):
        """A free vortex between walls that move with it. It enters with a total pressure of zero."""
        velocity = "-y / (x^2 + y^2); x / (x^2 + y^2)"
        result = run(BOX, {**RING, "mesh/upper corner": "pi / 2, 2", "mesh/subdivisions": 4,
                           "mesh/periodic": "", "discretization/degree": 4, "fluid/viscosity": 0.01,
                           "boundary conditions/default/type": "velocity", "time/scheme": "steady",
                           "boundary conditions/default/velocity": velocity,
                           "boundary conditions/left/type": "traction",
                           "boundary conditions/left/traction": "0.01 / x^2; 0",
                           "boundary conditions/left/backflow": "damped",
                           "initial conditions/velocity": velocity, "exact solution/velocity": velocity})
        self.assertLess(result.final["error_velocity"], 1e-5)

    def test_a_pressure_that_drives_a_bend_does_not_run_away(self):
        bend = {**RING, "mesh/lower corner": "0, 4", "mesh/upper corner": "2, 8", "mesh/periodic": "",
                "mesh/subdivisions": "16, 8", "fluid/viscosity": 0.05, "time/scheme": "steady",
                "boundary conditions/default/type": "no slip", "boundary conditions/right/type": "traction",
                "boundary conditions/left/type": "traction", "boundary conditions/left/traction": "0; 0.5"}
        result = run(BOX, bend, ranks=2)
        self.assertIn('Fluid enters through "left"', result.log)
        self.assertGreater(min(result.column("kinetic_energy")[1:]), 0)
        in_time = run(BOX, {**bend, "time/scheme": "esdirk64", "time/end time": 150})
        self.assert_close(result.final["kinetic_energy"], in_time.final["kinetic_energy"], 1e-4)

    def test_mass_and_bounds_hold_as_a_ring_overturns(self):
        for mesh in {**RING, "mesh/adaptivity/levels": 2}, {**FROM_FILE, "mesh/order": 3}:
            result = run(BOX, {**mesh, "fluid/gravity": "0, -1", "fluid/viscosity": 0.02, "time/end time": 3,
                               "initial conditions/density": "if(x + 0.3 * y > 0, 10, 1)",
                               "scalars/dye/initial": "exp(-10 * x^2)", "time/tolerance": 1e-2,
                               "boundary conditions/default/type": "symmetry",
                               "output/integrals/shown/of": "rho"}, ranks=2)
            self.assertGreater(result.final["kinetic_energy"], 5)
            self.assert_density_within(result, 1, 10, 1e-12)
            for name in "mass", "dye_integral", "shown":
                history = result.column(name)
                self.assert_all_below((value / history[0] - 1 for value in history), 1e-11, name)

    def test_a_bent_channel_passes_on_a_stream_through_its_openings(self):
        """The flow from a source, whose traction is normal to the arcs."""
        velocity = "x / (x^2 + y^2); y / (x^2 + y^2)"
        final = run(BOX, {**RING, "mesh/subdivisions": "16, 4", "discretization/degree": 3,
                          "discretization/convection": "accurate", "time/scheme": "steady",
                          "boundary conditions/bottom/type": "velocity",
                          "boundary conditions/bottom/velocity": velocity,
                          "boundary conditions/top/type": "traction",
                          "boundary conditions/top/traction": "-nx / 8; -ny / 8",
                          "exact solution/velocity": velocity,
                          "exact solution/pressure": "-0.5 / (x^2 + y^2)",
                          "output/boundaries": "top"}).final
        self.assertLess(final["error_velocity"], 1e-4)
        self.assertLess(final["error_pressure"], 1e-3)
        self.assert_close(final["mass_flux_top"], 2 * math.pi, 1e-10)


class Samples(RegressionTest):
    def test_probes_lines_and_crossings_see_the_curved_cells(self):
        for mesh in RING, {**FROM_FILE, "mesh/order": 4}:
            result = run(BOX, {**mesh, "discretization/degree": 4, "time/steps": 1, "time/end time": 1e-9,
                               "boundary conditions/default/type": "no slip",
                               "initial conditions/density": "x^2 + y^2",
                               "output/probes": "2 * cos(0.4), 2 * sin(0.4); -0.7, 0.8",
                               "output/lines/chord/from": "-2, 0.3", "output/lines/chord/to": "2, 0.3",
                               "output/crossings/edge/from": "0.1, 0", "output/crossings/edge/to": "0.1, 3",
                               "output/crossings/edge/density": 3.9}, ranks=2)
            for row in result.probes + result.tables["line_chord"]:
                square = row["x"]**2 + row["y"]**2
                if 1 <= square < 4.0001:
                    self.assert_close(row["density"], square, 1e-4)
                else:
                    self.assertTrue(math.isnan(row["density"]))
            self.assert_close(result.final["edge_y"], math.sqrt(3.89), 1e-5)


if __name__ == "__main__":
    unittest.main()
