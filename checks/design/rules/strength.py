"""The resistance of the cross-section at the ultimate limit state."""

import dataclasses
from collections.abc import Mapping

from ....model import InputError
from ....model.base.units import AREA, FORCE, MOMENT, SECTION_MODULUS
from ..basis.outcome import Check, Checks
from ..basis.situation import Situation
from ..basis.working import Working
from .interaction import bending_with_shear
from .stresses import design_strength, net_area, net_section_strength, stress_checks, where_possible


def ultimate_checks(situation: Situation) -> Checks:
    found = dict(_single_actions(situation))
    yield from found.items()
    axial = [name for name in ("tension", "compression") if name in found]
    for axis, shear in (("y", "shear_z"), ("z", "shear_y")):
        bending = f"bending_{axis}"
        if bending in found and axial:
            yield (
                f"axial_{bending}",
                _sum("CNR 4.30" if situation.N > 0 else "CNR 4.29", found, [*axial, bending]),
            )
        if bending in found and shear in found:
            yield f"bending_shear_{axis}", bending_with_shear(situation, found, bending, shear, axis)
    if "bending_y" in found and "bending_z" in found:
        check = _sum("CNR 4.30, extended", found, [*axial, "bending_y", "bending_z"])
        if situation.sizes.I_yz:
            note = "adds the peak stresses wherever they lie, which may be far on the safe side for skew axes"
            check = dataclasses.replace(check, note=note)
        yield "biaxial_bending", check
    yield from stress_checks(situation)


def _sum(clause: str, found: Mapping[str, Check], names: list[str]) -> Check:
    working = Working()
    for name in names:
        symbol = f"u_{name[-1]}" if name.startswith("bending") else "u_N"
        working.take(symbol, found[name].utilisation, source=name)
    return working.interaction(
        clause, " + ".join(working.steps), sum(found[name].utilisation for name in names)
    )


def _single_actions(situation: Situation) -> Checks:
    if situation.N > 0:
        yield (
            "compression",
            _resistance(situation, "CNR 4.7", "N", situation.N, "A", situation.sizes.A, "f_Lc"),
        )
    elif situation.N < 0:
        yield "tension", _tension(situation)
    for axis, moment in (("y", situation.diagram.largest), ("z", situation.M_z)):
        if moment:
            modulus = getattr(situation.sizes, f"W_{axis}")
            yield (
                f"bending_{axis}",
                _resistance(situation, "CNR 4.17", "M", moment, "W", modulus, "f_Lt", "f_Lc"),
            )
    if situation.V_z:
        with where_possible(situation, "shear_z", is_implied=not situation.stated_shear):
            yield (
                "shear_z",
                _resistance(situation, "CNR 4.35", "V", situation.V_z, "A_v", situation.sizes.A_vz, "f_V"),
            )
    if situation.V_y:
        yield (
            "shear_y",
            _resistance(situation, "CNR 4.35", "V", situation.V_y, "A_v", situation.sizes.A_vy, "f_V"),
        )
    if situation.F:
        yield from _bearing(situation)


def _resistance(
    situation: Situation, clause: str, letter: str, action: float, symbol: str, size: float, *strengths: str
) -> Check:
    working = Working()
    dimension = MOMENT if letter == "M" else FORCE
    is_implied = letter == "V" and action == situation.V_z and situation.shear_is_implied
    working.take(f"{letter}_Ed", abs(action), dimension, "from the moment diagram" if is_implied else None)
    working.take(
        symbol,
        size,
        SECTION_MODULUS if letter == "M" else AREA,
        "the webs' thickness times bearing" if letter == "F" else None,
    )
    strength = design_strength(working, situation, *strengths)
    working.derive(f"{letter}_Rd", f"{symbol}·f_d", size * strength, dimension)
    return working.check(clause, f"{letter}_Ed", f"{letter}_Rd")


def _tension(situation: Situation) -> Check:
    working = Working()
    working.take("N_Ed", -situation.N, FORCE)
    area = net_area(working, situation)
    if area is None:
        return _resistance(situation, "CNR 4.2", "N", situation.N, "A", situation.sizes.A, "f_Lt")
    working.derive("N_Rd", "A_net·f_d", area * net_section_strength(working, situation, "f_Lt"), FORCE)
    return working.check("CNR 4.3, 4.4", "N_Ed", "N_Rd")


def _bearing(situation: Situation) -> Checks:
    design = situation.design
    profile = situation.given_section.profile
    has_web = profile is not None and profile.shape != "tube"
    if design.F_Ed and not has_web:
        raise InputError(
            "design.F_Ed", "this section has no named web", "Remove it, and solve the patch load with shells"
        )
    if situation.given_section.is_outline:
        situation.remarks.leave_out("web_bearing", "an outline has no named web")
        return
    if profile is None or not has_web or not design.bearing:
        reason = "the point load's bearing is not given" if has_web else "this section has no named web"
        situation.remarks.not_checked["web_bearing"] = reason
        return
    area = profile.t_w * (2 if profile.shape == "box" else 1) * design.bearing
    with where_possible(situation, "web_bearing", is_implied=not design.F_Ed):
        yield "web_bearing", _resistance(situation, "CNR 4.40", "F", situation.F, "A_bearing", area, "f_Tc")
