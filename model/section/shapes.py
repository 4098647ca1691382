"""Catalogue shapes. They take outside dimensions and are laid out on their centre lines.

The web lies on y = 0 and is centred on z = 0; a box or tube is centred on both, and an angle has its
corner at the origin.
"""

import dataclasses
import math
from collections.abc import Callable, Sequence

from ..base.arguments import checked_arguments
from ..base.errors import InputError, positive
from .links import Link
from .material import Material
from .profiles import Walls, assemble_section, build_profile, check_room
from .section import Profile, Section, Wall

TUBE_FACETS = 72


@checked_arguments
def i_section(
    h: float,
    b: float,
    *,
    radius: float = 0,
    t: float | None = None,
    t_w: float | None = None,
    t_f: float | None = None,
    material: Material | None = None,
    web_material: Material | None = None,
    flange_material: Material | None = None,
    junction_material: Material | None = None,
    junction_stiffness: float | None = None,
    links: Sequence[Link] = (),
) -> Section:
    """An I or H section. On centre lines, its web is h − t_f deep and its flanges are b wide.

    Args:
        h: The outside depth.
        b: The outside width.
        radius: The radius of the fillets between web and flange.
        t: The thickness of every wall.
        t_w: The thickness of the web, in place of `t`.
        t_f: The thickness of the flanges, in place of `t`.
        material: The material of every wall. The section's properties are stated in its moduli, or
            without it in those of the web.
        web_material: The material of the web, in place of `material`.
        flange_material: The material of the flanges, in place of `material`.
        junction_material: The material of the zones in which web and flange meet, fillets included.
        junction_stiffness: The spring between web and flange, as moment per unit length per radian. Zero is a
            hinge, and the default is rigid.
        links: Restraints and ties, from `restraint` and `tie`.

    Returns:
        The section. Its junctions are the nodes "top" and "bottom", and its web is the wall "web".

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> section = ob.i_section(h=200, b=200, t=10, material=gfrp)
        >>> round(section.properties.A)
        5900
    """
    walls = Walls(
        t=t, t_w=t_w, t_f=t_f, material=material, web_material=web_material, flange_material=flange_material,
        junction_material=junction_material, junction_stiffness=junction_stiffness, links=links,
    )  # fmt: skip
    profile = build_profile("I", h, b, walls, flanges=2, webs=1, flange_loss=0, radius=radius)
    y = profile.b_f / 2
    z = profile.b_w / 2
    nodes = {"bottom": (0.0, -z), "top": (0.0, z)}
    nodes |= {"top_left": (-y, z), "top_right": (y, z), "bottom_left": (-y, -z), "bottom_right": (y, -z)}
    flanges = {
        "top_flange_left": ("top_left", "top"),
        "top_flange_right": ("top", "top_right"),
        "bottom_flange_left": ("bottom_left", "bottom"),
        "bottom_flange_right": ("bottom", "bottom_right"),
    }
    return assemble_section(profile, nodes, {"web": ("bottom", "top")}, flanges, walls)


@checked_arguments
def channel(
    h: float,
    b: float,
    *,
    radius: float = 0,
    outer_radius: float | None = None,
    t: float | None = None,
    t_w: float | None = None,
    t_f: float | None = None,
    material: Material | None = None,
    web_material: Material | None = None,
    flange_material: Material | None = None,
    junction_material: Material | None = None,
    junction_stiffness: float | None = None,
    links: Sequence[Link] = (),
) -> Section:
    """A channel. On centre lines, its web is h − t_f deep and its flanges run b − t_w/2 towards +y.

    Args:
        h: The outside depth.
        b: The outside width.
        radius: The inside radius of the corners.
        outer_radius: The radius of their heels. Zero is square, and by default a bend keeps its thickness.
        t: The thickness of every wall.
        t_w: The thickness of the web, in place of `t`.
        t_f: The thickness of the flanges, in place of `t`.
        material: The material of every wall. The section's properties are stated in its moduli, or
            without it in those of the web.
        web_material: The material of the web, in place of `material`.
        flange_material: The material of the flanges, in place of `material`.
        junction_material: The material of the zones in which web and flange meet, fillets included.
        junction_stiffness: The spring between web and flange, as moment per unit length per radian. Zero is a
            hinge, and the default is rigid.
        links: Restraints and ties, from `restraint` and `tie`.

    Returns:
        The section. Its nodes are "top", "bottom", "top_tip" and "bottom_tip".

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> section = ob.channel(h=200, b=60, t=10, material=gfrp)
        >>> [wall.name for wall in section.walls]
        ['web', 'top_flange', 'bottom_flange']
    """
    walls = Walls(
        t=t, t_w=t_w, t_f=t_f, material=material, web_material=web_material, flange_material=flange_material,
        junction_material=junction_material, junction_stiffness=junction_stiffness, links=links,
    )  # fmt: skip
    profile = build_profile("C", h, b, walls, radius=radius, outer_radius=outer_radius)
    return _two_outstands(profile, walls, bottom_side=1)


