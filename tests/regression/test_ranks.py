"""Any number of ranks gives the same answer, even when some of them have no cells."""

import unittest

from checks import CASES, PRM, SHAPES, RegressionTest
from harness import Row, Settings, run


class Ranks(RegressionTest):
    def check_agreement(self, case: str, settings: Settings, subdivisions: tuple[int, ...]) -> None:
        """The first of the `subdivisions` gives fewer than eight cells."""
        def rows(ranks: int) -> list[Row]:
            return run(CASES / f"{case}.prm", settings, ranks=ranks,
                       vary={"mesh/cells": SHAPES, "mesh/subdivisions": subdivisions}).convergence

        serial = rows(1)
        errors = [name for name in serial[0] if name.startswith("error_")]
        for ranks in 2, 3, 8:
            with self.subTest(ranks=ranks):
                parallel = rows(ranks)
                self.assert_same_rows(parallel, serial, errors, absolute=1e-8)
                self.assert_solenoidal(parallel)

    def test_periodic_flow_with_the_limiter(self) -> None:
        settings = {"initial conditions/velocity": "1 + sin(2 * pi * y); 0.5", "time/scheme": "tr-bdf2",
                    "time/end time": 0.02, "time/steps": 2}
        self.check_agreement("transport", settings, (1, 6))

    def test_three_dimensions(self) -> None:
        self.check_agreement("winding_stream", {"discretization/degree": 1, "time/scheme": "tr-bdf2"}, (1, 3))

    def test_eight_ranks_need_few_more_linear_iterations(self) -> None:
        def per_solve(viscosity: float, ranks: int) -> float:
            final = run(PRM / "benchmarks" / "stirred_cube.prm",
                        {"constants": "n = 8, steps = 1", "discretization/degree": 1,
                         "fluid/viscosity": viscosity, "solver/nonlinear": "newton",
                         "solver/tolerance": 1e-3}, ranks=ranks).final
            return final["linear_iterations"] / final["nonlinear_iterations"]

        for viscosity in 1e-3, 1e3:
            with self.subTest(viscosity=viscosity):
                self.assertLessEqual(per_solve(viscosity, 8), 1.3 * per_solve(viscosity, 1))


if __name__ == "__main__":
    unittest.main()
