"""Every guarantee holds where fine cells meet coarse ones, on one rank or two ranks."""

import math
import unittest

from checks import CASES, RegressionTest
from harness import run, study

BOX = CASES / "scalars" / "box.prm"
STREAM_3D = "1 + 0.3 * y; 0.5; 0"


def refined(region, levels=1):
    """A mesh that only the region refines."""
    return {"mesh/cells": "hypercube", "mesh/adaptivity/levels": levels, "mesh/adaptivity/tolerance": 1,
            "mesh/adaptivity/region": region}


class HangingFaces(RegressionTest):
    def test_kovasznay_flow_keeps_its_orders(self):
        rows = study(CASES / "kovasznay.prm", refined("(x < 0.5) != (y < 1)"),
                     {"discretization/degree": [1, 2, 3], "mesh/subdivisions": [8, 16]}, ranks=2)
        for (degree, cells), row in rows.items():
            self.assertEqual(row["cells"], 2.5 * cells**2)
            self.assert_solenoidal([row])
            if cells == 16:
                del row["rate_density"]
                self.assert_orders(row, degree, 0.3)

    def test_a_beltrami_flow_keeps_its_orders(self):
        rows = study(CASES / "ethier_steinman.prm",
                     {**refined("x < 0.5 & y > 0.5 & z < 0.5"), "discretization/degree": 1},
                     {"mesh/subdivisions": [4, 8]})
        self.assert_solenoidal(rows.values())
        self.assert_orders(rows[8, ], 1, 0.3)

    def test_a_scalar_keeps_its_order_and_its_balance(self):
        case = CASES / "scalars" / "manufactured.prm"
        rows = study(case, refined("(x < 0.5) != (y < 0.5)"),
                     {"discretization/degree": [0, 2],
                      "constants": ["D = 150", "D = 0.1, varies = 2", "D = 0"], "mesh/subdivisions": [8, 16]})
        for (degree, constants, cells), row in rows.items():
            if cells == 16:
                self.assertGreater(row["rate_c"], degree + 0.8, constants)

        final = run(case, {**refined("2 * (x + y + z < 0.3)", 2), "dimension": 3, "constants": "m = 1",
                           "discretization/degree": 1, "fluid/body force": "0.15; 0; 0",
                           "initial conditions/velocity": STREAM_3D,
                           "boundary conditions/right/velocity": STREAM_3D,
                           "boundary conditions/default/velocity": STREAM_3D}, ranks=2).final
        outflow = sum(value for name, value in final.items() if name.startswith("c_flux_"))
        self.assert_close(outflow, final["supply"], 1e-6)

    def test_a_layering_that_the_cells_hold_stays_at_rest(self):
        for dimension, periodic, gravity in ((2, "", "0, -9.81"), (2, "x", "0, -9.81"),
                                             (3, "x, z", "0, -9.81, 0")):
            with self.subTest(dimension=dimension, periodic=periodic):
                result = run(BOX, {**refined("2 * (abs(x - t) + abs(y - 0.4) + z < 0.2)", 2),
                                   "time/end time": 1,
                                   "dimension": dimension, "mesh/subdivisions": 3, "mesh/periodic": periodic,
                                   "discretization/degree": 4 - dimension, "time/steps": 5,
                                   "fluid/gravity": gravity, "boundary conditions/default/type": "symmetry",
                                   "initial conditions/density": f"1025 - 20 * y^{4 - dimension}"}, ranks=2)
                self.assertGreater(len(set(result.column("cells"))), 2)
                self.assert_all_below(result.column("kinetic_energy"), 1e-24)

    def test_a_gradient_force_moves_nothing(self):
        final = run(BOX, {**refined("3 * (x + y < 0.3)", 3), "discretization/degree": 1, "time/steps": 2,
                          "boundary conditions/default/type": "no slip",
                          "fluid/body force": "3e6 * x^2 * y; 1e6 * x^3"}).final
        self.assertLess(math.sqrt(final["kinetic_energy"]), 1e-9)

    def test_iterations_stay_flat_with_the_levels(self):
        def iterations(levels, viscosity):
            final = run(BOX, {**refined(f"{levels} * (abs(y - 0.3 - 0.3 * x) < 0.01)", levels),
                              "mesh/subdivisions": 8, "discretization/degree": 2, "time/steps": 2,
                              "time/end time": 0.01 / 2**levels, "fluid/viscosity": viscosity,
                              "solver/coarse level": "amg", "solver/nonlinear": "newton",
                              "boundary conditions/default/type": "no slip",
                              "fluid/body force": "y^2; 0"}).final
            return final["linear_iterations"] / final["nonlinear_iterations"]

        for viscosity in 1e-6, 100:
            self.assertLess(iterations(5, viscosity), 1.5 * iterations(1, viscosity))


if __name__ == "__main__":
    unittest.main()
