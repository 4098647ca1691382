"""The points of a shell model at which stress has no finite value, so that it would grow with every refinement."""

from typing import NamedTuple

import numpy as np

from ...model import Array
from ...model.shell_mesh import QUAD9, SIDES, ShellMesh, quad9_functions
from ..shell import cell_shapes

# A boundary that turns inwards by more than this is a sharp corner.
SHARP = np.radians(25)


class SingularPoints(NamedTuple):
    """Numbers of points."""

    corners: Array  # re-entrant ones, as of a rectangular hole
    pinpoints: Array  # loads and supports at single points
    ends: Array  # where a fold or a support ends
    crossings: Array  # of folds, as at a stiffener

    def spheres(self, points: Array, radius: float) -> tuple[Array, Array]:
        """The centres and radii of what is not checked. A kink in a web's shear reaches further into a flange."""
        radii = np.repeat([radius, radius, radius, 2 * radius], [len(numbers) for numbers in self])
        return points[np.concatenate(self)], radii


def singular_points(mesh: ShellMesh) -> SingularPoints:
    on_fold = cell_shapes(mesh, None).on_junction
    every_side = mesh.cells[:, SIDES].reshape(-1, 3)
    _, examples, cells_on_side = np.unique(every_side[:, 1], return_index=True, return_counts=True)
    sides = every_side[examples]

    def lines_at(chosen: Array) -> Array:
        """For each point, how many of the `chosen` sides end there."""
        return np.bincount(sides[chosen][:, [0, 2]].ravel(), minlength=len(mesh.points))

    is_fold = on_fold[:, SIDES[:, 1]].ravel()[examples]
    is_held = np.asarray(mesh.held[:, :3].any(axis=1))
    pinpoints = []
    for is_marked in (is_held, np.asarray(mesh.forces.any(axis=1))):
        is_spread = np.zeros(len(is_marked), bool)
        for groups in (sides, mesh.cells):
            is_spread[groups[is_marked[groups].all(axis=1)]] = True
        pinpoints.append(np.flatnonzero(is_marked & ~is_spread))
    folds = lines_at(is_fold)
    supports = lines_at(np.asarray(is_held[sides].all(axis=1)))
    ends = (folds == 1) | (supports == 1)
    is_inward = (lines_at(cells_on_side == 1) > 0) & (folds == 0) & (_angles(mesh) > np.pi + SHARP)
    is_inward &= ~_is_on_curve(mesh, sides[cells_on_side == 1])
    return SingularPoints(
        corners=np.flatnonzero(is_inward),
        pinpoints=np.concatenate(pinpoints),
        ends=np.flatnonzero(ends),
        crossings=np.flatnonzero(folds > 2),
    )


def singular_warnings(singular: SingularPoints, points: Array, radius: str) -> list[str]:
    warnings = []
    for found, noun, risk in (
        (singular.corners, "a sharp inward corner", "A crack may start there sooner, so round it."),
        (singular.pinpoints, "a load or support at one point", "The wall may crush there sooner."),
    ):
        if len(found):
            place = ", ".join(f"{value:.5g}" for value in points[found[0]])
            warnings.append(f"Stresses are not checked within {radius} of {noun}, as at ({place}). {risk}")
    return warnings


def _angles(mesh: ShellMesh) -> Array:
    """At each point, the sum of the corner angles of its cells."""
    tangents = quad9_functions(QUAD9[:4])[1] @ mesh.points[mesh.cells][:, None]
    along_r, along_s = np.moveaxis(tangents / np.linalg.norm(tangents, axis=3, keepdims=True), 2, 0)
    cosines = (along_r * along_s).sum(axis=2) * QUAD9[:4].prod(axis=1)
    return np.bincount(mesh.cells[:, :4].ravel(), np.arccos(cosines.clip(-1, 1)).ravel(), len(mesh.points))


def _is_on_curve(mesh: ShellMesh, boundary: Array) -> Array:
    """The corners of a coarse polygon that stands for a round hole are no corners of the member."""
    first, middle, last = np.moveaxis(mesh.points[boundary], 1, 0)
    is_bent = np.linalg.norm(np.cross(middle - first, last - first), axis=1) > 0.01 * (
        (last - first) ** 2
    ).sum(axis=1)
    return np.isin(np.arange(len(mesh.points)), boundary[is_bent])
