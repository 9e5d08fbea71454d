"""Recognise a system file, and turn its keys into the arguments of `Network`."""

from __future__ import annotations

import difflib
import json
import re
import tomllib
import unicodedata
from decimal import Decimal, InvalidOperation
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import check_integer, format_value
from gfgraph.notation.matrices.limits import MAX_NESTING, nesting_error, too_many_digits_error

Keys = dict[str, Any]
"""The keys of a system file, or arguments of `Network`, and perhaps the reader's own "notes"."""

VERSION = 1
KEYS = (
    *("version", "name", "field", "modulus", "agents", "matrix", "modes", "switching"),
    *("offset", "clusters", "delays", "inputs", "initial"),
)
# Programs often have variables of these names, so they alone do not show a system file.
_OTHER_KEYS = (
    *("rules", "ring", "names", "formation", "parameters"),
    *("outputs", "probabilities", "lags", "table"),
)

_JSON_START = re.compile(r'\s*(?://.*\n\s*)*\{\s*(?:["\'}]|[A-Za-z_]+\s*:|//)')
# Starting with a newline, not ^, lets the search skip from line to line.
_KEY_LINE = re.compile(rf"""\n[ \t]*["']?({"|".join(KEYS)})["']?[ \t]*=(.*)""")
_RULES_LINE = re.compile(r"""\n[ \t]*(rules)[ \t]*=([\s\[]*+(?:#.*\s*)*+["']+(?:\s*#.*)*+\s*.*=)""")
_TABLE_ALONE = re.compile(r"(?:\s*#.*)*+\s*table\s*=\s*\[[\w\s]*+,[\w\s,]*+\](?:\s|#.*)*+")
# tomllib needs time and memory that grow with the square of a dotted key's length.
_DEEP_KEY = re.compile(
    rf"^(?:\[[A-Za-z_](?:[^\n.]*\.){{{MAX_NESTING}}}|(?:[^=#\n.]*\.){{{MAX_NESTING}}}[^=#\n]*=)",
    re.MULTILINE,
)


def system_keys(text: str, suffix: str) -> dict[str, Any] | None:
    """Return the dict of a TOML or JSON system file, or None if `text` is in another format.

    The keys are arguments of `Network`. Their names and the file's version are checked, but the
    values are as the file has them, so agents and modes count from 1. `version` and keys that are
    null are left out. `suffix` is the ending of the file's name, such as ".toml".

    Raises:
        InputError: The syntax is faulty, a key is unknown or repeated, or the version is not read.
        LimitError: The nesting is too deep for the parser, a key has more than `MAX_NESTING` dotted
            parts, or an integer has more digits than Python converts.
    """
    if text.startswith("```") and text.rstrip().endswith("```"):  # pasted with its Markdown fence
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    try:
        keys = _json_keys(text) if _JSON_START.match(text) else _toml_keys(text, suffix)
    except RecursionError:
        raise nesting_error() from None
    except InputError:
        raise
    except ValueError:  # Python's own bound on the digits of an integer
        raise too_many_digits_error() from None
    if keys is None:
        return None
    keys = {key: value for key, value in keys.items() if value is not None}
    for key in keys.keys() & {"version", "agents"}:
        if isinstance(keys[key], str) and re.fullmatch("[0-9]{1,9}", keys[key]):
            keys[key] = int(keys[key])
    _check_version(keys.pop("version", VERSION))
    for key in keys:
        if key not in (*KEYS, *_OTHER_KEYS):
            raise _unknown_key_error(key)
    return keys


def _json_keys(text: str) -> dict[str, Any]:
    """Return the dict of the JSON object in `text`, with a float such as 3.0 as an exact int.

    A syntax error, with its line and column, or a repeated key raises `InputError`.
    """
    try:
        return json.loads(
            text, object_pairs_hook=_dict_without_repeats, parse_float=_parse_float_exactly
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}{_typography_hint(text)}") from None


