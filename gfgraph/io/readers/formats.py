"""The table of formats. The format is decided first, and only its own rules then apply."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.io.readers.binary import binary_matrices
from gfgraph.io.readers.boolean.aeon import read_with_aeon
from gfgraph.io.readers.boolean.cnet import read_cnet
from gfgraph.io.readers.boolean.text import read_boolean_text
from gfgraph.io.readers.compressed import unpack
from gfgraph.io.readers.graphs.edge_lists import edge_list_matrices
from gfgraph.io.readers.graphs.graph_files import graph_file_matrices
from gfgraph.io.readers.market import market_matrices
from gfgraph.io.readers.rule_files import read_rule_file
from gfgraph.io.readers.source import Source
from gfgraph.io.readers.system_file import Keys, system_keys
from gfgraph.io.readers.table_files import read_table, square_table_warning
from gfgraph.notation.matrices.found_matrices import FoundMatrix
from gfgraph.notation.matrices.text import text_matrices
from gfgraph.notation.rules.statements import SYNCHRONOUS

Content = Keys | list[FoundMatrix]
"""The keys of a whole system, or the bare matrices that a file holds."""

_FORMATS: tuple[Callable[[Source], Content | None], ...] = (
    market_matrices,
    read_cnet,
    read_with_aeon,
    read_boolean_text,
    read_rule_file,
    graph_file_matrices,
    lambda source: system_keys(source.text, source.suffix),
    edge_list_matrices,
)
"""The readers in the order tried. Each returns None for a file of another format."""

_AS_BNET = "which is not read; write its rules as .bnet"
# A part of one of these could pass for a matrix or a graph, so they are refused first.
_UNREAD_FORMATS = {
    r"(?m)^[ \t]*\.names[ \t]": f"a circuit in the BLIF format, {_AS_BNET}",
    r"(?m)^[ \t]*\.i[ \t]+[0-9]+\s+\.o[ \t]": f"a truth table in the PLA format, {_AS_BNET}",
    r"<gxl\b": f"a model of GINsim (GXL), {_AS_BNET}",
    r"(?m)^[ \t]*rate_(?:up|down)\s*=.*[$@]": f"a probabilistic network of MaBoSS, {_AS_BNET}",
}
# These name what a file is, once it has turned out to hold no matrix.
_UNREAD_MODELS = {
    r"\b(?:loadNetwork\(|(?:library|require)\(\W?BoolNet)": (
        "an R script, and a model inside one is not read; save it with BoolNet's saveNetwork"
    ),
    r"(?m)^[ \t]*\w[^\s=,*]*+ *+(?:\* ?=.*\b(?:and|or|not)|[=,].*\b(?:AND|OR|NOT))\b": (
        "a Boolean model among other text; put # before each line that is no rule, or name the "
        "file .bnet to learn which that is"
    ),
    r"\bCambridgeMatrix\(": "a Magma script with a CambridgeMatrix; give the printed matrix",
    r"\A(?:(?:\s*+#.*+)*+\s*+(?:[^\W\d][\w.-]*+[ \t,;]++){2}[-+]?[0-9.]++[ \t]*+\n){2,}+\s*\Z": (
        f"a list of weighted edges, as of a threshold network, {_AS_BNET}. For a matrix with these "
        "weights, add the header source,target,weight"
    ),
}


def parse_source(source: Source, *, square: bool = True, order: int | None = None) -> Content:
    """Decide the format of a file, and return the system that it states or the matrices in it.

    A whole system is a dict of arguments of `Network`, perhaps with the reader's "notes"; in it,
    "clusters" and "switching" count from 1. Any other file gives a list of `FoundMatrix`, which may
    be empty, and in which a faulty one may raise only when it is loaded. A compressed file is
    unpacked first.

    Args:
        source: The file.
        square: Whether a square matrix is expected, which helps to tell it from its labels. If not,
            the file is never read as a table of states and their successors.
        order: The size of the field or ring that the user gave, against which such a table is
            checked; or None.

    Raises:
        InputError: The file is empty, malformed or in a format that is not read, or it is a Boolean
            model and `order` is neither None nor 2.
        LimitError: The file passes a limit, such as `MAX_FILE_BYTES` once unpacked.
    """
    source = unpack(source)
    if (matrices := binary_matrices(source, square)) is not None:
        return matrices
    _refuse_by_name(source, _UNREAD_FORMATS)
    for reader in _FORMATS:
        if (content := reader(source)) is not None:
            # Elsewhere `x *= y` multiplies, so it is never carried over to another field.
            is_boolean = isinstance(content, dict) and SYNCHRONOUS in content.get("notes", ())
            if is_boolean and order not in (None, 2):
                raise InputError("the file is a Boolean model, over GF(2); give no other field")
            return content
    if not source.text or source.text.isspace():
        raise InputError("the file is empty; it needs a matrix")
    if not square:
        return text_matrices(source.text, square=False, suffix=source.suffix)
    return _matrices_or_table(source, order)


def _matrices_or_table(source: Source, order: int | None) -> Content:
    """Read a text file as matrices or, if none is square, as a table of states and successors.

    Such a table gives a dict of arguments of `Network`, with the reader's "notes". Otherwise the
    result is the list of all matrices found, square or not. A text too long for a square is tried
    as a table first. `order` is the size of the field or ring that the user gave, or None.

    If the text is no table, an `InputError` or `LimitError` from reading its matrices is raised.
    `InputError` is also raised for a faulty table, and for a model that is recognised but not read,
    such as an R script for BoolNet.
    """
    # No square is this long, and seeking one in a long table takes longer than reading it.
    if source.text.count("\n") > 3 * MAX_DIMENSION and (table := read_table(source.text, order)):
        return table
    try:
        found = text_matrices(source.text, suffix=source.suffix)
    except (InputError, LimitError):
        if table := _table_or_refusal(source, order):
            return table
        raise
    if any(item.shape and len(set(item.shape[-2:])) == 1 for item in found):
        warning = square_table_warning(source.text)
        return [replace(item, warning=item.warning or warning) for item in found]
    return _table_or_refusal(source, order) or found


def _table_or_refusal(source: Source, order: int | None) -> Keys | None:
    """Return the arguments of `Network` for a file that lists states and successors, or else None.

    The dict also has the reader's "notes". `order` is the size of the field or ring that the user
    gave, or None. `InputError` is raised for a faulty table, and for a file that is no table but a
    model that is recognised and not read, such as an R script for BoolNet.
    """
    if (table := read_table(source.text, order)) is None:
        _refuse_by_name(source, _UNREAD_MODELS)
    return table


def _refuse_by_name(source: Source, kinds: dict[str, str]) -> None:
    """Raise `InputError` if the start of a file matches one of `kinds`, and say what it is.

    `kinds` maps each regular expression to the words that complete "the file is ...".
    """
    for pattern, kind in kinds.items():
        if re.search(pattern, source.head + "\n"):
            raise InputError(f"the file is {kind}")
