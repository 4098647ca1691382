"""The global load where other modes lie under it, and the formulas that are compared with each kind."""

import math

import orthobuckle as ob
import pytest
from orthobuckle.model.stress import describe_loading, section_stress
from pytest import approx
from samples import GFRP, M_Y, N, moved

SOLVERS = pytest.mark.parametrize("solver", ["fsm", "fem"])
BEAM = ob.i_section(200, 100, t=8, material=GFRP)


def solved(member, load, solver=None, **options):
    return ob.solve(ob.Case(member.section, load, member, ob.Analysis(solver, **options)))


def engesser(b, t, length):
    """In kN, for the sway of two flanges."""
    euler = math.pi**2 * 23000 * 2 * t * b**3 / 12 / length**2
    return euler / (1 + euler / (3000 * 2 * b * t / 1.2)) / 1000


@pytest.mark.parametrize(("solver", "options"), [("fsm", {}), ("fem", {"mesh_size": 100})])
@pytest.mark.parametrize("load", [ob.Load(M_y=-1e6), ob.Load(M_y=-1e6, N=1)])
def test_a_restrained_beam_buckles_globally_in_two_half_waves(solver, options, load):
    """cufsm-rs-py 0.1.1 has 16.72, 6.634, 6.750 and 9.088 for one to four half-waves."""
    links = (ob.restraint("top", "y"), ob.restraint("top", "rotation", 500))
    result = solved(
        ob.Member(ob.i_section(200, 100, t=8, material=GFRP, links=links), 8000), load, solver, **options
    )
    assert (result.global_.factor, result.global_.half_waves) == (approx(6.634, rel=5e-3), 2)


@pytest.mark.parametrize(("ends", "clamping"), [("pinned-pinned", 0), ("clamped-clamped", 4)])
def test_a_column_on_a_foundation_has_its_global_load_above_the_local_one(ends, clamping):
    """Hetényi's long strut on a foundation. It leaves out shear, and that the half-waves must fit."""
    links = [ob.restraint(node, way, 2e-3) for node in ("top_left", "bottom_right") for way in "yz"]
    section, length = ob.box(100, 100, t=1, material=GFRP, links=links), 18000
    result = solved(ob.Member(section, length, ends), ob.Load(N=1))
    rigidity = 23000 * 2 * 99**3 / 3
    exact = 2 * math.sqrt(4e-3 * rigidity) + clamping * math.pi**2 * rigidity / length**2
    assert result.critical.kind == "local"
    assert result.global_.factor == approx(exact, rel=0.04)


@SOLVERS
def test_a_global_mode_that_mixes_with_local_ones_gives_way_to_the_rigid_section(solver):
    result = solved(ob.Member(ob.i_section(300, 150, t=6, material=GFRP), 1500), N, solver)
    assert result.global_.factor == approx(engesser(150, 6, 1500), rel=0.01)
    assert "rigid section" in result.global_.note and result.checks["euler"].is_unsafe


@pytest.mark.parametrize(
    ("solver", "length"), [("fsm", 2900), ("fsm", 2950), ("fsm", 3000), ("fsm", 3100), ("fem", 3000)]
)
def test_a_clamped_column_always_has_a_global_load(solver, length):
    result = solved(
        ob.Member(ob.i_section(305, 305, t=12.7, material=GFRP), length, "clamped-pinned"), N, solver
    )
    assert 0.8 < result.global_.factor / engesser(305, 12.7, 0.6992 * length) < 1


def test_asking_for_more_modes_changes_no_load():
    member = ob.Member(ob.i_section(300, 150, t=6, material=GFRP), 1500, "clamped-free")
    few, many = (solved(member, N, modes=modes) for modes in (1, 12))
    assert (many.local.factor, many.global_.factor) == approx(
        (few.local.factor, few.global_.factor), rel=2e-3
    )


def test_a_hole_and_a_stiffener_leave_a_global_load_under_beam_theory():
    section = ob.i_section(300, 150, t=4, material=GFRP)
    member = ob.Member(
        section, 1500, holes=[ob.Hole("web", 500, diameter=120)], stiffeners=[ob.Stiffener(750, 4)]
    )
    result = solved(member, ob.Load(points=[ob.PointLoad(750, 1000)]), mesh_size=60)
    assert result.critical.kind == "local" and result.global_.kind == "lateral-torsional"
    assert 1 < result.checks["ncm_lateral_torsional"].ratio < 1.3


@SOLVERS
def test_formulas_are_compared_with_the_buckle_at_a_free_end(solver):
    """CalculiX 2.20 with S8R shells has 121.3 kN; Kollár's formula gives 156.0."""
    result = solved(ob.Member(ob.i_section(200, 200, t=8, material=GFRP), 800, "clamped-free"), N, solver)
    assert result.local.factor == approx(121.3, rel=0.01)
    assert result.checks["kollar"].ratio == approx(156.0 / 121.3, rel=0.01)


def test_a_free_end_has_its_own_local_and_distortional_loads_under_a_global_mode():
    member = ob.Member(ob.lipped_channel(100, 60, 15, t=2, material=GFRP), 1800, "clamped-free")
    strips, shells = solved(member, N), solved(member, N, "fem", mesh_size=25)
    section = ob.fsm.solve(member.section, N)
    assert strips.critical.is_global and strips.distortional.factor < 0.8 * section.distortional.factor
    assert strips.local.factor == approx(shells.local.factor, rel=0.01)
    assert strips.distortional.factor == approx(shells.distortional.factor, rel=0.01)


