"""Natural frequencies by both solvers, against exact solutions and CalculiX."""

import dataclasses
import math

import numpy as np
import orthobuckle as ob
import pytest
from paths import patch
from samples import GFRP, STEEL, plate, rigidities, shape

DENSITY = 1.85e-9
MATERIAL = dataclasses.replace(GFRP, G_TZ=2700, density=DENSITY)
BOTH = pytest.mark.parametrize("solver", ["fsm", "fem"])


def vibrate(member, load=None, **options):
    return ob.vibration(ob.Case(member.section, load, member, ob.Analysis(**options)))


def plate_frequency(m, n, force=0):
    """Of a simply supported plate 300 × 100 × 2, under a force per unit width."""
    D11, D22, D12, D66 = rigidities(2)
    a, b = m * math.pi / 300, n * math.pi / 100
    stiffness = D11 * a**4 + 2 * (D12 + 2 * D66) * (a * b) ** 2 + D22 * b**4 - force * a**2
    return math.sqrt(stiffness / (DENSITY * 2)) / (2 * math.pi)


@BOTH
@pytest.mark.parametrize("force", [0, 25, -25])
def test_a_plate_under_load(solver, force):
    load = ob.Load(N=100 * force) if force else None
    result = vibrate(ob.Member(plate(100, 2, MATERIAL), 300), load, solver=solver, modes=3)
    exact = sorted(plate_frequency(m, n, force) for m in range(1, 6) for n in (1, 2))[:3]
    assert result.frequencies == pytest.approx(exact, rel=0.001 if solver == "fsm" else 0.003)


def test_an_imported_plate():
    mesh, grid = patch(lambda a, b: (300 * a, 100 * b, 0), (9, 4), 2, MATERIAL)
    mesh.held[grid[[0, -1]], :3] = mesh.held[grid[:, [0, -1]], :3] = True
    result = ob.vibration(ob.MeshCase(mesh))
    assert result.frequencies == pytest.approx([plate_frequency(1, 1)], rel=0.003)


@BOTH
def test_an_i_beam_matches_calculix(solver):
    """CalculiX 2.20, S8R shells."""
    result = vibrate(ob.Member(shape("I", material=MATERIAL), 2400), solver=solver, modes=4, theory="thick")
    assert result.frequencies == pytest.approx([44.3291, 46.2398, 69.3585, 106.888], rel=0.01)
    assert [mode.kind for mode in result.modes] == ["flexural", "torsional", "flexural", "local"]
    assert result.mass == pytest.approx(DENSITY * 5900 * 2400)


@BOTH
@pytest.mark.parametrize(
    ("ends", "root"),
    [
        ("pinned-pinned", math.pi),
        ("clamped-clamped", 4.7300),
        ("clamped-pinned", 3.9266),
        ("clamped-free", 1.8751),
        ("clamped-guided", 2.3650),
    ],
)
def test_a_slender_beam_follows_euler_and_bernoulli(solver, ends, root):
    section = ob.box(60, 40, t=4, material=dataclasses.replace(STEEL, density=7.85e-9))
    properties = section.properties
    exact = root**2 / (2 * math.pi * 4000**2) * math.sqrt(210000 * properties.I_z / (7.85e-9 * properties.A))
    mesh_size = 60 if solver == "fem" else None
    result = vibrate(ob.Member(section, 4000, ends), solver=solver, mesh_size=mesh_size)
    assert result.frequencies == pytest.approx([exact], rel=0.006)


@BOTH
def test_a_pinned_bar_has_its_axial_mode_and_no_sliding_one(solver):
    section = ob.box(
        40, 40, t=8, material=dataclasses.replace(ob.Material.isotropic(210000, 0), density=7.85e-9)
    )
    result = vibrate(ob.Member(section, 400), solver=solver, modes=8, theory="thick")
    axial = [mode.frequency for mode in result.modes if mode.kind == "axial"]
    assert axial == pytest.approx([math.sqrt(210000 / 7.85e-9) / 800], rel=0.002)


@BOTH
def test_the_first_frequency_falls_to_zero_at_the_critical_load(solver):
    member = ob.Member(ob.box(60, 40, t=5, material=MATERIAL), 1500)
    options = {"solver": solver, "mesh_size": 50 if solver == "fem" else None}
    critical = 1000 * vibrate(member, ob.Load(N=1000), **options).critical_factor
    [unloaded] = vibrate(member, **options).frequencies
    for share in (0.5, 0.99):
        result = vibrate(member, ob.Load(N=share * critical), **options)
        assert result.frequencies == pytest.approx([unloaded * math.sqrt(1 - share)], rel=0.01)
    assert any("critical one" in warning for warning in result.warnings)
    with pytest.raises(ob.InputError, match=r"buckles at 0\.99"):
        vibrate(member, ob.Load(N=1.01 * critical), **options)


def test_short_waves_come_first_near_the_local_load():
    member = ob.Member(ob.box(150, 150, t=3, material=MATERIAL), 2500)
    load = ob.Load(N=0.999 * ob.fsm.solve(member, ob.Load(N=1)).critical.factor)
    [mode] = vibrate(member, load).modes
    assert mode.kind == "local" and mode.frequency < 0.5 * vibrate(member).frequencies[0]


@pytest.mark.parametrize("keywords", [{"junction_stiffness": 300}, {"radius": 6, "outer_radius": 0}])
def test_the_solvers_agree_on_a_channel(keywords):
    member = ob.Member(shape("C", material=MATERIAL, **keywords), 400, "clamped-free")
    strips, shells = (vibrate(member, ob.Load(M_y=2e5), solver=solver, modes=2) for solver in ("fsm", "fem"))
    assert strips.frequencies == pytest.approx(shells.frequencies, rel=0.01)
    assert np.array([strips.mass, shells.mass]) == pytest.approx(
        DENSITY * 400 * member.section.properties.A, rel=0.005
    )


@pytest.mark.parametrize("force", [1e4, 3e4])
def test_stiff_braces_beside_the_soft_anchor_do_not_stop_the_search(force):
    pair = ob.pair(ob.channel(120, 40, t=6, material=MATERIAL), 12)
    member = ob.Member(pair, 3000, battens=ob.Battens(60, count=3), braces=[ob.Brace(1500)])
    one, five = (
        vibrate(member, ob.Load(N=force), theory="thick", mesh_size=50, modes=count) for count in (1, 5)
    )
    assert len(five.frequencies) == 5 and five.frequencies[0] == pytest.approx(one.frequencies[0], rel=1e-4)
