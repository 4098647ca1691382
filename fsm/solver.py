"""The two public entry points of the strip solver."""

from collections.abc import Sequence

import numpy as np

from ..model import Analysis, InputError, Load, Member, Mode, Result, Section, Signature
from ..model.advice import section_warnings, strength_warnings
from . import pinned
from .curve import automatic_range, local_mode, minimum_mode, refined_minima, requested_range, signature_curve
from .modes import Modes
from .strips import Strips


def signature(
    section: Section,
    load: Load,
    half_wavelengths: Sequence[float] | None = None,
    *,
    modes: int = 1,
    theory: str = "thin",
    strips: str = "converged",
    units: str | None = None,
) -> Signature:
    """The lowest `modes` factors against the length of one half-wave, over an automatic range by default."""
    analysis = Analysis(theory=theory, half_wavelengths=half_wavelengths, modes=modes, strips=strips)
    model = _model(section, load, analysis)
    lengths = requested_range(model)
    return signature_curve(
        Modes(model, units), model.lowest(automatic_range(model) if lengths is None else lengths)
    )


def solve(
    member: Member | Section,
    load: Load,
    *,
    half_wavelengths: Sequence[float] | None = None,
    modes: int = 1,
    theory: str = "thin",
    strips: str = "converged",
    units: str | None = None,
) -> Result:
    """The critical loads of a prismatic member under uniform actions; of a bare section, its own alone.

    The options are those of `Analysis`. `units` only labels pictures.
    """
    analysis = Analysis(theory=theory, half_wavelengths=half_wavelengths, modes=modes, strips=strips)
    whole = member if isinstance(member, Member) else None
    section = member.section if isinstance(member, Member) else member
    if whole and not whole.is_prismatic:
        raise InputError("member", "strips cannot model holes, stiffeners or braces", 'Use solver = "fem"')
    model = _model(section, load, analysis)
    describing, lengths = Modes(model, units), requested_range(model)

    waves = model.lowest(automatic_range(model))
    minima = tuple(minimum_mode(describing, wave) for wave in refined_minima(model, waves))
    curve = signature_curve(describing, waves if lengths is None else model.lowest(lengths), minima)
    local = local_mode(describing, minima) if model.stress.peak else None
    distortional = min(
        (mode for mode in minima if mode.kind == "distortional"), key=lambda m: m.factor, default=None
    )
    lowest, global_, warnings = (
        _member_modes(describing, whole) if whole and model.stress.peak else ([], None, [])
    )

    critical = lowest[0] if lowest else None
    warnings += [*section_warnings(section, analysis.theory), *curve.warnings]
    warnings += strength_warnings(section, critical or local)
    if not model.stress.peak:
        warnings.append("No buckling: nothing is in compression.")
    elif not (critical if whole else np.isfinite(curve.factor).any()):
        warnings.append("No buckling: the tension would reach E_L first.")
    return Result(
        "fsm",
        analysis.theory,
        critical,
        local,
        distortional,
        global_,
        tuple(lowest),
        curve,
        tuple(warnings),
        section,
        whole,
        load,
        units,
    )


def _model(section: Section, load: Load, analysis: Analysis) -> Strips:
    if not isinstance(section, Section) or not isinstance(load, Load):
        raise InputError(
            "arguments", "the strip solver needs a section and a load", "Give a Section, then a Load"
        )
    if not load.is_uniform:
        raise InputError(
            "load", "strips cannot model transverse loads or unequal end moments", 'Use solver = "fem"'
        )
    return Strips(section, load, analysis)


def _member_modes(modes: Modes, member: Member) -> tuple[list[Mode], Mode | None, list[str]]:
    lowest = pinned.lowest_modes(modes, member.length, modes.strips.analysis.modes)
    if lowest and lowest[0].is_global and lowest[0].half_waves == 1:
        return lowest, lowest[0], []
    return lowest, *pinned.global_mode(modes, member.length)
