"""One discretisation of a loaded section, and its higher modes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...model import Array
from ...model.base.frozen import cached_property
from ...numerics.eigen import CERTIFIED, lowest_eigenpairs
from ...numerics.problem import SparseProblem, one_blas_thread
from ..assembly.harmonic import Harmonic

MAX_DENSE_UNKNOWNS = 260


@dataclass(eq=False)
class Level:
    size: int
    max_factor: float
    assemble: Callable[[], Harmonic]

    @cached_property
    def harmonic(self) -> Harmonic:
        return self.assemble()

    @one_blas_thread()
    def eigenpairs(self, half_wavelength: float, count: int) -> tuple[Array, Array]:
        """The lowest `count` factors, and their vectors [unknown, mode]."""
        wavenumber = np.pi / half_wavelength
        if self.size > max(MAX_DENSE_UNKNOWNS, 12 * count):
            return lowest_eigenpairs(SparseProblem(*self.harmonic.sparse(wavenumber)), count, self.max_factor)
        factors, vectors = self._dense_eigenpairs(wavenumber, self.max_factor)
        return factors[:count], vectors[:, :count]

    @one_blas_thread()
    def eigenpairs_below(self, half_wavelength: float, bound: float) -> tuple[Array, Array]:
        """All factors up to `bound`, and their vectors. In a large section those are few of the whole."""
        wavenumber = np.pi / half_wavelength
        if self.size <= MAX_DENSE_UNKNOWNS or bound >= self.max_factor:
            return self._dense_eigenpairs(wavenumber, min(bound, self.max_factor))
        problem = SparseProblem(*self.harmonic.sparse(wavenumber))
        count = problem.factorise(bound * (1 + 4 * CERTIFIED)).eigenvalues_below
        if not count:
            return np.empty(0), np.empty((self.size, 0))
        factors, vectors = self.eigenpairs(half_wavelength, count)
        return factors[factors <= bound], vectors[:, factors <= bound]

    def _dense_eigenpairs(self, wavenumber: float, bound: float) -> tuple[Array, Array]:
        from scipy.linalg import eigh

        K, G = self.harmonic.dense(wavenumber)
        if bound < self.max_factor:
            inverse, vectors = eigh(G, K, subset_by_value=(1 / bound, np.inf), check_finite=False)
        else:
            inverse, vectors = eigh(G, K, check_finite=False)
        found = np.flatnonzero(inverse > 1 / bound)[::-1]
        return 1 / inverse[found], vectors[:, found]
