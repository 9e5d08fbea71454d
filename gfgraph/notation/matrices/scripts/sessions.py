"""Tell what was typed in a session from what was printed."""

from __future__ import annotations

import re
from typing import NamedTuple

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.found_matrices import ParsedMatrix, choose_matrix
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.tokens import PROMPT
from gfgraph.notation.matrices.tables import table_matrices

_FIRST = re.compile(
    r"[ \t]*(?:>>>?(?![;:])|sage:|(?:gap|julia|brk|octave[:0-9]*)>|In ?\[[0-9]+\]:=?) ?"
)
_LATER = re.compile(r"[ \t]*(?:\.{3,4}:|>(?= |$)|\.{3}(?= +[\[(])) ?")
_OWN_LATER = {Language.R: re.compile(r"\+(?: |$)"), Language.SAGE: re.compile(r"\.{3}(?: |$)")}
_OUTPUT = re.compile(r"[ \t]*Out\[[0-9]+\](?://\w+)?[:=] ?")
_CELLS = r"[ \t]*+(?:\[[0-9]+,\])?[ \t]*+(?:[-0-9.]|z\^)[-+0-9.ez^ \t]*+"
_HEADING = r"[ \t]*+(?:Columns? [0-9].*|Array elements = *|GF\(2\S{0,4}\) array\..*|\[,[0-9].*)?"
_NAMED = re.compile(
    rf"^(\w+) =(?: GF\(2\S{{0,4}}\) array\..*)? *\n(?:(?:{_CELLS}|{_HEADING})(?:\n|\Z))++", re.M
)
_UNNAMED = re.compile(rf"^()(?:z = Z\(.*\n|[ \t]*\[,1\].*\n)?(?:{_CELLS}(?:\n|\Z)){{2,}}+", re.M)


class Table(NamedTuple):
    """A block of numbers that a session prints from `line` on, as the value of `name` if any."""

    line: int
    name: str | None
    written: ParsedMatrix


class Session(NamedTuple):
    """A text that is split into its code and its printed tables."""

    text: str
    """The text without prompts and tables. Each line keeps its number."""
    printed: frozenset[int]
    """The lines that no prompt starts. There are none in a plain script."""
    tables: list[Table]


def split_session(text: str, language: Language) -> Session:
    """Split a script, perhaps pasted from an interpreter, into its code and its printed tables.

    The result holds the `text`, in which each line keeps its number, each table is blanked and each
    prompt that starts a statement is replaced by the character `PROMPT`. It also holds the numbers,
    from 1, of the `printed` lines, and the parsed `tables` in order. Without prompts no line counts
    as printed, and only tables under a heading such as `A =` are taken out.
    """
    lines, typed = text.split("\n"), set()
    is_angled = language in (Language.R, Language.MAGMA, Language.MAPLE)
    is_session = any(
        _FIRST.match(line) or (is_angled and re.match(r"> *[^\W\d]", line)) for line in lines
    )
    own = _OWN_LATER.get(language) if is_session else None
    is_r_session = is_session and language is Language.R
    for index, line in enumerate(lines):
        first = _FIRST.match(line) or (is_r_session and re.match("> ?", line))
        prompt = first or _LATER.match(line) or (own and own.match(line))
        if prompt and (is_session or not (is_angled or language is Language.PYTHON)):
            lines[index] = (PROMPT if first else "") + line[prompt.end() :]
            typed.add(index + 1)
        elif output := _OUTPUT.match(line):
            lines[index] = PROMPT + line[output.end() :]
    text, tables = "\n".join(lines), list[Table]()
    for pattern in (_NAMED, _UNNAMED) if is_session else (_NAMED,):
        text = _without_tables(text, pattern, tables)
    printed = frozenset(range(1, len(lines) + 1)) - typed if is_session else frozenset[int]()
    return Session(text, printed, sorted(tables, key=lambda table: table.line))


def _without_tables(text: str, pattern: re.Pattern[str], tables: list[Table]) -> str:
    """Return `text` with each table that `pattern` matches blanked, and append those to `tables`.

    Each line keeps its number. Group 1 of the pattern is the table's name, or is empty. A match is
    left alone if it is inside brackets, cannot be read as a matrix, or has only one entry.
    """
    line, depth, at = 1, 0, 0

    def taken(echo: re.Match[str]) -> str:
        """Return blank lines for a match that is a table, and the match itself otherwise."""
        nonlocal line, depth, at
        before, at = text[at : echo.start()], echo.start()
        line += before.count("\n")
        depth += sum(map(before.count, "[({")) - sum(map(before.count, "])}"))
        try:
            written = choose_matrix(table_matrices(echo[0], square=False), None)
        except InputError:
            return echo[0]
        if depth > 0 or written.entries.size == 1:
            return echo[0]
        tables.append(Table(line, echo[1] or None, written))
        return "\n" * echo[0].count("\n")

    return pattern.sub(taken, text)
