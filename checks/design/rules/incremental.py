"""The resistance from an incremental analysis of the imperfect member: CNR 3.8(5).

Dividing every modulus and strength by γ divides every load of the path by γ. So the path is followed with what
creep and the environment leave of the characteristic values, and its load is divided.
"""

import dataclasses
import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ....model import JunctionStrength, Load, Member, Nonlinear, NonlinearResult
from ....model.base.units import FORCE, LENGTH, LINE_FORCE, MOMENT, NUMBER
from ....model.results.captions import governing_text, imperfection_text
from ....model.results.results import GLOBAL_KINDS
from ....model.section.material import STRENGTHS
from ....model.stress import shear_stress
from ..basis.outcome import Check, Checks
from ..basis.path_model import path_model
from ..basis.situation import ROUNDING, Situation
from ..basis.working import Working
from ..critical_loads.solved import Factors, Solver
from .torsion import cell_flow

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


def incremental_checks(situation: Situation, analysis: Incremental, solver: Solver) -> Checks:
    # CNR 4.2.2(2) lets tension, which only helps, be left out.
    actions = {"N": max(situation.N, 0), "M_y": situation.diagram.largest, "M_z": abs(situation.M_z)}
    actions = {name: size for name, size in actions.items() if size}
    if not actions:
        return
    for key in STRENGTHS:
        situation.characteristic(key)
    member, load = path_model(situation)
    options = _design_options(situation, analysis.options)
    result = analysis.follow(member, load, options)
    for warning in result.warnings:
        situation.remarks.warn(warning)
    cap = _reserve_cap(
        situation, result, options, partial(solver, member, load, by_shells=True, each_kind=True)
    )
    yield _name(actions), _resistance(situation, result, actions, cap)
    if not situation.is_ultimate and "M_y" in actions:
        span = min(member.length, situation.member.length if situation.member else math.inf)
        at_load = dataclasses.replace(options, imperfections=result.imperfections, factors=[1])
        yield "sideways_deflection", _sideways(analysis.follow(member, load, at_load), span)


def junction_checks(situation: Situation, analysis: Incremental) -> Checks:
    """Under the actions that the path does not carry."""
    strength = analysis.options.junction_strength
    if strength is None:
        return
    section = situation.given_section
    in_cells = situation.T if section.properties.cells else 0.0
    if (situation.T and not in_cells) or (situation.is_ultimate and situation.design.F_Ed):
        situation.remarks.leave_out(
            situation.named("junction"), "what a torque on open walls or F_Ed puts on it is left out"
        )
    if strength.shear is None or not (situation.V_z or situation.V_y or in_cells):
        return
    geometry = section.geometry
    on_junction = section.junction_lines.is_junction[geometry.ends]
    flows = sum(
        np.abs(shear_stress(section, *forces)[:, ::2]) * geometry.t[:, None]
        for forces in ((situation.V_y, 0.0), (0.0, situation.V_z))
    )
    if in_cells:
        flows = flows + abs(in_cells) * cell_flow(section)[:, None]
    working = Working()
    working.take("v_Ed", np.max(flows * on_junction), LINE_FORCE, "the shear flow of beam theory")
    left = working.take("eta", situation.eta) * working.take("v_Rk", strength.shear, LINE_FORCE)
    working.derive("v_Rd", "eta·v_Rk/gamma", left / working.take("gamma", situation.gamma), LINE_FORCE)
    yield "junction_shear", working.check("added", "v_Ed", "v_Rd")


def _carried(result: NonlinearResult) -> float:
    return result.resistance or float(result.steps.factor[result.steps.stable].max())


