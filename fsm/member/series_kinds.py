"""A series member's own global, local or distortional mode, where it is not the lowest."""

from functools import partial

import numpy as np

from ...model import Array, Mode
from ...model.section.rigid import rigid_fit
from ...modes.search import FEW, RIGID, released_distortional, released_global, released_local, search_bound
from ...numerics.eigen import lowest_eigenpairs
from ...numerics.follow import STARTS, as_eigenpairs
from ...numerics.problem import SparseProblem
from ..assembly.longitudinal import polynomials
from ..assembly.springs import holding_springs, nodal_forces
from ..section.builder import ModeBuilder
from ..section.pure import RigidSection
from ..section.waves import Waves
from .series import MAX_UNKNOWNS, MIN_TERMS, SeriesModel, terms_for

# A buckle at a free end dies out within this many half-waves.
END_ZONE = 10
LONG_TERMS = 6


def global_mode(
    builder: ModeBuilder, length: float, ends: str, curve: Waves, lowest: list[Mode]
) -> Mode | None:
    """The lowest global root under the load of the rigid section, or else that load."""
    if lowest[0].is_global:
        return lowest[0]
    strips = builder.strips
    level = strips.search_level
    terms = MIN_TERMS
    if strips.section.links:
        # On a foundation, the global mode has many half-waves.
        waves = [wave for wave in curve if strips.section.geometry.size < wave.half_wavelength < length]
        waves = [wave for wave in waves if wave.factor < np.inf and builder.motion(wave).family == "global"]
        if strips.can_move_rigidly and waves:
            waves += RigidSection(strips).lowest(curve.half_wavelength[curve.half_wavelength < length])
        if waves:
            weakest = min(waves, key=lambda wave: wave.factor)
            terms = min(
                terms_for(1.5 * length / weakest.half_wavelength), MAX_UNKNOWNS // strips.level(level).size
            )
    series = polynomials(max(terms, MIN_TERMS))
    fallback = None
    if strips.can_move_rigidly:
        rigid = SeriesModel(
            builder,
            level=level,
            length=length,
            series=series,
            ends=ends,
            elements=strips.rigid_elements,
            allowed=strips.rigid_unknowns,
        )
        factors, vectors = rigid.eigenpairs(1)
        if len(factors):
            fallback = rigid.mode(max(float(factors[0]), lowest[0].factor), vectors[:, 0], note=RIGID)
    bound = search_bound(strips.section, strips.stress, fallback)
    if listed := next((mode for mode in lowest if mode.is_global and mode.factor <= bound), None):
        return listed

    model = SeriesModel(builder, level, length, series, ends)
    on_sections = partial(_spread, model, *_section_forces(builder, level))
    pair = released_global(model, on_sections, partial(_in_long_waves, model), bound)
    if pair is None:
        return fallback
    # The lowest mode comes from a richer model, so a root that lies beside it may stray just under it.
    return pair if pair.factor > lowest[0].factor else fallback


def _section_forces(builder: ModeBuilder, level: int) -> tuple[Array, Array]:
    """[unknown, rigid motion]: each motion itself, and the forces that drive it without bending the walls."""
    basis = builder.strips.level(level).basis
    sampler = builder.strips.sampled(level, np.eye(basis.size)).reshape(basis.size, -1).T
    scale = np.linalg.norm(sampler, axis=0) + basis.is_axial
    scale[scale == 0] = 1
    shapes = np.linalg.lstsq(sampler / scale, builder.classifier.rigid, rcond=1e-9)[0] / scale[:, None]
    return shapes, (rigid_fit(builder.strips.section, *builder.strips.samples) @ sampler).T


def own_local(builder: ModeBuilder, length: float, ends: str, section: Mode) -> Mode | None:
    """The member's lowest local mode, given that of its `section`."""
    model = _end_zone(builder, length, ends, section.half_wavelength)
    strips = builder.strips
    if not strips.section.folds.is_line.any():
        factors, vectors = model.eigenpairs(4 * STARTS)
        found = (model.mode(*pair) for pair in as_eigenpairs(factors, vectors))
        return next((mode for mode in found if mode.kind == "local"), None)

    springs = SeriesModel(
        builder,
        level=model.level,
        length=model.length,
        series=model.series,
        ends=ends,
        elements=[holding_springs(model.basis)],
    )
    held = SparseProblem(model.problem.K + springs.problem.K, model.problem.G)
    factors, vectors = lowest_eigenpairs(held, STARTS, strips.max_factor, rough=True)
    starts = as_eigenpairs(factors, vectors)
    return released_local(model, starts)


def own_distortional(
    builder: ModeBuilder, length: float, ends: str, section: Mode | None, local: Mode | None
) -> Mode | None:
    """The member's lowest distortional mode, given that of its `section`."""
    wave = section.half_wavelength if section else None
    model = _end_zone(builder, length, ends, wave)
    patterns = nodal_forces(model.basis, builder.strips.distorting_forces)
    stiffness = builder.strips.level(model.level).harmonic.dense(np.pi / (wave or length))[0]
    shapes = np.linalg.solve(stiffness.real, patterns)
    shapes = shapes @ np.linalg.pinv(patterns.T @ shapes, 1e-12)
    return released_distortional(model, partial(_spread, model, shapes, patterns), local)


def next_modes(builder: ModeBuilder, length: float, ends: str) -> list[Mode]:
    """The member's few lowest roots in long waves, to a few tenths of a per cent."""
    model = _end_zone(builder, length, ends, None)
    factors, vectors = lowest_eigenpairs(
        model.problem, FEW, builder.strips.max_factor, model.unshifted, rough=True
    )
    return model.modes(factors, vectors)


def _end_zone(builder: ModeBuilder, length: float, ends: str, half_wavelength: float | None) -> SeriesModel:
    """The member, or as much of it as waves of this length can feel from one end."""
    strips = builder.strips
    wave = half_wavelength or length / 2
    zone = min(length, END_ZONE * wave)
    level = strips.search_level
    series = polynomials(max(terms_for(2 * zone / wave), MIN_TERMS))
    if series.size * strips.level(level).basis.size > MAX_UNKNOWNS:
        level = 0
    return SeriesModel(builder, level, zone, series, ends)


def _spread(model: SeriesModel, shapes: Array, patterns: Array, forces: Array) -> Array:
    """For each term, the work of `forces` [unknown, vector] on the `shapes`, put back as the `patterns`."""
    return np.asarray((patterns @ (shapes.T @ model.amplitudes(forces)))[model.kept])


def _in_long_waves(model: SeriesModel, forces: Array) -> Array:
    """The `forces` [unknown, vector] on the first terms of the series alone."""
    by_term = model.amplitudes(forces)
    by_term[LONG_TERMS:] = 0
    return np.asarray(by_term[model.kept])
