"""Mistakes end with status 2 and one message that names their place, before anything is written."""

from scratch import CASE, ScratchTest

TEXT = CASE.read_text()
INFLOW = "set type = velocity\n    set velocity = 0; 1"
OUTFLOW = "subsection top\n    set type = traction\n  end\n  subsection default"


class Refusals(ScratchTest):
    def assert_refused(self, old, new, *words, text=TEXT, at=None, ranks=1):
        """The case with `new` for `old`. The message names the line of `at`, or else the last of `new`."""
        self.assertEqual(text.count(old), 1)
        text = text.replace(old, new)
        at = at or new
        line = text[:text.index(at) + len(at)].count("\n") + 1
        process = self.execute(self.write("wrong.prm", text).name, ranks=ranks)
        self.assert_fails(process, 2, f"wrong.prm:{line}:", *words)
        self.assertFalse(self.output.exists())

    def test_an_unknown_key(self):
        self.assert_refused("set viscosity", "set viscocity", 'did you mean "viscosity"', ranks=2)

    def test_a_key_set_twice(self):
        self.assert_refused("set degree = 1", "set degree = 1\n  set degree = 2", "discretization/degree")

    def test_a_decimal_comma(self):
        self.assert_refused("end time = 1", "end time = 1,5", "time/end time", "decimal")

    def test_an_unknown_name_in_an_expression(self):
        self.assert_refused("1 / Re", "1 / Ra", "fluid/viscosity", '"Ra"')

    def test_the_wrong_number_of_components(self):
        self.assert_refused("gravity   = 0, -1", "gravity = 0, 0, -1", "fluid/gravity", "2 components")

    def test_a_density_that_is_negative_on_one_of_two_ranks(self):
        self.assert_refused("2 + tanh", "0.1 - tanh", "initial conditions/density", "positive", ranks=2)

    def test_a_viscosity_that_is_not_positive(self):
        self.assert_refused("1 / Re", "0 / Re", "fluid/viscosity", "positive")
        self.assert_refused("1 / Re", "rho - 2", "fluid/viscosity", "positive")

    def test_a_field_that_is_not_finite(self):
        self.assert_refused("2 + tanh", "2 + sqrt", "initial conditions/density", "not finite")

    def test_an_unknown_boundary(self):
        self.assert_refused("subsection bottom", "subsection floor", "floor", '"left"', '"right"', '"top"')

    def test_a_boundary_without_a_condition(self):
        self.assert_refused("subsection default", "subsection left", "no condition for", '"right"', '"top"',
                            at="subsection boundary conditions")

    def test_inflow_without_a_density(self):
        self.assert_refused("set type = no slip", INFLOW, "needs a `density`", at="subsection bottom",
                            text=TEXT.replace("subsection default", OUTFLOW), ranks=2)

    def test_a_net_flux_into_a_closed_domain(self):
        leak = self.write("leak.prm", TEXT.replace("set type = no slip", INFLOW + "e-3\n    set density = 1"))
        process = self.execute(leak.name, "--check", ranks=2)
        self.assert_fails(process, 2, "leak.prm:", "closed")
        self.assertRegex(process.stderr, r"bottom\W+-0\.0005")

    def test_a_probe_outside_the_mesh(self):
        self.assert_refused("0.4, 0.2", "0.6, 0.2", "output/probes", "(0.6, 0.2)", "outside", ranks=2)

    def test_an_include_cycle(self):
        self.assert_refused("set degree = 1", "include wrong.prm", "cycle")

    def test_a_missing_mesh(self):
        self.assert_refused("subdivisions = 3, 8", "file = none.msh", "none.msh", "no such file", ranks=2)

    def test_too_high_a_degree(self):
        self.assert_refused("degree = 1", "degree = 9", "discretization/degree", "0 to 8")

    def test_a_mesh_that_is_too_large(self):
        self.assert_refused("= 3, 8", "= 1000000", "mesh/subdivisions")
        self.assert_refused("= 3, 8", "= 3000", "mesh/subdivisions", "memory",
                            text=TEXT.replace("degree = 1", "degree = 8"))

    def test_a_file_that_is_missing_or_too_large(self):
        self.assert_fails(self.execute("none.prm", ranks=2), 2, "none.prm")
        self.assert_fails(self.execute(self.write("large.prm", "#" * 2**21)), 2, "large.prm", "at most")

    def test_a_directory_that_cannot_be_made(self):
        self.write("output", "not a directory")
        self.assert_fails(self.execute(CASE, ranks=2), 2, '"output"')
        self.assertEqual(self.output.read_text(), "not a directory")
