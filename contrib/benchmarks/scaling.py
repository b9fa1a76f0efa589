"""scaling.py BUILD: what a step costs on ten times the cells and on two ranks, and what those exchange."""

import csv
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

SETTINGS = Path(__file__).resolve().parents[2] / "prm" / "benchmarks"
ROUNDS = 3
COUNT_MESSAGES = ["--mca", "pml", "ob1,monitoring", "--mca", "pml_monitoring_enable", "2",
                  "--mca", "pml_monitoring_enable_output", "1"]


@dataclass(frozen=True)
class Case:
    cells: str
    file: str
    dimension: int
    shape: str
    small: int
    large: int

    def count(self, n: int) -> int:
        return int(n**self.dimension * {"simplex": 2, "hypercube": 1}[self.shape])


CASES = (
    Case("Quadrilaterals, k = 3", "stirred_square.prm", 2, "hypercube", 60, 190),
    Case("Triangles, k = 3", "stirred_square.prm", 2, "simplex", 48, 152),
    Case("Hexahedra, k = 2", "stirred_cube.prm", 3, "hypercube", 7, 15),
)


@dataclass(frozen=True)
class Run:
    seconds: float
    gigabytes: float
    iterations: float
    log: str


def run(build: Path, case: Case, n: int, ranks: int, steps: int = 12, options: list[str] = []) -> Run:
    """Seconds and nonlinear iterations are for a step, without the start. Memory is the largest rank's."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["mpirun", *options, "-np", str(ranks), str(build / "atwood"), str(SETTINGS / case.file)]
        for setting in f"constants=n={n},steps={steps}", f"mesh/cells={case.shape}", "output/directory=.":
            command += ["--set", setting]
        with open(Path(folder) / "log", "w+") as log:
            process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=subprocess.STDOUT)
            _, status, usage = os.wait4(process.pid, 0)
            log.seek(0)
            output = log.read()
        if status != 0:
            sys.exit(output)
        with open(Path(folder) / "statistics.csv") as file:
            start, *rows = csv.DictReader(file)
    seconds = float(rows[-1]["wall_seconds"]) - float(start["wall_seconds"])
    iterations = sum(int(row["nonlinear_iterations"]) for row in rows)
    return Run(seconds / steps, usage.ru_maxrss * 1024e-9, iterations / steps, output)


def report_costs(build: Path, case: Case) -> None:
    rounds = [[run(build, case, n, ranks) for n, ranks in [(case.small, 1), (case.large, 1), (case.large, 2)]]
              for _ in range(ROUNDS)]
    small, large, _ = rounds[0]
    seconds = [median(runs[i].seconds for runs in rounds) for i in range(3)]
    print(f"| {case.cells} | {case.count(case.small):,}, {case.count(case.large):,} "
          f"| {small.iterations:.0f}, {large.iterations:.0f} "
          f"| {seconds[0]:.2f}, {seconds[1]:.2f}: {seconds[1] / seconds[0]:.1f} "
          f"| {small.gigabytes:.2f}, {large.gigabytes:.2f}: {large.gigabytes / small.gigabytes:.1f} "
          f"| {seconds[1] / seconds[2]:.2f} |", flush=True)


def report_messages(build: Path, case: Case, n: int) -> None:
    """Open MPI counts them. The difference between two runs leaves out the start."""
    def totals(steps: int) -> list[float]:
        result = run(build, case, n, 2, steps, COUNT_MESSAGES)
        sent = {kind: (int(size), int(count)) for kind, size, count
                in re.findall(r"^([EI])\t0\t1\t(\d+) bytes\t(\d+) msgs", result.log, re.MULTILINE)}
        return [result.iterations * steps, *sent["E"], sent["I"][1]]

    iterations, size, count, collective = (long - short for long, short in zip(totals(12), totals(4)))
    print(f"{case.cells}, {n**(case.dimension - 1)} shared faces: in an iteration a rank sends "
          f"{size / iterations:.0f} bytes in {count / iterations:.0f} messages, "
          f"and {collective / iterations:.0f} messages for collective calls.")


def main(build: Path) -> None:
    for ranks in 1, 2:
        command = ["mpirun", "-np", str(ranks), str(build / "benchmark_kernels"), "bandwidth"]
        print(f"Memory bandwidth of {ranks}:", subprocess.check_output(command, text=True), end="")
    report_messages(build, CASES[-1], 16)
    print("\n| Shape | Cells | Iterations a step | Seconds a step | Peak GB | Speed-up on two ranks |")
    print("|---|---|---|---|---|---|")
    for case in CASES:
        report_costs(build, case)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
