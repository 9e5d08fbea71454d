"""Read a network from a file, from standard input or from the catalogue."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any

from gfgraph.build.examples import example
from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike
from gfgraph.core.numbers.field import make_ring
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note, issue_warnings
from gfgraph.core.typing import FieldLike, PolynomialLike, RingLike
from gfgraph.core.values.numbering import parse_clusters, parse_modes
from gfgraph.io.readers.formats import Content, parse_source
from gfgraph.io.readers.rule_files import implied_parameters, read_automaton, read_shift_register
from gfgraph.io.readers.source import Source
from gfgraph.io.readers.system_file import Keys
from gfgraph.io.writers.writing import system_file_keys
from gfgraph.models.network import Network, build_network, with_notes
from gfgraph.models.parametric import substitute_values
from gfgraph.notation.matrices.field_resolution import has_own_modulus, resolve_field
from gfgraph.notation.matrices.found_matrices import ParsedMatrix, choose_matrix
from gfgraph.notation.matrices.stated_fields import field_or_none
from gfgraph.notation.places import prefix_errors


def read(
    source: PathLike,
    *,
    field: FieldLike | None = None,
    agents: int | None = None,
    modulus: PolynomialLike | None = None,
    pick: str | int | None = None,
    ring: RingLike | None = None,
    values: Mapping[str, int] | str | None = None,
) -> Network:
    """Read a system file, a graph file, rules, a table of a map, or any file that holds a matrix.

    Args:
        source: A path, `"-"` for standard input, `"example:NAME"`, `"lfsr:x^4+x+1"` or
            `"rule:30:12"`.
        field: The field, such as `5` or `"3^2"`. It replaces that of a system file, and must agree
            with one that the text around a bare matrix states.
        agents: The number of agents, or `False` for a map without agents. It overrides the file.
        modulus: The polynomial that defines GF(p^k); by default the file's, or else the Conway
            polynomial.
        pick: The name of one of the file's matrices, or its number from 1.
        ring: The number n, for the integers mod n in place of a field.
        values: A value for each parameter, and for any variable that is to be held constant:
            `{"a": 2}` or `"a=2,Rb=0"`. With it, a name without a rule in a file of bare rules is a
            parameter. `{}` leaves the parameters open, for `sweep`.

    Returns:
        The network, whose `notes` say what was skipped or assumed.

    Raises:
        InputError: The file cannot be read, or what it means is not clear.
        LimitError: The file or its system is too large.

    Warns:
        ReadingWarning: The system that was read may not be the one that was meant.

    >>> read("example:paper-1").agents
    3
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"read takes a path, not {format_value(source)}; give a matrix to Network")
    ring = None if ring is None else make_ring(ring).order
    flags: Keys = {"field": field, "agents": agents, "modulus": modulus, "ring": ring}
    flags = {key: value for key, value in flags.items() if value is not None}
    with prefix_errors("standard input" if source == "-" else os.fsdecode(source)):
        content = _load_content(source, flags)
        if isinstance(content, list):
            content, flags = _matrix_keys(choose_matrix(content, pick), flags), {}
        elif pick is not None:
            raise InputError("`pick` chooses among bare matrices, but this is a system; remove it")
        elif values is not None and content.keys() == {"rules"}:
            content["parameters"] = implied_parameters(content | flags)
        network = _network_from_keys(content, flags)
        if values is not None and values != {}:
            network = substitute_values(network, values)
    issue_warnings(network.notes)
    return network


def _load_content(source: PathLike, flags: Keys) -> Content:
    """Return the system that `source` states, or the list of `FoundMatrix` in a file of matrices.

    `source` is a path, "-" for standard input, or a string such as "example:NAME", "lfsr:x^4+x+1"
    or "rule:30:12". `flags` holds those of `field`, `agents`, `modulus` and `ring` that the user
    gave. A system is a dict of arguments of `Network`, with agents and modes from 1 and perhaps
    "notes"; `flags` are not yet merged into it. A source that is unreadable or malformed raises
    `InputError`, and one past a limit such as `MAX_FILE_BYTES` raises `LimitError`.
    """
    if isinstance(source, str) and source.startswith("example:"):
        return system_file_keys(example(source.removeprefix("example:")))
    if isinstance(source, str) and source.startswith("lfsr:"):
        return read_shift_register(source.removeprefix("lfsr:"), flags)
    if isinstance(source, str) and source.startswith("rule:"):
        return read_automaton(source.removeprefix("rule:"), flags)
    file = Source.from_path(source)
    field = field_or_none(flags.get("field"), flags.get("modulus"))
    return parse_source(file, order=flags.get("ring") or (field.order if field else None))


