"""The strip model with one class of deformation alone.

Local: no flat wall slides in its own plane. Global: the section keeps its shape, and warps as it likes.
Distortional: the deflections under balanced forces on the junction lines.
"""

import dataclasses

import numpy as np

from ...model import Array
from ...model.base.frozen import FrozenMap, cached_property, read_only
from ...modes.constrained import holding_links
from ...numerics.batched.family import Roots
from ..assembly.basis import Basis
from ..assembly.edges import edge_unknowns
from ..assembly.energy import K00, Elements, strip_elements, strip_weights
from ..assembly.harmonic import Harmonic, assemble_harmonic
from ..assembly.springs import nodal_forces, section_springs, springs
from .batches import deflections, lowest_factors
from .builder import ModeBuilder
from .strips import StripModel
from .waves import Waves

# Keeps tied parts together, in units of the stiffest wall's membrane stiffness over the section's size.
TOGETHER = 1e3


def class_curves(builder: ModeBuilder, lengths: Array) -> FrozenMap[Array]:
    """Classes that the section does not have are left out."""
    strips = builder.strips
    curves = {}
    if strips.section.folds.is_line.any():
        curves["local"] = held_straight(strips).lowest(lengths)
    if strips.distorting_forces.size:
        curves["distortional"] = distortional_waves(strips, distorting_loads(strips), lengths)
    if (rigid := RigidSection(builder)).can_move:
        curves["global"] = rigid.lowest(lengths)
    return FrozenMap({name: read_only(waves.factor) for name, waves in curves.items()})


def held_straight(strips: StripModel) -> StripModel:
    """The same section with its junction lines held."""
    links = (*strips.edges.links, *holding_links(strips.section))
    return dataclasses.replace(strips, edges=edge_unknowns(strips.mesh, links, strips.edges.thick))


def distorting_loads(strips: StripModel) -> Array:
    """[pattern, unknown of the search level]."""
    forces = nodal_forces(strips.level(strips.search_level).basis, strips.distorting_forces).T
    return np.ascontiguousarray(np.kron(forces, np.eye(2)) if strips.skew else forces)


def distortional_waves(strips: StripModel, forces: Array, lengths: Array) -> Waves:
    """The lowest mode at each half-wavelength among the deflections under the `distorting_loads`."""
    number = strips.search_level
    wavenumbers = np.pi / lengths
    shapes, pushes = deflections(strips.level(number).harmonic, wavenumbers, forces)
    flexibility, turn = _eigh(shapes @ forces.T)
    # A restraint may block a pattern altogether.
    moves = flexibility > 1e-12 * flexibility[:, -1:]
    turn *= (moves / np.sqrt(np.where(moves, flexibility, 1)))[:, None]
    values, mixes = _eigh(turn.swapaxes(1, 2) @ (shapes @ pushes.swapaxes(1, 2)) @ turn)
    vectors = ((turn @ mixes[:, :, -1:]).swapaxes(1, 2) @ shapes)[:, 0]
    factors = np.array(
        [1 / value if value > 1 / strips.max_factor else np.inf for value in values[:, -1].tolist()]
    )
    return Waves(lengths, Roots(wavenumbers, factors, vectors), number, strips.skew)


def _eigh(matrices: Array) -> tuple[Array, Array]:
    """A box has one way to distort, and LAPACK takes long to say that a number is its own eigenvalue."""
    if matrices.shape[1] == 1:
        return matrices[:, 0], np.ones(matrices.shape)
    return np.linalg.eigh(matrices)


class RigidSection:
    """The unknowns that leave the section's shape alone. Its walls take no Poisson strain, which it would lock."""

    def __init__(self, builder: ModeBuilder) -> None:
        self.builder = builder
        self.strips = builder.strips
        self.level = builder.strips.search_level

    @property
    def basis(self) -> Basis:
        return self.strips.level(self.level).basis

    @cached_property
    def motions(self) -> Array:
        return self.basis.renumber(self.basis.edges.rigid_index)

    @cached_property
    def allowed(self) -> Array:
        allowed = self.basis.is_axial.copy()
        allowed[self.motions] = True
        return allowed

    @property
    def can_move(self) -> bool:
        return bool((self.allowed & ~self.basis.is_axial).any())

    @cached_property
    def elements(self) -> list[Elements]:
        weights = strip_weights(self.strips.mesh, self.strips.stress, uniaxial=True)
        elements = [strip_elements(self.basis, weights), *section_springs(self.basis)]
        section = self.strips.section
        if len(set(section.geometry.part.tolist())) == section.body.max() + 1:
            return elements
        # Each part has rigid motions of its own, but tied parts make one section.
        fields = self.builder.sampled(self.level, np.eye(self.basis.size)[self.motions])
        fields = fields.reshape(len(fields), -1).T
        together = self.builder.classifier.rigid
        apart = fields - together @ np.linalg.lstsq(together, fields, rcond=None)[0]
        _, sizes, directions = np.linalg.svd(apart, full_matrices=False)
        directions = directions[sizes > 1e-6 * np.linalg.norm(fields)]
        stiffness = TOGETHER * section.plates[0].max() / section.geometry.size
        return [
            *elements,
            springs(np.broadcast_to(self.motions, directions.shape), directions, K00, stiffness),
        ]

    @cached_property
    def harmonic(self) -> Harmonic:
        number = np.append(np.where(self.allowed, np.cumsum(self.allowed) - 1, -1), -1).astype(np.int32)
        renumbered = [
            each._replace(coordinates=each.coordinates._replace(unknowns=number[each.coordinates.unknowns]))
            for each in self.elements
        ]
        return assemble_harmonic(renumbered, int(self.allowed.sum()), self.strips.skew)

    def lowest(self, lengths: Array) -> Waves:
        skew = self.strips.skew
        reduced = lowest_factors(self.harmonic, np.pi / lengths, self.strips.max_factor)
        allowed = self.allowed.repeat(2) if skew else self.allowed
        vectors = np.zeros((len(lengths), len(allowed)))
        vectors[:, allowed] = reduced.vectors
        return Waves(lengths, reduced._replace(vectors=vectors), self.level, skew)
