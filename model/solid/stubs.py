"""The narrow plates that stand for one solid zone.

Each wall ends in a stub of a few facets, as long as the zone reaches. Together they have the zone's area and
its moments, its flexibility in bending across the walls, and its torsional stiffness.
"""

import math
from typing import NamedTuple

import numpy as np

from ..base.frozen import Array
from ..section.fillets import Joint
from ..section.laminate import plate_matrices
from ..section.material import Material
from ..section.section import Section, Wall
from ..shape.pieces import Zone
from .zone import ZoneStiffness, bending_stiffness, joint_stiffness

# A corner whose centre line has a radius of over this many thicknesses is drawn round.
ROUND = 0.3
# The zone twists as one body, so its stubs hardly shear along the member.
STIFF_SHEAR = 20.0
# The least shares of a plain wall's area, of its own bending stiffness along the member, and of its torsional one.
LEAST_AREA = 0.05
LEAST_BENDING = 0.3
LEAST_TORSION = 0.05
# Of a stub's flexibility, the share that is spread evenly. The rest lies where the zone is thinnest: outermost.
EVEN_FLEXIBILITY = 0.2


class Stub(NamedTuple):
    """From the junction outwards. The points are s + in, in the zone's axes."""

    points: Array
    facets: list[tuple[float, Material]]  # the thickness and the material of each


def joint_stubs(section: Section, joint: Joint) -> tuple[Stub, Stub]:
    """That of the flange, which serves both its sides, and that of the web. Arrays here are [stub, facet]."""
    zone = joint_stiffness(section, joint)
    walls = section.walls[joint.flanges[0]], section.walls[joint.web]
    is_sprung = section.geometry.names[joint.node] in walls[1].springs
    radius = 0.0 if is_sprung else _bend_radius(joint.zone, is_lip=joint.is_lip)
    points = _paths(joint.zone, radius)
    widths = np.abs(np.diff(points))
    count = np.array([[len(joint.flanges)], [1]])

    def plain(values: list[float]) -> Array:
        return np.asarray(widths * np.array(values)[:, None])

    of_walls = plain([wall.material.E_L * wall.t for wall in walls])
    area_ratio = _area_ratios(zone, points, count * of_walls, is_tee=len(joint.flanges) == 2)
    bending_ratio = _own_bending_ratios(zone, points, count * of_walls, area_ratio, walls)
    if radius:
        # On a wide arc, what the chords lack is no bending of the wall.
        bending_ratio = np.minimum(bending_ratio, np.maximum(area_ratio, 1) ** 3)
    flexible = plain([1 / bending_stiffness(wall.material, wall.t) for wall in walls])
    # A given spring is counted from plain walls on their centre lines.
    flexibility_ratio = np.ones(widths.shape) if is_sprung else _flexibilities(zone, flexible) / flexible
    torsion_ratio = zone.torsional / (count * plain([4 * wall.plate.D[2, 2] for wall in walls])).sum()
    # A very soft zone takes more torsion from the walls beside it than it has itself.
    torsion_ratio = max(torsion_ratio, LEAST_TORSION)
    ratios = np.dstack([area_ratio, bending_ratio, flexibility_ratio]).tolist()
    flange, web = (
        Stub(
            path,
            [_facet(wall, own, area, bending, giving, torsion_ratio) for area, bending, giving in of_facets],
        )
        for wall, own, path, of_facets in zip(
            walls, (joint.flange_material, joint.web_material), points, ratios, strict=True
        )
    )
    return flange, web


def _bend_radius(zone: Zone, *, is_lip: bool) -> float:
    """That of the line which the stubs follow. Zero is a sharp corner."""
    if zone.outer_radius is None:
        return 0.0
    t = (zone.t_w + zone.t_f) / 2
    radius = (zone.radius + zone.outer_radius) / 2
    if is_lip:
        # A lip holds its flange by its depth, which a rounder line would take away.
        radius = min(radius, zone.outer_radius - t / 2)
        return radius if radius > 2 * ROUND * t else 0.0
    # The shear flow keeps to the inside of a corner whose heel is squarer than its fillet.
    radius += max(zone.radius + t - zone.outer_radius, 0) / 5
    return radius if radius > ROUND * t else 0.0


