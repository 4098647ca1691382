"""Which model of a section a solver works on: its centre lines, plates that stand for its fillets, or the solid."""

import dataclasses
from typing import NamedTuple

import numpy as np

from ..analysis import Analysis
from ..base.errors import InputError
from ..load import Load
from ..member import Member
from ..section.section import Section
from ..section.solid import MAX_SLENDERNESS, too_thin

THICK_WALLS = 'walls with theory = "thick", which may have fillets'
BY_WALLS = f"Use {THICK_WALLS}"


class Idealised(NamedTuple):
    """Only where the theory is "solid" does the section have a true shape."""

    section: Section
    member: Member | None
    analysis: Analysis
    warnings: tuple[str, ...] = ()


def wants_solid(section: Section, analysis: Analysis) -> bool:
    return analysis.theory == "solid" or section.is_outline


def idealise(section: Section, member: Member | None, load: Load, analysis: Analysis) -> Idealised:
    if wants_solid(section, analysis):
        from .from_walls import as_solid

        if error := solid_refusal(section, member, load, analysis):
            raise error
        return _with_section(as_solid(section), member, dataclasses.replace(analysis, theory="solid"))
    if section.solid is None:
        return Idealised(section, member, analysis)
    profile = section.profile
    if profile is None or not (profile.has_solid_joints or profile.radius):
        return _with_section(dataclasses.replace(section, solid=None), member, analysis)

    from .plates import plate_member, plate_section, plate_warnings

    if analysis.strips == "classic":
        raise InputError("analysis.strips", "classic strips have no fillets", "Remove strips, or the radii")
    if load.stresses:
        raise InputError(
            "load.stresses", "the stresses at nodes do not say what the fillets carry", "Give N, M_y and M_z"
        )
    # Walls that are thick enough to have fillets shear by as much as those stiffen them.
    thick = dataclasses.replace(analysis, theory="thick")
    return Idealised(plate_section(section), member and plate_member(member), thick, plate_warnings(section))


def for_shells(member: Member, load: Load, analysis: Analysis) -> tuple[Member, Analysis, tuple[str, ...]]:
    if wants_solid(member.section, analysis):
        raise solid_refusal(member.section, member, load, analysis) or InputError(
            "analysis.solver",
            "shells cannot model a solid",
            f"Remove solver, or use {THICK_WALLS}",
        )
    solved = idealise(member.section, member, load, analysis)
    return solved.member or member, solved.analysis, solved.warnings


def _with_section(section: Section, member: Member | None, analysis: Analysis) -> Idealised:
    return Idealised(section, member and dataclasses.replace(member, section=section), analysis)


def solid_refusal(
    section: Section, member: Member | None, load: Load, analysis: Analysis
) -> InputError | None:
    """Why the case cannot be solved as a solid, if that is so."""
    if member and not member.is_prismatic:
        return InputError("member", "a solid takes no holes, stiffeners, braces or battens", BY_WALLS)
    if member and member.ends != "pinned-pinned":
        remedy = f"Give a pinned member of the effective length, or use {THICK_WALLS}"
        return InputError("member.ends", "a solid member has pinned ends", remedy)
    if not load.is_uniform or load.V_z or load.B or load.stresses:
        return InputError("load", "a solid takes uniform N, M_y and M_z alone", BY_WALLS)
    if analysis.curve_ends or analysis.strips == "classic":
        key = "curve_ends" if analysis.curve_ends else "strips"
        return InputError(f"analysis.{key}", "this does not apply to a solid", "Remove it")
    if section.links:
        return InputError("section", "a solid takes no restraints or ties", BY_WALLS)
    if any(wall.springs for wall in section.walls):
        return InputError(
            "section",
            "a solid takes no springs, since its junctions have the stiffness of their shape and material",
            f"Give junction_material in place of junction_stiffness, or use {THICK_WALLS}",
        )
    if any(section.geometry.roots):
        return InputError("section", "a solid must be in one piece", "Join its parts by walls")
    geometry = section.geometry
    if geometry.size > MAX_SLENDERNESS * np.average(geometry.t, weights=geometry.width):
        return too_thin()
    for material in section.materials:
        for key, own in (("E_L_flex", material.E_L), ("E_T_flex", material.E_T)):
            if getattr(material, key) not in (None, own):
                return InputError(
                    f"material.{key}",
                    "a homogeneous solid bends with the modulus that it stretches with",
                    BY_WALLS,
                )
    return None
