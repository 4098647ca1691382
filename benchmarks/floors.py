"""The least time that a piece of work could take on this machine, by its arithmetic and by its memory traffic."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any
from unittest import mock

import numpy as np
import orthobuckle as ob
from measure import Row, milliseconds, run_process

# In a process of its own, which keeps this one small.
RATES = """
import os, timeit, numpy as np
from concurrent.futures import ThreadPoolExecutor
square = np.ones((1500, 1500))
operations = 2 * 1500**3 / min(timeit.repeat(lambda: square @ square, number=1, repeat=7))
blocks = np.ones((os.cpu_count(), 10**7))
with ThreadPoolExecutor(len(blocks)) as pool:
    seconds = min(timeit.repeat(lambda: list(pool.map(lambda x: x.max(), blocks)), number=1, repeat=7))
print([operations, blocks.nbytes / seconds])
"""
DOUBLE = 8


@cache
def rates() -> tuple[float, float]:
    """Operations and bytes a second, on all cores."""
    return tuple(json.loads(run_process([sys.executable, "-c", RATES]).output))


def machine() -> Iterator[Row]:
    operations, traffic = rates()
    yield Row("The machine's rates", f"{operations / 1e9:.0f} Gflop/s, {traffic / 1e9:.0f} GB/s")


@dataclass
class Floor:
    operations: float = 0.0
    traffic: float = 0.0  # bytes

    def times(self, count: float) -> "Floor":
        return Floor(count * self.operations, count * self.traffic)

    def __str__(self) -> str:
        operations, traffic = rates()
        return f"{milliseconds(self.operations / operations)}; {milliseconds(self.traffic / traffic)}"


def curve_floor(*sections: ob.Section, strips: str = "converged", points: int = 100) -> Floor:
    """What the certificate needs: one factorisation at each point, and one more at the next degree.

    The matrices are read once, and then stay in the cache.
    """
    from orthobuckle.fsm.section.strips import strip_model

    floor = Floor()
    for section in sections:
        model = strip_model(section, ob.Load(N=1), ob.Analysis(strips=strips))
        for level in range(model.search_level + 1):
            matrix = model.level(level).harmonic.shifted
            floor.operations += points * 2 * (matrix.coefficients.size + len(matrix.targets))
            floor.traffic += matrix.coefficients.nbytes
    return floor


@contextmanager
def counted_shell_work() -> Iterator[Floor]:
    """The factorisations, substitutions and products that the shell solver does inside this context."""
    from orthobuckle.numerics.frontal.problem import Ordering, ShellProblem

    floor = Floor()
    factorise, solve, product = ShellProblem.factorise, ShellProblem._solve, Ordering.product

    def counted_factorise(problem: Any, shift: float) -> Any:
        pivots, boundary = _front_sizes(problem)
        is_example = problem.storage.example == np.arange(len(pivots))
        floor.operations += float(is_example @ (pivots**3 / 3 + pivots**2 * boundary + pivots * boundary**2))
        floor.traffic += DOUBLE * float(problem.storage.panel_start[-1] + 2 * is_example @ boundary**2)
        return factorise(problem, shift)

    def counted_solve(problem: Any, factor: Any, negative: Any, loads: Any) -> Any:
        pivots, boundary = _front_sizes(problem)
        floor.operations += 4 * loads.shape[1] * float(pivots @ (pivots / 2 + boundary))
        floor.traffic += 2 * factor.nbytes + 4 * loads.nbytes
        return solve(problem, factor, negative, loads)

    def counted_product(ordering: Any, term: Any, vectors: Any) -> Any:
        floor.operations += 2 * vectors.shape[1] * float((np.diff(term.elements.starts) ** 2).sum())
        floor.traffic += 2 * vectors.nbytes
        return product(ordering, term, vectors)

    with (
        mock.patch.multiple(ShellProblem, factorise=counted_factorise, _solve=counted_solve),
        mock.patch.object(Ordering, "product", counted_product),
    ):
        yield floor


def _front_sizes(problem: Any) -> tuple[Any, Any]:
    tree = problem.ordering.tree
    return np.diff(tree.pivot_start).astype(float), np.diff(tree.boundary_start).astype(float)
