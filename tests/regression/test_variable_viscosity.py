"""Flows whose viscosity varies a hundredfold, smoothly or by a jump."""

import itertools
import unittest

from checks import CASES, SHAPES, RegressionTest
from harness import run, study


class VariableViscosity(RegressionTest):
    def test_a_manufactured_flow_converges_at_full_order(self) -> None:
        degrees = (1, 2, 3)
        rows = study(CASES / "variable_viscosity.prm", {},
                     {"mesh/cells": SHAPES, "discretization/degree": degrees, "mesh/subdivisions": (8, 16)})
        for cells, degree in itertools.product(SHAPES, degrees):
            with self.subTest(cells=cells, degree=degree):
                self.assert_orders(rows[cells, degree, 16], degree, margin=0.25)

    def test_two_fluids_settle_to_their_exact_profile(self) -> None:
        self.assertLess(run(CASES / "two_layers.prm").final["error_velocity"], 1e-8)

    def test_layers_that_do_not_mix_have_a_steady_state(self) -> None:
        settings = {"time/scheme": "steady", "time/steps": "", "time/end time": ""}
        self.assertLess(run(CASES / "two_layers.prm", settings).final["error_velocity"], 1e-6)

    def test_a_given_jump_gives_the_exact_profile(self) -> None:
        settings = {"fluid/viscosity": "if(y < 0, lower, upper)", "initial conditions/density": 1,
                    "time/scheme": "steady", "time/steps": "", "time/end time": ""}
        rows = study(CASES / "two_layers.prm", settings, {"mesh/cells": SHAPES})
        self.assert_all_below((row["error_velocity"] for row in rows.values()), 1e-12)


if __name__ == "__main__":
    unittest.main()
