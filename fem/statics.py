"""The static solution of a member: its stresses before it buckles."""

from typing import NamedTuple

import numpy as np

from ..model import Array
from ..model.stress import Stress, section_stress
from .loads import end_expansion, end_shear
from .member_model import PINNED, MemberModel, MemberStiffness
from .resultants import BeamState, given_state, solved_state
from .supports import RX
from .system import assemble_system, deflect

# Loads that leave less than this share of themselves in the walls have gone straight into the supports.
UNSTRESSED = 1e-3


class StaticSolution(NamedTuple):
    displacement: Array  # [unknown]
    forces: Array  # [cell, Gauss point, (L, T, LT)]: the membrane forces, tension positive
    stress: Stress  # that of beam theory, where it is largest
    actions: dict[str, float]  # the largest of each


def solve_statics(model: MemberModel, stiffness: MemberStiffness) -> StaticSolution:
    """Restraints and ties carry their share of the loads on the span; of the end actions, only if these are held."""
    from_ends = carry_end_actions(model, stiffness)
    from_span = _carry_span_loads(model, stiffness)
    state = given_state(model.grid, model.load)
    if _ends_are_resisted(model):
        state = state.unless_changed(_beam_state(model, stiffness, from_ends))
    if from_span.any():
        state = state.plus(_beam_state(model, stiffness, from_span))
    displacement = from_ends + from_span
    actions = model.load.actions | state.peak_actions()
    return StaticSolution(
        displacement=displacement,
        forces=stiffness.shell.forces(displacement),
        stress=Stress(state.peak_normal(), section_stress(model.grid.section, model.load).shear),
        actions={name: value for name, value in actions.items() if value},
    )


def carry_end_actions(model: MemberModel, stiffness: MemberStiffness, *, walls_turn: bool = False) -> Array:
    """The displacements under the end actions, with no reaction on an end that moves in the mode.

    Such a reaction would stay behind as a load, and do work as the end twists. If `walls_turn`, their edges
    follow the spreading of the ends, and bring no reaction either.
    """
    grid = model.grid
    forces = model.on_ends
    if not forces.any():
        return np.zeros(stiffness.ordering.size)
    # An unbalanced laminate twists a closed section as it shortens.
    twists = grid.section.plates[0][:, :2, 2].any() and not _ends_are_resisted(model)
    if model.member.ends == "clamped-free":
        held = model.held
        forces = forces + end_shear(grid, model.load)
    elif model.member.ends == "clamped-guided" or twists:
        held = model.supports.held_at_start()
        forces = forces + end_shear(grid, model.load)
    else:
        held = model.supports.held(PINNED)
    if walls_turn:
        held = held & (model.supports.freedom != RX)

    blocks = stiffness.blocks if model.load.bending == "held" else stiffness.unlinked
    system = stiffness.system
    if len(blocks) < len(stiffness.blocks) or not np.array_equal(held, model.held):
        system = assemble_system(stiffness.ordering, blocks, held, stiffness.labels)
    return deflect(system, forces, imposed=end_expansion(grid, model.load))


def _carry_span_loads(model: MemberModel, stiffness: MemberStiffness) -> Array:
    if model.on_span.any():
        displacement = deflect(stiffness.system, model.on_span)
        in_walls = np.abs(stiffness.shell.forces(displacement)).max() * model.grid.x[-1]
        if in_walls >= UNSTRESSED * np.abs(model.on_span).sum():
            return displacement
    return np.zeros(stiffness.ordering.size)


def _ends_are_resisted(model: MemberModel) -> bool:
    """Whether anything between the ends takes a share of the end actions."""
    return bool(model.member.braces or (model.load.bending == "held" and model.supports.links))


def _beam_state(model: MemberModel, stiffness: MemberStiffness, displacement: Array) -> BeamState:
    ordering = stiffness.ordering
    size = 6 * len(model.grid.points)
    acting = ordering.product(ordering.term(stiffness.shell.blocks), displacement[ordering.original, None])
    return solved_state(model.grid, acting[ordering.number[:size]].reshape(-1, 6), displacement[:size:6])
