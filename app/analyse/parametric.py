"""One result solved again over a range of lengths, or of junction stiffnesses."""

import dataclasses

import numpy as np

from ...checks import OutOfScope
from ...checks.compare import LOCAL, LocalForm
from ...model import Analysis, Case, InputError, Load, Member, Result, Section
from ...model.results.parametric import JunctionStudy, LengthStudy
from .run import solve

LENGTHS = 120
SLOW_LENGTHS = 24
STIFFNESSES = 37


def over_lengths(result: Result) -> LengthStudy:
    """From the section's size to sixty times that, and past the member's own length."""
    section, load = _prismatic(result, "length")
    size = section.geometry.size
    ends = "pinned-pinned"
    longest = 60 * size
    if result.member:
        ends = result.member.ends
        longest = max(longest, 1.5 * result.member.length)
    count = LENGTHS if ends == "pinned-pinned" and not load.V_z and result.theory != "solid" else SLOW_LENGTHS
    lengths = np.geomspace(size, longest, count)
    analysis = Analysis(theory=result.theory)
    results = [
        solve(Case(section, load, Member(section, length, ends), analysis), curve=False)
        for length in lengths.tolist()
    ]
    names = dict.fromkeys(
        name for each in results for name, formula in each.checks.items() if formula.kind == "global"
    )
    return LengthStudy(
        ends=ends,
        lengths=lengths,
        factors=np.array([each.critical.factor if each.critical else np.inf for each in results]),
        kinds=np.array([each.critical.kind if each.critical else "" for each in results]),
        formulas={name: np.array([each.checks[name].factor for each in results]) for name in names},
    )


def over_junctions(result: Result) -> JunctionStudy:
    """From a thousandth to a thousand times the stiffness of the stiffest wall."""
    from ... import fsm

    section, load = _prismatic(result, "junction")
    stiffest = float((section.plates[1][:, 1, 1] / section.folds.plate_width).max())
    stiffnesses = stiffest * np.geomspace(1e-3, 1e3, STIFFNESSES)
    sections = [with_junctions(section, stiffness) for stiffness in stiffnesses.tolist()]
    modes = [fsm.solve(each, load, theory=result.theory, curve=False).local for each in sections]
    formulas = {}
    for name, (formula, _) in LOCAL.get(" ".join(load.actions), {}).items():
        # CNR's walls are pinned or rigidly joined, whatever the junction.
        if "cnr" not in name:
            stresses = np.array([_stress_or_gap(formula, each) for each in sections])
            if not np.isnan(stresses).all():
                formulas[name] = stresses
    return JunctionStudy(stiffnesses, np.array([mode.stress if mode else np.inf for mode in modes]), formulas)


def _stress_or_gap(formula: LocalForm, section: Section) -> float:
    try:
        return formula(section)
    except OutOfScope:
        return np.nan


def _prismatic(result: Result, chart: str) -> tuple[Section, Load]:
    if (
        result.section is None
        or result.load is None
        or not result.load.is_uniform
        or (result.member and not result.member.is_prismatic)
    ):
        raise InputError(
            "plot",
            f"the {chart} chart is made by strips",
            "Give a member with no holes, stiffeners, braces, battens or transverse loads",
        )
    return result.section, result.load


def with_junctions(section: Section, stiffness: float) -> Section:
    """The springs that the section has; where it has none, those of a catalogue shape's webs."""
    profile = section.profile
    sprung = any(wall.springs for wall in section.walls)
    if not sprung and (profile is None or profile.is_rounded or profile.shape == "tube"):
        raise InputError("plot", "this section has no junction spring to vary", "Give a wall's end a spring")
    on_flanges = {node for wall in section.walls if "flange" in (wall.name or "") for node in wall.nodes}
    walls = []
    for wall in section.walls:
        nodes = set(wall.springs)
        if not sprung and "web" in (wall.name or ""):
            nodes = on_flanges & set(wall.nodes)
        walls.append(dataclasses.replace(wall, springs=dict.fromkeys(sorted(nodes), stiffness)))
    return dataclasses.replace(
        section, walls=walls, profile=profile and dataclasses.replace(profile, junction_stiffness=stiffness)
    )
