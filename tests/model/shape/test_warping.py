"""The mesh of a solid cross-section and its warping, against exact solutions and the section-properties package."""

import cmath
import math

import numpy as np
import pytest
import shapely
from orthobuckle import InputError
from orthobuckle.model.shape.mesh import mesh_regions
from orthobuckle.model.shape.rings import QUARTER_CIRCLE, Region, flattened, merged, signed_area
from orthobuckle.model.shape.warping import rigidities


def ring(*corners):
    return tuple((*corner, 0.0)[:3] for corner in corners)


def rectangle(width, depth, y=0.0):
    return ring((y, 0), (y + width, 0), (y + width, depth), (y, depth))


def circle(radius):
    return ring((radius, 0, 1), (-radius, 0, 1))


def solved(*regions, G=((1, 0), (0, 1)), fineness=1.0):
    mesh = mesh_regions(regions, fineness)
    return rigidities(mesh, np.ones(len(mesh.corners)), np.array(G, float))


def rectangle_torsion(width, depth):
    """Saint-Venant's series."""
    series = sum(math.tanh(n * math.pi * width / (2 * depth)) / n**5 for n in range(1, 400, 2))
    return width * depth**3 / 3 * (1 - 192 / math.pi**5 * depth / width * series)


CHANNEL = ring(
    (0, 0), (60, 0), (60, 8), (16, 8, -QUARTER_CIRCLE), (6, 18),
    (6, 132, -QUARTER_CIRCLE), (16, 142), (45, 142), (45, 150), (0, 150),
)  # fmt: skip


@pytest.mark.parametrize("width", [1, 2, 10, 100])
def test_a_rectangle_has_saint_venants_constant_and_five_sixths_of_its_area_in_shear(width):
    found = solved(Region(rectangle(width, 1)))
    assert found.torsional == pytest.approx(rectangle_torsion(width, 1), rel=5e-4)
    assert found.shear == pytest.approx([5 / 6 * width] * 2, rel=1e-6)


def test_an_orthotropic_rectangle_twists_as_a_stretched_isotropic_one():
    """Lekhnitskii's transformation: y is scaled by the root of G_xz / G_xy."""
    found = solved(Region(rectangle(4, 1)), G=((1, 0), (0, 4)), fineness=2)
    assert found.torsional == pytest.approx(rectangle_torsion(8, 1) / 2, rel=1e-3)


def test_an_equilateral_triangle_is_exact():
    """Its warping is a cubic."""
    found = solved(Region(ring((0, 0), (10, 0), (5, math.sqrt(75)))))
    assert found.torsional == pytest.approx(math.sqrt(3) * 10**4 / 80, rel=1e-10)
    assert found.warping == pytest.approx(math.sqrt(3) * 10**6 / 40320, rel=1e-10)


@pytest.mark.parametrize("bore", [0, 0.5, 0.95])
def test_round_bars_and_tubes(bore):
    found = solved(Region(circle(1), (circle(bore),) if bore else ()))
    area = math.pi * (1 - bore**2)
    assert found.axial == pytest.approx(area, rel=1e-5)
    assert found.torsional == pytest.approx(math.pi / 2 * (1 - bore**4), rel=1e-5)
    # Cowper (1966), with no Poisson's ratio.
    share = 6 * (1 + bore**2) ** 2 / (7 * (1 + bore**2) ** 2 + 20 * bore**2)
    assert found.shear == pytest.approx([share * area] * 2, rel=1e-4)


def test_a_half_disc_has_its_exact_constant_and_shear_centre():
    found = solved(Region(ring((1, 0, 1), (-1, 0))))
    assert found.torsional == pytest.approx(math.pi / 2 - 4 / math.pi, rel=5e-4)
    assert found.shear_centre == pytest.approx([0, 8 / (5 * math.pi)], abs=1e-4)


