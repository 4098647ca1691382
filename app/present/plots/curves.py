"""The signature curve, and the buckling curves of a verification."""

import math
import textwrap
from typing import Any

import numpy as np

from ....checks.design import Verification
from ....model import InputError, Mode, Result, Signature
from ....model.base.units import LENGTH, heading, rounded, with_unit
from ....model.results.titles import check_title
from .chart import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    MARKERS,
    RED,
    Chart,
    drawable,
    legend,
    literal,
    load_axis,
    style,
)
from .sections import sketch


def signature_chart(curve: Signature, result: Result | None = None) -> Chart:
    if not np.isfinite(curve.factor).any():
        raise InputError(
            "plot",
            "nothing buckles under this load, so there is no curve",
            "Give a load that compresses a wall",
        )
    chart = Chart(7.6, 5.2)
    rows = chart.add_gridspec(2, height_ratios=(0.01 if curve.ends else 0.36, 1))
    axes = chart.add_subplot(rows[1])
    # The upper row only makes room for the sketches of the modes.
    chart.add_subplot(rows[0]).set_axis_off()
    scale, title = load_axis(result.load if result else None, curve.units)
    _draw_curves(axes, curve, scale)
    marked = modes_on_curve(curve, result)
    top = scale * chart_top(curve, marked)
    title_text = result.section.title if result and result.section else ""
    if result and result.member and result.critical and result.member.ends != "pinned-pinned":
        title_text += ", in pinned half-waves"
        load = scale * result.critical.factor
        axes.axhline(
            load, color="black", linewidth=1.2, label=f"this {result.member.ends}\nmember: {rounded(load)}"
        )
    style(
        axes,
        "",
        heading("Member length" if curve.ends else "Half-wavelength", LENGTH, curve.units)[1],
        title,
        "x",
    )
    axes.set_ylim(0, top)
    shown = [mode for mode in marked if scale * mode.factor < top]
    _mark_modes(axes, shown, scale, curve.units)
    chart.suptitle(literal(title_text), fontsize=11)
    off_scale = [f"{mode.kind}, {rounded(scale * mode.factor)}" for mode in marked if mode not in shown]
    off_scale += [f"pure {name}" for name, values in curve.pure.items() if scale * values.min() > top]
    if result:
        off_scale += _mark_formulas(axes, result, scale, top)
    if off_scale:
        axes.plot([], [], " ", label="\n".join(["Above the chart:", *off_scale]))
    legend(axes, loc="upper left", bbox_to_anchor=(1, 1))
    if curve.warnings:
        chart.supxlabel(textwrap.fill(" ".join(curve.warnings), 110), fontsize=8, color=GREY)
    return chart


def chart_top(curve: Signature, marked: list[Mode]) -> float:
    """The factor up to which a chart shows the minima well."""
    plateau = max(
        [mode.factor for mode in marked if not mode.is_global], default=np.nanmedian(drawable(curve.factor))
    )
    return float(2 * max([plateau, *(min(mode.factor, 2 * plateau) for mode in marked)]))


def _draw_curves(axes: Any, curve: Signature, scale: float) -> None:
    order = np.argsort(curve.half_wavelength)
    x = curve.half_wavelength[order]
    lowest, *higher = scale * drawable(curve.factors[order]).T
    axes.plot(x, lowest, color=BLUE, linewidth=2, marker="." if len(x) < 20 else None, label="lowest mode")
    for i, values in enumerate(higher):
        axes.plot(x, values, color=GREY, linewidth=0.8, label=None if i else "higher modes")
    for (name, values), colour in zip(curve.pure.items(), COLOURS[2:], strict=False):
        axes.plot(x, scale * drawable(values[order]), "--", color=colour, linewidth=1, label=f"pure {name}")


def modes_on_curve(curve: Signature, result: Result | None) -> list[Mode]:
    if curve.ends:
        # The modes are of pinned half-waves, and do not lie on a curve of whole members.
        return []
    modes = list(curve.minima)
    if result and result.local and result.local.half_wavelength and result.local not in modes:
        modes.append(result.local)
    if result and result.global_ and result.global_.half_wavelength:
        modes.append(result.global_)
    return modes


