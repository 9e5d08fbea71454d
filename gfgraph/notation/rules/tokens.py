"""The lines of a set of rules, and the names, numbers and signs in them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gfgraph.core.errors import GFGraphError, InputError
from gfgraph.core.numbers.integers import format_value

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
WORD = rf"[^\W{SUPERSCRIPTS}]++(?:\.[^\W{SUPERSCRIPTS}]++)*+"
"""The pattern of a name or a number in ordinary rules."""
GENE_PART = r"(?:[\w+⁺⁻-]|[./](?=\w))"
GENE = rf"\w{GENE_PART}*+"
"""The pattern of a name or a number in a Boolean model, such as GATA-1, ERK1/2 or Ca2+."""
OPERATOR_WORDS = {"and": "&", "or": "|", "not": "!", "xor": "⊕"}
TRUTH = {"false": 0, "true": 1}
BIT_SHIFTS = "bit shifts are not supported; give such a map as a table, or as a FiniteMap in Python"

_TOKEN = r"(?P<word>{})(?P<call>\s*\((?P<now>\s*t\s*\))?)?|\*\*|&&|\|\||<<|>>|\S"
PLAIN_TOKENS = re.compile(_TOKEN.format(WORD))
"""Matches one token. A `word` is followed by a bracket if `call` is set, and by (t) if `now` is."""

_NUMBER = re.compile(r"[0-9][0-9.]*|0[xX][0-9a-fA-F]+")
_LONE_OPERATOR_WORD = re.compile(r"(?i)(?:^|[&|!(,])\s*+(and|x?or|not)\s*+(?=[&|),]|$)")
_SPELLINGS = {"**": "^", "&&": "&", "||": "|", "−": "-", "·": "*", "⋅": "*", "×": "*"}
_SPELLINGS |= {"¬": "!", "∧": "&", "∨": "|", **OPERATOR_WORDS}


class Line(NamedTuple):
    """The text of one rule or expression, and where it stands."""

    text: str
    place: str
    """Its place in messages, such as "line 3"."""
    offset: int = 0
    """The number of characters before it on its line, where a line holds several rules."""

    @property
    def quoted(self) -> str:
        """The place and the start of the text, for a warning."""
        return f"{self.place} ({format_value(self.text.strip(), 40)})"

    def error(self, at: int, cause: str, error: type[GFGraphError] = InputError) -> GFGraphError:
        """Return an error of this class with the line, the column of index `at` and the cause."""
        return error(f"{self.place}, column {self.offset + at + 1}: {cause}")


def boolean_tokens(genes: Iterable[str]) -> re.Pattern[str]:
    """Return a pattern that matches one token in a Boolean model whose variables are `genes`.

    A name, such as GATA-1, or a number sets the group `word`. A ( after it sets `call`, and a
    whole (t) also sets `now`. Any other token is an operator or a bracket, and sets no group. That
    includes AND, OR, NOT and XOR in any letter case, except as one of `genes` is spelled.
    """
    taken = "".join(f"(?!{gene})" for gene in genes if gene.lower() in OPERATOR_WORDS)
    operators = "|".join(OPERATOR_WORDS)
    return re.compile(f"{taken}(?i:{operators})(?!{GENE_PART})|{_TOKEN.format(GENE)}")


def operator_words_as_names(expression: str) -> list[str]:
    """Return the words such as `and` that stand alone between signs, where only a name can."""
    return _LONE_OPERATOR_WORD.findall(expression)


def standard_spelling(token: re.Match[str]) -> str:
    """Return a token's word, or else its sign as the parser knows it, such as & for AND."""
    return token["word"] or _SPELLINGS.get(token[0].lower(), token[0])


def is_name(token: re.Match[str]) -> bool:
    """Return whether a token is a word that is neither a number nor called, as y and y(t) are."""
    is_called = token["call"] and not token["now"]
    return bool(token["word"]) and not is_called and not is_number(token["word"])


def names_in(text: str, tokens: re.Pattern[str] = PLAIN_TOKENS) -> Iterator[str]:
    """Yield the names in an expression, with repeats. `tokens` matches one of its tokens."""
    return (token["word"] for token in tokens.finditer(text) if is_name(token))


def is_number(word: str) -> bool:
    """Return whether a word is hexadecimal, or is a digit followed by digits and full stops."""
    return _NUMBER.fullmatch(word) is not None
