"""The one member, and its load, that stand for a situation in a nonlinear analysis."""

import dataclasses

from ....model import InputError, Load, Member
from ....model.member import EFFECTIVE_LENGTH_FACTORS
from .creep import with_moduli_scaled
from .diagram import FREE, GUIDED, PINNED
from .situation import ROUNDING, Situation

TESTED = ("N_tested", "M_y_tested", "M_z_tested", "V_z_tested", "local_stress")


def path_model(situation: Situation) -> tuple[Member, Load]:
    """The member as it is built. A plain one under uniform actions may be a pinned one of its effective length."""
    _refuse_other_sources(situation)
    design = situation.design
    given = situation.member
    diagram = situation.diagram
    lengths = situation.lengths
    section = with_moduli_scaled(situation.given_section, *situation.scales, situation.eta)
    is_column = not (diagram.largest or situation.M_z)
    flexural = [lengths.y, lengths.z] if situation.N > 0 else []
    lateral = [lengths.lateral] if design.lateral_length or not is_column else []
    longest = max([*flexural, *lateral])

    ends = situation.ends
    if ends not in (FREE, GUIDED) and not (is_column and given and not given.is_prismatic):
        ends = PINNED
    ideal = EFFECTIVE_LENGTH_FACTORS[ends] * given.length if given else longest
    if given is None and diagram.is_loaded:
        raise InputError(
            "member", "a nonlinear analysis of loads on a span needs it", "Add [member] with a length"
        )
    if given is None or (given.is_prismatic and diagram.is_uniform and abs(longest / ideal - 1) > ROUNDING):
        member = Member(section, longest)
        ideal = longest
    else:
        member = situation.as_built(section, ends, situation.eta)
        _refuse_sway(situation, ends, is_column=is_column)
    stated = (
        design.effective_length,
        design.effective_length_y,
        design.effective_length_z,
        design.lateral_length,
    )
    if any(length and length < (1 - ROUNDING) * ideal for length in stated):
        situation.remarks.warn(
            "A nonlinear analysis has one member, so a shorter effective_length or lateral_length does not count. "
            "Give its restraints as member.braces."
        )

    on_force = _raised(situation, "axial force", longest / ideal if flexural else 1)
    on_moments = _raised(situation, "moments", max(lateral, default=0) / ideal if not is_column else 1)
    bay = situation.whole_bay(member.length, member.ends if member.ends in (FREE, GUIDED) else PINNED)
    member = dataclasses.replace(member, braces=[*member.braces, *bay.member(section).braces])
    load = bay._replace(diagram=bay.diagram.times(on_moments)).load(
        1.0,
        N=max(situation.N, 0) * on_force,
        M_z=situation.M_z * on_moments,
        bearing=design.bearing if bay.diagram.points else None,
    )
    return member, load


def _refuse_other_sources(situation: Situation) -> None:
    design = situation.design
    if design.restrained:
        raise InputError(
            "design.restrained",
            "a nonlinear analysis needs the restraints themselves",
            "Remove it, and give section.restraints or member.braces",
        )
    for key in TESTED:
        if getattr(design, key):
            raise InputError(
                f"design.{key}",
                "a test and a nonlinear analysis cannot both give the resistance",
                'Remove it, or use critical_loads = "fem"',
            )


def _refuse_sway(situation: Situation, ends: str, *, is_column: bool) -> None:
    if situation.N > 0 and not is_column and ends == PINNED and situation.lengths.sways:
        raise InputError(
            "design.critical_loads",
            "an effective length over the member's means that it sways with its frame, which magnifies its end "
            "moments, and a path of one member has no frame",
            'Use "fem"',
        )


def _raised(situation: Situation, noun: str, lengthened: float) -> float:
    """Ends that are less stiff than the model's lower its critical load, which a larger load makes up for."""
    if lengthened <= 1 + ROUNDING:
        return 1.0
    situation.remarks.warn(
        f"The effective length is {lengthened:.3g} times that of the member as it is modelled, so its path is "
        f"followed with {lengthened**2:.3g} times the {noun}."
    )
    return lengthened**2
