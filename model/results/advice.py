"""Warnings that hold for either solver: where the model's assumptions are stretched."""

import numpy as np

from ..load import Load
from ..member import Member
from ..section.laminate import Laminate
from ..section.section import Section, is_coupled
from ..stress import bending_strain, carried_moments
from .results import Mode

STOCKY = 8.0
OWN_BENDING = 0.05
# A tie is warned of where it adds this share to the stiffness of the section as a whole.
TIE_STIFFENING = 0.05
# Pultruded and metal walls break or yield at strains near 1%.
BREAKING_STRAIN = 0.02
NO_COMPRESSION = "No buckling: nothing is in compression."
LOOSE_PAIR = (
    "No battens join the pair. Its halves are strained as one plane section, and each buckles by itself, with no "
    "contact."
)
NO_ROOT = "No buckling: a stress would reach E_L first."


def section_warnings(section: Section, theory: str, *, is_battened: bool = False) -> list[str]:
    geometry = section.geometry
    found = list(section.solid.doubts) if section.solid else []
    slenderness = max((section.folds.plate_width / geometry.t).tolist())
    if theory == "thin" and slenderness < STOCKY:
        found.append(
            f"The walls are stocky (b/t is at most {slenderness:.3g}), so thin-plate theory overestimates "
            'local loads. Try theory = "thick".'
        )
    if any(isinstance(material, Laminate) and material.unsymmetric for material in section.materials):
        found.append(
            "An unsymmetric laminate is solved with its reduced bending stiffness, D − B·A⁻¹·B. That is an "
            "approximation, and leaves out how such a wall curls under load before it buckles."
        )
    if (
        section.profile
        and section.profile.shape == "box"
        and is_coupled(section)
        and section.plates[0][:, :2, 2].any()
    ):
        found.append(
            "Both webs of a box run upwards and both flanges towards +y, so its off-axis plies do not wind round "
            "it. For a wound tube, give a custom section whose walls follow each other."
        )
    if len(section.bodies) > 1 and section.pair:
        found += [] if is_battened else [LOOSE_PAIR]
    elif len(section.bodies) > 1:
        names = [
            geometry.names[int(np.argmax(section.body == body))] for body in range(section.body.max() + 1)
        ]
        found.append(
            f"The section has {len(names)} loose parts: nothing joins node {names[1]!r} to {names[0]!r}. They are "
            "strained as one plane section, and each buckles by itself, with no contact."
        )
    hinged = sorted({node for wall in section.walls for node, value in wall.springs.items() if value == 0})
    if hinged and is_linkage(section):
        found.append(
            f"With hinges at {', '.join(hinged)} the cross-section is a mechanism: only the member's ends "
            "hold its shape."
        )
    return found


def tie_warnings(member: Member) -> list[str]:
    """Equal displacements at two places also stop the whole section from turning, which no bar between them does."""
    section = member.section
    wavenumber = np.pi / member.length
    properties = section.properties
    for link in section.links:
        shift = dict.fromkeys(("x", "y", "z", "rotation"), 0.0)
        turn = np.zeros(3)
        for node, direction, coefficient in link.terms:
            y, z = section.nodes[node]
            shift[direction] += coefficient
            arms = {"x": (0, y, z), "y": (-z, 0, 0), "z": (y, 0, 0), "rotation": (0, 0, 0)}
            turn += coefficient * np.array(arms[direction])
        reach = float(np.linalg.norm(turn))
        if any(shift.values()) or reach < 1e-9 * section.geometry.size:
            continue
        if link.is_longitudinal:
            beam_stiffness = properties.E * properties.I_2 * wavenumber**2
            motion = "bending"
        else:
            beam_stiffness = properties.G * properties.J * wavenumber**2
            motion = "twisting"
        if link.stiffness * reach**2 > TIE_STIFFENING * beam_stiffness:
            names = " and ".join(dict.fromkeys(node for node, _, _ in link.terms))
            return [
                f"The tie of {names} in {link.terms[0][1]} spans a gap, so it also holds the whole section "
                f"against {motion}, and the global load may be far too high. Tie nodes that lie apart only "
                "along the line between them, or join them by a wall."
            ]
    return []


def is_linkage(section: Section) -> bool:
    """Whether the cross-section can change shape with every wall rigid, turning at its hinges alone."""
    geometry = section.geometry
    count = len(geometry.points)
    rows = []

    def row(*entries: tuple[int, float]) -> None:
        rows.append(np.zeros(3 * count))
        for column, value in entries:
            rows[-1][column] += value

    for wall, (first, second), tangent, normal, width in zip(
        section.walls,
        geometry.ends,
        geometry.tangent,
        geometry.normal,
        geometry.width / geometry.size,
        strict=True,
    ):
        apart = [(3 * node + axis, sign) for node, sign in ((first, -1), (second, 1)) for axis in (0, 1)]
        row(*((column, sign * tangent[column % 3]) for column, sign in apart))
        for node, name in zip((first, second), wall.nodes, strict=True):
            if wall.springs.get(name) != 0:
                row(*((column, sign * normal[column % 3]) for column, sign in apart), (3 * node + 2, -width))
    matrix = np.array(rows)
    # A node with hinges all round has a rotation that moves nothing.
    idle = int((~matrix[:, 2::3].any(axis=0)).sum())
    return bool(3 * count - idle - np.linalg.matrix_rank(matrix, tol=1e-9) > 3 * len(set(geometry.part)))


def strength_warnings(section: Section, mode: Mode | None) -> list[str]:
    if mode is None:
        return []
    strain = mode.stress / max(material.E_L for material in section.materials)
    if strain <= BREAKING_STRAIN:
        return []
    return [f"The {mode.kind} buckling stress is {strain:.1%} of E_L: the material will fail long before."]


def own_bending_warnings(section: Section, load: Load) -> list[str]:
    """Beam theory gives the whole moment to the centre lines, but a thick wall takes some by its own bending."""
    if not (load.M_y or load.M_z):
        return []
    properties = section.properties
    geometry = section.geometry
    M_y, M_z = carried_moments(section, load, (load.M_y, load.M_z))
    gradient = np.linalg.solve(
        [[properties.I_z, properties.I_yz], [properties.I_yz, properties.I_y]], [M_z, M_y]
    )
    shared, assumed = (
        (load.N / properties.A + bending)[geometry.ends]
        for bending in (
            (geometry.points - properties.centroid) @ gradient,
            bending_strain(section, M_y, M_z),
        )
    )
    sizes = np.maximum(np.abs(assumed).max(axis=1), 0.01 * np.abs(assumed).max())
    error = float(((shared - assumed).max(axis=1) / sizes)[shared.max(axis=1) > 0].max(initial=0))
    if error < OWN_BENDING:
        return []
    return [
        f"Thick walls carry part of the moment by their own bending, so a wall's compression may be "
        f'{error:.0%} higher than strips assume. Check with solver = "fem".'
    ]
