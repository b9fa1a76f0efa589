"""The choice of solver changes the cost, not the answer."""

import unittest

from checks import CASES, FIELDS, SHAPES, RegressionTest
from harness import Settings, study

SOLVERS = {"solver/nonlinear": ("split", "newton"), "solver/linear": ("multigrid", "direct")}
ERRORS = [f"error_{field}" for field in FIELDS]


class Solvers(RegressionTest):
    def check_agreement(self, case: str, settings: Settings, columns: list[str]) -> None:
        rows = study(CASES / f"{case}.prm", settings, {"mesh/cells": SHAPES, **SOLVERS})
        for (cells, nonlinear, linear), row in rows.items():
            with self.subTest(cells=cells, nonlinear=nonlinear, linear=linear):
                self.assert_same_rows([row], [rows[cells, "split", "direct"]], columns, absolute=1e-8)

    def test_steady_flow(self) -> None:
        self.check_agreement("kovasznay", {"mesh/subdivisions": 6}, ERRORS)

    def test_inflow_and_outflow(self) -> None:
        self.check_agreement("guermond_quartapelle", {"mesh/subdivisions": 4}, ERRORS)

    def test_closed_box_from_rest(self) -> None:
        settings = {"mesh/subdivisions": "3, 24", "discretization/degree": 2, "time/scheme": "tr-bdf2",
                    "time/end time": 0.5, "time/steps": 10}
        self.check_agreement("rayleigh_taylor", settings, ["kinetic_energy", "potential_energy"])


if __name__ == "__main__":
    unittest.main()
