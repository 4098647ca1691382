"""The strains, forces and tangent stiffness of the cells. `cells.py` has the mechanics."""

from typing import NamedTuple

import numpy as np

from ...model import Array
from ...numerics.compiled import inner_kernel, kernel
from ...numerics.frontal import blas
from ...numerics.frontal.blas import TRANSPOSED, Scalars
from ..element import FREEDOMS, NODES, UNKNOWNS
from .cells import FIELDS, POSITION, SAMPLES, Cells
from .rotations import FIRST, MATRIX, SECOND

Vector = tuple[float, float, float]


class Scratch(NamedTuple):
    """One thread's room to work on one cell."""

    fields: Array  # [field, node, (x, y, z)], as moved
    changes: Array  # the same, for a small change of the unknowns
    turns: Array  # [field, node, rotation, (x, y, z)]: the fields' derivatives
    strains: Array  # [sample]
    stresses: Array  # [sample]
    rows: Array  # [sample × unknown]: the strains' derivatives
    stressed: Array  # the same for the stresses
    pairs: Array  # [field, node of x, node of the field]: the stress that works on their product
    scalars: Scalars


def new_scratch() -> Scratch:
    return Scratch(
        fields=np.empty((FIELDS, NODES, 3)),
        changes=np.empty((FIELDS, NODES, 3)),
        turns=np.empty((FIELDS, NODES, 3, 3)),
        strains=np.empty(SAMPLES),
        stresses=np.empty(SAMPLES),
        rows=np.empty(SAMPLES * UNKNOWNS),
        stressed=np.empty(SAMPLES * UNKNOWNS),
        pairs=np.empty((FIELDS, NODES, NODES)),
        scalars=(np.zeros(8, np.int32), np.zeros(2)),
    )


@kernel
def linearised_strains(
    cells: Cells, first: int, stop: int, values: Array, tables: Array, change: Array, scratch: Scratch,
    strains: Array,
) -> None:  # fmt: skip
    """Fill `strains` [cell, sample] with those at `values`, plus their derivative times `change`."""
    fields = scratch.fields
    changes = scratch.changes
    terms = cells.terms
    for cell in range(first, stop):
        kind = cells.kind[cell]
        _move(cells, cell, values, tables, scratch)
        for node in range(NODES):
            unknowns = cells.unknowns[cell, node]
            for axis in range(3):
                changes[POSITION, node, axis] = change[unknowns[axis]]
                for field in range(POSITION + 1, FIELDS):
                    total = 0.0
                    for turn in range(3):
                        total += scratch.turns[field, node, turn, axis] * change[unknowns[3 + turn]]
                    changes[field, node, axis] = total
        for sample in range(SAMPLES):
            strains[cell, sample] = 0
        for term in range(len(terms.sample)):
            field = terms.field[term]
            left = _sum(terms.left[kind, term], fields[POSITION])
            right = _sum(terms.right[kind, term], fields[field])
            strains[cell, terms.sample[term]] += (
                _dot(left, right)
                + _dot(_sum(terms.left[kind, term], changes[POSITION]), right)
                + _dot(left, _sum(terms.right[kind, term], changes[field]))
            )


@kernel
def forces_and_tangent(
    cells: Cells, first: int, stop: int, values: Array, tables: Array, initial: Array, assumed: Array,
    scratch: Scratch, forces: Array, matrices: Array,
) -> None:  # fmt: skip
    """Fill `forces` [cell, unknown] and `matrices` [cell × unknown × unknown].

    The strains are measured from the `initial` ones. The geometric stiffness is that of the `assumed` strains.
    """
    rows = scratch.rows
    stressed = scratch.stressed
    for cell in range(first, stop):
        moduli = cells.moduli[cells.kind[cell]]
        _move(cells, cell, values, tables, scratch)
        _strains_and_rows(cells, cell, initial[cell], scratch)
        for unknown in range(UNKNOWNS):
            forces[cell, unknown] = 0
        for sample in range(SAMPLES):
            of_sample = stressed[sample * UNKNOWNS : (sample + 1) * UNKNOWNS]
            for unknown in range(UNKNOWNS):
                of_sample[unknown] = 0
            scratch.stresses[sample] = 0
            start = cells.group[sample, 0]
            for other in range(start, cells.group[sample, 1]):
                modulus = moduli[sample, other - start]
                scratch.stresses[sample] += modulus * assumed[cell, other]
                of_other = rows[other * UNKNOWNS :]
                for unknown in range(UNKNOWNS):
                    of_sample[unknown] += modulus * of_other[unknown]
            for unknown in range(UNKNOWNS):
                forces[cell, unknown] += scratch.strains[sample] * of_sample[unknown]
        matrix = matrices[cell * UNKNOWNS**2 :]
        blas.multiply(
            UNKNOWNS, UNKNOWNS, SAMPLES, 1.0, rows, UNKNOWNS, stressed, UNKNOWNS, TRANSPOSED,
            0.0, matrix, UNKNOWNS, scratch.scalars,
        )  # fmt: skip
        _pair_stresses(cells, cell, scratch)
        _add_geometric(cells, cell, tables, scratch, matrix)


