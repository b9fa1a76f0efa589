"""A resumed run takes up new data at once."""

import math

import harness
from scratch import ORDINARY, ScratchTest


class ChangedData(ScratchTest):
    def resumed_energy(self, first, changes):
        case = ORDINARY / "changed_force.prm"
        self.succeed(case, settings=first)
        self.succeed(case, "--resume", settings={**first, **changes, "time/end time": 2, "time/steps": 10})
        return harness.read_table(self.output / "statistics.csv")[-1]["kinetic_energy"]

    def test_a_force(self):
        self.assertAlmostEqual(self.resumed_energy({}, {"fluid/body force": "1; 0"}), 0.5, delta=1e-8)

    def test_gravity(self):
        self.assertAlmostEqual(self.resumed_energy({}, {"fluid/gravity": "1, 0"}), 0.5, delta=1e-8)

    def test_a_viscosity(self):
        wave = {"initial conditions/velocity": "sin(2 * pi * y); 0", "discretization/degree": 6,
                "fluid/viscosity": 0.001}
        self.assertAlmostEqual(self.resumed_energy(wave, {"fluid/viscosity": 0.01}),
                               math.exp(-8 * math.pi**2 * 0.011) / 4, delta=1e-7)

    def test_an_inflow(self):
        """A stream that has kept its speed starts to gain."""
        pipe = {"mesh/periodic": "y", "boundary conditions/left/type": "velocity",
                "boundary conditions/left/velocity": "1; 0", "boundary conditions/right/type": "traction",
                "initial conditions/velocity": "1; 0", "output/probes": "0, 0.5"}
        self.assertAlmostEqual(self.resumed_energy(pipe, {"boundary conditions/left/velocity": "2 * t; 0"}),
                               8,
                               delta=1e-7)
        self.assertAlmostEqual(harness.read_table(self.output / "probes.csv")[6]["pressure"], 2, delta=1e-5)
