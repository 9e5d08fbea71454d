"""Parse statements and blocks. What does not parse is kept, as prose or as opaque code."""

from __future__ import annotations

from itertools import pairwise

from gfgraph.notation.matrices.scripts.expressions import (
    ATOMS,
    WORD_OPERATORS,
    ExpressionParser,
    UnparsedError,
    assigns,
    is_row,
)
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.syntax import Node, ungrouped
from gfgraph.notation.matrices.scripts.tokens import Token

_FUNCTIONS = ("function", "procedure", "proc")
_LOOPS = ("for", "parfor", "while", "repeat", "do")
_TESTS = ("if", "elseif", "elif", "while", "switch", "case", "until", "for", "parfor")
_OPENERS = (*_LOOPS, *_FUNCTIONS, "if", "switch", "try", "unwind_protect", "begin", "let")
_BRANCHES = ("else", "elseif", "elif", "case", "otherwise", "catch", "unwind_protect_cleanup")
_CLOSERS = (
    *("end", "endif", "endfor", "endparfor", "endwhile", "endswitch", "endfunction", "fi", "od"),
    *("end_try_catch", "end_unwind_protect", "until"),
)
_KEYWORDS = frozenset((*_OPENERS, *_BRANCHES, *_CLOSERS, "then", "return"))
_OPERATIONS = ("inverse", "inv", "transpose", "transposed", "minus", "plus", "times", "twice")
_R_KEYWORDS = frozenset(("if", "else", "for", "while", "repeat", "function"))


