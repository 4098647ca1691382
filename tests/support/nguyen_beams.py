"""Print the tables of beam tests in docs/validation.md: python tests/support/nguyen_beams.py"""

import numpy as np
import orthobuckle as ob
import published

MATERIAL = ob.Material(E_L=30600, E_T=9000, G_LT=4200, nu_LT=0.3)
RADII = (2.5, 5, 7.5, 10, 12.5)


def critical_moment(section, span, height, ends):
    braces = [ob.Brace(x, "lateral-bending") for x in (0, span) if ends == "EC2"]
    load = ob.Load(points=[ob.PointLoad(span / 2, 1000, height)])
    member = ob.Member(section, span, braces=braces)
    return ob.fem.solve(member, load, each_kind=False).critical.actions["M_y"] / 1e6


def series(section):
    """For each span and kind of ends: the moment at each height, with the tested one."""
    return {
        (ends, span): [
            (critical_moment(section, span, height, ends), tested)
            for height, tested in zip((60, 0, -60), row[::2], strict=True)
        ]
        for ends, rows in published.I_BEAMS.items()
        for span, row in zip(published.SPANS, rows, strict=True)
    }


def ratios(results):
    return np.array([tested / moment for row in results.values() for moment, tested in row if tested])


if __name__ == "__main__":
    sharp = ob.i_section(120, 60, t=6, material=MATERIAL)
    plain = series(sharp)
    print("| Ends | Span [mm] | Top | Shear centre | Bottom |\n" + "| --- " * 5 + "|")
    for (ends, span), row in plain.items():
        cells = (
            f"{moment:.2f} ({f'{tested / moment:.2f}' if tested else 'no result'})" for moment, tested in row
        )
        print(f"| {ends} | {span} | " + " | ".join(cells) + " |", flush=True)

    print(
        "\n| Radius [mm] | J [mm⁴] | Mean ratio | Range | Share of the excess explained |\n"
        + "| --- " * 5
        + "|"
    )
    excess = ratios(plain).mean() - 1
    for radius in (0, *RADII):
        section = ob.i_section(120, 60, t=6, radius=radius, material=MATERIAL)
        found = ratios(series(section) if radius else plain)
        print(
            f"| {radius:g} | {section.properties.J:,.0f} | {found.mean():.2f} | {found.min():.2f} to {found.max():.2f} "
            f"| {1 - (found.mean() - 1) / excess:.0%} |",
            flush=True,
        )
