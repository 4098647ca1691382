"""Strain energy and the work of the stresses in a solid, as a polynomial in the wavenumber k.

With q = sin(kx), the amplitudes of the strains are ε_x = −k²·U, γ_xy = k·(∂U/∂y + v), γ_xz = k·(∂U/∂z + w),
and those of v and w in the section's plane. The stress σ does the work σ·(k²·v² + k²·w² + k⁴·U²).
"""

from functools import cache

import numpy as np

from ...model import Array
from ...model.section.solid import Solid
from ...model.shape.polynomials import functions_on_rule
from ...numerics.batched.cholesky import Polynomial
from ...numerics.batched.groups import Pattern, add_elements, factor_pattern
from ..assembly.harmonic import Harmonic
from .unknowns import RIGID, U, Unknowns, V, W

POWERS = np.array([0, 2, 4, 2, 4])
FIRST_GEOMETRIC = 3
CHUNK = 12  # triangles, whose matrices stay in the cache
# Which of (ε_y, ε_z, γ_yz) the slopes along y and z give: those of v, and those of w.
STRAINS = ([0, 2], [2, 1])


def assemble_solid(solid: Solid, unknowns: Unknowns, stress: Array) -> Harmonic:
    """`stress` is [triangle, place]."""
    pattern = factor_pattern(unknowns.layout.elimination, unknowns.group_sizes)
    coefficients = np.zeros((len(pattern.rows), len(POWERS)))
    for first in range(0, len(stress), CHUNK):
        triangles = slice(first, first + CHUNK)
        matrices = _triangle_matrices(solid, unknowns, stress, triangles)
        add_elements(pattern, unknowns.of_triangles[triangles], matrices, coefficients)
    coefficients[pattern.starts[:-1][~unknowns.is_used], 0] = solid.moduli.max()
    return Harmonic(unknowns.size, False, Polynomial(*pattern, coefficients, POWERS, FIRST_GEOMETRIC))


def lower_degree(finer: Harmonic, unknowns: Unknowns, places: Array) -> Harmonic:
    """The functions are hierarchical, so its matrices are a part of the finer ones: that at these `places`."""
    matrix = finer.shifted
    is_kept = np.zeros(finer.size, bool)
    is_kept[places] = True
    coefficients = matrix.coefficients[is_kept[matrix.rows] & is_kept.repeat(np.diff(matrix.starts))]
    pattern = factor_pattern(unknowns.layout.elimination, unknowns.group_sizes)
    return Harmonic(unknowns.size, False, Polynomial(*pattern, coefficients, POWERS, FIRST_GEOMETRIC))


def with_springs(harmonic: Harmonic, unknowns: Array, stretch: Array, stiffness: float) -> Harmonic:
    """One on Σ stretch × unknown for each row of those two. Its unknowns must be those of one triangle."""
    matrix = harmonic.shifted
    coefficients = matrix.coefficients.copy()
    springs = stiffness * stretch[None, :, :, None] * stretch[:, None]
    add_elements(Pattern(matrix.starts, matrix.rows, matrix.targets), unknowns, springs, coefficients)
    return Harmonic(harmonic.size, False, matrix._replace(coefficients=coefficients))


def _triangle_matrices(solid: Solid, unknowns: Unknowns, stress: Array, triangles: slice) -> Array:
    """[term, triangle, a, b], summed from blocks between two fields."""
    mesh = solid.mesh
    weights = mesh.weights[triangles]
    values = functions_on_rule(unknowns.degree).values
    count = values.shape[1]
    gradients = mesh.gradients(unknowns.degree, triangles)
    flat = len(weights), -1, count
    by_gradients = np.ascontiguousarray(gradients.reshape(flat).swapaxes(1, 2))
    elasticity = solid.elasticity(triangles)
    own = [slice(field * count, (field + 1) * count) for field in range(3)]

    def of_values(coefficient: Array) -> Array:
        return np.asarray(((weights * coefficient) @ _products(unknowns.degree)).reshape(-1, count, count))

    def of_gradients(coefficients: Array) -> Array:
        """They are [triangle, place, 2, 2]."""
        weighted = weights[..., None, None] * coefficients
        stresses = weighted[..., :1] * gradients[:, :, :1] + weighted[..., 1:] * gradients[:, :, 1:]
        return np.asarray(by_gradients @ stresses.reshape(flat))

    def of_gradient_and_value(coefficients: Array) -> Array:
        """They are [triangle, place, 2]."""
        weighted = (weights[..., None] * coefficients).reshape(len(weights), 1, -1)
        return np.asarray((by_gradients * weighted) @ values.repeat(2, axis=0))

    matrices = np.zeros((len(POWERS), len(weights), 3 * count + RIGID, 3 * count + RIGID))
    in_plane, shear, axial, sideways, along = matrices
    thrust = of_values(stress[triangles])
    along[:, own[U], own[U]] = thrust
    is_rigid_section = unknowns.fields == 1
    axial[:, own[U], own[U]] = of_values(
        solid.moduli[triangles, None] if is_rigid_section else elasticity.axial
    )
    shear[:, own[U], own[U]] = of_gradients(elasticity.shear)
    poisson = np.zeros((len(weights), 3 * count, count))
    for a, first in enumerate((V, W)):
        sideways[:, own[first], own[first]] = thrust
        shear[:, own[U], own[first]] = of_gradient_and_value(elasticity.shear[..., a])
        shear[:, own[first], own[U]] = shear[:, own[U], own[first]].swapaxes(1, 2)
        poisson[:, own[first]] = of_gradient_and_value(elasticity.coupling[..., STRAINS[a]])
        for b, second in enumerate((V, W)):
            shear[:, own[first], own[second]] = of_values(elasticity.shear[..., a, b])
            if b >= a:
                block = of_gradients(elasticity.in_plane[..., STRAINS[a], :][..., STRAINS[b]])
                in_plane[:, own[first], own[second]] = block
                in_plane[:, own[second], own[first]] = block.swapaxes(1, 2)

    motions = unknowns.rigid_amounts(triangles)
    # Of the rigid motions, the twist alone shears.
    _add_rigid(shear, motions * (0, 0, 0, 1))
    for matrix in (axial, sideways, along):
        _add_rigid(matrix, motions)
    if not is_rigid_section:
        for columns, coupling in ((own[U], poisson), (slice(-RIGID, None), poisson @ motions[:, own[U]])):
            shear[:, :-RIGID, columns] -= coupling
            shear[:, columns, :-RIGID] -= coupling.swapaxes(1, 2)
    else:
        kept = np.r_[:count, -RIGID:0]
        matrices = matrices[:, :, kept][..., kept]
    for triangle, place in np.argwhere(~unknowns.is_used[unknowns.of_triangles[triangles]]).tolist():
        matrices[:, triangle, place] = matrices[:, triangle, :, place] = 0
    return matrices


@cache
def _products(degree: int) -> Array:
    """[place, function × function]."""
    values = functions_on_rule(degree).values
    return np.asarray((values[:, :, None] * values[:, None]).reshape(len(values), -1))


def _add_rigid(matrix: Array, motions: Array) -> None:
    """Fill in the last rows and columns, whose `motions` are [triangle, other unknown, motion]."""
    columns = matrix[:, :-RIGID, :-RIGID] @ motions
    matrix[:, :-RIGID, -RIGID:] = columns
    matrix[:, -RIGID:, :-RIGID] = columns.swapaxes(1, 2)
    matrix[:, -RIGID:, -RIGID:] = motions.swapaxes(1, 2) @ columns
