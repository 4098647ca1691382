"""The `solve` command as a whole process."""

import json
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import orthobuckle as ob
from floors import curve_floor
from measure import COMMAND, Row, in_turns, milliseconds, run_process

SOLVE = [*COMMAND, "solve", str(Path(__file__).parents[1] / "examples" / "column.toml")]
BARE_IMPORT = [sys.executable, "-c", "import gc, os; gc.disable(); import numba; os._exit(0)"]


def whole_process() -> Iterator[Row]:
    def first_run() -> object:
        with tempfile.TemporaryDirectory() as cache:
            return run_process(SOLVE, NUMBA_CACHE_DIR=cache)

    run_process(SOLVE)
    later, bare = in_turns(partial(run_process, SOLVE), partial(run_process, BARE_IMPORT), rounds=11)
    [first] = in_turns(first_run, rounds=3)
    yield Row("`solve`, first run with compiling", str(first))
    yield Row("`solve`, compiled", str(later), floor=f"{milliseconds(bare.seconds)} to import numba")


def corrugated(walls: int) -> dict[str, object]:
    """A sheet 3 m long, in square folds of 50 mm."""
    nodes = {f"n{i}": [50 * ((i + 1) // 2), 50 * (i // 2 % 2)] for i in range(walls + 1)}
    return {
        "material": {"preset": "E23"},
        "section": {
            "nodes": nodes,
            "walls": [{"nodes": [f"n{i}", f"n{i + 1}"], "t": 3} for i in range(walls)],
        },
        "member": {"length": 3000},
        "load": {"N": 1000},
    }


def many_walls() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        files = [Path(name) / f"{walls}.json" for walls in (20, 200)]
        for file in files:
            file.write_text(json.dumps(corrugated(int(file.stem))))
        few, many = in_turns(*(partial(run_process, [*COMMAND, "solve", file]) for file in files), rounds=5)
        floor = curve_floor(ob.read_case(files[1]).section)
    yield Row(
        "`solve` of a corrugated member, 20 → 200 walls",
        f"{few} → {many}",
        ratio=f"{many.seconds / few.seconds:.1f}× time",
        floor=str(floor),
    )
