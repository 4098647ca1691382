"""A section that is drawn by its outline."""

import dataclasses
from collections.abc import Sequence, Sized

import numpy as np

from ..base.arguments import checked_arguments
from ..base.errors import InputError
from ..section.material import Material
from ..section.section import MAX_WALLS, Section, Wall, coordinate
from ..section.solid import MAX_SLENDERNESS, Solid, too_thin
from ..shape.rings import Region, Ring, mean_thickness
from ..shape.skeleton import Skeleton, trace_skeleton
from ..shape.valid import checked_region

MAX_BULGE = 100.0


@checked_arguments
def outline(
    points: Sequence[Sequence[float]], material: Material, *, voids: Sequence[Sequence[Sequence[float]]] = ()
) -> Section:
    """A section of any shape, from its outline. It is always solved as a solid.

    Args:
        points: The (y, z) of its corners, in order round it. A third number is the bulge of the side to the
            next point, as in DXF: the tangent of a quarter of the arc's angle, positive from y towards z.
        material: Its material.
        voids: The points of each hollow.

    Returns:
        The section. Its nodes and walls are centre lines that are traced in the outline.

    Example:
        >>> outside = [(0, 0), (100, 0), (100, 60), (0, 60)]
        >>> hollow = [(5, 4), (95, 4), (95, 56), (5, 56)]
        >>> round(ob.outline(outside, ob.Material.preset("E23"), voids=[hollow]).properties.A)
        1320
    """
    places = ["points", *(f"voids[{number}]" for number in range(1, len(voids) + 1))]
    rings = [_ring(place, each) for place, each in zip(places, [points, *voids], strict=True)]
    return drawn_section(checked_region(rings, places), material)


def _ring(place: str, points: Sequence[Sequence[float]]) -> Ring:
    if not isinstance(points, Sized) or len(points) < 2:
        raise InputError(place, "this encloses nothing", "Give a list of at least three points [y, z]")
    corners = []
    for number, point in enumerate(points, 1):
        at = f"{place}[{number}]"
        if not isinstance(point, Sized) or len(point) not in (2, 3):
            raise InputError(at, f"{repr(point)[:40]} is not a point", "Give [y, z], or [y, z, bulge]")
        y, z, *bulge = (coordinate(at, value) for value in point)
        if bulge and abs(bulge[0]) > MAX_BULGE:
            raise InputError(
                at, f"{bulge[0]:g} is no bulge", "Give the tangent of a quarter of the arc's angle"
            )
        corners.append((y, z, bulge[0] if bulge else 0.0))
    if len(corners) > 2 and len({bulge for _, _, bulge in corners}) == 1 and abs(corners[0][2]) >= 1:
        raise InputError(
            place, "every point has the same third number, which is read as a bulge", "Give [y, z]"
        )
    return tuple(corners)


def drawn_section(region: Region, material: Material, doubts: Sequence[str] = ()) -> Section:
    solid = Solid((region,), (material,), is_drawn=True, doubts=tuple(doubts))
    # Meshing comes first, since it refuses an outline that is too large.
    solid.mesh  # noqa: B018
    size = float(np.ptp(solid.outside, axis=0).max())
    if size > MAX_SLENDERNESS * mean_thickness(region):
        raise too_thin()
    skeleton = trace_skeleton(region) or _one_wall(solid)
    if len(skeleton.walls) > MAX_WALLS:
        raise InputError(
            "section",
            f"the outline has over {MAX_WALLS} walls",
            "Remove small details such as grooves and ribs",
        )
    nodes = {f"n{number}": (point.real, point.imag) for number, point in enumerate(skeleton.points, 1)}
    walls = [
        Wall((f"n{first + 1}", f"n{last + 1}"), min(max(t, 1e-4 * size), 0.9 * size), material)
        for first, last, t in skeleton.walls
    ]
    lines = Section(nodes, walls, allow_overlap=True)
    return dataclasses.replace(lines, solid=dataclasses.replace(solid, stands_for=lines.centre_lines))


def _one_wall(solid: Solid) -> Skeleton:
    """Along the longer axis of a bar."""
    found = solid.moments
    axis = np.linalg.eigh(found.bending)[1][:, 1]
    along = (solid.mesh.nodes - found.centroid) @ axis
    ends = [complex(*(found.centroid + reach * axis)) for reach in (along.min(), along.max())]
    width = float(np.ptp(along))
    return Skeleton(ends, [(0, 1, min(float(solid.mesh.weights.sum()) / width, 0.9 * width))])
