"""Straight centre lines for an outline, as an engineer would draw them.

A solid's modes are classed on them, and checks that speak of walls use them. No stiffness of a solid does.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.frozen import Array
from .medial import Graph, follow, medial_axis
from .rings import Region, straight_sides
from .sizing import depths, distances

# In radii of the medial axis, which are half thicknesses.
STRAY = 0.08  # of a straight line from that axis
SHORT = 4.0  # a line that may be part of a junction
SPECK = 0.5
LARGEST_JUNCTION = 9.0
FURTHEST_CROSSING = 1.5
SLIGHT_KINK = 0.6
# Of the usual radius.
KNIFE_EDGE = 0.5
# A wall is cut into pieces whose thicknesses are within about this ratio.
TAPER = 1.15
MOST_PIECES = 4


class Skeleton(NamedTuple):
    points: list[complex]
    walls: list[tuple[int, int, float]]  # two points, and the thickness


def trace_skeleton(region: Region) -> Skeleton | None:
    """None for a bar that has no walls to speak of."""
    centres, radii, axis = medial_axis(region)
    if len(axis) < 2:
        return None
    on_axis = np.array([centres[node] for node in axis])
    thickness = 2 * np.array([radii[node] for node in axis])
    # Towards a knife edge the axis wavers by more than its radius.
    radii = np.maximum(radii, KNIFE_EDGE * np.median(thickness) / 2).tolist()
    graph = _straight_lines(axis, np.array(centres), np.array(radii))
    _join_at_crossings(graph, centres, radii)
    _straighten(graph, centres, radii)
    lines = sorted({(min(node, other), max(node, other)) for node in graph for other in graph[node]})
    if sum(abs(centres[last] - centres[first]) for first, last in lines) < thickness.max() / 2:
        return None

    def thickness_at(point: complex) -> float:
        return float(thickness[np.abs(on_axis - point).argmin()])

    for node, neighbours in graph.items():
        if len(neighbours) == 1:
            outwards = centres[node] - centres[min(neighbours)]
            centres[node] += thickness_at(centres[node]) / 2 * outwards / abs(outwards)

    number = {node: place for place, node in enumerate(sorted({node for line in lines for node in line}))}
    points = [centres[node] for node in number]
    walls = []
    for first, last in lines:
        start = centres[first]
        span = centres[last] - start
        taper = abs(math.log(thickness_at(start + 0.3 * span) / thickness_at(start + 0.7 * span), TAPER))
        count = min(1 + int(2.5 * taper), MOST_PIECES) if abs(span) > SHORT * radii[first] else 1
        inner = range(len(points), len(points) + count - 1)
        points += [start + span * step / count for step in range(1, count)]
        for a, b in pairwise([number[first], *inner, number[last]]):
            walls.append((a, b, thickness_at((points[a] + points[b]) / 2)))
    return Skeleton(points, _measured_across(region, points, walls))


def _measured_across(
    region: Region, points: list[complex], walls: list[tuple[int, int, float]]
) -> list[tuple[int, int, float]]:
    """A centre that is a little off the axis has too small a circle. A ray has no such error, but may stray."""
    firsts, lasts, of_circles = map(np.array, zip(*walls, strict=True))
    starts = np.array(points)[firsts]
    span = np.array(points)[lasts] - starts
    sides = straight_sides(region.rings)
    across = sum(depths(starts + span / 2, turn * span / np.abs(span), *sides) for turn in (1j, -1j))
    measured = np.where(np.abs(across / of_circles - 1) < 0.1, across, of_circles)
    return list(zip(firsts.tolist(), lasts.tolist(), measured.tolist(), strict=True))


def _straight_lines(axis: Graph, centres: Array, radii: Array) -> Graph:
    """By Douglas and Peucker's method, with the radius as a third coordinate."""
    stops = [node for node in axis if len(axis[node]) != 2] or [max(axis, key=radii.__getitem__)]
    runs = [follow(axis, stop, other) for stop in stops for other in sorted(axis[stop])]
    runs = [run for run in runs if run[:2] < run[:-3:-1]]
    graph: Graph = {}
    while runs:
        run = runs.pop()
        points = np.column_stack([centres[run].real, centres[run].imag, radii[run]])
        points -= points[0]
        along = np.clip(points @ points[-1] / (points[-1] @ points[-1] or 1), 0, 1)
        stray = np.linalg.norm(points - along[:, None] * points[-1], axis=1)
        worst = int(stray.argmax())
        if stray[worst] > STRAY * np.median(radii[run]):
            runs += run[: worst + 1], run[worst:]
        elif run[0] != run[-1]:
            graph.setdefault(run[0], set()).add(run[-1])
            graph.setdefault(run[-1], set()).add(run[0])
    return graph


