"""A result as tables of text, which the terminal and the report both show."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...checks.compare import why_no_ritz
from ...model import Battens, Laminate, Link, Load, Material, Member, Result, Section, ShellMesh, Wall
from ...model.base.frozen import Frozen
from ...model.base.units import (
    AREA,
    DENSITY,
    FORCE,
    LENGTH,
    LINE_FORCE,
    LINE_SPRING,
    MOMENT,
    SECOND_MOMENT,
    STRESS,
    WARPING_CONSTANT,
    rounded,
    with_unit,
)
from ...model.results.captions import actions_text, axis_text, loads_text, wave_text
from ...model.results.results import MeshSummary, lowest_mode
from ...model.section.material import OPTIONAL_MODULI
from ...model.solid.junction import Junction, solid_junction
from ...model.stress import resultants

SOLVERS = {"fsm": "finite strips", "fem": "shell elements", "solid": "finite prisms"}
ALARMS = ("FAILS",)
MAX_LISTED = 12


class TextTable(NamedTuple):
    title: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]
    notes: tuple[str, ...] = ()


def headline(result: Result) -> str:
    mode = lowest_mode(result)
    if mode is None:
        return (
            "The curve has no minimum; give the member's length."
            if result.buckles and not result.member
            else "No buckling under this load."
        )
    whose = "The cross-section"
    if result.critical:
        whose = "The member" if result.member else "The model"
    kind = "" if mode.kind == "unclassified" else f" in a {mode.kind} mode{axis_text(mode)}"
    load = f": {loads_text(mode)}" if mode.actions or mode.span_loads else ""
    return f"{whose} buckles{kind} at {rounded(mode.factor)} times the load{load}."


def result_tables(result: Result) -> list[TextTable]:
    tables = [input_table(result.section, result.member, result.load, result.units)]
    if result.imported:
        tables[0].rows.extend(imported_rows(result.imported, result.units))
    if result.section and result.load and result.load.stresses:
        tables[0].rows.append(
            ("Resultants", actions_text(resultants(result.section, result.load), result.units))
        )
    tables[0].rows.append(("Analysis", _analysis_text(result)))
    if result.section:
        tables.append(property_table(result.section, result.units))
    tables += [_load_table(result), _formula_table(result), _curve_table(result)]
    return [table for table in tables if table.rows]


def imported_rows(mesh: ShellMesh, units: str | None) -> Iterator[tuple[str, str]]:
    """What was understood of a mesh, so that a misreading shows."""
    sizes = " × ".join(with_unit(size, LENGTH, units) for size in np.ptp(mesh.points, axis=0).tolist())
    yield "Mesh", f"{sizes}; {len(mesh.points):,} nodes, with those added at mid-sides and centres"
    for index, panel in enumerate(mesh.panels):
        fibre = ", ".join(f"{part:g}" for part in panel.fibre)
        yield (
            "Group",
            f"{panel.name}: {int((mesh.panel == index).sum()):,} elements, {with_unit(panel.t, LENGTH, units)} thick, "
            f"fibres along ({fibre}); {_material_text(panel.material, units)}",
        )
    yield (
        "Held",
        "; ".join(f"{count:,} in {directions}" for directions, count in mesh.supports.items()) + " (nodes)",
    )
    forces = ", ".join(
        f"{with_unit(size, FORCE, units)} in {direction}"
        for direction, size in zip("xyz", mesh.total_force, strict=True)
    )
    yield "Load", f"{forces} in all, on {int(mesh.forces.any(axis=1).sum()):,} nodes"


def _analysis_text(result: Result) -> str:
    solid = result.section.solid if result.section else None
    if solid and result.theory == "solid":
        return f"{SOLVERS['solid']}, a solid of {len(solid.mesh.corners):,} triangles"
    parts = [SOLVERS[result.solver], f"{result.theory} walls"]
    if solid:
        parts.append("with plates for the solid junctions")
    return ", ".join([*parts, *mesh_texts(result.mesh, "load")])


def mesh_texts(mesh: MeshSummary | None, noun: str) -> list[str]:
    if mesh is None:
        return []
    changed = [] if mesh.change is None else [f"the last refinement changed the {noun} by {mesh.change:.2%}"]
    return [f"{mesh.elements:,} elements", *changed]


def input_table(
    section: Section | None, member: Member | None, load: Load | None, units: str | None
) -> TextTable:
    rows: list[tuple[str, ...]] = []
    if section:
        rows.append(("Section", section_text(section, units)))
        if section.links:
            rows.append(("Held", _listed([_link_text(link) for link in section.links], "; ")))
        rows += [("Material", _material_text(material, units)) for material in section.materials]
    if member:
        rows.append(("Member", f"{with_unit(member.length, LENGTH, units)} long, {member.ends}"))
        rows += [
            (type(each).__name__, _feature_text(each, units))
            for each in (*member.holes, *member.stiffeners, *member.braces)
        ]
        if member.battens:
            rows.append(("Battens", _battens_text(member.battens, member.length, units)))
    if load:
        rows.append(("Load", load_text(load, units)))
    return TextTable("Input", (), rows)


def _battens_text(battens: Battens, length: float, units: str | None) -> str:
    centres = [rounded((start + end) / 2) for start, end in battens.spans(length)]
    material = f", of {_material_text(battens.material, units)}" if battens.material else ""
    each = with_unit(battens.length, LENGTH, units)
    return f"{len(centres)}, each {each} long, at x = {_listed(centres, ', ')}{material}"


def _feature_text(feature: Frozen, units: str | None) -> str:
    shown = {
        key: value.name if isinstance(value, Material) else value for key, value in feature._shown().items()
    }
    return ", ".join(
        f"{key} {with_unit(value, LENGTH, units) if isinstance(value, float) else value}"
        for key, value in shown.items()
        if value is not None
    )


def section_text(section: Section, units: str | None) -> str:
    sprung: dict[str, list[str]] = {}
    for wall in section.walls:
        for node, value in wall.springs.items():
            sprung.setdefault(with_unit(value, LINE_SPRING, units) if value else "hinged", []).append(node)
    junctions = ", ".join(sprung)
    if sprung and section.profile is None:
        places = (
            f"{stiffness} at {_listed(list(dict.fromkeys(nodes)), ', ')}"
            for stiffness, nodes in sprung.items()
        )
        junctions = "; ".join(places) + "; any others rigid"
    profile = section.pair.single.profile if section.pair else section.profile
    unit = with_unit(1, LENGTH, units)[1:] if profile or section.is_outline else ""
    parts = [section.title + unit]
    if section.pair:
        parts = [
            f"two of {section.pair.single.title}{unit}, {with_unit(section.pair.gap, LENGTH, units)} apart"
        ]
    if not section.is_outline:
        parts.append(f"junctions {junctions or ('solid' if section.solid else 'rigid')}")
    if profile and profile.junction_material:
        parts[-1] += f" of {profile.junction_material.name or 'their own material'}"
    if profile and profile.radius:
        parts.append(f"inside radius {with_unit(profile.radius, LENGTH, units)}")
    if profile and profile.outer_radius is not None:
        parts.append(f"outside radius {with_unit(profile.outer_radius, LENGTH, units)}")
    return ", ".join(parts)


def _listed(items: list[str], separator: str) -> str:
    more = f" and {len(items) - MAX_LISTED} more" if len(items) > MAX_LISTED else ""
    return separator.join(items[:MAX_LISTED]) + more


def _link_text(link: Link) -> str:
    nodes = " to ".join(dict.fromkeys(node for node, _, _ in link.terms))
    directions = ", ".join(dict.fromkeys(direction for _, direction, _ in link.terms))
    return f"{nodes} in {directions}" + ("" if link.is_rigid else f" by a spring of {link.stiffness:g}")


def _material_text(material: Material, units: str | None) -> str:
    parts = []
    for key in ("E_L", "E_T", "G_LT", "nu_LT", *OPTIONAL_MODULI, "nu_LZ", "nu_TZ"):
        if (value := getattr(material, key)) is not None:
            text = rounded(value) if key.startswith("nu") else with_unit(value, STRESS, units)
            parts.append(f"{key} {text}" + (" (assumed)" if key in material.assumed else ""))
    if material.density:
        parts.append(f"density {with_unit(material.density, DENSITY, units)}")
    label = [material.name] if material.name else []
    label += ["laminate, effective moduli"] if isinstance(material, Laminate) else []
    return (", ".join(label) + ": " if label else "") + ", ".join(parts)


def load_text(load: Load, units: str | None) -> str:
    def height(z: float | str) -> str:
        return z if isinstance(z, str) else f"z = {with_unit(z, LENGTH, units)}"

    parts = [actions_text(load.actions, units)] if load.actions else []
    ends = {key: getattr(load, key) for key in ("M_y_end", "M_z_end") if getattr(load, key) is not None}
    parts += [f"{key} = {with_unit(value, MOMENT, units)}" for key, value in ends.items()]
    for point in load.points:
        over = f" over {with_unit(point.bearing, LENGTH, units)}" if point.bearing else ""
        parts.append(
            f"{with_unit(point.F, FORCE, units)} at x = {with_unit(point.x, LENGTH, units)}{over} ({height(point.z)})"
        )
    parts += [f"{with_unit(line.q, LINE_FORCE, units)} ({height(line.z)})" for line in load.distributed]
    if load.stresses:
        parts.append("stresses given at the nodes")
    if load.bending != "free":
        parts.append(f"{load.bending} bending")
    return ", ".join(parts)


def property_table(section: Section, units: str | None) -> TextTable:
    properties = section.properties
    dimensions = {
        "A": AREA,
        "I_y": SECOND_MOMENT,
        "I_z": SECOND_MOMENT,
        "J": SECOND_MOMENT,
        "I_w": WARPING_CONSTANT,
        "A_vy": AREA,
        "A_vz": AREA,
    }
    if properties.I_yz:
        dimensions |= dict.fromkeys(("I_yz", "I_1", "I_2"), SECOND_MOMENT)
    values = {key: getattr(properties, key) for key in dimensions}
    cells = [
        (key, with_unit(value, dimensions[key], units)) for key, value in values.items() if value is not None
    ]
    if properties.I_yz:
        cells.append(("major axis", f"{properties.principal_angle:.1f}° from y"))
    for name, point in (("centroid", properties.centroid), ("shear centre", properties.shear_centre)):
        if point:
            cells.append((name, f"y {rounded(point[0])}, z {with_unit(point[1], LENGTH, units)}"))
    half = (len(cells) + 1) // 2
    rows = [(*left, *right) for left, right in zip(cells[:half], [*cells[half:], ("", "")], strict=False)]
    notes = ["These are of the true shape."] if section.solid else []
    if (
        len({material.E_L for material in section.materials} | {properties.E}) > 1
        or (abs(properties.modular_ratio - 1) > 1e-9).any()
    ):
        notes.append(f"Weighted by modulus, in terms of E = {with_unit(properties.E, STRESS, units)}.")
    if found := solid_junction(section):
        notes.append(_junction_text(found, units))
    return TextTable("Section properties", (), list(rows), tuple(notes))


def _junction_text(found: Junction, units: str | None) -> str:
    zone = f"The junction zone has a rotational stiffness of {with_unit(found.zone_stiffness, LINE_SPRING, units)}"
    if found.flexibility > 0:
        spring = with_unit(found.junction_stiffness, LINE_SPRING, units)
        return f"{zone}. On centre lines, that is a junction_stiffness of {spring}."
    length = with_unit(found.rigid_length, LENGTH, units)
    return f"{zone}. That is stiffer than a rigid junction of centre lines, as if {length} of the web were rigid."


def wall_table(section: Section, units: str | None) -> TextTable:
    def end(wall: Wall, node: str) -> str:
        spring = (
            f", spring {with_unit(wall.springs[node], LINE_SPRING, units)}" if node in wall.springs else ""
        )
        return f"{node} ({section.nodes[node][0]:g}, {section.nodes[node][1]:g}){spring}"

    rows: list[tuple[str, ...]] = [
        (
            wall.name or str(number),
            *(end(wall, node) for node in wall.nodes),
            with_unit(wall.t, LENGTH, units),
            wall.material.name or "default",
        )
        for number, wall in enumerate(section.walls, 1)
    ]
    notes = [
        " + ".join(f"{size:g} × {direction} of {node}" for node, direction, size in link.terms)
        + (" is held." if link.is_rigid else f" has a spring of {link.stiffness:g}.")
        for link in section.links
    ]
    return TextTable("Walls", ("", "From (y, z)", "To (y, z)", "Thickness", "Material"), rows, tuple(notes))


def _load_table(result: Result) -> TextTable:
    named = {name.capitalize().replace("_", " "): mode for name, mode in result.named_modes.items()}
    units = result.units
    rows: list[tuple[str, ...]] = [
        (
            name,
            mode.kind,
            rounded(mode.factor),
            loads_text(mode).replace(", ", "\n") or "–",
            with_unit(mode.stress, STRESS, units),
            wave_text(mode, units),
            " / ".join(f"{100 * share:.0f}" for share in mode.shares) if mode.shares else "–",
        )
        for name, mode in named.items()
    ]
    notes = [f"{name}: {mode.note}." for name, mode in named.items() if mode.note]
    if result.member and result.critical and not result.global_:
        held = result.member.section.links or result.member.braces
        reason = "the restraints keep the section in place" if held else "none lies under a stress of 0.1·E_L"
        notes.append(f"There is no global mode: under this load {reason}.")
    if result.section and not result.member:
        notes.append(
            "These are the cross-section's own loads. Give a length for the member's, global buckling included."
        )
    return TextTable(
        "Critical loads",
        ("", "Mode", "Factor", "Load", "Stress", "Half-wave", "Local / dist. / global %"),
        rows,
        tuple(notes),
    )


def _formula_table(result: Result) -> TextTable:
    rows: list[tuple[str, ...]] = [
        (
            name,
            formula.kind,
            rounded(formula.factor),
            with_unit(formula.stress, STRESS, result.units),
            "–" if formula.ratio is None else f"{formula.ratio:.3f}",
            "above solver" if formula.is_unsafe else "",
            formula.source,
        )
        for name, formula in result.checks.items()
    ]
    notes = [
        "Ratio: formula ÷ solver, for the same kind of mode. Above 1 the formula overestimates the load."
    ]
    for note in dict.fromkeys(formula.note for formula in result.checks.values() if formula.note):
        notes.append(
            f"{', '.join(name for name, each in result.checks.items() if each.note == note)}: {note}."
        )
    if ritz := result.checks.get("ritz"):
        wave = with_unit(ritz.half_wavelength, LENGTH, result.units) if ritz.half_wavelength else "endless"
        notes.append(f"ritz: its half-wave is {wave}.")
    elif cause := why_no_ritz(result):
        notes.append(f"ritz is left out, since {cause}.")
    return TextTable(
        "Closed forms", ("", "Mode", "Factor", "Stress", "Ratio", "", "Source"), rows, tuple(notes)
    )


def _curve_table(result: Result) -> TextTable:
    """A curve of whole members has no minima to stand for it, so it is listed."""
    curve = result.signature
    points = zip(curve.half_wavelength, curve.factor, curve.kind, strict=True) if curve and curve.ends else ()
    rows: list[tuple[str, ...]] = [
        (with_unit(length, LENGTH, result.units), rounded(factor), kind)
        for length, factor, kind in points
        if kind
    ]
    return TextTable("Members by length", ("Length", "Factor", "Mode"), rows)
