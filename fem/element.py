"""The nine-node shell element, with six unknowns a node (MITC9).

A node's rotation θ turns its director d by θ × d. With u the displacement and e₁, e₂ the fibre axes:

    membrane   ε_ij = sym(e_i · u,j)
    bending    κ_ij = sym(e_i · (θ × d),j + d,i · u,j)
    shear      γ_i  = e_i · (θ × d) + d · u,i

Membrane and shear strains are sampled at the tying points of Bucalem and Bathe (1993) and interpolated,
which removes locking. Membrane strains are tied in the axes of the cell's centre, so that a distorted
cell still passes the patch test.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from ..model import Array
from ..model.shell_mesh import lagrange, quad9_functions

TWO = leggauss(2)[0]
THREE = leggauss(3)[0]
# Shear stiffness that stands for thin theory, and the stiffness of the idle rotation about the normal,
# both in units of D over the cell's area.
THIN_SHEAR = 1e4
DRILLING = 1e-3
# A cell under this share of its length across is a sliver.
SLIVER = 0.45


# The sizes of the axes.
NODES = 9
GAUSS_POINTS = 9
FREEDOMS = 6  # of a node: three translations, then three rotations
UNKNOWNS = NODES * FREEDOMS
TRANSLATIONS = NODES * 3
STRAINS = 9
# The strains, in order.
MEMBRANE = slice(0, 3)
BENDING = slice(3, 6)
SHEAR = slice(6, 8)
SPIN = 8


def _grid(along: Array, across: Array) -> Array:
    return np.array([(r, s) for r in along for s in across])


GAUSS = _grid(THREE, THREE)
WEIGHTS = np.outer(leggauss(3)[1], leggauss(3)[1]).ravel()
CENTRE = 4
# For the strains along r, along s, and between them: the tying points, and from them to the Gauss points.
TYING = [
    (_grid(along, across), np.kron(lagrange(along, THREE)[0], lagrange(across, THREE)[0]))
    for along, across in ((TWO, THREE), (THREE, TWO), (TWO, TWO))
]


class Matrices(NamedTuple):
    stiffness: Array  # [cell, unknown, unknown]
    resultants: Array  # [cell, Gauss point × (L, T, LT), translation]: the membrane forces
    gradient: Array  # [cell, Gauss point, (L, T), node]
    area: Array  # [cell, Gauss point]


class Sampling(NamedTuple):
    """The geometry of many cells at the same points, and the strains there as rows over the unknowns."""

    values: Array  # [point, node]: the shape functions
    slopes: Array  # [point, (r, s), node]
    directors: Array  # [cell, node, (x, y, z)]
    tangents: Array  # [cell, point, (r, s), (x, y, z)]
    area: Array  # [cell, point]
    normal: Array  # [cell, point, (x, y, z)]
    axes: Array  # [cell, point, (L, T), (x, y, z)]
    jacobian: Array  # [cell, point, (r, s), (L, T)]
    gradient: Array  # [cell, point, (L, T), node]

    def membrane(self) -> Array:
        return _symmetric(self.axes[:, :, :, None], self.gradient)

    def bending(self) -> Array:
        curving = self.gradient @ self.directors[:, None]
        turning = np.cross(self.directors[:, None, None], self.axes[:, :, :, None])
        parts = _symmetric(curving[:, :, :, None], self.gradient), _symmetric(turning, self.gradient)
        return np.concatenate(parts, axis=-1)

    def shear(self, direction: int) -> Array:
        """The covariant shear strain along r (0) or s (1)."""
        director = self.values @ self.directors
        turning = np.cross(self.directors[:, None], self.tangents[:, :, direction, None])
        parts = self.slopes[:, direction, :, None] * director[:, :, None], self.values[..., None] * turning
        return np.concatenate(parts, axis=-1)

    def drilling(self) -> Array:
        """The rotation about the normal, less the membrane's own."""
        along = self.gradient[:, :, 0, :, None]
        across = self.gradient[:, :, 1, :, None]
        spin = (along * self.axes[:, :, 1, None] - across * self.axes[:, :, 0, None]) / 2
        return np.concatenate([-spin, self.values[..., None] * self.normal[:, :, None]], axis=-1)


def sample(nodes: Array, directors: Array, fibre: Array, places: Array) -> Sampling:
    values, slopes = quad9_functions(places)
    tangents = slopes @ nodes[:, None]
    normal = np.cross(tangents[:, :, 0], tangents[:, :, 1])
    area = np.linalg.norm(normal, axis=2)
    normal /= area[..., None]
    across = np.cross(normal, fibre[:, None])
    across /= np.linalg.norm(across, axis=2, keepdims=True)
    axes = np.stack([np.cross(across, normal), across], axis=2)
    jacobian = tangents @ axes.swapaxes(2, 3)
    return Sampling(
        values=values,
        slopes=slopes,
        directors=directors,
        tangents=tangents,
        area=area,
        normal=normal,
        axes=axes,
        jacobian=jacobian,
        gradient=np.linalg.solve(jacobian, slopes[None]),
    )


