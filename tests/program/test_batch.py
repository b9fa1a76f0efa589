"""What batch systems and their file systems do to a run."""

import os
import re
import shlex
import signal
import subprocess
import time
from pathlib import Path
from unittest import mock

import harness
from job import ADAPTIVE, UNIFORM, JobTest
from scratch import CASE

ENDLESS = {"time/end time": 1000, "time/steps": 100000}


class Signals(JobTest):
    def assert_stops(self, process):
        self.assertEqual(process.wait(harness.TIME_LIMIT), 0, (self.folder / "log").read_text())
        self.assertTrue((self.output / "checkpoint.bin").exists())

    def test_each_saves_and_stops(self):
        for name in "TERM", "INT", "USR1", "USR2", "HUP", "XCPU":
            command = ["env", "--default-signal",
                       *harness.command(CASE, "--resume", *harness.set_options(ADAPTIVE))]
            with self.subTest(name), self.running(ADAPTIVE, self.last_step() + 2, command=command) as process:
                process.send_signal(signal.Signals["SIG" + name])
                self.assert_stops(process)
        self.assertIn(f"Resuming after step {self.last_step()},", self.assert_resumes(ADAPTIVE))

    def test_nohup_keeps_a_run_going(self):
        command = ["nohup", *harness.command(CASE, *harness.set_options(UNIFORM))]
        with self.running(UNIFORM, 2, command=command) as process:
            process.send_signal(signal.SIGHUP)
            self.assertEqual(process.wait(harness.TIME_LIMIT), 0)
        self.assertEqual(self.last_step(), UNIFORM["time/steps"])

    def test_a_lost_terminal_takes_the_reader_of_the_log_with_it(self):
        command = ["env", "--default-signal", *harness.command(CASE, *harness.set_options(ENDLESS))]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE) as process:
            while process.poll() is None and self.last_step() < 2:
                time.sleep(0.002)
            process.send_signal(signal.SIGHUP)
            process.stdout.close()
            self.assertEqual(process.wait(harness.TIME_LIMIT), 0)
        self.assertTrue((self.output / "checkpoint.bin").exists())

    def test_the_manuals_job_script_passes_the_signal_to_the_ranks(self):
        """With `B:`, Slurm signals the script's own process."""
        page = (harness.ROOT / "doc" / "parallel.md").read_text()
        script = re.search(r"^    #!/bin/bash\n(    .*\n)+", page, re.M)[0]
        name = re.search(r"--signal=B:(\w+)@", script)[1]
        launch = shlex.join(harness.command(CASE, *harness.set_options(ENDLESS), ranks=2))
        command = ["bash", "-c", script.replace("mpirun atwood case.prm", launch)]
        with self.running({}, 2, command=command) as process:
            process.send_signal(signal.Signals["SIG" + name])
            self.assert_stops(process)


class Lock(JobTest):
    def test_a_second_job_is_refused_until_the_first_is_killed(self):
        with self.running(ENDLESS, 2) as process:
            process.send_signal(signal.SIGSTOP)
            os.waitid(os.P_PID, process.pid, os.WSTOPPED)
            files = {path: path.read_bytes() for path in self.output.iterdir()}
            for options in [], ["--resume"], ["--check"], ["--vary", "time/steps=1|2"]:
                self.assert_fails(self.execute(CASE, *options), 2, "in use", f"process {process.pid} ")
            self.assert_fails(self.execute(CASE, ranks=2), 2, "in use")
            self.assertEqual({path: path.read_bytes() for path in self.output.iterdir()}, files)
        self.succeed(CASE)
        self.assertEqual(list(self.output.glob(".*")), [])


class SystemCalls(JobTest):
    def setUp(self):
        super().setUp()
        self.log = self.write("spy.log", "")
        spy = os.environ["ATWOOD_SPY"]
        self.enterContext(mock.patch.dict(os.environ, LD_PRELOAD=spy, SPY_LOG=str(self.log)))

    def test_an_error_on_closing_is_reported(self):
        for name in "statistics.csv", "line_axis.csv", "0.vtu", ".pvd", "parameters.prm", "checkpoint.bin":
            with self.subTest(name), mock.patch.dict(os.environ, SPY_QUOTA=name):
                settings = {**UNIFORM, "time/steps": 2, "time/end time": 0.1,
                            "checkpoint/steps": int("checkpoint" in name)}
                self.assert_fails(self.execute(CASE, settings=settings), 2, name, "quota")

    def test_a_checkpoint_waits_for_all_that_it_stands_on(self):
        self.succeed(CASE, settings={"checkpoint/steps": 2, "output/interval": 0.25}, ranks=2)
        unsynced, synced, n_checkpoints = set(), set(), 0
        for action, _, path in (line.partition(" ") for line in self.log.read_text().splitlines()):
            name = Path(path).name
            if action == "sync":
                synced.add(name)
                unsynced.discard(name)
            elif name == "checkpoint.bin":
                self.assertEqual(unsynced, set())
                n_checkpoints += 1
            elif action == "rename" and name.startswith("solution"):
                unsynced.add(name)
        self.assertEqual(n_checkpoints, 2)
        self.assertLessEqual({"solution_000004.1.vtu", "solution_000004.pvtu", "statistics.csv"}, synced)

    def test_a_mesh_is_read_with_no_fork_after_mpi_has_started(self):
        case = harness.ROOT / "tests" / "program" / "version_0.1" / "trapezoids.prm"
        self.succeed(case, "--check", ranks=2)
        forks = self.log.read_text().splitlines()
        self.assertIn("fork before", forks)
        self.assertNotIn("fork after", forks)

    def test_a_file_system_without_locks_gets_a_notice(self):
        with mock.patch.dict(os.environ, SPY_NO_LOCKS="1"):
            self.assertIn("no locks", self.succeed(CASE))
            self.assertIn("no locks", self.succeed(CASE, "--vary", "time/steps=2|4"))
