"""What Atwood 0.1 and 0.2 have saved resumes whole, on one and two ranks, and starts other runs."""

import shutil
from pathlib import Path

import harness
from scratch import COSTS, ScratchTest

RELEASED = Path(__file__).resolve().with_name("version_0.1")
SECOND_RELEASE = RELEASED.with_name("version_0.2")


class Released(ScratchTest):
    def resume(self, name, ranks, settings):
        shutil.rmtree(self.output, ignore_errors=True)
        self.write("output/checkpoint.bin", (RELEASED / f"{name}.bin").read_bytes())
        log = self.succeed(RELEASED / f"{name}.prm", "--resume", settings=settings, ranks=ranks)
        self.assertIn("Resuming after step 2,", log)
        return harness.read_table(self.output / "statistics.csv")[-1]

    def assert_same(self, last, expected, tolerance):
        self.assertEqual(last.keys(), expected.keys())
        self.assertAlmostEqual(last["mass"] / expected["mass"], 1, delta=1e-10)
        self.assertAlmostEqual(last["kinetic_energy"] / expected["kinetic_energy"], 1, delta=tolerance)

    def test_a_checkpoint_of_split_rectangles_resumes_whole(self):
        """Thin cells now have another viscous penalty, so the flow is compared just after the checkpoint."""
        saved, = (row for row in harness.read_table(RELEASED / "thin_rectangles.csv") if row["step"] == 2)
        for ranks in 1, 2:
            with self.subTest(ranks=ranks):
                settings = {"time/steps": "", "time/end time": saved["time"] * (1 + 1e-6)}
                self.assert_same(self.resume("thin_rectangles", ranks, settings), saved, 1e-5)
        self.assertIn("Resuming after step 3,", self.succeed(RELEASED / "thin_rectangles.prm", "--resume"))

    def test_checkpoints_resume_to_the_released_results(self):
        for name in "box", "second_order", "trapezoids":
            expected = harness.read_table(RELEASED / f"{name}.csv")[-1]
            for ranks in 1, 2:
                with self.subTest(name=name, ranks=ranks):
                    self.assert_same(self.resume(name, ranks, {}), expected, 1e-4)
            # Now from the checkpoint that this version has left.
            self.assertIn("Resuming after step 4,", self.succeed(RELEASED / f"{name}.prm", "--resume"))

    def test_curved_cells_resume_as_the_straight_ones_that_they_were(self):
        self.write("output/checkpoint.bin", (RELEASED / "second_order.bin").read_bytes())
        self.assertIn("The cells are straight, as they are in the checkpoint",
                      self.succeed(RELEASED / "second_order.prm", "--resume"))

    def test_a_checkpoint_on_split_rectangles_starts_a_run_on_whole_ones(self):
        log = self.succeed(RELEASED / "thin_rectangles.prm",
                           settings={"initial conditions/checkpoint": RELEASED / "thin_rectangles.bin"},
                           ranks=2)
        self.assertIn("quadrilaterals", log)
        old = harness.read_table(RELEASED / "thin_rectangles.csv")[2]
        new = harness.read_table(self.output / "statistics.csv")[0]
        self.assertAlmostEqual(new["mass"] / old["mass"], 1, delta=1e-7)


class SecondRelease(ScratchTest):
    """The cases are solved to 1e-10, so their results do not depend on how the solver gets there."""

    def resume(self, name, step, ranks, settings={}):
        """From the checkpoint after `step`. Returns the rows that follow it."""
        shutil.rmtree(self.output, ignore_errors=True)
        self.write("output/checkpoint.bin", (SECOND_RELEASE / f"{name}.bin").read_bytes())
        log = self.succeed(SECOND_RELEASE / f"{name}.prm", "--resume", settings=settings, ranks=ranks)
        self.assertIn(f"Resuming after step {step},", log)
        return harness.read_table(self.output / "statistics.csv")

    def released(self, name):
        return harness.read_table(SECOND_RELEASE / f"{name}.csv")

    def assert_close(self, row, expected, keys, tolerance):
        for key in keys:
            self.assertAlmostEqual(row[key], expected[key], delta=tolerance * abs(expected[key]) + 1e-9,
                                   msg=key)

    def assert_resumes(self, name, step, tolerance=1e-7, but=()):
        """To the release's last row. The first step's length shows that its control was restored too."""
        expected = self.released(name)
        for ranks in 1, 2:
            with self.subTest(ranks=ranks):
                rows = self.resume(name, step, ranks)
                self.assert_close(rows[0], expected[step + 1], ["time_step"], 0.3)
                self.assertEqual(rows[-1].keys(), expected[-1].keys())
                self.assert_close(rows[-1], expected[-1], expected[-1].keys() - COSTS - set(but), tolerance)

    def test_an_adaptive_run_with_scalars_resumes(self):
        """Other steps change the results by 1e-7 at most. The mesh last changed before the checkpoint."""
        self.assert_resumes("adaptive", 16, 1e-6, but=["step", "time_step"])

    def test_the_restored_mesh_goes_on_adapting(self):
        expected = self.released("adaptive")[-1]
        last = self.resume("adaptive", 16, 2, {"mesh/adaptivity/region": 1, "time/end time": 0.2})[-1]
        self.assertGreaterEqual(last["cells"], 64)
        self.assert_close(last, expected, ["mass", "dye_integral"], 1e-9)

    def test_curved_cells_resume(self):
        self.assert_resumes("curved", 4)

    def test_an_open_duct_in_3d_resumes(self):
        self.assert_resumes("open_3d", 3)

    def test_a_channel_with_a_mean_velocity_and_an_equation_of_state_resumes(self):
        self.assert_resumes("channel", 3)

    def test_an_unfinished_steady_solve_resumes(self):
        self.assert_resumes("steady", 3, but=["step", "time", "time_step"])

    def test_an_adaptive_checkpoint_starts_a_run_on_a_fixed_mesh(self):
        """Of a higher degree and as fine as the finest cells, so that it holds the old fields."""
        self.succeed(SECOND_RELEASE / "adaptive.prm", ranks=2,
                     settings={"initial conditions/checkpoint": SECOND_RELEASE / "adaptive.bin",
                               "mesh/subdivisions": 16, "mesh/adaptivity/levels": 0,
                               "mesh/adaptivity/region": "", "mesh/adaptivity/tolerance": "",
                               "discretization/degree": 2, "time/tolerance": "",
                               "time/end time": 1e-3, "time/steps": 1})
        first, saved = harness.read_table(self.output / "statistics.csv")[0], self.released("adaptive")[16]
        self.assert_close(first, saved, ["mass", "heat_integral", "dye_integral"], 1e-9)
        self.assert_close(first, saved, ["potential_energy"], 1e-6)
        self.assert_close(first, saved, ["kinetic_energy"], 1e-2)
