"""What the tests of the whole program share: a folder to work in, and a small case."""

import math
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import harness

CASE = Path(__file__).resolve().with_name("case.prm")
ORDINARY = harness.ROOT / "tests" / "regression" / "cases" / "ordinary"
COSTS = {"nonlinear_iterations", "linear_iterations", "wall_seconds"}


def data_sets(directory):
    """The times and files that solution.pvd lists."""
    return [(float(entry.get("timestep")), directory / entry.get("file"))
            for entry in ElementTree.parse(directory / "solution.pvd").iter("DataSet")]


class ScratchTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="atwood-")))
        self.output = self.folder / "output"

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def execute(self, *arguments, settings={}, ranks=1):
        return harness.execute(*arguments, *harness.set_options(settings), folder=self.folder, ranks=ranks)

    def succeed(self, *arguments, **options):
        """Returns what the program printed."""
        process = self.execute(*arguments, **options)
        self.assertEqual(process.returncode, 0, process.stdout + process.stderr)
        return process.stdout

    def assert_fails(self, process, status, *words):
        """With one message, which has all the words."""
        self.assertEqual(process.returncode, status, process.stdout + process.stderr)
        self.assertEqual(process.stderr.count("Error: "), 1, process.stderr)
        for word in words:
            self.assertIn(word, process.stderr)

    def call(self, *command):
        """Runs any other program, and returns what it printed."""
        process = subprocess.run(list(map(str, command)), cwd=self.folder, capture_output=True, text=True,
                                 timeout=harness.TIME_LIMIT)
        self.assertEqual(process.returncode, 0, process.stdout + process.stderr)
        return process.stdout

    def assert_same_tables(self, first, second, tolerance=0.0):
        """But for what the steps have cost."""
        names = sorted(path.name for path in first.glob("*.csv"))
        self.assertIn("statistics.csv", names)
        self.assertEqual(names, sorted(path.name for path in second.glob("*.csv")))
        for name in names:
            rows, other_rows = harness.read_table(first / name), harness.read_table(second / name)
            self.assertEqual(len(rows), len(other_rows), name)
            for row, other in zip(rows, other_rows):
                self.assertEqual(row.keys(), other.keys())
                for key in row.keys() - COSTS:
                    if not (math.isnan(row[key]) and math.isnan(other[key])):
                        self.assertAlmostEqual(row[key], other[key], delta=tolerance,
                                               msg=f"{name}: {key} at t = {row['time']}")
