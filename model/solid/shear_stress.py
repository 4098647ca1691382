"""The shear stresses of a true shape, each as its mean through the wall.

That mean finds a groove or a thin heel, and leaves out the concentration at an inside corner, which has no limit.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..base.frozen import Array
from ..section.solid import Solid
from ..shape.medial import medial_axis
from ..shape.rings import flattened, region_of
from ..shape.warping import DEGREE

ACROSS, WEIGHTS = np.polynomial.legendre.leggauss(4)


class PeakShear(NamedTuple):
    of_torque: float  # under a unit torque: that of the flow round the cells
    of_forces: tuple[float, float]  # under a unit force along y, and along z
    thickest: float  # the diameter of the largest circle that fits inside


@lru_cache(8)
def peak_shear(solid: Solid) -> PeakShear:
    import shapely

    pieces = [
        shapely.Polygon(flattened(each.ring), list(map(flattened, each.voids))) for each in solid.regions
    ]
    near = 1e-7 * np.ptp(solid.outside, axis=0).max()
    whole = shapely.union_all(shapely.buffer(pieces, near, join_style="mitre")).simplify(4 * near)
    centres, radii, axis = medial_axis(region_of(whole))
    middles = np.array([(centres[node].real, centres[node].imag) for node in axis])
    reach = np.array([radii[node] for node in axis])[:, None, None] * ACROSS[:, None]
    peaks = []
    for action, at_middle in enumerate(np.moveaxis(_stresses(solid, middles), 2, 0)):
        size = np.linalg.norm(at_middle, axis=1)
        high = size > size.max() / 2
        along = at_middle[high] / size[high, None]
        points = middles[high, None] + reach[high] * (along[:, None, ::-1] * (-1, 1))
        across = _stresses(solid, points.reshape(-1, 2))[..., action].reshape(points.shape)
        peaks.append(float(np.einsum("pia,pa,i->p", across, along, WEIGHTS / 2).max()))
    of_torque, along_y, along_z = peaks
    return PeakShear(of_torque / solid.rigidities.torsional, (along_y, along_z), 2 * max(radii))


def _stresses(solid: Solid, points: Array) -> Array:
    """[point, (τ_xy, τ_xz), (unit twist, force along y, force along z)]."""
    found = solid.rigidities
    probe = solid.mesh.probe(DEGREE, points)
    strains = probe.gradients @ found.fields[solid.mesh.numbers(DEGREE)[probe.triangle]]
    strains[..., 0] += (points - found.centroid)[:, ::-1] * (-1, 1)
    return np.asarray(solid.elasticity().shear.mean(axis=1)[probe.triangle] @ strains)
