"""Modes in one sine wave: one of them, and the lowest at each of many half-wavelengths."""

import math
from collections.abc import Collection, Iterator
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


class Waves:
    """One mode at each half-wavelength. Those that a later level refined are listed by their place."""

    def __init__(self, half_wavelength: Array, roots: Roots, level: int, skew: bool) -> None:
        self.half_wavelength = half_wavelength
        self.factor = roots.factors
        self.first_level = level
        self.skew = skew
        self.roots = {level: roots}
        self.refined: dict[int, tuple[int, int]] = {}  # the level, and the row of its roots
        self.unconverged: Collection[int] = ()
        self.cutoff = math.inf  # a factor above this is only known to be so

    def refine(self, places: Array, roots: Roots, level: int) -> None:
        self.roots[level] = roots
        self.factor = self.factor.copy()
        self.factor[places] = roots.factors
        for row, place in enumerate(places.tolist()):
            self.refined[place] = level, row

    def level(self, place: int) -> int:
        return self.refined[place][0] if place in self.refined else self.first_level

    def __len__(self) -> int:
        return len(self.factor)

    def __getitem__(self, place: int) -> HarmonicMode:
        level, row = self.refined.get(place) or (self.first_level, place)
        vector = self.roots[level].vectors[row]
        return HarmonicMode(
            self.half_wavelength.item(place),
            self.factor.item(place),
            level,
            vector.view(complex) if self.skew else vector,
            place not in self.unconverged,
        )

    def __iter__(self) -> Iterator[HarmonicMode]:
        return map(self.__getitem__, range(len(self)))

    def rising(self) -> list[int]:
        """The places, by their factors."""
        return list(self.factor.argsort(kind="stable").tolist())

    def lower_bounds(self, half_wavelengths: Array) -> Array:
        """On a curve whose points rise in one ratio: the least that it can be at each length, or 0 off its ends."""
        return np.asarray(self._floors[self.half_wavelength.searchsorted(half_wavelengths)])

    @cached_property
    def _floors(self) -> Array:
        dip = 1 + MAX_DIP * math.log(self.half_wavelength.item(1) / self.half_wavelength.item(0)) ** 2
        known = np.minimum(self.factor, self.cutoff) / dip
        floors = np.zeros(len(known) + 1)
        np.minimum(known[1:], known[:-1], out=floors[1:-1])
        return floors