def test_two_materials_are_weighted_by_their_moduli():
    mesh = mesh_regions([Region(rectangle(2, 1)), Region(rectangle(1, 1, y=2), material=1)])
    found = rigidities(mesh, np.array([1.0, 4.0])[mesh.material], np.eye(2))
    assert found.axial == pytest.approx(6)
    assert found.centroid == pytest.approx([(2 * 1 + 4 * 2.5) / 6, 0.5])
    assert found.torsional == pytest.approx(rectangle_torsion(3, 1), rel=5e-4)


def test_torsion_converges_from_above_with_the_fourth_power_of_the_size():
    """The warping has a term r² log r in each corner, which sets the order."""
    errors = [
        solved(Region(rectangle(1, 1)), fineness=fineness).torsional - rectangle_torsion(1, 1)
        for fineness in (1, 2, 4)
    ]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx([4, 4], abs=0.3)
    assert min(errors) > 0


def test_an_unequal_filleted_channel_agrees_with_section_properties():
    """Figures of sectionproperties 3.10.2, with 3,263 six-node triangles and no Poisson's ratio."""
    found = solved(Region(CHANNEL))
    assert found.axial == pytest.approx(1644 + 2 * (100 - 25 * math.pi), rel=1e-5)
    assert found.bending == pytest.approx(np.array([[453304, -319694], [-319694, 5579201]]), rel=1e-4)
    assert found.torsional == pytest.approx(30907.6, rel=5e-4)
    assert found.warping == pytest.approx(1.340414e9, rel=1e-4)
    assert found.shear_centre == pytest.approx([-12.941, 51.512], abs=5e-3)
    assert found.shear == pytest.approx([458.13, 821.75], rel=2e-4)


@pytest.mark.parametrize("seed", range(6))
def test_moving_turning_mirroring_and_scaling_change_nothing(seed):
    rng = np.random.default_rng(seed)
    scale = 10 ** rng.uniform(-3, 1)
    turn = scale * cmath.exp(1j * rng.uniform(0, 7))
    shift = scale * complex(*rng.uniform(-1e4, 1e4, 2))
    hand = (-1) ** seed

    def moved(y, z):
        point = complex(y, hand * z) * turn + shift
        return point.real, point.imag

    first = solved(Region(CHANNEL))
    second = solved(Region(tuple((*moved(y, z), hand * bulge) for y, z, bulge in CHANNEL)))
    assert second.torsional == pytest.approx(first.torsional * scale**4, rel=2e-4)
    assert second.warping == pytest.approx(first.warping * scale**6, rel=2e-4)
    assert second.shear_centre == pytest.approx(moved(*first.shear_centre), abs=2e-3 * scale)


@pytest.mark.parametrize("seed", range(20))
def test_the_mesh_covers_a_random_outline(seed):
    rng = np.random.default_rng(seed)
    path = np.cumsum(rng.uniform(-50, 50, (5, 2)), axis=0)
    polygon = shapely.LineString(path).buffer(rng.uniform(1, 4), quad_segs=16)
    outer, *voids = (merged(ring(*each.coords[:-1]), 0.01) for each in (polygon.exterior, *polygon.interiors))
    mesh = mesh_regions([Region(outer, tuple(voids))])
    assert mesh.weights.sum() == pytest.approx(polygon.area, rel=2e-3)
    assert len(mesh.points) - len(mesh.edges) + len(mesh.corners) == 1 - len(voids)


def test_a_circle_drawn_as_a_polygon_becomes_a_few_arcs():
    arcs = merged(ring(*flattened(circle(10), math.radians(1))), 0.01)
    assert len(arcs) <= 4
    assert signed_area(arcs) == pytest.approx(100 * math.pi, rel=1e-9)


def test_an_outline_of_too_many_details_is_refused():
    teeth = [(y + step, 5 + up) for y in range(0, 600, 2) for step, up in ((0, 0), (0, 1), (1, 1), (1, 0))]
    with pytest.raises(InputError, match="more than 2,500 triangles"):
        mesh_regions([Region(ring((-1, 5), *teeth, (600, 5), (600, 0), (-1, 0)))])
