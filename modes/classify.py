"""What kind of mode a displacement field is. Both solvers sample their modes and ask here.

A wave along the member is resisted by each wall in two ways: as a girder, where the wall slides in its
own plane and so warps and shears, and as a plate, where it moves out of that plane. Then:

- global is the rigid motion of the section that leaves the least of that energy unexplained;
- distortional is the rest, as far as its energy is the girders', which means that junction lines move;
- local is the rest, as far as its energy is the plates'.

Where the junction lines can only move rigidly, as in an I or a channel, all the rest is local.
No step asks how stiff a spring or tie is, and a rounded corner tends to a sharp one as it shrinks.
"""

import math
import sys
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..model.base.frozen import Array
from ..model.results.results import Shares
from ..model.section.rigid import rigid_shapes
from ..model.section.section import Section
from ..model.stress import Loading
from . import measure
from .measure import Sampled

# Twist or sway under this share of the rigid motion is left out of the mode's name.
TRACE = 0.01
# So is a twist that does less than this share of the sway's work.
IDLE_TWIST = 0.1
# A rigid motion in which no wall slides, like the twist of an angle, is also plate buckling. There the
# walls' bending counts this many times over, so that the mode is global only if it is 95% rigid.
STILL_BENDING = 19.0
# In section sizes. Longer waves have the same classes, and would only bring round-off.
LONGEST_WAVE = 100.0
# A rigid link along the member, in units of the stiffest wall's shear stiffness.
RIGID_LINK = 1e3
TINY = sys.float_info.min


class Motion(NamedTuple):
    shares: Shares
    twist: float  # of the rigid motion, the share that is twist about the shear centre
    # The mean square motion of the junctions (or else the linked nodes) over that of the whole field.
    line_motion: float

    @property
    def is_still_twist(self) -> bool:
        """A rigid motion about lines that stay put, which is the buckling of outstands too."""
        return self.family == "global" and self.line_motion < 0.1

    @property
    def is_sway(self) -> bool:
        """A rigid motion that carries the lines with it, which no local mode does."""
        return self.family == "global" and not self.is_still_twist

    @property
    def family(self) -> str:
        """Local, distortional or global."""
        if self.shares.global_ > max(0.5, 2 * self.shares.distortional):
            return "global"
        return "local" if self.shares.local >= self.shares.distortional else "distortional"

    def kind(self, loading: Loading) -> str:
        if self.family != "global":
            return self.family
        if self.twist > 1 - TRACE:
            return "torsional"
        if not loading.is_bending:
            return "flexural" if self.twist < TRACE else "flexural-torsional"
        # A moment does work only through the twist: 2·M·θ′·v′, against the force's N·v′².
        is_idle = self.twist < 1e-10 or 2 * loading.eccentricity * self.twist**0.5 < IDLE_TWIST
        return "flexural" if self.twist < TRACE and is_idle else "lateral-torsional"


