"""Every closed form that applies to a solved case, beside the solver's value."""

import contextlib
import math
import operator
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ..model import Load, Member, Mode, Result, Section
from ..model.base.arguments import checked_arguments
from ..model.base.frozen import FrozenMap
from ..model.member import EFFECTIVE_LENGTH_FACTORS
from ..model.results.results import Formula
from ..model.section.section import height_of
from ..model.stress import section_stress
from . import global_forms as forms
from .base.plates import OutOfScope
from .beam import Beam
from .energy_forms import ascione, cardoso
from .hand.formulas import RitzStress, ritz, ritz_bending
from .hand.paper import OutOfRange
from .plate_forms import cnr, cnr_appendix_a, cnr_bending, kollar, kollar_bending, web_load, web_shear

LocalForm = Callable[[Section], float]
OURS = "ours, not peer reviewed"
# By the action: each formula and its source.
LOCAL: dict[str, dict[str, tuple[LocalForm, str]]] = {
    "N": {
        "kollar": (kollar, "Kollár 2003"),
        "cardoso": (cardoso, "Cardoso 2015"),
        "cnr": (cnr, "CNR 4.11, 4.12"),
        "cnr_appendix_a": (cnr_appendix_a, "CNR appendix A"),
        "ritz": (ritz, OURS),
    },
    "M_y": {
        "kollar": (kollar_bending, "Kollár's restrained flange, derived"),
        "ascione": (ascione, "Ascione 2016, corrected"),
        "cnr": (cnr_bending, "CNR 4.23–4.25"),
        "ritz": (ritz_bending, OURS),
    },
}
# The formulas for one kind of global mode alone. Vlasov's cubic has all of a column's among its roots.
GLOBAL_MODES = {"euler": "flexural", "engesser": "flexural", "torsional": "torsional"}
TIPPING = ("lateral_torsional", "roberts", "cnr_lateral_torsional", "ncm_lateral_torsional")
# A formula for one stress in the web describes a mode on which that stress does this share of the work.
DRIVING = 0.8


class _Estimate(NamedTuple):
    name: str
    kind: str
    source: str
    factor: Callable[[], float]
    note: str | None = None
    half_wavelength: float | None = None


@checked_arguments
def compare(result: Result) -> FrozenMap[Formula]:
    """Set the closed forms beside a result. They cover one action at a time.

    Args:
        result: What a solver returned.

    Returns:
        A `Formula` for each closed form that applies, by name.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> result = ob.fsm.solve(ob.Member(section, length=2400), ob.Load(N=1000))
        >>> round(ob.checks.compare(result)["cardoso"].ratio, 3)
        1.056
    """
    section = result.section
    load = result.load
    member = result.member
    found = {}
    if section is None or load is None or load.stresses:
        return FrozenMap()
    action = _only_action(load)
    any_mode = result.critical or result.local
    stress = any_mode.stress / any_mode.factor if any_mode else section_stress(section, load).peak
    estimates = list(_local(section, load, action, stress if section.solid else None))
    if member and not member.braces and not section.links:
        with contextlib.suppress(OutOfScope):
            estimates += _global(member, load, action, Beam.of(section))
    if member and len(load.points) == 1 and not (load.actions or load.distributed or member.stiffeners):
        point = load.points[0]
        if (
            point.F > 0
            and height_of(section, point.z) >= height_of(section, "top") - 1e-9 * section.geometry.size
        ):
            estimates.append(
                _Estimate("web_load", "local", "MTA 19, 20", lambda: web_load(section) / point.F)
            )
    for name, kind, source, evaluate, note, half_wavelength in estimates:
        try:
            factor = evaluate()
        except OutOfScope:
            continue
        mode = result.local if kind == "local" else result.global_
        ratio = None
        if member and member.holes:
            note = "ignores the holes"
        if mode and _describes(name, mode):
            ratio = factor / mode.factor
        elif mode and kind == "global":
            note = f"no ratio, since the member's global mode is {mode.kind}"
        elif mode:
            note = "no ratio, since other stresses drive the member's local mode"
        formula_stress = web_shear(section) if name == "cnr_shear" else factor * stress
        found[name] = Formula(
            kind=kind,
            source=source,
            factor=factor,
            stress=formula_stress,
            ratio=ratio,
            note=note,
            half_wavelength=half_wavelength,
        )
    return FrozenMap(found)


def why_no_ritz(result: Result) -> str | None:
    """The cause, if the hand formula is one for this case and is left out for its range alone."""
    action = result.load and local_action(result.load)
    if action and result.section and "ritz" not in result.checks:
        try:
            LOCAL[action]["ritz"][0](result.section)
        except OutOfScope as error:
            return error.cause if isinstance(error, OutOfRange) else None
    return None


def local_action(load: Load) -> str | None:
    """The action that the local formulas take this load for, if there is one."""
    action = None if load.stresses else _only_action(load)
    return action if action in LOCAL else None


