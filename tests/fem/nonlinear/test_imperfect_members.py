"""Paths of members, against beam theory, CalculiX and their own symmetries."""

import dataclasses
import math

import numpy as np
import orthobuckle as ob
import pytest
from orthobuckle.fem.mesh.grid import simpson
from orthobuckle.fem.nonlinear import path
from paths import STRENGTHS, STRONG, follow, only, patch
from samples import GFRP, M_Y, STEEL, N, plate, rigidities, shape
from scipy.special import ellipk

ENDS = ("pinned-pinned", "clamped-clamped", "clamped-pinned", "clamped-free", "clamped-guided")
BAR = ob.box(60, 40, t=5, material=GFRP)
# Of that box on its centre lines, with the walls' own bending.
AREA = 2 * 5 * (55 + 35)
I_Z = 2 * 5 * 35**3 / 12 + 2 * 55 * (5 * 17.5**2 + 5**3 / 12)


def bar(length=2000, ends="pinned-pinned", material=GFRP):
    return ob.Member(ob.box(60, 40, t=5, material=material), length, ends)


def critical(member, load=N):
    """By strips, which share no element with the shells."""
    return ob.fsm.solve(member, load, theory="thick", curve=False).critical.factor


def stub(material=GFRP, **keywords):
    return ob.Member(ob.i_section(200, 200, t=6, material=material, **keywords), 800)


def test_post_buckling_follows_calculix():
    """CalculiX 2.20, S8R shells, geometrically nonlinear."""
    result = follow(stub(), [{"mode": "critical", "amplitude": 0.6}], factors=[34.9, 76.9, 97.1])
    assert result.path.factor.tolist() == [34.9, 76.9, 97.1]
    assert result.path.deflection == pytest.approx([0.601278, 7.02798, 12.3364], rel=0.02)
    assert result.limit is None and result.stopped is None


def test_local_and_global_buckling_interact_as_in_calculix():
    """The last load at which CalculiX 2.20 found a solution was 0.89 of the critical one."""
    shapes = [{"mode": "local", "amplitude": 1}, {"mode": "global", "amplitude": 2.7}]
    result = follow(ob.Member(shape("I"), 2700), shapes, mesh_size=70)
    assert (result.limit.kind, result.limit.factor) == ("peak", pytest.approx(285.906, rel=0.02))
    assert result.steps.factor[-1] < result.limit.factor and not result.steps.stable[-1]


@pytest.mark.parametrize("ends", ENDS)
def test_a_bow_grows_as_southwell_says(ends):
    member = bar(ends=ends)
    result = follow(member, [{"bow": 2}], mesh_size=60, factors=[critical(member) / 2])
    assert result.path.sideways[0] == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize("criterion", ["max-stress", "tsai-wu"])
def test_first_failure_follows_perry(criterion):
    member = bar(material=only(f_Lc=80, f_Lt=80))
    euler = 1000 * critical(member)
    eta = 20 * 20 * AREA / I_Z
    mean = (80 * AREA + (1 + eta) * euler) / 2
    failure = follow(member, [{"bow": 20}], mesh_size=50, criterion=criterion).first_failure
    assert 1000 * failure.factor == pytest.approx(mean - math.sqrt(mean**2 - 80 * AREA * euler), rel=0.01)
    assert (failure.cause, failure.wall) == ("compression along the member", "left_web")
    assert failure.place[0] == pytest.approx(1000, abs=50)


@pytest.mark.parametrize(("ends", "length"), [("pinned-pinned", 2000), ("clamped-free", 1000)])
def test_an_eccentric_load_follows_the_secant_formula(ends, length):
    member = bar(length, ends, STEEL)
    result = follow(member, [{"eccentricity": 3}], mesh_size=60, factors=[critical(member) / 2])
    assert result.path.sideways[0] == pytest.approx(3 * (1 / math.cos(math.pi / 8**0.5) - 1), rel=0.015)


def test_an_eccentricity_towards_plus_z_compresses_the_top():
    member = bar(400, material=only(f_Lc=80))
    assert (
        follow(member, [{"eccentricity": 10, "direction": "z"}], mesh_size=50).first_failure.wall
        == "top_flange"
    )


