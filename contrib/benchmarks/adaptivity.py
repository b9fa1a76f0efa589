"""A drop sinks through a large tank: the adaptive mesh against the uniform one of its finest cells."""

import re
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "tests"))
from harness import ROOT, Result, run  # noqa: E402

FINEST = {2: 4, 3: 3}


def sink(dimension: int, levels: int, finest: int, tolerance: float = 1e-3) -> Result:
    return run(ROOT / "prm" / "benchmarks" / f"wandering_drop_{dimension}d.prm",
               {"constants": f"levels = {levels}, finest = {finest}", "time/tolerance": tolerance},
               time_limit=3600)


def main() -> int:
    print("| Case | Mesh | Cells at the end | Error in K | Seconds | Changing the mesh |")
    print("|---" * 6 + "|")
    is_met = True
    for dimension, finest in FINEST.items():
        reference = sink(dimension, finest + 1, finest + 1, 1e-4).final["kinetic_energy"]
        errors, seconds = [], []
        for levels in finest, 0:
            result = sink(dimension, levels, finest)
            errors.append(abs(result.final["kinetic_energy"] / reference - 1))
            seconds.append(result.final["wall_seconds"])
            cells = result.final.get("cells") or int(re.findall(r"Mesh: (\d+)", result.log)[0])
            share = "".join(re.findall(r"changing the mesh .* (\S+ %)", result.log))
            print(f"| {dimension}D | {'adaptive' if levels else 'uniform'} | {cells:.0f} | {errors[-1]:.1e} "
                  f"| {seconds[-1]:.1f} | {share} |", flush=True)
        is_met &= errors[0] <= 2 * errors[1]
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
