"""Writes a Recipe, in a Disguise, as a parameter file."""

from pathlib import Path

from .disguise import Disguise
from .recipe import RECORD, SMOOTH, Recipe

INTEGRALS = {"motion": "{U}^2 + {V}^2 + {W}^2", "rising": "{V}^2", "amount": "{A}", "square": "{A}^2",
             "height": "{A} * {Y}", "partner": "{B}^2", "weight": "{R} * {Y}"}
SIDES = ("left", "right", "bottom", "top", "back", "front")


class Case:
    def __init__(self, recipe: Recipe, disguise: Disguise) -> None:
        self.recipe, self.disguise, self.units = recipe, disguise, disguise.units
        self.time = self.units.length / self.units.speed
        self.stress = self.units.density * self.units.speed ** 2
        # Elsewhere, Gmsh would make other cells.
        self.corner = 0 if recipe.mesh == "unstructured" else disguise.origin * self.units.length
        self.files = {"record.csv": RECORD}
        self.settings: dict[str, object] = {"dimension": recipe.dimension, "tables/record/file": "record.csv"}
        self.add_mesh()
        self.add_fluid()
        self.add_boundaries()
        self.add_scalars()
        self.settings |= {
            "discretization/degree": recipe.degree, "time/scheme": recipe.scheme,
            "time/end time": self.end_time * disguise.lengthening,
            "time/tolerance": 1e-4 * disguise.tightening,
            "output/interval": self.end_time / disguise.n_outputs, "checkpoint/steps": 100000}
        for name, formula in INTEGRALS.items():
            self.settings[f"output/integrals/{name}/of"] = self.scalar(
                formula, self.units.length ** -recipe.dimension)

    @property
    def end_time(self) -> float:
        return self.recipe.end_time * self.time

    def scalar(self, formula: object, unit: float = 1, offset: float = 0) -> str:
        """`offset + formula`, in a unit."""
        units, current, is_3d = self.units, self.disguise.current, self.recipe.dimension == 3
        along, up, across = (f"(({axis} - ({self.corner})) / {units.length})" for axis in "xyz")
        scalars = (f"({name} / {units.scalar} - ({self.disguise.scalar_offset}))" for name in "ab")
        text = str(formula).format(
            X=f"({along} - ({current}) * t / {self.time})" if current else along, Y=up,
            Z=across if is_3d else "0", t=f"(t / {self.time})", U=f"(u / {units.speed} - ({current}))",
            V=f"(v / {units.speed})", W=f"(w / {units.speed})" if is_3d else "0",
            R=f"((rho / {units.density} - 1) / {self.recipe.contrast})", **dict(zip("AB", scalars)))
        return f"{unit} * ({offset} + {text})"

    def concentration(self, formula: object) -> str:
        return self.scalar(formula, self.units.scalar, self.disguise.scalar_offset)

    def vector(self, unit: float, *parts: object) -> str:
        return "; ".join(self.scalar(part, unit) for part in [*parts, 0, 0][:self.recipe.dimension])

    def velocity(self, along: object, *rest: object) -> str:
        return self.vector(self.units.speed, f"{self.disguise.current} + {along}", *rest)

    def side(self, name: str, kind: str, keys: dict[str, str] = {}) -> None:
        for key, value in ("type", kind), *keys.items():
            self.settings[f"boundary conditions/{name}/{key}"] = value

    def add_mesh(self) -> None:
        recipe, length = self.recipe, self.units.length
        n_cells = {2: 6, 3: 2}[recipe.dimension]
        if recipe.mesh == "unstructured":
            self.files["box.geo"] = self.script(1 / n_cells)
            self.settings |= {"mesh/file": "box.geo",
                              "mesh/periodic": "left: right" if recipe.ends == "periodic" else ""}
            return
        self.settings |= {
            "mesh/lower corner": ", ".join([str(self.corner)] * recipe.dimension),
            "mesh/upper corner": ", ".join([str(self.corner + length)] * recipe.dimension),
            "mesh/subdivisions": n_cells + (recipe.dimension == 3 and recipe.mesh in ("box", "stretched")),
            "mesh/periodic": "x" if recipe.ends == "periodic" else ""}
        lines = ["x", self.scalar("{Y} + 0.1 * sin(2 * pi * {Y})"), "z"][:recipe.dimension]
        bump = ["x", "y + " + self.scalar("0.08 * (1 - {Y}) * sin(pi * {X})^2", length), "z"]
        kinds: dict[str, dict[str, str]] = {
            "box": {}, "simplices": {"mesh/cells": "simplex"}, "adaptive": {"mesh/adaptivity/levels": "1"},
            "stretched": {"mesh/stretching": "; ".join(lines)},
            "bent": {"mesh/mapping": "; ".join(bump[:recipe.dimension])}}
        self.settings |= kinds[recipe.mesh]

    def script(self, size: float) -> str:
        """Gmsh meshes the unit box, so the cells are the same in any units."""
        is_3d = self.recipe.dimension == 3
        entity, whole, numbers = (("Surface", "Volume", (1, 2, 3, 4, 5, 6)) if is_3d else
                                  ("Curve", "Surface", (4, 2, 1, 3)))
        return "\n".join([
            'SetFactory("OpenCASCADE");',
            "Box(1) = {0, 0, 0, 1, 1, 1};" if is_3d else "Rectangle(1) = {0, 0, 0, 1, 1};",
            f"Mesh.MeshSizeMin = {size * (2 if is_3d else 1)};", "Mesh.MeshSizeMax = Mesh.MeshSizeMin;",
            "Mesh.MeshSizeFromPoints = 0;",
            f"Periodic {entity}{{{numbers[1]}}} = {{{numbers[0]}}} Translate{{1, 0, 0}};",
            *(f'Physical {entity}("{name}") = {{{number}}};' for name, number in zip(SIDES, numbers)),
            f'Physical {whole}("fluid") = {{1}};', f"Mesh.ScalingFactor = {self.units.length};", ""])

    def add_fluid(self) -> None:
        recipe, units = self.recipe, self.units
        gravity = -recipe.gravity * units.speed / self.time
        depth = " * cos(pi * {Z})"
        self.settings |= {
            "fluid/viscosity": self.scalar(recipe.viscosity, self.stress * self.time),
            "fluid/gravity": ", ".join(map(str, [0, gravity, 0][:recipe.dimension])),
            "fluid/body force": self.vector(self.stress / units.length, recipe.force,
                                            f"{self.disguise.perturbation} * {{V}}"),
            "initial conditions/velocity": self.velocity(
                f"{recipe.swirl} * sin(2 * pi * {{X}}) * sin(2 * pi * {{Y}}) / 2" + depth,
                f"-{recipe.swirl} * cos(2 * pi * {{X}}) * sin(pi * {{Y}})^2" + depth)}
        if recipe.rotation:
            self.settings["fluid/rotation"] = ", ".join(
                [str(recipe.rotation / self.time)] * (1 if recipe.dimension == 2 else 3))
        if recipe.is_boussinesq:
            self.settings["fluid/reference density"] = units.density
        # A law must stay positive, whatever a source does.
        share = "{A}" if recipe.keeps_bounds else "(1 + tanh({A})) / 2"
        key, formula = {"nothing": ("initial conditions/density", "0"),
                        "itself": ("initial conditions/density", recipe.profile),
                        "a linear law": ("fluid/density", share),
                        "a curved law": ("fluid/density", f"({share})^2")}[recipe.density]
        self.settings[key] = self.scalar(f"{recipe.contrast} * {formula}", units.density, 1)

    def add_boundaries(self) -> None:
        recipe, tiny = self.recipe, self.disguise.perturbation
        walls: dict[str, tuple[str, dict[str, str]]] = {
            "no slip": ("velocity", {"velocity": self.velocity(0)}),
            "moving": ("velocity", {"velocity": self.velocity("tanh(4 * {t}) * sin(pi * {X})^2")}),
            "symmetry": ("symmetry", {}),
            "slip": ("symmetry", {"slip length": self.scalar(0.1, self.units.length)}),
            "wind": ("symmetry", {"traction": self.vector(self.stress, "0.1 * ({t} > 0.1)")})}
        self.side("bottom", *walls[recipe.floor])
        self.side("top", *walls[recipe.lid])
        for name in SIDES[4:2 * recipe.dimension]:
            self.side(name, "symmetry")

        entering = {"a/inflow": self.concentration(recipe.profile), "b/inflow": self.concentration(0.5)}
        if recipe.density == "itself":
            entering["density"] = self.scalar(f"{recipe.contrast} * {recipe.profile}", self.units.density, 1)
        weight = f"{recipe.gravity} * ({{Y}} - 1)"
        if recipe.ends == "walls":
            self.side("left", "no slip")
            self.side("right", "symmetry")
        if recipe.ends == "inlet":
            self.side("left", "velocity", entering | {
                "velocity": self.velocity("tanh(5 * {t}) * 4 * {Y} * (1 - {Y})")})
        if recipe.ends == "pressures":
            self.side("left", "traction", entering | {
                "traction": self.vector(self.stress, f"1 - {weight}", tiny)})
        if recipe.ends in ("inlet", "pressures"):
            self.side("right", "traction", entering | {"traction": self.vector(self.stress, weight, tiny)})

    def add_scalars(self) -> None:
        recipe, units = self.recipe, self.units
        diffusion, rate = units.length * units.speed, units.scalar / self.time
        reaction = recipe.source if "{B}" in recipe.source else "0"
        self.settings |= {
            "scalars/a/initial": self.concentration(recipe.profile),
            "scalars/a/diffusivity": self.scalar(recipe.diffusivity, diffusion),
            "scalars/a/source": self.scalar(recipe.source, rate, self.disguise.perturbation),
            "scalars/b/initial": self.concentration(SMOOTH), "scalars/b/source": self.scalar(reaction, rate)}
        wall: dict[str, dict[str, str]] = {
            "none": {}, "value": {"value": self.concentration(1)},
            "flux": {"flux": self.scalar("-0.02 * record({t})", units.scalar * units.speed)}}
        for key, value in wall[recipe.scalar_wall].items():
            self.settings[f"boundary conditions/bottom/a/{key}"] = value
        if self.disguise.has_passive_scalar:
            self.settings |= {"scalars/age/source": 1, "scalars/age/diffusivity": 0.01 * diffusion}

    def save(self, folder: Path) -> Path:
        """Returns the path of the parameter file."""
        lines = []
        for path, value in self.settings.items():
            *sections, key = path.split("/")
            lines += [*(f"subsection {name}" for name in sections), f"set {key} = {value}",
                      *["end"] * len(sections)]
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in {**self.files, "case.prm": "\n".join(lines) + "\n"}.items():
            (folder / name).write_text(text)
        return folder / "case.prm"
