"""The certified lowest factor at many wavelengths.

K − σ·G has a Cholesky factorisation exactly when no positive factor lies under σ. Each round factorises
at a trial σ and runs a few Lanczos steps, which give an upper bound and a better σ. A wavelength is
done when a factorisation succeeds just under its upper bound.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from ..model import Array, MechanismError, SolutionError
from .cholesky import combine, factorise, multiply, solve_lower, solve_upper
from .harmonic import Harmonic
from .lanczos import blend, largest_ritz_pair, orthonormalise

CERTIFIED = 1e-6
# Where round-off blurs the factorisation, the bounds may stay this far apart.
BLURRED = 1e-4
MOST_ROUNDS = 80
STEPS, POLISHING_STEPS = 7, 2
VECTOR_WIDTH = 16
# Batches of about this many values stay in the processor's cache.
BATCH_VALUES = 150_000
WORTH_A_THREAD = 300_000


class _Probe:
    """Factorises at given shifts, and iterates. It keeps its memory from round to round."""

    def __init__(self, model: Harmonic, most_lanes: int, steps: int) -> None:
        self.model, entries = model, len(model.rows)
        values = (entries * (2 if steps else 1) + model.size * (steps + 2)) * _padded(most_lanes)
        self.memory = np.empty(values, model.coefficients.dtype)

    def factorise(self, wavenumbers: Array, shifts: Array) -> Array:
        """Whether each K − shift·G is positive definite."""
        model, count = self.model, len(wavenumbers)
        self.lanes = np.minimum(np.arange(_padded(count)), count - 1)
        self.wavenumbers, self.used = wavenumbers[self.lanes], 0
        self.factor, definite = self._take(len(model.rows)), np.ones(len(self.lanes))
        combine(model.coefficients, model.weights(self.wavenumbers, shifts[self.lanes]), self.factor)
        factorise(model.starts, model.rows, self.factor, definite)
        return np.asarray(definite[:count] > 0)

    def iterate(self, vectors: Array, fresh: Array, steps: int) -> tuple[Array, Array, Array]:
        """The top Ritz value of (K − shift·G)⁻¹·G, its residual and its vector."""
        model, count, lanes = self.model, len(fresh), len(self.lanes)
        pattern = model.starts, model.rows
        geometric, krylov, motion = (
            self._take(len(model.rows)),
            self._take(steps + 1, model.size),
            self._take(model.size),
        )
        combine(model.geometric, model.geometric_weights(self.wavenumbers), geometric)
        tridiagonal = np.zeros((4, steps + 2, lanes))
        diagonal, coupling, weights, work = tridiagonal
        overlap, value = np.empty(lanes, motion.dtype), np.empty(lanes)
        if not fresh.all():
            np.take(vectors, self.lanes, axis=1, out=motion, mode="clip")
            multiply(*pattern, geometric, motion, krylov[0])
            solve_lower(*pattern, self.factor, krylov[0])
        krylov[0][:, fresh[self.lanes]] = _seed(model.size)
        orthonormalise(krylov, 0, overlap, diagonal, coupling)
        for step in range(1, steps + 1):
            solve_upper(*pattern, self.factor, krylov[step - 1], motion)
            multiply(*pattern, geometric, motion, krylov[step])
            solve_lower(*pattern, self.factor, krylov[step])
            orthonormalise(krylov, step, overlap, diagonal, coupling)
        largest_ritz_pair(diagonal, coupling, steps, value, weights, work)
        blend(krylov, weights, steps, krylov[steps])
        solve_upper(*pattern, self.factor, krylov[steps], motion)
        return value[:count], np.abs(coupling[steps] * weights[steps - 1])[:count], motion[:, :count]

    def _take(self, *shape: int) -> Array:
        start, self.used = self.used, self.used + int(np.prod(shape)) * len(self.lanes)
        return self.memory[start : self.used].reshape(*shape, len(self.lanes))


def is_stable(model: Harmonic, wavenumbers: Array, factors: Array) -> Array:
    """Whether the model has no positive factor under `factors`, wavelength by wavelength."""
    batches = _batches(model, len(wavenumbers))
    probe = _Probe(model, len(batches[0]), steps=0)
    return np.concatenate([probe.factorise(wavenumbers[batch], factors[batch]) for batch in batches])


def lowest_factors(model: Harmonic, wavenumbers: Array, ceiling: float) -> tuple[Array, Array]:
    """The lowest positive factors, infinite above `ceiling`, and their vectors [unknown, wavelength]."""
    batches = _batches(model, len(wavenumbers))
    threads = min(_threads(), len(batches)) if len(model.rows) * len(wavenumbers) > WORTH_A_THREAD else 1

    def run(share: Array) -> list[tuple[Array, Array]]:
        probe = _Probe(model, len(batches[0]), STEPS)
        return [_bracket(probe, wavenumbers[batches[number]], ceiling) for number in share]

    shares = np.array_split(np.arange(len(batches)), threads)
    if threads == 1:
        solved = run(shares[0])
    else:
        with ThreadPoolExecutor(threads) as pool:
            solved = [batch for share in pool.map(run, shares) for batch in share]
    return np.concatenate([f for f, _ in solved]), np.concatenate([v for _, v in solved], axis=1)


def _bracket(probe: _Probe, wavenumbers: Array, ceiling: float) -> tuple[Array, Array]:
    count = len(wavenumbers)
    factors, vectors = np.full(count, np.inf), np.zeros((probe.model.size, count), probe.memory.dtype)
    open_ = np.arange(count)
    shift, stable, unstable = np.zeros(count), np.zeros(count), np.full(count, np.inf)
    fresh, advance, steps = np.ones(count, bool), np.full(count, 0.8), STEPS
    for _ in range(MOST_ROUNDS):
        definite = probe.factorise(wavenumbers[open_], shift)
        if (~definite & (shift == 0)).any():
            raise MechanismError(
                f"at a half-wavelength of {np.pi / wavenumbers[open_][~definite][0]:.4g} the section is a "
                "mechanism to working precision. Stiffen its hinges or ties, or shorten the member."
            )
        value, residual, found = probe.iterate(vectors[:, open_], fresh, steps)
        vectors[:, open_] = found
        stable, unstable = np.where(definite, shift, stable), np.where(definite, unstable, shift)
        upper = np.where(definite, shift + 1 / value, np.inf)
        closed = unstable <= stable * (1 + 2 * CERTIFIED)
        done = upper <= shift * (1 + np.where(closed, BLURRED, 2 * CERTIFIED))
        factors[open_[done]] = upper[done]
        going = ~done & (stable < ceiling)
        if not going.any():
            return factors, vectors

        # A root lies within the residual of the Ritz value; the next factorisation tells if it is the lowest.
        certifying = upper * (1 - CERTIFIED)
        hopeful = np.minimum(shift + 1 / (value + residual), certifying)
        hopeful = np.minimum(np.maximum(hopeful, np.minimum(1.5 * stable, (stable + upper) / 2)), ceiling)
        advance = np.where(definite, 0.8, advance**2)
        cautious = np.where(closed, stable, stable + advance * (np.minimum(unstable, ceiling) - stable))
        shift = np.where(definite & (hopeful < unstable), hopeful, cautious)
        steps = POLISHING_STEPS if (shift == certifying)[going].all() else STEPS
        open_, shift, stable, unstable, advance, fresh = (
            values[going] for values in (open_, shift, stable, unstable, advance, ~definite)
        )
    raise SolutionError(
        f"round-off hides the lowest mode at a half-wavelength of {np.pi / wavenumbers[open_[0]]:.4g}. "
        "Look for walls that are very narrow or springs that are very stiff, or shorten the member."
    )


def _padded(lanes: int) -> int:
    return lanes if lanes < 4 else -(-lanes // VECTOR_WIDTH) * VECTOR_WIDTH


def _batches(model: Harmonic, count: int) -> list[Array]:
    lanes = max(2, BATCH_VALUES // len(model.rows) // VECTOR_WIDTH) * VECTOR_WIDTH
    return np.split(np.arange(count), range(lanes, count, lanes))


def _threads() -> int:
    import numba

    return int(os.environ.get("ORTHOBUCKLE_THREADS") or numba.config.NUMBA_NUM_THREADS)


@cache
def _seed(size: int) -> Array:
    return np.random.default_rng(0).standard_normal((size, 1))
