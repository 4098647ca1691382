"""Redraw the manual's longer studies, and print their figures: python examples/gallery/studies.py"""

import math
import tempfile
from pathlib import Path

import numpy as np
import orthobuckle as ob
from matplotlib.figure import Figure
from pictures import ROOT, shrink

COLOURS = "#0072B2", "#D55E00", "#009E73"
PACK = 100
GAP = 19


def finish(figure, axes, name, folder, legend="lower left", grid="both"):
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis=grid, color="#e6e6e6")
    axes.legend(fontsize=9, edgecolor="none", loc=legend)
    figure.savefig(folder / name, dpi=200)
    shrink(folder / name, name)


def draw_column_curve(folder):
    """The path's resistance beside CNR 4.14, which is given the solver's own critical loads."""
    rows = ob.sweep(ROOT / "examples" / "column-curve.toml")
    lengths = np.array([row["member.length [mm]"] for row in rows])
    local = min(row["local_factor"] for row in rows)
    global_ = np.array([row["global_factor"] for row in rows])
    by_path = np.array([row["nonlinear_factor"] for row in rows])
    by_cnr = np.array(
        [local * ob.checks.design.cnr_reduction(math.sqrt(local / load), 0.65) for load in global_]
    )
    for row, cnr in zip(rows, by_cnr, strict=True):
        ours = row["nonlinear_factor"]
        print(
            f"{row['member.length [mm]']}: {ours:.1f}, CNR {cnr:.1f}, {ours / cnr:.3f}, {row['nonlinear_cause']}"
        )

    figure = Figure(figsize=(7.2, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.plot(lengths, np.minimum(local, global_), ":", color="#777777", label="Perfect, linear")
    axes.plot(lengths, by_cnr, "s--", color=COLOURS[1], markersize=4, label="CNR 4.14, c = 0.65")
    axes.plot(lengths, by_path, "o-", color=COLOURS[0], label="Nonlinear, with a maker's tolerances")
    axes.set(xlabel="Length [mm]", ylabel="N [kN]", ylim=(0, None))
    axes.set_title("I 200 × 200 × 10 of E23, pinned, with no partial factor", loc="left", fontsize=11)
    finish(figure, axes, "column-curve.png", folder)


def shares_kept(material, length):
    """Spacings of the packs' centres in radii of gyration of one channel, and the load over Euler's for one section."""
    channel = ob.channel(h=203, b=56, t=9.5, material=material)
    pair = ob.pair(channel, gap=GAP)
    radius = math.sqrt(channel.properties.I_2 / channel.properties.A)
    euler = math.pi**2 * material.E_L * pair.properties.I_z / length**2
    counts = sorted(
        {1 + round((length - PACK) / (radii * radius)) for radii in (10, 13, 16, 20, 24, 29, 35, 42, 50)}
    )
    shares = []
    for count in counts:
        member = ob.Member(pair, length, battens=ob.Battens(PACK, count=count))
        shares.append(ob.fem.solve(member, ob.Load(N=euler), theory="thick", each_kind=False).critical.factor)
    return (length - PACK) / (np.array(counts) - 1) / radius, np.array(shares)


def draw_battens(folder):
    figure = Figure(figsize=(7.2, 4.2), layout="constrained")
    axes = figure.subplots()
    materials = {"E23": (ob.Material.preset("E23"), "o-"), "Steel": (ob.Material.isotropic(210000, 0.3), ":")}
    for name, (material, line) in materials.items():
        for length, colour in zip((2000, 3000, 4500), COLOURS, strict=True):
            spacings, shares = shares_kept(material, length)
            axes.plot(
                spacings, 100 * shares, line, color=colour, markersize=4, label=f"{name}, {length / 1000:g} m"
            )
            at_15 = np.interp(15, spacings[::-1], shares[::-1])
            print(
                f"{name} {length}: 95% at {np.interp(0.95, shares, spacings, left=np.inf):.1f} radii; {at_15:.1%} at 15"
            )
    axes.axhline(95, color="black", linewidth=0.8)
    axes.axvline(15, color="black", linewidth=0.8)
    axes.set(
        xlabel="Spacing of the packs ÷ least radius of gyration of one channel",
        ylabel="Share of Euler's load [%]",
    )
    axes.set_title("Two C 203 × 56 × 9.5, 19 mm apart, with packs 100 mm long", loc="left", fontsize=11)
    finish(figure, axes, "batten-spacing.png", folder)


def draw_formula_errors(folder):
    """Each formula's ratios on the default grid of `validate`. The misprinted one would be far off the scale."""
    ratios = {}
    for record in ob.validate().records:
        if record["formula"] not in ("ascione_as_printed", "cnr_appendix_a"):
            group = ratios.setdefault(f"{record['shape']} under {record['load']}", {})
            group.setdefault(record["formula"], []).append(record["ratio"])
    figure = Figure(figsize=(7.2, 7.2), layout="constrained")
    axes = figure.subplots()
    rows = [(group, name) for group, own in ratios.items() for name in (None, *own)]
    for row, (group, name) in enumerate(rows):
        if name is None:
            continue
        least, low, high, most = np.percentile(ratios[group][name], (0, 10, 90, 100))
        colour = COLOURS[0] if name == "ritz" else "#777777"
        axes.plot([least, most], [row, row], "|-", color=colour, linewidth=1, markersize=6)
        axes.plot([low, high], [row, row], color=colour, linewidth=5, solid_capstyle="butt")
        digits = 3 if name == "ritz" else 2
        text = f"{least:.{digits}f}–{most:.{digits}f}"
        axes.text(max(most, 1) + 0.02, row, text, va="center", fontsize=8, color=colour)
    axes.axvspan(1, 2.05, color=COLOURS[1], alpha=0.07, linewidth=0, label="Unsafe")
    axes.plot([], [], color="#777777", linewidth=5, label="Middle 80%")
    axes.set_yticks(range(len(rows)), [name or group for group, name in rows], fontsize=8.5)
    for label, (_, name) in zip(axes.get_yticklabels(), rows, strict=True):
        label.set(weight="normal" if name else "bold", color=COLOURS[0] if name == "ritz" else "black")
    axes.tick_params(axis="y", length=0)
    axes.set(xlabel="Formula ÷ strip solver", xlim=(0.15, 2.05), ylim=(len(rows), -1))
    axes.set_title("Local buckling of 5,103 sections", loc="left", fontsize=11)
    finish(figure, axes, "formula-errors.png", folder, legend="lower right", grid="x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        draw_column_curve(Path(scratch))
        draw_battens(Path(scratch))
        draw_formula_errors(Path(scratch))
