"""From the [section] table of a case file to a section."""

import math
from functools import partial
from pathlib import Path
from typing import Any

from ....model import InputError, Laminate, Link, Material, Section, Wall, pair, restraint, round_corners, tie
from ....model.base.errors import within
from ....model.section.links import DIRECTIONS
from ....model.section.shapes import SHAPES
from .designation import section_keys, shape_name
from .materials import Materials
from .schema import JunctionTestTable, SectionTable

PLATES = (
    *("t", "t_w", "t_f", "web_material", "flange_material"),
    *("junction_stiffness", "junction_test", "junction_material"),
)
# For each shape, the keys that it needs and those that it may have.
KEYS = {
    **dict.fromkeys(("I", "T"), (("h", "b"), (*PLATES, "radius"))),
    **dict.fromkeys(("C", "Z", "box", "L"), (("h", "b"), (*PLATES, "radius", "outer_radius"))),
    "lipped-C": (("h", "b", "lip"), (*PLATES, "radius", "outer_radius")),
    "tube": (("d",), ("t",)),
    "custom": (("nodes", "walls"), ("t", "radius", "allow_overlap")),
    "outline": ((), ("points", "voids", "file", "layer", "file_units")),
}
ALL_BUT_RIGID = 1e6
SAME_SIZE = {"t": ("t", "t_w", "t_f"), "t_w": ("t_w", "t"), "t_f": ("t_f", "t")}


def build_section(
    table: SectionTable, materials: Materials, *, decimal: str | None, folder: Path, warnings: list[str]
) -> Section:
    """A drawing is sought in the `folder`. Doubts are added to the `warnings`."""
    links = _links(table)
    single = _single(
        table, materials, () if table.pair else links, decimal=decimal, folder=folder, warnings=warnings
    )
    return pair(single, table.pair.gap, links=links) if table.pair else single


def _single(
    table: SectionTable,
    materials: Materials,
    links: tuple[Link, ...],
    *,
    decimal: str | None,
    folder: Path,
    warnings: list[str],
) -> Section:
    system = materials.system
    given = table.given("size", "restraints", "ties", "links", "properties", "pair", "junction_strength")
    sized = {}
    if table.size is not None:
        keys = section_keys(table.size, table.shape, system)
        sized = SectionTable.read(keys, system, decimal).given()
    if not (sized or given.keys() & {"shape", "walls"}):
        raise InputError("shape", "this is missing", "Give one of " + ", ".join(KEYS))
    stated = given.pop("shape", "custom")
    shape = shape_name(sized.pop("shape", stated))
    # Makers' tables call the depth d.
    if shape not in ("tube", "custom", "outline") and "d" in given and "h" not in given:
        given["h"] = given.pop("d")
    given = _with_sizes(given, sized)
    needed, allowed = KEYS[shape]
    for key in given:
        if key not in needed + allowed:
            remedy = (
                "Give each wall its own springs or material"
                if shape == "custom" and key in PLATES
                else "Remove it"
            )
            raise InputError(key, f"shape {shape} does not take this", remedy)
    for key in needed:
        if key not in given:
            raise InputError(key, "this is missing", f"Give {' and '.join(needed)} for shape {shape}")
    if shape == "custom":
        if table.t is not None and table.walls and all(wall.t is not None for wall in table.walls):
            warnings.append("section.t is not used, since every wall has a thickness of its own.")
        return _custom(table, materials, links)
    if shape == "outline":
        if links:
            raise InputError(
                "shape", "an outline takes no restraints or ties", "Describe the section by walls"
            )
        return _outline(table, materials, folder)
    if shape == "tube":
        material = materials.find(None, "shape")
        return SHAPES[shape](given["d"], wall_thickness(given.get("t"), material), material, links=links)
    for wall, thickness in (("web_material", "t_w"), ("flange_material", "t_f")):
        given[wall] = materials.find(given.get(wall), wall)
        if isinstance(given[wall], Laminate) and "t" not in given:
            given.setdefault(thickness, given[wall].t)
    if "junction_material" in given:
        given["junction_material"] = materials.find(given["junction_material"], "junction_material")
    given.pop("junction_test", None)
    build = partial(SHAPES[shape], **given, material=materials.default, links=links)
    if table.junction_test is None:
        return build()
    for key in given.keys() & {"junction_stiffness", "junction_material"}:
        raise InputError(key, "junction_test sets the junction's stiffness too", "Remove one of them")
    return build(junction_stiffness=_tested_stiffness(build(), table.junction_test, warnings))


