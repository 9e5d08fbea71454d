"""Work out the integers, fields and elements that a script names. Nothing is run."""

from __future__ import annotations

import operator
import re
from dataclasses import replace

from gfgraph.core.limits import MAX_FIELD_BITS
from gfgraph.core.numbers.field import field_order, make_field
from gfgraph.notation.matrices.elements import evaluate_gap_elements, is_gap_element
from gfgraph.notation.matrices.found_matrices import CONWAY, UNKNOWN_MODULUS, ParsedMatrix
from gfgraph.notation.matrices.scripts import vocabulary
from gfgraph.notation.matrices.scripts.scope import (
    Constant,
    Domain,
    FieldGenerator,
    MatrixSpace,
    Scope,
)
from gfgraph.notation.matrices.scripts.syntax import Node, arguments_of, as_text, called, ungrouped
from gfgraph.notation.matrices.stated_fields import (
    binary_polynomial,
    check_entries_in_prime_field,
    normalize_modulus,
    with_stated_field,
    with_stated_ring,
)

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_ONE_ROOT = re.compile(r"Z\([0-9,^]+\)")
_MOST_BITS = 2 * MAX_FIELD_BITS


def constant(node: Node, scope: Scope) -> Constant | None:
    """Return the integer, field, ring, matrix space or element that an expression stands for.

    The result is None if it cannot be worked out from the variables in `scope`. A field or a ring
    is a `Domain`, a set of matrices a `MatrixSpace`, a field's generator a `FieldGenerator`, and
    any other element its text in GAP's notation, such as "Z(4)^2".
    """
    node = ungrouped(node)
    if variable := scope.lookup(node):
        return variable.constant
    if (number := integer(node, scope)) is not None:
        return number
    if node.kind == "binary" and node.text == "mod" and node.children[0].text == "Integers":
        return Domain(size_of(node.children[1], scope), is_ring=True)
    if node.kind in ("call", "binary", "unary") and is_gap_element(text := entry_text(node, scope)):
        return text
    return _constant_of_call(node, scope) if node.kind == "call" else None


def domain_of(node: Node, scope: Scope) -> Domain | None:
    """Return the field or ring that a value is made in, as by `vector(GF(5), ...)` or `Z(5)`.

    That is the first one of known size that `node` or a part of it has, with names looked up in
    `scope`. The result is None if there is none, or if `node` only measures a value, as `rank(A)`
    does.
    """
    is_observer = (called(node) or node.text).lower() in vocabulary.OBSERVERS
    if is_observer and node.kind in ("call", "attribute"):
        return None
    if variable := scope.lookup(node):
        return variable.domain
    value = constant(node, scope) if node.kind in ("call", "binary") else None
    if node.kind == "run" and "Z" in (first := node.text.replace(",", " ").split()[0]):
        value = first
    if called(node) == "gf" and node.children[2:] and (degree := integer(node.children[2], scope)):
        return Domain(f"2^{degree}")
    if isinstance(value, str):
        stated = evaluate_gap_elements([value])[0]
        return Domain(stated.ring or stated.field, is_ring=bool(stated.ring))
    domain = value.domain if isinstance(value, MatrixSpace | FieldGenerator) else value
    if isinstance(domain, Domain):
        return domain if domain.size else None
    return next(filter(None, (domain_of(part, scope) for part in node.children)), None)


def integer(node: Node, scope: Scope) -> int | None:
    """Return the value of an integer expression in +, -, * and ^, or None if it is not known.

    Names are looked up in `scope`. The result is also None for a negative exponent, and for numbers
    far beyond any field's size: a literal of more than 700 digits, an operand of more than
    `_MOST_BITS` bits, or a power of about twice as many bits.
    """
    node = ungrouped(node)
    if node.kind == "number":
        digits = re.fullmatch(r"([0-9]{1,700})(?:\.0*|L)?|(0[xXbB]\w{1,700})", node.text)
        return None if digits is None else int(digits[1]) if digits[1] else int(digits[2], 0)
    if variable := scope.lookup(node):
        return variable.constant if isinstance(variable.constant, int) else None
    if node.kind not in ("unary", "binary"):
        return None
    right = integer(node.children[-1], scope)
    left = 0 if node.kind == "unary" or right is None else integer(node.children[0], scope)
    if left is None or right is None or max(abs(left), abs(right)).bit_length() > _MOST_BITS:
        return None
    if node.text in ("^", "**") and 0 <= right * left.bit_length() <= 2 * _MOST_BITS and right >= 0:
        return left**right
    return _ARITHMETIC[node.text](left, right) if node.text in _ARITHMETIC else None


