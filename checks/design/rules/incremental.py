"""The resistance from an incremental analysis of the imperfect member: CNR 3.8(5).

Dividing every modulus and strength by γ divides every load of the path by γ. So the path is followed with what
creep and the environment leave of the characteristic values, and its load is divided.
"""

import dataclasses
import math
from collections.abc import Callable
from typing import NamedTuple

from ....model import InputError, JunctionStrength, Load, Member, Nonlinear, NonlinearResult
from ....model.base.units import FORCE, LENGTH, MOMENT, NUMBER
from ....model.member import EFFECTIVE_LENGTH_FACTORS
from ....model.results.captions import governing_text, imperfection_text
from ....model.results.results import GLOBAL_KINDS
from ....model.section.material import STRENGTHS
from ..basis.creep import with_moduli_scaled
from ..basis.diagram import FREE, GUIDED, PINNED
from ..basis.outcome import Check, Checks
from ..basis.situation import ROUNDING, Situation
from ..basis.working import Working

CLAUSE = "CNR 3.8(5)"
# Ascione and others (2015), as Minghini, Tullini and Ascione report it.
SIDEWAYS_LIMIT = 400.0
# The linear checks whose actions the path carries.
SUPERSEDED = (
    "compression_buckling",
    "torsional_buckling",
    "bending_buckling",
    "bending_local",
    "bending_buckling_z",
    "compression_bending_buckling",
    "biaxial_buckling",
    "combined_local",
    "solver_buckling",
)


class Incremental(NamedTuple):
    """The caller's analysis, and the case's options for it."""

    follow: Callable[[Member, Load, Nonlinear], NonlinearResult]
    options: Nonlinear


def has_other_actions(situation: Situation) -> bool:
    """Whether any action is left that the path does not carry."""
    has_own_shear = (
        bool(situation.stated_shear) and situation.V_z > (1 + 2 * ROUNDING) * situation.implied_shear
    )
    has_own_force = situation.is_ultimate and bool(situation.design.F_Ed)
    return bool(situation.T or situation.V_y or has_own_shear or has_own_force)


def incremental_checks(situation: Situation, analysis: Incremental) -> Checks:
    # CNR 4.2.2(2) lets tension, which only helps, be left out.
    actions = {"N": max(situation.N, 0), "M_y": situation.diagram.largest, "M_z": abs(situation.M_z)}
    actions = {name: size for name, size in actions.items() if size}
    if not actions:
        return
    for key in STRENGTHS:
        situation.characteristic(key)
    member, load = _model(situation)
    options = _with_design_junctions(situation, analysis.options)
    result = analysis.follow(member, load, options)
    for warning in result.warnings:
        situation.remarks.warn(warning)
    yield _name(actions), _resistance(situation, result, actions)
    if not situation.is_ultimate and "M_y" in actions:
        yield "sideways_deflection", _sideways(analysis, member, load, options, result)


def _name(actions: dict[str, float]) -> str:
    if len(actions) > 1:
        return "compression_bending_buckling" if "N" in actions else "biaxial_buckling"
    return {"N": "compression_buckling", "M_y": "bending_buckling", "M_z": "bending_buckling_z"}[
        next(iter(actions))
    ]


def _with_design_junctions(situation: Situation, options: Nonlinear) -> Nonlinear:
    junction = options.junction_strength
    if junction:
        given = dataclasses.asdict(junction)
        junction = JunctionStrength(**{key: value and value * situation.eta for key, value in given.items()})
    elif situation.given_section.junction_lines.is_junction.any():
        situation.remarks.not_checked["web-flange junctions"] = "section.junction_strength is not given"
    if options.factors:
        situation.remarks.warn("No check uses nonlinear.factors.")
    return dataclasses.replace(options, factors=None, junction_strength=junction)


