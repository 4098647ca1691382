"""The medial axis of an outline: the centres of the circles that touch it twice from inside."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .mesh import triangulate
from .rings import Region, flattened, mean_thickness, oriented, perimeter, straight_sides
from .sizing import depths

POINTS_PER_THICKNESS = 3
MAX_POINTS = 6000
# A branch that stands out of its root's circle by less than this many radii leads to a mere corner.
LEAST_BRANCH = 1.0

Graph = dict[int, set[int]]


def medial_axis(region: Region) -> tuple[list[complex], list[float], Graph]:
    """Centres, radii, and which of them are neighbours, without the branches that run into corners."""
    import shapely

    points, loops = _dense_boundary(region)
    triangles = _delaunay(points, loops)
    centres = []
    spacing = []
    owner: dict[tuple[int, int], int] = {}
    for number, (a, b, c) in enumerate(triangles):
        first = points[b] - points[a]
        ratio = (points[c] - points[a]) / first
        centres.append(points[a] + first * (ratio - abs(ratio) ** 2) / (2j * ratio.imag))
        spacing.append(abs(first) * max(1, abs(ratio), abs(ratio - 1)) / 2)
        owner |= {(a, b): number, (b, c): number, (c, a): number}
    boundary = shapely.MultiLineString([shapely.LinearRing(flattened(ring)).coords for ring in region.rings])
    radii = shapely.distance(shapely.points(np.real(centres), np.imag(centres)), boundary).tolist()
    graph: Graph = {number: set() for number in range(len(centres))}
    for (a, b), number in owner.items():
        if (b, a) in owner:
            graph[number].add(owner[b, a])
    # Where a wall is thinner than the points are apart, they say nothing of its middle.
    for node in [node for node in graph if len(graph[node]) == 1]:
        while len(graph[node]) == 1 and radii[node] < spacing[node] / 2:
            [following] = graph.pop(node)
            graph[following].discard(node)
            node = following
    while corners := _corner_branches(graph, centres, radii):
        for node in corners:
            for other in graph.pop(node):
                graph[other].discard(node)
    return centres, radii, graph


def _delaunay(points: list[complex], loops: list[list[int]]) -> list[list[int]]:
    """The triangles inside the loops. Dense points mostly need no constraints, which take far longer."""
    import shapely
    from scipy.spatial import Delaunay

    places = np.column_stack([np.real(points), np.imag(points)])
    shape = shapely.Polygon(places[loops[0]], [places[loop] for loop in loops[1:]])
    every = Delaunay(places - places.mean(axis=0)).simplices
    corners = np.array(points)[every]
    middles = corners.mean(axis=1)
    # Round-off leaves triangles of no height along a straight side.
    has_height = ((corners[:, 2] - corners[:, 0]) / (corners[:, 1] - corners[:, 0])).imag > 1e-6
    triangles: list[list[int]] = every[
        has_height & shapely.contains_xy(shape, middles.real, middles.imag)
    ].tolist()
    edges = {edge for triangle in triangles for edge in pairwise([*triangle, triangle[0]])}
    if all(edge in edges for loop in loops for edge in pairwise([*loop, loop[0]])):
        return triangles
    mesh = triangulate(points, [loops])
    return [[a, b, c] for a, b, c, _ in mesh.triangles] if mesh else []


def _dense_boundary(region: Region) -> tuple[list[complex], list[list[int]]]:
    rings = [oriented(ring, is_void=number > 0) for number, ring in enumerate(region.rings)]
    length = sum(map(perimeter, rings))
    thickness = mean_thickness(region)
    starts, ends = straight_sides(rings)
    span = ends - starts
    local = np.min(
        [depths(starts + at * span, 1j * span / np.abs(span), starts, ends) for at in (0.1, 0.5, 0.9)], axis=0
    )
    step = np.maximum(np.minimum(local, thickness) / POINTS_PER_THICKNESS, length / MAX_POINTS)
    counts = np.ceil(np.abs(span) / step - 1e-6).astype(int).clip(1)
    points = [
        complex(start + side * part / count)
        for start, side, count in zip(starts, span, counts, strict=True)
        for part in range(count)
    ]
    firsts = np.append(0, np.cumsum(counts))[np.cumsum([0, *(len(flattened(ring)) for ring in rings)])]
    return points, [list(range(first, last)) for first, last in pairwise(firsts.tolist())]


def follow(graph: Graph, start: int, following: int) -> list[int]:
    """The nodes from `start` to the next end or fork, or round to `start` again."""
    run = [start, following]
    while len(graph[run[-1]]) == 2 and run[-1] != start:
        [onward] = graph[run[-1]] - {run[-2]}
        run.append(onward)
    return run


def _corner_branches(graph: Graph, centres: Sequence[complex], radii: Sequence[float]) -> list[int]:
    found = []
    for leaf, neighbours in graph.items():
        if len(neighbours) == 1:
            *branch, root = follow(graph, leaf, min(neighbours))
            reach = max(abs(centres[node] - centres[root]) + radii[node] for node in branch)
            if len(graph[root]) > 2 and reach < (1 + LEAST_BRANCH) * radii[root]:
                found += branch
    return found
