"""Write a network as a system file."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.numbers.integers import shown
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.values.arrays import Array
from gfgraph.io.readers.system_file import KEYS, VERSION
from gfgraph.models.network import Network

_LARGEST_TOML_INTEGER = 2**63 - 1
_LARGEST_TOML_ARRAY = 1_024  # entries; tomllib reads a string far faster than an array
_SURROGATE = re.compile("[\ud800-\udfff]")


def write(network: Network, path: PathLike) -> None:
    """Write a system file, TOML or JSON by its extension. `read` gives an equal network back."""
    as_text = system_text if output_format(path, ("toml", "json")) == "toml" else _json_text
    write_atomically(path, as_text(network))


def system_text(network: Network) -> str:
    """The system file of `network`, as TOML."""
    return "".join(f"{key} = {_toml(value)}\n" for key, value in _versioned(network).items())


def keys_of(network: Network) -> dict[str, Any]:
    """The keys of a network's system file, with agents and modes counted from 1."""
    if not isinstance(network, Network):
        raise InputError(f"only a Network can be written as a system file, not {shown(network)}")
    field, switching, clusters = network.field, network.switching, network.clusters
    changed = {
        "version": None,
        "field": field.order,
        "modulus": field.modulus and format_polynomial(field.modulus, "x"),
        "modes": network.modes and list(network.modes),
        "switching": [k + 1 for k in switching] if isinstance(switching, tuple) else switching,
        "clusters": clusters and [[agent + 1 for agent in cluster] for cluster in clusters],
        "initial": network.initial and np.array(network.initial, dtype=object),
    }
    keys = {key: changed[key] if key in changed else getattr(network, key) for key in KEYS}
    return {key: value for key, value in keys.items() if value is not None}


def _toml(value: Any, indent: str = "") -> str:
    if isinstance(value, str):
        if _SURROGATE.search(value):
            raise InputError(f"TOML cannot hold the name {shown(value)}; write a .json file")
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, int):
        return str(value) if value <= _LARGEST_TOML_INTEGER else f'"{value}"'
    if isinstance(value, np.ndarray) and value.max() > _LARGEST_TOML_INTEGER:
        return _toml_string(value)
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.size > _LARGEST_TOML_ARRAY:
        return _toml_string(value)
    return _nested(value, indent, _toml, last=",")


def _toml_string(array: Array) -> str:
    if array.ndim == 1:
        return f'"{" ".join(map(str, array.tolist()))}"'
    return "'''\n" + "".join(" ".join(map(str, row.tolist())) + "\n" for row in array) + "'''"


def _json_text(network: Network) -> str:
    lines = [f'  "{key}": {_json(value, "  ")}' for key, value in _versioned(network).items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _json(value: Any, indent: str) -> str:
    if isinstance(value, str | int):
        return json.dumps(value, ensure_ascii=bool(_SURROGATE.search(str(value))))
    return _nested(value, indent, _json, last="")


def _nested(value: Any, indent: str, spell: Any, last: str) -> str:
    """A list, with each row of a matrix on its own line."""
    if not isinstance(value[0], np.ndarray):
        return str(value.tolist() if isinstance(value, np.ndarray) else value)
    inner = indent + "  "
    return "[\n" + ",\n".join(inner + spell(item, inner) for item in value) + f"{last}\n{indent}]"


def _versioned(network: Network) -> dict[str, Any]:
    return {"version": VERSION} | keys_of(network)
