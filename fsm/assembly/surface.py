"""The mid-surface of a mode, from the strips' own shape functions."""

import numpy as np

from ...model import Array, Surface
from ...model.shell_mesh import quad9_cells
from .basis import Basis


def strip_surface(basis: Basis, x: Array, value: Array, slope: Array) -> Surface:
    """`value` and `slope` are q and q′, [station, unknown], at the stations `x`."""
    mesh = basis.mesh
    geometry = basis.mesh.section.geometry
    cells_along = len(x) // 2
    cells_across = np.ceil(8 * mesh.width / mesh.section.folds.plate_width.max() - 1e-9).astype(int)

    section_points = np.zeros((len(mesh.points) + int((2 * cells_across - 1).sum()), 2))
    displacement = np.zeros((len(x), len(section_points), 3))
    first_inner = len(mesh.points) + np.cumsum(2 * cells_across - 1) - (2 * cells_across - 1)
    cells = {}
    for count in set(cells_across.tolist()):
        across = np.linspace(0, 1, 2 * count + 1)
        field = basis.displacements(value, tuple(across))
        field[..., 0] = basis.displacements(slope, tuple(across))[..., 0]
        for strip in np.flatnonzero(cells_across == count):
            first, last = mesh.ends[strip]
            line = np.array([first, *(first_inner[strip] + np.arange(2 * count - 1)), last])
            section_points[line] = np.outer(1 - across, mesh.points[first]) + np.outer(
                across, mesh.points[last]
            )
            displacement[:, line] = field[:, strip]
            cells[strip] = quad9_cells(np.arange(len(x))[:, None] * len(section_points) + line)
    wall = np.repeat(mesh.wall, cells_across * cells_along)
    return Surface(
        points=np.column_stack([np.repeat(x, len(section_points)), np.tile(section_points, (len(x), 1))]),
        cells=np.concatenate([cells[strip] for strip in sorted(cells)]),
        displacement=displacement.reshape(-1, 3),
        thickness=geometry.t[wall],
        wall=wall,
    )
