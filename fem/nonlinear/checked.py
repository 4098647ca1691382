"""Where a member's stresses are checked, so that no result depends on the mesh at a point load or a corner."""

import dataclasses

import numpy as np

from ...model import Array, InputError, Load, Member, PointLoad
from ...model.base.units import LENGTH, with_unit
from ...model.nonlinear import Nonlinear
from ..loads import transverse_forces
from ..member_model import MemberModel
from ..mesh.grid import Grid
from .failure import Checked
from .singular import singular_points, singular_warnings

# A point load is spread over this share of the section's depth.
ASSUMED_BEARING = 0.5
AT_END = 0.01
# Stresses are not read this near a singular point: in thicknesses, or as a share of the widest plate.
UNCHECKED_THICKNESSES = 2.0
UNCHECKED_SHARE = 0.1
# At the edges of a bearing, as a share of its length, so that its middle is always checked.
UNCHECKED_BEARING = 0.4


def with_bearings(member: Member, load: Load, units: str | None) -> tuple[Load, list[str]]:
    """Under a true point the stress has no finite value. One at an end has no room to spread, and stays a point."""
    points = list(load.points)
    warnings = []
    for number, point in enumerate(load.points):
        room = 2 * min(point.x, member.length - point.x)
        if point.bearing is None and point.F and room > AT_END * depth_of(member):
            bearing = min(ASSUMED_BEARING * depth_of(member), room)
            points[number] = dataclasses.replace(point, bearing=bearing)
            warnings.append(
                f"load.points[{number + 1}] has no bearing, so it is spread over {with_unit(bearing, LENGTH, units)}. "
                "On a shorter one the wall under it crushes sooner."
            )
    return dataclasses.replace(load, points=points), warnings


def depth_of(member: Member) -> float:
    geometry = member.section.geometry
    return float(max(np.ptp(geometry.points[:, 1]), 4 * geometry.t.max()))


def member_checks(
    given: Member, model: MemberModel, options: Nonlinear, units: str | None
) -> tuple[Checked, list[str]]:
    grid = model.grid
    geometry = grid.section.geometry
    # The plates that stand for fillets and for battens have no faces.
    real = [*given.section.materials, *(stiffener.material for stiffener in given.stiffeners)]
    materials = [panel.material if panel.material in real else None for panel in grid.panels]
    widest = min(grid.section.junction_lines.plate_width.max(), geometry.size)
    radius = max(UNCHECKED_THICKNESSES * given.section.geometry.t.max(), UNCHECKED_SHARE * widest)

    # A line load has ends, but no peak of stress at them.
    unloaded = dataclasses.replace(model.mesh, forces=np.zeros(grid.points.shape))
    singular = singular_points(unloaded)
    if grid.member.battens:
        # The plates of a pack meet the backs on every line, but put no kink in them.
        singular = singular._replace(
            ends=np.append(singular.ends, singular.crossings), crossings=singular.crossings[:0]
        )
    spheres = [singular.spheres(grid.points, radius)]
    warnings = singular_warnings(singular, grid.points, with_unit(radius, LENGTH, units))
    for number, point in enumerate(model.load.points, 1):
        if point.bearing:
            spheres.append(_bearing_edges(grid, point, min(radius, UNCHECKED_BEARING * point.bearing)))
        elif point.F and point.x > grid.x[-1] / 2 and grid.member.ends.endswith(("free", "guided")):
            reach = max(min(ASSUMED_BEARING * depth_of(grid.member), grid.x[-1] / 4), radius)
            on_section = np.unique(grid.samples[grid.station(point.x)])
            spheres.append((grid.points[on_section], np.full(len(on_section), reach)))
            warnings.append(
                f"load.points[{number}] has no bearing, so stresses within {with_unit(reach, LENGTH, units)} of its "
                "section are not checked."
            )
    centres, radii = map(np.concatenate, zip(*spheres, strict=True))
    on_junction = _junction_edges(grid)
    if options.junction_strength and not on_junction.any():
        raise InputError("section.junction_strength", "this section has no junction", "Remove it")
    checked = Checked(
        criterion=options.criterion,
        materials=materials,
        usual_radius=radius,
        singular=centres,
        radius=radii,
        on_junction=on_junction,
        junction=options.junction_strength,
    )
    return checked, warnings


def _bearing_edges(grid: Grid, point: PointLoad, radius: float) -> tuple[Array, Array]:
    """Spheres where the pressure of a bearing stops short."""
    pressing = np.abs(transverse_forces(grid, Load(points=[dataclasses.replace(point, F=1)]))[0][:, 2])
    edges = []
    for side in (-1, 1):
        on_section = np.unique(grid.samples[grid.station(point.x + side * (point.bearing or 0) / 2)])
        edges += on_section[pressing[on_section] > 0.5 * pressing[on_section].max()].tolist()
    return grid.points[edges], np.full(len(edges), radius)


def _junction_edges(grid: Grid) -> Array:
    """[cell, node]: on the edge of a wall that ends at a junction line, where no other carries it straight on."""
    geometry = grid.section.geometry
    on_edge = np.zeros(grid.cells.shape, bool)
    for node in np.flatnonzero(grid.section.junction_lines.is_junction):
        walls = np.array(geometry.walls_at[node])
        in_line = np.abs(geometry.tangent[walls] @ geometry.normal[walls].T) < 0.01
        ending = walls[in_line.sum(axis=1) == 1]
        on_line = np.isin(grid.cells, grid.nodes[:, node])
        on_edge |= on_line & np.isin(grid.panel, ending if len(ending) else walls)[:, None]
    return on_edge
