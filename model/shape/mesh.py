"""Meshing regions with curved triangles.

The mesh is coarse, since accuracy comes from the polynomial degree: most walls are one long triangle thick.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.errors import InputError
from .flips import Edge, Triangulation
from .rings import Corner, Region, along_side, grid_key, mean_thickness, oriented, sides, with_short_arcs
from .sizing import Sizing, size_field
from .triangles import Triangles, build_triangles

MAX_TRIANGLES = 2500
WIDEST_ARC = math.radians(30.1)
# Of the mean thickness.
DEEPEST_ARC = 0.15
BLUNTEST = math.radians(140)
# A curved side may take this share of its triangle's angles.
CURVED_SHARE = 0.5
INNER_SLACK = 1.5
MAX_PASSES = 60
TOO_LARGE = "Round its sharp inside corners, remove small grooves and ribs, or describe it by walls"


class _Boundaries(NamedTuple):
    """The rings of all regions, on shared points."""

    points: list[complex]
    loops: list[list[list[int]]]  # [region, ring, corner]
    bulge: dict[Edge, float]  # for each side, in its ring's direction

    def corner(self, first: int, last: int) -> tuple[Corner, Corner]:
        start = self.points[first]
        end = self.points[last]
        return (start.real, start.imag, self.bulge[first, last]), (end.real, end.imag, 0.0)

    def split(self, shares: dict[Edge, float]) -> None:
        """Cut each of these sides at that share of its length."""
        inserted: dict[Edge, int] = {}
        for (first, last), share in shares.items():
            if (first, last) in inserted:
                continue
            new = len(self.points)
            self.points.append(complex(*along_side(*self.corner(first, last), share)))
            for a, b, part in ((first, last, share), (last, first, 1 - share)):
                if (a, b) in self.bulge:
                    quarter = math.atan(self.bulge.pop((a, b)))
                    self.bulge[a, new] = math.tan(part * quarter)
                    self.bulge[new, b] = math.tan((1 - part) * quarter)
                    inserted[a, b] = new
        for loop in (loop for region in self.loops for loop in region):
            pairs = list(zip(loop, [*loop[1:], loop[0]], strict=True))
            loop[:] = [
                point for pair in pairs for point in (pair[0], inserted.get(pair)) if point is not None
            ]
        _check_count(len(self.points))


def mesh_regions(regions: Sequence[Region], fineness: float = 1.0) -> Triangles:
    boundaries = _boundaries(regions, fineness)
    outer = [edge for edge in boundaries.bulge if edge[::-1] not in boundaries.bulge]
    sizing = size_field([boundaries.corner(*edge) for edge in outer])
    for _ in range(MAX_PASSES):
        edges = list(boundaries.bulge)
        if too_long := _too_long(boundaries.points, edges, sizing, 1 / fineness):
            boundaries.split(dict.fromkeys(too_long, 0.5))
            continue
        mesh = triangulate(boundaries.points, boundaries.loops)
        if mesh is None:
            boundaries.split({edge: 0.5 for edge, bulge in boundaries.bulge.items() if bulge})
            continue
        _open_round_ends(mesh, boundaries.bulge)
        cuts = _too_curved(mesh, boundaries.bulge) | _facing_blunt_angles(mesh, boundaries.bulge)
        if not cuts:
            _refine_inside(mesh, sizing, INNER_SLACK / fineness)
            _open_round_ends(mesh, boundaries.bulge)
            cuts = _too_curved(mesh, boundaries.bulge)
        if not cuts:
            materials = [region.material for region in regions]
            return build_triangles(mesh.points, mesh.triangles, boundaries.bulge, materials)
        boundaries.split(cuts)
    raise InputError(
        "section", "the outline cannot be meshed", "Remove its slivers, and any sides that all but touch"
    )


def _check_count(count: int) -> None:
    if count > MAX_TRIANGLES:
        raise InputError(
            "section",
            f"the outline needs more than {MAX_TRIANGLES:,} triangles, which is the limit",
            TOO_LARGE,
        )


def _boundaries(regions: Sequence[Region], fineness: float) -> _Boundaries:
    rings = [
        [oriented(ring, is_void=number > 0) for number, ring in enumerate(region.rings)] for region in regions
    ]
    thickness = mean_thickness(*regions)
    found = _Boundaries([], [], {})
    known: dict[tuple[int, int], int] = {}

    def number(corner: Corner) -> int:
        key = grid_key(corner, 1e-7 * thickness)
        if key not in known:
            known[key] = len(found.points)
            found.points.append(complex(*corner[:2]))
        return known[key]

    for of_region in rings:
        found.loops.append([])
        for ring in of_region:
            corners = with_short_arcs(ring, WIDEST_ARC / fineness, DEEPEST_ARC * thickness)
            found.loops[-1].append([number(corner) for corner in corners])
            found.bulge.update({(number(start), number(end)): start[2] for start, end in sides(corners)})
    _check_count(len(found.points))
    return found


def _too_long(points: list[complex], edges: list[Edge], sizing: Sizing, slack: float) -> list[Edge]:
    """The longest first."""
    starts, ends = np.array(points)[np.array(edges, int).reshape(-1, 2).T]
    length = np.abs(ends - starts)
    is_long = length > slack * sizing.beside(starts, ends) * (1 + 1e-9)
    return [edges[number] for number in np.argsort(-length, kind="stable").tolist() if is_long[number]]


def triangulate(points: list[complex], regions: list[list[list[int]]]) -> Triangulation | None:
    """Delaunay's, within loops [region, ring, corner] that have the material on their left. None where they cross."""
    import shapely

    fixed = [edge for loops in regions for loop in loops for edge in pairwise([*loop, loop[0]])]
    mesh = Triangulation(list(points), fixed)
    number = {point: place for place, point in enumerate(points)}
    for region, loops in enumerate(regions):
        shell, *holes = ([(points[each].real, points[each].imag) for each in loop] for loop in loops)
        polygon = shapely.Polygon(shell, holes)
        if not polygon.is_valid:
            return None
        corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon)) @ (1, 1j)
        for a, b, c, _ in corners.reshape(-1, 4).tolist():
            # Shapely's triangles run the other way.
            mesh.add(number[a], number[c], number[b], region)
    mesh.make_delaunay(mesh.inner_edges)
    return mesh


