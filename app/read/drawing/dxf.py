"""A section from a DXF drawing: its layer, its units and its outline."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ....model import InputError, Material, Section
from ....model.base.arguments import checked_arguments
from ....model.base.errors import choice, suggestion, within
from ....model.base.files import check_readable
from ....model.base.presenting import File
from ....model.base.units import UnitSystem, unit_system
from ....model.shape.rings import Region, Ring, flattened, mean_thickness
from ....model.shape.valid import checked_region, polygon
from ....model.solid.outline import drawn_section
from .entities import Layer, flattened_chain, read_layers
from .loops import closed_rings

MAX_DRAWING_MB = 20
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
# By the header's $INSUNITS. Zero is none.
STATED_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
ANNOTATION = re.compile(
    r"(?<![a-z])(dim(s|ensions?)?|title(block)?|border|^frame$|sheet|texts?|notes?|anno(tations?)?|hatch(ing)?"
    r"|cent(er|re)(lines?)?|construction)(?![a-z])"
)
# Of the outline's size: a closed gap that is worth a word, and a mean thickness that no hollow profile has.
NOTABLE_GAP = 1e-4
THICKEST = 0.12
# A void that fills less than this share of its convex hull looks like a profile itself.
HOLLOW_VOID = 0.6
# In mm. A converted drawing of another size may state the unit of its template, and not its own.
USUAL_SIZES = (10, 1000)
# A line round the outline that is within this ratio of its size is no frame.
CLOSE_ROUND = 1.4

# ezdxf logs what it repairs, which would reach the terminal as if it were an error.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


@checked_arguments
def read_dxf(
    file: File,
    material: Material,
    *,
    layer: str | None = None,
    units: str = "N-mm",
    file_units: str | None = None,
) -> Section:
    """A section from its outline in a DXF drawing, whose x and y become y and z. It is always solved as a solid.

    Args:
        file: The drawing.
        material: The section's material.
        layer: The layer that holds the outline and its voids, where several have lines.
        units: The unit system to give the section in: "N-mm", "N-m", "lb-in" or "kip-in".
        file_units: The drawing's unit, in place of the one that it states: "mm", "cm", "m", "in" or "ft".

    Returns:
        The section. Any doubts about the drawing are among the warnings of its results.

    Example:
        >>> section = ob.read_dxf("examples/bulb-tee.dxf", ob.Material.preset("E23"))
        >>> section.title
        'outline 120 × 80'
    """
    return read_drawing(Path(file), material, layer=layer, system=unit_system(units), file_units=file_units)


def read_drawing(
    path: Path, material: Material, *, layer: str | None, system: UnitSystem | None, file_units: str | None
) -> Section:
    if file_units is not None:
        file_units = choice("file_units", file_units, MILLIMETRES)
        if system is None:
            raise InputError("file_units", "the case has no units to convert to", "Set units, or remove this")
    check_readable(path, MAX_DRAWING_MB)
    doubts: list[str] = []
    with within(str(path), ": "):
        layers, stated = load_layers(path)
        chosen = _chosen_layer(layers, layer, doubts)
        with within(f"layer {chosen.name!r}"):
            region = _region(chosen, doubts)
        doubts += _other_lines(region, [other for other in layers if other is not chosen and other.is_shown])
        scale = _scale(stated, file_units, system, _extent(region.ring), doubts)
    outside, *voids = (tuple((scale * y, scale * z, bulge) for y, z, bulge in ring) for ring in region.rings)
    return drawn_section(
        Region(outside, tuple(voids)), material, [f"{path.name}: {doubt}" for doubt in doubts]
    )


def load_layers(path: Path) -> tuple[list[Layer], Any]:
    """The layers, and the code of the drawing's unit."""
    import ezdxf

    try:
        data = path.read_bytes()
        if data.startswith(codecs.BOM_UTF8):
            document = ezdxf.read(io.StringIO(data.decode("utf-8-sig"), newline=None))
        else:
            document = ezdxf.readfile(path)
        # ezdxf makes up a unit for a file that has no header.
        has_units = b"$INSUNITS" in data
        return read_layers(document), document.header.get("$INSUNITS", 0) if has_units else 0
    except InputError:
        raise
    # A damaged file can fail anywhere in the library, with any kind of error.
    except Exception as error:
        reason = re.sub(r"[^ -~]+", " ", str(error).replace(str(path), path.name)).strip(" .")[:80]
        raise InputError(
            "",
            f"this is no readable DXF ({reason or 'it ends too soon'})",
            "Save the drawing as DXF again; DWG is not read",
        ) from None


