"""Write a network as a system file."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.values.arrays import Array
from gfgraph.io.readers.system_file import VERSION
from gfgraph.models import SystemLike, model_of, network_of
from gfgraph.models.network import Network

_ORDER = (
    *("name", "field", "modulus", "ring", "agents", "names", "rules", "parameters", "matrix"),
    *("lags", "table", "modes", "switching", "probabilities", "offset", "formation", "clusters"),
    *("delays", "inputs", "outputs", "initial"),
)
_LARGEST_TOML_INTEGER = 2**63 - 1
_LARGEST_TOML_ARRAY = 1_024  # entries; tomllib reads a string far faster than an array
_SURROGATE = re.compile("[\ud800-\udfff]")


def write(network: SystemLike, path: PathLike) -> None:
    """Write a system file, TOML or JSON by its ending. `read` gives an equal network back.

    Args:
        network: A `Network`, or any result that came from one.
        path: The file to write, which must end in .toml or .json.

    Returns:
        Nothing.

    Raises:
        InputError: The ending is another, the system is a `FiniteMap` of a function, or the file
            cannot be written.

    >>> write(gfgraph.Network([[2]], ring=12), "doubling.toml")
    """
    as_text = system_text if output_format(path, ("toml", "json")) == "toml" else _json_text
    write_atomically(path, as_text(network))


def system_text(network: SystemLike) -> str:
    """Return the system file of a network as TOML text.

    Args:
        network: A `Network`, or any result that came from one.

    Raises:
        InputError: The system is a `FiniteMap` of a function, or a name is not valid Unicode.
    """
    keys = {"version": VERSION} | system_file_keys(network)
    return "".join(f"{key} = {_format_toml(value)}\n" for key, value in keys.items())


def system_file_keys(subject: SystemLike) -> dict[str, Any]:
    """Return the dict that the system file of a network holds, or of a result that came from one.

    The keys are arguments of `Network`, but "clusters" and "switching" count from 1. Matrices and
    vectors of numbers are NumPy arrays, and "field" is the field's size. Keys without a value, and
    `version`, are left out. A `FiniteMap` of a function raises `InputError`.
    """
    network = subject if isinstance(subject, Network) else network_of(model_of(subject))
    if network is None:
        raise InputError("a FiniteMap holds a function, which no system file can hold")
    keys = {key: getattr(network, key, None) for key in _ORDER}
    field, switching, clusters = keys["field"], keys["switching"], keys["clusters"]
    keys |= {
        "field": field and field.order,
        "modulus": field and field.modulus and format_polynomial(field.modulus, "x"),
        "modes": keys["modes"] and list(network.modes or ()),
        "switching": [k + 1 for k in switching] if isinstance(switching, tuple) else switching,
        "clusters": clusters and [[agent + 1 for agent in cluster] for cluster in clusters],
        **{key: keys[key] and np.array(keys[key], object) for key in ("initial", "formation")},
        **{key: list(keys[key] or ()) or None for key in ("names", "rules", "parameters")},
    }
    if keys["probabilities"] is not None:
        laws = keys["probabilities"]
        texts = [" ".join(map(str, np.ravel(law))) for law in laws]
        keys["probabilities"] = [[1]] if np.shape(laws) == (1, 1) else texts  # ["1"] is a list
    if network.parameters:
        for key in ("matrix", "modes", "lags"):
            keys[key] = None if keys[key] is None else _format_expressions(keys[key])
    return {key: value for key, value in keys.items() if value is not None}


def _format_expressions(value: Any) -> Any:
    """Return a matrix of expressions as one text, and a list of them as a list of texts."""
    if isinstance(value, np.ndarray) and value.ndim == 2:
        return f"[{'; '.join(map(', '.join, value))}]"
    return list(map(_format_expressions, value))


def _format_toml(value: Any, indent: str = "") -> str:
    """Return a string, integer, list or array as a TOML value; `indent` starts its further lines.

    A large matrix, and an integer past TOML's 64 bits, are written as strings. A list must not be
    empty. A string with a surrogate code point, which TOML cannot hold, raises `InputError`.
    """
    if isinstance(value, str):
        if _SURROGATE.search(value):
            raise InputError(f"TOML cannot hold the name {format_value(value)}; write a .json file")
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, int):
        return str(value).lower() if value <= _LARGEST_TOML_INTEGER else f'"{value}"'
    if isinstance(value, np.ndarray) and value.ndim < 3 and value.max() > _LARGEST_TOML_INTEGER:
        return _format_toml_string(value)
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.size > _LARGEST_TOML_ARRAY:
        return _format_toml_string(value)
    return _format_list(value, indent, _format_toml, last=",")


def _format_toml_string(array: Array) -> str:
    """Return a vector or matrix of integers as a TOML string, with a line for each row."""
    if array.ndim == 1:
        return f'"{" ".join(map(str, array.tolist()))}"'
    return "'''\n" + "".join(" ".join(map(str, row.tolist())) + "\n" for row in array) + "'''"


def _json_text(network: SystemLike) -> str:
    """Return the system file of a network as JSON text."""
    keys = {"version": VERSION} | system_file_keys(network)
    lines = [f'  "{key}": {_format_json(value, "  ")}' for key, value in keys.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _format_json(value: Any, indent: str) -> str:
    if isinstance(value, str | int):
        return json.dumps(value, ensure_ascii=bool(_SURROGATE.search(str(value))))
    return _format_list(value, indent, _format_json, last="")


def _format_list(value: Any, indent: str, spell: Callable[[Any, str], str], last: str) -> str:
    """Return a list or array as the text of a TOML or JSON array.

    If its items are strings or NumPy arrays, such as the rows of a matrix, each gets its own line.
    Anything else is written on one line, as `str` writes a list, and the other arguments are not
    used.

    Args:
        value: The list or array, which is not empty.
        indent: The spaces before the closing bracket.
        spell: Returns the text of an item, given the item and its indent.
        last: What follows the last item: "," in TOML, and "" in JSON.
    """
    if not isinstance(value[0], np.ndarray | str):
        return str(value.tolist() if isinstance(value, np.ndarray) else value)
    inner = indent + "  "
    return "[\n" + ",\n".join(inner + spell(item, inner) for item in value) + f"{last}\n{indent}]"
