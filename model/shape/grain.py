"""Which way the layers of a solid section run: parallel to the nearest face of a wall."""

import numpy as np

from ..base.frozen import Array
from .sizing import CHUNK, depths
from .triangles import ONE_FACE, Triangles

# A face between two convex corners is a wall's end if it is shorter than this share of the depth behind it.
END_FACE = 0.7
CHORDS = 6


def layer_directions(mesh: Triangles) -> Array:
    """The direction T at each place of the rule, as a complex number of size 1: [triangle, place]."""
    starts, ends = _wall_faces(mesh)
    span = ends - starts
    points = (mesh.on_rule.points @ (1, 1j)).ravel()
    found = np.empty(len(points), complex)
    for first in range(0, len(points), CHUNK):
        part = slice(first, first + CHUNK)
        local = (points[part, None] - starts) / span
        gaps = (local - np.clip(local.real, 0, 1)) * span
        nearest = gaps[np.arange(len(gaps)), np.abs(gaps).argmin(axis=1)]
        found[part] = 1j * nearest / np.abs(nearest)
    return found.reshape(mesh.weights.shape)


def _wall_faces(mesh: Triangles) -> tuple[Array, Array]:
    """The boundary without the ends of walls, as straight lines."""
    first, edge, last = mesh.boundary.T
    points = mesh.points @ (1, 1j)
    starts = points[first]
    span = points[last] - starts
    rise = mesh.rise[edge] @ (1, 1j)
    depth = depths(starts + span / 2, 1j * span / np.abs(span), starts, starts + span)

    is_kept = np.ones(len(first), bool)
    convex_ends = np.flatnonzero(mesh.turns > ONE_FACE)
    for number in set(mesh.faces[convex_ends].tolist()) & set(
        mesh.faces[mesh.following[convex_ends]].tolist()
    ):
        face = mesh.faces == number
        is_kept[face] = np.abs(span[face]).sum() >= END_FACE * depth[face].min()

    lines = []
    for side in np.flatnonzero(is_kept | ~is_kept.any()).tolist():
        share = np.linspace(0, 1, CHORDS + 1 if rise[side] else 2)
        along = starts[side] + share * span[side] + 4 * share * (1 - share) * rise[side]
        lines.append(np.array([along[:-1], along[1:]]))
    return tuple(np.hstack(lines))
