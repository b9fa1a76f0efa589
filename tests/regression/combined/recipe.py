"""The random choices of a flow in the unit square or cube, with speeds, times and scalars near one.

Formulas have these fields: {X}, {Y}, {Z} and {t}; the velocity {U} and {V}; the scalars {A} and {B}.
"""

import random
from dataclasses import dataclass

SMOOTH = "(0.5 + 0.4 * cos(2 * pi * {X}) * cos(pi * {Y}) * cos(pi * {Z}))"
LAYERED = "(0.5 + 0.5 * tanh(5 * ({Y} - 0.5 + 0.1 * cos(2 * pi * {X}) * cos(pi * {Z}))))"
SHARP = "({Y} > 0.37 + 0.1 * sin(2 * pi * {X}))"
RECORD = "time,value\n0,0\n0.2,0\n0.2001,1\n0.3,0.7\n0.31,0\n0.6,0.4\n5,0.4\n"

# Each keeps A between 0 and 1.
BOUNDED_SOURCES = ("-2 * {A}", "3 * {A} * (1 - {A})", "1e5 * (0.5 - {A}) * {Y}^2", "-{A}^1.5",
                   "4 * record({t}) * (1 - {A})", "-5 * {A} * {B}")
OTHER_SOURCES = ("{V}", "cos(5 * {t}) * {Y}", "4 * ({t} > 0.3 & {t} < 0.35)", "{A}")


@dataclass(frozen=True)
class Recipe:
    dimension: int
    mesh: str
    degree: int
    scheme: str
    end_time: float
    ends: str  # Along X.
    floor: str
    lid: str
    swirl: float
    viscosity: str
    force: str
    rotation: float
    density: str  # What it comes from.
    contrast: float
    gravity: float
    is_boussinesq: bool
    profile: str  # Of the density or of A.
    diffusivity: str
    source: str
    scalar_wall: str

    @staticmethod
    def draw(seed: int) -> "Recipe":
        chance = random.Random(seed)
        pick = chance.choice
        dimension = pick((2, 2, 2, 2, 3))
        viscosity = 10 ** chance.uniform(-2.3, -1)
        diffusivity = 10 ** chance.uniform(-3, -1)
        contrast = pick((0.01, 0.5, 2, 15))
        diffuses = pick(("0", f"{diffusivity}", f"{diffusivity}", f"{diffusivity} * {{A}}^2"))
        return Recipe(
            dimension=dimension,
            mesh=pick(("box", "simplices", "stretched", "bent", "unstructured", "adaptive")),
            degree=pick((1, 2, 2, 3) if dimension == 2 else (1, 1, 2)),
            scheme=pick(("esdirk64", "esdirk64", "tr-bdf2")),
            end_time=chance.uniform(0.4, 0.8),
            ends=pick(("periodic", "periodic", "walls", "inlet", "pressures")),
            floor=pick(("no slip", "symmetry", "slip")),
            lid=pick(("no slip", "symmetry", "wind", "moving")),
            swirl=pick((0, 0.3, 1)),
            viscosity=f"{viscosity} * " + pick(("1", "1", "exp(2 * {A} - 1)", "(0.5 + {Y})")),
            force=pick(("0", "0", "-3 * {U}", "sin(4 * {t}) * {Y}", "record({t})")),
            rotation=pick((0, 0, 0, 2)),
            density=pick(("nothing", "itself", "a linear law", "a curved law")),
            contrast=contrast,
            gravity=pick((0, 1, 1, -1)) * (1 + contrast) / contrast,
            is_boussinesq=contrast < 1 and chance.random() < 0.5,
            profile=pick((SMOOTH, LAYERED, LAYERED, SHARP)),
            diffusivity=diffuses,
            source=pick(("0", pick(BOUNDED_SOURCES), pick(BOUNDED_SOURCES), pick(OTHER_SOURCES))),
            scalar_wall="none" if diffuses == "0" else pick(("none", "value", "flux")))

    @property
    def keeps_bounds(self) -> bool:
        return self.source not in OTHER_SOURCES and self.scalar_wall != "flux"

    @property
    def can_drift(self) -> bool:
        """Whether it is the same on a uniform current, and its mesh is fine enough to show that."""
        return (self.ends == "periodic" and self.mesh != "bent" and self.floor != "slip"
                and self.rotation == 0 and self.profile != SHARP and self.degree > 1 and self.dimension == 2)
