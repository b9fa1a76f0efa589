"""Flows along curved walls."""

import math

from .draft import Draft


def ring(case: Draft) -> tuple[float, float]:
    """Around the origin, from a box or from Gmsh. Returns the radii. The inner wall is Y's low side."""
    inner = case.length * case.between(0.7, 5)
    around = math.ceil(5 * (1 + inner / case.length)) + case.pick(0, 3)
    case.box(2 * math.pi * inner, (around, 2), (2, 3), "X")
    radius = f"({inner} + Y)"
    case.bend(f"{radius} * cos(X / {inner})", f"{radius} * sin(X / {inner})")
    outer = inner + case.length
    if case.dimension == 2 and case.is_simplex and case.chance(0.7):
        low, high = case.sides("Y")
        case.files[f"{case.name}.geo"] = f"""SetFactory("OpenCASCADE");
            Circle(1) = {{0, 0, 0, {inner / case.length}}};
            Circle(2) = {{0, 0, 0, {outer / case.length}}};
            Curve Loop(1) = {{1}};
            Curve Loop(2) = {{2}};
            Plane Surface(1) = {{2, 1}};
            Mesh.MeshSizeMax = 0.5;
            Mesh.ScalingFactor = {case.length};
            Physical Curve("{low}") = {{1}};
            Physical Curve("{high}") = {{2}};
            Physical Surface(1) = {{1}};
            """
        case.origin = [0, 0]
        case.settings |= {"mesh/file": f"{case.name}.geo", "mesh/order": case.pick(3, 4, 5),
                          "mesh/periodic": ""}
    case.size[0] = math.pi * (inner + outer)
    return inner, outer


def turning_ring(case: Draft) -> None:
    """Circular Couette flow, too slow for Taylor's vortices."""
    inner, outer = ring(case)
    viscosity = case.viscosity(case.between(0.01, 20))
    case.fluid(viscosity, gravity=case.pick(0, case.between(1, 1e4) * case.speed**2 / case.length))
    rate = f"{case.speed * inner / (outer**2 - inner**2)} * ({outer**2} / (X^2 + Y^2) - 1)"
    velocity = case.vector(f"-Y * {rate}", f"X * {rate}")
    turning = case.speed / inner
    case.side("Y", "low", "velocity", velocity=case.vector(f"-Y * {turning}", f"X * {turning}"))
    case.side("Y", "high", "no slip")
    if case.chance(0.5):
        case.steady()
    else:
        case.until(2 * case.density * case.length**2 / viscosity)
    case.expect_velocity(velocity, 0.02)
    case.expect_steps(400)


def spinning_ring(case: Draft) -> None:
    """Between walls without friction a solid rotation goes on, whatever rings of density it has."""
    inner, outer = ring(case)
    ratio = case.pick(1, 1.02, 3)
    density = f"{case.density} * (1 + {ratio - 1} * (X^2 + Y^2 - {inner**2}) / {outer**2 - inner**2})"
    case.fluid(case.viscosity(case.between(1, 1e3)), density if ratio > 1 else None)
    velocity = case.vector(f"-Y * {case.speed / outer}", f"X * {case.speed / outer}")
    case.settings["initial conditions/velocity"] = velocity
    case.side("Y", "both", "symmetry")
    case.until(case.between(0.3, 3) * outer / case.speed)
    case.expect_velocity(velocity, 0.02)
    case.expect_mass_kept()
    case.expect_steps(400)


def hilly_lock(case: Draft) -> None:
    """A heavy fluid runs over a hill with its mass and bounds, and gains no more than it can release."""
    length = case.length * case.between(1.5, 5)
    case.box(length, (8, 4), (1, 2, 3))
    hill = f"{case.random.uniform(0.05, 0.35) * case.length} * sin(pi * X / {length})^{case.pick(1, 2, 4)}"
    case.bend("X", f"Y + (1 - Y / {case.length}) * {hill}")
    light = case.density / case.pick(1.02, 1.5, 3, 20)
    gravity = case.speed**2 / case.length / (1 - light / case.density)
    case.fluid(case.viscosity(case.between(100, 1e4)),
               f"{light} + {case.density - light} * (1 - tanh((X / {length} - 0.4) / 0.1)) / 2", gravity)
    case.side("X", "both", "symmetry")
    case.side("Y", "both", case.pick("symmetry", "no slip"))
    case.until(case.random.uniform(0.5, 2) * case.length / case.speed)
    available = case.density * case.speed**2 * case.volume / 8
    case.expect("kinetic energy", lambda result: max(result.column("kinetic_energy")) / available, 1)
    case.expect("lack of motion", lambda result: available / max(result.column("kinetic_energy")), 200)
    case.expect_density(light, case.density)
    case.expect_mass_kept()
    case.expect_steps(600)
