"""Read a network from a file, from standard input or from the catalogue."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any

from gfgraph.build.catalogue import example
from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike
from gfgraph.core.numbers.field import Field, make_ring
from gfgraph.core.numbers.integers import shown
from gfgraph.core.results import Note, issue_warnings
from gfgraph.core.values.numbering import parse_clusters, parse_modes
from gfgraph.io.readers.formats import Content, Keys, content_of
from gfgraph.io.readers.rule_files import automaton, shift_register
from gfgraph.io.readers.source import Source, read_bytes
from gfgraph.io.writers.writing import keys_of
from gfgraph.models.network import Network, build_network, with_notes
from gfgraph.models.parametric import substituted
from gfgraph.notation.matrices.found import Written, choose
from gfgraph.notation.matrices.settling import field_or_none, settle
from gfgraph.notation.places import located


def read(
    source: PathLike,
    *,
    field: Any = None,
    agents: int | None = None,
    modulus: Any = None,
    pick: str | int | None = None,
    ring: Any = None,
    values: Mapping[str, int] | str | None = None,
) -> Network:
    """Read a system file, a graph file, rules, or any file that holds a matrix.

    Args:
        source: A path, `"-"` for standard input, `"example:NAME"`, `"lfsr:x^4+x+1"` or
            `"rule:30:12"`.
        field, agents, modulus, ring: As for `Network`. They override the file.
        pick: The name of one of the file's matrices, or its number from 1.
        values: For a file with `parameters`, the value of each: `{"a": 2}` or `"a=2,b=6"`.

    Returns:
        The network, whose `notes` say what was skipped or assumed.

    >>> read("example:paper-1").agents
    3
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"read takes a path, not {shown(source)}; give a matrix to Network")
    ring = None if ring is None else make_ring(ring).order
    flags = {"field": field, "agents": agents, "modulus": modulus, "ring": ring}
    flags = {key: value for key, value in flags.items() if value is not None}
    with located("standard input" if source == "-" else os.fsdecode(source)):
        content = _content(source, flags)
        if isinstance(content, list):
            content, flags = _settled(choose(content, pick), flags), {}
        elif pick is not None:
            raise InputError("`pick` chooses among bare matrices, but this is a system; remove it")
        network = _network(content, flags)
        if values is not None:
            network = substituted(network, values)
    issue_warnings(network.notes)
    return network


def _content(source: PathLike, flags: Keys) -> Content:
    if isinstance(source, str) and source.startswith("example:"):
        return keys_of(example(source.removeprefix("example:")))
    if isinstance(source, str) and source.startswith("lfsr:"):
        return shift_register(source.removeprefix("lfsr:"), flags)
    if isinstance(source, str) and source.startswith("rule:"):
        return automaton(source.removeprefix("rule:"), flags)
    if source == "-":
        return content_of(Source(read_bytes(None)))
    return content_of(Source(read_bytes(os.fsdecode(source)), os.fsdecode(source)))


def _settled(written: Written, flags: Keys) -> Keys:
    """The keys for a bare matrix, with what its file states of the field and the names."""
    scalars = {key: flags.get(key) for key in ("field", "modulus", "ring")}
    settled = settle(written, **scalars)
    fits = settled.names and len(settled.names) == len(settled.entries)
    keys = {key: getattr(settled, key) for key in (*scalars, "notes")}
    return flags | keys | {"matrix": settled.entries, "names": settled.names if fits else None}


def _network(keys: Keys, flags: Keys) -> Network:
    notes = [*keys.pop("notes", ()), *_override(keys, flags)]
    _join_rows(keys)
    clusters, switching = keys.pop("clusters", None), keys.get("switching")
    if isinstance(keys.get("modes"), list) and keys["modes"] and isinstance(switching, list):
        keys["switching"] = parse_modes(switching, len(keys["modes"]), "switching", first=1)
    network = build_network(**keys)
    notes = [*notes, *network.notes]
    if clusters is not None:
        if network.agents:  # else `replace` refuses them
            clusters = parse_clusters(clusters, network.agents, first=1)
        network = network.replace(clusters=clusters)
    return with_notes(network, dict.fromkeys(notes))


def _join_rows(keys: Keys) -> None:
    """A file may give a matrix as a list with a string for each row."""

    def joined(value: Any) -> Any:
        is_rows = isinstance(value, list) and value and all(isinstance(row, str) for row in value)
        return "\n".join(value) if is_rows else value

    for key in keys.keys() & {"matrix", "modes", "delays", "inputs"}:
        value = keys[key]
        if isinstance(value, list) and (key == "modes" or _is_per_mode(key, keys)):
            keys[key] = list(map(joined, value))
        else:
            keys[key] = joined(value)


def _is_per_mode(key: str, keys: Keys) -> bool:
    """Whether `delays` lists a table for each mode, rather than the rows of one table."""
    if key != "delays" or "modes" not in keys or not keys[key]:
        return False
    first = keys[key][0]
    if isinstance(first, str):  # a table has a mark between its rows
        return bool(re.search(r"(?:[;\n\]}]|\\\\)[^0-9]*[0-9]", first.strip()))
    return isinstance(first, list) and any(isinstance(row, list | str) for row in first[:1])


def _override(keys: Keys, flags: Keys) -> list[Note]:
    """Put the flags in the place of the file's keys. A field and a ring replace each other."""
    given = next((key for key in ("field", "ring") if key in flags), None)
    replaced = None
    if given == "field" and "field" in keys:
        old, new = field_or_none(keys["field"], keys.get("modulus")), flags["field"]
        if old is None or field_or_none(new, old.modulus) != old:
            replaced = str(old or shown(keys["field"]))
        if replaced or isinstance(new, Field) or hasattr(new, "irreducible_poly"):
            keys.pop("modulus", None)  # it belongs to the field that is replaced
    elif given and "field" in keys:
        old = field_or_none(keys["field"], keys.pop("modulus", None))
        replaced = str(old or shown(keys["field"]))
        del keys["field"]
    elif given and "ring" in keys:
        ring = keys.pop("ring")
        if str(ring).removeprefix("Z/") != str(flags.get("ring")):
            replaced = f"the integers mod {shown(ring)}"
    keys.update(flags)
    message = f"The given {given} replaces the file's own, {replaced}."
    return [Note("field_overridden", message)] if replaced else []
