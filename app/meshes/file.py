"""A mesh file, through meshio: its shell cells and its named groups."""

import contextlib
import io
import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...model import Array, InputError
from ..files import check_readable, read_text
from .inp import read_inp

LARGEST_MESH = 100  # MB
READERS = {".msh": "gmsh", ".inp": "abaqus", ".vtu": "vtu", ".vtk": "vtk", ".xdmf": "xdmf"}
CORNERS = {"triangle": 3, "triangle6": 3, "quad": 4, "quad8": 4, "quad9": 4}
MARKERS = ("vertex", "line", "line3")


class Group(NamedTuple):
    cells: list[int]
    edges: list[list[int]]  # their two corners
    points: list[int]


class MeshFile(NamedTuple):
    points: Array
    cells: Array  # [cell, 9]: four corners, the middle of the side after each, the centre; -1 where there is none
    groups: dict[str, Group]
    warnings: list[str]


def read_mesh(path: Path) -> MeshFile:
    mesh = _read(path)
    for block in mesh.cells:
        if block.type not in CORNERS and block.type not in MARKERS:
            raise InputError(
                str(path),
                f"it has elements of type {block.type}",
                "Mesh the mid-surface with first- or second-order quadrilaterals or triangles",
            )
    shells = [_nine_columns(block.data, CORNERS[block.type]) for block in mesh.cells if block.type in CORNERS]
    if not sum(map(len, shells)):
        raise InputError(
            str(path),
            "it has no shell elements",
            "Mesh the surfaces, and in Gmsh put them in a physical group",
        )
    points, cells = (
        np.pad(np.asarray(mesh.points, float), ((0, 0), (0, 3 - mesh.points.shape[1]))),
        np.concatenate(shells),
    )
    if not np.isfinite(points).all() or cells.max() >= len(points) or cells[:, :3].min() < 0:
        raise InputError(str(path), "a node is missing or has no finite position", "Write the mesh again")
    # Gmsh's older format repeats a cell for each group that it is in.
    _, first, place = np.unique(np.sort(cells, axis=1), axis=0, return_index=True, return_inverse=True)
    notes = [f"Only the nodes, elements and sets of {path.name} are read."] * (path.suffix.lower() == ".inp")
    if path.suffix.lower() == ".inp" and any(block.type.startswith("line") for block in mesh.cells):
        notes.append(f"The line elements of {path.name} mark edges; they add no stiffness as beams.")
    return MeshFile(points, cells[first], _groups(mesh, place.ravel()), notes)


def _read(path: Path) -> Any:
    import meshio

    if path.suffix.lower() not in READERS:
        raise InputError(
            str(path), "this kind of mesh file is not known", "Give one of " + ", ".join(READERS)
        )
    check_readable(path, LARGEST_MESH)
    try:
        with contextlib.redirect_stderr(io.StringIO()), warnings.catch_warnings(action="ignore"):
            if path.suffix.lower() == ".inp":
                return read_inp(read_text(path, LARGEST_MESH)[0], str(path))
            return getattr(meshio, READERS[path.suffix.lower()]).read(str(path))
    except InputError:
        raise
    except Exception as error:  # meshio raises whatever its parser met
        raise InputError(
            str(path),
            f"the mesh cannot be read ({str(error)[:80] or type(error).__name__})",
            "Write it again",
        ) from None


def _nine_columns(nodes: Array, corners: int) -> Array:
    cells = np.full((len(nodes), 9), -1)
    cells[:, (list(range(9)) if corners == 4 else [0, 1, 2, 4, 5, 6])[: nodes.shape[1]]] = nodes
    return cells


def _groups(mesh: Any, place: Array) -> dict[str, Group]:
    """From cell and point sets, Gmsh's physical groups, and whole-number arrays (as "array=value")."""
    groups: dict[str, Group] = defaultdict(lambda: Group([], [], []))
    names = {
        tuple(map(int, value)): name for name, value in mesh.field_data.items() if np.shape(value) == (2,)
    }
    start = 0
    for number, block in enumerate(mesh.cells):
        sets = {
            name: parts[number]
            for name, parts in mesh.cell_sets.items()
            if len(parts) > number and not name.startswith("gmsh:")
        }
        for array, parts in mesh.cell_data.items():
            for value, members in _by_value(parts[number]):
                if array == "gmsh:physical":
                    sets.setdefault(names.get((value, block.dim), str(value)), members)
                elif not array.startswith("gmsh:"):
                    sets[f"{array}={value}"] = members
        for name, members in sets.items():
            chosen = np.asarray([] if members is None else members, int)
            if block.type in CORNERS:
                groups[name].cells.extend(place[start + chosen].tolist())
            elif block.type == "vertex":
                groups[name].points.extend(block.data[chosen, 0].tolist())
            else:
                groups[name].edges.extend(block.data[chosen, :2].tolist())
        start += len(block.data) * (block.type in CORNERS)
    for name, members in mesh.point_sets.items():
        groups[name].points.extend(np.asarray(members, int).tolist())
    for array, values in mesh.point_data.items():
        for value, members in _by_value(values):
            groups[f"{array}={value}"].points.extend(members.tolist())
    return {name: group for name, group in groups.items() if any(group)}


def _by_value(values: Array) -> list[tuple[int, Array]]:
    if (
        values.size != len(values)
        or not np.array_equal(values, np.rint(values))
        or len(distinct := np.unique(values)) > 1000
    ):
        return []
    return [(int(value), np.flatnonzero(values == value)) for value in distinct]
