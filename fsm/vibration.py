"""Natural frequencies by strips, with a series of polynomials along the member."""

import dataclasses
import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ..model import Analysis, Array, Load, Member, Vibration
from ..model.base.log import log
from ..model.results.advice import section_warnings
from ..model.results.vibration import NaturalMode
from ..model.solid.idealise import idealise
from ..modes.natural import Roots, check_densities, check_unbuckled, largest_root, natural_kind, slide_shift
from ..numerics.eigen import lowest_eigenpairs
from ..numerics.problem import SparseProblem, one_blas_thread
from .assembly.longitudinal import polynomials
from .assembly.mass import mass_elements
from .member.series import MAX_UNKNOWNS, SERIES_TOL, SeriesModel, converge, terms_for
from .section.builder import ModeBuilder
from .section.curve import automatic_curve
from .solver import SHEAR_ALONE, check_prismatic, input_warnings, section_model

NOT_CONVERGED = "The frequencies are not converged to 0.1%, and may be too high."
MAX_REFINEMENTS = 8
# Short waves count where they buckle under this many times the load.
SOFTENED = 3.0


class _Solved(NamedTuple):
    model: SeriesModel
    roots: Roots
    vectors: Array


def member_vibration(given: Member, load: Load | None, analysis: Analysis, *, units: str | None) -> Vibration:
    # The strips that suit a column suit the unloaded member.
    stressed_by = load or Load(N=1)
    check_prismatic(given)
    check_densities(given.section.materials, units)
    section, member, analysis, doubts = idealise(given.section, given, stressed_by, analysis)
    assert member
    strips = section_model(section, stressed_by, analysis)
    builder = ModeBuilder(strips, units)
    warnings = [
        *doubts,
        *(input_warnings(strips, member) if load else section_warnings(section, analysis.theory)),
    ]
    if load and load.V_z:
        warnings.append(SHEAR_ALONE)

    terms = terms_for(analysis.modes + 1)
    critical = None
    with one_blas_thread():
        if load and strips.stress.peak:
            buckling, factors, _, _ = converge(
                builder, member.length, member.ends, automatic_curve(strips), 1
            )
            critical = min(factors.tolist(), default=None)
            warnings += check_unbuckled(critical)
            if critical and critical < SOFTENED:
                terms = max(terms, buckling.series.size)
        first = SeriesModel(builder, 0, member.length, polynomials(terms), member.ends, may_slide=True)
        solved, is_converged = _converge(
            first, analysis.modes, is_loaded=load is not None, shift=slide_shift(member)
        )
    if not is_converged:
        warnings.append(NOT_CONVERGED)

    modes = []
    for frequency, vector in zip(solved.roots.frequencies, solved.vectors.T, strict=True):
        surface = solved.model.surface(vector)()
        kind = natural_kind(surface.displacement, partial(solved.model.motion, vector))
        modes.append(NaturalMode(frequency, kind, partial(dataclasses.replace, surface)))
    geometry = section.geometry
    densities = [wall.material.density for wall in section.walls]
    return Vibration(
        solver="fsm",
        theory=analysis.theory,
        modes=tuple(modes),
        mass=float(densities @ (geometry.t * geometry.width)) * member.length,
        critical_factor=critical,
        warnings=tuple(warnings),
        section=given.section,
        member=given,
        load=load,
        units=units,
    )


def _converge(model: SeriesModel, count: int, *, is_loaded: bool, shift: float) -> tuple[_Solved, bool]:
    strips = model.builder.strips
    solved = _solve(model, count, is_loaded, shift)
    for _ in range(MAX_REFINEMENTS):
        level = model.level + 1 if strips.has_level(model.level + 1) else model.level
        terms = math.ceil(1.25 * model.series.size) + 8
        if terms * strips.level(level).basis.size > MAX_UNKNOWNS:
            break
        model = dataclasses.replace(model, level=level, series=polynomials(terms))
        coarse = solved.roots
        solved = _solve(model, count, is_loaded, shift)
        change = solved.roots.change_from(coarse)
        log.info(
            "strips: %d terms and %d unknowns change a frequency by %.3f%%", terms, model.size, 100 * change
        )
        if change <= SERIES_TOL:
            return solved, True
    return solved, False


def _solve(model: SeriesModel, count: int, is_loaded: bool, shift: float) -> _Solved:
    section = model.builder.strips.section
    K, G = model.problem.K, model.problem.G * float(is_loaded)
    M = model.matrices([mass_elements(model.basis)])[0]
    slides = len(model.basis.stretches) if model.ends == "pinned-pinned" else 0
    most = largest_root(section.materials, section.geometry.t.min())
    roots, vectors = lowest_eigenpairs(SparseProblem(K - G + shift * M, M), count + slides, most)
    vectors = vectors[:, slides:]
    lost = (vectors * (G @ vectors)).sum(axis=0) / (vectors * (M @ vectors)).sum(axis=0)
    return _Solved(model, Roots(np.maximum(roots[slides:] - shift, 0), lost), vectors)
