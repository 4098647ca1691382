"""The rotational stiffness of a web-flange junction: from its shape, or from a test."""

import math
from dataclasses import dataclass

from ..base.arguments import checked_arguments
from ..base.errors import InputError, finite, positive
from ..base.frozen import Frozen
from ..section.fillets import find_joints
from ..section.section import Profile, Section
from .from_walls import sharp_shape
from .zone import bending_stiffness, joint_stiffness


@dataclass(frozen=True, repr=False)
class Junction(Frozen):
    """What `junction` gives. A stiffness is a moment per unit length of member, per radian.

    Attributes:
        junction_stiffness: The spring that makes walls on centre lines turn as the solid junction does. It is
            infinite where the junction is stiffer than a rigid one on centre lines, as most fillets are.
        flexibility: The rotation per unit moment that the junction adds to such walls. It is negative for a
            stiffer one, and otherwise 1 / `junction_stiffness`.
        rigid_length: That flexibility as a width of web which the junction makes rigid.
        zone_stiffness: The stiffness of the solid zone itself, from the end of the fillet on the web to those
            on the flange.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, radius=10, material=ob.Material.preset("E23"))
        >>> round(ob.junction(section).rigid_length, 1)
        11.3
    """

    junction_stiffness: float
    flexibility: float
    rigid_length: float
    zone_stiffness: float


@checked_arguments
def junction(section: Section) -> Junction:
    """The stiffness that the solid junction between web and flange amounts to, by elasticity in plane strain.

    Args:
        section: A catalogue shape, with any radii and `junction_material`. Its own spring is left out.

    Returns:
        The stiffness, as a spring and in other terms.

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> resin = ob.Material.isotropic(E=3500, nu=0.35)
        >>> section = ob.i_section(h=200, b=200, t=10, material=gfrp, junction_material=resin)
        >>> round(ob.junction(section).junction_stiffness, -4)
        340000.0
    """
    profile = _profile(section)
    sharp = sharp_shape(section, profile)
    if sharp is None:
        raise InputError("section", "its walls were changed after it was made", "Build it anew")
    joint = next(joint for joint in find_joints(sharp, profile) if not joint.is_lip)
    zone = joint_stiffness(sharp, joint)
    of_web = bending_stiffness(profile.web, profile.t_w)
    of_flange = len(joint.flanges) * bending_stiffness(profile.flange, profile.t_f)
    flexibility = zone.to_web - joint.zone.along_web / of_web - joint.zone.along_flange / of_flange
    return Junction(
        junction_stiffness=1 / flexibility if flexibility > 0 else math.inf,
        flexibility=flexibility,
        rigid_length=-flexibility * of_web,
        zone_stiffness=1 / zone.to_web,
    )


@checked_arguments
def junction_from_test(
    section: Section, stiffness: float, *, gauge: float, arm: float | None = None, clamp: float = 0.0
) -> float:
    """The `junction_stiffness` that a test amounts to, in which the web is bent against a held flange.

    The solvers' walls bend right up to the crossing of their centre lines, so that bending is taken out of the
    measured rotation. Every distance here starts at that crossing.

    Args:
        section: The catalogue shape that was tested.
        stiffness: The moment at the crossing, per unit length of specimen, over the measured rotation in radians.
        gauge: How far up the web the rotation was measured.
        arm: How far up the web the force acted. Without it, the moment is the same all along the web.
        clamp: How far along the flange its clamps began. Zero is a flange that is held all over.

    Returns:
        The spring. It is infinite where the walls' own bending explains all of the rotation.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.junction_from_test(section, 15000, gauge=20, arm=100), -2)
        27300.0
    """
    profile = _profile(section)
    measured = 1 / positive("stiffness", stiffness, "a stiffness")
    for key, value, most in (("gauge", gauge, profile.h), ("clamp", clamp, profile.b)):
        if not 0 <= finite(key, value) <= most:
            raise InputError(
                key, f"{value:g} does not lie on the wall", f"Give a distance from 0 to {most:g}"
            )
    bent = gauge
    if arm is not None:
        # Past the force, the web is straight.
        loaded = min(gauge, positive("arm", arm, "the lever arm"))
        bent = loaded - loaded**2 / (2 * arm)
    # A flange that is clamped on both sides takes a moment at its middle eight times as stiffly as a cantilever.
    sides = 8 if profile.shape in ("I", "T") else 1
    flexibility = measured - bent / profile.web.plate(profile.t_w).D.item(1, 1)
    flexibility -= clamp / (sides * profile.flange.plate(profile.t_f).D.item(1, 1))
    return 1 / flexibility if flexibility > 0 else math.inf


def solid_junction(section: Section) -> Junction | None:
    """That of a catalogue shape which has its true shape."""
    profile = section.profile
    if section.solid and profile and profile.shape != "tube" and sharp_shape(section, profile):
        return junction(section)
    return None


def _profile(section: Section) -> Profile:
    if section.profile is None or section.profile.shape == "tube":
        raise InputError(
            "section", "it has no named web and flange", "Give a catalogue shape, such as I or box"
        )
    return section.profile
