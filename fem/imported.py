"""The modes of a mesh that brings its own supports and loads."""

from typing import NamedTuple

import numpy as np

from ..model import Analysis, Array, InputError, MechanismError, Mode
from ..model.base.log import log
from ..model.base.progress import Progress
from ..model.shell_mesh import ShellMesh
from ..numerics.eigen import lowest_eigenpairs
from ..numerics.follow import as_eigenpairs
from ..numerics.frontal.problem import order_unknowns
from .loaded import drawing
from .mesh.layout import max_unknowns
from .shell import Shell, assemble_shell
from .system import (
    ElasticSystem,
    Labels,
    assemble_system,
    deflect,
    factor_at_unit_strain,
    translation_numbers,
)

MOTIONS = ("move along x", "move along y", "move along z", "turn about x", "turn about y", "turn about z")


class LoadedMesh(NamedTuple):
    shell: Shell
    system: ElasticSystem
    forces: Array  # [cell, Gauss point, (L, T, LT)]: the membrane forces


def mesh_labels(mesh: ShellMesh) -> Labels:
    return Labels(np.repeat(mesh.points, 6, axis=0), np.arange(6 * len(mesh.points)) % 6)


def load_mesh(mesh: ShellMesh, analysis: Analysis) -> LoadedMesh:
    if analysis.theory == "solid":
        raise InputError("analysis.theory", "an imported mesh is one of shells", 'Use "thin" or "thick"')
    size = 6 * len(mesh.points)
    limit = max_unknowns(analysis.modes)
    if size > limit:
        raise InputError(
            "mesh",
            f"it has {size:,} unknowns as nine-node elements, and the limit is {limit:,}",
            f"Make its elements {np.sqrt(size / limit) * 1.05:.2g} times as large",
        )
    _check_supported(mesh)
    log.info("shells: an imported mesh of %d elements, %d unknowns", len(mesh.cells), size)
    shell = assemble_shell(mesh, thick=analysis.theory == "thick")
    labels = mesh_labels(mesh)
    ordering = order_unknowns(shell.blocks, labels.places)
    system = assemble_system(ordering, shell.blocks, mesh.held.ravel(), labels)

    forces = shell.forces(deflect(system, mesh.forces))
    # Loads that plate bending alone carries leave only round-off in the membrane.
    forces[np.abs(forces) * np.ptp(mesh.points, axis=0).max() < 1e-7 * np.abs(mesh.forces).sum()] = 0
    return LoadedMesh(shell, system, forces)


def mesh_modes(mesh: ShellMesh, analysis: Analysis, units: str | None, progress: Progress) -> list[Mode]:
    shell, system, forces = load_mesh(mesh, analysis)
    if not forces.any():
        return []

    problem = system.problem.with_geometric([shell.geometric(forces)])
    max_factor = factor_at_unit_strain(shell, forces)
    factors, vectors = lowest_eigenpairs(problem, analysis.modes, max_factor, system.factorisation, progress)
    stress = forces / mesh.thickness[:, None, None]
    along, across, shear = np.moveaxis(stress, 2, 0)
    compression = float((np.hypot((along - across) / 2, shear) - (along + across) / 2).max())
    stresses = shell.stresses(forces)
    translations = translation_numbers(problem.ordering, len(mesh.points))
    return [
        Mode(
            "unclassified",
            factor,
            factor * compression,
            note="on the mesh as given, which errs high where it is coarse or distorted; refine it to confirm",
            shares=None,
            actions={},
            units=units,
            _draw=drawing(mesh, vector[translations], stresses, factor, imported=True),
        )
        for factor, vector in as_eigenpairs(factors, vectors)
    ]


def _check_supported(mesh: ShellMesh) -> None:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    joins = (np.ones(mesh.cells.size), (mesh.cells.ravel(), np.repeat(mesh.cells[:, 8], 9)))
    count, part = connected_components(coo_array(joins, (len(mesh.points),) * 2), directed=False)
    for number in range(count):
        points = mesh.points[part == number]
        held = mesh.held[part == number]
        arms = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
        rigid = np.tile(np.eye(6), (len(points), 1, 1))
        rigid[:, :3, 3:] = np.cross(np.eye(3), arms[:, None]).swapaxes(1, 2)
        strength, motions = np.linalg.eigh(rigid[held].T @ rigid[held])
        if strength[0] <= 1e-12 * strength[-1]:
            place = ", ".join(f"{value:.5g}" for value in points[0])
            which = "it" if count == 1 else f"of its {count} unconnected parts, the one at ({place})"
            slides = ~held[:, :3].any(axis=0)
            motion = MOTIONS[slides.argmax() if slides.any() else 3 + np.abs(motions[3:, 0]).argmax()]
            raise MechanismError(f"the mesh is a mechanism: {which} is free to {motion}. Add a support.")
