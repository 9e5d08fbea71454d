"""Parse and evaluate a claim such as `not synchronizes or synchronization_time < agents`.

Python's parser gives the tree, and nothing of it is run: the few kinds of node that a claim may
have are evaluated here, in integers and fractions of any size.
"""

from __future__ import annotations

import ast
import math
import operator
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from flint import fmpq

from gfgraph.core.errors import GFGraphError, InputError, LimitError
from gfgraph.core.numbers.integers import format_value
from gfgraph.sweeps.chunks import COLUMNS, Chunk, Outcome

_MAX_CHARACTERS = 2_000
_MAX_DEPTH = 200
_MAX_BITS = 2**24
_VERDICTS = COLUMNS[:2]
_COMPARISONS = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_SPELLINGS = str.maketrans({"^": "**", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-"})
_GRAMMAR_HINT = "a claim has integers, names, + - * ^, == != < <= > >=, and, or, not and brackets"

Number = Any
"""An `fmpq`, or an infinite float. Python's own fractions are too slow at a million bits."""


@dataclass(frozen=True)
class Claim:
    """A statement that a sweep tests on each network's outcome, parsed from the user's text."""

    text: str
    tree: ast.expr = field(compare=False)
    constants: Mapping[str, int] = field(compare=False)
    """The values of the names that are the same for every network, such as `q`."""
    names: frozenset[str]
    """The names of the columns and constants that the claim uses."""

    def evaluate(self, chunk: Chunk) -> Chunk:
        """Return a copy of `chunk` in which each outcome's `claim` says whether this claim holds.

        An outcome that records a failed cross-check, in `disagreement`, is left as it is.

        Raises:
            InputError: On some network, an operation in the claim is undefined.
            LimitError: It needs a value that is not computed, or a number of over 2^24 bits.
        """
        return chunk._replace(
            outcomes=[self._evaluate_outcome(outcome, chunk) for outcome in chunk.outcomes]
        )

    def _evaluate_outcome(self, outcome: Outcome, chunk: Chunk) -> Outcome:
        """Return a copy of `outcome` whose `claim` says whether this claim holds for it.

        An outcome that records a failed cross-check, in `disagreement`, is returned as it is. A
        network that does not synchronize counts as having an infinite synchronization time. `chunk`
        must hold `outcome`, and serves only to name a network in an error.

        Raises:
            InputError: An operation in the claim is undefined.
            LimitError: It needs a value that is not computed, or a number of over 2^24 bits.
        """
        if outcome.disagreement:
            return outcome
        values = outcome._asdict() | dict(self.constants)
        if outcome.synchronizes is False:
            values["synchronization_time"] = math.inf
        used = tuple(pair for pair in values.items() if pair[0] in self.names)
        try:
            return outcome._replace(claim=_holds(self, used))
        except GFGraphError as error:
            number = chunk.numbers_where(outcome.__eq__)[0]
            raise type(error)(f"the claim is undecided on network {number}: {error}") from None


@lru_cache(maxsize=2**12)
def _holds(claim: Claim, values: tuple[tuple[str, Any], ...]) -> bool:
    """Return whether the claim holds, given a (name, value) pair for each name that it uses.

    Raise `InputError` for an undefined operation, and `LimitError` if it needs a value that is None
    or a number of over 2^24 bits. The answer is cached, because the same values recur throughout a
    sweep and a large power is slow.
    """
    return bool(_evaluate(claim.tree, dict(values)))


def parse_claim(text: str, constants: Mapping[str, int]) -> Claim:
    """Parse a statement that a sweep is to test on each network, without running any of it.

    A claim is a true or false expression of integers, names, `+ - * ^`, comparisons, `and`, `or`,
    `not` and brackets. It may name a network's `synchronizes`, `consensus`, `synchronization_time`,
    `d`, `cyclic_dimension` and `period`.

    Args:
        text: A statement such as "not synchronizes or period < q".
        constants: The further names that it may use, with their values.

    Raises:
        InputError: The text is no valid claim.
        LimitError: It has over 2,000 characters, or is nested over 200 deep.
    """
    text = " ".join(text.split())
    if len(text) > _MAX_CHARACTERS:
        raise LimitError(f"a claim has at most {_MAX_CHARACTERS:,} characters")
    source = text.translate(_SPELLINGS)
    try:
        if "#" in source:  # Python would drop the rest as a comment
            raise SyntaxError
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        hint = "write == to compare" if re.search(r"(?<![<>=!])=(?!=)", source) else _GRAMMAR_HINT
        raise InputError(f"cannot read the claim {format_value(text)}; {hint}") from None
    _require_boolean(tree, (*COLUMNS, *constants), 0)
    names = frozenset(node.id for node in ast.walk(tree) if isinstance(node, ast.Name))
    return Claim(text, tree, constants, names)


def _require_boolean(node: ast.expr, names: tuple[str, ...], depth: int) -> None:
    """Check a node as `_check_syntax` does, and raise `InputError` if it is a number."""
    if not _check_syntax(node, names, depth):
        raise InputError(f"in the claim, {_quote(node)} is a number; compare it with something")


def _check_syntax(node: ast.expr, names: tuple[str, ...], depth: int) -> bool:
    """Check a node of a claim and all below it, and return whether it is a boolean, not a number.

    A claim may have integers, True, False, `names`, `+ - * **`, the six comparisons, `and`, `or`
    and `not`. The last three take only booleans, and of the names only `synchronizes` and
    `consensus` are such. The greatest depth is 200.

    Args:
        node: A node of Python's syntax tree.
        names: The names that the claim may use.
        depth: How many nodes lie above this one; 0 for the root.

    Raises:
        InputError: It holds anything that a claim may not have.
        LimitError: It is nested too deeply.
    """
    if depth > _MAX_DEPTH:
        raise LimitError(f"a claim nests at most {_MAX_DEPTH} deep")
    match node:
        case ast.Constant(value=int(value)):
            return isinstance(value, bool)
        case ast.Name(id=name) if name in names:
            return name in _VERDICTS
        case ast.Name(id=name):
            raise InputError(f"the claim names {format_value(name)}; it may use {', '.join(names)}")
        case ast.BoolOp(values=parts):
            check: Any = _require_boolean
        case ast.UnaryOp(op=ast.Not(), operand=part):
            check, parts = _require_boolean, [part]
        case ast.Compare(ops=signs) if all(type(sign) in _COMPARISONS for sign in signs):
            check, parts = _check_syntax, [node.left, *node.comparators]
        case ast.UnaryOp(op=ast.USub() | ast.UAdd(), operand=part):
            check, parts = _check_syntax, [part]
        case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Pow()):
            check, parts = _check_syntax, [node.left, node.right]
        case _:
            raise InputError(f"cannot read {_quote(node)} in the claim; {_GRAMMAR_HINT}")
    for part in parts:
        check(part, names, depth + 1)
    return check is _require_boolean or isinstance(node, ast.Compare)


def _quote(node: ast.expr) -> str:
    """Return the text of a node of a claim, in quotes and with ^ for powers, for a message."""
    try:
        return format_value(ast.unparse(node).replace(" ** ", "^"))
    except RecursionError:
        return "a long part"


def _evaluate_number(node: ast.expr, values: Mapping[str, Any]) -> Number:
    """Evaluate a node as `_evaluate` does, and return an integer or a boolean as a fraction."""
    value = _evaluate(node, values)
    return fmpq(int(value)) if isinstance(value, int) else value


def _evaluate(node: Any, values: Mapping[str, Any]) -> Any:
    """Return the value of a node of a claim's syntax tree, which must have passed `_check_syntax`.

    The value is a boolean, an `int`, an `fmpq` or an infinite float. `values` gives each name's
    value. `and` and `or` stop early, as in Python, so one part of a claim can guard another.

    Raises:
        InputError: An operation is undefined, such as 0 times infinity.
        LimitError: A name that is read has the value None, or a number would pass about 2^24 bits.
    """
    match node:
        case ast.Constant():
            return node.value
        case ast.Name(id=name):
            if values[name] is None:
                raise LimitError(f"its {name} is not computed, or it has none")
            return values[name]
        case ast.BoolOp(op=join):
            parts = (_evaluate(part, values) for part in node.values)
            return all(parts) if isinstance(join, ast.And) else any(parts)
        case ast.UnaryOp(op=ast.Not()):
            return not _evaluate(node.operand, values)
        case ast.UnaryOp(op=sign):
            return _SIGNS[type(sign)] * _evaluate_number(node.operand, values)
        case ast.Compare():
            left = _evaluate_number(node.left, values)
            for comparison, part in zip(node.ops, node.comparators, strict=True):
                pair = left, (left := _evaluate_number(part, values))
                if not _COMPARISONS[type(comparison)](*(_infinite_parts(*pair) or pair)):
                    return False
            return True
    pair = _evaluate_number(node.left, values), _evaluate_number(node.right, values)
    result = _OPERATIONS[type(node.op)](*pair)
    if result != result:
        why = (
            "A time is infinite; start the claim with `not synchronizes or`"
            if _infinite_parts(*pair)
            else "An exponent must be whole, and 0 has no negative power"
        )
        raise InputError(f"{_quote(node)} has no value there. {why}")
    return result


def _sign(number: Number) -> int:
    return (number > 0) - (number < 0)


def _infinite_parts(*numbers: Number) -> list[float] | None:
    """Return the numbers with 0.0 in place of each finite one, or None if all are finite."""
    found = [number if isinstance(number, float) else 0.0 for number in numbers]
    return found if any(found) else None


def _sum(a: Number, b: Number) -> Number:
    """Return a + b, where each is an `fmpq` or an infinite float; NaN for opposite infinities.

    Raise `LimitError` if the denominators have more than 2^24 bits together.
    """
    if isinstance(a, float) or isinstance(b, float):
        return sum(_infinite_parts(a, b) or ())
    _check_bit_length(a.q.bit_length() + b.q.bit_length())
    return a + b


def _product(a: Number, b: Number) -> Number:
    """Return a * b, where each is an `fmpq` or an infinite float; NaN for 0 times infinity.

    Raise `LimitError` if two finite factors have more than 2^24 bits together.
    """
    if isinstance(a, float) or isinstance(b, float):
        return _sign(a) * _sign(b) * math.inf
    _check_bit_length(_bit_length(a) + _bit_length(b))
    return a * b


def _power(base: Number, exponent: Number) -> Number:
    """Return `base` to the power `exponent`, where each is an `fmpq` or an infinite float.

    An infinite base or exponent gives the limit, and any base to the power 0 gives 1. The result is
    NaN for a fractional exponent, a negative power of 0, or an infinite power of a negative number.
    Raise `LimitError` if it would have over about 2^24 bits, which the powers of 0, 1 and -1 never
    do.
    """
    if isinstance(exponent, float):
        if base < 0 or (base == 0 and exponent < 0):
            return math.nan
        return math.inf if base != 1 and (base > 1) == (exponent > 0) else fmpq(int(base == 1))
    if exponent.q != 1 or (base == 0 and exponent < 0):
        return math.nan
    if isinstance(base, float):
        if exponent <= 0:
            return fmpq(int(exponent == 0))
        return base if exponent.p % 2 else math.inf
    if _bit_length(base) == 1 and exponent != 0:  # 0 and ±1 take an exponent of any size
        return base if exponent.p % 2 else base * base
    _check_bit_length((_bit_length(base) - 1) * abs(int(exponent.p)))
    return base ** int(exponent.p)


def _bit_length(number: fmpq) -> int:
    """Return the bits of the fraction's numerator or denominator, whichever is longer."""
    return max(number.p.bit_length(), number.q.bit_length())


def _check_bit_length(bits: int) -> None:
    """Raise `LimitError` if a number of this many bits is too large to compute."""
    if bits > _MAX_BITS:
        raise LimitError("a number in it has more than 2^24 bits; compare the exponents instead")


_SIGNS = {ast.UAdd: 1, ast.USub: -1}
_OPERATIONS: dict[type, Any] = {
    ast.Add: _sum,
    ast.Sub: lambda a, b: _sum(a, -b),
    ast.Mult: _product,
    ast.Pow: _power,
}
