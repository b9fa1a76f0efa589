"""Heat, salt and dye: carried, diffusing, reacting, and weighing on the flow."""

import math

from harness import Result

from .draft import Draft

NUSSELT_NUMBERS = {1e3: 1.118, 1e4: 2.24475, 1e5: 4.52164}  # As in data/convection.csv.


class Scalar:
    """A scalar in any unit, which goes from `low` to `high` as a shape goes from 0 to 1."""

    def __init__(self, case: Draft, name: str, shape: object, diffusivity: object,
                 source: object = 0) -> None:
        self.case, self.name = case, name
        self.range = case.between(1e-9, 1e3)
        self.low = self.range * case.pick(0, 0, -0.5, case.between(1, 1e3))
        self.high = self.low + self.range
        self.shape = f"(({name} - ({self.low})) / {self.range})"
        self.set(initial=self.of(shape), diffusivity=diffusivity)
        if source:
            self.set(source=f"{self.range} * ({str(source).replace('C', self.shape)})")

    def of(self, shape: object) -> str:
        return f"{self.low} + {self.range} * ({shape})"

    def set(self, **keys: object) -> None:
        for key, value in keys.items():
            self.case.settings[f"scalars/{self.name}/{key}"] = self.case.scalar(value)

    def expect_shape(self, shape: str, limit: float) -> None:
        self.set(exact=self.of(shape))
        self.case.expect(f"error in {self.name}", lambda result: result.final[f"error_{self.name}"]
                         / (self.range * math.sqrt(self.case.volume)), limit)

    def expect_bounds(self) -> None:
        self.case.expect(f"{self.name} out of bounds", lambda result: max(
            self.low - min(result.column(f"{self.name}_min")),
            max(result.column(f"{self.name}_max")) - self.high) / self.range, 1e-11)
        self.case.expect_small_repairs(self.name)

    def expect_kept(self) -> None:
        def drift(result: Result) -> float:
            integrals = result.column(f"{self.name}_integral")
            return abs(integrals[-1] - integrals[0]) / (self.range * self.case.volume)

        self.case.expect(f"drift of {self.name}", drift, 1e-8)

    def weigh(self, viscosity: float, buoyancy: float, contrast: float, is_boussinesq: bool) -> None:
        """At the high end the fluid is lighter by `contrast`, and has the acceleration `buoyancy`."""
        self.case.fluid(viscosity, gravity=buoyancy / contrast)
        del self.case.settings["initial conditions/density"]
        self.case.settings["fluid/density"] = f"{self.case.density} * (1 - {contrast} * {self.shape})"
        if is_boussinesq:
            self.case.settings["fluid/reference density"] = self.case.density


def add_dye(case: Draft) -> None:
    """To any flow in time. It must stay within its bounds."""
    peclet = case.pick(math.inf, case.between(1, 1e7))
    dye = Scalar(case, "dye", f"(1 + cos(2 * pi * Y / {case.length})) / 2", case.speed * case.length / peclet)
    for key in [key for key in case.settings if key.endswith("/type")]:
        case.settings[key.replace("/type", "/dye/inflow")] = dye.low
    dye.expect_bounds()


def wave(case: Draft) -> None:
    """A stream carries a wave of a scalar, which diffuses and perhaps decays."""
    length = case.length * case.aspect()
    case.box(length, (6, 4), (2, 3, 4), "XY")
    case.fluid(case.viscosity(case.between(1, 1e4)))
    case.settings["initial conditions/velocity"] = case.vector(case.speed, 0)
    wavenumber = 2 * math.pi / length
    diffusivity = case.speed * length / case.pick(math.inf, case.between(1e-2, 1e6))
    decay = case.pick(0, case.between(0.1, 100) * case.speed / length)
    rate = diffusivity * wavenumber**2 + decay
    scalar = Scalar(case, "c", f"(1 + sin({wavenumber} * X)) / 2", diffusivity,
                    decay and f"{decay} * (0.5 - C)")
    case.until(min(length / case.speed, case.between(1, 30) / max(rate, 1e-300)))
    scalar.expect_shape(f"(1 + exp(-{rate} * t) * sin({wavenumber} * (X - {case.speed} * t))) / 2", 1e-2)
    if not decay:  # A reaction's balance holds only to the solver's tolerance.
        scalar.expect_kept()
    case.expect_steps(300)


def conduction(case: Draft) -> None:
    """A stable layering at rest diffuses, for a moment or until it is steady."""
    cells = (case.pick(2, 4), 6)
    case.box(case.length * cells[0] / 6 * case.aspect(), cells, (2, 3))
    diffusivity = case.speed * case.length / case.between(1, 1e5)
    rate = diffusivity * (math.pi / case.length)**2
    shape = f"Y / {case.length} + 0.3 * exp(-{rate} * t) * sin(pi * Y / {case.length})"
    heat = Scalar(case, "T", shape, diffusivity)
    viscosity = case.density * diffusivity * case.pick(0.7, 7, 700)
    if case.is_simplex:  # These cannot hold the layering at rest.
        case.fluid(viscosity)
    else:
        heat.weigh(viscosity, case.speed**2 / case.length, case.between(1e-4, 0.5), case.chance(0.5))
        case.needs_level_cells = True
    case.side("X", "both", case.pick("symmetry", "no slip"))
    case.side("Y", "low", "no slip", **{"T/value": heat.low})
    case.side("Y", "high", case.pick("symmetry", "no slip"), **{"T/value": heat.high})
    if case.chance(0.3):
        case.steady()
        heat.set(initial=heat.of(shape.replace("* t", "* 0")))
        heat.expect_shape(f"Y / {case.length}", 1e-6)
    else:
        case.until(case.between(0.1, 100) / rate)
        heat.expect_shape(shape, 1e-3)
    heat.expect_bounds()
    case.expect("speed", lambda result: math.sqrt(
        max(result.column("kinetic_energy")) / (case.density * case.volume)) / case.speed, 1e-6)
    case.expect_steps(200)


