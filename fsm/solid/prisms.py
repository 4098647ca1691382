"""A loaded solid section, whose polynomial degree rises from level to level."""

import dataclasses
import math
from dataclasses import dataclass, field

import numpy as np

from ...model import Analysis, Array, InputError, Load, Section, Surface
from ...model.base.frozen import cached_property
from ...model.section.solid import Solid
from ...model.shape.mesh import TOO_LARGE
from ...model.shape.polynomials import MAX_DEGREE, to_quadratic
from ...model.stress import Stress, axial_strain
from ...modes.constrained import holding_directions
from ..assembly.harmonic import Harmonic
from ..section.level import Level
from ..section.model import ACROSS, WEIGHTS, Along, Samples, SectionModel
from .energy import assemble_solid, lower_degree, with_springs
from .surface import solid_surface
from .unknowns import Layout, Unknowns, V

FIRST_DEGREE = 3
# Of one level's Cholesky factor: its entries, and the changes that factorising makes.
MAX_COST = (5_000_000, 180_000_000)
# Holds a junction line, in units of the largest E_T.
HOLDING = 100.0


@dataclass(frozen=True, eq=False)
class OutlineStress(Stress):
    """The centre lines of an outline are only a tracing, so results quote the stress at its outside."""

    outside: float

    @cached_property
    def compression(self) -> float:
        return self.outside


@dataclass(eq=False)
class SolidModel(SectionModel):
    tolerance = 1e-3
    accuracy = "0.3%"
    remedy = "Round the sharp inside corners of the section, or remove its small details."
    max_search_unknowns = 30_000

    solid: Solid
    layout: Layout
    on_rule: Array  # the stress, as [triangle, place]
    free: "SolidModel | None" = None  # where this one has its junction lines held
    _levels: dict[int, Level] = field(default_factory=dict, init=False)
    _unknowns: dict[int, Unknowns] = field(default_factory=dict)
    _samplers: dict[int, tuple[Array, Array]] = field(default_factory=dict)

    def unknowns(self, level: int) -> Unknowns:
        if level not in self._unknowns:
            self._unknowns[level] = Unknowns(self.layout, FIRST_DEGREE + level)
        return self._unknowns[level]

    def level(self, number: int) -> Level:
        def assemble() -> Harmonic:
            if self.free:
                return self.free.held_by_springs(number)
            if number == 0:
                # The next level is needed in any case, to certify this one.
                return lower_degree(self.level(1).harmonic, self.unknowns(0), self.places_of_coarser(1))
            return assemble_solid(self.solid, self.unknowns(number), self.on_rule)

        if number not in self._levels:
            self._levels[number] = Level(self.unknowns(number).size, self.max_factor, assemble)
        return self._levels[number]

    def has_level(self, number: int) -> bool:
        if FIRST_DEGREE + number > MAX_DEGREE:
            return False
        return bool(np.less(self.layout.elimination.cost(self.unknowns(number).group_sizes), MAX_COST).all())

    def places_of_coarser(self, number: int) -> Array:
        return self.unknowns(number).places_of(self.unknowns(number - 1))

    def resolved_wavenumber(self, level: int) -> float:
        """The mesh is graded towards every edge and corner, where short waves live."""
        return math.inf

    def held_straight(self) -> "SolidModel":
        return dataclasses.replace(self, free=self)

    def held_by_springs(self, level: int = 0) -> Harmonic:
        harmonic = self.level(level).harmonic
        held = holding_directions(self.section)
        if not held:
            return harmonic
        unknowns, rows = self._at_nodes(level, [node for node, _, _ in held])
        stretch = np.einsum("pd,pda->pa", [(y, z) for _, y, z in held], rows)
        stiffness = HOLDING * max(material.E_T for material in self.solid.materials)
        return with_springs(harmonic, unknowns, stretch, stiffness)

    def on_unknowns(self, level: int, forces: Array) -> Array:
        unknowns, rows = self._at_nodes(level, list(range(len(forces))))
        total = np.zeros((self.unknowns(level).size, forces.shape[2]))
        np.add.at(total, unknowns, rows.swapaxes(1, 2) @ forces)
        return total

    def _at_nodes(self, level: int, nodes: list[int]) -> tuple[Array, Array]:
        """A force on a point of a solid sinks in without limit. These spread it alike at every degree."""
        unknowns = self.unknowns(level)
        points = self.section.geometry.points[nodes]
        probe = self.solid.mesh.probe(2, points)
        moving, rows = unknowns.rows_at(
            points, probe._replace(weights=probe.weights @ to_quadratic(unknowns.degree))
        )
        return moving, rows[:, V:]

    @cached_property
    def rigid_unknowns(self) -> Array:
        unknowns = self.unknowns(self.search_level)
        allowed: Array = np.arange(unknowns.size) % 3 == 0
        allowed[unknowns.firsts[-1] :] = True
        return allowed

    @property
    def can_move_rigidly(self) -> bool:
        return True

    def rigid_section(self) -> Harmonic:
        warping_alone = dataclasses.replace(self.unknowns(self.search_level), fields=1)
        return assemble_solid(self.solid, warping_alone, self.on_rule)

    @property
    def samples(self) -> Samples:
        count = len(self.section.walls)
        return Samples(np.arange(count).repeat(len(ACROSS)), np.tile(ACROSS, count), np.tile(WEIGHTS, count))

    def sampled(self, level: int, vectors: Array) -> Array:
        if level not in self._samplers:
            points = self.section.geometry.at(self.samples.wall, self.samples.fraction)
            probe = self.solid.mesh.probe(FIRST_DEGREE + level, points)
            self._samplers[level] = self.unknowns(level).rows_at(points, probe)
        unknowns, rows = self._samplers[level]
        return np.ascontiguousarray(np.einsum("pda,vpa->vpd", rows[:, V:], vectors[:, unknowns]))

    def draw(self, level: int, x: Array, along: Along) -> Surface:
        return solid_surface(self.section, self.unknowns(level), x, *along(x))


def solid_model(section: Section, load: Load, analysis: Analysis) -> SolidModel:
    solid = section.solid
    assert solid is not None
    mesh = solid.mesh
    at_corners = solid.moduli[:, None] * axial_strain(section, load, mesh.nodes[mesh.parts[:, :6]])
    largest = float(np.abs(at_corners).max())
    model = SolidModel(
        section=section,
        load=load,
        analysis=analysis,
        stress=_centre_line_stress(section, load, at_corners),
        skew=False,
        # Past a strain of one, a factor means nothing.
        max_factor=float(solid.moduli.max()) / (largest or 1),
        solid=solid,
        layout=Layout(mesh, solid.moments.centroid, section.geometry.size / 2),
        on_rule=solid.moduli[:, None] * axial_strain(section, load, mesh.on_rule.points),
    )
    if not model.has_level(1):
        raise InputError(
            "section",
            f"its {len(mesh.corners):,} triangles are too closely coupled to be solved within the limit",
            TOO_LARGE,
        )
    return model


def _centre_line_stress(section: Section, load: Load, at_corners: Array) -> Stress:
    geometry = section.geometry
    moduli = np.array([wall.material.E_L for wall in section.walls])
    normal = moduli[:, None] * axial_strain(section, load, geometry.points[geometry.ends])
    # Round-off at a neutral axis is not compression.
    noise = 1e-6 * np.abs(at_corners).max()
    normal[np.abs(normal) < noise] = 0
    shear = np.zeros((len(normal), 3))
    outside = float(at_corners.max())
    if section.is_outline or normal.max() <= 0:
        return OutlineStress(normal, shear, outside if outside > noise else 0.0)
    return Stress(normal, shear)
