"""Turn a user's text with formulas between dollar signs, in a small part of TeX, into markup."""

from __future__ import annotations

import re
from collections.abc import Iterator

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.plot.scene.text import never_bold, verbatim
from gfgraph.present.tex import ITALIC_SYMBOLS, SPACED_SYMBOLS, SYMBOLS

_WORDS = {"bmod": " mod ", "mod": " mod ", "quad": "\u2003"} | {
    word: f"{word} " for word in ("deg", "det", "dim", "gcd", "ker", "log", "max", "min")
}
_RELATIONS = {*"=<>+−", *SPACED_SYMBOLS.values()}
_TOKEN = re.compile(
    r"\\(?:mathrm|text|operatorname) *\{[^{}\\]*\}|\\mathbb *(?:\{\w\}|\w)|\\[A-Za-z]+|\\.|\S"
)


def with_formulas(text: str) -> str:
    r"""Return markup for a user's text with formulas between dollar signs.

    A literal dollar sign is `\$`. Raises `InputError` for TeX that a figure cannot set, for a
    formula that is not closed, and for text of over 400 characters.

    >>> from gfgraph.plot.scene.text import NOT_BOLD
    >>> with_formulas(r"Powers of $A_1 = \alpha^{-2}$").replace(NOT_BOLD, "")
    'Powers of *A*_{1} = *α*^{−2}'
    """
    parts = re.split(r"(?<!\\)\$", " ".join(text.split()))
    try:
        if len(parts) % 2 == 0:
            raise InputError("a $ is not closed")
        if len(text) > 400:
            raise InputError("it has over 400 characters")
        markup = "".join(
            never_bold(_parse_formula(iter(_TOKEN.findall(part))))
            if number % 2
            else _text_markup(part.replace(r"\$", "$"))
            for number, part in enumerate(parts)
        )
    except InputError as error:
        raise InputError(f"cannot set the mathematics in {format_value(text)}: {error}") from None
    return re.sub(" +", " ", markup).strip()


def _text_markup(text: str) -> str:
    """Return markup that shows text as typed, keeping one space at an end that has any."""
    before, after = " " if text.startswith(" ") else "", " " if text.endswith(" ") else ""
    return before + verbatim(text) + after


def _parse_formula(tokens: Iterator[str], in_script: bool = False, in_group: bool = False) -> str:
    r"""Consume TeX tokens up to the end, or a group's closing brace, and return them as markup.

    A token is one character or one command, such as `\alpha`. Markup has `*x*` for italics, and
    `^{...}` and `_{...}` for scripts. `in_group` says that an opening brace has just been consumed.
    `in_script` says that this is a script, which may not hold another. Bad TeX raises `InputError`.
    """
    markup = ""
    for token in tokens:
        if token == "}" and in_group:
            return markup
        if token in ("^", "_"):
            if in_script:
                raise InputError("a script cannot have one of its own")
            script = _parse_item(next(tokens, "}"), tokens, True).replace(" ", "")
            markup = f"{markup.rstrip()}{token}{{{script}}}"
        elif (item := _parse_item(token, tokens, in_script)) not in _RELATIONS or (
            item in "+−±" and markup.rstrip()[-1:] in ("", "(", "[", ",", *_RELATIONS)
        ):
            markup += item
        else:
            markup += f" {item} "
    if in_group:
        raise InputError("a { is not closed")
    return markup


def _parse_item(token: str, tokens: Iterator[str], in_script: bool) -> str:
    """Return markup for the character, command or braced group that starts with `token`.

    A group or an argument is consumed from `tokens`. `in_script` says that the item lies in a
    subscript or a superscript. Raises `InputError` for a stray closing brace or script sign, an
    unknown command, or bad TeX in a group.
    """
    if token == "{":
        return _parse_formula(tokens, in_script, in_group=True)
    if token in ("}", "^", "_"):
        raise InputError("a brace or a script is out of place")
    if token == r"\pmod":
        return f" (mod {_parse_item(next(tokens, '}'), tokens, in_script)})"
    if token.startswith("\\"):
        return _command_markup(token[1:])
    if token.isalpha() and (token.isascii() or token in ITALIC_SYMBOLS.values()):
        return f"*{token}*"
    return {"-": "−", "'": "′", ",": ", ", "~": " "}.get(token) or verbatim(token)


def _command_markup(name: str) -> str:
    """Return the text that a TeX command, given without its backslash, puts in a figure.

    The name includes the argument of a command that has one, as in `mathrm{tr}`. The result is
    markup, with `*...*` for italics: "alpha" gives `*α*`. An unknown command raises `InputError`.
    """
    if name.startswith("mathbb") and name != "mathbb":
        name = f"mathbb{{{name.rstrip('}')[-1]}}}"
    elif name.endswith("}") and "{" in name:
        return _text_markup(name[name.index("{") + 1 : -1])
    if name in SYMBOLS:
        return f"*{SYMBOLS[name]}*" if name in ITALIC_SYMBOLS else SYMBOLS[name]
    if name in _WORDS:
        return _WORDS[name]
    if len(name) == 1 and name in "{}%#&_$,; ":
        return verbatim(name.strip(",;")) or " "
    raise InputError(f"\\{name} is not among the commands that a figure knows")
