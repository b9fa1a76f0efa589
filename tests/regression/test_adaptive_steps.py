"""Adaptive steps follow their tolerance, waste little, and know nothing of units."""

import itertools
import re
import unittest

from checks import CASES, RegressionTest
from harness import ROOT, run


class AdaptiveSteps(RegressionTest):
    def test_the_error_falls_with_the_tolerance(self) -> None:
        for scheme in "tr-bdf2", "esdirk64":
            rows = run(CASES / "guermond_quartapelle.prm",
                       {"mesh/subdivisions": 4, "time/scheme": scheme, "time/steps": ""},
                       vary={"time/tolerance": (1e-3, 1e-4, 1e-5, 1e-6, 1e-7)}).convergence
            for loose, tight in itertools.pairwise(rows):
                with self.subTest(scheme=scheme, tolerance=tight["time/tolerance"]):
                    for error in "error_velocity", "error_density":
                        self.assertLess(tight[error], loose[error] / 2, error)

    def test_few_steps_are_rejected(self) -> None:
        log = run(CASES / "rayleigh_taylor.prm", {"time/steps": "", "discretization/limiter": "bounds"}).log
        accepted, rejected = map(int, re.findall(r"(\d+) steps and (\d+) rejected", log)[0])
        self.assertLess(rejected / (accepted + rejected), 0.1)

    def test_millimetres_and_kilometres_give_the_same_flow(self) -> None:
        mm, km = (run(CASES / "units.prm", {"constants": f"metre = {metre}"}) for metre in (1e3, 1e-3))
        self.assert_same_rows(mm.statistics, km.statistics, ["time"], relative=1e-6)
        for name, power_of_length in ("kinetic_energy", 1), ("mass", -1), ("density_max", -3):
            self.assert_close(mm.final[name], km.final[name] * 1e6**power_of_length, 1e-6, name)
        for name in "nonlinear_iterations", "linear_iterations":
            self.assert_close(sum(mm.column(name)), sum(km.column(name)), 0.02, name)

    def test_a_loose_solver_does_not_steer_the_steps(self) -> None:
        case = ROOT / "prm" / "benchmarks" / "rayleigh_taylor_paper_1e-3.prm"
        loose, close = (run(case, {"solver/tolerance": tolerance, "time/end time": 0.7}).final["step"]
                        for tolerance in (1e-2, 1e-6))
        self.assertLessEqual(loose, close + 1)


if __name__ == "__main__":
    unittest.main()
