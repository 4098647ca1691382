"""The junction lines of a section, and the plates between them, however its walls are subdivided.

A rounded corner counts as one junction line, at its middle. A long smooth curve, such as a tube, has none.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .frozen import Array
from .geometry import Geometry

STRAIGHT = math.radians(0.5)
# Kinks in one sense form a curve if each is under this angle and the facets under this share of the size.
CURVES = ((math.radians(46), 0.08), (math.radians(31), 0.27))
LONGEST_CORNER = 0.35


class Run(NamedTuple):
    """Walls end to end; `nodes` has one more entry than `walls`."""

    nodes: list[int]
    walls: list[int]


@dataclass(frozen=True, eq=False)
class Folds:
    is_fold: Array  # [node]
    plate_ends: Array  # [wall, 2]: the nodes that bound the wall's plate
    plate_width: Array  # [wall]
    position: Array  # [wall, 2]: where the wall's ends lie on its plate, from 0 to 1
    plate: Array  # [wall]: the plate's number


def find_folds(geometry: Geometry, also: Iterable[int] = ()) -> Folds:
    is_fold = geometry.walls_at_node > 2
    is_fold[list(also)] = True
    is_edge = geometry.walls_at_node == 1
    for run in _runs(geometry, is_fold | is_edge):
        closed = not (is_fold | is_edge)[run.nodes[0]]
        is_fold[_corners(geometry, run, closed)] = True

    count = len(geometry.ends)
    folds = Folds(
        is_fold, np.zeros((count, 2), int), np.zeros(count), np.zeros((count, 2)), np.zeros(count, int)
    )
    for number, run in enumerate(_runs(geometry, is_fold | is_edge)):
        width = float(geometry.width[run.walls].sum())
        reached = 0.0
        for start, wall in zip(run.nodes, run.walls, strict=False):
            span = (reached, reached := reached + geometry.width[wall] / width)
            folds.position[wall] = span if geometry.ends[wall, 0] == start else span[::-1]
            folds.plate_ends[wall] = run.nodes[0], run.nodes[-1]
            folds.plate_width[wall], folds.plate[wall] = width, number
    return folds


def _runs(geometry: Geometry, stop: Array) -> list[Run]:
    """Cut the section at the `stop` nodes. A loop with none starts on its widest wall."""
    ends = geometry.ends.tolist()
    walls_at: list[list[int]] = [[] for _ in geometry.points]
    for wall, nodes in enumerate(ends):
        for node in nodes:
            walls_at[node].append(wall)
    starts = [(node, wall) for node in np.flatnonzero(stop).tolist() for wall in walls_at[node]]
    starts += [(ends[wall][0], wall) for wall in np.argsort(-geometry.width, kind="stable").tolist()]
    runs, used = [], set()
    for node, wall in starts:
        run = Run([node], [])
        while wall not in used:
            used.add(wall)
            node = sum(ends[wall]) - node
            run.nodes.append(node)
            run.walls.append(wall)
            if not stop[node]:
                wall = sum(walls_at[node]) - wall
        if run.walls:
            runs.append(run)
    return runs


def _corners(geometry: Geometry, run: Run, closed: bool) -> list[int]:
    if len(run.walls) == 1:
        return []
    steps = np.diff(geometry.points[run.nodes], axis=0)
    headings = np.arctan2(steps[:, 1], steps[:, 0])
    turns = (np.roll(headings, -1) - headings + np.pi) % (2 * np.pi) - np.pi
    reached = np.cumsum(geometry.width[run.walls])
    kinks = [
        (float(reached[i]), float(turns[i]), run.nodes[i + 1])
        for i in range(len(run.walls) - (not closed))
        if abs(turns[i]) > STRAIGHT
    ]
    curves: list[list[tuple[float, float, int]]] = []
    for kink in kinks:
        if curves and _on_one_curve(curves[-1][-1], kink, geometry.size):
            curves[-1].append(kink)
        else:
            curves.append([kink])
    if closed and len(curves) > 1:
        wrapped = [(place + reached[-1], turn, node) for place, turn, node in curves[0]]
        if _on_one_curve(curves[-1][-1], wrapped[0], geometry.size):
            curves = [*curves[1:-1], curves[-1] + wrapped]
    short = [curve for curve in curves if curve[-1][0] - curve[0][0] <= LONGEST_CORNER * geometry.size]
    return [curve[len(curve) // 2][2] for curve in short]


def _on_one_curve(first: tuple[float, float, int], second: tuple[float, float, int], size: float) -> bool:
    sharpest, facet = max(abs(first[1]), abs(second[1])), (second[0] - first[0]) / size
    return first[1] * second[1] > 0 and any(sharpest < angle and facet < width for angle, width in CURVES)
