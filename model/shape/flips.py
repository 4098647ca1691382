"""A triangulation that stays Delaunay as its inner edges are split."""

from collections.abc import Iterable, Sequence

Edge = tuple[int, int]


class Triangulation:
    """Each triangle runs from y towards z. Edges that are `fixed` are never flipped."""

    def __init__(self, points: list[complex], fixed: Iterable[Edge]) -> None:
        self.points = points
        self.fixed = {edge for first, last in fixed for edge in ((first, last), (last, first))}
        self.left: dict[Edge, tuple[int, int]] = {}  # the third corner and the region of the triangle there

    def add(self, a: int, b: int, c: int, region: int) -> None:
        self.left[a, b] = c, region
        self.left[b, c] = a, region
        self.left[c, a] = b, region

    def _remove(self, a: int, b: int) -> tuple[int, int]:
        c, region = self.left.pop((a, b))
        del self.left[b, c], self.left[c, a]
        return c, region

    @property
    def triangles(self) -> list[tuple[int, int, int, int]]:
        """Their corners and regions."""
        return [(a, b, c, region) for (a, b), (c, region) in self.left.items() if a < b and a < c]

    @property
    def inner_edges(self) -> list[Edge]:
        return [(a, b) for a, b in self.left if a < b and (b, a) in self.left]

    def split(self, a: int, b: int) -> None:
        """At the middle of an inner edge."""
        middle = len(self.points)
        self.points.append((self.points[a] + self.points[b]) / 2)
        if (a, b) in self.fixed:
            self.fixed |= {(a, middle), (middle, a), (b, middle), (middle, b)}
        around = []
        for first, last in ((a, b), (b, a)):
            apex, region = self._remove(first, last)
            self.add(first, middle, apex, region)
            self.add(middle, last, apex, region)
            around += [(last, apex), (apex, first)]
        self.make_delaunay(around)

    def longest_beyond(self, a: int, b: int) -> Edge:
        """Follow the longest edges from the triangle on this one, to an edge that is the longest on both sides."""
        while True:
            c, _ = self.left[a, b]
            longest = max((a, b), (b, c), (c, a), key=self._length)
            if longest in self.fixed or self._length(longest) <= self._length((a, b)) * (1 + 1e-9):
                return longest
            b, a = longest

    def _length(self, edge: Edge) -> float:
        return abs(self.points[edge[1]] - self.points[edge[0]])

    def make_delaunay(self, doubtful: Sequence[Edge]) -> None:
        waiting = list(doubtful)
        while waiting:
            a, b = waiting.pop()
            if (a, b) in self.fixed or (a, b) not in self.left or not self._should_flip(a, b):
                continue
            c, region = self._remove(a, b)
            d, _ = self._remove(b, a)
            self.add(a, d, c, region)
            self.add(d, b, c, region)
            waiting += [(a, d), (d, b), (b, c), (c, a)]

    def _should_flip(self, a: int, b: int) -> bool:
        """Whether the angles that face the edge sum to more than a half turn."""
        first = self.points[a]
        last = self.points[b]
        left = self.points[self.left[a, b][0]]
        right = self.points[self.left[b, a][0]]
        one = (last - left) / (first - left)
        other = (first - right) / (last - right)
        return abs(one.imag) * other.real + one.real * abs(other.imag) < -1e-9 * abs(one) * abs(other)
