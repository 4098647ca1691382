"""The pattern of a Cholesky factor whose unknowns come in groups that elements couple as wholes."""

import heapq
from typing import NamedTuple

import numpy as np

from ...model.base.frozen import Array
from ..compiled import kernel


class Elimination(NamedTuple):
    """The groups are named by their places in the `order`, except in that itself."""

    order: Array
    starts: Array  # [group + 1]
    later: Array  # for each group: itself, and then those that it is coupled to when its turn comes

    def cost(self, sizes: Array) -> tuple[int, int]:
        """About how many entries the factor has, and how many changes factorising makes."""
        own = sizes[self.order].astype(float)
        height = np.add.reduceat(own[self.later], self.starts[:-1])
        below = height - own
        return int((height**2 - below**2).sum() / 2), int((height**3 - below**3).sum() / 6)


class Pattern(NamedTuple):
    """As in `Polynomial`."""

    starts: Array
    rows: Array
    targets: Array


def minimum_degree(elements: Array, sizes: Array) -> Elimination:
    """`elements` is [element, its groups]. The last group, which may belong to every element, stays last."""
    last = len(sizes) - 1
    size_of = sizes.tolist()
    neighbours: list[set[int]] = [set() for _ in size_of]
    # A group of one element alone couples nothing new, and goes first.
    is_inner = (np.bincount(elements.ravel()) == 1).tolist()
    order = []
    for groups in elements.tolist():
        inner = [group for group in groups if is_inner[group] and group != last]
        left = set(groups)
        for group in inner:
            neighbours[group] = set(left)
            left.remove(group)
        order += inner
        for group in left:
            neighbours[group] |= left

    def degree(group: int) -> int:
        return sum(map(size_of.__getitem__, neighbours[group]))

    degrees = {group: degree(group) for group in range(last) if not is_inner[group]}
    queue = [(value, group) for group, value in degrees.items()]
    heapq.heapify(queue)
    while queue:
        value, group = heapq.heappop(queue)
        if value != degrees[group]:
            continue
        degrees[group] = -1
        order.append(group)
        for other in neighbours[group] - {group, last}:
            neighbours[other] |= neighbours[group]
            neighbours[other].remove(group)
            degrees[other] = degree(other)
            heapq.heappush(queue, (degrees[other], other))
    order.append(last)
    neighbours[last] = {last}
    place = np.argsort(order).tolist()
    later = [sorted([place[other] for other in neighbours[group]]) for group in order]
    return Elimination(np.array(order), np.cumsum([0, *map(len, later)]), np.concatenate(later))


def first_unknowns(elimination: Elimination, sizes: Array) -> Array:
    """For each group, when the unknowns are numbered in the order of elimination."""
    own = sizes[elimination.order]
    firsts = np.empty(len(sizes), int)
    firsts[elimination.order] = np.cumsum(own) - own
    return firsts


def factor_pattern(elimination: Elimination, sizes: Array) -> Pattern:
    own = sizes[elimination.order]
    firsts = np.cumsum(own) - own
    # The rows of each group's first column. Every further column of the group starts one row lower.
    counts = own[elimination.later]
    of_groups = _ranges(firsts[elimination.later], counts)
    ends = np.cumsum(counts)[elimination.starts[1:] - 1]
    tops = _ranges(np.append(0, ends[:-1]), own)
    heights = ends.repeat(own) - tops
    rows = of_groups[_ranges(tops, heights)].astype(np.uint32)
    starts = np.append(0, np.cumsum(heights)).astype(np.uint32)
    targets = np.empty(int((heights * (heights - 1) // 2).sum()), np.uint32)
    _list_targets(starts, rows, targets)
    return Pattern(starts, rows, targets)


def _ranges(firsts: Array, counts: Array) -> Array:
    """Several runs of whole numbers, one after the other."""
    return np.asarray(np.arange(counts.sum()) + (firsts - np.cumsum(counts) + counts).repeat(counts))


def add_elements(pattern: Pattern, unknowns: Array, matrices: Array, coefficients: Array) -> None:
    """Add `matrices` [term, element, a, b] on their `unknowns` [element, a] to `coefficients` [entry, term]."""
    _add_elements(pattern, unknowns, unknowns.argsort(axis=1), np.ascontiguousarray(matrices), coefficients)


@kernel
def _list_targets(starts: Array, rows: Array, targets: Array) -> None:
    change = 0
    for column in range(len(starts) - 1):
        stop = starts[column + 1]
        for upper in range(starts[column] + 1, stop):
            target = starts[rows[upper]]
            for lower in range(upper, stop):
                while rows[target] != rows[lower]:
                    target += np.uint32(1)
                targets[change] = target
                change += 1


@kernel
def _add_elements(
    pattern: Pattern, unknowns: Array, rising: Array, matrices: Array, coefficients: Array
) -> None:
    for element in range(len(unknowns)):
        for first in range(unknowns.shape[1]):
            a = rising[element, first]
            entry = pattern.starts[unknowns[element, a]]
            for second in range(first, unknowns.shape[1]):
                b = rising[element, second]
                while pattern.rows[entry] != unknowns[element, b]:
                    entry += np.uint32(1)
                for term in range(len(matrices)):
                    coefficients[entry, term] += matrices[term, element, a, b]
