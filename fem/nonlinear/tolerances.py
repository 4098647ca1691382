"""The imperfections of a member for which none are given: a maker's tolerances, in the shapes that it buckles in.

The limits are those of Fibrolux's published table, which is thought to follow EN 13706-2 annex B.
"""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...model import Array, InputError, Load, Member, Mode, Section
from ...model.base.units import LENGTH, SYSTEMS, UnitSystem
from ...model.nonlinear import Imperfection
from ..mesh.grid import Grid

# The bow in metres is a coefficient times the square of the length in metres. It falls with the size in mm.
BOWS = ((100.0, 0.0005), (50.0, 0.001), (0.0, 0.002))
NEARLY_ROUND = 1.3
FLATNESS = 0.008
# Degrees in a metre, for walls from so many mm thick.
TWISTS = ((5.0, 1.0), (0.0, 1.5))


class Assumed(NamedTuple):
    imperfections: list[Imperfection]
    reasons: list[str]


def tolerances(
    given: Member, load: Load, grid: Grid, find_mode: Callable[[str], Mode | None], units: str | None
) -> Assumed:
    """`given` has the section as it was given, and the `grid` may have plates in place of its fillets."""
    if units is None:
        raise InputError(
            "nonlinear.imperfections",
            "the makers' tolerances need the case's units",
            "Give imperfections, or units",
        )
    system = SYSTEMS[units]
    global_ = find_mode("global")
    assumed = _global_tolerances(given, global_, system)
    is_held = bool(given.braces or given.section.links)
    if is_held and load.N > 0 and global_ and not _sags(global_):
        # What holds a column sideways leaves it free along z, where its bow is that of the whole length.
        bow, reason = _bow(given, given.length, system)
        assumed.imperfections.append(Imperfection(bow=bow, direction="z"))
        assumed.reasons.append(reason)
    local = find_mode("local")
    distortional = find_mode("distortional")
    if distortional and local and distortional.factor > 1.5 * local.factor:
        distortional = None
    for name, mode in (("local", local), ("distortional", distortional)):
        if mode:
            width = _flat_width(grid, mode.surface.displacement)
            assumed.imperfections.append(Imperfection(name, FLATNESS * width))
            assumed.reasons.append(
                f"The {name} mode is as large as the flatness of a wall {system.text(width, LENGTH)} wide: "
                f"{FLATNESS:g} of its width."
            )
    return assumed


def _sags(mode: Mode) -> bool:
    """Whether its sections move mostly along z."""
    surface = mode.surface
    station = np.unique(surface.points[:, 0], return_inverse=True)[1]
    sideways, upwards = (np.abs(np.bincount(station, part)).sum() for part in surface.displacement[:, 1:].T)
    return mode.kind == "flexural" and bool(upwards > sideways)


def _single(member: Member) -> Section:
    return member.section.pair.single if member.section.pair else member.section


def _bow(member: Member, length: float, system: UnitSystem) -> tuple[float, str]:
    single = _single(member)
    least_size = np.ptp(single.geometry.points, axis=0).min() + single.geometry.t.max()
    if single.profile:
        least_size = min(single.profile.h, single.profile.b)
    coefficient = next(
        value for least, value in BOWS if least_size * system.millimetres >= least * (1 - 1e-9)
    )
    bow = coefficient * length**2 * system.millimetres / 1000
    sizes = f"{system.text(bow, LENGTH)} in {system.text(length, LENGTH)}"
    return bow, f"The bow is {coefficient:g}·L² in metres, which is {sizes}."


def _global_tolerances(member: Member, mode: Mode | None, system: UnitSystem) -> Assumed:
    section = member.section
    profile = section.profile
    stations = [0.0, member.length]
    if mode and not _sags(mode):
        stations += [brace.x for brace in member.braces if brace.kind == "full"]
    length = max(end - start for start, end in itertools.pairwise(sorted(stations)))
    if mode and mode.half_wavelength:
        length = min(length, mode.half_wavelength)
    bow, reason = _bow(member, length, system)
    if mode is None:
        return Assumed([Imperfection(bow=bow)], [reason])
    properties = section.properties
    is_free = not (member.braces or section.links or section.pair)
    if mode.kind == "flexural" and is_free and properties.I_1 < NEARLY_ROUND * properties.I_2:
        # Such a section has no one weak direction. Each face of a box has the tolerance, and a tube has it once.
        turns = (0,) if profile and profile.shape == "tube" else (0, 90)
        return Assumed(
            [Imperfection(bow=bow, direction=properties.principal_angle + turn) for turn in turns], [reason]
        )
    if mode.kind == "flexural":
        return Assumed([Imperfection("global", bow)], [reason])

    thinnest = section.geometry.t.min() * system.millimetres
    rate = next(value for least, value in TWISTS if thinnest >= least * (1 - 1e-9))
    degrees = rate * length * system.millimetres / 1000 * (1 if member.ends == "clamped-free" else 0.5)
    reach = np.linalg.norm(section.geometry.points - section.properties.pole, axis=1).max()
    twisted = float(math.radians(degrees) * reach)
    moved = system.text(twisted, LENGTH)
    reasons = [
        reason,
        f"The twist is {rate:g}° in a metre, which is {degrees:.3g}° and moves a wall by {moved}.",
    ]
    if mode.kind == "torsional":
        return Assumed([Imperfection("global", twisted), Imperfection(bow=bow)], reasons)
    return Assumed([Imperfection("global", bow + twisted)], reasons)


def _flat_width(grid: Grid, displacement: Array) -> float:
    """That of the walls which lie in line with the one that moves most; or of a curved one, the section's size."""
    geometry = grid.section.geometry
    moved = np.einsum("xsd,sd->xs", displacement[grid.samples, 1:], geometry.normal[grid.wall])
    flat = [int(grid.wall[np.abs(moved).max(axis=0).argmax()])]
    for wall in flat:
        for other in (other for node in geometry.ends[wall] for other in geometry.walls_at[node]):
            if other not in flat and abs(geometry.tangent[other] @ geometry.normal[flat[0]]) < 0.01:
                flat.append(other)
    plate = min(float(grid.section.junction_lines.plate_width[flat[0]]), geometry.size)
    return max(float(geometry.width[flat].sum()), plate)
