"""Inputs on which a wrong answer would look like a right one. Each file's header has its answer."""

import math
import random
import tempfile
import unittest
from pathlib import Path

from checks import CASES, RegressionTest
from harness import Result, Settings, execute, read_table, run, set_options

FOLDER = CASES / "treacherous"


def solve(name: str, settings: Settings = {}) -> Result:
    return run(FOLDER / f"{name}.prm", settings)


class TreacherousTest(RegressionTest):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="atwood-")))

    def assert_within(self, result: Result, name: str, lowest: float, highest: float) -> None:
        self.assertGreaterEqual(min(result.column(f"{name}_min")), lowest)
        self.assertLessEqual(max(result.column(f"{name}_max")), highest)
        self.assert_small_repairs(result, name)

    def table(self, rows: list[tuple[float, object]]) -> Path:
        path = self.folder / "table.csv"
        path.write_text("".join(f"{time},{value}\n" for time, value in rows))
        return path


class SmallMotions(TreacherousTest):
    def test_a_wave_on_a_current_keeps_its_amplitude(self) -> None:
        self.assert_close(solve("wave_in_current").final["vv"], 1, 0.02)

    def test_a_small_seed_grows_at_its_own_rate(self) -> None:
        result = solve("small_seed", {"mesh/subdivisions": "4, 24"})
        self.assert_close(result.final["vv"], 3.648e-5, 0.1)

    def test_a_population_grows_back(self) -> None:
        self.assert_close(solve("decay_then_growth").final["c_max"], 1, 0.02)


class StiffSources(TreacherousTest):
    def test_a_quick_reaction_ends_where_a_partner_is_used_up(self) -> None:
        result = solve("stiff_first_step")
        self.assert_within(result, "a", 0, 1)
        self.assert_within(result, "b", 1 - 1e-4, 2)
        self.assertLess(result.final["a_max"] + abs(result.final["b_max"] - 1), 1e-4)

    def test_a_growing_mode_is_followed(self) -> None:
        self.assert_close(solve("growth_damped").final["c_min"], 1, 1e-4)

    def test_robertsons_kinetics_start(self) -> None:
        self.assert_close(solve("stiff_start_fails").final["a_max"], 0.1832, 1e-3)

    def test_an_offset_sets_no_scale(self) -> None:
        final = solve("kelvin_source").final
        self.assert_close(final["dose_max"], 5, 0.02)
        self.assertLess(final["step"], 30)

    def test_round_off_is_not_refined_for(self) -> None:
        final = solve("roundoff_source_refines").final
        without = solve("roundoff_source_refines", {"scalars/c/source": 0}).final
        self.assertLess(max(final["c_max"], -final["c_min"]), 1e-4)
        self.assertLess(final["step"], 1.5 * without["step"])
        self.assertLess(final["cells"], 1.5 * without["cells"])

    def test_a_huge_drag_stops_the_fluid(self) -> None:
        result = solve("kelvin_source", {"fluid/body force": "-1e9 * u; -1e9 * v"})
        self.assertLess(result.final["kinetic_energy"], 1e-12)

    def test_a_source_that_has_no_solution_is_named(self) -> None:
        process = execute(FOLDER / "switch_source_hang.prm", folder=self.folder)
        self.assertEqual(process.returncode, 3)
        self.assertIn('the source of "c"', process.stderr)


class Bounds(TreacherousTest):
    def test_logistic_growth_stays_between_its_fixed_points(self) -> None:
        result = solve("plankton_front")
        self.assert_within(result, "c", 0, 1)
        self.assert_close(result.final["c_integral"], 0.0455, 0.25)

    def test_a_sponge_keeps_the_bounds_that_the_equation_of_state_needs(self) -> None:
        result = solve("river_sponge")
        self.assert_within(result, "S", 0, 35)
        self.assert_close(result.final["S_integral"], 3.5, 1e-5)
        self.assert_close(result.final["kinetic_energy"], 0.67, 0.03)

    def test_cooling_keeps_the_upper_bound(self) -> None:
        result = solve("cooled_pond")
        self.assert_within(result, "T", 19, 20)
        self.assert_close(result.final["T_integral"], 0.7985646, 1e-7)

    def test_a_weak_flux_moves_a_bound_only_a_little(self) -> None:
        self.assert_within(solve("heat_loss", {"time/end time": 2}), "T", 19, 60)

    def test_a_bound_follows_a_decay(self) -> None:
        result = solve("plankton_front", {"scalars/c/source": "-c", "time/end time": 3})
        for row in result.statistics:
            self.assertLess(row["c_max"], 1.02 * math.exp(-row["time"]))
        self.assert_close(result.final["c_integral"], 0.0125 * math.exp(-3), 1e-3)


class LawsAtFaces(TreacherousTest):
    def test_a_dry_medium_soaks_up(self) -> None:
        self.assert_close(solve("diffusivity_law_wall").final["I"], 0.238, 0.05)
        self.assert_close(solve("diffusivity_law_face").final["I"], 0.0735, 0.1)

    def test_a_flux_enters_through_a_dry_wall(self) -> None:
        for initial, amount in ("x > 0.75", 0.25), (0, 0):
            final = solve("diffusivity_law_wall", {"boundary conditions/left/c/value": "",
                                                   "boundary conditions/left/c/flux": -1,
                                                   "scalars/c/initial": initial}).final
            self.assert_close(final["I"], amount + 0.1, 1e-6)

    def test_a_wall_with_no_slip_length_holds_the_fluid(self) -> None:
        held = solve("slip_with_steep_viscosity", {"boundary conditions/bottom/type": "no slip",
                                                   "boundary conditions/bottom/slip length": ""})
        self.assert_close(solve("slip_with_steep_viscosity").final["force_x_bottom"],
                          held.final["force_x_bottom"], 0.1)

    def test_no_law_is_evaluated_in_a_hole(self) -> None:
        guarded = solve("viscosity_in_a_ring", {"fluid/viscosity": "1 / max(x^2 + y^2, 0.1)"})
        self.assertEqual(solve("viscosity_in_a_ring").final["kinetic_energy"],
                         guarded.final["kinetic_energy"])


