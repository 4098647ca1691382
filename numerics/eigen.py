"""The lowest positive eigenvalues of K·x = λ·G·x for large sparse K (positive definite) and G (of any sign).

Block Davidson iteration with shifted factorisations. By Sylvester's law, K − σ·G has as many negative
pivots as there are eigenvalues in (0, σ). That count proves that none was missed, repeated ones included.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..model.base.errors import MechanismError, SolutionError
from ..model.base.frozen import Array
from ..model.base.progress import Progress, silent
from .problem import EigenProblem, Factorisation
from .subspace import Subspace

RESIDUAL_TOL = 1e-7
LOOSE_RESIDUAL_TOL = 1e-3
ROUGH_RESIDUAL_TOL = 3e-4
# No root lies further than this, relatively, under the one reported; where round-off is larger, further than that.
CERTIFIED = 1e-4
MAX_ROUND_OFF = 2e-3
STEPS_PER_SHIFT = 4
MAX_STEPS = 300
SPARE_VECTORS = 2
PATIENCE = 3


class _Estimates(NamedTuple):
    """The Ritz pairs of one step, and how good they are."""

    eigenvalues: Array  # those under the largest factor
    coordinates: Array  # [eigenvalue, basis vector]
    errors: Array  # the squared relative residual of each eigenvalue
    residuals: Array  # [vector of the block, unknown]
    corrections: Array  # [unknown, vector of the block]


def lowest_eigenpairs(
    problem: EigenProblem,
    count: int,
    max_factor: float,
    unshifted: Factorisation | None = None,
    progress: Progress = silent,
    *,
    rough: bool = False,
) -> tuple[Array, Array]:
    """Up to `count` eigenvalues under `max_factor`, rising, and their vectors [unknown, mode].

    `rough` ones are good to a few tenths of a per cent and not certified, which will do to start a search.
    """
    unshifted = unshifted or problem.factorise(0.0)
    if unshifted.eigenvalues_below:
        raise MechanismError("the stiffness matrix is not positive definite: the model is a mechanism.")
    search = _Search(problem, count, max_factor, unshifted, np.random.default_rng(0))
    start = search.random_block()
    space = Subspace(problem, max(8 * search.block, 40), start.dtype)
    space.extend(start)
    margin = CERTIFIED
    earlier: Array = np.empty(0)
    for _ in range(MAX_STEPS):
        if space.count + search.block > len(space.basis):
            space.shrink(3 * search.block)
        eigenvalues, coordinates, errors, residuals, corrections = search.estimate(space)
        found = len(eigenvalues)
        if rough and found == count and search.shift and errors.max() < ROUGH_RESIDUAL_TOL:
            return eigenvalues, space.vectors(coordinates).T
        if found and errors.max() < LOOSE_RESIDUAL_TOL:
            margin = max(CERTIFIED, _round_off(problem, space.vectors(coordinates)))
        unconverged = np.flatnonzero(errors > RESIDUAL_TOL * (margin / CERTIFIED) ** 2)
        progress(f"{found - len(unconverged)} of {count} modes converged")

        search.steps_at_shift += 1
        is_slow = search.steps_at_shift >= STEPS_PER_SHIFT
        # Round-off can hold a residual up after its root has settled. The pivots are the proof in any case.
        is_settled = is_slow and found == len(earlier) > 0 and errors.max() < LOOSE_RESIDUAL_TOL
        is_settled = is_settled and np.allclose(eigenvalues, earlier, rtol=RESIDUAL_TOL, atol=0)
        if is_slow:
            earlier = eigenvalues
        if is_settled or (not len(unconverged) and (found == count or is_slow)):
            if search.certify(eigenvalues, margin):
                return eigenvalues, space.vectors(coordinates).T
            space.extend(search.random_block())
            continue
        if is_slow:
            first = unconverged[0]
            if search.shift_towards(eigenvalues[first], errors[first], margin, rank=first):
                corrections = search.shifted.solve(residuals.T)
        space.extend(np.delete(corrections, np.flatnonzero(errors <= RESIDUAL_TOL / 100), axis=1))
    raise SolutionError("the eigenvalue iteration did not converge. Ask for fewer modes, or change the mesh.")


@dataclass
class _Search:
    """The shift of an iteration, and what the pivot counts have shown so far."""

    problem: EigenProblem
    count: int
    max_factor: float
    shifted: Factorisation
    generator: np.random.Generator
    shift: float = 0.0
    steps_at_shift: int = 0
    clear_below: float = 0.0  # no eigenvalue lies under this
    has_more_under_max: bool = False
    failures: int = 0  # of the certificate

    @property
    def block(self) -> int:
        return self.count + SPARE_VECTORS

    def random_block(self) -> Array:
        noise = self.generator.standard_normal((self.problem.size, self.block))
        return self.shifted.solve(self.problem.geometric(noise))

    def estimate(self, space: Subspace) -> _Estimates:
        inverses, coordinates = space.ritz(self.block)
        found = int((inverses[: self.count] > 1 / self.max_factor).sum())
        eigenvalues = 1 / inverses[:found]
        stiff = coordinates @ space.stiff[: space.count]
        residuals = coordinates @ space.geometric[: space.count] - inverses[:, None] * stiff
        corrections = self.shifted.solve(residuals.T)
        energies = np.abs(np.einsum("mi,im->m", residuals[:found].conj(), corrections[:, :found]))
        return _Estimates(eigenvalues, coordinates[:found], energies * eigenvalues**2, residuals, corrections)

    def certify(self, eigenvalues: Array, margin: float) -> bool:
        """Whether the pivots prove that none was missed. If one was, the shift moves to where it lies."""
        is_complete = len(eigenvalues) == self.count
        bound = eigenvalues[-1] * (1 - margin) if is_complete else self.max_factor
        expected = int((eigenvalues < bound).sum())
        self._shift_to(bound)
        is_known_to_fail = not is_complete and self.has_more_under_max
        if not is_known_to_fail and self.shifted.eigenvalues_below <= expected:
            if not expected:
                return True
            # The count is right. It remains to show that the first is the lowest.
            lowest = eigenvalues[0] * (1 - margin)
            if lowest <= self.clear_below:
                return True
            self._shift_to(lowest)
            if not self.shifted.eigenvalues_below:
                return True
            expected = 0
        self.has_more_under_max = not is_complete
        self.failures += 1
        if self.failures > PATIENCE:
            self._close_in(expected)
        else:
            self._isolate(expected + self.block)
        self.steps_at_shift = 0
        return False

    def shift_towards(self, eigenvalue: float, error: float, margin: float, rank: int) -> bool:
        """Move to just under an eigenvalue that is slow to converge. Returns whether the shift moved."""
        self.steps_at_shift = 0
        # The residual bounds how far the Ritz value can be above an eigenvalue.
        gap = np.sqrt(error * abs(1 - self.shift / eigenvalue))
        trial_shift = eigenvalue * (1 - np.clip(gap, 10 * margin, 0.3))
        if abs(eigenvalue - self.shift) <= 3 * (eigenvalue - trial_shift):
            return False
        self._shift_to(trial_shift)
        self._isolate(rank + self.block)
        if not self.shifted.eigenvalues_below:
            self.clear_below = max(self.clear_below, self.shift)
        return True

    def _shift_to(self, shift: float) -> None:
        self.shift = shift
        # The factors are the largest arrays of a solve, so the old one goes before the new one comes.
        del self.shifted
        self.shifted = self.problem.factorise(shift)

    def _close_in(self, known: int) -> None:
        """Bisect to the root after the `known` ones. A crowd of others near the shift can hide a lone one for ever."""
        low = 0.0
        high = self.shift
        while high - low > CERTIFIED * high:
            self._shift_to((low + high) / 2)
            if self.shifted.eigenvalues_below > known:
                high = self.shift
            else:
                low = self.shift

    def _isolate(self, max_below: int) -> None:
        """Lower the shift until at most `max_below` eigenvalues lie under it, so that iteration reaches the lowest."""
        floor = self.clear_below
        drop = 0.01
        while self.shifted.eigenvalues_below > max_below and self.shift - floor > CERTIFIED * self.shift:
            kept = 1 - drop if drop < 0.5 else 1 / 4
            self._shift_to(floor + (self.shift - floor) * kept)
            drop *= 4


def _round_off(problem: EigenProblem, vectors: Array) -> float:
    """The blur of roots whose strain energy, which is 1, is the small difference of far larger terms."""
    blur = float(np.finfo(float).eps * (np.abs(vectors) ** 2 @ problem.diagonal).max())
    if blur > MAX_ROUND_OFF:
        raise SolutionError(
            "round-off hides the lowest mode: the model is nearly a mechanism, or too slender for its mesh. "
            "Check the supports, use a coarser mesh, or use the strip solver."
        )
    return blur
