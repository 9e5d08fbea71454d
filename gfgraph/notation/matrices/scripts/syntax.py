"""The tree that scripts in every language are parsed into."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

ASSIGNING, SUM, PRODUCT, SIGN, POWER = 1, 7, 8, 9, 10
LEVELS = {
    **dict.fromkeys(("=", ":=", "<-", "<<-"), ASSIGNING),
    **dict.fromkeys(("->", "->>", ":>", "/.", "/;"), 2),
    **dict.fromkeys(("&&", "||", "&", "|", "and", "or", "~"), 3),
    **dict.fromkeys(("==", "===", "!=", "~=", "<>", "<", ">", "<=", ">=", "in"), 4),
    **dict.fromkeys(("eq", "ne", "lt", "le", "gt", "ge"), 4),
    **dict.fromkeys((":", "..", ";;"), 5),
    **dict.fromkeys(("+", "-", ".+", ".-"), SUM),
    **dict.fromkeys(("^", "**", ".^", ".**", "!"), POWER),
}
"""How tightly each operator binds. Any other binds as a product does."""
COMPARING = 4


@dataclass(eq=False, slots=True)
class Node:
    """By kind, with the children in brackets:

    number, run, name, string: only `text`. junk: a piece of a list that is no expression.
    list (rows), whose text is its bracket; row (entries); group (inner).
    call, index (head, *arguments); keyword (value); attribute (owner).
    unary, postfix (operand); binary (left, right); assign (target, value).
    block (*statements), which may not run, or run often if its text is "loop".
    test (condition); each (target, collection); return (*values).
    function (row of parameters, *statements).
    prose, opaque (*names and lists): a statement that is no code, or is not understood.
    """

    kind: str
    text: str
    line: int
    children: Sequence[Node] = ()
    marks: frozenset[str] = frozenset()
    """Of a list, which of "," ";" "..." it holds, and "beside" if a space parts two lists.

    R's attributes have the mark "$", since a dot is a letter there.
    """

    @property
    def items(self) -> list[Node]:
        """The entries of a list, in the order of reading."""
        return [item for row in self.children for item in row.children]

    def walk(self) -> Iterator[Node]:
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting.extend(reversed(node.children))


def listing(bracket: str, line: int, items: Sequence[Node]) -> Node:
    return Node("list", bracket, line, [Node("row", "", line, items)], frozenset(","))


def ungrouped(node: Node) -> Node:
    while node.kind == "group":
        node = node.children[0]
    return node


def path_of(node: Node) -> str | None:
    """`A` or `model.A`, if the node is no more than that."""
    if node.kind == "attribute":
        owner = path_of(node.children[0])
        return owner and f"{owner}{'$' if '$' in node.marks else '.'}{node.text}"
    return node.text if node.kind == "name" else None


def root_name(node: Node) -> str:
    """Return the name that an expression starts from, such as `x` in `x[0].T`, or else ""."""
    while node.kind in ("group", "index", "call", "postfix", "attribute"):
        node = node.children[0]
    return node.text if node.kind == "name" else ""


def called(node: Node) -> str:
    """The last name of what a call calls, such as `array` in `np.array(...)`."""
    is_named = node.kind == "call" and node.children[0].kind in ("name", "attribute")
    return node.children[0].text if is_named else ""


def arguments_of(call: Node) -> tuple[list[Node], dict[str, Node]]:
    arguments = call.children[1:]
    named = {node.text: node.children[0] for node in arguments if node.kind == "keyword"}
    return [node for node in arguments if node.kind != "keyword"], named


def spelled(node: Node, level: int = 0) -> str:
    """An expression as text without spaces, in brackets if it binds less tightly than `level`."""
    parts = node.children
    match node.kind:
        case "binary":
            own = LEVELS.get(node.text, PRODUCT)
            sign = "^" if node.text == "**" else node.text
            sign = f" {sign} " if sign.isalpha() else sign
            text = spelled(parts[0], own + (own == POWER)) + sign + spelled(parts[1], own + 1)
            return f"({text})" if own < level else text
        case "unary":
            text = node.text + spelled(parts[0], SIGN)
            return f"({text})" if level > SIGN else text
        case "postfix":
            return spelled(parts[0], POWER) + node.text
        case "attribute":
            return f"{spelled(parts[0], POWER)}.{node.text}"
        case "call" | "index":
            inner = ",".join(map(spelled, parts[1:]))
            return spelled(parts[0]) + (f"({inner})" if node.kind == "call" else f"[{inner}]")
        case "group":
            return f"({spelled(parts[0])})"
        case "string":
            return f'"{node.text}"'
    return "[…]" if parts else node.text
