"""Design by the path, against Perry's formula with design properties."""

import dataclasses
import math

import orthobuckle as ob
import pytest
from paths import STRONG, only

BOW = ob.Nonlinear([ob.Imperfection(bow=20)])
AREA = 900
I_Z = 205_312


def verify(member, options=BOW, mesh_size=70, source="nonlinear", **keys):
    design = ob.Design(critical_loads=source, **keys)
    analysis = ob.Analysis(theory="thick", mesh_size=mesh_size)
    return ob.verify(ob.Case(member.section, None, member, analysis, design=design, nonlinear=options))


def bar(length=2000, ends="pinned-pinned"):
    return ob.Member(ob.box(60, 40, t=5, material=only(f_Lc=80)), length, ends)


def perry(E, G, strength, length=2000):
    euler = 1 / (length**2 / (math.pi**2 * E * I_Z) + 1 / (G * 0.8 * 2 * 35 * 5))
    mean = (strength * AREA + (1 + 20 * 20 * AREA / I_Z) * euler) / 2
    return mean - math.sqrt(mean**2 - strength * AREA * euler)


@pytest.mark.parametrize(
    ("keys", "E", "G", "strength"),
    [
        ({}, 23000, 3000, 80),
        ({"eta_a": 0.8}, 0.8 * 23000, 0.8 * 3000, 0.8 * 80),
        ({"duration": "quasi-permanent"}, 23000 / 1.66, 3000 / 3.09, 80),
    ],
)
def test_a_column_has_perrys_resistance_with_design_properties(keys, E, G, strength):
    gamma = 1.15 * 1.3
    check = verify(bar(), N_Ed=3000, **keys).checks["compression_buckling"]
    assert check.clause == "CNR 3.8(5)"
    assert check.resistance == pytest.approx(perry(E / gamma, G / gamma, strength / gamma), rel=0.015)


def test_in_service_the_moduli_creep_and_the_stress_is_limited():
    checks = verify(bar(), service=ob.Service(N=1000)).checks
    expected = perry(23000 / 1.66, 3000 / 3.09, 0.3 * 80)
    assert checks["service_compression_buckling"].resistance == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize(
    ("member", "keys"),
    [
        (bar(1000), {"effective_length": 2000}),
        (bar(2000 / 0.7, "clamped-clamped"), {}),
        (bar(1000, "clamped-free"), {}),
    ],
)
def test_a_column_is_as_long_as_its_effective_length(member, keys):
    check = verify(member, N_Ed=3000, **keys).checks["compression_buckling"]
    assert check.resistance == pytest.approx(perry(23000, 3000, 80) / 1.495, rel=0.02)


def test_the_sideways_deflection_of_a_bowed_beam():
    """Between forks, a bow v₀ alone grows by v₀·M²/(M_cr² − M²)."""
    member = ob.Member(ob.i_section(200, 40, t=6, material=only()), 2000)
    critical = ob.fsm.solve(member, ob.Load(M_y=1), theory="thick").critical.factor
    options = ob.Nonlinear([ob.Imperfection(bow=4)])
    checks = verify(member, options, 100, service=ob.Service(M_y=0.6 * critical, duration="short")).checks
    sideways = checks["service_sideways_deflection"]
    assert (sideways.demand, sideways.resistance) == (pytest.approx(4 * 0.36 / 0.64, rel=0.05), 5)


def test_actions_that_the_path_does_not_carry_keep_their_checks():
    member = ob.Member(ob.i_section(200, 100, t=6, material=STRONG), 1000)
    verification = verify(member, ob.Nonlinear([ob.Imperfection(bow=1)]), 100, M_y_Ed=1e6, V_z_Ed=1e4)
    assert verification.checks["bending_buckling"].clause == "CNR 3.8(5)"
    assert verification.checks["shear_buckling"].demand == 1e4
    assert "web-flange junctions" in verification.not_checked


def test_options_that_no_check_uses_are_named():
    options = ob.Nonlinear(junction_strength=ob.JunctionStrength(moment=100))
    warnings = verify(bar(), options, None, "formula", N_Ed=3000).warnings
    assert any("section.junction_strength" in warning for warning in warnings)


def test_what_the_path_cannot_stand_for_is_refused():
    with pytest.raises(ob.InputError, match=r"design\.restrained"):
        verify(bar(), N_Ed=3000, restrained=True)
    with pytest.raises(ob.InputError, match="sways with its frame"):
        verify(bar(), N_Ed=3000, M_y_Ed=1e5, M_y_Ed_end=-1e5, effective_length=3000)
    for key, value in (("N_tested", 1e4), ("M_y_tested", 1e5), ("local_stress", 12)):
        with pytest.raises(ob.InputError, match=key):
            verify(bar(), N_Ed=3000, **{key: value})
    weak = ob.Member(ob.box(60, 40, t=5, material=ob.Material.preset("E23", f_Lc=200)), 2000)
    with pytest.raises(ob.InputError, match=r"material\.f_Tc"):
        verify(weak, N_Ed=3000)


