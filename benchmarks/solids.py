"""The filleted I as a solid, beside the bricks of CalculiX at one length."""

import itertools
import math
import os
import random
import re
import shutil
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import orthobuckle as ob
from measure import COMMAND, GFRP, Row, agree, in_turns, median_seconds, milliseconds, run_process

LENGTH = 390
TOLERANCE = 0.001
# By degree 6 on a mesh that is twice as fine.
CONVERGED = 350.74
CASE = """
material = { E_L = 23000, E_T = 7000, G_LT = 3000, nu_LT = 0.3 }
section = { size = "I 200x200x10 r10" }
member = { length = 6000 }
load = { N = 1000 }
analysis = { theory = "solid" }
"""
# Bricks along each outstand, up half the web, through a wall and along the member.
MESHES = tuple(itertools.product((1, 2, 4), (1, 2, 4), (1, 2), (2, 4, 6)))
BRICK = [
    *((0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2)),
    *((1, 0, 0), (2, 1, 0), (1, 2, 0), (0, 1, 0), (1, 0, 2), (2, 1, 2), (1, 2, 2), (0, 1, 2)),
    *((0, 0, 1), (2, 0, 1), (2, 2, 1), (0, 2, 1)),
]


def _quarter(outstand: int, web: int, through: int) -> list[np.ndarray]:
    """Grids of points y + iz that fill the section where y and z are positive."""

    def between(first: np.ndarray, second: np.ndarray, count: int) -> np.ndarray:
        return np.linspace(first, second, 2 * count + 1)

    def line(start: complex, end: complex, count: int) -> np.ndarray:
        return np.linspace(start, end, 2 * count + 1)

    def fillet(start: float, end: float) -> np.ndarray:
        return 15 + 80j + 10 * np.exp(1j * np.radians(np.linspace(start, end, 3)))

    return [
        between(line(15 + 90j, 100 + 90j, outstand), line(15 + 100j, 100 + 100j, outstand), through),
        between(line(0, 80j, web), line(5, 5 + 80j, web), through),
        between(fillet(135, 90), line(100j, 15 + 100j, 1), through),
        between(line(80j, 100j, 1), fillet(180, 135), through),
    ]


def _deck(outstand: int, web: int, through: int, along: int) -> str:
    """One half-wave between pinned ends, in C3D20R bricks."""
    numbers: dict[tuple[float, ...], int] = {}
    bricks = []
    for grid in _quarter(outstand, web, through):
        for points in (grid, -grid, grid.conj()[::-1], -grid.conj()[::-1]):
            if ((points[2, 0] - points[0, 0]).conjugate() * (points[0, 2] - points[0, 0])).imag < 0:
                points = points[::-1]
            for i, j, k in np.ndindex(len(points) // 2, points.shape[1] // 2, along):
                corners = [(points[2 * i + a, 2 * j + b], (2 * k + c) / (2 * along)) for a, b, c in BRICK]
                keys = [
                    (round(LENGTH * x, 6), round(p.real, 6) + 0.0, round(p.imag, 6) + 0.0) for p, x in corners
                ]
                bricks.append((k, [numbers.setdefault(key, len(numbers) + 1) for key in keys]))
    pressure = 100_000 / (5800 + 400 * (1 - math.pi / 4))
    lines = ["*NODE", *(f"{number}, {x}, {y}, {z}" for (x, y, z), number in numbers.items())]
    lines.append("*ELEMENT, TYPE=C3D20R, ELSET=ALL")
    for number, (_, nodes) in enumerate(bricks, 1):
        lines += [f"{number}, " + ", ".join(map(str, nodes[:15])) + ",", ", ".join(map(str, nodes[15:]))]
    lines += ["*MATERIAL, NAME=GFRP", "*ELASTIC, TYPE=ENGINEERING CONSTANTS"]
    lines += [
        "23000, 7000, 7000, 0.3, 0.3, 0.3, 3000, 3000",
        f"{7000 / 2.6:.3f}",
        "*SOLID SECTION, ELSET=ALL, MATERIAL=GFRP",
    ]
    lines += ["*STEP", "*BUCKLE", "2", "*BOUNDARY", f"{numbers[LENGTH / 2, 0, 0]}, 1, 1"]
    # The ends are free to spread by Poisson's effect, as they are in our model.
    strain = 0.3 * pressure / 23000
    for (x, y, z), number in numbers.items():
        if x in (0, LENGTH):
            lines += [f"{number}, 2, 2, {strain * y:.8e}", f"{number}, 3, 3, {strain * z:.8e}"]
    lines.append("*DLOAD")
    for number, (k, _) in enumerate(bricks, 1):
        lines += [
            f"{number}, {face}, {pressure:.8f}" for face, at in (("P1", 0), ("P2", along - 1)) if k == at
        ]
    return "\n".join([*lines, "*END STEP", ""])


def _count(outstand: int, web: int, through: int, along: int) -> int:
    return 4 * (outstand + web + 2) * through * along


def _coarsest_bricks(folder: Path) -> tuple[int, str]:
    """Leaves the smallest accurate deck in the folder. Returns its bricks and its error."""
    for mesh in sorted(MESHES, key=lambda mesh: _count(*mesh)):
        (folder / "job.inp").write_text(_deck(*mesh))
        run_process(["ccx", "job"], folder)
        load = 100 * float(re.findall(r"(?m)^\s+1\s+(\S+)$", (folder / "job.dat").read_text())[0])
        if abs(load / CONVERGED - 1) <= TOLERANCE:
            break
    return _count(*mesh), agree("bricks", abs(load / CONVERGED - 1), TOLERANCE)


def _one_length() -> float:
    # No two sections are quite the same, so each is meshed anew.
    section = ob.i_section(200, 200, t=10, radius=10 + 1e-9 * random.random(), material=GFRP)
    return float(ob.fsm.signature(section, ob.Load(N=1000), [LENGTH], theory="solid").factor[0])


def solids() -> Iterator[Row]:
    error = agree("solid", abs(_one_length() / CONVERGED - 1), TOLERANCE)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "column.toml").write_text(CASE)
        works = [
            partial(run_process, [*COMMAND, "solve", "column.toml"], folder),
            partial(median_seconds, _one_length, 3),
        ]
        if shutil.which("ccx"):
            count, peer_error = _coarsest_bricks(folder)
            works.append(partial(run_process, ["ccx", "job"], folder, OMP_NUM_THREADS=str(os.cpu_count())))
        whole, seconds, *peer = in_turns(*works, rounds=5)
    yield Row("`solve` of a filleted I as a solid, with its curve", ours=str(whole), error=error)
    yield Row(
        "The same solid at one length",
        ours=milliseconds(seconds),
        peer=f"{peer[0]} ({count} bricks)" if peer else "CalculiX is missing",
        ratio=f"{peer[0].seconds / seconds:.1f}×" if peer else "",
        error=f"{error}; peer {peer_error}" if peer else error,
    )