def _toml_keys(text: str, suffix: str) -> dict[str, Any] | None:
    """Return the dict of a TOML system file, or None if `text` does not seem to be one.

    It seems to be one if a line sets a key such as `field`, `matrix` or `rules`, if it is only
    `table = [...]`, or if it has an = and `suffix`, the ending of the file's name, is ".toml".

    Faulty TOML raises `InputError`, but gives None if it could be a MATLAB or Python program: if
    each line that sets such a key sets `matrix` or ends in a semicolon. Under ".toml" it gives None
    only if there is no such line. A key of more than `MAX_NESTING` dotted parts raises
    `LimitError`.
    """
    if "=" not in text:
        return None
    lines = _KEY_LINE.findall("\n" + text) or _RULES_LINE.findall("\n" + text)
    if not lines and suffix != ".toml" and not _TABLE_ALONE.fullmatch(text):
        return None
    if text.count(".") >= MAX_NESTING and _DEEP_KEY.search(text):
        raise nesting_error()
    try:
        return tomllib.loads(text, parse_float=_parse_float_exactly)
    except tomllib.TOMLDecodeError as error:
        # A MATLAB or Python program may call its variables `matrix` or `field` too.
        is_program = all(key == "matrix" or rest.rstrip().endswith(";") for key, rest in lines)
        if is_program and not (lines and suffix == ".toml"):
            return None
        hint = _typography_hint(text) or _quoting_hint(text, str(error))
        raise InputError(f"not valid TOML: {error}{hint}") from None


def _quoting_hint(text: str, error: str) -> str:
    """Return advice to append to tomllib's message `error` about `text`, or "" if there is none.

    It concerns a value such as `GF(5)` or `[1 2; 3 4]`, which TOML takes only as a string.
    """
    if error.startswith("Unescaped"):
        return "; put LaTeX between ''' quotes, which leave backslashes alone"
    place = re.search(r"at line ([0-9]+)", error)
    above = "\n".join(text.split("\n")[: int(place[1]) if place else None])
    key, value = [("", ""), *re.findall(r"""(?m)^[ \t]*["']?(\w+)["']?[ \t]*=(.*)""", above)][-1]
    examples = {"field": '"GF(5)"', "modulus": '"x^2 + 1"', "name": '"ring"'}
    examples |= dict.fromkeys(("matrix", "delays", "inputs", "outputs"), '"[1 2; 3 4]"')
    examples |= dict.fromkeys(("offset", "initial", "formation"), '"1 2"')
    examples |= dict.fromkeys(("modes", "lags"), '["[1 2; 3 4]", "[0 1; 1 0]"]')
    examples["probabilities"] = '["1/3", "2/3"]'
    if key not in examples or re.match(r"""\s*(?:["']|[0-9]+\s*$)""", value):
        return ""
    return f'; quote the value, as in {key} = {examples[key]} (use """ around several lines)'


def _typography_hint(text: str) -> str:
    """Return advice to append to an error if `text` has curly quotes or the like; else ""."""
    typeset = re.search("[\xa0\u2009\u202f“”‘’−–]", text)
    if typeset is None:
        return ""
    return f"; replace each {unicodedata.name(typeset[0]).lower()} with plain ASCII"


def _dict_without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return the dict of these (key, value) pairs; raise `InputError` if a key appears twice."""
    keys: dict[str, Any] = {}
    for key, value in pairs:
        if key in keys:
            raise InputError(f"the key {format_value(key)} appears twice; remove one")
        keys[key] = value
    return keys


def _parse_float_exactly(text: str) -> Any:
    """Return the int that a float literal such as "3.0" equals exactly, if its size is below 2^53.

    A literal that only rounds to such an int is returned as `text`, and any other as a float.
    `Network` later refuses both, and can say where they stand.
    """
    number = float(text)
    if not number.is_integer() or abs(number) >= 2**53:
        return number
    try:
        written = Decimal(text)
    except InvalidOperation:
        return text
    return int(number) if written == number else text


def _check_version(value: Any) -> None:
    """Raise `InputError` unless `value`, a file's `version`, is an integer from 1 to `VERSION`."""
    if check_integer(value, "version", least=1) > VERSION:
        raise InputError(
            f"the file has version {format_value(value)}, but this gfgraph reads version "
            f"{VERSION}; upgrade gfgraph"
        )


def _unknown_key_error(key: str) -> InputError:
    known = (*KEYS, *_OTHER_KEYS)
    nearest = difflib.get_close_matches(key[:100].lower(), known, n=1)
    advice = f"did you mean {nearest[0]!r}?" if nearest else f"the keys are {', '.join(known)}"
    return InputError(f"unknown key {format_value(key)}; {advice}")
