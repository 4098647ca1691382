"""The solid that a section's walls fill."""

import dataclasses
from typing import Any

import numpy as np

from ..section.corners import round_corners
from ..section.fillets import away_from, with_solid_joints
from ..section.section import Profile, Section
from ..section.shapes import SHAPES
from ..section.solid import Solid
from ..shape.pieces import flat
from ..shape.rings import Region, merged, region_of

# In thicknesses: how far an arc may stray from the facets that it replaces, and how far a mitre may stand out.
FACET_TOLERANCE = 0.03
LONGEST_MITRE = 1.5


def as_solid(section: Section) -> Section:
    """The same section with its true shape. It must be in one piece, with no springs or links."""
    if section.solid:
        return section
    profile = section.profile
    if profile and (rebuilt := _from_profile(section, profile)):
        return rebuilt
    solid = Solid(_filled(section), section.materials, section.centre_lines)
    return dataclasses.replace(section, solid=solid)


def _from_profile(section: Section, profile: Profile) -> Section | None:
    """None where the walls are no longer those of the profile."""
    if profile.shape == "tube":
        if SHAPES["tube"](profile.h, profile.t_w, profile.web).centre_lines != section.centre_lines:
            return None
        outside, inside = (
            ((r, 0.0, 1.0), (-r, 0.0, 1.0)) for r in (profile.h / 2, profile.h / 2 - profile.t_w)
        )
        solid = Solid((Region(outside, (inside,)),), (profile.web,), section.centre_lines)
        return dataclasses.replace(section, solid=solid)
    sharp = sharp_shape(section, profile)
    return sharp and with_solid_joints(sharp, profile)


def sharp_shape(section: Section, profile: Profile) -> Section | None:
    """The catalogue shape on sharp centre lines. None where the walls are no longer those of the profile."""
    sharp = SHAPES[profile.shape](
        profile.h,
        profile.b,
        *([profile.lip] if profile.lip else []),
        t_w=profile.t_w,
        t_f=profile.t_f,
        material=section.reference,
        web_material=profile.web,
        flange_material=profile.flange,
    )
    is_faceted = profile.radius and not (profile.has_solid_joints or section.solid)
    expected = round_corners(sharp, profile.radius) if is_faceted else sharp
    return sharp if expected.centre_lines == section.centre_lines else None


def _filled(section: Section) -> tuple[Region, ...]:
    """Where walls of two materials overlap, the one that is listed first fills the space."""
    import shapely

    geometry = section.geometry
    grid = 1e-6 * geometry.t.min()
    pieces: list[list[Any]] = [[] for _ in section.materials]
    for wall, line in zip(section.walls, geometry.lines, strict=True):
        start, end = (complex(*geometry.places[node]) for node in (line.first, line.last))
        corners = np.array(flat(start, end, line.t, 0).ring)[:, :2]
        pieces[section.materials.index(wall.material)].append(shapely.Polygon(corners))
    for node, walls in enumerate(geometry.walls_at):
        if len(walls) > 1:
            mitre = shapely.MultiPoint(_mitre(section, node)).convex_hull
            pieces[section.materials.index(section.walls[walls[0]].material)].append(mitre)
    # Swelling and shrinking closes the cracks that round-off leaves between pieces.
    shapes = [
        shapely.union_all(shapely.buffer(of_material, 10 * grid, join_style="mitre"))
        .buffer(-10 * grid, join_style="mitre")
        .simplify(20 * grid)
        for of_material in pieces
    ]
    if len(shapes) == 1:
        [shape] = shapes
        rings = [merged(ring, FACET_TOLERANCE * geometry.t.min()) for ring in region_of(shape).rings]
        return (Region(rings[0], tuple(rings[1:])),)
    regions = []
    borders = shapely.union_all(shapely.boundary(shapes), grid_size=100 * grid)
    for face in shapely.polygonize(shapely.get_parts(borders)).geoms:
        inside = face.representative_point()
        material = next((number for number, shape in enumerate(shapes) if shape.contains(inside)), None)
        if material is not None:
            regions.append(region_of(face, material))
    return tuple(regions)


def _mitre(section: Section, node: int) -> list[tuple[float, float]]:
    """The corners of the walls' ends at a node, and the point where their outer faces meet."""
    geometry = section.geometry
    arms = [(away_from(section, node, wall), geometry.lines[wall].t) for wall in geometry.walls_at[node]]
    arms.sort(key=lambda arm: np.angle(arm[0]))
    points = []
    for (first, t_first), (second, t_second) in zip(arms, [*arms[1:], arms[0]], strict=True):
        left = 0.5j * t_first * first
        right = -0.5j * t_second * second
        if (second / first).imag < -1e-6:
            points += [left, right]
            reach = ((right - left) / second).imag / (first / second).imag
            is_behind = reach <= 0 and ((left + reach * first) / second).real <= 0
            if is_behind and abs(left + reach * first) < LONGEST_MITRE * max(t_first, t_second):
                points.append(left + reach * first)
    y, z = geometry.places[node]
    return [(y, z), *((y + point.real, z + point.imag) for point in points)]
