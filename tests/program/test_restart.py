"""A run that is stopped and resumed leaves the output of one that never was.

ATWOOD_KILLS sets how often the last test kills its run.
"""

import os
import random
import time

from job import N_KILLS, N_STEPS, UNIFORM, JobTest
from scratch import CASE, data_sets


class Restart(JobTest):
    def test_the_wall_time_saves_and_stops(self):
        self.assertIn("--resume", self.succeed(CASE, settings={"checkpoint/wall time": 1e-9}, ranks=2))
        self.assertEqual(self.last_step(), 1)
        self.assertIn("Resuming after step 1,", self.assert_resumes({}))

    def test_a_damaged_checkpoint_gives_way_to_the_previous_one(self):
        self.succeed(CASE, settings={"checkpoint/steps": 1})
        os.truncate(self.output / "checkpoint.bin", 1000)
        log = self.assert_resumes({}, ranks=2)
        self.assertEqual(log.count("damaged"), 1)
        self.assertIn("Resuming after step 3,", log)

    def test_no_other_run_touches_the_output(self):
        self.succeed(CASE, settings={"checkpoint/steps": 1})
        files = {path: path.read_bytes() for path in self.output.iterdir()}
        self.assert_fails(self.execute(CASE), 2, "--resume")
        self.assert_fails(self.execute(CASE, "--check"), 2, "--resume")
        self.assert_fails(self.execute(CASE, "--check", "--resume", settings={"output/dissipation": "true"}),
                          2, "columns")
        self.assert_fails(self.execute(CASE, "--resume", settings={"discretization/degree": 2}), 2, "degree")
        self.assert_fails(self.execute(CASE, "--resume", settings={"mesh/upper corner": "1, 1"}), 2, "mesh")
        self.assertEqual({path: path.read_bytes() for path in self.output.iterdir()}, files)

    def test_a_resume_names_the_keys_that_have_changed(self):
        self.succeed(CASE, settings={"checkpoint/wall time": 1e-9})
        self.assertIn("changed since the last run: checkpoint/wall time, fluid/viscosity\n",
                      self.succeed(CASE, "--resume", settings={"fluid/viscosity": 1}))

    def test_a_resume_without_a_checkpoint_keeps_the_results(self):
        self.succeed(CASE)
        self.assert_fails(self.execute(CASE, "--resume", settings={"time/end time": 2}), 2, "no checkpoint")
        self.assertEqual(self.last_step(), 4)

    def test_a_run_that_ends_at_its_checkpoint_gets_its_last_fields(self):
        self.succeed(CASE, settings={"checkpoint/wall time": 1e-9})
        self.succeed(CASE, "--resume", settings={"time/end time": 0.25, "time/steps": 1})
        self.assertEqual([moment for moment, _ in data_sets(self.output)], [0, 0.25])

    def test_an_input_named_like_the_record_is_kept(self):
        case = self.write("parameters.prm", CASE.read_text())
        self.assert_fails(self.execute(case, settings={"output/directory": "."}), 2, "would be replaced")
        self.assertEqual(case.read_text(), CASE.read_text())

    def test_kills_at_random_moments_lose_nothing(self):
        generator = random.Random(1)
        settings = {**UNIFORM, "checkpoint/steps": 3}
        for step in sorted(generator.choices(range(N_STEPS - 30), k=N_KILLS)):
            with self.running(settings, step, ranks=generator.randint(1, 3)):
                time.sleep(generator.uniform(0, 0.02))
        self.assert_resumes(settings, ranks=2)
