"""The workbook of a hand formula, recalculated by LibreOffice."""

import subprocess
import zipfile

import openpyxl
import orthobuckle as ob
import pytest
from random_walls import COVERED, FORMULAS
from samples import GFRP, SHAPES

OTHER = ob.Material(30000, 9000, 3500, 0.25)
SIZES = {"h": 200, "b": 150, "t_w": 4, "t_f": 5}
CASES = [(shape, action) for action, shapes in COVERED.items() for shape in shapes]
INSIDE = "Within the range"
# What is typed over the export of a rigid section of one material, and the section that it then is.
EDITS = {
    "as exported": ({}, {"material": GFRP}),
    "all changed": (
        {
            "h": 300,
            "b": 110,
            "t_w": 5,
            "t_f": 6,
            "k_j": 900,
            "E_Lf": 30000,
            "E_Tf": 9000,
            "G_LTf": 3500,
            "ν_LTf": 0.25,
        },
        {
            "h": 300,
            "b": 110,
            "t_w": 5,
            "t_f": 6,
            "junction_stiffness": 900,
            "web_material": GFRP,
            "flange_material": OTHER,
        },
    ),
    "hinged": (
        {"k_j": 0, "E_Lw": 30000, "E_Tw": 9000, "G_LTw": 3500, "ν_LTw": 0.25},
        {"junction_stiffness": 0, "material": OTHER},
    ),
}
REFUSED = {
    "narrow": ({"b": 20}, "OUTSIDE"),
    "stocky": ({"b": 45, "t_w": 12, "t_f": 12}, "OUTSIDE"),
    "impossible": ({"ν_LTw": 3}, "OUTSIDE"),
    "word": ({"k_j": "hinge"}, "CHECK THE INPUT"),
    "empty": ({"k_j": None}, "CHECK THE INPUT"),
    "negative": ({"t_w": -4, "t_f": -5}, "CHECK THE INPUT"),
    "unit": ({"E_Lf": "23 GPa"}, "CHECK THE INPUT"),
}
PLY = ob.Material(40000, 9000, 4500, 0.28)


def cross_ply(t):
    return ob.laminate([ob.Ply(PLY, t / 5, angle) for angle in (0, 90, 0, 90, 0)])


SPECIAL = {
    "laminate": ob.box(200, 150, t=4, material=cross_ply(4)),
    "flexural": ob.channel(
        200, 90, t=4, material=ob.Material(23000, 7000, 3000, 0.3, E_L_flex=17000, E_T_flex=9000)
    ),
}


def export(path, section, action="N"):
    ob.save(ob.fsm.solve(section, ob.Load(**{action: 1}), curve=False), path)
    return path


def type_over(source, target, values):
    """openpyxl keeps no results, so whatever opens its copy has to calculate them."""
    book = openpyxl.load_workbook(source)
    cells = {row[0].value: row[1] for row in book["Summary"].iter_rows()}
    for symbol, value in values.items():
        cells[symbol].value = value
    book.save(target)


def like(value):
    return value if isinstance(value, str) else pytest.approx(value, rel=1e-6)


