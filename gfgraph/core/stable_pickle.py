"""Pickle results as public values alone, so that private modules are free to move."""

from __future__ import annotations

import sys
from typing import Any, Self

PICKLE_VERSION = 2


class StablePickle:
    """A base for classes whose pickles must open in every later release.

    `gfgraph.pickles` lists each subclass by name. The default methods suit a dataclass.
    """

    __slots__ = ()

    @property
    def _public_name(self) -> str:
        return type(self).__name__

    def _values(self) -> dict[str, Any]:
        """Return what is pickled: built-in values, NumPy arrays and other objects of this base."""
        return {name: getattr(self, name) for name in self.__match_args__}  # type: ignore[attr-defined]

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Self:
        """Rebuild an object from what `_values` returned, in this or an earlier release."""
        return cls(**values)

    def __reduce__(self) -> tuple[Any, ...]:
        restored = sys.modules["gfgraph"]._restored
        return restored, (PICKLE_VERSION, self._public_name, self._values())

    def __setstate__(self, state: Any) -> None:
        """Fill in an object from a pickle of version 1, which alone calls this."""
        sys.modules["gfgraph.pickles"].upgrade(self, state)
