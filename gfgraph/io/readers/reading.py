"""Read a network from a file, from standard input or from the catalogue."""

from __future__ import annotations

import os
from pathlib import PurePath
from typing import Any

from gfgraph.build.catalogue import example
from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike
from gfgraph.core.numbers.field import Field, make_field
from gfgraph.core.numbers.integers import shown
from gfgraph.core.results import Note
from gfgraph.core.values.numbering import parse_clusters, parse_modes
from gfgraph.io.readers.binary import binary_matrices
from gfgraph.io.readers.found import CONWAY, UNREAD, Matrix, choose
from gfgraph.io.readers.source import decode, located, read_bytes
from gfgraph.io.readers.system_file import system_keys
from gfgraph.io.readers.text import text_matrices, text_vector
from gfgraph.io.readers.text.stated import require_sums_of_ones_agree
from gfgraph.io.writers.writing import keys_of
from gfgraph.models.network import Network, with_notes

Keys = dict[str, Any]


def read(
    source: PathLike,
    *,
    field: Any = None,
    agents: int | None = None,
    modulus: Any = None,
    pick: str | int | None = None,
) -> Network:
    """The network in a system file, or in any file that holds a matrix.

    Args:
        source: A path, `"-"` for standard input, or `"example:NAME"`.
        field, agents, modulus: As for `Network`. They override the file.
        pick: The name of one of the file's matrices, or its number from 1.

    >>> read("example:paper-1").agents
    3
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"read takes a path, not {shown(source)}; give a matrix to Network")
    flags = {"field": field, "agents": agents, "modulus": modulus}
    flags = {key: value for key, value in flags.items() if value is not None}
    with located("standard input" if source == "-" else os.fsdecode(source)):
        content = _content(source, pick)
        if isinstance(content, Matrix):
            return _network({"matrix": content}, flags)
        if pick is not None:
            raise InputError("`pick` chooses among bare matrices, but this is a system; remove it")
        return _network(content, flags)


def _content(source: PathLike, pick: str | int | None) -> Keys | Matrix:
    if isinstance(source, str) and source.startswith("example:"):
        return keys_of(example(source.removeprefix("example:")))
    path = os.fsdecode(source)
    data, suffix = read_bytes(None if source == "-" else path), PurePath(path).suffix.lower()
    found = binary_matrices(data, suffix)
    if found is not None:
        return choose(found, pick)
    text = decode(data)
    if not text or text.isspace():
        raise InputError("the file is empty; it needs a matrix")
    keys = system_keys(text, suffix)
    return choose(text_matrices(text), pick) if keys is None else keys


def _network(keys: Keys, flags: Keys) -> Network:
    keys, spelled = _read_strings(keys)
    notes = [note for matrix in spelled for note in matrix.notes]
    notes += _override(keys, flags)
    for matrix in spelled:
        notes += _honour_stated_field(keys, matrix)
    clusters, switching = keys.pop("clusters", None), keys.get("switching")
    if isinstance(keys.get("modes"), list) and keys["modes"] and isinstance(switching, list):
        keys["switching"] = parse_modes(switching, len(keys["modes"]), "switching", first=1)
    network = Network(**keys)
    notes += network.notes
    if clusters is not None:
        network = network.replace(clusters=parse_clusters(clusters, network.agents, first=1))
    return with_notes(network, dict.fromkeys(notes))


def _read_strings(keys: Keys) -> tuple[Keys, list[Matrix]]:
    """The keys with numbers in place of text, and the matrices that were spelled out."""
    keys, spelled = dict(keys), []

    def matrix(value: Any, what: str) -> Any:
        if isinstance(value, list) and value and all(isinstance(row, str) for row in value):
            value = "\n".join(value)
        if isinstance(value, str):
            with located(f"in the string of {what}"):
                value = choose(text_matrices(value, square=what != "inputs"), None)
        if not isinstance(value, Matrix):
            return value
        spelled.append(value)
        return value.entries

    for key, value in keys.items():
        if key in ("matrix", "delays", "inputs"):
            keys[key] = matrix(value, key)
        elif key == "modes" and isinstance(value, list):
            keys[key] = [matrix(mode, f"mode {number}") for number, mode in enumerate(value, 1)]
        elif key in ("offset", "initial") and isinstance(value, str):
            with located(key):
                keys[key] = text_vector(value)
    return keys, spelled


def _override(keys: Keys, flags: Keys) -> list[Note]:
    notes = []
    if "field" in flags and "field" in keys:
        old, new = _field_or_none(keys["field"], keys.get("modulus")), flags["field"]
        same_size = old is not None and _field_or_none(new, old.modulus) == old
        brings_modulus = isinstance(new, Field) or hasattr(new, "irreducible_poly")
        if not same_size or brings_modulus:
            keys.pop("modulus", None)  # it belongs to the field that is replaced
        if not same_size:
            message = f"The given field replaces the file's own, {old or shown(keys['field'])}."
            notes.append(Note("field_overridden", message))
    keys.update(flags)
    return notes


def _field_or_none(size: Any, modulus: Any) -> Field | None:
    try:
        return make_field(size, modulus)
    except InputError:
        return None


def _honour_stated_field(keys: Keys, matrix: Matrix) -> list[Note]:
    """Check the field against the one in a text such as `GF([[1]], order=5)`, or take that one."""
    notes = []
    if matrix.field and "field" not in keys:
        keys["field"] = matrix.field
        notes = [Note("field_stated", f"Took the field that the text states, GF({matrix.field}).")]
    says_more = matrix.field or matrix.modulus or matrix.counts_ones or matrix.mentions
    if "field" not in keys or not says_more:
        return notes
    given = make_field(keys["field"], keys.get("modulus"))
    is_extension = matrix.extends and matrix.field == str(given.characteristic)
    if matrix.field and not is_extension and _field_or_none(matrix.field, given.modulus) != given:
        raise _contradiction(f"states GF({matrix.field})", given)
    if not matrix.field:
        _check_mentions(matrix, given)
    if given.degree == 1:
        return notes
    require_sums_of_ones_agree(matrix, given)
    return notes + _honour_stated_modulus(keys, matrix, given)


def _check_mentions(matrix: Matrix, given: Field) -> None:
    for size, is_ring in matrix.mentions:
        if _field_or_none(size, given.modulus) == given and not (is_ring and given.degree > 1):
            return
        if matrix.modulus == UNREAD and size == str(given.characteristic):  # as in F_2[x]/(f)
            return
    for size, is_ring in matrix.mentions[:1]:
        raise _contradiction(
            f"speaks of the integers mod {size}" if is_ring else f"speaks of GF({size})", given
        )


def _contradiction(claim: str, given: Field) -> InputError:
    return InputError(
        f"the text {claim}, but the field given is {given}; remove or correct one of them"
    )


def _honour_stated_modulus(keys: Keys, matrix: Matrix, given: Field) -> list[Note]:
    field = keys["field"]
    is_chosen = "modulus" in keys or isinstance(field, Field) or hasattr(field, "irreducible_poly")
    if matrix.modulus == UNREAD and not is_chosen:
        raise InputError(
            f"the text has its own modulus for {given}, which may not be the Conway polynomial; "
            "give it as `modulus` (--modulus)"
        )
    if matrix.modulus in (None, UNREAD):
        return []
    polynomial = None if matrix.modulus == CONWAY else matrix.modulus
    if make_field(given.order, polynomial) == given:
        return []
    if is_chosen or polynomial is None:
        raise InputError(
            f"the entries rest on {polynomial or 'the Conway polynomial'}, but another modulus is "
            "given; remove `modulus`"
        )
    keys["modulus"] = polynomial
    return [Note("field_stated", f"Took the modulus that the text states, {polynomial}.")]
