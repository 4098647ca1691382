"""Which half-wavelengths to look at."""

import math
from functools import cache

import numpy as np

from ...model import Array, Section
from ...model.stress import Stress, compressed_widths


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
    # An outstand is some ten times weaker than this estimate, which is for two supported edges.
    weak = max(weaknesses) / 12
    shortest = min(
        min(width, geometry.size) * (wall.plate.D.item(0, 0) / wall.plate.D.item(1, 1)) ** 0.25 / 4
        for wall, width, weakness in zip(section.walls, widths, weaknesses, strict=True)
        if weakness >= weak
    )
    for number, count in enumerate(np.bincount(section.folds.plate).tolist()):
        if count > 2:
            walls = section.folds.plate == number
            if np.abs(geometry.tangent[walls] @ geometry.normal[walls].T).max() > 0.1:
                # A curved plate buckles in waves of about √(R·t).
                shortest = min(shortest, 0.5 * math.sqrt(geometry.size / 2 * geometry.t[walls].min()))
    # No real wall forms a half-wave shorter than it is thick.
    return float(max(shortest, min(line.t for line in geometry.lines), geometry.size * 2e-3))
