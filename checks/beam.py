"""A section as the numbers of beam theory, any of which a table may replace."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..model import Array, Section
from ..model.base.arguments import checked_arguments
from ..model.base.errors import InputError, finite, positive, suggestion
from ..model.base.frozen import Frozen
from ..model.design import TABULATED
from ..model.section.geometry import Point
from ..model.section.properties import Moments, line_moments
from ..model.section.solid import WARPING_NOISE, without_noise
from ..model.solid.shear_stress import peak_shear
from ..model.stress import Stress, shear_stress, wall_areas
from .base.plates import OutOfScope


@checked_arguments
@dataclass(frozen=True, repr=False)
class Beam(Frozen):
    """A section as the numbers of beam theory. `Beam.of` makes one.

    Args:
        E: The modulus in which the properties are stated.
        G: The shear modulus in which they are stated.
        A: The area.
        I_y: The second moment ∫z².
        I_z: The second moment ∫y².
        I_yz: The product moment ∫yz.
        J: St Venant's torsion constant.
        I_w: The warping constant.
        A_vy: The area that carries shear along y.
        A_vz: The area that carries shear along z.
        W_y: The section modulus about y, to the furthest outside fibre.
        W_z: The same about z.
        offset: The (y, z) of the shear centre from the centroid.
        symmetric: Whether bending about y, and about z, is free of the Wagner effect.
        wagner: ∫σ·r² dA about the shear centre under a unit M_y, and under a unit M_z.
        shear_ratio: The G of the walls that carry shear along y, and along z, over `G`. Of a true
            shape, it makes `G` times the shear area the stiffness that its warping gives.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.Beam.of(section).A)
        5900
    """

    E: float
    G: float
    A: float
    I_y: float
    I_z: float
    I_yz: float
    J: float
    I_w: float
    A_vy: float
    A_vz: float
    W_y: float
    W_z: float
    offset: tuple[float, float]
    symmetric: tuple[bool, bool] = field(repr=False)
    wagner: tuple[float, float] = field(default=(0.0, 0.0), repr=False)
    shear_ratio: tuple[float, float] = field(default=(1.0, 1.0), repr=False)

    @staticmethod
    @checked_arguments
    def of(section: Section, tabulated: Mapping[str, float] | None = None) -> "Beam":
        """The beam that a section makes.

        Args:
            section: Any section.
            tabulated: Values that replace the computed ones, by name.

        Returns:
            The beam, for the global formulas.

        Raises:
            OutOfScope: The section is a flat plate, or has parts that no wall joins.

        Example:
            >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
            >>> ob.checks.Beam.of(section, tabulated={"I_z": 1.35e7}).I_z
            13500000.0
        """
        properties = section.properties
        given = dict(tabulated or {})
        if given:
            _check_tabulated(given)
        moments = line_moments(properties)
        is_flat = moments.yy * moments.zz - moments.yz**2 < 1e-12 * properties.I_1**2
        if properties.I_w is None or properties.shear_centre is None or (is_flat and not section.solid):
            raise OutOfScope("section", "beam theory covers neither flat plates nor parts that no wall joins")
        values = {
            key: getattr(properties, key) for key in ("E", "G", "A", "I_y", "I_z", "I_yz", "J", "I_w")
        } | given
        if values["I_y"] * values["I_z"] <= values["I_yz"] ** 2:
            raise OutOfScope(
                "section.properties", "I_y·I_z is under I_yz²", "Give them about y and z, not principal axes"
            )
        W_y, W_z = section_moduli(section, Moments(values["I_z"], values["I_yz"], values["I_y"]))
        if section.solid:
            (A_vy, A_vz), shear_ratio = _true_shear(section, given)
            wagner_y, wagner_z = _true_wagner(section)
        else:
            A_vy, A_vz = _shear_areas(section)
            shear_ratio = _shear_ratios(section)
            wagner_y, wagner_z = wagner_terms(section, moments)
        offset_y = properties.shear_centre[0] - properties.centroid[0]
        offset_z = properties.shear_centre[1] - properties.centroid[1]
        noise = 1e-6 * section.geometry.size
        return Beam(
            **({"A_vy": A_vy, "A_vz": A_vz, "W_y": W_y, "W_z": W_z} | values),
            offset=(offset_y, offset_z),
            symmetric=(
                abs(wagner_y) + abs(offset_z) < noise and not properties.I_yz,
                abs(wagner_z) + abs(offset_y) < noise and not properties.I_yz,
            ),
            wagner=(wagner_y if abs(wagner_y) >= noise else 0.0, wagner_z if abs(wagner_z) >= noise else 0.0),
            shear_ratio=shear_ratio,
        )

    @property
    def principal(self) -> tuple[Array, Array]:
        """The second moments, least first, and the directions [(y, z), axis] in which they resist bending."""
        axes = principal_axes(self)
        return np.array([axis.moment for axis in axes]), np.array([(axis.y, axis.z) for axis in axes]).T

    @property
    def polar_radius(self) -> float:
        return math.sqrt((self.I_y + self.I_z) / self.A + math.hypot(*self.offset) ** 2)

    def turned(self) -> "Beam":
        """With y and z exchanged."""
        pairs = (("I_y", "I_z"), ("A_vy", "A_vz"), ("W_y", "W_z"))
        swapped = {one: getattr(self, other) for pair in pairs for one, other in (pair, pair[::-1])}
        for name in ("offset", "symmetric", "wagner", "shear_ratio"):
            swapped[name] = getattr(self, name)[::-1]
        return dataclasses.replace(self, **swapped)


class Axis(NamedTuple):
    """A principal second moment, and the direction in which it resists bending."""

    moment: float
    y: float
    z: float


def principal_axes(beam: Beam) -> tuple[Axis, Axis]:
    """The minor one first."""
    if not beam.I_yz:
        along_y = Axis(beam.I_z, 1.0, 0.0)
        along_z = Axis(beam.I_y, 0.0, 1.0)
        return (along_y, along_z) if beam.I_z <= beam.I_y else (along_z, along_y)
    major = (beam.I_y + beam.I_z) / 2 + math.hypot((beam.I_y - beam.I_z) / 2, beam.I_yz)
    minor = (beam.I_y * beam.I_z - beam.I_yz**2) / major
    angle = math.atan2(2 * beam.I_yz, beam.I_z - beam.I_y) / 2
    return Axis(minor, -math.sin(angle), math.cos(angle)), Axis(major, math.cos(angle), math.sin(angle))


def _check_tabulated(given: Mapping[str, float]) -> None:
    known = [each.name for each in dataclasses.fields(Beam)]
    if unknown := given.keys() - known:
        key = min(unknown)
        raise InputError(f"tabulated.{key}", "a beam has no such value", suggestion(key, known))
    for key in sorted(given.keys() & ({"E", "G", *TABULATED} - {"I_w"})):
        positive(f"tabulated.{key}", given[key], "this")
    if finite("tabulated.I_w", given.get("I_w", 0)) < 0:
        raise InputError("tabulated.I_w", "this cannot be negative", "Give zero or more")


def section_moduli(section: Section, inertia: Moments) -> tuple[float, float]:
    """W_y and W_z."""
    centre_y, centre_z = section.properties.centroid
    yy, yz, zz = inertia
    fibres = [(y - centre_y, z - centre_z) for y, z in _outside_fibres(section)]
    determinant = yy * zz - yz**2
    return (
        determinant / max([abs(yy * z - yz * y) for y, z in fibres]),
        determinant / max([abs(zz * y - yz * z) for y, z in fibres]),
    )


def _outside_fibres(section: Section) -> list[Point]:
    """The corners of each wall's rectangle, and the point where the outer faces of two walls meet."""
    if section.solid:
        return [(y, z) for y, z in section.solid.outside.tolist()]
    geometry = section.geometry
    fibres: list[Point] = []
    for first, last, t, _, cos, sin in geometry.lines:
        face_y = -sin * t / 2
        face_z = cos * t / 2
        for y, z in (geometry.places[first], geometry.places[last]):
            fibres += (y + face_y, z + face_z), (y - face_y, z - face_z)
    for node, walls in enumerate(geometry.walls_at):
        if len(walls) != 2:
            continue
        one, other = (geometry.lines[wall] for wall in walls)
        sine = abs(one.cos * other.sin - one.sin * other.cos)
        # A sharper corner is cut off, and a blunter one is as good as straight.
        if sine > 0.7:
            along_one = other.t / (2 * sine) * (1 if one.last == node else -1)
            along_other = one.t / (2 * sine) * (1 if other.last == node else -1)
            y, z = geometry.places[node]
            y += along_one * one.cos + along_other * other.cos
            z += along_one * one.sin + along_other * other.sin
            fibres.append((y, z))
    return fibres


