"""Natural frequencies by shells."""

import dataclasses
import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from ..model import Analysis, Array, Load, Member, Vibration
from ..model.base.progress import Progress
from ..model.results.advice import section_warnings
from ..model.results.results import MeshSummary
from ..model.results.vibration import NaturalMode
from ..model.shell_mesh import ShellMesh
from ..model.solid.idealise import for_shells
from ..modes.natural import Roots, check_densities, check_unbuckled, largest_root, natural_kind
from ..numerics.eigen import lowest_eigenpairs
from ..numerics.frontal.blocks import Block
from ..numerics.frontal.problem import static_problem
from .element import GAUSS, NODES, UNKNOWNS, WEIGHTS, sample
from .imported import load_mesh
from .loaded import drawing
from .loads import check_loads
from .member_model import assemble_member, member_model
from .refinement import member_grid, settle, unsettled_warnings
from .shell import Shell, cell_shapes
from .solver import input_warnings, roughness_warnings
from .statics import solve_statics
from .system import ElasticSystem, factor_at_unit_strain, translation_numbers

AS_GIVEN = "The frequencies are those of the mesh as given, which errs high where it is coarse. Refine it to confirm."


class _Solved(NamedTuple):
    roots: Roots
    modes: list[NaturalMode]
    mass: float
    critical: float | None
    elements: int
    unknowns: int


def member_vibration(
    given: Member, load: Load | None, analysis: Analysis, *, units: str | None, progress: Progress
) -> Vibration:
    # The mesh that suits a column suits the unloaded member.
    meshed_for = load or Load(N=1)
    member, analysis, doubts = for_shells(given, meshed_for, analysis)
    check_loads(member, meshed_for)
    others = [*member.stiffeners, member.battens]
    check_densities(
        [*given.section.materials, *(each.material for each in others if each and each.material)], units
    )

    def solve_at(fineness: float) -> _Solved:
        return _solve_member(member, load, meshed_for, analysis, fineness, progress)

    with threadpool_limits(1, "blas"):
        if analysis.mesh_size:
            solved = solve_at(1)
            change = None
            warnings = roughness_warnings(solved.modes)
        else:
            solved, change, _ = settle(solve_at, lambda coarse, fine: fine.roots.change_from(coarse.roots))
            warnings = unsettled_warnings(change, "frequency")
    if load:
        warnings += input_warnings(member, load, analysis)
    else:
        warnings += section_warnings(member.section, analysis.theory, is_battened=bool(member.battens))
    result = _result(solved, analysis, [*doubts, *warnings], units, change)
    return dataclasses.replace(result, section=given.section, member=given, load=load)


def mesh_vibration(
    mesh: ShellMesh, analysis: Analysis, *, units: str | None, progress: Progress
) -> Vibration:
    check_densities([panel.material for panel in mesh.panels], units)
    with threadpool_limits(1, "blas"):
        shell, system, forces = load_mesh(mesh, analysis)
        solved, translations = _solve(
            shell, shell.blocks, system, forces, [], analysis, analysis.modes, progress
        )
    modes = [
        NaturalMode(frequency, "unclassified", drawing(mesh, moved, {}, 0.0, imported=True))
        for frequency, moved in zip(solved.roots.frequencies, translations, strict=True)
    ]
    return _result(
        solved._replace(modes=modes), analysis, [AS_GIVEN, *roughness_warnings(modes)], units, None
    )


def _result(
    solved: _Solved, analysis: Analysis, warnings: list[str], units: str | None, change: float | None
) -> Vibration:
    return Vibration(
        solver="fem",
        theory=analysis.theory,
        modes=tuple(solved.modes),
        mass=solved.mass,
        critical_factor=solved.critical,
        warnings=(*warnings, *check_unbuckled(solved.critical)),
        units=units,
        mesh=MeshSummary(solved.elements, solved.unknowns, change),
    )