def size_of(node: Node, scope: Scope) -> str | None:
    """Return the value of the integer expression `node` as text, such as "7", or None if unknown.

    Names are looked up in `scope`. An outermost power stays one, as in "2^8", for the sake of
    messages. It is not checked that a field or ring of this size exists.
    """
    node = ungrouped(node)
    if node.kind == "binary" and node.text in ("^", "**", "xor"):
        base, exponent = (integer(part, scope) for part in node.children)
        return None if base is None or exponent is None else f"{base}^{exponent}".removesuffix("^1")
    number = integer(node, scope)
    return None if number is None else str(number)


def entry_text(node: Node, scope: Scope) -> str:
    """Return an entry as text, with GAP's elements in place of the variables that hold them.

    Variables are looked up in `scope`: after `z := Z(4)`, the entry `z^2` gives "Z(4)^2". Integer
    variables are replaced only in an entry that has a `Z(`, and other names stay.
    """
    if node.kind in ("number", "junk"):
        return node.text

    def written_out(name: re.Match[str]) -> str:
        value = scope[name[1]].constant if name[1] in scope else None
        if isinstance(value, int) and "Z(" in text:  # as in Z(p)^0
            return f"{value}{name[2]}"
        if not isinstance(value, str):
            return name[0]
        is_whole = name[0] == text and not name[2]
        return (value if is_whole or _ONE_ROOT.fullmatch(value) else f"({value})") + name[2]

    text = as_text(node)
    return re.sub(r"(?<![\w.])([^\W\d]\w*+)(?!\()(\^?)", written_out, text)


def _constant_of_call(call: Node, scope: Scope) -> Constant | None:
    """Return the constant that a call such as `GF(4)`, `One(F)` or `GL(3, 5)` makes, or None.

    A field or a ring gives a `Domain`, a group or a space of matrices a `MatrixSpace`, `F.gen()` a
    `FieldGenerator`, and `One` or `Zero` the element as text in GAP's notation.
    """
    name, head = scope.builtin_name(call), call.children[0]
    arguments, named = arguments_of(call)
    if name in ("gen", "gens") and head.kind == "attribute" and not arguments:
        owner = constant(head.children[0], scope)
        return FieldGenerator(owner) if isinstance(owner, Domain) else None
    sizes = [named["order"]] if "order" in named else arguments
    if not sizes:
        return None
    if name in vocabulary.RINGS:
        return Domain(size_of(sizes[0], scope), is_ring=True)
    if name in vocabulary.FIELDS:
        return _field(sizes, named, scope)
    values = [constant(argument, scope) for argument in arguments[:3]]
    match values:
        case [Domain(str(order), is_ring)] if name in ("One", "Zero"):
            unit = int(name == "One")
            is_prime = is_ring or make_field(order).degree == 1
            return f"ZmodnZObj({unit},{field_order(order)})" if is_prime else f"{unit}*Z({order})^0"
        case [int(size), int(order)] if name in vocabulary.GROUPS:
            return MatrixSpace(Domain(str(order)), size, size)
        case [int(size), Domain() as domain] if name in vocabulary.GROUPS:
            return MatrixSpace(domain, size, size)
        case [ring, int(rows), int(columns)] | [ring, int(rows) as columns]:
            if name in vocabulary.SPACES:
                unknown = None if is_plain_ring(arguments[0]) else Domain(None)
                return MatrixSpace(ring if isinstance(ring, Domain) else unknown, rows, columns)
    return None


