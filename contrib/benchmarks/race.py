"""race.py ATWOOD FOLDER: error against CPU time on Rayleigh-Taylor problems, for Atwood and for Gerris."""

import csv
import os
import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import matplotlib.pyplot as plt

HERE = Path(__file__).resolve().parent
PRM = HERE.parents[1] / "prm"
ROUNDS = 3
LARGEST_MASS_DRIFT = 1e-10
GERRIS = "Gerris"


@dataclass(frozen=True)
class Problem:
    """K and P at t = 2. In 2D they are from an independent spectral solver, and certain to 5e-6."""

    kinetic: float
    released: float

    def error(self, kinetic: float, released: float) -> float:
        return max(abs(kinetic / self.kinetic - 1), abs(released / self.released - 1))


PAPER = Problem(0.10303416997, 0.1103208017)
SMOOTH = Problem(0.077178595641, 0.079783399505)
OVERTURN = Problem(0.033205, 0.0342496)  # To about 1e-4.


@dataclass(frozen=True)
class Entry:
    """`finer` is the setting that shows that the target is not met by luck."""

    case: str
    problem: Problem
    target: float
    finer: str = "constants=refinement=1.25"


ENTRIES = {
    "`paper` to 1e-3": Entry("benchmarks/rayleigh_taylor_bounded_1e-3.prm", PAPER, 1e-3),
    "`paper` to 1e-4": Entry("benchmarks/rayleigh_taylor_bounded_1e-4.prm", PAPER, 1e-4),
    "`paper` to 1e-3, adaptive": Entry("benchmarks/rayleigh_taylor_adaptive_1e-3.prm", PAPER, 1e-3),
    "`paper` to 1e-4, adaptive": Entry("benchmarks/rayleigh_taylor_adaptive_1e-4.prm", PAPER, 1e-4),
    "The main job": Entry("rayleigh_taylor.prm", PAPER, 1e-4, "mesh/subdivisions=3, 24"),
    "`smooth` to 1e-3": Entry("benchmarks/rayleigh_taylor_smooth_1e-3.prm", SMOOTH, 1e-3),
    "`smooth` to 1e-4": Entry("benchmarks/rayleigh_taylor_smooth_1e-4.prm", SMOOTH, 1e-4),
    "Overturning in 3D": Entry("benchmarks/overturn_3d.prm", OVERTURN, 1e-3),
}


@dataclass(frozen=True)
class Result:
    error: float
    seconds: float
    peak_bytes: float = 0
    faults: tuple[str, ...] = ()


def run(command: list[str], folder: Path, check: bool = True) -> tuple[str, float, float]:
    """The output, the CPU time and the peak memory."""
    with subprocess.Popen(command, cwd=folder, text=True, stdout=subprocess.PIPE) as process:
        output = process.stdout.read() if process.stdout else ""
        _, process.returncode, usage = os.wait4(process.pid, 0)
    if check and process.returncode != 0:
        sys.exit(f"{' '.join(command)} has failed")
    return output, usage.ru_utime + usage.ru_stime, 1024 * usage.ru_maxrss


def run_gerris() -> Result:
    """Gerris's clock leaves out its start-up. The script that stops it spoils its exit status."""
    output = run(["gerris2D", "-DWIDTH=0.01", "-DUERR=3e-4", "rayleigh_taylor.gfs"], HERE, check=False)[0]
    initial, final, kinetic = map(float, re.findall(r"sum: +(\S+)", output))
    return Result(PAPER.error(kinetic, initial - final), float(re.findall(r"cpu: +(\S+)", output)[0]))


def run_atwood(program: str, entry: Entry, folder: Path, *settings: str) -> Result:
    start_up = min(run([program, "--version"], folder)[1] for _ in range(2))
    settings += ("output/directory=run", "output/interval=0", "time/end time=2",
                 "discretization/limiter=bounds")
    overrides = [word for setting in settings for word in ("--set", setting)]
    _, seconds, peak_bytes = run([program, str(PRM / entry.case), *overrides], folder)
    with open(folder / "run" / "statistics.csv") as file:
        rows = [{name: float(text) for name, text in row.items()} for row in csv.DictReader(file)]
    error = entry.problem.error(rows[-1]["kinetic_energy"],
                                rows[0]["potential_energy"] - rows[-1]["potential_energy"])
    checks = {"error": error <= entry.target,
              "bounds": all(1 <= row["density_min"] and row["density_max"] <= 3 for row in rows),
              "mass": all(abs(row["mass"] / rows[0]["mass"] - 1) <= LARGEST_MASS_DRIFT for row in rows)}
    return Result(error, seconds - start_up, peak_bytes, tuple(name for name in checks if not checks[name]))


def race(program: str, folder: Path) -> dict[str, Result]:
    runs = defaultdict(list)
    for turn in range(ROUNDS):
        runs[GERRIS].append(run_gerris())
        for name, entry in ENTRIES.items():
            runs[name].append(run_atwood(program, entry, folder))
            if turn == 0:
                runs[f"{name}, finer"].append(run_atwood(program, entry, folder, entry.finer))
    return {name: Result(each[0].error, median(one.seconds for one in each), each[0].peak_bytes,
                         each[0].faults) for name, each in runs.items()}


def plot(results: dict[str, Result], path: Path) -> None:
    figure, panel = plt.subplots(figsize=(4.5, 3), layout="constrained")
    for label, word, style in ("Atwood", "`paper`", "o-"), (GERRIS, GERRIS, "s"):
        points = sorted((each.seconds, each.error) for name, each in results.items() if word in name)
        panel.loglog(*zip(*points), style, label=label)
    panel.set(xlabel="CPU seconds", ylabel="error in K(2) and P(2)")
    panel.grid(alpha=0.3)
    panel.legend()
    figure.savefig(path, dpi=100)


def main(program: str, folder: Path) -> int:
    folder.mkdir(parents=True, exist_ok=True)
    results = race(program, folder)
    lines = ["| Run | Error | CPU seconds | Of Gerris's on `paper` |", "|---|---|---|---|"]
    lines += [f"| {name} | {each.error:.1e} | {each.seconds:.2f} "
              f"| {each.seconds / results[GERRIS].seconds:.3f} |" for name, each in results.items()]
    growth = results["Overturning in 3D, finer"].peak_bytes - results["Overturning in 3D"].peak_bytes
    lines += ["", f"A hexahedron at k = 3 takes {growth / (8**3 - 6**3) / 1e6:.2f} MB."]
    table = "\n".join(lines) + "\n"
    print(table, end="")
    (folder / "race.md").write_text(table)
    plot(results, folder / "race.png")

    misses = [f"{name} misses its {fault}" for name, each in results.items() for fault in each.faults]
    for miss in misses:
        print(miss, file=sys.stderr)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