def _model(situation: Situation) -> tuple[Member, Load]:
    """The member as it is built. A plain one under uniform actions may be a pinned one of its effective length."""
    design = situation.design
    given = situation.member
    diagram = situation.diagram
    section = with_moduli_scaled(situation.given_section, *situation.scales, situation.eta)
    if design.restrained:
        raise InputError(
            "design.restrained",
            "a nonlinear analysis needs the restraints themselves",
            "Remove it, and give section.restraints or member.braces",
        )
    lengths = situation.lengths
    ends = situation.ends if situation.ends in (FREE, GUIDED) else PINNED
    is_column = not (diagram.largest or situation.M_z)
    stated = [lengths.y, lengths.z] if situation.N > 0 else []
    if not is_column or design.lateral_length:
        stated.append(lengths.lateral)
    if given and not given.is_prismatic and is_column:
        ends = situation.ends
    ideal = EFFECTIVE_LENGTH_FACTORS[ends] * given.length if given else math.inf

    is_plain = (given is None or given.is_prismatic) and not diagram.is_loaded
    is_ideal = given is not None and abs(max(stated) / ideal - 1) <= ROUNDING
    if is_plain and not is_ideal and (diagram.is_uniform or given is None):
        member = Member(section, max(stated))
    elif given is None:
        raise InputError(
            "member", "a nonlinear analysis of loads on a span needs it", "Add [member] with a length"
        )
    else:
        member = situation.as_built(section, ends, situation.eta)
        _check_ends(situation, ends, max(stated) / ideal)
    if min(stated) < (1 - ROUNDING) * min(max(stated), ideal) and _states_lengths(situation):
        situation.remarks.warn(
            "A nonlinear analysis has one member, so a shorter effective_length or lateral_length does not count. "
            "Give its restraints as member.braces."
        )
    bay = situation.whole_bay(member.length, member.ends if member.ends in (FREE, GUIDED) else PINNED)
    member = dataclasses.replace(member, braces=[*member.braces, *bay.member(section).braces])
    bearing = design.bearing if bay.diagram.points else None
    return member, bay.load(1.0, N=max(situation.N, 0), M_z=situation.M_z, bearing=bearing)


def _states_lengths(situation: Situation) -> bool:
    design = situation.design
    return bool(
        design.effective_length
        or design.effective_length_y
        or design.effective_length_z
        or design.lateral_length
    )


def _check_ends(situation: Situation, ends: str, lengthened: float) -> None:
    if lengthened <= 1 + ROUNDING:
        return
    if _states_lengths(situation) or situation.design.frame:
        raise InputError(
            "design.critical_loads",
            "a nonlinear analysis takes this member as it is built, which is stiffer than its effective length says",
            'Give the member that length with pinned ends, or use "fem"',
        )
    situation.remarks.warn(
        f"The nonlinear analysis takes the ends as ideally {ends}. Real clamps are less stiff."
    )


def _resistance(situation: Situation, result: NonlinearResult, actions: dict[str, float]) -> Check:
    working = Working()
    for number, imperfection in enumerate(result.imperfections, 1):
        dimension = NUMBER if imperfection.shape == "twist" else LENGTH
        working.take(
            f"e_{number}", imperfection.size, dimension, imperfection_text(imperfection, result.units)
        )
    if result.critical_factor:
        working.take("alpha_cr", result.critical_factor, source="the perfect member's buckling factor")
    reached = float(result.steps.factor[result.steps.stable].max())
    note = governing_text(result)
    factor = working.take("alpha", result.resistance or reached, source=f"the path's factor: {note}")
    symbol = "alpha"
    if result.critical_kind in GLOBAL_KINDS and result.critical_factor and result.critical_factor < factor:
        # A beam goes on to carry more, but only by rolling over.
        symbol = "alpha_cr"
        factor = result.critical_factor
        note = f"{result.critical_kind} buckling, past which no reserve is counted"
    gamma = working.take("gamma", situation.gamma)
    if len(actions) > 1:
        return working.interaction(CLAUSE, f"gamma/{symbol}", gamma / factor, note=note)
    [(action, size)] = actions.items()
    letter = action[0]
    dimension = FORCE if action == "N" else MOMENT
    working.take(f"{letter}_Ed", size, dimension)
    working.derive(f"{letter}_Rd", f"{symbol}·{letter}_Ed/gamma", factor * size / gamma, dimension)
    return working.check(CLAUSE, f"{letter}_Ed", f"{letter}_Rd", note=note)


def _sideways(
    analysis: Incremental, member: Member, load: Load, options: Nonlinear, first: NonlinearResult
) -> Check:
    working = Working()
    span = working.take("L", member.length, LENGTH)
    most = working.derive("v_max", f"L/{SIDEWAYS_LIMIT:g}", span / SIDEWAYS_LIMIT, LENGTH)
    result = analysis.follow(
        member, load, dataclasses.replace(options, imperfections=first.imperfections, factors=[1])
    )
    note = None
    if len(result.path.factor) and not result.limit:
        working.take("v", result.path.sideways[0], LENGTH, "of the axis, from the imperfect shape")
    else:
        reached = result.limit.factor if result.limit else float(result.steps.factor.max())
        note = "the beam does not carry this load, so its deflection is past any limit"
        working.take("v", max(float(result.steps.sideways.max()), most / reached), LENGTH, "at least")
    return working.check("MTA, after Ascione 2015", "v", "v_max", note=note)
