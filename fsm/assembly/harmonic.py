"""The matrices of one sine wave: polynomials in the wavenumber k, assembled once for all wavelengths.

With q(x) = q̂·exp(ikx), the term q⁽ᵈ⁾ᵀ·M·q⁽ᵉ⁾ gives (−ik)ᵈ·(ik)ᵉ·M. Odd powers, which shear and
bending-twisting coupling bring, are imaginary: the waves are then skew, and each unknown is stored as
its real and imaginary parts.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ...model import Array
from ...model.base.frozen import cached_property
from ...numerics.batched.cholesky import Polynomial
from ...numerics.batched.elements import Block, Coordinates, Form, geometric_part, sparse_form, sum_blocks
from .energy import FIRST_GEOMETRIC, SINGLE, TERMS, Elements, UnitEnergy

# Each term's power of k. Those of single springs are odd, and yet real.
POWERS = (*(d + e for d, e in TERMS), 1, 3)


@dataclass(eq=False)
class Harmonic:
    """`shifted` holds K and G on the pattern of the Cholesky factor; `work` holds G on its own."""

    size: int
    skew: bool
    shifted: Polynomial

    @cached_property
    def work(self) -> Polynomial:
        return geometric_part(self.shifted)

    def _entries(self, wavenumber: float) -> list[tuple[Array, tuple[Array, Array]]]:
        """The values, rows and columns of K and of G, both triangles."""
        starts, rows, _, coefficients, powers, first = self.shifted
        rows = rows.astype(int)
        columns = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        terms = coefficients * wavenumber**powers
        values = np.stack([terms[:, :first].sum(axis=1), terms[:, first:].sum(axis=1)])
        if self.skew:
            real_column = columns % 2 == 0
            values = (values * np.where(rows % 2, 1j, 1))[:, real_column]
            rows = rows[real_column] // 2
            columns = columns[real_column] // 2
        values = values * np.where(rows == columns, 0.5, 1)
        places = np.concatenate([rows, columns]), np.concatenate([columns, rows])
        return [(np.concatenate([half, half.conj()]), places) for half in values]

    def dense(self, wavenumber: float) -> list[Array]:
        """K and G."""
        matrices = []
        for values, places in self._entries(wavenumber):
            matrices.append(np.zeros((self.size, self.size), values.dtype))
            np.add.at(matrices[-1], places, values)
        return matrices

    def sparse(self, wavenumber: float) -> list[Any]:
        """K and G."""
        from scipy.sparse import coo_array

        return [coo_array(entries, (self.size, self.size)) for entries in self._entries(wavenumber)]


def assemble_harmonic(elements: Sequence[Elements], size: int, skew: bool) -> Harmonic:
    has_odd_powers = skew or any(each.energy.terms[0] >= SINGLE for each in elements)
    blocks = [
        Block(
            _in_two_parts(each.coordinates) if skew else each.coordinates,
            each.weights,
            _form(each.energy, skew, has_odd_powers),
        )
        for each in elements
    ]
    _, powers, first_geometric = _layout(has_odd_powers)
    return Harmonic(size, skew, sum_blocks(blocks, 2 * size if skew else size, powers, first_geometric))


@cache
def _layout(has_odd_powers: bool) -> tuple[Array, Array, int]:
    """Each term's place in the polynomial, the power at each place, and the first place of G."""
    kinds = [(FIRST_GEOMETRIC <= term < SINGLE, power) for term, power in enumerate(POWERS)]
    used = sorted({kind for kind in kinds if has_odd_powers or kind[1] % 2 == 0})
    places = np.array([used.index(kind) if kind in used else -1 for kind in kinds])
    return places, np.array([power for _, power in used]), sum(not is_geometric for is_geometric, _ in used)


@cache
def _form(energy: UnitEnergy, skew: bool, has_odd_powers: bool) -> Form:
    """Where the waves are skew, a Hermitian matrix S + iA becomes the real [[S, −A], [A, S]]."""
    matrices = []
    for matrix, term in zip(energy.matrices, energy.terms.tolist(), strict=True):
        d, e = TERMS[term] if term < SINGLE else (0, 0)
        wave = matrix * (1, -1j, -1)[d - e]
        if d > e:
            wave = wave + wave.conj().T
        matrices.append(np.block([[wave.real, -wave.imag], [wave.imag, wave.real]]) if skew else wave.real)
    return sparse_form(np.array(matrices), _layout(has_odd_powers)[0][energy.terms])


def _in_two_parts(coordinates: Coordinates) -> Coordinates:
    """The real parts of all the coordinates, then the imaginary ones."""
    unknowns, amounts, counts = coordinates
    return Coordinates(
        np.concatenate([2 * unknowns, 2 * unknowns + 1], axis=1),
        np.concatenate([amounts, amounts], axis=1),
        np.concatenate([counts, counts], axis=1),
    )
