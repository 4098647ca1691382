"""Paper that keeps every step of a calculation, for a spreadsheet."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...model.base.units import NUMBER, Dimension
from .paper import Paper
from .terms import Term, as_term, called, is_constant


class Entry(NamedTuple):
    """One cell. It holds `given` where the user may type, and otherwise the `term`."""

    heading: str
    column: str | None
    symbol: str
    meaning: str
    dimension: Dimension
    term: Term
    given: float | str | None = None


class Limit(NamedTuple):
    name: str
    value: Term
    least: Term | None
    most: Term | None


class Recording(Paper):
    def __init__(self, formula: str) -> None:
        super().__init__(formula)
        self.entries: list[Entry] = []
        self.limits: list[Limit] = []
        self._place: tuple[str, str | None] = ("", None)

    def heading(self, text: str, column: str | None = None) -> None:
        self._place = (text, column)

    def given(self, symbol: str, value: float | str, meaning: str, dimension: Dimension = NUMBER) -> Term:
        """An input. A word counts as infinity."""
        term = as_term(math.inf if isinstance(value, str) else value)
        return self._enter(Entry(*self._place, symbol, meaning, dimension, term, given=value))

    def note(self, symbol: str, value: float, meaning: str = "", dimension: Dimension = NUMBER) -> float:
        if not isinstance(value, Term):
            return value
        return self._enter(Entry(*self._place, symbol, meaning, dimension, value))

    def _enter(self, entry: Entry) -> Term:
        self.entries.append(entry)
        return Term(entry.term, entry.symbol, f"{{{len(self.entries) - 1}}}")

    def limit(
        self, name: str, value: float, least: float | None, most: float | None, cause: str | None = None
    ) -> None:
        super().limit(name, value, least, most, cause)
        low, high = (None if bound is None else as_term(bound) for bound in (least, most))
        self.limits.append(Limit(name, as_term(value), low, high))

    def sqrt(self, value: float) -> float:
        return called(math.sqrt(value), "√", "SQRT", value) if isinstance(value, Term) else math.sqrt(value)

    def min(self, first: float, second: float) -> float:
        return called(min(first, second), "min", "MIN", first, second)

    def max(self, first: float, second: float) -> float:
        if not (isinstance(first, Term) or isinstance(second, Term)):
            return max(first, second)
        return called(max(first, second), "max", "MAX", first, second)

    def if_below(self, value: float, bound: float, then: float, otherwise: float) -> float:
        if is_constant(then, otherwise) and is_constant(otherwise, then):
            return then
        left = as_term(value)
        right = as_term(bound)
        test = Term(0, f"{left.text} < {right.text}", f"{left.formula}<{right.formula}")
        return called(then if value < bound else otherwise, "if", "IF", test, then, otherwise)

    def of_lowest(self, keys: Sequence[float], values: Sequence[float]) -> float:
        least = called(min(keys), "min", "MIN", *keys)
        shown = next(value.text for value in values if isinstance(value, Term))
        if values is keys:
            return Term(least, f"the least {shown}", least.formula)
        chosen = values[-1]
        for key, value in reversed(list(zip(keys[:-1], values, strict=False))):
            chosen = self.if_below(least, key, chosen, value)
        return Term(chosen, f"{shown} of that start", as_term(chosen).formula)
