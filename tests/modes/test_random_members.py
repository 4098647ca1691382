"""What must hold for every member, whatever its ends, load, restraints and junctions.

For a long run: pytest tests/test_random_members.py --member-cases 1000 --dist load
"""

import dataclasses

import numpy as np
import orthobuckle as ob
import pytest
from orthobuckle.fsm.member.series_kinds import own_local
from orthobuckle.fsm.section.builder import ModeBuilder
from orthobuckle.fsm.section.strips import strip_model
from pytest import approx
from random_members import random_recipe

# Strips give the whole moment to the centre lines, and shells let thick walls take a share.
AGREEMENT = 0.025
# Near the border between two classes, one solver may quote a mixed root and the other the constrained load.
MIXED = 0.8


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", range(metafunc.config.getoption("--member-cases")))


def is_clear(mode):
    return max(mode.shares) > MIXED and "errs high" not in (mode.note or "")


def test_the_global_load_lies_between_the_critical_one_and_beam_theory(seed):
    recipe = random_recipe(seed)
    member = recipe.member()
    result = ob.solve(ob.Case(member.section, recipe.load, member))
    if not member.section.links:
        assert result.global_
    if result.global_:
        assert result.critical.factor <= result.global_.factor
    # Beam theory leaves out the walls' own warping, which is all that an angle or a tee has.
    twisting = () if recipe.shape in ("L", "T") else ("torsional", "flexural_torsional", "lateral_torsional")
    for name in {"euler", *twisting} & result.checks.keys():
        # A clamp also stops the walls' Poisson curvature, and the formulas' effective length is a fit.
        assert result.global_.factor <= 1.03 * result.checks[name].factor, name


def test_no_value_vanishes_with_a_small_change(seed):
    recipe = random_recipe(seed)
    size = ("length", "b", "t_f", "h")[seed % 4]
    changed = dataclasses.replace(recipe, **{size: 1.01 * getattr(recipe, size)})
    before, after = (ob.fsm.solve(each.member(), each.load) for each in (recipe, changed))
    assert before.named_modes.keys() == after.named_modes.keys()
    assert after.critical.factor == approx(before.critical.factor, rel=0.05)


def test_strips_and_shells_agree(seed):
    recipe = random_recipe(seed)
    member, load = recipe.member(), recipe.load
    strips, shells = ob.fsm.solve(member, load), ob.fem.solve(member, load)
    thick = 2 if load.M_y or load.M_z else 1
    assert shells.critical.factor == approx(strips.critical.factor, rel=thick * AGREEMENT)
    assert (shells.global_ is None) == (strips.global_ is None)
    if strips.global_ and is_clear(strips.global_) and is_clear(shells.global_):
        assert shells.global_.factor == approx(strips.global_.factor, rel=thick * AGREEMENT)
    # Strips quote the section's local load, which a short member exceeds. So compare the member's own.
    own = strips.critical
    if own.kind != "local":
        section = ob.fsm.solve(member.section, load).local
        own = own_local(
            ModeBuilder(strip_model(member.section, load, ob.Analysis()), None),
            member.length,
            member.ends,
            section,
        )
    if is_clear(own) and is_clear(shells.local):
        assert shells.local.factor == approx(own.factor, rel=thick * AGREEMENT)
    assert shells.local.factor > (1 - 2 * AGREEMENT) * strips.local.factor


def test_a_sweep_gives_the_loads_of_solve():
    draw = np.random.default_rng(0)
    rows = [{"h": 80, "b": 80, "t": 4, "lip": 32}]
    for h, width, thickness, lip in draw.uniform(
        (60, 0.3, 0.01, 0.15), (300, 1, 0.06, 0.4), (40, 4)
    ).tolist():
        rows.append({"h": h, "b": h * width, "t": h * width * thickness, "lip": h * width * lip})
    base = {"material": {"preset": "E23"}, "section": {"shape": "lipped-C"}, "member": {"length": 1500}}
    material = ob.Material.preset("E23")
    for action in ("N", "M_z"):
        swept = ob.sweep(rows, base | {"load": {action: 1000}}, workers=1)
        for sizes, row in zip(rows, swept, strict=True):
            member = ob.Member(ob.lipped_channel(**sizes, material=material), 1500)
            result = ob.fsm.solve(member, ob.Load(**{action: 1000}))
            assert {name: row[f"{name}_factor"] for name in result.named_modes} == approx(
                {name: mode.factor for name, mode in result.named_modes.items()}, rel=1e-9
            )
        if action == "N":
            # Independent high-order strips have this shallow minimum at 817 mm.
            assert swept[0]["distortional_factor"] == approx(70.73, rel=1e-3)


@pytest.mark.parametrize("ends", ["pinned-pinned", "clamped-clamped", "clamped-pinned", "clamped-guided"])
@pytest.mark.parametrize("load", [ob.Load(N=1000), ob.Load(M_y=1e6)], ids=["N", "M_y"])
def test_an_ordinary_member_gets_no_warning(ends, load):
    material = ob.Material.preset("E23")
    for build, h, b, t, length in (
        (ob.i_section, 200, 200, 10, 4000),
        (ob.i_section, 300, 150, 6, 1500),
        (ob.channel, 200, 60, 8, 4000),
        (ob.box, 100, 100, 6, 1500),
    ):
        assert ob.fsm.solve(ob.Member(build(h, b, t=t, material=material), length, ends), load).warnings == ()
