"""The solver's short cuts change no answer: each is set against the long way round."""

import numpy as np
import orthobuckle as ob
import pytest
from orthobuckle.numerics.compiled import one_thread
from random_members import random_recipe
from samples import N, shape, subdivided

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


def test_threads_change_no_digit():
    section = subdivided(shape("box"), 30)
    lengths = np.geomspace(50, 10_000, 200)
    shared = ob.fsm.signature(section, N, lengths, strips="classic").factor
    with one_thread():
        alone = ob.fsm.signature(section, N, lengths, strips="classic").factor
    assert np.array_equal(shared, alone)
