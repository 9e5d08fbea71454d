"""Split rules into their variables and expressions, and tell which are Boolean models."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import format_value
from gfgraph.notation.rules.tokens import (
    BIT_SHIFTS,
    GENE,
    GENE_PART,
    OPERATOR_WORDS,
    TRUTH,
    WORD,
    Line,
    boolean_tokens,
    is_number,
)

MAX_CHARACTERS = 1_000_000

BOOLNET_HEADER = re.compile(
    r"\s*targets\s*,\s*(?:factors|functions)\s*(?:,\s*probabilities)?", re.IGNORECASE
)
HEAD = re.compile(
    rf"\s*(?:(?P<rank>[0-9]+)\s*:\s*)?(?P<name>(?![0-9.]++(?!{GENE_PART})){GENE})\s*"
    r"(?:['′]\s*|\(\s*t\s*\+\s*1\s*\)\s*)?(?P<separator>\*\s*=|=|<-|:(?!=)|,)"
)
"""Matches a rule up to its expression: BooleanNet's `rank`, the `name` and the `separator`."""

_LINE_END = re.compile(r"\r\n?|\n")
_CERTAIN = re.compile(r",\s*1(?:\.0*)?$")  # BoolNet's column of probabilities
_START_VALUES = {"0": 0, "1": 1, "random": None, **TRUTH}


class Rule(NamedTuple):
    """One rule, whose expression is not yet parsed."""

    name: str
    """The variable whose next value it gives."""
    line: Line
    start: int
    """The index in the line at which the expression starts."""
    separator: str
    """What stands before the expression: "=", or in a Boolean model also "*=", "<-", ":" or ","."""
    rank: int | None
    """The number before a rule of BooleanNet, which says when it acts, or None."""

    @property
    def expression(self) -> str:
        """The text of the expression."""
        return self.line.text[self.start :].strip()

    def error(self, cause: str) -> Exception:
        """Return an `InputError` that names this cause, and the place of the rule's variable."""
        return self.line.error(self.line.text.index(self.name), cause)


def split_rules(rules: Any) -> list[Rule]:
    """Split a string, or a list or tuple of strings, into rules such as `x = y + 1`, in order.

    Line ends and `;` part the rules, whose expressions are not parsed. Comments from `#` on, and a
    first line `targets, factors` (BoolNet's header), are dropped. Any other type, or a line that is
    no rule, raises `InputError`. More than a million characters raise `LimitError`.
    """
    parts = [rules] if isinstance(rules, str) else rules
    if not isinstance(parts, list | tuple) or not all(isinstance(part, str) for part in parts):
        raise InputError(
            'the rules must be text or a list such as ["x = y^2 + 1", "y = x"], not '
            + format_value(rules)
        )
    check_text_length(sum(map(len, parts)) + len(parts) - 1)
    lines = [
        Line(found[0].rstrip(), f"line {number}", found.start())
        for number, text in enumerate(_LINE_END.split("\n".join(parts)), 1)
        for found in re.finditer("[^;]+", text.partition("#")[0])
        if not found[0].isspace()
    ]
    if lines and BOOLNET_HEADER.fullmatch(lines[0].text):
        del lines[0]
    return list(map(_split_rule, lines))


def check_text_length(characters: int) -> None:
    """Raise `LimitError` if `characters`, the length of all rules, is above `MAX_CHARACTERS`."""
    if characters > MAX_CHARACTERS:
        raise LimitError(
            f"the rules have {characters:,} characters and the limit is {MAX_CHARACTERS:,}; give "
            "a linear map as a matrix, and any other as a FiniteMap in Python"
        )


def _split_rule(line: Line) -> Rule:
    """Return the rule on a line, split into its name, separator and unparsed expression.

    BoolNet's probability of 1 at its end is dropped. A line that does not start as a rule does,
    with `x =` or its like, raises `InputError` with its line and column.
    """
    head = HEAD.match(line.text)
    if head is None:
        if shift := re.search("<<|>>", line.text):
            raise line.error(shift.start(), BIT_SHIFTS)
        name = re.match(rf"\s*{WORD}\s*", line.text)
        raise line.error(
            name.end() if name else 0,
            "a rule is written `x = EXPR`, or `x, EXPR` in .bnet, not "
            f"{format_value(line.text.strip())}",
        )
    if head["separator"] == "," and (probability := _CERTAIN.search(line.text, head.end())):
        line = line._replace(text=line.text[: probability.start()])
    rank = int(head["rank"][-100:]) if head["rank"] else None
    return Rule(head["name"], line, head.end(), "".join(head["separator"].split()), rank)


def find_boolean_mark(rules: Sequence[Rule]) -> tuple[Rule, str] | None:
    """Return (rule, text) for the first rule spelled as only a Boolean model is, or else None.

    The text is what shows this: a separator other than = after the variable, such as `*=` or a
    comma; a variable's name such as GATA-1; or AND, OR, NOT or XOR used as an operator.
    """
    tokens = boolean_tokens(rule.name for rule in rules)
    for rule in rules:
        if rule.separator != "=":
            return rule, rule.separator
        if not re.fullmatch(WORD, rule.name):
            return rule, rule.name
        for token in tokens.finditer(rule.expression):
            if token[0].lower() in OPERATOR_WORDS and not token["word"]:
                return rule, token[0]
    return None


def is_boolean_model(rules: Any) -> bool:
    """Return whether rules, as `parse_rules` takes them, are spelled as a Boolean model."""
    return find_boolean_mark(split_rules(rules)) is not None


def split_start_values(rules: Sequence[Rule]) -> tuple[list[Rule], dict[str, int | None]]:
    """Separate the start values of a BooleanNet model from its rules, and return (rules, values).

    In that format `A* = ...` is a rule, and `A = B = True` gives start values. These come back by
    the gene's name as 0, 1, or None for `Random`. If no rule has `*=`, all of `rules` come back,
    with {}. Raises `InputError` for a line with = beside such rules that is no start value, and
    if rules with one separator differ in rank (the 2 in `2: A* = B`), as then they act in turn.
    """
    firsts: dict[str, Rule] = {}
    for rule in rules:
        first = firsts.setdefault(rule.separator, rule)
        if (rule.rank or 1) != (first.rank or 1):
            raise rule.error(
                f"this rule's rank differs from that on {first.line.place}, which makes the "
                "updates asynchronous; that is not supported, so remove the ranks to let all rules "
                "act at once"
            )
    if all(rule.separator != "*=" for rule in rules):
        return list(rules), {}
    values: dict[str, int | None] = {}
    for rule in (rule for rule in rules if rule.separator == "="):
        *names, value = rule.name, *map(str.strip, rule.expression.split("="))
        are_names = all(re.fullmatch(GENE, name) and not is_number(name) for name in names)
        if value.lower() not in _START_VALUES or not are_names:
            raise rule.error(
                "beside rules with *=, a line with = gives a start value: True, False or Random; "
                f"for a rule, write {rule.name}* = EXPR"
            )
        values |= dict.fromkeys(names, _START_VALUES[value.lower()])
    return [rule for rule in rules if rule.separator != "="], values
