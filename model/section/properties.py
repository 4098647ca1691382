"""Section properties of thin-walled beam theory, weighted by each wall's modulus."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..base.frozen import Array, Frozen, read_only
from .geometry import Geometry, Point
from .material import Material, PlateStiffness

# A section whose least second moment is under this share of its largest is a flat plate.
FLAT = 1e-10


@dataclass(frozen=True, repr=False, eq=False)
class Properties(Frozen):
    """What `Section.properties` gives: those of the equivalent section with `E` and `G` throughout.

    Attributes:
        E: The modulus of the section's reference material.
        G: Its shear modulus.
        A: The area.
        I_y: ∫z² about the centroid, each wall's own bending included.
        I_z: The same for ∫y².
        I_yz: The same for ∫yz.
        I_1: The major principal second moment.
        I_2: The minor one.
        principal_angle: The angle of the major axis in degrees, from y towards z.
        J: St Venant's torsion constant.
        I_w: The warping constant. It is None for parts that no wall joins.
        centroid: Its (y, z).
        shear_centre: Its (y, z). It is None for parts that no wall joins.
        cells: How many closed cells there are.
        A_vy: Of a true shape, the area whose shear stiffness along y is that of the section. Otherwise None.
        A_vz: The same along z.
    """

    E: float
    G: float
    A: float
    I_y: float
    I_z: float
    I_yz: float
    I_1: float
    I_2: float
    principal_angle: float
    J: float
    I_w: float | None
    centroid: tuple[float, float]
    shear_centre: tuple[float, float] | None
    cells: int
    modular_ratio: Array = field(repr=False)  # [wall]: its E_L over E
    shear_conductance: Array = field(repr=False)  # [wall]: G·t / width
    line_moments: Array = field(repr=False)  # ∫(y, z)ᵀ(y, z) of the centre lines alone
    warping: Array = field(repr=False)  # [node]: the sectorial coordinate about `pole`
    pole: tuple[float, float] = field(repr=False)  # the shear centre where there is one
    A_vy: float | None = None
    A_vz: float | None = None

    @property
    def polar_radius(self) -> float:
        """The radius of gyration about the shear centre."""
        return math.sqrt((self.I_y + self.I_z) / self.A + math.dist(self.pole, self.centroid) ** 2)


def product_integral(weight: Array, first: Array, second: Array) -> Array:
    """Σ weight × mean of first·second, for values [wall, end, ...] that vary linearly along each wall."""
    blended = (second + second.sum(axis=1, keepdims=True)) * (weight / 6)[:, None, None]
    return np.asarray(first.reshape(-1, first.shape[2]).T @ blended.reshape(-1, second.shape[2]))


class Moments(NamedTuple):
    """The symmetric matrix ∫(y, z)ᵀ(y, z)."""

    yy: float
    yz: float
    zz: float

    def solve(self, y: float, z: float) -> Point:
        """The vector that it takes to (y, z). Of a flat section, the shortest that comes nearest."""
        yy, yz, zz = self
        determinant = yy * zz - yz**2
        if determinant > FLAT * (yy + zz) ** 2:
            return (zz * y - yz * z) / determinant, (yy * z - yz * y) / determinant
        return (yy * y + yz * z) / (yy + zz) ** 2, (yz * y + zz * z) / (yy + zz) ** 2


def line_moments(properties: Properties) -> Moments:
    (yy, yz), (_, zz) = properties.line_moments.tolist()
    return Moments(yy, yz, zz)


def potential(geometry: Geometry, conductance: Sequence[float], supply: Sequence[float]) -> list[float]:
    """Node values whose differences drive flows along the walls that balance `supply` at each node.

    Both the warping function and the shear flow are such a network problem, which is how closed cells
    come out right without being searched for.
    """
    if geometry.cells:
        network = np.zeros((len(supply), len(supply)))
        for (first, last, *_), of_wall in zip(geometry.lines, conductance, strict=True):
            network[first, first] += of_wall
            network[last, last] += of_wall
            network[first, last] = network[last, first] = network[first, last] - of_wall
        for root in set(geometry.roots):
            network[root, root] *= 2
        return list(np.linalg.solve(network, supply).tolist())
    # In an open section, each wall carries all that is supplied beyond it.
    flow = list(supply)
    for _, near, far in reversed(geometry.tree):
        flow[near] += flow[far]
    values = [0.0] * len(supply)
    for wall, near, far in geometry.tree:
        values[far] = values[near] + flow[far] / conductance[wall]
    return values


def _integral(geometry: Geometry, areas: list[float], f: list[float], g: list[float]) -> float:
    """∫f·g dA, for values at the nodes."""
    total = 0.0
    for (i, j, _, _, _, _), area in zip(geometry.lines, areas, strict=True):
        total += area * (f[i] * (2 * g[i] + g[j]) + f[j] * (g[i] + 2 * g[j]))
    return total / 6


def _moments(geometry: Geometry, areas: list[float], y: list[float], z: list[float]) -> Moments:
    return Moments(
        _integral(geometry, areas, y, y), _integral(geometry, areas, y, z), _integral(geometry, areas, z, z)
    )


def _about_part_means(geometry: Geometry, areas: list[float], values: list[float]) -> list[float]:
    roots = geometry.roots
    sums = [0.0] * len(roots)
    totals = [0.0] * len(roots)
    for line, area in zip(geometry.lines, areas, strict=True):
        sums[roots[line.first]] += area * (values[line.first] + values[line.last]) / 2
        totals[roots[line.first]] += area
    return [value - sums[root] / totals[root] for value, root in zip(values, roots, strict=True)]


def _free_warping(
    geometry: Geometry, y: list[float], z: list[float], conductance: list[float]
) -> tuple[list[float], float]:
    """The warping that leaves the least shear strain in a twisted section, and the cells' G·J from what is left."""
    lines = geometry.lines
    swept = [(y[line.first] * line.sin - z[line.first] * line.cos) * line.width for line in lines]
    supply = [0.0] * len(y)
    for wall, line in enumerate(lines):
        supply[line.first] -= conductance[wall] * swept[wall]
        supply[line.last] += conductance[wall] * swept[wall]
    warping = potential(geometry, conductance, supply)
    cell_torsion = 0.0
    if geometry.cells:
        for wall, line in enumerate(lines):
            cell_torsion += conductance[wall] * (swept[wall] - warping[line.last] + warping[line.first]) ** 2
    return warping, cell_torsion


