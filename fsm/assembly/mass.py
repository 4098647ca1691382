"""The kinetic energy of the strips, in the terms of their strain energy."""

import numpy as np

from .basis import Basis
from .energy import K00, K11, Elements, UnitEnergy
from .shape_functions import FIELD_POWERS, PSI, THETA, U, V, W, gauss_rule, tabulate

# The motions along the member go with q′, and those across it with q.
FIELDS = (U, V, W, PSI, THETA)
TERMS = (K11, K00, K00, K11, K00)


def mass_elements(basis: Basis) -> Elements:
    """Thick walls also have the inertia of their turning."""
    mesh = basis.mesh
    across, weights = gauss_rule(max(basis.degree) + 1)
    values = tabulate(basis.degree, basis.edges.thick, across)[:, 0, FIELDS]
    matrices = np.einsum("p,pfi,pfj->fij", weights, values, values)
    t = mesh.section.geometry.t[mesh.wall]
    per_area = np.array([wall.material.density for wall in mesh.section.walls])[mesh.wall] * t
    turning = per_area * t**2 / 12 * basis.edges.thick
    inertia = np.column_stack([per_area, per_area, per_area, turning, turning])
    of_width = mesh.width[:, None] ** (1.0 + 2 * np.asarray(FIELD_POWERS)[list(FIELDS)])
    return Elements(basis.coordinates, inertia * of_width, UnitEnergy(matrices, np.array(TERMS)))
