"""Finding the global mode where many local ones lie under it."""

from collections.abc import Callable

import numpy as np

from .eigen import Factor, Pencil, Subspace
from .frozen import Array

SEARCH_STEPS, SEARCH_BLOCK = 5, 3
FOLLOWING_STEPS = 20
CONVERGED = 1e-6
FOLLOWED = "followed from the rigid-section mode, and not certified as the lowest of its kind"


def follow_global(
    pencil: Pencil,
    unshifted: Factor,
    ceiling: float,
    spread: Callable[[Array], Array],
    is_global: Callable[[Array], bool],
) -> tuple[float, Array] | None:
    """Start from the lowest mode that forces on whole sections can excite, and follow it to a true root.

    `spread` replaces forces [unknown, vector] by ones of the same resultants that do not bend the walls.
    """
    space = Subspace(pencil, SEARCH_STEPS * SEARCH_BLOCK + FOLLOWING_STEPS, float)
    forces = pencil.geometric(
        unshifted.solve(spread(np.random.default_rng(0).random((pencil.size, SEARCH_BLOCK)) - 0.5))
    )
    for _ in range(SEARCH_STEPS):
        done, whole = space.count, spread(forces)
        if not whole.any():
            break
        space.extend(unshifted.solve(whole))
        forces = space.geometric[done : space.count].T
    for value, mix in zip(*space.ritz(6), strict=True):
        if value > 1 / ceiling and is_global(mix @ space.basis[: space.count]):
            break
    else:
        return None
    factor = pencil.factorise(0.995 / value)
    for _ in range(FOLLOWING_STEPS):
        residual = mix @ space.geometric[: space.count] / value - mix @ space.stiff[: space.count]
        correction = factor.solve(residual[:, None])
        if abs(residual @ correction[:, 0]) < CONVERGED > residual @ unshifted.solve(residual[:, None])[:, 0]:
            vector = mix @ space.basis[: space.count]
            return (float(1 / value), vector) if value > 0 and is_global(vector) else None
        space.extend(correction)
        values, mixes = space.ritz(space.count)
        nearest = np.abs(mixes[:, : len(mix)] @ mix).argmax()
        value, mix = values[nearest], mixes[nearest]
    return None
