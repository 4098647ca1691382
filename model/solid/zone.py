"""The stiffness of the zone in which walls meet, from a solid piece of it with a short arm of each wall.

The arms carry away the disturbance of the loads. What they would do as plain plates is then taken off.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..base.frozen import Array
from ..section.fillets import Joint
from ..section.material import Material
from ..section.section import Section
from ..section.solid import Solid
from ..shape.pieces import Zone, flat
from ..shape.polynomials import functions_on_rule
from ..shape.warping import DEGREE, solve_assembled

# In thicknesses: an arm's length, and the width of wall whose torsion a free edge takes away.
ARM = 2.5
FREE_EDGE = 0.3151


class Arm(NamedTuple):
    direction: complex
    start: float
    length: float
    t: float
    material: Material

    @property
    def twisting(self) -> float:
        edge = FREE_EDGE * self.t * _stretch(self.material)
        return self.material.G_LT * self.t**3 / 3 * (self.length - edge)


class ZoneStiffness(NamedTuple):
    """A flexibility is a rotation per unit moment on a unit length of member."""

    moments: Array  # ∫E·(1, s, n)ᵀ(1, s, n) dA, with s along the flange and n up the web
    torsional: float  # what it adds to G·J
    to_web: float  # the flexibility between the web and the flange, whose sides share the moment equally
    through: float  # the flexibility from one side of the flange to the other, where there are two


def bending_stiffness(material: Material, t: float) -> float:
    """D22 of a homogeneous wall."""
    return material.E_T * t**3 / 12 / (1 - material.nu_LT * material.nu_TL)


def _stretch(material: Material) -> float:
    return math.sqrt(material.G_LT / material.transverse_shear_moduli[0])


def joint_stiffness(section: Section, joint: Joint) -> ZoneStiffness:
    walls = section.walls[joint.flanges[0]].material, section.walls[joint.web].material
    return _zone_stiffness(joint.zone, (joint.flange_material, joint.web_material), walls)


@lru_cache(64)
def _zone_stiffness(
    zone: Zone, own: tuple[Material, Material], walls: tuple[Material, Material]
) -> ZoneStiffness:
    """Each pair of materials is the flange's, and then the web's."""
    sides = [(1j, zone.along_web, zone.t_w, walls[1]), (1 + 0j, zone.along_flange, zone.t_f, walls[0])]
    if zone.outer_radius is None:
        sides.append((-1 + 0j, zone.along_flange, zone.t_f, walls[0]))
    arms = [
        Arm(direction, start, ARM * t * max(1, _stretch(material)), t, material)
        for direction, start, t, material in sides
    ]
    regions = zone.regions(0, 1) + [
        flat(arm.start * arm.direction, (arm.start + arm.length) * arm.direction, arm.t, number)
        for number, arm in enumerate(arms, 2)
    ]
    solid = Solid(tuple(regions), (*own, *(arm.material for arm in arms)))
    mesh = solid.mesh
    axial = (solid.moduli * (mesh.material < 2))[:, None] * mesh.weights
    powers = np.insert(mesh.on_rule.points, 0, 1, axis=2)

    # The moments on the arms, as [arm, state].
    states = np.array([[1, 0], [-0.5, 1], [-0.5, -1]] if len(arms) == 3 else [[1, 0], [-1, 0]])
    of_arms = np.array([arm.length / bending_stiffness(arm.material, arm.t) for arm in arms]) @ states**2
    to_web, through = (_flexibilities(solid, arms, states) - of_arms).tolist()
    return ZoneStiffness(
        moments=np.einsum("tp,tpa,tpb->ab", axial, powers, powers),
        torsional=solid.rigidities.torsional - sum(arm.twisting for arm in arms),
        to_web=to_web,
        through=through,
    )


def _flexibilities(solid: Solid, arms: list[Arm], states: Array) -> Array:
    """In plane strain: twice the energy under each state of moments on the ends of the arms."""
    mesh = solid.mesh
    gradients = mesh.gradients(DEGREE)
    along_y, along_z = np.moveaxis(gradients, 2, 0)
    none = np.zeros(along_y.shape)
    strains = np.stack(
        [np.dstack(row) for row in ((along_y, none), (none, along_z), (along_z, along_y))], axis=2
    )
    stresses = mesh.weights[..., None, None] * (solid.elasticity().in_plane @ strains)
    shape = len(strains), -1, strains.shape[3]
    matrices = strains.reshape(shape).swapaxes(1, 2) @ stresses.reshape(shape)

    numbers = np.hstack([2 * mesh.numbers(DEGREE), 2 * mesh.numbers(DEGREE) + 1])
    loads = np.zeros((numbers.max() + 1, len(arms)))
    for number, arm in enumerate(arms):
        inside = mesh.material == number + 2
        local = mesh.on_rule.points[inside] @ (1, 1j) / arm.direction - arm.start
        axis = np.array([arm.direction.real, arm.direction.imag])
        # By the divergence theorem, this integral over the arm is the work of the stress on its end.
        growth = local.real[..., None] * (axis @ gradients[inside]) + functions_on_rule(DEGREE).values
        stress = -12 * local.imag / arm.t**3
        work = np.einsum("tp,tpf->tf", mesh.weights[inside] * stress / arm.length, growth)
        np.add.at(loads[:, number], numbers[inside], np.hstack([axis[0] * work, axis[1] * work]))
    loads = loads @ states
    low, high = mesh.points[:, 1].argmin().item(), mesh.points[:, 1].argmax().item()
    moved = solve_assembled(numbers, matrices, loads, held=[2 * low, 2 * low + 1, 2 * high])
    return np.asarray((moved * loads).sum(axis=0))
