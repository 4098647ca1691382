"""Rounding the corners of a section."""

import dataclasses
import math

import numpy as np

from ..base.arguments import checked_arguments
from ..base.errors import InputError, positive
from ..base.frozen import Array
from .geometry import Point, cross
from .section import Section, Wall

WIDEST_FACET = math.radians(11.3)
# A flat under this share of its wall's width is used up by its corners, whose arcs then meet.
USED_UP = 1e-3


@checked_arguments
def round_corners(section: Section, radius: float) -> Section:
    """Replace each rigid corner of two walls by an arc.

    The corner's node keeps its name and moves to the middle of the arc. Each half of the arc takes the
    thickness and material of its wall. A wall that its corners use up is left out, as in a flat oval.

    Args:
        section: Any section.
        radius: The inside radius of the corners.

    Returns:
        The rounded section.

    Example:
        >>> sharp = ob.box(h=100, b=100, t=5, material=ob.Material.preset("E23"))
        >>> round(sharp.properties.A), round(ob.round_corners(sharp, radius=10).properties.A)
        (1900, 1792)
    """
    radius = positive("radius", radius, "the radius")
    if section.solid:
        raise InputError(
            "section", "its corners have their true shape already", "Give the radius where it is built"
        )
    geometry = section.geometry
    nodes = dict(section.nodes)
    arcs = []
    ends = [list(wall.nodes) for wall in section.walls]
    left = geometry.width.copy()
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
            previous = name
            original = section.walls[wall]
            for facet in range(1, facets + 1):
                swing = turn / 2 * facet / facets
                point = f"{name}.{side}{facet}"
                nodes[point] = tuple(
                    centre + centre_line * (sideways * math.sin(swing) - inward * math.cos(swing))
                )
                arcs.append(
                    Wall((point, previous) if end else (previous, point), original.t, original.material)
                )
                previous = point
            ends[wall][end] = previous
            left[wall] -= centre_line * math.tan(turn / 2)
    return _joined(section, radius, nodes=nodes, arcs=arcs, ends=ends, left=left)


def _joined(
    section: Section,
    radius: float,
    *,
    nodes: dict[str, tuple[float, float]],
    arcs: list[Wall],
    ends: list[list[str]],
    left: Array,
) -> Section:
    """The arcs with the flats between them. Each wall has new `ends`, and a width that is `left`."""
    geometry = section.geometry
    flats = []
    used_up = []
    for number, (wall, (first, last)) in enumerate(zip(section.walls, ends, strict=True)):
        share = left[number] / geometry.width[number]
        if share < -USED_UP or (share <= USED_UP and wall.springs):
            raise InputError(
                "radius",
                f"a radius of {radius:g} does not fit on wall {geometry.label(number)}",
                "Give a smaller one",
            )
        if share > USED_UP:
            flats.append(dataclasses.replace(wall, nodes=(first, last)))
        else:
            used_up.append((first, last))
    kept, facets_joined = closed_up(section, nodes, arcs, used_up)
    profile = section.profile
    if profile and arcs:
        profile = dataclasses.replace(profile, radius=radius)
    return dataclasses.replace(section, nodes=kept, walls=flats + facets_joined, profile=profile)


def closed_up(
    section: Section, nodes: dict[str, Point], facets: list[Wall], used_up: list[tuple[str, str]]
) -> tuple[dict[str, Point], list[Wall]]:
    """The nodes and facets, with the two ends of each `used_up` flat as one. A name of the section is kept."""
    merged = {}
    for first, last in used_up:
        if last in section.nodes:
            merged[first] = last
        else:
            merged[last] = first
    joined = []
    for facet in facets:
        first, last = (merged.get(node, node) for node in facet.nodes)
        joined.append(dataclasses.replace(facet, nodes=(first, last)))
    return {name: point for name, point in nodes.items() if name not in merged}, joined
