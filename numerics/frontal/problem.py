"""The stiffness and geometric matrices of a mesh, ready to multiply and to factorise."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ...model.base.errors import InputError
from ...model.base.frozen import Array
from ..compiled import on_threads, thread_count
from ..problem import Factorisation
from . import factorise as frontal
from .blocks import Block, Term, diagonal, flatten
from .dissection import Tree, dissect
from .sharing import Storage, share_fronts
from .substitution import substitute

MAX_FACTOR_ENTRIES = 4e8


def _scalars() -> tuple[Array, Array]:
    return np.zeros(8, np.int32), np.zeros(2)


@dataclass(frozen=True, eq=False)
class Ordering:
    """One order of elimination, for all matrices made of the same blocks or of parts of their elements."""

    tree: Tree
    number: Array  # [unknown of the mesh]: its place in this order
    original: Array  # the inverse of `number`
    halves: tuple[Array, Array]  # the fronts of the root's two subtrees, which share no work
    root: Array
    widest: int  # the most unknowns in a front

    @property
    def size(self) -> int:
        return len(self.number)

    def term(self, blocks: Sequence[Block]) -> Term:
        elements = flatten(blocks)
        unknowns = self.number[elements.unknowns]
        first_eliminated = np.minimum.reduceat(unknowns, elements.starts[:-1])
        listed = np.argsort(first_eliminated, kind="stable")
        first = np.searchsorted(first_eliminated[listed], self.tree.pivot_start)
        return Term(elements._replace(unknowns=unknowns), listed, first)

    def product(self, term: Term, vectors: Array) -> Array:
        vectors = np.ascontiguousarray(vectors)
        results = np.zeros((2, *vectors.shape))
        width = vectors.shape[1]

        def multiply(listed: Array, result: Array) -> None:
            scratch = np.empty(2 * width * np.diff(term.elements.starts).max())
            frontal.multiply(
                term.elements, listed, width, vectors.ravel(), result.ravel(), scratch, _scalars()
            )

        _run([partial(multiply, *half) for half in zip(np.array_split(term.listed, 2), results, strict=True)])
        results[0] += results[1]
        return np.asarray(results[0])


def order_unknowns(blocks: Sequence[Block], places: Array) -> Ordering:
    """`places` is where each unknown lies."""
    shapes = [block._replace(matrices=np.empty(0)) for block in blocks]
    tree, number = dissect(flatten(shapes), places)
    pivots = np.diff(tree.pivot_start)
    entries = int(pivots @ (pivots + np.diff(tree.boundary_start)))
    if entries > MAX_FACTOR_ENTRIES:
        raise InputError(
            "mesh",
            f"its factor would take {entries * 8e-9:.1f} GB",
            f"Use a coarser mesh; the limit is {MAX_FACTOR_ENTRIES * 8e-9:.1f} GB",
        )
    root = len(tree.children) - 1
    split = tree.children[root, 0] + 1
    return Ordering(
        tree=tree,
        number=number,
        original=np.argsort(number),
        halves=(np.arange(split), np.arange(split, root)),
        root=np.array([root]),
        widest=int(np.diff(tree.boundary_start + tree.pivot_start).max()),
    )


def _run(jobs: Sequence[Callable[[], None]]) -> None:
    if thread_count() > 1:
        on_threads(jobs)
    else:
        for job in jobs:
            job()


@dataclass(frozen=True, eq=False)
class ShellProblem:
    """K and G with some unknowns held at zero. Vectors are in the ordering's numbering."""

    ordering: Ordering
    K: Term
    G: Term
    diagonal: Array  # of K
    free: Array  # 1 for an unknown that can move, else 0

    @property
    def size(self) -> int:
        return self.ordering.size

    def with_geometric(self, blocks: Sequence[Block]) -> "ShellProblem":
        """The eigenproblem whose G is made of `blocks`."""
        return replace(self, G=self.ordering.term(blocks))

    def stiffness(self, vectors: Array) -> Array:
        return self._product(self.K, vectors)

    def geometric(self, vectors: Array) -> Array:
        return self._product(self.G, vectors)

    def _product(self, term: Term, vectors: Array) -> Array:
        result = self.ordering.product(term, vectors)
        result[self.free == 0] = 0
        return result

    @cached_property
    def storage(self) -> Storage:
        return share_fronts(self.ordering.tree, self.K, self.G, self.free, len(self.ordering.halves[0]))

    def factorise(self, shift: float) -> Factorisation:
        ordering = self.ordering
        tree = self.ordering.tree
        storage = self.storage
        factor = np.empty(storage.panel_start[-1])
        pivots = np.empty(self.size)
        updates = np.empty(storage.update_start[-1])

        def eliminate(fronts: Array) -> None:
            place = np.empty(2 * self.size, int)
            frontal.factorise(
                tree,
                storage,
                fronts[storage.example[fronts] == fronts],
                self.K,
                self.G,
                float(shift),
                self.free,
                factor,
                pivots,
                updates,
                place,
                _scalars(),
            )

        _run([partial(eliminate, half) for half in ordering.halves])
        eliminate(ordering.root)
        to_example = tree.pivot_start[storage.example] - tree.pivot_start[:-1]
        pivots = pivots[np.arange(self.size) + np.repeat(to_example, np.diff(tree.pivot_start))]
        return Factorisation(
            solve=partial(self._solve, factor, np.flatnonzero(pivots < 0)),
            eigenvalues_below=int((~(pivots > 0)).sum()),
            pivots=pivots,
        )

    def _solve(self, factor: Array, negative: Array, loads: Array) -> Array:
        ordering = self.ordering

        def sweep(fronts: Array, forward: bool, values: Array) -> None:
            order = fronts if forward else fronts[::-1].copy()
            local = np.empty((len(values), ordering.widest))
            substitute(ordering.tree, self.storage.panel_start, order, forward, factor, values, local)

        values = np.multiply(loads.T, self.free, order="C")
        # Both halves add to the root's rows, so the second works on a copy of its own.
        middle, top = ordering.tree.pivot_start[[len(ordering.halves[0]), -2]]
        second = np.empty(values.shape)
        second[:, middle:top] = values[:, middle:top]
        second[:, top:] = 0
        _run(
            [
                partial(sweep, half, True, half_values)
                for half, half_values in zip(ordering.halves, (values, second), strict=True)
            ]
        )
        values[:, middle:top] = second[:, middle:top]
        values[:, top:] += second[:, top:]
        sweep(ordering.root, True, values)
        values[:, negative] *= -1
        sweep(ordering.root, False, values)
        _run([partial(sweep, half, False, values) for half in ordering.halves])
        return np.asarray(values.T)


def static_problem(ordering: Ordering, stiffness: Sequence[Block], held: Array) -> ShellProblem:
    """K from the `stiffness` blocks, and a G of zero."""
    K = ordering.term(stiffness)
    on_diagonal = diagonal(stiffness, ordering.size)[ordering.original]
    return ShellProblem(
        ordering=ordering,
        K=K,
        G=K._replace(first=np.zeros_like(K.first), listed=K.listed[:0]),
        diagonal=on_diagonal,
        free=(~held[ordering.original] & (on_diagonal > 0)).astype(float),
    )
