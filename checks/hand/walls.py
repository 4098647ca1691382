"""The walls that meet at one junction, and the sums of each over its shapes."""

from typing import NamedTuple

from ..base.plates import Plate
from .paper import Paper
from .shapes import Shapes

Matrix = dict[str, float]
# A hinge is taken as a spring of this k_j·b_w/D22, which adds under 0.01%.
HINGE = 1e-10


class Wall(NamedTuple):
    plate: Plate
    E_T: float
    G: float
    share: float  # n, how many such walls belong to one junction
    mark: str  # "w" or "f"


class Joint(NamedTuple):
    shape: str
    in_bending: bool
    web: Wall
    flange: Wall
    flexibility: float  # 1/k_j

    @property
    def relative_flexibility(self) -> float:
        """D22/(k_j·b) of the web."""
        return self.flexibility * self.web.plate.D22 / self.web.plate.b

    @property
    def has_like_walls(self) -> bool:
        """Whether it is only a name which wall is the web."""
        return self.shape in ("box", "L") and not self.in_bending


class Sums(NamedTuple):
    """With q = (π/L)², a wall's stiffness at the strain ε is q·A + B + C/q − ε·M."""

    wall: Wall
    shapes: Shapes
    A: Matrix
    B: Matrix
    C: Matrix
    M: Matrix


def joint_of(
    shape: str,
    *,
    in_bending: bool,
    web: tuple[Plate, float, float],
    flange: tuple[Plate, float, float],
    flexibility: float,
) -> Joint:
    """Each wall is given as its plate, E_T and G_LT. A wall between two like junctions counts half at each."""
    return Joint(
        shape=shape,
        in_bending=in_bending,
        web=Wall(*web, share=1 if in_bending or shape == "L" else 0.5, mark="w"),
        flange=Wall(*flange, share={"I": 2, "box": 0.5}.get(shape, 1), mark="f"),
        flexibility=flexibility,
    )


def wall_sums(paper: Paper, wall: Wall, shapes: Shapes) -> Sums:
    b, t, E, D11, D22, D12, D66 = wall.plate
    n = wall.share
    mark = wall.mark
    paper.heading(f"1. Sums of the {'web' if mark == 'w' else 'flange'}, {shapes.name}")
    sums = Sums(wall, shapes, {}, {}, {}, {})
    for ij, of in shapes.products.items():
        sums.A[ij] = paper.note(f"A{ij}{mark}", n * D11 * b**3 * of.square)
        sums.B[ij] = paper.note(f"B{ij}{mark}", n * b * (4 * D66 * of.slope + 2 * D12 * of.poisson))
        sums.C[ij] = paper.note(f"C{ij}{mark}", n * D22 / b * of.curvature)
        sums.M[ij] = paper.note(f"M{ij}{mark}", n * E * t * b**3 * of.work)
    return sums
