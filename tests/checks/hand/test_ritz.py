"""The hand formulas against exact solutions, the spline model and the strip solver."""

import itertools
import math
import pickle

import numpy as np
import orthobuckle as ob
import pytest
from random_walls import COVERED, FORMULAS, any_section, compared, covered_sections, section_of, thin_section
from samples import GFRP, SHAPES, STEEL, between, rigidities
from spline_model import SplineModel

BANDS = {"N": (0.99, 1.03), "M_y": (0.99, 1.04)}
CASES = [(shape, action) for action, shapes in COVERED.items() for shape in shapes]


def thin(shape, width=0.5, thickness=1.0, junction=math.inf, material=GFRP, slenderness=500):
    return section_of(
        shape,
        width=width,
        thickness=thickness,
        slenderness=slenderness,
        web=material,
        flange=material,
        junction=junction,
    )


# The buckling coefficients and half-wavelengths of long plates, from Timoshenko and Gere (1961), chapter 9.
@pytest.mark.parametrize(
    ("formula", "section", "k", "wave"),
    [
        (ob.checks.ritz, thin("box", 1, material=STEEL), 4.0, 1.0),
        (ob.checks.ritz, thin("I", 0.3, junction=0, material=STEEL), 4.0, 1.0),
        (ob.checks.ritz_bending, thin("box", 0.25, junction=0, material=STEEL), 23.9, 0.67),
    ],
)
def test_isotropic_webs_with_pinned_edges(formula, section, k, wave):
    stress = formula(section)
    assert stress == pytest.approx(k * math.pi**2 * 210000 / (12 * 0.91 * 500**2), rel=0.005)
    assert stress.half_wavelength == pytest.approx(200 * wave, rel=0.02)


@pytest.mark.parametrize(("shape", "action"), [case for case in CASES if case[0] != "box"])
def test_a_hinged_outstand_twists_in_an_endless_wave(shape, action):
    section = thin(shape, 1.2, junction=0)
    outstand = section.profile.b_f / (2 if shape == "I" else 1)
    stress = FORMULAS[action](section)
    assert stress == pytest.approx(GFRP.G_LT * (0.4 / outstand) ** 2, rel=1e-4)
    assert stress.half_wavelength is None


def test_a_square_box_is_four_pinned_plates_at_any_junction():
    D11, D22, D12, D66 = rigidities(0.4)
    exact = 2 * math.pi**2 * (math.sqrt(D11 * D22) + D12 + 2 * D66) / (0.4 * 200**2)
    for junction in (0, 0.01, 1, math.inf):
        assert ob.checks.ritz(thin("box", 1, junction=junction)) == pytest.approx(exact, rel=2e-4)


@pytest.mark.parametrize(("shape", "action"), [case for case in CASES if case[0] != "L"])
def test_against_the_spline_model(shape, action):
    """It shares no code with the formulas or the strips. The walls are stocky enough to move."""
    other = ob.Material(30000, 9000, 3500, 0.25)
    for width, junction in ((0.4, math.inf), (0.8, 2.0)):
        section = section_of(
            shape, width=width, thickness=1.2, slenderness=40, web=GFRP, flange=other, junction=junction
        )
        stress = FORMULAS[action](section)
        load = ob.Load(**{action: 1})
        factor, wave = SplineModel(section, load, spans=3).minimum(
            *np.multiply(stress.half_wavelength, (0.7, 1.4))
        )
        of_web = GFRP.E_L * 5 * 200 * (2 if shape == "box" else 1)
        of_flanges = 2 * other.E_L * 6 * width * 200
        strain = factor / (of_web + of_flanges if action == "N" else (of_web / 3 + of_flanges) * 100)
        assert stress == pytest.approx(strain * other.E_L, rel=0.01)
        assert stress.half_wavelength == pytest.approx(wave, rel=0.05)


@pytest.mark.parametrize("family", [thin_section, any_section])
@pytest.mark.parametrize("action", FORMULAS)
def test_random_sections_are_within_the_band_and_the_factor_makes_them_safe(family, action):
    low, high = BANDS[action]
    for section, stress, mode in compared(family, action, seed=3, count=120):
        assert low <= stress / mode.stress <= high, section
        assert stress.safe <= mode.stress, section


def test_no_section_of_the_default_grid_is_refused():
    grid = itertools.product(CASES, (0.25, 0.5, 1), (0.75, 1.5), (2, 5), (5, 10), (0, 0.3, 1, 10, math.inf))
    for (shape, action), width, thickness, transverse, shear, junction in grid:
        material = ob.Material(23000, 23000 / transverse, 23000 / shear, 0.3)
        assert FORMULAS[action](thin(shape, width, thickness, junction, material, slenderness=100)) > 0


@pytest.mark.parametrize("action", FORMULAS)
def test_a_junction_that_is_nearly_a_hinge_is_right_or_refused(action):
    draw = np.random.default_rng(0)
    low, high = BANDS[action]
    ratios = []
    for shape in COVERED[action] * 12:
        section = thin(shape, between(draw, 0.25, 1), 1, between(draw, 1e-12, 1e-2), slenderness=60)
        try:
            stress = FORMULAS[action](section)
        except ob.checks.OutOfScope:
            continue
        ratios.append(stress / ob.fsm.solve(section, ob.Load(**{action: 1}), curve=False).local.stress)
    assert len(ratios) > 12
    assert low <= min(ratios) <= max(ratios) <= high


