"""Solving with the factor. For a few vectors, plain loops that read it once beat BLAS, which copies it first."""

import numpy as np

from ...model.base.frozen import Array
from ..compiled import inner_kernel, kernel
from .dissection import Tree

# Columns of the factor that are applied in one pass over a vector.
GROUP = 4


@kernel
def substitute(
    tree: Tree, panel_start: Array, fronts: Array, forward: bool, factor: Array, values: Array, local: Array
) -> None:
    """Solve with L, or with Lᵀ, over `fronts`. `values` is [vector, unknown]; `local` has room for any front."""
    for front in fronts:
        start = tree.pivot_start[front]
        count = tree.pivot_start[front + 1] - start
        boundary = tree.boundary[tree.boundary_start[front] : tree.boundary_start[front + 1]]
        size = count + len(boundary)
        panel = factor[panel_start[front] :]
        for vector in range(len(values)):
            for i in range(count):
                local[vector, i] = values[vector, start + i]
            for i in range(len(boundary)):
                local[vector, count + i] = values[vector, np.uint64(boundary[i])]
        for step in range(0, count, GROUP):
            first = step if forward else (count - 1) // GROUP * GROUP - step
            for vector in range(len(values)):
                _apply_columns(panel, size, first, min(first + GROUP, count), forward, local[vector])
        for vector in range(len(values)):
            for i in range(count):
                values[vector, start + i] = local[vector, i]
            for i in range(len(boundary) if forward else 0):
                values[vector, np.uint64(boundary[i])] = local[vector, count + i]


@inner_kernel
def _apply_columns(panel: Array, size: int, first: int, stop: int, forward: bool, x: Array) -> None:
    """A short last group repeats its last column, with no weight."""
    last = stop - 1
    below = x[stop:size]
    a = panel[first * size + stop :]
    b = panel[min(first + 1, last) * size + stop :]
    c = panel[min(first + 2, last) * size + stop :]
    d = panel[last * size + stop :]
    has_b = first + 1 < stop
    has_c = first + 2 < stop
    has_d = first + 3 < stop
    if forward:
        for j in range(first, stop):
            x[j] /= panel[j * size + j]
            for i in range(j + 1, stop):
                x[i] -= panel[j * size + i] * x[j]
        p = x[first]
        q = x[min(first + 1, last)] * has_b
        r = x[min(first + 2, last)] * has_c
        s = x[last] * has_d
        for i in range(len(below)):
            below[i] -= p * a[i] + q * b[i] + r * c[i] + s * d[i]
        return
    p = q = r = s = 0.0
    for i in range(len(below)):
        p = p + a[i] * below[i]
        q = q + b[i] * below[i]
        r = r + c[i] * below[i]
        s = s + d[i] * below[i]
    sums = p, q, r, s
    for j in range(last, first - 1, -1):
        x[j] -= sums[j - first]
        for i in range(j + 1, stop):
            x[j] -= panel[j * size + i] * x[i]
        x[j] /= panel[j * size + j]
