"""The limiter bounds a rough density, and leaves a smooth one its order."""

import itertools
import unittest

from checks import CASES, SHAPES, RegressionTest
from harness import run, study


class Limiter(RegressionTest):
    def test_a_smooth_density_keeps_its_order(self) -> None:
        degrees = (1, 2, 3)
        rows = study(CASES / "transport.prm", {},
                     {"mesh/cells": SHAPES, "discretization/degree": degrees, "mesh/subdivisions": (8, 16)})
        for cells, degree in itertools.product(SHAPES, degrees):
            with self.subTest(cells=cells, degree=degree):
                self.assert_orders(rows[cells, degree, 16], degree, margin=0.1)

    def test_a_carried_disc_keeps_its_bounds_and_mass(self) -> None:
        disc = {"initial conditions/density": "if((x - 0.5)^2 + (y - 0.5)^2 < 0.3^2, 1000, 1)",
                "time/end time": 0.25}
        for cells, (degree, scheme) in itertools.product(SHAPES, ((1, "tr-bdf2"), (4, "esdirk64"))):
            with self.subTest(cells=cells, degree=degree, scheme=scheme):
                result = run(CASES / "transport.prm", {**disc, "mesh/cells": cells, "time/scheme": scheme,
                                                       "discretization/degree": degree})
                self.assert_density_within(result, 1, 1000)
                self.assert_mass_conserved(result)

    def test_a_falling_layer_keeps_its_bounds_and_mass(self) -> None:
        layer = {"initial conditions/density": "if(y + 0.1 * cos(2 * pi * x) > 0, 7, 1)",
                 "discretization/limiter": "bounds", "mesh/subdivisions": "4, 24", "time/end time": 1,
                 "time/steps": 20}
        for cells, ranks in itertools.product(SHAPES, (1, 2)):
            with self.subTest(cells=cells, ranks=ranks):
                result = run(CASES / "rayleigh_taylor.prm", {**layer, "mesh/cells": cells}, ranks=ranks)
                self.assert_density_within(result, 1, 7)
                self.assert_mass_conserved(result)
                self.assert_solenoidal(result.statistics)


if __name__ == "__main__":
    unittest.main()
