"""A buckled member as the arrays that the page's 3D view takes."""

import base64
from typing import NamedTuple

import numpy as np

from ....model import Array, NonlinearResult, Surface
from ....model.base.units import LENGTH, rounded, with_unit
from ....model.results.captions import factored_text, governing_text
from ....model.results.vibration import AnyMode
from ....model.shell_mesh import SIDES
from ...present.plots.scene import amplitude, caption, solid_ends

# Walls that meet at less than this angle are facets of one curve.
SHARP = np.cos(np.radians(35))


class Scene(NamedTuple):
    name: str
    caption: str
    arrays: dict[str, str] | None = None  # each in base 64
    legend: str = ""
    is_failure: bool = False
    half_wavelength: float | None = None


def mode_scene(name: str, mode: AnyMode) -> Scene:
    surface = mode.surface
    sizes = np.linalg.norm(surface.displacement, axis=1)
    return Scene(
        name=name,
        caption=caption(name, mode),
        arrays=_arrays(surface, amplitude(mode) * surface.displacement, sizes),
        legend="Displacement / largest",
        half_wavelength=getattr(mode, "half_wavelength", None),
    )


def path_scene(result: NonlinearResult) -> Scene:
    """The member at its resistance."""
    from ...present.plots.path import magnification

    shapes = result.shapes
    step = result.shown_step
    moved = shapes.displacement[step]
    sizes = np.linalg.norm(moved, axis=1)
    times = magnification(shapes.points, float(sizes.max()))
    factor = result.steps.factor.item(step)
    deflection = with_unit(result.steps.deflection.item(step), LENGTH, result.units)
    parts = [
        factored_text(result.load, factor, result.units),
        f"factor {rounded(factor)}",
        f"deflection {deflection}",
    ]
    scale = "true scale" if times == 1 else f"displacements × {times}"
    index = shapes.failure_index
    surface = Surface(shapes.points, shapes.cells, moved, shapes.thickness, shapes.wall)
    return Scene(
        name="failure",
        caption=f"At {governing_text(result)}\n{', '.join(filter(None, parts))}; {scale}",
        arrays=_arrays(surface, times * moved, sizes / sizes.max() if index is None else index[step]),
        legend="Displacement / largest" if index is None else "Failure index; grey is not checked",
        is_failure=index is not None,
    )


def _arrays(surface: Surface, displacement: Array, values: Array) -> dict[str, str]:
    """`values` colour the points from 0 to 1. A negative one is grey."""
    arrays = {
        "points": surface.points.astype("<f4"),
        "displacement": displacement.astype("<f4"),
        "values": values.astype("<f4"),
        "cells": surface.cells.astype("<u4"),
        "edges": _sharp_edges(surface).astype("<u4"),
        "ends": _end_faces(surface).astype("<u4"),
    }
    return {name: base64.b64encode(array.tobytes()).decode() for name, array in arrays.items()}


def _sharp_edges(surface: Surface) -> Array:
    """Free edges and junctions, as [edge, 3 points]."""
    points = surface.points
    cells = surface.cells
    sides = cells[:, SIDES].reshape(-1, 3)
    normals = np.cross(points[cells[:, 5]] - points[cells[:, 7]], points[cells[:, 6]] - points[cells[:, 4]])
    normals = np.repeat(normals / np.linalg.norm(normals, axis=1)[:, None], len(SIDES), axis=0)
    # Walls need not share their points, so sides are matched by where their middles lie.
    middles = np.rint(points[sides[:, 1]] / np.ptp(points, axis=0).max() * 1e6 + 0.123) @ (1, np.pi, np.e)
    _, first, place, counts = np.unique(middles, return_index=True, return_inverse=True, return_counts=True)
    turns = np.abs((normals * normals[first[place]]).sum(axis=1)) < SHARP
    return np.asarray(sides[first[(counts != 2) | (np.bincount(place, turns) > 0)]])


def _end_faces(surface: Surface) -> Array:
    """The triangles that close a solid."""
    faces = solid_ends(surface)
    return np.asarray(faces[:, [(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)]].reshape(-1, 3))