def wagner_terms(section: Section, moments: Moments) -> tuple[float, float]:
    """∫σ·r² dA under a unit M_y, and under a unit M_z, by Simpson's rule on each wall."""
    places = section.geometry.places
    centre_y, centre_z = section.properties.centroid
    pole_y, pole_z = section.properties.pole
    with_y = with_z = 0.0
    for line, area in zip(section.geometry.lines, wall_areas(section), strict=True):
        y_0, z_0 = places[line.first]
        y_1, z_1 = places[line.last]
        for y, z, weight in ((y_0, z_0, 1), ((y_0 + y_1) / 2, (z_0 + z_1) / 2, 4), (y_1, z_1, 1)):
            polar = area * weight / 6 * ((y - pole_y) ** 2 + (z - pole_z) ** 2)
            with_y += polar * (y - centre_y)
            with_z += polar * (z - centre_z)
    yy, yz, zz = moments
    determinant = yy * zz - yz**2
    return (yy * with_z - yz * with_y) / determinant, (zz * with_y - yz * with_z) / determinant


def _true_wagner(section: Section) -> tuple[float, float]:
    assert section.solid
    found = section.solid.rigidities
    under_M_z, under_M_y = np.linalg.solve(found.bending, found.wagner).tolist()
    noise = 4 * WARPING_NOISE * section.geometry.size
    return without_noise(under_M_y, noise), without_noise(under_M_z, noise)


