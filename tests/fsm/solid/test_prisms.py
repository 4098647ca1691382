"""Finite prisms against exact elasticity, a Ritz solution, beam theory and the strips."""

import cmath
import dataclasses
import math
import pickle

import numpy as np
import orthobuckle as ob
import pytest
from numpy.polynomial import legendre
from orthobuckle.fsm.section.batches import lowest_factors
from orthobuckle.fsm.solid.prisms import solid_model
from random_profiles import mesh_errors
from samples import GFRP, M_Y, STEEL, N, moved, shape
from scipy.linalg import eigh
from scipy.optimize import brentq
from scipy.special import iv, ivp

LAYERED = dataclasses.replace(GFRP, E_Z=3000, nu_LZ=0.4, nu_TZ=0.45, G_LZ=1200, G_TZ=900)
ROD = [(10, 0, 1), (-10, 0, 1)]


def factors(section, load, lengths, **options):
    return ob.fsm.signature(section, load, lengths, theory="solid", **options).factor


def rod_stress(length, radius=10, E=210000, nu=0.3):
    """Pochhammer's flexural wave in an isotropic rod, where the stress σ takes the place of ρ·c²."""
    G = E / (2 * (1 + nu))
    lame = 2 * G * nu / (1 - 2 * nu)
    k = math.pi / length * radius

    def determinant(stress):
        p = k * math.sqrt(1 - stress / (lame + 2 * G))
        q = k * math.sqrt(1 - stress / G)
        f, df, ddf = iv(1, p), p * ivp(1, p), p * p * ivp(1, p, 2)
        g, dg, ddg = iv(1, q), q * ivp(1, q), q * q * ivp(1, q, 2)
        # The three tractions on the surface, from the potentials of dilatation and of the two shear waves.
        return np.linalg.det(
            [
                [lame * (p * p - k * k) * f + 2 * G * ddf, 2 * G * (dg - g), 2 * G * k * ddg],
                [2 * (f - df), q * q * g - 2 * ddg, 2 * k * (g - dg)],
                [2 * k * df, k * g, (k * k + q * q) * dg],
            ]
        )

    euler = E * k * k / 4
    return brentq(determinant, 0.2 * min(euler, G), min(euler, 0.95 * G), xtol=1e-10)


def bar_stress(b, t, length, m, gradient=0.0):
    """A rectangle by Legendre series in y and z, under a stress of 1 + gradient·y."""
    compliance = np.diag([1 / m.E_L, 1 / m.E_T, 1 / m.E_Z, 1 / m.G_TZ, 1 / m.G_LZ, 1 / m.G_LT])
    for i, j, value in ((0, 1, m.nu_LT / m.E_L), (0, 2, m.nu_LZ / m.E_L), (1, 2, m.nu_TZ / m.E_T)):
        compliance[i, j] = compliance[j, i] = -value

    def series(width, count):
        at, weights = legendre.leggauss(count + 1)
        slopes = legendre.legval(at, legendre.legder(np.eye(count))).T * 2 / width
        return legendre.legvander(at, count - 1), slopes, weights, at * width / 2

    (y, dy, wy, at), (z, dz, wz, _) = series(b, 20), series(t, 6)
    f, fy, fz, weight = np.kron(y, z), np.kron(dy, z), np.kron(y, dz), np.kron(wy, wz)
    k, o = math.pi / length, 0 * f
    rows = [-k * f, o, o], [o, fy, o], [o, o, fz], [o, fz, fy], [fz, o, k * f], [fy, k * f, o]
    strains = np.array([np.hstack(row) for row in rows])
    stresses = np.tensordot(np.linalg.inv(compliance), strains, 1) * weight[:, None]
    K = np.tensordot(strains, stresses, ([0, 1], [0, 1]))
    G = np.kron(np.eye(3), k * k * f.T @ (f * (weight * (1 + gradient * at).repeat(len(wz)))[:, None]))
    return 1 / eigh(G, K, eigvals_only=True)[-1]


@pytest.mark.parametrize("length", [15, 40, 200, 2000])
def test_a_rod_buckles_at_pochhammers_stress(length):
    [factor] = factors(ob.outline(ROD, STEEL), ob.Load(N=math.pi * 100), [length])
    assert factor == pytest.approx(rod_stress(length), rel=1e-3)


