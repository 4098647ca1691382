"""A pinned member, whose modes are whole numbers of half-waves."""

import itertools
import math

import numpy as np

from ..model import Array, Mode
from .modes import Modes
from .strips import CONVERGED, Wave

FIRST_SPACING = 1.12
# Between two counts in the ratio r, a branch of the curve dips by at most this times ln²(r).
CURVATURE = 4.0
FINEST_SPACING = 1.001
LARGEST_GLOBAL_SEARCH = 3000


def lowest_modes(modes: Modes, length: float, count: int) -> list[Mode]:
    """The member's lowest modes over all whole numbers of half-waves."""
    strips = modes.strips
    most = max(count + 1, length / strips.shortest)
    wanted = set(range(1, count + 2)) | {
        round(n) for n in (FIRST_SPACING ** np.arange(math.log(most, FIRST_SPACING) + 1)).tolist()
    }
    waves: dict[int, Wave] = {}

    def within_reach(factors: Array) -> float:
        known = sorted([*factors.tolist(), *(wave.factor for wave in waves.values())])
        return float(known[count - 1]) * (1 + CURVATURE * math.log(2) ** 2)

    while wanted:
        numbers = sorted(wanted)
        waves |= dict(
            zip(numbers, strips.lowest(length / np.array(numbers), matters=within_reach), strict=True)
        )
        bar = min(sorted(wave.factor for wave in waves.values())[count - 1], strips.ceiling)
        wanted = set()
        for few, many in itertools.pairwise(sorted(waves)):
            dip = 1 + CURVATURE * math.log(many / few) ** 2
            if many > FINEST_SPACING * few and min(waves[few].factor, waves[many].factor) <= bar * dip:
                wanted |= {round(few + (many - few) * fifth / 5) for fifth in range(1, 5)}
        wanted -= waves.keys()
    best = sorted(waves, key=lambda number: waves[number].factor)[:count]
    found = [
        (wave, number)
        for rank, number in enumerate(best)
        for wave in strips.several(waves[number], count - rank)
    ]
    found.sort(key=lambda pair: pair[0].factor)
    return [modes.mode(wave, number) for wave, number in found[:count] if wave.factor < np.inf]


def global_mode(modes: Modes, length: float) -> tuple[Mode | None, list[str]]:
    """The lowest mode of one half-wave that is mostly rigid-section motion, and any warning about it."""
    strips = modes.strips
    lowest = strips.lowest(np.array([length]))[0]
    if lowest.factor == np.inf:
        return None, []
    if (mode := modes.mode(lowest, 1)).is_global:
        return mode, []
    number, previous = lowest.level, None
    while True:
        wave, mixed = _first_global(modes, number, length)
        if wave is None:
            return None, []
        settled = strips.classic or (
            previous is not None and abs(previous / wave.factor - 1) <= 2 * CONVERGED
        )
        number, previous = number + 1, wave.factor
        if settled or not strips.has_level(number) or strips.level(number).basis.size > LARGEST_GLOBAL_SEARCH:
            break
    warnings = [] if settled else ["The global load could not be confirmed to 0.1% by a richer model."]
    if mixed is not None:
        warnings.append(
            f"At this length global and other buckling interact: a lower mode (factor {mixed:.4g}) is over "
            "a quarter rigid-section motion."
        )
    return modes.mode(wave, 1), warnings


def _first_global(modes: Modes, level: int, length: float) -> tuple[Wave | None, float | None]:
    """The first global mode, and the factor of the first under it that moves the section notably."""
    factors, vectors = modes.strips.level(level).roots(length, None)
    mixed = None
    for start in range(0, len(factors), 16):
        for i, field in enumerate(modes.sampled(level, vectors[:, start : start + 16]), start):
            motion = modes.classifier.motion(field[None])
            if motion.is_global:
                return Wave(length, float(factors[i]), level, vectors[:, i]), mixed
            if mixed is None and motion.shares.global_ > 0.25:
                mixed = float(factors[i])
    return None, mixed