def heated_channel(case: Draft) -> None:
    """What a wall gives to a steady stream leaves through its ends."""
    length = case.length * 2 * case.aspect()
    case.box(length, (8, 4), (1, 2, 3))
    case.fluid(case.viscosity(case.between(0.1, 100)))
    diffusivity = case.speed * case.length / case.between(0.1, 1e4)
    heat = Scalar(case, "T", 0, diffusivity)
    profile = f"{6 * case.speed / case.length**2} * Y * ({case.length} - Y)"
    case.side("X", "low", "velocity", velocity=case.vector(profile, 0), **{"T/value": heat.low})
    case.opening("X", "high", 0)
    flux = heat.range * case.speed * case.length / length
    case.side("Y", "low", "no slip", **{"T/flux": -flux})
    case.side("Y", "high", "no slip")
    case.steady()
    case.settings["output/boundaries"] = "all"
    supply = flux * case.volume / case.length

    def outflow(result: Result, *sides: str) -> float:
        return sum(result.final[f"T_flux_{side}"] for side in sides) / supply

    case.expect("imbalance", lambda result: abs(outflow(result, *case.sides("X")) - 1), 1e-5)
    case.expect("error in the wall's flux", lambda result: abs(outflow(result, case.sides("Y")[0]) + 1), 1e-5)


def heated_cavity(case: Draft) -> None:
    """De Vahl Davis's square of air, from rest."""
    rayleigh = case.pick(*NUSSELT_NUMBERS) if case.dimension == 2 else 1e3
    case.box(case.length, {1e3: (5, 5), 1e4: (8, 8), 1e5: (10, 10)}[rayleigh],
             (2, 3) if rayleigh < 1e5 else (3,))
    diffusivity = case.speed * case.length
    heat = Scalar(case, "T", case.pick(0, 0.5), diffusivity)
    is_boussinesq = case.chance(0.7)
    heat.weigh(0.71 * case.density * diffusivity, 0.71 * rayleigh * diffusivity**2 / case.length**3,
               case.between(1e-4, 0.5 if is_boussinesq else 1e-3), is_boussinesq)
    case.side("X", "low", "no slip", **{"T/value": heat.high})
    case.side("X", "high", "no slip", **{"T/value": heat.low})
    case.side("Y", "both", "no slip")
    if rayleigh == 1e5 or case.chance(0.6):
        case.steady()
    else:
        case.until(case.between(1, 100) * case.length**2 / diffusivity)
    case.settings["output/boundaries"] = "all"
    flux = NUSSELT_NUMBERS[rayleigh] * diffusivity * heat.range * case.volume / case.length**2
    case.expect("error in the Nusselt number",
                lambda result: abs(result.final[f"T_flux_{case.sides('X')[1]}"] / flux - 1), 1e-2)
    heat.expect_bounds()
    case.expect_steps(400)


def salty_lock(case: Draft) -> None:
    """Fresh water, behind a ragged gate, runs over salt water."""
    length = case.length * case.between(2, 5)
    case.box(length, (12, 5), (1, 2, 3))
    viscosity = case.viscosity(case.between(100, 1e5))
    gate = f"{length} * (0.45 + 0.05 * noise(4 * Y / {case.length}, 0, 0, {case.random.randrange(1000)}))"
    fresh = Scalar(case, "fresh", f"X < {gate}", viscosity / case.density / case.pick(1, 700, math.inf))
    contrast = case.pick(0.003, 0.03, 0.6, 0.95)
    fresh.weigh(viscosity, case.speed**2 / case.length, contrast, case.chance(0.4))
    case.side("X", "both", "symmetry")
    case.side("Y", "both", case.pick("symmetry", "no slip"))
    case.until(2 * case.length / case.speed)
    case.settings["time/tolerance"] = case.pick(1e-2, 1e-3)
    # Two level layers would have released an eighth.
    unit = case.density * case.speed**2 * case.volume
    case.expect("kinetic energy", lambda result: max(result.column("kinetic_energy")) / unit, 1 / 8)
    case.expect("lack of motion", lambda result: unit / max(result.column("kinetic_energy")), 100)
    case.expect_density(case.density * (1 - contrast), case.density)
    fresh.expect_bounds()
    fresh.expect_kept()
    case.expect_steps(500)


def spill(case: Draft) -> None:
    """A source that a table switches on and off releases a known amount into still or flowing fluid."""
    case.box(case.length * case.aspect(), (4, 4), (0, 1, 2, 3), "X")
    case.fluid(case.viscosity(case.between(1, 1e3)), gravity=case.pick(0, case.speed**2 / case.length))
    case.settings["initial conditions/velocity"] = case.vector(case.pick(0, case.speed), 0)
    case.side("Y", "both", "symmetry")
    end = case.between(0.1, 3) * case.size[0] / case.speed
    duration = end * case.between(1e-3, 0.1)
    middle = case.random.uniform(0.2, 0.8) * end
    case.table("release", [(0, 0), (middle - duration, 0), (middle, 1), (middle + duration, 0), (end, 0)])
    pulse = case.pick("release(t)", f"exp(-pi * ((t - {middle}) / {duration})^2)")
    scalar = Scalar(case, "c", 0, case.pick(0, case.between(1e-3, 1e3) * case.length**2 / end),
                    f"{pulse} / {duration} * 2 * Y / {case.length}")
    case.until(end)
    case.expect("error in the amount", lambda result: abs(
        (result.final["c_integral"] / case.volume - scalar.low) / scalar.range - 1), 2e-3)
    case.expect_steps(500)
