"""Solving a member on ever finer meshes, until its lowest modes settle."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from threadpoolctl import threadpool_limits

from ..model import Analysis, InputError, Load, Member, Mode, SolutionError
from ..model.base.log import log
from ..model.base.progress import Progress, silent
from ..numerics.eigen import lowest_eigenpairs
from .loaded import LoadedMember, load_member
from .loads import check_loads
from .member_model import MemberModel, member_model
from .mesh.grid import Grid, build_grid
from .mesh.holes import find_openings
from .mesh.layout import lay_out

REFINEMENT = 1.5
# The error falls fivefold with each refinement, and by a third at the corner of a hole.
MESH_TOL = 0.006
MAX_REFINEMENTS = 4

Solved = TypeVar("Solved")


class Refined(NamedTuple):
    """The finest mesh that was solved."""

    loaded: LoadedMember
    modes: list[Mode]
    change: float | None = None  # of any factor, in the last refinement
    fineness: float = 1.0

    @property
    def warnings(self) -> list[str]:
        return unsettled_warnings(self.change, "load") if self.modes else []


def unsettled_warnings(change: float | None, noun: str) -> list[str]:
    if change is not None and change <= MESH_TOL:
        return []
    last = "" if change is None else f": the last refinement changed a {noun} by {change:.1%}"
    return [f"The mesh could not be refined enough to confirm 1% accuracy{last}."]


def refine(member: Member, load: Load, analysis: Analysis, units: str | None, progress: Progress) -> Refined:
    """With a `mesh_size`, that one mesh is solved."""

    def solve_at(fineness: float) -> Refined:
        return solve_grid(member_grid(member, load, analysis, fineness), load, analysis, units, progress)

    if analysis.mesh_size:
        return solve_at(1)
    finest, change, fineness = settle(
        solve_at, lambda coarse, fine: _largest_change(coarse.modes, fine.modes)
    )
    return finest._replace(change=change, fineness=fineness)


def settle(
    solve_at: Callable[[float], Solved], change_between: Callable[[Solved, Solved], float | None]
) -> tuple[Solved, float | None, float]:
    """The solution on the finest mesh, what the last refinement changed, and that mesh's fineness."""
    finest = solve_at(1)
    change = None
    fineness = 1.0
    for step in range(1, MAX_REFINEMENTS + 1):
        try:
            finer = solve_at(REFINEMENT**step)
        except (InputError, SolutionError) as error:
            # The finer mesh is past the size limit, or lost in round-off.
            log.info("shells: refinement stops, and the last mesh stands: %s", error)
            break
        change = change_between(finest, finer)
        finest = finer
        fineness = REFINEMENT**step
        if change is not None:
            log.info("shells: refinement %d changed the factors by at most %.2f%%", step, 100 * change)
            if change <= MESH_TOL:
                break
    return finest, change, fineness


def discretise(member: Member, load: Load, analysis: Analysis) -> tuple[MemberModel, list[str]]:
    """The model at `mesh_size`, or else the one on which the lowest modes settle; and warnings if they do not."""
    check_loads(member, load)
    if analysis.mesh_size:
        return member_model(member_grid(member, load, analysis, 1), load), []
    with threadpool_limits(1, "blas"):
        finest = refine(member, load, analysis, None, silent)
    return finest.loaded.model, finest.warnings


def member_grid(member: Member, load: Load, analysis: Analysis, fineness: float) -> Grid:
    openings = find_openings(member)
    layout = lay_out(
        member,
        load,
        openings,
        thick=analysis.theory == "thick",
        mesh_size=analysis.mesh_size,
        fineness=fineness,
        modes=analysis.modes,
    )
    return build_grid(member, layout, openings)


def solve_grid(grid: Grid, load: Load, analysis: Analysis, units: str | None, progress: Progress) -> Refined:
    label = f"{len(grid.cells):,} elements"
    progress(f"{label}: stresses before buckling")
    loaded = load_member(grid, load, thick=analysis.theory == "thick", units=units)
    if not loaded.static.forces.any():
        return Refined(loaded, [])
    factors, vectors = lowest_eigenpairs(
        loaded.problem,
        count=analysis.modes,
        max_factor=loaded.max_factor,
        unshifted=loaded.unshifted,
        progress=lambda text: progress(f"{label}: {text}"),
    )
    log.info(
        "shells: %s, %d unknowns, lowest factor %.6g",
        label,
        loaded.problem.size,
        min(factors, default=math.inf),
    )
    return Refined(loaded, loaded.modes(factors, vectors))


def _largest_change(coarse: list[Mode], fine: list[Mode]) -> float | None:
    """None where the meshes differ in their number of modes."""
    if len(coarse) != len(fine):
        return None
    return max((abs(old.factor / new.factor - 1) for old, new in zip(coarse, fine, strict=True)), default=0)
