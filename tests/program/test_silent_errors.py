"""Cases in which a wrong answer could pass for a right one."""

import harness
from scratch import CASE, ScratchTest

CHANNEL = {"mesh/subdivisions": 4, "mesh/lower corner": "0, 0", "mesh/upper corner": "1, 1",
           "fluid/gravity": "0, 0", "initial conditions/density": 1, "output/probes": "",
           "boundary conditions/left/type": "velocity", "boundary conditions/left/velocity": "1; 0",
           "boundary conditions/right/type": "traction"}
STEADY = {"time/scheme": "steady", "time/steps": "", "time/end time": ""}


class SilentErrors(ScratchTest):
    def final(self):
        return harness.read_table(self.output / "statistics.csv")[-1]

    def test_a_slow_flow_under_gravity_is_followed_until_it_is_flushed(self):
        final = harness.run(CASE, CHANNEL | STEADY | {
            "fluid/gravity": "9.81, 0", "boundary conditions/bottom/type": "symmetry",
            "boundary conditions/left/velocity": "1e-5; 0", "boundary conditions/left/density": 0.999}).final
        self.assertAlmostEqual(final["density_max"], 0.999, delta=1e-7)

    def test_the_limiter_acts_alike_at_any_contrast_and_solver_tolerance(self):
        energies = [harness.run(CASE, {
            "initial conditions/density": f"1 + {contrast} * tanh((y + 0.1 * cos(2 * pi * x)) / 0.1)",
            "fluid/gravity": f"0, -1 / {contrast}", "time/end time": 2, "time/steps": 8,
            "solver/tolerance": tolerance}).final["kinetic_energy"]
            for contrast, tolerance in [(1e-3, 1e-5), (1e-3, 1e-12), (1e-6, 1e-8)]]
        self.assertLess(max(energies) / min(energies) - 1, 1e-3)

    def test_a_resumed_steady_run_follows_its_new_data(self):
        settings = CHANNEL | STEADY | {"boundary conditions/bottom/type": "symmetry", "checkpoint/steps": 5}
        self.succeed(CASE, settings=settings)
        self.succeed(CASE, "--resume", settings=settings | {"boundary conditions/left/velocity": "3; 0"})
        self.assertAlmostEqual(self.final()["kinetic_energy"], 4.5, delta=1e-7)

    def test_a_checkpoint_that_does_not_fit_the_case_is_refused(self):
        self.succeed(CASE, settings={"checkpoint/steps": 2})
        uniform = {"initial conditions/density": 1, "time/end time": 2}
        self.assert_fails(self.execute(CASE, "--resume", settings=uniform), 2, "uniform density")
        self.assert_fails(self.execute(CASE, "--resume", settings={"time/end time": 0.5}), 2, "later time")

    def test_a_jump_in_the_inflow_does_not_hide_an_imbalance(self):
        def check(outflow):
            return self.execute(CASE, "--check", settings=CHANNEL | {
                "boundary conditions/left/velocity": "if(y < 0.36, 1, 0); 0",
                "boundary conditions/right/type": "velocity",
                "boundary conditions/right/velocity": f"{outflow}; 0"})

        self.assert_fails(check(0.28), 2, "net outward flux")
        self.assertEqual(check(0.36).returncode, 0)

    def test_a_density_that_fails_only_on_the_boundary_is_refused(self):
        for density, cause in [("y + 1", "must be positive"), ("1 + 1 / sqrt(y + 1)", "not finite")]:
            process = self.execute(CASE, settings={"initial conditions/density": density})
            self.assert_fails(process, 2, "initial conditions/density", cause)

    def test_an_unused_constant_on_the_command_line_is_refused(self):
        self.assert_fails(self.execute(CASE, settings={"constants": "Reynolds = 5"}), 2, "nothing uses")
        self.succeed(CASE, "--check", settings={"constants": "mu = 5", "fluid/viscosity": "mu"})

    def test_a_backslash_does_not_swallow_the_next_statement(self):
        case = self.write("case.prm",
                          "subsection output\nset directory = results\\\nset interval = 0.1\nend\n")
        self.assert_fails(self.execute(case), 2, "case.prm:2", "next statement")

    def test_an_exit_in_an_included_script_is_no_success(self):
        self.write("part.geo", "Exit;\n")
        script = self.write("mesh.geo", 'Include "part.geo";\n')
        self.assert_fails(self.execute(CASE, settings={"mesh/file": script}), 2, "mesh.geo", "Exit")

    def test_a_study_does_not_resume_the_runs_of_another(self):
        settings = {"checkpoint/steps": 100}
        self.succeed(CASE, "--vary", "time/steps=2|4", settings=settings)
        table = (self.output / "convergence.csv").read_text()
        self.assert_fails(self.execute(CASE, "--resume", "--vary", "fluid/viscosity=1|10", settings=settings),
                          2, "run_1", "fluid/viscosity")
        self.assert_fails(self.execute(CASE, "--resume", "--vary", "time/steps=2|3", settings=settings),
                          2, "run_2", "time/steps")
        self.assertEqual((self.output / "convergence.csv").read_text(), table)
        self.succeed(CASE, "--resume", "--vary", "time/steps=2|4|8", settings=settings)

    def test_a_study_without_checkpoints_is_not_replaced_by_a_resume(self):
        self.succeed(CASE, "--vary", "time/steps=2|4")
        self.assert_fails(self.execute(CASE, "--resume", "--vary", "time/steps=3|6"), 2, "time/steps")

    def test_the_output_sees_the_viscosity_of_the_limited_density(self):
        settings = {"fluid/viscosity": "0.05 * rho^2", "constants": "width = 0.05", "checkpoint/steps": 4,
                    "output/lines/axis/from": "0.1, -1", "output/lines/axis/to": "0.1, 1"}
        self.succeed(CASE, settings=settings)
        direct = harness.read_table(self.output / "line_axis.csv")
        self.succeed(CASE, "--resume", settings=settings)
        for row, resumed in zip(direct, harness.read_table(self.output / "line_axis.csv"), strict=True):
            self.assertAlmostEqual(row["pressure"], resumed["pressure"], delta=1e-11)