def test_a_perfect_strip_bifurcates_and_follows_the_elastica():
    """Its ends turn through 60°, so supports that did not tilt with them would stretch it."""
    strip = ob.Member(ob.box(20, 10, t=3, material=STEEL), 3000)
    euler = critical(strip)
    modulus = math.sin(math.radians(30))
    result = follow(strip, mesh_size=150, factors=[euler * (2 * ellipk(modulus**2) / math.pi) ** 2])
    assert (result.limit.kind, result.limit.factor) == ("bifurcation", pytest.approx(euler, rel=0.002))
    assert result.path.sideways[0] == pytest.approx(3000 * modulus / ellipk(modulus**2), rel=0.01)
    assert result.path.stable[0] and any("bifurcates" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    "member",
    [
        bar(ends="clamped-pinned"),
        stub(junction_stiffness=500),
        ob.Member(shape("I", links=[ob.restraint("top", "y")]), 3000),
        ob.Member(BAR, 2000, braces=[ob.Brace(1000)]),
        ob.Member(plate(100, 2), 200),
    ],
)
def test_a_perfect_member_bifurcates_at_its_critical_load_and_takes_the_branch(member):
    result = follow(member, mesh_size=member.length / 12)
    assert (result.limit.kind, result.limit.factor) == (
        "bifurcation",
        pytest.approx(result.critical_factor, rel=0.01),
    )
    assert result.steps.deflection[-1] > 10 * result.steps.deflection[result.limit.step]
    assert result.stopped is None and "trough" not in [point.kind for point in result.critical_points]


def test_a_tiny_imperfection_is_not_stepped_over():
    tiny, none = (
        follow(stub(), shapes, mesh_size=70, factors=[90])
        for shapes in ([{"mode": 1, "amplitude": 1e-3}], [])
    )
    assert tiny.limit is None and tiny.steps.stable.all()
    assert tiny.path.deflection == pytest.approx(none.path.deflection, rel=0.005)


def test_a_beam_twists_further_as_its_moment_nears_the_critical_one():
    """With an imperfection in the mode, the growth is M / (M_cr − M). A deep, narrow beam hardly sags."""
    member = ob.Member(ob.i_section(200, 40, t=6, material=GFRP), 2000)
    result = follow(
        member, [{"mode": 1, "amplitude": 1}], M_Y, mesh_size=100, factors=[critical(member, M_Y) / 2]
    )
    moved = result.shapes.displacement[-1]
    assert np.abs(moved[:, 1]).max() == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize("height", [200, -200])
def test_a_load_off_the_section_works_through_its_arm(height):
    member = ob.Member(ob.i_section(200, 40, t=6, material=GFRP), 3000)
    load = ob.Load(distributed=[ob.DistributedLoad(1, height)])
    result = follow(member, [], load, mesh_size=150)
    assert result.limit.factor == pytest.approx(result.critical_factor, rel=0.02)


def test_a_clamped_beam_does_not_hang_like_a_cable():
    load = ob.Load(distributed=[ob.DistributedLoad(1, "shear-centre")])
    strip = ob.Member(ob.box(10, 20, t=3, material=STEEL), 3000, "clamped-clamped")
    result = follow(strip, [], load, mesh_size=100, factors=[0.1])
    assert result.path.deflection[0] == pytest.approx(
        0.1 * 3000**4 / 384 / 210000 / strip.section.properties.I_y, rel=0.01
    )
    assert result.path.deflection[0] > 50


def test_an_end_moment_reaches_a_clamped_member():
    result = follow(bar(600, "clamped-clamped", only(f_Lc=50)), [], ob.Load(M_z=1e5), mesh_size=40)
    assert 1e5 * result.first_failure.factor == pytest.approx(50 * I_Z / 20, rel=0.03)
    assert any("free to turn" in warning for warning in result.warnings)


