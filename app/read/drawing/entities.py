"""The lines of a DXF file, by layer, as chains of straight sides and arcs in the drawing's plane."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from ....model import InputError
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
OUT_OF_PLANE = 1e-6


@dataclass
class Layer:
    name: str
    is_shown: bool
    chains: list[Chain] = field(default_factory=list)
    broken_lines: int = 0
    unread: list[str] = field(default_factory=list)  # what it holds that may be part of an outline


def read_layers(document: Any) -> list[Layer]:
    from ezdxf.math import Matrix44

    layers: dict[str, Layer] = {}
    for count, (entity, name, matrix) in enumerate(_placed(document.modelspace(), "0", Matrix44(), 0)):
        if count >= MAX_ENTITIES:
            raise InputError("", f"it has over {MAX_ENTITIES:,} objects", "Save the profile by itself")
        kind = entity.dxftype()
        if kind in NOTES or (kind == "INSERT" and _is_readable_block(entity)):
            continue
        entry = document.layers.get(name) if document.layers.has_entry(name) else None
        is_shown = name.casefold() != "defpoints" and (
            entry is None or (entry.is_on() and not entry.is_frozen())
        )
        layer = layers.setdefault(name.casefold(), Layer(name, is_shown))
        if kind not in CURVES or (
            kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)
        ):
            layer.unread.append(
                "a block that is missing or external" if kind == "INSERT" else f"a {kind} object"
            )
            continue
        linetype = entity.dxf.linetype
        if entry is not None and linetype.casefold() == "bylayer":
            linetype = entry.dxf.linetype
        if BROKEN_LINE.search(linetype):
            layer.broken_lines += 1
        elif kind.endswith("POLYLINE") and entity.has_width:
            layer.unread.append("a polyline with a width")
        elif (chain := _chain(entity, matrix)) is None:
            layer.unread.append(f"a {kind} that is not parallel to the x-y plane")
        elif len(chain) > 1:
            layer.chains.append(chain)
    return list(layers.values())


def _is_readable_block(insert: Any) -> bool:
    block = insert.block()
    return block is not None and not block.block.is_xref


def _placed(entities: Any, outer_layer: str, matrix: Any, depth: int) -> Iterator[tuple[Any, str, Any]]:
    """Each entity with its layer, and the matrix that takes it out of its blocks."""
    if depth > MAX_NESTING:
        raise InputError("", "a block contains itself, or is nested too deeply", "Explode the blocks")
    for entity in entities:
        is_known = hasattr(entity, "transform") and entity.dxf.is_supported("layer")
        if is_known and entity.dxf.invisible:
            continue
        layer = entity.dxf.layer if is_known else entity.graphic_properties().get("layer", "0")
        # In a block, layer 0 stands for the layer of its insertion.
        layer = outer_layer if layer == "0" else layer
        yield entity, layer, matrix
        if entity.dxftype() == "INSERT" and _is_readable_block(entity):
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield entity, layer, matrix
                yield from _placed(entity.block(), layer, insert.matrix44() @ matrix, depth + 1)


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
    kind = entity.dxftype()
    data = entity.dxf
    if kind == "LINE":
        return [(*data.start.xyz, 0.0), (*data.end.xyz, 0.0)], False
    if kind in ("ARC", "CIRCLE"):
        start = math.radians(data.start_angle) if kind == "ARC" else 0.0
        sweep = math.radians((data.end_angle - data.start_angle) % 360 or 360) if kind == "ARC" else math.tau
        count = 1 + (sweep > math.pi)
        x, y, z = data.center.xyz
        radius = abs(data.radius)
        angles = [start + sweep * step / count for step in range(count + 1)]
        bulge = math.tan(sweep / count / 4)
        return [(x + radius * math.cos(at), y + radius * math.sin(at), z, bulge) for at in angles], True
    if kind in ("SPLINE", "ELLIPSE"):
        curve = entity.construction_tool()
        size = (
            data.major_axis.magnitude
            if kind == "ELLIPSE"
            else np.ptp(list(curve.control_points), axis=0).max()
        )
        return [(*point.xyz, 0.0) for point in (curve.flattening(CHORD * size) if size else ())], False
    if kind == "LWPOLYLINE":
        corners = [
            (x, y, data.elevation, bulge) for x, y, bulge in np.array(entity.get_points("xyb")).tolist()
        ]
    else:
        # A smoothed polyline also lists the frame that it was fitted to.
        drawn = [each.dxf for each in entity.vertices if not each.dxf.flags & each.SPLINE_FRAME_CONTROL_POINT]
        corners = [(*each.location.xyz, each.bulge) for each in drawn]
    return corners + corners[: entity.is_closed], kind == "LWPOLYLINE" or entity.is_2d_polyline


def _without_arcs(corners: list[tuple[float, ...]]) -> list[tuple[float, ...]]:
    """For a block that is stretched unevenly."""
    found: list[tuple[float, ...]] = []
    for (x, y, z, bulge), following in pairwise(corners):
        count = math.ceil(math.degrees(4 * math.atan(abs(bulge))))
        pieces = cut_side(
            (x, y, bulge), (following[0], following[1], 0), [step / count for step in range(1, count)]
        )
        found += [(*piece[:2], z, 0.0) for piece in pieces]
    return found + corners[-1:]
