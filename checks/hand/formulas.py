"""The two public formulas."""

import math

from ...model import Section
from ...model.base.arguments import checked_arguments
from ..base.plates import BEAMS, COLUMNS, Plates, plates
from .calculation import calculate
from .paper import Paper
from .walls import HINGE, joint_of

# By whether it is in bending.
NAMES = {False: "ritz", True: "ritz_bending"}
# This makes either safe over its range.
SAFE_FACTOR = 0.95


class RitzStress(float):
    """The local buckling stress by `ritz` or `ritz_bending`. It is a float that also has these.

    Attributes:
        half_wavelength: The length of one half-wave. It is None where an outstand twists in an endless wave.
        safe: The stress times the factor that makes it safe over the formula's range.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> stress = ob.checks.ritz(section)
        >>> round(stress.safe, 1)
        52.7
    """

    half_wavelength: float | None
    safe: float


@checked_arguments
def ritz(section: Section) -> RitzStress:
    """Local buckling in compression, by a hand formula of our own that has not been peer reviewed.

    Args:
        section: An I, C, Z, box or L section with sharp corners, and junctions of any stiffness.

    Returns:
        The largest stress on the centre lines at buckling, with its half-wavelength.

    Raises:
        OutOfScope: The formula does not cover this section, or the section is outside its range.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> stress = ob.checks.ritz(section)
        >>> round(stress, 1), round(stress.half_wavelength)
        (55.5, 401)
    """
    return _stress(section, in_bending=False)


@checked_arguments
def ritz_bending(section: Section) -> RitzStress:
    """Local buckling in bending about y, by a hand formula of our own that has not been peer reviewed.

    Args:
        section: An I, C or box section with sharp corners, and junctions of any stiffness.

    Returns:
        The largest stress on the centre lines at buckling, with its half-wavelength.

    Raises:
        OutOfScope: The formula does not cover this section, or the section is outside its range.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> stress = ob.checks.ritz_bending(section)
        >>> round(stress, 1), round(stress.half_wavelength)
        (68.2, 344)
    """
    return _stress(section, in_bending=True)


def covered_walls(section: Section, in_bending: bool) -> Plates:
    return plates(section, NAMES[in_bending], *(BEAMS if in_bending else COLUMNS))


def _stress(section: Section, in_bending: bool) -> RitzStress:
    walls = covered_walls(section, in_bending)
    profile = section.profile
    assert profile
    joint = joint_of(
        walls.shape,
        in_bending=in_bending,
        web=(walls.web, profile.web.E_T, profile.web.G_LT),
        flange=(walls.flange, profile.flange.E_T, profile.flange.G_LT),
        flexibility=1 / max(walls.junction, HINGE * walls.web.D22 / walls.web.b),
    )
    outcome = calculate(Paper(NAMES[in_bending]), joint)
    stress = RitzStress(walls.stress(outcome.strain))
    stress.half_wavelength = math.pi / math.sqrt(outcome.q) if outcome.q else None
    stress.safe = SAFE_FACTOR * stress
    return stress