def test_tsai_wu_on_a_plate_in_tension_and_shear():
    """An off-axis coupon is in uniform stress, which is known by hand."""
    c, s = math.cos(0.5), math.sin(0.5)
    stiff = dataclasses.replace(STRONG, E_L=23e6, E_T=7e6, G_LT=3e6)
    mesh, grid = patch(lambda a, b: (100 * a, 20 * b, 0), (4, 1), 2, stiff, fibre=(c, s, 0))
    mesh.held[:, 2:5] = mesh.held[grid[0], 0] = mesh.held[0, 1] = True
    mesh.forces[grid[-1], 0] = 40 * np.array([1, 4, 1]) / 6
    f_Lt, f_Lc, f_Tt, f_Tc, f_V = STRENGTHS.values()
    F11, F22 = 1 / (f_Lt * f_Lc), 1 / (f_Tt * f_Tc)
    square = F11 * c**4 + F22 * s**4 + (c * s) ** 2 * (1 / f_V**2 - math.sqrt(F11 * F22))
    by_hand = {
        "tsai-wu": np.roots([square, c**2 * (1 / f_Lt - 1 / f_Lc) + s**2 * (1 / f_Tt - 1 / f_Tc), -1]).max(),
        "max-stress": f_V / (c * s),
    }
    for criterion, stress in by_hand.items():
        failure = ob.nonlinear(
            ob.MeshCase(mesh, nonlinear=ob.Nonlinear([], criterion=criterion))
        ).first_failure
        assert (failure.factor, failure.cause) == (pytest.approx(stress, rel=0.002), "shear in the wall")


def test_a_junction_fails_under_the_shear_flow_of_beam_theory():
    member = ob.Member(ob.i_section(100, 60, t=5, material=STEEL), 400)
    load = ob.Load(V_z=1000)
    failure = follow(
        member, [], load, mesh_size=15, junction_strength=ob.JunctionStrength(shear=10)
    ).first_failure
    flow = 1000 * 60 * 5 * 47.5 / member.section.properties.I_y
    assert (failure.cause, failure.wall) == ("shear on the junction", "web")
    assert failure.factor == pytest.approx(10 / flow, rel=0.02)


def test_a_junction_fails_under_the_pull_of_a_load_that_hangs_from_it():
    member = ob.Member(ob.i_section(100, 60, t=5, material=STEEL), 300)
    strength = ob.JunctionStrength(tension=10)
    hung, pressing = (
        follow(
            member,
            [],
            ob.Load(distributed=[ob.DistributedLoad(1, z)]),
            mesh_size=10,
            factors=[12],
            junction_strength=strength,
        )
        for z in ("bottom", "top")
    )
    assert hung.first_failure.factor == pytest.approx(10, rel=0.05)
    assert hung.first_failure.place[2] == -47.5 and pressing.first_failure is None


def test_a_junction_fails_under_the_moment_of_its_spring():
    """Between nearly hinged walls in one half-wave, the moment is the stiffness times their relative turn."""
    strength = ob.JunctionStrength(moment=0.1)
    result = follow(
        stub(junction_stiffness=5), [{"mode": 1, "amplitude": 0.5}], mesh_size=50, junction_strength=strength
    )
    failure = result.first_failure
    shapes = result.shapes
    section = np.abs(shapes.points[:, 0] - failure.place[0]) < 1
    y, z = shapes.points[section, 1:].T
    moved = shapes.displacement[failure.step, section]
    flange, web = z > 95, (np.abs(y) < 1) & (z > 0)
    turn = np.polyfit(y[flange], moved[flange, 2], 1)[0] + np.polyval(
        np.polyder(np.polyfit(z[web], moved[web, 1], 3)), 97
    )
    assert failure.cause == "moment on the junction"
    assert 5 * abs(turn) == pytest.approx(0.1, rel=0.1)


@pytest.mark.parametrize(
    ("features", "load"),
    [
        ({}, ob.Load(points=[ob.PointLoad(200, 1000)])),
        ({"holes": [ob.Hole("web", 110, 80, 50)]}, ob.Load(distributed=[ob.DistributedLoad(1)])),
        ({"stiffeners": [ob.Stiffener(200, 5)]}, ob.Load(points=[ob.PointLoad(200, 1000, bearing=30)])),
    ],
)
def test_failure_at_a_point_load_or_a_corner_does_not_depend_on_the_mesh(features, load):
    member = ob.Member(ob.i_section(100, 50, t=8, material=STRONG), 400, **features)
    usual, fine = (follow(member, [], load, mesh_size=size) for size in (None, 8))
    assert usual.first_failure.factor == pytest.approx(fine.first_failure.factor, rel=0.05)
    assert any("point of unbounded stress" in warning for warning in usual.warnings)


