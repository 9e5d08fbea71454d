"""The tree that scripts in every language are parsed into."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

ASSIGNING, SUM, PRODUCT, SIGN, POWER = 1, 7, 8, 9, 10
PRECEDENCE = {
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
    """One statement or expression of a script.

    These are the values of `kind`, each with its `children` in parentheses:

    number, run, name, string: only `text`. junk: a piece of a list that is no expression.
    list (rows), whose text is its bracket; row (entries); group (inner).
    call, index (head, *arguments); keyword (value); attribute (owner).
    unary, postfix (operand); binary (left, right); assign (target, value).
    block (*statements), which may not run, or may run often.
    test (condition); each (target, collection); return (*values).
    function (row of parameters, *statements).
    prose, opaque (*names and lists): a statement that is no code, or is not understood.
    import (*names), whose text is the top-level package.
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
        """Yield this node and all the nodes within it, in depth-first preorder."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting.extend(reversed(node.children))


def list_node(bracket: str, line: int, items: Sequence[Node]) -> Node:
    """Return a list node of one row of `items`, which is opened by `bracket` in `line`."""
    return Node("list", bracket, line, [Node("row", "", line, items)], frozenset(","))


def ungrouped(node: Node) -> Node:
    """Return an expression without the parentheses around it."""
    while node.kind == "group":
        node = node.children[0]
    return node


def dotted_name(node: Node) -> str | None:
    """Return the name that a node is, such as `A` or `model.A`, or None if it is more than that."""
    if node.kind == "attribute":
        owner = dotted_name(node.children[0])
        return owner and f"{owner}{'$' if '$' in node.marks else '.'}{node.text}"
    return node.text if node.kind == "name" else None


def root_name(node: Node) -> str:
    """Return the name that an expression starts from, such as `x` in `x[0].T`, or else ""."""
    while node.kind in ("group", "index", "call", "postfix", "attribute"):
        node = node.children[0]
    return node.text if node.kind == "name" else ""


def called(node: Node) -> str:
    """Return the last name that a call calls, such as `array` in `np.array(...)`, or else ""."""
    is_named = node.kind == "call" and node.children[0].kind in ("name", "attribute")
    return node.children[0].text if is_named else ""


def arguments_of(call: Node) -> tuple[list[Node], dict[str, Node]]:
    """Return the positional arguments of a call, and its keyword arguments by name."""
    arguments = call.children[1:]
    named = {node.text: node.children[0] for node in arguments if node.kind == "keyword"}
    return [node for node in arguments if node.kind != "keyword"], named


def as_text(node: Node, level: int = 0) -> str:
    """Return the expression `node` as text, with "[…]" in place of any list that has entries.

    Only operators that are words, such as `mod`, get spaces around them. `level` is a precedence
    as in `PRECEDENCE`: an operation that binds less tightly is put in parentheses, and for 0 none.
    """
    parts = node.children
    match node.kind:
        case "binary":
            own = PRECEDENCE.get(node.text, PRODUCT)
            sign = "^" if node.text == "**" else node.text
            sign = f" {sign} " if sign.isalpha() else sign
            left = as_text(parts[0], own + 1 if own == POWER else own)
            text = left + sign + as_text(parts[1], own + 1)
            return f"({text})" if own < level else text
        case "unary":
            text = node.text + as_text(parts[0], SIGN)
            return f"({text})" if level > SIGN else text
        case "postfix":
            return as_text(parts[0], POWER) + node.text
        case "attribute":
            return f"{as_text(parts[0], POWER)}.{node.text}"
        case "call" | "index":
            inner = ",".join(map(as_text, parts[1:]))
            return as_text(parts[0]) + (f"({inner})" if node.kind == "call" else f"[{inner}]")
        case "group":
            return f"({as_text(parts[0])})"
        case "string":
            return f'"{node.text}"'
    return "[…]" if parts else node.text
