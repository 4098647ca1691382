"""Numbers that remember how they were calculated, in symbols and as a spreadsheet formula."""

import math
import operator
from collections.abc import Callable
from typing import Any

# How tightly an expression binds.
SUM, PRODUCT, POWER, ATOM = range(4)
SUPERSCRIPTS = {2: "²", 3: "³"}


class Term(float):
    """In `formula`, {n} stands for the cell of entry n."""

    text: str
    formula: str
    binding: int

    def __new__(cls, value: float, text: str, formula: str, binding: int = ATOM) -> "Term":
        term = super().__new__(cls, value)
        term.text = text
        term.formula = formula
        term.binding = binding
        return term

    def __add__(self, other: float) -> float:
        return _sum(self, other, operator.add)

    def __radd__(self, other: float) -> float:
        return _sum(other, self, operator.add)

    def __sub__(self, other: float) -> float:
        return _sum(self, other, operator.sub)

    def __rsub__(self, other: float) -> float:
        return _sum(other, self, operator.sub)

    def __mul__(self, other: float) -> float:
        return _product(self, other)

    def __rmul__(self, other: float) -> float:
        return _product(other, self)

    def __truediv__(self, other: float) -> float:
        return _quotient(self, other)

    def __rtruediv__(self, other: float) -> float:
        return _quotient(other, self)

    def __neg__(self) -> float:
        # A spreadsheet takes −x² for (−x)², so all but a plain symbol is bracketed.
        text, formula = _bracketed(self, ATOM)
        return Term(-float(self), f"−{text}", f"-{formula}", SUM)

    def __pow__(self, power: Any, modulus: None = None) -> Any:
        text, formula = _bracketed(self, ATOM)
        return Term(float(self) ** power, text + SUPERSCRIPTS[power], f"{formula}^{power}", POWER)


PI = Term(math.pi, "π", "PI()")


def as_term(number: float) -> Term:
    if isinstance(number, Term):
        return number
    digits = f"{number:.12g}"
    return Term(number, digits.replace("-", "−"), digits.upper(), SUM if number < 0 else ATOM)


def called(value: float, name: str, function: str, *arguments: float) -> Term:
    terms = [as_term(argument) for argument in arguments]
    text = ", ".join(term.text for term in terms)
    return Term(value, f"{name}({text})", f"{function}({','.join(term.formula for term in terms)})")


def is_constant(number: float, value: float) -> bool:
    """Whether it has this value whatever the input."""
    return not isinstance(number, Term) and number == value


def _bracketed(number: float, binding: int) -> tuple[str, str]:
    term = as_term(number)
    if term.binding < binding:
        return f"({term.text})", f"({term.formula})"
    return term.text, term.formula


def _joined(
    value: float, first: tuple[str, str], signs: tuple[str, str], second: tuple[str, str], binding: int
) -> Term:
    return Term(value, first[0] + signs[0] + second[0], first[1] + signs[1] + second[1], binding)


def _sum(first: float, second: float, operation: Callable[[float, float], float]) -> float:
    adds = operation is operator.add
    if is_constant(second, 0):
        return first
    if is_constant(first, 0):
        return second if adds else -second
    value = operation(float(first), float(second))
    signs = (" + ", "+") if adds else (" − ", "-")
    return _joined(value, _bracketed(first, SUM), signs, _bracketed(second, PRODUCT), SUM)


def _product(first: float, second: float) -> float:
    for one, other in ((first, second), (second, first)):
        if is_constant(one, 0):
            return 0.0
        if is_constant(one, 1):
            return other
    value = float(first) * float(second)
    return _joined(value, _bracketed(first, PRODUCT), ("·", "*"), _bracketed(second, PRODUCT), PRODUCT)


def _quotient(first: float, second: float) -> float:
    if is_constant(first, 0) or is_constant(second, 1):
        return first
    value = float(first) / float(second)
    return _joined(value, _bracketed(first, PRODUCT), ("/", "/"), _bracketed(second, POWER), PRODUCT)
