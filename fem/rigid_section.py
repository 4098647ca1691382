"""The lowest mode of a member whose cross-section keeps its shape, and warps as it likes."""

from typing import Any

import numpy as np
from scipy import sparse

from ..model import Array, Mode
from ..model.section.rigid import rigid_motions
from ..model.shell_mesh import lagrange
from ..modes.search import RIGID
from ..numerics.eigen import lowest_eigenpairs
from ..numerics.frontal.blocks import Block
from ..numerics.problem import SparseProblem
from .loaded import LoadedMember
from .shell import assemble_shell
from .supports import RX, RY, RZ, X, Y, Z


def rigid_mode(loaded: LoadedMember, least: float) -> Mode | None:
    """A coarse mesh will do. Its factor is not put under `least`, the member's critical one."""
    shapes = _rigid_shapes(loaded)
    supports = loaded.model.supports
    if not shapes.shape[1]:
        return None
    shell = assemble_shell(
        loaded.model.mesh,
        thick=loaded.stiffness.thick,
        unknowns=supports.unknowns,
        hard=supports.hard_points,
        uniaxial=True,
    )
    stiffness = [*shell.blocks, *loaded.stiffness.blocks[len(loaded.stiffness.shell.blocks) :]]
    # A stiffener keeps its shape too, so it cannot buckle out of its own plane.
    walls, *arms = loaded.geometric
    in_plane = np.ones((len(loaded.model.mesh.cells), 3))
    in_plane[loaded.model.mesh.panel >= len(loaded.grid.section.walls), X] = 0
    geometric = [walls._replace(scale=walls.scale * in_plane.ravel()), *arms]
    problem = SparseProblem(_projected(stiffness, shapes), _projected(geometric, shapes))
    # Peaks of stress under a load or at a hole say nothing of the section as a whole. Near a strain of one, the
    # walls "buckle" along the member in a crowd of roots, and the section does not move.
    peak = loaded.static.stress.peak
    max_factor = 0.9 * loaded.grid.section.properties.E / peak if peak else loaded.max_factor
    factors, vectors = lowest_eigenpairs(problem, 1, max_factor)
    if not len(factors):
        return None
    return loaded.mode(
        max(float(factors[0]), least), (shapes @ vectors[:, 0])[loaded.problem.ordering.original], note=RIGID
    )


def _rigid_shapes(loaded: LoadedMember) -> Any:
    """[unknown, shape]: each station's rigid motions, then each point's own warping and bending rotations."""
    grid = loaded.grid
    section = loaded.grid.section
    supports = loaded.model.supports
    on_wall = grid.panel < len(section.walls)
    body = np.zeros(len(grid.points), int)
    body[grid.cells[on_wall]] = section.body[section.geometry.ends[grid.panel[on_wall], :1]]
    moves = rigid_motions(section, grid.points[:, 1:], body)
    motions = np.zeros((len(grid.points), 6, moves.shape[2]))
    motions[:, [Y, Z]] = moves
    radii = np.array([each.properties.polar_radius for each in section.bodies])
    motions[np.arange(len(body)), RX, 3 * body + 2] = 1 / radii[body]

    # Points round a circular hole lie between the stations.
    x = grid.points[:, 0]
    first = 2 * np.clip(np.searchsorted(grid.x[::2], x) - 1, 0, len(grid.x) // 2 - 1)
    in_element = (x - grid.x[first]) / (grid.x[first + 2] - grid.x[first])
    along = lagrange(np.array([0, 0.5, 1]), in_element)[0].round(12)
    values = along[supports.point, :, None] * motions[supports.point, supports.freedom][:, None]
    rows, stations, kinds = np.nonzero(values)
    columns = (first[supports.point[rows]] + stations) * moves.shape[2] + kinds
    of_sections = sparse.csc_array(
        (values[rows, stations, kinds], (rows, columns)), (len(values), len(grid.x) * moves.shape[2])
    )
    left_free = np.flatnonzero(np.isin(supports.freedom, (X, RY, RZ)))
    of_points = sparse.eye_array(len(values), format="csc")[:, left_free]
    shapes = sparse.hstack([of_sections, of_points], format="csc")
    return shapes[:, np.flatnonzero(abs(shapes).T @ loaded.model.held.astype(float) == 0)].tocsr()


def _projected(blocks: list[Block], shapes: Any) -> Any:
    total = sparse.csr_array((shapes.shape[1], shapes.shape[1]))
    for block in blocks:
        count = len(block.unknowns)
        rows = shapes[block.unknowns.ravel()]
        matrices: Array = block.matrices[block.kind] * block.scale[:, None, None]
        apart = sparse.bsr_array((matrices, np.arange(count), np.arange(count + 1))).tocsr()
        apart.eliminate_zeros()
        total += rows.T @ (apart @ rows)
    return total
