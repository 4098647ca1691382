"""A loaded section at rising polynomial degrees, solved until a richer model can do no better."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from ...model import Analysis, Array, Load, Section, SolutionError
from ...model.base.frozen import cached_property
from ...model.base.log import log
from ...model.section.section import is_coupled
from ...model.stress import Stress, section_stress
from ...modes.constrained import distorting_forces
from ...numerics.batched.family import Roots
from ..assembly.basis import inner_unknowns, strip_basis
from ..assembly.edges import Edges, edge_unknowns
from ..assembly.energy import strip_elements, strip_weights
from ..assembly.harmonic import assemble_harmonic
from ..assembly.mesh import Mesh, mesh_section
from ..assembly.springs import holding_springs, section_springs
from .batches import is_stable, lowest_factors
from .level import Level
from .wavelengths import shortest_half_wavelength
from .waves import HarmonicMode, Waves

# (bending, membrane) degrees. Level 0 starts at WIDE_START; narrower strips start further down.
DEGREES = ((3, 2), (4, 3), (6, 3), (8, 5), (11, 8), (15, 12), (21, 17), (29, 24), (40, 34))
WIDE_START = 2
NARROW = (0.25, 0.06)
CLASSIC = (3, 1)
# The next level must have no root this far under the answer. What it leaves in turn is far less.
DEGREE_TOL = 4e-4
MAX_UNKNOWNS = 8000
# A level is seldom further than this under the one before it.
LEVEL_DROP = 0.02


@dataclass(eq=False)
class StripModel:
    """A section under a load."""

    section: Section
    load: Load
    analysis: Analysis
    stress: Stress
    edges: Edges
    skew: bool  # whether shear or coupling makes the waves slant
    max_factor: float
    first_degrees: list[int]  # for each strip, its row of DEGREES at level 0
    weights: Array  # [strip, product of strains]
    _levels: dict[int, Level] = field(default_factory=dict, init=False)

    @property
    def mesh(self) -> Mesh:
        return self.edges.mesh

    @property
    def classic(self) -> bool:
        return self.analysis.strips == "classic"

    @cached_property
    def shortest(self) -> float:
        return shortest_half_wavelength(self.section, self.stress)

    @cached_property
    def distorting_forces(self) -> Array:
        return distorting_forces(self.section)

    def level(self, number: int) -> Level:
        if number not in self._levels:
            basis = strip_basis(self.edges, self._degrees(number))
            elements = [strip_elements(basis, self.weights), *section_springs(basis)]
            self._levels[number] = Level(basis, elements, self.skew, self.max_factor)
        return self._levels[number]

    def _degrees(self, level: int) -> tuple[tuple[int, int], ...]:
        if self.classic:
            return (CLASSIC,) * len(self.first_degrees)
        return tuple([_raised(first, level) for first in self.first_degrees])

    def has_level(self, number: int) -> bool:
        if number in self._levels:
            return True
        if self.classic or number + max(self.first_degrees) >= len(DEGREES):
            return False
        if number < 2:
            return True
        return inner_unknowns(self._degrees(number), self.edges.thick).total + self.edges.size <= MAX_UNKNOWNS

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
        A mode that is found `roughly` is certified by the next level alone, to DEGREE_TOL.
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
            trial = np.minimum(roots.factors, cutoff) * (1 - DEGREE_TOL)
            stable = is_stable(self.level(number).harmonic, roots.wavenumbers, trial)
            resolved = self._resolved_wavenumber(number)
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
                self.level(number).basis.size,
            )
            roots = self._solve_again(roots, too_high, number)
            waves.refine(unconverged, roots, number)
            is_last = not self.has_level(number + 1)
        waves.unconverged = range(len(waves)) if unconverged is None else set(unconverged.tolist())
        return waves

    def _resolved_wavenumber(self, level: int) -> float:
        """In shorter waves, a wide wall bends only close to its edges.

        A level that cannot follow that clamps its neighbours just as the level before did, and so proves nothing.
        """
        degree = DEGREES[max(self.first_degrees) + level][0]
        return np.pi * degree**2 / (4 * float(max(self.mesh.width.tolist())))

    def _solve_again(self, coarse: Roots, rows: Array, number: int) -> Roots:
        """Some `rows` of the roots of the level before this one."""
        level = self.level(number)
        parts = 2 if self.skew else 1
        vectors = np.zeros((len(rows), level.basis.size, parts))
        places = level.basis.places_of(self.level(number - 1).basis)
        vectors[:, places] = coarse.vectors[rows].reshape(len(rows), -1, parts)
        guide = Roots(coarse.wavenumbers[rows], coarse.factors[rows], vectors.reshape(len(rows), -1))
        return lowest_factors(level.harmonic, guide.wavenumbers, self.max_factor, guide, slack=LEVEL_DROP)

    def is_stable_when_held(self, half_wavelengths: Array, factor: float) -> bool:
        """Whether nothing buckles under `factor` with stiff springs at the junction lines, by the first level.

        Rigid supports could only do better, and springs need no new basis.
        """
        level = self.level(0)
        model = assemble_harmonic(
            [*level.elements, holding_springs(level.basis)], level.basis.size, self.skew
        )
        factors = np.array([factor] * len(half_wavelengths))
        return all(is_stable(model, np.pi / half_wavelengths, factors).tolist())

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
                self.level(number).basis.size,
            )
            factors, vectors = self.level(number).eigenpairs(lowest.half_wavelength, count)
            converged = len(coarse) == len(factors) and bool((coarse * (1 - 2 * DEGREE_TOL) <= factors).all())
        # A repeated root, solved at a higher level, must not pass under the first.
        higher = zip(np.maximum(factors[1:], lowest.factor).tolist(), vectors.T[1:], strict=True)
        return [
            lowest,
            *(HarmonicMode(lowest.half_wavelength, f, number, vector, converged) for f, vector in higher),
        ]


@cache
def _raised(first: int, level: int) -> tuple[int, int]:
    """A level certifies the one before it, so it adds an odd and an even function to every field."""
    bending, membrane = DEGREES[first + level]
    return max(bending, DEGREES[first][0] + 2 * level), max(membrane, DEGREES[first][1] + 2 * level)


def strip_model(section: Section, load: Load, analysis: Analysis) -> StripModel:
    stress = section_stress(section, load)
    thick = analysis.theory == "thick"
    mesh = mesh_section(section, stress, thick, analysis.strips == "classic")
    largest = max(stress.peak_shear, *map(abs, stress.normal.ravel().tolist()))
    widest = max(section.folds.plate_width.tolist())
    return StripModel(
        section=section,
        load=load,
        analysis=analysis,
        stress=stress,
        edges=edge_unknowns(mesh, section.links, thick),
        skew=bool(stress.peak_shear) or is_coupled(section),
        # Past a strain of one, a factor means nothing.
        max_factor=max(material.E_L for material in section.materials) / (largest or 1),
        first_degrees=[
            WIDE_START - (width < NARROW[0] * widest) - (width < NARROW[1] * widest)
            for width in mesh.width.tolist()
        ],
        weights=strip_weights(mesh, stress),
    )


def require_converged(wave: HarmonicMode) -> HarmonicMode:
    if not wave.converged:
        raise SolutionError(
            f"the mode at a half-wavelength of {wave.half_wavelength:.4g} did not converge to 0.1%. "
            "Subdivide the widest walls, or use fewer walls if there are hundreds."
        )
    return wave
