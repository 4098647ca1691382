"""Signature curves with one class of deformation alone.

Local: the junction lines stay straight. Global: the section keeps its shape, and warps as it likes.
Distortional: the section bends as a plane frame moved at its junctions, less all global motion.
The last two leave out the walls' Poisson strain, which a section of fixed shape would lock.
"""

import numpy as np
from scipy.linalg import eigh, null_space

from ..model import Array
from ..model.frozen import FrozenMap, read_only
from .curve import held_straight
from .energy import K00, K11, assemble
from .harmonic import Harmonic
from .series import term_matrices
from .strips import Level, Strips

# A frame shape whose plates stretch by less than this share of its motion is bending.
STRETCHING = 0.3


def pure_curves(strips: Strips, lengths: Array) -> FrozenMap[Array]:
    """Classes that the section does not have are left out."""
    level = strips.level(int(strips.has_level(1)))
    basis, curves = level.basis, {}
    if strips.section.folds.is_fold.any():
        curves["local"] = [wave.factor for wave in held_straight(strips).lowest(lengths)]
    harmonic = Harmonic(assemble(basis, strips.stress, uniaxial=True), basis.size, strips.skew)
    rigid = np.zeros(basis.size, bool)
    rigid[basis.renumber(basis.edges.rigid_index)] = True
    beam, frames = rigid | basis.is_axial, _frame_shapes(level, rigid)

    def lowest(K: Array, G: Array) -> float:
        largest = eigh(G, K, eigvals_only=True)[-1]
        return float(1 / largest) if largest > 1 / strips.ceiling else np.inf

    for length in lengths:
        K, G = harmonic.dense(np.pi / length)
        if frames.size:
            shapes = frames.astype(K.dtype)
            shapes[beam] -= np.linalg.solve(K[beam][:, beam], K[beam] @ frames)
            curves.setdefault("distortional", []).append(
                lowest(*(shapes.conj().T @ M @ shapes for M in (K, G)))
            )
        if (rigid & ~basis.is_axial).any():
            curves.setdefault("global", []).append(lowest(K[beam][:, beam], G[beam][:, beam]))
    return FrozenMap({name: read_only(values) for name, values in curves.items()})


def _frame_shapes(level: Level, rigid: Array) -> Array:
    """[unknown, shape]: the bending deflections under balanced forces at the junctions."""
    basis, section = level.basis, level.strips.section
    points, folds = section.geometry.points, section.folds
    moves = np.zeros((len(basis.mesh.points), 2, basis.size))
    moves[basis.mesh.ends] = np.moveaxis(basis.displacements(np.eye(basis.size), (0.0, 1.0))[..., 1:], 0, -1)
    at_folds = moves[np.flatnonzero(folds.is_fold)].reshape(-1, basis.size)
    loads = at_folds.T @ null_space(at_folds[:, rigid].T, 1e-9) if len(at_folds) else at_folds.T
    free, matrices = ~rigid & ~basis.is_axial, term_matrices(level)
    # A trace of twisting stiffness keeps a hinged outstand from swinging.
    frame = (matrices[K00] + matrices[K11] * 1e-8 / section.geometry.size**2).toarray()
    shapes = np.zeros(loads.shape)
    shapes[free] = np.linalg.solve(frame[free][:, free], loads[free])
    flexibility, turn = np.linalg.eigh(loads.T @ shapes)
    kept = flexibility > 1e-12 * flexibility.max(initial=0)
    shapes = shapes @ turn[:, kept] / flexibility[kept]
    first, last = folds.plate_ends[folds.is_fold[folds.plate_ends].all(axis=1)].T
    chords = points[last] - points[first]
    chords /= np.maximum(np.linalg.norm(chords, axis=1, keepdims=True), 1e-300)
    stretch = (chords[:, None] @ (moves[last] - moves[first]) @ shapes)[:, 0]
    return np.asarray(shapes[:, np.abs(stretch).max(axis=0, initial=0) < STRETCHING])
