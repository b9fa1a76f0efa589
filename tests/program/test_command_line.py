"""The options that print or check, and input as people save it."""

import re

import harness
from scratch import CASE, ScratchTest


class CommandLine(ScratchTest):
    def test_two_ranks_print_once(self):
        self.assertRegex(self.succeed("--version", ranks=2), r"\Aatwood \d+\.\d+\.\d+\n\Z")
        log = self.succeed(CASE, ranks=2)
        for words in "Mesh: 24 quadrilaterals on 2 ranks", "boundary left: 8 faces", "density min", "total":
            self.assertEqual(log.count(words), 1, log)

    def test_help_and_mistakes(self):
        self.assertIn("Usage:", self.succeed("--help"))
        self.assert_fails(self.execute(), 2, "--help")
        self.assert_fails(self.execute(CASE, "--resum"), 2, "--resume")

    def test_check_gives_the_size_and_writes_nothing(self):
        log = self.succeed(CASE, "--check")
        self.assertRegex(log, r"(?s)24 quadrilaterals.*Unknowns: \d+.*Memory: about")
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_the_printed_parameters_are_a_case_that_lacks_only_its_boundaries(self):
        defaults = self.write("defaults.prm", self.succeed("--print-parameters"))
        self.succeed(defaults, "--check", settings={"boundary conditions/default/type": "no slip"})

    def test_the_reference_is_current(self):
        page = harness.ROOT / "doc" / "parameters.md"
        self.assertEqual(page.read_text(), self.succeed("--print-reference"),
                         "run: build/atwood --print-reference > doc/parameters.md")

    def test_the_parameters_as_used_repeat_the_run(self):
        self.succeed(CASE, settings={"constants": "Re = 50", "mesh/cells": "simplex"})
        self.succeed(self.output / "parameters.prm", settings={"output/directory": "again"})
        self.assert_same_tables(self.output, self.folder / "again")

    def test_a_file_from_a_word_processor_reads_like_a_clean_one(self):
        text = CASE.read_text().replace("\n", "\r\n").replace("  ", "\t").replace(" -", " \N{MINUS SIGN}")
        text = text.replace("no slip", "No Slip").replace("set degree", "Set Degree")
        self.succeed(CASE)
        self.succeed(self.write("études 1/cas à voir.prm", text.encode("utf-16")),
                     settings={"output/directory": "études 1/résultats"})
        self.assert_same_tables(self.output, self.folder / "études 1" / "résultats")

    def test_the_tutorial_runs(self):
        page = (harness.ROOT / "doc" / "tutorial.md").read_text()
        for name, contents in re.findall(r"Save this as `(.*?)`.*?```\n(.*?)```", page, re.DOTALL):
            self.write(name, contents)
        self.succeed("ramp.prm", settings={"constants": "width = 0.2", "time/end time": 0.25})
