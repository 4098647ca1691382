"""Finite rotations: a twist about x, and then a swing about an axis across x.

The three unknowns of a point are the twist and the swing's rotation vector. They add like displacements, and
to first order they are the rotations of the linear element. Walls that share their swing share the direction
of the line on which they meet, so the difference of their twists is the exact turn of a flexible junction.
A swing of half a turn about y cannot be told from one about z, which bounds the rotations.
"""

import math

import numpy as np
from numpy.polynomial.polynomial import polyder

from ...model import Array

MAX_SWING = math.radians(170)
# A rotation's table holds its matrix, the three first derivatives of that, and the six second ones.
MATRIX = 0
FIRST = 1
SECOND = np.array([[4, 5, 6], [5, 7, 8], [6, 8, 9]])

# The series of sin(φ)/φ and (1 − cos φ)/φ² in φ², which hold to round-off for a full turn.
_SERIES = np.array([[(-1) ** k / math.factorial(2 * k + n) for n in (1, 2)] for k in range(24)])
_DERIVATIVES = np.array([np.pad(polyder(_SERIES, order), ((0, order), (0, 0))).T for order in range(3)])
# The cross products with y and with z, as matrices; and the second derivatives of the square of their sum.
_CROSS = np.cross(np.eye(3)[1:, None], np.eye(3)).swapaxes(1, 2)
_SQUARED = _CROSS[:, None] @ _CROSS + _CROSS @ _CROSS[:, None]


def rotation_tables(angles: Array) -> Array:
    """[rotation, entry of the table, 3, 3] for `angles` [rotation, (twist, swing about y, swing about z)]."""
    twist, *swing = angles.T
    swung = _swing(np.array(swing))
    cos = np.cos(twist)
    sin = np.sin(twist)
    turned = swung.copy()
    turned[:, :, 1] = cos * swung[:, :, 1] + sin * swung[:, :, 2]
    turned[:, :, 2] = cos * swung[:, :, 2] - sin * swung[:, :, 1]
    matrix, by_y, by_z, by_yy, by_yz, by_zz = turned
    by_x = _by_twist(matrix)
    table = [matrix, by_x, by_y, by_z, *map(_by_twist, (by_x, by_y, by_z)), by_yy, by_yz, by_zz]
    return np.ascontiguousarray(np.moveaxis(np.array(table), -1, 0))


def _by_twist(matrices: Array) -> Array:
    derivative = np.zeros(matrices.shape)
    derivative[:, 1] = matrices[:, 2]
    derivative[:, 2] = -matrices[:, 1]
    return derivative


def _swing(vector: Array) -> Array:
    """Rodrigues' I + a·W + b·W², then its derivatives by y, z, yy, yz and zz: [6, 3, 3, rotation]."""
    squared = (vector**2).sum(axis=0)
    terms = 8 if squared.max(initial=0) < 0.2 else len(_SERIES)
    powers = np.vander(squared, terms, increasing=True)
    (a, b), (da, db), (dda, ddb) = _DERIVATIVES[..., :terms] @ powers.T
    cross = _CROSS[..., None]
    W = np.tensordot(_CROSS, vector, (0, 0))
    dW2 = np.tensordot(_SQUARED, vector, (0, 0))
    W2 = (dW2 * vector[:, None, None]).sum(axis=0) / 2
    slope = da * W + db * W2
    curvature = dda * W + ddb * W2
    of_slope = da * cross + db * dW2

    def first(i: int) -> Array:
        return np.asarray(2 * vector[i] * slope + a * cross[i] + b * dW2[i])

    def second(i: int, j: int) -> Array:
        mixed = 2 * vector[i] * of_slope[j] + 2 * vector[j] * of_slope[i]
        own = 4 * vector[i] * vector[j] * curvature + b * _SQUARED[i, j, ..., None]
        return np.asarray(own + mixed + (2 * slope if i == j else 0))

    matrix = np.eye(3)[..., None] + a * W + b * W2
    return np.array([matrix, first(0), first(1), second(0, 0), second(0, 1), second(1, 1)])
