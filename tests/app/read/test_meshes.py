"""Meshes that Gmsh wrote (see data/make_meshes.py), and decks for CalculiX."""

import re
import subprocess
from pathlib import Path

import meshio
import numpy as np
import orthobuckle as ob
import pytest
from pytest import approx
from samples import COLUMN, GFRP, M_Y, MATERIAL, ROOT, N, plate_stress, shape

DATA = ROOT / "tests" / "data"
PLATE = """
[mesh]
file = '{}'
groups = [{{ name = "walls", t = 2 }}]
supports = [{{group="rim", hold=["z"]}}, {{group="start", hold=["x"]}}, {{group="corner", hold=["y"]}}]
loads = [{{ group = "end", force = [-200, 0, 0] }}]
"""
EXACT = plate_stress(100, 100, 2)


@pytest.fixture
def plate_case(write):
    return lambda file, old="", new="": write("plate.toml", (MATERIAL + PLATE.format(file)).replace(old, new))


def factor(path):
    return ob.solve(ob.read_case(path)).critical.factor


@pytest.mark.parametrize("file", sorted(DATA.glob("plate-*")), ids=lambda file: file.name)
def test_gmsh_plates_buckle_as_the_exact_plate(plate_case, file):
    # Four or five irregular elements in a half-wave err high by about 1%.
    assert EXACT < factor(plate_case(file)) < 1.015 * EXACT


def test_fibres_may_run_across(plate_case):
    across = ob.Material(7000, 23000, 3000, 0.3 * 7 / 23)
    path = plate_case(DATA / "plate-triangle.msh", "t = 2", "t = 2, fibre = [0, 1, 0]")
    # The stored mesh is coarse for these shorter waves, and errs high by 1.3%.
    assert factor(path) == approx(plate_stress(200 / 3, 100, 2, across), rel=0.015)


def test_gmsh_channel_agrees_with_strips(plate_case):
    supports = '{ group = "start", hold = ["all"] }, { group = "end", hold = ["y", "z", "rx"] }]\n#'
    path = plate_case(DATA / "channel-quad9.msh", '{group="rim"', supports)
    member = ob.Member(ob.channel(102, 61, t=2, material=GFRP), 200, "clamped-pinned")
    # The mesh's supports also stop the Poisson expansion, and its elements are coarse: 1.0% in all.
    assert factor(path) == approx(ob.fsm.solve(member, ob.Load(N=200)).critical.factor, rel=0.015)


def test_node_sets_and_vtu_arrays_stand_for_edges(plate_case, tmp_path):
    mesh = meshio.gmsh.read(DATA / "plate-triangle.msh")
    x, y, _ = mesh.points.T
    marks = {"rim": (x % 200 == 0) | (y % 100 == 0), "start": x == 0, "end": x == 200, "corner": x + y == 0}
    cells = mesh.cells_dict["triangle"]
    arrays = {name: mark.astype(int) for name, mark in marks.items()}
    meshio.vtu.write(
        tmp_path / "p.vtu",
        meshio.Mesh(mesh.points, {"triangle": cells}, arrays, {"walls": [np.ones(len(cells), int)]}),
    )
    expected, path = factor(plate_case(DATA / "plate-triangle.msh")), plate_case("p.vtu")
    path.write_text(re.sub(r'(group|name) ?= ?"(\w+)"', r'\1 = "\2=1"', path.read_text()))
    assert factor(path) == approx(expected, rel=1e-6)


def test_decks_may_have_comments_lower_case_and_sets_named_twice(plate_case, write):
    text = (DATA / "plate-quad.inp").read_text().lower().replace("\n20, ", "\n** a note\n20, ")
    text = (
        text.replace("elset=rim", "elset=edge")
        + "*elset, elset=rim\nline1, line2\n*elset, elset=rim\nline3, line4\n"
    )
    assert factor(plate_case(write("p.inp", text))) == approx(factor(plate_case(DATA / "plate-quad.inp")))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"rim"', '"rims"', ("supports[1]", "'rim'")),
        ('["z"]', '["w"]', ("hold",)),
        ('"walls"', '"rim"', ("groups[1]", "no shell elements")),
        ("t = 2", "t = 2, fibre = [0, 0, 1]", ("fibre",)),
        ("[-200, 0, 0]", "[0, 0, 5]", ("no force",)),
        ("[mesh]", "[load]\nN = 1\n[mesh]", ("load",)),
        ("quad8.msh", "quad8.stl", (".msh",)),
    ],
)
def test_bad_mesh_cases_are_refused(command, plate_case, old, new, words):
    assert command("solve", plate_case(DATA / "plate-quad8.msh", old, new)).refuses(*words)


