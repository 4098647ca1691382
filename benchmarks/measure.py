"""Timing and reporting shared by the benchmarks."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import orthobuckle as ob

COMMAND = [sys.executable, "-m", "orthobuckle"]
GFRP = ob.Material(E_L=23000, E_T=7000, G_LT=3000, nu_LT=0.3)


class Row(NamedTuple):
    work: str
    ours: str
    peer: str = ""
    ratio: str = ""
    error: str = ""


class Disagreement(Exception):
    """The programs give different answers, so their times cannot be compared."""


class Process(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def median_seconds(work: Callable[[], object], repeats: int = 15) -> float:
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return sorted(times)[repeats // 2]


def run_process(
    command: Sequence[str], folder: Path | None = None, repeats: int = 1, **environment: str
) -> Process:
    """The median run's wall time, peak resident memory and output."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile("w+") as output:
            start = time.perf_counter()
            process = subprocess.Popen(
                command, cwd=folder, env=os.environ | environment, stdout=output, stderr=subprocess.DEVNULL
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
            if process.returncode:
                raise subprocess.CalledProcessError(process.returncode, command)
            output.seek(0)
            runs.append(Process(seconds, usage.ru_maxrss / 1024, output.read()))
    return sorted(runs)[repeats // 2]


def agree(work: str, error: float, tolerance: float) -> str:
    if not error <= tolerance:
        raise Disagreement(f"{work}: the answers differ by {error:.3%}, over {tolerance:.3%}")
    return f"{error * 100:.2g}%"


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"
