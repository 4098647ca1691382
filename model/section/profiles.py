"""What the catalogue shapes share: from outside sizes to a checked profile, and from that to a section."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..base.errors import InputError, positive, stiffness
from .corners import round_corners
from .fillets import with_solid_joints
from .links import Link
from .material import Material
from .section import Profile, Section, Wall


class Walls(NamedTuple):
    """The keywords that all shapes share."""

    t: float | None
    t_w: float | None
    t_f: float | None
    material: Material | None
    web_material: Material | None
    flange_material: Material | None
    junction_material: Material | None
    junction_stiffness: float | None
    links: Sequence[Link]


def build_profile(
    shape: str,
    h: float,
    b: float,
    walls: Walls,
    *,
    flanges: int = 2,
    webs: int = 1,
    flange_loss: float = 0.5,
    radius: float = 0,
    outer_radius: float | None = None,
) -> Profile:
    """`flange_loss` is how many web thicknesses the flange's centre line is short of b."""
    h = positive("h", h, "the depth")
    b = positive("b", b, "the width")
    if walls.t is not None and walls.t_w is not None and walls.t_f is not None:
        raise InputError(
            "t", "the thickness is given both as t and as t_w and t_f", "Remove t, or the other two"
        )
    t_w = _thickness("t_w", walls.t_w, walls.t)
    t_f = _thickness("t_f", walls.t_f, walls.t)
    check_room("h", h, flanges * t_f)
    check_room("b", b, webs * t_w)
    web = walls.web_material or walls.material
    flange = walls.flange_material or walls.material
    if web is None or flange is None:
        raise InputError(
            "material", "a wall has no material", "Give material, or web_material and flange_material"
        )
    junction = walls.junction_stiffness
    junction = None if junction is None or junction == math.inf else stiffness("junction_stiffness", junction)
    radius = positive("radius", radius, "the radius") if radius else 0.0
    if outer_radius is not None:
        outer_radius = positive("outer_radius", outer_radius, "the radius") if outer_radius else 0.0
    profile = Profile(
        shape=shape,
        h=h,
        b=b,
        t_w=t_w,
        t_f=t_f,
        b_w=h - flanges * t_f / 2,
        b_f=b - flange_loss * t_w,
        web=web,
        flange=flange,
        junction_stiffness=junction,
        radius=radius,
        outer_radius=outer_radius,
        junction_material=walls.junction_material,
    )
    if radius and junction is not None and not profile.has_solid_joints:
        raise InputError(
            "radius",
            "a rounded corner has no junction line to put a spring on",
            "Remove radius or junction_stiffness, or give outer_radius too",
        )
    if walls.junction_material and junction is not None:
        raise InputError(
            "junction_material",
            "this sets the junction's stiffness, and so does junction_stiffness",
            "Remove one of them",
        )
    return profile


def _thickness(key: str, of_wall: float | None, common: float | None) -> float:
    if of_wall is not None:
        return positive(key, of_wall, "the thickness")
    if common is not None:
        return positive("t", common, "the thickness")
    raise InputError(key, "the thickness is missing", "Give t, or both t_w and t_f")


def check_room(key: str, outside: float, taken: float) -> None:
    if outside <= taken:
        raise InputError(
            key,
            f"the walls overlap: their thickness takes {taken:g} of an outside size of {outside:g}",
            f"Give a larger {key} or thinner walls",
        )


def assemble_section(
    profile: Profile,
    nodes: Mapping[str, tuple[float, float]],
    webs: Mapping[str, tuple[str, str]],
    flanges: Mapping[str, tuple[str, str]],
    given: Walls,
) -> Section:
    on_flanges = {node for ends in flanges.values() for node in ends}
    spring = math.inf if profile.junction_stiffness is None else profile.junction_stiffness
    walls = [
        Wall(ends, profile.t_w, profile.web, {node: spring for node in ends if node in on_flanges}, name)
        for name, ends in webs.items()
    ]
    walls += [Wall(ends, profile.t_f, profile.flange, name=name) for name, ends in flanges.items()]
    section = Section(nodes, walls, links=given.links, profile=profile, reference=given.material)
    if profile.has_solid_joints:
        return with_solid_joints(section, profile)
    return round_corners(section, profile.radius) if profile.radius else section
