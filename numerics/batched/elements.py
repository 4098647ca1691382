"""Summing elements into a sparse polynomial matrix, on the pattern of its Cholesky factor.

An element has a few coordinates, each a combination of the unknowns. Its energy is a quadratic form in them.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...model.base.frozen import Array
from ..compiled import kernel
from .cholesky import Polynomial

_NO_ENTRIES = np.empty(0, np.uint32)
_NO_COEFFICIENTS = np.empty((0, 0))


class Coordinates(NamedTuple):
    """Each is Σ amounts × unknowns over its first `counts` places. An unknown of -1 is none."""

    unknowns: Array  # [element, coordinate, place]
    amounts: Array  # the same, with zeros in the places that are not used
    counts: Array  # [element, coordinate]

    def of(self, vectors: Array) -> Array:
        """From [vector, unknown] to [vector, element, coordinate]."""
        return np.asarray((vectors[:, self.unknowns] * (self.amounts * (self.unknowns >= 0))).sum(axis=3))

    def sparse(self, size: int) -> Any:
        """[element × coordinate, unknown]."""
        from scipy.sparse import csr_array

        is_used = (self.unknowns >= 0) & (self.amounts != 0)
        rows = np.flatnonzero(is_used) // is_used.shape[2]
        return csr_array((self.amounts[is_used], (rows, self.unknowns[is_used])), (self.counts.size, size))


class Form(NamedTuple):
    """The quadratic form that elements share. Each of its entries is scaled by one of an element's weights."""

    pairs: Array  # [pair, 2]: two coordinates
    starts: Array  # [pair + 1]: its entries
    weight: Array  # [entry]
    term: Array  # [entry]: of the polynomial
    value: Array  # [entry]


class Block(NamedTuple):
    coordinates: Coordinates
    weights: Array  # [element, weight]
    form: Form


def sparse_form(matrices: Array, terms: Array) -> Form:
    """From symmetric `matrices` [weight, coordinate, coordinate], and the term to which each belongs."""
    count = matrices.shape[1]
    # A pair stands for its mirror too, so one on the diagonal is counted twice.
    lower = (matrices * (np.tri(count) - np.eye(count) / 2)).transpose(1, 2, 0)
    row, column, weight = np.nonzero(lower)
    _, firsts = np.unique(row * count + column, return_index=True)
    return Form(
        pairs=np.column_stack([row[firsts], column[firsts]]).astype(np.uint32),
        starts=np.append(firsts, len(row)).astype(np.uint32),
        weight=weight.astype(np.uint32),
        term=terms[weight].astype(np.uint32),
        value=lower[row, column, weight],
    )


def sum_blocks(blocks: Sequence[Block], size: int, powers: Array, first_geometric: int) -> Polynomial:
    pattern = np.zeros((size, size), np.uint8)
    starts = np.zeros(size + 1, np.uint32)
    for block in blocks:
        _scatter(*block, pattern, starts, _NO_ENTRIES, _NO_COEFFICIENTS)
    targets = np.empty(_fill_in(pattern, starts), np.uint32)
    rows = np.empty(starts[-1], np.uint32)
    _list_entries(pattern, starts, rows, targets)
    coefficients = np.zeros((len(rows), len(powers)))
    for block in blocks:
        _scatter(*block, pattern, starts, rows, coefficients)
    return Polynomial(starts, rows, targets, coefficients, powers, first_geometric)


def geometric_part(matrix: Polynomial) -> Polynomial:
    """G alone, on its own pattern."""
    powers = matrix.powers[matrix.first_geometric :]
    starts = np.empty(len(matrix.starts), np.uint32)
    rows = np.empty(len(matrix.rows), np.uint32)
    coefficients = np.empty((len(rows), len(powers)))
    count = _keep_geometric(matrix, starts, rows, coefficients)
    return Polynomial(starts, rows[:count], _NO_ENTRIES, coefficients[:count], powers, 0)


@kernel
def _scatter(
    coordinates: Coordinates, weights: Array, form: Form,
    pattern: Array, starts: Array, rows: Array, coefficients: Array,
) -> None:  # fmt: skip
    """Add the elements to the `coefficients`. With no `rows` yet, only mark pattern[column, row] for each."""
    unknowns, amounts, counts = coordinates
    for element in range(len(weights)):
        for pair in range(len(form.pairs)):
            entries = range(form.starts[pair], form.starts[pair + 1])
            is_idle = True
            for entry in entries:
                is_idle &= weights[element, form.weight[entry]] == 0
            if is_idle:
                continue
            i = form.pairs[pair, 0]
            j = form.pairs[pair, 1]
            for a in range(counts[element, i]):
                for b in range(counts[element, j]):
                    row = max(unknowns[element, i, a], unknowns[element, j, b])
                    column = min(unknowns[element, i, a], unknowns[element, j, b])
                    scale = amounts[element, i, a] * amounts[element, j, b]
                    if column < 0 or scale == 0:
                        continue
                    if not len(rows):
                        pattern[column, row] = 1
                        continue
                    if row == column:
                        scale *= 2
                    place = starts[column] + pattern[column, row]
                    while rows[place] != row:
                        place += np.uint32(1)
                    for entry in entries:
                        weight = weights[element, form.weight[entry]]
                        coefficients[place, form.term[entry]] += scale * weight * form.value[entry]


@kernel
def _fill_in(pattern: Array, starts: Array) -> int:
    """Add the entries that factorising creates, and count each column's. Returns how many changes it makes."""
    size = len(pattern)
    changes = 0
    for column in range(size):
        entries = pattern[column]
        entries[column] = 1
        parent = column + 1
        count = 0
        while parent < size and not entries[parent]:
            parent += 1
        if parent < size:
            below = entries[parent:]
            inherited = pattern[parent, parent:]
            for i in range(len(below)):
                inherited[i] |= below[i]
                count += below[i]
        starts[column + 1] = starts[column] + 1 + count
        changes += count * (count + 1) // 2
    return changes


@kernel
def _list_entries(pattern: Array, starts: Array, rows: Array, targets: Array) -> None:
    """Fill in `rows` and `targets`. The pattern is left with each entry's place in its column, up to 255."""
    for column in range(len(pattern)):
        row = column
        for entry in range(starts[column], starts[column + 1]):
            while not pattern[column, row]:
                row += 1
            rows[entry] = row
            pattern[column, row] = min(entry - starts[column], 255)
            row += 1
    change = 0
    for column in range(len(pattern)):
        stop = starts[column + 1]
        for upper in range(starts[column] + 1, stop):
            for lower in range(upper, stop):
                target = starts[rows[upper]] + pattern[rows[upper], rows[lower]]
                while rows[target] != rows[lower]:
                    target += np.uint32(1)
                targets[change] = target
                change += 1


@kernel
def _keep_geometric(matrix: Polynomial, starts: Array, rows: Array, coefficients: Array) -> int:
    count = 0
    for column in range(len(starts) - 1):
        starts[column] = count
        for entry in range(matrix.starts[column], matrix.starts[column + 1]):
            is_kept = entry == matrix.starts[column]
            rows[count] = matrix.rows[entry]
            for term in range(coefficients.shape[1]):
                coefficients[count, term] = matrix.coefficients[entry, matrix.first_geometric + term]
                is_kept |= coefficients[count, term] != 0
            count += is_kept
    starts[-1] = count
    return count
