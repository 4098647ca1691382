"""Effective lengths."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...model import InputError, Member
from ...model.design import Design, Frame
from ...model.errors import positive, stiffness

# Real ends are never fully fixed: Example table 5.4, with the usual 1.2 for a guided end.
END_FACTORS = {
    "pinned-pinned": 1.0,
    "clamped-clamped": 0.7,
    "clamped-pinned": 0.8,
    "clamped-free": 2.0,
    "clamped-guided": 1.2,
}


class Lengths(NamedTuple):
    """For buckling about y, about z, and between lateral-torsional restraints."""

    y: float
    z: float
    lateral: float


def distribution_factor(columns: Sequence[float], beams: Sequence[float]) -> float:
    """η of a joint, from the I/L of its columns and the effective I/L of its beams: Example 3.16, 3.17."""
    own = positive("columns", sum(columns), "the columns' stiffness")
    return own / (own + sum(stiffness("beams", beam) for beam in beams))


def frame_length_factor(frame: Frame) -> float:
    """From η by ENV 1993-1-1 annex E, which the Example reads off a chart; from k by the Lecture's expressions."""
    if frame.k_1 is not None and frame.k_2 is not None:
        k_1, k_2 = frame.k_1, frame.k_2
        if frame.braced:
            return 0.5 * math.sqrt((1 + k_1 / (0.45 + k_1)) * (1 + k_2 / (0.45 + k_2)))
        return max(
            math.sqrt(1 + 10 * k_1 * k_2 / (k_1 + k_2 or 1)), (1 + k_1 / (1 + k_1)) * (1 + k_2 / (1 + k_2))
        )
    first, second = frame.eta_1 or 0.0, frame.eta_2 or 0.0
    total, product = first + second, first * second
    if frame.braced:
        return (1 + 0.145 * total - 0.265 * product) / (2 - 0.364 * total - 0.247 * product)
    if product == 1:
        raise InputError(
            "design.frame",
            "an unbraced column with two pinned ends is a mechanism",
            "Brace it, or fix an end",
        )
    return math.sqrt((1 - 0.2 * total - 0.12 * product) / (1 - 0.8 * total + 0.6 * product))


def effective_lengths(design: Design, member: Member | None) -> Lengths:
    both = design.effective_length
    if member and not both:
        both = member.length * (
            frame_length_factor(design.frame) if design.frame else END_FACTORS[member.ends]
        )
    y, z = design.effective_length_y or both, design.effective_length_z or both
    if not (design.N_Ed > 0 or (y and z)):
        y = z = design.lateral_length
    if not y or not z:
        raise InputError(
            "design.effective_length", "no length is given", "Give it, or [member] with a length"
        )
    # Holding the ends against rotation about z does not shorten the span that twists.
    span = member.length if member and not design.effective_length_z else 0.0
    return Lengths(y, z, design.lateral_length or max(z, span))
