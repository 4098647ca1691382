"""The public entry points of the shell solver."""

import dataclasses
from collections.abc import Sequence

import numpy as np
from threadpoolctl import threadpool_limits

from ..model import Analysis, Load, Member, Mode, Result, Surface
from ..model.base.arguments import checked_arguments
from ..model.base.progress import Progress, silent
from ..model.prebuckling import restraint_warnings
from ..model.results.advice import NO_COMPRESSION, NO_ROOT, section_warnings, strength_warnings, tie_warnings
from ..model.results.results import MeshSummary, log_outcome, log_start
from ..model.results.vibration import NaturalMode
from ..model.section.section import unit_warnings
from ..model.shell_mesh import ShellMesh
from ..model.solid.idealise import for_shells
from ..model.stress import section_stress
from .imported import mesh_modes
from .kinds import global_mode, listed_kinds, section_kinds
from .loads import bimoment_warnings, check_loads, support_warnings
from .refinement import refine

# A sine wave on two elements bulges this much, and its factor is about 1% too high.
ROUGH = 0.3
TOO_COARSE = "The mesh is too coarse for the buckled waves, so the load may be too high. Refine it."


@checked_arguments
def solve(
    member: Member,
    load: Load,
    *,
    modes: int = 1,
    theory: str = "thin",
    mesh_size: float | None = None,
    each_kind: bool = True,
    units: str | None = None,
    progress: Progress = silent,
) -> Result:
    """The lowest modes of a member under any load, by shell finite elements.

    Args:
        member: The member, with any holes, stiffeners and braces.
        load: The reference load, which every factor multiplies.
        modes: How many of the lowest modes to find.
        theory: "thin", or "thick" to include shear through the walls.
        mesh_size: The largest side of a shell element. By default the mesh is refined until the loads settle.
        each_kind: Whether to seek the local, distortional and global modes where they are not among the
            lowest.
        units: The unit system, for captions: "N-mm", "N-m", "lb-in" or "kip-in". Nothing is converted.
        progress: Called with a line of text as the work goes on.

    Returns:
        The modes. Read its `warnings`.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> beam = ob.Member(section, length=2000)
        >>> load = ob.Load(points=[ob.PointLoad(x=1000, F=1000, z="top")])
        >>> critical = ob.fem.solve(beam, load, each_kind=False).critical
        >>> critical.kind, round(critical.factor)
        ('local', 70)
    """
    analysis = Analysis("fem", theory, modes=modes, mesh_size=mesh_size)
    given = member
    member, analysis, doubts = for_shells(given, load, analysis)
    check_loads(member, load)
    warnings = [*unit_warnings(given.section, units), *doubts, *input_warnings(member, load, analysis)]
    log_start("shells", given.section, load)
    unsolved = Result(
        solver="fem", theory=analysis.theory, section=given.section, member=given, load=load, units=units
    )
    if not _can_buckle(member, load):
        return dataclasses.replace(unsolved, warnings=(*warnings, NO_COMPRESSION))

    with threadpool_limits(1, "blas"):
        finest = refine(member, load, analysis, units, progress)
        loaded, lowest, change, _ = finest
        local, distortional, global_ = listed_kinds(lowest)
        if each_kind and lowest:
            progress("seeking the other kinds of mode")
            local, distortional = section_kinds(loaded, lowest)
            global_ = global_mode(loaded, lowest)
    critical = lowest[0] if lowest else None
    if mesh_size is None:
        warnings += finest.warnings
    warnings += _mode_warnings(lowest) if loaded.static.forces.any() else [NO_COMPRESSION]
    warnings += strength_warnings(member.section, critical)
    result = dataclasses.replace(
        unsolved,
        critical=critical,
        local=local,
        distortional=distortional,
        global_=global_,
        modes=tuple(lowest),
        warnings=tuple(warnings),
        mesh=MeshSummary(len(loaded.grid.cells), loaded.problem.size, change),
    )
    log_outcome(result)
    return result


def solve_mesh(
    mesh: ShellMesh,
    *,
    modes: int = 1,
    theory: str = "thin",
    units: str | None = None,
    progress: Progress = silent,
) -> Result:
    """The lowest modes of an imported mesh."""
    analysis = Analysis("fem", theory, modes=modes)
    with threadpool_limits(1, "blas"):
        lowest = mesh_modes(mesh, analysis, units, progress)
    return Result(
        "fem",
        analysis.theory,
        lowest[0] if lowest else None,
        modes=tuple(lowest),
        warnings=tuple(_mode_warnings(lowest)),
        units=units,
        mesh=MeshSummary(len(mesh.cells), 6 * len(mesh.points), None),
        imported=mesh,
    )


def input_warnings(member: Member, load: Load, analysis: Analysis) -> list[str]:
    return [
        *section_warnings(member.section, analysis.theory, is_battened=bool(member.battens)),
        *restraint_warnings(member.section, load, member),
        *tie_warnings(member),
        *support_warnings(member, load),
        *bimoment_warnings(member, load),
    ]


def _can_buckle(member: Member, load: Load) -> bool:
    """Holes and transverse loads can press a wall that beam theory has in tension."""
    if member.holes or load.points or load.distributed:
        return True
    return any(
        section_stress(member.section, load, moments).peak for moments in load.end_moments(member.length)
    )


def _mode_warnings(modes: list[Mode]) -> list[str]:
    if not modes:
        return [NO_ROOT]
    return roughness_warnings(modes)


def roughness_warnings(modes: Sequence[Mode | NaturalMode]) -> list[str]:
    return [TOO_COARSE] if any(_is_rough(mode.surface) for mode in modes) else []


def _is_rough(surface: Surface) -> bool:
    """Whether a mode's waves are too short for the mesh."""
    cells = surface.cells
    displacement = surface.displacement
    bulge = displacement[cells[:, [7, 4, 8, 8]]] * 2
    bulge -= displacement[cells[:, [0, 0, 4, 5]]] + displacement[cells[:, [3, 1, 6, 7]]]
    return bool(np.linalg.norm(bulge, axis=2).max() / 2 > ROUGH * np.linalg.norm(displacement, axis=1).max())
