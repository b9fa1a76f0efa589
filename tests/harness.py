"""Runs the program as a user would, and reads the tables that it writes.

The environment variable ATWOOD names the program, and MPIEXEC the launcher for more than one rank.
"""

import csv
import itertools
import os
import shlex
import subprocess
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIME_LIMIT = 300.0

Row = dict[str, float]
Settings = Mapping[str, object]


def command(*arguments: object, ranks: int = 1) -> list[str]:
    """The command line that starts the program."""
    program = [os.path.abspath(os.environ.get("ATWOOD", ROOT / "build" / "atwood")), *map(str, arguments)]
    if ranks == 1:
        return program
    return [*shlex.split(os.environ.get("MPIEXEC", "mpirun")), "--oversubscribe", "-np", str(ranks), *program]


def execute(*arguments: object, folder: Path, ranks: int = 1,
            time_limit: float = TIME_LIMIT) -> "subprocess.CompletedProcess[str]":
    """Runs the program in `folder`, whatever its exit status. Raises TimeoutExpired after the time limit."""
    line = command(*arguments, ranks=ranks)
    with subprocess.Popen(line, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True, errors="replace") as process:
        try:
            stdout, stderr = process.communicate(timeout=time_limit)
        except subprocess.TimeoutExpired:
            process.terminate()  # Unlike SIGKILL, this lets the launcher end its ranks.
            try:
                process.wait(timeout=10)
            finally:
                process.kill()
            raise
    return subprocess.CompletedProcess(line, process.returncode, stdout, stderr)


def set_options(settings: Settings) -> list[str]:
    """`{"time/steps": 4}` as `--set time/steps=4`."""
    return [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]


def read_table(path: Path) -> list[Row]:
    """The rows of a CSV file, with `nan` wherever there is no number."""
    def number(text: str) -> float:
        try:
            return float(text)
        except ValueError:
            return float("nan")

    with path.open(newline="", encoding="utf-8") as file:
        return [{name: number(text) for name, text in row.items()} for row in csv.DictReader(file)]


class Result:
    """What a successful run printed, and its tables by file name without `.csv`."""

    def __init__(self, log: str, directory: Path) -> None:
        self.log = log
        self.tables = {path.stem: read_table(path) for path in directory.glob("*.csv")}
        for number, row in enumerate(self.tables.get("convergence", []), 1):
            row["normal_jump"] = read_table(directory / f"run_{number}" / "statistics.csv")[-1]["normal_jump"]

    @property
    def statistics(self) -> list[Row]:
        return self.tables["statistics"]

    @property
    def probes(self) -> list[Row]:
        return self.tables["probes"]

    @property
    def convergence(self) -> list[Row]:
        return self.tables["convergence"]

    @property
    def final(self) -> Row:
        return self.statistics[-1]

    def repairs(self, field: str) -> Row:
        """The summary's row for a field, which tells what the limiter and the conservation hide."""
        rows = (line.split() for line in self.log.partition("Before repairs")[2].splitlines())
        numbers = next(words[1:] for words in rows if words[:1] == [field])
        return dict(zip(("lowest", "highest", "overshoot", "moved", "restored"), map(float, numbers),
                        strict=True))

    def column(self, name: str) -> list[float]:
        """The history of one statistic."""
        return [row[name] for row in self.statistics]


def run(case: Path, settings: Settings = {}, *, vary: Mapping[str, Iterable[object]] = {},
        options: Sequence[str] = (), ranks: int = 1, time_limit: float = TIME_LIMIT) -> Result:
    """Runs a case in a temporary folder, without VTU files unless `settings` has an interval.

    `vary` makes it a convergence study. A failure raises an AssertionError with the command and its output.
    """
    overrides = set_options({"output/interval": 0, **settings, "output/directory": "output"})
    for key, values in vary.items():
        overrides += ["--vary", f"{key}={'|'.join(map(str, values))}"]
    with tempfile.TemporaryDirectory(prefix="atwood-") as name:
        folder = Path(name)
        process = execute(case.resolve(), *overrides, *options, folder=folder, ranks=ranks,
                          time_limit=time_limit)
        if process.returncode != 0:
            raise AssertionError(f"{shlex.join(process.args)}\nended with status {process.returncode}:\n"
                                 f"{process.stdout[-2000:]}{process.stderr[-2000:]}")
        return Result(process.stdout, folder / "output")


def study(case: Path, settings: Settings, vary: Mapping[str, Sequence[object]], *, ranks: int = 1,
          time_limit: float = TIME_LIMIT) -> dict[tuple[object, ...], Row]:
    """The rows of a convergence study, by the values that each run took from `vary`."""
    rows = run(case, settings, vary=vary, ranks=ranks, time_limit=time_limit).convergence
    return dict(zip(itertools.product(*vary.values()), rows, strict=True))
