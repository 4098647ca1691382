"""A thin-walled section: straight walls between named nodes on its centre line."""

import math
from collections.abc import Mapping, Sequence, Sized
from dataclasses import KW_ONLY, dataclass, field
from typing import cast

import numpy as np

from ..base.arguments import checked_arguments
from ..base.errors import InputError, all_of, finite, positive, stiffness, suggestion, within
from ..base.frozen import Array, Frozen, FrozenMap, cached_property
from ..base.presenting import Plottable
from ..base.units import unit_system
from .geometry import Geometry, build_geometry, check_layout
from .junctions import JunctionLines, find_junction_lines
from .laminate import Laminate
from .links import Link
from .material import Material, PlateStiffness, common_units
from .properties import Properties, section_properties
from .solid import Solid, true_properties

MAX_WALLS = 400
# A line spring of this many times D22 / size³ takes about as much load as the plate that it holds.
SUPPORTING = 100.0


@checked_arguments
@dataclass(frozen=True, repr=False)
class Wall(Frozen):
    """A flat wall between two nodes of a section.

    Args:
        nodes: The names of its two ends.
        t: Its thickness.
        material: Its material.
        springs: For either node, the stiffness of the junction there, as moment per unit length per radian.
            Zero is a hinge, and an end that is not named is rigid.
        name: A name by which a `Hole` can find it.

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> ob.Wall(("bottom", "top"), t=8, material=gfrp, springs={"top": 500}).springs
        {'top': 500.0}
    """

    nodes: tuple[str, str]
    t: float
    material: Material
    springs: Mapping[str, float] = field(default_factory=dict)
    name: str | None = None

    def __post_init__(self) -> None:
        nodes = tuple(map(str, self.nodes))
        if len(nodes) != 2 or nodes[0] == nodes[1]:
            raise InputError(
                "nodes", f"{list(nodes)} are not the two ends of a wall", "Name two different nodes"
            )
        springs = {}
        for node, value in self.springs.items():
            springs[str(node)] = stiffness(f"springs.{node}", value)
            if str(node) not in nodes:
                raise InputError(
                    f"springs.{node}", "this is not an end of the wall", f"Use {nodes[0]} or {nodes[1]}"
                )
            if value == math.inf:
                del springs[str(node)]
        t = positive("t", self.t, "the thickness")
        # A laminate refuses another thickness.
        self._set(nodes=nodes, t=t, springs=FrozenMap(springs), _plate=self.material.plate(t))

    @property
    def plate(self) -> PlateStiffness:
        return cast(PlateStiffness, self.__dict__["_plate"])


@dataclass(frozen=True, repr=False)
class Profile(Frozen):
    """How a catalogue shape was made: outside sizes `h`, `b` and centre-line widths `b_w`, `b_f`."""

    shape: str
    h: float
    b: float
    t_w: float
    t_f: float
    b_w: float
    b_f: float
    web: Material = field(repr=False)
    flange: Material = field(repr=False)
    junction_stiffness: float | None = None
    radius: float = 0.0
    outer_radius: float | None = None
    junction_material: Material | None = field(default=None, repr=False)
    lip: float | None = None

    @property
    def has_solid_joints(self) -> bool:
        """Whether its walls meet in more than a sharp corner, or a bend that keeps its thickness."""
        has_fillets = self.radius and (self.shape in ("I", "T") or self.outer_radius is not None)
        return bool(has_fillets or self.outer_radius or self.junction_material)

    @property
    def is_rounded(self) -> bool:
        """Whether its corners lack anything of sharp ones. Fillets alone only add to them."""
        if self.has_solid_joints:
            return bool(self.outer_radius or self.junction_material)
        return bool(self.radius)

    def plate_of(self, wall: Wall) -> tuple[float, Material]:
        """The thickness and material that the wall was made with."""
        return (self.t_w, self.web) if "web" in (wall.name or "") else (self.t_f, self.flange)

    @property
    def title(self) -> str:
        if self.shape == "tube":
            return f"tube {self.h:g} × {self.t_w:g}"
        sizes = (self.h, self.b, self.t_w) + (() if self.t_w == self.t_f else (self.t_f,))
        return f"{self.shape} " + " × ".join(f"{size:g}" for size in sizes)


@dataclass(frozen=True, repr=False)
class Pair(Frozen):
    """How a pair was made: from this `single` section, with a `gap` between the backs."""

    single: "Section"
    gap: float


