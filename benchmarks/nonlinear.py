"""The post-buckling path of a column beside CalculiX, on the same grid and to the same load."""

import json
import math
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import orthobuckle as ob
from measure import COMMAND, Process, Row, agree, in_turns, run_process

# CalculiX's expanded shells buckle about 1% sooner, and so deflect further.
TOLERANCE = 0.04
FACTOR = 97.1
CASE = f"""
material = {{ E_L = 23000, E_T = 7000, G_LT = 3000, nu_LT = 0.3, G_TZ = 2700, f_Lc = 5000 }}
section = {{ size = "I 200x200x6" }}
member = {{ length = 800 }}
load = {{ N = 1000 }}
analysis = {{ theory = "thick" }}
nonlinear = {{ imperfections = [{{ mode = "critical", amplitude = 0.6 }}], factors = [{FACTOR}] }}
"""
TIMED = """
import time
import orthobuckle as ob
case = ob.read_case("column.toml")
ob.nonlinear(case)
start = time.perf_counter()
ob.nonlinear(case)
print(time.perf_counter() - start)
"""
# Its first and its largest increment, as shares of the load. It cuts them back by itself.
INCREMENTS = 0.1, 0.1


def _solver_call(folder: Path) -> Process:
    run = run_process([sys.executable, "-c", TIMED], folder)
    return run._replace(seconds=float(run.output))


def write_peer_deck(folder: Path, increments: tuple[float, float]) -> None:
    """Our buckling deck, with the imperfect nodes, the whole load and a nonlinear step."""
    case = ob.read_case(folder / "column.toml")
    points = ob.nonlinear(case).shapes.points
    ob.save(case, folder / "job.inp")
    lines = []
    card = ""
    for line in (folder / "job.inp").read_text().splitlines():
        *given, last = line.split(", ")
        if line.startswith("*"):
            card = line.split(",")[0]
            steps = {
                "*STEP": "*STEP, NLGEOM, INC=1000",
                "*BUCKLE": "*STATIC",
                "*NODE FILE": "*NODE PRINT, NSET=EVERY",
            }
            lines.append("*NODE, NSET=EVERY" if card == "*NODE" else steps.get(card, line))
        elif card == "*NODE":
            lines.append(", ".join([given[0], *(f"{value:.10g}" for value in points[int(given[0]) - 1])]))
        elif card == "*BUCKLE":
            lines.append(f"{increments[0]}, 1, 1e-5, {increments[1]}")
        elif card in ("*BOUNDARY", "*CLOAD"):
            lines.append(", ".join([*given, f"{FACTOR * float(last):.10g}"]))
        else:
            lines.append(line)
    (folder / "job.inp").write_text("\n".join(lines) + "\n")


def peer_deflection(folder: Path) -> float:
    last = (folder / "job.dat").read_text().rpartition("displacements")[2]
    rows = re.findall(r"(?m)^\s+\d+\s+\S+\s+(\S+)\s+(\S+)\s*$", last)
    return max(math.hypot(float(y), float(z)) for y, z in rows)


def post_buckling() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "column.toml").write_text(CASE)
        write_peer_deck(folder, INCREMENTS)
        works = [
            partial(_solver_call, folder),
            partial(run_process, [*COMMAND, "nonlinear", "column.toml", "--json"], folder),
        ]
        if shutil.which("ccx"):
            works.append(partial(run_process, ["ccx", "job"], folder, OMP_NUM_THREADS=str(os.cpu_count())))
        call, whole, *peer = in_turns(*works, rounds=3)
        document = json.loads(whole.output)
        error = ""
        if peer:
            difference = abs(peer_deflection(folder) / document["path"]["deflection"][0] - 1)
            error = agree("post-buckling", difference, TOLERANCE)
        for work, run in (
            (f"Post-buckling column, {document['mesh']['unknowns']:,} unknowns", call),
            ("The same as a whole `nonlinear` process", whole),
        ):
            yield Row(
                work,
                ours=str(run),
                peer=str(peer[0]) if peer else "CalculiX is missing",
                ratio=f"{peer[0].seconds / run.seconds:.1f}×" if peer else "",
                error=error,
            )
