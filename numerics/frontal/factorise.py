"""Kernels of the multifrontal factorisation K − σ·G = L·S·Lᵀ, where S is a diagonal of signs."""

import numpy as np

from ...model.base.frozen import Array
from ..compiled import inner_kernel, kernel
from . import blas
from .blas import PLAIN, TRANSPOSED, Scalars
from .blocks import Elements, Term
from .dissection import Tree
from .sharing import Storage

BLOCK = 32


@kernel
def factorise(
    tree: Tree, storage: Storage, fronts: Array, K: Term, G: Term, shift: float, free: Array,
    factor: Array, pivots: Array, updates: Array, place: Array, scalars: Scalars,
) -> None:  # fmt: skip
    """Fill `factor` and `pivots` for `fronts`. `place` is scratch, twice as long as the unknowns."""
    for front in fronts:
        start = tree.pivot_start[front]
        count = tree.pivot_start[front + 1] - start
        boundary = tree.boundary[tree.boundary_start[front] : tree.boundary_start[front + 1]]
        size = count + len(boundary)
        panel = factor[storage.panel_start[front] :][: count * size]
        update = updates[storage.update_start[front] :][: len(boundary) ** 2]
        for i in range(len(panel)):
            panel[i] = 0
        for i in range(len(update)):
            update[i] = 0
        for i in range(size):
            place[start + i if i < count else boundary[i - count]] = i
        for i in range(count):
            panel[i * size + i] = 1 - free[start + i]
        _add_elements(K, front, 1.0, free, place, count, size, panel, update)
        _add_elements(G, front, -shift, free, place, count, size, panel, update)
        for child in tree.children[front]:
            if child >= 0:
                _add_child(
                    tree, child, updates[storage.update_start[child] :], place, count, size, panel, update
                )
        _eliminate(count, size, panel, update, pivots[start:], scalars)


@inner_kernel
def _add_elements(
    term: Term, front: int, weight: float, free: Array, place: Array, count: int, size: int,
    panel: Array, update: Array,
) -> None:  # fmt: skip
    starts, unknowns, offset, values, scale = term.elements
    for element in term.listed[term.first[front] : term.first[front + 1]]:
        element_unknowns = unknowns[starts[element] : starts[element + 1]]
        for a in range(len(element_unknowns) if weight * scale[element] else 0):
            j = place[element_unknowns[a]]
            entries = values[offset[element] + a * len(element_unknowns) :]
            column = panel[j * size + j :] if j < count else update[(j - count) * (size - count + 1) :]
            factor = weight * scale[element] * free[element_unknowns[a]]
            for b in range(len(element_unknowns)):
                if place[element_unknowns[b]] >= j:
                    column[place[element_unknowns[b]] - j] += factor * free[element_unknowns[b]] * entries[b]


@inner_kernel
def _add_child(
    tree: Tree, child: int, of_child: Array, place: Array, count: int, size: int, panel: Array, update: Array
) -> None:
    boundary = tree.boundary[tree.boundary_start[child] : tree.boundary_start[child + 1]]
    rows = place[len(place) // 2 :]
    for a in range(len(boundary)):
        rows[a] = place[boundary[a]]
    for a in range(len(boundary)):
        j = rows[a]
        below = rows[a : len(boundary)]
        entries = of_child[a * len(boundary) + a :]
        column = panel[j * size + j :] if j < count else update[(j - count) * (size - count + 1) :]
        for b in range(len(below)):
            i = below[b]
            if i >= j:
                column[np.uint64(i - j)] += entries[b]
            else:
                # The parent lists its boundary in the child's order, so only its pivots can come earlier.
                panel[np.uint64(i * size + j)] += entries[b]


@inner_kernel
def _eliminate(count: int, size: int, panel: Array, update: Array, pivots: Array, scalars: Scalars) -> None:
    """Cholesky's steps. A column with a negative pivot is taken off like the others, then added back twice."""
    for first in range(0, count, BLOCK):
        stop = min(first + BLOCK, count)
        for j in range(first, stop):
            column = panel[j * size + j : j * size + stop]
            pivots[j] = column[0] if column[0] else -1e-300
            sign = 1.0 if pivots[j] > 0 else -1.0
            scale = sign / np.sqrt(abs(pivots[j]))
            for i in range(len(column)):
                column[i] *= scale
            for k in range(1, len(column)):
                later = panel[(j + k) * (size + 1) :]
                below = column[k:]
                amount = sign * column[k]
                for i in range(len(below)):
                    later[i] -= amount * below[i]
        under = panel[first * size + stop :]
        rest = panel[stop * size + stop :]
        rows = size - stop
        blas.divide(rows, stop - first, panel[first * size + first :], size, TRANSPOSED, under, size, scalars)
        blas.multiply(
            rows,
            count - stop,
            stop - first,
            -1.0,
            under,
            size,
            under,
            size,
            TRANSPOSED,
            1.0,
            rest,
            size,
            scalars,
        )
        for j in range(first, stop):
            if pivots[j] < 0:
                column = panel[j * size + stop : (j + 1) * size]
                for i in range(rows):
                    column[i] = -column[i]
                blas.multiply(
                    rows,
                    count - stop,
                    j + 1 - j,
                    2.0,
                    column,
                    size,
                    column,
                    size,
                    TRANSPOSED,
                    1.0,
                    rest,
                    size,
                    scalars,
                )
                blas.add_square(size - count, j + 1 - j, 2.0, column[count - stop :], size, update, scalars)
    blas.add_square(size - count, count, -1.0, panel[count:], size, update, scalars)


@kernel
def multiply(
    elements: Elements,
    listed: Array,
    width: int,
    vectors: Array,
    result: Array,
    scratch: Array,
    scalars: Scalars,
) -> None:
    """Add the products of the `listed` elements to `result`. Both it and `vectors` are [unknown, width], flat."""
    starts, unknowns, offset, values, scale = elements
    for element in listed:
        element_unknowns = unknowns[starts[element] : starts[element + 1]]
        size = len(element_unknowns)
        product = scratch[len(element_unknowns) * width :]
        _move(element_unknowns, width, 0.0, vectors, scratch)
        blas.multiply(
            width,
            size,
            size,
            1.0,
            scratch,
            width,
            values[offset[element] :],
            size,
            PLAIN,
            0.0,
            product,
            width,
            scalars,
        )
        if scale[element]:
            _move(element_unknowns, width, scale[element], result, product)


@inner_kernel
def _move(rows: Array, width: int, scale: float, full: Array, part: Array) -> None:
    """Add scale × `part` to those rows of `full`; with a scale of zero, copy them out to `part`."""
    for i in range(len(rows)):
        there = np.uint64(rows[i] * width)
        here = np.uint64(i * width)
        for k in range(np.uint64(width)):
            if scale:
                full[there + np.uint64(k)] += scale * part[here + np.uint64(k)]
            else:
                part[here + np.uint64(k)] = full[there + np.uint64(k)]
