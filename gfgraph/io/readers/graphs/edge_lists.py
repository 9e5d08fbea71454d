"""Recognise and read a list of edges: by its header, or without one by the file's ending."""

from __future__ import annotations

import ast
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import dropwhile, islice
from typing import NamedTuple

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.results import Note
from gfgraph.io.readers.graphs.edges import (
    LAYOUT,
    WEIGHT,
    Edge,
    ParsedGraph,
    graph_matrix,
    node_numbers,
)
from gfgraph.io.readers.source import HEAD_LENGTH, Source
from gfgraph.notation.matrices.found_matrices import FoundMatrix, ParsedMatrix, try_loading
from gfgraph.notation.matrices.limits import MAX_LINES
from gfgraph.notation.matrices.lines import split_cells
from gfgraph.notation.matrices.numbers import CellReader, is_number, plain_characters
from gfgraph.notation.matrices.rows import skipped_line_notes
from gfgraph.notation.matrices.stated_fields import with_field_from_remarks
from gfgraph.notation.matrices.text import text_matrices

ENDINGS = (".edges", ".edge", ".edgelist", ".weighted_edgelist", ".el", ".wel", ".ncol")

_NAMED_AS_LIST = re.compile(r"(?i:(?:edge[-_ ]?list|(?:^|[/\\.])edges)\.(?:txt|csv|tsv|dat))$")
_END = r"(?:node|vertex|agent)?[ _.]?(?:{})[ _.]?(?:node|vertex|agent)?[ _.]?(?:id|name)?s?"
_SOURCE = re.compile(_END.format("source|from|src|origin|sender|speaker|regulator"))
_TARGET = re.compile(_END.format("target|to|dst|dest|tgt|destination|receiver|listener"))
# These could also head the columns of a matrix, so they need `weight` or the ending.
_WEAK_PAIRS = [
    *(("u", "v"), ("tail", "head"), ("start", "end"), ("parent", "child"), ("v1", "v2")),
    *(("node1", "node2"), ("node_1", "node_2"), ("node 1", "node 2")),
    ("endnodes_1", "endnodes_2"),  # MATLAB's table of edges
]
_ENTRY_PAIRS = [("row", "col"), ("row", "column"), ("rows", "cols"), ("i", "j")]
_KNOWN = re.compile(f"{_SOURCE.pattern}|{_TARGET.pattern}|{WEIGHT.pattern}|{LAYOUT.pattern}|[uvij]")
_COMMENT = re.compile(r"""[\s"]*(?:#(?![,;\t]|N/A|[A-Z/0]+[!?])|%|//)[#%/]*""")
_TRAILING_COMMENT = re.compile(
    r'^(\s*[0-9]+(?:[\s,]+-?[0-9]+){1,2}(?:\s+\{\})?)\s*#(?!N/A|[A-Z/0]+[!?]).*|\s(?:#|%|//) [^"]*$'
)
_HARMLESS = re.compile(r"[-\s,;\"]*|\s*```\w*[\s,;]*|sep=.|[\s|+:]*[-=]{2}[-=:|+\s]*")
_NO_NAME = re.compile(r"\W*|#?(?:na|nan|n/a|null|none|-?inf)|#[A-Z/0]+[!?]", re.IGNORECASE)
_WITH_DICTIONARY = re.compile(r"\s*([^\s{},=]+)[\s,]+([^\s{},=]+)[\s,]+(\{(?:\s*['\"].*)?\})\s*")
_PAIR = re.compile(r"\s*[0-9]+[\s,]+[0-9]+\s*")
_PLAIN_PAIRS = re.compile(r"(?:\n|[0-9]++[ \t]++[0-9]++[ \t]*+(?:\n|\Z))*+")
_OPEN_CELL = re.compile(r'(?:^|[,;\t]) ?"(?:[^"]|"")*+$')
_UNDIRECTED = re.compile(r"\b(?:undirected|sym|symmetric)\b", re.IGNORECASE)
_ONE_WAY = (
    "a remark calls the graph undirected, but each line is one direction; list both, or add a "
    "column `type` that says undirected"
)
_HEAD_LINES, _LONGEST_LINE = 200, 2_000


class _Header(NamedTuple):
    """The line that names the columns of a list of edges."""

    at: int
    """The header's line, from 1, which is also the number of lines before the first edge."""
    columns: list[str]
    """The headings in lower case, with the two ends called "source" and "target"."""
    delimiter: str | None
    """What separates the cells; None for spaces."""


