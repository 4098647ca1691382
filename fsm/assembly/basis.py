"""The unknowns of a cross-section, and the fields that they describe."""

import dataclasses
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...model import Array
from ...numerics.batched.elements import Coordinates
from ...numerics.compiled import kernel
from .coordinates import strip_coordinates
from .edges import Edges
from .mesh import Mesh
from .nodal import combination
from .shape_functions import THETA, Degree, U, V, W, functions, tabulate


class Inner(NamedTuple):
    """The unknowns inside the strips."""

    degree: Degree  # the highest of any strip
    unknown: Array  # [strip, inner function]: its number, or -1
    total: int


@dataclasses.dataclass(eq=False)
class Basis:
    """Edges and inner functions together. The inner unknowns are numbered first."""

    edges: Edges
    inner: Inner
    size: int
    coordinates: Coordinates  # [strip, function]: how much of each shape function the unknowns make

    @property
    def mesh(self) -> Mesh:
        return self.edges.mesh

    @property
    def degree(self) -> Degree:
        return self.inner.degree

    def renumber(self, edge_index: Array) -> Array:
        return np.where(edge_index >= 0, edge_index + self.inner.total, -1)

    def places_of(self, coarser: "Basis") -> Array:
        """The number that each unknown of a `coarser` basis has in this one."""
        shared = self.inner.unknown[:, _shared_functions(self.degree, coarser.degree, self.edges.thick)]
        return np.concatenate([shared[coarser.inner.unknown >= 0], np.arange(self.inner.total, self.size)])

    @cached_property
    def is_axial(self) -> Array:
        """The unknowns that move nothing in the section's plane."""
        in_plane = functions(self.degree, self.edges.thick).coefficients[:, [V, W, THETA]].any(axis=(0, 1))
        unknowns = np.where(self.coordinates.amounts != 0, self.coordinates.unknowns, -1)
        axial = np.zeros(self.size + 1, bool)
        axial[unknowns[:, ~in_plane]] = True
        axial[unknowns[:, in_plane]] = False
        return axial[:-1]

    @property
    def stretches(self) -> Array:
        """The unknowns that stretch whole parts evenly, with no spring to feel it."""
        rigid = self.renumber(self.edges.rigid_index)
        felt = np.zeros(len(rigid), bool)
        for link in self.edges.links:
            if link.stiffness and link.is_longitudinal:
                terms = combination(self.mesh, link)
                stretch = np.array(list(terms.values())) @ self.edges.nodal.rigid[list(terms)]
                felt |= np.abs(stretch) > 1e-9 * self.mesh.section.geometry.size
        return np.asarray(rigid[self.is_axial[rigid] & ~felt])

    def displacements(self, vectors: Array, across: tuple[float, ...]) -> Array:
        """(U, y, z) of real `vectors` [vector, unknown], as [vector, strip, point, 3]. The axial motion is U·q′."""
        mesh = self.mesh
        table = tabulate(self.degree, self.edges.thick, across)
        field = np.empty((len(vectors), len(mesh.width), len(across), 3))
        vectors = np.ascontiguousarray(vectors)
        _displace(self.coordinates, table, mesh.width, mesh.tangent, vectors, np.empty(table.shape[3]), field)
        return field


def strip_basis(edges: Edges, degrees: tuple[tuple[int, int], ...]) -> Basis:
    """`degrees` is (bending, membrane) for each strip."""
    inner = inner_unknowns(degrees, edges.thick)
    return Basis(edges, inner, inner.total + edges.size, strip_coordinates(edges, inner.unknown, inner.total))


@lru_cache(256)
def inner_unknowns(degrees: tuple[tuple[int, int], ...], thick: bool) -> Inner:
    degree = Degree(*np.max(degrees, axis=0).tolist())
    present = (functions(degree, thick).needs <= np.array(degrees)[:, None]).all(axis=2)
    index = np.where(present, np.cumsum(present).reshape(present.shape) - 1, -1)
    return Inner(degree, index, int(present.sum()))


@cache
def _shared_functions(finer: Degree, coarser: Degree, thick: bool) -> Array:
    names = functions(finer, thick).names
    return np.array([names.index(name) for name in functions(coarser, thick).names], int)


@kernel
def _displace(
    coordinates: Coordinates, table: Array, width: Array, tangent: Array, vectors: Array,
    amplitudes: Array, field: Array,
) -> None:  # fmt: skip
    unknowns, amounts, counts = coordinates
    for vector in range(len(vectors)):
        for strip in range(len(width)):
            for function in range(len(amplitudes)):
                total = 0.0
                for place in range(counts[strip, function]):
                    total += (
                        amounts[strip, function, place] * vectors[vector, unknowns[strip, function, place]]
                    )
                amplitudes[function] = total
            for point in range(len(table)):
                u = v = w = 0.0
                for function in range(len(amplitudes)):
                    u += table[point, 0, U, function] * amplitudes[function]
                    v += table[point, 0, V, function] * amplitudes[function]
                    w += table[point, 0, W, function] * amplitudes[function]
                field[vector, strip, point, 0] = u * width[strip]
                field[vector, strip, point, 1] = v * tangent[strip, 0] - w * tangent[strip, 1]
                field[vector, strip, point, 2] = v * tangent[strip, 1] + w * tangent[strip, 0]
