"""Flags laid over the keys of a case. The command line and the page's address both give them."""

from collections.abc import Mapping

from .case_file.case import Keys, look_up, overridden
from .case_file.designation import material_keys
from .case_file.fields import normalise_key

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
