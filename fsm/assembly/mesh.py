"""Cutting walls into strips. Most walls are one strip: accuracy comes from the polynomial degree."""

import itertools
from typing import NamedTuple

import numpy as np

from ...model import Array, Section
from ...model.section.geometry import Geometry, Line
from ...model.section.section import MAX_WALLS
from ...model.stress import Stress

# A wall compressed over less than this share of its width buckles there alone, so it is cut at zero stress.
NARROW_COMPRESSION = 0.3
NARROWEST_STRIP = 2e-3
# In thick theory the twisting moment dies out within about a thickness of a free edge.
EDGE_LAYER = 1.5
WHOLE_WALLS = np.tile([0.0, 1.0], (MAX_WALLS, 1))


class Mesh(NamedTuple):
    """The section's own nodes come first, in their order."""

    section: Section
    points: Array  # [node, (y, z)]
    warping: Array  # [node]
    part: Array  # [node]: counted from 0
    ends: Array  # [strip, 2]
    wall: Array  # [strip]
    span: Array  # [strip, 2]: its ends, as fractions of the wall
    width: Array  # [strip]
    tangent: Array  # [strip, (y, z)]

    def fractions(self, across: Array) -> Array:
        """Where points `across` each strip (0 to 1) lie on their walls: [strip, point]."""
        return np.asarray(self.span @ np.array([1 - across, across]))


def mesh_section(section: Section, stress: Stress, thick: bool, classic: bool) -> Mesh:
    geometry = section.geometry
    part = geometry.part
    if any(geometry.roots):
        part = np.unique(part, return_inverse=True)[1]
    walls = Mesh(
        section=section,
        points=geometry.points,
        warping=section.properties.warping.copy(),
        part=part,
        ends=geometry.ends,
        wall=np.arange(len(geometry.lines)),
        span=WHOLE_WALLS[: len(geometry.lines)],
        width=geometry.width,
        tangent=geometry.tangent,
    )
    if classic:
        return walls
    cuts = [
        _cuts(geometry, line, normal, stress.compression, thick) if thick or min(normal) < 0 else []
        for line, normal in zip(geometry.lines, stress.normal.tolist(), strict=True)
    ]
    return _cut_up(walls, cuts) if any(cuts) else walls


def _cut_up(walls: Mesh, cuts: list[list[float]]) -> Mesh:
    """`cuts` are fractions of each wall."""
    rows = np.column_stack([walls.points, walls.warping]).tolist()
    part = walls.part.tolist()
    strips = []
    for wall, (first, last) in enumerate(walls.ends.tolist()):
        nodes = [first, *range(len(rows), len(rows) + len(cuts[wall])), last]
        for cut in cuts[wall]:
            rows.append([a * (1 - cut) + b * cut for a, b in zip(rows[first], rows[last], strict=True)])
            part.append(part[first])
        pieces = zip(itertools.pairwise(nodes), itertools.pairwise([0.0, *cuts[wall], 1.0]), strict=True)
        strips += [(ends, wall, span) for ends, span in pieces]
    ends, wall_of, span = map(np.array, zip(*strips, strict=True))
    table = np.array(rows)
    return Mesh(
        section=walls.section,
        points=table[:, :2].copy(),
        warping=table[:, 2].copy(),
        part=np.array(part),
        ends=ends,
        wall=wall_of,
        span=span,
        width=walls.width[wall_of] * (span[:, 1] - span[:, 0]),
        tangent=walls.tangent[wall_of],
    )


def _cuts(
    geometry: Geometry, line: Line, normal: list[float], compression: float, thick: bool
) -> list[float]:
    wanted = []
    for end, node in enumerate((line.first, line.last)):
        from_end = []
        here = normal[end]
        there = normal[1 - end]
        if here > 0.3 * compression and there < 0:
            reach = max(here / (here - there), NARROWEST_STRIP)
            from_end += [reach * times for times in (1, 4, 16, 64) if reach * times < NARROW_COMPRESSION]
        layer = EDGE_LAYER * line.t / line.width
        if thick and len(geometry.walls_at[node]) == 1 and layer < 0.3:
            from_end.append(max(layer, NARROWEST_STRIP))
        kept: list[float] = []
        for cut in sorted(from_end):
            if not kept or cut > 1.5 * kept[-1]:
                kept.append(cut)
        wanted += [1 - cut if end else cut for cut in kept]
    return sorted(wanted)
