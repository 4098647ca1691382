"""A result as tables of text, which the terminal and the report both show."""

from typing import NamedTuple

from ..model import Laminate, Load, Material, Member, Mode, Result, Section
from ..model.load import ACTIONS
from ..model.material import OPTIONAL_MODULI
from ..model.units import (
    AREA,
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

SOLVERS = {"fsm": "finite strips", "fem": "shell elements"}


class TextTable(NamedTuple):
    title: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]
    notes: tuple[str, ...] = ()


def result_tables(result: Result) -> list[TextTable]:
    tables = [input_table(result.section, result.member, result.load, result.units)]
    tables[0].rows.append(("Analysis", f"{SOLVERS[result.solver]}, {result.theory} walls"))
    if result.section:
        tables.append(property_table(result.section, result.units))
    tables.append(_load_table(result))
    return [table for table in tables if table.rows]


def input_table(
    section: Section | None, member: Member | None, load: Load | None, units: str | None
) -> TextTable:
    rows: list[tuple[str, ...]] = []
    if section:
        rows.append(("Section", _section_text(section, units)))
        rows += [("Material", _material_text(material, units)) for material in section.materials]
    if member:
        counts = [
            f"{key}: {len(getattr(member, key))}"
            for key in ("holes", "stiffeners", "braces")
            if getattr(member, key)
        ]
        rows.append(
            ("Member", ", ".join([f"{with_unit(member.length, LENGTH, units)} long", member.ends, *counts]))
        )
    if load:
        rows.append(("Load", _load_text(load, units)))
    return TextTable("Input", (), rows)


def _section_text(section: Section, units: str | None) -> str:
    springs = sorted({value for wall in section.walls for value in wall.springs.values()})
    junctions = ", ".join(with_unit(value, LINE_SPRING, units) if value else "hinged" for value in springs)
    unit = with_unit(1, LENGTH, units)[1:] if section.profile else ""
    parts = [section.title + unit, f"junctions {junctions or 'rigid'}"]
    if section.profile and section.profile.radius:
        parts.append(f"inside radius {with_unit(section.profile.radius, LENGTH, units)}")
    if section.links:
        parts.append(f"{len(section.links)} restraints and ties")
    return ", ".join(parts)


def _material_text(material: Material, units: str | None) -> str:
    parts = []
    for key in ("E_L", "E_T", "G_LT", "nu_LT", *OPTIONAL_MODULI):
        if (value := getattr(material, key)) is not None:
            text = rounded(value) if key == "nu_LT" else with_unit(value, STRESS, units)
            parts.append(f"{key} {text}" + (" (assumed)" if key in material.assumed else ""))
    label = [material.name] if material.name else []
    label += ["laminate, effective moduli"] if isinstance(material, Laminate) else []
    return (", ".join(label) + ": " if label else "") + ", ".join(parts)


def _load_text(load: Load, units: str | None) -> str:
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
    return ", ".join(parts + (["stresses given at the nodes"] if load.stresses else []))


def actions_text(actions: dict[str, float], units: str | None) -> str:
    return ", ".join(f"{name} = {with_unit(value, ACTIONS[name], units)}" for name, value in actions.items())


def property_table(section: Section, units: str | None) -> TextTable:
    properties = section.properties
    dimensions = {
        "A": AREA,
        "I_y": SECOND_MOMENT,
        "I_z": SECOND_MOMENT,
        "J": SECOND_MOMENT,
        "I_w": WARPING_CONSTANT,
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
    weighted = bool((abs(properties.modular_ratio - 1) > 1e-9).any())
    notes = (
        (f"Weighted by modulus, in terms of E = {with_unit(properties.E, STRESS, units)}.",)
        if weighted
        else ()
    )
    return TextTable("Section properties", (), list(rows), notes)


def wave_text(mode: Mode, units: str | None) -> str:
    if mode.half_wavelength is None:
        return "–"
    length = with_unit(mode.half_wavelength, LENGTH, units)
    return f"{mode.half_waves} × {length}" if mode.half_waves and mode.half_waves > 1 else length


def _load_table(result: Result) -> TextTable:
    named = {
        "Critical": result.critical,
        "Local": result.local,
        "Distortional": result.distortional,
        "Global": result.global_,
    }
    named |= {f"Mode {number}": mode for number, mode in enumerate(result.modes[1:], 2)}
    units = result.units
    rows: list[tuple[str, ...]] = [
        (
            name,
            mode.kind,
            rounded(mode.factor),
            actions_text(dict(mode.actions), units).replace(", ", "\n") or "–",
            with_unit(mode.stress, STRESS, units),
            wave_text(mode, units),
        )
        for name, mode in named.items()
        if mode
    ]
    notes = [f"{name}: {mode.note}." for name, mode in named.items() if mode and mode.note]
    if result.section and not result.member:
        notes.append(
            "These are the cross-section's own loads. Give a length for the member's, global buckling included."
        )
    return TextTable(
        "Critical loads", ("", "Mode", "Factor", "Load", "Stress", "Half-wave"), rows, tuple(notes)
    )
