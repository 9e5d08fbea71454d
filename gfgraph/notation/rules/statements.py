"""Read a set of rules, or of bare expressions, into one program."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import format_value
from gfgraph.notation.rules.doubts import Dialect, Doubts
from gfgraph.notation.rules.expressions import (
    TRUTH,
    WORD,
    ExpressionReader,
    Line,
    is_number,
    names_in,
)
from gfgraph.notation.rules.program import Program, ProgramBuilder

MAX_CHARACTERS = 1_000_000

_TARGET = re.compile(rf"\s*({WORD})\s*(?:['′]\s*|\(\s*t\s*\+\s*1\s*\)\s*)?")
_LINE_END = re.compile(r"\r\n?|\n")


def parse_rules(rules: Any, scalars: Scalars, dialect: Dialect = "plain") -> Program:
    """Parse a list of rules, or one string with a rule on each line. `#` starts a comment.

    In the dialect "boolnet" a rule is `name, EXPR`, and a name without a rule is an input.
    "cyclone" is read as "plain" is, but warns where Cyclone computes something else.

    Returns:
        The program whose outputs are the variables' next values.

    >>> from gfgraph.core.numbers.field import Field
    >>> parse_rules(["x = y^2", "y' = x*y"], Field(5)).operations
    (('power', 1, 2), ('times', 0, 1))
    """
    is_boolnet = dialect == "boolnet"
    targets: dict[str, tuple[Line, int]] = {}
    for line in _nonblank_lines(rules):
        name, start = _split_rule(line, "," if is_boolnet else "=")
        if name in targets:
            raise line.error(
                line.text.index(name),
                f"{format_value(name)} already has a rule, on {targets[name][0].place}; two rules "
                "for one name make a probabilistic network, which is not supported",
            )
        if name == "alpha" and scalars.degree > 1:
            cause = f"over {scalars}, alpha is the root of the modulus; rename the variable"
            raise line.error(line.text.index(name), cause)
        targets[name] = line, start
    if not targets:
        raise InputError("there are no rules; a rule looks like x = y^2 + 1")
    texts = [line.text[start:].strip() for line, start in targets.values()]
    used = dict.fromkeys(name for text in texts for name in names_in(text)) if is_boolnet else {}
    inputs = tuple(name for name in used if name not in targets and name.lower() not in TRUTH)
    names = (*targets, *inputs)
    if len(names) > MAX_DIMENSION:
        raise LimitError(f"the rules have {len(names):,} variables; the limit is {MAX_DIMENSION:,}")
    builder = ProgramBuilder(scalars, len(names))
    reader = ExpressionReader(builder, _numbers_by_name(names), "has no rule", dialect)
    outputs = [reader.read(line, start) for line, start in targets.values()]
    outputs += range(len(targets), len(names))
    _doubt_spellings({name: line for name, (line, _) in targets.items()}, inputs, reader.doubts)
    operations, warnings = tuple(builder.values), reader.doubts.warnings()
    return Program(scalars, names, operations, tuple(outputs), (*texts, *inputs), inputs, warnings)


def _doubt_spellings(rules: dict[str, Line], inputs: Sequence[str], doubts: Doubts) -> None:
    """Add to `doubts` those that only the rules as a whole raise.

    Args:
        rules: The line of each variable that has a rule.
        inputs: The variables that have none.
        doubts: The doubts of the reader that read these lines.
    """
    by_lower_case = {name.lower(): name for name in rules}
    for name in inputs:
        if twin := by_lower_case.get(name.lower()):
            doubts.place = next(x for x in rules.values() if name in names_in(x.text)).quoted
            doubt = f"{name} has no rule and is read as an input; if it is {twin}, spell it so"
            doubts.add("input_resembles_variable", doubt)
    # Boolean algebra writes ! * + for not, and, or. Who writes & or | means something else by +.
    if not any("&" in line.text or "|" in line.text for line in rules.values()):
        for line in rules.values():
            signs = set(line.text.partition("=")[2])
            if "+" in signs and signs & {"!", "¬"}:
                doubts.place = line.quoted
                doubts.add("plus_is_xor", '+ is read as exclusive or; for "or", write |')


def parse_expressions(
    texts: Sequence[str], places: Sequence[str], names: Sequence[str], scalars: Scalars
) -> Program:
    """Read expressions in the given variables. `places` says where each stands, for messages.

    Returns:
        The program with one output for each text.

    >>> from gfgraph.core.numbers.field import Field
    >>> parse_expressions(["a + 7"], ["entry (1, 1)"], ["a"], Field(5)).operations
    (('constant', 2, 0), ('plus', 0, 1))
    """
    check_text_length(sum(map(len, texts)))
    builder = ProgramBuilder(scalars, len(names))
    reader = ExpressionReader(
        builder, _numbers_by_name(names), f"is not among {format_value(list(names))}"
    )
    outputs = tuple(reader.read(Line(*line)) for line in zip(texts, places, strict=True))
    operations, warnings = tuple(builder.values), reader.doubts.warnings()
    return Program(scalars, tuple(names), operations, outputs, tuple(texts), warnings=warnings)


def check_text_length(characters: int) -> None:
    """Raise LimitError if rules with this many characters in all are too long to parse."""
    if characters > MAX_CHARACTERS:
        raise LimitError(
            f"the rules have {characters:,} characters and the limit is {MAX_CHARACTERS:,}; give "
            "a linear map as a matrix, and any other as a FiniteMap in Python"
        )


def _nonblank_lines(rules: Any) -> list[Line]:
    """Return the lines of a string or a list of strings, without comments, numbered from 1."""
    parts = [rules] if isinstance(rules, str) else rules
    if not isinstance(parts, list | tuple) or not all(isinstance(part, str) for part in parts):
        raise InputError(
            f'the rules must be text or a list such as ["x = y^2 + 1", "y = x"], '
            f"not {format_value(rules)}"
        )
    check_text_length(sum(map(len, parts)) + len(parts) - 1)
    texts = (text.partition("#")[0].rstrip() for text in _LINE_END.split("\n".join(parts)))
    return [Line(text, f"line {number}") for number, text in enumerate(texts, 1) if text]


def _split_rule(line: Line, separator: str) -> tuple[str, int]:
    """Return the variable that a rule is for, and the index at which its expression starts.

    `separator` stands between the two: "=", or "," in BoolNet's files.
    """
    found = _TARGET.match(line.text)
    if found and not is_number(found[1]) and line.text.startswith(separator, found.end()):
        return found[1], found.end() + 1
    at = found.end() if found and not is_number(found[1]) else 0
    if re.match(r"\s*(?:[0-9]+\s*:\s*)?\w+\s*\*\s*=", line.text):
        raise line.error(at, "x* = ... marks asynchronous updates, which are not supported")
    form = "name, EXPR" if separator == "," else "x = EXPR, x' = EXPR or x(t+1) = EXPR"
    raise line.error(at, f"a rule is written {form}, not {format_value(line.text.strip())}")


def _numbers_by_name(names: Sequence[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}
