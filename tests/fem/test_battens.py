"""Battened pairs, against bricks and the two limits of one section and of two."""

import dataclasses
import math

import orthobuckle as ob
import pytest
from paths import follow
from samples import GFRP, N

MATERIAL = dataclasses.replace(GFRP, G_TZ=2700, density=1.85e-9)
CHANNEL = ob.channel(203, 56, t=9.5, material=MATERIAL)
PAIR = ob.pair(CHANNEL, 19)


def column(count, section=PAIR, length=3000, **keywords):
    return ob.Member(section, length, battens=ob.Battens(100, count=count, **keywords))


def critical(member, mesh_size=70):
    return ob.fem.solve(member, N, theory="thick", mesh_size=mesh_size, each_kind=False).critical.factor


@pytest.mark.parametrize(("count", "of_bricks"), [(3, 74.197), (7, 101.107)])
def test_packs_match_calculix_bricks(count, of_bricks):
    """CalculiX 2.20, twenty-node bricks."""
    assert critical(column(count), 40) == pytest.approx(of_bricks, rel=0.01)


def test_a_loose_pair_is_two_columns():
    result = ob.fsm.solve(ob.Member(PAIR, 3000), N)
    assert result.critical.factor == pytest.approx(
        2 * ob.fsm.solve(ob.Member(CHANNEL, 3000), N).critical.factor
    )
    assert any("No battens" in warning for warning in result.warnings)


@pytest.mark.parametrize("gap", [0, 12])
def test_one_long_pack_makes_one_section(gap):
    """The pack stiffens the column a little, and is not loaded at the ends."""
    channel = ob.channel(100, 30, t=6, material=MATERIAL)
    member = ob.Member(ob.pair(channel, gap), 4000, battens=ob.Battens(4000, x=[2000]))
    single = channel.properties
    whole = 2 * (single.I_z + single.A * (single.centroid[0] + 3 + gap / 2) ** 2) + 100 * gap**3 / 12
    assert critical(member, 100) == pytest.approx(math.pi**2 * 23 * whole / 4000**2, rel=0.03)


def test_soft_packs_follow_the_formula_of_a_sandwich_column():
    """The halves are the faces of a sandwich, whose core is all that shears."""
    soft = dataclasses.replace(MATERIAL, G_LZ=2, E_L=7000)
    member = column(30, material=soft)
    own = 2 * math.pi**2 * 23000 * CHANNEL.properties.I_z / 3000**2
    coupled = math.pi**2 * 23000 * PAIR.properties.I_z / 3000**2 - own
    shear = 2 * 203 * (2 * PAIR.bodies[1].properties.centroid[0]) ** 2 / 19
    assert 1000 * critical(member) == pytest.approx(own + 1 / (1 / coupled + 1 / shear), rel=0.03)


def test_the_packs_add_their_own_mass():
    member = column(3, length=600)
    result = ob.vibration(ob.Case(PAIR, member=member, analysis=ob.Analysis(mesh_size=100)))
    assert result.mass == pytest.approx(1.85e-9 * (2 * 9.5 * (193.5 + 102.5) * 600 + 3 * 100 * 19 * 203))


def test_a_bowed_pair_grows_as_southwell_says_and_gives_the_shear_on_its_bonds():
    member = column(7)
    factor = critical(member, 100) / 2
    result = follow(member, [{"mode": 1, "amplitude": 3}], mesh_size=100, factors=[factor])
    assert result.path.sideways[0] == pytest.approx(3, rel=0.02)
    # The second pack carries the change of one half's force over a spacing of 483 mm.
    force = (
        CHANNEL.properties.A * PAIR.bodies[1].properties.centroid[0] / PAIR.properties.I_z * 1000 * factor * 6
    )
    change = math.sin(math.pi * 775 / 3000) - math.sin(math.pi * 292 / 3000)
    assert result.batten_shear == pytest.approx(force * change / (100 * 203), rel=0.15)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: ob.pair(ob.box(100, 50, t=5, material=GFRP), 10), "Pair a C or an L"),
        (lambda: ob.pair(CHANNEL, -1), "pair.gap"),
        (lambda: column(3, CHANNEL), "no pair"),
        (lambda: column(31), "overlap"),
        (lambda: column(1), "count"),
        (lambda: column(3, x=[100]), "either count or x"),
        (lambda: column(None, x=[10]), "off the member"),
        (
            lambda: dataclasses.replace(column(3), holes=[ob.Hole("left_web", 1400, diameter=80)]),
            "at a batten",
        ),
        (lambda: ob.fsm.solve(column(3), N), "battens"),
    ],
)
def test_what_cannot_be_built_is_refused(build, words):
    with pytest.raises(ob.InputError, match=words):
        build()


def test_a_braced_or_loaded_pair_has_the_stress_of_one_section():
    member = dataclasses.replace(column(4, length=1500), braces=[ob.Brace(750)])
    for load, stress in (
        (N, 1000 / 5624),
        (ob.Load(distributed=[ob.DistributedLoad(1)]), 1500**2 / 8 * 96.75 / PAIR.properties.I_y),
    ):
        mode = ob.fem.solve(member, load, mesh_size=75, each_kind=False).critical
        assert mode.stress == pytest.approx(mode.factor * stress, rel=0.02)
