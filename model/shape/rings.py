"""Closed rings of straight lines and circular arcs, and the regions that they bound.

A corner is (y, z, bulge). As in CAD files, the bulge is the tangent of a quarter of the angle of the arc to the
next corner: positive where that arc turns from y towards z, and zero for a straight side.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..base.frozen import Array

Corner = tuple[float, float, float]
Ring = tuple[Corner, ...]
QUARTER_CIRCLE = math.tan(math.pi / 8)
# Sides that meet at more than this angle are never merged into one arc.
SMOOTH = math.radians(12)


class Region(NamedTuple):
    """Of one material. Neighbouring regions share whole straight sides."""

    ring: Ring
    voids: tuple[Ring, ...] = ()
    material: int = 0

    @property
    def rings(self) -> tuple[Ring, ...]:
        return (self.ring, *self.voids)


def region_of(polygon: Any, material: int = 0) -> Region:
    """From one of Shapely's."""
    ring, *voids = (
        tuple((y, z, 0.0) for y, z in each.coords[:-1]) for each in (polygon.exterior, *polygon.interiors)
    )
    return Region(ring, tuple(voids), material)


def sides(ring: Sequence[Corner]) -> Iterator[tuple[Corner, Corner]]:
    return zip(ring, [*ring[1:], ring[0]], strict=True)


def along_side(start: Corner, end: Corner, share: float) -> tuple[float, float]:
    """The point at that `share` of a side's length."""
    chord = complex(end[0] - start[0], end[1] - start[1])
    half = 2 * math.atan(start[2])
    if abs(half) > 1e-9:
        turn = half * (share - 1)
        chord *= math.sin(share * half) / math.sin(half) * complex(math.cos(turn), math.sin(turn))
    else:
        chord *= share
    return start[0] + chord.real, start[1] + chord.imag


def cut_side(start: Corner, end: Corner, shares: Sequence[float]) -> list[Corner]:
    """A side as several, without its end. The `shares` of its length rise between 0 and 1."""
    quarter = math.atan(start[2])
    return [
        (*(along_side(start, end, first) if first else start[:2]), math.tan(quarter * (last - first)))
        for first, last in itertools.pairwise([0.0, *shares, 1.0])
    ]


def with_short_arcs(ring: Sequence[Corner], angle: float, sagitta: float = math.inf) -> Ring:
    """No arc turns by more than `angle`, or leaves its chord by more than `sagitta`."""
    corners = []
    for start, end in sides(ring):
        rise = abs(start[2]) * math.dist(start[:2], end[:2]) / 2
        count = math.ceil(max(4 * math.atan(abs(start[2])) / angle, math.sqrt(rise / sagitta), 1) - 1e-9)
        corners += cut_side(start, end, [step / count for step in range(1, count)])
    return tuple(corners)


def flattened(ring: Sequence[Corner], angle: float = math.radians(3)) -> Array:
    """[point, (y, z)]."""
    return np.array(with_short_arcs(ring, angle))[:, :2]


def straight_sides(rings: Sequence[Ring]) -> tuple[Array, Array]:
    """The starts and the ends of the flattened sides, as y + iz."""
    corners = [flattened(ring) @ (1, 1j) for ring in rings]
    return np.concatenate(corners), np.concatenate([np.roll(ring, -1) for ring in corners])


def signed_area(ring: Sequence[Corner]) -> float:
    """Positive for a ring that runs from y towards z."""
    origin_y, origin_z, _ = ring[0]
    area = 0.0
    for (y_0, z_0, bulge), (y_1, z_1, _) in sides(ring):
        area += ((y_0 - origin_y) * (z_1 - origin_z) - (y_1 - origin_y) * (z_0 - origin_z)) / 2
        if abs(angle := 4 * math.atan(bulge)) > 1e-6:
            radius = math.hypot(y_1 - y_0, z_1 - z_0) / (2 * math.sin(angle / 2))
            area += radius**2 * (angle - math.sin(angle)) / 2
    return area


