"""Read Dubrova's .cnet format, which gives a truth table for each node of a Boolean network."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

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
_NAME_IN_COMMENT = re.compile(r"(?m)^[ \t]*#[ \t]*([0-9]{1,9}) *= *(\S+)[ \t]*$")
_UNLISTED = 2


class _Node(NamedTuple):
    """A node's inputs, by their numbers from 1, and its value for each choice of theirs."""

    line: int
    inputs: list[int]
    table: Array
    """One axis for each input; an entry is 0, 1 or `_UNLISTED`."""

    def add_row(self, row: str) -> None:
        """Enter one row of this node's truth table into `self.table`, in place.

        `row` has no spaces: a 0, 1 or - (either) for each input, and then the value. So "0-1" gives
        1 wherever the first of two inputs is 0. A row of another form, or one that contradicts an
        earlier row, raises `InputError`.
        """
        if not re.fullmatch(f"[-01]{{{len(self.inputs)}}}[01]", row):
            raise InputError(
                f"a row of this table is {pluralize(len(self.inputs), 'input')}, each 0, 1 or -, "
                f"and then 0 or 1, not {format_value(row)}"
            )
        where = tuple(slice(None) if bit == "-" else int(bit) for bit in row[:-1])
        if (self.table[where] == 1 - int(row[-1])).any():
            raise InputError("this row contradicts an earlier row of its table")
        self.table[where] = int(row[-1])


def read_cnet(source: Source) -> dict[str, Any] | None:
    """Return the arguments of `Network` for a file in the .cnet format, or None for another file.

    The content decides, not the file's name. The keys are "rules", "field" (2), "initial" (None)
    and the reader's "notes". A node steps to 0 on any inputs that its truth table does not list.

    Raises:
        InputError: A line is malformed, a node has no table or two, two nodes share a name, or
            there are more than `MAX_DIMENSION` nodes.
        LimitError: A node has more than `MAX_INPUTS` inputs, the tables have more than `_MAX_ROWS`
            rows, or the rules have more than `MAX_CHARACTERS` characters.
    """
    if not _SIGNATURE.search(plain_characters(source.text[: 2**18])):
        return None
    text = plain_characters(source.text)
    size, rows, node, has_ended = 0, 0, None, False
    labels, nodes, titles = dict[int, str](), dict[int, _Node](), []
    for at, line in enumerate(text.split("\n"), 1):
        with prefix_errors(f"line {at}"):
            match re.findall(r'[^\s,;"]+', line.partition("#")[0]):
                case [".e" | ".end", *_]:
                    has_ended = True
                case [".v", count] if not size:
                    (size,) = _numbers([count], MAX_DIMENSION)
                case [".l", word, *label] if label:
                    labels[_numbers([word], size)[0]] = "_".join(label)
                case [".n", word, count, *words]:
                    number, *inputs = _numbers([word, *words], size)
                    if number in nodes:
                        raise InputError(f"node {number} already has a table")
                    node = nodes[number] = _Node(at, inputs, _empty_table(count, len(inputs), rows))
                    rows += node.table.size
                case [first, *_] if not first.startswith(".") and (has_ended or not size):
                    titles.append((f"line {at}", line))
                case [first, *rest] if node and not first.startswith("."):
                    node.add_row("".join([first, *rest]))
                case [_, *_]:
                    cause = "is no line of a .cnet file at this place"
                    raise InputError(f"{format_value(line.strip())} {cause}")
    labels = labels or _labels_in_comments(text, size)
    names = [_as_gene_name(labels.get(number, str(number))) for number in range(1, size + 1)]
    rules = _rules(names, nodes)
    return boolean_model_keys(rules, *_zero_warnings(names, nodes), *skipped_line_notes(titles))


