"""A section's model with one class of deformation alone.

Local: no flat wall slides in its own plane. Global: the section keeps its shape, and warps as it likes.
Distortional: the deflections under balanced forces on the junction lines.
"""

import numpy as np

from ...model import Array
from ...model.base.frozen import FrozenMap, cached_property, read_only
from ...numerics.batched.family import Roots
from ..assembly.harmonic import Harmonic
from .batches import deflections, lowest_factors
from .builder import ModeBuilder
from .model import SectionModel
from .waves import Waves


def class_curves(builder: ModeBuilder, lengths: Array) -> FrozenMap[Array]:
    """Classes that the section does not have are left out."""
    model = builder.model
    curves = {}
    if model.section.folds.is_line.any():
        curves["local"] = model.held_straight().lowest(lengths)
    if model.distorting_forces.size:
        curves["distortional"] = distortional_waves(model, distorting_loads(model), lengths)
    if model.can_move_rigidly:
        curves["global"] = RigidSection(model).lowest(lengths)
    return FrozenMap({name: read_only(waves.factor) for name, waves in curves.items()})


def distorting_loads(model: SectionModel) -> Array:
    """[pattern, unknown of the search level]."""
    forces = model.on_unknowns(model.search_level, model.distorting_forces).T
    return np.ascontiguousarray(np.kron(forces, np.eye(2)) if model.skew else forces)


def distortional_waves(model: SectionModel, forces: Array, lengths: Array) -> Waves:
    """The lowest mode at each half-wavelength among the deflections under the `distorting_loads`."""
    number = model.search_level
    wavenumbers = np.pi / lengths
    shapes, pushes = deflections(model.level(number).harmonic, wavenumbers, forces)
    flexibility, turn = _eigh(shapes @ forces.T)
    # A restraint may block a pattern altogether.
    moves = flexibility > 1e-12 * flexibility[:, -1:]
    turn *= (moves / np.sqrt(np.where(moves, flexibility, 1)))[:, None]
    values, mixes = _eigh(turn.swapaxes(1, 2) @ (shapes @ pushes.swapaxes(1, 2)) @ turn)
    vectors = ((turn @ mixes[:, :, -1:]).swapaxes(1, 2) @ shapes)[:, 0]
    factors = np.array(
        [1 / value if value > 1 / model.max_factor else np.inf for value in values[:, -1].tolist()]
    )
    return Waves(lengths, Roots(wavenumbers, factors, vectors), number, model.skew)


def _eigh(matrices: Array) -> tuple[Array, Array]:
    """A box has one way to distort, and LAPACK takes long to say that a number is its own eigenvalue."""
    if matrices.shape[1] == 1:
        return matrices[:, 0], np.ones(matrices.shape)
    return np.linalg.eigh(matrices)


class RigidSection:
    """The model with the unknowns that leave the section's shape alone."""

    def __init__(self, model: SectionModel) -> None:
        self.model = model

    @cached_property
    def harmonic(self) -> Harmonic:
        return self.model.rigid_section()

    def lowest(self, lengths: Array) -> Waves:
        model = self.model
        reduced = lowest_factors(self.harmonic, np.pi / lengths, model.max_factor)
        allowed = model.rigid_unknowns.repeat(2) if model.skew else model.rigid_unknowns
        vectors = np.zeros((len(lengths), len(allowed)))
        vectors[:, allowed] = reduced.vectors
        return Waves(lengths, reduced._replace(vectors=vectors), model.search_level, model.skew)
