"""The element and the path follower.

The benchmarks are those of Sze, Liu and Lo (2004), Finite Elements in Analysis and Design 40, 1551-1569.
"""

import dataclasses

import numpy as np
import orthobuckle as ob
import pytest
from orthobuckle.fem.member_model import assemble_member, member_model
from orthobuckle.fem.mesh.grid import simpson
from orthobuckle.fem.nonlinear.cells import DRILLING
from orthobuckle.fem.nonlinear.ends import member_structure
from orthobuckle.fem.nonlinear.equations import build_equations
from orthobuckle.fem.nonlinear.imported import mesh_structure
from orthobuckle.fem.nonlinear.rotations import rotation_tables
from orthobuckle.fem.refinement import member_grid
from orthobuckle.fem.shell import assemble_shell
from orthobuckle.numerics.frontal.blocks import apply
from paths import displacements_at, patch, tracer_for
from samples import GFRP, shape
from scipy.spatial.transform import Rotation

FACTORS = [0.1, 0.25, 0.5, 0.75, 1.0]
EDGE = np.array([1, 4, 1]) / 6


def cantilever(length, count):
    mesh, grid = patch(lambda a, b: (length * a, b, 0), (count, 1), 0.1, ob.Material.isotropic(1.2e6, 0))
    mesh.held[grid[0]] = True
    return mesh, grid


def test_a_cantilever_under_end_shear():
    mesh, grid = cantilever(10, 8)
    mesh.forces[grid[-1], 2] = 4 * EDGE
    tip = displacements_at(mesh, FACTORS)[:, grid[-1, 1]]
    assert -tip[:, 0] == pytest.approx([0.103, 0.563, 1.604, 2.541, 3.286], rel=0.02)
    assert tip[:, 2] == pytest.approx([1.309, 3.015, 4.933, 6.031, 6.698], rel=0.002)


def test_b_cantilever_rolled_into_a_circle():
    mesh, grid = cantilever(12, 12)
    mesh.held[:, [3, 5]] = True
    moments = np.zeros(mesh.points.shape)
    moments[grid[-1], 1] = -50 * np.pi / 3 * EDGE
    tip = displacements_at(mesh, FACTORS, moments)[:, grid[-1, 1]]
    angle = 2 * np.pi * np.array(FACTORS)
    assert -tip[:, 0] == pytest.approx(12 * (1 - np.sin(angle) / angle), rel=0.002)
    assert tip[:, 2] == pytest.approx(12 * (1 - np.cos(angle)) / angle, rel=0.002, abs=0.002)


def test_c_slit_annulus():
    def ring(a, b):
        return (6 + 4 * b) * np.cos(2 * np.pi * a), (6 + 4 * b) * np.sin(2 * np.pi * a), 0

    mesh, grid = patch(ring, (32, 4), 0.03, ob.Material.isotropic(21e6, 0))
    mesh.held[grid[0]] = True
    mesh.forces[grid[-1], 2] = 0.8 * simpson(np.linspace(0, 4, 9))
    lift = displacements_at(mesh, FACTORS)[:, grid[-1], 2]
    assert lift[:, 0] == pytest.approx([4.277, 7.602, 10.468, 12.310, 13.891], rel=0.02)
    assert lift[:, -1] == pytest.approx([5.876, 10.288, 13.768, 15.842, 17.528], rel=0.02)


def test_d_hemisphere():
    def sphere(a, b):
        radius = 10 * np.cos(np.radians(72) * b)
        return radius * np.cos(np.pi / 2 * a), radius * np.sin(np.pi / 2 * a), 10 * np.sin(np.radians(72) * b)

    mesh, grid = patch(sphere, (12, 12), 0.04, ob.Material.isotropic(6.825e7, 0.3), fibre=(1, -1, 0))
    mesh.held[np.ix_(grid[0], [1, 3, 5])] = mesh.held[np.ix_(grid[-1], [0, 4, 5])] = True
    mesh.held[grid[0, -1], 2] = True
    mesh.forces[grid[[0, -1], 0]] = (200, 0, 0), (0, -200, 0)
    moved = displacements_at(mesh, FACTORS)
    assert moved[:, grid[0, 0], 0] == pytest.approx([1.499, 2.596, 3.406, 3.816, 4.067], rel=0.02)
    assert -moved[:, grid[-1, 0], 1] == pytest.approx([1.840, 3.833, 5.902, 7.234, 8.178], rel=0.02)


