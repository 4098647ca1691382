"""Strips on random sections and members.

A dense solution of the same matrices proves that the fast path misses no mode. The spline model, which
shares no code with the strips, proves the promised 0.1%.

For a long run: pytest tests/fsm/test_trust.py --trust-cases 10000 --dist load
"""

import dataclasses
import math

import numpy as np
import orthobuckle as ob
import pytest
from orthobuckle.fsm.section.curve import automatic_curve
from orthobuckle.fsm.section.strips import strip_model
from random_members import ENDS, random_recipe
from samples import SHAPES, between
from scipy.linalg import eigh
from spline_model import SplineModel

PARTS = 4
# The kernels certify to 1e-6, and to 1e-4 where round-off blurs the factorisation.
TOLERANCE = 1e-4
PROMISED = 1e-3
# The spline model is slow, so it takes one in so many of the cases.
ONE_IN = 20


def random_material(draw):
    E_L = between(draw, 8e3, 2e5)
    return ob.Material(E_L, E_L / between(draw, 1, 15), E_L / between(draw, 2.5, 30), draw.uniform(0, 0.45))


def random_spring(draw):
    return draw.choice([np.inf, np.inf, 0.0, between(draw, 1, 1e7)])


def random_section(draw):
    if draw.random() < 0.6:
        h = between(draw, 50, 600)
        b = h * between(draw, 0.25, 1.5)
        t_w, t_f = (min(h, b) / between(draw, 5, 80) for _ in range(2))
        walls = {"web_material": random_material(draw), "flange_material": random_material(draw)}
        return SHAPES[draw.choice(list(SHAPES))][0](
            h, b, t_w=t_w, t_f=t_f, junction_stiffness=random_spring(draw), **walls
        )
    # A star-shaped outline, open or closed, perhaps with spokes that make branches or cells.
    count = int(draw.integers(4, 8))
    angles = (np.arange(count) + draw.uniform(0, 0.6, count)) * 2 * np.pi / count
    nodes = {
        str(i): tuple(between(draw, 60, 200) * np.array([np.cos(a), np.sin(a)])) for i, a in enumerate(angles)
    }
    pairs = [(str(i), str((i + 1) % count)) for i in range(count - int(draw.integers(2)))]
    spokes = [("hub", str(i)) for i in draw.choice(count, draw.integers(4), replace=False)]
    walls = [ob.Wall(pair, between(draw, 1, 8), random_material(draw)) for pair in pairs]
    walls += [
        ob.Wall(pair, between(draw, 1, 8), random_material(draw), {pair[1]: random_spring(draw)})
        for pair in spokes
    ]
    return ob.Section(nodes | ({"hub": (0, 0)} if spokes else {}), walls, allow_overlap=True)


def random_load(draw, size):
    actions = draw.normal(size=4) * (1, size / 3, size / 3, 0.3) * (draw.random(4) < (0.7, 0.6, 0.4, 0.2))
    return ob.Load(*(actions if actions.any() else np.eye(4)[0]) * between(draw, 1e-6, 1e12))


# Narrow edge strips at the shortest waves, hinged flaps at the longest, and hinged boxes in tension and shear.
HARD_SEEDS = [107, 131, 1116, 1866, 3614, 5356, 9126]


@pytest.mark.parametrize("part", range(PARTS))
def test_no_mode_is_missed(part, pytestconfig):
    for seed in [
        *range(part, pytestconfig.getoption("--trust-cases"), PARTS),
        *HARD_SEEDS[part::PARTS],
    ]:
        draw = np.random.default_rng(seed)
        section, theory = random_section(draw), draw.choice(["thin", "thin", "thick"])
        load = random_load(draw, section.geometry.size)
        strips = strip_model(section, load, ob.Analysis(theory=theory))
        waves = automatic_curve(strips)
        for wave in (waves[i] for i in draw.choice(len(waves), 4, replace=False)):
            K, G = strips.level(wave.level).harmonic.dense(np.pi / wave.half_wavelength)
            inverse = max(eigh(G, K, eigvals_only=True)[-1], 1 / strips.max_factor)
            assert min(wave.factor, strips.max_factor) * inverse == pytest.approx(1, rel=TOLERANCE), seed
        result = ob.fsm.solve(
            section if load.V_z else ob.Member(section, between(draw, 1, 60) * section.geometry.size),
            load,
            theory=theory,
        )
        assert all(0 < mode.factor < np.inf for mode in result.named_modes.values()), seed
        if result.critical and result.global_:
            assert result.critical.factor <= result.global_.factor * 1.001, seed


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", range(math.ceil(metafunc.config.getoption("--trust-cases") / ONE_IN)))


def test_curves_and_their_minima_match_the_spline_model(seed):
    draw = np.random.default_rng(seed)
    section = random_section(draw)
    size = np.ptp(list(section.nodes.values()), axis=0).max()
    load = random_load(draw, size)
    # In tension there may be no factor to compare.
    load = dataclasses.replace(load, N=abs(load.N))
    if seed % 4 == 3:
        load = ob.Load(M_y=size * draw.normal(), V_z=1)
    # Thick strips take a short wall between two slight kinks as one rounded corner, which the splines do not.
    theory = "thick" if section.profile and seed % 2 else "thin"
    # Shear buckles a wall in several waves across its width.
    reference = SplineModel(section, load, theory, spans=20 if load.V_z else 14)

    lengths = [size * between(draw, low, high) for low, high in ((0.3, 1), (1, 5), (5, 40))]
    curve = ob.fsm.signature(section, load, lengths, theory=theory)
    pairs = list(zip(curve.factor, lengths, strict=True))
    pairs += [
        (dip.factor, dip.half_wavelength) for dip in ob.fsm.signature(section, load, theory=theory).minima
    ]
    for factor, length in pairs:
        assert factor == pytest.approx(reference.wave_factor(length), rel=PROMISED), length


def test_members_with_any_ends_match_the_spline_model(seed):
    recipe = random_recipe(seed)
    # The many facets of rounded corners would make the reference too slow.
    sharp = {key: value for key, value in recipe.extras.items() if key != "radius"}
    member = dataclasses.replace(recipe, ends=ENDS[seed % len(ENDS)], extras=sharp).member()
    factor = ob.fsm.solve(member, recipe.load, curve=False).critical.factor

    reference = SplineModel(member.section, recipe.load, spans=6)
    pieces = max(12, math.ceil(3 * member.length / recipe.h))
    if member.ends == "pinned-pinned":
        expected = min(reference.wave_factor(member.length / waves) for waves in range(1, pieces))
    else:
        expected = reference.member_factor(member.length, member.ends, pieces, below=0.98 * factor)
    assert factor == pytest.approx(expected, rel=PROMISED)
