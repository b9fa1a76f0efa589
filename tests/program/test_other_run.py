"""A run starts from the checkpoint of another mesh, on any number of ranks."""

import itertools

import harness
from scratch import CASE, ScratchTest

START = {"initial conditions/checkpoint": "old/checkpoint.bin", "initial conditions/density": 1,
         "time/end time": 1e-3, "time/steps": 1}
CUBE = {"dimension": 3, "mesh/lower corner": "0, 0, 0", "mesh/upper corner": "1, 1, 1",
        "mesh/subdivisions": 2,
        "fluid/gravity": "0, 0, 0", "output/probes": "", "time/end time": 1e-3, "time/steps": 1}


class OtherRun(ScratchTest):
    def save(self, settings={}):
        self.succeed(CASE, settings={"checkpoint/steps": 100, "output/directory": "old", **settings})
        return harness.read_table(self.folder / "old" / "statistics.csv")[-1]

    def start(self, settings, ranks=1):
        self.log = self.succeed(CASE, settings={**START, **settings}, ranks=ranks)
        return harness.read_table(self.output / "statistics.csv")[0]

    def test_mass_bounds_and_motion_carry_over(self):
        old = self.save({"constants": "width = 0.02", "discretization/degree": 2})
        for (cells, degree), ranks in zip(itertools.product(("simplex", "hypercube"), (1, 4)), (1, 2, 2, 1)):
            with self.subTest(cells=cells, degree=degree):
                new = self.start({"mesh/cells": cells, "mesh/subdivisions": "7, 23",
                                  "discretization/degree": degree,
                                  "mesh/stretching": "x + x^2; sinh(y)"}, ranks)
                self.assertEqual(new["time"], 0)
                self.assertAlmostEqual(new["mass"] / old["mass"], 1, delta=1e-12)
                self.assertAlmostEqual(new["kinetic_energy"] / old["kinetic_energy"], 1, delta=0.03)
                self.assertGreater(new["density_min"], 1 - 1e-12)
                self.assertLess(new["density_max"], 3 + 1e-12)

    def test_a_polynomial_is_kept_in_three_dimensions(self):
        exact = {"discretization/degree": 2, "exact solution/density": "2 + x * y - z^2 / 2",
                 "discretization/limiter": "none"}
        self.save({**CUBE, **exact, "initial conditions/density": "2 + x * y - z^2 / 2",
                   "mesh/cells": "simplex"})
        self.assertLess(self.start({**CUBE, **exact, "mesh/subdivisions": 3, "mesh/cells": "hypercube"},
                                   2)["error_density"], 1e-12)

    def test_cells_outside_take_the_initial_conditions(self):
        box = {"mesh/lower corner": "0, -1", "mesh/upper corner": "0.5, 1"}
        old = self.save(box)
        new = self.start({**box, "mesh/upper corner": "0.5, 2", "mesh/subdivisions": "2, 7",
                          "initial conditions/density": 5})
        self.assertIn("4 cells lie outside", self.log)
        self.assertAlmostEqual(new["mass"], old["mass"] + 2.5, delta=1e-12)

    def test_such_a_run_resumes_without_its_source(self):
        old = self.save()
        self.start({"checkpoint/steps": 1})
        (self.folder / "old" / "checkpoint.bin").unlink()
        self.succeed(CASE, "--resume", settings={**START, "time/end time": 2e-3, "time/steps": 2})
        last = harness.read_table(self.output / "statistics.csv")[-1]
        self.assertEqual(last["step"], 2)
        self.assertAlmostEqual(last["mass"] / old["mass"], 1, delta=1e-10)

    def test_an_open_boundary_then_needs_a_density(self):
        self.save()
        self.assert_fails(self.execute(CASE, settings={**START, "boundary conditions/top/type": "traction"}),
                          2,
                          "needs a `density`")

    def test_a_file_that_cannot_serve_is_refused_by_name(self):
        def assert_refused(settings, *words):
            self.assert_fails(self.execute(CASE, "--check", settings={**START, **settings}, ranks=2), 2,
                              "initial conditions/checkpoint", "checkpoint.bin", *words)

        assert_refused({}, "No such file")
        self.save()
        assert_refused(CUBE, "it is 2D")
        assert_refused({"mesh/lower corner": "7, 7", "mesh/upper corner": "8, 8", "output/probes": ""},
                       "overlap")
        contents = bytearray((self.folder / "old" / "checkpoint.bin").read_bytes())
        contents[-100] ^= 1
        self.write("old/checkpoint.bin", bytes(contents))
        assert_refused({}, "damaged")
