"""Cases one step away from the examples, with default settings. Each file's header has its answer."""

import math
import unittest

from checks import CASES, SHAPES, RegressionTest
from harness import Result, Settings, run


def solve(name: str, settings: Settings = {}) -> Result:
    return run(CASES / "ordinary" / f"{name}.prm", settings)


class OpenBoundaries(RegressionTest):
    def assert_vortex_leaves(self, result: Result) -> None:
        energy = result.column("kinetic_energy")
        self.assertLess(max(energy), 1.2 * energy[0])
        self.assert_close(energy[-1], 1, 0.1)

    def test_a_vortex_leaves(self) -> None:
        result = solve("vortex_exit")
        self.assert_vortex_leaves(result)
        self.assertEqual(result.log.count('Fluid enters through "right"'), 1)

    def test_a_vortex_leaves_through_a_slightly_sheared_outlet(self) -> None:
        self.assert_vortex_leaves(solve("vortex_exit", {"boundary conditions/right/traction": "0; 1e-4"}))

    def test_a_plume_leaves(self) -> None:
        self.assertLess(max(solve("helium_plume").column("kinetic_energy")), 10)

    def test_a_pressure_drives_poiseuille_flow(self) -> None:
        for cells in SHAPES:
            for length in 8, 4000:
                with self.subTest(cells=cells, length=length):
                    result = solve("pressure_channel",
                                   {"mesh/cells": cells, "constants": f"length = {length}"})
                    self.assert_close(result.final["kinetic_energy"], 4 / 15 * length, 1e-3)

    def test_walls_that_move_against_each_other_drive_couette_flow(self) -> None:
        """Fluid enters at both ends. A drag that sustains itself would give another steady state."""
        for lower in -1, -0.5:
            with self.subTest(lower=lower):
                result = solve("open_shear", {"constants": f"lower = {lower}"})
                self.assert_close(result.final["kinetic_energy"], (1 + lower + lower**2) / 2, 1e-6)
                self.assertNotIn("drag", result.log)

    def test_a_damped_inlet_takes_a_total_pressure(self) -> None:
        """Without friction, Bernoulli's u^2 / 2 is then the pressure difference."""
        result = solve("pressure_channel", {"boundary conditions/default/type": "symmetry",
                                            "boundary conditions/left/backflow": "damped"})
        self.assert_close(result.final["kinetic_energy"], 8 * 2e-3 * 8 * 8, 1e-4)


class Rest(RegressionTest):
    def test_nothing_moves(self) -> None:
        self.assertEqual(solve("rest").column("kinetic_energy"), [0] * 61)

    def test_a_lake_swings(self) -> None:
        for amplitude in 1e-2, 1e-5:
            with self.subTest(amplitude=amplitude):
                final = solve("lake_seiche", {"constants": f"a = {amplitude}"}).final
                self.assert_close(final["kinetic_energy"], 0.12263 * (amplitude / 1e-2)**2, 0.01)
                self.assertLess(final["step"], 60)

    def test_a_lake_rests_and_reports_its_whole_pressure(self) -> None:
        result = solve("lake_seiche", {"constants": "a = 0", "output/probes": "100, 1; 100, 19",
                                       "output/boundaries": "top, bottom"})
        self.assertLess(result.final["step"], 30)
        self.assertEqual(result.final["kinetic_energy"], 0)
        self.assert_close(result.probes[-2]["pressure"] - result.probes[-1]["pressure"], 1025 * 9.81 * 18,
                          1e-12)
        self.assert_close(result.final["force_y_top"] + result.final["force_y_bottom"],
                          -9.81 * result.final["mass"], 1e-12)

    def test_level_layers_stay_level(self) -> None:
        for light in 1000, 1.2:
            result = solve("level_layers", {"initial conditions/density": f"if(y < 0.37, 1030, {light})"})
            self.assertLess(max(result.column("kinetic_energy")), 1e-18)


class Switches(RegressionTest):
    def test_an_inlet_opens(self) -> None:
        for switch, stops in ("min(1, max(0, t - 1))", {1, 2}), ("(t > 1)", {1}), ("(t >= 1 + 0 * y)", {1}):
            with self.subTest(switch=switch):
                result = solve("delayed_inlet",
                               {"boundary conditions/left/velocity": f"{switch} * 4 * y * (1 - y); 0"})
                self.assert_close(result.final["kinetic_energy"], 16 / 15, 1e-3)
                self.assertLessEqual(stops, set(result.column("time")))

    def test_an_inlet_widens_through_the_quadrature_points(self) -> None:
        result = solve("delayed_inlet",
                       {"boundary conditions/left/velocity": "(y < t / 4) * 4 * y * (1 - y); 0",
                        "mesh/subdivisions": "4, 2"})
        self.assert_close(result.final["kinetic_energy"], 16 / 15, 1e-3)

    def test_a_late_dose_enters(self) -> None:
        for dose, mass in ("(t > 60) * (t < 61)", 10), ("exp(-((t - 60) / 0.003)^2)",
                                                        0.03 * math.sqrt(math.pi)):
            with self.subTest(dose=dose):
                result = solve("late_dose", {"boundary conditions/left/density": f"1000 + 10 * {dose}"})
                self.assert_close(result.final["mass"] - 8000, mass, 1e-3)

    def test_uniform_steps_keep_their_order_across_a_jump_or_warn(self) -> None:
        settings = {"fluid/body force": "t >= 0.4; 0", "checkpoint/steps": 0}
        result = solve("changed_force", settings)
        self.assertAlmostEqual(result.final["kinetic_energy"], 0.18, delta=1e-8)
        self.assertNotIn("Notice", result.log)
        self.assertIn("jump or bend at t = 0.4,", solve("changed_force", {**settings, "time/steps": 4}).log)
        pulse = {**settings, "fluid/body force": "exp(-((t - 0.51) / 1e-3)^2); 0"}
        self.assertIn("change fast near t = 0.5", solve("changed_force", pulse).log)

    def test_a_change_of_the_inertia_is_logged(self) -> None:
        log = solve("late_dose", {"boundary conditions/left/density": "1000 + 2e4 * (t > 62)"}).log
        self.assertRegex(log, r"(?s)Inertia: skew-symmetric.*From t = 62 .* to tempered")


class LargeRatios(RegressionTest):
    def test_a_water_column_creates_no_energy(self) -> None:
        for settings in ({}, {"time/scheme": "tr-bdf2"}, {"discretization/degree": 1},
                         {"mesh/cells": "simplex"}):
            with self.subTest(settings=settings):
                result = solve("water_column", settings)
                energy = [row["kinetic_energy"] + row["potential_energy"] for row in result.statistics]
                self.assertLess(max(energy), 1.02 * energy[0])
                self.assertLess(result.final["step"], 200)
                self.assert_density_within(result, 1.2, 1000)


class ThinCells(RegressionTest):
    def test_a_shallow_channel(self) -> None:
        for cells in SHAPES:
            with self.subTest(cells=cells):
                result = solve("shallow_channel", {"mesh/cells": cells})
                self.assert_close(result.final["kinetic_energy"], 4 / 15 * 1e4, 0.02)

    def test_thin_rectangles_are_not_split(self) -> None:
        self.assertIn("Mesh: 200 quadrilaterals", solve("thin_layers").log)


if __name__ == "__main__":
    unittest.main()
