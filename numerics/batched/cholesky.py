"""Sparse Cholesky kernels, on many wavelengths at once (see `lanes`).

A symmetric matrix is its lower triangle by columns, diagonal first: column j has the `rows` from
`starts[j]` to `starts[j + 1]`.
"""

from typing import Any, NamedTuple

import numpy as np

from ...model.base.frozen import Array
from ..compiled import inner_kernel
from .lanes import if_positive, load, spread, sqrt, store


class Polynomial(NamedTuple):
    """A matrix Σ k^powers[i]·coefficients[:, i]. The terms of G come last."""

    starts: Array
    rows: Array
    targets: Array  # the entries that factorising changes, in the order in which it does so
    coefficients: Array
    powers: Array
    first_geometric: int


@inner_kernel
def combine(coefficients: Array, weights: Array, values: Array) -> None:
    """values[entry] ← Σ coefficients[entry, term]·weights[term]."""
    for entry in range(len(coefficients)):
        total = spread(0.0)
        for term in range(coefficients.shape[1]):
            total += coefficients[entry, term] * load(weights, term)
        store(values, entry, total)


@inner_kernel
def factorise(starts: Array, targets: Array, factor: Array) -> Any:
    """Overwrite a matrix with L, its diagonal inverted. Returns 1 where it is positive definite, else 0."""
    definite = spread(1.0)
    change = np.uint64(0)
    for column in range(len(starts) - 1):
        diagonal = starts[column]
        stop = starts[column + 1]
        pivot = load(factor, diagonal)
        definite = if_positive(pivot, definite, 0.0)
        inverse = definite / sqrt(if_positive(pivot, pivot, 1.0))
        store(factor, diagonal, inverse)
        for entry in range(diagonal + 1, stop):
            store(factor, entry, load(factor, entry) * inverse)
        for upper in range(diagonal + 1, stop):
            multiplier = load(factor, upper)
            for lower in range(upper, stop):
                target = targets[change]
                change += np.uint64(1)
                store(factor, target, load(factor, target) - load(factor, lower) * multiplier)
    return definite


@inner_kernel
def solve_lower(starts: Array, rows: Array, factor: Array, vector: Array) -> None:
    """vector ← L⁻¹·vector."""
    for column in range(len(starts) - 1):
        known = load(vector, column) * load(factor, starts[column])
        store(vector, column, known)
        for entry in range(starts[column] + 1, starts[column + 1]):
            store(vector, rows[entry], load(vector, rows[entry]) - load(factor, entry) * known)


@inner_kernel
def solve_upper(starts: Array, rows: Array, factor: Array, vector: Array, solution: Array) -> None:
    """solution ← L⁻ᵀ·vector."""
    for column in range(len(starts) - 2, -1, -1):
        rest = load(vector, column)
        for entry in range(starts[column + 1] - 1, starts[column], -1):
            rest -= load(factor, entry) * load(solution, rows[entry])
        store(solution, column, rest * load(factor, starts[column]))


@inner_kernel
def multiply(starts: Array, rows: Array, matrix: Array, vector: Array, product: Array) -> None:
    """product ← matrix·vector."""
    for column in range(len(starts) - 2, -1, -1):
        at_column = load(vector, column)
        total = load(matrix, starts[column]) * at_column
        for entry in range(starts[column] + 1, starts[column + 1]):
            value = load(matrix, entry)
            total += value * load(vector, rows[entry])
            store(product, rows[entry], load(product, rows[entry]) + value * at_column)
        store(product, column, total)
