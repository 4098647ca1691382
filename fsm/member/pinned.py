"""A pinned member, whose modes are whole numbers of half-waves."""

import math
from collections.abc import Callable

import numpy as np

from ...model import Array, Mode
from ...modes.search import RIGID, search_bound
from ..section.builder import ModeBuilder
from ..section.family import first_of_family, lowest_of_family
from ..section.pure import RigidSection
from ..section.waves import HarmonicMode, Waves

# Numbers of half-waves in a smaller ratio have the same load.
FINEST_SPACING = 1.001
EVERY_NUMBER = 1000
# The first to be solved are those that the curve puts within this of the lowest.
FIRST_WINDOW = 1.08
GLOBAL_SPACING = 1.25
DISTORTIONAL_WAVES = 12


def lowest_waves(builder: ModeBuilder, length: float, count: int, curve: Waves) -> dict[int, HarmonicMode]:
    """The lowest mode by its number of half-waves: in one, and in the `count` weakest numbers at least.

    Numbers that the `curve` rules out are not solved.
    """
    model = builder.model
    most = max(count + 1, math.ceil(length / model.shortest))
    numbers = np.arange(1, min(most, EVERY_NUMBER) + 1)
    if most > EVERY_NUMBER:
        steps = math.ceil(math.log(most / EVERY_NUMBER, FINEST_SPACING))
        numbers = np.union1d(numbers, np.geomspace(EVERY_NUMBER, most, steps + 1).round().astype(int))
    bounds = curve.lower_bounds(length / numbers)
    on_curve = sorted(filter(None, bounds.tolist()))[:count]
    cutoff = FIRST_WINDOW * max(on_curve, default=0.0)
    bounds[0] = 0
    waves: dict[int, HarmonicMode] = {}
    while len(wanted := numbers[is_wanted := bounds <= min(cutoff, model.max_factor)]):
        solved = model.lowest(length / wanted, near=curve)
        waves |= {wanted.item(place): solved[place] for place in (0, *solved.rising()[:count])}
        bounds[is_wanted] = np.inf
        factors = sorted([wave.factor for wave in waves.values()])
        cutoff = factors[count - 1] if len(factors) >= count else np.inf
    return waves


def lowest_modes(builder: ModeBuilder, waves: dict[int, HarmonicMode], count: int) -> list[Mode]:
    """The member's lowest modes, from its `lowest_waves`."""
    model = builder.model
    best = sorted(waves, key=lambda number: (waves[number].factor, number))[:count]
    found = [
        (wave, number)
        for rank, number in enumerate(best)
        for wave in model.several(waves[number], count - rank)
    ]
    found.sort(key=lambda pair: pair[0].factor)
    return [builder.mode(wave, number) for wave, number in found[:count] if wave.factor < np.inf]


def global_mode(
    builder: ModeBuilder, length: float, curve: Waves, one_wave: HarmonicMode, lowest: list[Mode]
) -> Mode | None:
    """The lowest global root under the load of the rigid section, or else that load."""
    if listed := next((mode for mode in lowest if mode.is_global), None):
        return listed
    model = builder.model
    # A free section is weakest in one half-wave; a foundation can make that any number.
    most = max(1.0, 2 * length / model.section.geometry.size) if model.section.links else 1.0
    if most == 1 and one_wave.factor < np.inf and builder.motion(one_wave).family == "global":
        return builder.mode(one_wave, 1)

    fallback = None
    if model.can_move_rigidly:
        section = RigidSection(model)
        number = _weakest_number(most, lambda numbers: section.lowest(length / numbers).factor.tolist())
        [wave] = section.lowest(np.array([length / number]))
        if wave.factor < np.inf:
            fallback = builder.mode(
                wave._replace(factor=max(wave.factor, lowest[0].factor)), number, note=RIGID
            )
    bound = search_bound(model.section, model.stress, fallback)

    def global_factors(numbers: Array) -> list[float]:
        waves = list(model.lowest(length / numbers, cutoff_from=lambda _: 0.0, near=curve))
        factors = [
            wave.factor if wave.factor <= bound and builder.motion(wave).family == "global" else np.inf
            for wave in waves
        ]
        for i, wave in enumerate(waves):
            if wave.factor < min(bound, *factors):
                higher = first_of_family(builder, "global", 0, wave.half_wavelength, min(bound, *factors))
                factors[i] = higher.factor if higher else np.inf
        return factors

    number = _weakest_number(most, global_factors)
    root = lowest_of_family(builder, "global", length / number, bound, curve)
    if root is None:
        return fallback
    note = None if root.converged else f"not confirmed to {model.accuracy} by a richer model"
    return builder.mode(root._replace(converged=True), number, note=note)


def distortional_modes(builder: ModeBuilder, length: float, curve: Waves, bound: float) -> list[Mode]:
    """The lowest that is under `bound`, among the lowest roots in the first few numbers of half-waves."""
    numbers = np.arange(1, min(DISTORTIONAL_WAVES, int(length / builder.model.section.geometry.size)) + 1)
    numbers = numbers[curve.lower_bounds(length / numbers) < bound]
    if not len(numbers):
        return []
    waves = builder.model.lowest(length / numbers, cutoff_from=lambda _: bound, near=curve)
    for index in waves.rising():
        wave = waves[index]
        if wave.factor < bound and wave.converged and builder.motion(wave).family == "distortional":
            return [builder.mode(wave, numbers.item(index))]
    return []


def _weakest_number(most: float, factors_of: Callable[[Array], list[float]]) -> int:
    """The number of half-waves, up to `most`, with the least factor: a coarse search, and then closer ones."""
    wanted = {round(GLOBAL_SPACING**power) for power in range(int(math.log(most, GLOBAL_SPACING)) + 1)}
    if wanted == {1}:
        return 1
    factors: dict[int, float] = {}
    while wanted:
        factors |= zip(sorted(wanted), factors_of(np.array(sorted(wanted))), strict=True)
        known = sorted(factors)
        best = min(known, key=factors.__getitem__)
        place = known.index(best)
        wanted = {(best + other) // 2 for other in known[max(place - 1, 0) : place + 2]} - factors.keys()
    return best
