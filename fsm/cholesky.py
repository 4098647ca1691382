"""Sparse Cholesky kernels that work on many wavelengths at once.

Every wavelength has the same pattern, so values are stored [entry, lane] and the innermost loop runs
over the lanes, where it vectorises. A matrix is its lower triangle by columns, diagonal first:
column j has the `rows` from `starts[j]` to `starts[j + 1]`. Values may be real or complex.
"""

import numpy as np

from ..model import Array
from ..model.compiled import kernel


@kernel
def fill_in(pattern: Array) -> None:
    """Add to `pattern` [column, row] the entries that factorising creates."""
    size = len(pattern)
    for column in range(size):
        parent = column + 1
        while parent < size and not pattern[column, parent]:
            parent += 1
        for row in range(parent + 1, size):
            pattern[parent, row] |= pattern[column, row]


@kernel
def factorise(starts: Array, rows: Array, factor: Array, definite: Array) -> None:
    """Overwrite a matrix with L, its diagonal inverted. A lane that is not `definite` is left harmless."""
    lanes = factor.shape[1]
    for column in range(len(starts) - 1):
        diagonal, stop = starts[column], starts[column + 1]
        for lane in range(lanes):
            pivot = factor[diagonal, lane].real
            definite[lane] = definite[lane] if pivot > 0 else 0.0
            factor[diagonal, lane] = definite[lane] / np.sqrt(pivot if pivot > 0 else 1.0)
        for entry in range(diagonal + 1, stop):
            for lane in range(lanes):
                factor[entry, lane] *= factor[diagonal, lane].real
        for upper in range(diagonal + 1, stop):
            target = starts[rows[upper]]
            for lower in range(upper, stop):
                while rows[target] != rows[lower]:
                    target += 1
                for lane in range(lanes):
                    factor[target, lane] -= factor[lower, lane] * np.conj(factor[upper, lane])


@kernel
def solve_lower(starts: Array, rows: Array, factor: Array, vector: Array) -> None:
    """vector ← L⁻¹·vector."""
    lanes = vector.shape[1]
    for column in range(len(starts) - 1):
        diagonal = starts[column]
        for lane in range(lanes):
            vector[column, lane] *= factor[diagonal, lane].real
        for entry in range(diagonal + 1, starts[column + 1]):
            row = rows[entry]
            for lane in range(lanes):
                vector[row, lane] -= factor[entry, lane] * vector[column, lane]


@kernel
def solve_upper(starts: Array, rows: Array, factor: Array, vector: Array, solution: Array) -> None:
    """solution ← L⁻ᴴ·vector."""
    lanes = vector.shape[1]
    for column in range(len(starts) - 2, -1, -1):
        diagonal = starts[column]
        for lane in range(lanes):
            solution[column, lane] = vector[column, lane]
        for entry in range(diagonal + 1, starts[column + 1]):
            row = rows[entry]
            for lane in range(lanes):
                solution[column, lane] -= np.conj(factor[entry, lane]) * solution[row, lane]
        for lane in range(lanes):
            solution[column, lane] *= factor[diagonal, lane].real


@kernel
def multiply(starts: Array, rows: Array, matrix: Array, vector: Array, product: Array) -> None:
    """product ← matrix·vector."""
    lanes = vector.shape[1]
    for column in range(len(starts) - 1):
        diagonal = starts[column]
        for lane in range(lanes):
            product[column, lane] = matrix[diagonal, lane] * vector[column, lane]
    for column in range(len(starts) - 1):
        for entry in range(starts[column] + 1, starts[column + 1]):
            row = rows[entry]
            for lane in range(lanes):
                product[row, lane] += matrix[entry, lane] * vector[column, lane]
            for lane in range(lanes):
                product[column, lane] += np.conj(matrix[entry, lane]) * vector[row, lane]


@kernel
def combine(coefficients: Array, weights: Array, values: Array) -> None:
    """values [entry, lane] ← coefficients [entry, term] · weights [term, lane]."""
    lanes = values.shape[1]
    for entry in range(len(values)):
        for lane in range(lanes):
            values[entry, lane] = 0
        for term in range(len(weights)):
            coefficient = coefficients[entry, term]
            if coefficient != 0:
                for lane in range(lanes):
                    values[entry, lane] += coefficient * weights[term, lane]
