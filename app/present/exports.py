"""Results and models as files for other programs."""

import csv
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ...model import Array, InputError, Mode, Signature, Surface
from ...model.base.errors import positive
from ...model.base.files import replacing, write_text
from ...model.base.units import LENGTH, column_title
from ...model.results.vibration import AnyMode
from .deck_cards import comment, mesh_cards, number, wedge_cards
from .xdmf import write_xdmf


def write_curve(path: Path, curve: Signature) -> None:
    columns: dict[str, Any] = {
        column_title(
            "length" if curve.ends else "half_wavelength", LENGTH, curve.units
        ): curve.half_wavelength,
        "factor": curve.factor,
    }
    columns |= {f"factor_{i}": values for i, values in enumerate(curve.factors.T[1:], 2)}
    columns |= {f"pure_{name}": values for name, values in curve.pure.items()}
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*columns, "kind"])
    for row, kind in zip(np.column_stack(list(columns.values())).tolist(), curve.kind, strict=True):
        writer.writerow([*(value if value < np.inf else "" for value in row), kind])
    write_text(path, text.getvalue())


def write_imperfect(path: Path, mode: Mode, amplitude: float | None) -> None:
    if amplitude is None:
        raise InputError(
            str(path), "an imperfect mesh needs its amplitude", "Give amplitude, or save the case for a deck"
        )
    surface = mode.surface
    size = positive("imperfection", amplitude, "the amplitude")
    nodes = surface.cells[:, :8] if surface.wedges is None else surface.wedges[:, :15]
    points = (
        surface.points
        + size / np.linalg.norm(surface.displacement[nodes], axis=2).max() * surface.displacement
    )
    lines = [comment(f"The {mode.kind} mode (factor {mode.factor:.6g}) as an imperfection of {size:g}.")]
    if surface.material is not None:
        lines += wedge_cards(points, nodes, surface.material)
    else:
        for wall, cell in zip(*np.unique(surface.wall, return_index=True), strict=True):
            lines.append(comment(f"WALL_{wall + 1} is {number(surface.thickness[cell])} thick."))
        lines += mesh_cards(points, surface.cells, surface.wall)
    write_text(path, "\n".join(lines) + "\n")


def write_modes(path: Path, modes: Mapping[str, AnyMode]) -> None:
    """Strip modes differ in length, so each distinct mesh is a `part`, on which the other modes are zero."""
    import meshio

    parts: list[Surface] = []
    part_of = {}
    for name, mode in modes.items():
        same = [np.array_equal(part.points, mode.surface.points) for part in parts]
        part_of[name] = same.index(True) if any(same) else len(parts)
        if not any(same):
            parts.append(mode.surface)
    # Parts lie side by side along y, the first where it belongs.
    aside = np.array([0, 1.5 * np.ptp(parts[0].points[:, 1:], axis=0).max(), 0])
    starts = np.cumsum([0, *(len(part.points) for part in parts)])

    def on_own_part(name: str) -> Array:
        values = np.zeros((starts[-1], 3))
        values[starts[part_of[name]] : starts[part_of[name] + 1]] = modes[name].surface.displacement
        return values

    exported = [part.exported for part in parts]
    cell_data = {key: np.concatenate([values[key] for _, values in exported]) for key in exported[0][1]}
    cell_data["part"] = np.repeat(np.arange(len(parts)), [len(cells) for cells, _ in exported])
    for name, mode in modes.items():
        key, value = ("factor", mode.factor) if isinstance(mode, Mode) else ("frequency", mode.frequency)
        cell_data[f"{name}_{key}"] = value * (cell_data["part"] == part_of[name])
    points = np.concatenate([part.points + i * aside for i, part in enumerate(parts)])
    cells = np.concatenate([cells + start for (cells, _), start in zip(exported, starts, strict=False)])
    point_data = {name: on_own_part(name) for name in modes}
    with replacing(path) as scratch:
        if path.suffix.lower() == ".vtu":
            blocks = {key: [values] for key, values in cell_data.items()}
            kind = "quad9" if parts[0].wedges is None else "wedge18"
            meshio.vtu.write(scratch, meshio.Mesh(points, [(kind, cells)], point_data, blocks))
        else:
            write_xdmf(scratch, points, cells, point_data, cell_data)
