"""Recognise a Boolean model with a rule on each line, also as a spreadsheet or R saves it."""

from __future__ import annotations

import re
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.io.readers.source import Source
from gfgraph.notation.matrices.lines import split_cells
from gfgraph.notation.matrices.numbers import plain_characters
from gfgraph.notation.matrices.rows import skipped_line_notes
from gfgraph.notation.rules import parse_rules
from gfgraph.notation.rules.expressions import FUNCTIONS
from gfgraph.notation.rules.heads import HEAD, check_text_length
from gfgraph.notation.rules.tokens import GENE

_HEAD_LINES, _LONGEST_LINE = 200, 2_000
_HEADER = re.compile(
    r"""[ \t,;"]*+targets?"?[ ]*([,;\t ])[\s,"]*+(?:factor|function|rule)s?"""
    r"""(?:[\s,;"]++probabilit(?:y|ies))?[\s,;"]*+(?:#.*)?""",
    re.IGNORECASE,
)
_FIRST_CELLS = re.compile(rf'"?{GENE}"? *([,;\t])(?![\s*]*(?:[=:,]|<-))|"[^"]*"([,;\t]|$)')
_OPERAND = r"[\s(!~¬]*+[0-9]*+[^\W\d]"
_SIGNS = re.compile(rf"[!&|¬∧∨]{_OPERAND}|\b[0-9]*+[^\W\d]\w*+[\s)+]*+[&|]")
_WORDS = re.compile(rf"(?:\b(?i:and|x?or|not)\b|\*\s*=|<-){_OPERAND}")
# A labelled row of a matrix, or the header of a list of edges, starts as a rule does.
_TABLE_ROW = re.compile(r"[^(]*?[\s,:]-?[0-9.]+[\s,]+-?[0-9]|(?i:source|from), *(?i:target|to)\b")
# Scripts, LaTeX and system files have these; a Boolean model does not.
_FOREIGN = re.compile(
    rf"""[{{"$\\]|=\s*'|(?<!\w)\[|\b(?!(?i:and|x?or|not|{"|".join(FUNCTIONS)})\b)\w++\((?!\s*t\b)"""
)


def read_boolean_text(source: Source) -> dict[str, Any] | None:
    """Return the arguments of `Network` for a Boolean model, or None for any other file.

    A model has a rule on each line, as in BoolNet or BooleanNet, and its first lines decide whether
    the file is one. The keys are "rules", "field" (2), "initial" (a state or None) and the reader's
    "notes". A malformed rule raises `InputError`, and a text of more than `MAX_CHARACTERS`
    characters raises `LimitError`.
    """
    head = plain_characters(source.head).split("\n")[:_HEAD_LINES]
    if len(source.text) > len(source.head) and len(head) > 1:
        del head[-1]  # it may be cut short
    header = next((at for at, line in enumerate(head) if _HEADER.fullmatch(line)), None)
    delimiter = _find_delimiter(head[header or 0 :])
    if header is None and not _is_boolean([_join_cells(x, delimiter) for x in head], source.suffix):
        return None
    check_text_length(len(source.text))
    lines = [_join_cells(line, delimiter) for line in plain_characters(source.text).split("\n")]
    notes: tuple[Note, ...] = ()
    if header is not None:
        notes = _skip_titles(lines[:header])
        # R and pandas number the rows, in a column without a heading.
        rows = [re.sub(r"^[0-9]+, ", "", line) for line in lines[header + 1 :]]
        lines = [""] * (header + 1) + rows
    return boolean_model_keys(lines, *notes)


def boolean_model_keys(rules: list[str], *notes: Note) -> dict[str, Any]:
    """Parse lines such as "a, b & !c" or "a = b and not c", and return the arguments of `Network`.

    The keys are "rules", "field" (always 2), "initial" (a state or None) and "notes", which holds
    the parser's notes and then `notes`, and must be removed before `Network` is called. A malformed
    rule raises `InputError`.
    """
    program = parse_rules(rules, Field(2), "boolnet")
    keys = {"rules": list(program.rules), "field": 2, "initial": program.initial}
    return keys | {"notes": [*program.notes, *notes]}


def _find_delimiter(lines: list[str]) -> str | None:
    """Return the separator of the cells in the first of `lines` that is not blank or a # comment.

    It is ",", ";" or a tab, and "," if the line shows none. The result is None only if that line is
    BoolNet's header with spaces alone between its words, as in `targets factors`.
    """
    first = next((line.strip(" ") for line in lines if re.match(r'[\s",;]*+[^#]', line)), "")
    if header := _HEADER.fullmatch(first):
        return header[1].strip(" ") or None
    found = _FIRST_CELLS.match(first)
    return (found[1] or found[2] or ",") if found else ","


def _join_cells(line: str, delimiter: str | None) -> str:
    """Rewrite a line whose cells are separated by `delimiter` so that commas separate them.

    Quotes around cells, empty cells at either end and a # comment are dropped, so a line with
    nothing else gives "". Spacing is kept in a line that has commas already and no quotes. A
    `delimiter` of None stands for spaces, of which only the first run counts if there is no quote.
    """
    line = line.partition("#")[0]
    if not line.strip(' \t",;'):
        return ""
    if '"' not in line and delimiter in (",", None):
        line = line.rstrip(", \t") if delimiter else ", ".join(line.split(None, 1))
        return line.lstrip(",")
    cells = (cell.strip(' \t"') for cell in split_cells(line, delimiter))
    return ", ".join(cells).strip(", ")


def _is_boolean(lines: list[str], suffix: str) -> bool:
    """Return whether a file without BoolNet's header `targets, factors` is a Boolean model.

    Every line must start as a rule does and look like no table or script. Some line must use and,
    or, not, `*=` or `<-`; signs such as & will do if not all rules are plain `name = ...`. The test
    is more lenient if `suffix` is ".bnet" or ".bn".

    Args:
        lines: The file's first lines, without comments or quotes and with commas between cells.
            Empty ones are ignored.
        suffix: The ending of the file's name, in lower case.
    """
    lines = [line[:_LONGEST_LINE] for line in lines if line]
    heads = [head for head in map(HEAD.match, lines) if head]
    has_words = any(map(_WORDS.search, lines))
    has_signs = any(map(_SIGNS.search, lines))
    # With = and signs alone they are ordinary rules, unless a name such as GATA-1 shows otherwise.
    is_marked = any(h["separator"] != "=" or re.search(r"[^\w.]", h["name"]) for h in heads)
    has_rows = any(map(_TABLE_ROW.match, lines))
    if suffix in (".bnet", ".bn") and heads:
        is_arithmetic = not is_marked and any(re.search(r"[-+*^\[]", line) for line in lines)
        are_rules = len(heads) == len(lines) and is_marked and not has_rows
        return has_words or are_rules or (has_signs and not is_arithmetic)
    is_foreign = has_rows or len(heads) < len(lines) or any(map(_FOREIGN.search, lines))
    return not is_foreign and (has_words or (has_signs and is_marked))


def _skip_titles(lines: list[str]) -> tuple[Note, ...]:
    """Return the notes that tell the user that the lines above BoolNet's header were skipped.

    `lines` are all the lines above that header, `targets, factors`, with comments removed. If all
    are empty, so is the result. One that looks like a rule, with a start such as `name,` or
    `name =` and a sign such as &, raises `InputError`.
    """
    titles = [(f"line {number}", line) for number, line in enumerate(lines, 1) if line]
    for place, line in titles:
        if HEAD.match(line) and _SIGNS.search(line):
            raise InputError(
                f"{place}: {format_value(line)} stands above the header; move it below"
            )
    return skipped_line_notes(titles)
