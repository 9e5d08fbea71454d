"""Read Dubrova's .cnet format, which gives a truth table for each node of a Boolean network."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.io.readers.boolean.text import boolean_model_keys
from gfgraph.io.readers.source import Source
from gfgraph.notation.matrices.numbers import plain_characters
from gfgraph.notation.matrices.rows import skipped_line_notes
from gfgraph.notation.places import prefix_errors
from gfgraph.notation.rules.heads import check_text_length
from gfgraph.notation.rules.tokens import GENE, is_number

MAX_INPUTS = 20
"""The most inputs of one node, whose table is held in full."""
_MAX_ROWS = 2**24
"""The most rows in all of a file's full tables."""

_SIGNATURE = re.compile(r"""(?m)^[ \t"]*\.n[ \t,;]+[0-9]+[ \t,;]+[0-9]""")
_UNLISTED = 2


@dataclass
class _Node:
    """A node's inputs, by their numbers from 1, and its value for each choice of theirs."""

    inputs: list[int]
    table: Array
    """One axis for each input; an entry is 0, 1 or `_UNLISTED`."""

    def add_row(self, row: str) -> None:
        """Enter a row such as `0-1` (without spaces): the inputs, - for either, and the value."""
        if not re.fullmatch(f"[-01]{{{len(self.inputs)}}}[01]", row):
            raise InputError(
                f"a row of this table is {pluralize(len(self.inputs), 'input')}, each 0, 1 or -, "
                f"and then 0 or 1, not {format_value(row)}"
            )
        where = tuple(slice(None) if bit == "-" else int(bit) for bit in row[:-1])
        if (self.table[where] == 1 - int(row[-1])).any():
            raise InputError("this row contradicts an earlier row of its table")
        self.table[where] = int(row[-1])


class _Network:
    """What the lines of a .cnet file have said so far."""

    def __init__(self) -> None:
        self.size = self._rows = 0
        self.labels: dict[int, str] = {}
        self.nodes: dict[int, _Node] = {}
        self._node: _Node | None = None

    def add_line(self, words: list[str]) -> None:
        """Take in one line, which is given as its words."""
        if words[0] == ".v" and len(words) == 2 and not self.size:
            (self.size,) = _numbers(words[1:], MAX_DIMENSION)
        elif words[0] == ".l" and len(words) > 2:
            (number,) = _numbers(words[1:2], self.size)
            self.labels[number] = _as_gene_name("_".join(words[2:]))
        elif words[0] == ".n" and len(words) > 2:
            self._start_node(words)
        elif self._node is not None and not words[0].startswith("."):
            self._node.add_row("".join(words))
        else:
            raise InputError(
                f"{format_value(' '.join(words))} is no line of a .cnet file at this place"
            )

    def _start_node(self, words: list[str]) -> None:
        """Start the table that a line `.n NODE COUNT INPUT ...` heads, given as its words."""
        number, *inputs = _numbers([words[1], *words[3:]], self.size)
        if words[2] != str(len(inputs)):
            raise InputError(
                f"it announces {format_value(words[2])} inputs, but lists {len(inputs)}"
            )
        if number in self.nodes:
            raise InputError(f"node {number} already has a table")
        self._rows += 2 ** min(len(inputs), MAX_INPUTS)
        if len(inputs) > MAX_INPUTS or self._rows > _MAX_ROWS:
            raise LimitError(
                f"a node has at most {MAX_INPUTS} inputs, and the full tables {_MAX_ROWS:,} rows; "
                "write the rules as .bnet"
            )
        table = np.full((2,) * len(inputs), _UNLISTED, np.uint8)
        self._node = self.nodes[number] = _Node(inputs, table)


def read_cnet(source: Source) -> dict[str, Any] | None:
    """Return the arguments of `Network` for a .cnet file of any name, or None for another file."""
    if not _SIGNATURE.search(plain_characters(source.text[: 2**18])):
        return None
    network, titles, has_ended = _Network(), [], False
    for number, line in enumerate(plain_characters(source.text).split("\n"), 1):
        words = re.findall(r'[^\s,;"]+', line.partition("#")[0])
        if words[:1] in ([".e"], [".end"]):
            has_ended = True
        elif words and not words[0].startswith(".") and (has_ended or not network.size):
            titles.append((f"line {number}", line))
        elif words:
            with prefix_errors(f"line {number}"):
                network.add_line(words)
    names = [network.labels.get(node, f"x{node}") for node in range(1, network.size + 1)]
    rules, constants, length = [], [], 0
    for number, name in enumerate(names, 1):
        if (node := network.nodes.get(number)) is None:
            raise InputError(f"node {number} of {network.size} has no table, headed .n {number}")
        if names.index(name) + 1 != number:
            raise InputError(f"nodes {names.index(name) + 1} and {number} are both called {name}")
        if not node.inputs and node.table == _UNLISTED:
            constants.append(name)
        formula = _formula((node.table == 1).tobytes(), [names[k - 1] for k in node.inputs])
        check_text_length(length := length + len(formula))
        rules.append(f"{name} = {formula}")
    notes = list(skipped_line_notes(titles))
    if constants:
        message = (
            f"With neither inputs nor rows, these nodes are always 0: {', '.join(constants)}. To "
            f"hold one at 1, give --set {constants[0]}=1."
        )
        notes.append(Note("constants_assumed", message))
    return boolean_model_keys(rules, *notes)


def _numbers(words: list[str], most: int) -> list[int]:
    """Return the words as numbers of nodes from 1 to `most`, or refuse one that is not."""
    if not most:
        raise InputError("the number of nodes must come first, as in .v 3")
    for word in words:
        if not re.fullmatch("[0-9]{1,9}", word) or not 1 <= int(word) <= most:
            raise InputError(f"expected a number from 1 to {most:,}, not {format_value(word)}")
    return list(map(int, words))


def _as_gene_name(label: str) -> str:
    """Return a label as a name that rules can hold, with _ for any sign that they cannot."""
    name = "_".join(re.findall(GENE, label))
    return f"x{name}" if not name or is_number(name) else name


def _formula(values: bytes, inputs: list[str]) -> str:
    """Return a formula in `inputs` whose values are these 0s and 1s, first input most significant.

    It splits on one input after another (Shannon's expansion), and omits those that do not matter.
    """
    if 0 not in values or 1 not in values:
        return str(values[0])
    name, low, high = inputs[0], values[: len(values) // 2], values[len(values) // 2 :]
    if low == high:
        return _formula(low, inputs[1:])
    terms = []
    for literal, own, other in ((name, high, low), (f"!{name}", low, high)):
        rest = _formula(own, inputs[1:])
        if rest == "1":
            terms.append(literal)
        elif rest != "0" and int.from_bytes(own) & ~int.from_bytes(other) == 0:
            terms.append(rest)  # it implies the other half, so it holds whatever the input is
        elif rest != "0":
            terms.append(f"{literal} & ({rest})" if "|" in rest else f"{literal} & {rest}")
    return " | ".join(terms)
