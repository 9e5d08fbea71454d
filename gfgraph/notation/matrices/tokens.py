"""Cut program text into tokens. One tokenizer serves Python, MATLAB, Mathematica, GAP and R."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from gfgraph.core.errors import LimitError
from gfgraph.notation.matrices.limits import MAX_TOKENS

_NUMBER = r"[-+]?(?:0|[1-9][0-9]*)(?:\.[0-9]*)??(?:[eE][-+]?[0-9]+)?(?=[\s,;\])}|%#]|\.\.\.|\Z)"
_LETTER = r"(?:(?!\.\.\.)[^\s,;\[\](){}|%#=])"
_CALL = r"\((?:[\w.^*+-]{0,400}|\w{1,9}\([\w^*]{1,400}\))\)"
_PATTERNS = {
    "prompt": (
        r"^[ \t]*(?:>{1,3}|\.{3,4}:|\.{3}(?= +[\[(])|sage:|(?:gap|julia|octave[:0-9]*)>"
        r"|(?:In ?|Out)\[[0-9]+\](?://\w+)?:?=?)"
    ),
    "space": r"[^\S\n]+|\||\\\n|^\[[-+]+\]$",
    # The operators of R and Python, which elsewhere start a comment.
    "operator": (
        r"(?:(?<=[\w\])])|(?<=[\w\])] ))(?:%[*/ox]%|%%(?= ?\w+ *(?:[);#]|$))|(?:%|//)=(?!=))"
    ),
    "modulo": (
        r"(?:(?<=[\w\])])|(?<=[\w\])] ))(?:% ?\w+|// ?[0-9]+)(?: ?[-+*/%]+ ?\w+){0,9} *(?=#|$)"
    ),
    "comment": (
        r"%\{ *\n(?s:.*?)(?:%\}|\Z)|\(\*(?s:.*?)(?:\*\)|\Z)|/\*(?s:.*?)(?:\*/|\Z)"
        r"|(?:[%#]|//(?! ?[A-Z]\w* *(?:$|;|//))).*"
    ),
    "newline": r"\n",
    "continuation": r"\.\.\.[ \t]*(?:%.*)?\n",
    "string": r"""(?<![\w\])}.'])(?:"{3}(?s:.*?)(?:"{3}|\Z)|"[^"\n]{0,5000}"|'[^'\n]{0,5000}')""",
    "numbers": rf"{_NUMBER}(?:(?:, *| +|\t){_NUMBER}){{0,999}}",
    "open": r"[\[({]|(?<![\w.])(?:c|[rc]bind)\(",
    "close": r"[\])}]",
    "comma": ",",
    "semicolon": ";",
    "word": rf"(?:(?!(?<![\w.])(?:c|[rc]bind)\(){_LETTER}|{_CALL}){{1,5000}}|\.\.\.|.",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{p})" for kind, p in _PATTERNS.items()), re.MULTILINE)
_IGNORED = ("prompt", "space", "comment")

# A bracket that opens a list of numbers, unlike those of `x[1]`, `[6 rows]` and R's `[1,]`.
_LIST_START = re.compile(
    r"""(?:(?<![\w\])])(?:[\[{](?![0-9]+,\] +[-0-9]|[0-9]+ [a-z]{2})|c\()|[\[(]\s{0,99}\()"""
    r"""(?:\s|\.\.\.|[%#].{0,200}\n){0,200}?"""
    r"""(?:["']?[-+]?\.?[0-9]|Z\(|np\.|[Tt]rue|[Ff]alse|\w{1,9}[, ]+-?[0-9]+[,; ])"""
)
_COMMENT_LINE = re.compile(r"^[ \t]*(?:[%#]|//).*", re.MULTILINE)


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    spaced: bool
    """Whether a space comes before it."""


def is_program(text: str) -> bool:
    if not any(mark in text for mark in "[{("):
        return False
    return bool(_LIST_START.search(_COMMENT_LINE.sub("", text)))


def tokens_of(text: str) -> Iterator[Token]:
    line, spaced = 1, True
    for count, match in enumerate(_TOKEN.finditer(text)):
        if count > MAX_TOKENS:
            raise LimitError(f"the text has more than {MAX_TOKENS:,} parts; save the matrix as CSV")
        kind, piece = match.lastgroup or "", match[0]
        if kind not in _IGNORED:
            yield Token(kind, piece, line, spaced)
        spaced = kind in _IGNORED or kind in ("newline", "continuation")
        line += piece.count("\n")
