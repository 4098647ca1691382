"""The unknowns of a solid section at one polynomial degree.

The displacements are u = U·q′ along the member, and v·q and w·q across it. Four motions of the whole section
have unknowns of their own, in place of four at its corners. Their strains in the section's plane are exactly
zero, so round-off cannot hide the small energy of a long wave.
"""

from dataclasses import dataclass

import numpy as np

from ...model import Array
from ...model.base.frozen import cached_property
from ...model.shape.polynomials import FACE, functions_on_rule
from ...model.shape.triangles import Probe, Triangles
from ...numerics.batched.groups import Elimination, first_unknowns, minimum_degree

U, V, W = range(3)
RIGID = 4  # stretch, sway along y and along z as plane sections, and twist
ORDERING_DEGREE = 4


@dataclass(eq=False)
class Layout:
    """What all degrees share."""

    mesh: Triangles
    pole: Array  # the centre of the rigid motions
    size: float

    def group_sizes(self, degree: int, fields: int = 3) -> Array:
        return np.append(fields * self.mesh.counts(degree), RIGID)

    @cached_property
    def elimination(self) -> Elimination:
        sizes = self.group_sizes(ORDERING_DEGREE)
        return minimum_degree(np.insert(self.mesh.parts, 0, len(sizes) - 1, axis=1), sizes)

    @cached_property
    def replaced(self) -> list[tuple[int, int]]:
        """The corner and the field of each unknown that a rigid motion stands for."""
        points = self.mesh.points
        near = int(np.linalg.norm(points - self.pole, axis=1).argmin())
        apart = np.abs(points - points[near])
        far, axis = divmod(int(apart.argmax()), 2)
        return [(near, U), (near, V), (near, W), (far, V if axis else W)]

    def rigid_motions(self, points: Array) -> Array:
        """[..., field, motion] at `points` [..., (y, z)]."""
        y, z = np.moveaxis(points - self.pole, -1, 0)
        motions = np.zeros((*y.shape, 3, RIGID))
        motions[..., U, 0] = self.size
        motions[..., V, 1] = motions[..., W, 2] = 1
        motions[..., U, 1] = -y
        motions[..., U, 2] = -z
        motions[..., V, 3] = -z / self.size
        motions[..., W, 3] = y / self.size
        return motions


@dataclass(eq=False)
class Unknowns:
    """With one field alone, that is U, and the section keeps its shape."""

    layout: Layout
    degree: int
    fields: int = 3

    @cached_property
    def group_sizes(self) -> Array:
        return self.layout.group_sizes(self.degree, self.fields)

    @property
    def size(self) -> int:
        return int(self.group_sizes.sum())

    @cached_property
    def firsts(self) -> Array:
        """The first unknown of each part of the mesh, and then that of the rigid motions."""
        return first_unknowns(self.layout.elimination, self.group_sizes)

    @cached_property
    def of_triangles(self) -> Array:
        """[triangle, field × function and then the rigid motions]."""
        functions = functions_on_rule(self.degree)
        scalar = self.firsts[self.layout.mesh.parts[:, functions.part]] + self.fields * functions.rank
        rigid = np.broadcast_to(self.firsts[-1] + np.arange(RIGID), (len(scalar), RIGID))
        return np.hstack([*(scalar + field for field in range(self.fields)), rigid])

    @cached_property
    def is_used(self) -> Array:
        used = np.ones(self.size, bool)
        used[
            [self.firsts[corner] + field for corner, field in self.layout.replaced if field < self.fields]
        ] = False
        return used

    def rigid_amounts(self, triangles: slice) -> Array:
        """The rigid motions in the functions of all three fields: [triangle, field × function, motion]."""
        layout = self.layout
        mesh = layout.mesh
        functions = functions_on_rule(self.degree)
        at_corners = layout.rigid_motions(mesh.points[mesh.corners[triangles]])
        on_edges = layout.rigid_motions(layout.pole + mesh.rise[mesh.edge_of[triangles]])
        on_edges -= layout.rigid_motions(layout.pole)
        amounts = np.zeros((len(at_corners), 3, len(functions.part), RIGID))
        is_quadratic = (functions.rank == 0) & (functions.part != FACE)
        amounts[:, :, is_quadratic] = np.hstack([at_corners, on_edges]).swapaxes(1, 2)
        return amounts.reshape(len(amounts), -1, RIGID)

    def places_of(self, coarser: "Unknowns") -> Array:
        """Raising the degree appends unknowns to each group."""
        order = self.layout.elimination.order
        shift = (self.firsts - coarser.firsts)[order].repeat(coarser.group_sizes[order])
        return np.asarray(np.arange(coarser.size) + shift)

    def rows_at(self, points: Array, probe: Probe) -> tuple[Array, Array]:
        """The unknowns [point, a] that move each point, and by how much [point, field, a]."""
        unknowns = self.of_triangles[probe.triangle]
        own = np.kron(np.eye(3), probe.weights[:, None])
        rows = np.concatenate([own, self.layout.rigid_motions(points)], axis=2)
        return unknowns, rows * self.is_used[unknowns][:, None]
