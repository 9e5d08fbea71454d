"""What a later statement does with a named matrix. Only the uses listed here are harmless."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

_VIEW = (
    r"print\w*|pprint|disp|display|show|fprintf|sprintf|cat|str|repr|format|latex|view|mat2str"
    r"|num2str|(?:Matrix|Table)Form|\w*plot\w*|(?:im|mat)show|images?c?|spy|heatmap|pcolor\w*|draw\w*"
    r"|figure|axis|[xy](?:lim|ticks|label)|title|legend|save\w*|\w*write\w*|to_csv|assert\w*|whos"
    r"|(?:di)?graph|from_numpy_\w+|analyze|Network"
)
_MEASURE = (
    r"size|shape|ndim|dtype|len|length|numel|dim|dimensions|nrows?|ncols?|rows|columns|nnz"
    r"|\w*rank\w*|det|determinant\w*|trace\w*|tr|norm|order|multiplicative_order|eig\w*|poly"
    r"|(?:char|min)\w*poly\w*|sum|(?:row|col)Sums|max|min|all|any|isequal|array_equal|allclose"
    r"|is_\w+|null|null_?space\w*|\w*kernel|typeof|type|class"
)
_HARMLESS = rf"(?i:{_VIEW}|{_MEASURE})"
_VIEWING = re.compile(rf"(?:\w+\.)*(?i:{_VIEW})[(\[]|plt\.|ax\.")
_HARMLESS_CALL = re.compile(rf"(?<!\w){_HARMLESS}[(\[]·*[)\]]")
_IN_PLACE = (
    r"fill_diagonal|put\w*|place|copyto|shuffle|at|setdiag|\w+!|(?:Add|Mult|Swap)(?:Row|Col|Mat)\w*"
)
_IN_PLACE_METHOD = (
    r"set|swap|rescale|add|fill|sort|resize|put|itemset|append|extend|insert|pop|remove|reverse"
    r"|clear|echelonize|permute|(?:row|col)_(?:swap|del|op)|__i|__set"
)
_ASSIGNMENT = re.compile(
    r"(?P<target>(?:\b\w+|\[·*\])(?:[.$@]\w+|[(\[{]·*[)\]}])*)"
    r"(?P<operator>:?=(?!=)|<<?-|(?:\.?[-+*/%@&^]{1,2}|\.|<<|>>)=|\+\+$|--$)"
)
_CONTROL = re.compile(r"^(?:for|if|while|else|elif)\b.*?:(?!=)|^return ")
_LABELLING = re.compile(r"(?:row|col|dim)names\(")
_STATE = re.compile(r"[xuvy](?:[0-9_]\w*|next|new|t|k)?|[XY]|state\w*")
_NO_VECTOR = re.compile(r"-?[0-9]+|(?:\w+\.)*(?:eye|identity\w*|diag|kron)\(.*")
_STEP_IN_A_SUM = re.compile(r"[-+]\(*§|§(?:[(\[][^()\[\]]*[)\]])?\)*[-+]")
"""Where § stands for the matrix times a state."""
_WORDS = re.compile(r"(?<![\w.])[^\W\d]\w*")
_STRING = re.compile(r"""(?<![\w\])}.'])f?(?:"[^"]*"|'[^']*')""")


class Use(NamedTuple):
    changed: list[str]
    """The names that the statement assigns to or alters in place."""
    value: str
    """The expression that it works out, or nothing for prose."""


def is_viewing(outline: str) -> bool:
    return bool(_VIEWING.match(outline))


def use_of(outline: str) -> Use:
    text = _STRING.sub("''", outline)
    changed = re.findall(rf"(?<!\w)(?:{_IN_PLACE})\((\w+)", text)
    changed += re.findall(rf"\b(\w+)(?:\[[^=]*\])?\.(?:{_IN_PLACE_METHOD})\w*\(", text)
    changed += re.findall(r"(?:[(,]out=|[(,]~)(\w+)", text)
    value = None
    for match in _ASSIGNMENT.finditer(_masked(text)):
        target, value = text[match.start() : match.end("target")], text[match.end() :]
        # R's `diag(A) <- 0` alters its argument, and MATLAB's `[A, B] = ...` sets several names.
        is_compound = target[0] == "[" or ("<" in match["operator"] and "(" in target)
        if not _LABELLING.match(target):
            changed += _WORDS.findall(target)[: None if is_compound else 1]
    if value is None:
        value = _CONTROL.sub("", text)
        is_code = " " not in _masked(value) and re.search(r"[-+*/@^'(\[]|\.\w", value)
        value = value if is_code else ""
    return Use(changed, value)


def computed_from(value: str, matrices: Collection[str], vectors: Collection[str]) -> list[str]:
    """The matrices from which `value` may make another one, or another system."""
    if is_viewing(value) or re.search(rf"//{_HARMLESS}$", value):
        return []
    words = set(_WORDS.findall(value))
    used = sorted(words.intersection(matrices))
    if not used:
        return []
    states = "|".join(sorted(words.intersection(vectors))) or "(?!)"
    name = rf"(?<![\w.])(?:{'|'.join(used)})\b"
    value = re.sub(rf"{name}\.{_HARMLESS}\b|{name}[(\[]\w+(?:,|\]\[)\w+[)\]]", "0", value)
    value = re.sub(rf"(?:matrix_power|mpower)\(({name}),\w+\)", r"\1", value)
    value = re.sub(rf"(?:dot|matmul)\(({name}),", r"(\1*", value)
    factor = rf"{name}(?:(?:\^|\*\*)\w+)?"
    value = re.sub(rf"{factor}(?:[*@. ]|%\*%|\.dot\()(?:{states})\b", "§", value)
    value = _without_harmless_calls(value)
    # A x + b is another system, and so is x A, in which the name is still there to be found.
    return used if _STEP_IN_A_SUM.search(value) else sorted(set(_WORDS.findall(value)) & {*used})


def states_in(value: str, variables: Mapping[str, str]) -> set[str]:
    """The words that are the usual names of a state vector, unless set to something else."""
    names = filter(_STATE.fullmatch, _WORDS.findall(value))
    return {name for name in names if not _NO_VECTOR.fullmatch(variables.get(name, ""))}


def _without_harmless_calls(value: str) -> str:
    for depth in range(4):
        for match in reversed(list(_HARMLESS_CALL.finditer(_masked(value, depth)))):
            value = value[: match.start()] + "0" + value[match.end() :]
    return value


def _masked(text: str, keep: int = 0) -> str:
    """`text` with a dot for each character that lies in more than `keep` brackets."""
    depth, characters = 0, []
    for character in text:
        depth = max(0, depth - (character in ")]}"))
        characters.append("·" if depth > keep else character)
        depth += character in "([{"
    return "".join(characters)
