"""Design of sections with fillets, and of outlines."""

import dataclasses
import math

import orthobuckle as ob
import pytest
from samples import GFRP

STRONG = dataclasses.replace(GFRP, f_Lt=240, f_Lc=240, f_V=25, f_Tc=70)
FILLETED = ob.i_section(200, 200, t=10, radius=10, material=STRONG)
AREA = 5800 + 400 * (1 - math.pi / 4)


def verified(section, length=2400, **design):
    return ob.verify(ob.Case(section, member=ob.Member(section, length), design=ob.Design(**design)))


def test_the_checks_take_the_true_area_and_the_loads_of_the_solid():
    found = verified(FILLETED, 6000, N_Ed=1e4, critical_loads="solid")
    values = {key: value for key, (value, _) in found.checks["compression_buckling"].values.items()}
    assert found.checks["compression"].values["A"][0] == pytest.approx(AREA, rel=1e-5)
    # By three-dimensional elasticity on six-node triangles, outside this program.
    assert (values["N_loc"], values["N_glob"]) == pytest.approx((351_108, 83_481), rel=2e-3)
    assert found.warnings == ()


def test_a_sharp_section_has_its_true_area_under_solid_loads():
    sharp = ob.i_section(200, 200, t=10, material=STRONG)
    assert verified(sharp, N_Ed=-1e4, critical_loads="solid").checks["tension"].values["A"][
        0
    ] == pytest.approx(5800)


@pytest.mark.parametrize("source", ["formula", "fsm", "solid"])
def test_an_environment_that_halves_every_modulus_halves_the_loads(source):
    section = ob.tee(100, 80, t=6, radius=6, material=dataclasses.replace(STRONG, E_Z=5000))
    if source == "formula":
        section = FILLETED
    full, half = (verified(section, N_Ed=1e3, critical_loads=source, eta_a=eta) for eta in (1, 0.5))
    assert half.checks["compression_buckling"].resistance == pytest.approx(
        full.checks["compression_buckling"].resistance / 2, rel=2e-3
    )


def test_a_square_bar_has_the_stresses_of_the_textbook():
    bar = ob.outline([(0, 0), (20, 0), (20, 20), (0, 20)], STRONG)
    found = verified(bar, 500, T_Ed=1e3, M_y_Ed=1e3, V_z_Ed=100, critical_loads="solid", local_stress=200)
    assert found.checks["torsion"].demand == pytest.approx(1e3 / (0.208 * 20**3), rel=5e-3)
    assert found.checks["bending_y"].values["W"][0] == pytest.approx(20**3 / 6)
    assert found.checks["shear_z"].values["A_v"][0] == pytest.approx(2 / 3 * 400, rel=2e-3)


def test_fillets_do_not_lower_the_stress_of_a_torque():
    """The largest circle in the junction has a diameter of ((t + r)² + t·(r + t/4))/(2·r + t)."""
    found = verified(FILLETED, T_Ed=1e4, critical_loads="fsm")
    assert found.checks["torsion"].demand == pytest.approx(1e4 * 525 / 30 / 218_370, rel=5e-3)


def grooved_box():
    outside = [(0, 0), (100, 0), (100, 48), (94, 48), (94, 52), (100, 52), (100, 100), (0, 100)]
    return ob.outline(outside, STRONG, voids=[[(8, 8), (92, 8), (92, 92), (8, 92)]])


@pytest.mark.parametrize(
    ("build", "throat", "enclosed"),
    [
        (grooved_box, 2, 92**2),
        (
            lambda: ob.box(100, 100, t=8, radius=2, outer_radius=20, material=STRONG),
            18 - 200**0.5,
            92**2 - 42,
        ),
    ],
)
def test_a_thin_place_in_a_cell_has_bredts_stress(build, throat, enclosed):
    demand = verified(build(), T_Ed=1e6, critical_loads="solid").checks["torsion"].demand
    assert 0.98 < demand / (1e6 / (2 * enclosed * throat)) < 1.15


def test_a_groove_in_a_web_has_the_stress_of_its_shear_flow():
    half = [
        (50, 100),
        (50, 90),
        (5, 90),
        (5, 3),
        (1.5, 3),
        (1.5, -3),
        (5, -3),
        (5, -90),
        (50, -90),
        (50, -100),
    ]
    section = ob.outline(half + [(-y, -z) for y, z in half], STRONG)
    inertia = (100 * 200**3 - 90 * 180**3) / 12
    assert ob.checks.Beam.of(section).A_vz == pytest.approx(inertia * 3 / (1000 * 95 + 900 * 45), rel=0.04)


def test_loads_that_a_solid_cannot_take_come_from_plates_with_a_warning():
    outline = ob.outline(
        [(0, 0), (100, 0), (100, 150), (0, 150)], STRONG, voids=[[(4, 4), (96, 4), (96, 146), (4, 146)]]
    )
    walls = ob.box(150, 100, t=4, material=STRONG)
    traced, plain = (
        verified(section, V_z_Ed=1e4, critical_loads=source)
        for section, source in ((outline, "solid"), (walls, "fsm"))
    )
    assert any("centre lines traced" in warning for warning in traced.warnings)
    assert traced.checks["shear_buckling"].resistance == pytest.approx(
        plain.checks["shear_buckling"].resistance, rel=0.06
    )


def test_what_an_outline_cannot_be_checked_for_is_said():
    found = verified(grooved_box(), 500, M_y_Ed=1e5, loading="point", bearing=50, critical_loads="solid")
    assert any("web_bearing" in warning for warning in found.warnings)
    bar = ob.outline([(0, 0), (8, 0), (8, 60), (0, 60)], STRONG)
    with pytest.raises(ob.InputError, match="no flanges"):
        verified(bar, M_y_Ed=1e3, loading="distributed", local_stress=200, critical_loads="solid")


@pytest.mark.parametrize(("source", "words"), [("formula", 'Use "solid"'), ("fem", "shells cannot")])
def test_an_outline_needs_the_solid(source, words):
    with pytest.raises(ob.InputError, match=words):
        verified(ob.outline([(0, 0), (60, 0), (60, 8), (0, 8)], STRONG), N_Ed=1, critical_loads=source)
