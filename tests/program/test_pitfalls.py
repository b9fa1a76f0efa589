"""Ordinary cases on which flow solvers are known to stumble."""

import unittest

import harness
from scratch import CASE


class Pitfalls(unittest.TestCase):
    def test_round_off_adds_no_step(self):
        result = harness.run(CASE, {"time/steps": "", "time/largest step": 0.1, "time/tolerance": 0.1,
                                    "time/end time": 0.9, "output/interval": 0.3})
        self.assertEqual(result.final["time"], 0.9)
        self.assertGreater(min(result.column("time_step")[1:]), 1e-3)

    def test_a_flux_that_only_quadrature_unbalances_is_accepted(self):
        result = harness.run(CASE, {"boundary conditions/bottom/type": "velocity",
                                    "boundary conditions/bottom/velocity": "0; exp(2 * x) - exp(1) + 1",
                                    "initial conditions/density": 1})
        self.assertLess(max(result.column("divergence")), 1e-10)

    def test_a_hydrostatic_traction_holds_an_open_side_at_rest(self):
        side = {"type": "traction", "traction": "(2 * y - y^2 / 2) * nx; 0", "density": "2 - y"}
        result = harness.run(CASE, {"discretization/degree": 2, "initial conditions/density": "2 - y",
                                    **{f"boundary conditions/right/{key}": side[key] for key in side}})
        self.assertLess(max(result.column("kinetic_energy")), 1e-20)

    def test_water_and_air_in_si_units(self):
        result = harness.run(CASE, {"initial conditions/density": "if(x < 0.25 & y < 0, 998, 1.2)",
                                    "fluid/viscosity": "1.7e-5 + 1e-6 * rho", "fluid/gravity": "0, -9.81",
                                    "mesh/subdivisions": "4, 8", "time/steps": "", "time/end time": 0.1,
                                    "solver/tolerance": 1e-8},
                             time_limit=60)
        self.assertLess(max(result.column("normal_jump")), 1e-8)
        first, last = result.statistics[0], result.final
        self.assertAlmostEqual(last["mass"] / first["mass"], 1, delta=1e-8)
        self.assertGreater(min(result.column("density_min")), 1.2 - 1e-6)
        released = first["potential_energy"] - last["potential_energy"]
        self.assertAlmostEqual(last["kinetic_energy"] / released, 1, delta=0.3)
