"""Read rules: bare ones, Cyclone's, and those that `lfsr:` and `rule:` stand for."""

from __future__ import annotations

import re

import flint
import numpy as np

from gfgraph.core.errors import GFGraphError, InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import Field, Scalars, element_dtype, make_field, make_ring
from gfgraph.core.numbers.integers import format_value, parse_integer, pluralize
from gfgraph.core.numbers.scalars import negative, power, times
from gfgraph.core.values.arrays import Array
from gfgraph.io.readers.source import HEAD_LENGTH, Source
from gfgraph.io.readers.system_file import Keys
from gfgraph.notation.rules import expand_polynomials, parse_expressions, parse_rules
from gfgraph.notation.rules.expressions import MODULUS
from gfgraph.notation.rules.heads import HEAD, MAX_CHARACTERS, check_text_length
from gfgraph.notation.rules.statements import names_without_rules
from gfgraph.notation.rules.tokens import names_in

_SETTING = re.compile(r"(?m)^[ \t]*(field|ring|agents)[ \t]*=[ \t]*[0-9]+[ \t]*$")
_CYCLONE_HEADER = re.compile(r"NUMBER\s*OF\s*(VARIABLES|STATES)\s*:(.*)", re.IGNORECASE)
_CYCLONE_WORD = re.compile(r"(?<![\w.])(?:NOT|AND|X?OR|not|and|x?or)(?![\w.])")
_CYCLONE_SIGNS = {"not": "~", "and": "*", "or": "|", "xor": "+"}


def read_rule_file(source: Source) -> Keys | None:
    """Return the arguments of `Network` for a file of rules, or None for any other file.

    A file of rules alone, such as `x = x + y` on each line, gives only the key "rules", with the
    whole text. One for the simulator Cyclone, which has a line `NUMBER OF STATES: 3` or the like,
    gives a list of "rules", "field" or "ring", and the reader's "notes".

    Raises:
        InputError: A Cyclone file is malformed, or rules alone have a line such as `field = 5`.
        LimitError: A Cyclone file has more than `MAX_CHARACTERS` characters.
    """
    head = source.head
    lines = [*filter(None, map(_strip_comment, head.split("\n")))]
    if len(head) == HEAD_LENGTH:
        lines = lines[:-1]  # the last may be cut short
    lines = lines or [_strip_comment(head)]
    if _CYCLONE_HEADER.match(lines[0]) or (source.suffix == ".pds" and _looks_like_rules(lines)):
        return _read_cyclone(source.text)
    if _looks_like_rules(lines) and (
        source.suffix == ".rules" or _parses_as_rules(source.text, lines)
    ):
        if setting := _SETTING.search(head):
            key = setting[1]
            raise InputError(
                f"among bare rules, `{key} = ...` would be one more variable; remove it and give "
                f"--{key}, or write a system file with the keys `{key}` and `rules`"
            )
        return {"rules": source.text}
    return None


def implied_parameters(keys: Keys) -> list[str] | None:
    """Return the names that the rules use but give no rule for, or None if there are none.

    `keys` holds the text of the rules under "rules", and either "ring", or "field" and perhaps
    "modulus". `InputError` is raised if that is invalid, or a line is no rule.
    """
    return names_without_rules(keys["rules"], _field_or_ring(keys)) or None


