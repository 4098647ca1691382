"""Nested dissection: the order of elimination that keeps a mesh's factor small.

The elements are halved again and again. Each part is a front, which eliminates the unknowns that no
other part touches and hands what is left, on its boundary, to its parent.
"""

from typing import NamedTuple

import numpy as np

from ...model.base.frozen import Array
from ..compiled import inner_kernel, kernel
from .blocks import Elements

LEAF_COLUMNS = 150
# What is known of each part while the elements are divided. It holds those from FIRST to STOP of their lists.
FIRST, STOP, PARENT, DEPTH, SIDE = range(5)


class Tree(NamedTuple):
    """Fronts, children before parents. Unknowns are numbered in the order of elimination."""

    children: Array  # [front, 2], -1 at a leaf
    pivot_start: Array  # [front + 1]
    boundary_start: Array  # [front + 1]
    boundary: Array  # in the order of the mesh, so that alike fronts list theirs alike
    depth: Array  # [front]
    side: Array  # [front]: which child of its parent it is


def dissect(elements: Elements, places: Array) -> tuple[Tree, Array]:
    """The tree, and each unknown's new number. `places` is where each unknown lies."""
    starts = elements.starts
    unknowns = elements.unknowns
    widths = np.diff(starts)
    count = len(widths)
    centres = np.add.reduceat(places[unknowns], starts[:-1]) / widths[:, None]
    centres = np.rint(centres / np.ptp(places, axis=0).max() * 1e7).T.copy()
    lists = np.argsort(centres, axis=1, kind="stable")
    parts, waiting = np.empty((2, 2 * count, 5), int)
    marks = np.zeros(len(places), np.uint8)
    fronts = _divide(centres, starts, unknowns, lists, marks, np.empty((2, count), int), waiting, parts)

    # The parts came parents first, and second children before first ones.
    parts = parts[:fronts][::-1]
    parent = fronts - 1 - parts[:, PARENT]
    children = np.full((fronts, 2), -1)
    children[parent[:-1], parts[:-1, SIDE]] = np.arange(fronts - 1)
    leaves = np.flatnonzero(children[:, 0] < 0)
    leaf = np.empty(count, int)
    leaf[lists[0]] = np.repeat(leaves, parts[leaves, STOP] - parts[leaves, FIRST])
    leaf_of_entry = np.repeat(leaf, widths)

    owner = _owners(parent, leaf_of_entry, unknowns, len(places))
    number = np.empty(len(owner), int)
    number[np.argsort(owner, kind="stable")] = np.arange(len(owner))
    pivot_start = np.concatenate([[0], np.cumsum(np.bincount(owner, minlength=fronts))])

    entries = np.sort(leaf_of_entry * len(places) + unknowns)
    entry_start = np.searchsorted(entries, np.arange(fronts + 1) * len(places))
    # An entry can be on the boundary of its leaf, and of each front above that.
    boundary = np.empty(int((parts[leaf_of_entry, DEPTH] + 1).sum()), int)
    boundary_start = np.zeros(fronts + 1, int)
    _find_boundaries(children, owner, entries % len(places), entry_start, boundary_start, boundary)
    tree = Tree(
        children=children,
        pivot_start=pivot_start,
        boundary_start=boundary_start,
        boundary=number[boundary[: boundary_start[-1]]],
        depth=parts[:, DEPTH].copy(),
        side=parts[:, SIDE].copy(),
    )
    return tree, number


@kernel
def _divide(
    centres: Array, starts: Array, unknowns: Array, lists: Array, marks: Array, scratch: Array,
    waiting: Array, parts: Array,
) -> int:  # fmt: skip
    """Fill in the `parts`, and count them. Within each, the `lists` of elements stay sorted by x, y and z."""
    count = 0
    _put(waiting, 0, (0, lists.shape[1], 0, 0, 0))
    top = 1
    while top:
        top -= 1
        for column in range(5):
            parts[count, column] = waiting[top, column]
        first = parts[count, FIRST]
        stop = parts[count, STOP]
        axis, cut = _best_cut(centres, starts, unknowns, lists, first, stop, marks)
        if axis >= 0:
            _separate(lists, axis, first, cut, stop, scratch)
            depth = parts[count, DEPTH] + 1
            _put(waiting, top, (first, cut, count, depth, 0))
            _put(waiting, top + 1, (cut, stop, count, depth, 1))
            top += 2
        count += 1
    return count


