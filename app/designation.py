"""Sections and materials written on one line: "I 200x200x10", "E_L=23 GPa, E_T=7 GPa, ..."."""

import re

from ..model import InputError
from ..model.errors import choice
from ..model.shapes import SHAPES
from .quantities import split_number, tidy

ALIASES = {
    "h": "I", "w": "I", "wf": "I", "u": "C", "channel": "C", "rhs": "box", "shs": "box", "angle": "L", "tee": "T",
    "zed": "Z", "lipped-channel": "lipped-C", "chs": "tube",
}  # fmt: skip
SIZES: dict[str, list[tuple[str, ...]]] = {
    "tube": [("d", "t")],
    "lipped-C": [("h", "b", "lip", "t"), ("h", "b", "lip", "t_w", "t_f")],
}
USUAL_SIZES: list[tuple[str, ...]] = [("h", "b", "t"), ("h", "b", "t_w", "t_f")]


def shape_name(text: object) -> str:
    name = ALIASES.get(str(text).strip().casefold().replace(" ", "-").replace("_", "-"), text)
    return choice("shape", name, [*SHAPES, "custom"])


def section_keys(text: str, shape: str | None = None, unit: str = "") -> dict[str, str]:
    """The keys of [section] for "I 200x100x10" or "8 x 8 x 3/8 in". A unit at the end serves all sizes."""
    match = re.fullmatch(r"([^\d.]*?)[ -]*([\d.].*)", tidy(text))
    if not match or not (match[1] or shape):
        raise InputError("size", f"{text!r} is not a shape and its sizes", 'Write it like "I 200x100x10"')
    name = shape_name(match[1] or shape)
    if shape and shape_name(shape) != name:
        raise InputError("size", f"{text!r} is not of shape {shape}", "Give the shape once")
    sizes = re.split(r" ?[x×X*] ?", match[2])
    layouts = SIZES.get(name, USUAL_SIZES)
    for keys in layouts:
        if len(keys) == len(sizes):
            try:
                units = [split_number(size)[1] for size in sizes]
            except InputError as error:
                raise InputError("size", error.cause, error.remedy) from None
            given = (
                size if own else f"{size} {units[-1] or unit}" for size, own in zip(sizes, units, strict=True)
            )
            return {"shape": name, **dict(zip(keys, given, strict=True))}
    raise InputError(
        "size",
        f"{text!r} has {len(sizes)} sizes",
        "Give " + " or ".join(" x ".join(keys) for keys in layouts),
    )


def material_keys(text: str) -> dict[str, str]:
    """The keys of [material] for "E23", "E23, G_LT=3.5 GPa" or "E=210000, nu=0.3"."""
    keys = {}
    for item in re.split(r"[,;]\s*(?=[A-Za-z])|\s+(?=\w+\s*=)", text.strip()):
        key, equals, value = item.partition("=")
        keys[key.strip() if equals else "preset"] = (value if equals else key).strip()
    return keys
