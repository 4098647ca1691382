"""`sweep` and `validate` as whole processes."""

import csv
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

import orthobuckle as ob
from floors import curve_floor
from measure import COMMAND, GFRP, Disagreement, Process, Row, milliseconds, run_process
from strips import peer_curve_seconds


def catalogue(count: int) -> str:
    """Sections of catalogue proportions, no two alike."""
    draw, lines = random.Random(count), ["shape,h,b,t,length"]
    for number in range(count):
        h = draw.uniform(100, 300)
        sizes = (h, h * draw.uniform(0.3, 1), h / draw.uniform(15, 30), draw.uniform(1000, 6000))
        lines.append(",".join([("I", "C", "box", "L")[number % 4], *(f"{size:.2f}" for size in sizes)]))
    return "\n".join(lines)


def studies() -> Iterator[Row]:
    run_process([*COMMAND, "solve", "--section", "I 200x200x10", "--material", "E23"])
    for count in (1000, 10_000):
        before = peer_curve_seconds()
        run = _sweep(count)
        after = peer_curve_seconds()
        peer = ratio = ""
        if before and after:
            curve = (before + after) / 2
            peer = f"{milliseconds(curve)} for one curve"
            ratio = f"a row costs 1/{curve * count / run.seconds:.0f} of that"
        shapes = [ob.i_section, ob.channel, ob.box, ob.angle]
        floor = curve_floor(*(shape(200, 130, t=9, material=GFRP) for shape in shapes)).times(count / 4)
        yield Row(f"`sweep` of {count:,} sections", str(run), peer, ratio, str(floor))
    grid = ["--load", "N", "--width-ratios", "0.25:1:10", "--junctions", "rigid"]
    yield Row(
        "`validate` on 1,080 sections", milliseconds(run_process([*COMMAND, "validate", *grid]).seconds)
    )


def _sweep(count: int) -> Process:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "table.csv").write_text(catalogue(count))
        run = run_process([*COMMAND, "sweep", "table.csv", "--material", "E23"], folder)
        with (folder / "table-results.csv").open(encoding="utf-8-sig") as file:
            solved = sum(bool(row["local_factor"] and row["critical_factor"]) for row in csv.DictReader(file))
    if solved != count:
        raise Disagreement(f"the sweep solved {solved} of {count} sections")
    return run
