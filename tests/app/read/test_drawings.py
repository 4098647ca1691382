"""DXF drawings as CAD programs save them, and the keys of true shapes in a case."""

import math
import random
import shutil

import ezdxf
import orthobuckle as ob
import pytest
from samples import EXAMPLES, GFRP, MATERIAL

QUARTER = math.tan(math.pi / 8)
# An angle 100 × 60 × 10 with a fillet of 8, and a hole of radius 3 in its heel.
CORNERS = [(0, 0, 0), (60, 0, 0), (60, 10, 0), (18, 10, -QUARTER), (10, 18, 0), (10, 100, 0), (0, 100, 0)]
FILLET = 64 * (1 - math.pi / 4)
AREA = 1500 + FILLET - 9 * math.pi
CENTRE_Y = (1000 * 5 + 500 * 35 + FILLET * (10 + 8 * 0.22337) - 9 * math.pi * 6) / AREA


def polyline(space, **attributes):
    space.add_lwpolyline(CORNERS, "xyb", close=True, dxfattribs=attributes)
    space.add_circle((6, 6), 3, dxfattribs=attributes)


def old_polyline(space):
    space.add_polyline2d([*CORNERS, CORNERS[0]], "xyb")
    space.add_arc((6, 6), 3, 30, 210)
    space.add_arc((6, 6), 3, 210, 30)


