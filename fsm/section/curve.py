"""The signature curve: its range and its minima."""

from collections.abc import Iterable

import numpy as np

from ...model import Array, Mode, Signature, SolutionError
from ...model.base.frozen import read_only
from ...model.base.log import log
from ...model.member import checked_length
from .builder import ModeBuilder
from .strips import DEGREE_TOL, StripModel
from .wavelengths import spaced
from .waves import HarmonicMode, Waves

POINTS = 100
LONGEST = 100.0  # section sizes
REFINING_POINTS = 8
FINE_STEP = 1.04


def automatic_curve(strips: StripModel) -> Waves:
    def up_to(sizes: float) -> Waves:
        return strips.lowest(spaced(strips.shortest, sizes * strips.section.geometry.size, POINTS))

    try:
        return up_to(LONGEST)
    except SolutionError as error:
        log.info("strips: the curve is cut to %g section sizes: %s", LONGEST / 4, error)
        # Round-off can hide the very long twist of a hinged flap, far past any minimum.
        return up_to(LONGEST / 4)


def refined_minima(
    strips: StripModel, waves: Waves, prominence: float = 2 * DEGREE_TOL
) -> list[HarmonicMode]:
    """The minima between the points. A dip shallower than `prominence` may be a change of level, and is none.

    The half-wavelengths must rise.
    """
    falls = waves.factor[1:] < waves.factor[:-1]
    factors = waves.factor.tolist()
    minima = []
    for i in (1 + (falls[:-1] > falls[1:]).nonzero()[0]).tolist():
        if _rises(factors[i - 1 :: -1], factors[i], prominence) and _rises(
            factors[i + 1 :], factors[i], prominence
        ):
            minima.append(_refine(strips, waves, i))
            log.info(
                "strips: a curve has a minimum of %.6g at a half-wavelength of %.4g",
                minima[-1].factor,
                minima[-1].half_wavelength,
            )
    return minima


def _rises(side: Iterable[float], bottom: float, prominence: float) -> bool:
    """Whether the curve climbs by that share before it next falls under `bottom`."""
    for factor in side:
        if not bottom <= factor <= bottom * (1 + prominence):
            return factor > bottom
    return False


def _refine(strips: StripModel, waves: Waves, best: int) -> HarmonicMode:
    level = max(waves.level[best - 1 : best + 2].tolist())
    while True:
        lengths = spaced(
            waves.half_wavelength.item(best - 1), waves.half_wavelength.item(best + 1), REFINING_POINTS
        )
        waves = strips.lowest(lengths, level, near=waves)
        lowest = int(waves.factor.argmin())
        best = min(max(lowest, 1), REFINING_POINTS - 2)
        step = lengths.item(1) / lengths.item(0)
        if step < FINE_STEP:
            break
    before, middle, after = waves.factor[best - 1 : best + 2].tolist()
    if not before + after > 2 * middle or before + after == np.inf:
        return waves[lowest]
    vertex = min(max((before - after) / (before + after - 2 * middle) / 2, -1), 1)
    # The points are so close that the parabola through three of them errs by far less than 0.01%.
    factor = middle - vertex * (before - after) / 4
    return waves[best]._replace(half_wavelength=lengths.item(best) * step**vertex, factor=factor)


def minimum_mode(builder: ModeBuilder, wave: HarmonicMode) -> Mode:
    # Only walls that bend across their width give a curve a minimum, so a twist about still lines is local.
    return builder.mode(wave, kind="local" if builder.motion(wave).is_still_twist else None)


def signature_curve(builder: ModeBuilder, waves: Waves, minima: tuple[Mode, ...] | None = None) -> Signature:
    strips = builder.strips
    count = builder.strips.analysis.modes
    factors = np.full((len(waves), count), np.inf)
    factors[:, 0] = waves.factor
    rough = waves.half_wavelength[~waves.converged].tolist()
    if count > 1:
        for row, wave in zip(factors, waves, strict=True):
            several = strips.several(wave, count)
            row[: len(several)] = [each.factor for each in several]
            if wave.converged and not several[-1].converged:
                rough.append(wave.half_wavelength)
    warnings = []
    if rough:
        warnings.append(
            f"The curve is not converged to 0.1% at {len(rough)} half-wavelengths, up to {max(rough):.4g}."
        )

    def own_minima() -> tuple[Mode, ...]:
        dips = refined_minima(strips, waves.in_order())
        return tuple(minimum_mode(builder, wave) for wave in dips if wave.converged)

    return Signature(
        read_only(waves.half_wavelength),
        read_only(factors),
        _minima=lambda: minima or own_minima(),
        _kinds=lambda: _kinds(builder, waves),
        warnings=tuple(warnings),
        units=builder.units,
    )


def _kinds(builder: ModeBuilder, waves: Waves) -> tuple[str | None, ...]:
    return tuple(builder.kind(wave) if wave.factor < np.inf else None for wave in waves)


def requested_range(strips: StripModel) -> Array | None:
    given = strips.analysis.half_wavelengths
    if given is None:
        return None
    for extreme in (min(given), max(given)):
        checked_length("analysis.half_wavelengths", extreme, strips.section)
    return np.array(given)
