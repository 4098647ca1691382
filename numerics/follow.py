"""Finding a mode of one class where modes of other classes lie under it.

The class's own constrained modes are the start. Released, they lead to true roots of the whole model.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..model.base.frozen import Array
from .problem import EigenProblem, Factorisation
from .subspace import Subspace

# Of the constrained modes, this many are released, if they lie within START_WINDOW of the lowest.
STARTS = 4
LOCAL_WINDOW = 1.03
START_WINDOW = 1.3
MAX_START_STEPS = 12
START_TOL = 2e-3
MAX_STEPS = 40
MAX_SHIFTS = 6
CAPACITY = 48
KEPT = 24
# A root descends from the start if this share of its strain energy is the start's.
DESCENT = 0.2
# The squared residual, which bounds a root's error by 0.3% and leaves far less as a rule.
RESIDUAL_TOL = 1e-5
# Close roots can share one shape among them. Their blend stands for it, if they lie within about 5%.
BLENDED = 3e-3
# No start that lies this many times over the bound comes down under it.
OUT_OF_REACH = 3.0


class Eigenpair(NamedTuple):
    factor: float
    vector: Array


def as_eigenpairs(factors: Array, vectors: Array) -> list[Eigenpair]:
    """From `vectors` [unknown, mode]."""
    return [Eigenpair(*pair) for pair in zip(factors.tolist(), vectors.T, strict=True)]


def driven_modes(
    problem: EigenProblem,
    unshifted: Factorisation,
    max_factor: float,
    spread: Callable[[Array], Array],
    count: int = STARTS,
) -> list[Eigenpair]:
    """The `count` lowest modes among the deflections under one family of forces.

    `spread` replaces any forces [unknown, vector] by their part in that family.
    """
    space = Subspace(problem, MAX_START_STEPS * count, float)
    noise = np.random.default_rng(0).random((problem.size, count)) - 0.5
    forces = problem.geometric(unshifted.solve(spread(noise)))
    previous = 0.0
    for _ in range(MAX_START_STEPS):
        done = space.count
        driving = spread(forces)
        if not driving.any():
            break
        space.extend(unshifted.solve(driving))
        if space.count == done:
            break
        forces = space.geometric[done : space.count].T
        [largest] = space.ritz(1)[0]
        if largest > 1 / max_factor and largest - previous < START_TOL * largest:
            break
        previous = largest
    return [
        Eigenpair(float(1 / value), space.vectors(mix))
        for value, mix in zip(*space.ritz(count), strict=True)
        if value > 1 / max_factor
    ]


def near_the_lowest(pairs: list[Eigenpair], window: float) -> list[Eigenpair]:
    return [pair for pair in pairs if pair.factor <= window * pairs[0].factor]


def release(
    problem: EigenProblem,
    unshifted: Factorisation,
    starts: list[Eigenpair],
    bound: float,
    is_wanted: Callable[[Array], bool],
) -> Eigenpair | None:
    """The lowest root under `bound` that descends from `starts` and `is_wanted`, by Davidson iteration."""
    if starts[0].factor > OUT_OF_REACH * bound:
        return None
    space = Subspace(problem, CAPACITY, float)
    space.extend(np.column_stack([start.vector for start in starts]))
    on_start = space.stiff[: space.count].copy()
    shifted = unshifted
    shift = 0.0
    shifts = 0
    best = None
    for _ in range(MAX_STEPS):
        values, mixes = space.ritz(space.count)
        descent = ((mixes @ (space.basis[: space.count] @ on_start.T)) ** 2).sum(axis=1)
        followed = np.flatnonzero((descent > DESCENT) & (values > 1 / (OUT_OF_REACH * bound)))
        if not len(followed):
            break
        mix = mixes[followed]
        factors = 1 / values[followed]
        residuals = (
            factors[:, None] * (mix @ space.geometric[: space.count]) - mix @ space.stiff[: space.count]
        )
        errors = np.abs(np.einsum("mi,im->m", residuals, unshifted.solve(residuals.T)))
        pending, found = _review(space, mix, factors=factors, errors=errors, bound=bound, is_wanted=is_wanted)
        # A blend that has fallen apart into its roots still stands, unless something lower has come.
        if found and (best is None or found.factor < (1 + BLENDED**0.5) * best.factor):
            best = found
        if not pending:
            break
        target = min(factors[pending[0]], bound)
        if abs(shift / target - 1) > 0.05:
            if shifts == MAX_SHIFTS:
                break
            shift = 0.99 * target
            shifts = shifts + 1
            # The old factor goes before the new one comes.
            del shifted
            shifted = problem.factorise(shift)
        if space.count + len(pending) > CAPACITY:
            distance = np.abs(values * shift - 1)
            distance[followed] = -1
            kept = np.argsort(distance)[:KEPT]
            space.keep(values[kept], mixes[kept])
        space.extend(shifted.solve(residuals[pending].T))
    return best


def _review(
    space: Subspace,
    coordinates: Array,
    *,
    factors: Array,
    errors: Array,
    bound: float,
    is_wanted: Callable[[Array], bool],
) -> tuple[list[int], Eigenpair | None]:
    """The Ritz pairs that need more work, and the lowest that is wanted and good enough to stand."""
    pending = []
    found = None
    for number, (factor, error) in enumerate(zip(factors.tolist(), errors.tolist(), strict=True)):
        # The residual says how far under the Ritz value a root may lie. The first can fall furthest.
        reach = 2 * error**0.5
        if number > 0:
            reach = min(reach, START_WINDOW - 1)
        if error > RESIDUAL_TOL and factor < bound * (1 + reach):
            pending.append(number)
        if error <= BLENDED and factor <= bound:
            vector = space.vectors(coordinates[number])
            if is_wanted(vector):
                found = found or Eigenpair(factor, vector)
                if error <= RESIDUAL_TOL:
                    break
    return pending[:STARTS], found
