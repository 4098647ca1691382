"""Optional ways to compile and load kernels sooner. No other file uses numba's internals."""

import contextlib
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.options import DefaultOptions
from numba.core.runtime import rtsys


def _if_known(**options: bool) -> dict[str, bool]:
    return {name: value for name, value in options.items() if hasattr(DefaultOptions, name)}


# No counting of references to arrays, and no entry for C.
LEAN = _if_known(_nrt=False, no_cfunc_wrapper=True)
NOT_FOR_PYTHON = _if_known(no_cpython_wrapper=True)


class _QuickCache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, but quicker to load and never a cause of failure."""

    def load_overload(self, sig: object, target_context: object) -> Any:
        # Numba would first import its whole compiler (half a second), which plain loops do not need.
        with contextlib.suppress(Exception):
            if "_nrt" not in LEAN:
                rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        try:
            return super().load_overload(sig, target_context)
        except Exception:
            # The files are damaged, so the kernel is compiled again.
            with contextlib.suppress(Exception):
                self.flush()
            return None

    def save_overload(self, sig: object, data: object) -> None:
        with contextlib.suppress(OSError):
            super().save_overload(sig, data)


def use_quick_cache(compiled: Any, function: Any) -> None:
    if isinstance(compiled._cache, FunctionCache):
        compiled._cache = _QuickCache(function)
