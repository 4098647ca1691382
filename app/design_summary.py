"""A verification as tables of text."""

from ..checks.design import Verification
from ..checks.design.creep import creep_coefficients
from ..model.material import STRENGTHS
from ..model.units import STRESS, with_unit
from .summary import SOLVERS, TextTable, input_table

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
