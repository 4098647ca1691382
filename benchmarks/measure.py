"""Timing and reporting shared by the benchmarks."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import orthobuckle as ob

COMMAND = [sys.executable, "-m", "orthobuckle"]
GFRP = ob.Material(E_L=23000, E_T=7000, G_LT=3000, nu_LT=0.3)
# A child's peak memory starts from its parent's, so a small process starts each command.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stderr=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
"""


class Row(NamedTuple):
    work: str
    ours: str
    peer: str = ""
    ratio: str = ""
    floor: str = ""
    error: str = ""


class Disagreement(Exception):
    """The programs give different answers, so their times cannot be compared."""


class Process(NamedTuple):
    seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{milliseconds(self.seconds)}, {self.megabytes:.0f} MB"


def median_seconds(work: Callable[[], object], repeats: int = 15) -> float:
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return sorted(times)[repeats // 2]


def in_turns(*measurements: Callable[[], Any], rounds: int) -> list[Any]:
    """The median of each. They take turns, so that a machine whose speed wanders treats them alike."""
    results = [[measure() for measure in measurements] for _ in range(rounds)]
    return [sorted(column)[rounds // 2] for column in zip(*results, strict=True)]


def run_process(command: Sequence[str | Path], folder: Path | None = None, **environment: str) -> Process:
    launched = subprocess.run(
        [sys.executable, "-S", "-c", LAUNCHER, *command],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=True,
    )
    seconds, kilobytes = launched.stderr.split()
    return Process(float(seconds), int(kilobytes) / 1024, launched.stdout)


def agree(work: str, error: float, tolerance: float) -> str:
    if not error <= tolerance:
        raise Disagreement(f"{work}: the answers differ by {error:.3%}, over {tolerance:.3%}")
    return f"{error * 100:.2g}%"


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"
