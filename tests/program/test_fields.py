"""VTK's own reader finds the right values at the right times, also after a failed solve."""

import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader

import harness
from scratch import CASE, ORDINARY, ScratchTest, data_sets

# A shear flow that carries a linear density. The scheme is exact for it.
SHEAR = """
subsection mesh
  set subdivisions = 2
end
subsection initial conditions
  set velocity = {velocity}
  set density  = 3 + x
end
subsection fluid
  set body force = {force}
end
subsection boundary conditions
  subsection default
    set type     = velocity
    set velocity = {velocity}
    set density  = 3 + x - (1 + y) * t
  end
end
subsection discretization
  set limiter = none
end
subsection time
  set end time = 2 / 3
  set steps    = 2
end
subsection output
  set interval = 1 / 3
end
"""


class Grid:
    def __init__(self, path):
        reader = vtkXMLPUnstructuredGridReader()
        reader.SetFileName(str(path))
        sizes = vtkCellSizeFilter()
        sizes.SetInputConnection(reader.GetOutputPort())
        sizes.Update()
        self.data = sizes.GetOutput()
        self.n_pieces = reader.GetNumberOfPieces()
        self.points = vtk_to_numpy(self.data.GetPoints().GetData())

    def field(self, name):
        return vtk_to_numpy(self.data.GetPointData().GetArray(name))

    def cell_sizes(self, dimension):
        return vtk_to_numpy(self.data.GetCellData().GetArray("Area" if dimension == 2 else "Volume"))


class Fields(ScratchTest):
    def check_shear(self, dimension, cells, ranks):
        zeros = "; 0" * (dimension - 1)
        case = self.write("shear.prm", SHEAR.format(velocity="1 + y" + zeros, force="2" + zeros))
        self.succeed(case, settings={"dimension": dimension, "mesh/cells": cells}, ranks=ranks)
        series = data_sets(self.output)
        numpy.testing.assert_allclose([time for time, _ in series], [0, 1 / 3, 2 / 3], rtol=1e-15)
        for time, path in series:
            grid = Grid(path)
            x, y, _ = grid.points.T
            self.assertEqual(grid.n_pieces, ranks)
            self.assertGreater(grid.cell_sizes(dimension).min(), 0)
            self.assertAlmostEqual(grid.cell_sizes(dimension).sum(), 1, delta=1e-5)
            exact = {"velocity": numpy.outer(1 + y, [1, 0, 0]), "density": 3 + x - (1 + y) * time,
                     "pressure": 2 * x - 1, "vorticity": -1 if dimension == 2 else [[0, 0, -1]] * len(x)}
            for name, values in exact.items():
                numpy.testing.assert_allclose(grid.field(name), values, atol=1e-5, err_msg=f"{name}, {time}")

    def test_every_shape_on_one_and_two_ranks(self):
        for dimension in 2, 3:
            for cells in "simplex", "hypercube":
                for ranks in 1, 2:
                    with self.subTest(dimension=dimension, cells=cells, ranks=ranks):
                        self.check_shear(dimension, cells, ranks)

    def test_a_large_file_holds_all_its_parts(self):
        self.succeed(CASE, settings={"mesh/cells": "simplex", "mesh/subdivisions": 96, "time/steps": 1,
                                     "discretization/degree": 1, "initial conditions/density": "3 + y",
                                     "time/end time": 1e-3})
        _, path = data_sets(self.output)[0]
        self.assertEqual(next(self.output.glob("*.vtu")).read_text().count("<Piece"), 2)
        grid = Grid(path)
        self.assertAlmostEqual(grid.cell_sizes(2).sum(), 1, delta=1e-5)
        numpy.testing.assert_allclose(grid.field("density"), 3 + grid.points[:, 1], atol=1e-5)


class FailedSolves(ScratchTest):
    def assert_stops(self, settings, *words):
        """With the time, the place and the words, and with output that can be read."""
        process = self.execute(CASE, settings=settings, ranks=2)
        self.assert_fails(process, 3, *words)
        self.assertRegex(process.stderr, r"t = [\d.].* near \([-\d.e]+, [-\d.e]+\)")
        rows = harness.read_table(self.output / "statistics.csv")
        self.assertEqual([row["step"] for row in rows], list(range(len(rows))))
        self.assertGreater(min(row["density_min"] for row in rows), 0)
        self.assertGreater(len(data_sets(self.output)), 1)
        for _, path in data_sets(self.output):
            self.assertTrue(numpy.isfinite(Grid(path).field("velocity")).all())

    def test_a_negative_density(self):
        self.assert_stops({"discretization/limiter": "none", "time/steps": 100, "output/interval": 0.01,
                           "initial conditions/density": "if(y > 0, 100, 1)",
                           "fluid/body force": "0; 20 * cos(2 * pi * x)"},
                          "density has fallen", "limiter = bounds")

    def test_a_solver_that_does_not_converge(self):
        self.assert_stops({"fluid/body force": "if(t > 0.6, 1e30 * y, 0); 0"}, "does not converge")

    def test_cells_keep_their_shape_at_map_coordinates(self):
        for cells in "hypercube", "simplex":
            self.succeed(ORDINARY / "map_coordinates.prm", settings={"mesh/cells": cells})
            areas = Grid(data_sets(self.output)[-1][1]).cell_sizes(2)
            self.assertGreater(areas.min(), 0.999 * areas.max())
            self.assertAlmostEqual(areas.sum(), 2, delta=1e-6)