@pytest.mark.parametrize("action", FORMULAS)
def test_units_change_nothing(action):
    def in_units(material):
        return ob.Material(material.E_L * 1e6, material.E_T * 1e6, material.G_LT * 1e6, material.nu_LT)

    for section, stress in itertools.islice(covered_sections(thin_section, action, seed=4), 40):
        given = section.profile
        metres = SHAPES[given.shape][0](
            given.h / 1e3,
            given.b / 1e3,
            t_w=given.t_w / 1e3,
            t_f=given.t_f / 1e3,
            material=in_units(given.web),
            junction_stiffness=given.junction_stiffness,
        )
        other = FORMULAS[action](metres)
        assert other == pytest.approx(stress * 1e6, rel=1e-7)
        assert (other.half_wavelength or 0) == pytest.approx((stress.half_wavelength or 0) / 1e3, rel=1e-7)


@pytest.mark.parametrize("make", [ob.box, ob.angle])
@pytest.mark.parametrize("b", [70, 120])
@pytest.mark.parametrize("junction", [0, 3000, None])
def test_web_and_flange_may_change_places(make, b, junction):
    other = ob.Material(30000, 9000, 3500, 0.25)
    upright = make(
        200, b, t_w=4, t_f=5, web_material=GFRP, flange_material=other, junction_stiffness=junction
    )
    turned = make(b, 200, t_w=5, t_f=4, web_material=other, flange_material=GFRP, junction_stiffness=junction)
    assert ob.checks.ritz(turned) == pytest.approx(ob.checks.ritz(upright), rel=1e-4)


@pytest.mark.parametrize(("shape", "action"), CASES)
def test_a_stiffer_junction_never_lowers_the_stress(shape, action):
    stresses = [FORMULAS[action](thin(shape, junction=value)) for value in (0, 0.1, 1, 10, 100, math.inf)]
    assert all(stiffer >= softer * (1 - 1e-3) for softer, stiffer in itertools.pairwise(stresses))
    assert stresses[-1] > stresses[0]


@pytest.mark.parametrize(
    ("section", "words"),
    [
        (thin("I", 0.15), "the flange's width over the web's is 0.15, and the range starts at 0.2"),
        (thin("C", 1.6), "the flange's width over the web's is 1.6, and the range ends at 1.5"),
        (thin("box", thickness=2.5), "t_f/t_w"),
        (thin("I", 1, slenderness=9), "b_w/t_w"),
        (thin("L", 1, junction=1, slenderness=9), "stockier leg"),
        (thin("I", material=ob.Material(7000, 23000, 3000, 0.09)), "D11/D22"),
        (thin("I", material=ob.Material(23000, 7000, 8000, 0.3)), "D12 \\+ 2·D66"),
        (thin("I", material=ob.Material(23000, 20000, 1000, 0.3)), "D12/D66"),
        (ob.i_section(200, 100, t=2, web_material=GFRP, flange_material=STEEL), "E_L over the web's"),
        (ob.channel(100, 25, t=8, material=GFRP), "junctions move"),
        (ob.box(100, 100, t=12, material=ob.Material(23000, 7000, 1500, 0.3)), "shearing in its own plane"),
        (ob.channel(200, 100, t=4, radius=8, material=GFRP), "rounded"),
        (ob.zed(200, 100, t=10, material=GFRP, junction_stiffness=0), "junctions move"),
        (ob.angle(200, 200, t=10, material=GFRP, junction_stiffness=0.1), "very soft junction"),
        (thin("I", material=ob.Material(23000, 7000, 3000, 0.3, E_L_flex=12000)), "12·D11"),
        (ob.tee(100, 100, t=4, material=GFRP), "it covers I, C, Z, box, L"),
    ],
)
def test_outside_the_range_there_is_no_number(section, words):
    with pytest.raises(ob.checks.OutOfScope, match=words):
        ob.checks.ritz(section)


@pytest.mark.parametrize("junction", [0, 100, 1e4])
@pytest.mark.parametrize("b", [170, 200, 230])
def test_a_buckle_that_only_the_movement_makes_the_lowest_is_not_missed(b, junction):
    """The webs buckle first between straight junctions, but the thick flange bends them in their planes."""
    section = ob.box(216, b, t_w=8, t_f=16, material=GFRP, junction_stiffness=junction)
    exact = ob.fsm.solve(section, ob.Load(M_y=1), curve=False).local.stress
    try:
        assert ob.checks.ritz_bending(section) == pytest.approx(exact, rel=0.03)
    except ob.checks.OutOfScope as error:
        assert "junctions move" in error.cause


def test_waves_too_short_for_the_webs_shapes_are_refused():
    web = ob.Material(23000, 11500, 5750, 0.3)
    flange = ob.Material(55000, 9200, 2750, 0.2)
    section = section_of(
        "I", width=0.2, thickness=0.6, slenderness=200, web=web, flange=flange, junction=math.inf
    )
    with pytest.raises(ob.checks.OutOfScope, match="too short"):
        ob.checks.ritz_bending(section)


@pytest.mark.parametrize("shape", ["Z", "L"])
def test_bending_covers_no_skew_section(shape):
    with pytest.raises(ob.checks.OutOfScope, match="it covers I, C, box"):
        ob.checks.ritz_bending(thin(shape))


def test_a_stress_keeps_its_wavelength_through_a_pickle():
    stress = ob.checks.ritz(thin("I"))
    copy = pickle.loads(pickle.dumps(stress))
    assert (copy, copy.half_wavelength, copy.safe) == (stress, stress.half_wavelength, 0.95 * stress)
