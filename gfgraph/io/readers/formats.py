"""The table of formats. The format is decided first, and only its own rules then apply."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.io.readers.binary import binary_matrices
from gfgraph.io.readers.compressed import unpack
from gfgraph.io.readers.graphs.edge_lists import edge_list_matrices
from gfgraph.io.readers.graphs.graph_files import graph_file_matrices
from gfgraph.io.readers.market import market_matrices
from gfgraph.io.readers.rule_files import read_rule_file
from gfgraph.io.readers.source import Source
from gfgraph.io.readers.system_file import system_keys
from gfgraph.notation.matrices.found_matrices import FoundMatrix
from gfgraph.notation.matrices.text import text_matrices

Keys = dict[str, Any]
"""The keys of a system file with their values, or keyword arguments for `Network`."""
Content = Keys | list[FoundMatrix]
"""The keys of a whole system, or the bare matrices that a file holds."""

_FORMATS: tuple[Callable[[Source], Content | None], ...] = (
    market_matrices,
    read_rule_file,
    graph_file_matrices,
    lambda source: system_keys(source.text, source.suffix),
    edge_list_matrices,
)
"""The readers in the order tried. Each returns None for a file of another format."""

# One of their truth tables could pass for a matrix.
_TRUTH_TABLE_FORMATS = {
    r"(?m)^[ \t]*\.n[ \t]+[0-9]+[ \t]+[0-9]": "a Boolean network in the .cnet format",
    r"(?m)^[ \t]*\.names[ \t]": "a circuit in the BLIF format",
    r"(?m)^[ \t]*\.i[ \t]+[0-9]+\s+\.o[ \t]": "a truth table in the PLA format",
}


def parse_source(source: Source, *, square: bool = True) -> Content:
    """Decide the format of a file, and return the keys of its system or its bare matrices.

    `square` says that a square matrix is expected, which helps to tell it from its labels.
    """
    source = unpack(source)
    if (matrices := binary_matrices(source, square)) is not None:
        return matrices
    for reader in _FORMATS:
        if (content := reader(source)) is not None:
            return content
    if not source.text or source.text.isspace():
        raise InputError("the file is empty; it needs a matrix")
    for sign, name in _TRUTH_TABLE_FORMATS.items():
        if re.search(sign, source.text[: 2**16]):
            raise InputError(f"the file is {name}, which is not read; write its rules as .bnet")
    return text_matrices(source.text, square=square, suffix=source.suffix)
