"""A nonlinear path as files for other programs."""

import csv
import io
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from ...model import InputError, NonlinearResult
from ...model.base.files import replacing, write_text
from ...model.base.units import LENGTH, column_title


def write_path(path: Path, result: NonlinearResult) -> None:
    """Every step."""
    columns = {name: values.tolist() for name, values in vars(result.steps).items() if values is not None}
    lengths = ("deflection", "sideways", "shortening")
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(
        [column_title(name, LENGTH, result.units) if name in lengths else name for name in columns]
    )
    writer.writerows(zip(*columns.values(), strict=True))
    write_text(path, text.getvalue())


def write_step(path: Path, result: NonlinearResult, step: int) -> None:
    """The imperfect shape, with the step's displacement and failure index on it."""
    import meshio

    shapes = result.shapes
    point_data = {"displacement": shapes.displacement[step]}
    if shapes.failure_index is not None:
        point_data["failure_index"] = shapes.failure_index[step]
    cell_data = {
        "thickness": [shapes.thickness],
        "wall": [shapes.wall],
        "factor": [np.full(len(shapes.cells), result.steps.factor[step])],
    }
    with replacing(path) as scratch:
        meshio.vtu.write(
            scratch, meshio.Mesh(shapes.points, [("quad9", shapes.cells)], point_data, cell_data)
        )


def write_series(path: Path, result: NonlinearResult) -> None:
    """A ParaView collection, whose steps lie in a folder beside it. Its time is the step, since the load may fall."""
    folder = path.with_name(f"{path.stem}-steps")
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            str(folder), f"this folder cannot be made ({error.strerror})", "Give another name"
        ) from None
    root = Element("VTKFile", type="Collection", version="0.1")
    collection = SubElement(root, "Collection")
    for step in range(len(result.steps.factor)):
        name = f"{step:03}.vtu"
        write_step(folder / name, result, step)
        SubElement(collection, "DataSet", timestep=str(step), file=f"{folder.name}/{name}")
    write_text(path, tostring(root, "unicode", xml_declaration=True))
