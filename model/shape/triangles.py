"""A mesh of triangles whose sides are parabolas, and the polynomial fields on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.frozen import Array, cached_property
from .polynomials import EDGES, WEIGHTS, Functions, functions_at, functions_on_parts, functions_on_rule
from .sizing import CHUNK

# Sides that meet at less than this angle belong to one face.
ONE_FACE = np.radians(40)


class Mapped(NamedTuple):
    """The same places in every triangle."""

    points: Array  # [triangle, place, (y, z)]
    area: Array  # [triangle, place]: twice that of the triangle, where it is straight
    inverse: Array  # [triangle, place, (y, z), (λ₁, λ₂)]


class Probe(NamedTuple):
    """A field at some points is Σ weights × the amounts of those triangles' functions."""

    triangle: Array  # [point]
    weights: Array  # [point, function]
    gradients: Array  # [point, (y, z), function]


@dataclass(frozen=True, eq=False)
class Triangles:
    """The mesh's parts are numbered together: corners, then edges, then faces."""

    points: Array  # [corner, (y, z)]
    corners: Array  # [triangle, 3], rising, so that neighbours see their edge in the same direction
    edges: Array  # [edge, 2], rising
    edge_of: Array  # [triangle, 3]
    rise: Array  # [edge, (y, z)]: from the middle of its chord to its own middle
    material: Array  # [triangle]
    boundary: Array  # [side, (start, edge, end)], with the material on its left

    @cached_property
    def parts(self) -> Array:
        """[triangle, 7]."""
        faces = len(self.points) + len(self.edges) + np.arange(len(self.corners))
        return np.column_stack([self.corners, len(self.points) + self.edge_of, faces])

    @cached_property
    def nodes(self) -> Array:
        """The corners, and then the middle of each edge: [node, (y, z)]."""
        return np.concatenate([self.points, self.points[self.edges].mean(axis=1) + self.rise])

    @cached_property
    def following(self) -> Array:
        """For each side of the boundary, the next."""
        side_from = np.zeros(len(self.points), int)
        side_from[self.boundary[:, 0]] = np.arange(len(self.boundary))
        return np.asarray(side_from[self.boundary[:, 2]])

    @cached_property
    def turns(self) -> Array:
        """The angle at the end of each side of the boundary. It is positive at a convex corner."""
        first, edge, last = self.boundary.T
        span = (self.points[last] - self.points[first]) @ (1, 1j)
        rise = self.rise[edge] @ (1, 1j)
        return np.asarray(np.angle((span + 4 * rise)[self.following] / (span - 4 * rise)))

    @cached_property
    def faces(self) -> Array:
        """For each side of the boundary, the number of the smooth face that it lies on."""
        is_last = np.abs(self.turns) > ONE_FACE
        faces = np.full(len(is_last), -1)
        for side in [*self.following[is_last].tolist(), *range(len(faces))]:
            number = faces.max() + 1
            while faces[side] < 0:
                faces[side] = number
                if not is_last[side]:
                    side = self.following[side]
        return faces

    @cached_property
    def _shape(self) -> Array:
        """The amounts of the functions of degree 2 that make each triangle: [triangle, function, (y, z)]."""
        return np.concatenate([self.points[self.corners], self.rise[self.edge_of]], axis=1)

    @cached_property
    def on_rule(self) -> Mapped:
        return _mapped(functions_on_rule(2).values, functions_on_rule(2).slopes, self._shape[:, None])

    @cached_property
    def weights(self) -> Array:
        """The area that each place of the rule stands for: [triangle, place]."""
        return np.asarray(self.on_rule.area * WEIGHTS)

    def at(self, places: Array) -> Array:
        """[triangle, place, (y, z)]."""
        return np.asarray(functions_at(2, places).values @ self._shape)

    def counts(self, degree: int) -> Array:
        """How many functions each part has."""
        return np.repeat(functions_on_parts(degree), [len(self.points), len(self.edges), len(self.corners)])

    def numbers(self, degree: int) -> Array:
        """Those of each triangle's functions in a field on the whole mesh: [triangle, function]."""
        counts = self.counts(degree)
        functions = functions_on_rule(degree)
        return np.asarray((np.cumsum(counts) - counts)[self.parts[:, functions.part]] + functions.rank)

    def gradients(self, degree: int, triangles: slice = slice(None)) -> Array:
        """[triangle, place, (y, z), function]."""
        return np.asarray(self.on_rule.inverse[triangles] @ functions_on_rule(degree).slopes)

    def probe(self, degree: int, points: Array) -> Probe:
        """A point outside the mesh moves with the nearest triangle's gradient."""
        located = [self._locate(points[first : first + CHUNK]) for first in range(0, len(points), CHUNK)]
        triangle, places = map(np.concatenate, zip(*located, strict=True))
        shape = functions_at(2, places)
        mapped = _mapped(shape.values, shape.slopes, self._shape[triangle])
        functions: Functions = functions_at(degree, places)
        gradients = mapped.inverse @ functions.slopes
        beyond = np.einsum("pa,paf->pf", points - mapped.points, gradients)
        return Probe(triangle, functions.values + beyond, gradients)

    def _locate(self, points: Array) -> tuple[Array, Array]:
        """The nearest triangle to each point, taken as straight, and the place in it."""
        origin, first, second = (self.points @ (1, 1j))[self.corners.T]
        first = first - origin
        second = second - origin
        offset = (points @ (1, 1j))[:, None] - origin
        shares = np.stack(
            [(offset / second).imag / (first / second).imag, (offset / first).imag / (second / first).imag]
        )
        nearest = np.where((shares >= 0).all(axis=0) & (shares.sum(axis=0) <= 1), shares, np.inf)
        gap = np.where(nearest[0] < np.inf, 0.0, np.inf)
        ends = np.array([(0, 0), (1, 0), (0, 1)])[:, :, None, None]
        for a, b in EDGES:
            start, end = (ends[each, 0] * first + ends[each, 1] * second for each in (a, b))
            along = np.clip(((offset - start) / (end - start)).real, 0, 1)
            distance = np.abs(offset - start - along * (end - start))
            nearest = np.where(distance < gap, ends[a] + along * (ends[b] - ends[a]), nearest)
            gap = np.minimum(gap, distance)
        triangle = gap.argmin(axis=1)
        return triangle, nearest[:, np.arange(len(points)), triangle].T


