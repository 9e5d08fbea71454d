"""Parse one expression. Open brackets go on an explicit stack, so deep nesting cannot overflow."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import format_value, parse_integer
from gfgraph.notation.rules.doubts import Dialect, Doubts
from gfgraph.notation.rules.program import Operator, ProgramBuilder
from gfgraph.notation.rules.tokens import (
    BIT_SHIFTS,
    PLAIN_TOKENS,
    SUPERSCRIPTS,
    TRUTH,
    Line,
    is_number,
    standard_spelling,
)

MAX_NESTING = 1_000
MAX_DIGITS = 1_000

MODULUS = re.compile(
    r"\s*(?:%|mod\b)\s*(?:([0-9]\w*(?:\s*(?:\^|\*\*)\s*[0-9]+)?)(?![\w.])|\(([^()]{1,200})\))"
)
"""Matches `% n` or `mod n`. Its last group is n."""
_EXPONENT = re.compile(
    r"\s*(?:([0-9]+|0[xX][0-9a-fA-F]+)(?![\w.])|\(([^(){}]{1,200})\)|\{([^(){}]{1,200})\})"
)
_SUPERSCRIPT = re.compile(f"[{SUPERSCRIPTS}]+")
_FROM_SUPERSCRIPTS = str.maketrans(SUPERSCRIPTS, "0123456789")
_LAG = re.compile(r"\s*t\s*[-+]")
_JOINS: dict[str, Operator] = {"min": "min", "max": "max", "all": "times", "any": "max"}
_SUMS = ("sumgt", "sumlt", "sumis")
_COUNTS = ("maj", *_SUMS)
FUNCTIONS = (*_JOINS, *_COUNTS)
_TEMPORAL = "temporal networks are not supported: a rule reads only the present state"


def _integer_constant(text: str) -> int:
    """Return the value of an exponent or modulus such as `0xfe`, `2^8 - 2` or `2⁸`, or else -1.

    A value too large to work out is returned as 10^`MAX_DIGITS`, for the caller to refuse.
    """
    text = _SUPERSCRIPT.sub(lambda found: "^" + found[0].translate(_FROM_SUPERSCRIPTS), text)
    if is_number(text) and text[:2].lower() == "0x":
        return int(text, 16)
    try:
        return parse_integer(text.replace("−", "-"), "it")
    except InputError:
        return -1
    except LimitError:
        return int(10**MAX_DIGITS)


@dataclass
class _Bracket:
    """What has been read since a bracket opened. Expressions are held as numbers of values."""

    start: int
    """The index of the opening bracket in the line."""
    function: str = ""
    """The function that the bracket calls, in lower case, or "" if it only groups."""
    arguments: list[int] = field(default_factory=list)
    """The finished arguments, before the last comma."""
    alternatives: list[list[list[int]]] = field(default_factory=lambda: [[[]]])
    """The present argument: an "or" of sums of products of values."""
    prefixes: list[str] = field(default_factory=list)
    """The signs + - ! ~ that wait for the next factor."""
    signs: set[str] = field(default_factory=set)
    """The binary operators of the present argument."""
    threshold: int | None = None
    """The last argument of sumgt, sumlt or sumis, once it has been read."""
    numbers: set[int] = field(default_factory=set)
    """The integers that are whole arguments."""
    has_sum: bool = False
    """Whether any argument has a binary + or -."""


class ExpressionReader:
    """A parser that adds the operations of expressions to a `ProgramBuilder`.

    Args:
        builder: Receives the operations.
        variables: The names of the variables, in the order of their numbers.
        unknown: What a message says after a name that is no variable, such as "has no rule".
        dialect: "boolnet" allows only logical operators, since + would be taken for "or".
        tokens: Matches one token of an expression.

    Attributes:
        doubts: The warnings about all that has been read.
    """

    def __init__(
        self,
        builder: ProgramBuilder,
        variables: Sequence[str],
        unknown: str,
        dialect: Dialect = "plain",
        tokens: re.Pattern[str] = PLAIN_TOKENS,
    ) -> None:
        self._builder, self._tokens = builder, tokens
        self._variables = {name: number for number, name in enumerate(variables)}
        self._unknown, self._is_boolnet = unknown, dialect == "boolnet"
        self.doubts = Doubts(builder.scalars, dialect)

    def read(self, line: Line, start: int = 0) -> int:
        """Parse the expression `line.text[start:]`, and return the index of its value.

        Its operations are added to the reader's `ProgramBuilder`, whose values are the variables
        from 0 and then the operations. Its warnings go to `doubts`. Faulty syntax or an unknown
        name raises `InputError` with the line and column. More than `MAX_DIGITS` digits,
        `MAX_NESTING` open brackets or `MAX_OPERATIONS` operations raise `LimitError`.
        """
        self._line, self._at = line, start
        self._groups = [_Bracket(start)]
        self.doubts.place = line.quoted
        while True:
            value = self._read_operand()
            while True:
                self._add_factor(value)
                self._skip_modulus()
                sign, at = self._next_sign()
                if sign != ")":
                    break
                value = self._close_bracket(at)
            if sign:
                self._add_operator(sign, at)
            elif len(self._groups) > 1:
                raise line.error(self._groups[-1].start, "this bracket is never closed")
            else:
                return self._bracket_value()

    def _next_token(self) -> re.Match[str] | None:
        """Move past the next token and return it, or None at the end of the line."""
        token = self._tokens.search(self._line.text, self._at)
        self._at = token.end() if token else len(self._line.text)
        return token

    def _next_sign(self) -> tuple[str, int]:
        """Move past the next token, and return its standard spelling ("" at the end) and index."""
        token = self._next_token()
        return (standard_spelling(token), token.start()) if token else ("", self._at)

    def _read_operand(self) -> int:
        """Read on to the end of the next number or name, and return its index in the program.

        Each of + - ! ~ before it is stored in the innermost open bracket, for `_add_factor` to
        apply, and each ( or function call opens a new bracket. Any other token, an unknown name, or
        the end of the line raises `InputError`.
        """
        while token := self._next_token():
            sign, at = standard_spelling(token), token.start()
            if word := token["word"]:
                is_function = word not in self._variables and word.lower() in FUNCTIONS
                if not token["call"] or (token["now"] and not is_function):
                    return self._read_word(word, at)
                self._at = self._line.text.index("(", at) + 1
                self._open_bracket(self._at - 1, self._function_name(word, at))
            elif sign == "(":
                self._open_bracket(at, "")
            elif sign in ("+", "-", "!", "~"):
                self._check_sign(sign, at)
                self._groups[-1].prefixes.append(sign)
            else:
                raise self._line.error(
                    at, f"expected a name, a number or (, not {format_value(sign)}"
                )
        raise self._line.error(self._at, "expected a name, a number or (, but the line ends")

    def _read_word(self, word: str, at: int) -> int:
        """Return the index in the program of the variable or constant that `word` names.

        `word` has just been read at index `at` of the line. The constants are numbers, `alpha` over
        GF(p^k) with k > 1, and true and false over GF(2). Any other word raises `InputError`. The
        variables are indexed from 0, and then the operations, to which a new constant is added.
        """
        builder = self._builder
        if word in self._variables:
            return self._variables[word]
        if is_number(word):
            return self._read_number(word, at)
        if self._line.text.startswith("[", self._at):
            raise self._line.error(self._at, f"time lags and {_TEMPORAL}")
        if word == "alpha" and builder.scalars.degree > 1:
            return builder.make("constant", builder.scalars.characteristic)
        if word.lower() in TRUTH and builder.scalars.order == 2:
            return builder.integer(TRUTH[word.lower()])
        hint = "; write * between factors" if word[0].isdigit() else ""
        raise self._line.error(at, f"{format_value(word)} {self._unknown}{hint}")

    def _read_number(self, word: str, at: int) -> int:
        """Return the index in the program of the constant `word`, adding it if it is new.

        `word` is a decimal or 0x numeral, just read at index `at` of the line. The number n means
        1 + ... + 1, but over GF(2^k) with k > 1 a hexadecimal one gives an element's bits. A number
        that is all of a function's argument is also noted in the open bracket, as sumgt needs it.
        Raises `InputError` for a decimal point, too many bits, or a constant above 1 in a Boolean
        model, and `LimitError` for more than `MAX_DIGITS` digits.
        """
        if "." in word:
            raise self._line.error(at, f"{format_value(word)} is not an integer")
        if len(word) > MAX_DIGITS:
            raise self._line.error(at, f"a number has at most {MAX_DIGITS:,} digits", LimitError)
        is_hexadecimal = word[:2].lower() == "0x"
        group, number = self._groups[-1], int(word, 16 if is_hexadecimal else 10)
        is_first = group.alternatives == [[[]]] and not group.prefixes
        if is_argument := is_first and self._peek_sign() in (",", ")"):
            group.numbers.add(number)
            if group.function in _SUMS and self._peek_sign() == ")":
                group.threshold = number
        if self._is_boolnet and number > 1 and group.threshold is None:
            raise self._line.error(at, f"a Boolean constant is 0 or 1, not {format_value(number)}")
        scalars = self._builder.scalars
        if is_hexadecimal and scalars.characteristic == 2 and scalars.degree > 1:
            if number >= scalars.order:
                raise self._line.error(at, f"{format_value(word)} has too many bits for {scalars}")
            return self._builder.make("constant", number)
        self.doubts.check_number(number, group.function if is_argument else "")
        return self._builder.integer(number)

    def _peek_sign(self) -> str:
        """Return the standard spelling of the next token, without moving past it."""
        sign, self._at = self._next_sign()
        return sign

    def _skip_modulus(self) -> None:
        """Move past any `% n` or `mod n`, which changes nothing in the integers mod n.

        Another n, or any n over GF(p^k) with k > 1, raises `InputError`. In a Boolean model,
        nothing is skipped.
        """
        found, scalars = MODULUS.match(self._line.text, self._at), self._builder.scalars
        if found is None or self._is_boolnet:
            return
        typed = found[found.lastindex or 0]
        if scalars.degree > 1 or _integer_constant(typed) != scalars.order:
            raise self._line.error(
                found.start(found.lastindex or 0),
                f"a remainder is taken only by the number n of the integers mod n, but this one is "
                f"by {format_value(typed)} and the rules are over {scalars}; choose n with --ring",
            )
        self._at = found.end()

    def _function_name(self, word: str, at: int) -> str:
        """Return the called `word` in lower case, if it is one of `FUNCTIONS`.

        `InputError` is raised at index `at` of the line for any other word, for a time lag such as
        `x(t-1)`, and for a function other than min and max outside GF(2).
        """
        name = word.lower()
        if name in ("timeis", "timelt", "timegt") or (
            word in self._variables and _LAG.match(self._line.text, self._at)
        ):
            raise self._line.error(at, f"time lags and {_TEMPORAL}")
        if name not in FUNCTIONS:
            is_factor = word in self._variables or is_number(word)
            hint = "; write * between factors" if is_factor else ""
            raise self._line.error(at, f"there is no function {format_value(word)}{hint}")
        if name not in ("min", "max"):
            self._check_is_gf2(name, at)
        return name

    def _open_bracket(self, at: int, function: str) -> None:
        """Start a bracket at index `at`, which calls `function`, or only groups if that is ""."""
        if len(self._groups) > MAX_NESTING:
            raise self._line.error(at, f"brackets nest at most {MAX_NESTING:,} deep", LimitError)
        self._groups.append(_Bracket(at, function))

    def _add_factor(self, value: int) -> None:
        """Apply any ^ and the waiting prefixes to a value, and add it to the present product.

        `value` is the index in the program of the operand just read, and the prefixes are the signs
        + - ! ~ before it. The exponent is consumed, and binds more tightly than the prefixes.
        `InputError` is raised for a faulty exponent, a power in a Boolean model, and `~x^k` outside
        GF(2).
        """
        builder, group = self._builder, self._groups[-1]
        if self._peek_sign() == "^" or _SUPERSCRIPT.match(self._line.text, self._at):
            at = self._at
            self._check_sign("^", at)
            if "~" in group.prefixes and builder.scalars.order > 2:
                raise self._line.error(at, "~x^k can be read in two ways; add brackets")
            value = builder.power(value, self._read_exponent())
        while group.prefixes:
            prefix = group.prefixes.pop()
            if prefix == "-":
                value = builder.make("negative", value)
            elif prefix != "+":
                value = builder.complement(value)
        group.alternatives[-1][-1].append(value)

    def _read_exponent(self) -> int:
        """Read a ^ and the number after it, or a number in superscript, and return the number.

        It may be a constant in brackets, as in `x^(2^8 - 2)`. One that is missing, negative or no
        integer raises `InputError`, and one of more than `MAX_DIGITS` digits raises `LimitError`.
        """
        sign, text = "", self._line.text
        if found := _SUPERSCRIPT.match(text, self._at):
            number = _integer_constant(found[0].translate(_FROM_SUPERSCRIPTS))
        else:
            _, at = self._next_sign()
            sign, found = text[at : self._at], _EXPONENT.match(text, self._at)
            number = _integer_constant(found[found.lastindex or 0]) if found else -1
        if found is None or number < 0:
            hint = "; exclusive or is +" if self._builder.scalars.order == 2 else ""
            raise self._line.error(self._at, f"an exponent must be a whole number, as in x^3{hint}")
        if number >= 10**MAX_DIGITS:
            cause = f"an exponent has at most {MAX_DIGITS:,} digits"
            raise self._line.error(self._at, cause, LimitError)
        self._at = found.end()
        self.doubts.check_exponent(number, sign)
        return number

    def _add_operator(self, sign: str, at: int) -> None:
        """Record a binary operator or a comma, read at index `at` of the line, in the open bracket.

        `sign` is one of + - * & | ⊕ or a comma, with spellings such as AND already replaced. Raises
        `InputError` for any other text, an operator that the field or a Boolean model lacks, a
        comma outside a call, or a sum mixed with & or | without brackets.
        """
        group = self._groups[-1]
        if sign == "," and group.function:
            group.arguments.append(self._bracket_value())
            group.alternatives, group.signs = [[[]]], set()
            return
        if sign not in ("+", "-", "*", "&", "|", "⊕"):
            raise self._line.error(at, self._why_not_an_operator(sign))
        self._check_sign(sign, at)
        group.signs.add(sign)
        if (sums := group.signs & {"+", "-", "⊕"}) and group.signs & {"&", "|"}:
            cause = f"languages differ on whether {min(sums)} comes before & and |; add brackets"
            raise self._line.error(at, cause)
        if sign == "|":
            group.alternatives.append([[]])
        elif sign in "+-⊕":
            group.alternatives[-1].append([])
            group.prefixes.append("-" if sign == "-" else "+")
            group.has_sum = True

    def _why_not_an_operator(self, sign: str) -> str:
        """Return the cause to report when the token `sign` stands where an operator should."""
        if sign == "[":
            return f"time lags and {_TEMPORAL}"
        if sign == "," and self._is_boolnet and len(self._groups) == 1:
            return "a third column can only be the probability 1; probabilistic rules are not read"
        if sign in ("<<", ">>"):
            return BIT_SHIFTS
        if sign == "^":
            return "a power of a power can be read in two ways; add brackets"
        bits = self._builder.scalars.order == 2
        operators = "& or |" if self._is_boolnet else "+ - * ^ & or |" if bits else "+ - * or ^"
        return f"expected {operators}, not {format_value(sign)}"

    def _check_sign(self, sign: str, at: int) -> None:
        """Raise `InputError`, pointing at index `at` of the line, if `sign` is not allowed here.

        `sign` is one of the operators + - * ^ ! ~ & | ⊕. Of these, ! & and | need GF(2), and ⊕
        needs characteristic 2. A Boolean model allows only ! & | ⊕ and ~.
        """
        if sign in "!&|":
            self._check_is_gf2(sign, at)
        elif sign == "⊕":
            if (scalars := self._builder.scalars).characteristic != 2:
                raise self._line.error(at, f"⊕ needs a field GF(2^k), not {scalars}; write +")
        elif self._is_boolnet and sign != "~":
            raise self._line.error(at, f"a Boolean network has ! & and |, but no {sign}")

    def _check_is_gf2(self, what: str, at: int) -> None:
        if (scalars := self._builder.scalars).order != 2:
            raise self._line.error(at, f"{what} has a meaning only over GF(2), not over {scalars}")

    def _bracket_value(self) -> int:
        """Return the value's number for the innermost bracket's content since its last comma."""
        join = self._builder.combine
        alternatives = self._groups[-1].alternatives
        return join("max", [join("plus", [join("times", t) for t in a]) for a in alternatives])

    def _close_bracket(self, at: int) -> int:
        """Finish the innermost open bracket, and return the index of its value in the program.

        `at` is the index in the line of the ) just read, for messages. The bracket leaves the
        stack, and any function that it calls is applied. Raises `InputError` if none is open, or if
        a call of sumgt, sumlt or sumis does not hold expressions and then a number.
        """
        if len(self._groups) == 1:
            raise self._line.error(at, "this bracket closes nothing")
        builder, last = self._builder, self._bracket_value()
        group = self._groups.pop()
        values = [*group.arguments, last]
        if group.function not in _COUNTS:
            if group.has_sum:
                self.doubts.check_bound(group.function, group.numbers)
            return builder.combine(_JOINS.get(group.function, "plus"), values)
        counted = values if group.function == "maj" else group.arguments
        self.doubts.check_counted(group.function, counted)
        if group.function == "maj":
            return builder.at_least(len(values) // 2 + 1, values)
        if group.threshold is None or not group.arguments:
            raise self._line.error(at, f"{group.function} takes expressions and then a number")
        if group.function == "sumgt":
            return builder.at_least(group.threshold + 1, group.arguments)
        enough = builder.at_least(group.threshold, group.arguments)
        if group.function == "sumlt":
            return builder.complement(enough)
        more = builder.at_least(group.threshold + 1, group.arguments)
        return builder.combine("times", [enough, builder.complement(more)])
