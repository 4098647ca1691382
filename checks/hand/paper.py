"""What a hand calculation is written on.

The formulas do all but plain arithmetic through a `Paper`. This one keeps nothing, and the one in
`recording.py` keeps every step as a spreadsheet formula. So both run the same lines.
"""

import math
from collections.abc import Sequence

from ...model.base.units import NUMBER, Dimension
from ..base.plates import OutOfScope

# A value this close to a bound is on it.
ROUND_OFF = 1e-9


class OutOfRange(OutOfScope):
    """The formula is one for this shape, but its accuracy is not known to hold for these values."""


class Paper:
    def __init__(self, formula: str) -> None:
        self.formula = formula

    def heading(self, text: str, column: str | None = None) -> None:
        """What follows stands under this heading, and in the column of that name."""

    def note(self, symbol: str, value: float, meaning: str = "", dimension: Dimension = NUMBER) -> float:
        return value

    def limit(
        self, name: str, value: float, least: float | None, most: float | None, cause: str | None = None
    ) -> None:
        """One condition of the range. `cause` says in words what it means to fail it."""
        if least is not None and value < least - ROUND_OFF:
            found = f"{name} is {value:.4g}, and the range starts at {least:.3g}"
        elif most is not None and not value <= most + ROUND_OFF:
            found = f"{name} is {value:.4g}, and the range ends at {most:.3g}"
        else:
            return
        raise OutOfRange(self.formula, f"{cause}: {found}" if cause else found)

    def sqrt(self, value: float) -> float:
        return math.sqrt(value)

    def min(self, first: float, second: float) -> float:
        return min(first, second)

    def max(self, first: float, second: float) -> float:
        return max(first, second)

    def if_below(self, value: float, bound: float, then: float, otherwise: float) -> float:
        return then if value < bound else otherwise

    def of_lowest(self, keys: Sequence[float], values: Sequence[float]) -> float:
        """The value that has the lowest key."""
        return values[keys.index(min(keys))]
