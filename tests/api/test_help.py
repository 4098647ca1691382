"""`help()` is enough to use the library: every public name says what it takes, gives, and looks like."""

import dataclasses
import doctest
import inspect
import re

import orthobuckle as ob
import pytest
from orthobuckle.checks import design
from samples import EXAMPLES, GFRP, N, shape

PUBLIC = {
    f"{module.__name__}.{name}": value
    for module in (ob, ob.fsm, ob.fem, ob.checks, design)
    for name in module.__all__
    if callable(value := getattr(module, name))
}
PUBLIC |= {
    method.__qualname__: method
    for method in (
        ob.Material.isotropic,
        ob.Material.preset,
        ob.checks.Beam.of,
        ob.Result.plot,
        ob.Result.save,
    )
}
ERRORS = {name for name, value in PUBLIC.items() if inspect.isclass(value) and issubclass(value, Exception)}
RESULTS = {name for name, value in PUBLIC.items() if "Attributes:" in inspect.getdoc(value)}
CALLED = sorted(PUBLIC.keys() - ERRORS - RESULTS)


def documented(value, heading):
    section = inspect.getdoc(value).partition(f"\n{heading}:\n")[2].partition("\n\n")[0]
    return set(re.findall(r"^    (\w+): ", section, re.MULTILINE))


@pytest.mark.parametrize("name", CALLED)
def test_each_keyword_is_spelt_out_and_explained(name):
    value = PUBLIC[name]
    signature = inspect.signature(value)
    assert not any(
        each.kind in (each.VAR_KEYWORD, each.VAR_POSITIONAL) for each in signature.parameters.values()
    )
    assert documented(value, "Args") == signature.parameters.keys() - {"self"}
    assert ("\nReturns:\n" in inspect.getdoc(value)) == (signature.return_annotation is not None)


@pytest.mark.parametrize("name", sorted(RESULTS))
def test_each_field_of_a_result_is_explained(name):
    value = PUBLIC[name]
    fields = inspect.get_annotations(value).keys()
    if dataclasses.is_dataclass(value):
        fields &= {field.name for field in dataclasses.fields(value) if not field.name.startswith("_")}
    assert documented(value, "Attributes") == set(fields)


def test_the_reference_page_has_every_name():
    page = (EXAMPLES.parent / "docs" / "api.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"^\.\. auto\w+:: ([\w.]+)", page, re.MULTILINE))
    assert {name for name in PUBLIC if name.startswith("orthobuckle")} <= listed


def test_each_example_runs(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner()
    for name, value in {"orthobuckle": ob, **PUBLIC}.items():
        test = doctest.DocTestParser().get_doctest(inspect.getdoc(value), {"ob": ob}, name, None, 0)
        assert test.examples or name in ERRORS, name
        assert runner.run(test).failed == 0, name


@pytest.mark.parametrize("name", CALLED)
def test_an_unknown_keyword_is_an_input_error(name):
    with pytest.raises(ob.InputError, match=r"colour: \w+ takes no such keyword"):
        PUBLIC[name](colour="red")


def test_a_misspelt_keyword_names_the_right_one_and_is_still_a_type_error():
    with pytest.raises(TypeError, match="Did you mean 'theory'"):
        ob.fsm.solve(shape("I"), N, theroy="thick")
    with pytest.raises(ob.InputError, match="Did you mean 'junction_stiffness'"):
        ob.i_section(200, 200, t=10, material=GFRP, junction_stifness=500)
    with pytest.raises(ob.InputError, match="Did you mean 'I_z'"):
        ob.checks.Beam.of(shape("I"), {"Iz": 1e7})


@pytest.mark.parametrize("name", CALLED)
def test_no_word_stands_for_an_object_or_a_truth_value(name):
    """The word "false" is true to Python, and a dictionary has no attributes to read."""
    for key, parameter in inspect.signature(PUBLIC[name]).parameters.items():
        words = set(re.findall(r"[\w.]+", inspect.formatannotation(parameter.annotation))) - {"None"}
        if words == {"bool"} or all(word.startswith("orthobuckle") for word in words):
            for wrong in ("false", {"N_local": 1}):
                with pytest.raises(ob.InputError, match=f"^{key}: "):
                    PUBLIC[name](**{key: wrong})


def test_other_type_errors_are_not_disguised():
    with pytest.raises(TypeError, match="missing") as caught:
        ob.Member(length=1000)
    assert not isinstance(caught.value, ob.InputError)


@pytest.mark.parametrize("solve", [ob.fsm.solve, ob.fsm.signature])
@pytest.mark.parametrize("option", [{"solver": "fem"}, {"mesh_size": 5}])
def test_strips_warn_of_the_options_of_shells(solve, option):
    [key] = option
    assert [warning.split()[0] for warning in solve(shape("I"), N, **option).warnings] == [key]
