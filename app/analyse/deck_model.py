"""A member as the supports, equations and forces that a CalculiX deck can hold."""

import dataclasses

import numpy as np

from ...fem.loads import end_expansion
from ...fem.member_model import PINNED, MemberModel
from ...fem.refinement import discretise
from ...model import Analysis, Array, Case, InputError, Load, Member, MeshCase, Wall
from ...model.deck import BAND_NAME, DeckModel, Equation, refuse
from ...model.prebuckling import restraint_warnings
from ...model.section.material import MAX_ORTHOTROPY
from ...model.stress import section_stress
from ...numerics.frontal.blocks import Block, springs

# The width of the soft band that stands for a junction spring, as a share of its wall.
BAND = 0.01
RESTRAINTS_ACT = (
    "Its restraints carry a share of the end actions, so its factor may differ from that of solve."
)


def deck_model(case: Case | MeshCase) -> DeckModel:
    if isinstance(case, MeshCase):
        return DeckModel(case.mesh, np.zeros(case.mesh.points.shape), [])
    if case.member is None:
        raise InputError("member", "a deck needs a whole member", "Add [member] with a length")
    return _member_model(case.member, case.reference_load, case.analysis)


def _member_model(member: Member, load: Load, analysis: Analysis) -> DeckModel:
    if member.battens:
        raise refuse("member", "battens", "Export the mesh or its modes as .vtu")
    if any(not link.is_rigid or link.terms[0][1] == "rotation" for link in member.section.links):
        raise refuse("section", "line springs, or restraints and ties of rotation")
    start, end = load.end_moments(member.length)
    if member.ends != PINNED and start != end:
        raise refuse("load", "unequal end moments on ends that are not pinned")
    model, warnings = discretise(_with_soft_bands(member), load, analysis)
    if restraint_warnings(member.section, load, member):
        warnings.append(RESTRAINTS_ACT)
    if model.arms:
        raise refuse(
            "load", "a transverse load that is off the web", "Put it on the web's top, middle or bottom"
        )
    held = model.mesh.held.copy()
    imposed = end_expansion(model.grid, load)
    if member.ends == PINNED:
        held[model.supports.anchor.unknowns[:, 0] // 6, 0] = True
    else:
        imposed[:, 0] = _end_shortening(model)
    if member.ends == "clamped-guided":
        held[_skew_end_points(model), 3:] = False
    equations = [
        dict(zip(unknowns.tolist(), _stretch(block.matrices[0]), strict=True))
        for block in (*model.supports.links, *map(_merged, model.supports.braces))
        for unknowns in block.unknowns
    ]
    return DeckModel(
        dataclasses.replace(model.mesh, held=held),
        imposed,
        _independent(equations, held.ravel()),
        tuple(warnings),
    )


def _skew_end_points(model: MemberModel) -> Array:
    """Those of the far end's rounded corners. On a skew wall, CalculiX's holds about y and z stop the twist too."""
    grid = model.grid
    is_skew = np.abs(grid.section.geometry.tangent).min(axis=1) > 1e-9
    if (is_skew & ~grid.section.folds.in_corner).any():
        raise refuse(
            "member.ends",
            "a guided end on walls that are neither upright nor level",
            "Write a clamped-clamped member of twice the length, which has the same symmetric modes",
        )
    return np.asarray(grid.samples[-1, is_skew[grid.wall]])


def _end_shortening(model: MemberModel) -> Array:
    """A support that holds x cannot take a force, so it moves as the end of a pinned member would."""
    grid = model.grid
    section = model.grid.section
    stress = section_stress(section, model.load).normal_at(grid.wall, grid.fraction)
    half = stress / (section.properties.E * section.properties.modular_ratio[grid.wall]) * grid.x[-1] / 2
    moved = np.zeros(len(grid.points))
    moved[grid.samples[0]] = half
    moved[grid.samples[-1]] = -half
    return moved


def _with_soft_bands(member: Member) -> Member:
    """CalculiX has no rotational spring between shells, so a narrow band with a low E_T takes its place."""
    section = member.section
    nodes = dict(section.nodes)
    walls = list(section.walls)
    bands = []
    shift: dict[str | int, float] = {}
    for number, wall in enumerate(section.walls):
        width = BAND * section.geometry.width[number]
        material = wall.material
        for node, stiffness in wall.springs.items():
            end = wall.nodes.index(node)
            inner = f"{node} of wall {number}"
            nodes[inner] = tuple(
                np.add(nodes[node], (1 - 2 * end) * width * section.geometry.tangent[number]).tolist()
            )
            E_T = material.E_T * stiffness * width / (stiffness * width + wall.plate.D[1, 1])
            if E_T <= material.E_L / MAX_ORTHOTROPY:
                raise refuse("section", "a hinge, or a junction that is nearly one", "Give it more stiffness")
            soft = dataclasses.replace(material, E_T=E_T, G_TZ=material.transverse_shear_moduli[1])
            bands.append(Wall((node, inner), wall.t, soft, name=BAND_NAME))
            ends = (walls[number].nodes[0], inner) if end else (inner, walls[number].nodes[1])
            walls[number] = Wall(ends, wall.t, material, name=wall.name)
            shift[wall.name or number + 1] = shift[number + 1] = (
                shift.get(number + 1, 0) + (end - 0.5) * width
            )
    if not bands:
        return member
    holes = [dataclasses.replace(hole, offset=hole.offset + shift.get(hole.wall, 0)) for hole in member.holes]
    banded = dataclasses.replace(section, nodes=nodes, walls=walls + bands, profile=None, allow_overlap=True)
    return dataclasses.replace(member, section=banded, holes=holes)


def _stretch(matrix: Array) -> list[float]:
    """The row r, to a factor, of a spring's matrix r·rᵀ."""
    row = matrix[matrix.diagonal().argmax()]
    return list(row / np.abs(row).max())


def _merged(block: Block) -> Block:
    """A junction is sampled once for each of its walls: sum those columns."""
    unknowns, column = np.unique(block.unknowns[0], return_inverse=True)
    return springs(unknowns[None], np.bincount(column, _stretch(block.matrices[0])), 1)


def _independent(equations: list[Equation], held: Array) -> list[Equation]:
    """Each with a first unknown that is in no later one, as the deck needs."""
    solved: dict[int, Equation] = {}
    for equation in equations:
        row = {unknown: size for unknown, size in equation.items() if not held[unknown]}
        while known := row.keys() & solved.keys():
            size = row.pop(first := min(known))
            for unknown, part in solved[first].items():
                row[unknown] = row.get(unknown, 0) - size * part
        if row := {unknown: size for unknown, size in row.items() if abs(size) > 1e-9}:
            size = row.pop(first := max(row, key=lambda unknown: abs(row[unknown])))
            solved[first] = {unknown: part / size for unknown, part in row.items()}
    return [{first: 1.0, **rest} for first, rest in solved.items()]
