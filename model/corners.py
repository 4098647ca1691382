"""Rounding the corners of a section."""

import dataclasses
import math

import numpy as np

from .errors import InputError, positive
from .geometry import cross
from .section import Section, Wall

WIDEST_FACET = math.radians(11.3)


def round_corners(section: Section, radius: float) -> Section:
    """Replace each rigid corner of two walls by an arc of inside `radius`.

    The corner's node keeps its name and moves to the middle of the arc. Each half of the arc takes the
    thickness and material of its wall.
    """
    radius, geometry = positive("radius", radius, "the radius"), section.geometry
    nodes, arcs = dict(section.nodes), []
    ends, left = [list(wall.nodes) for wall in section.walls], geometry.width.copy()
    for node, name in enumerate(section.nodes):
        meeting = np.argwhere(geometry.ends == node)
        if len(meeting) != 2 or any(name in section.walls[wall].springs for wall, _ in meeting):
            continue
        away = np.array([geometry.tangent[wall] * (1 - 2 * end) for wall, end in meeting])
        turn = math.atan2(abs(float(cross(away[0], away[1]))), -away[0] @ away[1])
        if turn < WIDEST_FACET:
            continue
        centre_line = radius + geometry.t[meeting[:, 0]].mean() / 2
        inward = away.sum(axis=0) / np.linalg.norm(away.sum(axis=0))
        centre = geometry.points[node] + inward * centre_line / math.cos(turn / 2)
        nodes[name] = tuple(centre - inward * centre_line)
        facets = math.ceil(turn / 2 / WIDEST_FACET)
        for side, (wall, end), direction in zip("ab", meeting, away, strict=True):
            sideways = direction - (direction @ inward) * inward
            sideways /= np.linalg.norm(sideways)
            previous, original = name, section.walls[wall]
            for facet in range(1, facets + 1):
                swing, point = turn / 2 * facet / facets, f"{name}.{side}{facet}"
                nodes[point] = tuple(
                    centre + centre_line * (sideways * math.sin(swing) - inward * math.cos(swing))
                )
                arcs.append(
                    Wall((point, previous) if end else (previous, point), original.t, original.material)
                )
                previous = point
            ends[wall][end] = previous
            left[wall] -= centre_line * math.tan(turn / 2)
    for wall in np.flatnonzero(left <= 1e-3 * geometry.width).tolist():
        raise InputError(
            "radius",
            f"a radius of {radius:g} leaves nothing of wall {geometry.label(wall)}",
            "Give a smaller one",
        )
    flats = [
        dataclasses.replace(wall, nodes=(a, b)) for wall, (a, b) in zip(section.walls, ends, strict=True)
    ]
    return dataclasses.replace(section, nodes=nodes, walls=flats + arcs)
