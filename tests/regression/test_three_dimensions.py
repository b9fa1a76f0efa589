"""In 3D the errors fall as they do in 2D, on every kind of mesh."""

import unittest

from checks import CASES, RegressionTest, rayleigh_taylor_errors
from harness import Settings, run, study

DEGREES = (0, 1, 2)


class ThreeDimensions(RegressionTest):
    def check_orders(self, mesh: Settings, size_key: str, coarse: object, fine: object) -> None:
        """The margin allows for meshes of a few hundred cells, which are short of the asymptotic rates."""
        for case in "ethier_steinman", "winding_stream":
            rows = study(CASES / f"{case}.prm", mesh,
                         {"discretization/degree": DEGREES, size_key: (coarse, fine)})
            self.assert_solenoidal(rows.values())
            for degree in DEGREES:
                with self.subTest(case=case, degree=degree):
                    self.assert_orders(rows[degree, fine], degree, margin=0.4)

    def test_hexahedra(self) -> None:
        self.check_orders({"mesh/cells": "hypercube"}, "mesh/subdivisions", 3, 6)

    def test_tetrahedra_of_a_box(self) -> None:
        self.check_orders({"mesh/cells": "simplex"}, "mesh/subdivisions", 2, 4)

    def test_unstructured_tetrahedra(self) -> None:
        self.check_orders({"mesh/file": CASES / "cube.geo"}, "mesh/file constants", "h = 0.25", "h = 0.167")

    def test_an_extruded_flow_is_the_plane_one(self) -> None:
        """The two runs differ by less than the plane one differs from the reference."""
        plane = {"mesh/subdivisions": "4, 32", "discretization/degree": 2, "time/end time": 0.5,
                 "time/steps": 4, "output/probes": ""}
        unit_depth = {"dimension": 3, "mesh/lower corner": "0, -2, 0", "mesh/upper corner": "0.5, 2, 1",
                      "mesh/subdivisions": "4, 32, 1", "fluid/gravity": "0, -1, 0"}
        flat = run(CASES / "rayleigh_taylor.prm", plane)
        for periodic in "", "z":
            with self.subTest(periodic=periodic):
                deep = run(CASES / "rayleigh_taylor.prm", {**plane, **unit_depth, "mesh/periodic": periodic})
                self.assert_close(deep.final["kinetic_energy"], flat.final["kinetic_energy"],
                                  rayleigh_taylor_errors(flat)["K"])


if __name__ == "__main__":
    unittest.main()
