"""The errors depend neither on how a mesh is numbered nor on how it lies in space."""

import itertools
import math
import random
import re
import tempfile
import unittest
from collections.abc import Sequence
from pathlib import Path

from checks import CASES, FIELDS, SHAPES, RegressionTest
from harness import Row, run

Node = tuple[int, ...]
Matrix = Sequence[Sequence[float]]

INTERVALS = 2
SEEDS = (1, 2)
IDENTITY = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
GMSH_HEXAHEDRON = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
GMSH_TYPES = {"simplex": (2, 4), "hypercube": (3, 5)}  # Of a face and of a cell.
ERRORS = [f"error_{field}" for field in FIELDS]


def cells_of_a_brick(shape: str, generator: random.Random) -> list[list[Node]]:
    """The corners of one hexahedron or six tetrahedra, in any of the orders that Gmsh allows."""
    if shape == "hypercube":
        axes, flips = generator.sample(range(3), 3), generator.choices((0, 1), k=3)
        return [[tuple(corner[axis] ^ flips[axis] for axis in axes) for corner in GMSH_HEXAHEDRON]]
    paths = ([tuple(int(axis in order[:length]) for axis in range(3)) for length in range(4)]
             for order in itertools.permutations(range(3)))
    return [generator.sample(path, 4) for path in paths]


def cube_mesh(shape: str, rotation: Matrix, generator: random.Random) -> str:
    """The rotated unit cube in Gmsh's format 2.2, numbered at random, with its side x = 1 named `right`."""
    nodes = list(itertools.product(range(INTERVALS + 1), repeat=3))
    cells = [[tuple(a + b for a, b in zip(brick, corner)) for corner in cell]
             for brick in itertools.product(range(INTERVALS), repeat=3)
             for cell in cells_of_a_brick(shape, generator)]
    generator.shuffle(nodes)
    generator.shuffle(cells)
    faces = [face for cell in cells if len(face := [node for node in cell if node[0] == INTERVALS]) > 2]
    for face in faces:
        _, y, z = (sum(coordinates) / len(face) for coordinates in zip(*face))
        face.sort(key=lambda node: math.atan2(node[2] - z, node[1] - y))

    face_type, cell_type = GMSH_TYPES[shape]
    points = [[sum(r * n for r, n in zip(row, node)) / INTERVALS for row in rotation] for node in nodes]
    elements = [[kind, 2, 1, 1, *(nodes.index(node) + 1 for node in corners)]
                for kind, group in ((face_type, faces), (cell_type, cells)) for corners in group]

    def section(name: str, rows: Matrix) -> str:
        lines = "".join(f"{number} {' '.join(map(str, row))}\n" for number, row in enumerate(rows, 1))
        return f"${name}\n{len(rows)}\n{lines}$End{name}\n"

    return ('$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 "right"\n$EndPhysicalNames\n'
            + section("Nodes", points) + section("Elements", elements))


def random_rotation(generator: random.Random) -> Matrix:
    """The product of two reflections."""
    def reflection() -> Matrix:
        normal = [generator.gauss(0, 1) for _ in range(3)]
        return [[IDENTITY[i][j] - 2 * normal[i] * normal[j] / math.hypot(*normal)**2 for j in range(3)]
                for i in range(3)]

    first, second = reflection(), reflection()
    return [[sum(a * b for a, b in zip(row, column)) for column in zip(*second)] for row in first]


def rotated_case(text: str, rotation: Matrix) -> str:
    """A parameter file with all its fields rotated."""
    def combination(weights: Sequence[float], terms: Sequence[str]) -> str:
        return "(" + " + ".join(f"({weight}) * ({term})" for weight, term in zip(weights, terms)) + ")"

    def rotated_field(statement: re.Match[str]) -> str:
        parts = re.sub(r"\b[xyz]\b", lambda axis: old_axes[str(axis[0])], statement[2]).split(";")
        return statement[1] + "; ".join([combination(row, parts) for row in rotation] if parts[1:] else parts)

    old_axes = {axis: combination(column, "xyz") for axis, column in zip("xyz", zip(*rotation))}
    return re.sub(r"(set (?:velocity|density|pressure|body force|traction) *=)(.*)", rotated_field,
                  text.replace("\\\n", ""))


def errors(shape: str, rotation: Matrix, generator: random.Random) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        case, mesh = Path(folder, "case.prm"), Path(folder, "cube.msh")
        case.write_text(rotated_case((CASES / "winding_stream.prm").read_text(), rotation))
        mesh.write_text(cube_mesh(shape, rotation, generator))
        return run(case, {"mesh/file": mesh, "solver/tolerance": 1e-11}).final


class MeshInvariance(RegressionTest):
    def test_renumbering_and_rotation(self) -> None:
        for shape in SHAPES:
            box = run(CASES / "winding_stream.prm",
                      {"mesh/cells": shape, "mesh/subdivisions": INTERVALS, "solver/tolerance": 1e-11}).final
            for seed in SEEDS:
                generator = random.Random(seed)
                with self.subTest("renumbered", shape=shape, seed=seed):
                    self.assert_same_rows([errors(shape, IDENTITY, generator)], [box], ERRORS, relative=1e-7)
                # A rotation reorders each cell's corners, and so moves the quadrature points of a simplex.
                with self.subTest("rotated", shape=shape, seed=seed):
                    self.assert_same_rows([errors(shape, random_rotation(generator), generator)], [box],
                                          ERRORS, relative=1e-4 if shape == "simplex" else 1e-7)


if __name__ == "__main__":
    unittest.main()
