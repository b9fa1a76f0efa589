"""A case in the making: its random choices, its settings, and what its answer must satisfy."""

import math
import random
import re
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from harness import Result, run

Option = TypeVar("Option")
SIDES = (("left", "right"), ("bottom", "top"), ("back", "front"))


class Draft:
    """A family describes its flow in a box with the axes X (along), Y (up) and Z (across), from the origin.

    The draft turns these into any order of x, y and z, and may move the box far away. `length`, `speed` and
    `density` are the units, which a family must put into its numbers.
    """

    def __init__(self, seed: int, family: str) -> None:
        self.family = family
        self.name = f"{family}_{seed}"
        self.random = random.Random(seed)
        self.length = self.between(1e-4, 1e4)
        self.speed = self.between(1e-4, 1e2)
        self.density = self.between(1e-2, 1e4)
        self.dimension = self.pick(2, 2, 2, 3)
        self.is_simplex = self.chance(0.4)
        self.ranks = self.pick(1, 1, 1, 2)
        self.axes = self.random.sample(range(self.dimension), self.dimension)
        self.origin = [self.length * self.pick(0, 0, self.random.uniform(-1e3, 1e3)) for _ in self.axes]
        self.needs_level_cells = False  # As a layering does that the cells do not hold exactly.
        self.laps = 0.0  # How often the flow carries the fluid through a periodic Y.
        self.size: list[float] = []
        self.cells: list[int] = []
        self.settings: dict[str, object] = {"dimension": self.dimension}
        self.files: dict[str, str] = {}
        self.checks: list[tuple[str, Callable[[Result], float], float]] = []

    # Chance.

    def between(self, lowest: float, highest: float) -> float:
        """Evenly over the decades."""
        return math.exp(self.random.uniform(math.log(lowest), math.log(highest)))

    def pick(self, *options: Option) -> Option:
        return self.random.choice(options)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def aspect(self) -> float:
        return self.pick(1, self.between(1, 10), self.between(10, 1000))

    # The case.

    def box(self, along: float, cells: Sequence[int], degrees: Sequence[int], periodic: str = "") -> None:
        """One `length` high. The flow is the same all across, where a 3D box has one or two cells."""
        is_costly = cells[0] * cells[1] > 36
        layers = 1 if is_costly else self.pick(1, 2)
        depth = layers * self.pick(along / cells[0], self.length / cells[1])
        self.size = [along, self.length, depth][:self.dimension]
        self.cells = [*cells, layers][:self.dimension]
        if self.dimension == 3:
            degrees = [degree for degree in degrees
                       if degree <= max(1 if is_costly and self.is_simplex else 2, min(degrees))]
            if self.chance(0.5):
                periodic += "Z"
            else:
                self.side("Z", "both", "symmetry")
        self.degree = self.pick(*degrees)
        self.settings |= {
            "mesh/lower corner": self.point(self.origin),
            "mesh/upper corner": self.point([start + size for start, size in zip(self.origin, self.size)]),
            "mesh/subdivisions": self.point(self.cells),
            "mesh/cells": "simplex" if self.is_simplex else "hypercube",
            "mesh/periodic": ", ".join("xyz"[self.axes["XYZ".index(axis)]] for axis in periodic),
            "discretization/degree": self.degree}

    def bend(self, along: str, up: str) -> None:
        """The formulas of the case then see the bent box."""
        parts = [f"{start} + {formula}" for start, formula in zip(self.origin, (along, up, "Z"))]
        self.settings["mesh/mapping"] = "; ".join(map(self.scalar, self.in_order(parts)))

    @property
    def volume(self) -> float:
        return math.prod(self.size)

    def in_order(self, values: Sequence[object]) -> list[object]:
        return [[*values, 0][self.axes.index(axis)] for axis in range(self.dimension)]

    def point(self, values: Sequence[object]) -> str:
        return ", ".join(map(str, self.in_order(values)))

    def scalar(self, formula: object) -> str:
        def coordinate(match: re.Match[str]) -> str:
            axis = "XYZ".index(match[0])
            return f"({'xyz'[self.axes[axis]]} - ({self.origin[axis]}))"

        return re.sub("[XYZ]", coordinate, str(formula))

    def vector(self, along: object, up: object) -> str:
        return "; ".join(map(self.scalar, self.in_order([along, up])))

    def sides(self, axis: str) -> tuple[str, str]:
        return SIDES[self.axes["XYZ".index(axis)]]

    def side(self, axis: str, end: str, kind: str, **keys: object) -> None:
        """`end` is "low", "high" or "both"."""
        low, high = self.sides(axis)
        for name in {"low": [low], "high": [high], "both": [low, high]}[end]:
            for key, value in ("type", kind), *keys.items():
                self.settings[f"boundary conditions/{name}/{key}"] = self.scalar(value)

    def opening(self, axis: str, end: str, pressure: object, **keys: object) -> None:
        traction = "; ".join(f"-({pressure}) * n{name}" for name in "xyz"[:self.dimension])
        self.side(axis, end, "traction", traction=traction, **keys)

    def fluid(self, viscosity: object, density: object = None, gravity: float = 0) -> None:
        self.settings |= {"fluid/viscosity": self.scalar(viscosity),
                          "fluid/gravity": self.point([0, -gravity]),
                          "initial conditions/density": self.scalar(density or self.density)}

    def table(self, name: str, rows: Sequence[Sequence[float]]) -> None:
        """In one of the ways in which spreadsheets save them."""
        separator, mark = self.pick((",", "."), (";", ","), ("\t", "."))
        lines = [separator.join(str(number).replace(".", mark) for number in row) for row in rows]
        heading = ["Measured", "", f"t{separator}{name}"][self.pick(3, 2, 0):]
        line_end = self.pick("\n", "\r\n")
        self.files[f"{self.name}_{name}.csv"] = line_end.join(heading + lines[::self.pick(1, -1)])
        self.settings[f"tables/{name}/file"] = f"{self.name}_{name}.csv"

    def viscosity(self, reynolds: float) -> float:
        return self.density * self.speed * self.length / reynolds

    def until(self, time: float) -> None:
        self.settings |= {"time/end time": time, "time/scheme": self.pick(*["esdirk64"] * 4, "tr-bdf2")}

    def adapt(self) -> None:
        """Some cases get a patch of fine cells besides, which may travel."""
        levels = self.pick(1, 2) if self.dimension == 2 else 1
        self.settings["mesh/adaptivity/levels"] = levels
        if self.chance(0.5):
            self.settings["mesh/adaptivity/tolerance"] = self.between(1e-3, 3e-2)
        if self.chance(0.5) and not self.needs_level_cells:
            along, up = (f"{self.random.random()}" for _ in range(2))
            if "time/end time" in self.settings and self.chance(0.5):
                along = f"t / {self.settings['time/end time']}"
            self.settings["mesh/adaptivity/region"] = self.scalar(
                f"{levels} * (abs(X / {self.size[0]} - {along}) + abs(Y / {self.size[1]} - {up}) < 0.2)")

    def steady(self) -> None:
        self.settings["time/scheme"] = "steady"

    # The answer.

    def expect(self, name: str, measure: Callable[[Result], float], limit: float) -> None:
        self.checks.append((name, measure, limit))

    def expect_energy(self, mean_square_speed: float, relative: float) -> None:
        energy = self.density * mean_square_speed * self.volume / 2
        self.expect("error in the kinetic energy",
                    lambda result: abs(result.final["kinetic_energy"] / energy - 1), relative)

    def expect_velocity(self, exact: str, limit: float) -> None:
        self.settings["exact solution/velocity"] = exact
        self.expect("error in the velocity",
                    lambda result: result.final["error_velocity"] / (self.speed * math.sqrt(self.volume)),
                    limit)

    def expect_density(self, lowest: float, highest: float) -> None:
        def excess(result: Result) -> float:
            return max(lowest - min(result.column("density_min")),
                       max(result.column("density_max")) - highest)

        self.expect("density out of bounds", lambda result: excess(result) / highest, 1e-11)
        self.expect_small_repairs("density")

    def expect_small_repairs(self, field: str) -> None:
        """The columns of a field are bounded and conserved by force, and this is how much that took."""
        def share(name: str) -> Callable[[Result], float]:
            return lambda result: result.repairs(field)[name] if f"\n  {field} " in result.log else 0

        self.expect(f"overshoot of {field}", share("overshoot"), 0.25)
        self.expect(f"restored integral of {field}", share("restored"), 0.01)

    def expect_mass_kept(self) -> None:
        self.expect("mass drift", lambda result: abs(result.final["mass"] / result.column("mass")[0] - 1),
                    1e-8)

    def expect_steps(self, most: int) -> None:
        self.expect("steps", lambda result: result.final["step"], most)

    def summary(self) -> str:
        widths = [size / count for size, count in zip(self.size, self.cells)]
        return (f"{self.dimension}D {self.settings['mesh/cells']}, aspect {max(widths) / min(widths):.0f}, "
                f"k = {self.degree}, {self.settings['time/scheme']}, {self.ranks} rank(s)")

    def text(self) -> str:
        """The parameter file."""
        lines = []
        for path, value in self.settings.items():
            *sections, key = path.split("/")
            lines += [*(f"subsection {name}" for name in sections), f"set {key} = {value}",
                      *["end"] * len(sections)]
        return "\n".join(lines) + "\n"

    def save(self, folder: Path) -> Path:
        """Returns the path of the parameter file."""
        for name, text in {**self.files, f"{self.name}.prm": self.text()}.items():
            (folder / name).write_text(text, newline="")
        return folder / f"{self.name}.prm"

    def faults(self, time_limit: float = 300) -> list[str]:
        """Runs the case. Raises an AssertionError if the program fails."""
        with tempfile.TemporaryDirectory(prefix="atwood-") as folder:
            result = run(self.save(Path(folder)), ranks=self.ranks, time_limit=time_limit)
        return [f"{name}: {measure(result):.3g}, above {limit:.3g}" for name, measure, limit in self.checks
                if not measure(result) <= limit]