def _join_at_crossings(graph: Graph, centres: list[complex], radii: list[float]) -> None:
    """The axis wavers where walls meet. Each cluster of short lines becomes the point where the long ones cross."""

    def is_short(node: int, other: int, limit: float) -> bool:
        is_free_end = min(len(graph[node]), len(graph[other])) == 1
        longest = SPECK if is_free_end else limit
        return abs(centres[node] - centres[other]) < longest * min(radii[node], radii[other])

    def is_near_end(arms: list[tuple[int, int]]) -> bool:
        return any(len(graph[other]) == 1 for _, other in arms)

    # The second round leaves a curved wall its facets, and only joins forks that all but coincide.
    for limit in (SHORT, SPECK):
        for cluster in _clusters(
            {node: {o for o in graph[node] if is_short(node, o, limit)} for node in graph}
        ):
            places = np.array([centres[node] for node in cluster])
            radius = max(radii[node] for node in cluster)
            arms = [(node, other) for node in cluster for other in graph[node] if other not in cluster]
            crossing = complex(places.mean())
            if limit == SHORT:
                longest = max([abs(centres[node] - centres[other]) for node, other in arms], default=0)
                is_on_curve = len(arms) < 3 and longest < 2 * SHORT * radius and not is_near_end(arms)
                if is_on_curve or np.abs(places - crossing).max() > LARGEST_JUNCTION / 2 * radius:
                    continue
                crossing, miss = _crossing(
                    [(centres[node], centres[other]) for node, other in arms], crossing
                )
                if miss > radius or np.abs(places - crossing).min() > FURTHEST_CROSSING * radius:
                    continue
            kept = cluster[0]
            for node in cluster:
                for other in graph.pop(node):
                    graph.get(other, set()).discard(node)
            graph[kept] = {other for _, other in arms}
            for other in graph[kept]:
                graph[other].add(kept)
            centres[kept] = crossing
            radii[kept] = radius


def _clusters(graph: Graph) -> list[list[int]]:
    found = []
    seen: set[int] = set()
    for start in graph:
        if graph[start] and start not in seen:
            cluster = [start]
            for node in cluster:
                cluster += sorted(graph[node] - set(cluster))
            seen.update(cluster)
            found.append(cluster)
    return found


def _crossing(lines: list[tuple[complex, complex]], near: complex) -> tuple[complex, float]:
    """The point nearest to all the lines, and by how far it misses the furthest.

    The longer count for more, and parallel ones leave it `near`.
    """
    starts, ends = np.array(lines).T
    normals = 1j * (ends - starts) / np.sqrt(np.abs(ends - starts))
    rows = np.column_stack([normals.real, normals.imag])
    y, z = np.linalg.lstsq(rows, ((starts - near) * normals.conj()).real, rcond=0.05)[0]
    point = near + complex(y, z)
    return point, float(np.abs(((point - starts) * normals.conj()).real / np.abs(normals)).max())


def _straighten(graph: Graph, centres: list[complex], radii: list[float]) -> None:
    """A step in thickness kinks the axis, but is no junction. Its point moves onto the straight line."""
    corners = {node for node in graph if len(graph[node]) != 2}
    for node in graph.keys() - corners:
        before, after = (centres[other] - centres[node] for other in graph[node])
        if abs(np.angle(-after / before)) > math.radians(30):
            corners.add(node)
    for corner in corners:
        for other in graph[corner]:
            run = follow(graph, corner, other)
            run = run[: next(place for place, node in enumerate(run) if place and node in corners) + 1]
            start, *inner, end = (centres[node] for node in run)
            if not inner or start == end:
                continue
            stray = distances(np.array(inner), np.array([start]), np.array([end]))[:, 0]
            if (stray < SLIGHT_KINK * np.array([radii[node] for node in run[1:-1]])).all():
                for node in run[1:-1]:
                    centres[node] = start + ((centres[node] - start) / (end - start)).real * (end - start)
