"""One mesh of a member, stressed by its load and ready to buckle."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..model import Array, Load, Mode, Surface
from ..model.classify import Motion
from ..model.frozen import FrozenMap
from ..model.shell_mesh import ShellMesh
from ..model.stress import is_bending, section_stress
from ..model.surface import count_half_waves
from .blocks import Block
from .grid import Grid, simpson
from .loads import end_expansion, end_forces, transverse_forces
from .pencil import Ordering, ShellPencil
from .shell import Shell
from .stability import Labels, deflect, factorise_stiffness
from .supports import Supports

PINNED = "pinned-pinned"


class MemberModel:
    """The mesh with its supports and forces."""

    def __init__(self, grid: Grid, load: Load) -> None:
        self.grid, self.load, self.member, self.supports = grid, load, grid.member, Supports(grid)
        self.on_ends = end_forces(grid, load)
        self.on_span, self.arms = transverse_forces(grid, load)
        self.held = self.supports.held(self.member.ends)
        held = self.held[: 6 * len(grid.points)].reshape(-1, 6)
        self.mesh = ShellMesh(
            grid.points, grid.cells, grid.panel, tuple(grid.panels), held, self.on_ends + self.on_span
        )


class LoadedMember(MemberModel):
    """End actions are carried as by a pinned member, whatever its ends; loads on the span, by the real ends."""

    def __init__(self, grid: Grid, load: Load, thick: bool, units: str | None) -> None:
        super().__init__(grid, load)
        supports, self.units = self.supports, units
        self.shell = Shell(self.mesh, thick, supports.unknowns)
        unlinked = [*self.shell.blocks, *supports.junctions, *supports.braces, supports.anchor]
        self.labels = Labels(grid.points[supports.point], supports.freedom)
        self.ordering = Ordering([*unlinked, *supports.links, *self.arms], self.labels.places)
        self.pencil = ShellPencil(self.ordering, [*unlinked, *supports.links], self.held)
        from_ends = (
            self._carry_end_actions(unlinked) if self.member.ends != PINNED or supports.links else None
        )
        self.unshifted = factorise_stiffness(self.pencil, self.labels)
        if from_ends is None:
            from_ends = deflect(self.pencil, self.unshifted, self.on_ends, end_expansion(grid, load))
        from_span = (
            deflect(self.pencil, self.unshifted, self.on_span) if self.on_span.any() else 0 * from_ends
        )
        self.forces = self.shell.forces(from_ends + from_span)
        self.pencil.G = self.ordering.term([self.shell.geometric(self.forces), *self.arms])

        ends = np.array(load.end_moments(self.member.length))
        moments = ends[0] + np.outer(grid.x / grid.x[-1], ends[1] - ends[0])
        if self.on_span.any():
            moments[:, 0] += self._span_moments(from_span)
        extremes = {0, -1, int(moments[:, 0].argmax()), int(moments[:, 0].argmin())}
        stresses = [section_stress(grid.section, load, tuple(moments[station])) for station in extremes]
        self.stress = max(stresses, key=lambda stress: stress.compression)
        peaks = moments[np.abs(moments).argmax(axis=0), [0, 1]].tolist()
        self.actions = {
            key: value
            for key, value in (load.actions | dict(zip(("M_y", "M_z"), peaks, strict=True))).items()
            if value
        }
        largest = np.abs(self.forces / self.mesh.thickness[:, None, None]).max()
        # Past a strain of one, a factor means nothing.
        self.ceiling = max(panel.material.E_L for panel in grid.panels) / (largest or 1)

    def _carry_end_actions(self, blocks: list[Block]) -> Array:
        if not self.on_ends.any():
            return np.zeros(self.ordering.size)
        pinned = ShellPencil(self.ordering, blocks, self.supports.held(PINNED))
        return deflect(
            pinned,
            factorise_stiffness(pinned, self.labels),
            self.on_ends,
            end_expansion(self.grid, self.load),
        )

    def _span_moments(self, displacement: Array) -> Array:
        """M_y at each station, by the equilibrium of all forces and reactions before it."""
        grid, ordering = self.grid, self.ordering
        acting = ordering.product(ordering.term(self.shell.blocks), displacement[ordering.original, None])
        acting = acting[ordering.number[: 6 * len(grid.points)]].reshape(-1, 6)
        x, height = grid.points[:, 0], grid.points[:, 2] - grid.section.properties.centroid[1]
        before = np.maximum(np.searchsorted(grid.x, x, side="right"), 1) * (x > 0)
        couples, lifts = (
            np.cumsum(np.bincount(before, values, len(grid.x) + 1))[:-1]
            for values in (acting[:, 0] * height + acting[:, 4] - acting[:, 2] * x, acting[:, 2])
        )
        return np.asarray(couples + lifts * grid.x)

    def translations(self, vector: Array) -> Array:
        return np.asarray(vector[self.ordering.number[: 6 * len(self.grid.points)].reshape(-1, 6)[:, :3]])

    def motion(self, vector: Array) -> Motion:
        return self.grid.classifier.motion(
            self.translations(vector)[self.grid.samples, 1:], simpson(self.grid.x)
        )

    @cached_property
    def bending(self) -> bool:
        return is_bending(self.grid.section, self.stress)

    def mode(self, factor: float, vector: Array, kind: str | None = None, note: str | None = None) -> Mode:
        displacement, motion = self.translations(vector), self.motion(vector)
        regular = (
            self.member.ends == PINNED
            and self.member.is_prismatic
            and self.load.is_uniform
            and not self.load.V_z
        )
        half_waves = count_half_waves(displacement[self.grid.samples, 1:]) if regular else None
        return Mode(
            kind or motion.kind(self.bending),
            factor,
            factor * self.stress.peak,
            self.member.length / half_waves if half_waves else None,
            half_waves,
            note,
            shares=motion.shares,
            actions={name: factor * value for name, value in self.actions.items()},
            units=self.units,
            _draw=drawing(self.mesh, displacement, self.shell.stresses(self.forces), factor),
        )


def drawing(
    mesh: ShellMesh, displacement: Array, stresses: dict[str, Array], factor: float
) -> Callable[[], Surface]:
    """Keeps what a picture needs, and lets the matrices go."""

    def draw() -> Surface:
        at_buckling = FrozenMap({name: factor * values for name, values in stresses.items()})
        return Surface(mesh.points, mesh.cells, displacement, mesh.thickness, mesh.panel, at_buckling)

    return draw
