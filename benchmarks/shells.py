"""A shell column beside CalculiX, on the same grid."""

import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measure import COMMAND, Process, Row, agree, in_turns, run_process

# CalculiX expands shells into solids, which lie up to 3.5% under plate theory.
TOLERANCE = 0.04
CASE = """
material = {{ E_L = 23000, E_T = 7000, G_LT = 3000, nu_LT = 0.3 }}
section = {{ size = "I 200x200x10" }}
member = {{ length = {length} }}
load = {{ N = 1000 }}
analysis = {{ solver = "fem", theory = "thick", modes = 4, mesh_size = 25 }}
"""
# The four lowest modes, which is all that CalculiX is asked for. The first solve loads the kernels.
TIMED = """
import json, sys, time
import orthobuckle as ob
case = ob.read_case("column.toml")
def solve(member):
    start = time.perf_counter()
    result = ob.fem.solve(member, case.load, modes=4, theory="thick", mesh_size=25, each_kind=False)
    return time.perf_counter() - start, result.mesh.unknowns, [mode.factor for mode in result.modes]
solve(ob.Member(case.section, 200))
print(json.dumps(sorted(solve(case.member) for _ in range(3))[1]))
"""
COUNTED = """
import orthobuckle as ob
from floors import counted_shell_work
case = ob.read_case("column.toml")
with counted_shell_work() as floor:
    ob.fem.solve(case.member, case.load, modes=4, theory="thick", mesh_size=25, each_kind={each_kind})
print(floor, end="")
"""


def _solver_call(folder: Path) -> Process:
    run = run_process([sys.executable, "-c", TIMED], folder)
    return run._replace(seconds=json.loads(run.output)[0])


def _floor(folder: Path, *, each_kind: bool = False) -> str:
    script = COUNTED.format(each_kind=each_kind)
    return run_process([sys.executable, "-c", script], folder, PYTHONPATH=str(Path(__file__).parent)).output


def shells() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "column.toml").write_text(CASE.format(length=1200))
        run_process([*COMMAND, "solve", "column.toml", "--export", "job.inp"], folder)
        works = [
            partial(_solver_call, folder),
            partial(run_process, [*COMMAND, "solve", "column.toml"], folder),
        ]
        if shutil.which("ccx"):
            works.append(partial(run_process, ["ccx", "job"], folder, OMP_NUM_THREADS=str(os.cpu_count())))
        call, whole, *peer = in_turns(*works, rounds=5)
        _, unknowns, factors = json.loads(call.output)
        error = _difference(folder, factors) if peer else ""
        for work, run in (
            (f"Shell column, {unknowns:,} unknowns, four modes", call),
            ("The same as a whole `solve` process, which also seeks the global mode", whole),
        ):
            yield Row(
                work,
                ours=str(run),
                peer=str(peer[0]) if peer else "CalculiX is missing",
                ratio=f"{peer[0].seconds / run.seconds:.1f}×" if peer else "",
                floor=_floor(folder, each_kind=run is whole),
                error=error,
            )
        (folder / "column.toml").write_text(CASE.format(length=12_000))
        longer = _solver_call(folder)
        yield Row(
            "Shells, ten times the length",
            ours=str(longer),
            ratio=f"{longer.seconds / call.seconds:.1f}× time, {longer.megabytes / call.megabytes:.1f}× memory",
            floor=_floor(folder),
        )


def _difference(folder: Path, factors: list[float]) -> str:
    theirs = re.findall(r"(?m)^\s+\d+\s+(\S+)$", (folder / "job.dat").read_text())
    largest = max(abs(float(peer) / own - 1) for peer, own in zip(theirs, factors, strict=True))
    return agree("shell column", largest, TOLERANCE)