def test_a_weak_free_end_is_warned_of_only_near_the_critical_load():
    section = ob.i_section(200, 200, t=10, material=GFRP)
    short, long = (solved(ob.Member(section, length, "clamped-free"), N) for length in (1000, 6000))
    assert "free end" in " ".join(short.warnings) and long.warnings == ()
    assert long.local.factor == approx(short.local.factor, rel=0.01)


@SOLVERS
def test_euler_is_not_compared_with_a_twist(solver):
    result = solved(ob.Member(ob.angle(100, 100, t=6, material=GFRP), 1000), N, solver)
    assert result.global_.kind == "torsional"
    assert [result.checks[name].ratio for name in ("euler", "engesser")] == [None, None]
    assert "torsional" in result.checks["euler"].note
    assert result.checks["flexural_torsional"].ratio == approx(1, abs=0.15)


SLENDER_WEB = ob.i_section(400, 200, t_w=5, t_f=12, material=GFRP)


@pytest.mark.parametrize(
    ("member", "load", "solver", "name", "is_compared"),
    [
        (ob.Member(BEAM, 3000), ob.Load(V_z=1000), "fem", "cnr_shear", False),
        (ob.Member(SLENDER_WEB, 1500), ob.Load(V_z=1000), "fem", "cnr_shear", True),
        (ob.Member(SLENDER_WEB, 1500), ob.Load(V_z=1000), "fsm", "cnr_shear", True),
        (
            ob.Member(ob.box(100, 300, t_w=8, t_f=2, material=GFRP), 500),
            ob.Load(V_z=1000),
            "fsm",
            "cnr_shear",
            False,
        ),
        (
            ob.Member(BEAM, 6000),
            ob.Load(points=[ob.PointLoad(3000, 1000, bearing=100)]),
            "fem",
            "web_load",
            False,
        ),
        (
            ob.Member(SLENDER_WEB, 1000),
            ob.Load(points=[ob.PointLoad(500, 1000, bearing=100)]),
            "fem",
            "web_load",
            True,
        ),
    ],
    ids=["bent flange", "sheared web", "sheared web in strips", "sheared flange", "long span", "pressed web"],
)
def test_a_web_formula_is_compared_with_the_webs_own_mode_alone(member, load, solver, name, is_compared):
    options = {"mesh_size": 50} if solver == "fem" else {}
    formula = solved(member, load, solver, **options).checks[name]
    assert (formula.ratio is not None) == is_compared
    assert is_compared or "no ratio" in formula.note


def test_a_sway_that_only_a_bending_wall_drives_is_found_with_any_ends():
    nodes = {f"n{i}": (150 * i, 0) for i in range(5)} | {f"r{i}": (150 * i, 40) for i in (1, 2, 3)}
    ends = [(f"n{i}", f"n{i + 1}") for i in range(4)] + [(f"n{i}", f"r{i}") for i in (1, 2, 3)]
    panel = ob.Section(nodes, [ob.Wall(pair, 5, GFRP) for pair in ends])
    # cufsm-rs-py 0.1.1 gives 1.996, and 2.48 with five terms, which is a bound from above.
    assert ob.fsm.solve(ob.Member(panel, 4500), M_Y).global_.factor == approx(1.996, rel=0.025)
    assert 2.3 < ob.fsm.solve(ob.Member(panel, 4500, "clamped-pinned"), M_Y).global_.factor < 2.48


def test_shells_give_no_global_mode_where_restraints_hold_the_whole_section():
    links = (ob.restraint("top", "y"), ob.restraint("top", "rotation"), ob.restraint("bottom", "y"))
    member = ob.Member(ob.zed(120, 50, t=8, material=GFRP, links=links), 3000)
    assert ob.fem.solve(member, ob.Load(M_y=1e6, bending="restrained"), mesh_size=40).global_ is None


@pytest.mark.parametrize(("direction", "is_warned"), [("y", True), ("x", True), ("z", False)])
def test_a_tie_that_stops_the_whole_section_from_turning_is_warned_of(direction, is_warned):
    section = ob.channel(200, 80, t=5, material=GFRP, links=ob.tie("top_tip", "bottom_tip", [direction]))
    assert ("spans a gap" in " ".join(ob.fsm.solve(ob.Member(section, 8000), N).warnings)) == is_warned


@pytest.mark.parametrize("load", [ob.Load(B=1e6), ob.Load(B=-1e6)])
def test_round_off_in_the_net_force_does_not_name_a_mode(load):
    walls = [ob.Wall(tuple(pair), 3, GFRP) for pair in ("ab", "bc", "cd")]
    section = ob.Section({"a": (0, 0), "b": (-28, -78), "c": (6, -190), "d": (-83, -216)}, walls)
    for angle in range(8):
        turned = moved(section, angle)
        assert describe_loading(turned, section_stress(turned, load)).eccentricity == math.inf


@pytest.mark.parametrize("length", [1500, 2000, 3000])
def test_a_section_that_is_stable_up_to_a_strain_of_one_is_still_solved(length):
    """The crowd of roots at that strain is no mode, and must not trap the search."""
    purlin = ob.zed(200, 70, t=5, material=ob.Material.preset("E23"), links=[ob.restraint("top", "y")])
    member, load = ob.Member(purlin, length), ob.Load(M_y=1e6, bending="restrained")
    shells = ob.fem.solve(member, load, theory="thick", mesh_size=80)
    assert shells.critical.factor == pytest.approx(
        ob.fsm.solve(member, load, theory="thick").critical.factor, rel=0.05
    )
