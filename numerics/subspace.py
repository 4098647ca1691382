"""The search space of a Davidson iteration."""

from typing import Any

import numpy as np

from ..model.base.frozen import Array
from .problem import EigenProblem

# Vectors at a cosine under this need no second projection.
ORTHOGONAL = 1e-10


class Subspace:
    """A K-orthonormal basis, one vector a row, with its products."""

    def __init__(self, problem: EigenProblem, capacity: int, dtype: Any) -> None:
        self.problem = problem
        self.count = 0
        self.basis, self.stiff, self.geometric = np.empty((3, capacity, problem.size), dtype)
        self.projected = np.zeros((capacity, capacity), dtype)

    def extend(self, vectors: Array) -> None:
        old = slice(self.count)
        new = np.array(vectors.T, self.basis.dtype, order="C")
        new /= np.maximum(np.abs(new).max(axis=1), 1e-300)[:, None]
        new -= (new @ self.stiff[old].conj().T) @ self.basis[old]
        stiff = self.problem.stiffness(new.T).T
        for _ in range(2):
            overlap = new @ self.stiff[old].conj().T
            gram = new.conj() @ stiff.T
            if (np.abs(overlap) ** 2 > ORTHOGONAL**2 * gram.diagonal().real[:, None]).any():
                new -= overlap @ self.basis[old]
                stiff = stiff - overlap @ self.stiff[old]
                gram = new.conj() @ stiff.T
            scale = 1 / np.sqrt(np.maximum(gram.diagonal().real, 1e-300))
            values, turn = np.linalg.eigh(gram * np.outer(scale, scale))
            keep = values > 1e-8
            if not keep.any():
                # The space holds all of these vectors already.
                return
            mix = (scale[:, None] * turn[:, keep] / np.sqrt(values[keep])).T
            new = mix @ new
            stiff = mix @ stiff
            if values[0] > 1e-3 and np.abs(overlap * scale[:, None]).max(initial=0) < 1e-3:
                break
        added = slice(self.count, self.count + len(new))
        self.count = self.count + len(new)
        self.basis[added] = new
        self.stiff[added] = stiff
        self.geometric[added] = self.problem.geometric(new.T).T
        self.projected[added, : self.count] = self.geometric[added].conj() @ self.basis[: self.count].T

    def ritz(self, count: int) -> tuple[Array, Array]:
        """The largest values of 1/λ, and their coordinates [mode, basis vector]."""
        values, vectors = np.linalg.eigh(self.projected[: self.count, : self.count])
        return values[::-1][:count], vectors.T[::-1][:count]

    def vectors(self, coordinates: Array) -> Array:
        return np.asarray(coordinates @ self.basis[: self.count])

    def shrink(self, count: int) -> None:
        self.keep(*self.ritz(count))

    def keep(self, values: Array, mix: Array) -> None:
        """Start again from these Ritz pairs alone."""
        count = len(values)
        for rows in (self.basis, self.stiff, self.geometric):
            rows[:count] = mix @ rows[: self.count]
        self.projected[:count, :count] = np.diag(values)
        self.count = count
