"""Outlines: what they are read as, the centre lines that are traced in them, and what is refused."""

import cmath
import math

import numpy as np
import orthobuckle as ob
import pytest
import shapely
from samples import GFRP, N

SQUARE = [(0, 0), (100, 0), (100, 100), (0, 100)]
SECTIONS = {
    "I": ob.i_section(200, 150, t=8, material=GFRP),
    "lipped-C": ob.lipped_channel(150, 60, 20, t=3, material=GFRP),
    "box": ob.box(120, 80, t=4, material=GFRP),
    "L": ob.angle(100, 70, t=6, material=GFRP),
}


def drawn(section, angle=0.0, mirror=1):
    """By Shapely, from the walls of a section of one thickness."""
    lines = shapely.line_merge(
        shapely.MultiLineString([[section.nodes[n] for n in w.nodes] for w in section.walls])
    )
    shape = lines.buffer(section.walls[0].t / 2, cap_style="flat", join_style="mitre").simplify(1e-9)

    def placed(ring):
        points = [complex(mirror * y, z) * cmath.rect(1, angle) + (700 - 90j) for y, z in ring.coords]
        return [(point.real, point.imag) for point in points]

    return ob.outline(placed(shape.exterior), GFRP, voids=[placed(ring) for ring in shape.interiors])


@pytest.mark.parametrize("name", SECTIONS)
def test_a_turned_and_mirrored_outline_has_the_modes_of_its_catalogue_shape(name):
    section = SECTIONS[name]
    expected = ob.fsm.solve(ob.Member(section, 2000), N, theory="solid", curve=False)
    found = ob.fsm.solve(ob.Member(drawn(section, 0.4, -1), 2000), N, curve=False)
    assert found.theory == "solid" and found.named_modes.keys() == expected.named_modes.keys()
    for key, mode in expected.named_modes.items():
        assert found.named_modes[key].kind == mode.kind
        assert found.named_modes[key].factor == pytest.approx(mode.factor, rel=0.02 if mode.note else 2e-3)


@pytest.mark.parametrize("name", SECTIONS)
def test_the_traced_walls_are_those_that_were_drawn(name):
    section = SECTIONS[name]
    traced = drawn(section, 1.0)
    assert traced.folds.is_junction.sum() == section.folds.is_junction.sum()
    for key in ("A", "I_1", "I_2", "J", "cells"):
        assert getattr(traced.line_properties, key) == pytest.approx(
            getattr(section.properties, key), rel=0.03
        )


@pytest.mark.parametrize(
    ("build", "h", "b", "t"),
    [(ob.angle, 100, 100, 8), (ob.angle, 150, 40, 3), (ob.tee, 100, 100, 10), (ob.channel, 50, 50, 8)],
)
@pytest.mark.parametrize("angle", [0, 2.0])
def test_square_tips_are_not_held_as_junctions(build, h, b, t, angle):
    """These curves have no local minimum, so the local load is found with the traced junctions held."""
    section = build(h, b, t=t, material=GFRP)
    expected = ob.fsm.solve(section, N, theory="solid", curve=False).local
    assert ob.fsm.solve(drawn(section, angle), N, curve=False).local.factor == pytest.approx(
        expected.factor, rel=0.03
    )


@pytest.mark.parametrize("angle", [0, 2.2])
def test_a_short_thick_wall_between_two_bends_is_not_traced_as_one_corner(angle):
    shape = shapely.box(18, 18, 42, 182).buffer(18) - shapely.box(18, 24, 42, 176).buffer(6)
    shape = shapely.affinity.rotate(shape, angle, use_radians=True)
    section = ob.outline(shape.exterior.coords[:], GFRP, voids=[shape.interiors[0].coords[:]])
    assert pytest.approx(section.properties.J, rel=0.15) == section.line_properties.J
    result = ob.fsm.solve(section, N)
    assert result.local.factor == result.signature.minima[0].factor


def test_many_short_sides_on_a_circle_are_that_circle():
    def ring(radius):
        return radius * np.column_stack([np.cos(at := np.linspace(0, math.tau, 721)), np.sin(at)])

    tube = ob.outline(ring(50), GFRP, voids=[ring(45)])
    assert len(tube.solid.mesh.corners) < 100
    assert pytest.approx(math.pi / 2 * (50**4 - 45**4), rel=1e-3) == tube.properties.J


def test_a_mode_quotes_the_stress_at_the_outside():
    bar = ob.outline([(0, 0), (10, 0), (10, 60), (0, 60)], GFRP)
    mode = ob.fsm.solve(ob.Member(bar, 1000), ob.Load(M_y=1)).critical
    assert mode.kind == "lateral-torsional" and mode.stress == pytest.approx(mode.factor / (10 * 60**2 / 6))


@pytest.mark.parametrize(
    ("points", "voids", "words"),
    [
        (
            [(0, 0), (100, 100), (100, 0), (0, 100)],
            [],
            "points: the outline crosses or touches itself at (50, 50)",
        ),
        ([(0, 0), (50, 0), (100, 0)], [], "points: the outline crosses"),
        ([(0, 0), (60, 0, -0.41421356), (0, 60)], [], "a cusp at (60, 0)"),
        ([(0, 0), (1, 1)], [], "points: this encloses nothing"),
        ([(0, 0), (1, 0), (1, math.nan)], [], "points[3]"),
        ([(0, 0), (1, 0), (1,)], [], "points[3]"),
        ([(0, 0, 5), (9, 0, 5), (9, 9, 5)], [], "read as a bulge"),
        (SQUARE, [[(200, 0), (210, 0), (210, 10)]], "voids[1]: the line through (200, 0) is not inside"),
        (
            SQUARE,
            [[(50, 0), (60, 20), (40, 20)]],
            "voids[1]: two lines of the outline touch or cross at (50, 0)",
        ),
        (
            SQUARE,
            [[(5, 5), (95, 5), (50, 95)], [(40, 20), (60, 20), (50, 40)]],
            "voids[2]: the line through (40, 20)",
        ),
        ([(i, i % 2 * 3 + 2) for i in range(400)] + [(399, 0), (0, 0)], [], "2,500 triangles"),
    ],
)
def test_what_is_not_one_solid_is_refused_with_its_place(points, voids, words):
    with pytest.raises(ob.InputError) as refusal:
        ob.outline(points, GFRP, voids=voids)
    assert words in str(refusal.value)
