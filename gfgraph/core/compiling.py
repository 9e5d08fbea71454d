"""Compile loops with Numba, whatever state its cache and its settings are in.

This module loads Numba, so only a module of kernels imports it. Numba renews a kernel's cache
when the kernel's own file changes, so its helpers belong in that file too.
"""

from __future__ import annotations

import pickle
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numba
from numba.core import caching, serialize
from numba.core.compiler_lock import global_compiler_lock


def kernel(function: Callable[..., Any]) -> Any:
    """Decorate a function that Python calls, so that Numba compiles it at its first call.

    The function must suit `numba.njit`. It then runs without the GIL, and its machine code is
    cached on disk where that is possible.
    """
    compiled = _compile(function, nogil=True)
    with suppress(RuntimeError):  # neither the package's folder nor the user's can be written
        compiled._cache = _FaultTolerantCache(function)
    return compiled


def kernel_helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only other compiled code calls, as a decorator.

    The function may neither allocate nor return an array. It then needs no reference counts, whose
    atomic updates are slow.
    """
    return _compile(
        function, _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True
    )


def _compile(function: Callable[..., Any], **options: Any) -> Any:
    """Return `function` wrapped by `numba.njit` with these options, even if JIT is disabled.

    It is compiled at its first call. Division by zero in it follows NumPy, and does not raise.
    """
    with _jit_enabled():
        compiled = numba.njit(error_model="numpy", **options)(function)
    if numba.config.DISABLE_JIT:  # Numba compiles its own functions along with ours
        compiled.compile = _jit_enabled()(compiled.compile)
    return compiled


@contextmanager
def _jit_enabled() -> Iterator[None]:
    """Turn Numba's compiler on inside the `with` block, whatever NUMBA_DISABLE_JIT says.

    That setting is left to the user's own code: our intrinsics cannot run as Python.
    """
    with global_compiler_lock:
        before, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, 0
        try:
            yield
        finally:
            numba.config.DISABLE_JIT = before


class _ChecksummedCode(caching.CompileResultCacheImpl):
    """Machine code with a checksum, since damaged code may load well and then run wrongly."""

    def reduce(self, compiled: Any) -> tuple[int, bytes]:
        data = serialize.dumps(super().reduce(compiled))
        return zlib.crc32(data), data

    def rebuild(self, context: Any, stored: tuple[int, bytes]) -> Any:
        """Restore compiled code from Numba's disk cache, or return None if its checksum is wrong.

        Numba calls this with its target `context`. `stored` is what `reduce` returned: the CRC-32
        of the pickled code, and those bytes.
        """
        checksum, data = stored
        return (
            super().rebuild(context, pickle.loads(data)) if zlib.crc32(data) == checksum else None
        )


class _FaultTolerantCache(caching.FunctionCache):
    """Numba's disk cache, changed so that a fault in it only costs a new compilation."""

    _impl_class = _ChecksummedCode

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the cached code for a Numba type signature, or None if it must be compiled anew.

        Numba calls this with its target `context`. If loading raises an error, the function's whole
        cache is cleared, and the result is None.
        """
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged file can raise nearly any type
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)
