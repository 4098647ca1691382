"""Seeded profiles with fillets. python tests/support/random_profiles.py prints the figures of docs/validation.md."""

import dataclasses
import random

import numpy as np
import orthobuckle as ob
from orthobuckle.fsm.solid.prisms import solid_model
from orthobuckle.model.solid.from_walls import as_solid

SHAPES = (ob.i_section, ob.channel, ob.box, ob.angle, ob.tee, ob.zed, ob.lipped_channel)
LOADS = (ob.Load(N=1000), ob.Load(N=1000), ob.Load(M_y=1e6), ob.Load(M_z=1e6))
# In MPa. Past this, any glass-fibre wall has broken.
HIGHEST = 500


def random_case(seed, *, is_varied=False):
    """A member and its load. A varied one may have sharp corners, soft junctions and layered walls."""
    draw = random.Random(seed)
    while True:
        material = ob.Material(
            draw.uniform(17e3, 35e3),
            draw.uniform(5e3, 11e3),
            draw.uniform(2500, 4500),
            draw.uniform(0.23, 0.35),
        )
        build = draw.choice(SHAPES)
        t = draw.choice([4, 6, 8, 10, 12])
        sizes = {"h": 200, "b": draw.choice([60, 100, 150, 200]), "t_w": t}
        sizes |= {
            "t_f": t * draw.choice([1, 1, 1, 1.5, 0.75]),
            "radius": t * draw.choice([0.3, 0.5, 1, 1, 1.5, 2.5]),
        }
        if is_varied:
            sizes["radius"] *= draw.choice([0, 1])
            sizes["junction_material"] = draw.choice([None, None, ob.Material.isotropic(3500, 0.35)])
            material = draw.choice([material, dataclasses.replace(material, E_Z=3500, G_LZ=1500, G_TZ=1200)])
        if build not in (ob.i_section, ob.tee):
            sizes["outer_radius"] = draw.choice([0, 0, sizes["radius"], sizes["radius"] + t, t / 4])
        if build is ob.lipped_channel:
            sizes["lip"] = draw.choice([30, 45])
        try:
            section = build(material=material, **sizes)
        except ob.InputError:
            continue
        return ob.Member(section, draw.choice([1000, 2500, 5000])), draw.choice(LOADS)


def plate_errors(seed):
    """Strips over the solid, less one, by the name of the mode; and whether the strips warn."""
    member, load = random_case(seed)
    strips, solid = (ob.fsm.solve(member, load, theory=theory, curve=False) for theory in ("thin", "solid"))
    errors = {
        name: strips.named_modes[name].factor / mode.factor - 1
        for name, mode in solid.named_modes.items()
        if name in strips.named_modes and mode.stress < HIGHEST
    }
    return errors, any("over a third" in warning for warning in strips.warnings)


def mesh_errors(seed):
    """Points of a curve over those of degree 6 on a mesh that is finer by half, less one."""
    member, load = random_case(seed, is_varied=True)
    section = as_solid(member.section)
    lengths = np.geomspace(30, 30_000, 8)
    curve = ob.fsm.signature(section, load, lengths.tolist(), theory="solid")
    finer = dataclasses.replace(section, solid=dataclasses.replace(section.solid, fineness=1.5))
    return curve.factor / solid_model(finer, load, ob.Analysis()).lowest(lengths, start=3).factor - 1


if __name__ == "__main__":
    worst = np.abs([mesh_errors(seed) for seed in range(100)]).max(axis=1)
    print(f"Mesh error on 100 solids: median {np.median(worst):.3%}, worst {worst.max():.3%}", flush=True)
    found = [plate_errors(seed) for seed in range(300)]
    print("| Load | Warning | Cases | Within 3% | Range |\n" + "| --- " * 5 + "|")
    for name in ("critical", "local", "distortional", "global"):
        for warns in (False, True):
            errors = np.array([each[name] for each, warned in found if name in each and warned == warns])
            within = (np.abs(errors) <= 0.03).sum()
            print(
                f"| `{name}` | {warns} | {len(errors)} | {within} | {errors.min():+.1%} to {errors.max():+.1%} |"
            )