@checked_arguments
def zed(
    h: float,
    b: float,
    *,
    radius: float = 0,
    outer_radius: float | None = None,
    t: float | None = None,
    t_w: float | None = None,
    t_f: float | None = None,
    material: Material | None = None,
    web_material: Material | None = None,
    flange_material: Material | None = None,
    junction_material: Material | None = None,
    junction_stiffness: float | None = None,
    links: Sequence[Link] = (),
) -> Section:
    """A Z section: like a channel, with the bottom flange towards −y.

    Args:
        h: The outside depth.
        b: The outside width of one flange.
        radius: The inside radius of the corners.
        outer_radius: The radius of their heels. Zero is square, and by default a bend keeps its thickness.
        t: The thickness of every wall.
        t_w: The thickness of the web, in place of `t`.
        t_f: The thickness of the flanges, in place of `t`.
        material: The material of every wall. The section's properties are stated in its moduli, or
            without it in those of the web.
        web_material: The material of the web, in place of `material`.
        flange_material: The material of the flanges, in place of `material`.
        junction_material: The material of the zones in which web and flange meet, fillets included.
        junction_stiffness: The spring between web and flange, as moment per unit length per radian. Zero is a
            hinge, and the default is rigid.
        links: Restraints and ties, from `restraint` and `tie`.

    Returns:
        The section. Its nodes are "top", "bottom", "top_tip" and "bottom_tip".

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> section = ob.zed(h=150, b=60, t=6, material=gfrp)
        >>> round(section.properties.principal_angle, 1)
        -16.6
    """
    walls = Walls(
        t=t, t_w=t_w, t_f=t_f, material=material, web_material=web_material, flange_material=flange_material,
        junction_material=junction_material, junction_stiffness=junction_stiffness, links=links,
    )  # fmt: skip
    profile = build_profile("Z", h, b, walls, radius=radius, outer_radius=outer_radius)
    return _two_outstands(profile, walls, bottom_side=-1)


@checked_arguments
def lipped_channel(
    h: float,
    b: float,
    lip: float,
    *,
    radius: float = 0,
    outer_radius: float | None = None,
    t: float | None = None,
    t_w: float | None = None,
    t_f: float | None = None,
    material: Material | None = None,
    web_material: Material | None = None,
    flange_material: Material | None = None,
    junction_material: Material | None = None,
    junction_stiffness: float | None = None,
    links: Sequence[Link] = (),
) -> Section:
    """A channel with inward lips, which are as thick as the flanges.

    Args:
        h: The outside depth.
        b: The outside width.
        lip: The outside depth of each lip.
        radius: The inside radius of the corners.
        outer_radius: The radius of their heels. Zero is square, and by default a bend keeps its thickness.
        t: The thickness of every wall.
        t_w: The thickness of the web, in place of `t`.
        t_f: The thickness of the flanges, in place of `t`.
        material: The material of every wall. The section's properties are stated in its moduli, or
            without it in those of the web.
        web_material: The material of the web, in place of `material`.
        flange_material: The material of the flanges, in place of `material`.
        junction_material: The material of the zones in which web and flange meet, fillets included.
        junction_stiffness: The spring between web and flange, as moment per unit length per radian. Zero is a
            hinge, and the default is rigid.
        links: Restraints and ties, from `restraint` and `tie`.

    Returns:
        The section. Its nodes are those of a channel, with "top_lip" and "bottom_lip".

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> section = ob.lipped_channel(h=150, b=60, lip=20, t=4, material=gfrp)
        >>> round(section.properties.A)
        1176
    """
    walls = Walls(
        t=t, t_w=t_w, t_f=t_f, material=material, web_material=web_material, flange_material=flange_material,
        junction_material=junction_material, junction_stiffness=junction_stiffness, links=links,
    )  # fmt: skip
    profile = build_profile("lipped-C", h, b, walls, radius=radius, outer_radius=outer_radius)
    lip = positive("lip", lip, "the lip's depth")
    t_f = profile.t_f
    if not t_f < lip < profile.h / 2:
        raise InputError(
            "lip", f"a lip of {lip:g} does not fit", f"Give a depth between t_f = {t_f:g} and h/2"
        )
    check_room("b", profile.b, profile.t_w + t_f)
    profile = dataclasses.replace(profile, b_f=profile.b_f - t_f / 2, lip=lip)
    y = profile.b_f
    z = profile.b_w / 2
    edge = profile.h / 2 - lip
    nodes = {"bottom": (0, -z), "top": (0, z), "top_tip": (y, z), "bottom_tip": (y, -z)}
    nodes |= {"top_lip": (y, edge), "bottom_lip": (y, -edge)}
    flanges = {
        "top_flange": ("top", "top_tip"),
        "bottom_flange": ("bottom", "bottom_tip"),
        "top_lip": ("top_lip", "top_tip"),
        "bottom_lip": ("bottom_tip", "bottom_lip"),
    }
    return assemble_section(profile, nodes, {"web": ("bottom", "top")}, flanges, walls)


