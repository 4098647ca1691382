"""A member: a section, a length, its end conditions and whatever interrupts it."""

import itertools
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from .base.arguments import checked_arguments
from .base.errors import (
    InputError,
    all_of,
    choice,
    finite,
    integer_in_range,
    normalise_name,
    positive,
    suggestion,
    within,
)
from .base.frozen import Frozen
from .load import checked_height
from .section.material import Material
from .section.section import Section

EFFECTIVE_LENGTH_FACTORS = {
    "pinned-pinned": 1.0,
    "clamped-clamped": 0.5,
    "clamped-pinned": 0.6992,
    "clamped-free": 2.0,
    "clamped-guided": 1.0,
}
BRACES = ("lateral", "torsional", "full", "lateral-bending", "warping")
# Lengths and half-wavelengths, in sizes of the section.
SHORTEST = 1e-3
LONGEST = 1e5
MAX_FEATURES = 200  # of each kind
OTHER_NAMES = {
    "cantilever": "clamped-free",
    "simply-supported": "pinned-pinned",
    "simple": "pinned-pinned",
    "pinned": "pinned-pinned",
}


def _usual_name(ends: object) -> object:
    if not isinstance(ends, str):
        return ends
    name = normalise_name(ends).replace("fixed", "clamped")
    name = OTHER_NAMES.get(name, name)
    return name if name in EFFECTIVE_LENGTH_FACTORS else ends


def checked_length(place: str, value: object, section: Section) -> float:
    length = positive(place, value, "a length")
    size = section.geometry.size
    if not SHORTEST * size <= length <= LONGEST * size:
        raise InputError(
            place,
            f"{length:g} does not suit a section {size:.4g} across",
            f"Check the units: a length must be from {SHORTEST:g} to {LONGEST:g} times the section's size",
        )
    return length


@checked_arguments
@dataclass(frozen=True, repr=False)
class Hole(Frozen):
    """A rectangular or circular hole in a wall. Give `length` and `height`, or `diameter`.

    Args:
        wall: The wall's name, or its number from 1.
        x: The distance of its centre along the member.
        length: Its size along the member.
        height: Its size across the wall.
        diameter: The diameter of a circular one.
        offset: How far it lies from the middle of the wall, towards the wall's second node. That is up a
            web, and towards +y in a flange, but towards −y in the bottom flange of a Z.

    Example:
        >>> ob.Hole("web", x=600, length=150, height=80).extent
        (150.0, 80.0)
    """

    wall: str | int
    x: float
    length: float | None = None
    height: float | None = None
    diameter: float | None = None
    offset: float = 0.0

    def __post_init__(self) -> None:
        given = [key for key in ("length", "height", "diameter") if getattr(self, key) is not None]
        if given not in (["length", "height"], ["diameter"]):
            raise InputError(
                "diameter", "the hole's size is not clear", "Give length and height, or diameter alone"
            )
        self._set(**{key: positive(key, getattr(self, key), "a hole's size") for key in given})
        self._set(x=finite("x", self.x), offset=finite("offset", self.offset))

    @property
    def extent(self) -> tuple[float, float]:
        """Its size along the member and across the wall."""
        return self.length or self.diameter or 0.0, self.height or self.diameter or 0.0


@checked_arguments
@dataclass(frozen=True, repr=False)
class Stiffener(Frozen):
    """A transverse plate that fills the space between the web and the flanges. Its L direction is z.

    Args:
        x: Its distance along the member.
        t: Its thickness.
        material: Its material. The default is the first wall's.

    Example:
        >>> ob.Stiffener(x=1000, t=10)
        Stiffener(x=1000, t=10)
    """

    x: float
    t: float
    material: Material | None = None

    def __post_init__(self) -> None:
        self._set(x=finite("x", self.x), t=positive("t", self.t, "the thickness"))


@checked_arguments
@dataclass(frozen=True, repr=False)
class Brace(Frozen):
    """A rigid brace at one cross-section.

    Args:
        x: Its distance along the member.
        kind: "lateral" holds y, "torsional" holds the twist, and "full" holds both. "lateral-bending" holds
            the rotation about z alone, and "warping" the warping alone.
        z: Where a lateral brace holds: a height above the centroid, or "top", "shear-centre" or "bottom".

    Example:
        >>> ob.Brace(x=1500, kind="lateral", z="top")
        Brace(x=1500, kind='lateral', z='top')
    """

    x: float
    kind: str = "full"
    z: float | str = "shear-centre"

    def __post_init__(self) -> None:
        self._set(x=finite("x", self.x), kind=choice("kind", self.kind, BRACES), z=checked_height(self.z))


@checked_arguments
@dataclass(frozen=True, repr=False)
class Battens(Frozen):
    """Packs that are bonded to both backs of a `pair`, and fill the gap over its whole depth.

    Give `count` or `x`. Their L direction is along the member.

    Args:
        length: The length of each, along the member.
        count: How many there are. They are evenly spaced, and the outer two are flush with the ends.
        x: The distances of their centres along the member.
        material: Their material. The default is that of the backs.

    Example:
        >>> ob.Battens(length=100, count=3).spans(3000)
        [(0.0, 100.0), (1450.0, 1550.0), (2900.0, 3000.0)]
    """

    length: float
    count: int | None = None
    x: Sequence[float] | None = None
    material: Material | None = None

    def __post_init__(self) -> None:
        self._set(length=positive("length", self.length, "a batten's length"))
        if (self.count is None) == (self.x is None):
            raise InputError("count", "it is not clear where the battens are", "Give either count or x")
        if self.count is not None:
            self._set(count=integer_in_range("count", self.count, 2, MAX_FEATURES))
        if self.x is not None:
            if not 1 <= len(self.x) <= MAX_FEATURES:
                raise InputError("x", f"there are {len(self.x):,}", f"Give from 1 to {MAX_FEATURES}")
            self._set(x=tuple(sorted(finite("x", centre) for centre in self.x)))

    def spans(self, member_length: float) -> list[tuple[float, float]]:
        """Where each starts and ends."""
        if self.count is None:
            starts = [centre - self.length / 2 for centre in self.x or ()]
        else:
            starts = [(member_length - self.length) * step / (self.count - 1) for step in range(self.count)]
        return [(start, start + self.length) for start in starts]


