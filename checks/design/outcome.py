"""What a verification returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model import Member, Section
from ...model.design import Design
from ...model.frozen import Frozen, FrozenMap
from ...model.presenting import Saved
from ...model.units import NUMBER, Dimension


class Value(NamedTuple):
    value: float
    dimension: Dimension = NUMBER


@dataclass(frozen=True, repr=False)
class Check(Frozen):
    """An interaction has its sum as the demand, and a resistance of 1. `curve` gives χ against λ."""

    clause: str
    demand: float
    resistance: float
    dimension: Dimension = field(default=NUMBER, repr=False)
    values: Mapping[str, Value] = field(default_factory=FrozenMap, repr=False)
    note: str | None = None
    curve: Callable[[float], float] | None = field(default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        self._set(demand=abs(self.demand), values=FrozenMap(self.values))

    @property
    def utilisation(self) -> float:
        return self.demand / self.resistance

    @property
    def passes(self) -> bool:
        return self.utilisation <= 1


@dataclass(frozen=True, repr=False, eq=False)
class Verification(Frozen, Saved):
    """`not_checked` gives the reason for each check that was left out."""

    checks: Mapping[str, Check]
    not_checked: Mapping[str, str]
    warnings: tuple[str, ...]
    section: Section
    member: Member | None
    design: Design
    units: str | None = None

    def _shown(self) -> dict[str, object]:
        return {
            "passes": self.passes,
            "governing": self.governing,
            "utilisation": self.checks[self.governing].utilisation,
        }

    @property
    def governing(self) -> str:
        return max(self.checks, key=lambda name: self.checks[name].utilisation)

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks.values())