def errors_on_meshes(section, exact, *, level, fineness):
    """At a half-wavelength of 60."""
    errors = []
    for each in fineness:
        finer = dataclasses.replace(section, solid=dataclasses.replace(section.solid, fineness=each))
        model = solid_model(finer, ob.Load(N=finer.properties.A), ob.Analysis())
        [stress] = lowest_factors(model.level(level).harmonic, np.array([math.pi / 60]), np.inf).factors
        errors.append(abs(stress / exact - 1))
    return np.array(errors)


def test_on_a_rod_the_order_of_convergence_is_four_at_least():
    """That is the order of the parabolic sides."""
    errors = errors_on_meshes(ob.outline(ROD, STEEL), rod_stress(60), level=0, fineness=(0.5, 1, 2))
    assert (np.log2(errors[:-1] / errors[1:]) > 3.8).all()


def test_on_a_bar_the_error_falls_tenfold_with_two_degrees():
    bar = ob.outline([(0, 0), (60, 0), (60, 10), (0, 10)], LAYERED)
    exact = bar_stress(60, 10, 60, LAYERED)
    [cubic], [quintic] = (errors_on_meshes(bar, exact, level=level, fineness=[1]) for level in (0, 2))
    assert quintic < cubic / 10 < 1e-4


@pytest.mark.parametrize("angle", [0, 0.6, math.pi / 2])
def test_the_layers_of_a_flat_bar_follow_its_faces_however_it_lies(angle):
    turn = cmath.rect(1, angle)
    bar = ob.outline([((p * turn).real, (p * turn).imag) for p in (0, 60, 60 + 10j, 10j)], LAYERED)
    moment = 0.1 * 10 * 60**3 / 12
    lengths = [25, 120, 900]
    found = factors(bar, ob.Load(N=600, M_z=moment * turn.real, M_y=moment * turn.imag), lengths)
    assert found == pytest.approx(
        [bar_stress(60, 10, length, LAYERED, 0.1) for length in lengths], rel=1.5e-3
    )


def test_the_layers_of_a_tube_run_round_it():
    tube = ob.tube(200, 2, LAYERED)
    lengths = [40, 300, 5000]
    assert factors(tube, N, lengths) == pytest.approx(
        ob.fsm.signature(tube, N, lengths, theory="thick").factor, rel=0.01
    )


@pytest.mark.parametrize("name", ["I", "C", "box"])
def test_thin_walls_tend_to_the_strips(name):
    """They differ by the overlap at the junctions, which goes as t/b."""
    for t in (2, 0.5):
        section = shape(name, t=t)
        strips = ob.fsm.solve(section, N, curve=False).local
        assert factors(section, N, [strips.half_wavelength]) == pytest.approx(strips.factor, rel=t / 200)


