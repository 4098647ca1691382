"""Two channels or angles, back to back."""

import dataclasses
from collections.abc import Sequence

from ..base.arguments import checked_arguments
from ..base.errors import InputError, finite
from .links import Link
from .section import Pair, Section, Wall, is_coupled

SIDES = {"left": -1.0, "right": 1.0}


@checked_arguments
def pair(single: Section, gap: float, *, links: Sequence[Link] = ()) -> Section:
    """Two mirror copies of a channel or an angle, back to back. Only the `battens` of a member join them.

    Args:
        single: One of the two, from `channel` or `angle`. An angle's back is its upright leg.
        gap: The distance between their backs' faces. It may be zero.
        links: Restraints and ties, from `restraint` and `tie`.

    Returns:
        The section, which is centred on y = 0. Its nodes and walls have the names of the single one after
        their side, as in "left_web" and "right_top".

    Example:
        >>> channel = ob.channel(h=203, b=56, t=9.5, material=ob.Material.preset("E23"))
        >>> ob.pair(channel, gap=19).title
        'pair of C 203 × 56 × 9.5, 19 apart'
    """
    profile = single.profile
    if profile is None or profile.shape not in ("C", "L"):
        raise InputError("pair", f"{single.title} has no back to pair", "Pair a C or an L")
    if single.solid:
        raise InputError(
            "pair",
            "a pair has plain corners, without solid junctions",
            "Remove outer_radius and junction_material",
        )
    if single.links:
        raise InputError("pair", "the single section has restraints or ties", "Give them to the pair")
    if is_coupled(single):
        raise InputError(
            "pair", "off-axis plies have no mirror image that one profile could give", "Draw a custom section"
        )
    gap = finite("pair.gap", gap)
    if not 0 <= gap <= 2 * profile.h:
        raise InputError(
            "pair.gap",
            f"{gap:g} does not suit a section {profile.h:g} deep",
            "Give from 0 to twice the depth",
        )
    offset = (gap + profile.t_w) / 2
    nodes: dict[str, tuple[float, float]] = {}
    walls: list[Wall] = []
    for side, sign in SIDES.items():
        nodes |= {f"{side}_{name}": (sign * (y + offset), z) for name, (y, z) in single.nodes.items()}
        walls += [
            dataclasses.replace(
                wall,
                nodes=(f"{side}_{wall.nodes[0]}", f"{side}_{wall.nodes[1]}"),
                springs={f"{side}_{node}": value for node, value in wall.springs.items()},
                name=wall.name and f"{side}_{wall.name}",
            )
            for wall in single.walls
        ]
    return Section(nodes, walls, links=links, reference=single.reference, pair=Pair(single, gap))
