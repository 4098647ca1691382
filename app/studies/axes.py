"""The lists and ranges in a case file, and every combination of them."""

import copy
import itertools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple, get_args, get_origin

import numpy as np

from ...model import InputError
from ...model.base.errors import integer_in_range, suggestion, within
from ...model.base.units import NUMBER, Dimension, UnitSystem, column_title
from ..read.case_file.case import Keys, read_units
from ..read.case_file.fields import is_table, unwrapped
from ..read.case_file.quantities import quantity
from ..read.case_file.schema import CaseTable

MAX_ROWS = 1_000_000
RANGE_KEYS = ("from", "to", "step", "count", "log")
Steps = tuple[str | int, ...]


class Axis(NamedTuple):
    steps: Steps
    title: str
    values: list[Any]


def find_axes(keys: Keys) -> list[Axis]:
    """A list or a range is swept where the case file takes a single value."""
    return list(_search(keys, CaseTable, (), read_units(keys)))


def combinations(keys: Keys, axes: list[Axis]) -> Iterator[tuple[dict[str, Any], Keys]]:
    """The swept values by title, and the case that has them. The last axis changes fastest."""
    for values in itertools.product(*(axis.values for axis in axes)):
        case = copy.deepcopy(keys) if axes else keys
        for axis, value in zip(axes, values, strict=True):
            holder: Any = case
            for step in axis.steps[:-1]:
                holder = holder[step]
            holder[axis.steps[-1]] = value
        yield (
            {
                axis.title: "rigid" if value == math.inf else value
                for axis, value in zip(axes, values, strict=True)
            },
            case,
        )


def _search(value: Any, annotation: Any, steps: Steps, system: UnitSystem | None) -> Iterator[Axis]:
    kind, dimension = unwrapped(annotation)
    container = get_origin(kind)
    if is_table(kind):
        if isinstance(value, dict):
            for key, entry in value.items():
                if name := kind.spelling(key):
                    yield from _search(entry, kind.fields[name], (*steps, key), system)
    elif container in (dict, list):
        if isinstance(value, container):
            entries = value.items() if container is dict else enumerate(value)
            for step, entry in entries:
                yield from _search(entry, get_args(kind)[-1], (*steps, step), system)
    elif isinstance(value, list | dict):
        place = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in steps)[1:]
        if not value or len(steps) == 1:
            raise InputError(place, "this cannot be swept" if value else "the list is empty", "Give a value")
        with within(place):
            values = _spread(value, dimension or NUMBER, system) if isinstance(value, dict) else value
        values = [
            round(entry_value)
            if kind is int and isinstance(value, dict)
            else _converted(entry_value, dimension, system)
            for entry_value in values
        ]
        yield Axis(steps, column_title(place, dimension or NUMBER, system.name if system else None), values)


def _converted(value: Any, dimension: Dimension | None, system: UnitSystem | None) -> Any:
    """In the case's units. Words and mistakes are left for the row that has them."""
    try:
        return quantity(value, dimension, system) if dimension and isinstance(value, str) else value
    except InputError:
        return value


def _spread(given: Keys, dimension: Dimension, system: UnitSystem | None) -> list[float]:
    keys = {key.casefold(): value for key, value in given.items()}
    if unknown := keys.keys() - RANGE_KEYS:
        key = min(unknown)
        raise InputError(key, "a range has no such key", suggestion(key, RANGE_KEYS))
    if (
        not {"from", "to"} <= keys.keys()
        or ("step" in keys) == ("count" in keys)
        or ("step" in keys and keys.get("log"))
    ):
        raise InputError(
            "from", "the range is not clear", "Give from, to, and step or count; log = true goes with count"
        )
    sizes = {}
    for key in keys.keys() & {"from", "to", "step"}:
        with within(key):
            sizes[key] = quantity(keys[key], dimension, system)
    start = sizes["from"]
    end = sizes["to"]
    if "step" in sizes:
        steps = (end - start) / sizes["step"] if sizes["step"] else -1
        if not 0 <= steps < MAX_ROWS:
            raise InputError(
                "step", f"this does not reach the end in {MAX_ROWS:,} steps", "Check its size and sign"
            )
        values = start + sizes["step"] * np.arange(math.floor(steps + 1e-9) + 1)
    elif keys.get("log") and start * end <= 0:
        raise InputError("log", "a logarithmic range cannot touch zero", "Start above zero")
    else:
        values = (np.geomspace if keys.get("log") else np.linspace)(
            start, end, integer_in_range("count", keys["count"], 1, MAX_ROWS)
        )
    return [float(f"{value:.12g}") for value in values]