def is_plain_ring(node: Node) -> bool:
    """Return whether an expression names the integers or the rationals."""
    return as_text(node) in ("ZZ", "QQ", "Integers()", "Rationals()", "Integers", "Rationals")


def _field(arguments: list[Node], named: dict[str, Node], scope: Scope) -> Domain:
    """Return the field that a script's call such as `GF(2, 8)` or `GF(4, modulus=f)` makes.

    `arguments` are the positional arguments, at least one: the size or the prime, and then perhaps
    a degree or a name. `named` are the keyword arguments, and names are looked up in `scope`. The
    result's size is text such as "2^8", or None if it cannot be worked out. Its modulus is the text
    of a polynomial, `CONWAY` if none is given, or `UNKNOWN_MODULUS` if the arguments are not
    understood.
    """
    size, rest = size_of(arguments[0], scope), arguments[1:]
    if rest and (degree := integer(rest[0], scope)) is not None:
        size, rest = f"{size}^{degree}" if size and size.isdecimal() else None, rest[1:]
    elif rest and rest[0].kind != "string":  # a polynomial, or a degree that is not known
        return Domain(None, modulus=UNKNOWN_MODULUS)
    given = named.get("irreducible_poly") or named.get("modulus")
    others = named.keys() - vocabulary.FIELD_OPTIONS - {"irreducible_poly", "modulus"}
    if others or any(node.kind != "string" for node in rest):
        return Domain(size, modulus=UNKNOWN_MODULUS)
    return Domain(size, modulus=CONWAY if given is None else _modulus(given, size, scope))


def _modulus(node: Node, size: str | None, scope: Scope) -> str:
    """Return the text of the polynomial that `node` gives as the modulus of GF(`size`).

    `node` is a string, a polynomial or, in characteristic 2, an integer whose bits are the
    coefficients. `size` is text such as "2^8", or None if it is not known. The result is like "x^2
    + x + 1", or is `CONWAY` for the string "conway", or `UNKNOWN_MODULUS` for anything else.
    """
    if scope.builtin_name(node) == "Str" and len(node.children) > 1:
        node = node.children[1]
    if node.kind == "string":
        return CONWAY if node.text == "conway" else normalize_modulus(node.text)
    if (number := integer(node, scope)) is not None:
        is_binary = size is not None and make_field(size).characteristic == 2
        return binary_polynomial(number) if is_binary and number > 0 else UNKNOWN_MODULUS
    names = [scope.lookup(part) for part in node.walk() if part.kind == "name"]
    is_open = all(name is None or name.constant is None for name in names)
    is_polynomial = node.kind == "binary" and is_open
    return normalize_modulus(as_text(node)) if is_polynomial else UNKNOWN_MODULUS


def in_domain(matrix: ParsedMatrix, domain: Domain | None) -> ParsedMatrix:
    """Return `matrix` as Sage, Magma and GAP convert it into `domain`, or as it is for None.

    `domain` is a field or a ring, which is recorded on the result; the entries are not changed.
    Those programs send the integer n to 1 + ... + 1, also in GF(p^k).

    Raises:
        InputError: If the matrix states another field, or an integer entry over GF(p^k) lies
            outside 0 to p - 1.
    """
    if domain is None:
        return matrix
    if domain.size and domain.is_ring:
        return with_stated_ring(matrix, domain.size)
    if matrix.letters:
        return with_stated_field(matrix, domain.size, domain.modulus)
    if matrix.modulus == CONWAY:  # GAP's elements are no integers
        return with_stated_field(matrix, domain.size)
    own_modulus = None if domain.modulus in (CONWAY, UNKNOWN_MODULUS) else domain.modulus
    matrix = replace(with_stated_field(matrix, domain.size, own_modulus), counts_ones=True)
    if domain.size:
        check_entries_in_prime_field(matrix, make_field(domain.size))
    return matrix
