"""The equilibrium of a shell that may move and turn far: its unbalanced forces, and their derivative."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...model import Array
from ...model.shell_mesh import ShellMesh
from ...numerics.compiled import on_threads, thread_count
from ...numerics.frontal.blocks import Block, apply
from ...numerics.frontal.problem import ShellProblem, order_unknowns, static_problem
from ...numerics.problem import Factorisation
from ..element import UNKNOWNS
from . import kernels
from .cells import SAMPLES, Cells, Recovery, build_cells
from .holds import Holds, Stretched
from .rotations import rotation_tables


class Structure(NamedTuple):
    """A mesh with all that holds and loads it. The first unknowns are its points', six to each."""

    mesh: ShellMesh
    thick: bool
    unknowns: Array  # [cell, node, freedom]
    places: Array  # [unknown, (x, y, z)]
    freedom: Array  # [unknown]
    held: Array  # [unknown]
    forces: Array  # [unknown], at a factor of 1. They keep their direction.
    hard_points: Array | None = None
    springs: Sequence[Block] = ()
    arms: Sequence[Block] = ()  # the work of loads that act off the walls, at a factor of 1
    holds: Sequence[Holds] = ()


@dataclass(frozen=True, eq=False)
class Equations:
    """The values of the unknowns count from the perfect shape, and the strains from the `imperfect` one.

    A state is the values, then the load factor, then the strains: of the cells' samples, and of the holds.
    """

    structure: Structure
    cells: Cells
    recovery: Recovery
    rotations: Array  # [rotation, 3]: the unknowns of each
    problem: ShellProblem  # each linearisation writes its matrices into this
    imperfect: Array  # [unknown]
    initial: Array  # the strains that the imperfect shape would have

    @property
    def size(self) -> int:
        return len(self.imperfect)

    @property
    def start(self) -> Array:
        return np.concatenate([self.imperfect, [0.0], np.zeros(len(self.initial))])

    def from_shape(self, imperfect: Array) -> "Equations":
        """The same structure, free of stress at these values."""
        plain = replace(self, imperfect=imperfect, initial=np.zeros(len(self.initial)))
        return replace(plain, initial=plain.strains(imperfect, 0.0))

    def split(self, strains: Array) -> tuple[Array, list[Array]]:
        """Those of the cells, [cell, sample], and those of each set of holds."""
        counts = [len(self.cells.kind) * SAMPLES, *(len(holds.unknowns) for holds in self.structure.holds)]
        of_cells, *of_holds = np.split(strains, np.cumsum(counts)[:-1])
        return of_cells.reshape(-1, SAMPLES), of_holds

    def strains(self, values: Array, factor: float) -> Array:
        return self.geometry(values, factor).strains(np.zeros(self.size + 1))

    def geometry(self, values: Array, factor: float) -> "Geometry":
        holds = [each.at(values, factor) for each in self.structure.holds]
        return Geometry(self, values, rotation_tables(values[self.rotations]), holds)

    def linearise(self, state: Array) -> "Linearisation":
        """The geometric stiffness is that of the state's own strains, which at equilibrium are the true ones."""
        structure = self.structure
        values = state[: self.size].copy()
        factor = float(state[self.size])
        geometry = self.geometry(values, factor)
        assumed, assumed_stretches = self.split(state[self.size + 1 :])
        initial, initial_stretches = self.split(self.initial)
        matrices = self.problem.K.elements.values
        forces = np.empty((len(assumed), UNKNOWNS))
        _on_cells(
            self.cells,
            lambda first, stop: kernels.forces_and_tangent(
                self.cells, first, stop, values, geometry.tables, initial, assumed, kernels.new_scratch(),
                forces, matrices,
            ),
        )  # fmt: skip
        inner = np.bincount(self.cells.unknowns.ravel(), forces.ravel(), self.size)
        inner += apply(structure.springs, values - self.imperfect)
        load = structure.forces + apply(structure.arms, values)
        unbalanced = factor * load - inner

        filled = len(assumed) * UNKNOWNS**2
        for stretched, at_start, stretch in zip(
            geometry.holds, initial_stretches, assumed_stretches, strict=True
        ):
            unbalanced -= stretched.forces(stretched.stretch - at_start, self.size)
            load += stretched.forces(stretched.holds.per_load, self.size)
            tangent = stretched.tangent(stretch).ravel()
            matrices[filled : filled + len(tangent)] = tangent
            filled += len(tangent)
        return Linearisation(self.problem, self.problem.factorise(factor), unbalanced, load, geometry.strains)


class Geometry(NamedTuple):
    """The rotations and the holds at some values of the unknowns."""

    equations: Equations
    values: Array
    tables: Array
    holds: list[Stretched]

    def strains(self, change: Array) -> Array:
        """To first order in a `change` of the values and the factor."""
        cells = self.equations.cells
        sampled = np.empty((len(cells.kind), SAMPLES))
        _on_cells(
            cells,
            lambda first, stop: kernels.linearised_strains(
                cells, first, stop, self.values, self.tables, change, kernels.new_scratch(), sampled
            ),
        )
        stretches = [stretched.after(change, change[-1]) for stretched in self.holds]
        return np.asarray(np.concatenate([sampled.ravel(), *stretches]) - self.equations.initial)


class Linearisation(NamedTuple):
    problem: ShellProblem
    factorisation: Factorisation
    unbalanced: Array
    load: Array  # the derivative of that by the factor
    strains: Callable[[Array], Array]

    @property
    def negative_pivots(self) -> int:
        return self.factorisation.eigenvalues_below

    def solve(self, forces: Array) -> Array:
        """Both are [vector, unknown]."""
        ordering = self.problem.ordering
        return np.asarray(self.factorisation.solve(forces[:, ordering.original].T).T[:, ordering.number])


def build_equations(structure: Structure) -> Equations:
    """Of the perfect shape."""
    # A wall at a flexible junction has a twist of its own, so the twist names the rotation.
    of_nodes = structure.unknowns[:, :, 3:].reshape(-1, 3)
    _, examples, rotation = np.unique(of_nodes[:, 0], return_index=True, return_inverse=True)
    count = len(structure.unknowns)
    cells, recovery = build_cells(
        structure.mesh,
        structure.unknowns,
        rotation.reshape(count, -1),
        thick=structure.thick,
        hard=structure.hard_points,
    )
    # The matrices are placeholders, whose diagonal says that every unknown is stiff.
    identities = np.broadcast_to(np.eye(UNKNOWNS), (count, UNKNOWNS, UNKNOWNS))
    of_cells = Block(structure.unknowns.reshape(count, -1), identities, np.arange(count), np.ones(count))
    blocks = [of_cells, *(holds.placeholder() for holds in structure.holds), *structure.springs]
    ordering = order_unknowns([*blocks, *structure.arms], structure.places)
    problem = static_problem(ordering, blocks, structure.held)
    if structure.arms:
        problem = problem.with_geometric(structure.arms)
    strains = np.zeros(count * SAMPLES + sum(len(holds.unknowns) for holds in structure.holds))
    perfect = np.zeros(ordering.size)
    return Equations(
        structure=structure,
        cells=cells,
        recovery=recovery,
        rotations=of_nodes[examples],
        problem=problem,
        imperfect=perfect,
        initial=strains,
    ).from_shape(perfect)


def _on_cells(cells: Cells, work: Callable[[int, int], None]) -> None:
    bounds = np.linspace(0, len(cells.kind), thread_count() + 1).astype(int).tolist()
    on_threads([partial(work, first, stop) for first, stop in itertools.pairwise(bounds)])
