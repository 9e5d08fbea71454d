"""Put numbers in the place of the matrices and vectors that a file spells out as text."""

from __future__ import annotations

import re
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown
from gfgraph.core.results import Note
from gfgraph.io.readers.formats import Keys
from gfgraph.notation.matrices.found import Written, choose
from gfgraph.notation.matrices.settling import settle
from gfgraph.notation.matrices.text import text_matrices, text_vector
from gfgraph.notation.places import located

_SCALARS = ("field", "modulus", "ring")


def with_numbers(keys: Keys) -> tuple[Keys, list[Note]]:
    """The keys, with any field and names that the texts state, and the notes on reading them."""
    reader = _Reader(dict(keys))
    for key, value in keys.items():
        if key in ("matrix", "delays", "inputs") and not _is_per_mode(key, value, keys):
            reader.keys[key] = reader.matrix(value, key, key)
        elif key in ("modes", "delays") and isinstance(value, list):
            what = "mode" if key == "modes" else "the delays of mode"
            reader.keys[key] = [
                reader.matrix(item, key, f"{what} {number}") for number, item in enumerate(value, 1)
            ]
        elif key in ("offset", "initial", "formation") and isinstance(value, str):
            with located(key):
                reader.keys[key] = text_vector(value)
    return reader.keys, reader.notes


def _is_per_mode(key: str, value: Any, keys: Keys) -> bool:
    """Whether `delays` lists a table for each mode, rather than the rows of one table."""
    if key != "delays" or "modes" not in keys or not isinstance(value, list) or not value:
        return False
    if isinstance(value[0], str):  # a table has a mark between its rows
        return bool(re.search(r"(?:[;\n\]}]|\\\\).*[0-9]", value[0].strip(), re.DOTALL))
    return isinstance(value[0], list) and any(isinstance(row, list | str) for row in value[0][:1])


class _Reader:
    def __init__(self, keys: Keys) -> None:
        self.keys, self.notes = keys, list[Note]()
        self._orders = [("`names`", keys["names"])] if isinstance(keys.get("names"), list) else []

    def matrix(self, value: Any, key: str, what: str) -> Any:
        is_coupling = key in ("matrix", "modes")
        if isinstance(value, list) and value and all(isinstance(row, str) for row in value):
            value = "\n".join(value)
        if isinstance(value, str) and not (is_coupling and "parameters" in self.keys):
            with located(f"in the string of {what}"):
                value = choose(text_matrices(value, square=key != "inputs"), None)
        if not isinstance(value, Written):
            return value
        settled = settle(value, **{name: self.keys.get(name) for name in _SCALARS})
        stated = {name: getattr(settled, name) for name in _SCALARS}
        self.keys |= {name: given for name, given in stated.items() if given is not None}
        self.notes += settled.notes
        if settled.names and len(set(settled.names)) == len(settled.entries):
            self._require_one_order(what, settled.names)
            if is_coupling:
                self.keys.setdefault("names", list(settled.names))
        return settled.entries

    def _require_one_order(self, what: str, labels: tuple[str, ...]) -> None:
        """Entries are taken by position, so tables that share their labels must share an order."""
        for other, theirs in self._orders:
            if list(labels) != list(theirs) and sorted(labels) == sorted(map(str, theirs)):
                raise InputError(
                    f"{what} is labelled {shown(list(labels))}, but {other} has the order "
                    f"{shown(list(theirs))}; put both in one order"
                )
        self._orders.append((what, labels))
