"""Fillets: the true shape, the plates that stand for it, and the stiffness of a junction."""

import dataclasses
import math

import numpy as np
import orthobuckle as ob
import pytest
from random_profiles import plate_errors
from samples import GFRP, M_Y, N, rigidities, shape

FILLET = 1 - math.pi / 4
RESIN = ob.Material.isotropic(1000, 0.35)
# By sectionproperties 3.10.2, with no Poisson ratio, 40 points on each arc and triangles of 2 mm²: I_y, I_z, J, I_w,
# the shear areas, and the sizes of the shear centre's offsets and of the monosymmetry constants.
FIGURES = {
    "I": (
        lambda: ob.i_section(120, 60, t=6, radius=7.5, material=GFRP),
        [3103720, 219097, 21225.2, 682675000, 702.568, 683.979, 0, 0, 0, 0],
    ),
    "C": (
        lambda: ob.channel(200, 60, t=10, radius=10, outer_radius=0, material=GFRP),
        [16031100, 825475, 108920, 5290810000, 625.171, 1794.66, 26.53, 0, 0, 212.75],
    ),
    "T": (
        lambda: ob.tee(100, 80, t_w=6, t_f=8, radius=9, material=GFRP),
        [1143730, 343963, 24699.2, 6892040, 596.567, 517.553, 0, 21.48, 67.13, 0],
    ),
    "box": (
        lambda: ob.box(100, 60, t=5, radius=7, outer_radius=12, material=GFRP),
        [1764340, 792731, 1883230, 62122500, 404.479, 869.758, 0, 0, 0, 0],
    ),
}


@pytest.mark.parametrize(
    ("section", "area"),
    [
        (
            lambda: ob.i_section(200, 100, t_w=6, t_f=9, radius=7, material=GFRP),
            1800 + 182 * 6 + 4 * 49 * FILLET,
        ),
        (lambda: ob.tee(100, 80, t=6, radius=5, material=GFRP), 480 + 94 * 6 + 2 * 25 * FILLET),
        (lambda: ob.angle(100, 80, t=8, radius=7, outer_radius=0, material=GFRP), 172 * 8 + 49 * FILLET),
        (lambda: ob.zed(100, 50, t=5, outer_radius=9, material=GFRP), 190 * 5 - 2 * 81 * FILLET),
        (lambda: ob.box(100, 60, t=5, radius=25, outer_radius=30, material=GFRP), 400 + math.pi * 275),
        (
            lambda: ob.lipped_channel(100, 50, 15, t=4, radius=3, outer_radius=2, material=GFRP),
            856 + 20 * FILLET,
        ),
    ],
)
def test_the_area_is_that_of_the_true_shape(section, area):
    assert pytest.approx(area, rel=1e-4) == section().properties.A


@pytest.mark.parametrize("name", FIGURES)
def test_the_properties_are_those_of_the_section_properties_package(name):
    build, expected = FIGURES[name]
    section = build()
    found = section.properties
    beam = ob.checks.Beam.of(section)
    offset = np.subtract(found.shear_centre, found.centroid)
    assert [found.I_y, found.I_z, found.J, found.I_w, found.A_vy, found.A_vz] == pytest.approx(
        expected[:6], rel=2e-3
    )
    assert [*np.abs(offset), *np.abs(beam.wagner)] == pytest.approx(expected[6:], abs=0.1)


@pytest.mark.parametrize("seed", range(8))
def test_strips_come_within_three_per_cent_of_the_solid(seed):
    errors, warns = plate_errors(seed)
    assert errors and max(errors.values()) < 0.03 and min(errors.values()) > (-0.09 if warns else -0.03)


@pytest.mark.parametrize(("name", "radius"), [("I", 0), ("I", 3), ("box", 5)])
def test_strips_take_a_very_soft_junction(name, radius):
    section = shape(name, radius=radius, junction_material=RESIN)
    strips, solid = (
        ob.fsm.solve(section, N, theory=theory, curve=False).local for theory in ("thin", "solid")
    )
    assert strips.factor == pytest.approx(solid.factor, rel=0.03)


def test_small_fillets_leave_a_stiffened_and_braced_beam_as_it_was():
    features = {"stiffeners": [ob.Stiffener(600, 6)], "braces": [ob.Brace(600, "lateral", "top")]}
    load = ob.Load(points=[ob.PointLoad(600, 1000)])
    sharp, filleted = (
        ob.fem.solve(ob.Member(shape("C", **radii), 1200, **features), load, theory="thick", each_kind=False)
        for radii in ({}, {"radius": 0.5, "outer_radius": 0})
    )
    assert filleted.critical.factor == pytest.approx(sharp.critical.factor, rel=0.03)


def test_a_square_heel_on_a_narrow_flange_is_within_one_per_cent():
    section = ob.channel(200, 60, t=10, radius=10, outer_radius=0, material=GFRP)
    # By three-dimensional elasticity on six-node triangles, outside this program.
    assert ob.fsm.solve(section, N).local.factor == pytest.approx(315.52, rel=0.01)


