"""A user's text with formulas between dollar signs, in a small part of TeX, as markup."""

from __future__ import annotations

import re
from collections.abc import Iterator

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown
from gfgraph.plot.scene.text import LIGHT, verbatim
from gfgraph.present.tex import ITALIC_SYMBOLS, SPACED_SYMBOLS, SYMBOLS

_WORDS = {"bmod": " mod ", "mod": " mod ", "quad": "\u2003"} | {
    word: f"{word} " for word in ("deg", "det", "dim", "gcd", "ker", "log", "max", "min")
}
_RELATIONS = {*"=<>+−", *SPACED_SYMBOLS.values()}
_TOKEN = re.compile(
    r"\\(?:mathrm|text|operatorname) *\{[^{}\\]*\}|\\mathbb *(?:\{\w\}|\w)|\\[A-Za-z]+|\\.|\S"
)


def with_formulas(text: str) -> str:
    r"""Markup for `text`. A dollar sign that is meant as it stands is `\$`.

    >>> with_formulas(r"Powers of $A_1 = \alpha^{-2}$").replace(LIGHT, "")
    'Powers of *A*_{1} = *α*^{−2}'
    """
    parts = re.split(r"(?<!\\)\$", " ".join(text.split()))
    try:
        if len(parts) % 2 == 0:
            raise InputError("a $ is not closed")
        if len(text) > 400:
            raise InputError("it has over 400 characters")
        markup = "".join(
            _light(_formula(iter(_TOKEN.findall(part))))
            if number % 2
            else _prose(part.replace(r"\$", "$"))
            for number, part in enumerate(parts)
        )
    except InputError as error:
        raise InputError(f"cannot set the mathematics in {shown(text)}: {error}") from None
    return re.sub(" +", " ", markup).strip()


def _light(markup: str) -> str:
    return re.sub("[^ ]+", rf"{LIGHT}\g<0>{LIGHT}", markup)


def _prose(text: str) -> str:
    before, after = " " if text.startswith(" ") else "", " " if text.endswith(" ") else ""
    return before + verbatim(text) + after


def _formula(tokens: Iterator[str], in_script: bool = False, in_group: bool = False) -> str:
    markup = ""
    for token in tokens:
        if token == "}" and in_group:
            return markup
        if token in ("^", "_"):
            if in_script:
                raise InputError("a script cannot have one of its own")
            script = _item(next(tokens, "}"), tokens, True).replace(" ", "")
            markup = f"{markup.rstrip()}{token}{{{script}}}"
        elif (item := _item(token, tokens, in_script)) not in _RELATIONS or (
            item in "+−±" and markup.rstrip()[-1:] in ("", "(", "[", ",", *_RELATIONS)
        ):
            markup += item
        else:
            markup += f" {item} "
    if in_group:
        raise InputError("a { is not closed")
    return markup


def _item(token: str, tokens: Iterator[str], in_script: bool) -> str:
    if token == "{":
        return _formula(tokens, in_script, in_group=True)
    if token in ("}", "^", "_"):
        raise InputError("a brace or a script is out of place")
    if token == r"\pmod":
        return f" (mod {_item(next(tokens, '}'), tokens, in_script)})"
    if token.startswith("\\"):
        return _command(token[1:])
    if token.isalpha() and (token.isascii() or token in ITALIC_SYMBOLS.values()):
        return f"*{token}*"
    return {"-": "−", "'": "′", ",": ", ", "~": " "}.get(token) or verbatim(token)


def _command(name: str) -> str:
    if name.startswith("mathbb") and name != "mathbb":
        name = f"mathbb{{{name.rstrip('}')[-1]}}}"
    elif name.endswith("}") and "{" in name:
        return _prose(name[name.index("{") + 1 : -1])
    if name in SYMBOLS:
        return f"*{SYMBOLS[name]}*" if name in ITALIC_SYMBOLS else SYMBOLS[name]
    if name in _WORDS:
        return _WORDS[name]
    if len(name) == 1 and name in "{}%#&_$,; ":
        return verbatim(name.strip(",;")) or " "
    raise InputError(f"\\{name} is not among the commands that a figure knows")
