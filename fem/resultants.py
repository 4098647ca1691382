"""The stresses of beam theory that match a static solution, whatever supports and restraints took of the load."""

from typing import NamedTuple

import numpy as np

from ..model import Array, Load
from ..model.section.properties import product_integral
from ..model.stress import section_stress
from .mesh.grid import Grid

# Less than this share of the largest stress or moment is the mesh's error.
TRACE = 5e-3


class BeamState(NamedTuple):
    normal: Array  # [station, wall, end]
    actions: Array  # [station, (N, M_y, M_z)]

    def plus(self, other: "BeamState") -> "BeamState":
        return BeamState(self.normal + other.normal, self.actions + other.actions)

    def unless_changed(self, solved: "BeamState") -> "BeamState":
        is_same = np.abs(solved.normal - self.normal).max() <= 4 * TRACE * np.abs(self.normal).max()
        return self if is_same else solved

    def peak_normal(self) -> Array:
        """At the station where the compression is largest."""
        return np.asarray(self.normal[self.normal.max(axis=(1, 2)).argmax()])

    def peak_actions(self) -> dict[str, float]:
        peaks = self.actions[np.abs(self.actions).argmax(axis=0), [0, 1, 2]].tolist()
        return dict(zip(("N", "M_y", "M_z"), peaks, strict=True))


def given_state(grid: Grid, load: Load) -> BeamState:
    """That of the end actions, which vary linearly from one end to the other."""
    along = grid.x / grid.x[-1]
    at_ends = load.end_moments(grid.x[-1])
    blend = np.column_stack([1 - along, along])
    normal = [section_stress(grid.section, load, moments).normal for moments in at_ends]
    return BeamState(np.tensordot(blend, normal, 1), blend @ [(load.N, *moments) for moments in at_ends])


def solved_state(grid: Grid, acting: Array, axial: Array) -> BeamState:
    """From the loads and reactions `acting` on the walls [point, freedom], and the points' `axial` motions."""
    section = grid.section
    actions = _carried_actions(grid, acting)
    # Loads pass through the shear centre, so only restraints and braces can twist the member.
    can_twist = bool(section.links or grid.member.braces)
    strains = _beam_strains(grid, actions, axial if can_twist and not grid.member.battens else None)
    normal = strains[:, section.geometry.ends] * section.properties.modular_ratio[:, None]
    totals = actions.sum(axis=1)[:, [0, 2, 1]]
    properties = section.properties
    # As stresses, roughly.
    sizes = (
        np.abs(totals).max(axis=0)
        * (1, 1 / properties.polar_radius, 1 / properties.polar_radius)
        / properties.A
    )
    totals[:, sizes < TRACE * max(sizes.max(), 1e-3 * np.abs(normal).max())] = 0
    return BeamState(normal, totals)


def _parts(grid: Grid) -> Array:
    """For each node of the section, the number of what carries its own actions. Battens make a pair one beam."""
    part = np.unique(grid.section.geometry.part, return_inverse=True)[1]
    return np.zeros_like(part) if grid.member.battens else part


def _carried_actions(grid: Grid, acting: Array) -> Array:
    """[station, part, (N, M_z, M_y)] about the centroid, by the equilibrium of all that acts before the station."""
    section = grid.section
    (x, y, z) = (grid.points - (0, *grid.section.properties.centroid)).T
    parts = _parts(grid)
    on_wall = grid.panel < len(section.walls)
    part = np.zeros(len(x), int)
    part[grid.cells[on_wall]] = parts[section.geometry.ends[grid.panel[on_wall], :1]]
    before = np.maximum(np.searchsorted(grid.x, x, side="right"), 1) * (x > 0)
    push, sideways, lift, _, about_y, about_z = acting.T
    terms = np.column_stack(
        [push, push * y - about_z - sideways * x, push * z + about_y - lift * x, sideways, lift]
    )
    sums = np.zeros((len(grid.x) + 1, parts.max() + 1, 5))
    np.add.at(sums, (before, part), terms)
    sums = np.cumsum(sums, axis=0)[:-1]
    sums[..., 1:3] += sums[..., 3:] * grid.x[:, None, None]
    return sums[..., :3]


def _beam_strains(grid: Grid, actions: Array, axial: Array | None) -> Array:
    """E × strain [station, node] from each part's `actions`; with the warping of the `axial` motions, if given."""
    geometry = grid.section.geometry
    properties = grid.section.properties
    area = properties.modular_ratio * geometry.t * geometry.width
    strains = np.zeros((len(grid.x), len(geometry.points)))
    parts = _parts(grid)
    for number in range(parts.max() + 1):
        in_part = parts == number
        plane = np.column_stack(
            [np.ones(len(in_part)), (geometry.points - properties.centroid) / geometry.size]
        )
        plane *= in_part[:, None]
        gram = product_integral(area, plane[geometry.ends], plane[geometry.ends])
        inverse = np.linalg.pinv(gram, 1e-10)
        strains += actions[:, number] / (1, geometry.size, geometry.size) @ inverse @ plane.T
        if axial is not None:
            warping = properties.warping * in_part
            warping -= (
                plane
                @ inverse
                @ product_integral(area, plane[geometry.ends], warping[geometry.ends, None])[:, 0]
            )
            strains -= np.outer(_warping_rate(grid, warping, axial), properties.E * warping)
    return strains


def _warping_rate(grid: Grid, warping: Array, axial: Array) -> Array:
    geometry = grid.section.geometry
    properties = grid.section.properties
    if np.abs(warping).max() < 1e-6 * geometry.size**2:
        return np.zeros(len(grid.x))
    first, last = warping[geometry.ends[grid.wall]].T
    sampled = first + (last - first) * grid.fraction
    weighted = sampled * grid.weight * (properties.modular_ratio * geometry.t * geometry.width)[grid.wall]
    return np.asarray(
        np.gradient(grid.sampled(axial) @ weighted / (sampled @ weighted), grid.x, edge_order=2)
    )
