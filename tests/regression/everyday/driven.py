"""Flows that walls, inlets and pressures drive."""

import math

from .draft import Draft


def ambient_pressure(case: Draft, gravity: float = 0) -> str:
    """Hydrostatic, and perhaps on top of an atmosphere that dwarfs the flow's own pressure."""
    atmosphere = case.pick(0, case.between(1, 1e8)) * case.density * case.speed**2
    return f"{atmosphere} + {case.density * gravity} * ({case.length} - Y)"


def channel(case: Draft) -> None:
    """Poiseuille flow, driven in any way, steady or from rest, and perhaps switched on late."""
    height, speed = case.length, case.speed
    cells = (case.pick(3, 5, 8), case.pick(2, 3, 4))
    length = height * cells[0] / cells[1] * case.aspect()
    drive = case.pick("inlet", "pressure", "force", "suction")
    case.box(length, cells, (1, 2, 3), periodic="X" if drive == "force" else "")
    viscosity = case.viscosity(case.between(0.01, 500))
    gravity = case.pick(0, case.between(1, 1e6) * speed**2 / height)
    case.fluid(viscosity, gravity=gravity)
    settling = 2 * case.density * height**2 / viscosity
    if case.chance(0.4):
        case.steady()
        switch = "1"
    else:
        start = case.random.uniform(0.1, 2) * settling
        switch = case.pick("1", f"(t > {start})", f"min(1, max(0, t / {start} * 10 - 9))",
                           f"(1 + tanh(30 * (t / {start} - 0.5))) / 2")
        case.until(start + settling)

    gradient = 8 * viscosity * speed / height**2
    profile = case.vector(f"{switch} * {4 * speed / height**2} * Y * ({height} - Y)", 0)
    ambient = ambient_pressure(case, gravity)
    case.side("Y", "both", "no slip")
    if drive == "force":
        case.settings["fluid/body force"] = case.vector(f"{switch} * {gradient}", 0)
    elif drive == "pressure":
        case.opening("X", "low", f"{ambient} + {switch} * {gradient * length}")
        case.opening("X", "high", ambient)
    else:
        case.side("X", "low" if drive == "inlet" else "high", "velocity", velocity=profile)
        case.opening("X", "high" if drive == "inlet" else "low", ambient)
    # The advected velocity holds the profile from degree 2 on.
    case.expect_energy(8 / 15 * speed**2, 1e-3 if case.degree > 1 else 2e-2)
    case.expect_steps(600)


def shear(case: Draft) -> None:
    """Couette flow. If the walls move against each other, fluid enters and leaves at both open ends."""
    cells = (case.pick(3, 6), case.pick(2, 4))
    is_periodic = case.chance(0.4)
    case.box(case.length * cells[0] / cells[1] * case.aspect(), cells, (0, 1, 2, 4), "X" * is_periodic)
    viscosity = case.viscosity(case.between(0.01, 300))
    case.fluid(viscosity)
    lower = case.pick(0, -1, -0.5)
    case.side("Y", "low", "velocity", velocity=case.vector(lower * case.speed, 0))
    case.side("Y", "high", "velocity", velocity=case.vector(case.speed, 0))
    if not is_periodic:
        case.opening("X", "both", ambient_pressure(case))
    if case.chance(0.5):
        case.steady()
    else:
        case.until(2 * case.density * case.length**2 / viscosity)
    # At degree 0 the advected velocity is constant in a cell.
    case.expect_energy((1 + lower + lower**2) / 3 * case.speed**2, 1e-3 if case.degree > 0 else 0.3)