def test_shells_take_fillets_with_a_hole_that_stays_where_it_was_put():
    tee = ob.tee(150, 100, t=6, radius=8, material=GFRP)
    plain = ob.fem.solve(ob.Member(tee, 500), N, each_kind=False)
    assert plain.critical.factor == pytest.approx(
        ob.fsm.solve(ob.Member(tee, 500), N, theory="solid").critical.factor, rel=0.015
    )
    holed = ob.Member(tee, 500, holes=[ob.Hole(1, 250, length=60, height=40, offset=10)])
    result = ob.fem.solve(holed, N, each_kind=False, mesh_size=40)
    x, y, z = result.critical.surface.points.T
    on_web = np.sort(z[(np.abs(x - 250) < 25) & (y == 0)])
    gap = np.diff(on_web).argmax()
    assert on_web[gap : gap + 2] == pytest.approx([-10, 30]) and result.member == holed


def test_a_spring_replaces_the_stiffness_of_the_fillets():
    def local(**changes):
        return ob.fsm.solve(shape("I", **changes), N, theory="thick", curve=False).local.stress

    sharp = local(junction_stiffness=1e9)
    assert local(radius=0.5, junction_stiffness=3000) == pytest.approx(
        local(junction_stiffness=3000), rel=0.03
    )
    assert sharp < local(radius=10, junction_stiffness=1e9) < local(radius=10)


def test_a_section_without_a_radius_is_as_it_was_after_a_solid_solve():
    solved = ob.fsm.solve(shape("L"), N, theory="solid", curve=False).section
    assert ob.fsm.solve(solved, M_Y).local.factor == ob.fsm.solve(shape("L"), M_Y).local.factor


@pytest.mark.parametrize("build", [ob.i_section, ob.channel])
def test_the_equivalent_spring_gives_the_load_of_a_soft_junction(build):
    """The web buckles, and the flanges hold it through the junctions. They are as stiff in shear as the walls."""
    soft = ob.Material(23000, 300, 3000, 0.3)
    solid = build(200, 50, t_w=2, t_f=4, material=GFRP, junction_material=soft)
    spring = ob.junction(solid).junction_stiffness
    rigid, sprung = (
        ob.fsm.solve(
            build(200, 50, t_w=2, t_f=4, material=GFRP, junction_stiffness=k), N, theory="thick"
        ).local.stress
        for k in (None, spring)
    )
    expected = ob.fsm.solve(solid, N, theory="solid", curve=False).local.stress
    assert rigid > 1.03 * expected and sprung == pytest.approx(expected, rel=0.02)


def test_a_wide_bend_has_the_flexibility_of_its_arc():
    section = ob.angle(200, 200, t=4, radius=58, outer_radius=62, material=GFRP)
    found = ob.junction(section)
    D22 = rigidities(4)[1]
    assert found.zone_stiffness == pytest.approx(D22 / (math.pi / 2 * 60), rel=3e-3)
    assert found.rigid_length == pytest.approx(120 - math.pi / 2 * 60, rel=0.01)


@pytest.mark.parametrize(("name", "sides"), [("I", 2), ("C", 1)])
def test_a_test_on_walls_with_a_spring_gives_that_spring_back(name, sides):
    """The rig is worked through by the slope-deflection method."""
    section = shape(name, t=None, t_w=6, t_f=9)
    web, flange = rigidities(6)[1], rigidities(9)[1]
    # By antisymmetry, the middle of a flange between two clamps does not move. A single flange is a cantilever.
    of_flange = 2 * 4 * flange / 30 if sides == 2 else flange / 30
    x = np.linspace(0, 25, 1001)
    rotation = 1 / 4000 + 1 / of_flange + np.mean(1 - x / 80) * 25 / web
    assert ob.junction_from_test(section, 1 / rotation, gauge=25, arm=80, clamp=30) == pytest.approx(4000)
    assert ob.junction_from_test(section, 1e9, gauge=25) == math.inf


@pytest.mark.parametrize(
    ("build", "place"),
    [
        (lambda: shape("I", radius=96), "radius"),
        (lambda: shape("I", radius=-1), "radius"),
        (lambda: shape("C", outer_radius=30), "outer_radius"),
        (lambda: shape("C", radius=60, outer_radius=72), "outer_radius"),
        (lambda: shape("C", junction_material=RESIN, junction_stiffness=10), "junction_material"),
        (lambda: ob.round_corners(shape("I", radius=5), 3), "section"),
        (lambda: dataclasses.replace(shape("I", radius=5), walls=shape("I", t=9).walls), "solid"),
        (lambda: ob.fsm.solve(shape("I", radius=5), N, strips="classic"), "analysis.strips"),
        (lambda: ob.junction(ob.tube(100, 5, GFRP)), "section"),
        (lambda: ob.junction_from_test(shape("I"), 1000, gauge=-1), "gauge"),
    ],
)
def test_impossible_fillets_are_refused(build, place):
    with pytest.raises(ob.InputError) as refusal:
        build()
    assert refusal.value.place == place
