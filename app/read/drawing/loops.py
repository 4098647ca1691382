"""Joining loose chains end to end into closed rings."""

import math
from functools import partial
from itertools import pairwise

import numpy as np

from ....model import Array, InputError
from ....model.shape.rings import Region, Ring, along_side, mean_thickness, signed_area
from ....model.shape.valid import MAX_CORNERS, place_text
from .entities import Chain

# Of the drawing's size: the largest gap that is closed, and what is too small to be meant.
LARGEST_GAP = 1e-3
SPECK = 5e-5
# Of the mean thickness. A larger gap may be the missing end of a wall.
WIDEST_GAP = 0.1


def closed_rings(chains: list[Chain]) -> tuple[list[Ring], float]:
    """The rings, and the largest gap that was closed. An end is numbered 2·chain, or 2·chain + 1."""
    import shapely

    if (count := sum(len(chain) - 1 for chain in chains)) > MAX_CORNERS:
        raise InputError("", f"the outline has {count:,} corners", f"Give at most {MAX_CORNERS:,}")
    size = math.hypot(*np.ptp([corner[:2] for chain in chains for corner in chain], axis=0))
    chains = _distinct(_with_shared_corners(chains, SPECK * size), SPECK * size) if size else []
    if not chains:
        raise InputError("", "its lines have no length", "Draw the outline of the profile")
    ends = np.array([chain[end][:2] for chain in chains for end in (0, -1)])
    points = shapely.points(ends)
    partner: dict[int, int] = {}
    largest = 0.0, 0, 0
    for reach in (SPECK * size, LARGEST_GAP * size):
        loose = np.array([end for end in range(len(ends)) if end not in partner], int)
        pairs = loose[shapely.STRtree(points[loose]).query(points[loose], "dwithin", reach)]
        gaps = np.linalg.norm(ends[pairs[0]] - ends[pairs[1]], axis=1)
        for gap, first, second in sorted(zip(gaps.tolist(), *pairs.tolist(), strict=True)):
            is_speck = first // 2 == second // 2 and len(chains[first // 2]) == 2
            if first != second and not is_speck and first not in partner and second not in partner:
                partner |= {first: second, second: first}
                largest = max(largest, (gap, first, second))
    if loose_ends := [end for end in range(len(ends)) if end not in partner]:
        raise _open_at(ends[loose_ends[:2]], LARGEST_GAP * size)
    rings = _rings(chains, partner)
    outside, *voids = sorted(rings, key=lambda ring: -abs(signed_area(ring)))
    widest = WIDEST_GAP * mean_thickness(Region(outside, tuple(voids)))
    gap, *of_gap = largest
    if gap > max(widest, SPECK * size):
        raise _open_at(ends[of_gap], widest)
    return rings, gap


def _open_at(places: Array, limit: float) -> InputError:
    return InputError(
        "",
        "the outline is open at " + " and at ".join(place_text(*place) for place in places),
        f"Close any gap of over {limit:.2g}, and remove any stray line or one that lies on another",
    )


def _with_shared_corners(chains: list[Chain], near: float) -> list[Chain]:
    """Each straight side is cut where another chain ends on it, so that lines which overlap have like pieces."""
    import shapely

    ends = np.array([chain[end][:2] for chain in chains for end in (0, -1)])
    tree = shapely.STRtree(shapely.points(ends))
    found = []
    for chain in chains:
        corners = []
        for start, end in pairwise(chain):
            corners.append(start)
            if not start[2] and math.dist(start[:2], end[:2]) > 4 * near:
                on_side = ends[tree.query(shapely.LineString([start[:2], end[:2]]), "dwithin", near)].tolist()
                inner = [
                    at for at in on_side if min(math.dist(at, start[:2]), math.dist(at, end[:2])) > 2 * near
                ]
                corners += [(y, z, 0.0) for y, z in sorted(inner, key=partial(math.dist, start[:2]))]
        found.append((*corners, chain[-1]))
    return found


def _distinct(chains: list[Chain], near: float) -> list[Chain]:
    """A line that is drawn twice counts once, and one of no length not at all. So do a polyline's own sides."""
    seen = set()
    found = []
    for chain in chains:
        run: list[tuple[float, float, float]] = []
        for start, end in pairwise(chain):
            cells = np.rint(np.array([start[:2], along_side(start, end, 0.5), end[:2]]) / near + 0.123)
            key = frozenset(map(tuple, cells.tolist()))
            if math.dist(start[:2], end[:2]) <= near:
                continue
            if key in seen:
                found.append(tuple(run))
                run = []
            else:
                run[-1:] = start, end
            seen.add(key)
        found.append(tuple(run))
    return [chain for chain in found if chain]


def _rings(chains: list[Chain], partner: dict[int, int]) -> list[Ring]:
    rings = []
    unused = set(range(len(chains)))
    while unused:
        end = 2 * min(unused)
        walked = []
        while end // 2 in unused:
            unused.remove(end // 2)
            chain = chains[end // 2]
            walked.append(_reversed(chain) if end % 2 else chain)
            end = partner[end ^ 1]
        corners = []
        for before, chain in zip([walked[-1], *walked], walked, strict=False):
            corners += [(*_meeting(before, chain), chain[0][2]), *chain[1:-1]]
        rings.append(tuple(corners))
    return rings


def _reversed(chain: Chain) -> Chain:
    bulges = [-bulge for _, _, bulge in chain[-2::-1]]
    return tuple((y, z, bulge) for (y, z, _), bulge in zip(chain[::-1], [*bulges, 0.0], strict=True))


def _meeting(before: Chain, after: Chain) -> tuple[float, float]:
    """Across a gap. Straight sides keep their lines, since those set the thickness of a wall."""
    a, b, c, d = (complex(*corner[:2]) for corner in (*before[-2:], *after[:2]))
    point = c if before[-2][2] else b
    turn = (b - a) / (d - c)
    if not (before[-2][2] or after[0][2]) and abs(turn.imag) > 0.1 * abs(turn):
        point = b + (b - a) * ((c - b) / (d - c)).imag / turn.imag
    return point.real, point.imag
