"""Local buckling of the whole section by an energy quotient: Cardoso's columns and Ascione's beams.

With wavenumber κ the buckling strain is (κ²·A + B + C/κ²)/M, whose least value is (2·√(A·C) + B)/M.
The sums A, B, C and M are taken for a unit rotation of each wall's edge. See docs/formulas.md.
"""

import math
import operator
from math import pi
from typing import Any, NamedTuple

import numpy as np

from ..model import Section
from ..model.base.arguments import checked_arguments
from .base.plates import OutOfScope, Plate, plates


class Sums(NamedTuple):
    A: float
    B: float
    C: float
    M: float

    def times(self, count: float) -> "Sums":
        return Sums(count * self.A, count * self.B, count * self.C, count * self.M)


def _curved(plate: Plate, square: float, slope: float, curvature: float, stressed: float) -> Sums:
    """Those of a wall between two junctions, from the integrals of its shape over a unit width."""
    b = plate.b
    return Sums(
        plate.D11 * square * b**3,
        2 * plate.twisting * slope * b,
        plate.D22 * curvature / b,
        plate.E * plate.t * stressed * b**3,
    ).times(1 / pi**2)


def _sine(plate: Plate) -> Sums:
    return _curved(plate, 1 / 2, pi**2 / 2, pi**4 / 2, 1 / 2)


def _straight(plate: Plate) -> Sums:
    """An outstand that turns about its junction."""
    return Sums(plate.D11 * plate.b**3 / 3, 4 * plate.D66 * plate.b, 0, plate.E * plate.t * plate.b**3 / 3)


def _least_strain(webs: Sums, flanges: Sums, springs: float) -> float:
    """The webs' edges turn by cos ψ and the flanges by sin ψ; the junction `springs` resist the difference."""

    def quotient(A: Any, B: Any, C: Any, M: Any) -> Any:
        return (2 * (A * C) ** 0.5 + B) / M

    least = float(quotient(*map(operator.add, webs, flanges)))
    centre = pi / 4
    reach = pi / 4
    for _ in range(4 if springs < math.inf else 0):
        angle = np.clip(np.linspace(centre - reach, centre + reach, 201), 0, pi / 2)
        A, B, C, M = np.outer(webs, np.cos(angle) ** 2) + np.outer(flanges, np.sin(angle) ** 2)
        strains = quotient(A, B, C + springs * (np.cos(angle) - np.sin(angle)) ** 2, M)
        centre = angle[strains.argmin()]
        reach = reach / 100
        least = min(least, float(strains.min()))
    return least


@checked_arguments
def cardoso(section: Section) -> float:
    """Local buckling in compression: MTA 6 and 7 for a uniform, rigid I section, and otherwise derived by
    Cardoso's method. It is an upper bound.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The largest stress on the centre lines at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.cardoso(section), 1)
        58.5
    """
    walls = plates(section, "cardoso", "I", "C", "Z", "box", "L")
    if walls.shape == "L":
        strain = _least_strain(_straight(walls.web), _straight(walls.flange), walls.junction)
    elif walls.shape == "box":
        strain = _least_strain(_sine(walls.web).times(2), _sine(walls.flange).times(2), 4 * walls.junction)
    else:
        strain = _least_strain(
            _sine(walls.web), _straight(walls.flange).times(2 * walls.outstands), 2 * walls.junction
        )
    return walls.stress(strain)


@checked_arguments
def ascione(section: Section) -> float:
    """Local buckling of an I beam bent about y: MTA 14 and 15, generalised, with the leading factor corrected
    from 8 to 2. It is an upper bound.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The largest stress on the centre lines at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.ascione(section), 1)
        78.2
    """
    walls = plates(section, "ascione", "I")
    web = _curved(
        walls.web,
        1 / 6 - 1 / (4 * pi**2),
        pi**2 / 6 + 1 / 4,
        pi**4 / 6 + 11 * pi**2 / 4,
        1 / 12 - 1 / (2 * pi**2),
    )
    return walls.stress(_least_strain(web, _straight(walls.flange).times(2), walls.junction))


@checked_arguments
def ascione_as_printed(section: Section) -> float:
    """MTA 14 and 15 as printed, which is four times too large. It is for validation only.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The largest stress on the centre lines at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.ascione_as_printed(section), 1)
        312.6
    """
    _, web, flange, junction = plates(section, "ascione_as_printed", "I")
    if web[1:] != flange[1:] or junction < math.inf:
        raise OutOfScope("ascione_as_printed", "it covers equal, rigidly joined walls alone", "Use ascione")
    r = 2 * flange.b / web.b
    e = web.D22 / web.D11
    g = web.D66 / web.D11
    poisson = web.D12 / web.D11
    k = 8 * (
        (24 * pi**2 * r + 2 * (3 + 2 * pi**2)) * g
        + math.sqrt((33 + 2 * pi**2) * (pi**4 * r**3 + 2 * pi**2 - 3) * e)
        + (3 + 2 * pi**2) * poisson
    )
    return k / (pi**4 * r**3 + pi**2 - 6) * pi**2 * web.D11 / (web.t * web.b**2)
