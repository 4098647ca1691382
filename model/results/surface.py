"""A mode as both solvers give it: a surface mesh with displacements."""

from dataclasses import dataclass, field

import numpy as np

from ..base.frozen import Array, Frozen, FrozenMap


@dataclass(frozen=True, repr=False, eq=False)
class Surface(Frozen):
    """The mid-surface of a mode, or a solid's outside, as nine-node quadrilaterals. `Mode.surface` gives it.

    Attributes:
        points: The undeformed points, as [point, (x, y, z)].
        cells: The points of each cell, as [cell, 9].
        displacement: The mode, as [point, (x, y, z)]. Its largest is 1.
        thickness: The thickness of each cell.
        wall: A number for each cell, which the cells of one flat wall share.
        stresses: From shells, the membrane stresses at buckling by name, as [cell, 9]. The mesh is
            refined for the load alone, so the peak at a hole can be 7% too low.
        held: Of an imported mesh, its supports, as [point, freedom].
        forces: Of an imported mesh, its loads, as [point, (x, y, z)].
        wedges: Of a solid, the points of the cells that fill it, as [wedge, 18] in VTK's order.
        material: For each wedge, the number of its material.
    """

    points: Array
    cells: Array
    displacement: Array
    thickness: Array
    wall: Array
    stresses: FrozenMap[Array] = field(default_factory=FrozenMap)
    held: Array | None = None
    forces: Array | None = None
    wedges: Array | None = None
    material: Array | None = None

    def __post_init__(self) -> None:
        size = np.linalg.norm(self.displacement, axis=1)
        # The first near-largest point fixes the sign, so that symmetric modes come out the same each time.
        peak = self.displacement[np.argmax(size > (1 - 1e-6) * size.max())]
        self._set(displacement=self.displacement * np.sign(peak[np.abs(peak).argmax()]) / size.max())
        for array in (self.points, self.cells, self.displacement, self.thickness, self.wall):
            array.flags.writeable = False

    @property
    def exported(self) -> tuple[Array, dict[str, Array]]:
        """The cells that other programs get, and the values on them by name."""
        if self.wedges is not None and self.material is not None:
            return self.wedges, {"material": self.material}
        stresses = {key: values[:, 8] for key, values in self.stresses.items()}
        return self.cells, {"thickness": self.thickness, "wall": self.wall, **stresses}


def count_half_waves(field: Array) -> int:
    """The half-waves of displacements [station, ...] along the line that moves most."""
    flat = field.reshape(len(field), -1)
    line = flat[:, np.abs(flat).max(axis=0).argmax()]
    signs = np.sign(line[np.abs(line) > 0.02 * np.abs(line).max()])
    return 1 + int(np.count_nonzero(np.diff(signs)))