def _mapped(values: Array, slopes: Array, shape: Array) -> Mapped:
    (a, b), (c, d) = np.moveaxis(slopes @ shape, (-2, -1), (0, 1))
    determinant = a * d - b * c
    inverse = np.moveaxis(np.array([[d, -b], [-c, a]]) / determinant, (0, 1), (-2, -1))
    return Mapped((values[:, None] @ shape)[..., 0, :], np.abs(determinant), inverse)


def build_triangles(
    points: Sequence[complex],
    triangles: Sequence[tuple[int, int, int, int]],
    bulges: Mapping[tuple[int, int], float],
    materials: Sequence[int],
) -> Triangles:
    """Each of the `triangles` is three corners and a region. `bulges` has the sides of every region."""
    places = np.array(points)
    table = np.array(triangles)
    corners = np.sort(table[:, :3], axis=1)
    keys, edge_of = np.unique(corners[:, EDGES] @ (len(places), 1), return_inverse=True)
    start, end = np.array([edge for edge in bulges if edge[::-1] not in bulges]).T
    side = np.searchsorted(keys, np.minimum(start, end) * len(places) + np.maximum(start, end))
    bulge = np.array([bulges[edge] for edge in zip(start.tolist(), end.tolist(), strict=True)])
    rise = np.zeros(len(keys), complex)
    # A parabola that rises a little more than the arc has the same area under it.
    rise[side] = -0.5j * (places[end] - places[start]) * bulge * (1 + bulge**2 / 5)
    return Triangles(
        points=places.view(float).reshape(-1, 2),
        corners=corners,
        edges=np.column_stack(np.divmod(keys, len(places))),
        edge_of=edge_of.reshape(-1, 3),
        rise=rise.view(float).reshape(-1, 2),
        material=np.array(materials)[table[:, 3]],
        boundary=np.column_stack([start, side, end]),
    )
