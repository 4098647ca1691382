"""The stresses of beam theory on the centre lines, compression positive."""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .base.errors import InputError, suggestion
from .base.frozen import Array, cached_property
from .load import Load
from .section.properties import line_moments, potential, product_integral
from .section.section import Section


@dataclass(frozen=True, eq=False)
class Stress:
    normal: Array  # [wall, end]: linear between the ends
    shear: Array  # [wall, (start, middle, end)]: τ_xs, parabolic

    def normal_at(self, wall: Array, fraction: Array) -> Array:
        return np.asarray(self.normal[wall, 0] * (1 - fraction) + self.normal[wall, 1] * fraction)

    def shear_at(self, wall: Array, fraction: Array) -> Array:
        start, middle, end = np.moveaxis(self.shear[wall], -1, 0)
        bulge = middle - (start + end) / 2
        return np.asarray(start + (end - start) * fraction + 4 * bulge * fraction * (1 - fraction))

    @cached_property
    def compression(self) -> float:
        return float(max([0.0, *self.normal.ravel().tolist()]))

    @cached_property
    def peak_shear(self) -> float:
        peak = 0.0
        for start, middle, end in self.shear.tolist():
            if not (start or middle or end):
                continue
            peak = max(peak, abs(start), abs(end))
            bulge = middle - (start + end) / 2
            if abs(end - start) < 4 * abs(bulge):
                peak = max(peak, abs(middle + (end - start) ** 2 / (16 * bulge)))
        return peak

    @property
    def peak(self) -> float:
        """The stress that results quote: the largest compression, or under shear alone the largest shear."""
        return self.compression or self.peak_shear


def bending_strain(section: Section, M_y: float, M_z: float) -> Array:
    """E × strain at each node, for moments that the centre lines alone carry."""
    return np.array(_bending_strain(section, M_y, M_z))


def _bending_strain(section: Section, M_y: float, M_z: float) -> list[float]:
    moments = line_moments(section.line_properties)
    along_y, along_z = moments.solve(M_z, M_y)
    uncarried = (
        moments.yy * along_y + moments.yz * along_z - M_z,
        moments.yz * along_y + moments.zz * along_z - M_y,
    )
    if math.hypot(*uncarried) > 1e-6 * math.hypot(M_y, M_z):
        raise InputError(
            "load",
            "a flat section bent or sheared out of its plane has no centre-line stress, and does not buckle",
            "Load it in its own plane",
        )
    centre_y, centre_z = section.line_properties.centroid
    return [(y - centre_y) * along_y + (z - centre_z) * along_z for y, z in section.geometry.places]


def shear_stress(section: Section, V_y: float, V_z: float) -> Array:
    """τ_xs [wall, (start, middle, end)] that balances dM_z/dx = V_y and dM_y/dx = V_z without twist."""
    if not (V_y or V_z):
        return np.zeros((len(section.walls), 3))
    return balancing_shear(section, _bending_strain(section, V_z, V_y))


def balancing_shear(section: Section, growth: Sequence[float]) -> Array:
    """τ_xs [wall, (start, middle, end)] where E × strain at the nodes grows along the member at these rates."""
    geometry = section.geometry
    conductance = section.line_properties.shear_conductance.tolist()
    gathered = []
    supply = [0.0] * len(growth)
    unbalanced = [0.0] * len(growth)
    scale = 0.0
    for line, area in zip(geometry.lines, wall_areas(section), strict=True):
        # Each wall gathers flow as its compression grows along the member: dq/ds = t·dσ/dx.
        first = growth[line.first] * area
        last = growth[line.last] * area
        mean = (2 * first + last) / 6
        gathered.append((-mean, (3 * first + last) / 8 - mean, (first + last) / 2 - mean))
        supply[line.first] += gathered[-1][0]
        supply[line.last] -= gathered[-1][2]
        unbalanced[geometry.roots[line.first]] += first + last
        scale += abs(first) + abs(last)
    if max(map(abs, unbalanced)) > 1e-6 * scale:
        raise InputError(
            "load",
            "a moment that varies along the member needs shear flow between parts that no wall joins",
            "Join them by walls, or give the loads on the span",
        )
    slip = potential(geometry, conductance, supply)
    stresses = []
    for line, of_wall, flows in zip(geometry.lines, conductance, gathered, strict=True):
        uniform = of_wall * (slip[line.last] - slip[line.first])
        stresses.append([(flow + uniform) / line.t for flow in flows])
    return np.array(stresses)


def wall_areas(section: Section) -> list[float]:
    """Each weighted by its modulus."""
    ratios = section.line_properties.modular_ratio.tolist()
    return [ratio * line.t * line.width for ratio, line in zip(ratios, section.geometry.lines, strict=True)]


class Loading(NamedTuple):
    """What the name of a global mode depends on."""

    is_bending: bool  # the stress is so far from uniform that the member is a beam rather than a column
    eccentricity: float  # M / N, in polar radii; infinite where there is no net compression


