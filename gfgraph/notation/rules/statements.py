"""Read a set of rules, or of bare expressions, into one program."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.notation.rules.doubts import Dialect, Doubts, format_element
from gfgraph.notation.rules.expressions import MODULUS, ExpressionReader
from gfgraph.notation.rules.heads import (
    Rule,
    check_text_length,
    find_boolean_mark,
    split_rules,
    split_start_values,
)
from gfgraph.notation.rules.program import Program, ProgramBuilder
from gfgraph.notation.rules.tokens import (
    OPERATOR_WORDS,
    PLAIN_TOKENS,
    TRUTH,
    Line,
    boolean_tokens,
    is_name,
    names_in,
    operator_words_as_names,
)

SYNCHRONOUS = Note(
    "synchronous_updates",
    "All rules act at once here. Models in this format are often run asynchronously, which gives "
    "the same fixed points, but may give other cycles.",
)


def parse_rules(
    rules: Any, scalars: Scalars, dialect: Dialect = "plain", parameters: Sequence[str] = ()
) -> Program:
    """Parse a list of rules, or one string of them. `;` parts rules, and `#` starts a comment.

    Faulty rules raise `InputError` with their line and column. More than `MAX_DIMENSION` variables
    and parameters, or rules past `MAX_CHARACTERS` or `MAX_OPERATIONS`, raise `LimitError`.

    Args:
        rules: The user's text.
        scalars: The field or ring.
        dialect: "boolnet" is for a Boolean model, in which a name without a rule is an input.
            "plain" becomes that if the rules are spelled as only a Boolean model is. "cyclone" is
            read as "plain" is, but warns where Cyclone computes something else.
        parameters: Names that have no rule, and whose values follow those of the variables.

    Returns:
        The program whose outputs are the variables' next values.

    >>> from gfgraph.core.numbers.field import Field
    >>> parse_rules(["x = y^2", "y' = x*y"], Field(5)).operations
    (('power', 1, 2), ('times', 0, 1))
    """
    listed = split_rules(rules)
    if dialect == "plain" and (marked := find_boolean_mark(listed)):
        dialect = "boolnet"
        if scalars.order != 2:
            raise marked[0].error(
                f"{format_value(marked[1])} marks a Boolean model, which is over GF(2), not "
                f"{scalars}; other rules are written like x = y^2 + 1"
            )
    listed, start = split_start_values(listed)
    targets = _rules_by_name(listed, scalars, parameters)
    tokens, mentions = PLAIN_TOKENS, {}
    if dialect == "boolnet":
        words = {word for rule in listed for word in operator_words_as_names(rule.expression)}
        tokens = boolean_tokens([*targets, *words])
        mentions = _first_mentions(listed, tokens)
    known = {*targets, *parameters}
    inputs = [name for name in mentions | start if name not in known and name.lower() not in TRUTH]
    names = (*targets, *inputs, *parameters)
    if len(names) > MAX_DIMENSION:
        raise LimitError(f"the rules have {len(names):,} variables; the limit is {MAX_DIMENSION:,}")
    builder = ProgramBuilder(scalars, len(names))
    reader = ExpressionReader(builder, names, "has no rule", dialect, tokens)
    for name in filter(mentions.__contains__, inputs):
        _check_input(name, mentions[name], names, reader.doubts)
    outputs = [reader.read(rule.line, rule.start) for rule in listed]
    outputs += range(len(targets), len(targets) + len(inputs))
    if dialect != "boolnet":
        _doubt_plus_as_or(listed, reader.doubts)
    values = [value for name in names if (value := start.get(name)) is not None]
    initial = tuple(values) if len(values) == len(names) else None
    notes = [*reader.doubts.warnings(), *input_notes(inputs)]
    if any(rule.separator == "*=" for rule in listed):
        notes.append(SYNCHRONOUS)
    if start and initial is None:
        notes.append(Note("skipped", "Skipped the start values, as they do not fix every gene."))
    texts = (*(rule.expression for rule in listed), *inputs)
    operations = tuple(builder.values)
    return Program(scalars, names, operations, tuple(outputs), texts, tuple(notes), initial)


def names_without_rules(rules: Any, scalars: Scalars) -> list[str]:
    """Return the names that rules such as "x = x^2 + c" use but give no rule for, here ["c"].

    `rules` is a string or a list of them. The names come once each, in the order of first use,
    without true, false and, where `scalars` is an extension field, alpha. Rules spelled as only a
    Boolean model is, as with `*=` or AND, give []. A line that is no rule raises `InputError`.
    """
    listed = split_rules(rules)
    if find_boolean_mark(listed):
        return []
    known = {rule.name for rule in listed}
    if scalars.degree > 1:
        known.add("alpha")
    return [
        name
        for name in _first_mentions(listed, PLAIN_TOKENS)
        if name not in known and name.lower() not in TRUTH and not name[0].isdigit()
    ]


def set_values(program: Program, values: Mapping[str, int]) -> tuple[str, ...]:
    """Return a program's rules as text, with values put in for parameters or variables.

    There is one rule for each variable, in order. A parameter is replaced wherever it occurs. A
    variable gets a constant rule, and stays a name in the other rules.

    Args:
        program: The result of `parse_rules`.
        values: An element, from 0 to q - 1 for q elements, by the name of each one to set.

    >>> from gfgraph.core.numbers.field import Field
    >>> set_values(parse_rules("x = x^2 + c; y = x", Field(5), parameters=["c"]), {"c": 3, "y": 0})
    ('x = x^2 + 3', 'y = 0')
    """
    texts = {name: format_element(value, program.scalars) for name, value in values.items()}
    parameters = texts.keys() - program.variables
    is_boolean = find_boolean_mark(split_rules(program.rules))
    tokens = boolean_tokens(program.variables) if is_boolean else PLAIN_TOKENS

    def replaced(token: re.Match[str]) -> str:
        """Return the text of a token's value if it is a parameter, and else its own text."""
        return texts[token["word"]] if is_name(token) and token["word"] in parameters else token[0]

    return tuple(
        f"{name} = {texts.get(name) or tokens.sub(replaced, text)}"
        for name, text in zip(program.variables, program.texts, strict=True)
    )


