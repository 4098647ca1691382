"""Shells against strips, beam theory and CalculiX's stored results. The default mesh promises 1%."""

import math

import numpy as np
import orthobuckle as ob
import pytest
from pytest import approx
from samples import GFRP, M_Y, SHAPES, N, plate, shape
from scipy.optimize import brentq
from scipy.special import jv

BEAM = ob.i_section(120, 60, t=6, material=GFRP)


def lowest(member, load=N, **options):
    return ob.fem.solve(member, load, each_kind=False, **options).critical


def assert_solvers_agree(member, load=N, **options):
    strips, shells = ob.fsm.solve(member, load, **options).critical, lowest(member, load, **options)
    assert (shells.factor, shells.kind) == (approx(strips.factor, rel=0.01), strips.kind)


@pytest.mark.parametrize("name", ["I", "C", "box", "L"])
@pytest.mark.parametrize("load", [N, M_Y], ids=["N", "M_y"])
@pytest.mark.parametrize("junction", [None, 1000])
def test_shells_agree_with_strips(name, load, junction):
    assert_solvers_agree(ob.Member(shape(name, junction_stiffness=junction), 600), load)


@pytest.mark.parametrize("ends", ["clamped-clamped", "clamped-pinned", "clamped-free", "clamped-guided"])
@pytest.mark.parametrize("member", [(shape("C"), 700), (BEAM, 1500)], ids=["local", "global"])
def test_solvers_agree_for_all_ends(ends, member):
    assert_solvers_agree(ob.Member(*member, ends))


STACK = ob.laminate([ob.Ply(GFRP, 1, angle) for angle in (30, -30, -30, 30)])
DECKED = (
    ob.restraint("top_tip", "y"),
    ob.restraint("top", "rotation", 300),
    ob.restraint("bottom", "y", 0.005),
)


@pytest.mark.parametrize(
    ("section", "theory"),
    [
        (shape("I"), "thick"),
        (shape("C", radius=6), "thin"),
        (shape("C", links=DECKED), "thin"),
        (ob.box(100, 80, t=4, material=STACK), "thin"),
    ],
    ids=["thick", "rounded", "restrained", "laminate"],
)
def test_solvers_agree_on_other_walls(section, theory):
    assert_solvers_agree(ob.Member(section, 500), theory=theory)


@pytest.mark.parametrize("tension", [0.5, 0.7])
def test_the_mesh_resolves_a_narrow_compressed_zone(tension):
    web = plate(200, 1)
    assert_solvers_agree(ob.Member(web, 300), ob.Load(N=-tension * 200, M_z=200**2 / 6))


def test_strips_warn_where_a_thick_wall_makes_them_unsafe():
    section = ob.angle(537, 359, t_w=66, t_f=6, material=GFRP)
    load = ob.Load(M_y=-1e6, M_z=-0.6e6 * section.properties.I_yz / section.properties.I_y)
    strips, shells = (solver.solve(ob.Member(section, 1700), load) for solver in (ob.fsm, ob.fem))
    assert strips.critical.factor / shells.critical.factor == approx(1.1, abs=0.02)
    assert "10% higher" in " ".join(strips.warnings)
    assert ob.fsm.solve(shape("L"), M_Y).warnings == ()


def test_repeated_roots_are_all_found_whatever_the_load_and_runs_repeat():
    member = ob.Member(ob.box(60, 60, t=6, material=GFRP), 2500)
    small, huge, again = (
        [
            size * mode.factor
            for mode in ob.fem.solve(member, ob.Load(N=size), modes=4, mesh_size=60, each_kind=False).modes
        ]
        for size in (1e-6, 1e12, 1e12)
    )
    assert huge == again == approx(small, rel=1e-5)
    assert small[::2] == approx(small[1::2], rel=1e-5)
    assert small[2] > 3 * small[0]


def test_each_kind_is_found_beside_the_lowest():
    member = ob.Member(shape("I"), 2400)
    strips, shells = ob.fsm.solve(member, N), ob.fem.solve(member, N, mesh_size=50)
    assert (shells.local.factor, shells.global_.factor) == approx(
        (strips.local.factor, strips.global_.factor), rel=0.01
    )


