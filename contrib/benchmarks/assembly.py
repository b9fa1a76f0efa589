"""assembly.py: the time of `solver/assembly = deal.II` over that of the kernels. ATWOOD names the program."""

import statistics
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests"))

from harness import ROOT, Settings, run  # noqa: E402

REPEATS = 3
LARGEST_DIFFERENCE = 1e-8
CASES: dict[str, tuple[str, Settings]] = {
    "576 quadrilaterals, k = 1": ("stirred_square.prm", {
        "constants": "n = 24, steps = 3", "discretization/degree": 1}),
    "576 quadrilaterals, k = 3": ("stirred_square.prm", {"constants": "n = 24, steps = 3"}),
    "216 hexahedra, k = 1": ("stirred_cube.prm", {
        "constants": "n = 6, steps = 2", "discretization/degree": 1}),
}


def main() -> int:
    print("| Case | Kernels, seconds | deal.II, seconds | Ratio | Difference in kinetic energy |")
    print("|---|---|---|---|---|")
    passes = True
    for name, (file, settings) in CASES.items():
        # In turns, so that the machine's load weighs on both alike.
        pairs = [[run(ROOT / "prm" / "benchmarks" / file, {**settings, "solver/assembly": assembly}).final
                  for assembly in ("kernels", "deal.II")] for _ in range(REPEATS)]
        kernels, dealii = (statistics.median(pair[i]["wall_seconds"] for pair in pairs) for i in (0, 1))
        difference = abs(pairs[0][1]["kinetic_energy"] / pairs[0][0]["kinetic_energy"] - 1)
        print(f"| {name} | {kernels:.2g} | {dealii:.2g} | {dealii / kernels:.0f} | {difference:.0e} |",
              flush=True)
        passes &= difference <= LARGEST_DIFFERENCE
    return 0 if passes else 1


if __name__ == "__main__":
    sys.exit(main())
