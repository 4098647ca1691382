"""The `solve` command as a whole process."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import COMMAND, Row, milliseconds, run_process

SOLVE = [
    *COMMAND,
    "solve",
    str(Path(__file__).parents[1] / "examples" / "column.toml"),
]


def whole_process() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as cache:
        first = run_process(SOLVE, NUMBA_CACHE_DIR=cache)
        later = run_process(SOLVE, repeats=7, NUMBA_CACHE_DIR=cache)
    for work, run in (("`solve`, first run with compiling", first), ("`solve`, compiled", later)):
        yield Row(work, f"{milliseconds(run.seconds)}, {run.megabytes:.0f} MB")
