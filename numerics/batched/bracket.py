"""The certified lowest factor of one batch of wavelengths.

K − σ·G = L·Lᵀ exists exactly when no positive factor lies under σ. Each round factorises at a trial σ and
runs a few Lanczos steps on L⁻¹·G·L⁻ᵀ, which give an upper bound and a better σ. A wavelength is done
when a factorisation succeeds just under its upper bound.
"""

from typing import NamedTuple

import numpy as np

from ...model.base.frozen import Array
from ..compiled import inner_kernel
from .cholesky import Polynomial, combine, factorise, multiply, solve_lower, solve_upper
from .lanczos import NEXT_TO_ZERO, blend, dot, largest_ritz_pair, orthonormalise
from .lanes import LANES, if_positive, load, spread, store

CERTIFIED = 1e-6
# Where round-off blurs the factorisation, the bounds may stay this far apart.
BLURRED = 1e-4
# The bound that a residual puts on a rough root's error. The error itself is nearer to the square of that.
ROUGH = 3e-4
MAX_ROUNDS = 100
MAX_STEPS = 7
# Relative distances from the shift to the root.
NEAR = 0.03
FAR = 0.3
MECHANISM = -1.0
UNRESOLVED = -2.0
# Rows of the state of each lane.
WAVENUMBER, SHIFT, DEFINITE, VALUE, RESIDUAL, STABLE, UNSTABLE, ADVANCE, ANSWER = range(9)


class Memory(NamedTuple):
    """Arrays [..., LANES] that one batch after another works in."""

    factor: Array
    geometric: Array
    krylov: Array
    motion: Array
    tridiagonal: Array
    weights: Array
    state: Array


@inner_kernel
def evaluate(matrix: Polynomial, memory: Memory, values: Array) -> None:
    """values ← K − SHIFT·G at each WAVENUMBER; for a matrix that has no terms of K, G itself."""
    for term in range(len(matrix.powers)):
        weight = spread(1.0)
        if 0 < matrix.first_geometric <= term:
            weight = 0.0 - load(memory.state, SHIFT)
        for _ in range(matrix.powers[term]):
            weight *= load(memory.state, WAVENUMBER)
        store(memory.weights, term, weight)
    combine(matrix.coefficients, memory.weights, values)


@inner_kernel
def factorise_shifted(shifted: Polynomial, memory: Memory) -> None:
    """Factorise K − SHIFT·G, and set DEFINITE."""
    evaluate(shifted, memory, memory.factor)
    store(memory.state, DEFINITE, factorise(shifted.starts, shifted.targets, memory.factor))


@inner_kernel
def bracket(
    shifted: Polynomial,
    work: Polynomial,
    max_factor: float,
    gap: float,
    roughly: bool,
    seed: Array,
    memory: Memory,
) -> None:
    """Leave in ANSWER the factor, infinity, MECHANISM or UNRESOLVED; and in `motion` the mode.

    It starts from SHIFT, which may be `gap` under the root, and from `motion` where DEFINITE is set.
    A root that is found `roughly` is only an upper bound with a small residual, which the caller must certify.
    """
    state = memory.state
    evaluate(work, memory, memory.geometric)
    store(state, STABLE, spread(0.0))
    store(state, UNSTABLE, spread(np.inf))
    store(state, ADVANCE, spread(0.8))
    store(state, ANSWER, spread(UNRESOLVED))
    for _ in range(MAX_ROUNDS):
        has_vector = load(state, DEFINITE)
        factorise_shifted(shifted, memory)
        store(state, VALUE, has_vector)
        # The narrower the bracket, the fewer steps it takes.
        if gap <= 2 * CERTIFIED:
            _polish(shifted, work, memory)
        else:
            steps = MAX_STEPS
            if gap < NEAR:
                steps = 2
            elif gap < FAR:
                steps = 4
            _iterate(shifted, work, seed, steps, memory)
        gap = 0.0
        for lane in range(LANES):
            if state[ANSWER, lane] == UNRESOLVED:
                gap = max(gap, _next_shift(state, lane, max_factor, roughly))
        if gap == 0:
            return


