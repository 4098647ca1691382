"""A nonlinear path, and natural frequencies, as tables of text."""

from ...model import NonlinearResult, Vibration
from ...model.base.units import (
    LENGTH,
    LINE_FORCE,
    MOMENT_PER_LENGTH,
    POUND_MASS,
    STRESS,
    SYSTEMS,
    heading,
    rounded,
    with_unit,
)
from ...model.results.captions import factored_text, governing_text, imperfection_text
from .summary import SOLVERS, TextTable, imported_rows, input_table, mesh_texts

DIMENSIONS = {"moment": MOMENT_PER_LENGTH, "tension": LINE_FORCE, "shear": LINE_FORCE}
CRITERIA = {"max-stress": "maximum stress", "tsai-wu": "Tsai-Wu"}


def path_headline(result: NonlinearResult) -> str:
    factor = result.resistance or float(result.steps.factor.max())
    load = factored_text(result.load, factor, result.units)
    carried = f"{rounded(factor)} times the load" + (f" ({load})" if load else "")
    if result.resistance is None:
        failure = "" if result.steps.failure_index is None else " and no failure"
        return f"The path reaches {carried}, with no limit{failure}."
    return f"The {'member' if result.member else 'model'} carries {carried}, up to {governing_text(result)}."


def path_tables(result: NonlinearResult) -> list[TextTable]:
    units = result.units
    given = _input(result, "fem", "buckling load")
    listed = [imperfection_text(each, units) for each in result.imperfections]
    given.rows.append(("Imperfections", "; ".join(listed) or "none"))
    given = given._replace(
        notes=tuple(f"Assumed: {reason[0].lower()}{reason[1:]}" for reason in result.assumed)
    )
    return [table for table in (given, _path_table(result), _event_table(result)) if table.rows]


def _input(result: NonlinearResult | Vibration, solver: str, noun: str) -> TextTable:
    table = input_table(result.section, result.member, result.load, result.units)
    if result.imported:
        table.rows.extend(imported_rows(result.imported, result.units))
    table.rows.append(
        ("Analysis", ", ".join([SOLVERS[solver], f"{result.theory} walls", *mesh_texts(result.mesh, noun)]))
    )
    return table


def _path_table(result: NonlinearResult) -> TextTable:
    path = result.path
    rows: list[tuple[str, ...]] = [
        (
            rounded(path.factor[step]),
            rounded(path.deflection[step]),
            rounded(path.shortening[step]),
            "–" if path.failure_index is None else f"{path.failure_index[step]:.3f}",
            "" if path.stable[step] else "unstable",
        )
        for step in range(len(path.factor))
    ]
    moved = "Shortening" if result.member else "Loads' movement"
    lengths = [heading(name, LENGTH, result.units)[1] for name in ("Deflection", moved)]
    return TextTable("Path", ("Factor", *lengths, "Failure index", ""), rows)


def _event_table(result: NonlinearResult) -> TextTable:
    units = result.units
    events = []
    if result.critical_factor:
        events.append(
            (
                "Perfect, linear",
                result.critical_factor,
                f"{result.critical_kind} buckling".removeprefix("unclassified "),
            )
        )
    met = [
        (point.step, "Limit" if point is result.limit else "Later", point.factor, point.kind)
        for point in result.critical_points
    ]
    notes = []
    if failure := result.first_failure:
        place = ", ".join(map(rounded, failure.place))
        met.append(
            (
                failure.step,
                "First failure",
                failure.factor,
                f"{failure.cause}, in {failure.wall} at ({place})",
            )
        )
        values = [
            f"{name} {with_unit(round(value, 9), DIMENSIONS.get(name, STRESS), units)}"
            for name, value in failure.values.items()
        ]
        sign = ", with compression positive" if "sigma_L" in failure.values else ""
        notes.append(f"At the first failure: {', '.join(values)}{sign}.")
    if result.steps.failure_index is not None:
        notes.append(f"The walls' faces are checked by {CRITERIA[result.criterion]}.")
        radius = with_unit(result.unchecked_radius, LENGTH, units)
        notes.append(f"Stresses are left out within {radius} of where a junction or a support ends.")
    events += [event[1:] for event in sorted(met)]
    rows: list[tuple[str, ...]] = [
        (name, rounded(factor), factored_text(result.load, factor, units), cause)
        for name, factor, cause in events
    ]
    return TextTable("Events", ("", "Factor", "Load", "Cause"), rows, tuple(notes))


def vibration_headline(result: Vibration) -> str:
    first = result.modes[0]
    kind = (
        "" if first.kind == "unclassified" else f", in a {first.kind} mode".replace(" a axial", " an axial")
    )
    return f"The first natural frequency is {rounded(first.frequency)} Hz{kind}."


def vibration_tables(result: Vibration) -> list[TextTable]:
    given = _input(result, result.solver, "frequencies")
    if result.units:
        system = SYSTEMS[result.units]
        kilograms = 1000 * result.mass * system.newtons / system.millimetres
        in_pounds = f"{rounded(kilograms / POUND_MASS)} lb"
        given.rows.append(("Mass", f"{rounded(kilograms)} kg" if system.force == "N" else in_pounds))
    rows: list[tuple[str, ...]] = [
        (str(number), rounded(mode.frequency), mode.kind) for number, mode in enumerate(result.modes, 1)
    ]
    notes = []
    if result.critical_factor:
        notes.append(f"The member buckles at {rounded(result.critical_factor)} times its load.")
    return [given, TextTable("Natural frequencies", ("Mode", "Frequency [Hz]", "Kind"), rows, tuple(notes))]
