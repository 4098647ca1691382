"""The cross-section to scale, as small polygons that each have one stress."""

from typing import NamedTuple

import numpy as np

from ....model import Array, Load, Section
from ....model.base.units import STRESS, heading
from ....model.stress import axial_strain, section_stress

NORMAL = "Stress, compression positive"


class Facets(NamedTuple):
    corners: Array  # [facet, corner, (y, z)]
    stresses: Array | None = None  # in the units of the title
    title: str = ""


def shows_solid(section: Section, load: Load | None) -> bool:
    """Shear and warping stresses are known on the centre lines alone."""
    return bool(section.solid) and not (load and (load.V_z or load.B))


def wall_facets(
    section: Section, load: Load | None, *, units: str | None, factor: float | None, pieces: int
) -> Facets:
    """Each wall in so many `pieces`, under `load` times `factor`."""
    geometry = section.geometry
    wall, piece = np.divmod(np.arange(len(section.walls) * pieces), pieces)
    starts, ends = (geometry.at(wall, (piece + end) / pieces) for end in (0, 1))
    # Two walls that meet at a corner run on to fill it.
    beyond = _mitres(section)[wall]
    starts -= geometry.tangent[wall] * (beyond[:, 0] * (piece == 0))[:, None]
    ends += geometry.tangent[wall] * (beyond[:, 1] * (piece == pieces - 1))[:, None]
    face = (geometry.normal * geometry.t[:, None] / 2)[wall]
    corners = np.stack([starts - face, ends - face, ends + face, starts + face], axis=1)
    stress = section_stress(section, load) if load and load.is_uniform else None
    middles = (piece + 0.5) / pieces
    if stress and stress.normal.any():
        return _stressed(corners, stress.normal_at(wall, middles), NORMAL, units, factor)
    if stress and stress.peak_shear:
        return _stressed(corners, np.abs(stress.shear_at(wall, middles)), "Shear stress", units, factor)
    return Facets(corners)


def solid_facets(
    section: Section, load: Load | None, *, units: str | None, factor: float | None, steps: int
) -> Facets:
    """Each curved triangle as so many `steps` of small ones along a side."""
    solid = section.solid
    assert solid
    upright = [[(i, j), (i + 1, j), (i, j + 1)] for i in range(steps) for j in range(steps - i)]
    inverted = [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i in range(steps) for j in range(steps - i - 1)]
    corners = solid.mesh.at(np.reshape(upright + inverted, (-1, 2)) / steps).reshape(-1, 3, 2)
    if load and load.is_uniform and load.actions:
        stresses = solid.moduli.repeat(steps**2) * axial_strain(section, load, corners.mean(axis=1))
        return _stressed(corners, stresses, NORMAL, units, factor)
    return Facets(corners)


def _stressed(corners: Array, stresses: Array, name: str, units: str | None, factor: float | None) -> Facets:
    multiplier, title = heading(name + (", at buckling" if factor else ""), STRESS, units)
    return Facets(corners, stresses * multiplier * (factor or 1), title)


def _mitres(section: Section) -> Array:
    """[wall, end]: how far its outer face runs past the node, up to a right angle."""
    geometry = section.geometry
    beyond = np.zeros(geometry.ends.shape)
    for node in np.flatnonzero(geometry.walls_at_node == 2):
        walls, ends = np.nonzero(geometry.ends == node)
        first, second = geometry.tangent[walls] * (1 - 2 * ends)[:, None]
        turn = np.arccos(np.clip(-first @ second, -1, 1))
        beyond[walls, ends] = geometry.t[walls[::-1]] / 2 * np.tan(min(turn, np.pi / 2) / 2)
    return beyond