def _chosen_layer(layers: list[Layer], name: str | None, doubts: list[str]) -> Layer:
    if name is not None:
        for layer in layers:
            if layer.name.casefold() == name.strip().casefold():
                return layer
        known = [layer.name for layer in layers]
        raise InputError("layer", f"there are no lines on a layer {name!r}", suggestion(name, known))
    drawn = [layer for layer in layers if layer.is_shown and (layer.chains or layer.unread)]
    if not drawn:
        raise InputError(
            "", "its model space shows no continuous lines", "Draw the outline there, or name a hidden layer"
        )
    likely = [layer for layer in drawn if not ANNOTATION.search(layer.name.casefold())] or drawn
    if len(likely) > 1:
        listed = ", ".join(repr(layer.name) for layer in likely[:12])
        raise InputError("layer", f"there are lines on the layers {listed}", "Give the layer of the outline")
    if others := [repr(layer.name) for layer in drawn if layer is not likely[0]]:
        doubts.append(
            f"The outline is that on layer {likely[0].name!r}. The lines on {', '.join(others)} are left out."
        )
    return likely[0]


def _region(layer: Layer, doubts: list[str]) -> Region:
    if layer.unread:
        raise InputError(
            "",
            f"it holds {layer.unread[0]}",
            "Draw the outline with plain lines, arcs and splines in the x-y plane",
        )
    if not layer.chains:
        raise InputError("", "it has only dashed lines", "Draw the outline with continuous lines")
    if layer.broken_lines:
        doubts.append(f"The dashed, hidden or centre lines on layer {layer.name!r} are left out.")
    rings, gap = closed_rings(layer.chains)
    rings.sort(key=_extent, reverse=True)
    region = checked_region(rings, [""] * len(rings))
    size = _extent(region.ring)
    if gap > NOTABLE_GAP * size:
        doubts.append(f"Gaps of up to {gap:.2g} between its lines were closed.")
    if len(region.voids) == 1 and _is_framed(polygon(region.ring), polygon(region.voids[0])):
        raise InputError(
            "", "it seems to hold a profile and a frame round it", "Move the frame to another layer"
        )
    if region.voids and mean_thickness(region) > THICKEST * size:
        doubts.append(
            "The outline is read as a thick bar with voids. If its outer line is the drawing's frame, move that to "
            "another layer."
        )
    return region


def _is_framed(outside: Any, void: Any) -> bool:
    is_rectangle = outside.area > 0.99 * outside.envelope.area
    return bool(is_rectangle and void.area < min(HOLLOW_VOID * void.convex_hull.area, outside.area / 4))


def _extent(ring: Ring) -> float:
    points = flattened(ring)
    return float((points.max(axis=0) - points.min(axis=0)).max())


def _other_lines(region: Region, others: list[Layer]) -> Iterator[str]:
    """Doubts about those of other layers, which may be the section's voids or its outside."""
    import shapely

    outside = polygon(region.ring)
    material = outside.difference(shapely.union_all([polygon(void) for void in region.voids]))
    shapely.prepare(material)
    for layer in others:
        lines = [shapely.LineString(flattened_chain(chain)) for chain in layer.chains]
        if any(material.contains(line) for line in lines):
            yield f"Lines on layer {layer.name!r} lie inside the material. If they are voids, move them to its layer."
        elif lines and not region.voids:
            low, high = np.reshape(shapely.total_bounds(lines), (2, 2))
            is_round = shapely.box(*low, *high).contains_properly(outside)
            if is_round and (high - low).max() < CLOSE_ROUND * _extent(region.ring):
                yield f"Lines on layer {layer.name!r} run close round the outline. If they are its outside, move them."


def _scale(
    stated: Any, file_units: str | None, system: UnitSystem | None, size: float, doubts: list[str]
) -> float:
    if system is None:
        return 1.0
    unit = file_units or STATED_UNITS.get(stated)
    if unit is None and stated:
        raise InputError("", f"its unit, $INSUNITS = {stated}, is not one for profiles", "Give file_units")
    if unit is None:
        doubts.append(
            f"It states no unit, and is read in {system.length}. Give file_units to confirm or change that."
        )
        return 1.0
    if (
        not file_units
        and unit != system.length
        and not USUAL_SIZES[0] <= size * MILLIMETRES[unit] <= USUAL_SIZES[1]
    ):
        doubts.append(
            f"It states that the section is {size:.4g} {unit} across. Give file_units to confirm or change that unit."
        )
    return MILLIMETRES[unit] / system.millimetres
