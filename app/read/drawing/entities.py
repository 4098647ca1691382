"""The lines of a DXF file, by layer, as chains of straight sides and arcs in the drawing's plane."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ....model import Array, InputError
from ....model.shape.rings import Corner, cut_side

# The last corner's bulge means nothing. A closed chain ends where it began.
Chain = tuple[Corner, ...]

CURVES = {"LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "SPLINE", "ELLIPSE"}
NOTES = {
    "TEXT", "MTEXT", "ATTDEF", "ATTRIB", "DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "LEADER", "MLEADER",
    "MULTILEADER", "TOLERANCE", "HATCH", "SOLID", "POINT", "XLINE", "RAY", "VIEWPORT", "IMAGE", "WIPEOUT",
    "ACAD_TABLE", "OLE2FRAME",
}  # fmt: skip
BROKEN_LINE = re.compile("cent|hidden|dash|dot|phantom|divide|iso0[2-9]|iso1", re.IGNORECASE)
MAX_ENTITIES = 100_000
MAX_NESTING = 20
# Of a curve's own size: how far its chords may stray from it, and how far it may leave its plane.
CHORD = 1e-5
OUT_OF_PLANE = 1e-3
POINTS_PER_SPAN = 32


@dataclass
class Layer:
    name: str
    is_shown: bool
    chains: list[Chain] = field(default_factory=list)
    broken_lines: int = 0
    unread: list[str] = field(default_factory=list)  # what it holds that may be part of an outline


class Place(NamedTuple):
    """What an entity takes from the blocks that it is in."""

    matrix: Any
    layer: str = "0"
    linetype: str = "continuous"
    is_frozen: bool = False
    depth: int = 0


def read_layers(document: Any) -> list[Layer]:
    from ezdxf import decode_dxf_unicode
    from ezdxf.math import Matrix44

    layers: dict[str, Layer] = {}
    for count, (entity, place) in enumerate(_placed(document, document.modelspace(), Place(Matrix44()))):
        if count >= MAX_ENTITIES:
            raise InputError("", f"it has over {MAX_ENTITIES:,} objects", "Save the profile by itself")
        kind = entity.dxftype()
        if kind in NOTES or (kind == "INSERT" and _is_readable_block(entity)):
            continue
        name = decode_dxf_unicode(place.layer)
        entry = _entry(document.layers, place.layer)
        is_hidden = (
            place.is_frozen or name.casefold() == "defpoints" or (entry is not None and entry.is_off())
        )
        _add(layers.setdefault(name.casefold(), Layer(name, not is_hidden)), entity, place, document)
    return list(layers.values())


def _add(layer: Layer, entity: Any, place: Place, document: Any) -> None:
    kind = entity.dxftype()
    if kind not in CURVES or (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
        layer.unread.append("a block that is missing or external" if kind == "INSERT" else f"a {kind} object")
        return
    entry = _entry(document.linetypes, place.linetype)
    if BROKEN_LINE.search(place.linetype) or (
        entry is not None and any(entry.simplified_line_pattern()[1::2])
    ):
        layer.broken_lines += 1
        return
    if kind.endswith("POLYLINE") and entity.has_width:
        layer.unread.append("a polyline with a width")
    if (chain := _chain(entity, place.matrix)) is None:
        layer.unread.append(f"a {kind} that is not parallel to the x-y plane")
    elif len(set(chain)) > 1:
        layer.chains.append(chain)


def _entry(table: Any, name: str) -> Any:
    return table.get(name) if table.has_entry(name) else None


def _is_readable_block(insert: Any) -> bool:
    block = insert.block()
    return block is not None and not block.block.is_xref


def _placed(document: Any, entities: Any, outer: Place) -> Iterator[tuple[Any, Place]]:
    if outer.depth > MAX_NESTING:
        raise InputError("", "a block contains itself, or is nested too deeply", "Explode the blocks")
    for entity in entities:
        own = entity.dxfattribs() if entity.dxf.is_supported("layer") else entity.graphic_properties()
        if own.get("invisible"):
            continue
        # In a block, layer 0 stands for the layer of its insertion. A frozen one hides the whole block.
        layer = own.get("layer", "0")
        if layer == "0" or outer.is_frozen:
            layer = outer.layer
        entry = _entry(document.layers, layer)
        linetype = own.get("linetype", "bylayer")
        if linetype.casefold() == "byblock":
            linetype = outer.linetype
        elif linetype.casefold() == "bylayer" and entry is not None:
            linetype = entry.dxf.linetype
        place = outer._replace(
            layer=layer, linetype=linetype, is_frozen=entry is not None and entry.is_frozen()
        )
        if entity.dxftype() != "INSERT" or not _is_readable_block(entity):
            yield entity, place
            continue
        for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield entity, place
            inner = place._replace(matrix=insert.matrix44() @ outer.matrix, depth=outer.depth + 1)
            yield from _placed(document, entity.block(), inner)


def _chain(entity: Any, matrix: Any) -> Chain | None:
    """None where it leaves the plane."""
    from ezdxf.math import Matrix44

    corners, own_plane = _own_corners(entity)
    if own_plane:
        axes = entity.ocs()
        matrix = Matrix44.ucs(axes.ux, axes.uy, axes.uz) @ matrix
    first, second = (complex(*matrix.transform_direction(axis).xyz[:2]) for axis in ((1, 0, 0), (0, 1, 0)))
    handedness = math.copysign(1, (second * first.conjugate()).imag)
    if abs(second - 1j * handedness * first) > 1e-9 * abs(first):
        # An arc that is stretched unevenly is one no longer.
        corners = _without_arcs(corners)
    if not corners:
        return ()
    points = np.array([point.xyz for point in matrix.transform_vertices([corner[:3] for corner in corners])])
    if not np.isfinite(points).all() or np.abs(points).max() > 1e15 or not np.isfinite(corners).all():
        raise InputError("", f"a {entity.dxftype()} has a number that is not usable", "Draw it anew")
    if np.ptp(points[:, 2]) > OUT_OF_PLANE * np.ptp(points[:, :2], axis=0).max():
        return None
    return tuple(
        (y, z, handedness * corner[3]) for (y, z, _), corner in zip(points.tolist(), corners, strict=True)
    )


def _own_corners(entity: Any) -> tuple[list[tuple[float, ...]], bool]:
    """Each is (x, y, z, bulge); and whether they are in the entity's own plane, which may be mirrored."""
    from ezdxf.math import arc_angle_span_deg

    kind = entity.dxftype()
    data = entity.dxf
    if kind == "LINE":
        return [(*data.start.xyz, 0.0), (*data.end.xyz, 0.0)], False
    if kind in ("ARC", "CIRCLE"):
        start = math.radians(data.start_angle) if kind == "ARC" else 0.0
        sweep = (
            math.radians(arc_angle_span_deg(data.start_angle, data.end_angle)) if kind == "ARC" else math.tau
        )
        count = 1 + (sweep > math.pi)
        x, y, z = data.center.xyz
        radius = abs(data.radius)
        angles = [start + sweep * step / count for step in range(count + 1)]
        bulge = math.tan(sweep / count / 4)
        return [(x + radius * math.cos(at), y + radius * math.sin(at), z, bulge) for at in angles], True
    if kind == "ELLIPSE":
        return [(*point.xyz, 0.0) for point in entity.flattening(CHORD * data.major_axis.magnitude)], False
    if kind == "SPLINE":
        return [(*point, 0.0) for point in _spline_points(entity)], False
    if kind == "LWPOLYLINE":
        corners = [
            (x, y, data.elevation, bulge) for x, y, bulge in np.array(entity.get_points("xyb")).tolist()
        ]
    else:
        # A smoothed polyline also lists the frame that it was fitted to.
        drawn = [each.dxf for each in entity.vertices if not each.dxf.flags & each.SPLINE_FRAME_CONTROL_POINT]
        corners = [(*each.location.xyz, each.bulge) for each in drawn]
    return corners + corners[: entity.is_closed], kind == "LWPOLYLINE" or entity.is_2d_polyline


