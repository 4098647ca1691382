"""Compiling kernels with numba. Only the solvers import this, since numba is slow to load."""

import contextlib
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, which lets loops vectorise; infinities keep their meaning.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz", "arcp"}}
_INNER_OPTIONS: dict[str, Any] = {}
_SHARING_CORES = ContextVar("sharing_cores", default=False)

# The shortcuts rest on numba's internals. If those have changed, kernels are only slower to compile and load.
try:
    from . import shortcuts
except ImportError:
    _HAS_SHORTCUTS = False
else:
    _HAS_SHORTCUTS = True
    _OPTIONS |= shortcuts.LEAN
    _INNER_OPTIONS |= shortcuts.NOT_FOR_PYTHON


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk if there is anywhere to write it.

    A kernel allocates nothing: its caller gives it every array.
    """
    try:
        compiled = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    except RuntimeError:
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))
    if _HAS_SHORTCUTS:
        with contextlib.suppress(Exception):
            shortcuts.use_quick_cache(compiled, function)
    return cast(Function, compiled)


def inner_kernel(function: Function) -> Function:
    """For a function that only kernels call. Its code becomes part of theirs."""
    return cast(Function, numba.njit(**_OPTIONS, **_INNER_OPTIONS)(function))


def thread_count() -> int:
    """The cores that this process may use; NUMBA_NUM_THREADS lowers it."""
    return 1 if _SHARING_CORES.get() else int(numba.config.NUMBA_NUM_THREADS)


@contextlib.contextmanager
def one_thread() -> Iterator[None]:
    """For work that runs beside other work on every core."""
    from threadpoolctl import threadpool_limits

    # Other threads may be solving too, so the limit is left in place for the process.
    if os.environ.get("OPENBLAS_NUM_THREADS") != "1":
        threadpool_limits(1, "blas")
    token = _SHARING_CORES.set(True)
    try:
        yield
    finally:
        _SHARING_CORES.reset(token)


@cache
def _helpers(process: int) -> ThreadPoolExecutor:
    """Threads are kept, since starting one takes as long as a small job. A forked `process` needs its own."""
    return ThreadPoolExecutor(numba.config.NUMBA_NUM_THREADS)


def on_threads(jobs: Sequence[Callable[[], object]]) -> None:
    """Run kernels side by side, the first on this thread."""
    helpers = [_helpers(os.getpid()).submit(job) for job in jobs[1:]]
    try:
        jobs[0]()
    finally:
        for helper in helpers:
            helper.result()
