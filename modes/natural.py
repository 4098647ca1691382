"""What both solvers share in vibration: the masses, the names of the modes, and when frequencies have settled."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..model import Array, InputError, Material, Member
from ..model.base.units import DENSITY, SYSTEMS, rounded
from ..model.stress import Loading
from .classify import Motion

# In kg/m³: from foam to the heaviest metal.
PLAUSIBLE_DENSITIES = (10, 25_000)
# Under this critical factor, an error in the buckling load is more than five times as large in the frequency.
NEAR_CRITICAL = 1.1


class Roots(NamedTuple):
    """The squares of the circular frequencies, under the load."""

    loaded: Array
    lost: Array  # how much the load has taken from each

    @property
    def frequencies(self) -> list[float]:
        return [math.sqrt(root) / (2 * math.pi) for root in self.loaded.tolist()]

    def change_from(self, coarse: "Roots") -> float:
        """The largest in a frequency. It is judged against the unloaded one, since a load can take that to zero."""
        if len(coarse.loaded) != len(self.loaded):
            return math.inf
        return float(
            (np.abs(coarse.loaded - self.loaded) / (self.loaded + np.maximum(self.lost, 0))).max() / 2
        )


def check_densities(materials: Iterable[Material], units: str | None) -> None:
    for material in materials:
        place = (
            f"materials.{material.name}.density"
            if material.name and not material.assumed
            else "material.density"
        )
        if material.density is None:
            raise InputError(place, "this is missing", 'Give the mass per volume, such as "1850 kg/m^3"')
        if units is None:
            continue
        scale = SYSTEMS[units].size(DENSITY) * 1e12
        least, most = PLAUSIBLE_DENSITIES
        if not least <= material.density * scale <= most:
            raise InputError(
                place,
                f"{material.density:g} {SYSTEMS[units].symbol(DENSITY)} is {material.density * scale:.4g} kg/m³",
                f'Give it with its unit, such as "1850 kg/m^3", which is {1850 / scale:.4g} in {units}',
            )


def largest_root(materials: Iterable[Material], thinnest: float) -> float:
    """A wave that is shorter than a wall is thick means nothing."""
    return max(each.E_L / (each.density or math.inf) for each in materials) * (2 * math.pi / thinnest) ** 2


def slide_shift(member: Member) -> float:
    """A pinned member can slide, at no frequency. Adding this to every root makes that one like the rest."""
    if member.ends != "pinned-pinned":
        return 0.0
    properties = member.section.properties
    heaviest = max(wall.material.density or 0 for wall in member.section.walls)
    wavenumber = math.pi / member.length
    # That of beam theory, unless the member is so short that its walls vibrate first.
    return properties.E / heaviest * wavenumber**2 * min(properties.I_2 / properties.A * wavenumber**2, 1e-3)


def check_unbuckled(critical: float | None) -> list[str]:
    if critical is None or critical > NEAR_CRITICAL:
        return []
    if critical <= 1:
        raise InputError(
            "load",
            f"the member buckles at {rounded(critical)} times this load, so it has no frequency under it",
            "Give a smaller load",
        )
    return [
        f"The load is {1 / critical:.1%} of the critical one. So near it, the first frequency is less accurate, and a "
        "real member's imperfections change it much."
    ]


def natural_kind(translations: Array, motion: Callable[[], Motion]) -> str:
    """`translations` are [point, (x, y, z)]."""
    if (translations[:, 0] ** 2).sum() > (translations[:, 1:] ** 2).sum():
        return "axial"
    return motion().kind(Loading(is_bending=False, eccentricity=0.0))
