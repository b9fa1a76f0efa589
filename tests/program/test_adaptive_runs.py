"""What a user sees of a mesh that adapts: files, kills and resumes on other ranks, and refusals."""

import os
import random
import time
from pathlib import Path

from vtkmodules.util.numpy_support import vtk_to_numpy

import harness
from job import N_KILLS, N_STEPS, UNIFORM, JobTest
from scratch import CASE, data_sets
from test_fields import Grid

ADAPTING = {**UNIFORM, "mesh/subdivisions": "2, 4", "mesh/adaptivity/levels": 2,
            "mesh/adaptivity/tolerance": 0.02, "mesh/adaptivity/region": "2 * (abs(y - t + 0.5) < 0.05)"}


class AdaptiveRuns(JobTest):
    def test_kills_lose_nothing(self):
        chance = random.Random(1)
        settings = {**ADAPTING, "checkpoint/steps": 1}
        for turn, step in enumerate(sorted(chance.sample(range(2, N_STEPS - 5), N_KILLS))):
            with self.running(settings, step, ranks=1 + turn % 3):
                time.sleep(chance.uniform(0, 0.01))
        self.assert_resumes(settings, ranks=2)

    def test_a_damaged_checkpoint_gives_way_to_one_of_another_mesh(self):
        settings = {**ADAPTING, "checkpoint/steps": N_STEPS // 2}
        self.succeed(CASE, settings=settings)
        with (self.output / "checkpoint.bin").open("r+b") as file:
            file.seek(os.fstat(file.fileno()).st_size // 2)
            file.write(bytes(range(64)))
        self.assertIn("damaged", self.assert_resumes(settings, ranks=2))

    def test_a_resume_may_have_fewer_levels_but_no_other_base(self):
        self.succeed(CASE, settings={**ADAPTING, "checkpoint/wall time": 1e-9})
        self.assert_fails(self.execute(CASE, "--resume", settings={**ADAPTING, "mesh/subdivisions": "2, 5"}),
                          2, "number of cells has changed from 8 to 10")
        self.succeed(CASE, "--resume", settings={**ADAPTING, "mesh/adaptivity/levels": 1})
        self.assertEqual(vtk_to_numpy(self.last_cell_data().GetArray("level")).max(), 1)

    def test_the_fields_show_each_cell_with_its_level(self):
        self.succeed(CASE, settings={**ADAPTING, "time/steps": 4}, ranks=2)
        data = self.last_cell_data()
        levels = vtk_to_numpy(data.GetArray("level"))
        whole = vtk_to_numpy(data.GetArray("Area")) * 4.0**levels
        self.assertGreater(levels.max(), levels.min())
        self.assertAlmostEqual(whole.min() / whole.max(), 1)

    def test_what_cannot_adapt_is_refused_with_the_way_out(self):
        self.assert_fails(self.execute(CASE, settings={**ADAPTING, "mesh/cells": "simplex"}), 2,
                          "mesh/adaptivity/levels", "cells = hypercube")
        self.assert_fails(self.execute(CASE, settings={"mesh/adaptivity/region": 1}), 2, "without `levels`")
        self.assert_fails(self.execute(CASE, settings={**ADAPTING, "mesh/adaptivity/region": "sqrt(y)"}), 2,
                          "mesh/adaptivity/region", "not finite")

    def test_a_mesh_stops_short_of_the_memory(self):
        settings = {**ADAPTING, "mesh/adaptivity/levels": 12, "mesh/adaptivity/region": 12, "time/steps": 1,
                    "time/end time": 1e-3, "output/interval": 0}
        command = harness.command(CASE, *harness.set_options(settings))
        log = self.call("prlimit", f"--as={self.mapped_bytes() + 150_000_000}", *command)
        self.assertEqual(log.count("would outgrow the memory"), 1)
        self.assertGreater(harness.read_table(self.output / "statistics.csv")[-1]["cells"], 100)

    def mapped_bytes(self):
        """By a small run, with all its libraries."""
        with self.running({**UNIFORM, "time/steps": 10**6}, 1) as process:
            pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[0])
        return pages * os.sysconf("SC_PAGESIZE")

    def last_cell_data(self):
        return Grid(data_sets(self.output)[-1][1]).data.GetCellData()