def read_shift_register(polynomial: str, flags: Keys) -> Keys:
    """Return the arguments of `Network` for the linear feedback shift register of a polynomial.

    A state is n terms, oldest first, of a sequence with this characteristic polynomial. The keys
    are "matrix" (the n x n companion matrix, for degree n), "agents" (False), "name" and "notes";
    the field or ring is not among them.

    Args:
        polynomial: The text after `lfsr:`, such as "x^4+x+1".
        flags: The user's "field", "modulus" or "ring", as far as they were given.

    Raises:
        InputError: No field or ring is given, or the polynomial is malformed, is constant, or has a
            leading coefficient without an inverse.
        LimitError: Its degree is above `MAX_DIMENSION`.
    """
    scalars = _field_or_ring(flags)
    text = re.sub(r"(?<=[0-9])(?=[^\W\d])", "*", polynomial)
    variables = [name for name in names_in(text) if name != "alpha"][:1]
    program = parse_expressions([text], ["the polynomial"], variables, scalars)
    (terms,) = expand_polynomials(program)
    coefficients = {monomial[0][1] if monomial else 0: c for monomial, c in terms.items()}
    degree = max(coefficients, default=0)
    if not degree:
        raise InputError(f"over {scalars} the polynomial is constant; write it like lfsr:x^4+x+1")
    if degree > MAX_DIMENSION:
        raise LimitError(
            f"the polynomial has degree {format_value(degree)}; the limit is {MAX_DIMENSION:,}"
        )
    scale = negative(scalars, _inverse(scalars, coefficients.pop(degree)))
    matrix: Array = np.eye(degree, k=1, dtype=element_dtype(scalars))
    for exponent, coefficient in coefficients.items():
        matrix[-1, exponent] = times(scalars, scale, coefficient)
    notes = [note for note in program.warnings if note.code != "caret_is_power"]  # x^4 + x^1 + 1
    return {"matrix": matrix, "agents": False, "name": f"LFSR {polynomial}", "notes": notes}


def read_automaton(numbers: str, flags: Keys) -> Keys:
    """Return the arguments of `Network` for an elementary cellular automaton on a circle of cells.

    The keys are "rules" (a polynomial rule for each of the cells x1, x2, ...), "field" (2) and
    "name".

    Args:
        numbers: The text after `rule:`, which is Wolfram's number and the cells, as in "30:12".
        flags: The user's "field", "modulus" or "ring", if given, which must have two elements.

    Raises:
        InputError: `numbers` is not a number from 0 to 255 and at least one cell, or the field or
            ring does not have two elements.
        LimitError: There are more than `MAX_DIMENSION` cells.
    """
    found = re.fullmatch(r"([0-9]{1,3}):([0-9]{1,30})", numbers)
    if not found or int(found[1]) > 255 or int(found[2]) < 1:
        raise InputError("write rule:NUMBER:CELLS, with a number from 0 to 255, such as rule:30:12")
    number, cells = int(found[1]), int(found[2])
    if cells > MAX_DIMENSION:
        raise LimitError(f"{cells:,} cells are too many; the limit is {MAX_DIMENSION:,}")
    if flags.keys() & {"field", "ring"} and _field_or_ring(flags).order != 2:
        raise InputError(f"an elementary automaton is over GF(2), not {_field_or_ring(flags)}")
    # A product of cells occurs if the rule is 1 on an odd number of its subsets.
    products = [m for m in range(8) if sum(number >> s & 1 for s in range(8) if s | m == m) % 2]
    rules = []
    for cell in range(cells):
        near = {bit: f"x{(cell + step) % cells + 1}" for bit, step in ((4, -1), (2, 0), (1, 1))}
        terms = ["*".join(near[bit] for bit in near if m & bit) or "1" for m in reversed(products)]
        rules.append(f"{near[2]} = {' + '.join(terms) or 0}")
    return {"rules": rules, "field": 2, "name": f"Rule {number} on {pluralize(cells, 'cell')}"}


def _strip_comment(line: str) -> str:
    return line.partition("#")[0].strip()


def _looks_like_rules(lines: list[str]) -> bool:
    """Return whether some line has an =, and none a bracket that opens a matrix or a list."""
    return any("=" in line for line in lines) and not any(
        re.search(r"(?<![\w^])[\[{]", line) for line in lines
    )