def _tested_stiffness(section: Section, test: JunctionTestTable, warnings: list[str]) -> float:
    from ....model import junction_from_test

    with within("junction_test"):
        stiffness = junction_from_test(section, **test.given())
    if stiffness < math.inf:
        return stiffness
    warnings.append(
        "The walls' own bending explains all of the rotation in section.junction_test, so the junctions are taken "
        "as rigid on the centre lines. Check its distances, and the walls' E_T."
    )
    # Without a spring, fillets would bring their own stiffness, which may be more than was measured.
    return ALL_BUT_RIGID * test.stiffness if section.solid else stiffness


def _outline(table: SectionTable, materials: Materials, folder: Path) -> Section:
    material = materials.find(None, "shape")
    if (table.points is None) == (table.file is None):
        raise InputError("points", "an outline needs either points or a file", "Give one of them")
    for key in table.given().keys() & ({"layer", "file_units"} if table.file is None else {"voids"}):
        raise InputError(
            key, f"this does not go with {'points' if table.file is None else 'a file'}", "Remove it"
        )
    if table.file is None:
        from ....model import outline

        return outline(table.points or (), material, voids=table.voids or ())
    from ..drawing.dxf import read_drawing

    with within("file", ": "):
        return read_drawing(
            folder / table.file,
            material,
            layer=table.layer,
            system=materials.system,
            file_units=table.file_units,
        )


def _with_sizes(given: dict[str, Any], sized: dict[str, Any]) -> dict[str, Any]:
    """A size that is given both by itself and in the designation must be the same in both."""
    others = {}
    for key, value in given.items():
        twins = [name for name in SAME_SIZE.get(key, (key,)) if name in sized]
        if any(not math.isclose(sized[name], value, rel_tol=1e-3) for name in twins):
            raise InputError(
                key, f"{value:g} differs from the {sized[twins[0]]:g} in size", "Correct one of them"
            )
        if not twins:
            others[key] = value
    return others | sized


def wall_thickness(t: float | None, material: Material) -> float:
    if t is None and not isinstance(material, Laminate):
        raise InputError("t", "the thickness is missing", "Add it")
    return material.t if t is None and isinstance(material, Laminate) else t or 0.0


def _custom(table: SectionTable, materials: Materials, links: tuple[Link, ...]) -> Section:
    walls = []
    for number, wall in enumerate(table.walls or (), 1):
        with within(f"walls[{number}]"):
            material = materials.find(wall.material, "material")
            t = wall_thickness(table.t if wall.t is None else wall.t, material)
            ends: Any = wall.nodes
            walls.append(Wall(ends, t, material, wall.springs or {}, wall.name))
    nodes: Any = table.nodes
    section = Section(
        nodes, walls, links=links, reference=materials.default, allow_overlap=table.allow_overlap
    )
    return round_corners(section, table.radius) if table.radius else section


def _links(table: SectionTable) -> tuple[Link, ...]:
    links: list[Link] = []
    for number, held in enumerate(table.restraints or (), 1):
        if not held.given("node"):
            raise InputError(
                f"restraints[{number}]", "it holds nothing", 'Give x, y, z or rotation a stiffness or "fixed"'
            )
        with within(f"restraints[{number}]"):
            links += [
                restraint(held.node, direction, value) for direction, value in held.given("node").items()
            ]
    for number, tied in enumerate(table.ties or (), 1):
        with within(f"ties[{number}]"):
            if len(tied.nodes) != 2:
                raise InputError("nodes", f"there are {len(tied.nodes)}", "Name two nodes")
            for direction, value in (tied.given("nodes") or dict.fromkeys(DIRECTIONS, float("inf"))).items():
                links += tie(tied.nodes[0], tied.nodes[1], [direction], value)
    for number, link in enumerate(table.links or (), 1):
        with within(f"links[{number}]"):
            terms = tuple((term.node, term.direction, term.coefficient) for term in link.terms)
            links.append(Link(terms, **link.given("terms")))
    return tuple(links)
