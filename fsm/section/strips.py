"""A loaded section as strips, whose polynomial degrees rise from level to level."""

import dataclasses
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from ...model import Analysis, Array, Load, Section, Surface
from ...model.base.frozen import cached_property
from ...model.section.rigid import rigid_shapes
from ...model.section.section import is_coupled
from ...model.stress import section_stress
from ...modes.constrained import holding_links
from ..assembly.basis import Basis, inner_unknowns, strip_basis
from ..assembly.edges import Edges, edge_unknowns
from ..assembly.energy import K00, Elements, strip_elements, strip_weights
from ..assembly.harmonic import Harmonic, assemble_harmonic
from ..assembly.mesh import Mesh, mesh_section
from ..assembly.springs import holding_springs, nodal_forces, section_springs, springs
from ..assembly.surface import strip_surface
from .level import Level
from .model import ACROSS, WEIGHTS, Along, Samples, SectionModel

# (bending, membrane) degrees. Level 0 starts at WIDE_START; narrower strips start further down.
DEGREES = ((3, 2), (4, 3), (6, 3), (8, 5), (11, 8), (15, 12), (21, 17), (29, 24), (40, 34))
WIDE_START = 2
NARROW = (0.25, 0.06)
CLASSIC = (3, 1)
MAX_UNKNOWNS = 8000
# Keeps tied parts together, in units of the stiffest wall's membrane stiffness over the section's size.
TOGETHER = 1e3
_TO_FRACTIONS = np.array([np.subtract(1, ACROSS), ACROSS])
_TO_WEIGHTS = np.array([-WEIGHTS, WEIGHTS])


@dataclass(eq=False)
class StripLevel(Level):
    basis: Basis
    elements: list[Elements]  # the strips, then the springs


