"""Cut code, which has no comments left, into tokens, and pair its brackets."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import format_value
from gfgraph.notation.matrices.limits import MAX_NESTING, MAX_TOKENS, nesting_error
from gfgraph.notation.matrices.scripts.comments import CONTINUATION
from gfgraph.notation.matrices.scripts.languages import Language

PROMPT = "\x02"
"""Stands for a prompt, before which any statement has ended."""

_ENTRY = (
    r"(?:True|False|(?:0\*)?Z\([0-9^]+\)(?:\^[0-9]+)?"
    r"|-?(?:0|[1-9][0-9]*+)(?:\.[0-9]*+)?+(?:e[-+][0-9]+)?+)"
    r"(?=[\s,;\])}])"
)
_RUN_START = r"(?:(?<=[\[({,;\n])|(?<=[\[({,;\n] )|(?<=  ))"
RUN = rf"(?<=[\[({{,])\s*+{_ENTRY}(?:,\s*{_ENTRY}){{7,999}}(?=\s*[,\])}}])"
"""Many entries make one token, or a large matrix would take minutes."""
_SPACED_RUN = rf"{_RUN_START}{_ENTRY}(?:(?:, *|[ \t]+){_ENTRY}){{7,999}}"
_NUMBER = (
    r"0[xX][0-9a-fA-F]+|0[bB][01]+"
    r"|(?:[0-9]+(?:\.(?![.*/^\\'])[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:L\b)?"
)
_OPERATOR = (
    r"<<?-|->|:=|[=~!<>]==?|<>|&&|\|\||\|>|::+|\.\.|\.'|(?:\.?(?:\*\*|//|[-+*/\\^%&|])|[.@])=(?!=)"
    r"|\.?\*\*|//|\.[-+*/\\^]|\+\+|--(?![0-9])|[-+*/\\^%&|=<>~!@$:.'⊗×·]"
)
_OWN_NAMES = {
    Language.R: r"\.?[^\W\d][\w.]*|",
    Language.MATHEMATICA: r"[#%]+[0-9]*|(?:[^\W\d]|\$)[\w$`]*|",
    Language.JULIA: r"[^\W\d]\w*!(?=\()|",
}
_OWN_OPERATORS = {
    Language.R: r"%[^%\n]*%|->>|",
    Language.PASTE: r"%[*/ox]?%|",
    Language.MATHEMATICA: r"/[@.;]|@@+|:>|;;|<<|",
    Language.MAPLE: r"<(?=[-<])|>(?=>)|",
}
_CLOSERS = {"[": "]", "{": "}", "(": ")"}


class Token(NamedTuple):
    """A word, number, operator or bracket of a script, which starts at the offset `start`."""

    kind: str
    text: str
    line: int
    spaced: bool
    """Whether a space comes before it."""
    start: int


Tokens = tuple[list[Token], dict[int, int]]
"""The tokens of a script, and the index of each closing bracket by that of its opening one.

The last token is of the kind "stop". A bracket without a partner is of the kind "junk".
"""


def tokenize(code: str, language: Language, line: int = 1) -> Tokens:
    """Cut `code`, which has no comments left, into tokens. Its first line has the number `line`.

    The result is the list of tokens, without spaces and with a last one of the kind "stop", and a
    dict from the index of each opening bracket to that of its closing one.

    Raises:
        InputError: If a list's brackets do not match.
        LimitError: If there are more than `MAX_TOKENS` tokens, or brackets nest deeper than
            `MAX_NESTING`.
    """
    items, spaced = list[Token](), True
    for match in _pattern(language).finditer(code):
        kind, text = match.lastgroup or "", match[0]
        if kind != "space":
            items.append(Token(kind, text, line, spaced, match.start()))
        spaced = kind in ("space", "newline", "prompt", "dots")
        if spaced or kind == "run":
            line += text.count("\n") + text.count(CONTINUATION)
        if len(items) > MAX_TOKENS:
            raise LimitError(f"the text has more than {MAX_TOKENS:,} parts; save the matrix as CSV")
    items.append(Token("stop", "", line, True, len(code)))
    return items, _pair_brackets(items)


@cache
def _pattern(language: Language) -> re.Pattern[str]:
    """Return the pattern of a language's tokens, with a named group for each kind of token."""
    full_stop = r"\Z" if language is Language.MATHEMATICA else "$"
    patterns = {
        "run": _SPACED_RUN if language.has_spaced_lists else RUN,
        "space": rf"(?:[^\S\n]|{CONTINUATION}|\\\n)+|^\[[-+]+\]$|(?<=[\])}}])\.(?=\s*{full_stop})",
        "newline": r"\n",
        "prompt": PROMPT,
        "dots": r"\.{3,}[ \t]*\n",
        "number": _NUMBER,
        "name": _OWN_NAMES.get(language, "") + r"(?:[^\W\d]\w*|\$)\.1\b|[^\W\d]\w*|\.{3,}|…",
        "string": r'"[0-9]+"',
        "open": r"[\[({]",
        "close": r"[\])}]",
        "separator": ",|;(?!;)" if language is Language.MATHEMATICA else "[,;]",
        "operator": _OWN_OPERATORS.get(language, "") + _OPERATOR,
        "junk": ".",
    }
    return re.compile("|".join(f"(?P<{kind}>{p})" for kind, p in patterns.items()), re.MULTILINE)


def _pair_brackets(items: list[Token]) -> dict[int, int]:
    """Return the index of each closing bracket among `items`, by that of its opening one.

    A stray bracket of prose is changed to junk in place: one that closes nothing, or an unclosed
    "(" after a space. Any other unclosed bracket, or a pair of two kinds, raises `InputError`.
    Nesting deeper than `MAX_NESTING` raises `LimitError`.
    """
    partners, opened = {}, list[int]()
    for index, token in enumerate(items):
        if token.kind == "open":
            opened.append(index)
            if len(opened) > MAX_NESTING:
                raise nesting_error(f"line {token.line}: ")
        elif token.kind == "close" and not opened:
            items[index] = token._replace(kind="junk")
        elif token.kind == "close":
            opener = items[opened[-1]]
            if token.text != _CLOSERS[opener.text]:
                raise InputError(
                    f"line {token.line}: {format_value(token.text)} does not match the "
                    f"{format_value(opener.text)} of line {opener.line}"
                )
            partners[opened.pop()] = index
    for index in opened:
        token = items[index]
        if token.text != "(" or not token.spaced:
            raise InputError(f"line {token.line}: {format_value(token.text)} is never closed")
        items[index] = token._replace(kind="junk")
    return partners
