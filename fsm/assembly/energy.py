"""Strain energy and the work of the stresses, per unit length of member.

Each strain is a row over the unknowns times one derivative of q(x). So twice the energy is a sum of
terms q⁽ᵈ⁾ᵀ·M·q⁽ᵉ⁾, whose matrices hold for every wavelength and every end condition. Each product of two
strains is integrated once, on a strip of unit width, and a real strip only weights it.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ...model import Array
from ...model.section.material import without_poisson
from ...model.stress import Stress
from ...numerics.batched.elements import Coordinates
from .basis import Basis
from .mesh import Mesh
from .shape_functions import FIELD_POWERS, PSI, THETA, Degree, U, V, W, functions, gauss_rule, tabulate

# The derivatives (d, e) of the stiffness terms, then of the geometric ones. Where d > e the mirror term is implied.
TERMS = ((0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2), (1, 0), (1, 1), (2, 1), (2, 2))
K00, K10, K11, K20, K21, K22, G10, G11, G21, G22 = range(len(TERMS))
FIRST_GEOMETRIC = G10
# One spring in each half-wave is stiffer per length as the wave shortens: two more terms, of odd power.
SINGLE = len(TERMS)
SINGLE_AXIAL = len(TERMS) + 1

# A strip's resultants: A and D row by row, its shear stiffnesses, and Legendre series of its thrust and shear flow.
A11, A12, A16, _, A22, A26, _, _, A66, D11, D12, D16, _, D22, D26, _, _, D66, S_X, S_S = range(20)
THRUST = (20, 21)
FLOW = (22, 23, 24)
# Integrals this small against the sizes of their two strains are zero, by the polynomials' orthogonality.
ORTHOGONAL = 1e-11

# A strain is a sum of (sign, derivative in s, field).
Strain = tuple[tuple[int, int, int], ...]
# Membrane: ε_x = U·q″, ε_s = dv/ds·q, γ = (dU/ds + v)·q′.
STRETCHING: Strain = ((1, 0, U),)
WIDENING: Strain = ((1, 1, V),)
SHEARING: Strain = ((1, 1, U), (1, 0, V))
# Bending: −κ_x = psi·q″, −κ_s = dtheta/ds·q, −κ_xs = (dpsi/ds + theta)·q′.
BENDING_X: Strain = ((1, 0, PSI),)
BENDING_S: Strain = ((1, 1, THETA),)
TWISTING: Strain = ((1, 1, PSI), (1, 0, THETA))
# Transverse shear: γ_xn = (w − psi)·q′, γ_sn = (dw/ds − theta)·q.
SHEAR_X: Strain = ((1, 0, W), (-1, 0, PSI))
SHEAR_S: Strain = ((1, 1, W), (-1, 0, THETA))


class Product(NamedTuple):
    """∫ left × resultant × right ds, where the resultant varies as the Legendre polynomial of this `order`."""

    term: int
    left: Strain
    resultant: int
    right: Strain
    order: int = 0


PRODUCTS = (
    Product(K22, STRETCHING, A11, STRETCHING),
    Product(K20, STRETCHING, A12, WIDENING),
    Product(K00, WIDENING, A22, WIDENING),
    Product(K11, SHEARING, A66, SHEARING),
    Product(K21, STRETCHING, A16, SHEARING),
    Product(K10, SHEARING, A26, WIDENING),
    Product(K22, BENDING_X, D11, BENDING_X),
    Product(K20, BENDING_X, D12, BENDING_S),
    Product(K00, BENDING_S, D22, BENDING_S),
    Product(K11, TWISTING, D66, TWISTING),
    Product(K21, BENDING_X, D16, TWISTING),
    Product(K10, TWISTING, D26, BENDING_S),
    Product(K11, SHEAR_X, S_X, SHEAR_X),
    Product(K00, SHEAR_S, S_S, SHEAR_S),
    # The stresses work on the gradients of all three displacements.
    *(
        Product(G22 if field == U else G11, ((1, 0, field),), thrust, ((1, 0, field),), order)
        for field in (U, V, W)
        for order, thrust in enumerate(THRUST)
    ),
    *(
        Product(G21 if field == U else G10, ((-1, 0, field),), flow, ((1, 1, field),), order)
        for field in (U, V, W)
        for order, flow in enumerate(FLOW)
    ),
)


def _width_power(strain: Strain) -> int:
    _, derivative, field = strain[0]
    return int(FIELD_POWERS[field]) - derivative


_RESULTANTS = np.array([product.resultant for product in PRODUCTS])
_WIDTH_POWERS = np.array([1.0 + _width_power(each.left) + _width_power(each.right) for each in PRODUCTS])
# From values at a strip's ends, and at its ends and middle, to Legendre series.
_LINEAR = np.array([[1, -1], [1, 1]]) / 2
_PARABOLIC = np.array([[1, -3, 2], [4, 0, -4], [1, 3, 2]]) / 6


@dataclass(frozen=True, eq=False)
class UnitEnergy:
    matrices: Array  # [product, coordinate, coordinate]
    terms: Array  # [product]


class Elements(NamedTuple):
    """Each adds Σ weights[product] × matrices[product], in its own coordinates, to that product's term."""

    coordinates: Coordinates
    weights: Array  # [element, product]
    energy: UnitEnergy


def strip_elements(basis: Basis, weights: Array) -> Elements:
    return Elements(basis.coordinates, weights, _unit_strip(basis.degree, basis.edges.thick))


def strip_weights(mesh: Mesh, stress: Stress, *, uniaxial: bool = False) -> Array:
    """[strip, product]. `uniaxial` walls stretch along the member with no Poisson strain to resist."""
    A, D, S = mesh.section.plates
    if uniaxial:
        A = without_poisson(A)
    t = mesh.section.geometry.t[mesh.wall, None]
    thrust = stress.normal
    resultants = np.concatenate([A.reshape(-1, 9), D.reshape(-1, 9), S, np.zeros((len(A), 5))], axis=1)
    if len(mesh.wall) > len(A):
        thrust = stress.normal_at(mesh.wall[:, None], mesh.span)
        resultants = resultants[mesh.wall]
    resultants[:, THRUST[0] : FLOW[0]] = (thrust * t).dot(_LINEAR)
    if stress.peak_shear:
        flow = stress.shear_at(mesh.wall[:, None], mesh.fractions(np.array([0, 0.5, 1]))) * t
        resultants[:, FLOW[0] :] = flow.dot(_PARABOLIC)
    return np.asarray(resultants.take(_RESULTANTS, axis=1) * mesh.width[:, None] ** _WIDTH_POWERS)


@cache
def _unit_strip(degree: Degree, thick: bool) -> UnitEnergy:
    across, weights = gauss_rule(max(degree) + 1)
    table = tabulate(degree, thick, across)
    variations = legendre.legvander(2 * np.array(across) - 1, len(FLOW) - 1).T
    count = functions(degree, thick).coefficients.shape[2]
    matrices = np.empty((len(PRODUCTS), count, count))
    for matrix, product in zip(matrices, PRODUCTS, strict=True):
        left, right = (
            np.sum([sign * table[:, derivative, field] for sign, derivative, field in strain], axis=0)
            for strain in (product.left, product.right)
        )
        matrix[:] = (left.T * weights * variations[product.order]) @ right
        matrix[np.abs(matrix) < ORTHOGONAL * np.sqrt(np.outer(weights @ left**2, weights @ right**2))] = 0
    return UnitEnergy(matrices, np.array([product.term for product in PRODUCTS]))
