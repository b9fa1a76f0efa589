"""What `cmake --install` leaves is all that a user needs."""

from pathlib import Path

import harness
from scratch import ScratchTest


class Installed(ScratchTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.folder / "a prefix"
        self.call("cmake", "--install", Path(harness.command()[0]).parent, "--prefix", self.prefix)
        self.data = self.prefix / "share" / "atwood"

    def test_the_program_reads_an_example_with_its_geometry(self):
        self.call(self.prefix / "bin" / "atwood", self.data / "prm" / "cylinder.prm", "--check")
        self.assertTrue((self.prefix / "share" / "doc" / "atwood" / "doc" / "tutorial.md").is_file())

    def test_the_package_names_nothing_of_this_machine(self):
        files = list(self.prefix.glob("lib*/**/cmake/atwood/*.cmake"))
        self.assertIn("atwoodTargets.cmake", [path.name for path in files])
        for path in files:
            self.assertNotRegex(path.read_text(), r'[";\s]/\w+/|=native', path.name)

    def build(self, source):
        self.call("cmake", "-S", source, "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.call("cmake", "--build", "build")

    def test_the_released_example_and_headers_still_serve(self):
        released = harness.ROOT / "tests" / "program" / "version_0.1" / "example"
        self.build(released)
        for launcher in [], harness.command(ranks=2)[:-1]:
            self.call(*launcher, "build/drops", released / "drops.prm", "--set", "time/end time=0.1")
            last = harness.read_table(self.output / "drops" / "statistics.csv")[-1]
            self.assertAlmostEqual(last["mass"], 1.0968, delta=1e-4)
        for line in (harness.ROOT / "cmake" / "moved_headers.txt").read_text().splitlines()[1:]:
            for name in line.split():
                self.assertTrue((self.prefix / "include" / "atwood" / name).is_file(), name)

    def test_a_program_finds_the_stream_function_with_dealii(self):
        self.build(self.data / "stream_function")
        for launcher in [], harness.command(ranks=2)[:-1]:
            self.call(*launcher, "build/stream_function", self.data / "stream_function" / "cavity.prm")
            last = harness.read_table(self.output / "stream_function" / "statistics.csv")[-1]
            self.assertAlmostEqual(last["stream_function_min"], -0.10342, delta=2e-4)  # Ghia, Ghia and Shin.

    def test_a_program_of_ones_own_builds_runs_and_is_plotted(self):
        self.build(self.data / "example")
        self.call("build/drops", self.data / "example" / "drops.prm", "--set", "time/end time=0.25")

        first, *_, last = harness.read_table(self.output / "drops" / "statistics.csv")
        self.assertAlmostEqual(first["mass"], 1.0968, delta=1e-4)  # One, and pi times the squared radii.
        self.assertGreater(first["squared_density"], first["mass"] ** 2)
        self.assertAlmostEqual(last["squared_density"], first["squared_density"], delta=1e-3)
        self.assertGreater(last["kinetic_energy"], 0)

        self.call(self.prefix / "bin" / "atwood-plot", self.output / "drops", "-y", "squared_density")
        self.assertEqual((self.folder / "statistics.png").read_bytes()[1:4], b"PNG")
