"""What `cmake --install` leaves is all that a user needs."""

import re
import shutil
from pathlib import Path

import harness
from scratch import ScratchTest

SECOND_RELEASE = Path(__file__).resolve().with_name("version_0.2")
INCLUDE = re.compile(r"^#include <(.*)>\n", re.MULTILINE)


def without_includes(folder):
    return {path.name: INCLUDE.sub("", path.read_text()) for path in folder.iterdir()}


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
        shutil.rmtree(self.folder / "build", ignore_errors=True)
        shutil.rmtree(self.output, ignore_errors=True)
        self.call("cmake", "-S", source, "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.call("cmake", "--build", "build")

    def versions(self, name):
        """An example as 0.2 had it, and as it is installed if more than its #include lines have changed.

        Compiling is slow. If only those have, it is enough that Atwood's headers among them are installed.
        """
        released, present = SECOND_RELEASE / name, self.data / name
        if without_includes(released) != without_includes(present):
            return [released, present]
        for source in present.glob("*.cc"):
            for header in INCLUDE.findall(source.read_text()):
                if header.startswith("atwood/"):
                    self.assertTrue((self.prefix / "include" / header).is_file(), header)
        return [released]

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

    def test_a_program_that_uses_much_of_the_released_interface_still_serves(self):
        """It checks the values itself."""
        source = SECOND_RELEASE / "interface"
        self.build(source)
        for launcher in [], harness.command(ranks=2)[:-1]:
            self.call(*launcher, "build/interface", source / "shear.prm", source / "ring.prm")

    def test_a_program_finds_the_stream_function_with_dealii(self):
        for source in self.versions("stream_function"):
            with self.subTest(source=source):
                self.check_stream_function(source)

    def check_stream_function(self, source):
        self.build(source)
        for launcher in [], harness.command(ranks=2)[:-1]:
            self.call(*launcher, "build/stream_function", source / "cavity.prm")
            last = harness.read_table(self.output / "stream_function" / "statistics.csv")[-1]
            self.assertAlmostEqual(last["stream_function_min"], -0.10342, delta=2e-4)  # Ghia, Ghia and Shin.

    def test_a_program_of_ones_own_builds_runs_and_is_plotted(self):
        for source in self.versions("example"):
            with self.subTest(source=source):
                self.check_drops(source)

        self.call(self.prefix / "bin" / "atwood-plot", self.output / "drops", "-y", "squared_density")
        self.assertEqual((self.folder / "statistics.png").read_bytes()[1:4], b"PNG")

    def check_drops(self, source):
        self.build(source)
        for launcher in [], harness.command(ranks=2)[:-1]:
            self.call(*launcher, "build/drops", source / "drops.prm", "--set", "time/end time=0.25")
            first, *_, last = harness.read_table(self.output / "drops" / "statistics.csv")
            self.assertAlmostEqual(first["mass"], 1.0968, delta=1e-4)  # One, and pi times the squared radii.
            self.assertGreater(first["squared_density"], first["mass"] ** 2)
            self.assertAlmostEqual(last["squared_density"], first["squared_density"], delta=1e-3)
            self.assertGreater(last["kinetic_energy"], 0)