def describe_loading(section: Section, stress: Stress) -> Loading:
    geometry = section.geometry
    properties = section.line_properties
    strains: list[float] = []
    force = moment_y = moment_z = 0.0
    for line, ratio, (first, last) in zip(
        geometry.lines, properties.modular_ratio.tolist(), stress.normal.tolist(), strict=True
    ):
        strains += first / ratio, last / ratio
        for node, share in ((line.first, 2 * first + last), (line.last, first + 2 * last)):
            y, z = geometry.places[node]
            on_node = line.t * line.width * share / 6
            force += on_node
            moment_y += on_node * (z - properties.pole[1])
            moment_z += on_node * (y - properties.pole[0])
    is_sheared = stress.peak_shear > stress.compression
    eccentricity = math.inf
    # The net force of a moment or a bimoment is round-off.
    if force > 1e-9 * stress.compression * properties.A and not is_sheared:
        eccentricity = math.hypot(moment_y, moment_z) / force / properties.polar_radius
    return Loading(is_bending=min(strains) < 0.5 * max(strains) or is_sheared, eccentricity=eccentricity)


def carried_moments(
    section: Section, load: Load, moments: tuple[float, float], *, of_true_shape: bool = False
) -> tuple[float, float]:
    """M_y and M_z, with what the restraints add in restrained bending to keep each in its own plane."""
    M_y, M_z = moments
    if load.bending != "restrained":
        return M_y, M_z
    properties = section.properties if of_true_shape else section.line_properties
    I_z, I_yz, I_y = (
        (properties.I_z, properties.I_yz, properties.I_y) if of_true_shape else line_moments(properties)
    )
    if not properties.I_yz or not I_y * I_z:
        return M_y, M_z
    return M_y + M_z * I_yz / I_z, M_z + M_y * I_yz / I_y


def section_stress(section: Section, load: Load, moments: tuple[float, float] | None = None) -> Stress:
    """`moments` replace the M_y and M_z of the load."""
    M_y, M_z = carried_moments(section, load, moments or (load.M_y, load.M_z))
    properties = section.line_properties
    lines = section.geometry.lines
    strains = [load.N / properties.A] * len(section.nodes)
    if M_y or M_z:
        strains = list(map(operator.add, strains, _bending_strain(section, M_y, M_z)))
    if load.B:
        if not properties.I_w or properties.I_w < 1e-9 * properties.I_1 * section.geometry.size**2:
            raise InputError("load.B", "this section has no warping constant to carry a bimoment", "Remove B")
        strains = (strains + load.B * properties.warping / properties.I_w).tolist()
    normal: list[float] = []
    for line, ratio in zip(lines, properties.modular_ratio.tolist(), strict=True):
        normal += strains[line.first] * ratio, strains[line.last] * ratio
    if load.stresses:
        if unknown := load.stresses.keys() - section.nodes.keys():
            node = min(unknown)
            raise InputError(
                f"load.stresses.{node}", "there is no such node", suggestion(node, section.nodes)
            )
        if missing := section.nodes.keys() - load.stresses.keys():
            node = min(missing)
            raise InputError("load.stresses", f"node {node!r} has none", "Give a stress at every node")
        given = [load.stresses[node] for wall in section.walls for node in wall.nodes]
        normal = list(map(operator.add, normal, given))
    # Round-off at a neutral axis is not compression.
    noise = 1e-12 * max(map(abs, normal))
    normal = [stress if abs(stress) >= noise else 0.0 for stress in normal]
    V_z, V_y = carried_moments(section, load, (load.V_z, 0.0))
    return Stress(np.array(normal).reshape(-1, 2), shear_stress(section, V_y, V_z))


def axial_strain(section: Section, load: Load, points: Array) -> Array:
    """By plane sections of the true shape, at `points` [..., (y, z)]. Compression is positive."""
    assert section.solid
    axial, centroid, bending = section.solid.moments
    M_y, M_z = carried_moments(section, load, (load.M_y, load.M_z), of_true_shape=True)
    return np.asarray(load.N / axial + (points - centroid) @ np.linalg.solve(bending, [M_z, M_y]))


def resultants(section: Section, load: Load) -> dict[str, float]:
    """N, M_y and M_z of the load's stresses, about the centroid and without round-off."""
    geometry = section.geometry
    normal = section_stress(section, load).normal
    arms = (geometry.points - section.line_properties.centroid)[geometry.ends] / geometry.size
    shapes = np.concatenate([np.ones((len(arms), 2, 1)), arms[..., ::-1]], axis=2)
    sums = product_integral(geometry.t * geometry.width, shapes, normal[..., None])[:, 0]
    sums[np.abs(sums) < 1e-6 * np.abs(normal).max() * (geometry.t @ geometry.width)] = 0
    return dict(zip(("N", "M_y", "M_z"), (sums * (1, geometry.size, geometry.size)).tolist(), strict=True))


def compressed_widths(section: Section, stress: Stress) -> tuple[list[float], list[float]]:
    """For each wall: the width of its plate that can buckle, and how near the stress is to buckling that width.

    A plate that is partly in tension buckles like a whole one of twice its compressed width.
    """
    plates = section.folds.plate.tolist()
    widths = [0.0] * len(plates)
    pressures = []
    for wall, line, plate, normal, shear in zip(
        section.walls,
        section.geometry.lines,
        plates,
        stress.normal.tolist(),
        stress.shear.tolist(),
        strict=True,
    ):
        high = max(0.0, *normal)
        if any(shear):
            widths[plate] += line.width
        elif high:
            widths[plate] += line.width * 2 * high / max(high - min(normal), 2 * high)
        D = wall.plate.D
        pressures.append(max(high, *map(abs, shear)) * line.t / math.sqrt(D.item(0, 0) * D.item(1, 1)))
    width = [widths[plate] for plate in plates]
    return width, [pressure * of_wall**2 for pressure, of_wall in zip(pressures, width, strict=True)]