def edge_list_matrices(source: Source) -> list[FoundMatrix] | None:
    """Return the matrix of a list of edges, as a list of one, or None if the file is no such list.

    An edge j -> i of weight w is A[i][j] = w. A square table that only its name suggests to be
    edges is read as a matrix, with a warning. A header that gives no direction raises `InputError`,
    and more than `MAX_LINES` lines or `MAX_DIMENSION` nodes raise `LimitError`. Other faults are
    raised when the matrix is loaded.
    """
    head = _head(source.text)
    has_ending = source.suffix in ENDINGS or bool(_NAMED_AS_LIST.search(source.name))
    header = _find_header(head, has_ending)
    if header is None and not _is_headerless_list(head, has_ending):
        return None
    if header is None and source.suffix not in ENDINGS and (line := _start_of_square(head)):
        message = (
            f"The file's name suggests a list of edges, but the square table at line {line} was "
            "read as a matrix. For edges, put the header `source,target,weight` above it; for a "
            "matrix, rename the file."
        )
        warning = Note("edges_as_matrix", message, warning=True)
        return [replace(item, warning=warning) for item in text_matrices(source.text)]
    if source.text.count("\n") > MAX_LINES:
        raise LimitError(f"the list has more than {MAX_LINES:,} lines; save it as a matrix")
    return [try_loading(None, lambda: _edge_list_matrix(_plain_lines(source.text), header))]


def edge_list_graph(text: str) -> ParsedGraph:
    """Return the nodes and edges in the text of a `.edges` file, such as "1 2" on each line.

    A line is source, target and perhaps weight, unless a header names the columns. The weights stay
    text, and an edge may be listed twice. The result's `notes` warn of a first line that could be a
    title or the graph's size, and of a comment that says "undirected" though some edge has no
    reverse.

    A line that is no edge, or a node's name that looks damaged, such as `NaN`, raises `InputError`.
    """
    lines = _plain_lines(text)
    is_undirected = any(map(_UNDIRECTED.search, filter(_COMMENT.match, lines)))
    lines = ["" if "#" in line and _is_remark(line) else line for line in lines]
    header = _find_header(_head("\n".join(lines)), has_ending=True)
    edges, doubts = list(_parse_edges(lines, header)), []
    if not all(map(str.isdecimal, _nodes(edges))):
        edges = _normalize_node_names(edges)
    if header is None:
        doubts.append(_heading_doubt(edges))
    links = {edge[:2] for edge in edges if not edge.both_ways} if is_undirected else set()
    if any(link[::-1] not in links for link in links):
        doubts.append(_ONE_WAY)
    messages = [f"Read each line as an edge, though {doubt}." for doubt in doubts if doubt]
    notes = [Note("edge_list", message, warning=True) for message in messages]
    return ParsedGraph(_nodes(edges), edges, (*skipped_line_notes(_titles(lines, header)), *notes))


def _is_remark(line: str) -> bool:
    """Return whether `line` starts with `#` and does not name the columns of a list of edges.

    Spaces before the `#` are ignored, and only the first `_LONGEST_LINE` characters are read.
    """
    try:
        return line.lstrip().startswith("#") and not _find_header([line[:_LONGEST_LINE]], True)
    except InputError:  # such as `# row col`, which is refused only above a matrix's entries
        return True


def _titles(lines: list[str], header: _Header | None) -> list[tuple[str, str]]:
    """Return the place and the text of each line above the header that is no comment."""
    above = lines[: header.at - 1] if header else []
    return [(f"line {number}", text) for number, text in _data_rows(above)]


def _head(text: str) -> list[str]:
    """Return the first lines of `text`, cut short, which decide whether it is a list of edges."""
    lines = plain_characters(text[:HEAD_LENGTH]).split("\n")[:_HEAD_LINES]
    return [line[:_LONGEST_LINE] for line in lines]


def _plain_lines(text: str) -> list[str]:
    return unicodedata.normalize("NFC", plain_characters(text)).split("\n")


def _nodes(edges: list[Edge]) -> dict[str, dict[str, str]]:
    return {end: {} for edge in edges for end in edge[:2]}


