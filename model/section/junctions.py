"""The junction lines of a section, and the plates between them, however its walls are subdivided.

A rounded corner counts as one junction line, at its middle. A long smooth curve, such as a tube, has none.
"""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.frozen import Array
from .geometry import Geometry

STRAIGHT = math.radians(0.5)
# Kinks in one sense form a curve if each is under this angle and the facets under this share of the size.
CURVES = ((math.radians(46), 0.08), (math.radians(31), 0.27))
SHARP = max(angle for angle, _ in CURVES)
LONGEST_CORNER = 0.35
# A side this many times as long as the facet beside it is a flat between two curves.
FLAT = 2.5


class Run(NamedTuple):
    """Walls end to end; `nodes` has one more entry than `walls`."""

    nodes: list[int]
    walls: list[int]


class Kink(NamedTuple):
    place: float  # along its run
    turn: float
    step: int  # the wall that ends at it, counted along its run


@dataclass(frozen=True, eq=False)
class JunctionLines:
    is_junction: Array  # [node]: walls meet at an angle, or through a spring
    is_line: Array  # [node]: a junction or a supported line, either of which bounds a plate
    in_corner: Array  # [wall]: a facet of a rounded corner
    plate_ends: Array  # [wall, 2]: the nodes that bound the wall's plate
    plate_width: Array  # [wall]
    plate: Array  # [wall]: the plate's number


def find_junction_lines(
    geometry: Geometry, sprung: Iterable[int] = (), supported: Iterable[int] = ()
) -> JunctionLines:
    count = len(geometry.lines)
    is_junction = [len(walls) > 2 for walls in geometry.walls_at]
    for node in sprung:
        is_junction[node] = True
    is_stop = [
        junction or len(walls) == 1 for junction, walls in zip(is_junction, geometry.walls_at, strict=True)
    ]
    in_corner = [False] * count
    runs = _runs(geometry, is_stop)
    cuts = list(supported)
    for run in runs:
        for corner in _corners(geometry, run, closed=not is_stop[run.nodes[0]]):
            middle = run.nodes[corner[len(corner) // 2].step + 1]
            is_junction[middle] = True
            cuts.append(middle)
            for facet in range((corner[-1].step - corner[0].step) % len(run.walls)):
                in_corner[run.walls[(corner[0].step + 1 + facet) % len(run.walls)]] = True

    is_line = list(is_junction)
    for node in cuts:
        is_line[node] = is_stop[node] = True
    if cuts:
        runs = _runs(geometry, is_stop)
    plate = [0] * count
    for number, run in enumerate(runs):
        for wall in run.walls:
            plate[wall] = number
    widths = [sum([geometry.lines[wall].width for wall in run.walls]) for run in runs]
    return JunctionLines(
        is_junction=np.array(is_junction),
        is_line=np.array(is_line),
        in_corner=np.array(in_corner),
        plate_ends=np.array([(runs[number].nodes[0], runs[number].nodes[-1]) for number in plate]),
        plate_width=np.array([widths[number] for number in plate]),
        plate=np.array(plate),
    )


def _runs(geometry: Geometry, is_stop: list[bool]) -> list[Run]:
    """Cut the section at the stops. A loop with none starts on its widest wall."""
    lines = geometry.lines
    walls_at = geometry.walls_at
    runs = []
    unused = set(range(len(lines)))

    def follow(node: int, wall: int) -> None:
        nodes = [node]
        walls = []
        while wall in unused:
            unused.remove(wall)
            node = lines[wall].first + lines[wall].last - node
            nodes.append(node)
            walls.append(wall)
            if not is_stop[node]:
                wall = sum(walls_at[node]) - wall
        runs.append(Run(nodes, walls))

    for node in itertools.compress(range(len(is_stop)), is_stop):
        for wall in walls_at[node]:
            if wall in unused:
                follow(node, wall)
    while unused:
        widest = max(sorted(unused), key=lambda wall: lines[wall].width)
        follow(lines[widest].first, widest)
    return runs


def _corners(geometry: Geometry, run: Run, closed: bool) -> list[list[Kink]]:
    """The kinks of each corner: one where it is sharp."""
    if len(run.walls) == 1:
        return []
    places = [geometry.places[node] for node in run.nodes]
    headings = [math.atan2(to[1] - at[1], to[0] - at[0]) for at, to in itertools.pairwise(places)]
    reached = list(itertools.accumulate(geometry.lines[wall].width for wall in run.walls))
    kinks = []
    for step in range(len(run.walls) - (not closed)):
        turn = (headings[(step + 1) % len(headings)] - headings[step] + math.pi) % math.tau - math.pi
        if abs(turn) > STRAIGHT:
            kinks.append(Kink(reached[step], turn, step))
    if all(abs(kink.turn) >= SHARP for kink in kinks):
        return [[kink] for kink in kinks]

    def apart(first: Kink, second: Kink) -> float:
        return (second.place - first.place) % reached[-1]

    # The side after each kink, where it could be a facet of a curve.
    sides = [
        apart(first, second)
        if _on_one_curve(first, second, apart(first, second) / geometry.size)
        else math.inf
        for first, second in zip(kinks, [*kinks[1:], kinks[0]], strict=True)
    ]
    if not closed:
        sides[-1] = math.inf
    is_facet = [
        side < math.inf and side <= FLAT * min(sides[i - 1], sides[(i + 1) % len(sides)])
        for i, side in enumerate(sides)
    ]
    curves: list[list[Kink]] = [[]]
    for kink, continues in zip(kinks, is_facet, strict=True):
        curves[-1].append(kink)
        if not continues:
            curves.append([])
    unfinished = curves.pop()
    if curves:
        curves[0] = unfinished + curves[0]
    return [curve for curve in curves if apart(curve[0], curve[-1]) <= LONGEST_CORNER * geometry.size]


def _on_one_curve(first: Kink, second: Kink, facet: float) -> bool:
    """`facet` is the distance between them, in sizes of the section."""
    sharpest = max(abs(first.turn), abs(second.turn))
    return first.turn * second.turn > 0 and any(sharpest < angle and facet < width for angle, width in CURVES)