def _spline_points(spline: Any) -> list[Any]:
    """ezdxf takes every spline to start and end at a point of its frame, which closed ones do not."""
    if spline.closed and not spline.control_point_count():
        from scipy.interpolate import CubicSpline

        through = np.array(list(spline.fit_points))
        is_repeated = math.dist(through[0], through[-1]) < CHORD * np.ptp(through, axis=0).max()
        through = np.vstack([through[: len(through) - is_repeated], through[0]])
        knots = np.append(0, np.linalg.norm(np.diff(through, axis=0), axis=1).cumsum())
        return list(CubicSpline(knots, through, bc_type="periodic")(_between(knots)).tolist())
    curve = spline.construction_tool()
    size = np.ptp(list(curve.control_points), axis=0).max()
    if curve.is_clamped:
        return [point.xyz for point in curve.flattening(CHORD * size)] if size else []
    knots = np.unique(curve.knots()[curve.degree : curve.count + 1])
    return [point.xyz for point in curve.points(_between(knots).tolist())]


def _between(knots: Array) -> Array:
    steps = np.linspace(0, len(knots) - 1, POINTS_PER_SPAN * (len(knots) - 1) + 1)
    return np.asarray(np.interp(steps, np.arange(len(knots)), knots))


def flattened_chain(chain: Chain) -> list[tuple[float, ...]]:
    return [corner[:2] for corner in _without_arcs([(y, z, 0, bulge) for y, z, bulge in chain])]


def _without_arcs(corners: list[tuple[float, ...]]) -> list[tuple[float, ...]]:
    found: list[tuple[float, ...]] = []
    for (x, y, z, bulge), following in pairwise(corners):
        count = math.ceil(math.degrees(4 * math.atan(abs(bulge))))
        pieces = cut_side(
            (x, y, bulge), (following[0], following[1], 0), [step / count for step in range(1, count)]
        )
        found += [(*piece[:2], z, 0.0) for piece in pieces]
    return found + corners[-1:]
