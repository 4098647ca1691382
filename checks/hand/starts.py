"""The buckles that are tried for each shape and load."""

from typing import NamedTuple

from .movement import GIRDER, SQUEEZED
from .shapes import ANTISYMMETRIC, BENT, OUTSTAND, SYMMETRIC, Shapes


class Start(NamedTuple):
    name: str
    leader: str  # the mark of the wall that sets the first wavelength
    web: Shapes
    flange: Shapes
    supports: tuple[str | None, str | None]  # of the web's edge, and of the flange's


def _each_wall(web: Shapes, flange: Shapes, of_web: str | None, of_flange: str | None) -> list[Start]:
    supports = (of_web, of_flange)
    return [Start("web", "w", web, flange, supports), Start("flange", "f", web, flange, supports)]


# By shape, and whether it is in bending. Where opposite walls can buckle the same way, their neighbours bend
# in an S. That holds them better, but the section sways.
STARTS = {
    ("I", False): _each_wall(SYMMETRIC, OUTSTAND, GIRDER, None),
    ("C", False): [
        *_each_wall(SYMMETRIC, OUTSTAND, GIRDER, SQUEEZED),
        Start("flange, swaying", "f", ANTISYMMETRIC, OUTSTAND, (None, GIRDER)),
    ],
    ("Z", False): _each_wall(SYMMETRIC, OUTSTAND, GIRDER, GIRDER),
    ("box", False): [
        *_each_wall(SYMMETRIC, SYMMETRIC, SQUEEZED, SQUEEZED),
        Start("web, swaying", "w", SYMMETRIC, ANTISYMMETRIC, (GIRDER, None)),
        Start("flange, swaying", "f", ANTISYMMETRIC, SYMMETRIC, (None, GIRDER)),
    ],
    ("L", False): _each_wall(OUTSTAND, OUTSTAND, GIRDER, GIRDER),
    ("I", True): _each_wall(BENT, OUTSTAND, GIRDER, None),
    ("C", True): _each_wall(BENT, OUTSTAND, GIRDER, GIRDER),
    ("box", True): [
        *_each_wall(BENT, SYMMETRIC, SQUEEZED, GIRDER),
        Start("web, swaying", "w", BENT, ANTISYMMETRIC, (GIRDER, GIRDER)),
    ],
}
