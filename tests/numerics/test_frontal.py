"""The multifrontal factorisation against LAPACK, on grids whose alike parts it factorises only once."""

import numpy as np
import pytest
from orthobuckle.numerics.frontal.blocks import Block
from orthobuckle.numerics.frontal.problem import order_unknowns, static_problem
from scipy.linalg import eigh

ALONG, ACROSS, FREEDOMS = 64, 4, 3
FLAWS = [
    "none",
    "a softer element",
    "another element",
    "a held unknown",
    "another stress",
    "a mirrored element",
]


def grid(draw, flaw):
    """A long grid of equal four-node elements, but for one `flaw` at a random place."""
    node = np.arange((ALONG + 1) * (ACROSS + 1)).reshape(ALONG + 1, -1)
    corners = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=2).reshape(-1, 4)
    odd = draw.integers(len(corners))
    if flaw == "a mirrored element":
        corners[odd] = corners[odd, ::-1].copy()
    unknowns = (FREEDOMS * corners[:, :, None] + np.arange(FREEDOMS)).reshape(len(corners), -1)
    roots = draw.normal(size=(3, 12, 12))
    kind, scale, stress = np.zeros(len(corners), int), np.ones(len(corners)), np.ones(len(corners))
    held = np.zeros(node.size * FREEDOMS, bool)
    held[: (ACROSS + 1) * FREEDOMS] = True
    if flaw == "a softer element":
        scale[odd] = 1 - 1e-6
    elif flaw == "another element":
        kind[odd] = 1
    elif flaw == "another stress":
        stress[odd] = 1 + 1e-6
    elif flaw == "a held unknown":
        held[unknowns[odd, -1]] = True
    K = Block(unknowns, roots[:2] @ roots[:2].swapaxes(1, 2), kind, scale)
    G = Block(unknowns, (roots[2] + roots[2].T)[None], 0 * kind, stress)
    places = np.column_stack([*np.divmod(node.ravel(), ACROSS + 1), np.zeros(node.size)]).astype(float)
    return K, G, held, places.repeat(FREEDOMS, axis=0)


def dense(block, size):
    total = np.zeros((size, size))
    for unknowns, kind, scale in zip(block.unknowns, block.kind, block.scale, strict=True):
        total[np.ix_(unknowns, unknowns)] += scale * block.matrices[kind]
    return total


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("flaw", FLAWS)
def test_alike_fronts_share_a_factor_and_no_others_do(flaw, seed):
    draw = np.random.default_rng(seed)
    K, G, held, places = grid(draw, flaw)
    ordering = order_unknowns([K], places)
    problem = static_problem(ordering, [K], held).with_geometric([G])
    examples = problem.storage.example
    assert len(set(examples.tolist())) < 0.9 * len(examples)

    free = np.flatnonzero(~held)
    stiffness, geometric = (dense(block, len(held))[np.ix_(free, free)] for block in (K, G))
    roots = 1 / eigh(geometric, stiffness, eigvals_only=True)[::-1]
    loads = draw.normal(size=(len(held), 2))
    for shift, below in ((0.0, 0), (0.5 * roots[0], 0), ((roots[4] + roots[5]) / 2, 5)):
        factorisation = problem.factorise(shift)
        assert factorisation.eigenvalues_below == below
        solved = factorisation.solve(loads[ordering.original])[ordering.number]
        residual = (stiffness - shift * geometric) @ solved[free] - loads[free]
        assert np.abs(residual).max() < 1e-10 * max(1, np.abs(solved).max())
        assert not solved[held].any()