def perimeter(ring: Sequence[Corner]) -> float:
    return sum(
        math.dist(start[:2], end[:2]) / float(np.sinc(2 * math.atan(start[2]) / math.pi))
        for start, end in sides(ring)
    )


def mean_thickness(*regions: Region) -> float:
    """Twice the area over the length of all the rings, which is the thickness of a long wall."""
    outsides = sum(abs(signed_area(region.ring)) for region in regions)
    voids = sum(abs(signed_area(void)) for region in regions for void in region.voids)
    return 2 * abs(outsides - voids) / sum(perimeter(ring) for region in regions for ring in region.rings)


def grid_key(corner: Corner, near: float) -> tuple[int, int]:
    """The same for corners that differ by round-off."""
    # The odd offset keeps round coordinates away from where rounding changes.
    return round(corner[0] / near + 0.123), round(corner[1] / near + 0.123)


def reversed_ring(ring: Sequence[Corner]) -> Ring:
    return tuple((end[0], end[1], -start[2]) for start, end in sides(ring))[::-1]


def oriented(ring: Sequence[Corner], *, is_void: bool) -> Ring:
    """With the material on its left."""
    return reversed_ring(ring) if (signed_area(ring) > 0) == is_void else tuple(ring)


def without_repeats(ring: Sequence[Corner], near: float) -> Ring:
    """Without the sides that are shorter than `near`."""
    kept: list[Corner] = []
    for corner in ring:
        if kept and math.dist(kept[-1][:2], corner[:2]) <= near:
            kept[-1] = (*kept[-1][:2], corner[2])
        else:
            kept.append(corner)
    while len(kept) > 1 and math.dist(kept[-1][:2], kept[0][:2]) <= near:
        kept.pop()
    return tuple(kept)


def merged(ring: Ring, tolerance: float) -> Ring:
    """Runs of short straight sides as single lines or arcs, where those stay within the `tolerance`."""
    points = np.array([complex(y, z) for y, z, _ in ring])
    steps = np.roll(points, -1) - points
    is_straight = np.array([not bulge for _, _, bulge in ring])
    is_stop = (np.abs(np.angle(steps / np.roll(steps, 1))) > SMOOTH) | ~is_straight | ~np.roll(is_straight, 1)
    first = int(is_stop.argmax()) if is_stop.any() else int(np.abs(steps).argmax())
    order = (first + np.arange(len(ring) + 1)) % len(ring)
    stops = sorted({0, len(ring), *np.flatnonzero(is_stop[order]).tolist()})
    corners = []
    for start, stop in itertools.pairwise(stops):
        while start < stop:
            count, bulge = _longest_fit(points[order[start : stop + 1]], tolerance)
            y, z, own = ring[order[start]]
            corners.append((y, z, bulge if count > 1 else own))
            start += count
    return tuple(corners)


def _longest_fit(points: Array, tolerance: float) -> tuple[int, float]:
    """How many sides from the first make one line or arc, and its bulge."""
    good = 1
    bad = len(points)
    best = 0.0
    while bad - good > 1:
        count = min(2 * good, (good + bad) // 2)
        bulge = _fitted_bulge(points[: count + 1], tolerance)
        if bulge is None:
            bad = count
        else:
            good = count
            best = bulge
    return good, best


def _fitted_bulge(points: Array, tolerance: float) -> float | None:
    half = (points[-1] - points[0]) / 2
    if not half:
        return None
    # The chord runs from −1 to 1.
    local = (np.concatenate([points, (points[1:] + points[:-1]) / 2]) - points[0]) / half - 1
    if np.abs(local.imag).max() * abs(half) <= tolerance / 10 and np.abs(local.real).max() < 1 + 1e-9:
        return 0.0
    middle = local[len(points) // 2]
    if abs(middle.imag) < 1e-12:
        return None
    centre = (abs(middle) ** 2 - 1) / (2 * middle.imag)
    radius = math.hypot(1, centre)
    bulge = -(centre + math.copysign(radius, middle.imag))
    fits = np.abs(np.abs(local - 1j * centre) - radius).max() * abs(half) <= tolerance
    return float(bulge) if fits and abs(bulge) < 1 else None
