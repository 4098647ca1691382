"""A solid in pictures, exports and the report."""

import math
import re

import meshio
import numpy as np
import orthobuckle as ob
import pytest
from samples import EXAMPLES, GFRP, N

AREA = 172 * 8 + 49 * (1 - math.pi / 4)


@pytest.fixture(scope="module")
def result():
    section = ob.angle(100, 80, t=8, radius=7, outer_radius=0, material=GFRP)
    return ob.fsm.solve(ob.Member(section, 9000), N, theory="solid")


def test_the_wedges_fill_the_member_and_carry_its_mode(result):
    grid = result.critical.to_pyvista()
    volumes = grid.compute_cell_sizes()["Volume"]
    assert volumes.min() > 0 and volumes.sum() == pytest.approx(9000 * AREA, rel=1e-3)
    x = grid.points[:, 0]
    sway = np.linalg.norm(grid["displacement"][:, 1:], axis=1)
    assert sway == pytest.approx(np.sin(math.pi * x / 9000), abs=0.15)
    # Plane sections: the end moves along the member by the slope times the distance from the centroid.
    end, middle = grid["displacement"][x == 0, 0], grid["displacement"][x == 4500, 1:].mean(axis=0)
    arms = grid.points[x == 0, 1:] - result.section.properties.centroid
    assert end == pytest.approx(-math.pi / 9000 * arms @ middle, abs=0.1 * np.abs(end).max())


@pytest.mark.parametrize("suffix", ["vtu", "xdmf"])
def test_a_mode_is_exported_as_wedges(result, tmp_path, suffix):
    ob.save(result.critical, tmp_path / f"mode.{suffix}")
    mesh = meshio.read(tmp_path / f"mode.{suffix}")
    surface = result.critical.surface
    assert (mesh.cells_dict["wedge18"] == surface.wedges).all()
    assert mesh.point_data["mode"] == pytest.approx(surface.displacement)


def test_an_imperfect_solid_has_upright_wedges_and_the_amplitude_asked_for(result, tmp_path):
    ob.save(result.critical, tmp_path / "bent.inp", amplitude=2)
    nodes, wedges = (
        np.loadtxt(block.splitlines()[1:], delimiter=",")
        for block in re.split(r"(?m)^\*(?=NODE|ELEMENT, TYPE=C3D15)", (tmp_path / "bent.inp").read_text())[1:]
    )
    points = result.critical.surface.points
    assert np.linalg.norm(nodes[:, 1:] - points[nodes[:, 0].astype(int) - 1], axis=1).max() == pytest.approx(
        2
    )
    a, b, c, d = points[wedges[:, 1:5].astype(int).T - 1]
    assert ((np.cross(b - a, c - a) * (d - a)).sum(axis=1) > 0).all()


def test_the_section_chart_shows_every_edge_of_the_mesh(result):
    drawn = [len(each.get_paths()) for each in result.plot(view="section").axes[0].collections]
    assert len(result.section.solid.mesh.edges) in drawn


@pytest.mark.needs("OpenGL")
def test_the_report_of_an_outline_says_what_was_solved(command, tmp_path):
    assert command("solve", EXAMPLES / "bulb-tee.toml", "--report", "a.html").status == 0
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "elastic solid" in page and "centre line" not in page and page.count("<img") >= 5


@pytest.mark.parametrize("name", ["a.inp", "a.mat"])
def test_fillets_are_not_dropped_from_a_model_for_another_program(command, name):
    run = command("convert", EXAMPLES / "fillets.toml", name)
    assert run.refuses("plain walls")
