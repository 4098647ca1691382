"""Signature curves beside cufsm-rs-py."""

import importlib.util
import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
import orthobuckle as ob
from floors import Floor, curve_floor
from measure import GFRP, Row, agree, in_turns, median_seconds, milliseconds

SECTIONS: dict[str, Callable[[], ob.Section]] = {
    "I 200×200×10": lambda: ob.i_section(200, 200, t=10, material=GFRP),
    "C 200×60×10": lambda: ob.channel(200, 60, t=10, material=GFRP),
    "box 160×100×6": lambda: ob.box(160, 100, t=6, material=GFRP),
}
LOAD = ob.Load(N=1000)
LENGTHS = np.geomspace(50, 10_000, 100).tolist()
ACCURACY = 1e-3
HAS_PEER = importlib.util.find_spec("cufsm_rs") is not None


def subdivided(section: ob.Section, counts: Sequence[int]) -> ob.Section:
    nodes, walls = dict(section.nodes), []
    for number, (wall, count) in enumerate(zip(section.walls, counts, strict=True)):
        first, last = wall.nodes
        names = [first, *(f"{number}.{i}" for i in range(1, count)), last]
        nodes |= dict(zip(names, np.linspace(nodes[first], nodes[last], count + 1).tolist(), strict=True))
        walls += [ob.Wall(ends, wall.t, wall.material) for ends in itertools.pairwise(names)]
    return ob.Section(nodes, walls)


def peer_curve(section: ob.Section) -> Callable[[], Any]:
    """The peer's work on this section's own nodes. Its Ey is along the member, and vx is the minor ratio."""
    import cufsm_rs

    number = {name: i for i, name in enumerate(section.nodes, 1)}
    model = cufsm_rs.Model(
        [[1, GFRP.E_T, GFRP.E_L, GFRP.nu_TL, GFRP.nu_LT, GFRP.G_LT]],
        [
            [number[name], *point, 1, 1, 1, 1, LOAD.N / section.properties.A]
            for name, point in section.nodes.items()
        ],
        [[i, *(number[name] for name in wall.nodes), wall.t, 1] for i, wall in enumerate(section.walls, 1)],
    )
    return lambda: np.asarray(cufsm_rs.signature(model, LENGTHS, neigs=1).load_factors)[:, 0]


def coarsest_peer(section: ob.Section, converged: Any) -> ob.Section:
    """The mesh of fewest nodes, with webs and flanges divided independently, that reaches the accuracy."""
    is_web = ["web" in (wall.name or "") for wall in section.walls]
    meshes = [[web if flag else flange for flag in is_web] for web in range(1, 25) for flange in range(1, 25)]
    for counts in sorted(meshes, key=sum):
        mesh = subdivided(section, counts)
        # Our classic strip gives the peer's numbers, and screens the meshes much faster.
        if error(ob.fsm.signature(mesh, LOAD, LENGTHS, strips="classic").factor, converged) <= ACCURACY:
            return mesh
    raise LookupError("no mesh reaches the accuracy")


def error(curve: Any, exact: Any) -> float:
    return float(np.abs(curve / exact - 1).max())


@cache
def converged_curve(name: str) -> Any:
    section = SECTIONS[name]()
    return ob.fsm.signature(subdivided(section, [6] * len(section.walls)), LOAD, LENGTHS).factor


@cache
def peer_mesh(name: str) -> ob.Section:
    return coarsest_peer(SECTIONS[name](), converged_curve(name))


def peer_curve_seconds() -> float | None:
    """The mean over the three sections."""
    if not HAS_PEER:
        return None
    return sum(median_seconds(peer_curve(peer_mesh(name))) for name in SECTIONS) / len(SECTIONS)


def signature_curves() -> Iterator[Row]:
    for name, build in SECTIONS.items():

        def ours(build: Callable[[], ob.Section] = build) -> Any:
            return ob.fsm.signature(build(), LOAD, LENGTHS).factor

        work = f"100-point curve at 0.1%, {name}"
        yield _compare(work, ours, peer_mesh(name), converged_curve(name), curve_floor(build()))


def imported_models() -> Iterator[Row]:
    for build, counts in (
        (SECTIONS["C 200×60×10"], [20, 8, 8]),
        (SECTIONS["I 200×200×10"], [24, 14, 14, 14, 14]),
        (SECTIONS["box 160×100×6"], [48, 48, 32, 32]),
    ):
        mesh = subdivided(build(), counts)

        def ours(mesh: ob.Section = mesh) -> Any:
            return ob.fsm.signature(mesh, LOAD, LENGTHS, strips="classic").factor

        yield _compare(
            f"Classic strips, same {len(mesh.nodes)} nodes",
            ours,
            mesh,
            ours(),
            curve_floor(mesh, strips="classic"),
        )


def growth() -> Iterator[Row]:
    import tracemalloc

    from orthobuckle.fsm.section.batches import _kept_memory

    seconds, memory = [], []
    for count in (13, 133):
        mesh = subdivided(SECTIONS["C 200×60×10"](), [count] * 3)

        def work(mesh: ob.Section = mesh) -> object:
            return ob.fsm.signature(mesh, LOAD, LENGTHS, strips="classic")

        seconds.append(median_seconds(work))
        _kept_memory.cache_clear()
        tracemalloc.start()
        work()
        memory.append(tracemalloc.get_traced_memory()[1] / 2**20)
        tracemalloc.stop()
    yield Row(
        "Strips, 40 → 400 nodes",
        f"{milliseconds(seconds[0])} → {milliseconds(seconds[1])}, {memory[0]:.1f} → {memory[1]:.1f} MB",
        ratio=f"{seconds[1] / seconds[0]:.1f}× time, {memory[1] / memory[0]:.1f}× memory",
        floor=str(curve_floor(mesh, strips="classic")),
    )


def _compare(work: str, ours: Callable[[], Any], mesh: ob.Section, exact: Any, floor: Floor) -> Row:
    our_error = agree(work, error(ours(), exact), ACCURACY)
    if not HAS_PEER:
        return Row(
            work, milliseconds(median_seconds(ours)), "cufsm-rs-py is missing", "", str(floor), our_error
        )
    peer = peer_curve(mesh)
    peer_error = agree(work, error(peer(), exact), ACCURACY)
    our_time, peer_time = in_turns(partial(median_seconds, ours), partial(median_seconds, peer, 1), rounds=9)
    return Row(
        work,
        ours=milliseconds(our_time),
        peer=f"{milliseconds(peer_time)} ({len(mesh.nodes)} nodes)",
        ratio=f"{peer_time / our_time:.1f}×",
        floor=str(floor),
        error=f"{our_error}; peer {peer_error}",
    )
