"""Hierarchical polynomials on a triangle, and the rule that integrates them.

A place in a triangle is (λ₁, λ₂), with λ₀ = 1 − λ₁ − λ₂. Each function belongs to one of the triangle's seven
parts: three corners, three edges and the face. Raising the degree only adds functions.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ..base.frozen import Array

EDGES = ((0, 1), (0, 2), (1, 2))
FACE = 6
MAX_DEGREE = 6


class Functions(NamedTuple):
    part: Array  # [function]
    rank: Array  # [function]: its place among those of its part
    values: Array  # [place, function]
    slopes: Array  # [place, (λ₁, λ₂), function]


def _collapsed_gauss(count: int) -> tuple[Array, Array]:
    points, weights = legendre.leggauss(count)
    first, second = np.meshgrid((points + 1) / 2, (points + 1) / 2)
    places = np.column_stack([first.ravel(), (second * (1 - first)).ravel()])
    return places, (np.outer(weights, weights) * (1 - first)).ravel() / 4


# One rule serves every degree, so that a higher one solves the same problem better.
PLACES, WEIGHTS = _collapsed_gauss(MAX_DEGREE + 1)


def functions_on_parts(degree: int) -> tuple[int, int, int]:
    """On a corner, on an edge and on a face."""
    return 1, degree - 1, (degree - 1) * (degree - 2) // 2


def _values(degree: int, places: Array) -> list[tuple[int, int, Array]]:
    shares = [1 - places[:, 0] - places[:, 1], places[:, 0], places[:, 1]]

    def series(at: Array) -> Array:
        return legendre.legvander(at, degree).T

    found = [(corner, 0, share) for corner, share in enumerate(shares)]
    for part, (first, last) in enumerate(EDGES, 3):
        along = series(shares[last] - shares[first])
        found += [
            (part, order, 4 * shares[first] * shares[last] * along[order]) for order in range(degree - 1)
        ]
    bubble = 27 * shares[0] * shares[1] * shares[2]
    across = series(shares[1] - shares[0])
    up = series(2 * shares[2] - 1)
    orders = [(order, total - order) for total in range(degree - 2) for order in range(total + 1)]
    return found + [(FACE, rank, bubble * across[i] * up[j]) for rank, (i, j) in enumerate(orders)]


def functions_at(degree: int, places: Array) -> Functions:
    part, rank, values = map(np.array, zip(*_values(degree, places), strict=True))
    # A polynomial's slope is the imaginary part of its value after a tiny imaginary step, with no round-off.
    step = 1e-30
    slopes = [
        [value.imag / step for *_, value in _values(degree, places + 1j * step * axis)] for axis in np.eye(2)
    ]
    return Functions(part, rank, values.T, np.transpose(slopes, (2, 0, 1)))


@cache
def functions_on_rule(degree: int) -> Functions:
    return functions_at(degree, PLACES)


@cache
def to_quadratic(degree: int) -> Array:
    """The least-squares fit of each function by those of degree 2: [quadratic function, function]."""
    root = np.sqrt(WEIGHTS)[:, None]
    quadratic = root * functions_on_rule(2).values
    return np.asarray(np.linalg.lstsq(quadratic, root * functions_on_rule(degree).values, rcond=None)[0])