def _matrix_keys(parsed: ParsedMatrix, flags: Keys) -> Keys:
    """Return the keys of a system for a bare matrix, with the field and names that its file states.

    `flags` holds those of `field`, `agents`, `modulus` and `ring` that the caller gave; a field
    that contradicts the file's raises `InputError`. The names are kept only if there is one for
    each row. The keys are those of `flags`, and always "field", "modulus", "ring", "matrix",
    "names" and "notes", of which those that are not known are None.
    """
    scalars = {key: flags.get(key) for key in ("field", "modulus", "ring")}
    resolved = resolve_field(parsed, **scalars)
    fits = resolved.names and len(resolved.names) == len(resolved.entries)
    keys = {key: getattr(resolved, key) for key in (*scalars, "notes")}
    return flags | keys | {"matrix": resolved.entries, "names": resolved.names if fits else None}


def _network_from_keys(keys: Keys, flags: Keys) -> Network:
    """Build the network from the keys of a system file, without issuing its warnings.

    `keys` counts agents and modes from 1, may hold the reader's `notes`, and is changed in place.
    The caller's `flags`, such as `field`, override it. Values that make no valid system raise
    `InputError`.
    """
    notes = [*keys.pop("notes", ()), *_apply_flags(keys, flags)]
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
    """In `keys`, replace each matrix that is a list with a string for each row by one string.

    The rows are joined by line feeds, in place. This covers `matrix`, `inputs`, `outputs`,
    `delays`, and each matrix of `modes` and `lags`; other values are left alone.
    """

    def joined(value: Any) -> Any:
        is_rows = isinstance(value, list) and value and all(isinstance(row, str) for row in value)
        return "\n".join(value) if is_rows else value

    def joined_mode(mode: Any) -> Any:
        """Return a mode as `joined` does, unless it lists a whole matrix for each lag."""
        texts = mode if isinstance(mode, list) else []
        has_rows = (isinstance(t, str) and re.search(r"[;\n]\s*\S", t.strip()) for t in texts)
        return mode if len(texts) > 1 and all(has_rows) else joined(mode)

    for key in keys.keys() & {"matrix", "modes", "lags", "delays", "inputs", "outputs"}:
        value = keys[key]
        if isinstance(value, list) and (key in ("modes", "lags") or _is_per_mode(key, keys)):
            keys[key] = list(map(joined_mode, value))
        else:
            keys[key] = joined(value)


def _is_per_mode(key: str, keys: Keys) -> bool:
    """Return whether `key` is "delays" and its value in `keys` holds one table for each mode.

    `keys[key]` must be a list. It is False if the list is the rows of a single table, which is
    judged by the first item, or if the system has no `modes`.
    """
    if key != "delays" or "modes" not in keys or not keys[key]:
        return False
    first = keys[key][0]
    if isinstance(first, str):  # a table has a mark between its rows
        return bool(re.search(r"(?:[;\n\]}]|\\\\)[^0-9]*[0-9]", first.strip()))
    return isinstance(first, list) and any(isinstance(row, list | str) for row in first[:1])


def _apply_flags(keys: Keys, flags: Keys) -> list[Note]:
    """Override a file's arguments of `Network`, `keys`, in place with those that the user gave.

    `flags` holds those of `field`, `agents`, `modulus` and `ring` that were given, and no None. A
    field and a ring replace each other. The file's `modulus` is dropped if its field is replaced,
    or if the given field has a modulus of its own. The result has one note if the file's field or
    ring was replaced by a different one, and is empty otherwise.
    """
    given = next((key for key in ("field", "ring") if key in flags), None)
    replaced = None
    if given and "field" in keys:
        old, new = field_or_none(keys["field"], keys.get("modulus")), flags.get("field")
        if old is None or new is None or field_or_none(new, old.modulus) != old:
            replaced = str(old or format_value(keys["field"]))
        if replaced or has_own_modulus(flags["field"]):
            keys.pop("modulus", None)  # it belongs to the field that is replaced
        del keys["field"]
    elif given and "ring" in keys:
        ring = keys.pop("ring")
        if str(ring).removeprefix("Z/") != str(flags.get("ring")):
            replaced = f"the integers mod {format_value(ring)}"
    keys.update(flags)
    message = f"The given {given} replaces the file's own, {replaced}."
    return [Note("field_overridden", message)] if replaced else []
