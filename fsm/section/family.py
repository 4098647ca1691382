"""The lowest root of one class at one half-wavelength, where roots of other classes may lie under it."""

import numpy as np

from ...model.base.log import log
from ...numerics.follow import as_eigenpairs
from .builder import ModeBuilder
from .waves import HarmonicMode, Waves


def lowest_of_family(
    builder: ModeBuilder, family: str, length: float, bound: float, curve: Waves
) -> HarmonicMode | None:
    """The lowest root under `bound` that is local, distortional or global, confirmed by a richer model."""
    model = builder.model
    [lowest] = model.lowest(np.array([length]), near=curve)
    if lowest.factor > min(bound, model.max_factor):
        return None
    if builder.motion(lowest).family == family:
        return lowest
    log.info("strips: seeking a %s mode above the lowest, at a half-wavelength of %.4g", family, length)
    number = lowest.level
    previous = np.inf
    while wave := first_of_family(builder, family, number, length, bound):
        if model.classic or abs(previous / wave.factor - 1) <= 2 * model.tolerance:
            return wave
        number = number + 1
        previous = wave.factor
        if not model.has_level(number) or model.level(number).size > model.max_search_unknowns:
            return wave._replace(converged=False)
    return None


def first_of_family(
    builder: ModeBuilder, family: str, level: int, length: float, bound: float
) -> HarmonicMode | None:
    """The same on one discretisation."""
    factors, vectors = builder.model.level(level).eigenpairs_below(length, bound)
    for factor, vector in as_eigenpairs(factors, vectors):
        wave = HarmonicMode(length, factor, level, vector)
        if builder.motion(wave).family == family:
            return wave
    return None
