"""Sections and materials written on one line: "I 200x200x10", "E_L=23 GPa, E_T=7 GPa, ..."."""

import re

from ....model import InputError
from ....model.base.errors import choice
from ....model.base.units import UnitSystem
from ....model.section.shapes import SHAPES
from .quantities import normalise_text, split_number

ALIASES = {
    "h": "I", "w": "I", "wf": "I", "u": "C", "channel": "C", "rhs": "box", "shs": "box", "angle": "L", "tee": "T",
    "zed": "Z", "lipped-channel": "lipped-C", "chs": "tube",
}  # fmt: skip
SIZES: dict[str, list[tuple[str, ...]]] = {
    "tube": [("d", "t")],
    "lipped-C": [("h", "b", "lip", "t"), ("h", "b", "lip", "t_w", "t_f")],
}
USUAL_SIZES: list[tuple[str, ...]] = [("h", "b", "t"), ("h", "b", "t_w", "t_f")]
# These are often named by one side and the thickness.
EQUAL_SIDED = ("L", "box")
RADIUS = re.compile(r"[ ,]*(?<![a-z])(ro?) ?=? ?(?=[\d.])", re.IGNORECASE)
RADII = {"r": "radius", "ro": "outer_radius"}
INCH_PARTS = ("2", "4", "8", "16", "32", "64")


def shape_name(text: object) -> str:
    name = ALIASES.get(str(text).strip().casefold().replace(" ", "-").replace("_", "-"), text)
    return choice("shape", name, [*SHAPES, "custom", "outline"])


def split_designation(text: str) -> tuple[str, str]:
    """The words before the first digit, and the rest."""
    match = re.fullmatch(r"([^\d.]*)(.*)", normalise_text(text))
    assert match
    return match[1].rstrip(" -"), match[2]


def named_shape(text: str) -> str | None:
    """The shape that a profile's name starts with, if it does."""
    try:
        return shape_name(split_designation(text)[0])
    except InputError:
        return None


def section_keys(text: str, shape: str | None = None, system: UnitSystem | None = None) -> dict[str, str]:
    """The keys of [section] for "I 200x100x10 r10" or "8 x 8 x 3/8 in". The last size's unit serves all."""
    words, numbers = split_designation(text)
    if not numbers or not (words or shape):
        raise InputError(
            "size", f"{text[:60]!r} is not a shape and its sizes", 'Write it like "I 200x100x10"'
        )
    name = shape_name(words or shape)
    if shape and shape_name(shape) != name:
        raise InputError("size", f"{text[:60]!r} is not of shape {shape}", "Give the shape once")
    numbers, radii = split_radii(numbers)
    is_metric = system is not None and system.force == "N"
    sizes = re.split(r" ?[x×X*] ?", numbers)
    sizes[-1:] = _thicknesses(sizes[-1], is_metric) if name != "tube" else sizes[-1:]
    if name in EQUAL_SIDED and len(sizes) == 2:
        sizes.insert(0, sizes[0])
    layouts = SIZES.get(name, USUAL_SIZES)
    keys = next((keys for keys in layouts if len(keys) == len(sizes)), None)
    if keys is None:
        remedy = "Give " + " or ".join(" x ".join(keys) for keys in layouts)
        raise InputError("size", f"{text[:60]!r} has {len(sizes)} sizes", remedy)
    units = [_unit(size) for size in sizes]
    given = (size if its_unit else f"{size} {units[-1]}" for size, its_unit in zip(sizes, units, strict=True))
    for size in radii.values():
        if not units[-1] and _unit(size) and not (system and _unit(size) == system.length):
            raise InputError(
                "size",
                f"{_unit(size)} may be the unit of the radius alone, or of all the sizes",
                'Give the sizes their unit too, as in "I 8x8x3/8 in r1/2"',
            )
    radii = {key: size if _unit(size) else f"{size} {units[-1]}" for key, size in radii.items()}
    return {"shape": name, **dict(zip(keys, given, strict=True)), **radii}


def _unit(size: str) -> str:
    try:
        return split_number(size)[1]
    except InputError as error:
        raise InputError("size", error.cause, error.remedy) from None


def split_radii(numbers: str) -> tuple[str, dict[str, str]]:
    """The sizes, and the keys for "r10" and "ro0" after them."""
    sizes, *rest = RADIUS.split(numbers)
    radii = {RADII[mark.lower()]: value for mark, value in zip(rest[::2], rest[1::2], strict=True)}
    if 2 * len(radii) < len(rest):
        raise InputError("size", "a radius is given twice", 'Write it like "C 200x60x10 r10 ro0"')
    return sizes, radii


def _thicknesses(size: str, is_metric: bool) -> list[str]:
    """As a rule 10/12 is a web and a flange, and 3/8 a fraction of an inch."""
    match = re.fullmatch(r"(\d{1,6}(?:[.,]\d+)?) ?/ ?(\d{1,6}(?:[.,]\d+)?) ?([^\d/]*)", size)
    if not match:
        return [size]
    top, bottom, unit = match.groups()
    if unit:
        is_metric = unit.casefold() in ("mm", "cm", "m")
    is_fraction = top.isdigit() and bottom in INCH_PARTS and int(top) < int(bottom)
    if is_fraction and not is_metric:
        return [size]
    if (is_fraction and int(top) % 2) or not is_metric:
        raise InputError(
            "size",
            f"{top}/{bottom} may be a fraction of an inch, or t_w/t_f",
            f'End the size in "in" for inches, with halves, quarters or eighths; or write {top}x{bottom}',
        )
    return [top, f"{bottom} {unit}".strip()]


def material_keys(text: str) -> dict[str, str]:
    """The keys of [material] for "E23", "E23, G_LT=3.5 GPa" or "E=210000, nu=0.3"."""
    keys = {}
    for item in re.split(r"[,;]\s*(?=[A-Za-z])|\s+(?=\w+\s*=)", text.strip()):
        key, equals, value = item.partition("=")
        name = key.strip() if equals else "preset"
        if name in keys:
            raise InputError(f"material.{name}", "this key is given twice", "Remove one")
        keys[name] = (value if equals else key).strip()
    return keys