def test_other_elements_and_damaged_files_are_refused_by_name(command, plate_case, write, tmp_path):
    meshio.vtu.write(tmp_path / "solid.vtu", meshio.Mesh(np.eye(4, 3), {"tetra": [[0, 1, 2, 3]]}))
    assert command("solve", plate_case("solid.vtu")).refuses("tetra")
    assert command("solve", plate_case(write("s.inp", "*NODE\n1,0,0\n*ELEMENT,TYPE=C3D8\n"))).refuses("C3D8")
    assert command("solve", plate_case(write("i.inp", "*INCLUDE,INPUT=other.inp\n"))).refuses("INCLUDE")
    assert command(
        "solve", plate_case(write("cut.msh", (DATA / "plate-quad8.msh").read_text()[:3000]))
    ).refuses("cut.msh")


def test_an_unsupported_mesh_is_named_a_mechanism(command, plate_case):
    run = command("solve", plate_case(DATA / "plate-quad8.msh", '["y"]', '["z"]'))
    assert run.status == 3 and "mechanism" in run.err


BEAM = ob.i_section(120, 60, t=6, material=GFRP)
JOBS = {
    "huge load": (ob.Member(shape("C"), 600), ob.Load(N=1e8)),
    "junction": (ob.Member(shape("I", junction_stiffness=5000), 400), N),
    "clamped": (ob.Member(BEAM, 1500, "clamped-clamped"), M_Y),
    "braced": (ob.Member(BEAM, 1500, braces=[ob.Brace(750)]), ob.Load(distributed=[ob.DistributedLoad(1)])),
    "guided and rounded": (
        ob.Member(ob.channel(100, 50, t=4, radius=6, material=GFRP), 900, "clamped-guided"),
        N,
    ),
    "far above its load": (ob.Member(ob.angle(80, 80, t=6, material=GFRP), 600), ob.Load(M_y=1e3)),
    "hole": (
        ob.Member(
            shape("I"), 800, holes=[ob.Hole("web", 400, diameter=120)], stiffeners=[ob.Stiffener(150, 8)]
        ),
        N,
    ),
}


@pytest.mark.needs("ccx")
@pytest.mark.parametrize("name", JOBS)
def test_calculix_runs_the_deck_and_agrees(tmp_path, name):
    member, load = JOBS[name]
    case = ob.Case(member.section, load, member, ob.Analysis("fem", mesh_size=35), title="a\n*STEP")
    ob.save(case, tmp_path / "job.inp")
    subprocess.run(["ccx", "job"], cwd=tmp_path, check=True, capture_output=True)
    scale = float(re.search(r"The load is (\S+) times", (tmp_path / "job.inp").read_text())[1])
    theirs = float(re.search(r"(?m)^\s+1\s+(\S+)$", (tmp_path / "job.dat").read_text())[1])
    # CalculiX expands its shells into solids, which buckle sooner than plates where walls are stocky.
    # These two jobs have walls of 10 and lie 1.2% and 1.0% lower; with walls of 4, 0.5% and 0.2%.
    tolerance = 0.015 if name in ("junction", "hole") else 0.01
    assert theirs * scale == approx(ob.solve(case).critical.factor, rel=tolerance)


@pytest.mark.needs("ccx")
def test_a_deck_with_no_settings_is_converged(tmp_path):
    """The first two meshes leave this web, which a point load buckles beside a stiffener, 6% too stiff."""
    stiffeners = [ob.Stiffener(x, 3) for x in (0, 450, 900)]
    member = ob.Member(ob.i_section(300, 300, t=4, material=GFRP), 900, stiffeners=stiffeners)
    case = ob.Case(member.section, ob.Load(points=[ob.PointLoad(480, 1000)]), member)
    ob.save(case, tmp_path / "job.inp")
    subprocess.run(["ccx", "job"], cwd=tmp_path, check=True, capture_output=True)
    theirs = float(re.search(r"(?m)^\s+1\s+(\S+)$", (tmp_path / "job.dat").read_text())[1])
    shells = ob.fem.solve(member, case.load, each_kind=False)
    assert theirs == approx(shells.critical.factor, rel=0.01)


def test_a_deck_whose_mesh_does_not_settle_says_so(command, write, monkeypatch):
    monkeypatch.setattr("orthobuckle.fem.refinement.MAX_REFINEMENTS", 0)
    run = command("convert", write("column.toml", COLUMN.replace("2400", "400")), "job.inp")
    assert "could not be refined" in run.err and "could not be refined" in Path("job.inp").read_text()


def test_what_a_deck_cannot_hold_is_refused(tmp_path):
    hinged = shape("I", junction_stiffness=0)
    with pytest.raises(ob.InputError, match="hinge"):
        ob.save(ob.Case(hinged, N, ob.Member(hinged, 900)), tmp_path / "job.inp")
    tube = ob.tube(100, 5, GFRP)
    guided = ob.Case(tube, N, ob.Member(tube, 300, "clamped-guided"), ob.Analysis(mesh_size=300))
    with pytest.raises(ob.InputError, match="guided end"):
        ob.save(guided, tmp_path / "job.inp")
    assert list(tmp_path.iterdir()) == []
