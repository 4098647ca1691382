"""What holds a member's mesh: its ends, flexible junctions, line restraints, ties and braces."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model import Array, Link
from ..model.section.links import DIRECTIONS
from ..model.section.section import height_of
from ..numerics.frontal.blocks import Block, springs
from .mesh.grid import Grid, simpson
from .shell import PENALTY, point_unknowns

X, Y, Z, RX, RY, RZ = range(6)
HOLDS = {"pinned": [Y, Z, RX], "clamped": [X, Y, Z, RX, RY, RZ], "guided": [X, RY, RZ], "free": []}
# One soft spring, in units of the member's axial stiffness, keeps it from sliding between pinned ends.
ANCHOR = 1e-4


class Supports(NamedTuple):
    """A flexible junction gives the wall's edge a rotation about x of its own, numbered after the points'."""

    grid: Grid
    unknowns: Array  # [cell, node, freedom]
    point: Array  # [unknown]
    freedom: Array  # [unknown]
    junctions: list[Block]
    anchor: Block
    links: list[Block]
    braces: list[Block]
    hard_points: Array

    def held(self, ends: str) -> Array:
        held = np.zeros(len(self.point), bool)
        for station, end in zip((0, -1), ends.split("-"), strict=True):
            held |= np.isin(self.point, self.grid.samples[station]) & np.isin(self.freedom, HOLDS[end])
        return held

    def held_at_start(self) -> Array:
        """A pinned start, and at the far end no more than keeps each part from swinging about it."""
        held = self.held("pinned-free")
        far_points = self.grid.nodes[-1, np.unique(self.grid.section.geometry.part)]
        held[point_unknowns(far_points)[:, [Y, Z]]] = True
        return held


def member_supports(grid: Grid) -> Supports:
    section = grid.section
    unknowns = point_unknowns(grid.cells)
    point = np.repeat(np.arange(len(grid.points)), 6)
    freedom = np.tile(np.arange(6), len(grid.points))
    junctions = []
    for number, wall in enumerate(section.walls):
        for node, stiffness in wall.springs.items():
            line = grid.nodes[:, section.node_index[node]]
            edge_rotation = np.full(len(grid.points), -1)
            edge_rotation[line] = len(point) + np.arange(len(line))
            point = np.append(point, line)
            freedom = np.append(freedom, np.full(len(line), RX))
            on_edge = (grid.panel == number)[:, None] & np.isin(grid.cells, line)
            unknowns[on_edge, RX] = edge_rotation[grid.cells[on_edge]]
            pairs = np.column_stack([edge_rotation[line], 6 * line + RX])
            lumped = np.minimum(stiffness * simpson(grid.x), rigid_stiffness(grid) * wall.t**2)
            junctions.append(springs(pairs, np.array([1.0, -1.0]), lumped))

    axial_stiffness = section.properties.E * section.properties.A / grid.x[-1]
    anchors = 6 * grid.nodes[len(grid.x) // 2, np.unique(section.geometry.part)]
    return Supports(
        grid=grid,
        unknowns=unknowns,
        point=point,
        freedom=freedom,
        junctions=junctions,
        anchor=springs(anchors[:, None], np.ones(1), ANCHOR * axial_stiffness),
        links=link_springs(grid, section.links),
        braces=[block for body in range(len(section.bodies)) for block in _braces(grid, body)],
        hard_points=grid.nodes[:, section.hard_lines].ravel(),
    )


def rigid_stiffness(grid: Grid) -> float:
    return float(PENALTY * grid.section.plates[0].max())


def link_springs(grid: Grid, links: Sequence[Link]) -> list[Block]:
    section = grid.section
    blocks = []
    for link in links:
        nodes = [section.node_index[node] for node, _, _ in link.terms]
        directions = np.array([DIRECTIONS.index(direction) for _, direction, _ in link.terms])
        stretch = np.array([coefficient for _, _, coefficient in link.terms])
        lever = np.where(directions == RX, section.geometry.t.max(), 1)
        rigid = rigid_stiffness(grid) / ((stretch / lever) ** 2).sum()
        stiffness = np.minimum(link.stiffness * simpson(grid.x), rigid)
        blocks.append(springs(6 * grid.nodes[:, nodes] + directions, stretch, stiffness))
    return blocks


def _braces(grid: Grid, body: int) -> list[Block]:
    """Braces hold each body's rigid motion, and leave its walls free to bend."""
    section = grid.section
    blocks = []
    first, last = section.properties.warping[section.geometry.ends[grid.wall]].T
    wall_areas = section.properties.modular_ratio * section.geometry.t * section.geometry.width
    for brace in grid.member.braces:
        station = grid.station(brace.x)
        sway, _, twist = grid.rigid_motion(station, body)
        lateral = sway - twist * (height_of(section, brace.z) - section.bodies[body].properties.pole[1])
        area = grid.weight * wall_areas[grid.wall] * (grid.present[station] & (grid.body == body))
        turn = (area * (grid.place[:, 0] - area @ grid.place[:, 0] / area.sum()))[:, None]
        rows = {
            "lateral": [lateral],
            "torsional": [twist],
            "full": [sway, twist],
            "lateral-bending": [turn],
            "warping": [(area * (first + (last - first) * grid.fraction))[:, None]],
        }
        unknowns = 6 * grid.samples[station][:, None] + (
            [X] if brace.kind in ("lateral-bending", "warping") else [Y, Z]
        )
        for row in rows[brace.kind]:
            if row.any():
                blocks.append(
                    springs(unknowns.reshape(1, -1), row.ravel(), rigid_stiffness(grid) / (row**2).sum())
                )
    return blocks
