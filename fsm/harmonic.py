"""The matrices of one sine wave: polynomials in the wavenumber k, assembled once for all wavelengths.

With q(x) = q̂·exp(ikx), the term q⁽ᵈ⁾ᵀ·M·q⁽ᵉ⁾ gives (−ik)ᵈ·(ik)ᵉ·M. Odd powers, which shear and
bending-twisting coupling bring, are imaginary: the waves are then skew.
"""

from typing import Any

import numpy as np

from ..model import Array
from .cholesky import fill_in
from .energy import Elements, Terms


class Harmonic:
    """K = Σ kᵖ·stiffness[:, i] over p = powers[i], and likewise G, on the pattern of the Cholesky factor."""

    def __init__(self, blocks: list[Elements], size: int) -> None:
        self.size = size
        orders = sorted({d + e for block in blocks for d, e in block.stiffness})
        work_orders = sorted({d + e for block in blocks for d, e in block.geometric})
        self.powers, self.geometric_powers = np.array(orders), np.array(work_orders)
        skew = any(order % 2 for order in orders + work_orders)

        all_keys, all_values = [], []
        for block in blocks:
            values = np.zeros((len(orders) + len(work_orders), *block.stiffness[max(block.stiffness)].shape))
            _collect(block.stiffness, orders, values)
            _collect(block.geometric, work_orders, values[len(orders) :])
            row, column = block.index[:, :, None], block.index[:, None, :]
            entries = np.flatnonzero((row >= column) & (column >= 0) & values.any(axis=0))
            all_keys.append((column * size + row).ravel()[entries])
            all_values.append(values.reshape(len(values), -1)[:, entries])
        keys = np.concatenate(all_keys)

        pattern = np.eye(size, dtype=bool)
        pattern.flat[keys] = True
        fill_in(pattern)
        stored = np.flatnonzero(pattern)
        self.columns, rows = np.divmod(stored, size)
        self.rows = rows.astype(np.uint32)
        self.starts = np.searchsorted(self.columns, np.arange(size + 1)).astype(np.uint32)
        place = np.searchsorted(stored, keys)
        summed = np.stack(
            [np.bincount(place, row, len(stored)) for row in np.concatenate(all_values, axis=1)], axis=1
        )
        self.coefficients = (
            summed * [1j if order % 2 else 1 for order in orders + work_orders] if skew else summed
        )
        self.geometric = np.ascontiguousarray(self.coefficients[:, len(orders) :])

    def weights(self, wavenumbers: Array, shifts: Array) -> Array:
        """What multiplies `coefficients` to give K − shift·G: [term, lane]."""
        return np.concatenate(
            [wavenumbers ** self.powers[:, None], -shifts * self.geometric_weights(wavenumbers)]
        )

    def geometric_weights(self, wavenumbers: Array) -> Array:
        return np.asarray(wavenumbers ** self.geometric_powers[:, None])

    def _values(self, wavenumber: float) -> tuple[Array, Array]:
        stiffness = self.coefficients[:, : len(self.powers)] @ wavenumber**self.powers
        return stiffness, self.geometric @ wavenumber**self.geometric_powers

    def dense(self, wavenumber: float) -> list[Array]:
        """K and G."""
        matrices = []
        for values in self._values(wavenumber):
            matrices.append(np.zeros((self.size, self.size), values.dtype))
            matrices[-1][self.columns, self.rows] = values.conj()
            matrices[-1][self.rows, self.columns] = values
        return matrices

    def sparse(self, wavenumber: float) -> list[Any]:
        """K and G."""
        from scipy.sparse import coo_array, tril

        lower = [
            coo_array((values, (self.rows, self.columns)), (self.size,) * 2)
            for values in self._values(wavenumber)
        ]
        return [half + tril(half, -1).conj().T for half in lower]


def _collect(terms: Terms, orders: list[int], values: Array) -> None:
    """Add each term and its mirror to its power of k; of an odd power, the imaginary part."""
    for (d, e), matrix in terms.items():
        mirror = matrix.swapaxes(1, 2)
        values[orders.index(d + e)] += (
            matrix if d == e else -(matrix + mirror) if d - e == 2 else mirror - matrix
        )
