"""A filleted section as plates, for strips and shells: its flat walls, and stubs for the zones between them."""

import dataclasses
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..member import Member, place_hole
from ..section.corners import closed_up
from ..section.fillets import away_from, find_joints
from ..section.section import Section, Wall
from .stubs import joint_stubs

# In thicknesses: a flat that is narrower than this is left to the stubs.
NARROWEST = 0.02
# Where a zone takes more than this share of a wall, that wall is hardly a plate.
LARGE_ZONE = 1 / 3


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
        origin = nodes[name]
        flange, web = joint_stubs(section, joint)
        up = away_from(section, joint.node, joint.web)
        for number in (joint.web, *joint.flanges):
            wall = section.walls[number]
            stub = web if number == joint.web else flange
            along = away_from(section, joint.node, joint.flanges[0] if number == joint.web else number)
            line = [name, *(f"{name}.{number + 1}.{step}" for step in range(1, len(stub.points)))]
            nodes |= dict(zip(line, origin + stub.points.real * along + stub.points.imag * up, strict=True))
            end = wall.nodes.index(name)
            ends[number][end] = line[-1]
            for (near, far), (t, material) in zip(pairwise(line), stub.facets, strict=True):
                springs = {name: wall.springs[name]} if near in wall.springs else {}
                stubs.append(Wall((far, near) if end else (near, far), t, material, springs))

    flats = []
    used_up = []
    for wall, (first, last) in zip(section.walls, ends, strict=True):
        if abs(nodes[first] - nodes[last]) > NARROWEST * wall.t:
            flats.append(Wall((first, last), wall.t, wall.material, name=wall.name))
        else:
            used_up.append((first, last))
    points = {name: (point.real, point.imag) for name, point in nodes.items()}
    kept, stubs = closed_up(section, points, stubs, used_up)
    return Section(
        kept,
        flats + stubs,
        links=section.links,
        reference=section.reference or section.walls[0].material,
        allow_overlap=True,
    )


def plate_warnings(section: Section) -> tuple[str, ...]:
    assert section.profile
    for joint in find_joints(section, section.profile):
        for wall in (joint.web, *joint.flanges):
            if joint.reach(wall) > LARGE_ZONE * section.geometry.lines[wall].width:
                return (
                    f"A junction takes over a third of wall {section.walls[wall].name}, so plates may give loads "
                    'some 8% too high or too low. Check with theory = "solid".',
                )
    return ()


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
