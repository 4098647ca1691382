"""What the solvers return."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..base.errors import InputError
from ..base.frozen import Array, Frozen, FrozenMap, Lazy
from ..base.log import log
from ..base.presenting import Saveable, public
from ..load import Load
from ..member import Member
from ..section.section import Section
from ..shell_mesh import ShellMesh
from .surface import Surface

# A formula is unsafe above this ratio to the solver, which is itself good to 0.1%.
UNSAFE = 1.001
GLOBAL_KINDS = ("flexural", "torsional", "flexural-torsional", "lateral-torsional")


class Shares(NamedTuple):
    """How much of a mode is of each class. They sum to 1."""

    local: float
    distortional: float
    global_: float


class WebWork(NamedTuple):
    """The shares of the load's work on a mode that two stresses in the webs do."""

    shear: float = 0.0
    transverse: float = 0.0


@dataclass(frozen=True, repr=False, eq=False)
class Mode(Frozen, Saveable):
    """One way to buckle. `plot` draws it, and `save` writes it for other programs.

    Attributes:
        kind: "local", "distortional", "flexural", "torsional", "flexural-torsional" or "lateral-torsional".
            That of an imported mesh is "unclassified".
        factor: The number of times the load at which it buckles.
        stress: The largest compression at buckling: on the centre lines, or anywhere in an outline. Under shear
            alone, it is the largest shear stress.
        half_wavelength: The length of one half-wave, where the waves are regular.
        half_waves: How many of them the member holds.
        note: How it was found, where that bears on how far to trust it.
        shares: How much of it is local, distortional and global.
        actions: The largest of each action at buckling.
        units: The unit system, where known.
        span_loads: The largest point load F and line load q at buckling.
        web_work: The shares of the load's work that shear and transverse stress in the webs do.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> result = ob.fsm.solve(ob.Member(section, length=2400), ob.Load(N=1000))
        >>> mode = result.critical
        >>> mode.kind, round(mode.actions["N"]), mode.half_waves
        ('local', 326829, 6)
    """

    kind: str
    factor: float
    stress: float
    half_wavelength: float | None = None
    half_waves: int | None = None
    note: str | None = None
    shares: Shares | None = field(kw_only=True, repr=False)
    actions: Mapping[str, float] = field(kw_only=True, repr=False)
    units: str | None = field(default=None, kw_only=True, repr=False)
    span_loads: Mapping[str, float] = field(default_factory=FrozenMap, kw_only=True, repr=False)
    web_work: WebWork = field(default=WebWork(), kw_only=True, repr=False)
    _draw: Callable[[], Surface] = field(kw_only=True, repr=False)

    def __post_init__(self) -> None:
        self._set(
            actions=FrozenMap(self.actions), span_loads=FrozenMap(self.span_loads), _draw=Lazy(self._draw)
        )

    @property
    def is_global(self) -> bool:
        return self.kind in GLOBAL_KINDS

    @property
    def surface(self) -> Surface:
        return self._draw()

    def to_pyvista(self) -> Any:
        """The undeformed mid-surface or solid as a PyVista grid, with the point array `displacement`."""
        return public("to_pyvista")(self)


@dataclass(frozen=True, repr=False, eq=False)
class Signature(Frozen, Saveable):
    """Load factors against the length of one half-wave. They are infinite where nothing buckles.

    `factor` is the lowest at each length, `kind` is its kind, and `minima` are the modes at the dips.

    Attributes:
        half_wavelength: The lengths.
        factors: Every mode asked for, as [half-wavelength, mode].
        pure: On request, a curve for each class of deformation.
        warnings: Any doubts about the curve.
        ends: Where this is set, the lengths are those of whole members with these ends.
        units: The unit system, where known.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> [dip] = ob.fsm.signature(section, ob.Load(N=1000)).minima
        >>> dip.kind, round(dip.factor, 1), round(dip.half_wavelength)
        ('local', 326.8, 401)
    """

    half_wavelength: Array
    factors: Array = field(repr=False)
    _minima: Callable[[], tuple[Mode, ...]] = field(repr=False)
    _kinds: Callable[[], tuple[str | None, ...]] = field(repr=False)
    pure: Mapping[str, Array] = field(default_factory=FrozenMap, repr=False)
    warnings: tuple[str, ...] = ()
    ends: str | None = None
    units: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        self._set(_minima=Lazy(self._minima), _kinds=Lazy(self._kinds))

    @property
    def factor(self) -> Array:
        """The lowest factor at each half-wavelength."""
        return self.factors[:, 0]

    @property
    def minima(self) -> tuple[Mode, ...]:
        return self._minima()

    @property
    def kind(self) -> tuple[str | None, ...]:
        """The kind of the lowest mode at each half-wavelength."""
        return self._kinds()


class MeshSummary(NamedTuple):
    elements: int
    unknowns: int
    change: float | None  # of the factors, in the last automatic refinement