def _data_rows(lines: list[str], start: int = 0) -> Iterator[tuple[int, str]]:
    """Yield the number (from 1) and the text of each line from index `start` on that holds data.

    Comments, also at the end of a line, blank lines and horizontal rules are left out. A quoted
    cell that runs over several lines is joined into one row, with the number of its first line; if
    it is not closed, the row's text is a lone quotation mark.
    """
    numbered = enumerate(lines[start:], start + 1)
    for number, line in numbered:
        if not (_COMMENT.match(line) or _HARMLESS.fullmatch(line)):
            if line.count('"') % 2 and _OPEN_CELL.search(line):
                for _, rest in islice(numbered, _HEAD_LINES):
                    line += f" {rest}"
                    if rest.count('"') % 2:
                        break
                else:
                    line = '"'  # it never closes, so it is refused as a line of one cell
            yield number, _without_comment(line)


def _without_comment(line: str) -> str:
    return _TRAILING_COMMENT.sub(r"\1", line)


def _guess_delimiter(line: str) -> str | None:
    """Return the first of tab, semicolon, bar and comma that parts `line`, or None for spaces."""
    bare = re.sub(r'"[^"]*"', "x", line).strip()
    return next((mark for mark in "\t;|," if mark in bare.strip(";|,")), None)


def _cells(line: str, delimiter: str | None) -> list[str]:
    """Split a line into cells without quotes. For the delimiter None (spaces), none is empty."""
    if delimiter is None:
        line = line.rstrip(",; \t").replace(" -> ", " ")
    return [cell.strip().strip('"').strip() for cell in split_cells(line, delimiter)]


def _guessed_cells(line: str) -> list[str]:
    return _without_empty_tail(_cells(line, _guess_delimiter(line)))


def _without_empty_tail(cells: list[str]) -> list[str]:
    return cells[: max((index + 1 for index, cell in enumerate(cells) if cell), default=0)]


def _find_header(head: list[str], has_ending: bool) -> _Header | None:
    """Return the header among a file's first lines, which may be a comment, or None if it has none.

    `has_ending` says that the file's name marks it as a list of edges, so that weaker headings such
    as `u v` count. A header that leaves the direction open, such as `gene1,gene2,weight` or `row
    col value`, raises `InputError`. The result holds the header's line from 1, its lower-case
    headings with the ends renamed "source" and "target", and the delimiter.
    """
    found = None
    for at, line in enumerate(head, 1):
        comment = _COMMENT.match(line)
        text = line[comment.end() :].rpartition(":")[2] if comment else _without_comment(line)
        delimiter = _guess_delimiter(text)
        without_units = re.sub(r" ?[(\[][^()\[\]]*[)\]]", "", text.lower())
        words = _without_empty_tail(_cells(without_units, delimiter))
        is_numbers = len(words) > 1 and all(map(is_number, words))
        if not comment and (is_numbers or _WITH_DICTIONARY.fullmatch(text)):  # the first edge
            break
        if not 2 <= len(words) <= 40 or "=" in text:
            continue
        unknown = sum(not _KNOWN.fullmatch(word) for word in words if word)
        is_prose = unknown > (1 if comment and not has_ending else 2)
        if is_prose and (comment or (delimiter is None and "source target" not in " ".join(words))):
            continue
        below = [row for _, row in islice(_data_rows(head, at), len(words))]
        if comment and below:
            delimiter = _guess_delimiter(below[0].partition("{")[0])
        columns = _edge_columns(words, [_cells(text, delimiter) for text in below], has_ending, at)
        if columns:
            found = _Header(at, columns, delimiter)
            if not comment:
                break
        elif below and not comment and _has_unknown_ends(words, delimiter, below):
            raise InputError(
                f"line {at}: {format_value(text)} heads a list of edges, but does not say their "
                "direction; head the columns source, target and weight"
            )
    return found


def _has_unknown_ends(words: list[str], delimiter: str | None, below: list[str]) -> bool:
    """Return whether a line heads weighted edges without a direction, as `gene1,gene2,weight` does.

    It must have three cells, one of them "weight", a word that `below` must lack. If spaces
    separate them, the other two may differ only in their last character, which rules out a title
    such as "The coupling weight". The caller must have ruled out headings such as "source".

    Args:
        words: The line's cells, in lower case.
        delimiter: What separates them; None for spaces.
        below: The text of the next few lines.
    """
    if len(words) != 3 or "weight" not in words or "weight" in " ".join(below).lower():
        return False
    ends = {word[:-1] for word in words if word != "weight"}
    return all(words) and (delimiter is not None or len(ends) == 1)