def moment(load, braces=(), span=4000):
    return lowest(ob.Member(BEAM, span, braces=braces), load, mesh_size=40).actions["M_y"]


FIXED = [ob.Brace(x, kind) for x in (0, 4000) for kind in ("lateral-bending", "warping")]


@pytest.mark.parametrize(
    ("row", "places", "braces"),
    [
        ("distributed", (), ()),
        ("point", (2000,), ()),
        ("third-points", (4000 / 3, 8000 / 3), ()),
        ("point-fixed", (2000,), FIXED),
    ],
)
@pytest.mark.parametrize(("z", "height"), [("top", 57), ("bottom", -57)])
def test_shells_identify_the_rows_of_cnr_table_4_1(row, places, braces, z, height):
    load = ob.Load(
        points=[ob.PointLoad(x, 1, z) for x in places], distributed=[ob.DistributedLoad(1, z)] * (not places)
    )
    C_1, C_2, k = ob.checks.global_forms.CNR_LOADINGS[row]
    # The three-factor formula is itself a fit, good to some 3%.
    assert moment(load, braces) == approx(
        ob.checks.cnr_lateral_torsional(ob.checks.Beam.of(BEAM), 4000, C_1, C_2, height, k), rel=0.04
    )


def test_moment_gradient_has_the_classical_factor():
    """Beam theory by the energy method, with the twist as a sum of sines."""
    x = (np.arange(400) + 0.5) / 400
    rates = np.arange(1, 9) * math.pi / 4000
    sines = np.sin(np.outer(4000 * x, rates))
    torsion = 3000 * (114 + 2 * 60) * 6**3 / 3
    warping = 23000 * 6 * 60**3 * 114**2 / 24
    stiffness = np.sqrt(torsion * rates**2 + warping * rates**4)
    falling, uniform = (
        np.linalg.norm(diagram[:, None] * sines / stiffness, 2) for diagram in (x, np.ones(400))
    )
    assert moment(ob.Load(M_y=1, M_y_end=0)) / moment(ob.Load(M_y=1)) == approx(uniform / falling, rel=0.01)


def test_a_full_brace_halves_the_span():
    assert moment(M_Y, [ob.Brace(2000)]) == approx(moment(M_Y, span=2000), rel=5e-3)


def test_a_lateral_brace_helps_at_the_compressed_flange():
    top, bottom = (moment(M_Y, [ob.Brace(2000, "lateral", z)]) for z in ("top", "bottom"))
    assert top == approx(moment(M_Y, span=2000), rel=0.01) and bottom < 0.7 * top


def test_cantilever_follows_prandtl():
    strip = ob.Section({"a": (0, -20), "b": (0, 20)}, [ob.Wall(("a", "b"), 1, GFRP)])
    mode = lowest(
        ob.Member(strip, 2000, "clamped-free"), ob.Load(points=[ob.PointLoad(2000, 1, "shear-centre")])
    )
    coefficient = 2 * brentq(lambda x: jv(-1 / 4, x), 1, 3)
    torsion = 3000 * 40 / 3
    # The clamp also stops the strip's own warping, which shortens the length that twists by √(E·I_w/(G·J)).
    length = 2000 - math.sqrt(23000 * 40**3 / 144 / torsion)
    assert mode.factor == approx(coefficient * math.sqrt(23000 * 40 / 12 * torsion) / length**2, rel=0.01)


# The CalculiX figures below are from tests/support/calculix_beams.py: version 2.20, S8R shells of 12.5 mm.
SHEARING = ob.Material(23000, 7000, 3000, 0.3, G_LZ=3000, G_TZ=2700)


@pytest.mark.parametrize(("t", "calculix", "tolerance"), [(2.5, 4.516, 0.01), (10, 280.2, 0.015)])
def test_web_hole_agrees_with_calculix(t, calculix, tolerance):
    """CalculiX expands its shells into solids, which lie under plate theory as the walls thicken.

    With both meshes fine, the gap is 0.5% at t = 2.5 and 1.1% at t = 10.
    """
    section = ob.i_section(200 + t, 200, t=t, material=SHEARING)
    member = ob.Member(section, 1200, holes=[ob.Hole("web", 600, length=200, height=100)])
    assert lowest(member, theory="thick").factor == approx(calculix, rel=tolerance)


