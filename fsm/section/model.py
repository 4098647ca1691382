"""A loaded section at rising polynomial degrees, solved until a richer model can do no better."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from ...model import Analysis, Array, Load, Section, SolutionError, Surface
from ...model.base.frozen import cached_property
from ...model.base.log import log
from ...model.stress import Stress
from ...modes.constrained import distorting_forces
from ...numerics.batched.family import Roots
from ..assembly.harmonic import Harmonic
from ..assembly.shape_functions import gauss_rule
from .batches import is_stable, lowest_factors
from .level import Level
from .wavelengths import shortest_half_wavelength
from .waves import HarmonicMode, Waves

# A level is seldom further than this under the one before it.
LEVEL_DROP = 0.02
# Where modes are read across a strip, and the quadrature weight of each place.
ACROSS = (0.0, *gauss_rule(8)[0], 1.0)
WEIGHTS = np.array([0, *gauss_rule(8)[1], 0])

# From stations x to q and q′, each [station, unknown].
Along = Callable[[Array], tuple[Array, Array]]


class Samples(NamedTuple):
    """Where modes are read on the centre lines."""

    wall: Array
    fraction: Array  # of the wall's width
    weight: Array  # of the quadrature


@dataclass(eq=False)
class SectionModel(ABC):
    """What strips and solid prisms share."""

    # The next level must have no root this far under the answer. What it leaves in turn is far less.
    tolerance: ClassVar[float]
    accuracy: ClassVar[str]
    remedy: ClassVar[str]  # for a mode that does not converge
    max_search_unknowns: ClassVar[int]  # for roots above the lowest

    section: Section
    load: Load
    analysis: Analysis
    stress: Stress
    skew: bool  # whether shear or coupling makes the waves slant
    max_factor: float

    @abstractmethod
    def level(self, number: int) -> Level: ...

    @abstractmethod
    def has_level(self, number: int) -> bool: ...

    @abstractmethod
    def places_of_coarser(self, number: int) -> Array:
        """Where the unknowns of the level before lie among those of this one."""

    @abstractmethod
    def resolved_wavenumber(self, level: int) -> float:
        """In shorter waves, this level cannot certify the one before it."""

    @abstractmethod
    def held_straight(self) -> "SectionModel":
        """The same section with its junction lines held."""

    @abstractmethod
    def held_by_springs(self) -> Harmonic:
        """The first level, with stiff springs at the junction lines."""

    @abstractmethod
    def on_unknowns(self, level: int, forces: Array) -> Array:
        """From forces [node, (y, z), pattern] on the section's nodes to [unknown, pattern]."""

    @property
    @abstractmethod
    def rigid_unknowns(self) -> Array:
        """Which unknowns of the search level leave the section's shape alone."""

    @property
    @abstractmethod
    def can_move_rigidly(self) -> bool: ...

    @abstractmethod
    def rigid_section(self) -> Harmonic:
        """On the `rigid_unknowns`. It takes no Poisson strain, which it would lock."""

    @property
    @abstractmethod
    def samples(self) -> Samples: ...

    @abstractmethod
    def sampled(self, level: int, vectors: Array) -> Array:
        """(y, z) displacements of `vectors` [vector, unknown] at the samples: [vector, sample, 2]."""

    @abstractmethod
    def draw(self, level: int, x: Array, along: Along) -> Surface:
        """A mode by the solver's own shape functions, at an odd number of stations."""

    @property
    def classic(self) -> bool:
        return self.analysis.strips == "classic"

    @cached_property
    def shortest(self) -> float:
        return shortest_half_wavelength(self.section, self.stress)

    @cached_property
    def distorting_forces(self) -> Array:
        return distorting_forces(self.section)

    @property
    def search_level(self) -> int:
        """The level of a model that is solved once and not refined: the second, if there is one."""
        return 1 if self.has_level(1) else 0

    def lowest(
        self,
        half_wavelengths: Array,
        start: int = 0,
        *,
        cutoff_from: Callable[[Array], float] | None = None,
        near: Waves | None = None,
        roughly: bool = False,
    ) -> Waves:
        """The certified lowest mode at each half-wavelength. Modes that are known `near` them save time.

        `cutoff_from` gives, from the first level's factors, that above which a mode need not be converged.
        A mode that is found `roughly` is certified by the next level alone, to the `tolerance`.
        """
        guide = near.roots.get(start) if near is not None else None
        is_last = not self.has_level(start + 1)
        roots = lowest_factors(
            self.level(start).harmonic,
            np.pi / half_wavelengths,
            self.max_factor,
            guide,
            roughly=roughly and not is_last,
        )
        waves = Waves(half_wavelengths, roots, start, self.skew)
        if self.classic:
            return waves
        if cutoff_from:
            waves.cutoff = cutoff_from(roots.factors)
        cutoff = min(waves.cutoff, self.max_factor)
        unconverged = None
        number = start
        while not is_last:
            number += 1
            trial = np.minimum(roots.factors, cutoff) * (1 - self.tolerance)
            stable = is_stable(self.level(number).harmonic, roots.wavenumbers, trial)
            resolved = self.resolved_wavenumber(number)
            if max(roots.wavenumbers.tolist()) > resolved and self.has_level(number + 1):
                stable = stable & ((roots.wavenumbers <= resolved) | (roots.factors > cutoff))
            if all(stable.tolist()):
                return waves
            [too_high] = (~stable).nonzero()
            unconverged = too_high if unconverged is None else unconverged[too_high]
            log.info(
                "strips: %d of %d half-wavelengths need a higher degree, with %d unknowns",
                len(unconverged),
                len(waves),
                self.level(number).size,
            )
            roots = self._solve_again(roots, too_high, number)
            waves.refine(unconverged, roots, number)
            is_last = not self.has_level(number + 1)
        waves.unconverged = range(len(waves)) if unconverged is None else set(unconverged.tolist())
        return waves

    def _solve_again(self, coarse: Roots, rows: Array, number: int) -> Roots:
        """Some `rows` of the roots of the level before this one."""
        level = self.level(number)
        parts = 2 if self.skew else 1
        vectors = np.zeros((len(rows), level.size, parts))
        places = self.places_of_coarser(number)
        vectors[:, places] = coarse.vectors[rows].reshape(len(rows), -1, parts)
        guide = Roots(coarse.wavenumbers[rows], coarse.factors[rows], vectors.reshape(len(rows), -1))
        return lowest_factors(level.harmonic, guide.wavenumbers, self.max_factor, guide, slack=LEVEL_DROP)

    def is_stable_when_held(self, half_wavelengths: Array, factor: float) -> bool:
        """Whether nothing buckles under `factor` with the junction lines held by springs.

        Rigid supports could only do better, and springs need no new basis.
        """
        factors = np.array([factor] * len(half_wavelengths))
        return all(is_stable(self.held_by_springs(), np.pi / half_wavelengths, factors).tolist())

    def several(self, lowest: HarmonicMode, count: int) -> list[HarmonicMode]:
        """Up to `count` modes at one half-wavelength, starting with the certified `lowest`."""
        if count == 1 or lowest.factor == np.inf:
            return [lowest]
        number = lowest.level
        converged = self.classic
        factors, vectors = self.level(number).eigenpairs(lowest.half_wavelength, count)
        while not converged and self.has_level(number + 1):
            coarse = factors
            number = number + 1
            log.info(
                "strips: the higher modes at a half-wavelength of %.4g are solved again with %d unknowns",
                lowest.half_wavelength,
                self.level(number).size,
            )
            factors, vectors = self.level(number).eigenpairs(lowest.half_wavelength, count)
            converged = len(coarse) == len(factors) and bool(
                (coarse * (1 - 2 * self.tolerance) <= factors).all()
            )
        # A repeated root, solved at a higher level, must not pass under the first.
        higher = zip(np.maximum(factors[1:], lowest.factor).tolist(), vectors.T[1:], strict=True)
        return [
            lowest,
            *(HarmonicMode(lowest.half_wavelength, f, number, vector, converged) for f, vector in higher),
        ]

    def require_converged(self, wave: HarmonicMode) -> HarmonicMode:
        if not wave.converged:
            raise SolutionError(
                f"the mode at a half-wavelength of {wave.half_wavelength:.4g} did not converge to "
                f"{self.accuracy}. {self.remedy}"
            )
        return wave
