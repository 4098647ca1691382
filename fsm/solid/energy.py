"""Strain energy and the work of the stresses in a solid, as a polynomial in the wavenumber k.

With q = sin(kx), the amplitudes of the strains are ε_x = −k²·U, γ_xy = k·(∂U/∂y + v), γ_xz = k·(∂U/∂z + w),
and those of v and w in the section's plane. The stress σ does the work σ·(k²·v² + k²·w² + k⁴·U²).
"""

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
CHUNK = 32  # triangles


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


def with_springs(harmonic: Harmonic, unknowns: Array, stretch: Array, stiffness: float) -> Harmonic:
    """One on Σ stretch × unknown for each row of those two. Its unknowns must be those of one triangle."""
    matrix = harmonic.shifted
    coefficients = matrix.coefficients.copy()
    springs = stiffness * stretch[None, :, :, None] * stretch[:, None]
    add_elements(Pattern(matrix.starts, matrix.rows, matrix.targets), unknowns, springs, coefficients)
    return Harmonic(harmonic.size, False, matrix._replace(coefficients=coefficients))


def _triangle_matrices(solid: Solid, unknowns: Unknowns, stress: Array, triangles: slice) -> Array:
    """[term, triangle, a, b]."""
    mesh = solid.mesh
    layout = unknowns.layout
    weights = mesh.weights[triangles]
    values = functions_on_rule(unknowns.degree).values
    gradients = mesh.gradients(unknowns.degree, triangles)
    count = values.shape[1]
    own = [slice(field * count, (field + 1) * count) for field in range(unknowns.fields)]
    is_used = unknowns.is_used[unknowns.of_triangles[triangles]]

    # Each is [triangle, place, component, unknown].
    motion, in_plane = np.zeros((2, *weights.shape, 3, is_used.shape[1]))
    motion[..., -RIGID:] = layout.rigid_motions(mesh.on_rule.points[triangles])
    for field, columns in enumerate(own):
        motion[:, :, field, columns] = values
    shear = motion[:, :, V:].copy()
    shear[..., own[U]] = gradients
    # Plane sections that sway do not shear.
    shear[..., -3:-1] = 0
    elasticity = solid.elasticity(triangles)
    axial = solid.moduli[triangles, None]
    if unknowns.fields > 1:
        axial = elasticity.axial
        in_plane[:, :, 0, own[V]] = in_plane[:, :, 2, own[W]] = gradients[:, :, 0]
        in_plane[:, :, 1, own[W]] = in_plane[:, :, 2, own[V]] = gradients[:, :, 1]

    def integral(left: Array, right: Array, weight: Array = weights) -> Array:
        flat = len(weights), -1, is_used.shape[1]
        return np.asarray(left.reshape(flat).swapaxes(1, 2) @ (weight[..., None, None] * right).reshape(flat))

    warping = motion[:, :, :V]
    sideways = motion[:, :, V:]
    poisson = integral(warping, elasticity.coupling[:, :, None] @ in_plane)
    thrust = weights * stress[triangles]
    matrices = [
        integral(in_plane, elasticity.in_plane @ in_plane),
        integral(shear, elasticity.shear @ shear) - poisson - poisson.swapaxes(1, 2),
        integral(warping, warping, weights * axial),
        integral(sideways, sideways, thrust),
        integral(warping, warping, thrust),
    ]
    return np.asarray(np.array(matrices) * (is_used[:, :, None] & is_used[:, None]))
