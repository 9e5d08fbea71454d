"""Pickles that hold public values alone, and so pin no private module."""

from __future__ import annotations

import sys
from typing import Any, Self

PICKLE_VERSION = 2


class Portable:
    """`gfgraph.pickles` lists each subclass by name. The defaults suit a dataclass."""

    __slots__ = ()

    @property
    def _public_name(self) -> str:
        return type(self).__name__

    def _values(self) -> dict[str, Any]:
        """Built-in values, NumPy arrays and other portable objects."""
        return {name: getattr(self, name) for name in self.__match_args__}  # type: ignore[attr-defined]

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Self:
        return cls(**values)

    def __reduce__(self) -> tuple[Any, ...]:
        restored = sys.modules["gfgraph"]._restored
        return restored, (PICKLE_VERSION, self._public_name, self._values())

    def __setstate__(self, state: Any) -> None:
        """Only a pickle of version 1 comes this way."""
        sys.modules["gfgraph.pickles"].upgrade(self, state)
