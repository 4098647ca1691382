"""A member from the side, with its supports, braces, holes, stiffeners, battens and loads."""

from typing import Any

import numpy as np
from matplotlib.patches import Ellipse, Rectangle

from ....model import Load, Member
from ....model.base.units import FORCE, LENGTH, LINE_FORCE, MOMENT, heading, with_unit
from ....model.member import place_hole
from ....model.section.section import height_of
from .chart import BLUE, GREEN, GREY, RED, Chart, style

# A member is drawn at most this many times as long as deep.
MAX_SLENDERNESS = 14


def elevation_chart(member: Member, load: Load | None, units: str | None) -> Chart:
    chart = Chart(7.2, 3.1)
    section = member.section
    length = member.length
    axes = chart.subplots()
    bottom = height_of(section, "bottom")
    top = height_of(section, "top")
    depth = max(top - bottom, section.geometry.size / 10)
    axes.add_patch(Rectangle((0, bottom), length, top - bottom, facecolor="#e3ebf2", edgecolor="black"))
    for x, end in zip((0, length), member.ends.split("-"), strict=True):
        if end == "pinned":
            axes.plot(x, bottom, marker=6, markersize=13, color="black", clip_on=False)
        elif end != "free":
            style_ = "-" if end == "clamped" else ":"
            axes.plot([x, x], [bottom - depth / 4, top + depth / 4], style_, color="black", linewidth=4)
        _label(axes, end, x, bottom - depth / 4, "black", above=False)
    _draw_features(axes, member, bottom, top)
    if load:
        _draw_loads(axes, member, load, depth, units)
    stretch = max(1, length / depth / MAX_SLENDERNESS)
    style(
        axes,
        section.title + (", depth not to scale" if stretch > 1 else ""),
        heading("x", LENGTH, units)[1],
        "",
    )
    axes.set(xlim=(-0.1 * length, 1.1 * length), yticks=[], aspect=stretch)
    axes.update_datalim([(0, bottom - 1.2 * depth), (0, top + 1.6 * depth)])
    axes.autoscale(axis="y")
    axes.grid(False)
    axes.spines["left"].set_visible(False)
    return chart


def _label(axes: Any, text: str, x: float, z: float, colour: str, *, above: bool = True) -> None:
    offset, side = ((0, 2), "bottom") if above else ((0, -7), "top")
    axes.annotate(
        text, (x, z), offset, textcoords="offset points", ha="center", va=side, fontsize=8, color=colour
    )


def _draw_features(axes: Any, member: Member, bottom: float, top: float) -> None:
    geometry = member.section.geometry
    for index, hole in enumerate(member.holes):
        wall, middle = place_hole(member, index)
        z = geometry.points[geometry.ends[wall, 0], 1] + middle * geometry.tangent[wall, 1]
        along = hole.extent[0]
        across = max(hole.extent[1] * abs(geometry.tangent[wall, 1]), geometry.t[wall])
        colours: dict[str, Any] = {"facecolor": "white", "edgecolor": "black", "zorder": 3}
        if hole.diameter:
            axes.add_patch(Ellipse((hole.x, z), along, across, **colours))
        else:
            axes.add_patch(Rectangle((hole.x - along / 2, z - across / 2), along, across, **colours))
    for stiffener in member.stiffeners:
        axes.plot([stiffener.x] * 2, [bottom, top], color=GREY, linewidth=2.5)
    for start, end in member.battens.spans(member.length) if member.battens else ():
        axes.add_patch(
            Rectangle((start, bottom), end - start, top - bottom, facecolor=GREY, edgecolor="black")
        )
    for brace in member.braces:
        axes.plot(brace.x, height_of(member.section, brace.z), "X", color=GREEN, markersize=9, zorder=4)
    for x in dict.fromkeys(brace.x for brace in member.braces if 0 < brace.x < member.length):
        kinds = ", ".join(brace.kind for brace in member.braces if brace.x == x)
        _label(axes, f"{kinds} brace", x, bottom, GREEN, above=False)


def _draw_loads(axes: Any, member: Member, load: Load, depth: float, units: str | None) -> None:
    length = member.length
    section = member.section

    def arrow(x: float, z: float, size: float, reach: float, colour: str) -> None:
        head = (x, z)
        tail = (x, z + reach)
        head, tail = (head, tail) if size > 0 else (tail, head)
        axes.annotate(
            "", head, tail, arrowprops={"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}
        )
        axes.update_datalim([head, tail])

    for point in load.points:
        z = height_of(section, point.z)
        arrow(point.x, z, point.F, depth, RED)
        _label(axes, with_unit(abs(point.F), FORCE, units), point.x, z + depth, RED)
    for line in load.distributed:
        z = height_of(section, line.z)
        end = length if line.end is None else line.end
        for x in np.linspace(line.start, end, 2 + int(14 * (end - line.start) / length)).tolist():
            arrow(x, z, line.q, depth / 2, BLUE)
        _label(
            axes, with_unit(abs(line.q), LINE_FORCE, units), (3 * line.start + end) / 4, z + depth / 2, BLUE
        )
    for x, (M_y, M_z) in zip((0, length), load.end_moments(length), strict=True):
        actions = (("N", load.N, FORCE), ("M_y", M_y, MOMENT), ("M_z", M_z, MOMENT))
        lines = [f"{name} = {with_unit(size, dimension, units)}" for name, size, dimension in actions if size]
        _label(axes, "\n".join(lines), x, height_of(section, "top") + 0.6 * depth, RED)
