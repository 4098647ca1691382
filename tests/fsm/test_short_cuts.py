"""The solver's short cuts change no answer: each is set against the long way round."""

import numpy as np
import orthobuckle as ob
import pytest
import scipy.linalg
from orthobuckle.numerics.compiled import one_thread
from random_members import random_recipe
from samples import GFRP, SHAPES, N, shape, subdivided
from threadpoolctl import threadpool_info, threadpool_limits

SEEDS = range(24)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_root_does_not_depend_on_the_neighbours_that_it_starts_from(seed):
    recipe = random_recipe(seed)
    section = recipe.member().section
    draw = np.random.default_rng(seed)
    lengths = recipe.h * np.geomspace(0.3, 40, 60)
    together = ob.fsm.signature(section, recipe.load, lengths, strips="classic").factor
    order = draw.permutation(len(lengths))
    shuffled = ob.fsm.signature(section, recipe.load, lengths[order], strips="classic").factor
    assert shuffled == pytest.approx(together[order], rel=1e-4)
    for place in order[:5]:
        alone = ob.fsm.signature(section, recipe.load, [lengths[place]], strips="classic").factor
        assert alone[0] == pytest.approx(together[place], rel=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_pinned_member_takes_the_least_over_every_number_of_half_waves(seed):
    recipe = random_recipe(seed)
    section = recipe.member().section
    length = recipe.h * np.random.default_rng(seed).uniform(1, 30)
    numbers = np.arange(1, int(8 * length / recipe.h))
    every = ob.fsm.signature(section, recipe.load, length / numbers, modes=3).factors
    found = ob.fsm.solve(ob.Member(section, length), recipe.load, modes=3, curve=False).modes
    assert [mode.factor for mode in found] == pytest.approx(np.sort(every.ravel())[:3], rel=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_rough_survey_finds_the_minima_of_the_full_curve(seed):
    recipe = random_recipe(seed)
    section = recipe.member().section
    surveyed = ob.fsm.solve(section, recipe.load).signature.minima
    full = ob.fsm.signature(section, recipe.load).minima
    assert [mode.kind for mode in surveyed] == [mode.kind for mode in full]
    assert [mode.factor for mode in surveyed] == pytest.approx([mode.factor for mode in full], rel=5e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_minimum_has_the_shares_of_its_own_half_wavelength(seed):
    rng = np.random.default_rng(seed)
    section = ob.box(150, rng.uniform(30, 60), t_w=rng.uniform(5, 7), t_f=3, material=GFRP)
    load = ob.Load(M_y=1e6)
    minimum = ob.fsm.solve(section, load).signature.minima[0]
    mode = ob.fsm.solve(ob.Member(section, length=minimum.half_wavelength), load).critical
    assert mode.half_waves == 1
    assert minimum.shares.local == pytest.approx(mode.shares.local, abs=5e-4)
    assert minimum.shares.distortional == pytest.approx(mode.shares.distortional, abs=5e-4)


@pytest.mark.parametrize(("b", "t"), [(66, 13), (40, 5.35), (18.5, 1.7), (12, 0.63)])
@pytest.mark.parametrize("name", ["I", "T", "C"])
def test_the_next_degree_sees_what_a_narrow_wall_lacks_in_short_waves(name, b, t):
    """Bent in its own plane, a narrow flange crimps at its tip, which takes high degrees in every field."""
    section = SHAPES[name][0](150, b, t=t, material=GFRP)
    load = ob.Load(M_z=1e6)
    lengths = t * np.geomspace(1, 8, 8)
    found = ob.fsm.signature(section, load, lengths).factor
    assert found == pytest.approx(ob.fsm.signature(subdivided(section, 6), load, lengths).factor, rel=1e-3)


def test_threads_change_no_digit():
    section = subdivided(shape("box"), 30)
    lengths = np.geomspace(50, 10_000, 200)
    shared = ob.fsm.signature(section, N, lengths, strips="classic").factor
    with one_thread():
        alone = ob.fsm.signature(section, N, lengths, strips="classic").factor
    assert np.array_equal(shared, alone)


@pytest.mark.parametrize("thickness", [0.9, 1.0, 1.1])
def test_every_dip_of_the_curve_is_listed_however_high(thickness):
    soft = ob.Material(E_L=22980, E_T=2560, G_LT=1085, nu_LT=0.3)
    stiff = ob.Material(E_L=66350, E_T=44143, G_LT=16169, nu_LT=0.3)
    nodes = {"a": (0, 0), "b": (135.9, 0.4), "c": (275.86, 14.86), "d": (274.45, 28.5), "e": (438.97, 45.5)}
    rows = [("ab", 4.175, soft), ("bc", 4.707, stiff), ("cd", 1.314, soft), ("de", 3.271, soft)]
    walls = [ob.Wall(tuple(ends), t * thickness, material) for ends, t, material in rows]
    curve = ob.fsm.solve(ob.Section(nodes, walls), ob.Load(N=-1000, M_y=-158340)).signature
    inner = curve.factor[1:-1]
    dips = inner[(inner < curve.factor[:-2]) & (inner < curve.factor[2:])]
    assert [mode.factor for mode in curve.minima] == pytest.approx(dips.tolist(), rel=0.01)


def test_higher_modes_are_found_on_one_blas_thread(monkeypatch):
    """On a busy machine, threads that wait for each other make them fifty times slower."""
    eigh = scipy.linalg.eigh
    threads = set()

    def watched(*arguments, **options):
        threads.update(pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas")
        return eigh(*arguments, **options)

    monkeypatch.setattr(scipy.linalg, "eigh", watched)
    with threadpool_limits(2, "blas"):
        ob.fsm.signature(shape("I"), N, [400], modes=3)
    assert threads == {1}
