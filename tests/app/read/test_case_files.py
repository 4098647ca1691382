"""Case files and the solve command, as users meet them."""

import json
import tomllib

import orthobuckle as ob
import pytest
from orthobuckle.app.read.case_file.schema_design import DesignTable, FrameTable, ServiceTable
from pytest import approx
from samples import COLUMN, GFRP, MATERIAL

# A dense solution of classic strips, 32 across each wall, by cufsm-rs-py 0.1.1.
CRITICAL = 326.8


def test_json_has_the_documented_keys(command, write):
    document = command("solve", write("c.toml", COLUMN), "--json").json
    assert [document[key] for key in ("format", "units", "solver", "theory", "distortional", "warnings")] == [
        1,
        "N-mm",
        "fsm",
        "thin",
        None,
        [],
    ]
    assert document["section"].keys() >= {"A", "I_y", "I_z", "I_yz", "J", "I_w", "centroid", "shear_centre"}
    assert (document["critical"]["factor"], document["critical"]["kind"]) == (
        approx(CRITICAL, rel=1e-3),
        "local",
    )
    assert document["global"]["kind"] == "flexural" and len(document["signature"]["factor"]) == 100
    kollar = document["checks"]["kollar"]
    assert kollar["ratio"] == approx(kollar["stress"] / document["local"]["stress"])


def test_the_table_has_units_and_marks_unsafe_formulas(command):
    out = command("solve", "--section", "I 200x200x10", "--material", "E23", "--length", "2.4 m").out
    assert "326.8 kN" in out and "55.39 MPa" in out and "(assumed)" in out
    assert [line.split()[0] for line in out.splitlines() if "above solver" in line] == [
        "cardoso",
        "ritz",
        "euler",
        "engesser",
    ]


@pytest.mark.parametrize(
    ("name", "text", "encoding"),
    [
        ("bom.toml", COLUMN.replace("\n", "\r\n"), "utf-8-sig"),
        ("notepad.toml", COLUMN, "utf-16"),
        ("ansi.toml", 'title = "Stütze"\n' + COLUMN, "cp1252"),
        ("upper.toml", COLUMN.upper(), "utf-8"),
        (
            "units.toml",
            COLUMN.replace("23000", '"23 GPa"').replace("2400", '"2,4 m"').replace("= 1000", '= "1 kN"'),
            "utf-8",
        ),
        (
            "size.toml",
            COLUMN.replace('shape = "I"\nh = 200\nb = 200\nt = 10', 'size = "I 20 × 20 × 1 cm"'),
            "utf-8",
        ),
        ("keys.json", json.dumps(tomllib.loads(COLUMN)), "utf-8"),
    ],
)
def test_files_are_read_as_people_save_them(write, name, text, encoding):
    assert ob.solve(ob.read_case(write(name, text, encoding))).critical.factor == approx(CRITICAL, rel=1e-3)


@pytest.mark.parametrize(
    ("size", "section"),
    [
        ("I 200x100x6x9", ob.i_section(200, 100, t_w=6, t_f=9, material=GFRP)),
        ("U200x60x6", ob.channel(200, 60, t=6, material=GFRP)),
        ("RHS 100x60x4", ob.box(100, 60, t=4, material=GFRP)),
        ("angle 100x60x4", ob.angle(100, 60, t=4, material=GFRP)),
        ("T 100x60x4", ob.tee(100, 60, t=4, material=GFRP)),
        ("Z 100x60x4", ob.zed(100, 60, t=4, material=GFRP)),
        ("lipped-C 100x60x15x2", ob.lipped_channel(100, 60, 15, t=2, material=GFRP)),
        ("tube 100x3", ob.tube(100, 3, GFRP)),
    ],
)
def test_every_shape_can_be_given_by_its_size(write, size, section):
    assert (
        ob.read_case(write("c.toml", f'{MATERIAL}[section]\nsize = "{size}"\n[load]\nN = 1')).section
        == section
    )


