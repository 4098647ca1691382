"""Lanczos kernels for the largest eigenvalue of a symmetric operator, on many wavelengths at once.

The tridiagonal matrix T has `diagonal`, and `coupling[i]` between rows i − 1 and i.
"""

from typing import Any

from ...model.base.frozen import Array
from ..compiled import inner_kernel
from .lanes import if_positive, load, spread, sqrt, store

BISECTIONS = 50
NEXT_TO_ZERO = 1e-200


@inner_kernel
def dot(first: Array, second: Array) -> Any:
    total = spread(0.0)
    for i in range(len(first)):
        total += load(first, i) * load(second, i)
    return total


@inner_kernel
def orthonormalise(krylov: Array, step: int, diagonal: Array, coupling: Array) -> None:
    """Make vector `step` orthonormal to those before it. A lane with nothing left goes on with zeros."""
    new = krylov[step]
    removed = spread(0.0)
    for earlier in range(step - 1, -1, -1):
        old = krylov[earlier]
        overlap = dot(old, new)
        for i in range(len(new)):
            store(new, i, load(new, i) - overlap * load(old, i))
        removed += overlap * overlap
        if earlier == step - 1:
            store(diagonal, earlier, overlap)
    square = dot(new, new)
    alive = square - 1e-22 * removed
    norm = sqrt(square)
    store(coupling, step, if_positive(alive, norm, 0.0))
    scale = if_positive(alive, 1 / norm, 0.0)
    for i in range(len(new)):
        store(new, i, load(new, i) * scale)


@inner_kernel
def _last_pivot(diagonal: Array, coupling: Array, steps: int, value: Any, pivots: Array) -> Any:
    """Factorise value − T. The result is positive exactly where that is positive definite."""
    pivot = value - load(diagonal, 0)
    store(pivots, 0, pivot)
    for i in range(1, steps):
        link = load(coupling, i)
        pivot = if_positive(pivot, value - load(diagonal, i) - link * link / pivot, -1.0)
        store(pivots, i, pivot)
    return pivot


@inner_kernel
def largest_ritz_pair(diagonal: Array, coupling: Array, steps: int, vector: Array, pivots: Array) -> Any:
    """The top eigenvalue of T (next to zero if there is none above it), and its `vector`."""
    below = spread(0.0)
    above = spread(NEXT_TO_ZERO)
    for i in range(steps):
        entry = load(diagonal, i)
        above += if_positive(entry, entry, 0.0 - entry) + (2.0 if i else 0.0) * load(coupling, i)
        store(vector, i, spread(0.0 if i else 1.0))
    for _ in range(BISECTIONS):
        middle = (below + above) * 0.5
        definite = _last_pivot(diagonal, coupling, steps, middle, pivots)
        below = if_positive(definite, below, middle)
        above = if_positive(definite, middle, above)

    # Inverse iteration, with the pivots of a matrix that is only just definite.
    _last_pivot(diagonal, coupling, steps, above * (1 + 1e-12), pivots)
    for _ in range(2):
        for i in range(1, steps):
            store(vector, i, load(vector, i) + load(coupling, i) / load(pivots, i - 1) * load(vector, i - 1))
        square = spread(0.0)
        following = spread(0.0)
        for i in range(steps - 1, -1, -1):
            entry = (load(vector, i) * above + following) / load(pivots, i)
            following = load(coupling, i) * entry
            square = square + entry * entry
            store(vector, i, entry)
        for i in range(steps):
            store(vector, i, load(vector, i) / sqrt(square))
    return above


@inner_kernel
def blend(krylov: Array, weights: Array, steps: int) -> None:
    """krylov[steps] ← Σ weights[i]·krylov[i]."""
    size = krylov.shape[1]
    for i in range(size):
        total = spread(0.0)
        for step in range(steps):
            total += load(weights, step) * load(krylov, step * size + i)
        store(krylov, steps * size + i, total)