@pytest.mark.parametrize(("diameter", "mesh_size", "tolerance"), [(100, 10, 0.01), (20, None, 0.025)])
def test_stress_round_a_hole_follows_kirsch_for_a_finite_width(diameter, mesh_size, tolerance):
    """Young and Budynas (2002), Roark's Formulas for Stress and Strain, table 17.1. It tends to Kirsch's 3.

    The default mesh is refined until the buckling load settles, not the peak stress, which it leaves 2% low.
    """
    wide = ob.Section({"a": (0, 0), "b": (200, 0)}, [ob.Wall(("a", "b"), 2, ob.Material.isotropic(1e4, 0.3))])
    mode = lowest(ob.Member(wide, 400, holes=[ob.Hole(1, 200, diameter=diameter)]), mesh_size=mesh_size)
    share = diameter / 200
    on_net_section = 3 - 3.13 * share + 3.66 * share**2 - 1.53 * share**3
    peak = mode.surface.stresses["sigma_L"].max()
    assert peak / mode.stress == approx(on_net_section / (1 - share), rel=tolerance)


@pytest.mark.parametrize(("bearing", "calculix"), [(50, 16.39), (300, 19.29)])
def test_a_patch_load_agrees_with_calculix(bearing, calculix):
    member = ob.Member(ob.i_section(300, 150, t=6, material=SHEARING), 900)
    load = ob.Load(points=[ob.PointLoad(450, 1000, bearing=bearing)])
    assert lowest(member, load, theory="thick").factor == approx(calculix, rel=0.01)


def test_a_patch_load_is_helped_by_its_length_and_by_a_stiffener():
    section = ob.i_section(300, 150, t=6, material=GFRP)
    short, long, stiffened = (
        lowest(
            ob.Member(section, 900, stiffeners=stiffeners),
            ob.Load(points=[ob.PointLoad(450, 1000, bearing=bearing)]),
            mesh_size=40,
        ).factor
        for bearing, stiffeners in ((50, ()), (300, ()), (50, [ob.Stiffener(450, 6)]))
    )
    assert short < long < stiffened


def test_a_model_past_the_limit_is_refused_with_a_size_that_fits():
    from orthobuckle.fem.refinement import discretise

    member = ob.Member(shape("I"), 6000)
    with pytest.raises(ob.InputError, match="limit") as refusal:
        ob.fem.solve(member, N, mesh_size=0.01)
    size = float(refusal.value.remedy.split()[3])
    assert 3e5 < 6 * len(discretise(member, N, ob.Analysis(mesh_size=size))[0].mesh.points) <= 6e5


def test_a_coarse_mesh_gets_a_warning_and_tension_no_mode():
    assert "too coarse" in " ".join(ob.fem.solve(ob.Member(shape("box"), 1000), N, mesh_size=200).warnings)
    assert not ob.fem.solve(ob.Member(shape("box"), 1000), ob.Load(N=-1)).buckles


@pytest.mark.parametrize("ends", ["pinned-pinned", "clamped-clamped", "clamped-pinned", "clamped-free"])
@pytest.mark.parametrize("name", SHAPES)
def test_a_column_has_the_stress_of_a_bar_and_no_other(name, ends):
    section = shape(name)
    member = ob.Member(section, 600, ends=ends)
    mode = ob.fem.solve(member, N, mesh_size=100, each_kind=False).critical
    bar = mode.factor * N.N / section.properties.A
    along, *others = (np.abs(values) for values in mode.surface.stresses.values())
    # In a cantilever the soft spring that anchors a pinned member is stretched, and pulls on one point.
    tolerance = 1e-3 if ends == "clamped-free" else 1e-5
    assert along == pytest.approx(bar, rel=tolerance)
    assert np.max(others) < tolerance * bar
