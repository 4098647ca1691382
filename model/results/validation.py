"""Formulas against the solver, over a grid of sections."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..base.frozen import Frozen, FrozenMap
from ..base.presenting import Saveable

Record = dict[str, Any]

PARAMETERS = ("b_f/b_w", "t_f/t_w", "E_L/E_T", "E_L/G_LT", "junction")


@dataclass(frozen=True, repr=False, eq=False)
class Validation(Frozen, Saveable):
    """What `validate` returns. `plot` draws it, and `save` writes its records.

    Attributes:
        sections: How many sections were solved.
        records: One dictionary for each section and formula, with their ratio.
        statistics: One dictionary for each shape, load, formula and kind of junction.
        out_of_range: By formula, how many sections lay outside its range. Its records leave them out.
    """

    sections: int
    records: tuple[Record, ...] = field(repr=False)
    statistics: tuple[Record, ...]
    out_of_range: Mapping[str, int] = field(default_factory=FrozenMap, repr=False)
