"""The solid of a catalogue shape: flat walls, and the zones in which they meet."""

import dataclasses
from typing import NamedTuple

from ..base.errors import InputError
from ..shape.pieces import Zone, dissolved, flat, placed
from .material import Material
from .section import Profile, Section
from .solid import Solid

# A heel must leave this share of the thinner wall.
LEAST_THROAT = 0.25


class Joint(NamedTuple):
    """A zone in its place. A lip counts as a web."""

    node: int
    web: int
    flanges: list[int]
    zone: Zone
    flange_material: Material
    web_material: Material
    is_lip: bool

    def reach(self, wall: int) -> float:
        return self.zone.along_web if wall == self.web else self.zone.along_flange


def find_joints(section: Section, profile: Profile) -> list[Joint]:
    """Of a catalogue shape on sharp centre lines."""
    joints = []
    for node, walls in enumerate(section.geometry.walls_at):
        if len(walls) == 1:
            continue
        [web] = [wall for wall in walls if section.geometry.is_web[wall]]
        flanges = [wall for wall in walls if wall != web]
        upright = section.walls[web]
        level = section.walls[flanges[0]]
        heel = None
        if len(flanges) == 1:
            heel = profile.outer_radius
            if heel is None:
                heel = profile.radius and profile.radius + (upright.t + level.t) / 2
        zone = Zone(upright.t, level.t, profile.radius, heel)
        if zone.throat < LEAST_THROAT * min(upright.t, level.t):
            raise InputError(
                "outer_radius",
                f"a heel of radius {heel:g} leaves next to nothing of the corner",
                "Give a smaller one, or a larger inside radius",
            )
        is_lip = "lip" in (upright.name or "")
        own = None if is_lip else profile.junction_material
        joints.append(Joint(node, web, flanges, zone, own or level.material, own or upright.material, is_lip))
    return joints


def away_from(section: Section, node: int, wall: int) -> complex:
    """The direction y + iz in which a wall leaves one of its nodes."""
    line = section.geometry.lines[wall]
    return complex(line.cos, line.sin) * (1 if line.first == node else -1)


def with_solid_joints(section: Section, profile: Profile) -> Section:
    """The `section` is a catalogue shape on sharp centre lines."""
    geometry = section.geometry
    joints = find_joints(section, profile)
    of_joints = [material for joint in joints for material in (joint.flange_material, joint.web_material)]
    materials = list(dict.fromkeys([*section.materials, *of_joints]))
    regions = []
    taken: dict[tuple[int, int], float] = {}
    for joint in joints:
        origin = complex(*geometry.places[joint.node])
        axes = away_from(section, joint.node, joint.flanges[0]), away_from(section, joint.node, joint.web)
        for region in joint.zone.regions(*map(materials.index, (joint.flange_material, joint.web_material))):
            regions.append(placed(region, origin, *axes))
        taken |= {(wall, joint.node): joint.reach(wall) for wall in (joint.web, *joint.flanges)}
    for number, (wall, line) in enumerate(zip(section.walls, geometry.lines, strict=True)):
        reaches = {node: taken.get((number, node), 0.0) for node in (line.first, line.last)}
        left = line.width - sum(reaches.values())
        if left < -1e-9 * line.t:
            is_heel = (profile.outer_radius or 0) > profile.radius + line.t
            key, radius = ("outer_radius", profile.outer_radius) if is_heel else ("radius", profile.radius)
            raise InputError(
                key, f"a radius of {radius:g} does not fit on wall {wall.name}", "Give a smaller one"
            )
        if left > 1e-9 * line.t:
            start, end = (
                complex(*geometry.places[node]) + reach * away_from(section, node, number)
                for node, reach in reaches.items()
            )
            regions.append(flat(start, end, line.t, materials.index(wall.material)))
    if len(materials) == 1:
        regions = [dissolved(regions, 1e-7 * profile.t_f)]
    solid = Solid(tuple(regions), tuple(materials), section.centre_lines)
    return dataclasses.replace(section, profile=profile, solid=solid)
