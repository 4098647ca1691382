"""The signature curve: its range and its minima."""

from collections.abc import Iterable

import numpy as np

from ...model import Array, Mode, Signature, SolutionError
from ...model.base.frozen import read_only
from ...model.base.log import log
from ...model.member import checked_length
from ...modes.search import search_bound
from .builder import ModeBuilder
from .model import SectionModel
from .wavelengths import spaced
from .waves import HarmonicMode, Waves

POINTS = 100
LONGEST = 100.0  # section sizes
REFINING_POINTS = 8
FINE_STEP = 1.04
NEAR_CUTOFF = 0.9


def automatic_curve(model: SectionModel, cutoff: float | None = None) -> Waves:
    """With a `cutoff` the factors are rough, and those above it are not converged."""

    def up_to(sizes: float) -> Waves:
        lengths = spaced(model.shortest, sizes * model.section.geometry.size, POINTS)
        if cutoff is None:
            return model.lowest(lengths)
        return model.lowest(lengths, cutoff_from=lambda _: cutoff, roughly=True)

    try:
        return up_to(LONGEST)
    except SolutionError as error:
        log.info("strips: the curve is cut to %g section sizes: %s", LONGEST / 4, error)
        # Round-off can hide the very long twist of a hinged flap, far past any minimum.
        return up_to(LONGEST / 4)


def survey(model: SectionModel) -> tuple[Waves, list[HarmonicMode]]:
    """The curve that guides every search, and its minima.

    In their shortest waves walls crimp at strains that none survives, and converge slowly. The survey leaves
    that out, unless the curve has a dip so high.
    """
    cutoff = search_bound(model.section, model.stress, None)
    waves = automatic_curve(model, cutoff)
    dips = _dips(waves.factor, 2 * model.tolerance)
    highest = max([waves.factor.item(dip) for dip in dips]) if dips else waves.factor.min()
    if highest > NEAR_CUTOFF * cutoff:
        waves = automatic_curve(model)
        dips = _dips(waves.factor, 2 * model.tolerance)
    return waves, [_refine(model, waves, dip - 1, dip, dip + 1) for dip in dips]


def has_dip_past_survey(model: SectionModel, waves: Waves) -> bool:
    """Whether a converged curve has a minimum so high that the survey may have left it out."""
    cutoff = NEAR_CUTOFF * search_bound(model.section, model.stress, None)
    return any(waves.factor.item(dip) > cutoff for dip in _dips(waves.factor, 2 * model.tolerance))


def refined_minima(model: SectionModel, waves: Waves, prominence: float) -> list[HarmonicMode]:
    """The minima between the points, which may come in any order."""
    order = sorted({length: place for place, length in enumerate(waves.half_wavelength.tolist())}.items())
    places = [place for _, place in order]
    return [
        _refine(model, waves, *places[dip - 1 : dip + 2]) for dip in _dips(waves.factor[places], prominence)
    ]


def _dips(curve: Array, prominence: float) -> list[int]:
    """A dip shallower than `prominence` may be a change of level, and is none."""
    falls = curve[1:] < curve[:-1]
    factors = curve.tolist()
    return [
        before + 1
        for before in (falls[:-1] > falls[1:]).nonzero()[0].tolist()
        if _rises(factors[before::-1], factors[before + 1], prominence)
        and _rises(factors[before + 2 :], factors[before + 1], prominence)
    ]


def _rises(side: Iterable[float], bottom: float, prominence: float) -> bool:
    """Whether the curve climbs by that share before it next falls under `bottom`."""
    for factor in side:
        if not bottom <= factor <= bottom * (1 + prominence):
            return factor > bottom
    return False


def _refine(model: SectionModel, waves: Waves, *bracket: int) -> HarmonicMode:
    """The minimum between the first and the last of three places."""
    level = max(map(waves.level, bracket))
    first, _, last = bracket
    while True:
        lengths = spaced(waves.half_wavelength.item(first), waves.half_wavelength.item(last), REFINING_POINTS)
        waves = model.lowest(lengths, level, near=waves)
        factors = waves.factor.tolist()
        lowest = factors.index(min(factors))
        best = min(max(lowest, 1), REFINING_POINTS - 2)
        first = best - 1
        last = best + 1
        step = lengths.item(1) / lengths.item(0)
        if step < FINE_STEP:
            break
    before, middle, after = factors[first : last + 1]
    if 2 * middle < before + after < np.inf:
        vertex = min(max((before - after) / (before + after - 2 * middle) / 2, -1), 1)
        length = lengths.item(best) * step**vertex
        # The points are so close that the parabola through three of them errs by far less than 0.01%.
        wave = _between(model, waves, best, vertex, length)._replace(
            half_wavelength=length, factor=middle - vertex * (before - after) / 4
        )
    else:
        wave = waves[lowest]
    log.info(
        "strips: a curve has a minimum of %.6g at a half-wavelength of %.4g",
        wave.factor,
        wave.half_wavelength,
    )
    return wave


def _between(model: SectionModel, waves: Waves, place: int, steps: float, length: float) -> HarmonicMode:
    """The mode at a `length` some `steps` from that place. Near the border of two classes, that decides its own."""
    here = waves[place]
    beside = waves[place + 1 if steps > 0 else place - 1]
    if beside.level != here.level:
        return model.lowest(np.array([length]), here.level, near=waves)[0]
    # This scale turns the neighbour to the same phase, and leaves out one that is another mode.
    scale = np.vdot(beside.vector, here.vector) / np.vdot(beside.vector, beside.vector)
    return here._replace(vector=(1 - abs(steps)) * here.vector + abs(steps) * scale * beside.vector)


def minimum_mode(builder: ModeBuilder, wave: HarmonicMode) -> Mode:
    # Only walls that bend across their width give a curve a minimum, so a twist about still lines is local.
    motion = builder.motion(wave)
    # So is any other rigid motion of an outline, whose traced lines may miss how it bends.
    is_local = motion.is_still_twist or (motion.family == "global" and builder.model.section.is_outline)
    return builder.mode(wave, kind="local" if is_local else None)


def signature_curve(builder: ModeBuilder, waves: Waves, minima: tuple[Mode, ...] | None = None) -> Signature:
    model = builder.model
    count = builder.model.analysis.modes
    factors = np.full((len(waves), count), np.inf)
    factors[:, 0] = waves.factor
    rough = waves.half_wavelength[list(waves.unconverged)].tolist()
    if count > 1:
        for row, wave in zip(factors, waves, strict=True):
            several = model.several(wave, count)
            row[: len(several)] = [each.factor for each in several]
            if wave.converged and not several[-1].converged:
                rough.append(wave.half_wavelength)
    warnings = []
    if rough:
        warnings.append(
            f"The curve is not converged to {model.accuracy} at {len(rough)} half-wavelengths, "
            f"up to {max(rough):.4g}."
        )

    def own_minima() -> tuple[Mode, ...]:
        dips = refined_minima(model, waves, 2 * model.tolerance)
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


def requested_range(model: SectionModel) -> Array | None:
    given = model.analysis.half_wavelengths
    if given is None:
        return None
    for extreme in (min(given), max(given)):
        checked_length("analysis.half_wavelengths", extreme, model.section)
    return np.array(given)