def _parses_as_rules(text: str, lines: list[str]) -> bool:
    """Return whether a file's whole `text` parses as rules, of which some depend on a variable.

    `lines` are the file's first lines, without comments or blank ones. Unless each has the form
    `name = ...`, the result is False at once. It is also False for a text longer than
    `MAX_CHARACTERS`, and for one that the parser refuses.
    """
    heads = map(HEAD.match, lines)
    if len(text) > MAX_CHARACTERS or not all(head and head["separator"] == "=" for head in heads):
        return False
    try:
        text = MODULUS.sub("", text)  # the field is not known yet
        program = parse_rules(text, Field(2), parameters=names_without_rules(text, Field(2)))
    except GFGraphError:
        return False
    return program.needed(program.outputs)[0] < len(program.variables)


def _read_cyclone(text: str) -> Keys:
    """Return the arguments of `Network`, and the notes, for the text of a Cyclone file.

    The keys are "rules", "notes", and "field" if NUMBER OF STATES is prime or else "ring". The
    words NOT, AND, OR and XOR become operators.

    Raises:
        InputError: NUMBER OF STATES is missing or below 2, a header is repeated, NUMBER OF
            VARIABLES differs from the count of rules, a rule is malformed, or AND, OR or XOR is
            used with more than 2 states.
        LimitError: The text has more than `MAX_CHARACTERS` characters.
    """
    check_text_length(len(text))
    stated: dict[str, int] = {}
    lines = [line.partition("#")[0] for line in text.split("\n")]
    for number, line in enumerate(lines):
        if header := _CYCLONE_HEADER.match(line.strip()):
            what = f"line {number + 1}: NUMBER OF {header[1].upper()}"
            if header[1].upper() in stated:
                raise InputError(f"{what} is given twice")
            stated[header[1].upper()], lines[number] = parse_integer(header[2], what), ""
    if stated.get("STATES", 0) < 2:
        raise InputError("a Cyclone file needs a line such as NUMBER OF STATES: 3, with at least 2")
    scalars: Scalars = make_ring(stated["STATES"])
    if flint.fmpz(scalars.order).is_probable_prime():
        scalars = make_field(scalars.order)

    def sign(word: re.Match[str]) -> str:
        """Return the operator for a matched NOT, AND, OR or XOR, padded to the word's length."""
        if word[0].lower() != "not" and scalars.order != 2:
            line = word.string.count("\n", 0, word.start()) + 1
            raise InputError(f"line {line}: {word[0]} has a meaning only with 2 states")
        return _CYCLONE_SIGNS[word[0].lower()].ljust(len(word[0]))  # columns keep their numbers

    translated = _CYCLONE_WORD.sub(sign, "\n".join(lines))
    program = parse_rules(translated, scalars, "cyclone")
    if stated.get("VARIABLES", len(program.names)) != len(program.names):
        raise InputError(
            f"NUMBER OF VARIABLES is {format_value(stated['VARIABLES'])}, but the file has "
            f"{pluralize(len(program.names), 'rule')}"
        )
    # `Network` reads the rules again and finds the other doubts, so the lines keep their numbers.
    return {
        "rules": [" ".join(line.split()) for line in translated.split("\n")],
        "field" if isinstance(scalars, Field) else "ring": scalars.order,
        "notes": [note for note in program.warnings if note.code == "exponent_not_reduced"],
    }


def _field_or_ring(flags: Keys) -> Scalars:
    """Return the ring or field that the user's "ring", or "field" and "modulus", state."""
    if "ring" in flags:
        return make_ring(flags["ring"])
    return make_field(flags.get("field"), flags.get("modulus"))


def _inverse(scalars: Scalars, leading: int) -> int:
    """Return the inverse of a leading coefficient, or raise InputError if it has none.

    Both are nonzero elements of `scalars`, encoded as integers below its order.
    """
    if scalars.degree > 1:
        return power(scalars, leading, scalars.order - 2)
    try:
        return pow(leading, -1, scalars.order)
    except ValueError:
        raise InputError(
            f"the leading coefficient {format_value(leading)} has no inverse in {scalars}"
        ) from None
