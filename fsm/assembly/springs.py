"""Springs and forces at the section's nodes."""

from functools import cache

import numpy as np

from ...model import Array, Link
from ...modes.constrained import holding_directions
from ...numerics.batched.elements import Coordinates
from .basis import Basis
from .energy import K00, K11, SINGLE, SINGLE_AXIAL, Elements, UnitEnergy
from .nodal import Y, Z, combination

# In units of the stiffest wall's membrane stiffness over the section's size.
HOLDING = 100.0


def springs(unknowns: Array, stretch: Array, term: int, stiffness: Array | float) -> Elements:
    """One on Σ stretch × unknown for each row of those two."""
    count, places = stretch.shape
    coordinates = Coordinates(
        unknowns.astype(np.int32, order="C").reshape(count, 1, places),
        np.ascontiguousarray(stretch).reshape(count, 1, places),
        np.full((count, 1), places, np.uint32),
    )
    weights = np.empty((count, 1))
    weights[:, 0] = stiffness
    return Elements(coordinates, weights, _unit_spring(term))


@cache
def _unit_spring(term: int) -> UnitEnergy:
    return UnitEnergy(np.ones((1, 1, 1)), np.array([term]))


def section_springs(basis: Basis) -> list[Elements]:
    """Those of the flexible junctions and of the links."""
    edges = basis.edges
    found = []
    if edges.junctions:
        kinks = edges.kink_index[edges.kink_index >= 0][:, None] + basis.inner.total
        found.append(springs(kinks, np.ones(kinks.shape), K00, np.array(list(edges.junctions.values()))))
    for link in edges.links:
        if not link.is_rigid:
            term = K11 if link.is_longitudinal else K00
            share = 1.0
            if link.at is not None:
                term, wave = (SINGLE_AXIAL, np.cos) if link.is_longitudinal else (SINGLE, np.sin)
                share = 2 / np.pi * wave(np.pi * link.at) ** 2
            found.append(springs(*link_stretch(basis, link), term, share * link.stiffness))
    return found


def holding_springs(basis: Basis) -> Elements:
    """Springs in place of the links that hold the junction lines, far stiffer than a wall is across its width."""
    section = basis.mesh.section
    held = holding_directions(section)
    slots = np.array([(4 * node + Y, 4 * node + Z) for node, _, _ in held], int).reshape(-1, 2)
    directions = np.array([(y, z) for _, y, z in held]).reshape(-1, 2)
    stiffness = HOLDING * max(section.plates[0][:, 1, 1].tolist()) / section.geometry.size
    return springs(*_stretch(basis, slots, directions), K00, stiffness)


def link_stretch(basis: Basis, link: Link) -> tuple[Array, Array]:
    """The unknowns that stretch a link, and by how much. Each is one row."""
    terms = combination(basis.mesh, link)
    return _stretch(basis, np.array([list(terms)]), np.array([list(terms.values())]))


def nodal_forces(basis: Basis, forces: Array) -> Array:
    """From forces [node, (y, z), pattern] on the section's nodes to [unknown, pattern]."""
    nodes, _, patterns = forces.shape
    slots = (4 * np.arange(nodes)[:, None] + (Y, Z)).reshape(1, -1).repeat(patterns, axis=0)
    unknowns, amounts = _stretch(basis, slots, forces.reshape(2 * nodes, patterns).T)
    total = np.zeros((basis.size + 1, patterns))
    np.add.at(total, (unknowns, np.arange(patterns)[:, None]), amounts)
    return total[:-1]


def _stretch(basis: Basis, slots: Array, coefficients: Array) -> tuple[Array, Array]:
    """For each row of Σ coefficients × slots: the unknowns that move it, and by how much."""
    edges = basis.edges
    shape = len(slots), slots.shape[1] * edges.slot_index.shape[1]
    scale = coefficients[:, :, None]
    rigid = edges.rigid_index[None].repeat(len(slots), axis=0)
    unknowns = np.concatenate([edges.slot_index[slots].reshape(shape), rigid], axis=1)
    of_masters = (scale * edges.nodal.weight[slots]).reshape(shape)
    of_rigid = np.add.reduce(scale * edges.nodal.rigid[slots], axis=1)
    return basis.renumber(unknowns), np.concatenate([of_masters, of_rigid], axis=1)
