"""What all charts share. They are made without pyplot, so they need no screen and keep no global state."""

import io
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ....model import Array, Load
from ....model.base.files import CHARTS, check_output, replacing
from ....model.base.units import heading
from ....model.load import ACTIONS

# Okabe and Ito's colours, which most colour-blind readers can tell apart.
COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
BLUE, RED, GREEN = COLOURS[:3]
GREY = "#777777"
FACTOR_AXIS = "Load factor"
MARKERS = "os^Dv<>P"


class Chart(Figure):
    """A Matplotlib figure that a notebook shows."""

    def __init__(self, width: float = 7.2, height: float = 4.4) -> None:
        super().__init__((width, height), dpi=130, layout="constrained")

    def _repr_png_(self) -> bytes:
        data = io.BytesIO()
        self.savefig(data, format="png")
        return data.getvalue()

    def save(self, file: Any) -> None:
        suffix = check_output(Path(file), CHARTS)
        with replacing(Path(file)) as scratch:
            self.savefig(scratch, format=suffix[1:])


def literal(text: object) -> str:
    """Users' text, which Matplotlib must not read as mathematics."""
    return str(text).replace("$", r"\$")


def style(axes: Any, title: str, x: str, y: str, log: str = "") -> None:
    axes.set_title(literal(title), loc="left", fontsize=11)
    axes.set(xlabel=literal(x), ylabel=literal(y))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e6e6e6", linewidth=0.6)
    axes.set_axisbelow(True)
    for name in log:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        low, high = axis.get_view_interval()
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())


def legend(axes: Any, **options: Any) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(**{"fontsize": 8, "framealpha": 0.9, "edgecolor": "none"} | options)


def load_axis(load: Load | None, units: str | None) -> tuple[float, str]:
    """Under one action, the action itself; otherwise the factor."""
    if load is None or len(load.actions) != 1 or load.stresses:
        return 1.0, FACTOR_AXIS
    [(name, value)] = load.actions.items()
    multiplier, title = heading(f"Critical {name}", ACTIONS[name], units)
    return multiplier * abs(value), title


def drawable(values: Any) -> Array:
    """Matplotlib leaves a gap at a NaN."""
    values = np.array(values, float)
    return np.where(np.isfinite(values), values, np.nan)
