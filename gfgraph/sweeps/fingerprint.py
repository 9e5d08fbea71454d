"""Compute a digest that tells whether a Python claim is the one with which a saved sweep began.

A pickle will not do: it names an importable function without its code, and changes when a line is
added above any other. Saved sweeps hold these digests, so the descriptions must not change, nor may
the pickled values of an object that a claim can refer to, such as a `Network`.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

_ATOMS = (int, float, complex, str, bytes, ModuleType, FunctionType, type)


def fingerprint(claim: Any) -> str:
    """Return a hex digest of a callable's code, the values it uses, and its module's helpers."""
    function = claim.func if isinstance(claim, partial) else claim
    described = _Describer(getattr(function, "__module__", None)).describe(claim)
    return hashlib.sha256(described.encode(errors="backslashreplace")).hexdigest()


class _Describer:
    """A writer of canonical text for a Python object and for all that it refers to.

    Functions and classes of `module`, the name of the claim's own module, are described by their
    code. Those of other modules count only by their names.
    """

    def __init__(self, module: str | None) -> None:
        self._module = module
        self._in_progress: set[int] = set()

    def describe(self, value: Any) -> str:
        """Return text for `value` that is the same in every process, with "..." for a loop.

        The text is the name of the type, and in brackets the descriptions of the parts, sorted for
        a set. A loop is a reference back to an object that is still being described.
        """
        if id(value) in self._in_progress:
            return "..."
        self._in_progress.add(id(value))
        parts = self._parts(value)
        if parts is None:
            text = _describe_leaf(value)
        else:
            texts = list(map(self.describe, parts))
            text = ",".join(sorted(texts) if isinstance(value, set | frozenset) else texts)
        self._in_progress.discard(id(value))
        return f"{type(value).__name__}({text})"

    def _parts(self, value: Any) -> Any:
        """Return an iterable of the objects that make up `value`, or None if it has no parts.

        The parts are a container's items, a code object's bytecode, constants and names, or what a
        partial or a method binds. A function from the module that this describer was given has its
        code, defaults, used globals and closure as parts, and another object from that module its
        attributes and type. Anything else gives what a pickle would hold of it.
        """
        if isinstance(value, list | tuple | set | frozenset):
            return value
        if isinstance(value, dict):
            return value.items()
        if isinstance(value, np.ndarray):
            return [value.tolist()]
        if isinstance(value, CodeType):
            return value.co_code, value.co_consts, value.co_names
        if isinstance(value, partial):
            return value.func, value.args, value.keywords
        if isinstance(value, MethodType):
            return value.__func__, value.__self__
        if getattr(value, "__module__", "") != self._module:
            return _pickled_parts(value)
        if isinstance(value, FunctionType):
            used = [value.__globals__.get(name) for name in _global_names(value.__code__)]
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            return value.__code__, value.__defaults__, value.__kwdefaults__, used, cells
        own = {k: v for k, v in getattr(value, "__dict__", {}).items() if k != "__firstlineno__"}
        return own, getattr(value, "__wrapped__", None), type(value)


def _pickled_parts(value: Any) -> list[Any] | None:
    """Return the items of `value.__reduce_ex__(2)` as a list, with each iterator made a list.

    They are what a pickle would hold of the object, which its repr may leave out. The result is
    None for None, an int, float, complex, string, bytes, module, function or class, and for what is
    pickled by name or cannot be reduced.
    """
    if value is None or isinstance(value, _ATOMS):
        return None
    try:
        recipe = value.__reduce_ex__(2)
    except Exception:  # an open file or a lock, say: it has no value to compare
        return None
    if isinstance(recipe, str):
        return None
    return [list(part) if isinstance(part, Iterator) else part for part in recipe]


def _global_names(code: CodeType) -> Iterator[str]:
    """Yield the global and attribute names that the code, or any code nested in it, uses."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def _describe_leaf(value: Any) -> str:
    """Return text for a value without parts; it is empty if the repr holds a memory address.

    An integer is written in hexadecimal, a module, function or class by its name, and anything else
    by its repr.
    """
    if isinstance(value, int):
        return hex(value)
    if isinstance(value, ModuleType | FunctionType | type):
        return value.__name__
    text = repr(value)
    return "" if " at 0x" in text else text
