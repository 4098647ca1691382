"""The true cross-section: regions of material, their mesh, and their stiffness in three dimensions."""

import dataclasses
import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..base.errors import InputError
from ..base.frozen import Array, cached_property
from ..shape.grain import layer_directions
from ..shape.mesh import mesh_regions
from ..shape.rings import Region, flattened
from ..shape.triangles import Triangles
from ..shape.warping import AreaMoments, Rigidities, area_moments, rigidities
from .laminate import Laminate
from .material import Material
from .properties import Properties

USUAL_NU_TZ = 0.3
STIFFEST_SHEAR = 10.0
# The size over the mean thickness. Past this, round-off hides the bending of the walls in long waves.
MAX_SLENDERNESS = 600
# A mesh is never quite symmetric. Under these shares of the size, a position and a warping result are its noise.
POSITION_NOISE = 1e-5
WARPING_NOISE = 2e-4

_kept_mesh = lru_cache(8)(mesh_regions)


class Elasticity(NamedTuple):
    """The stiffness at each place of the mesh's rule. Each array starts with [triangle, place]."""

    axial: Array  # σ_x from ε_x
    coupling: Array  # [3]: σ_x from (ε_y, ε_z, γ_yz)
    in_plane: Array  # [3, 3]
    shear: Array  # [2, 2]: (τ_xy, τ_xz) from their strains


@dataclass(frozen=True)
class Solid:
    """Each region's `material` is its place among the `materials`."""

    regions: tuple[Region, ...]
    materials: tuple[Material, ...]
    stands_for: tuple[object, ...] = dataclasses.field(default=(), repr=False)  # the centre lines and walls
    is_drawn: bool = False  # it came first, and its centre lines were traced in it
    doubts: tuple[str, ...] = ()  # about the drawing that it was read from
    fineness: float = 1.0

    def __post_init__(self) -> None:
        for material in self.materials:
            normal_stiffness(material)

    @cached_property
    def mesh(self) -> Triangles:
        return _kept_mesh(self.regions, self.fineness)

    @cached_property
    def moduli(self) -> Array:
        """E_L of each triangle."""
        return np.asarray(np.array([material.E_L for material in self.materials])[self.mesh.material])

    @cached_property
    def outside(self) -> Array:
        """Points along the regions' rings, among which are the furthest fibres: [point, (y, z)]."""
        return np.concatenate([flattened(region.ring) for region in self.regions])

    @cached_property
    def _layers(self) -> Array:
        if all(map(_is_same_across, self.materials)):
            return np.ones((len(self.mesh.corners), 1), complex)
        return layer_directions(self.mesh)

    def elasticity(self, triangles: slice = slice(None)) -> Elasticity:
        """Where no material has layers, one place stands for all."""
        of_triangle = self.mesh.material[triangles]
        normal = np.array([normal_stiffness(material) for material in self.materials])[of_triangle, None]
        shear = np.array([(each.G_LT, *each.transverse_shear_moduli) for each in self.materials])[of_triangle]
        c = self._layers[triangles].real
        s = self._layers[triangles].imag
        # From the strains in (y, z) to those in (T, Z).
        normal_strains = np.array([[c * c, s * s, c * s], [s * s, c * c, -c * s]]).transpose(2, 3, 0, 1)
        sliding = np.array([[-2 * c * s, 2 * c * s, c * c - s * s]]).transpose(2, 3, 0, 1)
        turn = np.array([[c, s], [-s, c]]).transpose(2, 3, 0, 1)
        return Elasticity(
            axial=normal[..., 0, 0],
            coupling=(normal[..., :1, 1:] @ normal_strains)[..., 0, :],
            in_plane=normal_strains.swapaxes(2, 3) @ normal[..., 1:, 1:] @ normal_strains
            + shear[:, 2, None, None, None] * sliding.swapaxes(2, 3) @ sliding,
            shear=turn.swapaxes(2, 3) @ (shear[:, None, :2, None] * turn),
        )

    @cached_property
    def moments(self) -> AreaMoments:
        """All that the stresses need, without the work of the warping."""
        return area_moments(self.mesh, self.moduli)

    @cached_property
    def rigidities(self) -> Rigidities:
        return rigidities(self.mesh, self.moduli, self.elasticity().shear)


