"""A seeded generator of everyday flows whose answers are known beforehand.

A seed picks one of the FAMILIES, and draws its units, mesh, degree and data. The solver's settings are the
defaults. To add a family, write a function that fills in a Draft, and list it here.
"""

from collections.abc import Callable

from .driven import cavity, channel, oscillating_column, shear, stream, vortices
from .draft import Draft
from .layered import collapse, creeping, layers, seiche
from .openings import draining_tank, leaving_vortex, plume
from .switched import dose, push, thickening

FAMILIES = (channel, shear, oscillating_column, stream, vortices, cavity, layers, seiche, collapse,
            leaving_vortex, plume, draining_tank, push, dose, thickening, creeping)


def generate(seed: int, family: Callable[[Draft], None] | None = None) -> Draft:
    family = family or FAMILIES[seed % len(FAMILIES)]
    draft = Draft(seed, family.__name__)
    family(draft)
    return draft
