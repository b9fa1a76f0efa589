"""Every form of the inertia converges at the order of the scheme."""

import itertools
import unittest

from checks import CASES, SHAPES, RegressionTest
from harness import study

FORMS = ("skew-symmetric", "tempered", "advective")


class Inertia(RegressionTest):
    def test_a_manufactured_flow(self) -> None:
        """Where convection dominates, the velocity is sure of order k + 1 only."""
        degrees = (1, 2)
        rows = study(CASES / "wavy_stream.prm", {},
                     {"discretization/inertia": FORMS, "mesh/cells": SHAPES, "discretization/degree": degrees,
                      "mesh/subdivisions": (12, 24)})
        self.assert_solenoidal(rows.values())
        for form, cells, degree in itertools.product(FORMS, SHAPES, degrees):
            for field in "velocity", "density", "pressure":
                with self.subTest(form=form, cells=cells, degree=degree, field=field):
                    self.assertGreater(rows[form, cells, degree, 24][f"rate_{field}"], degree + 0.75)


if __name__ == "__main__":
    unittest.main()
