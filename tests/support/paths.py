"""Meshes and members for the tests of large rotations."""

import dataclasses

import numpy as np
import orthobuckle as ob
from orthobuckle.fem.nonlinear.equations import build_equations
from orthobuckle.fem.nonlinear.imported import mesh_structure
from orthobuckle.model.shell_mesh import Panel, ShellMesh, quad9_cells
from orthobuckle.numerics.arc_length import Tracer
from samples import GFRP, N

STRENGTHS = {"f_Lt": 240, "f_Lc": 200, "f_Tt": 50, "f_Tc": 70, "f_V": 25}
STRONG = dataclasses.replace(GFRP, **STRENGTHS)


def only(**strengths):
    """GFRP that fails in no other way."""
    return dataclasses.replace(GFRP, **dict.fromkeys(STRENGTHS, 900) | strengths)


def patch(place, counts, t, material, fibre=(1, 0, 0)):
    """A mesh of `place(a, b)` on the unit square, with nothing held or loaded; and its points as a grid."""
    a, b = np.meshgrid(*(np.linspace(0, 1, 2 * count + 1) for count in counts), indexing="ij")
    points = np.stack(np.broadcast_arrays(*place(a, b)), axis=2).reshape(-1, 3).astype(float)
    grid = np.arange(len(points)).reshape(a.shape)
    cells = quad9_cells(grid)
    mesh = ShellMesh(
        points=points,
        cells=cells,
        panel=np.zeros(len(cells), int),
        panels=(Panel("shell", t, material, fibre),),
        held=np.zeros((len(points), 6), bool),
        forces=np.zeros((len(points), 3)),
    )
    return mesh, grid


def tracer_for(mesh, factors, moments=None):
    """Below the public call, which takes no moments and stops at strains that these benchmarks pass."""
    structure = mesh_structure(mesh, thick=True)
    if moments is not None:
        structure.forces.reshape(-1, 6)[:, 3:] = moments
    equations = build_equations(structure)
    notable = np.where(structure.freedom < 3, 0.01 * np.ptp(mesh.points), 0.03)
    return equations, Tracer(equations.linearise, np.append(1 / notable**2 / len(mesh.points), 1), factors)


def displacements_at(mesh, factors, moments=None):
    """[factor, point, (x, y, z)]."""
    equations, tracer = tracer_for(mesh, factors, moments)
    found = []
    for point in tracer.follow(tracer.at_rest(equations.start)):
        if point.factor in factors:
            found.append(point.state[: equations.size].reshape(-1, 6)[:, :3])
        if len(found) == len(factors):
            break
    return np.array(found)


def follow(member, imperfections=(), load=N, *, mesh_size=None, theory="thick", units="N-mm", **options):
    """An imperfection may be given as its keywords."""
    if imperfections is not None:
        imperfections = [ob.Imperfection(**each) for each in imperfections]
    analysis = ob.Analysis(theory=theory, mesh_size=mesh_size)
    options = ob.Nonlinear(imperfections, **options)
    return ob.nonlinear(ob.Case(member.section, load, member, analysis, units, nonlinear=options))