@checked_arguments
def box(
    h: float,
    b: float,
    *,
    radius: float = 0,
    outer_radius: float | None = None,
    t: float | None = None,
    t_w: float | None = None,
    t_f: float | None = None,
    material: Material | None = None,
    web_material: Material | None = None,
    flange_material: Material | None = None,
    junction_material: Material | None = None,
    junction_stiffness: float | None = None,
    links: Sequence[Link] = (),
) -> Section:
    """A rectangular tube. On centre lines, its webs are h − t_f deep and its flanges are b − t_w wide.

    Args:
        h: The outside depth.
        b: The outside width.
        radius: The inside radius of the corners.
        outer_radius: The radius of their heels. Zero is square, and by default a bend keeps its thickness.
        t: The thickness of every wall.
        t_w: The thickness of the webs, in place of `t`.
        t_f: The thickness of the flanges, in place of `t`.
        material: The material of every wall. The section's properties are stated in its moduli, or
            without it in those of the web.
        web_material: The material of the web, in place of `material`.
        flange_material: The material of the flanges, in place of `material`.
        junction_material: The material of the zones in which web and flange meet, fillets included.
        junction_stiffness: The spring between web and flange, as moment per unit length per radian. Zero is a
            hinge, and the default is rigid.
        links: Restraints and ties, from `restraint` and `tie`.

    Returns:
        The section. Its nodes are "top_left", "top_right", "bottom_left" and "bottom_right".

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> section = ob.box(h=100, b=80, t=5, material=gfrp)
        >>> round(section.properties.A)
        1700
    """
    walls = Walls(
        t=t, t_w=t_w, t_f=t_f, material=material, web_material=web_material, flange_material=flange_material,
        junction_material=junction_material, junction_stiffness=junction_stiffness, links=links,
    )  # fmt: skip
    profile = build_profile(
        "box", h, b, walls, webs=2, flange_loss=1, radius=radius, outer_radius=outer_radius
    )
    y = profile.b_f / 2
    z = profile.b_w / 2
    nodes = {"bottom_left": (-y, -z), "top_left": (-y, z), "bottom_right": (y, -z), "top_right": (y, z)}
    webs = {"left_web": ("bottom_left", "top_left"), "right_web": ("bottom_right", "top_right")}
    flanges = {"top_flange": ("top_left", "top_right"), "bottom_flange": ("bottom_left", "bottom_right")}
    return assemble_section(profile, nodes, webs, flanges, walls)


@checked_arguments
def angle(
    h: float,
    b: float,
    *,
    radius: float = 0,
    outer_radius: float | None = None,
    t: float | None = None,
    t_w: float | None = None,
    t_f: float | None = None,
    material: Material | None = None,
    web_material: Material | None = None,
    flange_material: Material | None = None,
    junction_material: Material | None = None,
    junction_stiffness: float | None = None,
    links: Sequence[Link] = (),
) -> Section:
    """An L section. Its upright leg, h − t_f/2, is the web; its foot, b − t_w/2 towards +y, is the flange.

    Args:
        h: The outside depth.
        b: The outside width.
        radius: The inside radius of the corners.
        outer_radius: The radius of their heels. Zero is square, and by default a bend keeps its thickness.
        t: The thickness of every wall.
        t_w: The thickness of the web, in place of `t`.
        t_f: The thickness of the flanges, in place of `t`.
        material: The material of every wall. The section's properties are stated in its moduli, or
            without it in those of the web.
        web_material: The material of the web, in place of `material`.
        flange_material: The material of the flanges, in place of `material`.
        junction_material: The material of the zones in which web and flange meet, fillets included.
        junction_stiffness: The spring between web and flange, as moment per unit length per radian. Zero is a
            hinge, and the default is rigid.
        links: Restraints and ties, from `restraint` and `tie`.

    Returns:
        The section. Its nodes are "corner", "top" and "toe".

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> section = ob.angle(h=100, b=100, t=8, material=gfrp)
        >>> round(section.properties.principal_angle)
        45
    """
    walls = Walls(
        t=t, t_w=t_w, t_f=t_f, material=material, web_material=web_material, flange_material=flange_material,
        junction_material=junction_material, junction_stiffness=junction_stiffness, links=links,
    )  # fmt: skip
    profile = build_profile("L", h, b, walls, flanges=1, radius=radius, outer_radius=outer_radius)
    nodes = {"corner": (0, 0), "top": (0, profile.b_w), "toe": (profile.b_f, 0)}
    return assemble_section(profile, nodes, {"web": ("corner", "top")}, {"flange": ("corner", "toe")}, walls)