def _angles(mesh: Triangulation, edge: Edge) -> tuple[float, float, float]:
    """At the edge's two ends, in its triangle; and the share of the edge at which the third corner lies."""
    start, end, apex = (mesh.points[point] for point in (*edge, mesh.left[edge][0]))
    local = (apex - start) / (end - start)
    return math.atan2(local.imag, local.real), math.atan2(local.imag, 1 - local.real), local.real


def _facing_blunt_angles(mesh: Triangulation, bulges: dict[Edge, float]) -> dict[Edge, float]:
    """A flat triangle spoils the polynomials. Cutting under its top makes two right-angled ones."""
    cuts = {}
    for edge in bulges:
        at_start, at_end, foot = _angles(mesh, edge)
        if at_start + at_end < math.pi - BLUNTEST:
            cuts[edge] = foot
    return cuts


def _too_curved(mesh: Triangulation, bulges: dict[Edge, float]) -> dict[Edge, float]:
    cuts = {}
    for edge, bulge in bulges.items():
        if bulge:
            angles = _angles(mesh, edge)[:2]
            room = min(angles) if bulge < 0 else math.pi - max(angles)
            if 2 * math.atan(abs(bulge)) > CURVED_SHARE * room:
                cuts[edge] = 0.5
    return cuts


def _open_round_ends(mesh: Triangulation, bulges: dict[Edge, float]) -> None:
    """Cutting a convex arc only makes the flat triangles along it flatter. They need a point further inside."""
    for edge, bulge in bulges.items():
        while bulge > 0 and _too_curved(mesh, {edge: bulge}):
            inner = mesh.longest_beyond(*edge)
            if inner in mesh.fixed:
                break
            mesh.split(*inner)
            _check_count(len(mesh.left) // 3)


def _refine_inside(mesh: Triangulation, sizing: Sizing, slack: float) -> None:
    while too_long := _too_long(mesh.points, mesh.inner_edges, sizing, slack):
        for edge in too_long:
            if edge in mesh.left:
                mesh.split(*edge)
        _check_count(len(mesh.left) // 3)
    _check_count(len(mesh.left) // 3)
