"""The cross-section's own local and distortional loads, where the curve has a minimum and where it has none."""

import dataclasses
from collections.abc import Iterable

import numpy as np

from ...model import Array, Mode, SolutionError
from ...model.base.log import log
from ...modes.search import FAR_ABOVE, HELD, PURE_DISTORTION, search_bound
from ...numerics.follow import LOCAL_WINDOW
from .builder import ModeBuilder
from .curve import LONGEST, refined_minima
from .family import lowest_of_family
from .model import SectionModel
from .pure import distorting_loads, distortional_waves
from .wavelengths import spaced
from .waves import HarmonicMode, Waves

SEARCH_POINTS = 32
NEARBY = 1.3
NEARBY_POINTS = 15
LONG_WAVE = 1000.0  # section sizes
NO_MINIMUM = "the signature curve has no such minimum, so this is"


def lowest_of_kind(kind: str, candidates: Iterable[Mode | None]) -> Mode | None:
    of_kind = [mode for mode in candidates if mode and mode.kind == kind]
    return min(of_kind, key=lambda mode: mode.factor, default=None)


def local_mode(builder: ModeBuilder, curve: Waves, minima: tuple[Mode, ...]) -> Mode | None:
    """The lowest local minimum, unless the walls buckle sooner between straight junction lines."""
    model = builder.model
    on_curve = lowest_of_kind("local", minima)
    if not any(model.section.folds.is_line.tolist()):
        return on_curve
    size = model.section.geometry.size
    lengths = np.concatenate([spaced(model.shortest, 30 * size, SEARCH_POINTS - 1), [LONG_WAVE * size]])
    if on_curve:
        # Holding the lines cannot lower the curve.
        doubtful = lengths[curve.lower_bounds(lengths) < on_curve.factor]
        if not len(doubtful) or model.is_stable_when_held(doubtful, on_curve.factor):
            return on_curve
    log.info("strips: seeking the local mode with the junction lines held straight")
    held = builder.for_model(model.held_straight())

    def near_the_lowest(factors: Array) -> float:
        return 2 * float(factors.min())

    try:
        waves = held.model.lowest(lengths, cutoff_from=near_the_lowest)
    except SolutionError as error:
        log.info("strips: the long-wave limit is taken at %g section sizes: %s", LONG_WAVE / 5, error)
        # Round-off can hide the very long twist of a hinged flap. A fifth of that length is still within 0.1%.
        waves = held.model.lowest(np.append(lengths[:-1], lengths[-1] / 5), cutoff_from=near_the_lowest)
    limit = waves[len(waves) - 1]
    # Parallel walls that are held along their own lines can still sway together, which is no local mode.
    candidates = [
        wave
        for wave in (*refined_minima(held.model, waves, prominence=1e-5), limit)
        if wave.factor < (on_curve.factor * (1 - 2 * model.tolerance) if on_curve else np.inf)
        and not held.motion(wave).is_sway
    ]
    if not candidates:
        return on_curve
    best = min(candidates, key=lambda wave: wave.factor)
    if best is limit:
        # The limit has no wavelength of its own; it is drawn at one that shows the shape.
        return dataclasses.replace(
            held.mode(
                best,
                kind="local",
                note=f"{NO_MINIMUM} the long-wave limit with the junction lines held straight",
            ),
            half_wavelength=None,
            _draw=lambda: held.mode(held.model.lowest(np.array([4 * size]))[0]).surface,
        )
    if released := _released(builder, curve, held.model, waves, best):
        return builder.mode(
            released, note=f"{NO_MINIMUM} its value where the walls buckle with the junction lines held"
        )
    return held.mode(best, kind="local", note=f"{NO_MINIMUM} the load {HELD}")


def _released(
    builder: ModeBuilder, curve: Waves, held: SectionModel, held_curve: Waves, best: HarmonicMode
) -> HarmonicMode | None:
    """The curve's lowest local mode among the half-wavelengths at which the `held` walls are near their `best`."""
    lengths = best.half_wavelength * spaced(1 / NEARBY, NEARBY, NEARBY_POINTS)
    is_near = held.lowest(lengths, best.level, near=held_curve).factor <= LOCAL_WINDOW * best.factor
    waves = builder.model.lowest(lengths[is_near], near=curve)
    rising = (waves[place] for place in waves.rising())
    return next((wave for wave in rising if wave.converged and builder.kind(wave) == "local"), None)


def distortional_mode(
    builder: ModeBuilder, curve: Waves, minima: tuple[Mode, ...], local: Mode | None
) -> Mode | None:
    """The lowest distortional minimum; failing that, the mode where pure distortion is weakest."""
    # Waves about as short as a wall is thick buckle it in its own plane, at strains that none survives.
    largest = search_bound(builder.model.section, builder.model.stress, None)
    if on_curve := lowest_of_kind("distortional", (mode for mode in minima if mode.factor < largest)):
        return on_curve
    pure = _weakest_distortion(builder) if builder.model.distorting_forces.size else None
    if pure is None or builder.kind(pure) != "distortional":
        return None
    if local is None or pure.factor < FAR_ABOVE * local.factor:
        released = lowest_of_family(builder, "distortional", pure.half_wavelength, pure.factor, curve)
        if released and released.converged:
            return builder.mode(released, note=f"{NO_MINIMUM} the mode where pure distortion is weakest")
    return builder.mode(pure, note=f"{NO_MINIMUM} the load {PURE_DISTORTION}")


def _weakest_distortion(builder: ModeBuilder) -> HarmonicMode | None:
    model = builder.model
    forces = distorting_loads(model)
    lengths = spaced(model.shortest, LONGEST / 2 * model.section.geometry.size, SEARCH_POINTS)
    factors = distortional_waves(model, forces, lengths).factor
    dips = 1 + np.flatnonzero((factors[1:-1] < factors[:-2]) & (factors[1:-1] <= factors[2:]))
    if not len(dips):
        return None
    best = dips[factors[dips].argmin()]
    closer = distortional_waves(
        model, forces, spaced(lengths[best - 1], lengths[best + 1], SEARCH_POINTS // 2)
    )
    return closer[int(closer.factor.argmin())]