def loose(space, gap=0.0):
    draw = random.Random(1)
    sides = [(a[:2], b[:2]) for a, b in zip(CORNERS, CORNERS[1:] + CORNERS[:1], strict=True) if not a[2]]
    for start, end in draw.sample(sides + sides[:2], 8):
        shortened = ezdxf.math.Vec2(end).lerp(start, gap / math.dist(start, end))
        space.add_line(*draw.sample([start, shortened], 2))
    # A mirrored arc has its own x axis the other way.
    space.add_arc((-18, 18), 8, 270, 360, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_ellipse((6, 6), (0, 3), 1)
    space.add_line((-9e4, 3), (-9e4, 3))
    space.add_arc((5, 50), 2, 40, 40)
    space.add_line((20, 0, 1e-4), (45, 0))
    space.add_line((0, 100), (0.001, 100.002))


def splines(space):
    space.add_lwpolyline([corner[:2] for corner in CORNERS[4:] + CORNERS[:4]])
    space.add_rational_spline([(18, 10), (10, 10), (10, 18)], [1, math.sqrt(0.5), 1], degree=2)
    space.add_spline().apply_construction_tool(ezdxf.math.rational_bspline_from_arc((6, 6), 3))


def blocks(space):
    inner, outer = space.doc.blocks.new("inner", base_point=(5, 5)), space.doc.blocks.new("outer")
    polyline(inner)
    outer.add_blockref("inner", (0, 0), {"xscale": -2, "yscale": 4, "rotation": 90})
    space.add_blockref("outer", (5, 5), {"xscale": 0.25, "yscale": -0.5, "rotation": -90, "layer": "die"})


def with_notes(space):
    polyline(space, layer="Profile")
    space.add_lwpolyline(
        [(-50, -50), (250, -50), (250, 160), (-50, 160)], close=True, dxfattribs={"layer": "TITLE"}
    )
    space.add_text("L 100").set_placement((150, 0))
    space.add_linear_dim((0, -10), (0, 0), (60, 0), dxfattribs={"layer": "Profile"}).render()
    space.add_hatch().paths.add_polyline_path(CORNERS)
    space.doc.layers.add("old").freeze()
    space.add_line((0, 0), (500, 0), {"layer": "old"})
    space.doc.blocks.new("hole").add_circle((0, 0), 2, {"layer": "Profile"})
    space.add_blockref("hole", (5, 50), {"layer": "old"})


@pytest.fixture
def drawing(tmp_path):
    def save(*steps, units=4, version="R2010", **options):
        document = ezdxf.new(version, units=units)
        document.linetypes.add("VERDECKT", [0.3, 0.2, -0.1])
        for step in steps:
            step(document.modelspace())
        document.saveas(tmp_path / "die.dxf", **options)
        return tmp_path / "die.dxf"

    return save


@pytest.mark.parametrize("draw", [polyline, old_polyline, loose, splines, blocks, with_notes])
@pytest.mark.parametrize("encoding", ["asc", "bin"])
def test_each_way_to_draw_a_profile_gives_the_same_section(drawing, draw, encoding):
    section = ob.read_dxf(drawing(draw, fmt=encoding), GFRP)
    properties = section.properties
    assert (properties.A, properties.centroid[0], properties.cells) == pytest.approx(
        (AREA, CENTRE_Y, 1), rel=1e-4
    )
    assert properties.I_yz < 0 and len(section.solid.doubts) == (draw is with_notes)


def test_small_gaps_are_closed_without_changing_a_wall_and_warned_of(drawing):
    section = ob.read_dxf(drawing(lambda space: loose(space, 0.08)), GFRP)
    assert pytest.approx(AREA, rel=2e-4) == section.properties.A
    assert "Gaps of up to 0.08" in ob.fsm.solve(section, ob.Load(N=-1)).warnings[0]


@pytest.mark.parametrize(
    ("stated", "options", "scale"),
    [
        (1, {}, 25.4),
        (5, {}, 10),
        (4, {"units": "N-m"}, 1e-3),
        (6, {"file_units": "mm"}, 1),
        (0, {"units": "lb-in"}, 1),
    ],
)
def test_the_drawings_unit_is_converted(drawing, stated, options, scale):
    section = ob.read_dxf(drawing(polyline, units=stated), GFRP, **options)
    assert pytest.approx(AREA * scale**2, rel=1e-4) == section.properties.A
    # A section of 2.54 m is doubtful too.
    assert bool(section.solid.doubts) == (stated in (0, 1))


@pytest.mark.parametrize("form", ["fit points", "repeated fit points", "unclamped"])
def test_a_closed_spline_is_smooth_all_round(drawing, form):
    points = [(20 * math.cos(i * math.pi / 12), 20 * math.sin(i * math.pi / 12), 0) for i in range(25)]

    def spline(space):
        if form == "unclamped":
            space.add_spline().set_closed(points[:24])
        else:
            space.add_spline(points[: 24 + (form != "fit points")]).closed = True

    # A uniform cubic B-spline lies inside its frame.
    radius = 20 * (2 + math.cos(math.pi / 12)) / 3 if form == "unclamped" else 20
    assert pytest.approx(math.pi * radius**2, rel=3e-4) == ob.read_dxf(drawing(spline), GFRP).properties.A


OTHER_LAYER = {"layer": "other"}
WIDE = OTHER_LAYER | {"const_width": 0.2}


def dashed_block(space):
    space.doc.blocks.new("hole").add_circle((0, 0), 2, {"linetype": "BYBLOCK"})
    space.add_blockref("hole", (5, 50), {"linetype": "VERDECKT"})


def thin_wall_with_no_end(space):
    space.add_lwpolyline([(0, 0), (2000, 0), (2000, 40), (1999, 40), (1999, 1), (0, 1)])


def frame(space, layer="0"):
    space.add_lwpolyline(
        [(-50, -50), (250, -50), (250, 160), (-50, 160)], close=True, dxfattribs={"layer": layer}
    )


@pytest.mark.parametrize(
    ("steps", "layer", "words"),
    [
        ([lambda space: space.add_lwpolyline(CORNERS, "xyb"), frame], None, "open at (0, 0) and at (0, 100)"),
        ([polyline, lambda space: space.add_line((60, 0), (80, -5))], None, "and at (80, -5)"),
        ([polyline, lambda space: space.add_circle((200, 0), 5)], None, "(205, 0) is not inside"),
        ([polyline, lambda space: space.add_circle((5, 50), 8)], None, "touch or cross at"),
        ([polyline, frame], None, "inside a void"),
        ([lambda space: space.add_lwpolyline(CORNERS, "xyb", close=True), frame], None, "a frame round it"),
        ([thin_wall_with_no_end], None, "open at (0, "),
        ([polyline, lambda space: frame(space, "A3")], None, "layers '0', 'A3'"),
        ([with_notes], "profil", "Did you mean 'Profile'?"),
        ([polyline, lambda space: space.add_3dface([(0, 0), (1, 0), (1, 1)])], None, "a 3DFACE object"),
        ([lambda space: polyline(space, extrusion=(0, 1, 1))], None, "not parallel"),
        (
            [lambda space: space.add_lwpolyline(CORNERS, "xyb", dxfattribs={"const_width": 2})],
            None,
            "with a width",
        ),
        ([lambda space: space.add_blockref("nowhere", (0, 0))], None, "missing or external"),
        ([lambda space: space.add_text("empty")], None, "no continuous lines"),
    ],
)
def test_a_drawing_that_is_not_one_clear_outline_is_refused(drawing, steps, layer, words):
    with pytest.raises(ob.InputError) as refusal:
        ob.read_dxf(drawing(*steps), GFRP, layer=layer)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ([lambda space: space.add_circle((50, 50), 20), frame], "frame"),
        ([polyline, lambda space: space.add_circle((5, 50), 2, {"linetype": "VERDECKT"})], "dashed"),
        ([polyline, dashed_block], "dashed"),
        (
            [polyline, lambda space: space.add_lwpolyline([(2, 40), (8, 50)], dxfattribs=WIDE)],
            "If they are voids",
        ),
        (
            [
                lambda space: space.add_circle((0, 0), 20),
                lambda space: space.add_circle((0, 0), 24, OTHER_LAYER),
            ],
            "close round",
        ),
        ([polyline, lambda space: space.add_circle((5, 50), 2, {"layer": "holes"})], "If they are voids"),
        ([polyline, lambda space: space.add_circle((5, 50), 2, {"linetype": "HIDDEN"})], "dashed"),
    ],
)
def test_lines_that_may_be_misread_are_warned_of(drawing, steps, words):
    [doubt] = ob.read_dxf(drawing(*steps), GFRP, layer="0").solid.doubts
    assert words in doubt


