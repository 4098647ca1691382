"""A case from a file, from command-line flags, or from a file that flags change."""

from collections.abc import Mapping
from pathlib import Path

from ..model import Case, InputError
from ..model.errors import within
from ..model.units import unit_system
from .case import Keys, build_case, overridden, read_keys
from .designation import material_keys
from .tables import folded

TABLES = {
    "section": ("junction_stiffness",),
    "member": ("length", "ends"),
    "load": ("N", "M_y", "M_z", "V_z"),
    "analysis": ("solver", "theory", "modes", "mesh_size"),
}


def case_from_flags(file: Path | None, flags: Mapping[str, object]) -> Case:
    given = {name: value for name, value in flags.items() if value is not None}
    if file is None:
        if not {"section", "material"} <= given.keys():
            raise InputError(
                "solve",
                "there is no case to solve",
                'Give a case file, or flags: --section "I 200x200x10" --material E23',
            )
        # A load of one kilonewton, or one unit, makes the factor the critical load itself.
        metric = unit_system(str(given.get("units", "N-mm"))).force == "N"
        return build_case(_with_flags({"load": {"N": 1000 if metric else 1}}, given))
    if "units" in given:
        raise InputError("--units", "a case file states its own units", "Remove the flag")
    keys, warnings = read_keys(file)
    with within(str(file), ": "):
        return build_case(_with_flags(keys, given), warnings)


def _with_flags(keys: Keys, given: Mapping[str, object]) -> Keys:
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
    return overridden({key: value for key, value in keys.items() if folded(key) not in replaced}, changes)
