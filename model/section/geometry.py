"""A section's centre line, and the check that its walls can be built."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.errors import InputError
from ..base.frozen import Array, cached_property

MAX_SLENDERNESS = 1e5
# Points nearer than this share of the section's size are the same point.
COINCIDENT = 1e-6

Point = tuple[float, float]


def cross(first: Array, second: Array) -> Array:
    product: Array = first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
    return product


class Line(NamedTuple):
    """A wall, from its `first` node to its `last`, along the direction (cos, sin) from y towards z."""

    first: int
    last: int
    t: float
    width: float
    cos: float
    sin: float


@dataclass(frozen=True, eq=False)
class Geometry:
    """The fields are plain numbers, which for a few walls are far quicker than arrays. Those come on demand."""

    names: tuple[str, ...]
    places: tuple[Point, ...]
    lines: tuple[Line, ...]
    size: float  # the greatest distance between two nodes
    walls_at: list[list[int]]  # for each node
    roots: list[int]  # for each node, the lowest node that walls connect it to
    tree: list[tuple[int, int, int]]  # (wall, from node, to node): a way from the roots to every other node

    @property
    def cells(self) -> int:
        return len(self.lines) - len(self.tree)

    @cached_property
    def points(self) -> Array:
        """[node, (y, z)]."""
        return np.array(self.places)

    @cached_property
    def ends(self) -> Array:
        """[wall, 2] node numbers."""
        return np.array([(line.first, line.last) for line in self.lines])

    @cached_property
    def t(self) -> Array:
        return np.array([line.t for line in self.lines])

    @cached_property
    def span(self) -> Array:
        return np.asarray(self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]])

    @cached_property
    def width(self) -> Array:
        return np.array([line.width for line in self.lines])

    @cached_property
    def tangent(self) -> Array:
        return np.array([(line.cos, line.sin) for line in self.lines])

    @cached_property
    def normal(self) -> Array:
        """The tangent turned a right angle from y towards z, so that (x, tangent, normal) is right-handed."""
        return np.array([(-line.sin, line.cos) for line in self.lines])

    @cached_property
    def is_web(self) -> Array:
        """The walls that stand within 45° of upright."""
        return np.asarray(np.abs(self.tangent[:, 1]) > 0.7)

    @cached_property
    def walls_at_node(self) -> Array:
        return np.array([len(walls) for walls in self.walls_at])

    @cached_property
    def part(self) -> Array:
        """The `roots`."""
        return np.array(self.roots)

    def at(self, wall: Array, fraction: Array) -> Array:
        """The points that lie at `fraction` of the way along each `wall`."""
        return np.asarray(self.points[self.ends[wall, 0]] + fraction[..., None] * self.span[wall])

    def label(self, wall: int) -> str:
        first, second = self.ends[wall]
        return f"{self.names[first]}–{self.names[second]}"


def build_geometry(
    names: tuple[str, ...], places: tuple[Point, ...], walls: Sequence[tuple[int, int, float]]
) -> Geometry:
    """Each of the `walls` is its two nodes and its thickness."""
    lines = []
    walls_at: list[list[int]] = [[] for _ in places]
    for number, (first, last, t) in enumerate(walls):
        along_y = places[last][0] - places[first][0]
        along_z = places[last][1] - places[first][1]
        width = math.hypot(along_y, along_z)
        # A wall of no width is refused later.
        lines.append(Line(first, last, t, width, along_y / (width or 1), along_z / (width or 1)))
        walls_at[first].append(number)
        walls_at[last].append(number)

    roots = [-1] * len(places)
    tree = []
    for root in range(len(places)):
        if roots[root] >= 0:
            continue
        roots[root] = root
        reached = [root]
        for node in reached:
            for wall in walls_at[node]:
                other = lines[wall].first + lines[wall].last - node
                if roots[other] < 0:
                    roots[other] = root
                    reached.append(other)
                    tree.append((wall, node, other))
    size = max(itertools.starmap(math.dist, itertools.combinations(places, 2)))
    return Geometry(names, places, tuple(lines), size, walls_at, roots, tree)


def check_layout(geometry: Geometry, allow_overlap: bool) -> None:
    """Refuse walls of no width, and walls that overlap, cross or touch without sharing a node."""
    size = geometry.size
    for wall, line in enumerate(geometry.lines):
        if line.width <= COINCIDENT * size:
            raise InputError(
                f"[{wall + 1}]", f"wall {geometry.label(wall)} has no width", "Move one of its nodes"
            )
    for wall, line in enumerate(geometry.lines):
        if not line.t < size <= line.t * MAX_SLENDERNESS:
            raise InputError(
                f"[{wall + 1}].t",
                f"a thickness of {line.t:g} does not suit a section {size:g} across",
                f"Check the units: the section must be from 1 to {MAX_SLENDERNESS:g} thicknesses across",
            )
    if not allow_overlap:
        _check_pairs(geometry)


def _check_pairs(geometry: Geometry) -> None:
    near = COINCIDENT * geometry.size
    label = geometry.label
    ends = geometry.ends
    # Both ends of every wall j in the axes of every wall i: [i, j, end].
    offset = geometry.points[ends][None] - geometry.points[ends[:, 0]][:, None, None]
    along = np.einsum("ijek,ik->ije", offset, geometry.tangent)
    across = np.einsum("ijek,ik->ije", offset, geometry.normal)
    width = geometry.width[:, None]
    other = ~np.eye(len(ends), dtype=bool)
    shared = (ends[None, :, :, None] == ends[:, None, None, :]).any(axis=3)

    side_by_side = np.minimum(along.max(axis=2), width) - np.maximum(along.min(axis=2), 0) > near
    parallel = np.abs(cross(geometry.tangent[:, None], geometry.tangent[None])) < 1e-2
    too_close = np.abs(across).max(axis=2) < 0.99 * (geometry.t[:, None] + geometry.t) / 2
    overlapping = other & side_by_side & parallel & too_close
    if overlapping.any():
        i, j = np.argwhere(overlapping)[0]
        raise InputError(
            f"[{max(i, j) + 1}]",
            f"walls {label(i)} and {label(j)} overlap",
            "Remove one of them, or set their centre lines at least a thickness apart",
        )
    touching = (np.abs(across) <= near) & (along >= -near) & (along <= width[..., None] + near)
    if (touching & ~shared).any():
        i, j, end = np.argwhere(touching & ~shared)[0]
        raise InputError(
            f"[{i + 1}]",
            f"node {geometry.names[ends[j, end]]!r} lies on wall {label(i)} but is disconnected from it",
            "Let the walls share that node (split the wall there if need be), or leave a gap",
        )
    straddles = across.prod(axis=2) < 0
    crossing = straddles & straddles.T & ~shared.any(axis=2)
    if crossing.any():
        i, j = np.argwhere(crossing)[0]
        raise InputError(
            f"[{max(i, j) + 1}]",
            f"walls {label(i)} and {label(j)} overlap where they cross",
            "Put a node at the crossing and split both walls there",
        )
