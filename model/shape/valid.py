"""Whether rings bound one solid, and if not, where."""

import cmath
import math
import re
from collections.abc import Sequence
from typing import Any

from ..base.errors import InputError
from .rings import Region, Ring, flattened, mean_thickness, merged, without_repeats

MAX_CORNERS = 20_000
# Of the size: points that are the same, and lines that touch.
SAME_POINT = 1e-6
TOUCHING = 1e-5
# Of the mean thickness: how far an arc may stray from the short sides that it replaces.
FACET_TOLERANCE = 0.003
SHARPEST = math.radians(0.5)


def place_text(y: float, z: float) -> str:
    return f"({round(y, 5) + 0.0:.11g}, {round(z, 5) + 0.0:.11g})"


def polygon(ring: Ring) -> Any:
    import shapely

    return shapely.Polygon(flattened(ring))


def checked_region(rings: Sequence[Ring], places: Sequence[str]) -> Region:
    """The first ring is the outside. Errors call each by its place."""
    import shapely

    if (count := sum(map(len, rings))) > MAX_CORNERS:
        raise InputError(places[0], f"the outline has {count:,} corners", f"Give at most {MAX_CORNERS:,}")
    size = max([math.dist(rings[0][0][:2], corner[:2]) for corner in rings[0]], default=0)
    rings = [without_repeats(ring, SAME_POINT * size) for ring in rings]
    shapes = [_simple_polygon(ring, place) for ring, place in zip(rings, places, strict=True)]
    for void, place in zip(shapes[1:], places[1:], strict=True):
        if not shapes[0].intersects(void) or void.contains(shapes[0]):
            raise InputError(
                place,
                f"the line through {place_text(*void.exterior.coords[0])} is not inside the outline",
                "Give one part, and only its own voids",
            )
    edges = shapely.get_exterior_ring(shapes)
    for first, second in shapely.STRtree(edges).query(edges, "dwithin", TOUCHING * size).T.tolist():
        if first < second:
            at = shapely.shortest_line(edges[first], edges[second]).coords[0]
            raise InputError(
                places[second],
                f"two lines of the outline touch or cross at {place_text(*at)}",
                "Leave a wall between them, or draw them as one line",
            )
    for outer, inner in shapely.STRtree(shapes).query(shapes, "contains").T.tolist():
        if outer not in (0, inner):
            raise InputError(
                places[inner],
                f"the line through {place_text(*edges[inner].coords[0])} lies inside a void",
                "Give one part, and only its own voids",
            )
    thickness = mean_thickness(Region(rings[0], tuple(rings[1:])))
    ring, *others = (merged(ring, FACET_TOLERANCE * thickness) for ring in rings)
    return Region(ring, tuple(others))


def _simple_polygon(ring: Ring, place: str) -> Any:
    import shapely

    if len(ring) < 2 or len(flattened(ring)) < 3:
        raise InputError(place, "this encloses nothing", "Give at least three different points")
    shape = polygon(ring)
    if not shape.is_valid:
        at = re.findall(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shape)) or [ring[0][:2]]
        raise InputError(
            place,
            f"the outline crosses or touches itself at {place_text(*map(float, at[0]))}",
            "Let it run round the section once, with its points in order",
        )
    for before, corner, after in zip([ring[-1], *ring], ring, [*ring[1:], ring[0]], strict=False):
        arriving, leaving = (
            complex(b[0] - a[0], b[1] - a[1]) for a, b in ((before, corner), (corner, after))
        )
        turn = cmath.phase(leaving / arriving) - 2 * math.atan(before[2]) - 2 * math.atan(corner[2])
        if math.cos(turn) < -math.cos(SHARPEST):
            raise InputError(
                place,
                f"the outline has a cusp at {place_text(*corner[:2])}",
                "Cut its tip off, so that it has a thickness",
            )
    return shape
