"""The errors of small runs are those of an independent transcription of the scheme."""

import unittest
from collections import defaultdict

from checks import CASES, FIELDS, SHAPES, RegressionTest, read_data
from harness import Row, study

ROUND_OFF = 1e-11
VARIANTS = {"mesh/cells": SHAPES, "discretization/convection": ("stable", "accurate")}


def model_studies() -> dict[tuple[str, str, str, str], list[dict[str, str]]]:
    """The model's rows, in groups that one study can compute."""
    groups = defaultdict(list)
    for row in read_data("model_errors"):
        groups[row["case"], row["subdivisions"], row["scheme"], row["steps"]].append(row)
    return groups


class ModelErrors(RegressionTest):
    def check_all_rows(self, ranks: int) -> None:
        for (case, subdivisions, scheme, steps), rows in model_studies().items():
            settings = {"mesh/subdivisions": subdivisions, "time/scheme": scheme,
                        "time/steps": "" if scheme == "steady" else steps}
            vary = VARIANTS | {"discretization/degree": tuple(sorted({row["degree"] for row in rows}))}
            ours = study(CASES / f"{case}.prm", settings, vary, ranks=ranks)
            for row in rows:
                with self.subTest(**row):
                    self.check_row(ours[row["cells"], row["convection"], row["degree"]], row)

    def check_row(self, ours: Row, model: dict[str, str]) -> None:
        for field in FIELDS:
            error, expected = ours[f"error_{field}"], float(model[field])
            if expected < ROUND_OFF:
                self.assertLess(error, ROUND_OFF, field)
            else:
                self.assert_close(error, expected, 0.1 if model["degree"] == "0" else 0.02, field)

    def test_one_rank(self) -> None:
        self.check_all_rows(ranks=1)

    def test_two_ranks(self) -> None:
        self.check_all_rows(ranks=2)


if __name__ == "__main__":
    unittest.main()
