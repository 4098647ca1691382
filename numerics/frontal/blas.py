"""SciPy's BLAS, callable from kernels. Matrices are flat arrays in column order, with a leading dimension."""

from typing import Any

from llvmlite import binding
from numba import types
from numba.extending import get_cython_function_address

from ...model.base.frozen import Array
from ..compiled import inner_kernel

PLAIN, TRANSPOSED, LOWER, RIGHT = map(ord, "NTLR")
# BLAS takes its scalars by address: room for the whole numbers, and for the real ones.
Scalars = tuple[Array, Array]


def _routine(name: str, arguments: int) -> Any:
    # Calling by symbol rather than by address lets the machine code be cached.
    binding.add_symbol(f"orthobuckle_{name}", get_cython_function_address("scipy.linalg.cython_blas", name))
    return types.ExternalFunction(f"orthobuckle_{name}", types.void(*[types.voidptr] * arguments))


_dgemm = _routine("dgemm", 13)
_dsyrk = _routine("dsyrk", 10)
_dtrsm = _routine("dtrsm", 11)


# fmt: off
@inner_kernel
def multiply(
    m: int, n: int, k: int, scale: float, a: Array, lda: int, b: Array, ldb: int, form: int,
    keep: float, c: Array, ldc: int, scalars: Scalars,
) -> None:
    """C[m, n] = keep·C + scale·A[m, k]·B, where `form` says whether B is transposed."""
    i, r = scalars
    i[0] = (PLAIN)
    i[1] = (form)
    i[2] = (m)
    i[3] = (n)
    i[4] = (k)
    i[5] = (lda)
    i[6] = (ldb)
    i[7] = (ldc)
    r[0] = (scale)
    r[1] = (keep)
    if m and n:
        _dgemm(
            i.ctypes, i[1:].ctypes, i[2:].ctypes, i[3:].ctypes, i[4:].ctypes, r.ctypes, a.ctypes, i[5:].ctypes,
            b.ctypes, i[6:].ctypes, r[1:].ctypes, c.ctypes, i[7:].ctypes,
        )


@inner_kernel
def add_square(n: int, k: int, scale: float, a: Array, lda: int, c: Array, scalars: Scalars) -> None:
    """The lower triangle of C[n, n] += scale·A[n, k]·Aᵀ."""
    i, r = scalars
    i[0] = (LOWER)
    i[1] = (PLAIN)
    i[2] = (n)
    i[3] = (k)
    i[4] = (lda)
    r[0] = (scale)
    r[1] = (1.0)
    if n and k:
        _dsyrk(
            i.ctypes, i[1:].ctypes, i[2:].ctypes, i[3:].ctypes, r.ctypes, a.ctypes, i[4:].ctypes, r[1:].ctypes,
            c.ctypes, i[2:].ctypes,
        )


@inner_kernel
def divide(m: int, n: int, lower: Array, ldl: int, form: int, b: Array, ldb: int, scalars: Scalars) -> None:
    """B[m, n] = B·L⁻¹, where `form` says whether the triangle L is transposed."""
    i, r = scalars
    i[0] = (RIGHT)
    i[1] = (LOWER)
    i[2] = (form)
    i[3] = (PLAIN)
    i[4] = (m)
    i[5] = (n)
    i[6] = (ldl)
    i[7] = (ldb)
    r[0] = (1.0)
    if m and n:
        _dtrsm(
            i.ctypes, i[1:].ctypes, i[2:].ctypes, i[3:].ctypes, i[4:].ctypes, i[5:].ctypes, r.ctypes,
            lower.ctypes, i[6:].ctypes, b.ctypes, i[7:].ctypes,
        )
# fmt: on
