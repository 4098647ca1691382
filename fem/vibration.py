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
from ..modes.natural import Roots, check_densities, check_unbuckled, largest_root, natural_kind, slide_shift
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


class _Model(NamedTuple):
    shell: Shell
    elastic: Sequence[Block]
    system: ElasticSystem
    forces: Array  # the membrane forces under the load
    arms: Sequence[Block] = ()
    shift: float = 0.0  # of every root, while they are sought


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
        model = _Model(shell, shell.blocks, system, forces)
        solved, translations = _solve(
            model, analysis.modes, thick=analysis.theory == "thick", progress=progress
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
    shift = slide_shift(member)
    vibrating = _Model(stiffness.shell, stiffness.blocks, stiffness.system, forces, model.arms, shift)
    solved, translations = _solve(vibrating, count, thick=stiffness.thick, progress=progress)
    # Between pinned ends the member slides on the soft spring that anchors it, which is no mode of its own.
    in_anchor = translations[:, anchor.unknowns[:, 0] // 6, 0] ** 2 @ anchor.scale
    elastic = solved.roots.loaded / (solved.roots.loaded + shift)
    kept = np.flatnonzero(in_anchor < 0.5 * elastic)[: analysis.modes]
    roots = Roots(*(part[kept] for part in solved.roots))
    modes = []
    for frequency, moved in zip(roots.frequencies, translations[kept], strict=True):
        motion = partial(grid.classifier.of_member, grid.sampled(moved[:, 1:]), grid.x)
        modes.append(NaturalMode(frequency, natural_kind(moved, motion), drawing(model.mesh, moved, {}, 0.0)))
    return solved._replace(roots=roots, modes=modes)


def _solve(model: _Model, count: int, *, thick: bool, progress: Progress) -> tuple[_Solved, Array]:
    """Without its modes, and their translations [mode, point, (x, y, z)], each with a shifted stiffness of 1."""
    shell = model.shell
    mesh = shell.mesh
    unloaded, factorisation = model.system
    ordering = unloaded.ordering
    mass = mass_matrix(shell, thick=thick)
    blocks = [*model.elastic, mass._replace(scale=model.shift * mass.scale)]
    critical = None
    stressed = None
    if model.forces.any():
        geometric = [shell.geometric(model.forces), *model.arms]
        stressed = unloaded.with_geometric(geometric)
        factors, _ = lowest_eigenpairs(stressed, 1, factor_at_unit_strain(shell, model.forces), factorisation)
        critical = min(factors.tolist(), default=None)
        check_unbuckled(critical)
        blocks += [block._replace(scale=-block.scale) for block in geometric]
    problem = static_problem(ordering, blocks, unloaded.free[ordering.number] == 0).with_geometric([mass])
    most = largest_root([panel.material for panel in mesh.panels], mesh.thickness.min())
    label = f"{len(mesh.cells):,} elements"
    roots, vectors = lowest_eigenpairs(
        problem, count, most, progress=lambda text: progress(f"{label}: {text}")
    )
    lost = roots * (vectors * stressed.geometric(vectors)).sum(axis=0) if stressed else 0 * roots
    total = math.fsum(mass.matrices[:, ::6, ::6].sum(axis=(1, 2))[mass.kind])
    solved = _Solved(
        Roots(np.maximum(roots - model.shift, 0), lost), [], total, critical, len(mesh.cells), ordering.size
    )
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
