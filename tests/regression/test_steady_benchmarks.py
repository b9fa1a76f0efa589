"""Two classic steady flows converge from rest, with the default solver, to their published values."""

import unittest

from checks import PRM, RegressionTest
from harness import run


class SteadyBenchmarks(RegressionTest):
    def test_cavity(self) -> None:
        """Botella and Peyret's spectral solution at Re 1000, mirrored, as their lid moves to the left."""
        below, left, right = run(PRM / "cavity.prm", {"mesh/subdivisions": 16}).probes[-3:]
        self.assert_close(below["u"], -0.3885691, 2e-3)
        self.assert_close(left["v"], 0.3769189, 2e-3)
        self.assert_close(right["v"], -0.5264392, 2e-3)

    def test_cylinder(self) -> None:
        """The reference values of Schaefer and Turek's benchmark 2D-1."""
        result = run(PRM / "cylinder.prm")
        front, back = result.probes[-2:]
        self.assert_close(500 * result.final["force_x_cylinder"], 5.57953523384, 1e-5, "drag")
        self.assert_close(500 * result.final["force_y_cylinder"], 0.010618948146, 1e-3, "lift")
        self.assert_close(front["pressure"] - back["pressure"], 0.11752016697, 1e-3, "pressure difference")
        self.assert_close(result.final["mass_flux_outlet"], -result.final["mass_flux_inlet"], 1e-10)


if __name__ == "__main__":
    unittest.main()
