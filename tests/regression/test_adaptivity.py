"""A mesh that follows the flow gives the answer of its finest cells, on any number of ranks."""

import math
import unittest

from checks import CASES, RegressionTest
from harness import run

DROP = CASES / "sinking_drop.prm"
BOX = CASES / "scalars" / "box.prm"


class Adaptivity(RegressionTest):
    def assert_keeps_all(self, result):
        for name in "mass", "dye_integral":
            history = result.column(name)
            self.assert_all_below((value / history[0] - 1 for value in history), 1e-12, name)
        self.assert_density_within(result, 1, 2, 1e-12)
        self.assertGreaterEqual(min(result.column("dye_min")), 0)
        self.assert_solenoidal(result.statistics)

    def test_a_drop_sinks_as_on_the_finest_mesh(self):
        exact = {"solver/tolerance": 1e-8}
        serial, parallel = run(DROP, exact), run(DROP, exact, ranks=2)
        uniform = run(DROP, {"mesh/subdivisions": "16, 32", "mesh/adaptivity/levels": 0})
        self.assertNotIn("cells", uniform.final)
        self.assertLess(max(serial.column("cells")), 16 * 32 / 2)
        self.assert_keeps_all(serial)
        self.assert_keeps_all(parallel)
        for name in "kinetic_energy", "front_y", "dye_max":
            self.assert_close(serial.final[name], uniform.final[name], 1e-3, name)
        self.assertEqual(serial.column("cells"), parallel.column("cells"))
        self.assert_same_rows(serial.probes, parallel.probes, ["u", "v", "density", "pressure"],
                              absolute=1e-6)

    def test_and_in_three_dimensions(self):
        result = run(DROP, {"dimension": 3, "mesh/upper corner": "1, 2, 1", "mesh/subdivisions": "1, 2, 1",
                            "fluid/gravity": "0, -1, 0", "discretization/degree": 1, "output/probes": "",
                            "output/crossings/front/from": "0, 0, 0", "output/crossings/front/to": "0, 2, 0",
                            "mesh/adaptivity/tolerance": 0.02, "solver/tolerance": 1e-8}, ranks=2)
        self.assertGreater(len(set(result.column("cells"))), 2)
        self.assert_keeps_all(result)

    def test_it_knows_no_units(self):
        centimetres = {"mesh/upper corner": "100, 200", "fluid/viscosity": 1e-4, "fluid/gravity": "0, -100",
                       "initial conditions/density":
                       "1e-6 * (1.5 - 0.5 * tanh((sqrt(x^2 + (y - 150)^2) - 25) / 3))",
                       "scalars/dye/initial": "300 + exp(-(x^2 + (y - 150)^2) / 200)",
                       "scalars/dye/diffusivity": 10}
        steps = {"time/steps": 20}
        self.assertEqual(run(DROP, centimetres | steps).column("cells"), run(DROP, steps).column("cells"))

    def test_fine_cells_follow_a_blob_around_a_periodic_box(self):
        blob = "exp(-30 * (sin(pi * (x - {0}))^2 + sin(pi * (y - {0} / 2))^2))"
        settings = {"mesh/periodic": "x, y", "time/end time": 1.25, "discretization/degree": 3,
                    "initial conditions/velocity": "1; 0.5", "time/tolerance": 1e-4,
                    "scalars/c/initial": blob.format(0), "scalars/c/exact": blob.format("t")}
        uniform = run(BOX, {**settings, "mesh/subdivisions": 16}).final
        for ranks in 1, 2:
            result = run(BOX, {**settings, "mesh/subdivisions": ranks, "mesh/adaptivity/levels": 5 - ranks},
                         ranks=ranks)
            self.assertLess(max(result.column("cells")), 16**2 / 2)
            self.assertLess(result.final["error_c"], 1.2 * uniform["error_c"])

    def test_the_first_mesh_finds_a_speck(self):
        speck = "1 + exp(-((x - 0.31)^2 + (y - 0.43)^2) / 0.004^2)"
        result = run(BOX, {"mesh/subdivisions": 2, "mesh/adaptivity/levels": 8, "time/steps": 1,
                           "boundary conditions/default/type": "no slip",
                           "initial conditions/density": speck})
        self.assert_close(result.final["mass"] - 1, math.pi * 0.004**2, 1e-3)
        self.assertLess(result.final["cells"], 400)

    def test_cells_are_fine_where_a_pulse_enters_and_coarse_again_behind_it(self):
        pulse = "exp(-((t - x - 0.5) / 0.02)^2 - ((y - 0.4) / 0.03)^2)"
        settings = {"mesh/subdivisions": 2, "mesh/adaptivity/levels": 5, "discretization/degree": 3,
                    "initial conditions/velocity": "1; 0", "boundary conditions/default/type": "velocity",
                    "boundary conditions/default/velocity": "1; 0", "scalars/c/exact": pulse,
                    "boundary conditions/default/c/value": pulse, "time/end time": 2, "time/tolerance": 1e-4}
        result = run(BOX, settings)
        entered = next(row for row in result.statistics if row["time"] > 0.6)
        self.assert_close(entered["c_integral"], math.pi * 0.02 * 0.03, 1e-3)
        self.assertGreater(entered["c_max"], 0.98)
        self.assertLess(result.final["cells"], max(result.column("cells")) / 5)

    def test_a_dose_that_is_short_and_small_arrives_whole(self):
        source = "(t > 0.5 & t < 0.501) * exp(-((x - 0.31)^2 + (y - 0.43)^2) / 0.002^2)"
        result = run(BOX, {"mesh/subdivisions": 2, "mesh/adaptivity/levels": 8, "time/end time": 1,
                           "boundary conditions/default/type": "no slip", "scalars/c/source": source})
        self.assert_close(result.final["c_integral"], 0.001 * math.pi * 0.002**2, 1e-3)

    def test_a_thin_insulating_layer_is_found(self):
        """The layer's resistance is the integral of one over the diffusivity."""
        final = run(BOX, {"mesh/subdivisions": 1, "mesh/adaptivity/levels": 7, "time/scheme": "steady",
                          "scalars/T/diffusivity": "1 / (1 + 50 * exp(-((y - 0.42) / 0.01)^2))",
                          **{f"boundary conditions/{side}/type": "no slip"
                             for side in ("default", "top", "bottom")},
                          "boundary conditions/bottom/T/value": 1, "boundary conditions/top/T/value": 0,
                          "output/boundaries": "top"}).final
        self.assert_close(final["T_flux_top"], 1 / (1 + 0.5 * math.sqrt(math.pi)), 1e-3)

    def test_joins_that_the_forest_refuses_do_no_harm(self):
        """Cells that touch the fine ones only at an edge must stay."""
        result = run(BOX, {"dimension": 3, "mesh/subdivisions": 2, "discretization/degree": 1,
                           "mesh/adaptivity/levels": 2, "mesh/adaptivity/tolerance": 1, "time/steps": 4,
                           "mesh/adaptivity/region": "2 * (max(abs(x - .6), abs(y - .6), abs(z - .6)) < .05)",
                           "boundary conditions/default/type": "velocity",
                           "boundary conditions/default/velocity": "t; 0; 0",
                           "exact solution/velocity": "t; 0; 0"})
        self.assertEqual(set(result.column("cells")), {71})
        self.assertLess(result.final["error_velocity"], 1e-7)

    def test_round_off_in_a_uniform_density_refines_nothing(self):
        result = run(BOX, {"mesh/adaptivity/levels": 3, "mesh/adaptivity/tolerance": 1e-8, "time/steps": 2,
                           "mesh/periodic": "x, y", "initial conditions/velocity": "1; 0.5",
                           "initial conditions/density": 998.2})
        self.assertEqual(set(result.column("cells")), {16})

    def test_a_steady_solve_refines_until_it_meets_the_tolerance(self):
        def error(tolerance):
            settings = {"mesh/cells": "hypercube", "mesh/subdivisions": 2, "mesh/adaptivity/levels": 6,
                        "mesh/adaptivity/tolerance": tolerance}
            return run(CASES / "kovasznay.prm", settings).final["error_velocity"]

        # The largest speed is 2.6, and the root of the area 2.
        for tolerance in 1e-3, 1e-5:
            self.assertLess(error(tolerance), 5.2 * tolerance)


if __name__ == "__main__":
    unittest.main()