def _edge_columns(
    words: list[str], below: list[list[str]], has_ending: bool, at: int
) -> list[str] | None:
    """Return the headings `words` with those of an edge's ends renamed "source" and "target".

    So `from to weight` gives ["source", "target", "weight"]. The result is None if `words` do not
    head a list of edges. A header of a matrix's entries, such as `row col value`, raises
    `InputError`.

    Args:
        words: The cells of a possible header, in lower case.
        below: The cells of the next few lines, which the header must fit.
        has_ending: Whether the file's name marks it as a list of edges, so that vaguer headings
            such as `u v` count.
        at: The number of the header's line, for the error message.
    """
    labels = {next(filter(None, cells), "").lower() for cells in below}
    has_dictionary = bool(below) and any(cell.startswith("{") for cell in below[0])
    fits = any(2 <= len(_without_empty_tail(cells)) <= len(words) + 1 for cells in below)
    if below and not (has_dictionary or fits):
        return None
    if len(labels) > 1 and labels >= {word for word in words[1:] if word}:
        return None  # a matrix, one of whose agents is called "source"
    sources = list(filter(_SOURCE.fullmatch, words))
    targets = list(filter(_TARGET.fullmatch, words))
    pairs = [(sources[0], targets[0])] if len(sources) == len(targets) == 1 else []
    if ("from", "to") in pairs and words.index("to") - words.index("from") == 2 and len(words) > 3:
        return None  # as in the title "Weights from i to j"
    pairs += [("source", "target"), *(_WEAK_PAIRS if has_ending or "weight" in words else [])]
    for source, target in pairs:
        if {source, target} <= {*words} and not {"from", "to"} & ({*words} - {source, target}):
            return [{source: "source", target: "target"}.get(word, word) for word in words]
    _check_not_entry_list(words, has_ending, at)
    return None


def _check_not_entry_list(words: list[str], has_ending: bool, at: int) -> None:
    """Raise `InputError` if a header, such as `row col value`, heads a list of a matrix's entries.

    The rows of such a list could be mistaken for the matrix itself. `words` are the header's cells
    in lower case, and `at` is its line's number, for the message. It takes at most four cells, with
    a pair such as `row col` or `i j` and a column of values. That column is not needed if the
    file's name marks it as a list of edges (`has_ending`).
    """
    has_values = has_ending or any(WEIGHT.fullmatch(word) or word == "x" for word in words)
    is_entries = has_values and any({*pair} <= {*words} for pair in _ENTRY_PAIRS)
    if len(words) <= 4 and is_entries:
        raise InputError(
            f"line {at}: {format_value(' '.join(words))} heads a list of entries, not a matrix; "
            "give the full matrix or a Matrix Market file, or head the columns source, target and "
            "weight"
        )