@pytest.mark.parametrize("length", [3e4, 3e6])
def test_a_very_long_column_has_eulers_load(length):
    inertia = 2 * 10 * 200**3 / 12 + 180 * 10**3 / 12
    euler = math.pi**2 * 23000 * inertia / length**2 / 1000
    assert factors(shape("I"), N, [length]) == pytest.approx(euler, rel=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_long_tee_tips_as_beam_theory_says_with_the_wagner_term_of_its_true_shape(sign):
    tee = ob.tee(100, 60, t=10, radius=10, material=GFRP)
    beam = ob.checks.Beam.of(tee)
    length = 12000
    euler = math.pi**2 * beam.E * beam.I_z / length**2
    half = sign * beam.wagner[0] / 2
    moment = euler * (math.sqrt(half**2 + beam.I_w / beam.I_z + beam.G * beam.J / euler) - half)
    assert abs(half) * euler > 0.03 * moment
    assert factors(tee, ob.Load(M_y=sign), [length]) == pytest.approx(moment, rel=3e-3)


@pytest.mark.parametrize("seed", range(3))
def test_a_far_richer_model_gives_the_same_curve(seed):
    assert np.abs(mesh_errors(seed)).max() < 3e-3


def test_a_lipped_channel_has_the_modes_and_pure_curves_of_its_strips():
    member = ob.Member(ob.lipped_channel(150, 60, 15, t=2, material=GFRP), 780)
    options = {"modes": 3, "pure_curves": True, "half_wavelengths": [150, 700, 3000]}
    solid, strips = (ob.fsm.solve(member, N, theory=theory, **options) for theory in ("solid", "thick"))
    assert (solid.theory, solid.warnings) == ("solid", ())
    assert [(name, mode.kind, mode.half_waves) for name, mode in solid.named_modes.items()] == [
        (name, mode.kind, mode.half_waves) for name, mode in strips.named_modes.items()
    ]
    for name, mode in strips.named_modes.items():
        assert solid.named_modes[name].factor == pytest.approx(mode.factor, rel=0.015)
    assert solid.signature.factors == pytest.approx(strips.signature.factors, rel=0.015)
    for name, at in (("local", 0), ("distortional", 1), ("global", 2)):
        assert solid.signature.pure[name][at] == pytest.approx(strips.signature.pure[name][at], rel=0.015)


def test_units_the_size_of_the_load_and_the_lie_of_the_section_change_nothing():
    lengths = np.array([150, 2000])
    expected = factors(shape("L"), N, lengths.tolist())
    in_metres = ob.angle(0.1, 0.075, t=0.005, material=ob.Material(23e9, 7e9, 3e9, 0.3))
    assert factors(in_metres, ob.Load(N=1e-3), (lengths / 1000).tolist()) == pytest.approx(
        1e6 * expected, rel=1e-3
    )
    assert factors(moved(shape("L"), 0.7, (5e4, -300)), N, lengths.tolist()) == pytest.approx(
        expected, rel=1e-3
    )


def test_walls_of_two_materials_fill_the_same_solid_as_a_catalogue_shape():
    section = ob.i_section(
        200, 100, t=8, web_material=ob.Material(12000, 9000, 5000, 0.3), flange_material=GFRP
    )
    flanges_first = ob.Section(section.nodes, section.walls[::-1], reference=section.walls[0].material)
    assert factors(flanges_first, M_Y, [200, 4000]) == pytest.approx(
        factors(section, M_Y, [200, 4000]), rel=1e-3
    )


def test_tension_buckles_nothing_and_a_result_can_be_pickled():
    member = ob.Member(ob.outline(ROD, GFRP), 500)
    assert ob.fsm.solve(member, ob.Load(N=-1)).critical is None
    result = ob.fsm.solve(member, N)
    copy = pickle.loads(pickle.dumps(result))
    assert (
        copy.section == result.section
        and (copy.critical.surface.wedges == result.critical.surface.wedges).all()
    )


LAMINATE = ob.laminate([ob.Ply(GFRP, 10)])


@pytest.mark.parametrize(
    ("changes", "member", "load", "place"),
    [
        ({}, {"ends": "clamped-free"}, N, "member.ends"),
        ({}, {"holes": [ob.Hole("web", 500, diameter=50)]}, N, "member"),
        ({}, {}, ob.Load(V_z=1), "load"),
        ({}, {}, ob.Load(B=1), "load"),
        ({}, {}, ob.Load(points=[ob.PointLoad(500, 1)]), "load"),
        ({"junction_stiffness": 5000}, {}, N, "section"),
        ({"links": [ob.restraint("top", "y")]}, {}, N, "section"),
        ({"t": 0.1}, {}, N, "section"),
        ({"material": LAMINATE}, {}, N, "material"),
        ({"material": dataclasses.replace(GFRP, E_T_flex=5000)}, {}, N, "material.E_T_flex"),
        ({"material": dataclasses.replace(GFRP, nu_TZ=1.2)}, {}, N, "material"),
        ({"material": dataclasses.replace(GFRP, G_LZ=1e12)}, {}, N, "material"),
    ],
)
def test_what_a_solid_cannot_model_is_refused(changes, member, load, place):
    case = ob.Case(
        shape("I", **changes),
        load,
        ob.Member(shape("I", **changes), 1000, **member),
        ob.Analysis(theory="solid"),
    )
    with pytest.raises(ob.InputError) as refusal:
        ob.solve(case)
    assert refusal.value.place == place