@pytest.mark.parametrize("units", ["N-m", "lb-in", "kip-in"])
def test_every_unit_system_gives_the_same_factor(command, units):
    flags = [
        "--section",
        "I 200x200x10 mm",
        "--material",
        "E23",
        "--length",
        "2400 mm",
        "--N",
        "1 kN",
        "--junction-stiffness",
        "5 kN*m/m",
    ]
    plain, other = (
        command("solve", *flags, "--units", each, "--json").json["critical"]["factor"]
        for each in ("N-mm", units)
    )
    assert other == approx(plain, rel=1e-6)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("length", "lenght", ("member.lenght", "'length'")),
        ("nu_LT = 0.3", "nu_LT = 3", ("material.nu_LT", "Poisson")),
        ("E_T = 7000\n", "", ("material.E_T", "missing")),
        ("t = 10", "t = -10", ("section.t", "positive")),
        ("t = 10", "t = 150", ("overlap",)),
        ("t = 10", "t = nan", ("section.t",)),
        ("t = 10", "t = true", ("section.t",)),
        ("t = 10", "t = [8, 10]", ("section.t",)),
        ("23000", '"23 mm"', ("material.E_L", "stress")),
        ("23000", '"23,000"', ("ambiguous",)),
        ("23000", "23 GPa", ("TOML", "quotes")),
        ("N = 1000", "N = 0", ("load", "zero")),
        ("[load]\nN = 1000", "", ("load", "missing")),
        ("[member]", '[member]\nends = "fixed"', ("member.ends",)),
        ("[material]", "format = 2\n[material]", ("format", "Upgrade")),
        ("[member]\nlength = 2400", '[analysis]\nsolver = "fem"', ("member", "length")),
        ("N = 1000", "points = [{ x = 9000, F = 1 }]", ("points[1].x", "off the member")),
        ("[load]", 'holes = [{ wall = "wbe", x = 600, diameter = 50 }]\n[load]', ("holes[1]", "'web'")),
        (
            "[load]",
            'holes = [{ wall = "web", x = 600, diameter = 500 }]\n[load]',
            ("holes[1]", "does not fit"),
        ),
    ],
)
def test_bad_input_gets_one_message(command, write, old, new, words):
    assert command("solve", write("c.toml", COLUMN.replace(old, new)), "--json").refuses("c.toml", *words)


def test_missing_empty_and_binary_files_are_refused(command, write):
    assert command("solve", "nothing.toml").refuses("nothing.toml", "cannot be read")
    assert command("solve", write("empty.toml", "")).refuses("no case")
    assert command("solve", write("binary.toml", "PK\x03\x04")).refuses("not a text file")
    assert command("solve").refuses("--section")


def test_moduli_in_gigapascals_get_a_warning(command, write):
    assert "looks like GPa" in command("solve", write("c.toml", COLUMN.replace("000\n", "\n"))).err


def test_tension_is_a_valid_answer(command, write):
    path = write("c.toml", COLUMN.replace("N = 1000", "N = -1000"))
    document = command("solve", path, "--json").json
    assert (document["critical"], document["local"], set(document["signature"]["factor"])) == (
        None,
        None,
        {None},
    )
    run = command(
        "solve", path, "--plot", "m.png", "--plot", "c.svg", "--export", "m.vtu", "--report", "r.html"
    )
    assert run.status == 0 and "No buckling" in run.out and (path.parent / "r.html").exists()


def test_shells_are_chosen_where_the_case_needs_them(command, write):
    text = (
        MATERIAL
        + '[section]\nsize = "I 120x60x6"\n[member]\nlength = 1000\n[load]\npoints = [{ x = 500, F = 1000 }]'
    )
    document = command("solve", write("c.toml", text), "--mesh-size", "40", "--json").json
    assert (document["solver"], document["signature"]) == ("fem", None)
    assert document["critical"]["actions"]["M_y"] == approx(
        document["critical"]["factor"] * 1000 * 250, rel=1e-4
    )
    assert document["checks"].keys() == {"cnr_lateral_torsional", "ncm_lateral_torsional", "web_load"}


def test_an_option_with_no_effect_is_pointed_out(command, write):
    assert "mesh_size has no effect" in command("solve", write("c.toml", COLUMN), "--mesh-size", "20").err


def test_laminates_and_links_are_read(write):
    text = MATERIAL.replace("[material]", "[materials.ply]") + (
        '[material]\nplies = [{ material = "ply", t = 5 }, { material = "ply", t = 5 }]\n'
        '[section]\nshape = "I"\nh = 200\nb = 200\nrestraints = [{ node = "top", y = "fixed" }]\n[load]\nN = 1000'
    )
    case = ob.read_case(write("c.toml", text))
    assert case.section.links == (ob.restraint("top", "y"),)
    assert ob.solve(case).local.factor == approx(CRITICAL, rel=1e-3)


@pytest.mark.parametrize(
    ("table", "model"), [(DesignTable, ob.Design), (FrameTable, ob.Frame), (ServiceTable, ob.Service)]
)
def test_every_design_option_has_a_key(table, model):
    assert table.fields.keys() == model.__dataclass_fields__.keys() - {"properties", "written"}