def _reserve_cap(
    situation: Situation, result: NonlinearResult, options: Nonlinear, solve: Callable[[], Factors]
) -> tuple[float, str] | None:
    """The buckling factor past which the path does not count, and why; or None where it counts."""
    critical = result.critical_factor
    if critical is None or _carried(result) <= critical:
        return None
    # A beam goes on to carry more, but only by rolling over.
    past_global = "global buckling, past which no reserve is counted"
    if result.critical_kind in GLOBAL_KINDS:
        return critical, past_global
    if not situation.is_ultimate:
        return critical, f"{result.critical_kind} buckling, which is not allowed in service"
    if situation.given_section.junction_lines.is_junction.any() and not options.junction_strength:
        return (
            critical,
            f"{result.critical_kind} buckling, past which a reserve needs section.junction_strength",
        )
    situation.remarks.warn(
        f"The walls buckle at {critical / situation.gamma:.3g} times the design actions, with the partial factors. "
        "The resistance counts on their reserve past that."
    )
    global_ = solve().global_
    return (global_, past_global) if global_ < _carried(result) else None


def _name(actions: dict[str, float]) -> str:
    if len(actions) > 1:
        return "compression_bending_buckling" if "N" in actions else "biaxial_buckling"
    return {"N": "compression_buckling", "M_y": "bending_buckling", "M_z": "bending_buckling_z"}[
        next(iter(actions))
    ]


def _design_options(situation: Situation, options: Nonlinear) -> Nonlinear:
    junction = options.junction_strength
    if junction:
        given = dataclasses.asdict(junction)
        junction = JunctionStrength(**{key: value and value * situation.eta for key, value in given.items()})
    elif situation.given_section.junction_lines.is_junction.any():
        situation.remarks.not_checked["web-flange junctions"] = "section.junction_strength is not given"
    if options.imperfections is not None:
        situation.remarks.warn(
            "The imperfections are applied as they are given, in that one sense. See that no other is worse."
        )
    if options.factors:
        situation.remarks.warn("No check uses nonlinear.factors.")
    return dataclasses.replace(options, factors=None, junction_strength=junction)


def _resistance(
    situation: Situation, result: NonlinearResult, actions: dict[str, float], cap: tuple[float, str] | None
) -> Check:
    working = Working()
    for number, imperfection in enumerate(result.imperfections, 1):
        dimension = NUMBER if imperfection.shape == "twist" else LENGTH
        working.take(
            f"e_{number}", imperfection.size, dimension, imperfection_text(imperfection, result.units)
        )
    if result.critical_factor:
        working.take("alpha_cr", result.critical_factor, source="the perfect member's buckling factor")
    note = governing_text(result)
    symbol = "alpha"
    factor = working.take(symbol, _carried(result), source=f"the path's factor: {note}")
    if cap:
        symbol = "alpha_max"
        factor, note = cap
        working.take(symbol, factor, source=note)
    gamma = working.take("gamma", situation.gamma)
    if len(actions) > 1:
        return working.interaction(CLAUSE, f"gamma/{symbol}", gamma / factor, note=note)
    [(action, size)] = actions.items()
    letter = action[0]
    dimension = FORCE if action == "N" else MOMENT
    working.take(f"{letter}_Ed", size, dimension)
    working.derive(f"{letter}_Rd", f"{symbol}·{letter}_Ed/gamma", factor * size / gamma, dimension)
    return working.check(CLAUSE, f"{letter}_Ed", f"{letter}_Rd", note=note)


def _sideways(result: NonlinearResult, span: float) -> Check:
    working = Working()
    working.take("L", span, LENGTH)
    most = working.derive("v_max", f"L/{SIDEWAYS_LIMIT:g}", span / SIDEWAYS_LIMIT, LENGTH)
    note = None
    if len(result.path.factor) and not result.limit:
        working.take("v", result.path.sideways[0], LENGTH, "of the axis, from the imperfect shape")
    else:
        reached = result.limit.factor if result.limit else float(result.steps.factor.max())
        note = "the beam does not carry this load, so its deflection is past any limit"
        working.take("v", max(float(result.steps.sideways.max()), most / reached), LENGTH, "at least")
    return working.check("MTA, after Ascione 2015", "v", "v_max", note=note)
