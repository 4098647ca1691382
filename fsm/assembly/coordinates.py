"""How much of each strip's shape functions the unknowns make.

A rigid motion's strains cancel here, before they are squared.
"""

import numpy as np

from ...model import Array
from ...numerics.batched.elements import Coordinates
from ...numerics.compiled import inner_kernel, kernel
from .edges import Edges
from .nodal import ROTATION, X, Y, Z
from .shape_functions import (
    BOW,
    EDGE_FUNCTIONS,
    LIFT,
    SHEAR,
    SLIDE,
    STRETCH,
    SWERVE,
    THICK_EDGE_FUNCTIONS,
    TURN,
    WIDEN,
)

# A sum this small against its terms is round-off.
CANCELLED = 1e-14


def strip_coordinates(edges: Edges, inner: Array, first_edge: int) -> Coordinates:
    """`inner` is the unknown of each [strip, inner function], or -1. Those of the edges start at `first_edge`."""
    mesh = edges.mesh
    nodal = edges.nodal
    functions = (THICK_EDGE_FUNCTIONS if edges.thick else EDGE_FUNCTIONS) + inner.shape[1]
    # No function takes more than three directions at each end, and its two kinks.
    shape = len(inner), functions, 6 * nodal.weight.shape[1] + 2 + nodal.rigid.shape[1]
    coordinates = Coordinates(np.zeros(shape, np.int32), np.zeros(shape), np.zeros(shape[:2], np.uint32))
    _fill(
        mesh.ends, mesh.width, mesh.tangent, edges.slot_index, nodal.weight, nodal.rigid, edges.rigid_index,
        edges.kink_index, edges.shear_index, edges.shear_sense, inner, first_edge, np.empty(8), coordinates,
    )  # fmt: skip
    return coordinates


@kernel
def _fill(
    ends: Array, width: Array, tangent: Array, slot_index: Array, weight: Array, rigid: Array, rigid_index: Array,
    kink_index: Array, shear_index: Array, shear_sense: Array, inner: Array, first_edge: int,
    motion: Array, coordinates: Coordinates,
) -> None:  # fmt: skip
    """`motion` is room for (x, y, z, rotation) at both ends of a strip."""
    first_inner = coordinates.counts.shape[1] - inner.shape[1]
    for strip in range(len(ends)):
        line = width[strip], tangent[strip, 0], tangent[strip, 1]
        for number in range(len(rigid_index)):
            for place in range(8):
                motion[place] = rigid[4 * ends[strip, place // 4] + place % 4, number]
            _add_unknown(coordinates, strip, line, first_edge + rigid_index[number], motion)
        for place in range(8):
            motion[place] = 0.0
        for place in range(8):
            end = place // 4
            slot = 4 * ends[strip, end] + place % 4
            for master in range(slot_index.shape[1]):
                if slot_index[slot, master] >= 0:
                    motion[place] = weight[slot, master]
                    _add_unknown(coordinates, strip, line, first_edge + slot_index[slot, master], motion)
            if place % 4 == ROTATION and kink_index[strip, end] >= 0:
                motion[place] = 1.0
                _add_unknown(coordinates, strip, line, first_edge + kink_index[strip, end], motion)
            motion[place] = 0.0
        for end in range(2):
            if shear_index[strip, end] >= 0:
                unknown = first_edge + shear_index[strip, end]
                _append(coordinates, strip, EDGE_FUNCTIONS + end, unknown, shear_sense[strip, end], 0.0)
        for function in range(inner.shape[1]):
            if inner[strip, function] >= 0:
                _append(coordinates, strip, first_inner + function, inner[strip, function], 1.0, 0.0)


@inner_kernel
def _add_unknown(
    coordinates: Coordinates, strip: int, line: tuple[float, float, float], unknown: int, motion: Array
) -> None:
    """One that gives the strip's two ends this `motion`."""
    b, cos, sin = line
    u_0 = motion[X] / b
    u_1 = motion[4 + X] / b
    v_0 = motion[Y] * cos + motion[Z] * sin
    v_1 = motion[4 + Y] * cos + motion[4 + Z] * sin
    w_0 = motion[Z] * cos - motion[Y] * sin
    w_1 = motion[4 + Z] * cos - motion[4 + Y] * sin
    slope_0 = motion[ROTATION] * b
    slope_1 = motion[4 + ROTATION] * b
    along = abs(u_0) + abs(u_1)
    sideways = abs(motion[Y]) + abs(motion[Z]) + abs(motion[4 + Y]) + abs(motion[4 + Z])
    turning = abs(slope_0) + abs(slope_1)
    for function, amount, terms in (
        (STRETCH, (u_0 + u_1) / 2, along),
        (SHEAR, u_1 - u_0 + (v_0 + v_1) / 2, along + sideways),
        (SLIDE, (v_0 + v_1) / 2, sideways),
        (WIDEN, v_1 - v_0, sideways),
        (LIFT, (w_0 + w_1) / 2, sideways),
        (TURN, w_1 - w_0, sideways),
        (BOW, slope_1 - slope_0, turning),
        (SWERVE, (slope_0 + slope_1) / 2 - (w_1 - w_0), turning + sideways),
    ):
        _append(coordinates, strip, function, unknown, amount, terms)


@inner_kernel
def _append(
    coordinates: Coordinates, strip: int, function: int, unknown: int, amount: float, terms: float
) -> None:
    """`terms` is the size of those that the `amount` is the sum of."""
    if abs(amount) > CANCELLED * terms:
        place = coordinates.counts[strip, function]
        coordinates.unknowns[strip, function, place] = unknown
        coordinates.amounts[strip, function, place] = amount
        coordinates.counts[strip, function] = place + 1