@inner_kernel
def _put(table: Array, row: int, values: tuple[int, ...]) -> None:
    for column in range(len(values)):
        table[row, column] = values[column]


@inner_kernel
def _best_cut(
    centres: Array, starts: Array, unknowns: Array, lists: Array, first: int, stop: int, marks: Array
) -> tuple[int, int]:
    """Of the cuts at the median of each coordinate, the one that severs least for what it separates.

    It is an axis, or -1 for a leaf, and a place in that axis's list.
    """
    columns = 0
    for element in lists[0, first:stop]:
        columns += starts[element + 1] - starts[element]
    best_axis = best_cut = -1
    least = np.inf
    for trial in range(6 if columns > LEAF_COLUMNS else 0):
        axis = trial % 3
        median = centres[axis, lists[axis, (first + stop) // 2]]
        cut = first
        left = severed = 0
        # The coordinates are whole numbers. Elements on the median go to one side, and then to the other.
        while cut < stop and centres[axis, lists[axis, cut]] < median + trial // 3:
            left += starts[lists[axis, cut] + 1] - starts[lists[axis, cut]]
            cut += 1
        if cut in (first, stop):
            continue
        for element in lists[axis, first:cut]:
            for unknown in unknowns[starts[element] : starts[element + 1]]:
                marks[unknown] = 1
        for element in lists[axis, cut:stop]:
            for unknown in unknowns[starts[element] : starts[element + 1]]:
                severed += marks[unknown]
                marks[unknown] = 0
        for element in lists[axis, first:cut]:
            for unknown in unknowns[starts[element] : starts[element + 1]]:
                marks[unknown] = 0
        if severed / (left * (columns - left)) < least:
            least = severed / (left * (columns - left))
            best_axis = axis
            best_cut = cut
    return best_axis, best_cut


@inner_kernel
def _separate(lists: Array, axis: int, first: int, cut: int, stop: int, scratch: Array) -> None:
    """In every list, put the elements that come before the `cut` of one list before the others."""
    is_left = scratch[0]
    others = scratch[1]
    for place in range(first, stop):
        is_left[lists[axis, place]] = place < cut
    for each in range(len(lists)):
        kept = first
        for place in range(first, stop):
            if is_left[lists[each, place]]:
                lists[each, kept] = lists[each, place]
                kept += 1
            else:
                others[place - kept] = lists[each, place]
        for place in range(cut, stop):
            lists[each, place] = others[place - cut]


def _owners(parent: Array, leaf: Array, unknowns: Array, size: int) -> Array:
    """For each unknown, the lowest front that holds all its elements."""
    owner = np.full(size, len(parent) - 1)
    last = np.zeros(size, int)
    np.minimum.at(owner, unknowns, leaf)
    np.maximum.at(last, unknowns, leaf)
    short = np.flatnonzero(owner < last)
    while len(short):
        owner[short] = parent[owner[short]]
        short = short[owner[short] < last[short]]
    return owner


@kernel
def _find_boundaries(
    children: Array,
    owner: Array,
    entries: Array,
    entry_start: Array,
    boundary_start: Array,
    boundary: Array,
) -> None:
    """A front's boundary is what it touches and does not eliminate. A leaf touches its sorted `entries`."""
    count = 0
    for front in range(len(children)):
        one = entries[entry_start[front] : entry_start[front + 1]]
        other = one[:0]
        if children[front, 0] >= 0:
            one = boundary[boundary_start[children[front, 0]] : boundary_start[children[front, 0] + 1]]
            other = boundary[boundary_start[children[front, 1]] : boundary_start[children[front, 1] + 1]]
        highest = -1
        i = j = 0
        while i < len(one) or j < len(other):
            if j == len(other) or (i < len(one) and one[i] <= other[j]):
                unknown = one[i]
                i += 1
            else:
                unknown = other[j]
                j += 1
            if unknown > highest and owner[unknown] > front:
                boundary[count] = highest = unknown
                count += 1
        boundary_start[front + 1] = count
