"""The LaTeX markup that lays a matrix out and says nothing of its entries."""

from __future__ import annotations

import re

GROUP = r"\{(?:[^{}]|\{[^{}]{0,99}\}){0,9999}\}"
OPTION = r"(?:\[[^\[\]\n&]{0,99}\])?"
EDGE = re.compile(r"\\(begin|end) ?\{(\w{0,9}[mM]atrix|array|NiceArray|tabular)\*?\}")
ROW_END = re.compile(rf"\\(?:\\\*?{OPTION}|cr\b|tabularnewline\b)")
DECORATION = re.compile(
    rf"\\(?:[hv]?phantom|[hv]space\*?|(?:text|cell|row)?color{OPTION}|noalign|label"
    rf"|c(?:dash)?line|cmidrule(?:\(\w*\))?|multicolumn\{{1\}}|(?:re)?newcommand\{{?\\\w+\}}?)"
    rf" ?{GROUP}"
    r"|\\(?:h(?:dash)?line|(?:top|mid|bottom)rule|q?quad|(?:math|text)(?:bf|rm|it|sf|tt)?|bm|bf"
    r"|boldsymbol|mbox|(?:display|script|text)style|small|footnotesize|centering|nonumber|vline"
    r"|strut|enspace|thinspace|num)(?![a-zA-Z])|\\[,;:! ]|~"
)
_FENCE = r"\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])|\\[lr](?:brack|vert|Vert)"


def strip_layout(text: str, *, keep_dollars: bool = False) -> str:
    """Return LaTeX `text` without spacing, fonts, braces and the macros that size brackets.

    Dollar signs go too, unless `keep_dollars` is set.
    """
    text = re.sub(_FENCE, "", DECORATION.sub(" ", text))
    return " ".join(re.sub("[{}]" if keep_dollars else "[{}$]", " ", text).split())