class Continuity(TreacherousTest):
    def test_a_tiny_traction_changes_nothing(self) -> None:
        energy = solve("outlet_traction").final["kinetic_energy"]
        self.assert_close(energy, 1, 0.1)
        key = "boundary conditions/right/traction"
        self.assert_close(solve("outlet_traction", {key: "0; 1e-30"}).final["kinetic_energy"], energy, 1e-9)
        later = solve("outlet_traction", {key: "0; 1e-6 * (t > 4)", "time/end time": 6,
                                          "output/interval": 1.5})
        row = next(row for row in later.statistics if row["time"] == 1.5)
        self.assert_close(row["kinetic_energy"], energy, 1e-3)

    def test_a_flux_of_zero_is_a_flux(self) -> None:
        for flux in 0, 1e-30:
            final = solve("inflow_with_zero_flux", {"constants": f"q = {flux}"}).final
            self.assert_close(final["c_integral"], 0.9, 1e-4)


class DataInTime(TreacherousTest):
    def test_a_wind_sets_in_on_a_slow_flow(self) -> None:
        final = solve("spill", {
            "scalars/c/source": "q(0)", "mesh/periodic": "x", "mesh/subdivisions": 6, "fluid/viscosity": 1e-3,
            "initial conditions/velocity": "0.02; 0", "boundary conditions/default/type": "symmetry",
            "boundary conditions/top/type": "symmetry", "output/integrals/momentum/of": "u",
            "boundary conditions/top/traction": "0.1 * (t > 0.1); 0", "time/end time": 0.3}).final
        self.assert_close(final["momentum"], 0.04, 1e-4)

    def test_a_short_row_is_seen(self) -> None:
        self.assert_close(solve("spill").final["c_integral"], 600, 1e-7)

    def test_a_short_smooth_pulse_is_seen(self) -> None:
        final = solve("spill", {"scalars/c/source": "q(0) + exp(-((t - 1.234567e7) / 20)^2)"}).final
        self.assert_close(final["c_integral"], 20 * math.sqrt(math.pi), 1e-3)

    def test_a_kink_costs_about_two_steps(self) -> None:
        final = solve("hourly_heat").final
        self.assert_close(final["T_integral"], 5881.054, 1e-7)
        self.assertLess(final["step"], 2 * 120)

    def test_the_rounding_of_a_dense_record_costs_no_steps(self) -> None:
        table = self.table([(t, f"{math.sin(2 * math.pi * t / 44712):.3f}") for t in range(0, 46860, 6)])
        exact, logged = (solve("spill", {
            "tables/q/file": table, "time/end time": 46800, "scalars/c/source": "q(0)",
            "boundary conditions/left/type": "velocity", "boundary conditions/right/type": "traction",
            "boundary conditions/left/velocity": f"1e-3 * {tide} * y * (1 - y); 0",
            "fluid/viscosity": 1e-4}).final for tide in ("sin(2 * pi * t / 44712)", "q(t)"))
        self.assertLess(logged["step"], 1.5 * exact["step"])
        self.assert_close(logged["kinetic_energy"], exact["kinetic_energy"], 3e-3)

    def test_every_spike_of_a_long_record_is_seen(self) -> None:
        spikes = set(random.Random(1).sample(range(1, 52560), 5))
        table = self.table([(600 * row, int(row in spikes)) for row in range(52561)])
        self.assert_close(solve("spill", {"tables/q/file": table}).final["c_integral"], 3000, 1e-7)


class Notices(TreacherousTest):
    def test_a_source_that_the_mesh_misses_is_reported(self) -> None:
        for cells in "hypercube", "simplex":
            narrow, wide = (solve("spill", {
                "mesh/cells": cells, "time/end time": 1,
                "scalars/c/source": f"q(0) + exp(-((x - 0.3)^2 + (y - 0.6)^2) / {width}^2)"})
                for width in (0.03, 0.3))
            share = narrow.final["c_integral"] / (math.pi * 0.03 ** 2)
            self.assertIn(f'source of "c", and delivers {share:.0%} of it', narrow.log)
            self.assertNotIn("Notice", wide.log)


class LongJobs(TreacherousTest):
    def test_a_steady_solve_leaves_an_unstable_state(self) -> None:
        self.assert_close(solve("steady_rolls").final["T_flux_top"], 4.254, 0.01)

    def test_a_steady_solve_follows_a_growing_source(self) -> None:
        for initial in 0.1, "0.01 * sin(pi * x)":
            final = solve("plankton_front", {"time/scheme": "steady", "time/end time": "",
                                             "fluid/viscosity": 1e-6, "scalars/c/initial": initial}).final
            self.assert_close(final["c_min"], 1, 1e-6)

    def test_a_heater_may_be_turned_off_for_good(self) -> None:
        for settings in {}, *({"scalars/T/source": "", "time/end time": end} for end in (3, 4)):
            process = execute(FOLDER / "heater_off.prm", "--resume", *set_options(settings),
                              folder=self.folder)
            self.assertEqual(process.returncode, 0, process.stderr)
        final = read_table(self.folder / "output" / "statistics.csv")[-1]
        self.assertEqual(final["time"], 4)
        self.assert_close(final["T_integral"], 293.0314, 1e-6)


if __name__ == "__main__":
    unittest.main()