def _true_shear(section: Section, given: Mapping[str, float]) -> tuple[Point, Point]:
    """The shear areas and `shear_ratio`. The areas serve for strength too, so a thin place lowers them."""
    properties = section.properties
    assert section.solid and properties.A_vy and properties.A_vz
    by_energy = np.array([properties.A_vy, properties.A_vz])
    if section.profile and not section.profile.outer_radius:
        areas = np.minimum(by_energy, _shear_areas(section))
    else:
        areas = np.minimum(by_energy, np.reciprocal(peak_shear(section.solid).of_forces))
    of_walls = (1, 1) if section.is_outline else _shear_ratios(section)
    ratios = np.where(["A_vy" in given, "A_vz" in given], of_walls, by_energy / areas)
    return (areas.item(0), areas.item(1)), (ratios.item(0), ratios.item(1))


def _shear_ratios(section: Section) -> tuple[float, float]:
    """Each wall counts by its area, and by how nearly it lies along the force."""
    area_y = area_z = stiffness_y = stiffness_z = 0.0
    for wall, (_, _, t, width, cos, sin) in zip(section.walls, section.geometry.lines, strict=True):
        area_y += t * width * cos**2
        area_z += t * width * sin**2
        stiffness_y += t * width * cos**2 * wall.material.G_LT
        stiffness_z += t * width * sin**2 * wall.material.G_LT
    G = section.properties.G
    return stiffness_y / area_y / G, stiffness_z / area_z / G


def _shear_areas(section: Section) -> tuple[float, float]:
    """CNR table 4-2 for its shapes; for others, the area that carries the peak shear stress."""
    profile = section.profile
    if profile and profile.shape == "box":
        return 2 * profile.b_f * profile.t_f, 2 * profile.b_w * profile.t_w
    if profile and profile.shape in ("I", "C", "Z", "lipped-C"):
        return 2 * profile.b_f * profile.t_f / 1.2, profile.b_w * profile.t_w
    peaks = [Stress(np.zeros(0), shear_stress(section, *force)).peak_shear for force in ((1, 0), (0, 1))]
    return 1 / peaks[0], 1 / peaks[1]
