"""Whether restraints would take a share of the end actions, whose stresses leave them out."""

import math

import numpy as np

from .base.frozen import Array
from .load import Load
from .member import EFFECTIVE_LENGTH_FACTORS, Member
from .section.links import Link
from .section.rigid import rigid_motions
from .section.section import Section
from .stress import carried_moments, section_stress

# A change of this share of the largest stress is worth a warning.
NOTABLE = 0.02
# In section sizes: the span at which a spring is judged where there is no member.
USUAL_SPAN = 20
USE_HELD = 'Set load.bending = "held" to solve it so, by shells.'


def restraint_warnings(section: Section, load: Load, member: Member | None) -> list[str]:
    links = [link for link in section.links if link.stiffness and link.at is None]
    if not links or load.bending == "held" or load.stresses:
        return []
    if member:
        span = EFFECTIVE_LENGTH_FACTORS[member.ends] * member.length
    else:
        span = USUAL_SPAN * section.geometry.size
    for moments in load.end_moments(span):
        strain = _node_strains(section, load, moments)
        if not strain.any():
            continue
        if any(_bending_change(section, link, strain, span) > NOTABLE for link in links):
            offer = ' Or set it to "restrained", for bending in the plane of the moment.'
            return [
                f"The stresses are those of {load.bending} bending, but the restraints would take a share of the "
                f"load and change them, so the true loads may be far lower. {USE_HELD}"
                + (offer if load.bending == "free" and section.line_properties.I_yz else "")
            ]
        if any(_stretching_change(section, link, strain, span) > NOTABLE for link in links):
            return [
                "The stresses leave out the restraints along x, which would take a share of the load and change "
                f"them. {USE_HELD}"
            ]
        if _poisson_stress(section, links, strain) > NOTABLE:
            return [
                "The restraints stop the walls from spreading under the load. The stresses leave out that "
                f"compression across them, so the true loads may be lower. {USE_HELD}"
            ]
        if _cannot_restrain(section, load, links, moments, span):
            return [
                "These restraints let the section sway or twist, so its bending is only partly restrained, and "
                f"the true loads may be lower. {USE_HELD}"
            ]
    return []


def _node_strains(section: Section, load: Load, moments: tuple[float, float]) -> Array:
    """E × strain at each node, scaled to a largest size of 1."""
    strain = np.zeros(len(section.nodes))
    strain[section.geometry.ends] = (
        section_stress(section, load, moments).normal / section.line_properties.modular_ratio[:, None]
    )
    return np.asarray(strain / (np.abs(strain).max() or 1))


def _rigid_stretch(section: Section, link: Link) -> Array:
    """How far a sway in y, a sway in z and a twist of one radian stretch the link."""
    motions = rigid_motions(section, section.geometry.points, section.body)
    stretch = np.zeros(3)
    for name, direction, coefficient in link.terms:
        node = section.node_index[name]
        body = section.body[section.node_index[name]]
        if direction == "rotation":
            stretch[2] += coefficient
        elif direction != "x":
            radius = section.bodies[body].line_properties.polar_radius
            stretch += (
                coefficient * motions[node, "yz".index(direction), 3 * body : 3 * body + 3] * (1, 1, radius)
            )
    return stretch


def _share_taken(link: Link, relative_stiffness: float) -> float:
    """Of what a rigid link would take; `relative_stiffness` is for a unit spring."""
    return 1.0 if link.is_rigid else 1 - 1 / (1 + link.stiffness * relative_stiffness)


def _sway_flexibility(section: Section, stretch: Array) -> Array:
    properties = section.line_properties
    return np.linalg.solve(
        [[properties.I_z, properties.I_yz], [properties.I_yz, properties.I_y]], stretch[:2]
    )


def _bending_change(section: Section, link: Link, strain: Array, span: float) -> float:
    """The change of strain that it takes to undo the curvature which stretches the link."""
    geometry = section.geometry
    properties = section.line_properties
    stretch = _rigid_stretch(section, link)
    arms = geometry.points - properties.centroid
    shapes = np.column_stack([arms, properties.warping, np.ones(len(arms))])
    curvature = np.linalg.lstsq(shapes, strain, rcond=1e-9)[0][:3]
    if not stretch[:2].any():
        twisting = abs(curvature[2]) * np.abs(properties.warping).max() if stretch[2] else 0.0
        flexibility = stretch[2] ** 2 * (span / math.pi) ** 2 / (properties.G * properties.J)
        return float(twisting * _share_taken(link, flexibility))
    give = _sway_flexibility(section, stretch)
    flexibility = float(stretch[:2] @ give)
    change = np.abs(arms @ give).max() * abs(stretch @ curvature) / flexibility
    return float(change * _share_taken(link, flexibility * (span / math.pi) ** 4 / properties.E))


