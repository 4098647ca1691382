"""A verification as tables of text."""

import dataclasses
from typing import Any

from ..checks.design import Verification
from ..checks.design.creep import creep_coefficients
from ..model.material import STRENGTHS
from ..model.units import STRESS, with_unit
from .schema_design import DesignTable, FrameTable, ServiceTable
from .summary import SOLVERS, TextTable, input_table
from .tables import Table, field_type, unwrapped

METHODS = {
    "cnr": "CNR-DT 205/2007",
    "minghini-2016": "CNR-DT 205/2007 as updated by Minghini, Tullini and Ascione (2016)",
    "nguyen-2015": "CNR-DT 205/2007, with the lateral-torsional curve of Nguyen, Chan and Mottram (2015)",
}


def verdict(verification: Verification) -> str:
    name = verification.governing
    outcome = "passes" if verification.passes else "FAILS"
    used = _utilisation(verification.checks[name].utilisation)
    return f"The member {outcome}: {name} governs, with a utilisation of {used}."


def _utilisation(value: float) -> str:
    # A failure must not round to 1.000.
    return f"{max(value, 1.001) if value > 1 else value:.3f}"


def verification_tables(verification: Verification) -> list[TextTable]:
    units, checks = verification.units, verification.checks
    rows: list[tuple[str, ...]] = [
        (
            name,
            check.clause,
            with_unit(check.demand, check.dimension, units),
            with_unit(check.resistance, check.dimension, units),
            _utilisation(check.utilisation),
            "ok" if check.passes else "FAILS",
        )
        for name, check in checks.items()
    ]
    notes = tuple(f"{name}: {check.note}." for name, check in checks.items() if check.note)
    values: list[tuple[str, ...]] = [
        (name, ", ".join(f"{key} = {with_unit(*value, units)}" for key, value in check.values.items()))
        for name, check in checks.items()
        if check.values
    ]
    tables = [
        _inputs(verification),
        TextTable(
            "Intermediate values",
            (),
            values,
            ("Local and global loads are critical loads divided by gamma.",),
        ),
        TextTable("Not checked", (), list(verification.not_checked.items())),
        TextTable("Checks", ("", "Clause", "Demand", "Resistance", "Utilisation", ""), rows, notes),
    ]
    return [table for table in tables if table.rows]


def _given(options: Any, keys: type[Table], units: str | None) -> str:
    """The options that are not at their defaults."""
    parts = []
    for field in dataclasses.fields(options):
        value = getattr(options, field.name)
        if isinstance(value, str | int | float) and value != field.default:
            dimension = unwrapped(field_type(keys, field.name))[1]
            text = with_unit(value, dimension, units) if dimension and isinstance(value, float) else value
            parts.append(f"{field.name} = {text}")
    return ", ".join(parts) or "defaults"


def _inputs(verification: Verification) -> TextTable:
    design, units = verification.design, verification.units
    table = input_table(verification.section, verification.member, None, units)
    for material in verification.section.materials:
        given = {key: value for key in STRENGTHS if (value := getattr(material, key))}
        table.rows.append(
            (
                "Strengths",
                ", ".join(f"{key} {with_unit(value, STRESS, units)}" for key, value in given.items()),
            )
        )
    if design.properties:
        table.rows.append(
            ("Tabulated", ", ".join(f"{key} = {value:.8g}" for key, value in design.properties.items()))
        )
    table.rows.append(("Design", _given(design, DesignTable, units)))
    table.rows.extend(
        (name, _given(part, keys, units))
        for name, part, keys in (
            ("Frame", design.frame, FrameTable),
            ("Service", design.service, ServiceTable),
        )
        if part
    )
    phi_E, phi_G = creep_coefficients(design, design.duration)
    creep = f", φ_E = {phi_E:.3g}, φ_G = {phi_G:.3g}" if phi_E or phi_G else ""
    table.rows.extend(
        [
            ("Method", METHODS[design.method]),
            ("Critical loads", SOLVERS.get(design.critical_loads, "closed forms")),
            (
                "Factors",
                f"γ_f = {design.gamma_f1:g} × {design.gamma_f2:g}, η_a = {design.eta_a:g}; "
                f"{design.duration} load{creep}",
            ),
        ]
    )
    return table
