"""Kernels that work through many wavenumbers of one problem, a batch of LANES at a time.

A root starts from those on either side of it. That only saves steps: each is certified by itself.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.base.frozen import Array
from ..compiled import inner_kernel, kernel
from .bracket import ANSWER, DEFINITE, SHIFT, WAVENUMBER, Memory, bracket, evaluate, factorise_shifted
from .cholesky import Polynomial, multiply, solve_lower, solve_upper
from .lanes import LANES, spread, store

# Against the logarithm of k, that of a/k² + b + c·k² has at most this slope and this second derivative.
SLOPE = 2.0
CURVATURE = 4.0


class Roots(NamedTuple):
    """The lowest root at each wavenumber. A factor that is not positive is not known."""

    wavenumbers: Array
    factors: Array
    vectors: Array  # [wavenumber, unknown], of unit length


@kernel
def lowest_roots(
    shifted: Polynomial, work: Polynomial, max_factor: float, found: Roots, order: Array,
    guide: Roots, among: Array, slack: float, roughly: bool, seed: Array, memory: Memory,
) -> None:  # fmt: skip
    """Fill in `found`, in `order`. Each starts from its neighbours `among` the `guide`, which may be `found`.

    A root may lie lower than the guide says by the share `slack`.
    """
    state = memory.state
    motion = memory.motion
    for first in range(0, len(order), LANES):
        gap = 0.0
        for lane in range(LANES):
            state[WAVENUMBER, lane] = found.wavenumbers[order[min(first + lane, len(order) - 1)]]
            gap = max(gap, _start(guide, among, slack, lane, memory))
        bracket(shifted, work, max_factor, gap, roughly, seed, memory)
        for lane in range(min(LANES, len(order) - first)):
            root = order[first + lane]
            found.factors[root] = state[ANSWER, lane]
            square = 0.0
            for i in range(len(motion)):
                square += motion[i, lane] ** 2
            scale = 1 / math.sqrt(square) if square else 0.0
            for i in range(len(motion)):
                found.vectors[root, i] = scale * motion[i, lane]


@inner_kernel
def _start(guide: Roots, among: Array, slack: float, lane: int, memory: Memory) -> float:
    """Set a lane's shift and motion from its neighbours. Returns how far under the root the shift may be."""
    wavenumber = memory.state[WAVENUMBER, lane]
    left = right = -1
    lower = 0.0
    higher = np.inf
    for root in among:
        at = guide.wavenumbers[root]
        if guide.factors[root] > 0 and lower < at <= wavenumber:
            left = root
            lower = at
        if guide.factors[root] > 0 and wavenumber <= at < higher:
            right = root
            higher = at
    if left < 0:
        left = right
    if right < 0:
        right = left
    if left < 0 or guide.factors[left] + guide.factors[right] == np.inf:
        memory.state[SHIFT, lane] = memory.state[DEFINITE, lane] = 0.0
        for i in range(len(memory.motion)):
            memory.motion[i, lane] = 0.0
        return 1.0

    to_left = abs(math.log(wavenumber / guide.wavenumbers[left]))
    to_right = abs(math.log(wavenumber / guide.wavenumbers[right]))
    if left == right:
        share = 0.0
        drop = slack + SLOPE * to_left
    else:
        share = to_left / (to_left + to_right)
        drop = slack + CURVATURE / 2 * to_left * to_right
    rise = math.log(guide.factors[right] / guide.factors[left])
    memory.state[SHIFT, lane] = guide.factors[left] * math.exp(share * rise - drop)
    memory.state[DEFINITE, lane] = 1.0

    overlap = 0.0
    for i in range(len(memory.motion)):
        overlap += guide.vectors[left, i] * guide.vectors[right, i]
    of_right = share if overlap > 0 else -share
    for i in range(len(memory.motion)):
        memory.motion[i, lane] = (1 - share) * guide.vectors[left, i] + of_right * guide.vectors[right, i]
    return drop


@kernel
def respond(
    shifted: Polynomial, work: Polynomial, wavenumbers: Array, shifts: Array, forces: Array,
    memory: Memory, is_definite: Array, responses: Array,
) -> None:  # fmt: skip
    """Factorise A = K − shift·G at each wavenumber, and apply any `forces` [force, unknown].

    `responses` is [(A⁻¹·force, G·A⁻¹·force), wavenumber, force, unknown].
    """
    state = memory.state
    for first in range(0, len(wavenumbers), LANES):
        count = min(LANES, len(wavenumbers) - first)
        for lane in range(LANES):
            state[WAVENUMBER, lane] = wavenumbers[first + min(lane, count - 1)]
            state[SHIFT, lane] = shifts[first + min(lane, count - 1)]
        factorise_shifted(shifted, memory)
        for lane in range(count):
            is_definite[first + lane] = state[DEFINITE, lane] > 0
        if len(forces):
            evaluate(work, memory, memory.geometric)
        for force in range(len(forces)):
            push = memory.krylov[0]
            for i in range(len(push)):
                store(push, i, spread(forces[force, i]))
            solve_lower(shifted.starts, shifted.rows, memory.factor, push)
            solve_upper(shifted.starts, shifted.rows, memory.factor, push, memory.motion)
            multiply(work.starts, work.rows, memory.geometric, memory.motion, push)
            for lane in range(count):
                for i in range(len(push)):
                    responses[0, first + lane, force, i] = memory.motion[i, lane]
                    responses[1, first + lane, force, i] = push[i, lane]
