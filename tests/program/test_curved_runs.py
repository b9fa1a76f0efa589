"""Files of runs on curved cells, on one and two ranks, and the shapes that are refused."""

import math

import numpy

import harness
from job import JobTest
from scratch import CASE, data_sets
from test_fields import Grid

RING = {"mesh/lower corner": "0, 1", "mesh/upper corner": "2 * pi, 2", "mesh/subdivisions": "12, 2",
        "mesh/mapping": "y * cos(x); y * sin(x)", "mesh/periodic": "x", "output/probes": "1.5, 0",
        "discretization/degree": 3, "initial conditions/density": "2 + x / 3", "solver/tolerance": 1e-10}
TRIANGLES = {**RING, "mesh/file": harness.ROOT / "tests" / "regression" / "cases" / "ring.geo",
             "mesh/periodic": "", "mesh/order": 4}
TANGLED = """$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
6
1 0 0 0
2 1 0 0
3 0 1 0
4 0.5 0.6 0
5 0.5 0.5 0
6 0 0.5 0
$EndNodes
$Elements
1
1 9 2 0 1 1 2 3 4 5 6
$EndElements
"""


class CurvedRuns(JobTest):
    def test_a_run_resumes_but_not_on_another_shape(self):
        self.succeed(CASE, settings={**RING, "checkpoint/wall time": 1e-9})
        self.assert_fails(self.execute(CASE, "--resume", settings={**RING, "mesh/order": 2}), 2,
                          "mesh has changed")
        self.assertIn("Resuming after step 1,", self.assert_resumes(RING, ranks=2))

    def test_the_fields_fill_the_ring(self):
        self.succeed(CASE, settings=RING, ranks=2)
        grid = Grid(data_sets(self.output)[0][1])
        radii = numpy.hypot(*grid.points.T[:2])
        numpy.testing.assert_allclose([radii.min(), radii.max()], [1, 2], rtol=1e-10)
        numpy.testing.assert_allclose(grid.field("density"), 2 + grid.points[:, 0] / 3, atol=1e-3)
        self.assertGreater(grid.cell_sizes(2).min(), 0)

    def test_a_run_starts_from_other_curved_cells(self):
        self.succeed(CASE, settings={**RING, "checkpoint/steps": 10, "output/directory": "first"})
        old = harness.read_table(self.folder / "first" / "statistics.csv")[-1]
        case = self.write("plain.prm", CASE.read_text().replace("subsection bottom", "subsection boundary"))
        log = self.succeed(case, settings={**TRIANGLES,
                                           "initial conditions/checkpoint": self.folder / "first",
                                           "boundary conditions/boundary/type": "symmetry"}, ranks=2)
        self.assertNotIn("outside", log)
        new = harness.read_table(self.output / "statistics.csv")[0]
        for name, tolerance in ("mass", 1e-5), ("potential_energy", 1e-3), ("kinetic_energy", 1e-2):
            self.assertTrue(math.isclose(new[name], old[name], rel_tol=tolerance),
                            (name, new[name], old[name]))

    def test_folds_and_tangles_are_refused_with_their_place(self):
        for mapping, words in (("x; (y - 1.3)^2", ["folds", "0.0"]),
                               ("x; abs(y - 1.5)", ["folds", "turned over"]),
                               ("y * cos(0.9 * x); y * sin(0.9 * x)", ["periodic sides"]),
                               ("x; sqrt(y - 1.5)", ["not finite"]), ("x; y + t", ["depend on t"])):
            with self.subTest(mapping):
                process = self.execute(CASE, settings={**RING, "mesh/mapping": mapping}, ranks=2)
                self.assert_fails(process, 2, "mesh/mapping", *words)
        self.assert_fails(self.execute(CASE, settings={"mesh/file": self.write("cell.msh", TANGLED)}), 2,
                          "mesh/file", "tangled", "at (")
