"""ranks.py: the same cases on 1, 8 and 32 ranks, however few cores there are. ATWOOD names the program."""

import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests"))

from harness import ROOT, Settings, run  # noqa: E402

RANKS = (1, 8, 32)
LARGEST_GROWTH = 1.5
LARGEST_DIFFERENCE = 1e-8
CASES: dict[str, tuple[str, Settings]] = {
    "2,304 quadrilaterals, k = 3": ("stirred_square.prm", {"constants": "n = 48, steps = 3"}),
    "1,728 hexahedra, k = 1, viscous": ("stirred_cube.prm", {
        "constants": "n = 12, steps = 2", "discretization/degree": 1, "fluid/viscosity": 0.5}),
}


def main() -> int:
    os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
                      OMPI_MCA_mpi_yield_when_idle="1")
    print("| Case | Ranks | Nonlinear iterations | Linear iterations | Difference in kinetic energy |")
    print("|---|---|---|---|---|")
    passes = True
    for name, (file, settings) in CASES.items():
        results = [run(ROOT / "prm" / "benchmarks" / file, settings, ranks=ranks, time_limit=1200)
                   for ranks in RANKS]
        for ranks, result in zip(RANKS, results):
            linear = sum(result.column("linear_iterations"))
            difference = abs(result.final["kinetic_energy"] / results[0].final["kinetic_energy"] - 1)
            print(f"| {name} | {ranks} | {sum(result.column('nonlinear_iterations')):.0f} | {linear:.0f} "
                  f"| {difference:.0e} |", flush=True)
            passes &= (linear <= LARGEST_GROWTH * sum(results[0].column("linear_iterations"))
                       and difference <= LARGEST_DIFFERENCE)
    return 0 if passes else 1


if __name__ == "__main__":
    sys.exit(main())