def _describes(name: str, mode: Mode) -> bool:
    """Whether the formula is one for this mode, so that a ratio means something."""
    if name == "cnr_shear":
        return mode.web_work.shear >= DRIVING
    if name == "web_load":
        return mode.web_work.transverse >= DRIVING
    if name in TIPPING:
        return mode.kind != "flexural"
    return name not in GLOBAL_MODES or mode.kind == GLOBAL_MODES[name]


def _only_action(load: Load) -> str | None:
    actions = list(load.actions)
    return actions[0] if load.is_uniform and len(actions) == 1 and load.N >= 0 else None


def _local(
    section: Section, load: Load, action: str | None, true_stress: float | None
) -> Iterator[_Estimate]:
    """A true shape spreads the load over more than its centre lines, and so brings its own stress."""
    profile = section.profile
    if profile is None or action is None:
        return
    stress = true_stress or section_stress(section, load).peak
    flexible = profile.junction_stiffness is not None
    unequal = (profile.t_w, profile.web) != (profile.t_f, profile.flange)
    extended = {
        "kollar": flexible,
        "ascione": flexible or unequal,
        "cardoso": flexible or unequal or profile.shape != "I",
    }
    for name, (formula, source) in LOCAL.get(action, {}).items():
        if extended.get(name) and "derived" not in source:
            source = f"derived by {source.split()[0]}'s method"

        try:
            critical = formula(section)
        except OutOfScope:
            continue
        yield _Estimate(
            name,
            "local",
            source,
            partial(operator.truediv, critical, stress),
            "ignores the fillets" if profile.radius else None,
            critical.half_wavelength if isinstance(critical, RitzStress) else None,
        )
    if action == "V_z":
        yield _Estimate(
            "cnr_shear",
            "local",
            "CNR 4.36–4.38",
            lambda: web_shear(section) * Beam.of(section).A_vz / abs(load.V_z),
        )


def _global(member: Member, load: Load, action: str | None, beam: Beam) -> Iterator[_Estimate]:
    span = member.length
    length = EFFECTIVE_LENGTH_FACTORS[member.ends] * span
    if action == "N":
        yield _Estimate("euler", "global", "Euler", lambda: forms.euler(beam, length) / load.N)
        yield _Estimate(
            "engesser", "global", "Engesser, MTA 4", lambda: forms.engesser(beam, length) / load.N
        )
        if math.hypot(*beam.offset) > 1e-6 * beam.polar_radius:
            yield _Estimate(
                "flexural_torsional",
                "global",
                "Vlasov",
                lambda: forms.flexural_torsional(beam, length) / load.N,
            )
        elif not member.section.properties.cells:
            yield _Estimate("torsional", "global", "Wagner", lambda: forms.torsional(beam, length) / load.N)
    elif action == "M_y":
        moment = abs(load.M_y)
        note = "includes the deflection before buckling, which the solvers leave out"
        yield _Estimate(
            "lateral_torsional", "global", "CNR 4.27", lambda: forms.lateral_torsional(beam, length) / moment
        )
        if member.ends == "pinned-pinned":
            yield _Estimate(
                "roberts", "global", "Roberts, MTA 11", lambda: forms.roberts(beam, length) / moment, note
            )
    elif member.ends == "pinned-pinned" and (usual := _usual_loading(load, span)):
        name, peak, z = usual
        height = math.copysign(1, peak) * (height_of(member.section, z) - member.section.properties.pole[1])
        C_1, C_2, _ = forms.CNR_LOADINGS[name]
        yield _Estimate(
            "cnr_lateral_torsional", "global", "CNR 4.28",
            lambda: forms.cnr_lateral_torsional(beam, span, C_1, C_2, height) / abs(peak),
        )  # fmt: skip
        if name == "point":
            yield _Estimate(
                "ncm_lateral_torsional", "global", "NCM 8",
                lambda: forms.ncm_lateral_torsional(beam, span, *forms.NCM_LOADINGS[name][:2], height) / abs(peak),
            )  # fmt: skip


def _usual_loading(load: Load, span: float) -> tuple[str, float, float | str] | None:
    """The row of CNR table 4-1 that the load is, its largest moment, and its height."""
    if load.actions or load.M_y_end or load.M_z_end:
        return None
    if len(load.distributed) == 1 and not load.points:
        line = load.distributed[0]
        return (
            ("distributed", line.q * span**2 / 8, line.z)
            if line.start == 0 and line.end in (None, span)
            else None
        )
    if load.distributed or len({(point.F, point.z) for point in load.points}) != 1:
        return None
    first = load.points[0]
    places = sorted(round(point.x / span, 3) for point in load.points)
    if places == [0.5]:
        return "point", first.F * span / 4, first.z
    return ("third-points", first.F * span / 3, first.z) if places == [0.333, 0.667] else None