def roof(t):
    def cylinder(a, b):
        return 254 * a, 2540 * np.sin(0.1 * b), 2540 * np.cos(0.1 * b)

    mesh, grid = patch(cylinder, (6, 6), t, ob.Material.isotropic(3102.75, 0.3))
    mesh.held[np.ix_(grid[0], [0, 4, 5])] = mesh.held[np.ix_(grid[:, 0], [1, 3, 5])] = True
    mesh.held[grid[:, -1], :3] = True
    mesh.forces[0, 2] = -750
    return mesh


@pytest.mark.parametrize(
    ("t", "rising", "peak", "trough"),
    [
        (12.7, {0.3473: 3.087, 0.6381: 7.057, 1.0835: 29.374}, 0.7421, 0.1729),
        (6.35, {0.1182: 5.271, 1.0313: 38.450}, 0.1953, -0.1288),
    ],
)
def test_g_hinged_roof_snaps_through(t, rising, peak, trough):
    options = ob.Nonlinear([], factors=list(rising))
    result = ob.nonlinear(ob.MeshCase(roof(t), ob.Analysis(theory="thick"), nonlinear=options))
    assert result.path.shortening == pytest.approx(list(rising.values()), rel=0.02)
    assert [point.kind for point in result.critical_points] == ["peak", "trough"]
    assert result.limit.factor == pytest.approx(peak, rel=0.02)
    # The table's trough is its least point, which the true one lies under.
    assert result.critical_points[1].factor == pytest.approx(trough, abs=0.02 * peak)
    first, second = (point.step for point in result.critical_points)
    assert result.steps.stable.tolist() == [
        not first <= step < second for step in range(len(result.steps.factor))
    ]
    snaps_back = np.diff(result.steps.shortening).min() < 0
    assert snaps_back == (t < 10)


def member_equations(ends="pinned-pinned"):
    """With slivers, junction springs, a stiffener, a brace, a restraint and a load on an arm."""
    section = shape("C", junction_stiffness=800, links=[ob.restraint("top", "y", 0.1)])
    member = ob.Member(
        section, 300, ends, stiffeners=[ob.Stiffener(150, 5)], braces=[ob.Brace(140, "lateral")]
    )
    load = ob.Load(N=1e4, M_y=1e5, points=[ob.PointLoad(150, 1000, z=150)])
    model = member_model(member_grid(member, load, ob.Analysis(theory="thick", mesh_size=100), 1), load)
    return build_equations(member_structure(model, assemble_member(model, thick=True)))


def linearised(equations, values, factor=0.0):
    return equations.linearise(np.concatenate([values, [factor], equations.strains(values, factor)]))


@pytest.mark.parametrize("seed", range(4))
def test_a_rigid_motion_strains_nothing(seed):
    generator = np.random.default_rng(seed)
    mesh = roof(6.35)
    mesh = dataclasses.replace(mesh, points=mesh.points + generator.normal(0, 1, mesh.points.shape))
    equations = build_equations(mesh_structure(mesh, thick=True))
    twist, *swing = generator.uniform(-2, 2, 3)
    turn = Rotation.from_rotvec([0, *swing]) * Rotation.from_rotvec([twist, 0, 0])
    moved = turn.apply(mesh.points) - mesh.points + generator.normal(0, 1000, 3)
    values = np.hstack([moved, np.tile([twist, *swing], (len(moved), 1))]).ravel()
    assert np.abs(equations.strains(values, 0)).max() < 1e-9
    assert np.abs(equations.strains(values * 0.99, 0)).max() > 1e-3