def _mark_modes(axes: Any, modes: list[Any], scale: float, units: str | None) -> None:
    """Sketches and labels stand in a row above the chart, each joined to its point."""
    places = axes.transLimits.transform(
        axes.transScale.transform([(mode.half_wavelength, 0) for mode in modes] or np.zeros((0, 2)))
    )[:, 0]
    width = min(0.24, 0.9 / max(len(modes), 1))
    last = 0.0
    for rank, i in enumerate(np.argsort(places)):
        mode = modes[i]
        last = min(
            max(places[i], last + width if rank else width / 2 + 0.06), 1 - width * (len(modes) - rank - 0.5)
        )
        point = (mode.half_wavelength, scale * mode.factor)
        box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}
        axes.plot(
            *point,
            "o",
            color=RED if mode.is_global else BLUE,
            markerfacecolor="white",
            markeredgewidth=1.6,
            zorder=5,
        )
        axes.annotate(
            f"{mode.kind}\n{rounded(point[1])} at {with_unit(point[0], LENGTH, units)}",
            point,
            (last, 1.14),
            textcoords="axes fraction",
            ha="center",
            va="top",
            fontsize=8,
            bbox=box,
            arrowprops={"arrowstyle": "-", "color": GREY, "linewidth": 0.6},
            in_layout=False,
        )
        sketch(axes.inset_axes((last - width / 2, 1.15, width, 0.24), in_layout=False), mode)


def _mark_formulas(axes: Any, result: Result, scale: float, top: float) -> list[str]:
    """Formulas of one value share a mark. Returns the names of those that lie above the chart."""
    alike: dict[tuple[str, str], list[str]] = {}
    for name, formula in result.checks.items():
        alike.setdefault((formula.kind, rounded(formula.factor)), []).append(name)
    for i, names in enumerate(alike.values()):
        formula = result.checks[names[0]]
        colour = COLOURS[1:][i % 5]
        mode = result.local if formula.kind == "local" else result.global_
        value = scale * formula.factor
        label = ",\n".join(names) + ("" if formula.ratio is None else f" ({formula.ratio:.2f})")
        if value < top and formula.kind == "local":
            low, high = axes.get_xlim()
            minima = result.signature.minima if result.signature else ()
            waves = [each.half_wavelength for each in (mode, *minima) if each and each.half_wavelength]
            at = waves[0] if waves else np.sqrt(low * high)
            axes.plot(
                [max(at / 2.2, low), min(at * 2.2, high)],
                [value] * 2,
                color=colour,
                linewidth=1.1,
                linestyle=("--", ":", "-.")[i % 3],
                label=label,
            )
        elif value < top and mode and mode.half_wavelength:
            axes.plot(
                mode.half_wavelength, value, MARKERS[i % 8], color=colour, markersize=4, label=label, zorder=6
            )
    return [name for name, formula in result.checks.items() if scale * formula.factor >= top]


def buckling_chart(verification: Verification) -> Chart:
    checks = {name: check for name, check in verification.checks.items() if check.curve}
    if not checks:
        by_path = verification.design.critical_loads == "nonlinear"
        remedy = "The nonlinear command draws a path" if by_path else "Give N_Ed in compression, or a moment"
        raise InputError("plot", "no buckling curve was used", remedy)
    columns = min(len(checks), 2)
    rows = math.ceil(len(checks) / columns)
    chart = Chart(1.2 + 4.4 * columns, 3.9 * rows)
    chart.suptitle(literal(verification.section.title))
    for number, (name, check) in enumerate(checks.items(), 1):
        axes = chart.add_subplot(rows, columns, number)
        slenderness = check.values["slenderness"].value
        demand = check.demand / check.values["local"].value
        x = np.linspace(0.01, max(2.5, 1.2 * slenderness), 250)
        assert check.curve
        axes.plot(x, np.minimum(1, 1 / x**2), "--", color=GREY, linewidth=1, label="local or global alone")
        axes.plot(x, [check.curve(value) for value in x], color=BLUE, linewidth=2, label=check.clause)
        axes.plot(
            slenderness,
            check.curve(slenderness),
            "o",
            color=BLUE,
            label=f"resistance, {with_unit(check.resistance, check.dimension, verification.units)}",
        )
        axes.plot(
            slenderness,
            demand,
            "X",
            color=GREEN if check.passes else RED,
            markersize=8,
            label=f"demand, {with_unit(check.demand, check.dimension, verification.units)}",
        )
        style(
            axes,
            check_title(name),
            "Slenderness λ = √(local / global)",
            "χ = load / local design load",
        )
        axes.set(xlim=(0, x[-1]), ylim=(0, 1.1 * max(1, demand)))
        legend(axes)
    return chart
