"""Runs that go on while a test stops, kills or disturbs them."""

import contextlib
import os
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


class JobTest(ScratchTest):
    @contextlib.contextmanager
    def running(self, settings, step, ranks=1, command=None):
        """A run that has recorded a step. Whatever is left of it at the end is killed."""
        log = self.folder / "log"
        litter = {"TMPDIR": str(self.folder), "OMPI_MCA_btl_vader_backing_directory": str(self.folder)}
        command = command or harness.command(CASE, "--resume", *harness.set_options(settings), ranks=ranks)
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
