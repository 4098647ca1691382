"""The properties of a solid cross-section, from its warping under torsion and under shear."""

from typing import NamedTuple

import numpy as np

from ..base.frozen import Array
from .polynomials import functions_on_rule
from .triangles import Triangles

DEGREE = 4
# Up to this many unknowns, a dense solution takes less time than importing SciPy.
MAX_DENSE = 1200


class AreaMoments(NamedTuple):
    """Each integral is weighted by the modulus."""

    axial: float
    centroid: Array
    bending: Array  # ∫(y, z)ᵀ(y, z) about the centroid


class Rigidities(NamedTuple):
    """Each integral is weighted by its modulus, and taken about the centroid unless it says otherwise."""

    axial: float
    centroid: Array
    bending: Array
    torsional: float
    warping: float
    shear_centre: Array
    shear: Array  # along y, along z
    wagner: Array  # ∫(y, z)·r², with r from the shear centre
    fields: Array  # [function, 3]: the warping under a unit twist, and under a unit force along y and along z


def solve_assembled(numbers: Array, matrices: Array, loads: Array, held: list[int]) -> Array:
    """Sum `matrices` [triangle, a, b] at their `numbers`, and solve for `loads` [unknown, case]."""
    size = len(loads)
    is_free = np.ones(size)
    is_free[held] = 0
    free = is_free[numbers]
    rows, columns = np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :])
    values = np.append(matrices * free[:, :, None] * free[:, None, :], np.ones(len(held)))
    places = np.append(rows, held), np.append(columns, held)
    loads = loads * is_free[:, None]
    if size <= MAX_DENSE:
        from threadpoolctl import threadpool_limits

        matrix = np.bincount(places[0] * size + places[1], values, size**2).reshape(size, size)
        # On a busy machine, threads that wait for each other take ten times as long.
        with threadpool_limits(1, "blas"):
            return np.linalg.solve(matrix, loads)
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    factor = splu(csc_array((values, places)), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    return np.asarray(factor.solve(loads))


def area_moments(mesh: Triangles, E: Array) -> AreaMoments:
    """`E` is [triangle]."""
    stiffness = (E[:, None] * mesh.weights).ravel()
    points = mesh.on_rule.points.reshape(-1, 2)
    axial = float(stiffness.sum())
    centroid = stiffness @ points / axial
    arm = points - centroid
    return AreaMoments(axial, centroid, arm.T * stiffness @ arm)


def rigidities(mesh: Triangles, E: Array, G: Array) -> Rigidities:
    """`E` is [triangle], and `G` [triangle, place, 2, 2] gives (τ_xy, τ_xz) from their strains.

    The shear stiffnesses are by strain energy. They and the shear centre leave out Poisson's effect.
    """
    stiffness = E[:, None] * mesh.weights
    axial, centroid, bending = area_moments(mesh, E)
    arm = mesh.on_rule.points - centroid

    numbers = mesh.numbers(DEGREE)
    values = functions_on_rule(DEGREE).values
    gradients = mesh.gradients(DEGREE)
    stresses = G @ gradients * mesh.weights[..., None, None]
    flat = len(numbers), -1, numbers.shape[1]
    matrices = gradients.reshape(flat).swapaxes(1, 2) @ stresses.reshape(flat)
    turning = arm[..., ::-1] * (-1, 1)
    growth = stiffness[..., None] * (arm @ np.linalg.inv(bending))
    forces = np.dstack([-np.einsum("tpaf,tpa->tf", stresses, turning), values.T @ growth])
    loads = np.zeros((numbers.max() + 1, 3))
    np.add.at(loads, numbers, forces)
    solved = solve_assembled(numbers, matrices, loads, held=[0])

    amounts = solved[numbers, 0]
    strain = np.einsum("tpaf,tf->tpa", gradients, amounts) + turning
    warping = amounts @ values.T
    slope = np.linalg.solve(bending, np.einsum("tp,tpa->a", stiffness * warping, arm))
    warping -= (stiffness * warping).sum() / axial + arm @ slope
    offset = np.array([-slope[1], slope[0]])
    return Rigidities(
        axial=axial,
        centroid=centroid,
        bending=bending,
        torsional=float((mesh.weights * (strain * (G @ strain[..., None])[..., 0]).sum(axis=2)).sum()),
        warping=float((stiffness * warping**2).sum()),
        shear_centre=centroid + offset,
        shear=1 / (solved[:, 1:] * loads[:, 1:]).sum(axis=0),
        wagner=np.einsum("tp,tpa->a", stiffness * ((arm - offset) ** 2).sum(axis=2), arm),
        fields=solved,
    )
