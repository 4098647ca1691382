"""What a nonlinear analysis returns."""

from dataclasses import dataclass, field

import numpy as np

from ..base.frozen import Array, Frozen
from ..base.presenting import Saveable
from ..load import Load
from ..member import Member
from ..nonlinear import Imperfection
from ..section.section import Section
from ..shell_mesh import ShellMesh
from .results import MeshSummary


@dataclass(frozen=True, repr=False, eq=False)
class LoadPath(Frozen):
    """Equilibria in the order of the path, as arrays.

    Attributes:
        factor: The number of times the load.
        deflection: The largest movement in the section's plane, from the imperfect shape. Of an imported mesh,
            it is the largest in any direction.
        sideways: The largest movement of the member's axis along y. Of an imported mesh, it is that of any point.
        shortening: How much nearer the ends have come. Of an imported mesh, it is how far the loads have moved,
            on average, in their own directions.
        stable: Whether the member would stay there under a steady load.
        failure_index: The largest share of a strength that is used. It is None without strengths.
    """

    factor: Array
    deflection: Array
    sideways: Array
    shortening: Array
    stable: Array
    failure_index: Array | None

    def at(self, steps: list[int]) -> "LoadPath":
        return LoadPath(
            factor=self.factor[steps],
            deflection=self.deflection[steps],
            sideways=self.sideways[steps],
            shortening=self.shortening[steps],
            stable=self.stable[steps],
            failure_index=None if self.failure_index is None else self.failure_index[steps],
        )


@dataclass(frozen=True, repr=False)
class CriticalPoint(Frozen):
    """Where the path gains or loses stability.

    Attributes:
        kind: "peak", "trough" or "bifurcation".
        factor: The number of times the load.
        step: The first step of the path that lies past it.
    """

    kind: str
    factor: float
    step: int


@dataclass(frozen=True, repr=False)
class Failure(Frozen):
    """Where the criterion first reaches 1.

    Attributes:
        factor: The number of times the load.
        cause: The stress, or the force on a junction, that uses most of its strength there.
        wall: The wall's name.
        place: Its (x, y, z) on the perfect mid-surface.
        values: There, `sigma_L`, `sigma_T` and `tau_LT` at the worse face, with compression positive; or a
            junction's `moment`, `tension` and `shear` per unit length.
        step: The step of the path that is at it.
    """

    factor: float
    cause: str
    wall: str
    place: tuple[float, float, float]
    values: dict[str, float]
    step: int


def first_met(limit: CriticalPoint | None, failure: Failure | None) -> CriticalPoint | Failure | None:
    """In the order of the path, since a failure past a peak has the lower factor."""
    met = [each for each in (failure, limit) if each]
    return min(met, key=lambda each: (each.step, each.factor), default=None)


@dataclass(frozen=True, repr=False, eq=False)
class Shapes(Frozen):
    """The mid-surface at every step, as nine-node quadrilaterals.

    Attributes:
        points: The imperfect shape, as [point, (x, y, z)].
        cells: The points of each cell, as [cell, 9].
        wall: A number for each cell, which the cells of one flat wall share.
        thickness: The thickness of each cell.
        displacement: From the imperfect shape, as [step, point, (x, y, z)].
        failure_index: As [step, point], and −1 where it is not checked. It is None without strengths.
    """

    points: Array
    cells: Array
    wall: Array
    thickness: Array
    displacement: Array
    failure_index: Array | None


@dataclass(frozen=True, repr=False, eq=False)
class NonlinearResult(Frozen, Saveable):
    """The path of an imperfect member. What the path does not reach is None.

    Attributes:
        path: The path at the `factors` that were asked for, or else at every step.
        steps: The path at every step, from no load on.
        limit: The first peak of the load, or the first loss of stability.
        first_failure: Where a wall or a junction first reaches its strength.
        critical_points: The limit and all later ones.
        stopped: Why the path ended early, if it did.
        imperfections: Those that were applied.
        assumed: How they were chosen, where none were given.
        critical_factor: The lowest buckling factor of the perfect member, on the same mesh.
        critical_kind: The kind of that mode.
        criterion: "max-stress" or "tsai-wu".
        unchecked_radius: Stresses are not checked this near a point at which they have no finite value.
        batten_shear: The largest mean shear stress on a batten's bond, up to the resistance.
        theory: "thin" or "thick".
        warnings: Every doubt about the result. Read them.
        shapes: The member at every step.
        section: The section that was solved.
        member: The member that was solved.
        load: The reference load.
        imported: The mesh, where the case brought its own.
        units: The unit system, where known.
        mesh: The size of the shell mesh, and what its last refinement changed in the buckling factor.

    Example:
        >>> result = ob.nonlinear(ob.read_case("examples/bowed-column.toml"))
        >>> round(result.resistance), result.first_failure.cause
        (184, 'compression along the member')
    """

    path: LoadPath = field(repr=False)
    steps: LoadPath = field(repr=False)
    limit: CriticalPoint | None
    first_failure: Failure | None
    critical_points: tuple[CriticalPoint, ...] = field(repr=False)
    stopped: str | None
    imperfections: tuple[Imperfection, ...] = field(repr=False)
    assumed: tuple[str, ...] = field(repr=False)
    critical_factor: float | None
    critical_kind: str | None = field(repr=False)
    criterion: str = field(repr=False)
    unchecked_radius: float = field(repr=False)
    batten_shear: float | None = field(repr=False)
    theory: str = field(repr=False)
    warnings: tuple[str, ...]
    shapes: Shapes = field(repr=False)
    mesh: MeshSummary = field(repr=False)
    section: Section | None = field(default=None, repr=False)
    member: Member | None = field(default=None, repr=False)
    load: Load | None = field(default=None, repr=False)
    imported: ShellMesh | None = field(default=None, repr=False)
    units: str | None = field(default=None, repr=False)

    @property
    def governing(self) -> CriticalPoint | Failure | None:
        """The limit or the first failure, whichever the path meets first."""
        return first_met(self.limit, self.first_failure)

    @property
    def resistance(self) -> float | None:
        """The factor of whichever is `governing`."""
        return self.governing.factor if self.governing else None

    @property
    def shown_step(self) -> int:
        """The step that a picture shows: the governing one, or else that with the most load."""
        return self.governing.step if self.governing else int(np.argmax(self.steps.factor))
