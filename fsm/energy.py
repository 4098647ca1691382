"""Strain energy and the work of the stresses, per unit length of member.

Each strain is a row over the unknowns times one derivative of q(x). So twice the energy is a sum of
terms q⁽ᵈ⁾ᵀ·M·q⁽ᵉ⁾, whose matrices hold for every wavelength and every end condition.
"""

from typing import NamedTuple

import numpy as np

from ..model import Array
from ..model.stress import Stress
from .basis import Basis
from .nodal import combination
from .shape_functions import gauss_rule

Terms = dict[tuple[int, int], Array]


class Elements(NamedTuple):
    """Matrices [element, column, column] by the derivatives (d, e), d ≥ e; the mirror term is implied."""

    index: Array  # [element, column]: the unknown, or -1
    stiffness: Terms
    geometric: Terms


def assemble(basis: Basis, stress: Stress) -> list[Elements]:
    return [_strips(basis, stress), *_junction_springs(basis), *_foundation_springs(basis)]


def _strips(basis: Basis, stress: Stress) -> Elements:
    mesh = basis.mesh
    across, weights = gauss_rule(max(basis.degree) + 1)
    (U, v, w, theta, psi), (dU, dv, dw, dtheta, dpsi) = basis.fields(across)
    ds = mesh.width[:, None] * weights

    def integral(*products: tuple[Array, Array, Array]) -> Array:
        """Σ ∫ leftᵀ · factor · right ds."""
        left = np.concatenate([rows for rows, _, _ in products], axis=1)
        right = np.concatenate([(factor * ds)[..., None] * rows for _, factor, rows in products], axis=1)
        return np.asarray(left.swapaxes(1, 2) @ right)

    plates = [wall.plate for wall in mesh.section.walls]
    A, D, S = (np.moveaxis(np.array(part)[mesh.wall], 0, -1)[..., None] for part in zip(*plates, strict=True))

    stretch_x, bend_x = U, -psi  # with q″
    slide, twist, shear_x = dU + v, -(dpsi + theta), w - psi  # with q′
    stretch_s, bend_s, shear_s = dv, -dtheta, dw - theta  # with q
    stiffness = {
        (2, 2): integral((stretch_x, A[0, 0], stretch_x), (bend_x, D[0, 0], bend_x)),
        (2, 0): integral((stretch_x, A[0, 1], stretch_s), (bend_x, D[0, 1], bend_s)),
        (1, 1): integral((slide, A[2, 2], slide), (twist, D[2, 2], twist)),
        (0, 0): integral((stretch_s, A[1, 1], stretch_s), (bend_s, D[1, 1], bend_s)),
    }
    if basis.edges.thick:
        stiffness[1, 1] += integral((shear_x, S[0], shear_x))
        stiffness[0, 0] += integral((shear_s, S[1], shear_s))
    if D[:2, 2].any():
        stiffness[2, 1] = integral((bend_x, D[0, 2], twist))
        stiffness[1, 0] = integral((twist, D[1, 2], bend_s))

    wall, fraction = mesh.wall[:, None], mesh.fractions(np.array(across))
    t = mesh.section.geometry.t[wall]
    thrust = stress.normal_at(wall, fraction) * t
    geometric = {(1, 1): integral((v, thrust, v), (w, thrust, w)), (2, 2): integral((U, thrust, U))}
    if stress.peak_shear:
        flow = -stress.shear_at(wall, fraction) * t
        geometric[1, 0] = integral((v, flow, dv), (w, flow, dw))
        geometric[2, 1] = integral((U, flow, dU))
    return Elements(basis.index, stiffness, geometric)


def _junction_springs(basis: Basis) -> list[Elements]:
    flexible = np.isfinite(basis.edges.junction)
    if not flexible.any():
        return []
    index = basis.renumber(basis.edges.kink_index[flexible])
    return [Elements(index[:, None], {(0, 0): basis.edges.junction[flexible][:, None, None]}, {})]


def _foundation_springs(basis: Basis) -> list[Elements]:
    edges, springs = basis.edges, []
    for link in edges.links:
        if not link.is_rigid:
            terms = combination(basis.mesh, link)
            slots, coefficients = list(terms), np.array(list(terms.values()))
            index = np.concatenate([edges.slot_index[slots].ravel(), edges.rigid_index])
            by_master = coefficients[:, None] * edges.nodal.weight[slots]
            stretch = np.concatenate([by_master.ravel(), coefficients @ edges.nodal.rigid[slots]])
            order = int(link.is_longitudinal)
            matrix = link.stiffness * np.outer(stretch, stretch)
            springs.append(Elements(basis.renumber(index)[None], {(order, order): matrix[None]}, {}))
    return springs