def _symmetric(vectors: Array, gradient: Array) -> Array:
    """(11, 22, 12 + 21) of vector_i × gradient_j: [cell, point, 3, node, (x, y, z)]."""
    first = vectors[:, :, 0]
    second = vectors[:, :, 1]
    along = gradient[:, :, 0, :, None]
    across = gradient[:, :, 1, :, None]
    return np.stack([first * along, second * across, first * across + second * along], axis=2)


def to_covariant(jacobian: Array) -> Array:
    """From strains (11, 22, engineering 12) to (rr, ss, engineering rs)."""
    (a, b), (c, d) = np.moveaxis(jacobian, 0, 2)
    return np.moveaxis(
        np.array([[a * a, b * b, a * b], [c * c, d * d, c * d], [2 * a * c, 2 * b * d, a * d + b * c]]), 2, 0
    )


def working_slopes(gauss: Sampling, places: Array) -> Array:
    """[cell, place, (r, s), node]: the slopes of the shape functions on which the stresses work.

    The tied shear strain does not see a slope across a sliver that varies as a parabola along it. The stresses
    must not see it either, or the sliver would buckle in its own plane at a fraction of the true load.
    """
    lengths = np.linalg.norm(gauss.tangents[:, CENTRE], axis=2)
    slopes = np.repeat(quad9_functions(places)[1][None], len(lengths), axis=0)
    for direction in (0, 1):
        along = 1 - direction
        straightened = np.zeros((len(places), NODES))
        for tied, share in zip(TWO, lagrange(TWO, places[:, along])[0].T, strict=True):
            moved = places.copy()
            moved[:, along] = tied
            straightened += share[:, None] * quad9_functions(moved)[1][:, direction]
        is_sliver = lengths[:, direction] < SLIVER * lengths[:, along]
        slopes[is_sliver, :, direction] = straightened
    return slopes


def _tied_strains(nodes: Array, directors: Array, fibre: Array, gauss: Sampling) -> tuple[Array, Array]:
    """At the Gauss points: membrane strains over the translations, and shear strains over all unknowns."""
    cells = len(nodes)
    covariant = to_covariant(gauss.jacobian[:, CENTRE])
    membrane = []
    shear = []
    for direction, (places, spread) in enumerate(TYING):
        tied = sample(nodes, directors, fibre, places)
        in_fibre_axes = tied.membrane().reshape(cells, -1, 3, TRANSLATIONS)
        membrane.append(spread @ (covariant[:, None, None, direction] @ in_fibre_axes)[:, :, 0])
        if direction < 2:
            shear.append(spread @ tied.shear(direction).reshape(cells, -1, UNKNOWNS))
    return (
        np.linalg.inv(covariant)[:, None] @ np.stack(membrane, axis=2),
        np.linalg.inv(gauss.jacobian) @ np.stack(shear, axis=2),
    )


def wall_moduli(A: Array, D: Array, S: Array | None, cell_area: Array, drilling: float) -> Array:
    """[cell, strain, strain]."""
    unit = D.max(axis=(1, 2)) / cell_area
    shear = THIN_SHEAR * unit[:, None]
    if S is not None:
        # A wall that is stiffer in shear than this is thin already, and would only bring round-off.
        shear = np.minimum(S, shear)
    moduli = np.zeros((len(A), STRAINS, STRAINS))
    moduli[:, MEMBRANE, MEMBRANE] = A
    moduli[:, BENDING, BENDING] = D
    moduli[:, SHEAR, SHEAR] = shear[..., None] * np.eye(2)
    moduli[:, SPIN, SPIN] = drilling * np.minimum(unit, A[:, 2, 2])
    return moduli


def element_matrices(
    nodes: Array,
    directors: Array,
    fibre: Array,
    *,
    A: Array,
    D: Array,
    S: Array | None,
    drilling: float = DRILLING,
) -> Matrices:
    """For cells with `nodes` and `directors` [cell, node, 3]. With no shear stiffnesses `S`, the walls are thin."""
    cells = len(nodes)
    gauss = sample(nodes, directors, fibre, GAUSS)
    area = gauss.area * WEIGHTS
    membrane, shear = _tied_strains(nodes, directors, fibre, gauss)

    strains: Array = np.zeros((cells, GAUSS_POINTS, STRAINS, NODES, FREEDOMS))
    strains[:, :, MEMBRANE, :, :3] = membrane.reshape(cells, GAUSS_POINTS, -1, NODES, 3)
    strains[:, :, BENDING] = gauss.bending()
    strains[:, :, SHEAR] = shear.reshape(cells, GAUSS_POINTS, -1, NODES, FREEDOMS)
    strains[:, :, SPIN] = gauss.drilling()
    strains = strains.reshape(cells, GAUSS_POINTS, STRAINS, UNKNOWNS)

    moduli = wall_moduli(A, D, S, area.sum(axis=1), drilling)
    stresses = moduli[:, None] @ strains * area[..., None, None]
    return Matrices(
        stiffness=strains.reshape(cells, -1, UNKNOWNS).swapaxes(1, 2) @ stresses.reshape(cells, -1, UNKNOWNS),
        resultants=(A[:, None] @ membrane).reshape(cells, -1, TRANSLATIONS),
        gradient=np.linalg.solve(gauss.jacobian, working_slopes(gauss, GAUSS)),
        area=area,
    )