def _solve_member(
    member: Member,
    load: Load | None,
    meshed_for: Load,
    analysis: Analysis,
    fineness: float,
    progress: Progress,
) -> _Solved:
    grid = member_grid(member, meshed_for, analysis, fineness)
    model = member_model(grid, meshed_for)
    stiffness = assemble_member(model, thick=analysis.theory == "thick")
    forces = solve_statics(model, stiffness).forces if load else np.zeros(1)
    anchor = model.supports.anchor
    count = analysis.modes + len(anchor.unknowns)
    solved, translations = _solve(
        stiffness.shell, stiffness.blocks, stiffness.system, forces, model.arms, analysis, count, progress
    )
    # Between pinned ends the member slides on the soft spring that anchors it, which is no mode of its own.
    in_anchor = [anchor.scale @ moved[anchor.unknowns[:, 0] // 6, 0] ** 2 for moved in translations]
    kept = np.flatnonzero(np.array(in_anchor) < 0.5)[: analysis.modes]
    roots = Roots(*(part[kept] for part in solved.roots))
    modes = []
    for frequency, moved in zip(roots.frequencies, translations[kept], strict=True):
        motion = partial(grid.classifier.of_member, grid.sampled(moved[:, 1:]), grid.x)
        modes.append(NaturalMode(frequency, natural_kind(moved, motion), drawing(model.mesh, moved, {}, 0.0)))
    return solved._replace(roots=roots, modes=modes)


def _solve(
    shell: Shell,
    elastic: Sequence[Block],
    system: ElasticSystem,
    forces: Array,
    arms: Sequence[Block],
    analysis: Analysis,
    count: int,
    progress: Progress,
) -> tuple[_Solved, Array]:
    """Without its modes, and their translations [mode, point, (x, y, z)], each with a stiffness of 1."""
    mesh = shell.mesh
    problem = system.problem
    ordering = problem.ordering
    factorisation = system.factorisation
    critical = None
    stressed = None
    if forces.any():
        geometric = [shell.geometric(forces), *arms]
        stressed = problem.with_geometric(geometric)
        factors, _ = lowest_eigenpairs(stressed, 1, factor_at_unit_strain(shell, forces), factorisation)
        critical = min(factors.tolist(), default=None)
        check_unbuckled(critical)
        softening = [block._replace(scale=-block.scale) for block in geometric]
        problem = static_problem(ordering, [*elastic, *softening], problem.free[ordering.number] == 0)
        factorisation = problem.factorise(0.0)
    mass = mass_matrix(shell, thick=analysis.theory == "thick")
    most = largest_root([panel.material for panel in mesh.panels], mesh.thickness.min())
    label = f"{len(mesh.cells):,} elements"
    roots, vectors = lowest_eigenpairs(
        problem.with_geometric([mass]), count, most, factorisation, lambda text: progress(f"{label}: {text}")
    )
    lost = roots * (vectors * stressed.geometric(vectors)).sum(axis=0) if stressed else 0 * roots
    total = math.fsum(mass.matrices[:, ::6, ::6].sum(axis=(1, 2))[mass.kind])
    solved = _Solved(Roots(roots, lost), [], total, critical, len(mesh.cells), ordering.size)
    return solved, vectors.T[:, translation_numbers(ordering, len(mesh.points))]


def mass_matrix(shell: Shell, *, thick: bool) -> Block:
    """The consistent one. Thick walls also have the inertia of their turning."""
    mesh = shell.mesh
    examples = np.unique(shell.kind, return_index=True)[1]
    nodes, directors, fibre, _ = (part[examples] for part in cell_shapes(mesh, None))
    gauss = sample(nodes, directors, fibre, GAUSS)
    t = mesh.thickness[examples]
    density = np.array([panel.material.density for panel in mesh.panels])[mesh.panel[examples]]
    weighted = gauss.values.T * (gauss.area * WEIGHTS * (density * t)[:, None])[:, None] @ gauss.values
    matrices = np.zeros((len(examples), NODES, 6, NODES, 6))
    matrices[:, :, :3, :, :3] = np.einsum("cij,ab->ciajb", weighted, np.eye(3))
    if thick:
        turning = np.cross(np.eye(3), directors[:, :, None])
        matrices[:, :, 3:, :, 3:] = np.einsum("c,cij,ciak,cjbk->ciajb", t**2 / 12, weighted, turning, turning)
    unknowns = shell.unknowns.reshape(-1, UNKNOWNS)
    return Block(unknowns, matrices.reshape(-1, UNKNOWNS, UNKNOWNS), shell.kind, np.ones(len(unknowns)))