def _is_headerless_list(head: list[str], has_ending: bool) -> bool:
    """Return whether `head`, the first lines of a file without a header, look like edges.

    They do if the first is written as by NetworkX, `1 2 {...}`. Otherwise the file's name must mark
    it as a list of edges (`has_ending`), and the test is lenient: no line may have a square
    bracket, = or a backslash, some line must have two cells or more, and one in the later half at
    most three.
    """
    texts = [text for _, text in _data_rows(head)]
    if texts and _WITH_DICTIONARY.fullmatch(texts[0]):
        return True
    if not has_ending or not texts or any(re.search(r"[][=\\]", text) for text in texts):
        return False
    rows = list(map(_guessed_cells, texts))
    if len(rows[0]) > 2 and not rows[0][0]:  # the corner of a labelled matrix
        return False
    # Any other table with this ending is a matrix only if it is too wide to be a list of edges.
    return min(map(len, rows[len(rows) // 2 :])) <= 3 and max(map(len, rows)) > 1


def _start_of_square(head: list[str]) -> int | None:
    """Return the line, from 1, where a square of numbers starts among a file's first lines `head`.

    The square is k lines of k numbers each, for some k of at least 2. The result is None unless
    there is one, with only comments and lines without a number above it, and no data below.
    """
    rows = [(number, _guessed_cells(text)) for number, text in _data_rows(head)]
    rows = list(dropwhile(lambda row: not any(map(is_number, row[1])), rows))
    is_square = all(len(cells) == len(rows) and all(map(is_number, cells)) for _, cells in rows)
    return rows[0][0] if is_square and len(rows) > 1 else None


def _edge_list_matrix(lines: list[str], header: _Header | None) -> ParsedMatrix:
    """Return the matrix of a list of edges, given all `lines` of its file and its header or None.

    An edge j -> i of weight w is A[i][j] = w. The result also has any field that the comments or
    the titles above the header state.

    Raises:
        InputError: There is no edge, an edge is faulty or repeated, the first line could be a title
            or the size, or a comment calls the graph undirected though the matrix is not symmetric.
        LimitError: There are more than `MAX_DIMENSION` nodes.
    """
    at = header.at if header else 0
    titles = _titles(lines, header)
    edges = _normalize_node_names(list(_parse_edges(lines, header)))
    if not edges:
        raise InputError("the list has no edges below its header")
    if header is None and (doubt := _heading_doubt(edges)):
        raise InputError(doubt)
    remarks = [text for _, text in titles] + [line for line in lines if _COMMENT.match(line)]
    matrix = graph_matrix(ParsedGraph(_nodes(edges), edges, skipped_line_notes(titles)))
    if any(map(_UNDIRECTED.search, remarks)) and (matrix.entries != matrix.entries.T).any():
        raise InputError(_ONE_WAY)
    return with_field_from_remarks(matrix, "\n".join([*remarks, lines[at - 1] if at else ""]))


def _parse_edges(lines: list[str], header: _Header | None) -> Iterator[Edge]:
    """Yield the edge on each line below the header, given all `lines` of the file.

    Without a header, the columns are source, target and weight. Further columns become the edge's
    attributes, as text. Comments and repeats of the header are passed over. Two columns with one
    heading, or a line that does not fit the columns, raise `InputError`.
    """
    if header is None and _PLAIN_PAIRS.fullmatch("\n".join(lines)):  # for speed alone
        for number, ends in enumerate(map(str.split, lines), 1):
            if ends:
                yield Edge(ends[0], ends[1], {}, False, number)
        return
    heading = lines[header.at - 1] if header else None
    header = header or _Header(0, ["source", "target", "weight"], None)
    rows, columns = list(_data_rows(lines, header.at)), header.columns
    for name, count in Counter(filter(None, columns)).items():
        if count > 1:
            raise InputError(
                f"line {header.at}: two columns are headed {format_value(name)}; keep one"
            )
    table = [_edge_cells(text, header.delimiter, heading) for _, text in rows]
    counts = list(range(len(table))), list(range(1, len(table) + 1))
    has_one_more = all(len(cells) == len(columns) + 1 and cells[-1] for cells in table)
    is_unheaded = heading and has_one_more and "weight" in columns  # as R writes its row numbers
    if (is_unheaded or not columns[0]) and node_numbers(cells[0] for cells in table) in counts:
        columns = ["index", *(columns if is_unheaded else columns[1:])]
    for (number, text), cells in zip(rows, table, strict=True):
        place = f"line {number}"
        if text == heading:
            continue
        if match := _WITH_DICTIONARY.fullmatch(text):
            ends = [name for name in columns if name in ("source", "target")]
            values = _parse_attributes(match[3], place)
            values.update(zip(ends, match.groups(), strict=False))
        else:
            listed = cells if heading else _without_empty_tail(cells)
            values = _cells_by_heading(listed, columns, place)
        source, target = values.pop("source"), values.pop("target")
        yield Edge(source, target, values, _pop_undirected(values), number)


def _edge_cells(line: str, delimiter: str | None, heading: str | None) -> list[str]:
    """Return the cells of one line of a list of edges.

    `heading` is the text of the file's header, and `delimiter` separates its cells (None for
    spaces). The line is split at that too, except that the delimiter is guessed from the line if
    `heading` is None, or if the header is a comment and the line is just two integers.
    """
    if heading is None or (_COMMENT.match(heading) and _PAIR.fullmatch(line)):
        delimiter = _guess_delimiter(line)
    return _cells(line, delimiter)


def _cells_by_heading(cells: list[str], columns: list[str], place: str) -> dict[str, str]:
    """Map each heading in `columns` to its cell in a row of a list of edges.

    A cell without a heading gets a key such as "column 3", unless it is empty. A row with too many
    cells, or too few to reach "source" and "target", raises `InputError`, whose message starts with
    `place`, such as "line 3".
    """
    count = len(_without_empty_tail(cells))
    if count > len(columns) or not {"source", "target"} <= {*columns[: len(cells)]}:
        raise InputError(
            f"{place} has {pluralize(count, 'cell')}, but an edge is "
            f"`{' '.join(filter(None, columns))}`"
        )
    pairs = enumerate(zip(columns, cells, strict=False), 1)
    return {name or f"column {number}": cell for number, (name, cell) in pairs if name or cell}


def _parse_attributes(text: str, place: str) -> dict[str, str]:
    """Parse NetworkX's `{'weight': 3}` into lower-case names and their values as they are spelled.

    Nothing is evaluated, and quotes around a value are dropped. A text that is no dict literal, or
    has `_LONGEST_LINE` characters or more, raises `InputError`, whose message starts with `place`,
    such as "line 3".
    """
    try:
        tree = ast.parse(text, mode="eval").body if len(text) < _LONGEST_LINE else None
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        tree = None
    if not isinstance(tree, ast.Dict) or None in tree.keys:
        raise InputError(f"{place}: cannot read the attributes {format_value(text)}")
    parts = filter(None, [*tree.keys, *tree.values])
    spelled = [(ast.get_source_segment(text, part) or "").strip("'\"") for part in parts]
    return dict(zip(map(str.lower, spelled), spelled[len(tree.keys) :], strict=False))


def _pop_undirected(values: dict[str, str]) -> bool:
    """Return whether an edge's attributes call it undirected, and remove the one that tells.

    `values` maps lower-case names to text. The attribute is Gephi's "type" (directed, undirected or
    mutual), or else "directed" (true or false, yes or no, 1 or 0), and is deleted from `values` for
    either answer. Without one, the result is False.
    """
    ways = {"type": ("directed", "undirected", "mutual"), "directed": ("true", "false")}
    for key, words in ways.items():
        word = values.get(key, "").lower()
        word = {"1": "true", "yes": "true", "0": "false", "no": "false"}.get(word, word)
        if word in words:
            del values[key]
            return word != words[0]
    return False


def _normalize_node_names(edges: list[Edge]) -> list[Edge]:
    """Return the edges with each numbered node in one spelling, so that `2.0` is `2`.

    A list of edges declares no nodes, so a damaged name would pass for a new node. `InputError` is
    therefore raised for an empty name or one such as `NaN`; a fraction among whole numbers; two
    spellings in digits, such as `2` and `02`; and a name such as `1O`, which has a digit, is used
    once and is the only one that is no number.
    """
    uses = Counter(end for edge in edges for end in edge[:2])
    reader = CellReader("." if all("." in end for end in uses) else "")
    numbers = {end: number[0] for end in uses if (number := node_numbers([end], reader))}
    words = [end for end in uses if end not in numbers]
    is_stray = len(words) == 1 and uses[words[0]] == 1 and re.search("[0-9]", words[0])
    faulty = {end for end in words if is_stray or _NO_NAME.fullmatch(end)}
    faulty |= {end for end in words if numbers and is_number(end)}
    digits = Counter(numbers[end] for end in numbers if end.isdigit())
    faulty |= {end for end in numbers if end != str(numbers[end]) and digits[numbers[end]] > 1}
    for edge in edges if faulty else ():
        for end in faulty.intersection(edge[:2]):
            fault = f"{format_value(end)} is unlike the other nodes" if end else "a node is missing"
            raise InputError(f"line {edge.line}: {fault}; correct or rename it")
    plain = {end: end for end in uses}
    plain |= {end: str(number) for end, number in numbers.items() if not (words and end.isdigit())}
    return [edge._replace(source=plain[edge.source], target=plain[edge.target]) for edge in edges]


def _heading_doubt(edges: list[Edge]) -> str | None:
    """Return a message if a headerless list may start with a title or its size; else None.

    `edges` are all its lines, read as edges. The first could be a title if it is unlike the rest
    and shares no node with them, and the size if it gives their numbers of nodes and edges. Fewer
    than two edges give None.
    """
    if len(edges) < 2:
        return None
    first, rest = edges[0], edges[1:]
    nodes = {end for edge in rest for end in edge[:2]}
    is_bare = not first.attributes and all(edge.attributes for edge in rest)
    is_unlike = is_bare or (node_numbers(nodes) and not node_numbers(first[:2]))
    is_title = is_unlike and not nodes.intersection(first[:2])
    cells = [*first[:2], *first.attributes.values()]
    counts = str(len(nodes)), str(len(rest))
    is_size = cells in ([*counts], [counts[0], *counts]) or (is_bare and cells[1] == counts[1])
    if not (is_title or is_size):
        return None
    return (
        f"line {first.line} could be {'a title' if is_title else 'the size'} or an edge; remove "
        "it, or put the header `source target weight` above it"
    )
