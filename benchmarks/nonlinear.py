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

# CalculiX expands shells into solids, which lie a little under plate theory.
TOLERANCE = 0.04
FACTOR = 97.1
CASE = f"""
material = {{ E_L = 23000, E_T = 7000, G_LT = 3000, nu_LT = 0.3, G_TZ = 2700 }}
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
# CalculiX's first and largest increments, as shares of the load: the quickest of seven tried, and those of a path.
QUICKEST = 0.5, 1.0
TEN_STEPS = 0.1, 0.1


def _solver_call(folder: Path) -> Process:
    run = run_process([sys.executable, "-c", TIMED], folder)
    return run._replace(seconds=float(run.output))


def _write_peer_deck(folder: Path, job: str, increments: tuple[float, float]) -> None:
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
    (folder / f"{job}.inp").write_text("\n".join(lines) + "\n")


def _peer_deflection(results: Path) -> float:
    last = results.read_text().rpartition("displacements")[2]
    rows = re.findall(r"(?m)^\s+\d+\s+\S+\s+(\S+)\s+(\S+)\s*$", last)
    return max(math.hypot(float(y), float(z)) for y, z in rows)


def post_buckling() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "column.toml").write_text(CASE)
        works = [
            partial(_solver_call, folder),
            partial(run_process, [*COMMAND, "nonlinear", "column.toml", "--json"], folder),
        ]
        jobs = {"quickest": QUICKEST, "path": TEN_STEPS} if shutil.which("ccx") else {}
        for job, increments in jobs.items():
            _write_peer_deck(folder, job, increments)
            works.append(partial(run_process, ["ccx", job], folder, OMP_NUM_THREADS=str(os.cpu_count())))
        call, whole, *peers = in_turns(*works, rounds=3)
        document = json.loads(whole.output)
        [deflection] = document["path"]["deflection"]
        differences = [abs(_peer_deflection(folder / f"{job}.dat") / deflection - 1) for job in jobs]
        for work, run in (
            (f"Post-buckling column, {document['mesh']['unknowns']:,} unknowns", call),
            ("The same as a whole `nonlinear` process", whole),
        ):
            if not peers:
                yield Row(work, ours=str(run), peer="CalculiX is missing")
                continue
            yield Row(
                work,
                ours=str(run),
                peer=f"{peers[0]} at its quickest; {peers[1].seconds:.3g} s in ten steps",
                ratio="; ".join(f"{peer.seconds / run.seconds:.1f}×" for peer in peers),
                error=agree("post-buckling", max(differences), TOLERANCE),
            )
