"""The rule that judges one use of a matrix A.

The functions `after_...` take the role that a value has for A, and return that of the expression
around it. A harmless use ends in `Role.UNRELATED` or in a state. Another system is `Role.DERIVED`,
and is refused once it is kept. Whatever is not listed here is `Role.UNKNOWN`, and gets a warning.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from gfgraph.notation.matrices.scripts import vocabulary
from gfgraph.notation.matrices.scripts.constants import domain_of, integer, size_of
from gfgraph.notation.matrices.scripts.constructors import MODULO, MODULO_CALLS
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.scope import Domain, Scope, Variable
from gfgraph.notation.matrices.scripts.syntax import Node, arguments_of, as_text, called, ungrouped


class Role(Enum):
    """What a value is to the matrix A."""

    MATRIX = auto()
    """A itself."""
    POWER = auto()
    """A power of A, which may be applied to a state."""
    DERIVED = auto()
    """Another matrix, or the step of another system, that is made of A."""
    RECORD = auto()
    """A structure or a dictionary in which A is written out."""
    ROW = auto()
    """A row or a column, through which some languages can change A."""
    NUMBERS = auto()
    """One or more entries that are copied out of A."""
    IMAGE = auto()
    """The product A x, within the statement that works it out."""
    STATE = auto()
    """The product A x, once it is stored."""
    ALTERED = auto()
    """Something computed from A x. It matters only if it becomes the next x."""
    UNRELATED = auto()
    """The result of a harmless use, which is not looked at again."""
    UNKNOWN = auto()
    """The result of a use that cannot be judged, and gets a warning."""


MATRICES = (Role.MATRIX, Role.POWER, Role.DERIVED)
STEPPING = (*MATRICES, Role.IMAGE, Role.STATE, Role.UNKNOWN)
"""The values whose modulus or field is that of the system."""
PRODUCTS = ("*", "@", "%*%", ".", "·", ".*")
_STATES = (Role.STATE, Role.ALTERED)


class Operation(NamedTuple):
    """A binary operator, or a function that stands for one, as seen from the operand `own`."""

    operator: str
    own: Node
    other: Node
    is_left: bool
    """Whether `own` is the left operand."""
    modulus: str | None
    """What `own` is taken modulo, as in `own % 5` or `own & 255`, where that is known."""


def function_name(node: Node, scope: Scope) -> str:
    """Return the name of the library function or attribute that `node` uses, or else "".

    That is the last name, such as "dot" for `np.dot(A, x)` and "T" for `A.T`. A call of a variable
    that holds a field gives "gf", and `zip(*A)` gives "transpose". The result is "" for any other
    kind of node, for the script's own functions in `scope`, and for `max`, `min` and `add` of
    several arguments, which work entry by entry.
    """
    if node.kind != "call":
        return node.text if node.kind == "attribute" else ""
    name, count = scope.builtin_name(node), len(arguments_of(node)[0])
    head = scope.lookup(node.children[0])
    if head and isinstance(head.constant, Domain):
        return "gf"
    if scope.get(name, Variable()).function:  # a method of the script's own
        return ""
    if name == "zip" and count == 1:  # zip(*A)
        return "transpose"
    return "" if name in ("max", "min", "add") and count > 1 else name  # these work entrywise


def as_operation(own: Node, parent: Node, name: str, scope: Scope) -> Operation | None:
    """Return the expression `parent` as a binary operation on its child `own`, or else None.

    It is one if it is a binary operator, or a call that stands for one, such as `np.dot(A, x)` or
    `mod(A, 5)`. `name` is `function_name(parent, scope)`. The result holds the operator, both
    operands, whether `own` is the left one, and any modulus as text; `own & 255` counts as mod 256.
    """
    operator, operands = parent.text, list(parent.children)
    if parent.kind == "call":
        operator = "mod" if name in MODULO_CALLS else vocabulary.OPERATOR_FUNCTIONS.get(name, "")
        operands = operands[1:] if len(operands) > 2 else operands  # A.dot(x) has one argument
        for rule in operands[1:]:  # Mathematica's Modulus -> 5
            if rule.text == "->" and rule.kind == "binary" and rule.children[0].text == "Modulus":
                operator, operands = "Modulus", [operands[0], rule.children[1]]
    if parent.kind not in ("binary", "call") or not operator or len(operands) != 2:
        return None
    is_left = own is operands[0]
    other = ungrouped(operands[1] if is_left else operands[0])
    mask = integer(other, scope) if operator in ("bitand", "&") else None
    if mask is not None and mask > 0 and mask & (mask + 1) == 0:
        return Operation("mod", own, other, True, str(mask + 1))
    modulus = size_of(other, scope) if is_left and operator in (*MODULO, "Modulus") else None
    return Operation(operator, own, other, is_left, modulus)


def after_operation(role: Role, operation: Operation, scope: Scope) -> Role:
    """Return the role of the result of `operation`, given that `operation.own` has `role`.

    A role says how a value in a script relates to its matrix A. A times a plain vector x is
    `IMAGE`, a power of A is `POWER`, and most other arithmetic on A, or A x + b, is `DERIVED`,
    which means another system. A x keeps its role under a remainder. An operation of unknown effect
    gives `UNKNOWN`. `scope` tells whether the other operand is an integer or a matrix.
    """
    operator, other, is_left = operation.operator, operation.other, operation.is_left
    is_scalar = integer(other, scope) is not None
    if other.kind == "string" or operator == "Modulus":  # it is formatted or measured
        return Role.UNRELATED
    if role in MATRICES:
        if role is Role.DERIVED or not is_left:
            return Role.DERIVED
        if operator in PRODUCTS and not (is_scalar or is_matrix(other, scope)):
            is_step = operator != ".*" and _is_plain_state(other, scope)
            return Role.IMAGE if is_step else Role.UNKNOWN
        return Role.POWER if operator in ("^", "**", "%^%") else Role.DERIVED
    if role in (Role.ROW, Role.NUMBERS):
        return Role.UNKNOWN if operator in PRODUCTS and not is_scalar else Role.NUMBERS
    if operator in MODULO and is_left and role is not Role.RECORD:
        return role
    if role in _STATES or (role is Role.IMAGE and operator in ("==", "!=", "~=")):
        return Role.ALTERED
    is_affine = operator in ("+", "-", "xor") or (operator in PRODUCTS and is_scalar)
    return Role.DERIVED if role is Role.IMAGE and is_affine else Role.UNKNOWN


def after_use(role: Role, own: Node, parent: Node, name: str, scope: Scope) -> Role:
    """Return the role of the expression `parent`, given that its child `own` has `role`.

    A role says how a value in a script relates to its matrix A. `parent` must be no binary
    operation, and `name` is `function_name(parent, scope)`. Parentheses keep the role, a condition
    gives `UNRELATED`, and a list or a sign around A gives `DERIVED`, another matrix. An index is
    left to `after_indexing`, and a call to `_after_call`. A use of unknown effect gives `UNKNOWN`,
    or `ALTERED` if `own` is a stored A x or is computed from one.
    """
    head = scope.lookup(own)
    is_result = parent.kind == "call" and parent.children[0] is own and head and head.function
    if is_result or parent.kind in ("group", "row", "keyword", "block", "return", "function"):
        return role
    if parent.kind == "test":
        return Role.UNRELATED
    if parent.kind == "index" or _is_indexing(parent, scope):
        if own is parent.children[0]:
            return after_indexing(role, parent.children[1:], scope)
        return Role.UNKNOWN if role is Role.MATRIX else Role.ALTERED  # a look-up in a table
    if parent.kind in ("call", "attribute"):
        is_builtin = scope.language.is_python and own is not parent.children[0]
        if is_builtin and role is Role.MATRIX and as_text(parent.children[0]) in ("max", "min"):
            return Role.ROW
        return _after_call(role, name)
    if parent.kind not in ("list", "unary", "postfix") or role is Role.RECORD:
        return Role.ALTERED if role in _STATES else Role.UNKNOWN
    is_table = parent.kind == "list" and (role is Role.ROW or own.children[-1].kind == "list")
    if role in MATRICES or (is_table and role in (Role.ROW, Role.NUMBERS)):
        return Role.DERIVED
    negated = {Role.IMAGE: Role.DERIVED, Role.STATE: Role.ALTERED} if parent.text == "-" else {}
    return negated.get(role, role)


def _after_call(role: Role, name: str) -> Role:
    """Return the role of the result of the function `name`, given an argument that has `role`.

    A role says how a value in a script relates to its matrix A. A function that only shows or
    measures, such as `rank`, gives `UNRELATED`, and one that makes a matrix of A, such as `inv`,
    gives `DERIVED`. An unknown function gives `ALTERED` for a stored A x or a value computed from
    one, `NUMBERS` for entries copied out of A, and otherwise `UNKNOWN`.
    """
    lower = name.lower()
    if name in ("enumerate", "zip", "invisible", "try") or (lower, role) == ("sum", Role.UNKNOWN):
        return role
    if lower in ("sum", "rowsums", "colsums") and role in (Role.DERIVED, Role.IMAGE):
        return Role.ALTERED  # the sums of an entrywise product may be the next state
    if lower in vocabulary.OBSERVERS:
        return Role.UNRELATED
    if role in MATRICES and lower in vocabulary.MATRIX_BUILDERS | vocabulary.CONVERSIONS:
        return Role.UNKNOWN if name in ("map", "Map", "List") else Role.DERIVED
    if role is Role.NUMBERS or (lower in vocabulary.CONVERSIONS and role is not Role.RECORD):
        return role
    if name in vocabulary.COLLECTORS and role in (Role.IMAGE, Role.STATE):
        return Role.STATE
    return Role.ALTERED if role in _STATES else Role.UNKNOWN


def after_indexing(role: Role, indices: Sequence[Node], scope: Scope) -> Role:
    """Return the role of `value[indices]`, given that `value` has `role`.

    A role says how a value in a script relates to its matrix A. Of A or its power, slices alone
    select `DERIVED`, one single position a `ROW`, and two `NUMBERS`. Of a `ROW`, a position selects
    `NUMBERS`. Of A x, stored or not, the result is `STATE`, or `ALTERED` if only partial slices
    select from it. A `RECORD` gives `UNKNOWN`, and any other role stays. `scope` tells a position
    from a list of them.
    """
    indices = [index for index in indices if as_text(index) not in (":", "()")]  # a whole axis
    count = sum(_is_one_position(index, scope) for index in indices)
    if role in (Role.MATRIX, Role.POWER):
        return {0: Role.DERIVED, 1: Role.ROW}.get(count, Role.NUMBERS)
    if role in (Role.IMAGE, Role.STATE):
        return Role.ALTERED if indices and not count else Role.STATE
    if role is Role.ROW and count:
        return Role.NUMBERS
    return Role.UNKNOWN if role is Role.RECORD else role


def _is_one_position(index: Node, scope: Scope) -> bool:
    """Guess from its form whether the expression `index` selects a single row or column.

    A name does, unless `scope` has a written-out list for it. So does a number, a sum, difference,
    product or remainder, anything in parentheses, a unary operation, an index or a call, whatever
    its value. Anything else, such as a range, a list or a comparison, does not.
    """
    if variable := scope.lookup(index):
        return variable.candidate is None
    if index.kind == "binary":
        return index.text in ("+", "-", "*", *MODULO)
    return index.kind in ("name", "number", "unary", "group", "index") or bool(called(index))


def is_matrix(node: Node, scope: Scope) -> bool:
    """Return whether a value is seen to be a square matrix, and so no state."""
    variable = scope.lookup(node)
    return variable.is_matrix if variable else called(node).lower().startswith(("eye", "identity"))


def _is_plain_state(node: Node, scope: Scope) -> bool:
    """Return whether `node`, the right factor of A * node, is a vector taken as it is.

    A variable is, as is a part, a conversion, a remainder or a list of variables, and a new vector
    such as `ones(n, 1)`. `x + 1` and an unknown call `f(x)` are not. Names are looked up in
    `scope`.
    """
    name, parts = function_name(node, scope), node.children
    if name in vocabulary.VECTOR_BUILDERS or integer(node, scope) is not None:
        return True
    if node.kind == "index" or _is_indexing(node, scope) or node.text in MODULO:
        parts = parts[:1]
    elif node.kind in ("binary", "unary", "call") and not (
        name.lower() in vocabulary.CONVERSIONS or name in MODULO_CALLS
    ):
        return domain_of(node, scope) is not None and node.text not in ("+", "-")
    return all(_is_plain_state(part, scope) for part in parts)


def _is_indexing(node: Node, scope: Scope) -> bool:
    """Return whether `node` is written as a call but selects from an array, as `x(:, t)` does.

    It does if the called name is a variable in `scope` that is no function and no constant, or if
    the name is not set and an argument is a bare colon. A node that is no call gives False.
    """
    if node.kind != "call":
        return False
    head = scope.lookup(node.children[0])
    if head is None:
        return any((part.kind, part.text) == ("junk", ":") for part in node.children)
    return head.function is None and head.constant is None


def passed_arguments(call: Node, scope: Scope) -> Iterator[tuple[Node, Node]]:
    """Yield each parameter with its argument, if `call` calls one of the script's own functions.

    Both are syntax nodes, matched by position and then by keyword. The function is looked up in
    `scope`; any other node yields nothing.
    """
    own = scope.lookup(call.children[0]) if call.kind == "call" else None
    if own and own.function:
        parameters, (given, named) = own.function.children[0].children, arguments_of(call)
        yield from zip(parameters, given, strict=False)
        yield from ((each, named[each.text]) for each in parameters if each.text in named)


def changed_arguments(call: Node, language: Language) -> list[Node]:
    """Return the nodes of the values that `call`, a "call" node, is known to change in place.

    Examples are the A of `A.sort()`, `fill_diagonal(A, 0)`, `out=A` and Magma's `~A`. The list is
    empty for any function that is not known to change anything.
    """
    head, name, (given, named) = call.children[0], called(call), arguments_of(call)
    targets = [named["out"]] if "out" in named else []
    if language is Language.MAGMA:
        targets += [node.children[0] for node in given if (node.kind, node.text) == ("unary", "~")]
    if head.kind == "attribute" and (name in vocabulary.MUTATING_METHODS or "inplace" in named):
        targets += head.children
    if not language.passes_copies and (name in vocabulary.MUTATING_FUNCTIONS or "!" in name):
        targets += given[:1]
    return targets


def changed_part(target: Node, scope: Scope) -> Node:
    """Return the node of the variable that an assignment to the expression `target` changes.

    For `A[0][1]`, `A.flat` or R's `diag(A)` that is the node of `A`. Indices, attributes and such
    calls are stripped until a variable in `scope` is reached. If none is, the result is what
    remains, such as an unset name or Python's `f(x)`.
    """
    language = scope.language
    while scope.lookup(target) is None and target.kind in ("call", "index", "attribute"):
        head, *arguments = target.children
        if target.kind == "call" and language.is_python and head.text != "diag":
            break
        # R's `diag(A) <- 0` changes its argument, but MATLAB's `B(A) = 0` makes a new array.
        is_function = language is not Language.MATLAB or head.text == "diag"
        is_function &= language is Language.R or scope.lookup(head) is None
        target = arguments[0] if called(target) and is_function and arguments else head
    return target


def sets_labels(target: Node, value: Node) -> bool:
    """Return whether R's `target <- value` only sets labels, or a numeric storage mode."""
    is_numeric = value.kind == "string" and value.text in ("integer", "double", "numeric")
    is_label = called(target) in ("names", "rownames", "colnames", "dimnames", "row.names")
    return is_label or (called(target) in ("storage.mode", "mode") and is_numeric)


def is_exit(node: Node) -> bool:
    """Return whether a statement leaves the script, a loop or one round of it."""
    is_word = node.kind == "name" and node.text != "q"
    return (node.text if is_word else called(node)) in vocabulary.EXITS
