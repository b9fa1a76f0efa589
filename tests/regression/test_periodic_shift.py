"""In a periodic box, a flow that starts some whole cells away stays that far away."""

import itertools
import unittest

from checks import CASES, SHAPES, RegressionTest
from harness import Result, run

PROBES = ((0.03, 0.11, 0.47), (0.58, 0.97, 0.21), (0.81, 0.42, 0.93))


def run_shifted(cells: str, subdivisions: int, shift_in_cells: tuple[int, ...]) -> Result:
    """Shear waves that stir a varying density. They and the probes are shifted along each axis."""
    shift = [count / subdivisions for count in shift_in_cells]
    axes = "xyz"[:len(shift)]
    phases = [f"2 * pi * ({axis} - {offset})" for axis, offset in zip(axes, shift)]
    probes = (", ".join(str((x + offset) % 1) for x, offset in zip(probe, shift)) for probe in PROBES)
    return run(CASES / "transport.prm", {
        "dimension": len(axes), "mesh/periodic": ", ".join(axes), "mesh/cells": cells,
        "mesh/subdivisions": subdivisions, "discretization/degree": 1, "time/steps": 2,
        "solver/tolerance": 1e-11, "output/probes": "; ".join(probes),
        "discretization/lowest density": 1, "discretization/highest density": 3,
        "initial conditions/velocity": "; ".join(f"0.3 + sin({phase})" for phase in phases[1:] + phases[:1]),
        "initial conditions/density": f"2 + cos({' + '.join(phases)})"})


class PeriodicShift(RegressionTest):
    def test_the_answer_shifts_with_the_data(self) -> None:
        for cells, (dimension, subdivisions) in itertools.product(SHAPES, ((2, 5), (3, 3))):
            with self.subTest(cells=cells, dimension=dimension):
                home = run_shifted(cells, subdivisions, (0, 0, 0)[:dimension])
                away = run_shifted(cells, subdivisions, (1, 2, 1)[:dimension])
                self.assert_same_rows(away.probes, home.probes, [*"uvw"[:dimension], "density", "pressure"],
                                      absolute=1e-8)
                self.assert_mass_conserved(away)


if __name__ == "__main__":
    unittest.main()
