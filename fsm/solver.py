"""The two public entry points of the strip solver."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ..model import Analysis, Array, InputError, Load, Member, Mode, Result, Section, Signature
from ..model.base.arguments import checked_arguments
from ..model.base.frozen import read_only
from ..model.member import checked_length
from ..model.prebuckling import restraint_warnings
from ..model.results.advice import (
    NO_COMPRESSION,
    NO_ROOT,
    own_bending_warnings,
    section_warnings,
    strength_warnings,
    tie_warnings,
)
from ..model.results.results import log_outcome, log_start
from ..model.section.section import unit_warnings
from ..model.solid.idealise import idealise
from ..numerics.problem import one_blas_thread
from .member.modes import MemberModes, member_modes
from .section.builder import ModeBuilder
from .section.curve import (
    automatic_curve,
    has_dip_past_survey,
    minimum_mode,
    requested_range,
    signature_curve,
    survey,
)
from .section.kinds import distortional_mode, local_mode
from .section.model import SectionModel
from .section.pure import class_curves
from .section.strips import strip_model
from .section.waves import Waves

SHEAR_ALONE = (
    "Strips take V_z as shear stress alone, without the moment that it builds up along the member, "
    'so the real member may buckle far sooner. Use solver = "fem" to include it.'
)
LOST_MINIMUM = "A minimum of the curve, at a factor of {:.4g} or less, did not converge and is left out."


@checked_arguments
def signature(
    section: Section,
    load: Load,
    half_wavelengths: Sequence[float] | None = None,
    *,
    theory: str = "thin",
    modes: int = 1,
    strips: str = "converged",
    pure_curves: bool = False,
    curve_ends: str | None = None,
    curve_terms: Sequence[Sequence[int]] | None = None,
    classes: Sequence[str] = (),
    units: str | None = None,
    solver: str | None = None,
    mesh_size: float | None = None,
) -> Signature:
    """The signature curve of a section: its lowest factors against the length of one half-wave.

    Args:
        section: Any section.
        load: The reference load, which every factor multiplies.
        half_wavelengths: The lengths of one half-wave on the curve. By default the range is automatic.
        theory: "thin"; "thick" to include shear through the walls; or "solid" for elasticity in three
            dimensions.
        modes: How many of the lowest modes to find.
        strips: "converged" for 0.1%, or "classic" for one cubic strip to a wall, as in CUFSM.
        pure_curves: Whether to add a curve for each class of deformation.
        curve_ends: With this, the curve is that of whole members with these ends, and `half_wavelengths` are
            their lengths.
        curve_terms: For each of those lengths, the trigonometric terms to use in place of a converged series.
        classes: The only classes of deformation that classic strips may have, as in the cFSM of CUFSM.
        units: The unit system, for captions: "N-mm", "N-m", "lb-in" or "kip-in". Nothing is converted.
        solver: Strips ignore it, and warn if it is "fem".
        mesh_size: Strips ignore it, with a warning.

    Returns:
        The curve.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> curve = ob.fsm.signature(section, ob.Load(N=1000), half_wavelengths=[400, 2400])
        >>> curve.factor.round().tolist(), curve.kind
        ([327.0, 494.0], ('local', 'flexural'))
    """
    analysis = Analysis(
        solver=solver,
        theory=theory,
        half_wavelengths=half_wavelengths,
        modes=modes,
        mesh_size=mesh_size,
        strips=strips,
        pure_curves=pure_curves,
        curve_ends=curve_ends,
        curve_terms=curve_terms,
        classes=classes,
    )
    solved = idealise(section, None, load, analysis)
    model = section_model(solved.section, load, solved.analysis)
    warnings = (*unit_warnings(section, units), *solved.warnings, *_shell_option_warnings(analysis))
    curve = _curve(ModeBuilder(model, units))
    if warnings:
        return dataclasses.replace(curve, warnings=(*warnings, *curve.warnings))
    return curve


@checked_arguments
def solve(
    member: Member | Section,
    load: Load,
    *,
    curve: bool = True,
    half_wavelengths: Sequence[float] | None = None,
    theory: str = "thin",
    modes: int = 1,
    strips: str = "converged",
    pure_curves: bool = False,
    curve_ends: str | None = None,
    curve_terms: Sequence[Sequence[int]] | None = None,
    classes: Sequence[str] = (),
    units: str | None = None,
    solver: str | None = None,
    mesh_size: float | None = None,
) -> Result:
    """The critical loads of a prismatic member under uniform actions, by finite strips.

    Args:
        member: The member. A bare section gives its local and distortional loads alone.
        load: The reference load, which every factor multiplies.
        curve: Whether to keep the signature curve. The loads are the same without it.
        half_wavelengths: The lengths of one half-wave on the curve. By default the range is automatic.
        theory: "thin"; "thick" to include shear through the walls; or "solid" for elasticity in three
            dimensions.
        modes: How many of the lowest modes to find.
        strips: "converged" for 0.1%, or "classic" for one cubic strip to a wall, as in CUFSM.
        pure_curves: Whether to add a curve for each class of deformation.
        curve_ends: With this, the curve is that of whole members with these ends, and `half_wavelengths` are
            their lengths.
        curve_terms: For each of those lengths, the trigonometric terms to use in place of a converged series.
        classes: The only classes of deformation that classic strips may have, as in the cFSM of CUFSM.
        units: The unit system, for captions: "N-mm", "N-m", "lb-in" or "kip-in". Nothing is converted.
        solver: Strips ignore it, and warn if it is "fem".
        mesh_size: Strips ignore it, with a warning.

    Returns:
        The modes and the curve. Read its `warnings`.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> result = ob.fsm.solve(ob.Member(section, length=2400), ob.Load(N=1000))
        >>> result.critical.kind, round(result.critical.factor, 1)
        ('local', 326.8)
    """
    analysis = Analysis(
        solver=solver,
        theory=theory,
        half_wavelengths=half_wavelengths,
        modes=modes,
        mesh_size=mesh_size,
        strips=strips,
        pure_curves=pure_curves,
        curve_ends=curve_ends,
        curve_terms=curve_terms,
        classes=classes,
    )
    if isinstance(member, Member):
        section = member.section
        whole_member = member
    else:
        section = member
        whole_member = None
    result = solve_checked(section, whole_member, load, analysis, units=units, with_curve=curve)
    if warnings := _shell_option_warnings(analysis):
        return dataclasses.replace(result, warnings=(*warnings, *result.warnings))
    return result


def solve_checked(
    section: Section,
    member: Member | None,
    load: Load,
    analysis: Analysis,
    *,
    units: str | None,
    with_curve: bool,
) -> Result:
    """`solve`, for options that are an `Analysis` already."""
    warnings = unit_warnings(section, units)
    log_start("strips", section, load)
    solved = idealise(section, member, load, analysis)
    result = _solve(solved.section, solved.member, load, solved.analysis, units=units, with_curve=with_curve)
    if section.solid:
        warnings += solved.warnings
        result = dataclasses.replace(result, section=section, member=member)
    log_outcome(result)
    if warnings:
        return dataclasses.replace(result, warnings=(*warnings, *result.warnings))
    return result


def curve_mode(section: Section, load: Load, analysis: Analysis, length: float, units: str | None) -> Mode:
    """The lowest mode at one point of the curve that `analysis` asks for."""
    solved = idealise(section, None, load, analysis)
    builder = ModeBuilder(section_model(solved.section, load, solved.analysis), units)
    checked_length("half-wavelength", length, solved.section)
    if analysis.classes:
        raise InputError("analysis.classes", "such a curve has modes at its minima alone", "Choose a minimum")
    if analysis.curve_ends:
        from .member.series import length_curve

        lengths = list(analysis.half_wavelengths or ())
        terms = analysis.curve_terms and [analysis.curve_terms[lengths.index(length)]]
        with one_blas_thread():
            [modes], _ = length_curve(
                builder, np.array([length]), analysis.curve_ends, terms, automatic_curve(builder.model)
            )
    else:
        wave = builder.model.lowest(np.array([length]))[0]
        modes = [builder.mode(wave)] if wave.factor < np.inf else []
    if not modes:
        raise InputError("half-wavelength", "nothing buckles in this wave", "Choose another")
    return modes[0]


def _solve(
    section: Section,
    member: Member | None,
    load: Load,
    analysis: Analysis,
    *,
    units: str | None,
    with_curve: bool,
) -> Result:
    check_prismatic(member)
    model = section_model(section, load, analysis)
    builder = ModeBuilder(model, units)
    if analysis.classes:
        if member:
            raise InputError(
                "analysis.classes", "this is for a section's curve alone", "Remove it, or the member"
            )
        return _in_classes(builder)

    waves, dips = survey(model)
    minima = tuple(minimum_mode(builder, wave) for wave in dips if wave.converged)
    curve = _curve(builder, minima) if with_curve else None
    found = MemberModes()
    if model.stress.peak:
        local = local_mode(builder, waves, minima)
        found = MemberModes(local=local, distortional=distortional_mode(builder, waves, minima, local))
        if member:
            found = member_modes(builder, member, waves, found)

    critical = found.lowest[0] if found.lowest else None
    warnings = [*found.warnings, *input_warnings(model, member)]
    if curve:
        warnings += curve.warnings
    warnings += strength_warnings(section, critical or found.local)
    if member and load.V_z:
        warnings.append(SHEAR_ALONE)
    warnings += [LOST_MINIMUM.format(wave.factor) for wave in dips if not wave.converged]
    buckles = critical is not None if member else waves.factor.min() < np.inf
    if not model.stress.peak:
        warnings.append(NO_COMPRESSION)
    elif not buckles:
        warnings.append(NO_ROOT)
    return Result(
        solver="fsm",
        theory=analysis.theory,
        critical=critical,
        local=found.local,
        distortional=found.distortional,
        global_=found.global_,
        modes=found.lowest,
        signature=curve,
        warnings=tuple(warnings),
        section=section,
        member=member,
        load=load,
        units=units,
    )


def check_prismatic(member: Member | None) -> None:
    if member and not member.is_prismatic:
        raise InputError(
            "member", "strips cannot model holes, stiffeners, braces or battens", 'Use solver = "fem"'
        )


def input_warnings(model: SectionModel, member: Member | None) -> list[str]:
    warnings = [
        *section_warnings(model.section, model.analysis.theory),
        *restraint_warnings(model.section, model.load, member),
    ]
    if member:
        warnings += tie_warnings(member)
    if model.section.solid:
        return warnings
    return [*warnings, *own_bending_warnings(model.section, model.load)]


def _shell_option_warnings(analysis: Analysis) -> list[str]:
    warnings = []
    if analysis.solver == "fem":
        warnings.append(
            'solver = "fem" has no effect here: this result is by strips. Call fem.solve for shells.'
        )
    if analysis.mesh_size is not None:
        warnings.append("mesh_size has no effect here: this result is by strips. Call fem.solve for shells.")
    return warnings


def section_model(section: Section, load: Load, analysis: Analysis) -> SectionModel:
    if not load.is_uniform:
        raise InputError(
            "load",
            'strips cannot model transverse loads, unequal end moments or bending = "held"',
            'Use solver = "fem"',
        )
    if section.solid:
        from .solid.prisms import solid_model

        return solid_model(section, load, analysis)
    return strip_model(section, load, analysis)


def _in_classes(builder: ModeBuilder) -> Result:
    # This imports SciPy, which most solutions do without.
    from .section.chosen_classes import solve_in_classes

    return solve_in_classes(builder)


def _curve(builder: ModeBuilder, minima: tuple[Mode, ...] | None = None) -> Signature:
    model = builder.model
    lengths = requested_range(builder.model)
    if model.analysis.classes and (curve := _in_classes(builder).signature):
        return curve
    if lengths is None:
        waves = automatic_curve(model)
        if minima and has_dip_past_survey(model, waves):
            minima = None
        curve = signature_curve(builder, waves, minima)
    elif model.analysis.curve_ends:
        curve = _length_curve(builder, lengths, automatic_curve(model))
    else:
        curve = signature_curve(builder, model.lowest(lengths), minima)
    if not model.analysis.pure_curves:
        return curve
    return dataclasses.replace(curve, pure=class_curves(builder, curve.half_wavelength))


def _length_curve(builder: ModeBuilder, lengths: Array, waves: Waves) -> Signature:
    from .member.series import length_curve

    analysis = builder.model.analysis
    with one_blas_thread():
        found, unconverged = length_curve(
            builder, lengths, analysis.curve_ends or "", analysis.curve_terms, waves
        )
    factors = np.full((len(lengths), analysis.modes), np.inf)
    for row, modes in zip(factors, found, strict=True):
        row[: len(modes)] = [mode.factor for mode in modes]
    kinds = tuple(modes[0].kind if modes else None for modes in found)
    warnings = [
        f"The curve is that of {analysis.curve_ends} members against their length, not a signature curve."
    ]
    if analysis.curve_terms:
        warnings[0] += " It has the given terms alone, and may miss a lower mode."
    if unconverged:
        listed = ", ".join(f"{length:.4g}" for length in unconverged)
        warnings.append(
            f"The curve is not converged to 0.1%, and may be too high, at these lengths: {listed}."
        )
    return Signature(
        half_wavelength=read_only(lengths),
        factors=read_only(factors),
        _minima=tuple,
        _kinds=lambda: kinds,
        warnings=tuple(warnings),
        ends=analysis.curve_ends,
        units=builder.units,
    )
