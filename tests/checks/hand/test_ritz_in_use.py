"""The hand formulas in solve, sweep, validate, design and the manual."""

import re

import orthobuckle as ob
import pytest
from orthobuckle.checks.hand.worksheet import worksheet
from samples import ROOT

E23 = ob.Material.preset("E23", f_Lc=200)
WIDE = ob.i_section(200, 200, t=10, material=E23, junction_stiffness=20e3)
FLAGS = ("--section", "I 200x200x10", "--material", "E23", "--junction-stiffness", "20 kN*m/m")
# The worked example of the manual: the stress, the half-wavelength, and what multiplies the stress to a load.
BY_HAND = {"N": (52.78, 421, 5900), "M_y": (59.50, 379, 190 * (2000 + 1900 / 6))}


@pytest.mark.parametrize(("action", "flag"), [("N", "--N=1000"), ("M_y", "--My=1000"), ("M_y", "--My=-1000")])
def test_solve_shows_the_stress_and_the_wavelength(command, action, flag):
    stress, wave, size = BY_HAND[action]
    found = command("solve", *FLAGS, flag, "--json").json["checks"]
    assert found["ritz"]["stress"] == pytest.approx(stress, rel=1e-4)
    assert found["ritz"]["factor"] == pytest.approx(stress * size / 1000, rel=1e-4)
    assert round(found["ritz"]["half_wavelength"]) == wave
    assert found["ritz"]["ratio"] == pytest.approx(1, abs=0.002)
    assert found["kollar"]["half_wavelength"] is None


def test_solve_says_why_the_formula_is_left_out(command):
    def printed(section, *load):
        return " ".join(command("solve", "--section", section, "--material", "E23", *load).out.split())

    assert "ritz is left out, since the junctions move too much" in printed("C 100x25x8", "--N=1")
    assert "ritz" not in printed("T 100x100x8", "--N=1") + printed("C 100x25x8", "--Mz=1")


def test_a_sweep_has_its_columns_and_reads_them_back(command, write, tmp_path):
    write("a.csv", "section,material,N\nI 200x200x10,E23,1000\nC 100x25x8,E23,1000\n")
    assert command("sweep", "a.csv", "--output", "b.csv").status == 0
    wide, stocky = ob.sweep(tmp_path / "b.csv")
    assert wide["formula_ritz_half_wavelength [mm]"] == pytest.approx(
        wide["local_half_wavelength [mm]"], rel=0.01
    )
    assert wide["formula_ritz_ratio"] == pytest.approx(1, abs=0.002)
    assert stocky["formula_ritz_ratio"] is None
    assert not any("input" in heading for heading in wide)


def test_validate_covers_both_loads_and_hinges():
    study = ob.validate(
        ["ritz"], width_ratios=[0.3], transverse_ratios=[3], shear_ratios=[8], junctions=[0, 1], workers=1
    )
    assert study.sections == 7 * 3 * 2
    assert all(0.99 <= record["ratio"] <= 1.01 for record in study.records)


def test_validate_says_how_many_sections_a_formula_refused(command):
    flags = ["--shape=I", "--load=N", "--formula=ritz,kollar", "--width-ratios=0.1,0.5", "--junctions=rigid"]
    assert "27 sections are outside the range of ritz" in command("validate", *flags).out
    assert command("validate", *flags, "--json").json["out_of_range"] == {"ritz": 27}


def verified(section=WIDE, **keys):
    return ob.verify(ob.Case(section, member=ob.Member(section, 1500), design=ob.Design(**keys)))


def value(verification, symbol):
    return next(
        check.values[symbol].value for check in verification.checks.values() if symbol in check.values
    )


@pytest.mark.parametrize("method", ["cnr", "minghini-2016", "nguyen-2015"])
@pytest.mark.parametrize("action", BY_HAND)
def test_design_takes_the_safe_stress_on_request_alone(method, action):
    keys = {f"{action}_Ed": 1e4, "method": method}
    found = verified(**keys, local_formula="ritz")
    assert value(found, "f_loc") == pytest.approx(0.95 * BY_HAND[action][0], rel=1e-4)
    assert not any("local_formula" in warning for warning in found.warnings)
    assert all("f_ritz" not in check.values for check in verified(**keys).checks.values())


def test_design_states_the_stress_in_the_reference_material():
    stiff = ob.Material(46000, 9000, 3500, 0.3, f_Lc=400, f_Lt=400, f_V=30)
    section = ob.i_section(200, 200, t=8, material=E23, flange_material=stiff)
    exact = ob.fsm.solve(section, ob.Load(N=1)).local.factor
    assert value(verified(section, N_Ed=1e4, local_formula="ritz"), "N_loc") == pytest.approx(
        0.95 * exact, rel=0.01
    )


def test_design_refuses_a_section_outside_the_range_and_names_an_idle_key():
    with pytest.raises(ob.InputError, match=r"local_formula: .* range of ritz .*junctions move"):
        verified(ob.channel(100, 25, t=8, material=E23), N_Ed=1e3, local_formula="ritz")
    for keys in ({"critical_loads": "fsm"}, {"local_stress": 50}):
        warnings = verified(N_Ed=1e3, local_formula="ritz", **keys).warnings
        assert any("No check uses design.local_formula" in warning for warning in warnings)
    with pytest.raises(ob.InputError, match="local_formula"):
        ob.Design(local_formula="kollar")


def test_the_worked_example_is_what_the_code_does():
    page = (ROOT / "docs" / "hand-calculation.md").read_text(encoding="utf-8").replace("−", "-")
    rows = re.findall(r"(?m)^\| (\S+) \|(.*)\|$", page.split("Compression, pass 1")[1])[1:]
    columns = [
        {
            entry.symbol: entry.term
            for entry in worksheet(WIDE, in_bending).entries
            if entry.column == f"flange\npass {number}"
        }
        for in_bending in (False, True)
        for number in (1, 2)
    ]
    assert len(rows) > 20
    for symbol, cells in rows:
        printed = [float(cell.strip() or 0) for cell in cells.split("|")]
        assert printed == pytest.approx([column.get(symbol, 0) for column in columns], rel=5e-4), symbol
