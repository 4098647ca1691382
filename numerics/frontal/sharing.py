"""Fronts that are alike are factorised once.

Along a prismatic member most slices are alike, and so are pairs of slices, and pairs of pairs. Two fronts are
alike only if the same elements and alike children fall on the same places, so the factor is exactly the one
that working through every front would give.
"""

import itertools
from typing import NamedTuple

import numpy as np

from ...model.base.frozen import Array
from ..compiled import inner_kernel, kernel
from .blocks import Term
from .dissection import Tree


class Storage(NamedTuple):
    """Where each front's results are kept. Alike fronts have the same places."""

    example: Array  # [front]: the first that it is like
    panel_start: Array  # [front + 1]: its columns of the factor; the last is the room that all need
    update_start: Array  # the same for its contribution to its parent


def share_fronts(tree: Tree, K: Term, G: Term, free: Array, second_half: int) -> Storage:
    """Fronts from `second_half` on are factorised beside those before, and so share nothing with them."""
    fronts = len(tree.children)
    room = len(free) + 2 * len(tree.boundary) + 8 * fronts
    room += sum(len(term.elements.unknowns) + 4 * len(term.listed) for term in (K, G))
    traits = np.empty(room, int)
    trait_start = np.zeros(fronts + 1, int)
    scales = K.elements.scale.view(int), G.elements.scale.view(int)
    _list_traits(tree, K, G, scales, free, np.empty(len(free), int), trait_start, traits)

    example: list[int] = []
    known: dict[tuple[object, ...], int] = {}
    spans = itertools.pairwise(trait_start.tolist())
    for front, (children, (first, stop)) in enumerate(zip(tree.children.tolist(), spans, strict=True)):
        below = [example[child] for child in children if child >= 0]
        example.append(known.setdefault((front < second_half, *below, traits[first:stop].tobytes()), front))
    return _storage(tree, np.array(example), second_half)


def _storage(tree: Tree, example: Array, second_half: int) -> Storage:
    front = np.arange(len(example))
    is_example = example == front
    pivots = np.diff(tree.pivot_start)
    boundary = np.diff(tree.boundary_start)
    panel_start = np.concatenate([[0], np.cumsum(is_example * pivots * (pivots + boundary))])

    # Fronts of one half, depth and side are never alive together, so they share their room.
    slot = 4 * tree.depth + 2 * tree.side + (front >= second_half)
    needed = tree.children[is_example & (tree.children[:, 0] >= 0)].ravel()
    borrowed = np.unique(example[needed[~is_example[needed]]])
    # One that stands in for another must outlive its own parent.
    slot[borrowed] = slot.max() + 1 + np.arange(len(borrowed))
    room = np.zeros(slot.max() + 2, int)
    np.maximum.at(room, slot + 1, is_example * boundary**2)
    return Storage(
        example=example,
        panel_start=np.append(panel_start[example], panel_start[-1]),
        update_start=np.append(np.cumsum(room)[slot[example]], room.sum()),
    )


@kernel
def _list_traits(
    tree: Tree, K: Term, G: Term, scales: tuple[Array, Array], free: Array,
    place: Array, trait_start: Array, traits: Array,
) -> None:  # fmt: skip
    """All that decides each front's matrix, but for the values of its children. `scales` are the bits of those."""
    length = 0
    for front in range(len(tree.children)):
        start = tree.pivot_start[front]
        count = tree.pivot_start[front + 1] - start
        boundary = tree.boundary[tree.boundary_start[front] : tree.boundary_start[front + 1]]
        traits[length] = count
        traits[length + 1] = len(boundary)
        length += 2
        for i in range(count + len(boundary)):
            unknown = start + i if i < count else boundary[i - count]
            place[unknown] = i
            traits[length] = free[unknown] > 0
            length += 1
        length = _list_elements(K, scales[0], front, place, traits, length)
        length = _list_elements(G, scales[1], front, place, traits, length)
        for child in tree.children[front]:
            if child >= 0:
                for unknown in tree.boundary[tree.boundary_start[child] : tree.boundary_start[child + 1]]:
                    traits[length] = place[unknown]
                    length += 1
        trait_start[front + 1] = length


@inner_kernel
def _list_elements(term: Term, scale: Array, front: int, place: Array, traits: Array, length: int) -> int:
    starts, unknowns, offset, _, _ = term.elements
    traits[length] = term.first[front + 1] - term.first[front]
    length += 1
    for element in term.listed[term.first[front] : term.first[front + 1]]:
        traits[length] = offset[element]
        traits[length + 1] = scale[element]
        traits[length + 2] = starts[element + 1] - starts[element]
        length += 3
        for unknown in unknowns[starts[element] : starts[element + 1]]:
            traits[length] = place[unknown]
            length += 1
    return length
