"""Stiff springs that tie points to a frame which turns, so that a held section can tilt without stretching."""

from typing import NamedTuple

import numpy as np

from ...model import Array
from ...numerics.frontal.blocks import Block
from .rotations import FIRST, MATRIX, SECOND, rotation_tables


class Holds(NamedTuple):
    """Each stretches by Σ linear × unknown + Σ on_frame × the frame's rotation matrix − factor × per_load."""

    unknowns: Array  # [hold, column]
    linear: Array  # [hold, column]
    frame: Array  # [3]: the unknowns of the frame's rotation
    on_frame: Array  # [hold, 3, 3]
    per_load: Array  # [hold]
    stiffness: Array  # [hold]

    @property
    def columns(self) -> Array:
        return np.column_stack([self.unknowns, np.tile(self.frame, (len(self.unknowns), 1))])

    def placeholder(self) -> Block:
        count, width = self.columns.shape
        return Block(self.columns, np.tile(np.eye(width), (count, 1, 1)), np.arange(count), np.ones(count))

    def at(self, values: Array, factor: float) -> "Stretched":
        [table] = rotation_tables(values[None, self.frame])
        of_frame = self.on_frame.reshape(-1, 9) @ table.reshape(-1, 9).T
        stretch = (self.linear * values[self.unknowns]).sum(axis=1) + of_frame[:, MATRIX]
        rows = np.column_stack([self.linear, of_frame[:, FIRST : FIRST + 3]])
        return Stretched(self, stretch - factor * self.per_load, rows, of_frame[:, SECOND])


class Stretched(NamedTuple):
    """Holds at one state, with the derivatives of their stretch."""

    holds: Holds
    stretch: Array  # [hold]
    rows: Array  # [hold, column]
    curvature: Array  # [hold, 3, 3]: by the frame's rotations

    def forces(self, stretch: Array, size: int) -> Array:
        pulls = self.rows * (self.holds.stiffness * stretch)[:, None]
        return np.bincount(self.holds.columns.ravel(), pulls.ravel(), size)

    def tangent(self, assumed: Array) -> Array:
        """[hold, column, column], with the geometric stiffness of the `assumed` stretch."""
        matrices = self.rows[:, :, None] * self.rows[:, None]
        matrices[:, -3:, -3:] += assumed[:, None, None] * self.curvature
        return np.asarray(matrices * self.holds.stiffness[:, None, None])

    def after(self, change: Array, of_factor: float) -> Array:
        moved = (self.rows * change[self.holds.columns]).sum(axis=1)
        return np.asarray(self.stretch + moved - of_factor * self.holds.per_load)
