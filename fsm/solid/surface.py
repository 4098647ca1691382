"""A solid's mode as quadratic wedges, with their outer faces."""

import numpy as np

from ...model import Array, Section, Surface
from ...model.shape.polynomials import functions_at
from ...model.shape.sizing import distances
from ...model.shell_mesh import quad9_cells
from .unknowns import RIGID, U, Unknowns

# In the order of a triangle's parts: its corners, and the middles of its edges.
NODES = np.array([(0, 0), (1, 0), (0, 1), (0.5, 0), (0, 0.5), (0.5, 0.5)])
# VTK's order for an 18-node wedge, as (station, node round its triangle).
WEDGE = np.array(
    [
        (step, node)
        for step, first in ((0, 0), (2, 0), (0, 3), (2, 3), (1, 0), (1, 3))
        for node in range(first, first + 3)
    ]
)


def solid_surface(section: Section, unknowns: Unknowns, x: Array, value: Array, slope: Array) -> Surface:
    """`value` and `slope` are q and q′, [station, unknown], at the stations `x`."""
    mesh = unknowns.layout.mesh
    count = len(mesh.nodes)
    displacement = _at_nodes(unknowns, value)
    displacement[..., U] = _at_nodes(unknowns, slope)[..., U]

    sides = mesh.boundary + np.array([0, len(mesh.points), 0])
    stations = count * np.arange(len(x))
    cells = np.concatenate([quad9_cells(stations[:, None] + side) for side in sides])
    geometry = section.geometry
    ends = (geometry.points @ (1, 1j))[geometry.ends.T]
    nearest = distances(mesh.nodes[sides[:, 1]] @ (1, 1j), *ends).argmin(axis=1)

    a, b, c = (mesh.points @ (1, 1j))[mesh.corners.T]
    turns_left = ((c - a) / (b - a)).imag > 0
    triangles = np.where(
        turns_left[:, None], mesh.parts[:, [0, 1, 2, 3, 5, 4]], mesh.parts[:, [0, 2, 1, 4, 5, 3]]
    )
    wedges = stations[:-1:2, None, None] + count * WEDGE[:, 0] + triangles[:, WEDGE[:, 1]]
    return Surface(
        points=np.column_stack([x.repeat(count), np.tile(mesh.nodes, (len(x), 1))]),
        cells=cells,
        displacement=displacement.reshape(-1, 3),
        thickness=geometry.t[nearest].repeat(len(x) // 2),
        wall=mesh.faces.repeat(len(x) // 2),
        wedges=wedges.reshape(-1, len(WEDGE)),
        material=np.tile(mesh.material, len(x) // 2),
    )


def _at_nodes(unknowns: Unknowns, vectors: Array) -> Array:
    """[vector, node, field]."""
    layout = unknowns.layout
    mesh = layout.mesh
    _, first = np.unique(mesh.parts[:, : len(NODES)], return_index=True)
    triangle, node = np.divmod(first, len(NODES))
    values = functions_at(unknowns.degree, NODES).values[node]
    own = unknowns.of_triangles[triangle, :-RIGID].reshape(len(node), 3, -1)
    vectors = vectors * unknowns.is_used
    moved = np.einsum("nfm,vm->vnf", layout.rigid_motions(mesh.nodes), vectors[:, -RIGID:])
    for function in np.flatnonzero(values.any(axis=0)):
        moved += values[:, function, None] * vectors[:, own[:, :, function]]
    return np.asarray(moved)
