"""A filleted section as plates, for strips and shells.

Each wall ends in a stub as long as the solid zone reaches. The stubs of a junction together have the zone's
area, its first moment, its stiffness against bending across the walls, and its torsional stiffness.
"""

import dataclasses
import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..member import Member, place_hole
from ..section.fillets import Joint, away_from, find_joints
from ..section.laminate import plate_matrices
from ..section.material import SHEAR_CORRECTION, Material
from ..section.section import Section, Wall
from .zone import ZoneStiffness, zone_stiffness

# A corner whose centre line has a radius of over this many thicknesses is drawn round.
ROUND = 0.6
# The zone twists as one body, so its stubs hardly shear along the member.
STIFF_SHEAR = 100.0
# Of its wall's area. A sharp junction leaves the web's stub none.
LEAST_AREA = 0.02
# In thicknesses: a flat that is narrower than this is left to the stubs.
NARROWEST = 0.02


class Stub(NamedTuple):
    """Totals over its width."""

    axial: float
    flexibility: float
    torsional: float


def joint_stiffness(section: Section, joint: Joint) -> ZoneStiffness:
    walls = section.walls[joint.flanges[0]].material, section.walls[joint.web].material
    return zone_stiffness(joint.zone, (joint.flange_material, joint.web_material), walls)


@lru_cache(16)
def plate_section(section: Section) -> Section:
    """The walls keep their names and their order, and the stubs follow them."""
    assert section.profile
    nodes = {name: complex(*point) for name, point in section.nodes.items()}
    names = section.geometry.names
    ends = [list(wall.nodes) for wall in section.walls]
    stubs = []
    for joint in find_joints(section, section.profile):
        name = names[joint.node]
        paths = _paths(section, joint)
        nodes[name] = paths[joint.web][0]
        widths = {number: float(np.abs(np.diff(path)).sum()) for number, path in paths.items()}
        for number, stub in _stubs(section, joint, widths).items():
            wall = section.walls[number]
            line = [name, *(f"{name}.{number + 1}.{step}" for step in range(1, len(paths[number])))]
            nodes |= dict(zip(line[1:], paths[number][1:], strict=True))
            end = wall.nodes.index(name)
            ends[number][end] = line[-1]
            t, material = _stub_material(wall, stub, widths[number])
            for near, far in pairwise(line):
                springs = {name: wall.springs[name]} if near in wall.springs else {}
                stubs.append(Wall((far, near) if end else (near, far), t, material, springs))

    flats = []
    merged = {}
    for wall, (first, last) in zip(section.walls, ends, strict=True):
        if abs(nodes[first] - nodes[last]) > NARROWEST * wall.t:
            flats.append(Wall((first, last), wall.t, wall.material, name=wall.name))
        elif last in section.nodes:
            merged[first] = last
        else:
            merged[last] = first
    stubs = [
        dataclasses.replace(
            stub, nodes=(merged.get(stub.nodes[0], stub.nodes[0]), merged.get(stub.nodes[1], stub.nodes[1]))
        )
        for stub in stubs
    ]
    return Section(
        {name: (point.real, point.imag) for name, point in nodes.items() if name not in merged},
        flats + stubs,
        links=section.links,
        reference=section.reference or section.walls[0].material,
        allow_overlap=True,
    )


def plate_member(member: Member) -> Member:
    """Each hole stays where it was, though its wall is now narrower."""
    section = member.section
    plates = plate_section(section)
    holes = []
    for number, hole in enumerate(member.holes):
        wall, distance = place_hole(member, number)
        geometry = section.geometry
        centre = geometry.points[geometry.ends[wall, 0]] + distance * geometry.tangent[wall]
        name = section.walls[wall].name or ""
        offset = hole.offset
        for flat in plates.walls:
            if flat.name == name:
                middle = np.mean([plates.nodes[node] for node in flat.nodes], axis=0)
                offset = float((centre - middle) @ geometry.tangent[wall])
        holes.append(dataclasses.replace(hole, wall=name, offset=offset))
    return dataclasses.replace(member, section=plates, holes=holes)