def _empty_table(announced: str, inputs: int, earlier_rows: int) -> Array:
    """Return a node's truth table before any row is entered: uint8, of shape `(2,) * inputs`.

    Every entry is `_UNLISTED`, the mark for a value that the file has not given.

    Args:
        announced: The number of inputs as the file states it. `InputError` is raised if it differs
            from `inputs`.
        inputs: How many inputs the node lists. More than `MAX_INPUTS` raise `LimitError`.
        earlier_rows: The number of entries in all tables so far. If this table takes it past
            `_MAX_ROWS`, `LimitError` is raised.
    """
    if announced != str(inputs):
        raise InputError(f"it announces {format_value(announced)} inputs, but lists {inputs}")
    if inputs > MAX_INPUTS or earlier_rows + 2**inputs > _MAX_ROWS:
        raise LimitError(
            f"a node has at most {MAX_INPUTS} inputs, and the full tables {_MAX_ROWS:,} rows; "
            "write the rules as .bnet"
        )
    return np.full((2,) * inputs, _UNLISTED, np.uint8)


def _labels_in_comments(text: str, size: int) -> dict[int, str]:
    """Return the names in comments such as `# 1 = CycD`, if each of `size` nodes has its own.

    The keys are the nodes' numbers from 1. If a name is missing or repeated, the dict is empty.
    """
    labels = {int(number): _as_gene_name(name) for number, name in _NAME_IN_COMMENT.findall(text)}
    is_complete = labels.keys() == set(range(1, size + 1)) and len(set(labels.values())) == size
    return labels if is_complete else {}


def _rules(names: list[str], nodes: dict[int, _Node]) -> list[str]:
    """Return a Boolean rule `name = formula` for each of `names`, from its node's truth table.

    `nodes[k]` is the node called `names[k - 1]`. A row that its table does not list counts as 0. A
    missing node or a repeated name raises `InputError`, and formulas of more than `MAX_CHARACTERS`
    characters in all raise `LimitError`.
    """
    rules, length = [], 0
    for number, name in enumerate(names, 1):
        if (node := nodes.get(number)) is None:
            raise InputError(f"node {number} of {len(names)} has no table, headed .n {number}")
        if names.index(name) + 1 != number:
            raise InputError(f"nodes {names.index(name) + 1} and {number} are both called {name}")
        formula = _formula((node.table == 1).tobytes(), [names[k - 1] for k in node.inputs])
        check_text_length(length := length + len(formula))
        rules.append(f"{name} = {formula}")
    return rules


def _zero_warnings(names: list[str], nodes: dict[int, _Node]) -> list[Note]:
    """Return a warning on the `nodes` that are 0 only for lack of rows, or else no note.

    `nodes` is keyed by the numbers from 1, and `names[k - 1]` is the name of node k. A node counts
    if its table has no 1 and leaves some row unlisted. Some publishers write an input as a node
    without rows, and BLIF may list the rows that give 0.
    """
    zeros = [k for k, node in nodes.items() if _UNLISTED in node.table and 1 not in node.table]
    if not zeros:
        return []
    first = zeros[0]
    message = (
        f"From line {nodes[first].line} on, no row gives these nodes the value 1, so they are "
        f"always 0: {', '.join(names[k - 1] for k in zeros)}. If that is meant, list their rows. "
        f"For an input that keeps its value, write `.n {first} 1 {first}` above the row `1 1`; to "
        f"hold one at 1, give --set {names[first - 1]}=1."
    )
    return [Note("constants_assumed", message, warning=True)]


def _numbers(words: list[str], most: int) -> list[int]:
    """Return the words as numbers of nodes from 1 to `most`; raise `InputError` for any other.

    A `most` of 0 means that the file has not yet given its number of nodes, and is refused too.
    """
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
    """Return a Boolean formula in the names `inputs`, written with !, & and |, for a truth table.

    `values` has `2 ** len(inputs)` bytes, each 0 or 1, with the first input as the most significant
    bit of the position. A constant gives "0" or "1". It splits on one input after another
    (Shannon's expansion), and omits those that do not matter.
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