def _about_shear_centre(
    geometry: Geometry,
    areas: list[float],
    *,
    y: list[float],
    z: list[float],
    moments: Moments,
    warping: list[float],
) -> tuple[list[float], Point]:
    """The warping that does no work with bending, and the (y, z) of its pole from the centroid."""
    warping = _about_part_means(geometry, areas, warping)
    if any(geometry.roots):
        # Parts that no wall joins slip along each other, so each is taken about its own centroid.
        y = _about_part_means(geometry, areas, y)
        z = _about_part_means(geometry, areas, z)
        moments = _moments(geometry, areas, y, z)
    slope_y, slope_z = moments.solve(
        _integral(geometry, areas, y, warping), _integral(geometry, areas, z, warping)
    )
    warping = [value - slope_y * y[node] - slope_z * z[node] for node, value in enumerate(warping)]
    noise = 1e-11 * geometry.size**2
    return [value if abs(value) >= noise else 0.0 for value in warping], (slope_z, -slope_y)


def _beam_stiffness(plate: PlateStiffness) -> tuple[float, float, float, float]:
    """Per unit width, with no stress across the wall: in stretching, in shear, in bending and in twisting."""
    (A11, A12, A16), (_, A22, A26), (_, _, A66) = plate.A.tolist()
    (D11, D12, _), (_, D22, _), (_, _, D66) = plate.D.tolist()
    axial = A11 - A12**2 / A22
    coupling = A16 - A12 * A26 / A22
    shear = A66 - A26**2 / A22
    return axial - coupling**2 / shear, shear - coupling**2 / axial, D11 - D12**2 / D22, 4 * D66


def section_properties(
    geometry: Geometry, plates: Sequence[PlateStiffness], reference: Material
) -> Properties:
    E = reference.E_L
    places = geometry.places
    ratios = []
    areas = []
    conductance = []
    first_moment_y = first_moment_z = 0.0
    I_y = I_z = I_yz = wall_torsion = 0.0
    for (first, last, t, width, cos, sin), plate in zip(geometry.lines, plates, strict=True):
        axial, shear, bending, twisting = _beam_stiffness(plate)
        area = axial * width / E
        ratios.append(axial / (E * t))
        areas.append(area)
        conductance.append(shear / width)
        first_moment_y += area * (places[first][0] + places[last][0]) / 2
        first_moment_z += area * (places[first][1] + places[last][1]) / 2
        own_bending = bending * width / E
        I_y += own_bending * cos**2
        I_z += own_bending * sin**2
        I_yz -= own_bending * cos * sin
        wall_torsion += twisting * width
    A = sum(areas)
    centroid = first_moment_y / A, first_moment_z / A
    y = [place[0] - centroid[0] for place in places]
    z = [place[1] - centroid[1] for place in places]

    moments = _moments(geometry, areas, y, z)
    I_y += moments.zz
    I_z += moments.yy
    I_yz += moments.yz
    negligible = 1e-12 * (I_y + I_z)
    if abs(I_yz) < negligible:
        I_yz = 0.0
    mean = (I_y + I_z) / 2
    spread = math.hypot((I_y - I_z) / 2, I_yz)
    principal_angle = math.degrees(math.atan2(0.0 - 2 * I_yz, I_y - I_z) / 2) if spread > negligible else 0.0

    warping, cell_torsion = _free_warping(geometry, y, z, conductance)
    warping, offset = _about_shear_centre(geometry, areas, y=y, z=z, moments=moments, warping=warping)

    def point(y: float, z: float) -> Point:
        noise = 1e-11 * geometry.size
        return y if abs(y) >= noise else 0.0, z if abs(z) >= noise else 0.0

    pole = point(centroid[0] + offset[0], centroid[1] + offset[1])
    is_connected = not any(geometry.roots)
    return Properties(
        E=E,
        G=reference.G_LT,
        A=A,
        I_y=I_y,
        I_z=I_z,
        I_yz=I_yz,
        I_1=mean + spread,
        I_2=mean - spread,
        principal_angle=principal_angle,
        J=(wall_torsion + cell_torsion) / reference.G_LT,
        I_w=_integral(geometry, areas, warping, warping) if is_connected else None,
        centroid=point(*centroid),
        shear_centre=pole if is_connected else None,
        cells=geometry.cells,
        modular_ratio=read_only(ratios),
        shear_conductance=read_only(conductance),
        line_moments=read_only([[moments.yy, moments.yz], [moments.yz, moments.zz]]),
        warping=read_only(warping),
        pole=pole,
    )