def _paths(section: Section, joint: Joint) -> dict[int, list[complex]]:
    """For each wall, the points of its stub from the junction outwards."""
    zone = joint.zone
    origin = complex(*section.geometry.places[joint.node])
    away = {wall: away_from(section, joint.node, wall) for wall in (joint.web, *joint.flanges)}
    radius = (zone.radius + (zone.outer_radius or 0)) / 2
    t = (zone.t_w + zone.t_f) / 2
    if zone.outer_radius is None or radius <= ROUND * t or _is_sprung(section, joint):
        return {wall: [origin, origin + joint.reach(wall) * direction] for wall, direction in away.items()}
    centre = origin + radius * sum(away.values())
    facets = 2 if radius < 3 * t else 4
    swings = [math.pi / 4 * (1 - step / facets) for step in range(facets)]
    paths = {}
    for wall, direction in away.items():
        other = sum(away.values()) - direction
        arc = [centre - radius * (direction * math.sin(swing) + other * math.cos(swing)) for swing in swings]
        paths[wall] = [*arc, origin + joint.reach(wall) * direction]
    return paths


def _is_sprung(section: Section, joint: Joint) -> bool:
    return section.geometry.names[joint.node] in section.walls[joint.web].springs


def _stubs(section: Section, joint: Joint, widths: dict[int, float]) -> dict[int, Stub]:
    zone = joint_stiffness(section, joint)
    pair = joint.flanges[0], joint.web
    walls = [section.walls[number] for number in pair]
    width = np.array([widths[number] for number in pair])
    count = np.array([len(joint.flanges), 1])
    # As plain walls would have them.
    flexibility = width / [wall.plate.A[1, 1] * wall.t**2 / 12 for wall in walls]
    torsional = width * [wall.plate.D[2, 2] for wall in walls]

    axial = np.array([zone.flange_axial, zone.web_axial])
    if len(joint.flanges) == 2:
        of_web = max(2 * zone.first_moment / width[1], LEAST_AREA * walls[1].plate.A[0, 0] * width[1])
        axial = np.array([(axial.sum() - of_web) / 2, of_web])
    # A given spring is counted from plain walls on their centre lines.
    if not _is_sprung(section, joint):
        if len(joint.flanges) == 2:
            flexibility = np.array(
                [zone.through / 2, max(zone.to_web - zone.through / 4, 0.02 * flexibility[1])]
            )
        else:
            flexibility *= zone.to_web / flexibility.sum()
    torsional *= zone.torsional / (count @ torsional)
    flange, web = map(Stub, axial.tolist(), flexibility.tolist(), torsional.tolist())
    return {joint.web: web, **dict.fromkeys(joint.flanges, flange)}


def _stub_material(wall: Wall, stub: Stub, width: float) -> tuple[float, Material]:
    """It is never thinner than its wall, and never more highly stressed."""
    A, D, (shear_along, shear_across) = wall.plate
    area_ratio = stub.axial / (width * wall.t * wall.material.E_L)
    thickening = max(area_ratio, 1)
    scales = np.sqrt([area_ratio, thickening, thickening])
    # Where a wall's modulus in bending is not that in stretching, the zone's follows it.
    across = width / stub.flexibility * D[1, 1] / (A[1, 1] * wall.t**2 / 12)
    coupling = D[0, 1] * min(1, across / D[1, 1])
    bending = [
        [D[0, 0] * thickening**3, coupling, 0],
        [coupling, across, 0],
        [0, 0, stub.torsional / (4 * width)],
    ]
    t = thickening * wall.t
    return t, plate_matrices(
        scales[:, None] * A * scales,
        bending,
        t,
        G_LZ=STIFF_SHEAR * shear_along / (SHEAR_CORRECTION * t),
        G_TZ=shear_across / (SHEAR_CORRECTION * wall.t),
    )
