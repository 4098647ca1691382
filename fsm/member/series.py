"""A member whose modes are no single sine wave: other ends than pinned, or skew waves."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import sparse

from ...model import Array, InputError, Mode, Surface
from ...model.base.log import log
from ...model.results.advice import BREAKING_STRAIN
from ...modes.classify import Motion
from ...numerics.eigen import lowest_eigenpairs
from ...numerics.follow import as_eigenpairs
from ...numerics.problem import Factorisation, SparseProblem
from ..assembly.basis import Basis
from ..assembly.energy import FIRST_GEOMETRIC, SINGLE, SINGLE_AXIAL, TERMS, Elements
from ..assembly.longitudinal import END, START, Series, held_terms, polynomials, trigonometric
from ..assembly.springs import link_stretch
from ..section.builder import ModeBuilder
from ..section.waves import Waves

MIN_TERMS = 20
MAX_UNKNOWNS = 150_000
# Stocky thick walls crimp in ever shorter waves, at strains that no material survives. Do not chase them.
MAX_ENRICHED_UNKNOWNS = 20_000
# A richer section and a longer series together must lower no root by more than this.
SERIES_TOL = 7e-4
# A free end can buckle at half the load of the same waves between pinned ends.
FREE_END = 2.5


def term_matrices(elements: list[Elements], size: int) -> list[Any]:
    """The section's sparse matrix for each of `TERMS`."""
    total: list[Any] = [sparse.csr_array((size, size)) for _ in TERMS]
    for coordinates, weights, energy in elements:
        spread = coordinates.sparse(size)
        place = np.arange(len(weights) + 1)
        for term in set(energy.terms[weights.any(axis=0)].tolist()) - {SINGLE, SINGLE_AXIAL}:
            of_term = energy.terms == term
            matrices = np.einsum("ep,pij->eij", weights[:, of_term], energy.matrices[of_term])
            apart = sparse.bsr_array((matrices, place[:-1], place)).tocsr()
            apart.eliminate_zeros()
            total[term] += spread.T @ apart @ spread
    return total