def too_thin() -> InputError:
    return InputError(
        "section",
        f"it is over {MAX_SLENDERNESS} thicknesses across, which is the limit for a solid",
        "Describe it by walls, which are exact when they are so thin",
    )


@lru_cache(64)
def normal_stiffness(material: Material) -> Array:
    """From the normal strains (L, T, Z) to their stresses."""
    if isinstance(material, Laminate):
        raise InputError(
            "material",
            "a laminate has no stiffness in three dimensions, which fillets and solids need",
            "Give the wall's E_L, E_T, G_LT and nu_LT, or solve its centre lines alone",
        )
    if max(material.transverse_shear_moduli) > STIFFEST_SHEAR * material.E_L:
        raise InputError(
            "material",
            f"G_LZ or G_TZ is over {STIFFEST_SHEAR:g} times E_L, which only suits walls without fillets",
            "Give their real values",
        )
    nu_LZ = material.nu_LT if material.nu_LZ is None else material.nu_LZ
    nu_TZ = USUAL_NU_TZ if material.nu_TZ is None else material.nu_TZ
    E_L = material.E_L
    E_T = material.E_T
    E_Z = material.E_Z or E_T
    compliance = np.array(
        [
            [1 / E_L, -material.nu_LT / E_L, -nu_LZ / E_L],
            [-material.nu_LT / E_L, 1 / E_T, -nu_TZ / E_T],
            [-nu_LZ / E_L, -nu_TZ / E_T, 1 / E_Z],
        ]
    )
    scale = np.sqrt([E_L, E_T, E_Z])
    if np.linalg.eigvalsh(scale[:, None] * compliance * scale)[0] < 0.005:
        raise InputError(
            "material",
            f"with nu_LT = {material.nu_LT:g}, nu_LZ = {nu_LZ:g} and nu_TZ = {nu_TZ:g}, "
            "a solid of these moduli is incompressible or impossible",
            "Give smaller Poisson ratios, or a smaller E_Z",
        )
    return np.linalg.inv(compliance)


def _is_same_across(material: Material) -> bool:
    """Whether it is the same in every direction of the cross-section."""
    stiffness = normal_stiffness(material)
    G_LZ, G_TZ = material.transverse_shear_moduli
    return bool(
        np.allclose(
            [stiffness[1, 1], stiffness[0, 1], material.G_LT, stiffness[1, 1] - stiffness[1, 2]],
            [stiffness[2, 2], stiffness[0, 2], G_LZ, 2 * G_TZ],
            rtol=1e-9,
            atol=0,
        )
    )


def true_properties(solid: Solid, of_lines: Properties, size: float) -> Properties:
    """What belongs to nodes and walls stays that of the centre lines."""
    found = solid.rigidities
    E = of_lines.E
    G = of_lines.G
    (I_z, I_yz), (_, I_y) = (found.bending / E).tolist()
    I_yz = without_noise(I_yz, POSITION_NOISE * math.sqrt(I_y * I_z))
    half_difference = without_noise((I_y - I_z) / 2, POSITION_NOISE * I_y)
    mean = (I_y + I_z) / 2
    spread = math.hypot(half_difference, I_yz)
    y, z = (without_noise(value, POSITION_NOISE * size) for value in found.centroid.tolist())
    offset_y, offset_z = (
        without_noise(value, WARPING_NOISE * size) for value in (found.shear_centre - found.centroid).tolist()
    )
    mesh = solid.mesh
    return dataclasses.replace(
        of_lines,
        A=found.axial / E,
        I_y=I_y,
        I_z=I_z,
        I_yz=I_yz,
        I_1=mean + spread,
        I_2=mean - spread,
        principal_angle=math.degrees(math.atan2(0.0 - I_yz, half_difference) / 2),
        J=found.torsional / G,
        I_w=found.warping / E,
        centroid=(y, z),
        shear_centre=(y + offset_y, z + offset_z),
        pole=(y + offset_y, z + offset_z),
        cells=1 - len(mesh.points) + len(mesh.edges) - len(mesh.corners),
        A_vy=float(found.shear[0]) / G,
        A_vz=float(found.shear[1]) / G,
    )


def without_noise(value: float, noise: float) -> float:
    return value if abs(value) > noise else 0.0
