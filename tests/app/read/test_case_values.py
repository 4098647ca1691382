"""Each kind of value in a case file: what it takes, and that it refuses the rest by its place."""

import json

import orthobuckle as ob
import pytest

COLUMN = {
    "material": {"preset": "E23"},
    "section": {"size": "I 200x200x10"},
    "member": {"length": 2400},
    "load": {"N": 1000},
}


@pytest.fixture
def read(write):
    return lambda **tables: ob.read_case(write("case.json", json.dumps(COLUMN | tables)))


@pytest.mark.parametrize(
    ("key", "value", "expected"),
    [
        *(("modes", value, 3) for value in (3, 3.0, "3", " 3 ", "3.0")),
        *(("pure_curves", value, True) for value in (True, 1, "yes", "TRUE", "on")),
        *(("pure_curves", value, False) for value in (False, 0, "no", "Off")),
        ("half_wavelengths", [100, "0.2 m"], (100, 200)),
    ],
)
def test_a_value_is_taken_in_its_usual_forms(read, key, value, expected):
    assert getattr(read(analysis={key: value}).analysis, key) == expected


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        *(({"analysis": {"modes": value}}, "analysis.modes") for value in (2.5, "2.5", "two", True, [2], {})),
        *(({"analysis": {"pure_curves": value}}, "analysis.pure_curves") for value in (2, "maybe", [], 0.5)),
        *(({"analysis": {"theory": value}}, "analysis.theory") for value in (1, True, ["thin"])),
        *(({"member": {"length": value}}, "member.length") for value in (True, [1], {}, "long", None)),
        ({"analysis": {"half_wavelengths": [100, "x"]}}, "analysis.half_wavelengths[2]"),
        ({"analysis": {"curve_terms": [1, 2]}}, "analysis.curve_terms[1]"),
        ({"analysis": {"modes": 1, "Modes": 2}}, "analysis.modes"),
        ({"analysis": {"home": "x"}}, "analysis.home"),
        ({"analysis": [1]}, "analysis"),
        ({"load": {"points": [{"x": 5, "F": 1}, {"x": 5}]}}, "load.points[2].F"),
        ({"load": {"stresses": [1]}}, "load.stresses"),
    ],
)
def test_any_other_value_is_refused_by_its_place(read, tables, place):
    with pytest.raises(ob.InputError) as refusal:
        read(**tables)
    assert f"{place}:" in str(refusal.value)
