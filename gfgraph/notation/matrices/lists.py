"""Read a bracketed list of entries: `[1 2; 3 4]`, `[[1, 2], [3, 4]]`, `{{1, 2}, {3, 4}}`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown
from gfgraph.notation.matrices.limits import MAX_NESTING, too_deep
from gfgraph.notation.matrices.tokens import Token

_CLOSERS = {"[": "]", "{": "}", "(": ")"}

Row = list[Token]


@dataclass
class Bracket:
    opener: Token
    rows: list[Row] = field(default_factory=lambda: [[]])
    """Its own entries, cut at semicolons and line ends."""
    inner: list[Bracket] = field(default_factory=list)
    has_semicolon: bool = False
    has_commas: bool = False
    follows_list: bool = False
    """Whether only a space parts it from the list before it."""
    dots: Token | None = None
    """A `...` that ends a line, which only MATLAB's own kind of list can take for granted."""

    @property
    def is_row(self) -> bool:
        return not self.inner and len(self.rows) == 1

    @property
    def words(self) -> str:
        own = [token.text for row in self.rows for token in row]
        return ",".join([*own, *(bracket.words for bracket in self.inner)])

    @property
    def has_number(self) -> bool:
        cells = (token.text.lstrip("-+.\"'") for row in self.rows for token in row)
        starts = (*"0123456789", "Z(", "np.", "True", "False", "true", "false")
        return any(c.startswith(starts) for c in cells) or any(b.has_number for b in self.inner)


def read_bracket(opener: Token, tokens: Iterator[Token], depth: int = 1) -> Bracket:
    """Take tokens up to the bracket that closes `opener`."""
    if depth > MAX_NESTING:
        raise too_deep(f"line {opener.line}: ")
    bracket, previous, last = Bracket(opener), "open", opener
    for token in tokens:
        if token.kind == "close":
            if token.text != _CLOSERS[opener.text[-1]]:
                raise InputError(
                    f"line {token.line}: {shown(token.text)} does not match the "
                    f"{shown(opener.text)} of line {opener.line}"
                )
            bracket.rows = [row for row in bracket.rows if row]
            return bracket
        if token.kind == "open":
            bracket.inner.append(read_bracket(token, tokens, depth + 1))
            bracket.inner[-1].follows_list = previous == "close" and last.kind == "open"
            previous = "close"
        else:
            _add(bracket, token, previous)
            previous = previous if token.kind in ("newline", "continuation") else token.kind
        last = token
    raise InputError(f"line {opener.line}: {shown(opener.text)} is never closed")


def _add(bracket: Bracket, token: Token, previous: str) -> None:
    bracket.has_commas |= token.kind in ("comma", "numbers") and "," in token.text
    if token.kind in ("newline", "semicolon"):
        bracket.has_semicolon |= token.kind == "semicolon"
        if bracket.rows[-1]:
            bracket.rows.append([])
    elif token.kind == "continuation":
        if previous not in ("semicolon", "open"):
            bracket.dots = token._replace(kind="word", text="...")
    elif token.kind == "comma":
        if previous in ("comma", "open", "semicolon"):
            bracket.rows[-1].append(token._replace(kind="word", text=""))
    elif token.kind not in ("modulo", "operator"):  # inside a list, it is a MATLAB comment
        bracket.rows[-1].append(token)


def rows_of(bracket: Bracket) -> list[Row]:
    """Each inner list is a row, wherever its lines end. Without any, each line is a row."""
    if not bracket.inner:
        return [_joined(bracket)] if bracket.opener.text == "c(" else bracket.rows
    loose = [token for row in bracket.rows for token in row]
    for token in loose[:1]:
        if token.text == "...":
            return [[token]]
        raise InputError(
            f"line {token.line}: {shown(token.text or ',')} stands between the rows; give each "
            "row its own brackets, and nothing else"
        )
    for each in (bracket, *bracket.inner):
        if each.dots is not None and not bracket.has_semicolon:
            return [[each.dots]]
        if each is not bracket and (each.inner or each.has_semicolon):
            raise InputError(
                f"line {each.opener.line}: this is a list of blocks or of matrices; give one "
                "matrix, as a list of rows"
            )
        if each.follows_list and each.has_commas:
            raise InputError(
                f"line {each.opener.line}: lists side by side could be rows or, as in Julia, "
                "columns; give the rows, with commas between them"
            )
    return [_joined(row) for row in bracket.inner]


def _joined(bracket: Bracket) -> Row:
    empty = bracket.opener._replace(kind="word", text="")
    return [token for row in bracket.rows for token in row] or [empty]


def cells_of(row: Row) -> list[str]:
    cells = []
    for token in row:
        cells += token.text.replace(",", " ").split() if token.kind == "numbers" else [token.text]
    return cells


def line_of(row: Row, index: int) -> int:
    """The line that holds the cell at `index`."""
    for token in row:
        index -= len(cells_of([token]))
        if index < 0:
            break
    return token.line