@inner_kernel
def _sum(weights: Array, vectors: Array) -> Vector:
    x = y = z = 0.0
    for node in range(NODES):
        x += weights[node] * vectors[node, 0]
        y += weights[node] * vectors[node, 1]
        z += weights[node] * vectors[node, 2]
    return x, y, z


@inner_kernel
def _dot(first: Vector | Array, second: Vector | Array) -> float:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


@inner_kernel
def _move(cells: Cells, cell: int, values: Array, tables: Array, scratch: Scratch) -> None:
    unmoved = cells.fields[cells.kind[cell]]
    unknowns = cells.unknowns[cell]
    for node in range(NODES):
        table = tables[cells.rotation[cell, node]]
        for axis in range(3):
            # From the cell's centre, so that a large rigid motion costs no digits.
            moved = values[unknowns[node, axis]] - values[unknowns[NODES - 1, axis]]
            scratch.fields[POSITION, node, axis] = unmoved[POSITION, node, axis] + moved
            for field in range(POSITION + 1, FIELDS):
                vector = unmoved[field, node]
                scratch.fields[field, node, axis] = _dot(table[MATRIX, axis], vector)
                for turn in range(3):
                    scratch.turns[field, node, turn, axis] = _dot(table[FIRST + turn, axis], vector)


@inner_kernel
def _strains_and_rows(cells: Cells, cell: int, initial: Array, scratch: Scratch) -> None:
    terms = cells.terms
    for sample in range(SAMPLES):
        scratch.strains[sample] = -initial[sample]
    for entry in range(len(scratch.rows)):
        scratch.rows[entry] = 0
    for term in range(len(terms.sample)):
        field = terms.field[term]
        on_left = terms.left[cells.kind[cell], term]
        on_right = terms.right[cells.kind[cell], term]
        left = _sum(on_left, scratch.fields[POSITION])
        right = _sum(on_right, scratch.fields[field])
        scratch.strains[terms.sample[term]] += _dot(left, right)
        row = scratch.rows[terms.sample[term] * UNKNOWNS :]
        for node in range(NODES):
            for axis in range(3):
                row[FREEDOMS * node + axis] += on_left[node] * right[axis]
                if field == POSITION:
                    row[FREEDOMS * node + axis] += on_right[node] * left[axis]
                else:
                    row[FREEDOMS * node + 3 + axis] += on_right[node] * _dot(
                        left, scratch.turns[field, node, axis]
                    )


@inner_kernel
def _pair_stresses(cells: Cells, cell: int, scratch: Scratch) -> None:
    terms = cells.terms
    pairs = scratch.pairs
    for field in range(FIELDS):
        for i in range(NODES):
            for j in range(NODES):
                pairs[field, i, j] = 0
    for term in range(len(terms.sample)):
        on_left = terms.left[cells.kind[cell], term]
        on_right = terms.right[cells.kind[cell], term]
        of_field = pairs[terms.field[term]]
        for i in range(NODES):
            stress = scratch.stresses[terms.sample[term]] * on_left[i]
            for j in range(NODES):
                of_field[i, j] += stress * on_right[j]


@inner_kernel
def _add_geometric(cells: Cells, cell: int, tables: Array, scratch: Scratch, matrix: Array) -> None:
    """The stresses times the second derivatives of the strains."""
    pairs = scratch.pairs
    unmoved = cells.fields[cells.kind[cell]]
    for j in range(NODES):
        turns = FREEDOMS * j + 3
        for i in range(NODES):
            for axis in range(3):
                row = FREEDOMS * i + axis
                matrix[row * UNKNOWNS + FREEDOMS * j + axis] += pairs[POSITION, i, j] + pairs[POSITION, j, i]
                for turn in range(3):
                    total = 0.0
                    for field in range(POSITION + 1, FIELDS):
                        total += pairs[field, i, j] * scratch.turns[field, j, turn, axis]
                    matrix[row * UNKNOWNS + turns + turn] += total
                    matrix[(turns + turn) * UNKNOWNS + row] += total
        table = tables[cells.rotation[cell, j]]
        for field in range(POSITION + 1, FIELDS):
            pull = _sum(pairs[field, :, j], scratch.fields[POSITION])
            for turn in range(3):
                for other in range(3):
                    curving = table[SECOND[turn, other]]
                    for axis in range(3):
                        work = pull[axis] * _dot(curving[axis], unmoved[field, j])
                        matrix[(turns + turn) * UNKNOWNS + turns + other] += work
