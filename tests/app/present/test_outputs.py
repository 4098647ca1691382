"""Pictures, exports and the report."""

import csv
import html.parser
import os
import subprocess
import sys

import meshio
import numpy as np
import orthobuckle as ob
import pytest
from orthobuckle.app.present.plots import opengl
from PIL import Image
from pytest import approx
from samples import COLUMN, EXAMPLES, N, shape


@pytest.fixture(scope="module")
def result():
    return ob.solve(ob.Case(shape("I"), N, ob.Member(shape("I"), 2400), ob.Analysis(modes=2)))


def tip_line(points, displacement):
    on_tip = np.flatnonzero(np.hypot(points[:, 1] - 100, points[:, 2] - 95) < 1e-6)
    return points[on_tip, 0], displacement[on_tip, 2]


@pytest.mark.parametrize("solver", [ob.fsm, ob.fem])
def test_the_mesh_carries_the_right_number_of_half_waves(solver):
    grid = solver.solve(ob.Member(shape("I"), 1200), N).critical.to_pyvista()
    x, w = tip_line(grid.points, grid["displacement"])
    assert w * np.sign(w[np.argsort(x)[2]]) == approx(np.sin(3 * np.pi * x / 1200), abs=0.01)


def test_a_flexible_junction_shows_its_kink():
    def kink(junction):
        surface = ob.fsm.solve(shape("I", junction_stiffness=junction), N).local.surface
        (x, y, z), moved = surface.points.T, surface.displacement
        middle = np.isclose(x, x.max() / 2)
        web, flange = middle & (y == 0) & (z > 60), middle & (z == 95) & (y >= 0) & (y < 40)
        return -np.polyfit(z[web] - 95, moved[web, 1], 2)[1] / np.polyfit(y[flange], moved[flange, 2], 2)[1]

    assert kink(None) == approx(1, abs=0.03) and kink(500) < 0.3


@pytest.mark.parametrize("suffix", ["vtu", "xdmf"])
def test_every_mode_is_exported_and_reads_back(result, tmp_path, suffix):
    result.save(tmp_path / f"modes.{suffix}")
    mesh, surface = meshio.read(tmp_path / f"modes.{suffix}"), result.critical.surface
    assert mesh.point_data.keys() == {"critical", "local", "global", "mode_2"}
    assert mesh.points[: len(surface.points)] == approx(surface.points)
    assert mesh.point_data["critical"][: len(surface.points)] == approx(surface.displacement)
    assert mesh.cell_data["global_factor"][0].max() == approx(result.global_.factor)
    assert [path.name for path in tmp_path.iterdir()] == [f"modes.{suffix}"]


def test_the_imperfect_mesh_has_the_amplitude(command, write, result):
    assert (
        command("solve", write("c.toml", COLUMN), "--export", "bent.inp", "--imperfection", "0.2 cm").status
        == 0
    )
    mesh, surface = meshio.read("bent.inp"), result.critical.surface
    moved = mesh.points - surface.points[np.unique(surface.cells[:, :8])]
    assert np.linalg.norm(moved, axis=1).max() == approx(2)
    assert len(mesh.cells_dict["quad8"]) == len(surface.cells)


def test_the_curve_reads_back_from_csv(result, tmp_path):
    result.save(tmp_path / "curve.csv")
    rows = list(csv.DictReader((tmp_path / "curve.csv").read_text().splitlines()))
    assert [float(row["factor"]) for row in rows] == result.signature.factor.tolist()
    assert (float(rows[-1]["half_wavelength [mm]"]), rows[-1]["kind"]) == (
        result.signature.half_wavelength[-1],
        "flexural",
    )


