"""Hierarchical polynomials across a strip. Their lowest order (3, 1) is the classic finite strip.

With q(x) the unknowns of a cross-section, s across the strip and n normal to it:

    u = U(s)·q′(x) − n·psi(s)·q′(x)      v = v(s)·q(x) − n·theta(s)·q(x)      w = w(s)·q(x)

In thin theory theta = dw/ds and psi = w. Thick theory adds functions that break those ties, so its
unknowns are the shear strains themselves and it cannot lock.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ...model import Array

U, V, W, THETA, PSI = range(5)
# On a strip of width b, each field is that of the unit strip times this power of b.
FIELD_POWERS = np.array([1, 0, 0, -1, 0])
# The functions that the strip's edges fix. Four move it rigidly, so that no strain is a difference of theirs.
STRETCH, SHEAR, SLIDE, WIDEN, LIFT, TURN, BOW, SWERVE = range(8)
EDGE_FUNCTIONS = 8
# Thick theory adds the shear psi − w at each edge. The inner functions follow.
THICK_EDGE_FUNCTIONS = 10


class Degree(NamedTuple):
    bending: int
    membrane: int


class Functions(NamedTuple):
    coefficients: Array  # [Legendre term, field, function], on a strip of unit width
    needs: Array  # [inner function, (bending, membrane)]: the least degree that has it
    names: list[tuple[str, int]]  # [inner function]: the same at every degree


@cache
def functions(degree: Degree, thick: bool) -> Functions:
    terms = max(degree) + 1
    table = []
    needs = []
    names = []

    def add(fields: dict[int, Array]) -> None:
        table.append(np.zeros((terms, 5)))
        for field, series in fields.items():
            table[-1][: len(series), field] = series

    def bending(series: Array) -> dict[int, Array]:
        return {W: series, PSI: series, THETA: legendre.legder(series, scl=2)}

    def add_inner(name: str, need: tuple[int, int], fields: dict[int, Array]) -> None:
        add(fields)
        needs.append(need)
        names.append((name, max(need)))

    even = np.array([1.0])
    ramp = np.array([0, 0.5])
    add({U: even})
    add({U: ramp})
    add({V: even, U: -ramp})
    add({V: ramp})
    add(bending(even))
    add(bending(ramp))
    add(bending(legendre.poly2leg(np.array([-1, 0, 1]) / 8)))
    add(bending(legendre.poly2leg(np.array([0, -1, 0, 1]) / 4)))
    if thick:
        add({PSI: np.array([0.5, -0.5])})
        add({PSI: np.array([0.5, 0.5])})
    # Each couples only with orders near its own, so eliminating the highest first fills in nothing.
    for order in range(degree.bending, 1, -1):
        if order >= 4:
            add_inner("bending", (order, 0), bending(bubble(order, integrations=2)))
        if thick:
            add_inner("shear across", (order, 0), {W: bubble(order), PSI: bubble(order)})
            add_inner("shear along", (order, 0), {PSI: bubble(order)})
    if thick:
        add_inner("mean shear across", (0, 0), {THETA: bubble(2)})
    for order in range(degree.membrane, 1, -1):
        add_inner("warping", (0, order), {U: bubble(order)})
        add_inner("widening", (0, order), {V: bubble(order)})
    return Functions(np.stack(table, axis=2), np.array(needs, int).reshape(-1, 2), names)


def bubble(order: int, integrations: int = 1) -> Array:
    """An integrated Legendre polynomial, which vanishes at both ends (integrated twice, its slope too)."""
    return np.asarray(legendre.legint(np.eye(order + 1)[order - integrations], integrations, lbnd=-1))[
        : order + 1
    ]


@cache
def tabulate(degree: Degree, thick: bool, across: tuple[float, ...]) -> Array:
    """Values and slopes at points `across` a unit strip: [point, derivative, field, function]."""
    series = functions(degree, thick).coefficients
    both = [
        legendre.legval(2 * np.array(across) - 1, legendre.legder(series, order, scl=2)) for order in (0, 1)
    ]
    return np.ascontiguousarray(np.moveaxis(np.array(both), 3, 0))


@cache
def gauss_rule(count: int) -> tuple[tuple[float, ...], Array]:
    """Points and weights on 0 to 1."""
    points, weights = legendre.leggauss(count)
    return tuple((points + 1) / 2), weights / 2
