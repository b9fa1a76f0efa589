"""Fluids of several densities under gravity."""

import math

from harness import Result

from .draft import Draft


def layers(case: Draft) -> None:
    """Stable layers stay at rest for any time. Simplices must hold their density exactly."""
    cells = (case.pick(3, 6), case.pick(4, 7))
    is_periodic = case.chance(0.3)
    case.box(case.length * cells[0] / cells[1] * case.aspect(), cells, (1, 2, 3), "X" * is_periodic)
    gravity = case.speed**2 / case.length
    light = case.density / case.pick(1.0001, 1.03, 3, 800)
    level = case.pick(1, 2, 3) / cells[1] if case.is_simplex else case.random.uniform(0.2, 0.8)
    height = f"Y / {case.length}"
    profiles = ["1", f"1 - {height}", f"({height} < {level})"]
    if not case.is_simplex:
        profiles.append(f"(1 - tanh(({height} - {level}) / {case.between(0.01, 0.3)})) / 2")
    viscosity, profile = case.viscosity(case.between(100, 1e7)), case.pick(*profiles)
    case.fluid(viscosity, f"{light} + {case.density - light} * ({profile})", gravity)
    case.needs_level_cells = profile not in profiles[:2]
    case.side("Y", "both", case.pick("no slip", "symmetry"))
    if not is_periodic:
        case.side("X", "both", case.pick("no slip", "symmetry"))
    if case.chance(0.4):
        case.opening("Y", "high", case.pick(0, 100 * case.density * case.speed**2), density=light)
    case.until(case.between(1, 1e4) * case.length / case.speed)
    if case.chance(0.3):
        case.settings["time/steps"] = 30
    case.expect("speed", lambda result: math.sqrt(
        max(result.column("kinetic_energy")) / (case.density * case.volume)) / case.speed, 1e-9)
    case.expect_steps(40)
    case.expect_mass_kept()


def seiche(case: Draft) -> None:
    """A small standing wave in a weak, linear stratification, for 1 1/4 periods."""
    height = case.length
    length = height * case.aspect()
    case.box(length, (5, 5), (2, 3))
    gravity = case.speed**2 / height
    contrast = case.between(1e-5, 3e-3)
    amplitude = height * case.between(1e-5, 1e-3)
    buoyancy_frequency = math.sqrt(gravity * contrast / height)
    frequency = buoyancy_frequency * height / math.hypot(length, height)
    lift = f"{amplitude} * cos(pi * X / {length}) * sin(pi * Y / {height})"
    case.fluid(1e-5 * case.density * frequency * height**2,
               f"{case.density} * (1 + {contrast} * (0.5 - (Y - {lift}) / {height}))", gravity)
    case.side("X", "both", "symmetry")
    case.side("Y", "both", "symmetry")
    case.until(2.5 * math.pi / frequency)
    case.expect_energy((buoyancy_frequency * amplitude)**2 / 4, 0.02)
    case.expect_steps(400)
    case.expect_mass_kept()


def creeping(case: Draft) -> None:
    """Without inertia, a small wave in a linear stratification decays or grows at the rate of Stokes flow."""
    height = case.length
    length = height * case.between(0.5, 30)
    case.box(length, (5, 5), (2, 3))
    # In an unstable layering, a wave about as long as high would outgrow a longer one.
    contrast = (case.pick(-1, 1) if length < 2 * height else 1) * case.between(1e-3, 0.1)
    viscosity = case.viscosity(case.between(1e-20, 1e-4))
    gravity = viscosity * case.speed / (case.density * abs(contrast) * height**2)
    amplitude = height * case.between(1e-4, 3e-3)
    k, m = math.pi / length, math.pi / height
    rate = case.density * contrast * gravity / height * k**2 / (viscosity * (k**2 + m**2)**2)
    lift = f"{amplitude} * cos({k} * X) * sin({m} * Y)"
    case.fluid(viscosity, f"{case.density} * (1 + {contrast} * (0.5 - (Y - {lift}) / {height}))", gravity)
    case.side("X", "both", "symmetry")
    case.side("Y", "both", "symmetry")
    case.until(1 / abs(rate))
    rise = amplitude * rate * math.exp(-math.copysign(1, rate))
    case.expect_energy(rise**2 * (1 + (m / k)**2) / 4, 0.03)
    case.expect_steps(200)


def collapse(case: Draft) -> None:
    """A heavy column collapses on a coarse mesh. It must move, and create no energy."""
    length = case.length * case.between(1, 8)
    case.box(length, (case.pick(8, 12), case.pick(5, 6)), (1, 2, 2, 3))
    gravity = case.speed**2 / case.length
    ratio = case.pick(1.02, 3, 10, 50, 830, 830)
    light = case.density / ratio
    width, top = case.random.uniform(0.25, 0.5) * length, case.pick(0.63, 2) * case.length
    viscosity = case.viscosity(case.between(1e3, 1e6))
    case.fluid(case.pick(viscosity, f"{viscosity / case.density} * rho"),
               f"if(X < {width} & Y < {top}, {case.density}, {light})", gravity)
    case.side("X", "both", "symmetry")
    case.side("Y", "both", case.pick("symmetry", "no slip"))
    if top < case.length and case.chance(0.5):
        case.opening("Y", "high", 0, density=light)
    else:
        case.expect_mass_kept()
    case.until(case.random.uniform(1, 2.5) * case.length / case.speed / math.sqrt(1 - 1 / ratio))
    case.settings["time/tolerance"] = case.pick(1e-2, 1e-2, 1e-3)

    # That of the column's excess weight above the floor.
    top = min(top, case.length)
    available = (case.density - light) * gravity * top / 2 * case.volume * width / length * top / case.length

    def energy_gain(result: Result) -> float:
        floor = gravity * case.origin[1]
        energies = [row["kinetic_energy"] + row["potential_energy"] - floor * row["mass"]
                    for row in result.statistics]
        return (max(energies) - energies[0]) / available

    # At degree 1 the limiter flattens every front, and that mixing raises the potential energy.
    case.expect("gain of energy", energy_gain, 0.02 if case.degree > 1 else 0.06)
    case.expect("lack of motion", lambda result: available / max(result.column("kinetic_energy")), 50)
    case.expect_density(light, case.density)
    case.expect_steps(1500)
