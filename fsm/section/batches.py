"""Running the kernels over many wavelengths, on several threads where that pays."""

import heapq
import itertools
import math
import random
import threading
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import TypeVar

import numpy as np

from ...model import Array, MechanismError, SolutionError
from ...numerics.batched.bracket import ANSWER, MAX_STEPS, MECHANISM, Memory
from ...numerics.batched.cholesky import Polynomial
from ...numerics.batched.family import Roots, lowest_roots, respond
from ...numerics.batched.lanes import LANES
from ...numerics.compiled import on_threads, thread_count
from ..assembly.harmonic import Harmonic

Job = TypeVar("Job")

# In matrix entries × batches. The work is divided in the same way on any number of cores.
WORTH_A_THREAD = 12_000
# A stretch of the curve that one thread solves, in batches. Its first batch has no roots to start from.
STRETCH = 7
SMALL = 5000  # matrix entries
CACHE_LINE = 64
# How far a root may lie under what its neighbours in the same model suggest.
SLACK = 1e-3

_NO_FORCES = np.empty((0, 0))
_NO_RESPONSES = np.empty((2, 0, 0, 0))


def lowest_factors(
    model: Harmonic,
    wavenumbers: Array,
    max_factor: float,
    guide: Roots | None = None,
    *,
    slack: float = SLACK,
    roughly: bool = False,
) -> Roots:
    """The lowest positive factors, infinite above `max_factor`. Roots nearby, as a `guide`, save time.

    Factors that are found `roughly` are upper bounds, and not certified.
    """
    shifted = model.shifted
    work = model.work
    count = len(wavenumbers)
    seed = _seed(len(shifted.starts) - 1)
    found = Roots(wavenumbers, np.zeros(count), np.empty((count, len(seed))))
    ranked = wavenumbers.argsort()

    def solve(stretch: Array) -> None:
        order = ranked[stretch]
        among = _every(len(guide.factors)) if guide else order
        memory = _memory(shifted, work)
        lowest_roots(
            shifted, work, max_factor, found, order, guide or found, among, slack, roughly, seed, memory
        )

    is_large = len(shifted.rows) * count > WORTH_A_THREAD * LANES
    _share(solve, _stretches(count, STRETCH * LANES if is_large else 2 * STRETCH * LANES))
    worst = found.factors.argmin()
    if found.factors.item(worst) < 0:
        place = f"at a half-wavelength of {np.pi / wavenumbers[worst]:.4g}"
        if found.factors[worst] == MECHANISM:
            raise MechanismError(
                f"{place} the section is a mechanism to working precision. "
                "Stiffen its hinges or ties, or shorten the member."
            )
        raise SolutionError(
            f"round-off hides the lowest mode {place}. "
            "Look for very narrow walls or very stiff springs, or shorten the member."
        )
    return found


def is_stable(model: Harmonic, wavenumbers: Array, factors: Array) -> Array:
    """Whether the model has no positive factor under `factors`, wavelength by wavelength."""
    shifted = model.shifted
    count = len(wavenumbers)
    is_definite = np.empty(count, bool)

    def test(wavenumbers: Array, factors: Array, is_definite: Array) -> None:
        memory = _memory(shifted, None)
        respond(shifted, shifted, wavenumbers, factors, _NO_FORCES, memory, is_definite, _NO_RESPONSES)

    # One factorisation is about a fifth of the work of finding a root.
    if len(shifted.rows) * count < 5 * WORTH_A_THREAD * LANES:
        test(wavenumbers, factors, is_definite)
    else:
        parts = [slice(start, start + STRETCH * LANES) for start in range(0, count, STRETCH * LANES)]
        _share(lambda part: test(wavenumbers[part], factors[part], is_definite[part]), parts)
    return is_definite


def deflections(model: Harmonic, wavenumbers: Array, forces: Array) -> Array:
    """K⁻¹·forces and G·K⁻¹·forces, each [wavelength, force, unknown], for `forces` [force, unknown]."""
    count = len(wavenumbers)
    responses = np.empty((2, count, *forces.shape))
    memory = _memory(model.shifted, model.work)
    respond(
        model.shifted,
        model.work,
        wavenumbers,
        np.zeros(count),
        forces,
        memory,
        np.empty(count, bool),
        responses,
    )
    return responses


def _share(run: Callable[[Job], None], jobs: Sequence[Job]) -> None:
    if len(jobs) == 1:
        run(jobs[0])
        return
    queue = iter(jobs)

    def take_jobs() -> None:
        for job in queue:
            run(job)

    on_threads([take_jobs] * min(thread_count(), len(jobs)))


@lru_cache(256)
def _every(count: int) -> Array:
    return np.arange(count)


@lru_cache(256)
def _stretches(count: int, longest: int) -> list[Array]:
    return [start + _coarse_to_fine(min(longest, count - start)) for start in range(0, count, longest)]


def _coarse_to_fine(count: int) -> Array:
    """Places along a curve: one batch over all of it, then again and again the middle of the widest gap."""
    order = np.linspace(0, count - 1, min(count, LANES)).round().astype(int).tolist()
    gaps = [(left - right, left, right) for left, right in itertools.pairwise(order)]
    heapq.heapify(gaps)
    while len(order) < count:
        _, left, right = heapq.heappop(gaps)
        middle = (left + right) // 2
        order.append(middle)
        heapq.heappush(gaps, (left - middle, left, middle))
        heapq.heappush(gaps, (middle - right, middle, right))
    return np.array(order)


def _memory(shifted: Polynomial, work: Polynomial | None) -> Memory:
    entries = len(shifted.rows)
    size, work_entries = (len(shifted.starts) - 1, len(work.rows)) if work else (0, 0)
    allocate = _kept_memory if entries < SMALL else _new_memory
    return allocate(threading.get_ident(), entries, work_entries, size, len(shifted.powers))


def _new_memory(thread: int, entries: int, work_entries: int, size: int, terms: int) -> Memory:
    shapes = [
        (entries,),
        (work_entries,),
        (MAX_STEPS + 1, size),
        (size,),
        (4, MAX_STEPS + 1),
        (terms,),
        (ANSWER + 1,),
    ]
    block = np.empty(sum(map(math.prod, shapes)) * LANES + CACHE_LINE)
    arrays = []
    start = -block.ctypes.data % CACHE_LINE // block.itemsize
    for shape in shapes:
        arrays.append(block[start : (start := start + math.prod(shape) * LANES)].reshape(*shape, LANES))
    return Memory(*arrays)


# For a small model, setting the arrays up takes a fifth as long as using them. Each `thread` has its own.
_kept_memory = lru_cache(64)(_new_memory)


@cache
def _seed(size: int) -> Array:
    """Numbers with no pattern that a mode could share. NumPy's generators would take long to import."""
    generator = random.Random(0)
    return np.array([generator.gauss(0, 1) for _ in range(size)])