@dataclass(eq=False)
class StripModel(SectionModel):
    tolerance = 4e-4
    accuracy = "0.1%"
    remedy = "Subdivide the widest walls, or use fewer walls if there are hundreds."
    max_search_unknowns = 3000

    edges: Edges
    first_degrees: list[int]  # for each strip, its row of DEGREES at level 0
    weights: Array  # [strip, product of strains]
    _levels: dict[int, StripLevel] = field(default_factory=dict, init=False)

    @property
    def mesh(self) -> Mesh:
        return self.edges.mesh

    def level(self, number: int) -> StripLevel:
        if number not in self._levels:
            basis = strip_basis(self.edges, self._degrees(number))
            elements = [strip_elements(basis, self.weights), *section_springs(basis)]
            assemble = partial(assemble_harmonic, elements, basis.size, self.skew)
            self._levels[number] = StripLevel(basis.size, self.max_factor, assemble, basis, elements)
        return self._levels[number]

    def _degrees(self, level: int) -> tuple[tuple[int, int], ...]:
        if self.classic:
            return (CLASSIC,) * len(self.first_degrees)
        return tuple([_raised(first, level) for first in self.first_degrees])

    def has_level(self, number: int) -> bool:
        if number in self._levels:
            return True
        if self.classic or number + max(self.first_degrees) >= len(DEGREES):
            return False
        if number < 2:
            return True
        return inner_unknowns(self._degrees(number), self.edges.thick).total + self.edges.size <= MAX_UNKNOWNS

    def places_of_coarser(self, number: int) -> Array:
        return self.level(number).basis.places_of(self.level(number - 1).basis)

    def resolved_wavenumber(self, level: int) -> float:
        """In shorter waves, a wide wall bends only close to its edges.

        A level that cannot follow that clamps its neighbours just as the level before did, and so proves nothing.
        """
        degree = DEGREES[max(self.first_degrees) + level][0]
        return np.pi * degree**2 / (4 * float(max(self.mesh.width.tolist())))

    def held_straight(self) -> "StripModel":
        links = (*self.edges.links, *holding_links(self.section))
        return dataclasses.replace(self, edges=edge_unknowns(self.mesh, links, self.edges.thick))

    def held_by_springs(self) -> Harmonic:
        level = self.level(0)
        return assemble_harmonic([*level.elements, holding_springs(level.basis)], level.size, self.skew)

    def on_unknowns(self, level: int, forces: Array) -> Array:
        return nodal_forces(self.level(level).basis, forces)

    @cached_property
    def _rigid_motions(self) -> Array:
        return self.level(self.search_level).basis.renumber(self.edges.rigid_index)

    @cached_property
    def rigid_unknowns(self) -> Array:
        allowed = self.level(self.search_level).basis.is_axial.copy()
        allowed[self._rigid_motions] = True
        return allowed

    @property
    def can_move_rigidly(self) -> bool:
        return bool((self.rigid_unknowns & ~self.level(self.search_level).basis.is_axial).any())

    @cached_property
    def rigid_elements(self) -> list[Elements]:
        basis = self.level(self.search_level).basis
        weights = strip_weights(self.mesh, self.stress, uniaxial=True)
        elements = [strip_elements(basis, weights), *section_springs(basis)]
        section = self.section
        if len(set(section.geometry.part.tolist())) == section.body.max() + 1:
            return elements
        # Each part has rigid motions of its own, but tied parts make one section.
        motions = self._rigid_motions
        fields = self.sampled(self.search_level, np.eye(basis.size)[motions]).reshape(len(motions), -1).T
        together = rigid_shapes(section, self.samples.wall, self.samples.fraction).reshape(len(fields), -1)
        apart = fields - together @ np.linalg.lstsq(together, fields, rcond=None)[0]
        _, sizes, directions = np.linalg.svd(apart, full_matrices=False)
        directions = directions[sizes > 1e-6 * np.linalg.norm(fields)]
        stiffness = TOGETHER * section.plates[0].max() / section.geometry.size
        return [*elements, springs(np.broadcast_to(motions, directions.shape), directions, K00, stiffness)]

    def rigid_section(self) -> Harmonic:
        allowed = self.rigid_unknowns
        number = np.append(np.where(allowed, np.cumsum(allowed) - 1, -1), -1).astype(np.int32)
        renumbered = [
            each._replace(coordinates=each.coordinates._replace(unknowns=number[each.coordinates.unknowns]))
            for each in self.rigid_elements
        ]
        return assemble_harmonic(renumbered, int(allowed.sum()), self.skew)

    @property
    def samples(self) -> Samples:
        mesh = self.mesh
        return Samples(
            wall=mesh.wall.repeat(len(ACROSS)),
            fraction=mesh.span.dot(_TO_FRACTIONS).ravel(),
            weight=mesh.span.dot(_TO_WEIGHTS).ravel(),
        )

    def sampled(self, level: int, vectors: Array) -> Array:
        moved = self.level(level).basis.displacements(vectors, ACROSS)
        return moved[..., 1:].copy().reshape(len(moved), -1, 2)

    def draw(self, level: int, x: Array, along: Along) -> Surface:
        return strip_surface(self.level(level).basis, x, *along(x))


@cache
def _raised(first: int, level: int) -> tuple[int, int]:
    """A level certifies the one before it, so it adds an odd and an even function to every field."""
    bending, membrane = DEGREES[first + level]
    return max(bending, DEGREES[first][0] + 2 * level), max(membrane, DEGREES[first][1] + 2 * level)


def strip_model(section: Section, load: Load, analysis: Analysis) -> StripModel:
    stress = section_stress(section, load)
    thick = analysis.theory == "thick"
    mesh = mesh_section(section, stress, thick, analysis.strips == "classic")
    largest = max(stress.peak_shear, *map(abs, stress.normal.ravel().tolist()))
    widest = max(section.folds.plate_width.tolist())
    return StripModel(
        section=section,
        load=load,
        analysis=analysis,
        stress=stress,
        edges=edge_unknowns(mesh, section.links, thick),
        skew=bool(stress.peak_shear) or is_coupled(section),
        # Past a strain of one, a factor means nothing.
        max_factor=max(material.E_L for material in section.materials) / (largest or 1),
        first_degrees=[
            WIDE_START - (width < NARROW[0] * widest) - (width < NARROW[1] * widest)
            for width in mesh.width.tolist()
        ],
        weights=strip_weights(mesh, stress),
    )
