"""Parse Python and Sage with `ast`, one statement at a time, since printouts may lie between."""

from __future__ import annotations

import ast
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence

from gfgraph.notation.matrices.scripts.comments import CONTINUATION, Code
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.statements import StatementParser
from gfgraph.notation.matrices.scripts.syntax import Node, list_node
from gfgraph.notation.matrices.scripts.tokens import PROMPT, RUN, tokenize

_SIGNS: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Mod: "%"}
_SIGNS |= {ast.FloorDiv: "//", ast.Pow: "**", ast.MatMult: "@", ast.BitAnd: "&", ast.BitOr: "|"}
_SIGNS |= {ast.BitXor: "xor", ast.LShift: "<<", ast.RShift: ">>", ast.USub: "-", ast.UAdd: "+"}
_SIGNS |= {ast.Invert: "invert", ast.Not: "not"}
_BLOCK_WORDS = ("if", "for", "while", "def", "try:", "with", "class")
_GOES_ON = ("else", "elif", "except", "finally")
_PRINTED_ROW = re.compile(r"\s*\[\s*[-0-9]")
_GENERATOR = re.compile(r"(\w+)\.<(\w+),?>(?= *=)")
_RUN_NAME = "run_of_entries_"


def python_statements(code: Code, language: Language) -> list[Node]:
    """Parse Python or Sage, as `split_code` returns it, into its top-level statements.

    A piece that is no Python, such as a printed matrix, is parsed by the grammar of the other
    languages, so no `SyntaxError` is raised. Brackets that do not match raise `InputError`, and
    code past the limits of `tokenize` raises `LimitError`.
    """
    statements = []
    text = textwrap.dedent(code.text)
    for line, source in _pieces(text):
        try:
            if _PRINTED_ROW.match(source):  # Sage prints [1 -2], which would be a difference
                raise SyntaxError
            statements += _Converter(source, line, code.strings, language).statements()
        except (SyntaxError, ValueError, MemoryError):
            tokens = tokenize(source, language, line)
            parsed = StatementParser(tokens, code.strings, language).script()
            is_block = re.search(r":\s*\n\s+\S", source) and source.split()[0] in _BLOCK_WORDS
            statements += [Node("block", "", line, parsed)] if is_block else parsed
    return statements


def _pieces(text: str) -> Iterator[tuple[int, str]]:
    """Yield each top-level statement of Python code as its line number, from 1, and its source.

    `text` must have had its comments and strings taken out by `split_code`, and need not be valid
    Python. A compound statement includes its body. Brackets that do not match raise `InputError`.
    """
    tokens, partners = tokenize(text, Language.GAP)  # whose lists also go on past a line end
    at, start, line, is_block = 0, 0, 1, False
    while tokens[at].kind != "stop":
        token, following = tokens[at], tokens[at + 1]
        is_block |= token.text == ":"
        at = partners.get(at, at) + 1
        if token.kind != "newline" or following.kind == "newline":
            continue
        is_inner = is_block and (following.start > token.start + 1 or following.text in _GOES_ON)
        if following.kind == "prompt":
            is_inner = False
        if not (is_inner or _continues(text[start : token.start])):
            yield line, text[start : token.start + 1]
            start, line, is_block = token.start + 1, token.line + 1, False
    yield line, text[start:]


def _continues(source: str) -> bool:
    """Return whether `source` ends in a decorator, or in an `A =` that waits for the next line."""
    last = source[-200:].rstrip().rpartition("\n")[2]
    return last.startswith("@") or ("=" in source and last.endswith(tuple("=+-*/@⊗×(")))