def test_a_battened_pair_is_designed_by_its_path_alone():
    """Seven packs give 101 kN by CalculiX's bricks."""
    pair = ob.pair(ob.channel(203, 56, t=9.5, material=STRONG), 19)
    member = ob.Member(pair, 3000, battens=ob.Battens(100, count=7))
    verification = verify(member, ob.Nonlinear([ob.Imperfection(bow=0.2)]), 100, N_Ed=5e4)
    assert 0.9 < verification.checks["compression_buckling"].resistance / (101_107 / 1.495) < 1
    assert verification.checks["compression"].resistance == pytest.approx(5624 * 200 / 1.495)
    assert "battens" in verification.not_checked
    angles = ob.Member(
        ob.pair(ob.angle(75, 75, t=6, material=STRONG), 8), 2000, battens=ob.Battens(50, count=2)
    )
    for subject, source, keys, words in (
        (member, "fem", {}, "no buckling curve"),
        (member, "nonlinear", {"T_Ed": 1e5}, "between its battens"),
        (member, "nonlinear", {"restrained": True}, "restraints themselves"),
        (angles, "nonlinear", {}, "each by itself"),
    ):
        with pytest.raises(ob.InputError, match=words):
            verify(subject, None, 70, source, N_Ed=5e4, **keys)


def test_a_shear_force_that_is_not_on_the_path_still_loads_the_junction():
    member = ob.Member(ob.i_section(200, 100, t=6, material=STRONG), 1000)
    options = ob.Nonlinear([], junction_strength=ob.JunctionStrength(shear=20))
    check = verify(member, options, 100, V_z_Ed=1e4).checks["junction_shear"]
    assert check.demand == pytest.approx(1e4 * 600 * 97 / member.section.properties.I_y, rel=0.002)
    assert check.resistance == pytest.approx(20 / 1.495)
    tube = ob.Member(ob.box(100, 100, t=5, material=STRONG), 600)
    assert verify(tube, options, 100, T_Ed=1e6).checks["junction_shear"].demand == pytest.approx(
        1e6 / 2 / 95**2, rel=0.01
    )


def test_a_beam_gets_no_reserve_past_its_global_load():
    member = ob.Member(ob.i_section(100, 50, t=6, material=only()), 2500)
    critical = ob.fsm.solve(member, ob.Load(M_y=1), theory="thick").critical.factor
    verification = verify(member, ob.Nonlinear([ob.Imperfection(bow=2)]), 100, M_y_Ed=1e5)
    assert verification.checks["bending_buckling"].resistance == pytest.approx(critical / 1.495, rel=0.01)
    assert not any("No check uses" in warning for warning in verification.warnings)


def test_the_reserve_of_buckled_walls_needs_the_strength_of_their_junctions():
    member = ob.Member(ob.i_section(200, 200, t=4, material=STRONG), 500)
    critical = ob.fsm.solve(member, ob.Load(N=1), theory="thick").critical.factor
    shapes = [ob.Imperfection("local", 0.4)]
    without, given = (
        verify(
            member,
            ob.Nonlinear(shapes, junction_strength=strength),
            50,
            N_Ed=1e4,
            service=ob.Service(N=1e3, duration="short"),
        )
        for strength in (None, ob.JunctionStrength(moment=900))
    )
    assert without.checks["compression_buckling"].resistance == pytest.approx(critical / 1.495, rel=0.01)
    assert given.checks["compression_buckling"].resistance > 1.2 * critical / 1.495
    assert given.checks["service_compression_buckling"].resistance == pytest.approx(critical, rel=0.01)
    assert any("counts on their reserve" in warning for warning in given.warnings)


@pytest.mark.parametrize(
    ("ends", "features", "keys"),
    [
        ("clamped-guided", {}, {"M_y_Ed": -1.0, "loading": "point"}),
        ("clamped-clamped", {"holes": [ob.Hole("top_flange", 500, diameter=8)]}, {}),
    ],
)
def test_a_trifle_that_changes_the_model_does_not_raise_the_resistance(ends, features, keys):
    def used(features, keys):
        member = dataclasses.replace(bar(ends=ends), **features)
        checks = verify(member, ob.Nonlinear([ob.Imperfection(bow=2)]), N_Ed=3000, **keys).checks
        return max(check.utilisation for check in checks.values() if check.clause == "CNR 3.8(5)")

    assert used(features, keys) > 0.99 * used({}, {})


def test_the_sideways_limit_is_that_of_the_real_span():
    member = ob.Member(ob.i_section(100, 50, t=6, material=only()), 800)
    checks = verify(member, BOW, 100, service=ob.Service(M_y=1e4), lateral_length=1600).checks
    assert checks["service_sideways_deflection"].resistance == 2
