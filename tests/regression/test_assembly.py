"""The kernels and the deal.II assembly share no formula, so each checks the other. On one and two ranks."""

import itertools
import tempfile
import unittest
from pathlib import Path

from checks import CASES, RegressionTest
from harness import Result, Settings, execute, run, set_options

PLANE = CASES / "every_boundary.prm"
SPACE = CASES / "every_boundary_3d.prm"
DEALII = {"solver/assembly": "deal.II"}
LIMIT = 1e-8


class Agreement(RegressionTest):
    def check(self, case: Path, settings: Settings, ranks: int = 1, first_row: int = 0) -> Result:
        """All statistics and probes but the cost, relative to the column's size if that exceeds one."""
        settings = {"mesh/cells": "hypercube", "solver/tolerance": 1e-11, **settings}
        kernels = run(case, settings, ranks=ranks)
        dealii = run(case, {**settings, **DEALII}, ranks=ranks)
        self.assertIn("Assembly: deal.II", dealii.log)
        self.assertNotIn("Assembly", kernels.log)
        self.assertEqual(kernels.tables.keys(), dealii.tables.keys())
        for table, rows in kernels.tables.items():
            for name in rows[0]:
                if name.endswith(("iterations", "seconds")):
                    continue
                size = max(1, *(abs(row[name]) for row in rows[first_row:]))
                self.assert_same_rows(dealii.tables[table][first_row:], rows[first_row:], [name],
                                      absolute=LIMIT * size)
        return dealii

    def test_every_boundary_type(self) -> None:
        for case, convection, ranks in itertools.product((PLANE, SPACE), ("stable", "accurate"), (1, 2)):
            with self.subTest(case=case.name, convection=convection, ranks=ranks):
                self.check(case, {"discretization/convection": convection}, ranks)

    def test_degrees(self) -> None:
        for case, degree, cells in (PLANE, 0, 3), (PLANE, 5, 2), (SPACE, 0, 2), (SPACE, 2, 1):
            with self.subTest(case=case.name, degree=degree):
                self.check(case, {"discretization/degree": degree, "mesh/subdivisions": cells})

    def test_thin_cells(self) -> None:
        for subdivisions in "1, 12", "30, 1":
            with self.subTest(subdivisions=subdivisions):
                self.check(PLANE, {"mesh/subdivisions": subdivisions})

    def test_limited_front(self) -> None:
        """The stages undershoot the floor of the density."""
        front = {"initial conditions/density": "5 + 4 * tanh(40 * (x - 0.5 - 0.3 * y))",
                 "boundary conditions/left/density": 9, "time/end time": 0.1}
        for stabilization in 0, 1:
            with self.subTest(stabilization=stabilization):
                self.check(PLANE, {**front, "discretization/density stabilization": stabilization})

    def test_other_solvers(self) -> None:
        self.check(PLANE, {"solver/nonlinear": "newton", "solver/linear": "direct"})
        self.check(PLANE, {"solver/coarse level": "amg", "fluid/viscosity": 10})

    def test_steady_flow(self) -> None:
        """The steps on the way are solved only roughly."""
        self.check(CASES / "kovasznay.prm", {"mesh/subdivisions": 4}, first_row=-1)

    def test_skewed_cells_in_a_closed_domain(self) -> None:
        """Quadrature upsets the balance of the fluxes, and some faces have no standard orientation."""
        self.check(CASES / "skewed_block.prm", {}, ranks=2)

    def test_rank_without_cells(self) -> None:
        self.check(CASES / "transport.prm", {"mesh/subdivisions": 1, "time/steps": 2}, ranks=2)

    def test_creeping_flow_that_nothing_holds(self) -> None:
        self.check(CASES / "transport.prm", {
            "mesh/subdivisions": 3, "time/steps": 2, "fluid/viscosity": 1e6,
            "fluid/body force": "1 + sin(2 * pi * y); 0"})

    def test_layers_stay_at_rest(self) -> None:
        result = self.check(CASES / "rayleigh_taylor.prm", {
            "mesh/subdivisions": "2, 8", "initial conditions/density": "2 + tanh(y)", "time/steps": 3})
        self.assertEqual(result.final["kinetic_energy"], 0)


class Refusals(unittest.TestCase):
    def refusal(self, settings: Settings, *options: str, ranks: int = 1) -> str:
        with tempfile.TemporaryDirectory(prefix="atwood-") as name:
            case = Path(name) / "case.prm"
            case.write_text(f"include {PLANE}\nsubsection solver\n  set assembly = deal.II\nend\n")
            process = execute(case.name, *set_options(settings), *options, folder=Path(name), ranks=ranks)
        self.assertEqual(process.returncode, 2, process.stdout + process.stderr)
        self.assertEqual(process.stderr.count("case.prm:3: solver/assembly: `deal.II` does not cover"), 1,
                         process.stderr)
        return process.stderr

    def test_each_is_named(self) -> None:
        cases: dict[str, Settings] = {
            "triangles or tetrahedra": {"mesh/cells": "simplex"},
            "`mesh/mapping`": {"mesh/mapping": "x; y + 0.1 * sin(x)"},
            "`mesh/adaptivity`": {"mesh/adaptivity/levels": 1},
            "`scalars`": {"scalars/dye/initial": 1},
            "a `fluid/viscosity` that varies": {"fluid/viscosity": "rho", "fluid/stress": "laplacian"},
            "the symmetric `fluid/stress`": {"fluid/stress": "symmetric"},
            "a `fluid/body force` that depends on the solution": {"fluid/body force": "-u; -v"},
            "`fluid/diffusivity`": {"fluid/diffusivity": 0.1},
            "`fluid/reference density`": {"fluid/reference density": 2},
            "`fluid/rotation`": {"fluid/rotation": 1},
            "the advective `discretization/inertia`": {"discretization/inertia": "advective"},
            "the tempered `discretization/inertia`": {"initial conditions/density": "1 + 20 * y"},
            "a `slip length`": {"boundary conditions/top/slip length": 1},
            "a `traction` on a symmetry boundary": {"boundary conditions/top/traction": "1; 0"},
        }
        for name, settings in cases.items():
            with self.subTest(name):
                self.assertIn(name, self.refusal(settings, "--check"))

    def test_adapted_checkpoint(self) -> None:
        with tempfile.TemporaryDirectory(prefix="atwood-") as output:
            saving = {"output/directory": output, "checkpoint/steps": 100}
            adapting = {**saving, "mesh/adaptivity/levels": 1, "mesh/adaptivity/region": "x < 0.5"}
            self.assertEqual(execute(PLANE, *set_options(adapting), folder=Path(output)).returncode, 0)
            self.assertIn("adapted mesh", self.refusal(saving, "--resume", "--check"))

    def test_inflow_that_calls_for_the_tempered_inertia(self) -> None:
        settings = {"boundary conditions/left/density": "2 + 40 * (t > 0.04)"}
        self.assertIn("tempered", self.refusal(settings, ranks=2))


if __name__ == "__main__":
    unittest.main()