@checked_arguments
def tee(
    h: float,
    b: float,
    *,
    radius: float = 0,
    t: float | None = None,
    t_w: float | None = None,
    t_f: float | None = None,
    material: Material | None = None,
    web_material: Material | None = None,
    flange_material: Material | None = None,
    junction_material: Material | None = None,
    junction_stiffness: float | None = None,
    links: Sequence[Link] = (),
) -> Section:
    """A T section. Its stem, h − t_f/2 on centre lines, is the web, under a flange that is b wide.

    Args:
        h: The outside depth.
        b: The outside width.
        radius: The radius of the fillets between web and flange.
        t: The thickness of every wall.
        t_w: The thickness of the web, in place of `t`.
        t_f: The thickness of the flanges, in place of `t`.
        material: The material of every wall. The section's properties are stated in its moduli, or
            without it in those of the web.
        web_material: The material of the web, in place of `material`.
        flange_material: The material of the flanges, in place of `material`.
        junction_material: The material of the zones in which web and flange meet, fillets included.
        junction_stiffness: The spring between web and flange, as moment per unit length per radian. Zero is a
            hinge, and the default is rigid.
        links: Restraints and ties, from `restraint` and `tie`.

    Returns:
        The section. Its nodes are "top", "bottom", "top_left" and "top_right".

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> section = ob.tee(h=100, b=100, t=8, material=gfrp)
        >>> round(section.properties.A)
        1568
    """
    walls = Walls(
        t=t, t_w=t_w, t_f=t_f, material=material, web_material=web_material, flange_material=flange_material,
        junction_material=junction_material, junction_stiffness=junction_stiffness, links=links,
    )  # fmt: skip
    profile = build_profile("T", h, b, walls, flanges=1, flange_loss=0, radius=radius)
    y = profile.b_f / 2
    z = profile.b_w / 2
    nodes = {"bottom": (0, -z), "top": (0, z), "top_left": (-y, z), "top_right": (y, z)}
    flanges = {"flange_left": ("top_left", "top"), "flange_right": ("top", "top_right")}
    return assemble_section(profile, nodes, {"web": ("bottom", "top")}, flanges, walls)


@checked_arguments
def tube(d: float, t: float, material: Material, *, links: Sequence[Link] = ()) -> Section:
    """A circular tube, as a polygon of 72 walls.

    Args:
        d: The outside diameter.
        t: The thickness of the wall.
        material: The material of the wall.
        links: Restraints and ties, from `restraint` and `tie`.

    Returns:
        The section. Its nodes are "n0", "n1" and so on, from +y towards +z.

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> section = ob.tube(d=100, t=5, material=gfrp)
        >>> round(section.properties.A)
        1492
    """
    d = positive("d", d, "the diameter")
    t = positive("t", t, "the thickness")
    check_room("d", d, 2 * t)
    step = 2 * math.pi / TUBE_FACETS
    # With the circle's perimeter, the polygon also has its area, and its second moment to 0.07%.
    radius = (d - t) / 2 * (step / 2) / math.sin(step / 2)
    nodes = {f"n{i}": (radius * math.cos(i * step), radius * math.sin(i * step)) for i in range(TUBE_FACETS)}
    walls = [Wall((f"n{i}", f"n{(i + 1) % TUBE_FACETS}"), t, material) for i in range(TUBE_FACETS)]
    return Section(
        nodes,
        walls,
        links=links,
        profile=Profile(
            shape="tube", h=d, b=d, t_w=t, t_f=t, b_w=d - t, b_f=d - t, web=material, flange=material
        ),
    )


SHAPES: dict[str, Callable[..., Section]] = {
    "I": i_section,
    "C": channel,
    "box": box,
    "L": angle,
    "T": tee,
    "Z": zed,
    "lipped-C": lipped_channel,
    "tube": tube,
}


def _two_outstands(profile: Profile, walls: Walls, bottom_side: int) -> Section:
    y = profile.b_f
    z = profile.b_w / 2
    nodes = {"bottom": (0, -z), "top": (0, z), "top_tip": (y, z), "bottom_tip": (bottom_side * y, -z)}
    flanges = {"top_flange": ("top", "top_tip"), "bottom_flange": ("bottom", "bottom_tip")}
    return assemble_section(profile, nodes, {"web": ("bottom", "top")}, flanges, walls)