@checked_arguments
@dataclass(frozen=True, repr=False)
class Section(Frozen, Plottable):
    """Any open, branched or closed section, drawn on the centre lines of its walls.

    `properties` gives its area, second moments, torsion constants and shear centre.

    Args:
        nodes: The (y, z) of each node, by name.
        walls: The walls between them.
        links: Restraints and ties, from `restraint` and `tie`.
        profile: The sizes of a catalogue shape. The shape functions set it.
        reference: The material in whose moduli the properties are stated. The default is the first wall's.
        allow_overlap: Whether to accept walls that touch or cross without being joined.
        solid: Its true shape, which the properties are then those of. Fillets and `outline` set it.
        pair: The single section and the gap of two that are back to back. The function `pair` sets it.

    Example:
        >>> gfrp = ob.Material.preset("E23")
        >>> nodes = {"left": (-50, 80), "root": (0, 0), "right": (50, 80)}
        >>> walls = [ob.Wall(("left", "root"), 5, gfrp), ob.Wall(("root", "right"), 5, gfrp)]
        >>> ob.Section(nodes, walls).properties.centroid
        (0.0, 40.0)
    """

    nodes: Mapping[str, tuple[float, float]]
    walls: Sequence[Wall]
    _: KW_ONLY
    links: Sequence[Link] = ()
    profile: Profile | None = None
    reference: Material | None = field(default=None, repr=False)
    allow_overlap: bool = field(default=False, repr=False)
    solid: Solid | None = field(default=None, repr=False)
    pair: Pair | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if not 1 <= len(self.walls) <= MAX_WALLS:
            raise InputError("walls", f"there are {len(self.walls)}", f"Give from 1 to {MAX_WALLS} walls")
        nodes = {}
        for name, point in self.nodes.items():
            if not isinstance(point, (tuple, Sized)) or len(point) != 2:
                raise InputError(f"nodes.{name}", f"{point!r} is not a point", "Give [y, z]")
            y, z = point
            nodes[str(name)] = coordinate(f"nodes.{name}", y), coordinate(f"nodes.{name}", z)
        self._set(
            nodes=FrozenMap(nodes),
            walls=all_of("walls", self.walls, Wall),
            links=all_of("links", self.links, Link),
        )
        self._check_names()
        with within("walls", separator=""):
            check_layout(self.geometry, self.allow_overlap or self._is_plain_shape)
        if self.solid and self.solid.stands_for != self.centre_lines:
            raise InputError(
                "solid",
                "the true shape belongs to other nodes or walls",
                "Build the section anew, or give solid=None for the centre lines alone",
            )

    @property
    def centre_lines(self) -> tuple[object, ...]:
        """All that a true shape must agree with."""
        return self.nodes, *((wall.nodes, wall.t, wall.material) for wall in self.walls)

    @property
    def is_outline(self) -> bool:
        return self.solid is not None and self.solid.is_drawn

    @property
    def _is_plain_shape(self) -> bool:
        """Whether its outside sizes, which the shape's builder checked, keep the walls apart."""
        profile = self.profile
        return (
            profile is not None and profile.shape in ("I", "C", "Z", "box", "L", "T") and not profile.radius
        )

    @cached_property
    def matches_profile(self) -> bool:
        """Whether the walls are still those that its profile describes, with corners that are not rounded."""
        profile = self.profile
        if profile is None or profile.is_rounded:
            return False
        width = 2 * profile.b_f if profile.shape == "Z" else profile.b_f
        springs = set() if profile.junction_stiffness is None else {profile.junction_stiffness}
        y, z = zip(*self.geometry.places, strict=True)
        return (
            math.isclose(max(y) - min(y), width)
            and math.isclose(max(z) - min(z), profile.b_w)
            and {value for wall in self.walls for value in wall.springs.values()} == springs
            and all((wall.t, wall.material) == profile.plate_of(wall) for wall in self.walls)
        )

    def _check_names(self) -> None:
        nodes = self.nodes
        for i, wall in enumerate(self.walls, 1):
            for name in wall.nodes:
                if name not in nodes:
                    raise InputError(
                        f"walls[{i}].nodes", f"there is no node {name!r}", suggestion(name, nodes)
                    )
        for link in self.links:
            for name, _, _ in link.terms:
                if name not in nodes:
                    raise InputError("links", f"there is no node {name!r}", suggestion(name, nodes))
        used = {name for wall in self.walls for name in wall.nodes}
        for name in nodes:
            if name not in used:
                raise InputError(
                    f"nodes.{name}", "no wall uses this node", "Add its wall, or remove the node"
                )
        for i, wall in enumerate(self.walls, 1):
            for name in wall.springs:
                if len(self.geometry.walls_at[self.node_index[name]]) == 1:
                    raise InputError(
                        f"walls[{i}].springs.{name}",
                        "this is a free edge, so there is no junction",
                        "Remove the spring, or hold the edge with a restraint",
                    )

    def _shown(self) -> dict[str, object]:
        if self.is_outline or self.pair:
            return {"shape": self.title}
        if self.profile is None:
            return super()._shown()
        return {"profile": self.title, "junction_stiffness": self.profile.junction_stiffness}

    @property
    def title(self) -> str:
        if self.solid and self.is_outline:
            width, depth = np.ptp(self.solid.outside, axis=0)
            return f"outline {depth:.4g} × {width:.4g}"
        if self.pair:
            return f"pair of {self.pair.single.title}, {self.pair.gap:g} apart"
        return self.profile.title if self.profile else f"custom section of {len(self.walls)} walls"

    @cached_property
    def materials(self) -> tuple[Material, ...]:
        objects = {id(wall.material): wall.material for wall in self.walls}
        return tuple(dict.fromkeys([*objects.values(), *(self.solid.materials if self.solid else ())]))

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.nodes)}

    @cached_property
    def geometry(self) -> Geometry:
        index = self.node_index
        walls = [(index[wall.nodes[0]], index[wall.nodes[1]], wall.t) for wall in self.walls]
        return build_geometry(tuple(self.nodes), tuple(self.nodes.values()), walls)

    @cached_property
    def plates(self) -> tuple[Array, ...]:
        """The fields of `PlateStiffness`, each as an array over the walls."""
        return tuple(map(np.array, zip(*(wall.plate for wall in self.walls), strict=True)))

    @cached_property
    def body(self) -> Array:
        """For each node, the number of its body: the parts that walls or ties join to it."""
        part = np.array(self.geometry.roots)
        if not any(self.geometry.roots):
            return part
        for link in self.links:
            if link.stiffness > 0:
                joined = part[[self.node_index[node] for node, _, _ in link.terms]]
                part[np.isin(part, joined)] = joined.min()
        return np.asarray(np.searchsorted(np.unique(part), part))

    @property
    def bodies(self) -> "tuple[Section, ...]":
        """Each body as a section of its own."""
        return self._loose_bodies if any(self.geometry.roots) and self.body.any() else (self,)

    @cached_property
    def _loose_bodies(self) -> "tuple[Section, ...]":
        bodies = []
        for number in range(self.body.max() + 1):
            nodes = {
                name: point
                for name, point in self.nodes.items()
                if self.body[self.node_index[name]] == number
            }
            walls = [wall for wall in self.walls if wall.nodes[0] in nodes]
            links = [link for link in self.links if all(node in nodes for node, _, _ in link.terms)]
            bodies.append(Section(nodes, walls, links=links, reference=self.reference, allow_overlap=True))
        return tuple(bodies)

    @cached_property
    def supports(self) -> list[tuple[int, str]]:
        """The node and direction of each sideways link that is stiff enough to bound a buckle."""
        if not self.links:
            return []
        least = SUPPORTING * self.plates[1][:, 1, 1].min() / self.geometry.size**3
        return [
            (self.node_index[node], direction)
            for link in self.links
            for node, direction, coefficient in link.terms
            if direction in ("y", "z") and coefficient and link.stiffness * coefficient**2 >= least
        ]

    @cached_property
    def folds(self) -> JunctionLines:
        """The junction lines, and the lines that a stiff sideways restraint or tie holds."""
        if not self.supports:
            return self.junction_lines
        return find_junction_lines(self.geometry, self._sprung, [node for node, _ in self.supports])

    @cached_property
    def junction_lines(self) -> JunctionLines:
        """The plates between junction lines, which no restraint or tie divides."""
        return find_junction_lines(self.geometry, self._sprung)

    @property
    def _sprung(self) -> list[int]:
        return [self.node_index[node] for wall in self.walls for node in wall.springs]

    @cached_property
    def hard_lines(self) -> Array:
        """The nodes that thick theory takes as hard supports: junctions, and lines held across their wall."""
        hard = self.folds.is_junction.copy()
        for node, direction in self.supports:
            normals = self.geometry.normal[(self.geometry.ends == node).any(axis=1)]
            hard[node] |= np.abs(normals[:, "yz".index(direction)]).max() > 0.5
        return hard

    @cached_property
    def properties(self) -> Properties:
        if self.solid:
            return true_properties(self.solid, self.line_properties, self.geometry.size)
        return self.line_properties

    @cached_property
    def line_properties(self) -> Properties:
        """Those of the centre lines, with which stresses along them are in equilibrium."""
        reference = self.reference or self.walls[0].material
        return section_properties(self.geometry, [wall.plate for wall in self.walls], reference)