def summary(path):
    rows = list(openpyxl.load_workbook(path, data_only=True)["Summary"].values)
    labels = [row[0] for row in rows]
    return {row[0]: row[1] for row in rows} | {"verdict": labels[labels.index("Result") + 1]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The exports, and in "done" their edited copies after LibreOffice."""
    folder = tmp_path_factory.mktemp("workbooks")
    edited = folder / "edited"
    edited.mkdir()
    for shape, action in CASES:
        source = export(folder / f"{shape} {action}.xlsx", SHAPES[shape][0](**SIZES, material=GFRP), action)
        for name, (values, _) in EDITS.items():
            type_over(source, edited / f"{shape} {action} {name}.xlsx", values)
    for name, (values, _) in REFUSED.items():
        type_over(folder / "C N.xlsx", edited / f"{name}.xlsx", values)
    for name, section in SPECIAL.items():
        type_over(export(folder / f"{name}.xlsx", section), edited / f"{name}.xlsx", {})
    type_over(folder / "laminate.xlsx", edited / "thinner.xlsx", {"t_w": 2, "t_f": 2})
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(
        [
            "soffice",
            profile,
            "--headless",
            "--convert-to",
            "xlsx",
            "--outdir",
            folder / "done",
            *edited.iterdir(),
        ],
        check=True,
        capture_output=True,
    )
    return folder


@pytest.mark.needs("LibreOffice")
@pytest.mark.parametrize("name", EDITS)
@pytest.mark.parametrize(("shape", "action"), CASES)
def test_a_recalculated_workbook_gives_the_section_that_is_typed_in(folder, shape, action, name):
    section = SHAPES[shape][0](**SIZES | EDITS[name][1])
    stress = FORMULAS[action](section)
    found = summary(folder / "done" / f"{shape} {action} {name}.xlsx")
    assert found["verdict"] == INSIDE
    assert [found["σ"], found["σ_safe"]] == pytest.approx([stress, stress.safe], rel=1e-6)
    assert found["L"] == like(stress.half_wavelength or "endless")
    solved = ob.fsm.solve(section, ob.Load(**{action: 1}), curve=False).local
    assert found[action] == pytest.approx(solved.factor * stress / solved.stress, rel=1e-6)
    assert found[action] == pytest.approx(solved.factor, rel=0.01)


@pytest.mark.needs("LibreOffice")
@pytest.mark.parametrize(("shape", "action"), CASES)
def test_the_stored_values_are_those_of_the_formulas(folder, shape, action):
    stored, recalculated = (
        openpyxl.load_workbook(path, data_only=True)
        for path in (
            folder / f"{shape} {action}.xlsx",
            folder / "done" / f"{shape} {action} as exported.xlsx",
        )
    )
    for sheet in stored:
        for row in sheet.iter_rows():
            for cell in filter(lambda cell: cell.value, row):
                assert cell.value == like(recalculated[sheet.title][cell.coordinate].value)


@pytest.mark.needs("LibreOffice")
@pytest.mark.parametrize("name", REFUSED)
def test_bad_input_or_input_outside_the_range_gives_no_number(folder, name):
    found = summary(folder / "done" / f"{name}.xlsx")
    assert found["verdict"].startswith(REFUSED[name][1])
    assert [found[symbol] for symbol in ("σ", "σ_safe", "L", "N")] == ["no result"] * 4


@pytest.mark.needs("LibreOffice")
@pytest.mark.parametrize("name", SPECIAL)
def test_laminates_and_bending_moduli(folder, name):
    found = summary(folder / "done" / f"{name}.xlsx")
    assert found["σ"] == pytest.approx(ob.checks.ritz(SPECIAL[name]), rel=1e-6)
    assert found["σ"] == pytest.approx(ob.fsm.solve(SPECIAL[name], ob.Load(N=1)).local.stress, rel=0.01)


@pytest.mark.needs("LibreOffice")
def test_a_laminate_that_is_typed_thinner_has_thinner_plies(folder):
    thinner = ob.box(200, 150, t=2, material=cross_ply(2))
    assert summary(folder / "done" / "thinner.xlsx")["σ"] == pytest.approx(ob.checks.ritz(thinner), rel=1e-6)


def test_every_step_is_a_formula_and_a_title_stays_text(command, write, tmp_path):
    write(
        "a.toml",
        'title = "=1+1"\nunits = "kip-in"\n'
        '[material]\npreset = "E23"\n[section]\nsize = "I 8x8x0.375"\n[load]\nN = 1\n',
    )
    assert command("solve", "a.toml", "--export", "a.xlsx").status == 0
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert not [
        cell for row in book["Calculation"].iter_rows() for cell in row if isinstance(cell.value, int | float)
    ]
    [titled] = [cell for cell in book["Summary"]["A"] if "=1+1" in str(cell.value)]
    assert titled.data_type == "s"
    assert "ksi" in [cell.value for cell in book["Summary"]["C"]]
    assert not any("vba" in name.lower() for name in zipfile.ZipFile(tmp_path / "a.xlsx").namelist())


@pytest.mark.parametrize(
    ("section", "load", "words"),
    [
        ("I 200x200x10", ["--N=1", "--My=1"], "Give N alone or M_y alone"),
        ("L 100x100x8", ["--My=1"], "it covers I, C, box"),
        ("C 100x25x8", ["--N=1"], "junctions move"),
    ],
)
def test_a_case_with_no_hand_formula_is_refused(command, tmp_path, section, load, words):
    run = command("solve", "--section", section, "--material", "E23", *load, "--export", "a.xlsx")
    assert (run.status, words in run.err, list(tmp_path.iterdir())) == (2, True, [])
    assert "Critical loads" in run.out


def test_a_workbook_names_what_the_formula_leaves_out_of_its_case(tmp_path):
    section = ob.i_section(200, 200, t=10, material=GFRP)
    ob.save(ob.fsm.solve(ob.Member(section, 1000, "clamped-free"), ob.Load(N=1)), tmp_path / "a.xlsx")
    assert any("HAS A FREE END" in str(label) for label in summary(tmp_path / "a.xlsx"))