def _stretching_change(section: Section, link: Link, strain: Array, span: float) -> float:
    if not link.is_longitudinal:
        return 0.0
    nodes = [section.node_index[name] for name, _, _ in link.terms]
    coefficients = np.array([term[2] for term in link.terms])
    properties = section.line_properties
    flexibility = coefficients @ coefficients * (span / math.pi) ** 2 / (properties.E * properties.A)
    return float(
        abs(coefficients @ strain[nodes]) / np.abs(coefficients).sum() * _share_taken(link, flexibility)
    )


def spreading(section: Section, links: list[Link], normal: Array) -> tuple[Array, Array]:
    """The motion [node, (y, z)] by Poisson's effect under stresses [wall, end], and each wall's lack of fit.

    Those `links` that are about as stiff as a wall is across its width hold their nodes.
    """
    geometry = section.geometry
    A = section.plates[0]
    rows = np.zeros((len(geometry.ends), len(geometry.points), 2))
    for end, sign in enumerate((-1, 1)):
        rows[np.arange(len(rows)), geometry.ends[:, end]] = sign * geometry.tangent
    widening = -np.linalg.inv(A)[:, 0, 1] * geometry.t * geometry.width * normal.mean(axis=1)
    held = np.zeros((len(links), *rows.shape[1:]))
    for row, link in zip(held, links, strict=True):
        if link.stiffness > 0.1 * A[:, 1, 1].min() / geometry.size:
            for name, direction, coefficient in link.terms:
                if direction in ("y", "z"):
                    row[section.node_index[name], "yz".index(direction)] += coefficient
            row *= 10 / (np.abs(row).max() or 1)
    system = np.concatenate([rows, held]).reshape(len(rows) + len(held), -1)
    motion = np.linalg.lstsq(system, np.append(widening, np.zeros(len(held))), rcond=1e-3)[0]
    # Of the motions that widen the walls so, the one that turns them least bends them least.
    _, sizes, directions = np.linalg.svd(system)
    idle = directions[np.count_nonzero(sizes > 1e-3 * sizes[0]) :].T
    turning = (rows[..., ::-1] * (-1, 1)).reshape(len(rows), -1) / np.sqrt(geometry.width / geometry.size)[
        :, None
    ]
    unbent = motion - idle @ np.linalg.lstsq(turning @ idle, turning @ motion, rcond=1e-9)[0]
    return unbent.reshape(-1, 2), widening - system[: len(rows)] @ motion


def _poisson_stress(section: Section, links: list[Link], strain: Array) -> float:
    """The largest stress across a wall that the links add, where the largest along it is 1."""
    geometry = section.geometry
    normal = strain[geometry.ends] * section.line_properties.modular_ratio[:, None]
    added = spreading(section, links, normal)[1] - spreading(section, [], normal)[1]
    plate = section.folds.plate
    per_width = np.bincount(plate, added)[plate] / section.folds.plate_width
    return float(np.abs(per_width * section.plates[0][:, 1, 1] / geometry.t).max() / np.abs(normal).max())


def _cannot_restrain(
    section: Section, load: Load, links: list[Link], moments: tuple[float, float], span: float
) -> bool:
    """Whether the moments that restrained bending adds would do work on a motion that the links leave free."""
    added = np.subtract(carried_moments(section, load, moments), moments)[::-1]
    if np.abs(added).max() <= NOTABLE * np.abs(moments).max():
        return False
    properties = section.line_properties
    rows = [np.zeros(3)]
    for link in links:
        stretch = _rigid_stretch(section, link)
        swaying = stretch[:2] @ _sway_flexibility(section, stretch) * (span / math.pi) ** 4 / properties.E
        twisting = stretch[2] ** 2 * (span / math.pi) ** 2 / (properties.G * properties.J)
        if _share_taken(link, swaying or twisting) > 0.9 and stretch.any():
            stretch /= (1, 1, properties.polar_radius)
            rows.append(stretch / np.linalg.norm(stretch))
    _, sizes, motions = np.linalg.svd(np.array(rows))
    free = motions[int((sizes > 1e-6).sum()) :]
    return bool(np.linalg.norm(free[:, :2] @ added) > 0.05 * np.linalg.norm(added))
