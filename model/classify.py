"""What kind of mode a displacement field is. Both solvers sample their modes and ask here.

The motion in the section's plane is split in three:

- global: the rigid motion that best explains how the walls slide in their own planes (a local mode
  has no such sliding, so it cannot pass for a translation);
- distortional: what the junction lines do beyond that, with straight plates between them;
- local: the rest, which is plates bending between their junction lines.

Each share is that part's mean square over the section, as a fraction of the sum of the three.
"""

from typing import NamedTuple

import numpy as np

from .frozen import Array
from .section import Section

GLOBAL_KINDS = ("flexural", "torsional", "flexural-torsional", "lateral-torsional")
# Weight of the motion normal to the walls in the rigid fit. It settles what sliding leaves open:
# the twist of an angle about its corner, or a flat plate's sway.
NORMAL_WEIGHT = 0.002
# Twist or sway under this share of the rigid motion is left out of the mode's name.
TRACE = 0.01
# A twist about junction lines that stay put is also a local mode; it is global if the walls hardly bend.
PURE_TWIST = 0.95


class Shares(NamedTuple):
    local: float
    distortional: float
    global_: float


class Motion(NamedTuple):
    shares: Shares
    twist: float  # of the rigid motion, the share that is twist about the shear centre
    line_motion: float  # mean square motion of the junction lines, against the whole field's

    @property
    def holds_lines(self) -> bool:
        return self.line_motion < 0.1

    @property
    def is_global(self) -> bool:
        return self.shares.global_ > (PURE_TWIST if self.holds_lines else 0.5)

    def kind(self, bending: bool) -> str:
        """`bending` says that moments, rather than the axial force, drive the mode."""
        local, distortional, _ = self.shares
        if not self.is_global:
            return "local" if self.holds_lines or local >= distortional else "distortional"
        if self.twist > 1 - TRACE:
            return "torsional"
        if bending:
            return "lateral-torsional"
        return "flexural" if self.twist < TRACE else "flexural-torsional"


class Classifier:
    """For fields sampled at `fraction` along each `wall`, both ends included, with quadrature `weight`."""

    def __init__(self, section: Section, wall: Array, fraction: Array, weight: Array) -> None:
        geometry, folds = section.geometry, section.folds
        self.area = weight * (geometry.t * geometry.width)[wall]
        self.area /= self.area.sum()
        arm = (geometry.at(wall, fraction) - section.properties.pole) / section.properties.polar_radius
        self.rigid = np.zeros((len(wall), 2, 3))
        self.rigid[:, :, :2] = np.eye(2)
        self.rigid[:, :, 2] = arm[:, ::-1] * (-1, 1)
        tangent = geometry.tangent[wall]
        metric = tangent[:, :, None] * tangent[:, None] + NORMAL_WEIGHT * np.eye(2)
        weighted = (self.area[:, None, None] * metric @ self.rigid).reshape(-1, 3)
        self.fit = np.linalg.solve(weighted.T @ self.rigid.reshape(-1, 3), weighted.T)

        sample_at_node = np.zeros(len(geometry.points), int)
        for end in (0, 1):
            samples = np.flatnonzero(np.abs(fraction - end) < 1e-9)
            sample_at_node[geometry.ends[wall[samples], end]] = samples
        bounds = folds.plate_ends[wall]
        along = folds.position[wall, 0] * (1 - fraction) + folds.position[wall, 1] * fraction
        on_fold = folds.is_fold[bounds]
        # An outstand follows its one junction line.
        self.blend = np.where(on_fold[:, :1] & on_fold[:, 1:], np.stack([1 - along, along], axis=1), on_fold)
        self.bounds = sample_at_node[bounds]
        self.has_lines = bool(folds.is_fold.any())

    def motion(self, field: Array, along: Array | None = None) -> Motion:
        """Classify (y, z) displacements [station, sample, 2]; `along` weights the stations."""

        weights = np.ones(len(field)) if along is None else along
        amplitudes = field.reshape(len(field), -1) @ self.fit.T
        rigid = (amplitudes @ self.rigid.reshape(-1, 3).T).reshape(field.shape)
        deforming = field - rigid
        distortional, of_lines = np.einsum(
            "psnlk,nl->psnk", np.array([deforming, field])[:, :, self.bounds], self.blend
        )
        fields = np.array([deforming - distortional, distortional, rigid, of_lines, field])
        squares = (fields * fields.conj()).real.reshape(5, len(field), -1) @ self.area.repeat(2)
        if not squares[-1].any():
            return Motion(Shares(1.0, 0.0, 0.0), 0.0, 0.0)
        # Stations count by how much they move, so that a slight sway cannot hide a buckle at one place.
        weights = weights * squares[-1] / squares[-1].max()
        *parts, lines, whole = (squares @ weights).tolist()
        sway_y, sway_z, twist = (weights @ np.abs(amplitudes) ** 2).tolist()
        shares = Shares(*(part / sum(parts) for part in parts))
        return Motion(
            shares=shares,
            twist=twist / (sway_y + sway_z + twist) if twist else 0.0,
            line_motion=lines / whole if self.has_lines else shares.global_,
        )
