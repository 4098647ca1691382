"""Write the meshes in this folder with Gmsh (pip install gmsh): python make_meshes.py"""

import gmsh

CHANNEL = [(60, -50), (0, -50), (0, 50), (60, 50)]
PLATE = [(0, 0), (100, 0)]
# For each file: the section, the element size and order, and how triangles are joined into quadrilaterals.
FILES = {
    "plate-triangle.msh": (PLATE, 22, 1, None),
    "plate-triangle6.inp": (PLATE, 25, 2, None),
    "plate-mixed.msh2": (PLATE, 20, 1, 0),
    "plate-quad.inp": (PLATE, 20, 1, 1),
    "plate-quad8.msh": (PLATE, 25, -2, 1),
    "channel-quad9.msh": (CHANNEL, 30, 2, 1),
}
LENGTH = 200


def write(name, outline, size, order, recombination):
    gmsh.clear()
    geo, model = gmsh.model.geo, gmsh.model
    start, end = ([geo.addPoint(x, y, z, size) for y, z in outline] for x in (0, LENGTH))
    along = [geo.addLine(*pair) for pair in zip(start, end, strict=True)]
    first, last = ([geo.addLine(*ring[i : i + 2]) for i in range(len(ring) - 1)] for ring in (start, end))
    walls = [
        geo.addPlaneSurface([geo.addCurveLoop([along[i], last[i], -along[i + 1], -first[i]])])
        for i in range(len(first))
    ]
    geo.synchronize()
    groups = {
        "walls": (2, walls),
        "start": (1, first),
        "end": (1, last),
        "rim": (1, first + last + along),
        "corner": (0, start[:1]),
    }
    for group, (dimension, tags) in groups.items():
        model.addPhysicalGroup(dimension, tags, name=group)
    options = {
        "ElementOrder": abs(order),
        "SecondOrderIncomplete": order < 0,
        "RecombineAll": recombination is not None,
        "RecombinationAlgorithm": recombination or 0,
        "SaveGroupsOfNodes": 1,
        "MshFileVersion": 2.2 if name.endswith("2") else 4.1,
    }
    for option, value in options.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    model.mesh.generate(2)
    gmsh.write(name.removesuffix("2"))


if __name__ == "__main__":
    gmsh.initialize(["", "-v", "1"])
    for name, arguments in FILES.items():
        write(name, *arguments)
    gmsh.finalize()
