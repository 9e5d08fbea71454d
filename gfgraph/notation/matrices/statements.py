"""Cut a program into statements, each an outline with its lists taken out."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from gfgraph.notation.matrices.lists import Bracket, read_bracket
from gfgraph.notation.matrices.tokens import Token, tokens_of

LIST = "□"
"""Stands for a list of numbers in an outline, as in `A=np.array(□).T`."""
LONGEST_OUTLINE = 2_000

_UNFINISHED = re.compile(r"=(?:.*[-+*/@(])?$|<-$")


@dataclass
class Statement:
    line: int
    outline: str = ""
    """Its text, with spaces only between words."""
    lists: list[Bracket] = field(default_factory=list)

    @property
    def is_one_row(self) -> bool:
        return self.outline.endswith(LIST) and len(self.lists) == 1 and self.lists[0].is_row

    def add(self, text: str, spaced: bool) -> None:
        between_words = spaced and self.outline[-1:].isalnum() and text[:1].isalnum()
        if len(self.outline) <= LONGEST_OUTLINE:
            self.outline += " " * between_words + text[:LONGEST_OUTLINE]


def statements_of(text: str) -> list[Statement]:
    """Rows in brackets that follow each other, as Sage prints them, make one statement."""
    statements: list[Statement] = []
    rows: list[Bracket] = []
    for statement in _statements(text.replace(LIST, "?")):
        if rows and statement.is_one_row and statement.outline == LIST:
            rows.append(statement.lists[0])
            statements[-1].lists = [Bracket(rows[0].opener, [], rows)]
        else:
            rows = statement.lists[:] if statement.is_one_row else []
            statements.append(statement)
    return statements


def _statements(text: str) -> Iterator[Statement]:
    tokens = _Lookahead(tokens_of(text))
    statement, depth = Statement(1), 0
    for token in tokens:
        opens_list = _opens_list(token, statement, tokens)
        ends = token.kind in ("semicolon", "comma") or (
            token.kind == "newline" and not _UNFINISHED.search(statement.outline[-80:])
        )
        if depth == 0 and (ends or (opens_list and statement.is_one_row)):
            if statement.outline:
                yield statement
            statement = Statement(token.line)
        if (ends and depth == 0) or token.kind in ("newline", "continuation"):
            continue
        if not statement.outline:
            statement.line = token.line
        if opens_list:
            _add_list(statement, read_bracket(token, tokens))
        else:
            depth = max(0, depth + (token.kind == "open") - (token.kind == "close"))
            statement.add(token.text if token.kind == "string" else _tight(token), token.spaced)
    if statement.outline:
        yield statement


def _tight(token: Token) -> str:
    return token.text.replace(", ", ",").replace("% ", "%").strip()


def _add_list(statement: Statement, bracket: Bracket) -> None:
    if bracket.has_number:
        statement.lists.append(bracket)
    by_column = {"c(": "c", "cbind(": "cbind"}.get(bracket.opener.text, "")  # R's own ways to fill
    statement.add(by_column + LIST if bracket.has_number else f"[{bracket.words}]", False)


def _opens_list(token: Token, statement: Statement, tokens: _Lookahead) -> bool:
    """Whether this bracket starts a list, not a call, an index or a group."""
    if token.kind != "open":
        return False
    if len(token.text) > 1:
        return True
    follows_value = statement.outline[-1:].isalnum() or statement.outline.endswith((")", "]", "_"))
    if token.text != "(":
        return token.spaced or not follows_value
    first, second = tokens.peek(2)
    return not follows_value and first.text == "(" and second.kind == "numbers"


class _Lookahead(Iterator[Token]):
    def __init__(self, tokens: Iterator[Token]) -> None:
        self._tokens = tokens
        self._ahead: list[Token] = []

    def __next__(self) -> Token:
        return self._ahead.pop(0) if self._ahead else next(self._tokens)

    def peek(self, count: int) -> list[Token]:
        while len(self._ahead) < count:
            self._ahead.append(next(self._tokens, Token("newline", "\n", 0, True)))
        return self._ahead[:count]
