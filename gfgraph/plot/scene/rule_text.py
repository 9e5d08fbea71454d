"""Set a map's rules as a formula for a title."""

from __future__ import annotations

import re

from gfgraph.plot.scene.text import NOT_BOLD, verbatim

_TOKEN = re.compile(r"(?:\^|\*\*) *-?\d+| *[-+*] *|[^\W²³]+|.")
_OPERATORS = {"+": " + ", "-": " − ", "*": "·"}


def rule_markup(rules: str) -> str:
    """Return markup for rules such as "x = y^2; y = 2*x", as the map that they define.

    >>> rule_markup("x = y^2-1; y = 2*x").replace(NOT_BOLD, "")
    '(*x*, *y*) ↦ (*y*^{2} − 1, 2*x*)'
    """
    sides = zip(*(rule.split(" = ", 1) for rule in rules.split("; ")), strict=True)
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
        elif variable := re.fullmatch(r"([a-zA-Z])_?(\d*)", bare):
            markup += f"*{variable[1]}*" + (f"_{{{variable[2]}}}" if variable[2] else "")
        else:
            markup += verbatim(token) or " "
    # A product needs no sign before a variable of one letter.
    markup = re.sub(r"(?<=[\d}*])·(?=\*)", "", markup)
    return re.sub("[^ ]+", rf"{NOT_BOLD}\g<0>{NOT_BOLD}", markup)