@dataclass(frozen=True, eq=False)
class SeriesModel:
    """Every unknown of the section times every term of a series, less what the ends hold.

    `ends` is None for a series that meets its end conditions by itself. A constrained model brings its
    own `elements`, and may have only the `allowed` unknowns of the section.
    """

    builder: ModeBuilder
    level: int
    length: float
    series: Series
    ends: str | None
    elements: list[Elements] | None = None
    allowed: Array | None = None
    may_slide: bool = False  # along its axis, between pinned ends

    @property
    def basis(self) -> Basis:
        return self.builder.strips.level(self.level).basis

    @cached_property
    def kept(self) -> Array:
        """[term, unknown of the section]."""
        basis = self.basis
        kept = np.ones((self.series.size, basis.size), bool)
        if self.ends:
            kept[held_terms(self.ends)] = False
            # The axial motion is q′, so for unknowns that only move axially q itself is idle.
            kept[START, basis.is_axial] = False
            kept[END, basis.is_axial] = True
            if self.ends == "pinned-pinned" and not self.may_slide:
                kept[END, basis.stretches] = False
        if self.allowed is not None:
            kept &= self.allowed
        return kept

    @property
    def size(self) -> int:
        return int(self.kept.sum())

    @cached_property
    def problem(self) -> SparseProblem:
        return SparseProblem(*self.matrices(self.elements or self.builder.strips.level(self.level).elements))

    def matrices(self, elements: list[Elements]) -> list[Any]:
        """K and G."""
        parts = []
        kept = np.flatnonzero(self.kept)
        for (d, e), matrix in zip(TERMS, term_matrices(elements, self.basis.size), strict=True):
            along = sparse.csr_array(self.series.integral(d, e) * self.length ** (1.0 - d - e))
            part = sparse.kron(along, matrix, "csr")
            parts.append(part if d == e else part + part.T)
        parts[0] = sum(self._single_springs(), parts[0])
        return [
            sum(some[1:], some[0])[kept][:, kept]
            for some in (parts[:FIRST_GEOMETRIC], parts[FIRST_GEOMETRIC:])
        ]

    @cached_property
    def unshifted(self) -> Factorisation:
        return self.problem.factorise(0.0)

    @property
    def max_factor(self) -> float:
        return self.builder.strips.max_factor

    def _single_springs(self) -> Iterator[Any]:
        for link in self.basis.edges.links:
            if link.at is not None:
                (index, stretch) = link_stretch(self.basis, link)
                order = int(link.is_longitudinal)
                along = self.series.values(np.array([link.at]), order) / self.length**order
                across = np.bincount(index[index >= 0], stretch[index >= 0], self.basis.size)
                row = sparse.csr_array(np.outer(along, across).reshape(1, -1))
                yield link.stiffness * (row.T @ row)

    def eigenpairs(self, count: int) -> tuple[Array, Array]:
        return lowest_eigenpairs(self.problem, count, self.max_factor)

    def confirms(self, factors: Array) -> bool:
        """Whether this model's lowest and highest roots are hardly under `factors`."""
        trials = {factors[0], factors[-1]} if len(factors) else {self.max_factor}
        return all(
            self.problem.factorise(trial * (1 - SERIES_TOL)).eigenvalues_below <= (factors < trial).sum()
            for trial in trials
        )

    def amplitudes(self, vectors: Array) -> Array:
        amplitudes = np.zeros(self.kept.shape + vectors.shape[1:])
        amplitudes[self.kept] = vectors
        return amplitudes

    def motion(self, vector: Array) -> Motion:
        places = np.linspace(0, 1, 4 * self.series.size + 21)
        stations = self.series.values(places, 0) @ self.amplitudes(vector)
        return self.builder.classifier.of_member(
            self.builder.strips.sampled(self.level, stations), places * self.length
        )

    def surface(self, vector: Array) -> Callable[[], Surface]:
        """Keeps what a picture needs, and lets the matrices go."""
        amplitudes = self.amplitudes(vector)
        series = self.series
        length = self.length

        def along(x: Array) -> tuple[Array, Array]:
            values = series.values(x / length, 0) @ amplitudes
            slopes = series.values(x / length, 1) @ amplitudes / length
            return values, slopes

        return partial(self.builder.draw, self.level, length, series.size // 2, along)

    def mode(self, factor: float, vector: Array, kind: str | None = None, note: str | None = None) -> Mode:
        amplitudes = self.amplitudes(vector)
        return self.builder.describe(
            factor,
            self.motion(vector),
            self.surface(vector),
            kind,
            note=note,
            web_work=self.builder.web_work(self.level, amplitudes, self.series.integral(1, 0) @ amplitudes),
        )

    def modes(self, factors: Array, vectors: Array) -> list[Mode]:
        return [self.mode(*pair) for pair in as_eigenpairs(factors, vectors)]


def terms_for(half_waves: float) -> int:
    """Polynomials need π/2 terms for each half-wave."""
    return 12 + math.ceil(1.6 * half_waves)


def converge(
    builder: ModeBuilder, length: float, ends: str, curve: Waves, count: int
) -> tuple[SeriesModel, Array, Array, bool]:
    """The model, its lowest factors and vectors, and whether a richer model confirms them.

    The signature `curve` says how short a wave could matter, and so how many terms are needed.
    """
    strips = builder.strips

    def build(level: int, terms: int) -> SeriesModel:
        return SeriesModel(builder, level, length, polynomials(terms), ends)

    model = build(0, MIN_TERMS + 2 * count)
    factors, vectors = model.eigenpairs(count)
    short = curve.factor[curve.half_wavelength <= length / (count + 4)]
    cutoff = min([*factors[count - 1 :], 1.05 * short.min(initial=np.inf), strips.max_factor])

    def half_waves(margin: float) -> float:
        return float(length / curve.half_wavelength[curve.factor < margin * cutoff].min(initial=np.inf))

    # Polynomials crowd their resolution at the ends, so a buckle there needs fewer.
    terms = terms_for(max(half_waves(1.05), 3.75 * math.sqrt(half_waves(FREE_END))))
    if terms * model.basis.size > MAX_UNKNOWNS:
        raise InputError(
            "member.length",
            f"the member holds some {half_waves(1.05):.0f} half-waves, more than its series can have",
            "Shorten it: past a few dozen half-waves its ends alone decide the local load",
        )
    if terms > model.series.size:
        model = build(0, terms)
        factors, vectors = model.eigenpairs(count)
    max_terms = 6 * (MIN_TERMS + half_waves(1.05) + 2 * count)
    while True:
        log.info(
            "strips: a member %.6g long with %d terms, %d unknowns, lowest factor %.6g",
            length,
            model.series.size,
            model.size,
            min(factors, default=math.inf),
        )
        level = model.level + 1 if strips.has_level(model.level + 1) else model.level
        terms = math.ceil(1.25 * model.series.size) + 8
        if terms * strips.level(level).basis.size > MAX_UNKNOWNS or terms > max_terms:
            log.info("strips: refinement stops, since a richer series is past the size limit")
            return model, factors, vectors, False
        richer = build(level, terms)
        if richer.confirms(factors):
            log.info("strips: a series of %d terms confirms it", terms)
            return model, factors, vectors, True
        is_crimping = len(factors) and factors[0] > BREAKING_STRAIN * strips.max_factor
        if is_crimping and richer.size > MAX_ENRICHED_UNKNOWNS:
            log.info("strips: refinement stops, since the walls crimp at a strain that no material survives")
            return model, factors, vectors, False
        model = richer
        factors, vectors = model.eigenpairs(count)


def lowest_modes(builder: ModeBuilder, length: float, ends: str, curve: Waves) -> tuple[list[Mode], bool]:
    """The member's lowest modes, and whether they are converged."""
    model, factors, vectors, converged = converge(builder, length, ends, curve, builder.strips.analysis.modes)
    return model.modes(factors, vectors), converged


def length_curve(
    builder: ModeBuilder,
    lengths: Array,
    ends: str,
    terms: Sequence[Sequence[int]] | None,
    curve: Waves,
) -> tuple[list[list[Mode]], list[float]]:
    """The lowest modes of members of each length, and the lengths at which they did not converge.

    Given trigonometric `terms` are taken as they are.
    """
    strips = builder.strips
    count = strips.analysis.modes
    found = []
    unconverged = []
    for number, length in enumerate(lengths.tolist()):
        if terms is None:
            model, factors, vectors, converged = converge(builder, length, ends, curve, count)
            if not converged:
                unconverged.append(length)
        else:
            series = trigonometric(ends, terms[number])
            model = SeriesModel(builder, strips.search_level, length, series, ends=None)
            factors, vectors = model.eigenpairs(count)
        found.append(model.modes(factors, vectors))
    return found, unconverged
