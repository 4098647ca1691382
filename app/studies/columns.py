"""Which key of a case file a column's heading names, and in what unit."""

import difflib
import re
from functools import cache
from typing import NamedTuple, get_origin

from ...model import InputError
from ...model.base.units import LENGTH, NUMBER, Dimension
from ..read.case_file.fields import Table, is_table, unwrapped
from ..read.case_file.quantities import normalise_text, unit_size
from ..read.case_file.schema import CaseTable

TABLES = ("section", "member", "load", "material", "analysis", "design", "nonlinear")
# As bare headings these would be the user's own: an area, a label, a source.
ONLY_IN_FULL = (
    "material.A",
    "material.name",
    "section.file",
    "section.layer",
    "material.density",
    "nonlinear.criterion",
)
ALIASES = {
    "section": "section.size", "designation": "section.size", "profile": "section.size", "l": "member.length",
    "span": "member.length", "depth": "section.h", "height": "section.h", "width": "section.b",
    "thickness": "section.t", "bf": "section.b",
}  # fmt: skip
LABELS = ("", "name", "id", "label", "note", "notes")
# What a sweep writes. Some of these are keys of a case too.
RESULT = re.compile(
    r"(A|I_y|I_z|solver|warnings|error|design_(passes|governing|utilisation)"
    r"|formula_\w+_(stress|ratio|half_wavelength)"
    r"|nonlinear_((limit_|failure_)?factor|N|M_y|M_z|V_z|B|ratio|cause|deflection|shortening)"
    r"|(critical|local|distortional|global|mode_\d+)_(kind|factor|stress|N|M_y|M_z|V_z|B|half_wavelength|note))"
    r"( \[.*\])?"
)


class Column(NamedTuple):
    steps: tuple[str, ...]
    dimension: Dimension | None
    unit: str = ""
    by_alias: bool = False


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_-]", "", normalise_text(name).casefold().replace("ν", "nu"))


@cache
def _known() -> dict[str, Column]:
    known = {"material": Column(("material",), None)}

    def add(table: type[Table], steps: tuple[str, ...]) -> None:
        for key in table.fields:
            kind, dimension = unwrapped(table.fields[key])
            if is_table(kind):
                add(kind, (*steps, key))
            elif get_origin(kind) not in (list, dict):
                full = ".".join((*steps, key))
                known[_squeezed(full)] = column = Column(
                    (*steps, key), LENGTH if key == "size" else dimension
                )
                if len(steps) == 1 and full not in ONLY_IN_FULL:
                    known.setdefault(_squeezed(key), column)

    for name in TABLES:
        add(unwrapped(CaseTable.fields[name])[0], (name,))
    return known | {alias: known[full]._replace(by_alias=True) for alias, full in ALIASES.items()}


def column_for(heading: str) -> Column | None:
    """For "E_L", "material.E_L", "E_L [GPa]", "E_L (GPa)" or "E_L_GPa", in any letter case."""
    text = normalise_text(heading).removesuffix(" (input)")
    if bracketed := re.fullmatch(r"(.*?) ?[\[(](.*)[\])]", text):
        column = _known().get(_squeezed(bracketed[1]))
        unit = bracketed[2].strip(" -")
        # With a word that is no unit, "h (nominal)" is still h, and its rows are refused for the unit.
        return column and column._replace(unit=unit if column.dimension else "")
    if column := _known().get(_squeezed(text)):
        return column
    for gap in re.finditer(r"[ _,/]+(?:in )?", text[:60]):
        column = _known().get(_squeezed(text[: gap.start()]))
        unit = text[gap.end() :]
        if column and is_unit(unit, column):
            return column._replace(unit=unit)
    return None


def old_results(headings: list[str]) -> list[str]:
    """The headings of an earlier sweep's results, in a table that was edited and is swept again."""
    found = [heading for heading in headings if RESULT.fullmatch(heading)]
    return (
        found
        if any("_" in heading and not heading.startswith(("I_", "local_stress")) for heading in found)
        else []
    )


def is_unit(text: str, column: Column) -> bool:
    try:
        return column.dimension not in (None, NUMBER) and unit_size(text, column.dimension) > 0
    except InputError:
        return False


def nearest_key(heading: str) -> str | None:
    """The key that a heading may be a slip for."""
    near = difflib.get_close_matches(_squeezed(re.split(r"[\[(]", heading)[0]), _known(), 1, 0.8)
    return _known()[near[0]].steps[-1] if near else None
