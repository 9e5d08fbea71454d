"""Read a network from a file, from standard input or from the catalogue."""

from __future__ import annotations

import inspect
import os
from typing import Any

from gfgraph.build.catalogue import example
from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.integers import shown
from gfgraph.core.results import Note
from gfgraph.core.values.numbering import parse_clusters, parse_modes
from gfgraph.io.readers.formats import Content, Keys, content_of
from gfgraph.io.readers.source import Source, read_bytes
from gfgraph.io.readers.spelled import with_numbers
from gfgraph.io.writers.writing import keys_of
from gfgraph.models.network import Network, with_notes
from gfgraph.notation.matrices.found import choose
from gfgraph.notation.matrices.settling import field_or_none
from gfgraph.notation.places import located


def read(
    source: PathLike,
    *,
    field: Any = None,
    agents: int | None = None,
    modulus: Any = None,
    pick: str | int | None = None,
    ring: Any = None,
) -> Network:
    """Read a system file, a graph file, rules, or any file that holds a matrix.

    Args:
        source: A path, `"-"` for standard input, or `"example:NAME"`.
        field, agents, modulus, ring: As for `Network`. They override the file.
        pick: The name of one of the file's matrices, or its number from 1.

    Returns:
        The network, whose `notes` say what was skipped or assumed.

    >>> read("example:paper-1").agents
    3
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"read takes a path, not {shown(source)}; give a matrix to Network")
    flags = {"field": field, "agents": agents, "modulus": modulus, "ring": ring}
    flags = {key: value for key, value in flags.items() if value is not None}
    with located("standard input" if source == "-" else os.fsdecode(source)):
        content = _content(source)
        if isinstance(content, list):
            return _network({"matrix": choose(content, pick)}, flags)
        if pick is not None:
            raise InputError("`pick` chooses among bare matrices, but this is a system; remove it")
        return _network(content, flags)


def _content(source: PathLike) -> Content:
    if isinstance(source, str) and source.startswith("example:"):
        return keys_of(example(source.removeprefix("example:")))
    if source == "-":
        return content_of(Source(read_bytes(None)))
    return content_of(Source(read_bytes(os.fsdecode(source)), os.fsdecode(source)))


def _network(keys: Keys, flags: Keys) -> Network:
    notes = [*keys.pop("notes", ()), *_override(keys, flags)]
    keys, read_notes = with_numbers(keys)
    clusters, switching = keys.pop("clusters", None), keys.get("switching")
    if isinstance(keys.get("modes"), list) and keys["modes"] and isinstance(switching, list):
        keys["switching"] = parse_modes(switching, len(keys["modes"]), "switching", first=1)
    if "names" not in inspect.signature(Network).parameters:
        keys.pop("names", None)
    network = Network(**keys)
    notes = [*read_notes, *notes, *network.notes]
    if clusters is not None:
        network = network.replace(clusters=parse_clusters(clusters, network.agents, first=1))
    return with_notes(network, dict.fromkeys(notes))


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
        if str(ring) != str(flags.get("ring")):
            replaced = f"the integers mod {shown(ring)}"
    keys.update(flags)
    message = f"The given {given} replaces the file's own, {replaced}."
    return [Note("field_overridden", message)] if replaced else []
