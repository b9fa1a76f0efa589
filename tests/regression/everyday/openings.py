"""Fluid comes back through a traction boundary."""

import math

from .draft import Draft


def leaving_vortex(case: Draft) -> None:
    """A stream carries a faster vortex out, and is then alone again."""
    case.box(2 * case.length, (12, 6), (1, 2, 2, 3))
    case.fluid(case.viscosity(case.between(300, 1e5)))
    radius = 0.15 * case.length
    along, up = f"(X - {case.length}) / {radius}", f"(Y - {case.length / 2}) / {radius}"
    strength = case.pick(-1, 1) * case.between(1.5, 4) * case.speed
    swirl = f"{strength} * exp(0.5 - (({along})^2 + ({up})^2) / 2)"
    case.settings["initial conditions/velocity"] = case.vector(f"{case.speed} - ({swirl}) * {up}",
                                                               f"({swirl}) * {along}")
    case.side("X", "low", "velocity", velocity=case.vector(case.speed, 0))
    case.opening("X", "high", case.pick(0, 1e3 * case.density * case.speed**2))
    case.side("Y", "both", "symmetry")
    case.until(3 * case.length / case.speed)
    case.settings["time/tolerance"] = case.pick(1e-2, 1e-3)
    case.expect("gain of energy", lambda result: max(result.column("kinetic_energy"))
                / result.column("kinetic_energy")[0], 1.3)
    case.expect_energy(case.speed**2, 0.3)


def plume(case: Draft) -> None:
    """A light jet rises out of an open top, perhaps drawing in fluid from open sides."""
    width = case.length / 1.5
    case.box(width, (6, 9), (1, 1, 2))
    gravity = case.speed**2 / case.length
    light = case.density / case.pick(1.1, 2, 7, 30)
    case.fluid(case.viscosity(case.between(300, 2e4)), gravity=gravity)
    jet = f"{0.1 * case.speed} * max(0, 1 - 16 * (X / {width} - 0.5)^2)"
    case.side("Y", "low", "velocity", velocity=case.vector(0, jet), density=light)
    hydrostatic = f"{case.density * gravity} * ({case.length} - Y)"
    case.opening("Y", "high", hydrostatic, density=case.density)
    if case.chance(0.4):
        case.opening("X", "both", hydrostatic, density=case.density)
    else:
        case.side("X", "both", case.pick("symmetry", "no slip"))
    case.until(10 * case.length / case.speed)
    case.settings["time/tolerance"] = 1e-2
    # Falling through the whole height would give a mean square speed of 2.
    case.expect("mean square speed", lambda result: 2 * max(result.column("kinetic_energy"))
                / (case.density * case.volume * case.speed**2), 0.5)
    case.expect_density(light, case.density)


def draining_tank(case: Draft) -> None:
    """Water under air sloshes in a tank with an open top, or runs out of an open side too."""
    length = case.length * case.between(1, 4)
    case.box(length, (8, 6), (1, 2, 2))
    gravity = case.speed**2 / case.length
    air = case.density / 830
    viscosity = case.viscosity(case.between(1e3, 1e6))
    surface = f"{case.length} * (0.5 + {case.random.uniform(0.05, 0.25)} * cos(pi * X / {length}))"
    case.fluid(case.pick(viscosity, f"{viscosity / case.density} * rho"),
               f"if(Y < {surface}, {case.density}, {air})", gravity)
    atmosphere = f"{case.pick(0, 10 * case.density * case.speed**2)} + {air * gravity} * ({case.length} - Y)"
    case.side("X", "both", "symmetry")
    case.side("Y", "low", "symmetry")
    case.opening("Y", "high", atmosphere, density=air)
    if case.chance(0.4):
        case.opening("X", "high", atmosphere, density=air)
    case.until(3 * math.sqrt(length * case.length) / case.speed)
    case.settings["time/tolerance"] = 1e-2
    potential = case.density * gravity * case.length * case.volume * (0.5**2 + 0.25**2 / 2) / 2
    case.expect("kinetic over potential energy",
                lambda result: max(result.column("kinetic_energy")) / potential, 1)
    case.expect_density(air, case.density)
    case.expect_steps(1500)
