"""Which half-wavelengths to look at."""

import math
from functools import cache

import numpy as np

from ...model import Array, Section
from ...model.stress import Stress, compressed_widths

# A plate whose weakness is this share of the largest is always looked at.
NEAR_WEAKEST = 1 / 12
# Bending in its plane, or shear, lets a clamped plate take up to this many times its uniform stress.
GRADIENT_GAIN = 6


def spaced(first: float, last: float, count: int) -> Array:
    """Evenly on a logarithmic scale, at a tenth of the cost of `np.geomspace`."""
    return np.asarray(first * np.exp(math.log(last / first) * _fractions(count)))


@cache
def _fractions(count: int) -> Array:
    return np.arange(count) / (count - 1)


def shortest_half_wavelength(section: Section, stress: Stress) -> float:
    """A quarter of the natural half-wavelength of the narrowest plate that could buckle first."""
    geometry = section.geometry
    widths, weaknesses = compressed_widths(section, stress)
    shortest = min(
        min(width, geometry.size) * (wall.plate.D.item(0, 0) / wall.plate.D.item(1, 1)) ** 0.25 / 4
        for wall, width, is_weak in zip(
            section.walls, widths, _are_weak(section, stress, weaknesses), strict=True
        )
        if is_weak
    )
    for number, count in enumerate(np.bincount(section.folds.plate).tolist()):
        if count > 2:
            walls = section.folds.plate == number
            if np.abs(geometry.tangent[walls] @ geometry.normal[walls].T).max() > 0.1:
                # A curved plate buckles in waves of about √(R·t).
                shortest = min(shortest, 0.5 * math.sqrt(geometry.size / 2 * geometry.t[walls].min()))
    # No real wall forms a half-wave shorter than it is thick.
    return float(max(shortest, min(line.t for line in geometry.lines), geometry.size * 2e-3))


def _are_weak(section: Section, stress: Stress, weaknesses: list[float]) -> list[bool]:
    """Whether each wall, with its edges pinned, could buckle before the weakest plate does with them clamped."""
    near = NEAR_WEAKEST * max(weaknesses)
    if all(weakness >= near or not weakness for weakness in weaknesses):
        return [weakness >= near for weakness in weaknesses]
    D = section.plates[1]
    mean = np.sqrt(D[:, 0, 0] * D[:, 1, 1])
    twisting = (D[:, 0, 1] + 2 * D[:, 2, 2]) / mean
    is_outstand = (section.geometry.walls_at_node[section.folds.plate_ends] == 1).any(axis=1)
    pinned = np.where(is_outstand, 12 * D[:, 2, 2] / mean, 2 * math.pi**2 * (1 + twisting))
    is_uniform = np.isclose(stress.normal[:, 0], stress.normal[:, 1], atol=0) & ~stress.shear.any(axis=1)
    clamped = (45 + 26 * twisting) * np.where(is_uniform, 1, GRADIENT_GAIN)
    weakness = np.array(weaknesses)
    first = (weakness / clamped)[_in_plain_plates(section)].max(initial=0)
    return list((weakness >= near) | (weakness > first * pinned))


def _in_plain_plates(section: Section) -> Array:
    """The walls of flat, even plates. A curved or stepped plate is stronger than its walls suggest."""
    folds = section.folds
    geometry = section.geometry
    rigidity = section.plates[1][:, 1, 1]
    is_plain = ~folds.in_corner
    for number in np.flatnonzero(np.bincount(folds.plate) > 1):
        walls = (folds.plate == number) & ~folds.in_corner
        turn = np.abs(geometry.tangent[walls] @ geometry.normal[walls].T).max(initial=0)
        if turn > 0.01 or rigidity[walls].max(initial=0) > 1.1 * rigidity[walls].min(initial=np.inf):
            is_plain[walls] = False
    return is_plain
