"""A run that is stopped and resumed leaves the output of one that never was.

ATWOOD_KILLS sets how often the last test kills its run.
"""

import contextlib
import os
import random
import signal
import subprocess
import time
from xml.etree import ElementTree

import harness
from scratch import CASE, ScratchTest, data_sets

N_KILLS = int(os.environ.get("ATWOOD_KILLS", 4))
N_STEPS = 40 + 10 * N_KILLS
UNIFORM = {"time/steps": N_STEPS, "output/interval": f"5 / {N_STEPS}", "solver/tolerance": 1e-10,
           "mesh/subdivisions": "6, 16", "output/lines/axis/from": "0, -1", "output/lines/axis/to": "0, 1"}
ADAPTIVE = {**UNIFORM, "time/steps": "", "time/tolerance": 1e-5}


def kill_session(leader):
    """mpirun gives each rank a process group of its own, so only their session finds them all."""
    def members():
        for process in map(int, filter(str.isdigit, os.listdir("/proc"))):
            with contextlib.suppress(OSError):
                if os.getsid(process) == leader and os.readlink(f"/proc/{process}/exe"):  # Zombies have none.
                    yield process

    while alive := list(members()):
        for process in alive:
            with contextlib.suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)


class Restart(ScratchTest):
    @contextlib.contextmanager
    def running(self, settings, step, ranks=1):
        """A run that has recorded a step. Whatever is left of it at the end is killed."""
        log = self.folder / "log"
        litter = {"TMPDIR": str(self.folder), "OMPI_MCA_btl_vader_backing_directory": str(self.folder)}
        command = harness.command(CASE, "--resume", *harness.set_options(settings), ranks=ranks)
        with log.open("w") as file, subprocess.Popen(
                command, cwd=self.folder, env=os.environ | litter, stdin=subprocess.DEVNULL, stdout=file,
                stderr=file, start_new_session=True) as process:
            try:
                deadline = time.monotonic() + harness.TIME_LIMIT
                while process.poll() is None and ("Memory" not in log.read_text() or self.last_step() < step):
                    self.assertLess(time.monotonic(), deadline)
                    time.sleep(0.002)
                self.assertIn(process.returncode, [None, 0], log.read_text())
                yield process
            finally:
                kill_session(process.pid)

    def last_step(self):
        with contextlib.suppress(FileNotFoundError):
            return (self.output / "statistics.csv").read_text().count("\n") - 2
        return -1

    def assert_resumes(self, settings, ranks=1):
        """Returns what the resumed run printed."""
        log = self.succeed(CASE, "--resume", settings=settings, ranks=ranks)
        unbroken = self.folder / "unbroken"
        self.succeed(CASE, settings={**settings, "output/directory": unbroken})
        self.assert_same_tables(self.output, unbroken, 1e-7)

        series, expected = data_sets(self.output), data_sets(unbroken)
        self.assertEqual([path.name for _, path in series], [path.name for _, path in expected])
        for (moment, _), (expected_moment, _) in zip(series, expected):
            self.assertAlmostEqual(moment, expected_moment, delta=1e-12)
        pieces = {piece.get("Source") for _, path in series
                  for piece in ElementTree.parse(path).iter("Piece")}
        self.assertEqual({path.name for path in self.output.glob("*.vtu")}, pieces)
        self.assertEqual(list(self.output.glob("*.partial")), [])
        return log

    def test_a_signal_saves_and_stops(self):
        for number in signal.SIGTERM, signal.SIGINT:
            with self.running(ADAPTIVE, self.last_step() + 3) as process:
                process.send_signal(number)
                self.assertEqual(process.wait(harness.TIME_LIMIT), 0)
        self.assertIn(f"Resuming after step {self.last_step()},", self.assert_resumes(ADAPTIVE))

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