@pytest.mark.parametrize("seed", range(2))
def test_units_load_scale_and_the_sections_angle_do_not_matter(seed):
    generator = np.random.default_rng(seed)
    metre, newton, load = 10.0 ** generator.uniform(-3, 3, 3)
    angle = generator.uniform(0, 360)

    def solve(metre, newton, load, angle):
        keys = ("E_L", "E_T", "G_LT", *STRENGTHS)
        material = dataclasses.replace(
            STRONG, **{key: getattr(STRONG, key) * newton / metre**2 for key in keys}
        )
        places = np.array([60 + 50j, 50j, -50j, 40 - 50j]) * metre * np.exp(1j * math.radians(angle))
        nodes = {name: (place.real, place.imag) for name, place in zip("abcd", places, strict=True)}
        section = ob.Section(
            nodes, [ob.Wall(tuple(ends), 5 * metre, material) for ends in ("ab", "bc", "cd")]
        )
        shapes = [{"bow": 2 * metre, "direction": angle + 20}, {"twist": 0.5}]
        member = ob.Member(section, 600 * metre)
        return (
            follow(member, shapes, ob.Load(N=load * newton), mesh_size=45 * metre, units=None).resistance
            * load
        )

    assert solve(metre, newton, load, angle) == pytest.approx(solve(1, 1, 1, 0), rel=0.002)


def test_the_tolerances_are_the_makers_and_in_the_worse_sense():
    member = ob.Member(ob.channel(120, 40, t=6, material=STRONG), 1000)
    assumed = follow(member, None, mesh_size=60)
    bow, flatness = assumed.imperfections
    assert (bow.mode, abs(bow.amplitude)) == ("global", pytest.approx(2))
    assert (flatness.mode, abs(flatness.amplitude)) in [
        ("local", pytest.approx(0.008 * b)) for b in (37, 114)
    ]
    senses = [
        follow(
            member,
            [{"mode": "global", "amplitude": a * 2}, {"mode": "local", "amplitude": b * flatness.amplitude}],
            mesh_size=60,
        ).resistance
        for a in (1, -1)
        for b in (1, -1)
    ]
    assert assumed.resistance == pytest.approx(min(senses), rel=0.002) and max(senses) > 1.01 * min(senses)
    assert any("tolerances are assumed" in warning for warning in assumed.warnings)


def test_a_path_that_stops_early_says_why_and_keeps_what_it_has(monkeypatch):
    member = ob.Member(ob.channel(120, 40, t=6, material=GFRP), 1000)
    result = follow(member, [{"bow": 2}], mesh_size=80, factors=[10, 500])
    assert result.path.factor.tolist() == [10] and "The path stops at step" in result.stopped
    assert {result.stopped, "The path does not reach these factors, and leaves them out: 500."} <= set(
        result.warnings
    )
    monkeypatch.setattr(path, "MAX_STEPS", 2)
    assert "it has taken 2 steps" in follow(member, [{"bow": 2}], mesh_size=80).stopped


def test_missing_strengths_are_named():
    member = bar(material=ob.Material.preset("E23"))
    result = follow(member, [{"bow": 2}], mesh_size=100, factors=[1])
    assert any(warning.startswith("Without f_Lc, f_Tc") for warning in result.warnings)
    with pytest.raises(ob.InputError, match=r"material\.f_Lc"):
        follow(member, [{"bow": 2}], mesh_size=100, criterion="tsai-wu")
    assert follow(bar(), [{"bow": 2}], mesh_size=100, factors=[1]).steps.failure_index is None


