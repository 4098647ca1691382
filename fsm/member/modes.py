"""A member's modes by strips: the lowest, and one of each kind."""

import dataclasses
from typing import NamedTuple

from ...model import Member, Mode, Section
from ...model.base.units import rounded
from ...modes.constrained import distorting_forces
from ...modes.search import FOLLOWED
from ...numerics.problem import one_blas_thread
from ..section.builder import ModeBuilder
from ..section.curve import automatic_curve
from ..section.kinds import lowest_of_kind
from ..section.waves import Waves
from . import pinned

NOT_CONVERGED = "The member's load is not converged to 0.1%, and may be too high."
# A free end is warned of where it buckles under this share of the section's load, and near the critical one.
WEAK_END = 0.97
NEAR_CRITICAL = 2.0


class MemberModes(NamedTuple):
    lowest: tuple[Mode, ...] = ()
    local: Mode | None = None
    distortional: Mode | None = None
    global_: Mode | None = None
    warnings: tuple[str, ...] = ()


def member_modes(builder: ModeBuilder, member: Member, curve: Waves, section: MemberModes) -> MemberModes:
    """The `section`'s local and distortional loads stand, unless the member's own are lower."""
    if member.ends == "pinned-pinned" and not builder.model.skew:
        return _find_modes(builder, member, curve, section, is_simple=True)
    with one_blas_thread():
        # The number of terms follows from the shortest waves too, which a survey leaves unconverged.
        return _find_modes(builder, member, automatic_curve(builder.model), section, is_simple=False)


def _find_modes(
    builder: ModeBuilder, member: Member, curve: Waves, section: MemberModes, *, is_simple: bool
) -> MemberModes:
    length = member.length
    ends = member.ends
    warnings = []
    if is_simple:
        count = builder.model.analysis.modes
        waves = pinned.lowest_waves(builder, length, count, curve)
        lowest = pinned.lowest_modes(builder, waves, count)
        global_ = pinned.global_mode(builder, length, curve, waves[1], lowest) if lowest else None
    else:
        # These import SciPy, which a pinned member mostly does without.
        from . import series, series_kinds

        lowest, converged = series.lowest_modes(builder, length, ends, curve)
        global_ = series_kinds.global_mode(builder, length, ends, curve, lowest) if lowest else None
        if not converged:
            warnings.append(NOT_CONVERGED)

    own_local, own_distortional = (lowest_of_kind(kind, lowest[:1]) for kind in ("local", "distortional"))
    # Any other end stiffens the walls, or leaves them as they are in a long member.
    if ends == "clamped-free" and lowest:
        if section.local and not own_local:
            own_local = series_kinds.own_local(builder, length, ends, section.local)
        if section.distortional and not own_distortional:
            own_distortional = series_kinds.own_distortional(
                builder, length, ends, section.distortional, own_local
            )
        warnings += _free_end_warnings(own_local, section.local, lowest[0])
    if lowest and not (section.distortional or own_distortional) and _is_hinged_frame(member.section):
        from . import series_kinds

        own_distortional = series_kinds.own_distortional(builder, length, ends, None, section.local)

    # Where distortion had to be constrained to be found, the member's next few roots may hold a lower mode of it.
    others = list(lowest)
    constrained = own_distortional or section.distortional
    if lowest and constrained and constrained.note and constrained.note != FOLLOWED:
        if is_simple:
            others += pinned.distortional_modes(builder, length, curve, constrained.factor)
        else:
            others += series_kinds.next_modes(builder, length, ends)
    return MemberModes(
        lowest=tuple(lowest),
        local=_lower(builder, section.local, lowest_of_kind("local", [own_local, *lowest])),
        distortional=_lower(
            builder, section.distortional, lowest_of_kind("distortional", [own_distortional, *others])
        ),
        global_=global_,
        warnings=tuple(warnings),
    )


def _is_hinged_frame(section: Section) -> bool:
    """Such a section grows ever weaker in distortion with its length, so only a member has a least load."""
    has_hinges = any(0 in wall.springs.values() for wall in section.walls)
    return has_hinges and bool(distorting_forces(section).size)


def _free_end_warnings(member: Mode | None, section: Mode | None, critical: Mode) -> list[str]:
    if not (member and section) or member.factor >= min(
        WEAK_END * section.factor, NEAR_CRITICAL * critical.factor
    ):
        return []
    return [
        f"The free end buckles locally at a factor of {rounded(member.factor)}, under the "
        f"{rounded(section.factor)} of the section, which the local formulas describe."
    ]


def _lower(builder: ModeBuilder, section: Mode | None, member: Mode | None) -> Mode | None:
    if member is None or section is None:
        return section or member
    if member.factor >= section.factor * (1 - 2 * builder.model.tolerance):
        return section
    note = f"the member's own mode, under the section's {rounded(section.factor)}"
    return dataclasses.replace(member, note=f"{note}; {member.note}" if member.note else note)