@pytest.mark.parametrize("share", [0, 0.3, 0.97])
def test_a_file_that_is_cut_short_is_refused(drawing, share):
    path = drawing(polyline)
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(ob.InputError, match="no readable DXF"):
        ob.read_dxf(path, GFRP)


def test_a_case_and_a_sweep_find_the_drawing_beside_themselves(command, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "dies")
    assert command("solve", "dies/bulb-tee.dxf").refuses('shape = "outline"')
    solved = command("solve", "dies/bulb-tee.toml", "--json").json
    [row] = ob.sweep(
        [{"length": 1200, "file": "my own note"}], tmp_path / "dies" / "bulb-tee.toml", workers=1
    )
    assert (solved["theory"], row["critical_factor"]) == (
        "solid",
        pytest.approx(solved["critical"]["factor"]),
    )


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ("I 200x200x10 r10", (200, 10, 10, None)),
        ("C 200x60x8/10, R=5 ro0", (200, 10, 5, 0)),
        ("L 100x8r7ro2.5", (100, 8, 7, 2.5)),
        ("I 8x8x3/8 in r1/2", (203.2, 9.525, 12.7, None)),
        ("I 200x200x10 r12 mm", (200, 10, 12, None)),
        ("T 10x10x1 cm r5 mm", (100, 10, 5, None)),
    ],
)
def test_a_designation_takes_radii(write, size, expected):
    profile = ob.read_case(
        write("a.toml", f'{MATERIAL}[section]\nsize = "{size}"\n[load]\nN = 1')
    ).section.profile
    assert (profile.h, profile.t_f, profile.radius, profile.outer_radius) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('size = "I 200x200x10 r10 r5"', "given twice"),
        ('size = "I 200x200x10 r0.25in"', "unit of the radius alone"),
        ('size = "C 200x60x10 r1cm ro0"', "unit of the radius alone"),
        ('size = "I 200x200x10 r10"\nradius = 5', "differs"),
        ('size = "I 200x200x10 ro5"', "outer_radius"),
        ('size = "I 200x200x10"\njunction_material = "resin"', "junction_material"),
        (
            'size = "I 200x200x10"\njunction_stiffness = 1\njunction_test = { stiffness = 1, gauge = 0 }',
            "Remove one",
        ),
        ('shape = "outline"', "either points or a file"),
        ('shape = "outline"\nfile = "a.dxf"\nvoids = []', "section.voids"),
        ('shape = "outline"\nfile = "none.dxf"', "cannot be read"),
        ('shape = "outline"\npoints = [[0, 0], [9, 0], [9, 9]]\nt = 4', "section.t"),
    ],
)
def test_keys_that_do_not_fit_a_true_shape_are_refused(command, write, keys, words):
    assert command("solve", write("a.toml", f"{MATERIAL}[section]\n{keys}\n[load]\nN = 1")).refuses(words)


@pytest.mark.parametrize(
    ("row", "radius"),
    [
        ({"section": "I 200x200x10 r10", "h": 200, "b": 200, "t": 10}, 10),
        ({"size [cm]": "I 20x20x1 r1"}, 10),
        ({"size [mm]": "I 200x200x10 r1cm"}, 10),
        ({"size": "I 200x200x10", "radius": 4}, 4),
    ],
)
def test_a_sweep_keeps_the_radius(row, radius):
    [found] = ob.sweep([row], {"material": {"preset": "E23"}}, workers=1)
    assert found["A [mm^2]"] == pytest.approx(5800 + (4 - math.pi) * radius**2, rel=1e-5)


def test_a_junction_test_sets_the_spring_or_warns(write):
    def case(stiffness):
        test = f'junction_test = {{ stiffness = "{stiffness} kN*m/m", gauge = "2 cm" }}'
        return ob.read_case(
            write("a.toml", f'{MATERIAL}[section]\nsize = "I 200x200x10 r5"\n{test}\n[load]\nN = 1')
        )

    D22 = 7000 * 1000 / 12 / (1 - 0.09 * 7 / 23)
    assert case(10).section.profile.junction_stiffness == pytest.approx(1 / (1 / 10_000 - 20 / D22))
    assert "explains all of the rotation" in case(50).warnings[0]
