"""Read the expressions that write a matrix out, such as `np.array([[1, 2], [3, 4]]).T`.

Only the constructors and conversions below are understood.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.values.arrays import exact_array
from gfgraph.notation.matrices.elements import evaluate_gap_elements, parse_terms
from gfgraph.notation.matrices.found_matrices import UNKNOWN_MODULUS, ParsedMatrix
from gfgraph.notation.matrices.rows import reshape_entries, transpose_entries
from gfgraph.notation.matrices.scripts.constants import (
    constant,
    in_domain,
    integer,
    is_plain_ring,
    size_of,
)
from gfgraph.notation.matrices.scripts.entries import Row, entries_of, is_literal, rows_of
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.scope import Candidate, Domain, MatrixSpace, Scope
from gfgraph.notation.matrices.scripts.syntax import (
    Node,
    arguments_of,
    as_text,
    called,
    dotted_name,
    ungrouped,
)
from gfgraph.notation.matrices.stated_fields import (
    with_matlab_field,
    with_stated_field,
    with_stated_ring,
)

MODULO = ("%", "%%", "mod")
MODULO_CALLS = ("mod", "Mod", "rem", "remainder", "fmod", "modp", "PolynomialMod")

_SAME = re.compile(
    r"(?:as)?array|(?:as\.?)?matrix|mat|Matrix|(?:Imm|M)utable(?:Dense)?Matrix|tensor|DataFrame"
    r"|u?int(?:8|16|32|64)?|double|single|logical|sparse|full|sym|print|disp|Display|Mat|fmpz_mat"
    r"|(?:Matrix|Table)Form|SparseArray|c[sr][rc]_(?:matrix|array)|copy"
    r"|Immutable|tolist|toarray"
)
_TRANSPOSES = re.compile(r"c?[tT]ranspose|TransposedMat(?:Mutable)?|t")
_DTYPE = re.compile(r'"?(?:\w+\.)?(?:u?int|float|object|bool)(?:8|16|32|64|_)?"?')
_TYPE = re.compile(r"(?<![a-zA-Z])(u?int|float|bool|logical|double|single)([0-9]{0,2})_?\b")
_FIELD_NAME = re.compile(r"(?:galois\.)?(?:GF\w*|gf|F[0-9pq]*|K)")


class NotAMatrixError(Exception):
    """The expression is none of those that are known to write a matrix out."""


class MatrixReader:
    """A reader for one expression that may write a matrix out, or convert an earlier one.

    With `takes_lists` false, it accepts only conversions of a matrix that `scope` already holds.
    """

    def __init__(self, scope: Scope, *, takes_lists: bool = True) -> None:
        self.scope, self.language, self.takes_lists = scope, scope.language, takes_lists
        self.source: Candidate | None = None
        """The earlier matrix that the expression starts from, if not from a list."""
        self.has_entries = False
        """Whether the list has been read, so that a later refusal lacks a place."""

    def read(self, node: Node) -> ParsedMatrix:
        """Return the matrix that the expression `node` gives, with any field that it states.

        The expression is a list of entries or a variable that holds an earlier matrix, perhaps
        within known constructors, conversions and transposes. For a variable, `self.source` is set
        to that matrix's record. `self.has_entries` is set once the entries are read.

        Raises:
            NotAMatrixError: If the expression is not known to give a matrix.
            InputError: If it is, but its entries, shape or field are faulty.
        """
        node, scope = ungrouped(node), self.scope
        variable = scope.lookup(node)
        if variable and variable.candidate and variable.candidate.written:
            self.source = variable.candidate
            self.has_entries = True
            return variable.candidate.written
        if (
            self.takes_lists
            and is_literal(node, scope)
            and (node.kind == "list" or scope.builtin_name(node))
        ):
            return self._list(node)
        if node.kind == "call":
            return self._call(node)
        if (node.kind, node.text) in (("postfix", "'"), ("postfix", ".'"), ("attribute", "T")):
            return transpose_entries(self.read(node.children[0]))
        if node.kind == "binary":
            return self._binary(node.text, *node.children)
        raise NotAMatrixError

    def _entries(self, rows: Sequence[Row]) -> ParsedMatrix:
        """Return the matrix whose entries are the expressions in `rows`; no row may be empty.

        `self.has_entries` is set if they can be read. Faulty entries, or rows of different lengths,
        raise `InputError`. A reader that was made with `takes_lists=False`, to accept only earlier
        matrices, raises `NotAMatrixError`.
        """
        if not self.takes_lists:
            raise NotAMatrixError
        self.has_entries = False
        matrix = entries_of(rows, self.scope)
        self.has_entries = True
        return matrix

    def _list(self, node: Node) -> ParsedMatrix:
        """Return the matrix that `node`, a list in brackets or R's `c(...)`, writes out.

        Inner lists are rows, except in Maple's `<a | b>`, where they are columns. A flat list is
        one row, unless semicolons or line ends divide it. Faulty entries raise `InputError`, and
        angle brackets that mix rows and columns raise `NotAMatrixError`.
        """
        matrix = self._entries(rows_of(node, self.language))
        if node.text != "<":
            return matrix
        if node.marks >= {";", "|"}:
            raise NotAMatrixError
        has_rows = all("|" in item.marks and "," not in item.marks for item in node.items)
        has_columns = all(item.marks <= {","} for item in node.items)
        if "|" in node.marks and has_columns:
            return replace(matrix, entries=matrix.entries.T)
        if ("|" not in node.marks and has_rows) or node.items[0].kind != "list":
            return matrix
        raise NotAMatrixError

    def _binary(self, operator: str, left: Node, right: Node) -> ParsedMatrix:
        """Return the matrix of `left operator right`: a remainder, or a conversion into a field.

        The forms are `A % 5`, `A %% 5`, `A mod 5`, Magma's `space ! list`, and a product with one
        of GAP's elements, such as `A * Z(5)^0`. Any other raises `NotAMatrixError`.
        """
        if operator in MODULO:
            is_word = operator == "%" and right.kind == "name" and len(right.text) > 1
            if is_word and right.text not in self.scope:  # a comment of one word
                return self.read(left)
            return self._modulo(left, right)
        if operator == "!" and isinstance(space := constant(left, self.scope), MatrixSpace):
            return self._in_space(space, right)
        if operator == "*":
            for scalar, matrix in ((right, left), (left, right)):
                if (scaled := self._scaled(ungrouped(scalar), matrix)) is not None:
                    return scaled
        raise NotAMatrixError

    def _scaled(self, scalar: Node, node: Node) -> ParsedMatrix | None:
        """Return the matrix expression `node` times `scalar`, a field element in GAP's notation.

        GAP brings integers into a field by a product such as `A * One(F)` or `A * Z(4)`, and the
        result records that field. It is None if `scalar` is no such element, as a plain integer is
        not. `NotAMatrixError` is raised if `node` is no matrix, or if its entries cannot be scaled
        here, as `a+1` cannot. Faulty entries or a conflict of fields raise `InputError`.
        """
        name = self.scope.builtin_name(scalar)
        is_one = name in ("One", "Identity") and len(scalar.children) == 2
        element = constant(scalar.children[1] if is_one else scalar, self.scope)
        if is_one and not isinstance(element, str):
            return in_domain(self.read(node), self._domain(scalar.children[1]))
        if not isinstance(element, str):
            return None
        matrix, (stated, values) = self.read(node), evaluate_gap_elements([element])
        if matrix.letters:
            raise NotAMatrixError
        if is_one or values[element] == 1:
            domain = Domain(stated.ring or stated.field, is_ring=bool(stated.ring))
            return replace(in_domain(matrix, domain), extends=stated.extends and not matrix.modulus)
        terms = parse_terms(element)
        if matrix.modulus or matrix.ring or not terms:
            raise NotAMatrixError
        cells = {
            entry: "".join(f"{int(entry) * t.times:+}*{t.root}^{t.power}" for t in terms)
            for entry in set(matrix.entries.flat)
        }
        values = evaluate_gap_elements(cells.values())[1]
        entries = exact_array([values[cells[entry]] for entry in matrix.entries.flat])
        matrix = with_stated_field(matrix, stated.field)
        return replace(stated, entries=entries.reshape(matrix.entries.shape), notes=matrix.notes)

    def _modulo(self, node: Node, modulus: Node) -> ParsedMatrix:
        """Return the matrix that `node` gives, recorded as being over the integers mod `modulus`.

        The entries are not reduced. If `modulus` is an unset name or a function's parameter, no
        field or ring is recorded.

        Raises:
            NotAMatrixError: If `node` is no matrix, or any other modulus cannot be worked out.
            InputError: If the entries are faulty, or the matrix states another field or ring.
        """
        size, variable = size_of(modulus, self.scope), self.scope.lookup(ungrouped(modulus))
        is_open = ungrouped(modulus).kind == "name" and (variable is None or variable.is_parameter)
        if not (size or is_open) or ungrouped(modulus).text == "xor":
            raise NotAMatrixError
        matrix = self.read(node)
        return with_stated_ring(matrix, size) if size else replace(matrix, counts_ones=True)

    def _domain(self, node: Node) -> Domain | None:
        """Return the field or ring that `node` names, or None for the integers and rationals.

        A name or a call whose value is not known gives a `Domain` with the size None. Anything
        else, such as a number or a matrix, raises `NotAMatrixError`.
        """
        value = constant(node, self.scope)
        if isinstance(value, Domain) or is_plain_ring(node):
            return value if isinstance(value, Domain) else None
        if value is None and node.kind in ("name", "call") and not is_literal(node, self.scope):
            variable = self.scope.lookup(node)
            if variable is None or not variable.candidate:
                return Domain(None)
        raise NotAMatrixError

    def _counts(self, nodes: list[Node]) -> tuple[int, int]:
        """Return (rows, columns) from one or two integer arguments, or from one list of them.

        A count that is left out, or is -1 or `[]`, becomes 0, which stands for as many as it takes.

        A count that is unknown, is 0 or is below -1 raises `NotAMatrixError`, as do more than two.
        """
        if len(nodes) == 1 and (nodes[0].kind == "list" or called(nodes[0]) == "c"):
            nodes = nodes[0].items if nodes[0].kind == "list" else list(nodes[0].children[1:])
        counts = [integer(n, self.scope) if n.kind != "list" or n.children else -1 for n in nodes]
        if not 0 < len(counts) <= 2 or not all(count and count >= -1 for count in counts):
            raise NotAMatrixError
        rows, columns, *_ = (max(0, count or 0) for count in (*counts, -1))
        return rows, columns

    def _in_space(self, space: MatrixSpace, node: Node) -> ParsedMatrix:
        """Return the matrix `node` with the shape and the field of a matrix space."""
        return in_domain(self._shaped(node, (space.rows, space.columns)), space.domain)

    def _shaped(self, node: Node, counts: tuple[int, int]) -> ParsedMatrix:
        """Return the matrix `node` with the shape `counts`, which is (rows, columns).

        A flat list fills the rows in turn, and a count of 0 stands for as many as it takes. The
        wrong number of entries raises `InputError`, and a list of rows that has another shape
        raises `NotAMatrixError`.
        """
        matrix = self.read(node)
        result = reshape_entries(matrix, *counts)
        is_flat = ungrouped(node).kind == "list" and ungrouped(node).items[0].kind != "list"
        if not is_flat and len(matrix.entries) not in (1, len(result.entries)):
            raise NotAMatrixError
        return matrix if matrix.entries.shape == result.entries.shape else result

    def _call(self, call: Node) -> ParsedMatrix:
        """Return the matrix that a call of a known constructor, conversion or method gives.

        Examples are `np.array(rows)`, `matrix(GF(5), 2, 2, entries)` and `A.change_ring(F)`. Any
        other call raises `NotAMatrixError`, and faulty entries raise `InputError`.
        """
        head, name = call.children[0], self.scope.builtin_name(call)
        arguments, named = arguments_of(call)
        is_method = name == "matrix" and head.children
        owner = constant(head.children[0] if is_method else head, self.scope)
        if isinstance(owner, MatrixSpace) and len(arguments) == 1 and not named:
            return self._in_space(owner, arguments[0])
        if head.kind == "attribute" and not self._is_package(head.children[0]):
            arguments.insert(0, head.children[0])
            if name in ("change_ring", "view") and len(arguments) == 2:
                convert = in_domain if name == "change_ring" else _in_galois
                domain = self._domain(arguments[1])
                return convert(self.read(arguments[0]), domain)
            if name == "astype" and len(arguments) == 2:
                name = "array"
        matrix = self._shaping_call(name, arguments, named)
        return matrix or self._converting_call(call, name, arguments, named)

    def _is_package(self, node: Node) -> bool:
        """Return whether the owner of a method is a name such as `np`, and no matrix."""
        variable = self.scope.get((dotted_name(node) or "").partition(".")[0])
        return dotted_name(node) is not None and not (variable and variable.candidate)

    def _shaping_call(
        self, name: str, given: list[Node], named: dict[str, Node]
    ) -> ParsedMatrix | None:
        """Return the matrix of a call that sets a shape or a ring, or None for any other call.

        The function `name`, such as `matrix`, `reshape` or `mod`, has the positional arguments
        `given` and the keyword arguments `named`.

        A known function whose arguments are not understood may raise `NotAMatrixError`, and faulty
        entries or a shape that they do not fill raise `InputError`.
        """
        if not given:
            return None
        first, last = given[0], given[-1]
        is_placed = name in ("matrix", "Matrix", "ImmutableMatrix") and named.keys() <= {"sparse"}
        if is_placed and given[1:] and not _DTYPE.fullmatch(as_text(last)):
            is_count = integer(first, self.scope) is not None and name != "ImmutableMatrix"
            size = size_of(first, self.scope) if name == "ImmutableMatrix" else None
            domain = None if is_count else Domain(size) if size else self._domain(first)
            counts = given[:-1] if is_count else given[1:-1]
            matrix = self._shaped(last, self._counts(counts)) if counts else self.read(last)
            return in_domain(matrix, domain)
        if named:
            return None
        if _TRANSPOSES.fullmatch(name) and len(given) == 1:
            return transpose_entries(self.read(first))
        if name in MODULO_CALLS and len(given) == 2:
            return self._modulo(*given)
        if name == "ChangeRing" and len(given) == 2:
            return in_domain(self.read(first), self._domain(last))
        if name == "reshape" and self.language is not Language.PASTE:  # the order is not known
            by_column = not self.language.is_python
            return reshape_entries(self.read(first), *self._counts(given[1:]), by_column=by_column)
        if name in ("nmod_mat", "fmpz_mod_mat", "fmpz_mat"):
            return self._flint(name, given)
        return self._matlab_array(given) if name == "gf" and len(given) in (2, 3) else None

    def _flint(self, name: str, given: list[Node]) -> ParsedMatrix:
        """Return the matrix of python-flint's constructor `name` with the arguments `given`.

        `name` is "fmpz_mat", "nmod_mat" or "fmpz_mod_mat". The arguments are a list of rows, or two
        counts and a flat list; the last two constructors then take a modulus or its context. Other
        arguments raise `NotAMatrixError`.
        """
        domain = None
        if name != "fmpz_mat":
            *given, last = given
            size = size_of(last, self.scope)
            domain = Domain(size, is_ring=True) if size else self._domain(last)
        if len(given) not in (1, 3):
            raise NotAMatrixError
        if len(given) == 1:
            return in_domain(self.read(given[0]), domain)
        return self._in_space(MatrixSpace(domain, *self._counts(given[:2])), given[2])

    def _matlab_array(self, given: list[Node]) -> ParsedMatrix:
        """Return the matrix of MATLAB's `gf(A, m)` or `gf(A, m, p)`, from its arguments `given`.

        It is recorded as being over GF(2^m), with the modulus p or else MATLAB's default. An A that
        is no matrix raises `NotAMatrixError`, and faulty entries or an unknown m `InputError`.
        """
        matrix, degree = self.read(given[0]), integer(given[1], self.scope)
        if degree is None:
            name = format_value(as_text(given[1]))
            raise InputError(f"the degree {name} is not known; write it as a number")
        modulus = None
        if given[2:]:
            modulus = str(integer(given[2], self.scope) or as_text(given[2])).strip('"')
        return with_matlab_field(matrix, str(degree), modulus)

    def _converting_call(
        self, call: Node, name: str, given: list[Node], named: dict[str, Node]
    ) -> ParsedMatrix:
        """Return the matrix of a `call` that changes only its type, as `int32(A)` or `GF(A)` does.

        The function `name` has the positional arguments `given`, the first of which is the matrix,
        and the keyword arguments `named`, from which "order" and "sparse" are removed in place. Any
        field that the call states is recorded. Any other call raises `NotAMatrixError`, and entries
        that are faulty or do not fit the type raise `InputError`.
        """
        head = call.children[0]
        order = size_of(named.pop("order"), self.scope) if "order" in named else ""
        named.pop("sparse", None)
        types = [as_text(node) for node in (*given[1:], *named.values())]
        if not given or named.keys() - {"dtype"} or not all(map(_DTYPE.fullmatch, types)):
            raise NotAMatrixError
        if _SAME.fullmatch(name) and order == "":
            matrix = self.read(given[0])
        elif order:
            matrix = with_stated_field(self.read(given[0]), order)
        elif order is None:
            raise NotAMatrixError
        else:
            domain = self._galois_field(head)
            matrix = _in_galois(self.read(given[0]), domain)
        _check_types(matrix, " ".join([name, *types]))
        return matrix

    def _galois_field(self, head: Node) -> Domain:
        """Return the field that `head` stands for in a call `head(A)` of the galois package's kind.

        `head` is an expression known to give a field or ring, or else a usual name for one. Such a
        name gives its last digits as the size, as `F5` does, or the size None, as `GF` does.
        Anything else raises `NotAMatrixError`.
        """
        value, variable = constant(head, self.scope), self.scope.lookup(head)
        if isinstance(value, Domain):
            return value
        is_own = variable and (variable.function or variable.candidate)
        if is_own or not _FIELD_NAME.fullmatch(dotted_name(head) or ""):
            raise NotAMatrixError
        order = re.search("[0-9]+$", head.text)
        return Domain(order[0] if order else None, modulus=UNKNOWN_MODULUS if variable else None)


def _in_galois(matrix: ParsedMatrix, domain: Domain | None) -> ParsedMatrix:
    """Return `matrix` with `domain` recorded as its field or ring, or as it is for None.

    This is the conversion of the galois package, which reads an integer over GF(p^k) by its digits
    in base p, as gfgraph does. So the entries are not changed. `InputError` is raised if the matrix
    states another field or ring.
    """
    if domain is None or domain.is_ring:
        return in_domain(matrix, domain)
    return with_stated_field(matrix, domain.size, domain.modulus)


def _check_types(matrix: ParsedMatrix, text: str) -> None:
    """Raise `InputError` if `text` names a type, such as uint8, that cannot hold every entry.

    A floating type must hold them exactly. If a type is named and some entries are still text, such
    as `a+1`, it raises `NotAMatrixError`.
    """
    for match in _TYPE.finditer(text):
        if matrix.letters:
            raise NotAMatrixError
        kind, bits = match[1], int(match[2] or (32 if match[1] == "single" else 64))
        exact = 2 ** {16: 11, 32: 24}.get(bits, 53)
        bounds = {"uint": (0, 2**bits - 1), "int": (-(2**bits) // 2, 2**bits // 2 - 1)}
        bounds |= dict.fromkeys(("bool", "logical"), (0, 1))
        least, most = bounds.get(kind, (-exact, exact))
        if int(matrix.entries.min()) < least or int(matrix.entries.max()) > most:
            raise InputError(
                f"{match[0]} changes the entries outside {least:,} to {most:,}; remove the "
                "conversion, or give the entries of the result"
            )
