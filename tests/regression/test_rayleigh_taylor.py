"""The smooth Rayleigh-Taylor instability releases the energy that a spectral solver finds."""

import unittest

from checks import CASES, RegressionTest, rayleigh_taylor_errors
from harness import run

CASE = CASES / "rayleigh_taylor.prm"


class RayleighTaylor(RegressionTest):
    def test_one_and_two_ranks_match_the_reference_and_each_other(self) -> None:
        serial, parallel = run(CASE), run(CASE, ranks=2)
        for result in serial, parallel:
            self.assert_all_below(rayleigh_taylor_errors(result).values(), 2e-4)
            self.assert_mass_conserved(result)
            self.assert_solenoidal(result.statistics)
        self.assert_same_rows(parallel.statistics, serial.statistics, ["kinetic_energy", "potential_energy"],
                              absolute=1e-8)
        self.assert_same_rows(parallel.probes, serial.probes, ["u", "v", "density"], absolute=1e-7)

    def test_the_limiter_keeps_the_accuracy(self) -> None:
        result = run(CASE, {"discretization/limiter": "bounds"})
        self.assert_all_below(rayleigh_taylor_errors(result).values(), 1e-3)
        self.assert_mass_conserved(result)
        self.assert_density_within(result, 1, 3)


if __name__ == "__main__":
    unittest.main()
