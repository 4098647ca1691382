"""The unknowns at the nodes: (x, y, z, rotation) each, less what links hold, plus the rigid motions.

The energy of a long global mode is some 1e-13 of the terms that it is the difference of. So the rigid
motions of the section, with their warping, are unknowns in their own right, each in place of one
nodal unknown: their strains then cancel before they are squared, and round-off stays out.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...model import Array, Link
from ...model.section.geometry import Point
from ...model.section.links import DIRECTIONS
from ...numerics.compiled import kernel
from .mesh import Mesh

X, Y, Z, ROTATION = range(4)
Combination = dict[int, float]


class Nodal(NamedTuple):
    """Slot 4·node + direction moves by Σ weight × unknown[master], plus `rigid` × the rigid unknowns."""

    master: Array  # [slot, term]: a slot, or -1
    weight: Array  # [slot, term]
    rigid: Array  # [slot, rigid motion]
    is_unknown: Array  # [slot]


def combination(mesh: Mesh, link: Link) -> Combination:
    terms: Combination = {}
    for node, direction, coefficient in link.terms:
        slot = 4 * mesh.section.node_index[node] + DIRECTIONS.index(direction)
        terms[slot] = terms.get(slot, 0.0) + coefficient
    return terms


def nodal_unknowns(mesh: Mesh, links: Sequence[Link]) -> Nodal:
    slots = 4 * len(mesh.points)
    held = [combination(mesh, link) for link in links if link.is_rigid]
    sprung = [combination(mesh, link) for link in links if not link.is_rigid and link.stiffness]
    dependent = _eliminate(held)
    master, weight, is_unknown = (array.copy() for array in _independent(slots))
    if dependent:
        is_unknown[list(dependent)] = False
        master, weight = _masters(slots, dependent)

    rigid, swaying = _rigid_motions(mesh)
    if held or sprung:
        rigid, swaying = _free_motions(mesh, rigid, swaying, held=held, sprung=sprung)
    size = mesh.section.geometry.size
    _replace(mesh.ends, mesh.width, size, rigid, swaying, np.empty(rigid.shape), is_unknown, master)
    return Nodal(master, weight, rigid, is_unknown)


@lru_cache(16)
def _independent(slots: int) -> tuple[Array, Array, Array]:
    return np.arange(slots)[:, None], np.ones((slots, 1)), np.ones(slots, bool)


def _masters(slots: int, dependent: dict[int, Combination]) -> tuple[Array, Array]:
    master = np.full((slots, max(1, *map(len, dependent.values()))), -1)
    weight = np.zeros(master.shape)
    master[:, 0] = np.arange(slots)
    weight[:, 0] = 1
    for follower, terms in dependent.items():
        master[follower, 0] = -1
        for place, term in enumerate(terms.items()):
            master[follower, place], weight[follower, place] = term
    return master, weight


def _rigid_motions(mesh: Mesh) -> tuple[Array, int]:
    """[slot, motion], and how many of them sway or twist. The others, which come last, are stretches."""
    properties = mesh.section.properties
    parts = len(set(mesh.section.geometry.roots))
    motions = np.zeros((4 * len(mesh.points), 4 * parts))
    size = mesh.section.geometry.size
    _fill_motions(mesh.points, mesh.warping, mesh.part, properties.centroid, properties.pole, size, motions)
    return motions, 3 * parts


@kernel
def _fill_motions(
    points: Array, warping: Array, part: Array, centroid: Point, pole: Point, size: float, motions: Array
) -> None:
    """Two sways, a twist and a stretch of each part, none of which shears an open section's walls."""
    for node in range(len(points)):
        slot = 4 * node
        sway_y = 3 * part[node]
        sway_z = sway_y + 1
        twist = sway_y + 2
        motions[slot + X, sway_y] = centroid[0] - points[node, 0]
        motions[slot + X, sway_z] = centroid[1] - points[node, 1]
        motions[slot + Y, sway_y] = motions[slot + Z, sway_z] = 1.0
        motions[slot + X, twist] = -warping[node] / size
        motions[slot + Y, twist] = (pole[1] - points[node, 1]) / size
        motions[slot + Z, twist] = (points[node, 0] - pole[0]) / size
        motions[slot + ROTATION, twist] = 1 / size
        motions[slot + X, 3 * motions.shape[1] // 4 + part[node]] = size


def _free_motions(
    mesh: Mesh, rigid: Array, swaying: int, *, held: list[Combination], sprung: list[Combination]
) -> tuple[Array, int]:
    """The motions that are not `held`. Those that no spring feels are kept apart from those that one does."""
    size = mesh.section.geometry.size
    unit = (size, 1.0, 1.0, 1 / size)
    groups = [rigid[:, :swaying], rigid[:, swaying:]]
    if any(slot % 4 == X for row in held for slot in row):
        # A hold along the member ties stretches to sways. What is left is sorted again.
        rigid = _unfelt(held, rigid, unit)
        axial = np.arange(len(rigid)) % 4 == X
        sideways = (rigid / np.resize(unit, len(rigid))[:, None])[~axial]
        _, strength, turn = np.linalg.svd(sideways, full_matrices=False)
        rigid = rigid @ turn.T
        swaying = int((strength > 1e-9).sum())
        groups = [rigid[:, :swaying], rigid[:, swaying:] * axial[:, None]]
    elif held:
        groups[0] = _unfelt(held, groups[0], unit)
    if sprung:
        groups = [
            group @ _singular_directions(sprung, group, unit)[1].T if group.size else group
            for group in groups
        ]
    return np.ascontiguousarray(np.concatenate(groups, axis=1)), groups[0].shape[1]


def _unfelt(rows: list[Combination], rigid: Array, unit: Sequence[float]) -> Array:
    strength, turn = _singular_directions(rows, rigid, unit)
    return np.asarray(rigid @ turn[np.count_nonzero(strength > 1e-9) :].T)


def _singular_directions(rows: list[Combination], rigid: Array, unit: Sequence[float]) -> tuple[Array, Array]:
    weights = np.zeros((len(rows), len(rigid)))
    for number, row in enumerate(rows):
        scale = max(abs(value) * unit[slot % 4] for slot, value in row.items()) or 1
        for slot, value in row.items():
            weights[number, slot] = value / scale
    _, strength, turn = np.linalg.svd(weights @ rigid)
    return strength, turn


@kernel
def _replace(
    ends: Array, width: Array, size: float, rigid: Array, swaying: int,
    remaining: Array, is_unknown: Array, master: Array,
) -> None:  # fmt: skip
    """Take one slot out of the unknowns for each rigid motion, by elimination with the largest pivots.

    Motions in the section's plane replace slots in that plane, and stretches axial ones.
    """
    slots, motions = rigid.shape
    widest = 0.0
    for strip in range(len(width)):
        widest = max(widest, width[strip])
    for slot in range(slots):
        # A replaced unknown moves alone only by cancelling all the others: keep it off narrow strips.
        scale = 0.0
        for strip in range(len(width)):
            if is_unknown[slot] and slot // 4 in (ends[strip, 0], ends[strip, 1]):
                scale = max(scale, width[strip] / widest)
        scale *= (1 / size, 1.0, 1.0, size)[slot % 4]
        for motion in range(motions):
            is_alike = (slot % 4 == X) == (motion >= swaying)
            remaining[slot, motion] = scale * rigid[slot, motion] if is_alike else 0.0

    for _ in range(motions):
        largest = 0.0
        row = column = 0
        for slot in range(slots):
            for motion in range(motions):
                # Of equal pivots the first is taken, whatever round-off says.
                if abs(remaining[slot, motion]) > largest * (1 + 1e-9):
                    largest = abs(remaining[slot, motion])
                    row = slot
                    column = motion
        is_unknown[row] = False
        for slot in range(slots):
            ratio = remaining[slot, column] / remaining[row, column]
            if ratio and slot != row:
                for motion in range(motions):
                    remaining[slot, motion] -= ratio * remaining[row, motion]
                remaining[slot, column] = 0.0
        for motion in range(motions):
            remaining[row, motion] = 0.0

    for slot in range(slots):
        for place in range(master.shape[1]):
            if not is_unknown[master[slot, place]]:
                master[slot, place] = -1


def _eliminate(rows: list[Combination]) -> dict[int, Combination]:
    """Solve each held combination for one of its slots. A row that repeats earlier ones is dropped."""
    dependent: dict[int, Combination] = {}

    def substitute(row: Combination) -> Combination:
        result: Combination = {}
        for slot, value in row.items():
            for other, weight in dependent.get(slot, {slot: 1.0}).items():
                result[other] = result.get(other, 0.0) + value * weight
        noise = 1e-12 * max(map(abs, row.values()), default=0)
        return {slot: value for slot, value in result.items() if abs(value) > noise}

    for row in rows:
        if terms := substitute(row):
            pivot = max(terms, key=lambda slot: abs(terms[slot]))
            scale = -terms.pop(pivot)
            dependent[pivot] = {slot: value / scale for slot, value in terms.items()}
            for slot, earlier in dependent.items():
                if pivot in earlier:
                    dependent[slot] = substitute(earlier)
    return dependent
