"""Lanczos kernels for the largest eigenvalue of C = L⁻¹·G·L⁻ᴴ, lane by lane (see `cholesky`)."""

import numpy as np

from ..model import Array
from ..model.compiled import kernel

BISECTIONS = 52


@kernel
def orthonormalise(krylov: Array, step: int, overlap: Array, diagonal: Array, coupling: Array) -> None:
    """Make vector `step` orthonormal to those before it, and record the tridiagonal entries.

    A lane whose Krylov space is exhausted goes on with zeros.
    """
    _, size, lanes = krylov.shape
    for earlier in range(step - 1, -1, -1):
        for lane in range(lanes):
            overlap[lane] = 0
        for i in range(size):
            for lane in range(lanes):
                overlap[lane] += np.conj(krylov[earlier, i, lane]) * krylov[step, i, lane]
        for i in range(size):
            for lane in range(lanes):
                krylov[step, i, lane] -= overlap[lane] * krylov[earlier, i, lane]
        if earlier == step - 1:
            for lane in range(lanes):
                diagonal[earlier, lane] = overlap[lane].real
    for lane in range(lanes):
        coupling[step, lane] = 0
    for i in range(size):
        for lane in range(lanes):
            coupling[step, lane] += (np.conj(krylov[step, i, lane]) * krylov[step, i, lane]).real
    for lane in range(lanes):
        norm = np.sqrt(coupling[step, lane])
        noise = (
            1e-11 * (abs(diagonal[step - 1, lane]) + coupling[step - 1, lane] * (step > 1)) if step else 0.0
        )
        coupling[step, lane] = norm if norm > noise else 0.0
        overlap[lane] = 1 / norm if norm > noise else 0.0
    for i in range(size):
        for lane in range(lanes):
            krylov[step, i, lane] *= overlap[lane].real


@kernel
def largest_ritz_pair(
    diagonal: Array, coupling: Array, steps: int, value: Array, vector: Array, work: Array
) -> None:
    """The top eigenpair of each tridiagonal matrix; `coupling[i]` joins rows i − 1 and i.

    Bisection finds the least `value` that makes value − T definite (zero if T is negative), and the
    pivots of that matrix then serve for inverse iteration. `work` is [steps + 2, lane].
    """
    lanes, below, trial = len(value), steps, steps + 1
    for lane in range(lanes):
        work[below, lane], value[lane] = 0.0, 1e-200
        for i in range(steps):
            value[lane] += abs(diagonal[i, lane]) + (2 * coupling[i, lane] if i else 0.0)
    for bisection in range(BISECTIONS + 1):
        last = bisection == BISECTIONS
        for lane in range(lanes):
            work[trial, lane] = value[lane] * (1 + 1e-12) if last else (work[below, lane] + value[lane]) / 2
            work[0, lane] = work[trial, lane] - diagonal[0, lane]
        for i in range(1, steps):
            for lane in range(lanes):
                pivot = work[trial, lane] - diagonal[i, lane] - coupling[i, lane] ** 2 / work[i - 1, lane]
                work[i, lane] = pivot if work[i - 1, lane] > 0 else -1.0
        for lane in range(0 if last else lanes):
            definite = work[steps - 1, lane] > 0
            value[lane] = work[trial, lane] if definite else value[lane]
            work[below, lane] = work[below, lane] if definite else work[trial, lane]
    for lane in range(lanes):
        for i in range(steps):
            vector[i, lane] = 0.0 if i else 1.0
        for _ in range(2):
            for i in range(1, steps):
                vector[i, lane] += coupling[i, lane] / work[i - 1, lane] * vector[i - 1, lane]
            norm, following = 0.0, 0.0
            for i in range(steps - 1, -1, -1):
                vector[i, lane] = (vector[i, lane] * value[lane] + following) / work[i, lane]
                following = coupling[i, lane] * vector[i, lane]
                norm += vector[i, lane] ** 2
            for i in range(steps):
                vector[i, lane] /= np.sqrt(norm)


@kernel
def blend(krylov: Array, weights: Array, steps: int, result: Array) -> None:
    """result ← Σ weights[i]·krylov[i]."""
    size, lanes = result.shape
    for i in range(size):
        for lane in range(lanes):
            result[i, lane] = 0
        for step in range(steps):
            for lane in range(lanes):
                result[i, lane] += weights[step, lane] * krylov[step, i, lane]