def _paths(zone: Zone, radius: float) -> Array:
    """[stub, point]."""
    ends = np.array([[zone.along_flange], [1j * zone.along_web]])
    if not radius:
        return np.asarray(ends * (0, 0.5, 1))
    facets = 2 if radius < 3 * zone.t_f else 4
    # A corner is known by its even facets, so what is left of the reach is a facet of its own, or next to nothing.
    has_flats = np.abs(ends).max() > 1.2 * radius
    if has_flats:
        radius = min(radius, np.abs(ends).min() / 1.1)
    swings = math.pi / 4 * (1 - np.arange(facets + has_flats) / facets)
    arc = radius * (1 - np.sin(swings) + 1j * (1 - np.cos(swings)))
    return np.hstack([[arc, 1j * arc.conj()], ends])


def _area_ratios(zone: ZoneStiffness, points: Array, plain: Array, *, is_tee: bool) -> Array:
    """The least change to `plain` areas that gives the zone's area and centroid."""
    middles = (points[:, 1:] + points[:, :-1]).ravel() / 2
    kept = [0, 2] if is_tee else [0, 1, 2]
    powers = np.array([np.ones(len(middles)), middles.real, middles.imag])[kept]
    weighted = powers * plain.ravel()
    change = np.linalg.solve(weighted @ powers.T, zone.moments[0, kept] - weighted.sum(axis=1)) @ powers
    ratios = np.maximum(1 + change, LEAST_AREA).reshape(plain.shape)
    return np.asarray(ratios * zone.moments[0, 0] / (ratios * plain).sum())


def _own_bending_ratios(
    zone: ZoneStiffness, points: Array, plain: Array, area_ratio: Array, walls: tuple[Wall, Wall]
) -> Array:
    """The stubs' own bending makes up the second moments that their centre lines lack."""
    ends = np.array([points.real, points.imag])
    near = ends[..., :-1]
    far = ends[..., 1:]
    of_lines = (plain * area_ratio * (near**2 + near * far + far**2) / 3).sum(axis=(1, 2))
    # A facet that runs along s has its own second moment in n.
    along = (np.diff(ends) / np.abs(np.diff(points))) ** 2
    own = (plain * along[::-1]).sum(axis=2) * [wall.t**2 / 12 for wall in walls]
    ratios = np.linalg.solve(own, zone.moments.diagonal()[1:] - of_lines)
    return np.broadcast_to(np.maximum(ratios, LEAST_BENDING)[:, None], plain.shape)


def _flexibilities(zone: ZoneStiffness, plain: Array) -> Array:
    totals = plain.sum(axis=1)
    if zone.through:
        wanted = np.array([zone.through / 2, max(zone.to_web - zone.through / 4, 0.02 * totals[1])])
    else:
        wanted = totals * zone.to_web / totals.sum()
    share = (wanted / totals)[:, None]
    further_out = totals[:, None] - np.cumsum(plain, axis=1)
    from_outside = np.clip(wanted[:, None] - further_out, 0, plain)
    evenly = np.where(share < 1, EVEN_FLEXIBILITY, 1)
    return np.asarray(evenly * share * plain + (1 - evenly) * from_outside)


def _facet(
    wall: Wall, own: Material, area: float, bending: float, flexibility: float, torsion: float
) -> tuple[float, Material]:
    """From ratios to the plain wall. It is never thinner than that, and never more highly stressed."""
    A, D, _ = wall.plate
    thickening = max(area, 1)
    stretching = np.sqrt(
        [area, thickening * own.E_T / wall.material.E_T, thickening * own.G_LT / wall.material.G_LT]
    )
    coupling = D[0, 1] * min(1, bending, 1 / flexibility)
    t = thickening * wall.t
    return t, plate_matrices(
        stretching[:, None] * A * stretching,
        [[D[0, 0] * bending, coupling, 0], [coupling, D[1, 1] / flexibility, 0], [0, 0, D[2, 2] * torsion]],
        t,
        G_LZ=STIFF_SHEAR * wall.material.transverse_shear_moduli[0],
        G_TZ=own.transverse_shear_moduli[1] / min(flexibility, 1),
        density=wall.material.density and wall.material.density * area / thickening,
    )
