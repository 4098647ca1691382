"""A mesh of triangles whose sides are parabolas, and the polynomial fields on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.frozen import Array, cached_property
from .polynomials import EDGES, WEIGHTS, functions_on_parts, functions_on_rule


class Mapped(NamedTuple):
    """The same places in every triangle."""

    points: Array  # [triangle, place, (y, z)]
    area: Array  # [triangle, place]: twice that of the triangle, where it is straight
    inverse: Array  # [triangle, place, (y, z), (λ₁, λ₂)]


@dataclass(frozen=True, eq=False)
class Triangles:
    """The mesh's parts are numbered together: corners, then edges, then faces."""

    points: Array  # [corner, (y, z)]
    corners: Array  # [triangle, 3], rising, so that neighbours see their edge in the same direction
    edges: Array  # [edge, 2], rising
    edge_of: Array  # [triangle, 3]
    rise: Array  # [edge, (y, z)]: from the middle of its chord to its own middle
    material: Array  # [triangle]

    @cached_property
    def parts(self) -> Array:
        """[triangle, 7]."""
        faces = len(self.points) + len(self.edges) + np.arange(len(self.corners))
        return np.column_stack([self.corners, len(self.points) + self.edge_of, faces])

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

    def counts(self, degree: int) -> Array:
        """How many functions each part has."""
        return np.repeat(functions_on_parts(degree), [len(self.points), len(self.edges), len(self.corners)])

    def numbers(self, degree: int) -> Array:
        """Those of each triangle's functions in a field on the whole mesh: [triangle, function]."""
        counts = self.counts(degree)
        functions = functions_on_rule(degree)
        return np.asarray((np.cumsum(counts) - counts)[self.parts[:, functions.part]] + functions.rank)

    def gradients(self, degree: int) -> Array:
        """[triangle, place, (y, z), function]."""
        return np.asarray(self.on_rule.inverse @ functions_on_rule(degree).slopes)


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
    )
