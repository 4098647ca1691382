"""The local and distortional classes as constraints and forces, from which both solvers start a search.

Local: no flat wall slides in its own plane. Distortional: what balanced forces on the junction lines do.
The global class is the rigid section of `rigid`.
"""

import itertools
import math

import numpy as np

from ..model.base.frozen import Array
from ..model.section.geometry import Line
from ..model.section.junctions import STRAIGHT
from ..model.section.links import Link
from ..model.section.rigid import rigid_motions
from ..model.section.section import Section

# The flats of a corner that turns further than this are too nearly parallel to hold it.
HAIRPIN = math.radians(150)


def holding_links(section: Section) -> list[Link]:
    names = section.geometry.names
    return [
        Link(tuple((names[node], direction, part) for direction, part in (("y", y), ("z", z)) if part))
        for node, y, z in holding_directions(section)
    ]


def holding_directions(section: Section) -> list[tuple[int, float, float]]:
    """Each is a node and a direction (y, z). They hold each flat wall along its own line, where it ends at a
    junction or a support.

    That holds a sharp corner still, and lets a rounded one turn about the point where its flats would meet.
    """
    geometry = section.geometry
    folds = section.folds
    is_junction = folds.is_junction.tolist()
    is_line = folds.is_line.tolist()
    in_corner = folds.in_corner.tolist()
    on_corner = {node for line in itertools.compress(geometry.lines, in_corner) for node in line[:2]}
    held: dict[int, list[Line]] = {}
    for line, is_facet in zip(geometry.lines, in_corner, strict=True):
        for node in (line.first, line.last):
            if not is_facet and (is_line[node] or node in on_corner):
                held.setdefault(node, []).append(line)
    for node in sorted(on_corner):
        if is_junction[node] and _corner_turn(section, node) > HAIRPIN:
            held.setdefault(node, []).append(geometry.lines[geometry.walls_at[node][0]])
    directions = []
    for node, lines in held.items():
        if (is_junction[node] or node in on_corner) and not _are_parallel(lines):
            directions += [(node, 1.0, 0.0), (node, 0.0, 1.0)]
        else:
            directions.append((node, round(lines[0].cos, 14), round(lines[0].sin, 14)))
    return directions


def _are_parallel(lines: list[Line]) -> bool:
    return all(abs(lines[0].cos * line.sin - lines[0].sin * line.cos) <= STRAIGHT for line in lines)


def _corner_turn(section: Section, node: int) -> float:
    """The angle between the first and the last facet of the rounded corner whose middle is `node`."""
    geometry = section.geometry
    away = []
    facets = section.folds.in_corner
    for wall in np.flatnonzero((geometry.ends == node).any(axis=1)).tolist():
        reached = node
        while True:
            forward = geometry.ends[wall, 0] == reached
            heading = geometry.tangent[wall] if forward else -geometry.tangent[wall]
            reached = geometry.ends[wall, int(forward)]
            onward = [
                other for other in np.flatnonzero((geometry.ends == reached).any(axis=1)) if other != wall
            ]
            if not facets[wall] or len(onward) != 1:
                break
            wall = int(onward[0])
        away.append(heading)
    return math.acos(np.clip(-away[0] @ away[1], -1, 1))


def distorting_forces(section: Section) -> Array:
    """[node, (y, z), pattern]: one for each way that the junctions can move, other than rigidly or by stretching.

    I, C, Z, L and T sections have none; a box has one, and a lipped channel two.
    """
    geometry = section.geometry
    folds = section.junction_lines
    is_bend = folds.is_junction.tolist()
    for node in {section.node_index[name] for wall in section.walls for name in wall.springs}:
        is_bend[node] = not _are_parallel([geometry.lines[wall] for wall in geometry.walls_at[node]])
    nodes = [node for node, bends in enumerate(is_bend) if bends]
    if len(nodes) < 3:
        return np.zeros((len(is_bend), 2, 0))
    chords = [
        (first, last)
        for first, last in set(map(tuple, folds.plate_ends.tolist()))
        if is_bend[first] and is_bend[last] and first != last
    ]
    stretches = np.zeros((len(is_bend), 2, len(chords)))
    for number, (first, last) in enumerate(chords):
        length = math.dist(geometry.places[first], geometry.places[last])
        for axis in (0, 1):
            along = (geometry.places[last][axis] - geometry.places[first][axis]) / length
            stretches[first, axis, number] = -along
            stretches[last, axis, number] = along
    excluded = np.concatenate([rigid_motions(section, geometry.points, section.body), stretches], axis=2)
    directions, sizes, _ = np.linalg.svd(excluded[nodes].reshape(2 * len(nodes), -1))
    free = directions[:, np.count_nonzero(sizes > 1e-6) :]
    forces = np.zeros((len(is_bend), 2, free.shape[1]))
    forces[nodes] = free.reshape(len(nodes), 2, free.shape[1])
    return forces