@checked_arguments
@dataclass(frozen=True, repr=False)
class Member(Frozen):
    """A straight member. Holes, stiffeners, braces and battens take the shell solver.

    Args:
        section: Its cross-section.
        length: Its length.
        ends: "pinned-pinned", "clamped-clamped", "clamped-pinned", "clamped-free" or "clamped-guided". The
            end at x = 0 comes first.
        holes: Holes in its walls.
        stiffeners: Transverse plates.
        braces: Braces along its span.
        battens: The packs that join a `pair`.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> ob.Member(section, length=2400, ends="cantilever").ends
        'clamped-free'
    """

    section: Section
    length: float
    ends: str = "pinned-pinned"
    _: KW_ONLY
    holes: Sequence[Hole] = ()
    stiffeners: Sequence[Stiffener] = ()
    braces: Sequence[Brace] = ()
    battens: Battens | None = None

    def __post_init__(self) -> None:
        self._set(
            length=checked_length("length", self.length, self.section),
            ends=choice("ends", _usual_name(self.ends), EFFECTIVE_LENGTH_FACTORS),
        )
        if any(link.at is not None for link in self.section.links):
            raise InputError(
                "length",
                "a single spring at a fraction of each length serves curves alone",
                "Give its stiffness per unit length",
            )
        for key, kind in (("holes", Hole), ("stiffeners", Stiffener), ("braces", Brace)):
            self._set(**{key: all_of(key, getattr(self, key), kind)})
            if len(getattr(self, key)) > MAX_FEATURES:
                raise InputError(
                    key, f"there are {len(getattr(self, key)):,}", f"Give at most {MAX_FEATURES}"
                )
            for number, feature in enumerate(getattr(self, key), 1):
                self.check_on_span(f"{key}[{number}].x", feature.x)
        if self.section.pair and self.stiffeners:
            raise InputError("stiffeners", "one would run through the gap of a pair", "Use battens")
        if self.battens:
            self._check_battens(self.battens)

    def _check_battens(self, battens: Battens) -> None:
        if self.section.pair is None:
            raise InputError("battens", "the section is no pair", "Give it pair = { gap = ... }")
        key = "battens.x" if battens.count is None else "battens.count"
        spans = battens.spans(self.length)
        if battens.length < self.section.geometry.t.max():
            raise InputError(
                "battens.length", f"{battens.length:g} is less than a wall is thick", "Check its unit"
            )
        for edge in (spans[0][0], spans[-1][1], battens.length):
            if not -1e-9 <= edge / self.length <= 1 + 1e-9:
                raise InputError(
                    key,
                    f"a batten reaches x = {edge:g}, off the member",
                    f"Keep each centre at least {battens.length / 2:g} from the ends",
                )
        for (_, end), (start, _) in itertools.pairwise(spans):
            if start < end - 1e-9 * self.length:
                raise InputError(key, f"two battens overlap at x = {start:g}", "Give fewer, or shorter ones")
        for number, hole in enumerate(self.holes, 1):
            reach = (0.75 if hole.diameter else 0.5) * hole.extent[0]
            if any(start < hole.x + reach and hole.x - reach < end for start, end in spans):
                raise InputError(f"holes[{number}]", "it lies at a batten", "Move it clear of the battens")

    def check_on_span(self, place: str, x: float) -> None:
        if not -1e-9 <= x / self.length <= 1 + 1e-9:
            raise InputError(place, f"x = {x:g} lies off the member", f"Keep it from 0 to {self.length:g}")

    @property
    def is_prismatic(self) -> bool:
        return not (self.holes or self.stiffeners or self.braces or self.battens)


def place_hole(member: Member, index: int) -> tuple[int, float]:
    """The index of a hole's wall, and the distance of its centre from that wall's first node."""
    hole = member.holes[index]
    geometry = member.section.geometry
    with within(f"member.holes[{index + 1}]"):
        wall = _wall_index(member.section, hole)
        width = float(geometry.width[wall])
        (along, across) = hole.extent
        margins = (min(hole.x, member.length - hole.x) - along / 2, (width - across) / 2 - abs(hole.offset))
        if min(margins) < geometry.t[wall] / 2:
            raise InputError(
                "diameter" if hole.diameter else "height",
                f"the hole does not fit in a wall {member.length:g} long and {width:g} wide on its centre line",
                "Leave at least half a thickness of wall all round it",
            )
    return wall, width / 2 + hole.offset


def _wall_index(section: Section, hole: Hole) -> int:
    for index, wall in enumerate(section.walls):
        if normalise_name(str(hole.wall)) in (normalise_name(wall.name or ""), str(index + 1)):
            return index
    names = [wall.name or str(number) for number, wall in enumerate(section.walls, 1)]
    raise InputError("wall", f"there is no wall {hole.wall!r}", suggestion(str(hole.wall), names))
