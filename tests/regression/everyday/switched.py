"""Short pulses in the force, the inflow and the viscosity."""

import math

from .draft import Draft


def pulse(case: Draft, start: float, duration: float) -> str:
    """A function of time with a peak of one. Its integral is `duration`, and lies within five of those."""
    middle = start + 2.5 * duration
    return case.pick(f"(t > {start}) * (t < {start + duration})",
                     f"if(t >= {start} & t <= {start + duration}, 1, 0)",
                     f"(abs(t - {middle}) < {duration / 2})",
                     f"max(0, 1 - abs(t - {middle}) / {duration})",
                     f"exp(-pi * ((t - {middle}) / {duration})^2)",
                     f"exp(-pi * ((t - {middle} + 0 * X) / {duration})^2)",
                     f"(abs(t - {middle} + 0 * Y) < {duration / 2})")


def push(case: Draft) -> None:
    """A force or a pressure gives the fluid its impulse."""
    is_periodic = case.chance(0.6)
    length = case.length * case.aspect()
    case.box(length, (4, 4), (0, 1, 2, 3), "X" * is_periodic)
    case.fluid(case.viscosity(case.between(1, 1e4)), gravity=case.pick(0, 100 * case.speed**2 / case.length))
    end = case.between(0.1, 100) * length / case.speed
    duration = end * case.between(1e-4, 3e-2)
    start = case.random.uniform(0, 0.8) * end
    force = f"{case.density * case.speed / duration} * {pulse(case, start, duration)}"
    case.side("Y", "both", "symmetry")
    if is_periodic:
        case.settings["fluid/body force"] = case.vector(force + case.pick("", f" * 2 * (X < {length / 2})"),
                                                        0)
    else:
        case.settings["fluid/gravity"] = ""
        case.opening("X", "low", f"{length} * {force}")
        case.opening("X", "high", 0)
    before = case.pick(0, 0.5)
    case.settings["initial conditions/velocity"] = case.vector(before * case.speed, 0)
    case.until(end)
    case.expect_energy(((1 + before) * case.speed)**2, 5e-3)
    case.expect_steps(500)


def dose(case: Draft) -> None:
    """Another fluid enters a stream for a moment, and is still inside at the end."""
    length = case.length * 6 * case.aspect()
    case.box(length, (12, 2), (1, 2, 3))
    case.fluid(case.viscosity(case.between(1, 1e3)))
    duration = length / case.speed * case.between(0.005, 0.05)
    start = duration * case.between(1, 9e3)
    excess = case.density * case.pick(-0.5, 0.001, 0.03, 2)
    velocity = case.settings["initial conditions/velocity"] = case.vector(case.speed, 0)
    case.side("X", "low", "velocity", velocity=velocity,
              density=f"{case.density} + ({excess}) * {pulse(case, start, duration)}")
    case.opening("X", "high", 0, density=case.density)
    case.side("Y", "both", "symmetry")
    case.until(start + 6 * duration)
    mass = excess * case.volume * case.speed * duration / length
    case.expect("error in the dose",
                lambda result: abs((result.final["mass"] - result.column("mass")[0]) / mass - 1), 1e-2)
    case.expect_density(case.density + min(0, excess), case.density + max(0, excess))
    case.expect_steps(500)


def thickening(case: Draft) -> None:
    """A shear wave decays by the integral of the viscosity, most of which comes in one moment."""
    case.box(case.length * case.aspect() / 2, (2, 5), (2, 3), "X")
    end = case.between(0.1, 10) * case.length / case.speed
    duration = end * case.between(1e-4, 3e-2)
    unit = case.density * (case.length / math.pi)**2
    case.fluid(f"{0.05 * unit / end} + {0.5 * unit / duration} * "
               f"{pulse(case, case.random.uniform(0, 0.8) * end, duration)}")
    case.settings["initial conditions/velocity"] = case.vector(f"{case.speed} * sin(pi * Y / {case.length})",
                                                               0)
    case.side("Y", "both", "no slip")
    case.until(end)
    case.expect_energy(case.speed**2 / 2 * math.exp(-2 * 0.55), 5e-3)
    case.expect_steps(500)
