"""Parse an expression. One grammar serves each language but Python, which has its own parser."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.syntax import (
    ASSIGNING,
    COMPARING,
    POWER,
    PRECEDENCE,
    PRODUCT,
    SIGN,
    Node,
)
from gfgraph.notation.matrices.scripts.tokens import Token, Tokens

ATOMS = ("number", "run", "name", "string")
WORD_OPERATORS = ("mod", "div", "and", "or", "in", "eq", "ne", "lt", "le", "gt", "ge")
_PREFIXES = ("-", "+", "!", "~", "not", "@", "++", "--")


class UnparsedError(Exception):
    """The tokens make no expression."""


def assigns(token: Token) -> bool:
    """Return whether a token is an assignment operator, such as `=`, `<-` or `+=`."""
    if token.kind != "operator" or PRECEDENCE.get(token.text) == COMPARING:
        return False
    return token.text in ("<-", "<<-", "%<>%") or token.text.endswith("=")


class ExpressionParser(ABC):
    """A parser of expressions, which moves through `tokens` by the rules of `language`.

    `strings` holds the text of each string, by the index that its token gives.
    """

    def __init__(self, tokens: Tokens, strings: list[str], language: Language) -> None:
        self.tokens, self.partners = tokens
        self.strings, self.language = strings, language
        self.at = 0
        self.within = ""
        """"call" or "list" between brackets, "rows" where spaces and line ends part entries."""
        self.is_assigning = False
        has_definitions = any(token.text == ":=" for token in self.tokens)
        self.equals_compares = language.ends_by_semicolon and has_definitions
        self.runs_on = False
        """Whether the statement goes on past a line end, as far as it can."""
        self._steps_left = 20 * len(self.tokens) + 1_000

    @abstractmethod
    def compound(self) -> Node | None:
        """Parse a function or a control structure that starts here, or else return None."""

    @property
    def token(self) -> Token:
        """The next token, which is not consumed; at the end it is one of the kind "stop".

        Reading it moves the parser past any `...` that continues a line. Within brackets whose line
        ends do not separate rows, it also moves past line ends and prompts.
        """
        passed = ("dots", "prompt", "newline") if self.within in ("call", "list") else ("dots",)
        while self.tokens[self.at].kind in passed:
            self.at += 1
        return self.tokens[self.at]

    def take(self, text: str | None = None) -> Token:
        """Consume and return the next token, which must have this `text` unless that is None.

        Raises:
            UnparsedError: If no token is left, or the next has another text.
            InputError: If backtracking has made the parser take over 20 times as many tokens as the
                script has.
        """
        token = self.token
        if token.kind == "stop" or text not in (None, token.text):
            raise UnparsedError
        self._steps_left -= 1
        if self._steps_left < 0:
            raise InputError(f"line {token.line}: this code cannot be read; give the matrix alone")
        self.at += 1
        return token

    def past_newlines(self) -> int:
        """Return the index in `tokens` of the next token that is neither a line end nor a `...`.

        The search starts at the parser's position, `self.at`, which is not changed.
        """
        at = self.at
        while self.tokens[at].kind in ("newline", "dots"):
            at += 1
        return at

    @contextmanager
    def inside(self, within: str) -> Iterator[None]:
        """Tell the parser, for a `with` block, which kind of brackets it is in.

        `within` is "call" for arguments and "list" for a list, in both of which line ends are
        ignored. It is "rows" for a list in which spaces separate entries and line ends separate
        rows, and "" for statements. The earlier value is restored afterwards.
        """
        outer, self.within = self.within, within
        try:
            yield
        finally:
            self.within = outer

    def expression(self, least: int = 0) -> Node:
        """Parse an expression, up to the first operator whose precedence is below `least`.

        The precedences are those of `PRECEDENCE`, and 0 takes every operator. The tokens are
        consumed, and `UnparsedError` is raised if they make no expression.
        """
        node = self._operand()
        while (operator := self._operator()) and (level := self._precedence(operator)) >= least:
            if operator != " ":
                self.take()
            node = self._operation(node, operator, level)
        return node

    def _next(self) -> Token:
        """Return the token after the value that was just parsed, without consuming it.

        `self.runs_on` says that the statement may span lines, as in GAP. If it is set and the next
        line starts with an operator or an opening bracket, the parser first moves to that token,
        except within a list whose rows are separated by line ends.
        """
        if self.runs_on and self.within != "rows":
            ahead = self.tokens[self.past_newlines()]
            if ahead.kind in ("operator", "open") or ahead.text in WORD_OPERATORS:
                self.at = self.past_newlines()
        return self.token

    def _operator(self) -> str | None:
        """Return the text of the infix operator that comes next, without consuming it, or None.

        For an implied product, such as `2a`, it is " ". Within a list whose entries are separated
        by spaces, a bar is no operator, nor is a sign with a space only before it, as in `[1 -2]`.
        """
        language, token = self.language, self._next()
        if token.kind == "stop":
            return None
        after = self.tokens[self.at + 1]
        if self.within == "rows" and (token.text == "|" or (token.spaced and not after.spaced)):
            return None
        if token.kind == "operator":
            return None if token.text == ":" and language is Language.MAPLE else token.text
        if token.text in WORD_OPERATORS and (after.spaced or self.within != "rows"):
            return token.text
        if language is Language.MATHEMATICA and token.kind in (*ATOMS, "open"):
            return " "
        follows_number = self.tokens[self.at - 1].kind == "number" and not token.spaced
        return " " if token.kind == "name" and follows_number else None

    def _precedence(self, operator: str) -> int:
        """Return the precedence of `operator`; a higher one binds more tightly.

        `operator` must be the text of the next token, not yet consumed, or " " for an implied
        product. The scale is that of `PRECEDENCE`, and an unlisted operator binds as a product.
        """
        if self.language is Language.MATHEMATICA and operator in ("&", "//"):
            return 2
        if operator == "=" and self.equals_compares:
            return COMPARING
        is_assignment = operator != " " and assigns(self.token)
        return ASSIGNING if is_assignment else PRECEDENCE.get(operator, PRODUCT)

    def _operation(self, left: Node, operator: str, level: int) -> Node:
        """Parse the right operand of `operator`, and return the node for the whole operation.

        `left` is the left operand, `operator` has just been consumed, and `level` is its
        precedence. The node's kind is "assign" for an assignment, "function" for `x -> y` or
        Mathematica's `&`, and "call" for its `x // f` and `f @ x`. Otherwise it is "binary", with
        "*" for the implied product " ". A right side that is no expression raises `UnparsedError`.
        """
        language, line = self.language, left.line
        if operator == "&" and language is Language.MATHEMATICA:
            slot = Node("row", "", line, [Node("name", "#", line)])
            return self._postfixes(Node("function", "", line, [slot, left]))
        self.is_assigning |= level == ASSIGNING
        goes_on = self.is_assigning or not (language.has_spaced_lists or operator == ":")
        if goes_on and self.within != "rows":
            self.at = self.past_newlines()
        right = self.expression(level if level in (ASSIGNING, POWER) else level + 1)
        if level == ASSIGNING:
            return Node("assign", operator, line, [left, right])
        if operator in ("->", "->>") and language is Language.R:
            return Node("assign", "<-", line, [right, left])
        if operator == "->" and language is not Language.MATHEMATICA:
            names = [node for node in left.walk() if node.kind == "name"]
            return Node("function", "", line, [Node("row", "", line, names), right])
        is_display = operator == "//" and right.text in ("MatrixForm", "TableForm", "Transpose")
        if is_display or (language is Language.MATHEMATICA and operator in ("//", "@")):
            return Node("call", "[", line, [right, left] if operator == "//" else [left, right])
        operator = {" ": "*", "=": "=="}.get(operator, operator)
        return Node("binary", operator, line, [left, right])

    def _operand(self) -> Node:
        """Consume the next operand, and return its syntax node.

        An operand is a name, a literal or a bracketed expression, with any signs before it and any
        calls, indices and transposes after it. An anonymous function or one of R's control
        structures is one too. `UnparsedError` is raised if the next token can start none.
        """
        if compound := self.compound():
            return compound
        token = self.take()
        if token.text in _PREFIXES and token.kind != "string":
            if not self.language.has_spaced_lists:
                self.at = self.past_newlines()
            return _unary("unary", token.text, token.line, self.expression(SIGN))
        if token.kind in ATOMS:
            text = self.strings[int(token.text[1:-1])] if token.kind == "string" else token.text
            return self._postfixes(Node(token.kind, text, token.line))
        if token.text == "<" and self.language is Language.MAPLE:
            return self._angle_list(token)
        if token.kind != "open":
            raise UnparsedError
        node = self._list(token)
        if token.text == "(" and len(node.items) == 1 and not node.marks:
            node = Node("group", "", token.line, node.items)
        return self._postfixes(node)

    def _postfixes(self, node: Node) -> Node:
        """Return `node` with all the calls, indices and transposes that follow it."""
        while (longer := self._postfix(node)) is not None:
            node = longer
        return node

    def _postfix(self, node: Node) -> Node | None:
        """Parse the next call, index, attribute or transpose of `node`, or else return None.

        The result is a new node around `node`, and its tokens are consumed. `x++` gives an
        assignment, and `(mod n)` a binary "mod". Faulty arguments raise `UnparsedError`.
        """
        language, token = self.language, self._next()
        if token.kind == "stop" or (self.within == "rows" and token.spaced):
            return None
        after = self.tokens[self.at + 1]
        if token.text in ("'", ".'") or (token.text in ("++", "--") and after.kind not in ATOMS):
            return _unary("postfix", self.take().text, node.line, node)
        owning = {Language.R: ("$", "@", "::"), Language.MATHEMATICA: (), Language.MAPLE: ()}
        if token.text in owning.get(language, (".",)) and after.kind == "name":
            self.take()
            name = self.take().text
            if token.text == "::":
                return Node("name", name, node.line)
            marks = frozenset() if token.text == "." else frozenset("$")
            return Node("attribute", name, node.line, [node], marks)
        if language is Language.JULIA and (token.text, after.text) == (".", "("):
            self.take()
            return self._call_or_index(node)
        if token.kind != "open" or node.kind in ("number", "run") or is_row(node):
            return None
        if language is Language.MATHEMATICA and token.text != "[":
            return None
        if language is Language.R and token.text == "{":
            return None
        if token.text == "(" and after.text == "mod" and self.tokens[self.at + 2].spaced:
            self.at += 2
            modulus = self.expression()
            self.take(")")
            return Node("binary", "mod", node.line, [node, modulus])
        return self._call_or_index(node)

    def _call_or_index(self, head: Node) -> Node:
        """Parse the brackets that come next, and return a call or an index of `head`.

        The tokens are consumed through the closing bracket, and the node's children are `head` and
        the arguments. Parentheses give a "call", as do Mathematica's single brackets; others give
        an "index". Faulty arguments raise `UnparsedError`.
        """
        opener = self.take()
        is_double = self.tokens[self.at].text == "[" and opener.text == "["
        is_double &= self.language in (Language.MATHEMATICA, Language.R)
        if is_double:
            self.take()
        arguments = self.arguments()
        if is_double:
            self.take("]")
        is_call = opener.text == "(" or (self.language is Language.MATHEMATICA and not is_double)
        return Node("call" if is_call else "index", opener.text, head.line, [head, *arguments])

    def arguments(self) -> list[Node]:
        """Parse the arguments after an opening bracket, and consume the closing one.

        `name = value` becomes a "keyword" node, and an argument that is left out, as in `A[1, ]`, a
        "junk" node with the text ":". `UnparsedError` is raised if an argument is no expression, or
        no separator follows it.
        """
        arguments: list[Node] = []
        with self.inside("call"):
            while self.token.kind != "close":
                arguments.append(self._argument())
                if self.token.kind != "close":
                    if self.take().kind != "separator":
                        raise UnparsedError
                    if self.token.text == "]" and self.language is Language.R:
                        arguments.append(Node("junk", ":", self.token.line))
            self.take()
        return arguments

    def _argument(self) -> Node:
        """Parse one argument, which may be `name = value`, a colon, or left out.

        `name = value` gives a "keyword" node, in the languages that have those. A colon or a
        missing argument gives a "junk" node with the text ":". The separator after it is not
        consumed, and tokens that make no expression raise `UnparsedError`.
        """
        token = self.token
        if token.kind == "separator" or token.text == ":":
            return Node("junk", self.take().text if token.text == ":" else ":", token.line)
        names_it = ":=" if self.equals_compares else "="
        has_keywords = self.language not in (Language.MATLAB, Language.MATHEMATICA)
        if has_keywords and token.kind in ATOMS and self.tokens[self.at + 1].text == names_it:
            name = self.expression(COMPARING + 1).text
            self.take()
            return Node("keyword", name, token.line, [self.expression()])
        return self.expression()

    def _list(self, opener: Token) -> Node:
        """Parse a list in brackets, whose `opener` has just been consumed, into its rows.

        The result is a "list" node with a "row" child for each row that is not empty, and with its
        separators in `marks`. The closing bracket is consumed. An entry that is no expression is
        kept as a "junk" node, so that its refusal can name it.
        """
        end = self.partners[self.at - 1]
        language = self.language
        first_tokens = self.tokens[self.at : min(end, self.at + 99)]
        has_commas = any("," in token.text for token in first_tokens)
        is_printed = (language is Language.R or not self.is_assigning) and not has_commas
        is_spaced = opener.text != "(" and (language.has_spaced_lists or is_printed)
        is_spaced &= language is not Language.MATHEMATICA or opener.text == "["
        rows, marks, previous = [list[Node]()], set[str](), ";"
        with self.inside("rows" if is_spaced else "list"):
            while self.at < end:
                token = self.tokens[self.at]
                if token.kind in ("newline", "separator", "dots", "prompt") or token.text == "|":
                    self.at += 1
                    previous = _record_separator(rows, marks, token, previous, is_spaced)
                    continue
                item = self._entry(end)
                if previous == "list" and item.kind == "list":
                    marks.add("beside")
                if item.kind == "run" and "," in item.text:
                    marks.add(",")
                rows[-1].append(item)
                previous = item.kind
        self.at = end + 1
        children = [Node("row", "", row[0].line, row) for row in rows if row]
        return Node("list", opener.text, opener.line, children, frozenset(marks))

    def _entry(self, end: int) -> Node:
        """Consume one entry of the list that closes at `tokens[end]`, and return its node.

        If no expression starts here, one token or one pair of brackets is consumed, and the node
        has the kind "junk". But if an assignment operator follows in the list, it is code rather
        than a matrix, and `UnparsedError` is raised.
        """
        start, token = self.at, self.tokens[self.at]
        try:
            return self.expression()
        except UnparsedError:
            self.at = self.partners.get(start, start) + 1
            if any(map(assigns, self.tokens[start : min(end, start + 200)])):
                raise
            return Node("junk", token.text, token.line)

    def _angle_list(self, opener: Token) -> Node:
        """Parse one of Maple's lists in angle brackets, whose `opener` has just been consumed.

        They look like `<1, 2; 3, 4>`, `<<1 | 2>, <3 | 4>>` and `<<1, 3> | <2, 4>>`. The tokens are
        consumed through the closing `>`. The result is a "list" node with a new "row" child after
        each semicolon or bar, and with the separators that occur in its `marks`. A separator other
        than those and the comma raises `UnparsedError`.
        """
        rows, marks = [list[Node]()], set[str]()
        with self.inside("list"):
            while True:
                rows[-1].append(self.expression(COMPARING + 1))
                mark = self.take().text
                if mark == ">":
                    break
                if mark not in (",", ";", "|"):
                    raise UnparsedError
                marks.add(mark)
                if mark != ",":
                    rows.append([])
        children = [Node("row", "", row[0].line, row) for row in rows]
        return Node("list", "<", opener.line, children, frozenset(marks))


def is_row(node: Node) -> bool:
    """Return whether `node` is one row in brackets, as Sage prints each row of a matrix."""
    if node.kind != "list" or len(node.children) != 1:
        return False
    return all(item.kind != "list" for item in node.items)


def _record_separator(
    rows: list[list[Node]], marks: set[str], token: Token, last: str, spaced: bool
) -> str:
    """Add the effect of a separator `token` to the list being parsed, and return the next `last`.

    Args:
        rows: The list's rows so far, at least one. A semicolon appends a new row, and a comma with
            no entry before it appends a "junk" node to the last row.
        marks: The separators seen so far, to which ",", ";" or "..." is added in place.
        token: A comma, a semicolon, a line end, a `...` that continues a line, a prompt or a bar.
        last: What came before `token`: the kind of an entry's node, the previous result of this
            function, or ";" at the start of the list.
        spaced: Whether a line end appends a new row too.

    Returns:
        The text of a comma or a semicolon. Any other token gives `last` if that is one of those
        two or the token is `...`, and otherwise "".
    """
    if token.kind == "dots":
        if last != ";":
            marks.add("...")
        return last
    if token.text == "," and last in (",", ";"):
        rows[-1].append(Node("junk", "", token.line))
    if token.text == ";" or (token.kind == "newline" and spaced):
        rows.append([])
    if token.kind == "separator":
        marks.add(token.text)
        return token.text
    return last if last in (",", ";") else ""


def _unary(kind: str, operator: str, line: int, operand: Node) -> Node:
    """Return the node of `kind` "unary" or "postfix", or an assignment for `++` and `--`."""
    if operator in ("++", "--"):
        return Node("assign", "+=", line, [operand, Node("number", "1", line)])
    return Node(kind, operator, line, [operand])
