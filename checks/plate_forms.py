"""Local buckling wall by wall: CNR's pinned plates, and Kollár's plates restrained by their neighbours."""

import math
from collections.abc import Callable

from ..model import Section
from ..model.base.arguments import checked_arguments
from ..model.base.errors import positive
from .base.plates import BEAMS, COLUMNS, OutOfScope, Plate, Plates, plates


def _pinned(walls: Plates) -> tuple[float, float]:
    """The buckling strains of the web and the flange, each by itself."""
    web = walls.web.outstand() if walls.shape == "L" else walls.web.internal()
    return web, walls.flange.internal() if walls.shape == "box" else walls.flange.outstand()


@checked_arguments
def cnr(section: Section) -> float:
    """Local buckling in compression, with every wall pinned: CNR 4.11 and 4.12.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The largest stress on the centre lines at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.cnr(section), 1)
        30.0
    """
    walls = plates(section, "cnr", *COLUMNS)
    return walls.stress(min(_pinned(walls)))


@checked_arguments
def cnr_bending(section: Section) -> float:
    """Local buckling in bending about y, with every wall pinned: CNR 4.23 to 4.25.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The largest stress on the centre lines at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.cnr_bending(section), 1)
        30.0
    """
    walls = plates(section, "cnr", *BEAMS)
    return walls.stress(min(walls.web.in_bending(), _pinned(walls)[1]))


@checked_arguments
def cnr_appendix_a(section: Section) -> float:
    """Local buckling in compression of an I section with rigid junctions: CNR 7.3 to 7.12, which are
    Kollár's.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The largest stress on the centre lines at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.cnr_appendix_a(section), 1)
        51.7
    """
    if plates(section, "cnr_appendix_a", "I").junction < math.inf:
        raise OutOfScope("cnr_appendix_a", "it takes the junctions as rigid", "Use kollar")
    return kollar(section)


@checked_arguments
def kollar(section: Section) -> float:
    """Local buckling in compression: the wall that buckles first, restrained by what its neighbour has left.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The largest stress on the centre lines at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.kollar(section), 1)
        51.7
    """
    return _kollar(plates(section, "kollar", *COLUMNS), lambda zeta: 1 / (1 + 10 * zeta))


@checked_arguments
def kollar_variant(section: Section) -> float:
    """As `kollar`, with ξ′ = 1/(1 + 0.61·ζ′^1.2) where the web buckles first. It is often unsafe.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The largest stress on the centre lines at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.kollar_variant(section), 1)
        51.7
    """
    return _kollar(plates(section, "kollar_variant", "I", "C", "Z"), lambda zeta: 1 / (1 + 0.61 * zeta**1.2))


@checked_arguments
def kollar_bending(section: Section) -> float:
    """Local buckling in bending about y: the compressed flange, restrained by what the bent web has left.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The largest stress on the centre lines at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.kollar_bending(section), 1)
        55.2
    """
    walls = plates(section, "kollar", *BEAMS)
    web = walls.web.in_bending()
    flange = _pinned(walls)[1]
    return walls.stress(web if web <= flange else min(web, _restrained_flange(walls, 1 - flange / web)))


def _kollar(walls: Plates, fixity: Callable[[float], float]) -> float:
    web, flange = _pinned(walls)
    reserve = 1 - min(web, flange) / max(web, flange)
    if not reserve or not walls.junction:
        return walls.stress(min(web, flange))
    if walls.shape in ("box", "L") and web < flange:
        walls = walls._replace(web=walls.flange, flange=walls.web)
    if walls.shape == "L":
        return walls.stress(
            _restrained_leg(walls.flange, 4 * walls.web.D66 * walls.web.b * reserve, walls.junction)
        )
    if walls.shape == "box" or flange < web:
        return walls.stress(_restrained_flange(walls, reserve))
    torsion = 4 * walls.flange.D66 * walls.flange.b * walls.outstands * reserve
    by_flange = fixity(walls.web.D22 * walls.web.b / torsion)
    # Flexibilities in series add, and 1/ξ − 1 is proportional to a spring's.
    return walls.stress(
        walls.web.internal(1 / (1 / by_flange + 10 * walls.web.D22 / (walls.junction * walls.web.b)))
    )


def _restrained_flange(walls: Plates, reserve: float) -> float:
    web = 2 * walls.web.D22 * reserve / walls.web.b
    flange = walls.flange
    spring = web / (1 + web / walls.junction) / walls.outstands if walls.junction else 0.0
    if walls.shape == "box":
        return flange.internal(spring / (spring + 10 * flange.D22 / flange.b))
    return flange.outstand(spring)


def _restrained_leg(leg: Plate, torsion: float, junction: float) -> float:
    zeta = leg.D22 * leg.b / torsion
    slender = zeta * math.sqrt(leg.D11 / leg.D22)
    gain = 3 * leg.D22 / zeta if 1.17 * slender > 1 else (7 - 4.12 * slender) * leg.mean
    if junction * leg.D11 * leg.b**3 < 3 * torsion**2:
        # The junction is so soft that a finite wave, which kinks it, comes before the long twist.
        gain = min(
            gain, 2 * math.sqrt(3 * junction * leg.b * leg.D11) - leg.D11 * junction * leg.b**2 / torsion
        )
    return leg.strain(gain + 12 * leg.D66)


@checked_arguments
def web_shear(section: Section) -> float:
    """Shear buckling of a long web with pinned edges: CNR 4.37 and 4.38.

    Args:
        section: A catalogue shape with sharp corners.

    Returns:
        The mean shear stress at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.web_shear(section), 1)
        100.9
    """
    return plates(section, "web_shear", "I", "C", "Z", "box", "lipped-C").web.in_shear()


@checked_arguments
def web_load(section: Section, stiffener_spacing: float | None = None) -> float:
    """Buckling of the web under a concentrated load: MTA 19 and 20.

    Args:
        section: A catalogue shape with sharp corners.
        stiffener_spacing: The distance between the web's stiffeners, if it has any.

    Returns:
        The force at buckling.

    Raises:
        OutOfScope: The formula does not cover this section.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> round(ob.checks.web_load(section), 1)
        338837.1
    """
    web = plates(section, "web_load", "I", "C").web
    a = min(
        web.b,
        web.b if stiffener_spacing is None else positive("stiffener_spacing", stiffener_spacing, "a spacing"),
    )
    return math.pi**2 * web.mean / web.b**2 * (2 + 4 * web.b**2 / a**2) * a