class StatementParser(ExpressionParser):
    """A parser of whole scripts, in every language but Python."""

    def script(self) -> list[Node]:
        """Parse all the tokens, and return the top-level statements."""
        statements = self._sequence()
        while self.token.kind != "stop":  # an `end` that closes nothing
            self.take()
            statements += self._sequence()
        return statements

    @property
    def _keyword(self) -> str | None:
        """The next word if it opens, continues or closes a block, and otherwise None."""
        token, language = self.token, self.language
        if language is Language.R:
            return token.text if token.text in _R_KEYWORDS else None
        if language.is_python or language is Language.MATHEMATICA or token.text not in _KEYWORDS:
            return None
        return None if assigns(self.tokens[self.at + 1]) else token.text

    def _ends_statement(self, token: Token) -> bool:
        is_colon = token.text == ":" and self.language is Language.MAPLE
        return is_colon or token.kind in ("newline", "separator", "prompt", "stop", "close")

    def _sequence(self) -> list[Node]:
        """Consume the statements up to the end of the current block, and return their nodes.

        The block ends at a word such as `end` or `else`, at a closing bracket, or with the script.
        That token is not consumed.
        """
        statements: list[Node] = []
        while self.token.kind not in ("stop", "close"):
            keyword = None if self.language is Language.R else self._keyword
            if keyword in _BRANCHES or keyword in _CLOSERS:
                break
            is_filler = keyword == "do" and self.language is not Language.MATLAB
            if self._ends_statement(self.token) or keyword == "then" or is_filler:
                self.take()
            elif keyword == "return":
                line = self.take().line
                values = [] if self._ends_statement(self.token) else [self._statement()]
                statements.append(Node("return", "", line, values))
            else:
                statements.append(self._block() if keyword else self._statement())
        return statements

    def _statement(self, *, is_header: bool = False) -> Node:
        """Consume the next statement, but not the token that ends it, and return its node.

        Text that does not parse raises nothing. It gives a node of the kind "prose" if it has words
        side by side, and "opaque" otherwise. `is_header` says that the statement follows a keyword
        such as `if`, so that it is never prose, and more may follow in its line.
        """
        start, self.is_assigning = self.at, False
        self.runs_on = self.equals_compares and self.token.kind == "name"
        pieces = self._pieces()
        if not is_header and self._is_prose(pieces):
            return self._unparsed("prose", start)
        self.at = start
        try:
            name = self._introduction()
            node = self.expression()
            if name is not None:
                node = Node("assign", "=", node.line, [name, node])
            last = node.children[-1] if node.kind == "assign" else node
            goes_on = is_header or self._keyword or (is_row(last) and self.token.text == "[")
            if goes_on or self._ends_statement(self.token):
                return node
        except UnparsedError:
            pass
        self.at = start
        self._pieces()
        return self._unparsed("opaque", start)

    def _introduction(self) -> Node | None:
        """Consume the words that introduce a definition, and return its target if they hold it.

        For `A: [...]` and `F<w> := ...` the target is consumed and returned. For `Let A = ...` only
        `Let` is consumed, and the result is None, as it is for any other statement.
        """
        tokens, at = self.tokens, self.at
        while tokens[at].kind == tokens[at + 1].kind == "name" and not self._keyword:
            at += 1
            if tokens[at].text in WORD_OPERATORS or tokens[at - 1].text.lower() in _OPERATIONS:
                return None
        texts = [token.text for token in tokens[at : at + 5]]
        if tokens[at].kind != "name":
            return None
        name = Node("name", texts[0], tokens[at].line)
        if texts[1::2][:2] == ["<", ">"] and texts[4:] == [":="]:
            self.at, self.is_assigning = at + 5, True
            generator = Node("name", texts[2], name.line)
            return Node("index", "<", name.line, [name, generator])
        if texts[1:3] in ([":", "["], [":", "{"]):
            self.at = at + 2
            return name
        if assigns(tokens[at + 1]):
            self.at = at
        return None

    def _pieces(self) -> list[Token]:
        """Consume a statement without parsing it, and return its tokens outside brackets.

        The opening bracket of each pair is among them. The token that ends the statement is not
        consumed, and an assignment whose line ends in an operator goes on in the next line.
        """
        pieces: list[Token] = []
        while self.token.kind not in ("stop", "close"):
            token = self.token
            hangs = pieces and (pieces[-1].kind == "operator" or pieces[-1].text == "(")
            if not (token.kind == "newline" and hangs and any(map(assigns, pieces))):
                is_keyword = self._keyword and self.language.ends_by_semicolon
                if pieces and (self._ends_statement(token) or is_keyword):
                    break
                pieces.append(token)
            self.at = self.partners.get(self.at, self.at) + 1
        return pieces

    def _is_prose(self, pieces: list[Token]) -> bool:
        """Return whether a statement is prose, from `pieces`, its tokens outside brackets.

        It is if a space separates two words, or a word and a number, and neither is an operator
        such as `mod`. A statement that assigns, or ends in a list after a space, never is.
        """
        reserved = (*WORD_OPERATORS, "not", *(_R_KEYWORDS if self.language is Language.R else ()))
        is_code = any(assigns(t) or t.text == "->" for t in pieces) or (
            self.language is Language.R and any(t.text in _R_KEYWORDS for t in pieces[:1])
        )
        if is_code or any(token.text in ("[", "{") and token.spaced for token in pieces[-1:]):
            return False
        return any(
            {first.kind, second.kind} in ({"name"}, {"name", "number"})
            and second.spaced
            and first.text not in reserved
            and second.text not in reserved
            for first, second in pairwise(pieces)
        )

    def _unparsed(self, kind: str, start: int) -> Node:
        """Return a node for the unparsed text from `tokens[start]` up to the parser's position.

        `kind` is "prose" for words, or "opaque" for code. The node's text is the start of that
        text. Its children are a "name" node for each name, and an empty "list" node for each list
        or `c(...)` that holds four or more numbers. The position is the same afterwards.
        """
        end, parts, words = self.at, [], []
        self.at = start
        while self.at < end:
            at, token = self.at, self.tokens[self.at]
            word = "''" if token.kind == "string" else token.text[:99]
            words.append(f" {word}" if token.spaced else word)
            self.at += 1
            if token.kind == "name":
                parts.append(Node("name", token.text, token.line))
            elif token.kind == "open" and self._starts_rows(at):
                parts.append(Node("list", token.text, token.line))
        return Node(kind, "".join(words).strip()[:2_000], self.tokens[start].line, parts)

    def _starts_rows(self, at: int) -> bool:
        """Return whether the bracket at token index `at` holds enough numbers for a matrix."""
        inner = self.tokens[at + 1 : min(self.partners[at], at + 200)]
        count = sum({"number": 1, "run": 4}.get(token.kind, 0) for token in inner)
        return count >= 4 and (self.tokens[at].text != "(" or self.tokens[at - 1].text == "c")

    def _block(self) -> Node:
        """Consume the control structure whose opening keyword comes next, through its `end`.

        The result is a "block" node with one "block" child for each branch, which holds any
        condition and then the statements. A missing `end` is no error. For a keyword such as
        `function`, the result is a "function" node, or the assignment of one to its name.
        """
        opener = self.take()
        if opener.text in _FUNCTIONS:
            return self._function(opener)
        branches, word = [], opener.text
        while True:
            head = [self._header(word)] if word in _TESTS else []
            branches.append(Node("block", "", opener.line, [*head, *self._sequence()]))
            if self._keyword not in _BRANCHES:
                break
            word = self.take().text
        if self._close() == "until":
            branches.append(self._header("until"))
        return Node("block", "", opener.line, branches)

    def _close(self) -> str:
        """Consume and return the word that closes a block, or return "" if none comes next."""
        if self._keyword not in _CLOSERS:
            return ""
        word = self.take().text
        if word == "end" and self.language.ends_by_semicolon and self._keyword in _OPENERS:
            self.take()  # as in `end for`
        return word

    def _header(self, word: str) -> Node:
        """Parse the condition, or the head of the loop, after the consumed keyword `word`.

        The result is an "each" node (target, collection) for a `for` loop, an empty "block" if the
        statement ends at once, and otherwise a "test" node.
        """
        if self._ends_statement(self.token):
            return Node("block", "", self.token.line)
        node = ungrouped(self._statement(is_header=True))
        if word.endswith("for") and node.text in ("=", ":=", "in") and node.kind != "string":
            return Node("each", "", node.line, node.children)
        return Node("test", "", node.line, [node])

    def _function(self, opener: Token) -> Node:
        """Parse a function after its consumed keyword `opener`, as an assignment if named.

        It consumes the body and its closing word. The result is a "function" node, or an "assign"
        node with the text "function" whose children are the name and that node.
        """
        line, name = opener.line, None
        if self.token.text == "(" and self.token.kind == "open":
            self.take()
            parameters = self.arguments()
        else:
            head = self._header("function")
            head = head.children[0] if head.children else head
            head = head.children[1] if head.kind == "assign" else head
            name, *parameters = head.children if head.kind == "call" else [head]
        with self.inside(""):
            body = self._sequence()
            self._close()
        function = Node("function", "", line, [Node("row", "", line, parameters), *body])
        return function if name is None else Node("assign", "function", line, [name, function])

    def compound(self) -> Node | None:
        """Parse an anonymous function, or a control structure of R, if one comes next.

        Its tokens are consumed, and the result is a "function" or a "block" node. Otherwise the
        result is None, and nothing is consumed. Faulty syntax raises `UnparsedError`.
        """
        token = self.token
        if token.kind == "stop":
            return None
        if self.tokens[self.at + 1].text == "(" and self.tokens[self.at + 1].kind == "open":
            is_r = self.language is Language.R
            if token.text == "@" or (is_r and token.text in ("function", "\\")):
                self.at += 2
                parameters = Node("row", "", token.line, self.arguments())
                return Node("function", "", token.line, [parameters, self._body()])
            if self._keyword in _FUNCTIONS:
                return self._function(self.take())
        return self._r_compound() if self.language is Language.R else None

    def _body(self) -> Node:
        """Parse the one expression that is the body of a function or a branch, as a block."""
        self.at = self.past_newlines()
        return Node("block", "", self.token.line, [self.expression()])

    def _r_compound(self) -> Node | None:
        """Parse R's braces, `if`, `for`, `while` or `repeat`, or return None if none is next.

        The result is a "block" node, of the statements in the braces or of any head and the bodies.
        Faulty syntax raises `UnparsedError`.
        """
        token = self.token
        if token.text == "{" and token.kind == "open":
            self.take()
            with self.inside(""):
                statements = self._sequence()
            self.take("}")
            return Node("block", "", token.line, statements)
        if self._keyword not in ("if", "for", "while", "repeat"):
            return None
        self.take()
        parts = []
        if token.text != "repeat":
            self.take("(")
            with self.inside("call"):
                head = self.expression()
                self.take(")")
            is_each = token.text == "for" and head.text == "in" and head.kind not in ATOMS
            kind, children = ("each", head.children) if is_each else ("test", [head])
            parts.append(Node(kind, "", token.line, children))
        parts.append(self._body())
        if token.text == "if" and self.tokens[self.past_newlines()].text == "else":
            self.at = self.past_newlines() + 1
            parts.append(self._body())
        return Node("block", "", token.line, parts)