def test_charts_show_the_numbers(result):
    signature = result.plot(view="signature").axes[0]
    assert signature.lines[0].get_ydata() == approx(result.signature.factor)
    assert any("local\n326.8" in text.get_text() for text in signature.texts)
    assert "kollar,\ncnr_appendix_a (0.93)" in signature.get_legend_handles_labels()[1]
    by_junction = result.plot(view="junction").axes[0].lines[0].get_ydata()
    assert by_junction[[0, -1]] == approx([30, result.local.stress], rel=0.03)
    assert result.plot(view="length").axes[0].get_legend_handles_labels()[1][:2] == ["local", "flexural"]
    assert result.plot(view="section").axes[0].collections[1].get_array().tolist() == approx(
        [result.critical.stress] * 120
    )


@pytest.mark.parametrize(("name", "start"), [("c.png", b"\x89PNG"), ("c.svg", b"<?xml"), ("c.pdf", b"%PDF")])
def test_charts_are_written_in_each_format(result, tmp_path, name, start):
    result.signature.plot(tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def coloured_share(image):
    return (np.ptp(np.asarray(image.convert("RGB"), int), axis=2) > 25).mean()


@pytest.mark.needs("OpenGL")
def test_pictures_are_drawn_with_no_display_and_no_stray_warning(write, tmp_path):
    environment = {
        key: value for key, value in os.environ.items() if key not in ("DISPLAY", "VTK_DEFAULT_OPENGL_WINDOW")
    }
    plots = ["--plot", "m.png", "--plot", "modes=all.png", "--plot", "global=m.gif"]
    run = subprocess.run(
        [sys.executable, "-W", "error", "-m", "orthobuckle", "solve", write("c.toml", COLUMN), *plots],
        cwd=tmp_path, env=environment, capture_output=True, text=True, check=True,
    )  # fmt: skip
    assert [line for line in run.stderr.splitlines() if not line.startswith("Compiling")] == []
    with (
        Image.open(tmp_path / "m.png") as one,
        Image.open(tmp_path / "all.png") as three,
        Image.open(tmp_path / "m.gif") as film,
    ):
        assert 0.1 < coloured_share(one) < 0.6
        assert three.size == (2 * one.width, 2 * one.height) and film.n_frames == 20


@pytest.mark.needs("OpenGL")
def test_a_notebook_gets_images_of_modes_and_stresses(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    shells = ob.fem.solve(ob.Member(shape("C"), 500), N, mesh_size=50, each_kind=False)
    for view in ("mode", "stress"):
        picture = shells.plot(view=view)
        assert (
            picture._repr_png_().startswith(b"\x89PNG")
            and coloured_share(Image.fromarray(picture.pixels)) > 0.03
        )


@pytest.mark.needs("OpenGL")
def test_arrow_keys_step_through_the_modes(result):
    from orthobuckle.app.present.plots.render import Stepper, open_plotter

    with open_plotter() as plotter:
        Stepper(plotter, result.named_modes)
        captions = []
        for key in ("Right", "Right", "Left"):
            plotter.iren._key_press_event_callbacks[key][-1]()
            captions.append(plotter.actors["caption"].input.split()[0])
    assert captions == ["Local", "Global:", "Local"]


def test_without_opengl_the_numbers_still_come(command, write, monkeypatch, tmp_path):
    monkeypatch.setattr(opengl, "_window_class", lambda: "")
    run = command(
        "solve",
        write("c.toml", COLUMN),
        "--plot",
        "m.png",
        "--plot",
        "c.svg",
        "--show",
        "--report",
        "r.html",
        "--json",
    )
    assert run.json["critical"]["kind"] == "local" and run.err.count("libegl1") == 1
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c.svg", "c.toml", "r.html"]


@pytest.mark.needs("OpenGL")
def test_the_report_is_self_contained_and_keeps_text_as_text(command, write, tmp_path):
    title = "<script>alert(1)</script> & {{ 7 * 7 }}"
    assert command("solve", write("c.toml", f'title = "{title}"\n{COLUMN}'), "--report", "r.html").status == 0
    tags, texts, parser = [], [], html.parser.HTMLParser()
    parser.handle_starttag, parser.handle_data = (
        lambda tag, attributes: tags.append((tag, dict(attributes))),
        texts.append,
    )
    parser.feed((tmp_path / "r.html").read_text(encoding="utf-8"))
    assert {title, "N = 326.8 kN", "above solver", "Assumptions", "Section properties"} <= set(texts)
    assert not any(tag in ("script", "link") or "href" in attributes for tag, attributes in tags)
    assert [attributes["src"][:15] for _, attributes in tags if "src" in attributes] == [
        "data:image/png;"
    ] * 6


@pytest.mark.parametrize(
    ("flags", "word"),
    [
        (["--plot", "m.bmp"], ".png"),
        (["--plot", "mdoe=m.png"], "'mode'"),
        (["--plot", "mode=m.svg"], ".gif"),
        (["--export", "no/m.vtu"], "folder"),
        (["--imperfection", "2"], ".inp"),
        (["--plot", "a.png", "--plot", "section=a.png"], "two outputs"),
    ],
)
def test_bad_outputs_are_refused_before_solving(command, write, flags, word):
    assert command("solve", write("c.toml", COLUMN), *flags).refuses(word)


def test_an_input_is_never_overwritten(command, write):
    assert command("convert", write("c.toml", COLUMN), "m.mat").status == 0
    assert command("solve", "m.mat", "--export", "./m.mat").refuses("input")


def texts(chart):
    return " ".join(text.get_text() for text in chart.findobj(lambda artist: hasattr(artist, "get_text")))


def test_charts_say_what_they_show():
    column = ob.solve(ob.Case(shape("I"), N, ob.Member(shape("I"), 2400, "cantilever")))
    assert all(
        words in texts(column.plot(view="signature", title="Post 3"))
        for words in ("Post 3", "pinned half-waves", "member: 128.1", "kollar,\ncnr_appendix_a")
    )
    assert all(words in texts(column.plot(view="elevation")) for words in ("clamped", "free", "N = 1 kN"))
    deck = ob.solve(ob.read_case(EXAMPLES / "deck-panel.toml"))
    assert "Above the chart" in texts(deck.plot(view="signature")) and "7: t 4, web" in texts(
        deck.plot(view="section")
    )


def test_the_verdict_names_the_axis_and_the_users_own_load(command):
    assert "flexural mode about z" in command("solve", EXAMPLES / "column.toml", "--length", 6000).out
    assert (
        "flexural mode about y"
        in command("solve", "--section", "box 60x100x6", "--material", "E23", "--length", 6000).out
    )
    beam = ob.fem.solve(
        ob.Member(shape("box"), 600),
        ob.Load(distributed=[ob.DistributedLoad(2)]),
        mesh_size=80,
        each_kind=False,
    )
    assert beam.critical.span_loads == {"q": 2 * beam.critical.factor}


def test_unlike_sections_of_a_sweep_get_lines_of_their_own(write):
    from orthobuckle.app.cli.sweep_plot import plot_sweep
    from orthobuckle.app.studies.sweep import load_study

    table = write("t.csv", "size,length\nL 50x5,1000\nL 50x5,2000\nL 80x5,1500\nL 80x5,2500\nQ 1,2\n")
    base = {"material": {"preset": "E23"}}
    rows = ob.sweep(table, base)
    chart = plot_sweep(load_study(table, base), rows, list(rows[0]), x="length", y=None, by=None)
    assert [line.get_xdata().tolist() for line in chart.axes[0].lines] == [[1000, 2000], [1500, 2500]]
    assert all(words in texts(chart) for words in ("Length [mm]", "Critical stress [MPa]", "not shown: 1"))


def test_a_validation_has_a_page_for_each_shape(tmp_path):
    ob.validate(["cnr"], shapes=["I", "C"], loads=["N"], width_ratios=[0.5, 1], junctions=[1]).plot(
        tmp_path / "v.pdf"
    )
    assert b"/Count 2" in (tmp_path / "v.pdf").read_bytes()
