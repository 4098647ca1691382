"""A shell model: nine-node quadrilaterals with their walls, supports and loads."""

from dataclasses import dataclass, field

import numpy as np

from .frozen import Array, Frozen
from .material import Material

FREEDOMS = ("x", "y", "z", "rx", "ry", "rz")


@dataclass(frozen=True, repr=False)
class Panel(Frozen):
    """What a group of cells is made of. `fibre`, projected on each cell, is its L direction."""

    name: str
    t: float
    material: Material
    fibre: tuple[float, ...] = (1.0, 0.0, 0.0)


@dataclass(frozen=True, repr=False, eq=False)
class ShellMesh(Frozen):
    points: Array  # [point, (x, y, z)]
    cells: Array  # [cell, 9], as in `Surface`
    panel: Array = field(repr=False)  # [cell]: its place in `panels`
    panels: tuple[Panel, ...]
    held: Array = field(repr=False)  # [point, freedom]
    forces: Array = field(repr=False)  # [point, (x, y, z)]

    @property
    def thickness(self) -> Array:
        return np.asarray(np.array([panel.t for panel in self.panels])[self.panel])
