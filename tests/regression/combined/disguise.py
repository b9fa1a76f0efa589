"""Changes to a case that must not change its answer."""

import random
from dataclasses import dataclass, fields, replace


@dataclass(frozen=True)
class Units:
    length: float = 1
    speed: float = 1
    density: float = 1
    scalar: float = 1


@dataclass(frozen=True)
class Disguise:
    """The defaults change nothing. Offsets and the current are in the units."""

    units: Units = Units()
    origin: float = 0
    scalar_offset: float = 0
    current: float = 0
    tightening: float = 1
    has_passive_scalar: bool = False
    lengthening: float = 1
    n_outputs: int = 1
    perturbation: float = 0
    resumed_at: float = 0  # A share of the run.
    ranks: int = 1

    @staticmethod
    def draw(seed: int, can_drift: bool) -> "Disguise":
        chance = random.Random(f"disguise {seed}")
        units = Units(*(10 ** chance.uniform(*decades) for decades in ((-4, 4), (-4, 2), (-2, 4), (-9, 3))))
        return Disguise(units, chance.uniform(-100, 100), chance.choice((0, 273.15, -40)),
                        chance.choice((0, 1, -3)) if can_drift else 0, chance.choice((1, 0.1)), True,
                        chance.choice((1, 1.5)), chance.choice((1, 3, 7)), 1e-30,
                        chance.choice((0, chance.uniform(0.1, 0.9))), chance.choice((1, 1, 2, 3)))

    def parts(self) -> dict[str, "Disguise"]:
        """Each of its changes alone."""
        plain = Disguise()
        return {field.name: replace(plain, **{field.name: getattr(self, field.name)})
                for field in fields(self) if getattr(self, field.name) != getattr(plain, field.name)}