def _rules_by_name(
    rules: Sequence[Rule], scalars: Scalars, parameters: Collection[str]
) -> dict[str, Rule]:
    """Return the `rules` in their order, as a dict by the name of each one's variable.

    `InputError` is raised if there are none, or for a second rule for one name, a rule for one of
    the `parameters`, or a rule for alpha where `scalars` is an extension field.
    """
    targets: dict[str, Rule] = {}
    for rule in rules:
        if rule.name in targets:
            raise rule.error(
                f"{format_value(rule.name)} already has a rule, on "
                f"{targets[rule.name].line.place}; two rules for one name make a probabilistic "
                "network, which is not supported"
            )
        if rule.name == "alpha" and scalars.degree > 1:
            raise rule.error(
                f"over {scalars}, alpha is the root of the modulus; rename the variable"
            )
        if rule.name in parameters:
            raise rule.error(f"{format_value(rule.name)} is a parameter, so it cannot have a rule")
        targets[rule.name] = rule
    if not targets:
        raise InputError("there are no rules; a rule looks like x = y^2 + 1")
    return targets


def _first_mentions(rules: Sequence[Rule], tokens: re.Pattern[str]) -> dict[str, Rule]:
    """Map each name in the rules' expressions to the first rule that has it, in order of first use.

    Numbers, called functions and a `mod n` are no names. `tokens` is the pattern of one token:
    `PLAIN_TOKENS`, or a result of `boolean_tokens`.
    """
    mentions: dict[str, Rule] = {}
    for rule in rules:
        for name in names_in(MODULUS.sub("", rule.expression), tokens):
            mentions.setdefault(name, rule)
    return mentions


