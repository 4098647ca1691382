"""How large the triangles of a mesh may be: small at the corners that call for it, and growing away from them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.frozen import Array
from .rings import Corner

GROWTH = 1.6
# Of the outline's size, and of the thickness of the wall.
LARGEST = 1 / 4
LONGEST = 30.0
# By the least angle inside the material at a corner: its elements' size, in thicknesses. Stress has no limit
# in a re-entrant corner.
RE_ENTRANT = ((math.radians(300), 1 / 60), (math.radians(245), 1 / 12), (math.radians(200), 1 / 3))
# The twisting moment dies out within about a thickness of a free edge.
FREE_EDGE = (math.radians(150), 1.3)
BESIDE_SHORT_SIDE = 2.0
CHUNK = 256


class Sizing(NamedTuple):
    places: Array  # complex y + iz of each corner
    sizes: Array
    largest: float

    def beside(self, starts: Array, ends: Array) -> Array:
        """The size that is allowed along each straight line."""
        allowed = np.full(len(starts), self.largest)
        for first in range(0, len(starts), CHUNK):
            part = slice(first, first + CHUNK)
            distance = distances(self.places, starts[part], ends[part])
            allowed[part] = np.minimum((self.sizes[:, None] + GROWTH * distance).min(axis=0), self.largest)
        return allowed


def distances(points: Array, starts: Array, ends: Array) -> Array:
    """[point, line], for complex coordinates."""
    span = ends - starts
    local = (points[:, None] - starts) / span
    return np.asarray(np.abs(local - np.clip(local.real, 0, 1)) * np.abs(span))


def depths(points: Array, inwards: Array, starts: Array, ends: Array) -> Array:
    """How far each ray from the boundary goes before it meets one of the lines."""
    found = np.empty(len(points))
    least = 1e-9 * np.abs(ends - starts).max()
    for first in range(0, len(points), CHUNK):
        part = slice(first, first + CHUNK)
        near, far = ((each - points[part, None]) / inwards[part, None] for each in (starts, ends))
        crosses = (near.imag > 0) != (far.imag > 0)
        reach = near.real + (far.real - near.real) * near.imag / np.where(crosses, near.imag - far.imag, 1)
        found[part] = np.where(crosses & (reach > least), reach, np.inf).min(axis=1)
    return found


def size_field(boundary: Sequence[tuple[Corner, Corner]]) -> Sizing:
    """From the sides of the boundary, each with the material on its left."""
    starts = np.array([complex(*start[:2]) for start, _ in boundary])
    ends = np.array([complex(*end[:2]) for _, end in boundary])
    half_turn = 2 * np.arctan([start[2] for start, _ in boundary])
    side_to = {end: number for number, end in enumerate(ends.tolist())}
    before = np.array([side_to[start] for start in starts.tolist()])
    span = ends - starts
    length = np.abs(span)
    inwards = 1j * span / length
    near_start, middle, near_end = (
        depths(starts + at * span, inwards, starts, ends) for at in (0.02, 0.5, 0.98)
    )
    thickness = np.minimum(near_start, near_end[before])
    inside = math.pi - (np.angle(span / span[before]) - half_turn - half_turn[before])

    sizes = BESIDE_SHORT_SIDE * np.minimum(length, length[before])
    # A pointed tip has no thickness of its own.
    at_tips = np.maximum(thickness, np.minimum(middle, middle[before]) / 2)
    sizes = np.where(inside < FREE_EDGE[0], np.minimum(sizes, FREE_EDGE[1] * at_tips), sizes)
    for angle, share in RE_ENTRANT:
        sizes = np.where(inside > angle, np.minimum(sizes, share * np.minimum(thickness, sizes)), sizes)
    extent = math.hypot(np.ptp(starts.real), np.ptp(starts.imag))
    order = np.argsort(middle)
    usual = middle[order][np.searchsorted(np.cumsum(length[order]), length.sum() / 4)]
    return Sizing(starts, sizes, min(LARGEST * extent, LONGEST * usual))
