"""The sparse eigen solver against LAPACK, on matrices that have nothing to do with sections."""

import numpy as np
import pytest
from orthobuckle.numerics import eigen
from orthobuckle.numerics.eigen import lowest_eigenpairs
from orthobuckle.numerics.problem import SparseProblem
from scipy import sparse
from scipy.linalg import eigh


@pytest.mark.parametrize("seed", range(24))
def test_none_is_missed_where_they_repeat_cluster_or_run_out(seed):
    random = np.random.default_rng(seed)
    size = 60
    K = sparse.diags([-1, 2.01, -1], [-1, 0, 1], (size, size), dtype=float)
    G = sparse.diags(random.uniform(-1, 1, size))
    # Equal and nearly equal copies make repeated and clustered eigenvalues.
    scales = [1, 1, 1 + 10 ** random.uniform(-3, -1)]
    K = sparse.block_diag([scale * K for scale in scales])
    G = sparse.block_diag([G] * len(scales))
    inverses = eigh(G.toarray(), K.toarray(), eigvals_only=True)[::-1]
    exact = 1 / inverses[inverses > 0]
    count = int(random.integers(1, 9))
    max_factor = exact[0] * random.choice([0.5, 2, 1e3])
    factors, _ = lowest_eigenpairs(SparseProblem(K, G), count, max_factor)
    assert factors == pytest.approx(exact[exact < max_factor][:count], rel=1e-4)


@pytest.mark.parametrize("count", [1, 3])
def test_roots_that_have_settled_are_certified_though_round_off_holds_their_residuals_up(monkeypatch, count):
    estimate = eigen._Search.estimate

    def blurred(search, space):
        found = estimate(search, space)
        return found._replace(errors=np.maximum(found.errors, 1e-4))

    monkeypatch.setattr(eigen._Search, "estimate", blurred)
    K = sparse.diags([-1, 2, -1], [-1, 0, 1], (200, 200), dtype=float)
    factors, _ = lowest_eigenpairs(SparseProblem(K, sparse.eye(200)), count, 10)
    assert factors == pytest.approx(2 - 2 * np.cos(np.pi * np.arange(1, count + 1) / 201), rel=1e-6)
