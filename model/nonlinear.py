"""The options of a nonlinear analysis: imperfections, the factors to report, and how failure is judged."""

import itertools
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from .analysis import MAX_MODES
from .base.arguments import checked_arguments
from .base.errors import InputError, all_of, choice, finite, integer_in_range, positive
from .base.frozen import Frozen

NAMED_MODES = ("critical", "local", "distortional", "global")
CRITERIA = ("max-stress", "tsai-wu")
SHAPES = ("mode", "bow", "twist", "eccentricity")
MAX_IMPERFECTIONS = 50
MAX_FACTORS = 200
MAX_TWIST = 15.0


@checked_arguments
@dataclass(frozen=True, repr=False)
class Imperfection(Frozen):
    """One departure from the perfect member. Give `mode` and `amplitude`, or one of the other three.

    A bow and a twist follow the shape in which a column with the member's ends buckles. Sizes may be negative.

    Args:
        mode: A buckling mode: "critical", "local", "distortional", "global", or its number from 1.
        amplitude: The largest displacement of that mode.
        bow: The largest sideways displacement of the member's axis.
        twist: The largest turn about the shear centre, in degrees from y towards z.
        eccentricity: How far from the centroid the force N acts, at both ends.
        direction: That of a bow or an eccentricity: "y", "z", or an angle in degrees from y towards z. The
            default is the one in which the section bends most easily.

    Example:
        >>> ob.Imperfection(bow=3, direction="z")
        Imperfection(bow=3, direction='z')
    """

    mode: str | int | None = None
    amplitude: float | None = None
    _: KW_ONLY
    bow: float | None = None
    twist: float | None = None
    eccentricity: float | None = None
    direction: str | float | None = None

    def __post_init__(self) -> None:
        given = [key for key in SHAPES if getattr(self, key) is not None]
        if len(given) != 1:
            raise InputError(
                given[1] if given else "mode",
                "an imperfection has one shape",
                "Give mode and amplitude, or bow, or twist, or eccentricity; and list each by itself",
            )
        if self.mode is not None and self.amplitude is None:
            raise InputError("amplitude", "this is missing", "Give the mode's largest displacement")
        if self.mode is None and self.amplitude is not None:
            raise InputError("amplitude", f"this is for a mode, and {given[0]} is its own size", "Remove it")
        if self.direction is not None and self.shape not in ("bow", "eccentricity"):
            raise InputError("direction", "this is for a bow or an eccentricity", "Remove it")
        self._set(**{self.size_key: finite(self.size_key, getattr(self, self.size_key))})
        if abs(self.twist or 0) > MAX_TWIST:
            raise InputError("twist", f"{self.twist:g}° is no imperfection", f"Give at most {MAX_TWIST:g}°")
        if isinstance(self.mode, str) and not (self.mode.isascii() and self.mode.isdigit()):
            self._set(mode=choice("mode", self.mode, NAMED_MODES))
        elif self.mode is not None:
            self._set(mode=integer_in_range("mode", int(self.mode), 1, MAX_MODES))
        if isinstance(self.direction, str):
            self._set(direction=choice("direction", self.direction, ("y", "z")))
        elif self.direction is not None:
            self._set(direction=finite("direction", self.direction))

    @property
    def shape(self) -> str:
        return next(key for key in SHAPES if getattr(self, key) is not None)

    @property
    def size_key(self) -> str:
        return "amplitude" if self.shape == "mode" else self.shape

    @property
    def size(self) -> float:
        return float(getattr(self, self.size_key))


@checked_arguments
@dataclass(frozen=True, repr=False)
class JunctionStrength(Frozen):
    """What a web-flange junction carries per unit of its length. One that is not given is not checked.

    Args:
        moment: The moment that turns the web against the flange.
        tension: The force that pulls the web off the flange.
        shear: The shear flow along the junction.

    Example:
        >>> ob.JunctionStrength(moment=900, tension=150)
        JunctionStrength(moment=900, tension=150)
    """

    moment: float | None = None
    tension: float | None = None
    shear: float | None = None

    def __post_init__(self) -> None:
        given = [key for key in ("moment", "tension", "shear") if getattr(self, key) is not None]
        if not given:
            raise InputError("moment", "no strength is given", "Give moment, tension or shear")
        self._set(**{key: positive(key, getattr(self, key), "a strength") for key in given})


@checked_arguments
@dataclass(frozen=True, repr=False)
class Nonlinear(Frozen):
    """The options of `nonlinear`, for a `Case`.

    Args:
        imperfections: They add up, and an empty list is the perfect member. By default they are the makers'
            tolerances, in the worse sense.
        factors: Rising load factors at which to report the path, which then ends at the last. By default it
            goes on past the first failure or the limit, whichever comes first.
        criterion: "max-stress" or "tsai-wu", for the walls' faces.
        junction_strength: That of the web-flange junctions. There is no default.

    Example:
        >>> ob.Nonlinear([ob.Imperfection("local", 1.0)], factors=[100, 200]).factors
        (100.0, 200.0)
    """

    imperfections: Sequence[Imperfection] | None = None
    factors: Sequence[float] | None = None
    criterion: str = "max-stress"
    junction_strength: JunctionStrength | None = None

    def __post_init__(self) -> None:
        self._set(criterion=choice("criterion", self.criterion, CRITERIA))
        if self.imperfections is not None:
            self._set(imperfections=all_of("imperfections", self.imperfections, Imperfection))
            if len(self.imperfections) > MAX_IMPERFECTIONS:
                raise InputError(
                    "imperfections",
                    f"there are {len(self.imperfections):,}",
                    f"Give at most {MAX_IMPERFECTIONS}",
                )
        if self.factors is not None:
            if not 1 <= len(self.factors) <= MAX_FACTORS:
                raise InputError(
                    "factors",
                    f"there are {len(self.factors):,}",
                    f"Give from 1 to {MAX_FACTORS}, or leave the key out",
                )
            factors = tuple(positive("factors", factor, "a load factor") for factor in self.factors)
            for lower, higher in itertools.pairwise(factors):
                if higher <= lower * (1 + 1e-4):
                    raise InputError(
                        "factors",
                        f"{higher:g} follows {lower:g}",
                        "List them in rising order, at least 0.01% apart",
                    )
            self._set(factors=factors)


USUAL_NONLINEAR = Nonlinear()
