"""What Atwood 0.1 has saved resumes whole, on one and two ranks, and starts other runs."""

import shutil
from pathlib import Path

import harness
from scratch import ScratchTest

RELEASED = Path(__file__).resolve().with_name("version_0.1")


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