@inner_kernel
def _polish(shifted: Polynomial, work: Polynomial, memory: Memory) -> None:
    """One inverse iteration on a `motion` that is all but the mode, and its Rayleigh quotient."""
    motion = memory.motion
    force = memory.krylov[0]
    multiply(work.starts, work.rows, memory.geometric, motion, force)
    solve_lower(shifted.starts, shifted.rows, memory.factor, force)
    energy = dot(force, force)
    solve_upper(shifted.starts, shifted.rows, memory.factor, force, motion)
    multiply(work.starts, work.rows, memory.geometric, motion, force)
    value = dot(motion, force) / energy
    store(memory.state, VALUE, if_positive(value, value, NEXT_TO_ZERO))
    store(memory.state, RESIDUAL, spread(0.0))


@inner_kernel
def _iterate(shifted: Polynomial, work: Polynomial, seed: Array, steps: int, memory: Memory) -> None:
    """Lanczos from `motion` where VALUE is set, else from `seed`. Updates `motion`, VALUE and RESIDUAL."""
    krylov = memory.krylov
    motion = memory.motion
    state = memory.state
    factor = memory.factor
    diagonal = memory.tridiagonal[0]
    coupling = memory.tridiagonal[1]
    mix = memory.tridiagonal[2]
    for step in range(steps + 1):
        if step:
            solve_upper(shifted.starts, shifted.rows, factor, krylov[step - 1], motion)
        multiply(work.starts, work.rows, memory.geometric, motion, krylov[step])
        solve_lower(shifted.starts, shifted.rows, factor, krylov[step])
        for i in range(0 if step else len(seed)):
            store(krylov, i, if_positive(load(state, VALUE), load(krylov, i), seed[i]))
        orthonormalise(krylov, step, diagonal, coupling)
    store(state, VALUE, largest_ritz_pair(diagonal, coupling, steps, mix, memory.tridiagonal[3]))
    store(state, RESIDUAL, load(coupling, steps) * load(mix, steps - 1))
    blend(krylov, mix, steps)
    solve_upper(shifted.starts, shifted.rows, factor, krylov[steps], motion)


@inner_kernel
def _next_shift(state: Array, lane: int, max_factor: float, roughly: bool) -> float:
    """Narrow one lane's bounds. Returns how far the new shift may be from the root: zero when done."""
    shift = state[SHIFT, lane]
    definite = state[DEFINITE, lane] > 0
    if not definite and shift == 0:
        state[ANSWER, lane] = MECHANISM
        return 0.0
    state[STABLE if definite else UNSTABLE, lane] = shift
    state[ADVANCE, lane] = 0.8 if definite else state[ADVANCE, lane] ** 2
    stable = state[STABLE, lane]
    unstable = state[UNSTABLE, lane]
    closed = unstable <= stable * (1 + 2 * CERTIFIED)
    if definite:
        upper = shift + 1 / state[VALUE, lane]
        if shift >= max_factor or upper <= shift * (1 + (BLURRED if closed else 2 * CERTIFIED)):
            state[ANSWER, lane] = np.inf if shift >= max_factor else upper
            return 0.0
        # A root lies within the residual of the Ritz value; the next factorisation tells if it is the lowest.
        trial_shift = shift + 1 / (state[VALUE, lane] + abs(state[RESIDUAL, lane]))
        if roughly and upper < min(trial_shift * (1 + ROUGH), unstable, max_factor):
            state[ANSWER, lane] = upper
            return 0.0
        trial_shift = max(trial_shift, min(1.5 * stable, (stable + upper) / 2))
        trial_shift = min(trial_shift, upper * (1 - CERTIFIED), max_factor)
        if trial_shift < unstable:
            state[SHIFT, lane] = trial_shift
            return float(1 - trial_shift / upper)
    state[SHIFT, lane] = stable if closed else stable + state[ADVANCE, lane] * (unstable - stable)
    return 1.0