def oscillating_column(case: Draft) -> None:
    """A pressure difference that changes its sign moves the fluid in a pipe without friction."""
    length = case.length * 3 * case.aspect()
    case.box(length, (6, 2), (0, 1, 2, 3))
    case.fluid(case.viscosity(case.between(1, 1e5)))
    frequency = case.between(0.3, 30) * case.speed / length
    ambient = ambient_pressure(case)
    amplitude = case.density * length * case.speed * frequency
    case.opening("X", "low", f"{ambient} + {amplitude} * cos({frequency} * t)")
    case.opening("X", "high", ambient)
    case.side("Y", "both", "symmetry")
    case.until(case.pick(1.5, 2.5) * math.pi / frequency)
    case.expect_energy(case.speed**2, 5e-3)


def stream(case: Draft) -> None:
    """A uniform, oblique stream carries a drop of any density, and stays uniform."""
    is_periodic = case.chance(0.4)
    case.box(case.length, (6, 6), (1, 2, 3), "XY" * is_periodic)
    angle = case.random.uniform(0, math.pi / 2)
    velocity = case.vector(case.speed * math.cos(angle), case.speed * math.sin(angle))
    ratio = case.pick(1.01, 3, 30, 1000, 0.001)
    drop = f"(X / {case.length} - 0.4)^2 + (Y / {case.length} - 0.4)^2 < 0.06"
    case.fluid(case.viscosity(case.between(10, 1e4)), f"{case.density} * if({drop}, {ratio}, 1)")
    case.settings["initial conditions/velocity"] = velocity
    for axis in "" if is_periodic else "XY":
        case.opening(axis, "high", 0, density=case.density)
        if case.chance(0.5):
            case.opening(axis, "low", 0, density=case.density)
        else:
            case.side(axis, "low", "velocity", velocity=velocity, density=case.density)
    case.until(0.4 * case.length / case.speed)
    case.expect_velocity(velocity, 1e-4)
    case.expect_density(case.density * min(ratio, 1), case.density * max(ratio, 1))
    if is_periodic:
        case.expect_mass_kept()


def vortices(case: Draft) -> None:
    """Taylor and Green's decaying vortices, between walls without friction or with their exact traction."""
    is_open = case.chance(0.5)
    width = case.length * case.between(0.5, 2)
    case.box(width * (0.7 if is_open else 1), (5, 5), (2, 3, 4))
    viscosity = case.viscosity(case.between(0.1, 100))
    case.fluid(viscosity)
    a, b = math.pi / width, math.pi / case.length
    rate = viscosity / case.density * (a**2 + b**2)
    end = min(1 / rate, case.length / case.speed)
    size = f"{case.speed} * exp(-{rate} * t)"
    velocity = case.vector(f"{size} * sin({a} * X) * cos({b} * Y)",
                           f"-{size} * {a / b} * cos({a} * X) * sin({b} * Y)")
    case.settings["initial conditions/velocity"] = velocity
    case.side("X", "both", "symmetry")
    case.side("Y", "both", "symmetry")
    if is_open:
        pressure = f"{case.density / 4} * ({size})^2 * (cos({2 * a} * X) + {(a / b)**2} * cos({2 * b} * Y))"
        case.side("X", "high", "traction", traction=case.vector(
            f"{viscosity * a} * {size} * cos({a} * X) * cos({b} * Y) - {pressure}",
            f"{viscosity * a * a / b} * {size} * sin({a} * X) * sin({b} * Y)"))
    case.until(end)
    case.expect_velocity(velocity, 1e-2)


def cavity(case: Draft) -> None:
    """The steady flow under a lid. A shallow cavity holds Couette flow and the flow that returns."""
    aspect = case.aspect()
    case.box(case.length * aspect, (6, 6), (1, 2, 3))
    case.fluid(case.viscosity(case.between(0.01, 200)),
               gravity=case.pick(0, 1e4 * case.speed**2 / case.length))
    case.side("X", "both", "no slip")
    case.side("Y", "low", "no slip")
    case.side("Y", "high", "velocity", velocity=case.vector(case.speed, 0))
    case.steady()
    case.expect_energy(*((2 / 15 * case.speed**2, 0.25) if aspect > 100 else (0.1 * case.speed**2, 0.6)))
