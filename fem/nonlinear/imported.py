"""The nonlinear analysis of a mesh that brings its own supports and loads."""

import dataclasses
import math

import numpy as np
from threadpoolctl import threadpool_limits

from ...model import Analysis, InputError, Mode
from ...model.base.progress import Progress
from ...model.base.units import LENGTH, with_unit
from ...model.nonlinear import Nonlinear
from ...model.results.path import NonlinearResult
from ...model.results.results import MeshSummary
from ...model.shell_mesh import ShellMesh
from ..imported import mesh_labels, mesh_modes
from ..shell import point_unknowns
from ..solver import roughness_warnings
from .checked import UNCHECKED_SHARE, UNCHECKED_THICKNESSES
from .equations import Structure, build_equations
from .failure import Checked, place_probes, strength_warnings
from .imperfections import imperfect_translations, with_imperfection
from .outcome import check_size, highest_mode, outcome
from .path import Gauges, follow_path, start_path
from .singular import singular_points, singular_warnings

AS_GIVEN = (
    "The path is that of the mesh as given. Refine it to confirm the loads, and above all the stresses."
)
NO_TOLERANCES = "An imported mesh has no makers' tolerances, so it is taken as perfect. Give imperfections."


def mesh_structure(mesh: ShellMesh, *, thick: bool) -> Structure:
    places, freedom = mesh_labels(mesh)
    return Structure(
        mesh=mesh,
        thick=thick,
        unknowns=point_unknowns(mesh.cells),
        places=places,
        freedom=freedom,
        held=mesh.held.ravel(),
        forces=np.hstack([mesh.forces, np.zeros(mesh.forces.shape)]).ravel(),
    )


def mesh_path(
    mesh: ShellMesh, options: Nonlinear, analysis: Analysis, *, units: str | None, progress: Progress
) -> NonlinearResult:
    check_size(6 * len(mesh.points), "mesh", "Give it larger elements")
    if options.junction_strength:
        raise InputError("junction_strength", "an imported mesh has no web-flange junctions", "Remove it")
    singular = singular_points(mesh)
    breadth = np.median(np.ptp(mesh.points, axis=0))
    radius = max(UNCHECKED_THICKNESSES * mesh.thickness.max(), UNCHECKED_SHARE / 2 * breadth)
    checked = Checked(
        options.criterion,
        [panel.material for panel in mesh.panels],
        radius,
        *singular.spheres(mesh.points, radius),
    )
    warnings = [
        *strength_warnings(checked),
        *singular_warnings(singular, mesh.points, with_unit(radius, LENGTH, units)),
        AS_GIVEN,
    ]
    if options.imperfections is None:
        warnings.append(NO_TOLERANCES)
    with threadpool_limits(1, "blas"):
        lowest = mesh_modes(mesh, dataclasses.replace(analysis, modes=highest_mode(options)), units, progress)

        def find_mode(name: str | int) -> Mode | None:
            if name == "critical":
                name = 1
            if isinstance(name, str):
                raise InputError(
                    "nonlinear.imperfections",
                    f"an imported mesh has no {name} mode, since its modes are not classified",
                    'Give "critical" or a mode\'s number',
                )
            return lowest[name - 1] if name <= len(lowest) else None

        shape = imperfect_translations(options.imperfections or (), mesh.points, None, find_mode)
        if shape.any():
            warnings += roughness_warnings(lowest)
        critical = lowest[0] if lowest else None
        equations = with_imperfection(
            build_equations(mesh_structure(mesh, thick=analysis.theory == "thick")), shape
        )
        gauges = Gauges(
            across=slice(0, 3),
            sections=np.arange(len(mesh.points))[:, None],
            shares=np.ones(1),
            shortening=mesh.forces / np.linalg.norm(mesh.forces, axis=1).sum(),
            # An arch or a roof carries load again after it has snapped through.
            lost_share=-math.inf,
        )
        start = start_path(
            place_probes(equations, checked),
            gauges,
            options.factors or (),
            critical.factor if critical else None,
        )
        trace = follow_path(start, progress)
    summary = MeshSummary(len(mesh.cells), 6 * len(mesh.points), None)
    result = outcome(trace, options, critical=critical, theory=analysis.theory, mesh=summary, units=units)
    return dataclasses.replace(result, imported=mesh, warnings=(*result.warnings, *warnings))
