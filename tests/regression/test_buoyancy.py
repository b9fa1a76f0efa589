"""A density that diffuses, equations of state and the Boussinesq approximation, on one and two ranks."""

import math
import unittest

from checks import CASES, PRM, SHAPES, RegressionTest, read_data
from harness import run, study

SHEAR = CASES / "scalars" / "diffusing_density.prm"
ONSET = CASES / "scalars" / "onset.prm"
COUPLINGS = CASES / "scalars" / "couplings.prm"
BOX = CASES / "scalars" / "box.prm"
AS_SALT = {"fluid/diffusivity": "", "initial conditions/density": "", "fluid/density": "2 + S / 10",
           "scalars/S/initial": "10 * cos(pi * y)", "scalars/S/diffusivity": "D"}


def published(problem, setting):
    return next(float(row["value"]) for row in read_data("convection")
                if (row["problem"], row["setting"]) == (problem, setting))


class DiffusingDensity(RegressionTest):
    def test_its_mass_flux_carries_momentum(self):
        inertias = [{"discretization/inertia": form} for form in ("automatic", "tempered", "advective")]
        for model in AS_SALT, *inertias:
            rows = study(SHEAR, model, {"mesh/cells": SHAPES, "mesh/subdivisions": ["4, 4", "8, 8"]})
            for shape in SHAPES:
                for field in "velocity", "density":
                    self.assertGreater(rows[shape, "8, 8"][f"rate_{field}"], 2.8, (model, shape, field))

    def test_a_uniform_stream_stays_uniform(self):
        drop = "exp(-30 * ((x - 0.5)^2 + (y - 0.5)^2))"
        stream = {"mesh/periodic": "x, y", "fluid/viscosity": 1e-3, "initial conditions/velocity": "1; 0.4",
                  "exact solution/velocity": "1; 0.4", "time/end time": 0.3, "solver/tolerance": 1e-8}
        for model in ({"fluid/diffusivity": 0.02, "initial conditions/density": f"1 + 2 * {drop}"},
                      {"fluid/diffusivity": "0.02 / rho", "initial conditions/density": f"1 + 50 * {drop}"},
                      {"fluid/density": "3 / (1 + T)", "scalars/T/initial": drop,
                       "scalars/T/diffusivity": 0.02, "scalars/T/source": "T * (2 - T)"}):
            self.assertLess(run(BOX, {**stream, **model}).final["error_velocity"], 1e-7, model)

    def test_it_creates_no_kinetic_energy(self):
        result = run(BOX, {"fluid/diffusivity": 0.05, "fluid/viscosity": 1e-7, "time/tolerance": 1e-6,
                           "initial conditions/density": "2 + tanh(10 * (x + y - 1))",
                           "initial conditions/velocity": "sin(pi*x) * cos(pi*y); -cos(pi*x) * sin(pi*y)",
                           "boundary conditions/default/type": "symmetry", "discretization/degree": 4})
        energies = result.column("kinetic_energy")
        self.assertTrue(all(later <= earlier for earlier, later in zip(energies, energies[1:])))
        self.assertGreater(energies[-1], 0.98 * energies[0])
        self.assert_mass_conserved(result)
        self.assert_density_within(result, 1, 3)

    def test_the_mass_flux_includes_diffusion(self):
        final = run(BOX, {"fluid/diffusivity": 0.5, "time/scheme": "steady", "output/boundaries": "top",
                          "boundary conditions/default/type": "no slip",
                          "boundary conditions/top/type": "no slip",
                          "boundary conditions/top/density/value": 1,
                          "boundary conditions/bottom/type": "no slip",
                          "boundary conditions/bottom/density/value": 4}).final
        self.assert_close(final["mass_flux_top"], 1.5, 1e-7)


class Convection(RegressionTest):
    def test_heated_cavity(self):
        for rayleigh in "1e3", "1e4", "1e5", "1e6", "1e7":
            final = run(PRM / "heated_cavity.prm", {"constants": f"Ra = {rayleigh}"}).final
            self.assert_close(final["T_flux_right"], published("heated cavity", rayleigh), 1e-3)
            self.assert_close(-final["T_flux_left"], final["T_flux_right"], 1e-8)

    def test_onset_between_rigid_plates(self):
        def growth(rayleigh):
            result = run(ONSET, {"constants": f"Ra = {rayleigh}"})
            rows = [row for row in result.statistics if row["time"] > 1]
            return (math.log(rows[-1]["kinetic_energy"] / rows[0]["kinetic_energy"])
                    / (rows[-1]["time"] - rows[0]["time"]))

        below, above = growth(1690), growth(1725)
        self.assert_close(1690 + 35 * below / (below - above), published("onset", "rigid plates"), 1e-4)

    def test_the_answer_depends_neither_on_the_ranks_nor_on_the_solver(self):
        reference = run(COUPLINGS)
        for other in run(COUPLINGS, ranks=2), run(COUPLINGS, {"solver/nonlinear": "newton"}):
            self.assert_same_rows(other.probes, reference.probes, ("u", "v", "a", "b", "density"),
                                  absolute=1e-8)
        final = run(PRM / "heated_cavity.prm", {"constants": "Ra = 1e5", "mesh/subdivisions": 10,
                                                "solver/coarse level": "amg"}, ranks=2).final
        self.assert_close(final["T_flux_right"], published("heated cavity", "1e5"), 1e-3)


if __name__ == "__main__":
    unittest.main()