@pytest.mark.parametrize(("start", "stop"), [(4, 8), (0, 12)])
def test_a_pressure_is_checked_where_it_acts(start, stop):
    """Against Navier's series for a simply supported plate 120 × 120 × 5."""
    stiff = dataclasses.replace(STRONG, E_L=23e6, E_T=7e6, G_LT=3e6, f_V=900, f_Lt=900, f_Lc=900)
    mesh, grid = patch(lambda a, b: (120 * a, 120 * b, 0), (12, 12), 5, stiff)
    mesh.held[grid[[0, -1]], :3] = mesh.held[grid[:, [0, -1]], :3] = True
    weights = simpson(np.arange(2 * start, 2 * stop + 1) * 5.0)
    mesh.forces[grid[2 * start : 2 * stop + 1, 2 * start : 2 * stop + 1], 2] = np.outer(weights, weights)
    D11, D22, D12, D66 = rigidities(5)
    a, b = np.meshgrid(*[np.arange(1, 200, 2) * math.pi / 120] * 2)
    half = 5 * (stop - start)
    load = 16 / 120**2 * np.sin(a * half) * np.sin(b * half) / (a * b)
    moment = (
        load * (D22 * b**2 + D12 * a**2) / (D11 * a**4 + 2 * (D12 + 2 * D66) * (a * b) ** 2 + D22 * b**4)
    ).sum()
    result = ob.nonlinear(ob.MeshCase(mesh, nonlinear=ob.Nonlinear([])))
    assert result.first_failure.factor == pytest.approx(50 / (6 * moment / 25), rel=0.03)
    assert not any("one point" in warning for warning in result.warnings)


@pytest.mark.parametrize(("ends", "x"), [("clamped-free", 0), ("clamped-free", 20), ("pinned-pinned", 400)])
def test_a_small_load_at_a_support_hides_no_stress(ends, x):
    member = ob.Member(ob.i_section(100, 50, t=8, material=STRONG), 400, ends)
    without, beside = (
        follow(
            member, [], ob.Load(distributed=[ob.DistributedLoad(1)], points=points), mesh_size=20
        ).resistance
        for points in ([], [ob.PointLoad(x, 0.001)])
    )
    assert beside == pytest.approx(without, rel=0.03)


@pytest.mark.parametrize("depth", [90, 200])
def test_braces_do_not_shorten_the_bow_along_z(depth):
    """The shallow column buckles along z, and the deep one between its braces."""
    section = ob.box(depth, 60, t=10, material=STRONG)
    result = follow(ob.Member(section, 3000, braces=[ob.Brace(1500)]), None, mesh_size=150, factors=[1])
    bow = result.shapes.points[np.abs(result.shapes.points[:, 0] - 1500) < 20, 2].mean()
    assert abs(bow) == pytest.approx(0.001 * 3**2 * 1000, rel=0.05)


def test_a_global_mode_that_only_a_rigid_section_has_is_an_imperfection_too():
    member = stub()
    assert ob.fem.solve(member, N, mesh_size=50).global_.note
    shapes = follow(member, [{"mode": "global", "amplitude": 2}], mesh_size=50, factors=[1]).shapes
    perfect = follow(member, [], mesh_size=50, factors=[1]).shapes.points
    size = np.linalg.norm((shapes.points - perfect)[:, 1:], axis=1)
    for x in (200, 400):
        assert size[np.abs(perfect[:, 0] - x) < 1].max() == pytest.approx(
            2 * math.sin(math.pi * x / 800), rel=0.02
        )


def test_a_trace_of_moment_leaves_a_clamp_alone():
    member = bar(ends="clamped-clamped")
    result = follow(
        member, [{"bow": 2}], ob.Load(N=1000, M_z=1), mesh_size=60, factors=[critical(member) / 2]
    )
    assert result.path.sideways[0] == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize("theory", ["thin", "thick"])
@pytest.mark.parametrize("ends", ["pinned-pinned", "clamped-free"])
@pytest.mark.parametrize("section", [ob.box(60, 80, t=6, material=GFRP), ob.box(60, 80, t=2, material=STEEL)])
def test_an_end_moment_buckles_no_idle_rotation_on_a_coarse_mesh(section, ends, theory):
    member = ob.Member(section, 600, ends)
    load = ob.Load(M_y=section.properties.E * section.properties.I_y * 0.002 / 30)
    assert follow(member, [], load, mesh_size=80, theory=theory, factors=[1]).limit is None
