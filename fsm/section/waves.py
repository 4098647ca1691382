"""Modes in one sine wave: one of them, and the lowest at each of many half-wavelengths."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model import Array
from ...model.base.frozen import cached_property
from ...numerics.batched.family import Roots

# Between two half-wavelengths in the ratio r, a branch of the curve dips by at most this times ln²(r).
MAX_DIP = 4.0


class HarmonicMode(NamedTuple):
    """One mode at one half-wavelength."""

    half_wavelength: float
    factor: float
    level: int
    vector: Array
    converged: bool = True


@dataclass(frozen=True, eq=False)
class Waves:
    """One mode at each half-wavelength. Each is a row of the roots of its own level."""

    half_wavelength: Array
    factor: Array
    level: Array
    row: Array
    converged: Array
    roots: dict[int, Roots]  # by level
    skew: bool

    def __len__(self) -> int:
        return len(self.factor)

    def __getitem__(self, index: int) -> HarmonicMode:
        level = self.level.item(index)
        vector = self.roots[level].vectors[self.row[index]]
        return HarmonicMode(
            self.half_wavelength.item(index),
            self.factor.item(index),
            level,
            vector.view(complex) if self.skew else vector,
            self.converged.item(index),
        )

    def __iter__(self) -> Iterator[HarmonicMode]:
        return map(self.__getitem__, range(len(self)))

    def in_order(self) -> "Waves":
        """By rising half-wavelength, each once."""
        lengths, order = np.unique(self.half_wavelength, return_index=True)
        return Waves(
            lengths,
            self.factor[order],
            self.level[order],
            self.row[order],
            self.converged[order],
            self.roots,
            self.skew,
        )

    def lower_bounds(self, half_wavelengths: Array) -> Array:
        """On a curve whose points rise in one ratio: the least that it can be at each length, or 0 off its ends."""
        return np.asarray(self._floors[self.half_wavelength.searchsorted(half_wavelengths)])

    @cached_property
    def _floors(self) -> Array:
        dip = 1 + MAX_DIP * math.log(self.half_wavelength[1] / self.half_wavelength[0]) ** 2
        floors = np.zeros(len(self) + 1)
        floors[1:-1] = np.minimum(self.factor[1:], self.factor[:-1]) / dip
        return floors


def at_one_level(half_wavelengths: Array, roots: Roots, level: int, skew: bool) -> Waves:
    count = len(half_wavelengths)
    levels = np.empty(count, int)
    levels.fill(level)
    return Waves(
        half_wavelengths,
        roots.factors.copy(),
        levels,
        np.arange(count),
        np.ones(count, bool),
        {level: roots},
        skew,
    )
