"""The local or the global mode of a member, where it is not among the lowest."""

import copy
from functools import partial

import numpy as np

from ..model import Array, Mode
from ..model.eigen import lowest_roots
from ..model.follow import FOLLOWED, follow_global
from .loaded import LoadedMember
from .shell import point_unknowns
from .stability import is_rough


def held_local(model: LoadedMember) -> Mode | None:
    """The lowest mode with the junction lines held straight."""
    lines = model.supports.lines_held()[model.ordering.original]
    if not lines.any():
        return None
    pencil = copy.copy(model.pencil)
    pencil.free = pencil.free * ~lines
    factors, vectors = lowest_roots(pencil, 1, model.ceiling)
    if not len(factors) or is_rough(model.grid.cells, model.translations(vectors[:, 0])):
        return None
    return model.mode(float(factors[0]), vectors[:, 0], "local", "with the junction lines held straight")


def followed_global(model: LoadedMember) -> Mode | None:
    spread = partial(_section_forces, model)
    root = follow_global(
        model.pencil, model.unshifted, model.ceiling, spread, lambda vector: model.motion(vector).is_global
    )
    return model.mode(*root, note=FOLLOWED) if root else None


def _section_forces(model: LoadedMember, forces: Array) -> Array:
    """The resultants of `forces` [unknown, vector] at each station, spread so as to move the section rigidly."""
    grid, classifier = model.grid, model.grid.classifier
    unknowns = model.ordering.number[point_unknowns(grid.samples)[..., 1:3]].reshape(len(grid.x), -1)
    repeats = np.bincount(unknowns.ravel())[unknowns]
    resultants = classifier.rigid.reshape(-1, 3).T @ (forces[unknowns] / repeats[..., None])
    spread = np.zeros(forces.shape)
    np.add.at(spread, unknowns, classifier.fit.T @ resultants)
    return spread
