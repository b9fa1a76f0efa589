"""Forces that see the flow, rotation, a held mean velocity, wind and slip, against exact solutions."""

import math
import unittest

from checks import CASES, SHAPES, RegressionTest
from harness import run

BOX = CASES / "scalars" / "box.prm"
CHANNEL = {"mesh/periodic": "x", "mesh/subdivisions": "2, 4", "time/scheme": "steady",
           "boundary conditions/default/type": "no slip"}


class Forces(RegressionTest):
    def test_ekman_layer(self):
        # A wind of 0.1 Pa on 300 m of sea, with an eddy viscosity of 0.01 m^2/s. d is the layer's depth.
        constants = "f = 1e-4, mu = 10.25, d = sqrt(2 * mu / 1025 / f), V = 0.1 * d / mu / sqrt(2)"
        final = run(BOX, {
            "constants": constants, "dimension": 3, "mesh/lower corner": "0, 0, -300",
            "mesh/upper corner": "100, 100, 0", "mesh/subdivisions": "1, 1, 24", "mesh/periodic": "x, y",
            "mesh/stretching": "x; y; -z^2 + z * 60", "discretization/degree": 3, "fluid/viscosity": "mu",
            "fluid/gravity": "0, 0, -9.81", "fluid/rotation": "0, 0, f / 2",
            "initial conditions/density": 1025,
            "boundary conditions/back/type": "no slip", "boundary conditions/front/type": "symmetry",
            "boundary conditions/front/traction": "0.1; 0; 0", "time/scheme": "steady",
            "exact solution/velocity": "V * exp(z / d) * cos(z / d - pi / 4);"
                                       "V * exp(z / d) * sin(z / d - pi / 4); 0",
            "output/integrals/transport/of": "rho * v * f / 1e4"}).final
        self.assertLess(final["error_velocity"], 1e-4 * math.sqrt(2 * final["kinetic_energy"] / 1025))
        self.assert_close(final["transport"], -0.1, 1e-6)

    def test_stokes_first_problem(self):
        # A plate starts to move in water, and is heated at the same moment.
        final = run(BOX, {
            "mesh/upper corner": "0.002, 0.012", "mesh/subdivisions": "1, 12", "mesh/periodic": "x",
            "discretization/degree": 4, "fluid/viscosity": 1e-3, "initial conditions/density": 1000,
            "scalars/T/initial": 290, "scalars/T/diffusivity": 1.4e-7,
            "boundary conditions/top/type": "no slip", "boundary conditions/bottom/type": "velocity",
            "boundary conditions/bottom/velocity": "0.1; 0", "boundary conditions/bottom/T/value": 300,
            "time/end time": 3, "exact solution/velocity": "0.1 * erfc(y / (2 * sqrt(1e-6 * t))); 0",
            "scalars/T/exact": "290 + 10 * erfc(y / (2 * sqrt(1.4e-7 * t)))",
            "output/boundaries": "bottom"}).final
        root_of_area = math.sqrt(0.002 * 0.012)
        self.assertLess(final["error_velocity"], 1e-4 * 0.1 * root_of_area)
        self.assertLess(final["error_T"], 1e-3 * 10 * root_of_area)
        self.assert_close(final["T_flux_bottom"], -0.002 * 10 * math.sqrt(1.4e-7 / (math.pi * 3)), 1e-3)

    def test_inertial_oscillation(self):
        final = run(BOX, {"mesh/periodic": "x, y", "fluid/rotation": 2, "initial conditions/density": 5,
                          "initial conditions/velocity": "1; 0", "time/tolerance": 1e-6,
                          "exact solution/velocity": "cos(4 * t); -sin(4 * t)"}).final
        self.assertLess(final["error_velocity"], 1e-5)

    def test_a_force_in_the_density_acts_as_gravity_does(self):
        tank = {"initial conditions/density": "2 + tanh(8 * (0.5 - y + 0.1 * cos(pi * x)))",
                "fluid/viscosity": 0.01, "boundary conditions/default/type": "symmetry", "time/steps": 10}
        weighed = run(BOX, {**tank, "fluid/gravity": "0.5, -3"})
        forced = run(BOX, {**tank, "fluid/body force": "0.5 * rho; -3 * rho"})
        self.assert_same_rows(forced.statistics, weighed.statistics, ["kinetic_energy"], relative=1e-6)

    def test_stiff_drag_gives_darcy_flow(self):
        for shape in SHAPES:
            for timing in {}, {"time/scheme": "esdirk64", "time/end time": 100}:
                result = run(BOX, {**CHANNEL, **timing, "mesh/cells": shape, "fluid/viscosity": 1e-3,
                                   "boundary conditions/default/type": "symmetry",
                                   "initial conditions/density": 1000, "exact solution/velocity": "1e-5; 0",
                                   "fluid/body force": "1e4 - 1e9 * u; -1e9 * v"})
                self.assertLess(result.final["error_velocity"], 1e-10)
                self.assertLess(result.final["step"], 60)

    def test_mean_velocity_is_held_by_poiseuilles_gradient(self):
        for shape in SHAPES:
            final = run(BOX, {**CHANNEL, "mesh/cells": shape, "fluid/viscosity": 0.01,
                              "fluid/mean velocity": "2, 0",
                              "exact solution/velocity": "12 * y * (1 - y); 0"}).final
            self.assertLess(final["error_velocity"], 1e-7)
            self.assert_close(final["driving_force_x"], 12 * 0.01 * 2, 1e-7)

    def test_wind_over_a_slipping_bed(self):
        for viscosity, profile in ("0.5", "3 * (0.2 + y) / 0.5"), ("1 / (1 + y)", "3 * (0.2 + y + y^2 / 2)"):
            final = run(BOX, {**CHANNEL, "fluid/viscosity": viscosity, "discretization/degree": 4,
                              "boundary conditions/top/type": "symmetry",
                              "boundary conditions/top/traction": "3; 7",
                              "boundary conditions/bottom/type": "symmetry", "output/boundaries": "bottom",
                              "boundary conditions/bottom/slip length": 0.2,
                              "exact solution/velocity": f"{profile}; 0"}).final
            self.assertLess(final["error_velocity"], 1e-5)
            self.assert_close(final["force_x_bottom"], 3, 1e-7)


if __name__ == "__main__":
    unittest.main()
