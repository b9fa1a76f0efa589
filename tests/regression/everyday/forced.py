"""Rotation, wind, slip, drag, a held mean velocity, and forces in the density."""

import math

from .draft import Draft


def rotating_layer(case: Draft) -> None:
    """A force pushes a rotating fluid from rest, against a drag. Each circles its balance."""
    case.box(case.length * case.aspect(), (3, 3), (0, 1, 2), "XY")
    case.fluid(case.viscosity(case.between(1, 1e6)))
    frequency = case.speed / case.length * case.between(1e-2, 1e2)
    drag = frequency * case.pick(0, case.between(0.01, 1e6))
    rotation = case.point([0, 0, frequency / 2]) if case.dimension == 3 else frequency / 2
    u, v = ("uvw"[axis] for axis in case.axes[:2])
    rate = complex(drag, frequency)
    case.settings |= {"fluid/rotation": rotation, "fluid/body force": case.vector(
        f"rho * ({case.speed * abs(rate)} - {drag} * {u})", f"-rho * {drag} * {v}")}
    end = case.pick(1, 3, 5) * math.pi / frequency
    case.until(end)
    case.laps = case.speed * end / case.length
    case.expect_energy((case.speed * (1 + math.exp(-drag * end)))**2, 1e-2)
    case.expect_steps(400)


def windy_lake(case: Draft) -> None:
    """Wind drives a layer over a bed that slips, perhaps against a pressure that allows no net flow."""
    case.box(case.length * case.aspect(), (3, 3), (2, 3), "X")
    viscosity = case.viscosity(case.between(0.01, 300))
    case.fluid(viscosity, gravity=case.pick(0, 1e4 * case.speed**2 / case.length))
    slip = case.pick(0, case.between(1e-3, 3))
    case.side("Y", "low", "symmetry", **{"slip length": slip * case.length})
    case.side("Y", "high", "symmetry", traction=case.vector(viscosity * case.speed / case.length, 0))
    curvature = 0.0
    if case.chance(0.5):
        case.settings["fluid/mean velocity"] = case.point([0, 0])
        curvature = (slip + 1 / 2) / (slip + 1 / 3)
    height = f"Y / {case.length}"
    profile = f"{1 - curvature} * ({slip} + {height}) + {curvature / 2} * ({height})^2"
    if case.chance(0.5):
        case.steady()
    else:
        case.until(20 * (1 + slip) * case.density * case.length**2 / viscosity)
    case.expect_velocity(case.vector(f"{case.speed} * ({profile})", 0), 1e-3)
    case.expect_steps(400)


def porous_plug(case: Draft) -> None:
    """A held stream passes a porous plug. The driving force is Darcy's."""
    length = case.length * 3 * case.aspect()
    case.box(length, (6, 2), (0, 1, 2, 3), "X")
    case.fluid(case.viscosity(case.between(0.01, 1e4)))
    drag = case.density * case.speed / length * case.between(1, 1e9)
    law = case.pick(f"{drag}", f"{drag / case.speed} * sqrt(u^2 + v^2 + w^2)") + f" * (X < {length / 3})"
    components = [f"-{law} * {u}" for u in "uvw"[:case.dimension]]
    case.settings["fluid/body force"] = case.scalar("; ".join(components))
    case.side("Y", "both", "symmetry")
    if case.chance(0.5):
        case.steady()
        case.settings["fluid/mean velocity"] = case.point([case.speed, 0])
    else:
        end = case.between(1, 100) * length / case.speed
        case.until(end)
        case.settings["fluid/mean velocity"] = case.vector(f"{case.speed} * min(1, t / {end / 3})", 0)
    case.expect_velocity(case.vector(case.speed, 0), 1e-5)
    force = f"driving_force_{'xyz'[case.axes[0]]}"
    case.expect("error in the force",
                lambda result: abs(3 * result.final[force] / (drag * case.speed) - 1), 1e-4)
    case.expect_steps(100)


def forced_seiche(case: Draft) -> None:
    """A standing wave in a stratification that is written as a force in the density, or in a scalar."""
    height = case.length
    length = height * case.between(1, 30)
    case.box(length, (5, 5), (2, 3))
    buoyancy_frequency = case.speed / height
    frequency = buoyancy_frequency * height / math.hypot(length, height)
    amplitude = height * case.between(1e-5, 1e-3)
    lift = f"{amplitude} * cos(pi * X / {length}) * sin(pi * Y / {height})"
    viscosity = 1e-5 * case.density * frequency * height**2
    if case.chance(0.5):
        contrast = case.between(1e-4, 3e-3)
        case.fluid(viscosity, f"{case.density} * (1 + {contrast} * (0.5 - (Y - {lift}) / {height}))")
        force = f"-rho * {buoyancy_frequency**2 * height / contrast}"
    else:
        case.fluid(viscosity)
        case.settings |= {"scalars/lift/initial": case.scalar(lift),
                          "scalars/lift/source": "uvw"[case.axes[1]]}
        force = f"-rho * {buoyancy_frequency**2} * lift"
    case.settings["fluid/body force"] = case.vector(0, force)
    case.side("X", "both", "symmetry")
    case.side("Y", "both", "symmetry")
    case.until(2.5 * math.pi / frequency)
    case.expect_energy((buoyancy_frequency * amplitude)**2 / 4, 0.02)
    case.expect_steps(400)