class _Converter:
    """Converts one piece of Python `source`, which starts in `line`, into syntax nodes.

    `strings` holds the text of each string, by the index that stands in its place in the source.
    """

    def __init__(self, source: str, line: int, strings: list[str], language: Language) -> None:
        self.first_line, self.strings, self.runs = line, strings, list[str]()
        source = re.sub(RUN, self._placeholder_for_run, source)
        source = source.replace(PROMPT, "").replace(CONTINUATION, "\\\n")
        source = re.sub(r"\\\n(?=\n|\Z)", "\n", source)
        if language is Language.SAGE:
            source = source.replace("^", "**")
        self.source = _GENERATOR.sub(r"\1[\2, ...]", source).lstrip(" \t")
        self.lines = self.source.encode().split(b"\n")

    def _placeholder_for_run(self, run: re.Match[str]) -> str:
        """Return a placeholder name for a long run of entries, which `ast` would parse slowly."""
        self.runs.append(run[0])
        return f"{_RUN_NAME}{len(self.runs) - 1}" + "\n" * run[0].count("\n")

    def statements(self) -> list[Node]:
        """Return the statements of the source, or raise `SyntaxError` if it is no Python."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return self._all(ast.parse(self.source).body)

    def _all(self, nodes: Sequence[ast.AST | None]) -> list[Node]:
        return [self._node(node) for node in nodes if node is not None]

    def _node(self, node: ast.AST) -> Node:
        """Return the language-independent `Node` for a node of Python's `ast`, with all its parts.

        An expression of a kind that is not handled becomes a "call" of an unknown function on its
        parts, and any other such node a "block" of them.
        """
        line = self.first_line + getattr(node, "lineno", 1) - 1
        for convert in (self._atom, self._operation, self._binding, self._control):
            if (converted := convert(node, line)) is not None:
                return converted
        inner = [n for n in ast.iter_child_nodes(node) if not isinstance(n, ast.expr_context)]
        if isinstance(node, ast.expr):  # whatever it is, it may hold or alter its parts
            return Node("call", "(", line, [Node("junk", "", line), *self._all(inner)])
        return Node("block", "", line, self._all(inner))

    def _atom(self, node: ast.AST, line: int) -> Node | None:
        """Return the `Node` for an `ast` name, literal, list, tuple or dict, or else None.

        `line` is the line number that it gets. A list or a tuple becomes a "list" of one row, and a
        dict a "call" of `dict`. Strings and long runs of numbers, which were replaced by
        placeholders before parsing, get their text back.
        """
        match node:
            case ast.Name(name) if name.startswith(_RUN_NAME):
                return Node("run", self.runs[int(name.removeprefix(_RUN_NAME))], line)
            case ast.Name(name):
                return Node("name", name, line)
            case ast.Constant(str(index)) if index.isdecimal() and int(index) < len(self.strings):
                return Node("string", self.strings[int(index)], line)
            case ast.JoinedStr([ast.Constant(str(index))]) if index.isdecimal() and self.strings:
                return self._formatted(self.strings[int(index)], line)
            case ast.Constant(str() | bytes()):
                return Node("string", "", line)
            case ast.Constant(value):
                text = self.lines[node.lineno - 1][node.col_offset : node.end_col_offset].decode()
                is_number = type(value) in (int, float, complex)
                return Node("number" if is_number else "name", text.replace("_", ""), line)
            case ast.List(items) | ast.Tuple(items):
                return list_node("[" if isinstance(node, ast.List) else "(", line, self._all(items))
            case ast.Dict(keys, values):
                names = [self._node(key).text if key else "" for key in keys]
                pairs = zip(names, self._all(values), strict=True)
                parts = [Node("keyword", name, value.line, [value]) for name, value in pairs]
                return Node("call", "(", line, [Node("name", "dict", line), *parts])
        return None

    def _formatted(self, template: str, line: int) -> Node:
        """Return an f-string as a call of `format`, since its fields are code that runs.

        `template` is the text between its quotes, and the expressions in its braces become the
        arguments. One that does not parse gives an empty "string" node.
        """
        try:
            whole = _Converter(f"f{template!r}", line, [], Language.PYTHON).statements()[0]
        except SyntaxError:
            return Node("string", "", line)
        fields = [part.children[1] for part in whole.children if part.kind == "call"]
        return Node("call", "(", line, [Node("name", "format", line), *fields])

    def _operation(self, node: ast.AST, line: int) -> Node | None:
        """Return the `Node` for an `ast` operation, call, keyword, attribute or index, or None.

        `line` is the line number that it gets. An expression statement or a starred value gives the
        node of its value. Every comparison becomes the binary "==", except that `A <- x` at the
        start of a line is taken for R's assignment.
        """
        match node:
            case ast.Expr(value) | ast.Starred(value):
                return self._node(value)
            case ast.BinOp(left, sign, right):
                return Node("binary", _SIGNS[type(sign)], line, self._all([left, right]))
            case ast.UnaryOp(sign, operand):
                return Node("unary", _SIGNS[type(sign)], line, self._all([operand]))
            case ast.Compare(left, [ast.Lt()], [ast.UnaryOp(ast.USub(), right)]) if (
                b"<-" in self.lines[node.lineno - 1] and node.col_offset == 0
            ):  # a line of R
                return Node("assign", "<-", line, self._all([left, right]))
            case ast.Compare(left, _, [right]):
                return Node("binary", "==", line, self._all([left, right]))
            case ast.Compare(left, _, others):
                rest = list_node("(", line, self._all(others))
                return Node("binary", "==", line, [self._node(left), rest])
            case ast.Attribute(owner, name):
                return Node("attribute", name, line, self._all([owner]))
            case ast.Call(head, arguments, keywords):
                return Node("call", "(", line, self._all([head, *arguments, *keywords]))
            case ast.keyword(name, value):
                return Node("keyword", name or "**", line, self._all([value]))
            case ast.Subscript(owner, index):
                indices = index.elts if isinstance(index, ast.Tuple) else [index]
                parts = self._all([owner, *indices])
                return Node("index", "<" if parts[-1].text == "..." else "[", line, parts)
        return None

    def _binding(self, node: ast.AST, line: int) -> Node | None:
        """Return the `Node` for an `ast` assignment, `del` or import, and None for any other node.

        `line` is the line number that it gets. `a, b = 1, 2` gives a "row" of assignments, and
        `del A[0]` an assignment to `A[0]`. A name that a `case` captures gives the kind "opaque",
        which stands for code of unknown effect.
        """
        match node:
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)) if len(targets) == len(
                values
            ) and all(type(n) is ast.Constant for n in values):
                pairs = map(self._all, zip(targets, values, strict=True))
                return Node("row", "", line, [Node("assign", "=", line, pair) for pair in pairs])
            case ast.Assign(targets, value):
                result = self._node(value)
                for target in reversed(targets):
                    result = Node("assign", "=", line, [self._node(target), result])
                return result
            case ast.AugAssign(target, sign, value):
                return Node("assign", f"{_SIGNS[type(sign)]}=", line, self._all([target, value]))
            case ast.AnnAssign(target, annotation, value):  # also `A: [[1, 2], [3, 4]]`
                return Node("assign", "=", line, self._all([target, value or annotation]))
            case ast.NamedExpr(target, value) | ast.withitem(value, ast.expr() as target):
                return Node("assign", "=", line, self._all([target, value]))
            case ast.Delete(targets):
                parts = [target for target in self._all(targets) if target.kind != "name"]
                sides = [list_node("(", line, parts), Node("junk", "", line)]
                return Node("assign", "=", line, sides)
            case ast.Import(names) | ast.ImportFrom(_, names):
                bound = [Node("name", alias.asname or alias.name, line) for alias in names]
                module = getattr(node, "module", names[0].name) or ""
                return Node("import", module.partition(".")[0], line, bound)
            case ast.MatchAs(_, str(name)) | ast.MatchStar(str(name)):
                return Node("opaque", "case", line, [Node("name", name, line)])
        return None

    def _control(self, node: ast.AST, line: int) -> Node | None:
        """Return the `Node` for an `ast` branch, loop, return or function, and None for any other.

        `line` is the line number that it gets. A branch or a loop becomes a "block", a
        comprehension a "list", `assert` a "test", and `def` an assignment of a "function". `raise`,
        `break` and `continue` become a "return".
        """
        match node:
            case ast.If(test, body, others) | ast.While(test, body, others):
                head = Node("test", "", line, self._all([test]))
                branches = [Node("block", "", line, self._all(part)) for part in (body, others)]
                return Node("block", "", line, [head, *branches])
            case ast.For(target, source, body, others):
                head = Node("each", "", line, self._all([target, source]))
                tail = Node("block", "", line, self._all(others))
                return Node("block", "", line, [head, *self._all(body), tail])
            case (
                ast.ListComp(item, loops)
                | ast.GeneratorExp(item, loops)
                | ast.SetComp(item, loops)
                | ast.DictComp(_, item, loops)
            ):
                heads = [Node("each", "", line, self._all([c.target, c.iter])) for c in loops]
                tests = [Node("test", "", line, self._all([t])) for c in loops for t in c.ifs]
                return list_node("[", line, [*heads, *tests, self._node(item)])
            case ast.Assert(test):
                return Node("test", "", line, self._all([test]))
            case ast.Return() | ast.Raise() | ast.Break() | ast.Continue():
                return Node("return", "", line, self._all(list(ast.iter_child_nodes(node))))
            case ast.Lambda(signature, value):
                return self._function(signature, [value], line)
            case ast.FunctionDef(name, signature, body):
                function = self._function(signature, body, line)
                return Node("assign", "=", line, [Node("name", name, line), function])
        return None

    def _function(self, signature: ast.arguments, body: Sequence[ast.AST], line: int) -> Node:
        """Return the "function" node, with the line number `line`, for a `def` or a `lambda`.

        Its children are a "row" of the parameters in `signature`, and then the converted `body`. A
        parameter is a "name" node, or a "keyword" node whose child is its default.
        """
        placed, named = [*signature.posonlyargs, *signature.args], signature.kwonlyargs
        defaults = dict(zip(named, signature.kw_defaults, strict=True))
        defaults.update(zip(reversed(placed), reversed(signature.defaults), strict=False))
        parameters = []
        for name in filter(None, [*placed, signature.vararg, *named, signature.kwarg]):
            default = self._all([defaults.get(name)])
            parameters.append(Node("keyword" if default else "name", name.arg, line, default))
        return Node("function", "", line, [Node("row", "", line, parameters), *self._all(body)])
