"""The unknowns on the strips' edges, which do not depend on the polynomial degree."""

import heapq
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...model import Array, Link
from .mesh import Mesh
from .nodal import Nodal, nodal_unknowns

# A junction this much softer than its wall is a hinge to working precision.
HINGE = 1e-9


class Edges(NamedTuple):
    """A flexible junction adds one unknown: the kink between the wall's edge and the node.

    They are numbered so that factorising fills in little, with the rigid motions last. -1 stands for none.
    """

    mesh: Mesh
    links: Sequence[Link]
    thick: bool
    nodal: Nodal
    junctions: dict[tuple[int, int], float]  # the stiffness at each (strip, end) that is not rigid, in order
    size: int
    slot_index: Array  # [node × (x, y, z, rotation), master]
    rigid_index: Array  # [rigid motion]
    kink_index: Array  # [strip, end]
    shear_index: Array  # [strip, end]
    shear_sense: (
        Array  # [strip, end]: -1 where the strip's normal is opposite to that of the other at the node
    )


class _Numbers(NamedTuple):
    total: int
    slot: Array  # [slot, and then -1]
    kink: Array
    shear: Array
    shear_sense: Array


def edge_unknowns(mesh: Mesh, links: Sequence[Link], thick: bool) -> Edges:
    section = mesh.section
    nodal = nodal_unknowns(mesh, links)
    junctions = _junctions(mesh, links)
    shears = b""
    if thick:
        # Transverse shear along the member is zero at a junction, which is a hard support.
        shears = np.append(
            ~section.hard_lines, np.ones(len(mesh.points) - len(section.nodes), bool)
        ).tobytes()
    linked = tuple(tuple(section.node_index[node] for node, _, _ in link.terms) for link in links)
    numbers = _numbering(mesh.ends.tobytes(), linked, nodal.is_unknown.tobytes(), tuple(junctions), shears)
    size = numbers.total + nodal.rigid.shape[1]
    return Edges(
        mesh=mesh,
        links=links,
        thick=thick,
        nodal=nodal,
        junctions=junctions,
        size=size,
        slot_index=numbers.slot[nodal.master],
        rigid_index=np.arange(numbers.total, size),
        kink_index=numbers.kink,
        shear_index=numbers.shear,
        shear_sense=numbers.shear_sense,
    )


def _junctions(mesh: Mesh, links: Sequence[Link]) -> dict[tuple[int, int], float]:
    section = mesh.section
    if not any(wall.springs for wall in section.walls):
        return {}
    springs = {}
    hinges: dict[str, list[tuple[int, int]]] = {}
    for strip, (number, ends) in enumerate(zip(mesh.wall.tolist(), mesh.ends.tolist(), strict=True)):
        wall = section.walls[number]
        for end, name in enumerate(wall.nodes):
            if name in wall.springs and ends[end] == section.node_index[name]:
                springs[strip, end] = wall.springs[name]
                if wall.springs[name] < HINGE * wall.plate.D[1, 1] / section.geometry.width[number]:
                    springs[strip, end] = 0.0
                    hinges.setdefault(name, []).append((strip, end))
    turned = {
        node
        for link in links
        if link.stiffness
        for node, direction, _ in link.terms
        if direction == "rotation"
    }
    for name, at_node in hinges.items():
        if name not in turned and len(at_node) == len(section.geometry.walls_at[section.node_index[name]]):
            # With hinges all round, the node's own rotation is idle: lend it to one wall.
            del springs[at_node[0]]
    return springs


@lru_cache(256)
def _numbering(
    strip_ends: bytes,
    linked: tuple[tuple[int, ...], ...],
    slots: bytes,
    kinks: tuple[tuple[int, int], ...],
    shears: bytes,
) -> _Numbers:
    """`slots` and `shears` say which exist. Sections of one shape share their numbers."""
    ends = np.frombuffer(strip_ends, int).reshape(-1, 2)
    nodes = len(slots) // 4
    has_kink = np.zeros(ends.shape, bool)
    for kink in kinks:
        has_kink[kink] = True
    exists = [np.frombuffer(slots, bool), has_kink.ravel(), np.frombuffer(shears or bytes(nodes), bool)]
    owner = np.concatenate([np.repeat(np.arange(nodes), 4), ends.ravel(), np.arange(nodes)])
    present = np.flatnonzero(np.concatenate(exists))
    rank = _elimination_rank(nodes, (*ends.tolist(), *linked))
    number = np.full(len(owner), -1)
    number[present[np.argsort(rank[owner[present]], kind="stable")]] = np.arange(len(present))
    return _Numbers(
        total=len(present),
        slot=np.append(number[: 4 * nodes], -1),
        kink=number[4 * nodes : -nodes].reshape(-1, 2),
        shear=number[-nodes:][ends],
        shear_sense=_shear_sense(ends.ravel(), nodes),
    )


def _shear_sense(ends: Array, nodes: int) -> Array:
    first = np.zeros(nodes, int)
    place = np.arange(len(ends))
    first[ends[::-1]] = place[::-1]
    return np.where((first[ends] != place) & (first[ends] % 2 == place % 2), -1.0, 1.0).reshape(-1, 2)


def _elimination_rank(nodes: int, groups: Sequence[Sequence[int]]) -> Array:
    """Minimum-degree order of the nodes."""
    neighbours: list[set[int]] = [set() for _ in range(nodes)]
    for group in groups:
        for node in group:
            neighbours[node] |= set(group) - {node}
    queue = sorted((len(near), node) for node, near in enumerate(neighbours))
    rank: dict[int, int] = {}
    while queue:
        degree, node = heapq.heappop(queue)
        if node not in rank and degree == len(neighbours[node]):
            rank[node] = len(rank)
            for other in neighbours[node]:
                neighbours[other] = (neighbours[other] | neighbours[node]) - {node, other}
                heapq.heappush(queue, (len(neighbours[other]), other))
    return np.array([rank[node] for node in range(len(neighbours))])
