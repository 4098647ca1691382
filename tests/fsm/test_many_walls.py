"""A section of many walls takes sparse routes, which must find what LAPACK finds."""

import numpy as np
import orthobuckle as ob
import pytest
from orthobuckle.fsm.section.level import MAX_DENSE_UNKNOWNS
from orthobuckle.fsm.section.strips import strip_model
from samples import GFRP, N
from scipy.linalg import eigh


def corrugated(walls):
    nodes = {str(i): (50 * ((i + 1) // 2), 50 * (i // 2 % 2)) for i in range(walls + 1)}
    return ob.Section(nodes, [ob.Wall((str(i), str(i + 1)), 3, GFRP) for i in range(walls)])


@pytest.mark.parametrize("load", [N, ob.Load(N=1000, V_z=500)], ids=["plain", "skew"])
@pytest.mark.parametrize("half_wavelength", [140, 3000])
@pytest.mark.parametrize("multiple", [0.5, 1.01, 3])
def test_every_factor_under_a_bound_is_found(load, half_wavelength, multiple):
    level = strip_model(corrugated(30), load, ob.Analysis()).level(0)
    assert level.basis.size > MAX_DENSE_UNKNOWNS
    K, G = level.harmonic.dense(np.pi / half_wavelength)
    inverses = eigh(G, K, eigvals_only=True)[::-1]
    bound = multiple / inverses[0]
    factors, vectors = level.eigenpairs_below(half_wavelength, bound)
    assert factors == pytest.approx(1 / inverses[inverses >= 1 / bound], rel=1e-4)
    assert vectors.shape == (level.basis.size, len(factors))
