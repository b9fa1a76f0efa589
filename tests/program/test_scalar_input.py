"""Scalars, tables and integrals from a user's side: mistakes, hidden names, and a resume on other ranks."""

import harness
from scratch import CASE, ScratchTest

COUPLINGS = harness.ROOT / "tests" / "regression" / "cases" / "scalars" / "couplings.prm"
HEAT = {"scalars/T/initial": "y", "scalars/T/diffusivity": 0.1}
BY_HEAT = {**HEAT, "initial conditions/density": ""}
BOTTOM = "boundary conditions/bottom"


class ScalarInput(ScratchTest):
    def assert_refused(self, settings, *words):
        self.assert_fails(self.execute(CASE, settings=settings), 2, *words)
        self.assertFalse(self.output.exists())

    def test_names_that_are_taken(self):
        for name in "u", "rho", "sin", "Re", "type", "mass", "pressure", "two words":
            self.assert_refused({f"scalars/{name}/initial": 1}, f"scalars/{name}")
        self.assert_refused({"output/integrals/mass/of": 1}, "output/integrals/mass", "column")
        self.assert_refused({**HEAT, f"{BOTTOM}/salt/value": 1}, "salt", "no such field")

    def test_data_that_cannot_hold(self):
        self.assert_refused({"scalars/T/diffusivity": -1}, "scalars/T/diffusivity", "negative")
        self.assert_refused({**HEAT, "scalars/T/diffusivity": "T"}, "scalars/T/diffusivity", "negative")
        self.assert_refused({**HEAT, "fluid/density": "3 - T"}, "initial conditions/density", "fluid/density")
        self.assert_refused({**BY_HEAT, "fluid/density": "0.5 - T"}, "fluid/density", "positive")
        self.assert_refused({**BY_HEAT, "fluid/density": "3 - T", f"{BOTTOM}/T/value": 4}, "positive")
        self.assert_refused({**HEAT, f"{BOTTOM}/T/value": 1, f"{BOTTOM}/T/flux": 1}, "T/flux", "both")
        self.assert_refused({"scalars/T/initial": 0, f"{BOTTOM}/T/flux": 1}, "T/flux", "diffusivity")
        self.assert_refused({**HEAT, f"{BOTTOM}/type": "traction", f"{BOTTOM}/density": 1}, "`T/value`")
        self.assert_refused({"fluid/mean velocity": "1, 0"}, "periodic")

    def test_json_tells_a_value_on_a_boundary_from_that_of_a_key(self):
        for wall in ('"type": "no slip", "T": {"value": 2}',
                     '"type": {"value": "no slip"}, "T": {"value": {"value": 2, "documentation": ""}}'):
            case = self.write("case.json", '{"scalars": {"T": {"diffusivity": 10}}, "mesh": {"subdivisions": '
                              '2}, "boundary conditions": {"default": {' + wall + "}}}")
            self.assertAlmostEqual(harness.run(case).final["T_integral"], 2, delta=1e-3)

    def test_a_constant_hides_a_new_name(self):
        self.succeed(CASE, settings={"constants": "u = 2, p = 3, noise = 5",
                                     "output/integrals/sum/of": "u + p + noise"})
        self.assertAlmostEqual(harness.read_table(self.output / "statistics.csv")[-1]["sum"], 10)

    def test_a_table_is_a_function_that_ends_where_the_file_does(self):
        self.write("profile.csv", "Profile\r\ny;density\r\n0,5;3\r\n-1;1,5\r\n")
        table = {"tables/profile/file": "profile.csv"}
        process = self.execute(CASE, settings={**table, "initial conditions/density": "profile(y)"}, ranks=2)
        self.assert_fails(process, 2, "initial conditions/density", "outside the table", "profile.csv")
        self.assert_refused({**table, "fluid/viscosity": "profile(x, y)"}, "1 argument")
        self.succeed(CASE, settings={**table, "initial conditions/density": "if(y < 0.5, profile(y), 3)"})
        self.assertAlmostEqual(harness.read_table(self.output / "statistics.csv")[0]["mass"], 2.4375)

    def test_what_a_source_has_made_outlasts_the_source(self):
        self.succeed(CASE, settings={"scalars/age/source": 1, "time/steps": 1, "checkpoint/steps": 1})
        without = {"scalars/age/source": 0, "time/end time": 2, "time/steps": 2}
        self.succeed(CASE, settings={**without, "initial conditions/checkpoint": self.output,
                                     "output/directory": "next"})
        self.succeed(CASE, "--resume", settings=without)
        for folder in self.output, self.folder / "next":
            self.assertAlmostEqual(harness.read_table(folder / "statistics.csv")[-1]["age_integral"], 1)

    def test_a_resumed_run_goes_on_as_if_it_had_not_stopped(self):
        bounded = {"discretization/limiter": "bounds", "scalars/dye/initial": "x < 0.4",
                   "scalars/dye/diffusivity": 1e-3}
        self.succeed(COUPLINGS, settings={**bounded, "output/directory": "whole"})
        self.succeed(COUPLINGS, settings={**bounded, "time/end time": 0.2, "time/steps": 2,
                                          "checkpoint/steps": 2})
        self.succeed(COUPLINGS, "--resume", settings=bounded, ranks=2)
        self.assert_same_tables(self.output, self.folder / "whole", 1e-8)
        self.assertIn('Name="dye"', next(self.output.glob("*.pvtu")).read_text())
