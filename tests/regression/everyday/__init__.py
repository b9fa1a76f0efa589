"""A seeded generator of everyday flows whose answers are known beforehand.

A seed picks one of the FAMILIES, and draws its units, mesh, degree and data. The solver's settings are the
defaults. To add a family, write a function that fills in a Draft, and list it here.
"""

from collections.abc import Callable

from .curved import hilly_lock, spinning_ring, turning_ring
from .driven import cavity, channel, oscillating_column, shear, stream, vortices
from .draft import Draft
from .forced import forced_seiche, porous_plug, rotating_layer, windy_lake
from .layered import collapse, creeping, layers, seiche
from .openings import draining_tank, leaving_vortex, plume
from .scalars import add_dye, conduction, heated_cavity, heated_channel, salty_lock, spill, wave
from .switched import dose, push, thickening

FAMILIES = (channel, shear, oscillating_column, stream, vortices, cavity, layers, seiche, collapse,
            leaving_vortex, plume, draining_tank, push, dose, thickening, creeping,
            wave, conduction, heated_channel, heated_cavity, salty_lock, spill,
            rotating_layer, windy_lake, porous_plug, forced_seiche, turning_ring, spinning_ring, hilly_lock)


def generate(seed: int, family: Callable[[Draft], None] | None = None) -> Draft:
    family = family or FAMILIES[seed % len(FAMILIES)]
    draft = Draft(seed, family.__name__)
    family(draft)
    if seed % 7 == 0 and "time/end time" in draft.settings and "time/steps" not in draft.settings:
        # The dye asks for steps of its own.
        draft.checks = [check for check in draft.checks if check[0] != "steps"]
        add_dye(draft)
        draft.expect_steps(max(2000, round(50 * draft.laps)))
    if seed % 3 == 0 and not draft.is_simplex and "mesh/file" not in draft.settings:
        draft.adapt()
    return draft