def coordinate(place: str, value: object) -> float:
    # Trigonometry leaves specks like 1e-33 where zero is meant.
    return 0.0 if isinstance(value, float) and abs(value) < 1e-30 else finite(place, value)


def is_coupled(section: Section) -> bool:
    """Whether stretching shears any wall, or bending twists it."""
    return any(
        isinstance(material, Laminate) and any((*material.A[2][:2], *material.D[2][:2]))
        for material in section.materials
    )


def check_units(section: Section, units: str | None) -> None:
    """A preset has its moduli in one system. N-mm is a default label too, so it draws only a warning."""
    system = common_units(section.materials)
    if units and system and unit_system(units).name not in ("N-mm", system):
        raise InputError(
            "units",
            f"the material is in {system}, not {units}",
            f'Give it in {units}; a preset takes units="{units}"',
        )


def unit_warnings(section: Section, units: str | None) -> list[str]:
    check_units(section, units)
    system = common_units(section.materials)
    if units and system and unit_system(units).name != system:
        return [
            f"The material is in {system}, but the results are labelled N-mm. Nothing is converted: "
            f'give the sizes and loads in {system} too, and units="{system}".'
        ]
    return []


def height_of(section: Section, z: float | str) -> float:
    """The z coordinate of a named height, or of one measured from the centroid."""
    heights = section.geometry.points[:, 1]
    properties = section.properties
    if isinstance(z, str):
        return float({"top": heights.max(), "bottom": heights.min(), "shear-centre": properties.pole[1]}[z])
    return properties.centroid[1] + z
