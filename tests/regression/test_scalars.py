"""Scalars: their orders in space and time, their bounds and their balances."""

import math
import unittest

from checks import CASES, SHAPES, RegressionTest
from harness import run, study

MANUFACTURED = CASES / "scalars" / "manufactured.prm"
COUPLINGS = CASES / "scalars" / "couplings.prm"
DYE = CASES / "scalars" / "stirred_dye.prm"
BOX = CASES / "scalars" / "box.prm"
STREAM_3D = "1 + 0.3 * y; 0.5; 0"
IN_3D = {"dimension": 3, "fluid/body force": "0.15; 0; 0", "initial conditions/velocity": STREAM_3D,
         "boundary conditions/right/velocity": STREAM_3D, "boundary conditions/default/velocity": STREAM_3D}


class Orders(RegressionTest):
    def test_in_space_at_any_peclet_number(self):
        # On eight cells these are cell Peclet numbers from 1e-3 to infinity.
        constants = ["D = 150", "D = 0.15", "D = 1e-3", "D = 1e-6", "D = 0", "D = 0.1, varies = 2"]
        rows = study(MANUFACTURED, {}, {"mesh/cells": SHAPES, "discretization/degree": [0, 1, 3],
                                        "constants": constants, "mesh/subdivisions": [8, 16]})
        for (shape, degree, constant, cells), row in rows.items():
            if cells == 16:
                self.assertGreater(row["rate_c"], degree + 0.8, (shape, degree, constant))

    def test_in_three_dimensions(self):
        rows = study(MANUFACTURED, {**IN_3D, "discretization/degree": 1},
                     {"mesh/cells": SHAPES, "constants": ["m = 2, D = 10", "m = 2, D = 1e-4"],
                      "mesh/subdivisions": [3, 6]})
        for key, row in rows.items():
            if key[-1] == 6:
                self.assertGreater(row["rate_c"], 1.8, key)

    def test_in_time_with_every_coupling(self):
        def samples(scheme, steps, model):
            probes = run(COUPLINGS, {"time/scheme": scheme, "time/steps": steps, **model}).probes[-3:]
            return [row[name] for row in probes for name in ("u", "v", "a", "b")]

        for model in {}, {"fluid/reference density": 1.3}:
            for scheme, order in ("tr-bdf2", 2), ("esdirk64", 4):
                coarse, middle, fine = (samples(scheme, steps, model) for steps in (10, 20, 40))
                rate = math.log2(math.dist(coarse, middle) / math.dist(middle, fine))
                self.assertGreater(rate, order - 0.3, (scheme, model))


class Guarantees(RegressionTest):
    def test_all_that_is_shown_is_bounded_and_conserved(self):
        for shape in SHAPES:
            result = run(DYE, {"mesh/cells": shape})
            for name, lowest, highest in ("dye", 0, 2e-9), ("sugar", 20, 50):
                values = [row[name] for row in result.probes + result.tables["line_diagonal"]]
                values += result.column(f"{name}_min") + result.column(f"{name}_max")
                self.assertGreaterEqual(min(values), lowest)
                self.assertLessEqual(max(values), highest)
                integrals = result.column(f"{name}_integral")
                self.assert_all_below((value / integrals[0] - 1 for value in integrals), 1e-8, name)
            for row in result.statistics:
                self.assert_close(row["shown_dye"], row["dye_integral"], 1e-12)
            self.assertGreater(result.final["dye_max"], 1.5e-9)

    def test_integrals_are_kept_whatever_the_tolerance(self):
        loose = {"solver/tolerance": 0.1, "time/tolerance": 0.01}
        for density in "if(x < 0.04, 1000, 2000)", "if(x < 0.04, 1000, 1)":
            result = run(DYE, {**loose, "initial conditions/density": density, "time/end time": 5})
            for name in "mass", "dye_integral", "sugar_integral":
                self.assert_close(result.final[name], result.statistics[0][name], 1e-12, name)

    def test_a_source_acts_at_its_own_time_while_the_limiter_does(self):
        final = run(BOX, {
            "mesh/subdivisions": 8, "fluid/viscosity": 1e-4, "fluid/gravity": "0, -1",
            "initial conditions/density": "if(x < 0.45, 5, 1)", "scalars/c/initial": 0,
            "boundary conditions/default/type": "symmetry", "scalars/c/source": "t", "time/end time": 2,
            "time/tolerance": 1e-3}).final
        for name in "c_integral", "c_min", "c_max":
            self.assert_close(final[name], 2, 1e-10, name)

    def test_steady_fluxes_balance_the_source(self):
        for constants in "D = 10", "D = 1e-3", "D = 0":
            final = run(MANUFACTURED, {"constants": constants, "mesh/cells": "simplex"}).final
            fluxes = [final[f"c_flux_{side}"] for side in ("left", "right", "bottom", "top")]
            self.assertAlmostEqual(sum(fluxes), final["supply"], delta=1e-7 * max(map(abs, fluxes)))

    def test_a_given_flux_is_reported_and_changes_the_integral(self):
        result = run(BOX, {"scalars/T/initial": 293, "scalars/T/diffusivity": 1e-3, "time/end time": 50,
                           "boundary conditions/default/type": "no slip", "output/boundaries": "all",
                           "boundary conditions/left/type": "no slip", "solver/tolerance": 1e-8,
                           "boundary conditions/left/T/flux": "-0.02 * y * t"})
        for row in result.statistics:
            self.assertAlmostEqual(row["T_flux_left"], -0.01 * row["time"], delta=1e-8)
            self.assertAlmostEqual(row["T_flux_top"], 0, delta=1e-8)
            self.assertAlmostEqual(row["T_integral"], 293 + 0.005 * row["time"]**2, delta=1e-7)

    def test_a_steady_solve_keeps_what_an_insulated_box_holds(self):
        final = run(DYE, {"time/scheme": "steady", "time/end time": "", "time/tolerance": "",
                          "scalars/dye/diffusivity": 1e-6, "scalars/sugar/initial": "20 + 300 * x"}).final
        for name in "sugar_min", "sugar_max":
            self.assert_close(final[name], 35, 1e-7)

    def test_stiff_reactions_reach_their_balance(self):
        final = run(BOX, {"boundary conditions/default/type": "no slip", "scalars/a/initial": "1 + x",
                          "scalars/a/source": "1e9 * (b - 3 * a)",
                          "scalars/b/source": "1e9 * (3 * a - b)"}).final
        self.assert_close(final["a_integral"], 1.5 / 4, 1e-6)
        self.assert_close(final["b_integral"], 1.5 * 3 / 4, 1e-6)
        self.assertLess(final["step"], 100)

    def test_iterations_stay_flat_where_diffusion_dominates(self):
        def iterations(cells):
            result = run(BOX, {"mesh/subdivisions": cells, "discretization/degree": 1, "time/steps": 2,
                               "solver/coarse level": "amg", "scalars/c/diffusivity": 10,
                               "scalars/c/source": "sin(3 * x + t) * y",
                               "boundary conditions/default/type": "no slip",
                               "boundary conditions/default/c/value": 0})
            return result.final["nonlinear_iterations"], result.final["linear_iterations"]

        for coarse, fine in zip(iterations(16), iterations(96)):
            self.assertLess(fine, 1.5 * coarse)


if __name__ == "__main__":
    unittest.main()
