"""Runs a Recipe with and without its Disguise, and compares the answers."""

import tempfile
from pathlib import Path

from harness import Result, Row, execute, set_options

from .case import INTEGRALS, Case
from .disguise import Disguise
from .recipe import SHARP, Recipe

# Of an integral's largest value in the run, or of one for the scalars. A disguise changes the steps alone.
STEP_LIMIT = 0.01
# A current or an adaptive mesh changes the error in space too, as do the steps where they limit a jump.
MESH_LIMIT = 0.05


def solve(case: Case, time_limit: float) -> Result:
    """Raises an AssertionError if the program fails."""
    pause = set_options({"time/end time": case.disguise.resumed_at * case.end_time})
    with tempfile.TemporaryDirectory(prefix="atwood-") as name:
        path = case.save(Path(name))
        for options in [pause, ["--resume"]] if case.disguise.resumed_at else [[]]:
            process = execute(path, *options, folder=path.parent, ranks=case.disguise.ranks,
                              time_limit=time_limit)
            assert process.returncode == 0, f"ended with status {process.returncode}:\n{process.stderr}"
        return Result(process.stdout, path.parent / "output")


class Trial:
    family = "combined"

    def __init__(self, seed: int) -> None:
        self.name = f"combined_{seed}"
        self.recipe = Recipe.draw(seed)
        self.disguise = Disguise.draw(seed, self.recipe.can_drift)

    def summary(self) -> str:
        recipe = self.recipe
        return (f"{recipe.dimension}D {recipe.mesh}, k = {recipe.degree}, {recipe.ends}, "
                f"density from {recipe.density}, source {recipe.source}")

    def save(self, folder: Path) -> None:
        Case(self.recipe, Disguise()).save(folder / self.name / "plain")
        Case(self.recipe, self.disguise).save(folder / self.name / "disguised")

    def faults(self, time_limit: float = 300) -> list[str]:
        """If the whole disguise changes the answer, this names the parts that do so alone."""
        plain = solve(Case(self.recipe, Disguise()), time_limit)
        faults = self.differences(plain, self.disguise, time_limit)
        if faults:
            faults += [f"({name} does so alone)" for name, part in self.disguise.parts().items()
                       if self.differences(plain, part, time_limit)]
        lowest, highest = min(plain.column("a_min")), max(plain.column("a_max"))
        if self.recipe.keeps_bounds and not -1e-12 <= lowest <= highest <= 1 + 1e-12:
            faults.append(f"the scalar goes from {lowest} to {highest}")
        return faults

    def differences(self, plain: Result, disguise: Disguise, time_limit: float) -> list[str]:
        case = Case(self.recipe, disguise)
        row: Row = min(solve(case, time_limit).statistics, key=lambda row: abs(row["time"] - case.end_time))
        is_remeshed = disguise.current or self.recipe.mesh == "adaptive" or self.recipe.profile == SHARP
        # A fluid that nothing moves has only the currents of its mesh.
        speed = max(1e-4, *plain.column("motion"))
        faults = []
        for name in INTEGRALS:
            size = max(abs(value) for value in [1, *plain.column(name)])
            scale = speed if name in ("motion", "rising") else size
            change = abs(row[name] - plain.final[name]) / scale
            if not change <= (MESH_LIMIT if is_remeshed else STEP_LIMIT):
                faults.append(f"{name} changes by {change:.2g}")
        return faults