@dataclass(eq=False)
class Classifier:
    """Classifies the (y, z) displacements at a set of samples round one section."""

    section: Section
    sampled: Sampled
    can_distort: bool

    @cached_property
    def rigid(self) -> Array:
        """[sample × (y, z), rigid motion]."""
        wall = self.sampled.wall
        return rigid_shapes(self.section, wall, self.sampled.fraction).reshape(2 * len(wall), -1)

    def of_member(self, field: Array, x: Array) -> Motion:
        """Classify (y, z) displacements [station, sample, 2] at the stations `x`.

        The load works on their slopes. So those count, and a slight sway cannot hide a short buckle.
        """
        area = self.sampled.weight * self.sampled.walls["area"][self.sampled.wall]
        steps = np.diff(x)[:, None, None]
        slopes = np.diff(field, axis=0) / steps
        bending = area @ (np.diff(slopes, axis=0) ** 2 / ((steps[1:] + steps[:-1]) / 2)).sum(axis=0).sum(
            axis=1
        )
        slopes *= np.sqrt(steps)
        turning = area @ (slopes**2).sum(axis=0).sum(axis=1)
        return self.of_wave(np.ascontiguousarray(slopes), math.sqrt(bending / turning) if turning else 0.0)

    def of_wave(self, parts: Array, wavenumber: float) -> Motion:
        """Classify the (y, z) amplitudes [part, sample, 2] of a sine wave, such as its real and imaginary parts."""
        wavenumber = max(wavenumber, math.pi / (LONGEST_WAVE * self.section.geometry.size))
        found = measure.measure(self.sampled, len(self.section.bodies), parts, wavenumber)
        moving = found[measure.RIGID_SIZE]
        deforming = found[measure.REST_SIZE]
        if not moving + deforming:
            return Motion(Shares(1.0, 0.0, 0.0), 0.0, 0.0)
        # The girders' shares of the energy.
        of_rigid = found[measure.RIGID_GIRDERS] / max(found[measure.RIGID_ENERGY], TINY)
        of_rest = found[measure.REST_GIRDERS] / max(found[measure.REST_ENERGY], TINY)
        deforming *= 1 + (STILL_BENDING - 1) * (1 - of_rigid) ** 4
        global_ = moving / (moving + deforming)
        distortional = (1 - global_) * of_rest if self.can_distort else 0.0

        twist = found[measure.TWIST]
        line_motion = math.inf
        if lines := found[measure.LINE_SAMPLES]:
            line_motion = found[measure.ON_LINES] / lines / max(found[measure.WHOLE_SIZE], TINY)
        return Motion(
            shares=Shares(max(1 - global_ - distortional, 0.0), distortional, global_),
            twist=twist / (found[measure.SWAY_Y] + found[measure.SWAY_Z] + twist) if twist else 0.0,
            line_motion=line_motion,
        )


def build_classifier(
    section: Section, wall: Array, fraction: Array, weight: Array, *, can_distort: bool
) -> Classifier:
    """For fields sampled at `fraction` along each `wall`, both ends included, with quadrature `weight`."""
    sampled = Sampled(_walls(section), _axial_links(section), wall, fraction, weight)
    return Classifier(section, sampled, can_distort)


def _walls(section: Section) -> Array:
    geometry = section.geometry
    properties = section.properties
    on_line = section.folds.is_junction.tolist()
    if not any(on_line):
        for link in section.links:
            for node, direction, _ in link.terms:
                on_line[section.node_index[node]] |= direction in ("y", "z")
    bodies = section.body.tolist()
    poles = [(*body.properties.pole, body.properties.polar_radius) for body in section.bodies]
    total_area = sum([line.t * line.width for line in geometry.lines])
    rows = []
    for wall, (first, last, t, width, cos, sin), ratio, shearing, slides in zip(
        section.walls,
        geometry.lines,
        properties.modular_ratio.tolist(),
        properties.shear_conductance.tolist(),
        _slides(section),
        strict=True,
    ):
        y, z = geometry.places[first]
        pole_y, pole_z, radius = poles[bodies[first]]
        rows.append(
            (
                first, last, bodies[first],
                (y - pole_y) / radius, (z - pole_z) / radius, width * cos / radius, width * sin / radius,
                cos, sin, width, t * width / total_area,
                properties.E * ratio * t * width, shearing, wall.plate.D.item(0, 0) * width,
                slides, on_line[first], on_line[last],
            )
        )  # fmt: skip
    return np.array(rows, measure.WALL)


def _slides(section: Section) -> list[bool]:
    """The facets of a rounded corner slide when it merely turns, which moves no junction line.

    Those on the side of a free edge are kept, since they may be most of a lip.
    """
    walls_at = section.geometry.walls_at
    lines = section.junction_lines
    return [
        not in_corner or len(walls_at[first]) == 1 or len(walls_at[last]) == 1
        for in_corner, (first, last) in zip(lines.in_corner.tolist(), lines.plate_ends.tolist(), strict=True)
    ]


def _axial_links(section: Section) -> Array:
    links = [link for link in section.links if link.is_longitudinal and link.stiffness]
    strains = np.zeros((len(links), len(section.nodes)))
    for number, link in enumerate(links):
        stiffness = min(link.stiffness, RIGID_LINK * section.properties.shear_conductance.max())
        for node, _, coefficient in link.terms:
            strains[number, section.node_index[node]] += coefficient * math.sqrt(stiffness)
    return strains
