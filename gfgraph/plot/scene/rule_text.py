"""Set a map's rules as a formula for a title."""

from __future__ import annotations

import re

from gfgraph.plot.scene.text import never_bold, verbatim

_TOKEN = re.compile(r"(?:\^|\*\*) *-?\d+| *[-+*] *|[^\W²³]+|.")
_LETTER = re.compile(r"([a-zA-Z])_?(\d*)")
"""A variable of one letter, with any number after it."""
_OPERATORS = {"+": " + ", "-": " − ", "*": "·"}


def rule_markup(rules: str) -> str:
    """Return markup for rules such as "x = y^2; y = 2*x", as the map that they define.

    The rules must be parted by exactly "; ", and each must have " = " with its spaces.

    >>> from gfgraph.plot.scene.text import NOT_BOLD
    >>> rule_markup("x = y^2-1; y = 2*x").replace(NOT_BOLD, "")
    '(*x*, *y*) ↦ (*y*^{2} − 1, 2*x*)'
    """
    sides = list(zip(*(rule.split(" = ", 1) for rule in rules.split("; ")), strict=True))
    text = " ↦ ".join(f"({', '.join(side)})" if side[1:] else side[0] for side in sides)
    markup = ""
    for token in _TOKEN.findall(text):
        bare = token.strip()
        if bare[-1:].isdigit() and bare[0] in "^*":
            markup += f"^{{{bare.lstrip('^* ').replace('-', '−')}}}"
        elif bare == "-" and markup.rstrip()[-1] in "(,↦·":
            markup += token[: token.index("-")] + "−"
        elif bare in _OPERATORS:
            markup += _OPERATORS[bare]
        elif variable := _LETTER.fullmatch(bare):
            markup += f"*{variable[1]}*" + (f"_{{{variable[2]}}}" if variable[2] else "")
        else:
            markup += verbatim(token) or " "
    # A product needs no sign before a letter, unless x·y could then be read as a name xy.
    if all(map(_LETTER.fullmatch, sides[0])):
        markup = re.sub(r"(?<=[\d}*])·(?=\*)", "", markup)
    return never_bold(markup)
