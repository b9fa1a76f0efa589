"""Damaged files are refused or read faithfully, under caps on memory and time.

ATWOOD_MUTATIONS sets how many of each kind are tried. The unit tests try thousands on the readers alone.
"""

import os
import random
import re
import resource
import shutil
from pathlib import Path

import harness
from scratch import CASE, ScratchTest

N_TRIALS = int(os.environ.get("ATWOOD_MUTATIONS", 12))
SECONDS = 60
BYTES = 4 << 30
NUMBERS = b"0 -1 2 7 1e-300 1e300 1e9 1e-9 2147483648 nan 1/0 t".split()
ONE_STEP = {"checkpoint/wall time": 1e-9}

MESH = b"""$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n1\n1 1 "bottom"\n$EndPhysicalNames
$Nodes\n5\n1 0 -1 0\n2 0.5 -1 0\n3 0.5 1 0\n4 0 1 0\n5 0.25 0 0\n$EndNodes
$Elements\n5\n1 1 2 1 1 1 2
2 2 2 2 1 1 2 5\n3 2 2 2 1 2 3 5\n4 2 2 2 1 3 4 5\n5 2 2 2 1 4 1 5\n$EndElements
"""


def mutate(data, generator):
    start = generator.randrange(len(data))
    end = start + generator.randint(1, 12)
    numbers = [match.span() for match in re.finditer(rb"\d[\d.]*", data)]
    return generator.choice([
        lambda: data[:start],
        lambda: data[:start] + data[end:],
        lambda: data[:end] + data[start:],
        lambda: data[:start] + generator.randbytes(1) + data[start + 1:],
        *[lambda: replace(data, generator.choice(numbers), generator.choice(NUMBERS))] * 4])()


def replace(data, span, new):
    return data[:span[0]] + new + data[span[1]:]


def setUpModule():
    if b"libasan" not in Path(harness.command()[0]).read_bytes():  # AddressSanitizer reserves terabytes.
        resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))


class Mutations(ScratchTest):
    def for_each_mutation(self, data, check):
        for seed in range(N_TRIALS):
            with self.subTest(seed=seed):
                shutil.rmtree(self.output, ignore_errors=True)
                check(mutate(data, random.Random(seed)))

    def is_accepted(self, case, *options, settings={}):
        overrides = harness.set_options({**settings, "output/directory": "output"})
        process = harness.execute(case, *options, *overrides, folder=self.folder, time_limit=SECONDS)
        if process.returncode != 0:
            self.assert_fails(process, 3 if process.returncode == 3 else 2)
        return process.returncode == 0

    def test_parameter_files(self):
        def check(data):
            if self.is_accepted(self.write("mutant.prm", data), settings=ONE_STEP):
                shutil.rmtree(self.folder / "first", ignore_errors=True)
                first = self.output.rename(self.folder / "first")
                self.assertTrue(self.is_accepted(first / "parameters.prm"))
                self.assert_same_tables(first, self.output)

        self.for_each_mutation(CASE.read_bytes(), check)

    def test_meshes(self):
        def is_accepted(data):
            return self.is_accepted(CASE, "--check", settings={"mesh/file": self.write("mutant.msh", data)})

        self.assertTrue(is_accepted(MESH))
        self.for_each_mutation(MESH, is_accepted)

    def test_checkpoints(self):
        self.succeed(CASE, settings={"checkpoint/steps": 1})
        sound = self.output.rename(self.folder / "sound")

        def check(data):
            shutil.copytree(sound, self.output)
            (self.output / "checkpoint.bin").write_bytes(data)
            self.assertTrue(self.is_accepted(CASE, "--resume"))
            self.assert_same_tables(sound, self.output, 1e-7)

        self.for_each_mutation((sound / "checkpoint.bin").read_bytes(), check)
