"""The critical load against a member's length, and the local stress against the stiffness of its junctions."""

import numpy as np

from ....model import InputError, Result
from ....model.base.units import LENGTH, LINE_SPRING, STRESS, heading
from ....model.results.parametric import JunctionStudy, LengthStudy
from .chart import BLUE, COLOURS, GREY, Chart, drawable, legend, load_axis, style


def length_chart(result: Result, study: LengthStudy) -> Chart:
    assert result.section
    scale, title = load_axis(result.load, result.units)
    lowest = scale * drawable(study.factors)
    if np.isnan(lowest).all():
        raise InputError(
            "plot",
            "nothing buckles under this load, so there is no curve",
            "Give a load that compresses a wall",
        )
    chart = Chart()
    axes = chart.subplots()
    for kind, colour in zip(filter(None, dict.fromkeys(study.kinds.tolist())), COLOURS, strict=False):
        governs = study.kinds == kind
        # One more point joins this piece to the next.
        drawn = governs | np.append(False, governs[:-1])
        axes.plot(study.lengths, np.where(drawn, lowest, np.nan), color=colour, linewidth=2, label=kind)
    for (name, factors), dashes in zip(study.formulas.items(), ("--", ":", "-."), strict=False):
        axes.plot(study.lengths, scale * factors, dashes, color=GREY, linewidth=1, label=name)
    if result.member and result.critical:
        axes.plot(
            result.member.length, scale * result.critical.factor, "o", color="black", label="this member"
        )
    along = heading("Member length", LENGTH, result.units)[1]
    style(axes, f"{result.section.title}, {study.ends}", along, title, log="x")
    axes.set_ylim(0, 1.6 * np.nanquantile(lowest, 0.8))
    legend(axes)
    return chart


def junction_chart(result: Result, study: JunctionStudy) -> Chart:
    assert result.section
    scale, title = heading("Local buckling stress", STRESS, result.units)
    chart = Chart()
    axes = chart.subplots()
    axes.plot(
        study.stiffnesses, scale * drawable(study.stresses), color=BLUE, linewidth=2, label="finite strips"
    )
    for (name, stresses), colour in zip(study.formulas.items(), COLOURS[1:], strict=False):
        axes.plot(study.stiffnesses, scale * stresses, "--", color=colour, linewidth=1.1, label=name)
    if result.local:
        stress = scale * result.local.stress
        springs = {value for wall in result.section.walls for value in wall.springs.values()}
        if len(springs) == 1 and min(springs) > 0:
            axes.plot(min(springs), stress, "o", color="black", label="this section")
        else:
            axes.axhline(stress, color=GREY, linewidth=0.8, linestyle=":", label="this section")
    along = heading("Junction stiffness per radian", LINE_SPRING, result.units)[1]
    style(axes, result.section.title, along, title, log="x")
    axes.set_ylim(bottom=0)
    legend(axes, loc="lower right")
    return chart
