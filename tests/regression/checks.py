"""What the regression tests share: their inputs, and assertions about runs."""

import csv
import unittest
from collections.abc import Iterable, Mapping, Sequence

from harness import ROOT, Result, Row

PRM = ROOT / "prm"
CASES = ROOT / "tests" / "regression" / "cases"
SHAPES = ("simplex", "hypercube")
FIELDS = ("velocity", "velocity_gradient", "density", "pressure")
DIVERGENCE_LIMIT = 1e-11
NORMAL_JUMP_LIMIT = 1e-7  # Ten times the solver's tolerance, for speeds and areas near one.
MASS_DRIFT_LIMIT = 1e-9
# Of a field's range. A run warns above these.
OVERSHOOT_LIMIT = 0.25
RESTORED_LIMIT = 0.01


def read_data(name: str) -> list[dict[str, str]]:
    """A table of `data/`."""
    with (CASES.parent / "data" / f"{name}.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def rayleigh_taylor_errors(run: Result) -> dict[str, float]:
    """The relative errors of the smooth case's kinetic energy K and released energy P, at its end."""
    ours = {"K": run.final["kinetic_energy"],
            "P": run.statistics[0]["potential_energy"] - run.final["potential_energy"]}
    reference = {row["quantity"]: float(row["value"]) for row in read_data("rayleigh_taylor_reference")
                 if row["case"] == "smooth" and float(row["t"]) == run.final["time"]}
    return {name: abs(value / reference[name] - 1) for name, value in ours.items()}


class RegressionTest(unittest.TestCase):
    """A `nan` fails each of these assertions."""

    def assert_close(self, value: float, expected: float, relative: float, name: str = "") -> None:
        self.assertAlmostEqual(value, expected, delta=relative * abs(expected), msg=name)

    def assert_all_below(self, values: Iterable[float], limit: float, name: str = "") -> None:
        for value in values:
            self.assertLess(abs(value), limit, name)

    def assert_same_rows(self, rows: Sequence[Row], others: Sequence[Row], columns: Iterable[str], *,
                         absolute: float = 0, relative: float = 0) -> None:
        for name in columns:
            for row, other in zip(rows, others, strict=True):
                self.assertAlmostEqual(row[name], other[name], delta=absolute + relative * abs(other[name]),
                                       msg=name)

    def assert_solenoidal(self, rows: Iterable[Row]) -> None:
        """The basis has no divergence, whatever the solver does. It is the solver that removes the jumps."""
        for row in rows:
            self.assertLess(row["divergence"], DIVERGENCE_LIMIT, "divergence")
            self.assertLess(row["normal_jump"], NORMAL_JUMP_LIMIT, "normal jump")

    def assert_small_repairs(self, run: Result, field: str) -> None:
        """What a run writes has been bounded and conserved by force. This asks how much force that took."""
        repairs = run.repairs(field)
        self.assertLess(repairs["overshoot"], OVERSHOOT_LIMIT, f"overshoot of {field}")
        self.assertLess(repairs["restored"], RESTORED_LIMIT, f"restored integral of {field}")

    def assert_mass_conserved(self, run: Result) -> None:
        mass = run.column("mass")
        self.assert_all_below((value / mass[0] - 1 for value in mass), MASS_DRIFT_LIMIT, "mass drift")
        if "\n  density " in run.log:
            self.assertLess(run.repairs("density")["restored"], RESTORED_LIMIT, "restored mass")

    def assert_density_within(self, run: Result, lowest: float, highest: float, margin: float = 1e-8) -> None:
        for row in run.statistics:
            self.assertGreater(row["density_min"], lowest - margin)
            self.assertLess(row["density_max"], highest + margin)
        if "\n  density " in run.log:
            self.assert_small_repairs(run, "density")

    def assert_orders(self, row: Row, degree: int, margin: float) -> None:
        """A study's rates are at most `margin` below k + 2 for the velocity and k + 1 for the rest."""
        orders: Mapping[str, int] = {field: degree + 1 for field in FIELDS} | {"velocity": degree + 2}
        measured = [field for field in FIELDS if f"rate_{field}" in row]
        self.assertTrue(measured)
        for field in measured:
            self.assertGreater(row[f"rate_{field}"], orders[field] - margin, field)