@dataclass(frozen=True, repr=False)
class Formula(Frozen):
    """A closed form beside the solver, in the `checks` of a result.

    Attributes:
        kind: The kind of mode that it describes.
        source: Where it is published.
        factor: The number of times the load at which it predicts buckling.
        stress: The stress at that load.
        ratio: Formula ÷ solver, for the same kind of mode. Above 1 the formula is unsafe.
        note: Why there is no ratio, or what else to know.
        half_wavelength: The length of one half-wave, which `ritz` alone gives, unless its wave is endless.

    Example:
        >>> kollar = ob.solve(ob.read_case("examples/column.toml")).checks["kollar"]
        >>> round(kollar.ratio, 3), kollar.is_unsafe
        (0.933, False)
    """

    kind: str
    source: str
    factor: float
    stress: float
    ratio: float | None = None
    note: str | None = None
    half_wavelength: float | None = None

    @property
    def is_unsafe(self) -> bool:
        return self.ratio is not None and self.ratio > UNSAFE


@dataclass(frozen=True, repr=False, eq=False)
class Result(Frozen, Saveable):
    """The critical loads of a section or a member. What does not exist is None.

    A result can be pickled, for the same version of orthobuckle.

    Attributes:
        solver: "fsm" or "fem".
        theory: "thin", "thick" or "solid".
        critical: The member's lowest mode. A bare section has none.
        local: The lowest local mode.
        distortional: The lowest distortional mode.
        global_: The lowest global mode. Python keeps the plain word for itself.
        modes: The member's lowest modes, starting with `critical`.
        signature: The signature curve, which only strips give.
        warnings: Every doubt about the result. Read them.
        section: The section that was solved.
        member: The member that was solved.
        load: The reference load.
        units: The unit system, where known.
        mesh: The size of the shell mesh, and what its last refinement changed.
        checks: The closed forms by name, which `solve` adds.
        imported: The mesh, where the case brought its own.

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> result = ob.fsm.solve(ob.Member(section, length=2400), ob.Load(N=1000))
        >>> round(result.local.factor, 1), round(result.global_.factor, 1)
        (326.8, 494.2)
    """

    solver: str
    theory: str
    critical: Mode | None = None
    local: Mode | None = None
    distortional: Mode | None = None
    global_: Mode | None = None
    modes: tuple[Mode, ...] = field(default=(), repr=False)
    signature: Signature | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = ()
    section: Section | None = field(default=None, repr=False)
    member: Member | None = field(default=None, repr=False)
    load: Load | None = field(default=None, repr=False)
    units: str | None = field(default=None, repr=False)
    mesh: MeshSummary | None = field(default=None, repr=False)
    checks: Mapping[str, Formula] = field(default_factory=FrozenMap, repr=False)
    imported: ShellMesh | None = field(default=None, kw_only=True, repr=False)

    @property
    def named_modes(self) -> dict[str, Mode]:
        """Those of critical, local, distortional, global, mode_2, mode_3, ... that exist."""
        named = {
            "critical": self.critical,
            "local": self.local,
            "distortional": self.distortional,
            "global": self.global_,
        }
        named |= {f"mode_{number}": mode for number, mode in enumerate(self.modes[1:], 2)}
        return {name: mode for name, mode in named.items() if mode}

    @property
    def buckles(self) -> bool:
        on_curve = self.signature is not None and bool((self.signature.factor < float("inf")).any())
        return on_curve or any((self.critical, self.local, self.distortional, self.global_))


def lowest_mode(result: Result) -> Mode | None:
    """The member's critical mode, or else the lower of the cross-section's own."""
    candidates = (
        [result.critical] if result.critical or result.member else [result.local, result.distortional]
    )
    return min(filter(None, candidates), key=lambda mode: mode.factor, default=None)


def curve_of(result: Result, place: str) -> Signature:
    if result.signature is None:
        raise InputError(place, "the shell solver gives no signature curve", 'Use solver = "fsm"')
    return result.signature


def log_start(solver: str, section: Section, load: Load) -> None:
    """A design makes many solves, and this line tells them apart."""
    if log.isEnabledFor(logging.INFO):
        log.info("%s: solving %s under %r", solver, section.title, load)


def log_outcome(result: Result) -> None:
    """One line for each kind of mode. Its note says which fallback gave it."""
    if not log.isEnabledFor(logging.INFO):
        return
    for name, mode in result.named_modes.items():
        log.info("the %s factor is %.6g%s", name, mode.factor, f": {mode.note}" if mode.note else "")


def modes_of(subject: Mode | Result, place: str) -> dict[str, Mode]:
    """Each mode once, under its first name."""
    named = {"mode": subject} if isinstance(subject, Mode) else subject.named_modes
    if not named:
        raise InputError(
            place, "the result has no mode", "Give a load that buckles it, or the member's length"
        )
    first = {id(mode): name for name, mode in reversed(named.items())}
    return {name: mode for name, mode in named.items() if first[id(mode)] == name}
