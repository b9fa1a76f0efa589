"""What the method promises to keep up to round-off, however coarse the mesh."""

import math
import unittest

from checks import CASES, SHAPES, RegressionTest
from harness import Result, Settings, run

CLOSED_BOX = {"mesh/subdivisions": "3, 16", "discretization/degree": 2, "constants": "width = 0.3",
              "time/end time": 0.5, "time/steps": 5}


class Invariants(RegressionTest):
    ranks = 1

    def run_box(self, settings: Settings) -> Result:
        return run(CASES / "rayleigh_taylor.prm", {**CLOSED_BOX, **settings}, ranks=self.ranks)

    def test_a_gradient_force_moves_nothing(self) -> None:
        size = 1e6
        gradient = f"{size} * (x^2 * y^2 - x); {size} * (2 * x^3 * y / 3 + y^3 / 8)"
        for cells in SHAPES:
            with self.subTest(cells=cells):
                settings = {"mesh/cells": cells, "solver/tolerance": 1e-12}
                plain = self.run_box(settings)
                forced = self.run_box({**settings, "fluid/body force": gradient})
                self.assert_same_rows(forced.probes, plain.probes, ["u", "v"], absolute=1e-14 * size)

    def test_a_constant_density_stays_constant(self) -> None:
        for cells in SHAPES:
            with self.subTest(cells=cells):
                # Written with x, the density does not count as uniform, so its equation is solved.
                result = self.run_box({"mesh/cells": cells, "initial conditions/density": "1 + 0 * x",
                                       "fluid/body force": "-y; x"})
                self.assertGreater(result.final["kinetic_energy"], 1e-3)
                self.assert_density_within(result, 1, 1, margin=1e-11)

    def test_layers_at_rest_stay_at_rest(self) -> None:
        for cells, density in (("hypercube", "2 - tanh(y / width)"), ("hypercube", "2 + tanh(y / width)"),
                               ("simplex", "3 - y")):
            with self.subTest(cells=cells, density=density):
                result = self.run_box({"mesh/cells": cells, "initial conditions/density": density})
                self.assert_all_below(map(math.sqrt, result.column("kinetic_energy")), 1e-12)


class InvariantsOnTwoRanks(Invariants):
    ranks = 2


if __name__ == "__main__":
    unittest.main()
