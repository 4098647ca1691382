"""The case of one row of a table: its cells laid over the base case."""

from typing import Any

from ...model.base.errors import within
from ...model.section.material import PRESETS
from ..read.case_file.case import Keys, look_up, overridden, read_units
from ..read.case_file.designation import (
    RADII,
    material_keys,
    named_shape,
    section_keys,
    split_designation,
    split_radii,
)
from ..read.case_file.fields import normalise_key

# A row's values, by the steps to their keys.
Changes = dict[tuple[str, ...], Any]
SIZE = ("section", "size")
SHAPE = ("section", "shape")
MATERIAL = ("material",)
SIZES = ("size", "h", "b", "d", "lip", "t", "t_w", "t_f")
CONSTANTS = ({"E_L", "E_T", "G_LT", "nu_LT"}, {"E", "nu"})


def with_row(base: Keys, cells: Changes, size_is_a_name: bool, warnings: list[str]) -> Keys:
    """A row's material or size replaces the base's whole; its other cells replace one key.

    `size_is_a_name` says that the size's column has a looser heading, such as "profile".
    """
    keys = dict(base)
    changes = dict(cells)
    if MATERIAL in changes:
        keys = {key: value for key, value in base.items() if normalise_key(key) != "material"}
        with within("material"):
            keys["material"] = _material(base, str(changes.pop(MATERIAL)), changes)
    if SIZE in changes:
        _read_name(base, changes, size_is_a_name, warnings)
    replaced = _replaced_sizes(changes)
    for key, table in keys.items():
        if normalise_key(key) == "section" and isinstance(table, dict):
            keys[key] = {name: value for name, value in table.items() if normalise_key(name) not in replaced}
    tables: Keys = {}
    for steps, value in changes.items():
        holder = tables
        for step in steps[:-1]:
            holder = holder.setdefault(step, {})
        holder[steps[-1]] = value
    return overridden(keys, tables)


def _material(base: Keys, name: str, changes: Changes) -> Keys:
    """Beside all its constants, a name that is not known is only a label."""
    named = look_up(base, "materials", {})
    if isinstance(named, dict) and (table := look_up(named, name)):
        return dict(table) if isinstance(table, dict) else {"preset": table}
    given = {steps[1] for steps in changes if steps[0] == "material"}
    if "=" not in name and name.upper() not in PRESETS and any(needed <= given for needed in CONSTANTS):
        return {"name": name}
    return material_keys(name)


def _read_name(base: Keys, changes: Changes, is_loose: bool, warnings: list[str]) -> None:
    """A name with no sizes, or a loose one beside all the sizes, gives the shape and any radii alone."""
    name = str(changes[SIZE])
    section_keys_set = {steps[1] for steps in changes if steps[0] == "section"}
    shape = named_shape(name)
    has_sizes = bool(split_designation(name)[1])
    is_sized = bool(section_keys_set & {"h", "d"}) and (
        shape is None
        or (bool(section_keys_set & {"t", "t_w"}) and ("b" in section_keys_set or "d" in section_keys_set))
    )
    if not ((shape and not has_sizes) or (is_loose and is_sized)):
        return
    del changes[SIZE]
    if shape and split_radii(split_designation(name)[1])[1]:
        for key, value in section_keys(name, system=read_units(base)).items():
            if key in RADII.values():
                changes.setdefault(("section", key), value)
    if SHAPE not in changes and shape:
        changes[SHAPE] = shape
    elif SHAPE not in changes:
        warnings.append(f"The name {name[:40]!r} gives no shape, so that of the base case is taken.")
    elif shape and named_shape(str(changes[SHAPE])) != shape:
        warnings.append(f"The name {name[:40]!r} is not of shape {changes[SHAPE]}, which is taken.")


def _replaced_sizes(changes: Changes) -> set[str]:
    """The keys of the base's section that the row's stand in for."""
    section_keys_set = {steps[1] for steps in changes if steps[0] == "section"}
    replaced = set()
    if "size" in section_keys_set:
        has_shape = not str(changes[SIZE]).lstrip()[:1].isdigit()
        return {*SIZES, "shape"} if has_shape else set(SIZES)
    if "t" in section_keys_set:
        replaced |= {"t_w", "t_f"}
    if {"t_w", "t_f"} <= section_keys_set:
        replaced.add("t")
    if section_keys_set & {"h", "d"}:
        replaced |= {"h", "d"}
    return replaced
