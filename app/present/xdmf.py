"""Nine-node cells or 18-node wedges as XDMF with the numbers inline. meshio's writer needs h5py even for that."""

from collections.abc import Mapping
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement

from ...model import Array


def write_xdmf(
    path: Path, points: Array, cells: Array, point_data: Mapping[str, Array], cell_data: Mapping[str, Array]
) -> None:
    root = Element("Xdmf", Version="3.0")
    grid = SubElement(SubElement(root, "Domain"), "Grid", Name="Grid")
    _add_numbers(SubElement(grid, "Geometry", GeometryType="XYZ"), points)
    sizes = {"NumberOfElements": str(len(cells)), "NodesPerElement": str(cells.shape[1])}
    topology = "Quadrilateral_9" if cells.shape[1] == 9 else "Wedge_18"
    _add_numbers(SubElement(grid, "Topology", sizes, TopologyType=topology), cells)
    for centre, arrays in (("Node", point_data), ("Cell", cell_data)):
        for name, values in arrays.items():
            kind = "Scalar" if values.ndim == 1 else "Vector"
            _add_numbers(SubElement(grid, "Attribute", Name=name, AttributeType=kind, Center=centre), values)
    ElementTree(root).write(path, "utf-8", xml_declaration=True)


def _add_numbers(parent: Element, values: Array) -> None:
    kind = "Float" if values.dtype.kind == "f" else "Int"
    shape = " ".join(map(str, values.shape))
    item = SubElement(parent, "DataItem", DataType=kind, Dimensions=shape, Format="XML", Precision="8")
    item.text = "\n".join(" ".join(map(repr, row)) for row in values.reshape(len(values), -1).tolist())