def _check_input(name: str, rule: Rule, names: Sequence[str], doubts: Doubts) -> None:
    """Check a name that has no rule in a Boolean model, and so is taken for an input.

    `InputError` is raised for `Random` in a rule with `*=`, and for a sum of known names such as
    `a+b`. A warning goes to `doubts` if it resembles another formula or an operator, or differs
    from an earlier name only in letter case.

    Args:
        name: The input.
        rule: The first rule that mentions it.
        names: All variables, first those that have rules.
        doubts: Receives the doubt.
    """
    doubts.place = rule.line.quoted
    parts, at = set(filter(None, re.split("[-+]", name))), rule.line.text.find(name, rule.start)
    if name == "Random" and rule.separator == "*=":
        raise rule.line.error(at, "Random makes the rule probabilistic, which is not supported")
    if "+" in name and not parts.difference(names, "01"):
        raise rule.line.error(at + name.index("+"), "a Boolean network has ! & and |, but no +")
    if name.lower() in OPERATOR_WORDS:
        doubt = f"{name} is read as an input; if it is the operator, give it its operands"
        doubts.add("input_resembles_formula", doubt)
    if re.search(r"\+\w", name) or (len(parts) > 1 and not parts.difference(names, "01")):
        doubt = f"{name} has no rule and is read as one input; if it is a formula, write & or |"
        doubts.add("input_resembles_formula", doubt)
    lower_case = name.lower()
    if (twin := next(other for other in names if other.lower() == lower_case)) != name:
        doubt = f"{name} has no rule and is read as an input; if it is {twin}, spell it so"
        doubts.add("input_resembles_variable", doubt)


def _doubt_plus_as_or(rules: Sequence[Rule], doubts: Doubts) -> None:
    """Record the warning "plus_is_xor" in `doubts` for each rule that has both + and ! (or ¬).

    Boolean algebra writes ! * + for not, and, or, but + is read as exclusive or. If any rule has &
    or |, the author means something else by +, and nothing is recorded.
    """
    if not any(set(rule.expression) & set("&|∧∨") for rule in rules):
        for rule in rules:
            if "+" in rule.expression and set(rule.expression) & {"!", "¬"}:
                doubts.place = rule.line.quoted
                doubts.add("plus_is_xor", '+ is read as exclusive or; for "or", write |')


def input_notes(inputs: Sequence[str]) -> list[Note]:
    """Return one note that names the inputs of a Boolean model, or no note if it has none."""
    message = f"Without a rule, these are inputs and keep their values: {', '.join(inputs)}."
    return [Note("inputs_assumed", message)] if inputs else []


def parse_expressions(
    texts: Sequence[str], places: Sequence[str], names: Sequence[str], scalars: Scalars
) -> Program:
    """Parse each of `texts` as an expression in the variables `names`, over a field or ring.

    `places` holds for each text the words that locate it in messages. The variables are numbered
    from 0 in their order. A faulty expression or another name raises `InputError`, and texts past
    `MAX_CHARACTERS` or `MAX_OPERATIONS` raise `LimitError`.

    Returns:
        The program with one output for each text.

    >>> from gfgraph.core.numbers.field import Field
    >>> parse_expressions(["a + 7"], ["entry (1, 1)"], ["a"], Field(5)).operations
    (('constant', 2, 0), ('plus', 0, 1))
    """
    check_text_length(sum(map(len, texts)))
    builder = ProgramBuilder(scalars, len(names))
    reader = ExpressionReader(builder, names, f"is not among {format_value(list(names))}")
    outputs = tuple(reader.read(Line(*line)) for line in zip(texts, places, strict=True))
    operations, warnings = tuple(builder.values), reader.doubts.warnings()
    return Program(scalars, tuple(names), operations, outputs, tuple(texts), warnings)
