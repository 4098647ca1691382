"""What an analysis of vibration returns."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ..base.frozen import Frozen, Lazy
from ..base.presenting import Saveable
from ..load import Load
from ..member import Member
from ..section.section import Section
from ..shell_mesh import ShellMesh
from .results import GLOBAL_KINDS, MeshSummary, Mode
from .surface import Surface


@dataclass(frozen=True, repr=False, eq=False)
class NaturalMode(Frozen):
    """One way to vibrate.

    Attributes:
        frequency: In hertz.
        kind: "flexural", "torsional", "flexural-torsional", "axial", "distortional" or "local". That of an
            imported mesh is "unclassified".
    """

    frequency: float
    kind: str
    _draw: Callable[[], Surface] = field(repr=False)

    def __post_init__(self) -> None:
        self._set(_draw=Lazy(self._draw))

    @property
    def is_global(self) -> bool:
        return self.kind in GLOBAL_KINDS

    @property
    def surface(self) -> Surface:
        return self._draw()


# A shape that pictures and exports take.
AnyMode = Mode | NaturalMode


@dataclass(frozen=True, repr=False, eq=False)
class Vibration(Frozen, Saveable):
    """The natural frequencies of a member, under its load if it has one.

    Attributes:
        solver: "fsm" or "fem".
        theory: "thin" or "thick".
        modes: The lowest modes, in rising order.
        mass: The whole member's, in the consistent unit: force × second² ÷ length.
        critical_factor: The number of times its load at which the member buckles, if it does.
        warnings: Every doubt about the result. Read them.
        section: The section that was solved.
        member: The member that was solved.
        load: The load that it carries.
        imported: The mesh, where the case brought its own.
        units: The unit system, where known.
        mesh: The size of a shell mesh, and what its last refinement changed.

    Example:
        >>> result = ob.vibration(ob.read_case("examples/vibration.toml"))
        >>> [round(frequency, 1) for frequency in result.frequencies]
        [44.3, 46.3, 69.3]
    """

    solver: str
    theory: str
    modes: tuple[NaturalMode, ...] = field(repr=False)
    mass: float = field(repr=False)
    critical_factor: float | None = None
    warnings: tuple[str, ...] = ()
    section: Section | None = field(default=None, repr=False)
    member: Member | None = field(default=None, repr=False)
    load: Load | None = field(default=None, repr=False)
    imported: ShellMesh | None = field(default=None, repr=False)
    units: str | None = field(default=None, repr=False)
    mesh: MeshSummary | None = field(default=None, repr=False)

    @property
    def frequencies(self) -> tuple[float, ...]:
        """In hertz, lowest first."""
        return tuple(mode.frequency for mode in self.modes)

    @property
    def named_modes(self) -> dict[str, NaturalMode]:
        return {f"mode_{number}": mode for number, mode in enumerate(self.modes, 1)}

    def _shown(self) -> dict[str, object]:
        return {"frequencies": self.frequencies, **super()._shown()}
