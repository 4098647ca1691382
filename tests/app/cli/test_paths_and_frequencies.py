"""The nonlinear and vibration commands: their keys, their refusals and their files."""

import csv
import pickle
import xml.etree.ElementTree as ET

import meshio
import numpy as np
import orthobuckle as ob
import pytest
from PIL import Image

BASE = """
[material]
preset = "E23"
f_Lc = 80
f_Tc = 70
density = "1850 kg/m^3"
[section]
size = "box 60x40x5"
[member]
length = 1500
[analysis]
mesh_size = 100
"""
LOADED = BASE + "[load]\nN = 1000\n"
BOWED = LOADED + '[nonlinear]\nimperfections = [{ bow = "1 cm" }]\n'


def test_the_path_is_reported_at_the_factors(command, write):
    document = command("nonlinear", write("a.toml", BOWED + "factors = [2, 5]"), "--json").json
    assert document["path"]["factor"] == [2, 5] and document["steps"]["factor"][0] == 0
    assert document["limit"] is document["first_failure"] is document["resistance"] is None
    assert document["path"]["shortening"][0] == pytest.approx(2000 * 1500 / 23000 / 900, rel=0.3)
    assert document["imperfections"] == [{"bow": 10}]


def test_the_files_hold_the_path(command, write, tmp_path):
    exports = [word for name in ("a.csv", "a.vtu", "a.pvd") for word in ("--export", name)]
    run = command("nonlinear", write("a.toml", BOWED), *exports, "--plot", "a.svg")
    assert "Deflection [mm]" in run.out and "first failure by compression along the member" in run.out
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    files = [each.get("file") for each in ET.parse(tmp_path / "a.pvd").iter("DataSet")]
    assert len(files) == len(rows) > 4
    moved = meshio.read(tmp_path / files[-1]).point_data["displacement"]
    assert np.linalg.norm(moved[:, 1:], axis=1).max() == pytest.approx(float(rows[-1]["deflection [mm]"]))
    assert meshio.read(tmp_path / "a.vtu").point_data["failure_index"].max() == pytest.approx(1, abs=0.005)
    assert "First failure" in (tmp_path / "a.svg").read_text()


@pytest.mark.needs("OpenGL")
def test_pictures_and_reports(command, write, tmp_path, monkeypatch):
    monkeypatch.setattr("orthobuckle.app.present.plots.path.FRAMES", 4)
    case = write("a.toml", 'title = "<b>"' + BOWED)
    assert (
        command("nonlinear", case, "--plot", "failure=f.png", "--plot", "f.gif", "--report", "f.html").status
        == 0
    )
    assert (
        command("vibration", case, "--modes", 2, "--plot", "mode_2=v.png", "--report", "v.html").status == 0
    )
    with Image.open(tmp_path / "f.gif") as animation, Image.open(tmp_path / "f.png") as picture:
        red, green, _ = np.asarray(picture.convert("RGB")).astype(int).T
        assert animation.n_frames == 4 and (red - green > 100).sum() > 5000
    for name, words in (("f.html", "The member carries"), ("v.html", "first natural frequency")):
        page = (tmp_path / name).read_text()
        assert words in page and "<b>" not in page and page.count("<img") >= 4


def test_results_can_be_pickled(write):
    case = ob.read_case(write("a.toml", BOWED))
    path, vibration = pickle.loads(pickle.dumps([ob.nonlinear(case), ob.vibration(case)]))
    assert path.resistance > 0 and len(vibration.modes[0].surface.cells)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('imperfections = [{ mode = "local" }]', ["imperfections[1].amplitude", "missing"]),
        ('imperfections = [{ mode = "locl", amplitude = 1 }]', ["mode", "local"]),
        ("imperfections = [{ mode = 0, amplitude = 1 }]", ["mode"]),
        ("imperfections = [{ bow = 1, twist = 1 }]", ["one shape"]),
        ("imperfections = [{ bow = 1, amplitude = 1 }]", ["amplitude"]),
        ('imperfections = [{ twist = "0.1 rad" }]', ["degrees"]),
        ('imperfections = [{ bow = 1, direction = "x" }]', ["direction"]),
        ("imperfections = [{ bow = 500 }]", ["no imperfection"]),
        ("factors = [2, 1]", ["rising order"]),
        ("factors = []", ["factors"]),
        ("factors = [-1]", ["factors"]),
        ('criterion = "hashin"', ["criterion"]),
    ],
)
def test_bad_options_are_refused(command, write, keys, words):
    assert command("nonlinear", write("a.toml", f"{LOADED}[nonlinear]\n{keys}")).refuses(*words)


def test_what_a_path_cannot_take_is_refused(command, write):
    eccentric = write("a.toml", LOADED + "[nonlinear]\nimperfections = [{ eccentricity = 5 }]")
    assert command("nonlinear", eccentric, "--ends", "clamped-clamped").refuses("eccentricity", "clamped")
    assert command("nonlinear", eccentric, "--theory", "solid").refuses("solid")
    assert command("nonlinear", eccentric, "--export", "a.mat").refuses(".pvd")
    assert command("nonlinear", write("b.toml", BASE)).refuses("load")
    assert command("solve", "b.toml").refuses("load")


@pytest.mark.parametrize(
    ("units", "density"),
    [
        ("N-mm", "1.85e-9"),
        ("N-m", "1850"),
        ("N-mm", '"1.85 g/cm³"'),
        ("N-m", '"1.85 t/m3"'),
        ("lb-in", '"0.0668355 lb/in^3"'),
        ("kip-in", '"115.492 pcf"'),
        ("kip-in", '"1850 kg m^-3"'),
    ],
)
def test_a_density_means_the_same_in_any_unit(command, write, units, density):
    keys = f'units = "{units}"\nmaterial = {{ preset = "E23", density = {density} }}\n'
    keys += 'section = { size = "box 60x40x5 mm" }\nmember = { length = "6 m" }'
    by_hand = np.pi / 2 / 6000**2 * (23000 * 205_312 / 900 / 1.85e-9) ** 0.5
    assert command("vibration", write("a.toml", keys), "--json").json["frequencies"] == pytest.approx(
        [by_hand], rel=0.003
    )


@pytest.mark.parametrize("density", ["1850", "1.85", '"18 kN/m^3"', '"1850 kg"', '"1850 kg/m"', "0"])
def test_a_doubtful_density_is_refused(command, write, density):
    assert command("vibration", write("a.toml", BASE.replace('"1850 kg/m^3"', density))).refuses("density")


def test_a_sweep_gives_what_the_command_gives(command, write):
    rows = command(
        "sweep",
        write("a.toml", BOWED.replace('"1 cm"', "[5, 10]")),
        "--json",
        "--workers",
        1,
        "--plot",
        "a.svg",
    ).json["rows"]
    alone = command("nonlinear", write("b.toml", BOWED), "--json").json
    assert rows[0]["nonlinear_factor"] > rows[1]["nonlinear_factor"] == pytest.approx(alone["resistance"])
    assert rows[1]["nonlinear_N [N]"] == pytest.approx(1000 * alone["resistance"])
