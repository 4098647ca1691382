"""The solid zone in which a web meets a flange at a right angle, and the flat walls between such zones."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from .rings import Corner, Region, grid_key, oriented, sides, signed_area, without_repeats

EIGHTH_CIRCLE = math.tan(math.pi / 16)
# How far the middle of a fillet stands from either face, in radii.
RISE = 1 - math.sqrt(0.5)


class Zone(NamedTuple):
    """Its own axes start where the centre lines cross. The first runs along the flange, and the second up the web."""

    t_w: float
    t_f: float
    radius: float
    outer_radius: float | None  # None where the flange runs on to both sides

    @property
    def along_flange(self) -> float:
        """How far it reaches: to where both faces of the wall are flat."""
        return max(self.t_w / 2 + self.radius, (self.outer_radius or 0) - self.t_w / 2)

    @property
    def along_web(self) -> float:
        return max(self.t_f / 2 + self.radius, (self.outer_radius or 0) - self.t_f / 2)

    @property
    def throat(self) -> float:
        """Its least thickness. A round heel cuts into it."""
        extra = (self.outer_radius or 0) - self.radius
        if extra <= max(self.t_w, self.t_f):
            return min(self.t_w, self.t_f)
        return extra - math.hypot(extra - self.t_w, extra - self.t_f)

    def regions(self, flange: int, web: int) -> list[Region]:
        """The two materials meet at the middle of the fillets."""
        if self.outer_radius is not None:
            exchanged = self._replace(t_w=self.t_f, t_f=self.t_w)
            of_web = placed(self._region(exchanged._half_corner(), web), 0, 1j, 1)
            return [self._region(self._half_corner(), flange), of_web]
        reach = self.along_flange
        face = self.t_f / 2
        s, n = self._fillet_middle
        lower = [(-reach, -face, 0.0), (reach, -face, 0.0), (reach, face, -EIGHTH_CIRCLE), (s, n, 0.0)]
        lower += [(-s, n, -EIGHTH_CIRCLE), (-reach, face, 0.0)]
        if not self.radius:
            return [self._region(lower, flange)]
        upper = [(-s, n, 0.0), (s, n, -EIGHTH_CIRCLE), (self.t_w / 2, self.along_web, 0.0)]
        upper.append((-self.t_w / 2, self.along_web, -EIGHTH_CIRCLE))
        return [self._region(lower, flange), self._region(upper, web)]

    @property
    def _fillet_middle(self) -> tuple[float, float]:
        return self.t_w / 2 + RISE * self.radius, self.t_f / 2 + RISE * self.radius

    def _half_corner(self) -> list[Corner]:
        """On the flange's side."""
        heel = self.outer_radius or 0.0
        face = self.t_f / 2
        return [
            (self.along_flange, -face, 0.0),
            (self.along_flange, face, 0.0),
            (self.t_w / 2 + self.radius, face, -EIGHTH_CIRCLE),
            (*self._fillet_middle, 0.0),
            (RISE * heel - self.t_w / 2, RISE * heel - face, EIGHTH_CIRCLE),
            (heel - self.t_w / 2, -face, 0.0),
        ]

    def _region(self, corners: list[Corner], material: int) -> Region:
        return Region(without_repeats(corners, 1e-9 * self.t_f), material=material)


def placed(region: Region, origin: complex, first_axis: complex, second_axis: complex) -> Region:
    """Moved to these axes, which are of unit length and at right angles."""
    handedness = (second_axis / first_axis).imag
    corners = []
    for s, n, bulge in region.ring:
        point = origin + s * first_axis + n * second_axis
        corners.append((point.real, point.imag, handedness * bulge))
    return region._replace(ring=tuple(corners))


def flat(start: complex, end: complex, t: float, material: int) -> Region:
    """A wall between two points of its centre line."""
    face = 0.5j * t * (end - start) / abs(end - start)
    points = start - face, end - face, end + face, start + face
    return Region(tuple((point.real, point.imag, 0.0) for point in points), material=material)


def dissolved(regions: Sequence[Region], near: float) -> Region:
    """Pieces without voids, of one material, as one region. That takes fewer triangles."""
    every = {
        (grid_key(start, near), grid_key(end, near)): start
        for region in regions
        for start, end in sides(oriented(region.ring, is_void=False))
    }
    onward = {first: (corner, last) for (first, last), corner in every.items() if (last, first) not in every}
    rings = []
    while onward:
        at = next(iter(onward))
        ring = []
        while at in onward:
            corner, at = onward.pop(at)
            ring.append(corner)
        rings.append(_without_seams(ring))
    outside, *voids = sorted(rings, key=signed_area, reverse=True)
    return Region(outside, tuple(voids), regions[0].material)


def _without_seams(ring: list[Corner]) -> tuple[Corner, ...]:
    """Sides that carry on along one line, or along one circle up to a quarter of it, as one."""
    place = 0
    while place < len(ring):
        before, corner, after = ring[place - 1], ring[place], ring[(place + 1) % len(ring)]
        arriving = complex(corner[0] - before[0], corner[1] - before[1])
        leaving = complex(after[0] - corner[0], after[1] - corner[1])
        is_smooth = abs(cmath.phase(leaving / arriving) - 4 * math.atan(corner[2])) < 1e-9
        is_one_arc = abs(corner[2]) < 1.01 * EIGHTH_CIRCLE and math.isclose(abs(arriving), abs(leaving))
        if is_smooth and math.isclose(before[2], corner[2]) and (is_one_arc or not corner[2]):
            ring[place - 1] = (*before[:2], math.tan(2 * math.atan(corner[2])))
            del ring[place]
        else:
            place += 1
    return tuple(ring)
