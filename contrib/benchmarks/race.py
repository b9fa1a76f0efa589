"""race.py ATWOOD FOLDER: error against CPU time on the Rayleigh-Taylor problem, for Atwood and for Gerris."""

import csv
import re
import resource
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import matplotlib.pyplot as plt

HERE = Path(__file__).resolve().parent
SETTINGS = HERE.parents[1] / "prm" / "benchmarks"
TARGETS = ("1e-3", "1e-4")
ROUNDS = 3
FINER = 1.25


@dataclass(frozen=True)
class Problem:
    """K and P at t = 2 are from an independent spectral solver, and certain to 5e-6 or better."""

    name: str
    width: float
    kinetic: float
    released: float
    gerris_velocity_error: float

    def error(self, kinetic: float, released: float) -> float:
        return max(abs(kinetic / self.kinetic - 1), abs(released / self.released - 1))


PROBLEMS = (
    Problem("smooth", 0.1, 0.077178595641, 0.079783399505, 1e-4),
    Problem("paper", 0.01, 0.10303416997, 0.1103208017, 3e-4),
)


@dataclass(frozen=True)
class Result:
    error: float
    seconds: float


def run(command: list[str], folder: Path, check: bool = True) -> tuple[str, float]:
    """The output and the CPU time."""
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    output = subprocess.run(command, cwd=folder, check=check, text=True, stdout=subprocess.PIPE).stdout
    return output, used() - before


def run_gerris(problem: Problem) -> Result:
    """Gerris's clock leaves out its start-up. The script that stops it spoils its exit status."""
    macros = [f"-DWIDTH={problem.width}", f"-DUERR={problem.gerris_velocity_error}"]
    output, _ = run(["gerris2D", *macros, "rayleigh_taylor.gfs"], HERE, check=False)
    initial, final, kinetic = map(float, re.findall(r"sum: +(\S+)", output))
    return Result(problem.error(kinetic, initial - final), float(re.findall(r"cpu: +(\S+)", output)[0]))


def run_atwood(program: str, problem: Problem, target: str, refinement: float, folder: Path) -> Result:
    start_up = min(run([program, "--version"], folder)[1] for _ in range(2))
    case = SETTINGS / f"rayleigh_taylor_{problem.name}_{target}.prm"
    overrides = ["--set", f"constants=refinement={refinement}", "--set", "output/directory=run"]
    _, seconds = run([program, str(case), *overrides], folder)
    with open(folder / "run" / "statistics.csv") as file:
        first, *_, last = csv.DictReader(file)
    released = float(first["potential_energy"]) - float(last["potential_energy"])
    return Result(problem.error(float(last["kinetic_energy"]), released), seconds - start_up)


def race(program: str, problem: Problem, folder: Path) -> dict[str, Result]:
    """The finer settings only show that the target is not met by luck, so they run once."""
    runs = defaultdict(list)
    for turn in range(ROUNDS):
        runs["Gerris"].append(run_gerris(problem))
        for target in TARGETS:
            runs[f"Atwood for {target}"].append(run_atwood(program, problem, target, 1, folder))
            if turn == 0:
                finer = run_atwood(program, problem, target, FINER, folder)
                runs[f"Atwood for {target}, finer"].append(finer)
    return {name: Result(each[0].error, median(one.seconds for one in each)) for name, each in runs.items()}


def plot(results: dict[str, dict[str, Result]], path: Path) -> None:
    figure, panels = plt.subplots(1, len(results), figsize=(7.5, 3), sharey=True, layout="constrained")
    for panel, (problem, runs) in zip(panels, results.items()):
        for code, style in (("Atwood", "o-"), ("Gerris", "s")):
            points = sorted((each.seconds, each.error) for name, each in runs.items() if code in name)
            panel.loglog(*zip(*points), style, label=code)
        panel.set(title=problem, xlabel="CPU seconds")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("error in K(2) and P(2)")
    panels[0].legend()
    figure.savefig(path, dpi=100)


def main(program: str, folder: Path) -> int:
    folder.mkdir(parents=True, exist_ok=True)
    results = {problem.name: race(program, problem, folder) for problem in PROBLEMS}
    lines = ["| Problem | Run | Error | CPU seconds | Of Gerris's |", "|---|---|---|---|---|"]
    for problem, runs in results.items():
        lines += [f"| `{problem}` | {name} | {each.error:.1e} | {each.seconds:.2f} "
                  f"| {each.seconds / runs['Gerris'].seconds:.3f} |" for name, each in runs.items()]
    table = "\n".join(lines) + "\n"
    print(table, end="")
    (folder / "race.md").write_text(table)
    plot(results, folder / "race.png")

    misses = [f"`{problem}`: {name}" for problem, runs in results.items() for name, each in runs.items()
              for target in TARGETS if target in name and not each.error <= float(target)]
    for miss in misses:
        print(f"The error is above its target in {miss}", file=sys.stderr)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
