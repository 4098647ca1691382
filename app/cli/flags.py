"""A case from a file, from command-line flags, or from a file that flags change."""

import dataclasses
from collections.abc import Mapping
from pathlib import Path

from ...model import Case, InputError, MeshCase
from ..read.any_file import is_cufsm, read_changed
from ..read.case_file.case import Keys, build_case, look_up, overridden, with_unit_load
from ..read.case_file.designation import material_keys
from ..read.case_file.fields import normalise_key

TABLES = {
    "section": ("junction_stiffness",),
    "member": ("length", "ends"),
    "load": ("N", "M_y", "M_z", "V_z"),
    "analysis": ("solver", "theory", "modes", "mesh_size", "pure_curves"),
    "nonlinear": ("criterion",),
    "design": ("method", "critical_loads"),
}
# For each table that a flag replaces: the flag, and the keys that it stands for.
WHOLE_TABLES = {
    "section": ("--section", ("shape", "size", "h", "b", "d", "lip", "t", "t_w", "t_f", "nodes", "walls")),
    "material": ("--material", ("preset", "name", "E_L", "E_T", "G_LT", "nu_LT", "E", "nu")),
    "load": ("A load's flag", ()),
}


def case_from_flags(
    file: Path | None, flags: Mapping[str, object], converged: bool = False
) -> Case | MeshCase:
    given = {name: value for name, value in flags.items() if value is not None}
    if file is None:
        if not {"section", "material"} <= given.keys():
            raise InputError(
                "solve",
                "there is no case to solve",
                'Give a case file, or flags: --section "I 200x200x10" --material E23',
            )
        return build_case(with_unit_load(with_flags({}, given)))
    if "units" in given and not is_cufsm(file):
        raise InputError("--units", "a case file states its own units", "Remove the flag")
    warnings: list[str] = []

    def change(keys: Keys) -> Keys:
        warnings.extend(dropped_keys(keys, given))
        return with_flags(keys, given)

    case = read_changed(file, change, converged)
    return dataclasses.replace(case, warnings=(*case.warnings, *warnings))


def dropped_keys(keys: Keys, given: Mapping[str, object]) -> list[str]:
    """Warnings that name what a flag removes from the file beyond the values that it stands for."""
    changed = with_flags(keys, given)
    warnings = []
    for table, (flag, replaced) in WHOLE_TABLES.items():
        old = look_up(keys, table)
        new = look_up(changed, table)
        kept = {normalise_key(key) for key in (*replaced, *(new if isinstance(new, dict) else ()))}
        if dropped := [key for key in old if normalise_key(key) not in kept] if isinstance(old, dict) else []:
            warnings.append(
                f"{flag} replaces the whole of [{table}], so these keys are dropped: {', '.join(dropped)}."
            )
    return warnings


def flag_keys(flags: Mapping[str, object]) -> dict[tuple[str, ...], str]:
    """The flag that sets each key."""
    places: dict[str, tuple[str, ...]] = {
        key: (table, key) for table, names in TABLES.items() for key in names
    }
    places["material"] = ("material",)
    return {
        places[name]: "--" + name.replace("_", "-")
        for name, value in flags.items()
        if value is not None and name in places
    }


def study_flags(keys: Keys, flags: Mapping[str, object], warnings: list[str]) -> Keys:
    """Adds to `warnings` what the flags drop."""
    if keys and flags["units"] is not None:
        raise InputError("--units", "a case file states its own units", "Remove the flag")
    given = {name: value for name, value in flags.items() if value is not None}
    warnings += dropped_keys(keys, given)
    return with_flags(keys, given)


def with_flags(keys: Keys, given: Mapping[str, object]) -> Keys:
    """A section, a material or a load replaces the file's whole table; other flags replace one key."""
    changes: Keys = {
        table: {key: given[key] for key in names if key in given} for table, names in TABLES.items()
    }
    changes = {table: values for table, values in changes.items() if values}
    if "section" in given:
        changes.setdefault("section", {})["size"] = given["section"]
    if "material" in given:
        changes["material"] = material_keys(str(given["material"]))
    if "units" in given:
        changes["units"] = given["units"]
    replaced = {"section", "material"} & given.keys() | {"load"} & changes.keys()
    return overridden(
        {key: value for key, value in keys.items() if normalise_key(key) not in replaced}, changes
    )
