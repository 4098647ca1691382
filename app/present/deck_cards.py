"""The cards of a CalculiX or Abaqus deck that describe a mesh of eight-node shells or of wedges."""

import re
from collections.abc import Iterator

import numpy as np

from ...model import Array


def number(value: float) -> str:
    """CalculiX reads twenty characters of a number."""
    return f"{value + 0.0:.12g}"


def comment(text: str) -> str:
    """Users' text must not start a line of its own, where it could pass for a keyword."""
    return "** " + re.sub(r"[^ -~]", "?", text)[:200]


def mesh_cards(points: Array, cells: Array, wall: Array) -> Iterator[str]:
    """The cells of wall i form the set WALL_i, counted from 1."""
    return _cards(points, cells[:, :8], "S8R", "WALL", wall)


def wedge_cards(points: Array, wedges: Array, material: Array) -> Iterator[str]:
    """Of 15 nodes. Those of material i form the set MATERIAL_i, counted from 1."""
    return _cards(points, wedges, "C3D15", "MATERIAL", material)


def _cards(points: Array, cells: Array, kind: str, name: str, group: Array) -> Iterator[str]:
    yield "*NODE, NSET=NALL"
    for node in np.unique(cells).tolist():
        yield f"{node + 1}, " + ", ".join(map(number, points[node]))
    for this_group in np.unique(group).tolist():
        yield f"*ELEMENT, TYPE={kind}, ELSET={name}_{this_group + 1}"
        for cell in np.flatnonzero(group == this_group).tolist():
            yield f"{cell + 1}, " + ", ".join(map(str, (cells[cell] + 1).tolist()))
