"""The nodes, elements and sets of an Abaqus deck, as a meshio mesh.

meshio's own reader lacks the element names that Gmsh and CalculiX use, and gives sets to the wrong
elements where a set is named twice or a block has none.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...model import InputError

# For each cell type: its number of nodes, and its names.
ELEMENTS = {
    "line": (2, "T[23]D2|B[23]1"),
    "line3": (3, "T[23]D3|B[23]2"),
    "triangle": (3, "S3.*|STRI3|CPS3|M3D3"),
    "triangle6": (6, "S6|STRI65|CPS6|M3D6"),
    "quad": (4, "S4.*|CPS4R?|M3D4R?"),
    "quad8": (8, "S8.*|CPS8R?|M3D8R?"),
    "quad9": (9, "S9R5|M3D9R?"),
}
NOT_READ = ("INCLUDE", "SYSTEM", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY")
LONGEST_RANGE = 10_000_000


def read_inp(text: str, place: str) -> Any:
    import meshio

    nodes: dict[int, list[float]] = {}
    blocks: list[tuple[str, Any]] = []
    sets: dict[str, dict[str, list[int]]] = {"NSET": defaultdict(list), "ELSET": defaultdict(list)}
    parts = 0
    for keyword, options, rows in _cards(text):
        parts += keyword == "INSTANCE"
        if keyword in NOT_READ or "INPUT" in options or (keyword == "INSTANCE" and (rows or parts > 1)):
            raise InputError(
                place,
                f"*{keyword} is not read",
                "Write a flat deck of one part, with every node and element listed",
            )
        if keyword == "NODE":
            nodes |= {int(number): [*map(float, rest), 0.0, 0.0][:3] for number, *rest in rows}
            sets["NSET"][options.get("NSET", "")] += [int(row[0]) for row in rows]
        elif keyword == "ELEMENT":
            kind = next(
                (kind for kind, (_, names) in ELEMENTS.items() if re.fullmatch(names, options["TYPE"])), None
            )
            if kind is None:
                raise InputError(
                    place,
                    f"it has elements of type {options['TYPE']}",
                    "Mesh the mid-surface with shell elements",
                )
            table = np.array([int(value) for row in rows for value in row], int).reshape(
                -1, 1 + ELEMENTS[kind][0]
            )
            blocks.append((kind, table[:, [0, 1, 3, 2]] if kind == "line3" else table))
            sets["ELSET"][options.get("ELSET", "")] += table[:, 0].tolist()
        elif keyword in sets:
            sets[keyword][options[keyword]] += _members(rows, "GENERATE" in options, sets[keyword])
    index = {number: i for i, number in enumerate(nodes)}
    return meshio.Mesh(
        np.reshape(list(nodes.values()), (-1, 3)),
        [(kind, np.vectorize(index.__getitem__, [int])(table[:, 1:])) for kind, table in blocks],
        point_sets={
            name: [index[node] for node in members if node in index]
            for name, members in sets["NSET"].items()
            if name
        },
        cell_sets={
            name: [np.flatnonzero(np.isin(table[:, 0], members)) for _, table in blocks]
            for name, members in sets["ELSET"].items()
            if name
        },
    )


def _cards(text: str) -> Iterator[tuple[str, dict[str, str], list[list[str]]]]:
    """Each keyword with its options and rows, in upper case as Abaqus takes them."""
    plain = re.sub(r'(?m)^[ \t]*\*\*.*$|"', "", text.upper())
    for card in re.split(r"(?m)^[ \t]*\*", plain)[1:]:
        head, *rows = (
            [cell.strip() for cell in line.split(",") if cell.strip()] for line in card.split("\n")
        )
        options = {key.strip(): value.strip() for key, _, value in (word.partition("=") for word in head[1:])}
        yield head[0], options, [row for row in rows if row]


def _members(rows: list[list[str]], generate: bool, known: dict[str, list[int]]) -> list[int]:
    members: list[int] = []
    for row in rows:
        if generate:
            first, last, step = [*map(int, row), 1][:3]
            if last - first > LONGEST_RANGE:
                raise ValueError(f"a set spans over {LONGEST_RANGE:,} numbers")
            members += range(first, last + 1, step)
        else:
            members += [number for word in row for number in (known[word] if word in known else [int(word)])]
    return members
