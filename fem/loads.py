"""A member's loads as forces on its mesh."""

from collections.abc import Iterator

import numpy as np

from ..model import Array, InputError, Load, Member
from ..model.section import height_of
from ..model.stress import section_stress
from .blocks import Block, springs
from .grid import Grid, simpson


def check_loads(member: Member, load: Load) -> None:
    for number, point in enumerate(load.points, 1):
        member.check_on_span(f"load.points[{number}].x", point.x)
        for side in (-1, 1):
            member.check_on_span(f"load.points[{number}].bearing", point.x + side * (point.bearing or 0) / 2)
    for number, line in enumerate(load.distributed, 1):
        member.check_on_span(f"load.distributed[{number}].start", line.start)
        member.check_on_span(f"load.distributed[{number}].end", line.end or member.length)
        if line.start >= member.length:
            raise InputError(
                f"load.distributed[{number}].start", "the load has no length", "Start it before the end"
            )


def end_forces(grid: Grid, load: Load) -> Array:
    """The stresses of beam theory, pressed on both ends: [point, (x, y, z)]."""
    geometry, forces = grid.section.geometry, np.zeros(grid.points.shape)
    area = grid.weight * (geometry.t * geometry.width)[grid.wall]
    for station, sign, moments in zip((0, -1), (1, -1), load.end_moments(grid.x[-1]), strict=True):
        stress = section_stress(grid.section, load, moments).normal_at(grid.wall, grid.fraction)
        np.add.at(forces[:, 0], grid.samples[station], sign * stress * area)
    return forces


def transverse_forces(grid: Grid, load: Load) -> tuple[Array, list[Block]]:
    """The forces [point, (x, y, z)], and the work of the arms that carry any to their true height.

    A load acts in the vertical plane through the shear centre. It bears on the webs, at the points
    nearest its height, and a frame round the section makes up the torque and the rest of the height.
    """
    section, forces, arms = grid.section, np.zeros(grid.points.shape), []
    for z, amounts in _along(grid, load):
        arm = grid.place - (section.properties.pole[0], height_of(section, z))
        loaded = np.flatnonzero(amounts)
        _, first, layout = np.unique(grid.present[loaded], axis=0, return_index=True, return_inverse=True)
        for number, example in enumerate(loaded[first]):
            stations, twist = loaded[layout.ravel() == number], grid.rigid_motion(example)[2]
            share = _bearing_shares(grid, grid.present[example], arm[:, 1])
            pattern = twist * (share @ arm[:, 0]) - np.outer(share, (0, 1))
            np.add.at(forces[:, 1:], grid.samples[stations], amounts[stations, None, None] * pattern)
            height = float((pattern * arm).sum())
            if abs(height) > 1e-6 * section.geometry.size:
                unknowns = (6 * grid.samples[stations][..., None] + (1, 2)).reshape(len(stations), -1)
                arms.append(springs(unknowns, twist.ravel(), height * amounts[stations]))
    return forces, arms


def _along(grid: Grid, load: Load) -> Iterator[tuple[float | str, Array]]:
    """For each load, its height and the force at each station."""
    spans = [(p.z, p.F, p.x - (p.bearing or 0) / 2, p.x + (p.bearing or 0) / 2) for p in load.points]
    for line in load.distributed:
        end = grid.x[-1] if line.end is None else line.end
        spans.append((line.z, line.q * (end - line.start), line.start, end))
    for z, total, start, end in spans:
        amounts, under = np.zeros(len(grid.x)), slice(grid.station(start), grid.station(end) + 1)
        amounts[under] = simpson(grid.x[under]) if len(amounts[under]) > 1 else 1
        if total:
            yield z, total * amounts / amounts.sum()


def _bearing_shares(grid: Grid, present: Array, above_load: Array) -> Array:
    """Equal shares for the deepest plates, each at its steep sample that is nearest the load."""
    geometry, plate = grid.section.geometry, grid.section.folds.plate
    depth = np.bincount(plate, np.abs(geometry.span[:, 1]))
    slope = np.abs(geometry.tangent[grid.wall, 1])
    share = np.zeros(len(present))
    for web in np.flatnonzero(depth >= 0.6 * depth.max()):
        own = present & (plate[grid.wall] == web)
        distance = np.where(own & (slope >= 0.5 * slope[own].max()), np.abs(above_load), np.inf)
        nearest = distance <= distance.min() + 1e-9 * geometry.size
        share += nearest / nearest.sum()
    return np.asarray(share / share.sum())


def end_expansion(grid: Grid, load: Load) -> Array:
    """How the end sections spread by Poisson's effect: [point, (x, y, z)].

    The supports take hold of the sections as spread, so that they put no transverse stress in the walls.
    """
    geometry, A, wall, fraction = grid.section.geometry, grid.section.plates[0], grid.wall, grid.fraction
    lengthening = np.zeros((len(geometry.ends), len(geometry.points), 2))
    for end, sign in enumerate((-1, 1)):
        lengthening[np.arange(len(geometry.ends)), geometry.ends[:, end]] = sign * geometry.tangent
    per_stress = A[:, 0, 1] / (A[:, 0, 0] * A[:, 1, 1] - A[:, 0, 1] ** 2) * geometry.t * geometry.width
    spread = np.zeros(grid.points.shape)
    for station, moments in zip((0, -1), load.end_moments(grid.x[-1]), strict=True):
        first, last = section_stress(grid.section, load, moments).normal.T * per_stress
        nodes = np.linalg.lstsq(lengthening.reshape(len(first), -1), (first + last) / 2, rcond=1e-3)[
            0
        ].reshape(-1, 2)
        straight = (
            nodes[geometry.ends[wall, 0]] * (1 - fraction[:, None])
            + nodes[geometry.ends[wall, 1]] * fraction[:, None]
        )
        uneven = (first - last)[wall] * fraction * (1 - fraction) / 2
        spread[grid.samples[station], 1:] = straight + uneven[:, None] * geometry.tangent[wall]
    return spread