def test_walls_at_a_flexible_junction_turn_about_the_bent_line():
    flange, web = rotation_tables(np.array([[0.3, 0.9, -0.5], [0.7, 0.9, -0.5]]))[:, 0]
    assert Rotation.from_matrix(web @ flange.T).as_rotvec() == pytest.approx(0.4 * flange[:, 0])


@pytest.mark.parametrize("ends", ["pinned-pinned", "clamped-guided"])
def test_the_tangent_is_the_derivative_of_the_residual(ends):
    equations = member_equations(ends)
    generator = np.random.default_rng(1)
    sizes = np.where(equations.structure.freedom < 3, 10, 0.4)
    imperfect, values, change = generator.normal(size=(3, equations.size)) * sizes
    equations = equations.from_shape(0.1 * imperfect)
    free = ~equations.structure.held
    change *= free
    ahead, behind = (linearised(equations, values + step * change, 2.0).unbalanced for step in (1e-6, -1e-6))
    more = linearised(equations, values, 3.0).unbalanced
    linear = linearised(equations, values, 2.0)
    problem = equations.problem
    vector = change[problem.ordering.original, None]
    product = (problem.stiffness(vector) - 2.0 * problem.geometric(vector))[problem.ordering.number, 0]
    assert product[free] == pytest.approx(
        (behind - ahead)[free] / 2e-6, rel=1e-5, abs=1e-9 * np.abs(product).max()
    )
    assert linear.load == pytest.approx(
        more - linear.unbalanced, rel=1e-5, abs=1e-6 * np.abs(linear.load).max()
    )


def test_the_unloaded_tangent_is_the_linear_stiffness():
    mesh, _ = patch(lambda a, b: (300 * a + 40 * b * a, 50 * b, 20 * b), (2, 4), 3, GFRP)
    equations = build_equations(mesh_structure(mesh, thick=True))
    change = np.random.default_rng(2).normal(size=equations.size)
    linear = apply(assemble_shell(mesh, thick=True, drilling=DRILLING).blocks, change)
    assert -linearised(equations, 1e-7 * change).unbalanced == pytest.approx(
        1e-7 * linear, rel=1e-4, abs=1e-5
    )


def test_newton_converges_quadratically():
    mesh, grid = cantilever(10, 8)
    mesh.forces[grid[-1]] = np.outer(EDGE, (0, 3, 4))
    equations, tracer = tracer_for(mesh, [])
    rest = tracer.at_rest(equations.start)
    state = rest.state + rest.direction * 0.3 / rest.rise
    sizes = []
    for _ in range(6):
        linear = equations.linearise(state)
        change = np.append(linear.solve(linear.unbalanced[None])[0], 0)
        state = np.append(state[: len(change)] + change, linear.strains(change))
        sizes.append(tracer.norm(change) / tracer.norm(state))
    before, middle, after = [size for size in sizes if size > 1e-11][-3:]
    assert np.log(after / middle) / np.log(middle / before) > 1.7
    assert sizes[-1] < 1e-10


@pytest.mark.parametrize(
    ("t", "falling"), [(12.7, {0.4442: 15.676}), (6.35, {0.0083: 17.008, -0.1142: 14.451})]
)
def test_g_hinged_roof_on_its_falling_branch(t, falling):
    equations, tracer = tracer_for(roof(t), [])
    before = tracer.at_rest(equations.start)
    found = {}
    for point in tracer.follow(before):
        for factor in falling:
            if before.factor > factor >= point.factor:
                share = (factor - before.factor) / (point.factor - before.factor)
                guess = before.state + share * (point.state - before.state)
                found[factor] = -tracer.solve(guess, point.direction, 1.0, at_factor=True).state[2]
        if point.event == "trough":
            break
        before = point
    assert found == pytest.approx(falling, rel=0.02)
