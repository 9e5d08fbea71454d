"""What a statement does to its list. Only the forms below are understood, and nothing is run."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import make_field
from gfgraph.core.numbers.integers import shown
from gfgraph.notation.matrices.found import CONWAY, UNREAD, Written
from gfgraph.notation.matrices.rows import NO_ARITHMETIC, transposed
from gfgraph.notation.matrices.stated import (
    in_matlab_field,
    polynomial_text,
    reduced,
    require_sums_of_ones_agree,
    stating,
)

_SIZE = r"[0-9]{1,400}(?:(?:\^|\*\*)[0-9]{1,4})?"
_PACKAGE = r"(?<![\w.])(?:\w+\.)*"
_FIELD = re.compile(
    rf"{_PACKAGE}(GF|Field|FiniteField|GaloisField|Zmod|Integers|IntegerModRing)"
    rf"\((?:order=)?(?:({_SIZE})(?:,([0-9]{{1,4}}))?(?=[,)]))?(.*)\)"
)
_WRITTEN_MODULUS = re.compile(r"""irreducible_poly=(?:[\w.]*Str\()?(['"])([^'"]*)\1(?=[,)]|$)""")
_PLAIN_OPTIONS = re.compile(r"[\w*^]*(?:,(?:repr|display|compile|verify|primitive_element)=[^,]*)*")
_TYPE = re.compile(r"(?<![a-zA-Z])(u?int|float|bool|logical|double|single)([0-9]{0,2})_?\b")
_R_ARGUMENT = re.compile(r"(?:(nrow|ncol|byrow)=)?(\w+)")
_SAME = (
    r"(?:as)?array|(?:as)?matrix|mat|Matrix|(?:Imm|M)utable(?:Dense)?Matrix|tensor|DataFrame"
    r"|u?int(?:8|16|32|64)?|double|single|logical|sparse|full|sym|print|disp|Display|Mat"
)
_DTYPE = r"['\"]?(?:\w+\.)?(?:u?int|float|object|bool)(?:8|16|32|64|_)?['\"]?"
_OPTIONS = rf"(?:,(?:dtype=)?{_DTYPE}|,sparse=\w+)*"
_RING = r"(?P<ring>[A-Za-z]\w*(?:\([^()□]*\))?)"

Fields = Mapping[str, str]
"""The text that each variable other than a matrix was set to."""
Action = Callable[[Written, re.Match[str], Fields], Written]


def evaluate(outline: str, matrix: Written, fields: Fields) -> Written:
    """Apply the forms around the list, from the inside out."""
    rest = outline
    while rest != "□":
        for pattern, action in _FORMS:
            match = pattern.search(rest)
            if match:
                _check_types(matrix, match[0])
                matrix = action(matrix, match, fields)
                rest = rest[: match.start()] + "□" + rest[match.end() :]
                break
        else:
            text = shown(outline.replace("□", "[…]"))
            raise InputError(f"{text} computes with the entries; {NO_ARITHMETIC}")
    return matrix


def names_field(text: str) -> bool:
    return bool(_FIELD.fullmatch(text))


def _check_types(matrix: Written, text: str) -> None:
    """Refuse a conversion to a type that does not hold every entry."""
    for match in _TYPE.finditer(text):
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


def _number(text: str, fields: Fields) -> str | None:
    """The size that `text` is, or that a variable of this name was set to."""
    number = re.fullmatch(rf"({_SIZE})L?(?:%[^\W\d]\w*)?", fields.get(text, text))
    return number[1].replace("**", "^") if number else None


def _same(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    return matrix


def _transposed(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    return transposed(matrix)


def _filled(matrix: Written, rows: int, columns: int, *, by_column: bool = False) -> Written:
    """A count of 0 stands for as many as it takes."""
    entries = matrix.entries
    rows = rows or entries.size // max(1, columns)
    columns = columns or entries.size // max(1, rows)
    if rows * columns != entries.size:
        raise InputError(f"{entries.size:,} entries do not fill a {rows} x {columns} matrix")
    entries = entries.reshape(columns, rows).T if by_column else entries.reshape(rows, columns)
    return replace(matrix, entries=entries)


def _reshaped(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    matrix = _filled(matrix, int(match["rows"]), int(match["columns"] or 0))
    return _integers_in_ring(matrix, match, fields) if match.groupdict().get("ring") else matrix


def _r_matrix(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    """R matches named arguments first, and fills columns first."""
    arguments = _R_ARGUMENT.findall(match["arguments"])
    named = {name: value for name, value in arguments if name}
    free = [name for name in ("nrow", "ncol", "byrow") if name not in named]
    named |= dict(zip(free, (value for name, value in arguments if not name), strict=False))
    rows, columns = (_number(named.get(name, "0"), fields) or "" for name in ("nrow", "ncol"))
    by_row = named.get("byrow", "F")
    is_clear = len(named) == len(arguments) and by_row in ("T", "TRUE", "F", "FALSE")
    if not (is_clear and rows.isdecimal() and columns.isdecimal()):
        raise InputError("give nrow and ncol as numbers and byrow as TRUE or FALSE, each once")
    return _filled(matrix, int(rows), int(columns), by_column=by_row[0] == "F")


def _columns(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    return replace(matrix, entries=matrix.entries.T)


def _matlab_array(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    degree, polynomial = _number(match["degree"], fields), match["polynomial"]
    if degree is None or not degree.isdecimal():
        raise InputError(f"the degree {shown(match['degree'])} is not known; write it as a number")
    if polynomial:
        polynomial = (_number(polynomial, fields) or polynomial).strip("'\"")
    return in_matlab_field(matrix, degree, polynomial)


def _galois_array(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    """galois reads integers as gfgraph does."""
    if match["order"]:
        return stating(matrix, match["order"])
    field = _FIELD.fullmatch(fields.get(match["ring"], match["ring"]))
    if field is None and not re.fullmatch(r"(?:galois\.)?(?:GF\w*|gf|F[0-9pq]*|K)", match["ring"]):
        raise InputError(f"{shown(match['ring'])} computes with the entries; {NO_ARITHMETIC}")
    if field is None:
        order = re.search("[0-9]+$", match["ring"])
        return stating(
            matrix, order[0] if order else None, UNREAD if match["ring"] in fields else None
        )
    written = _WRITTEN_MODULUS.search(field[4])
    modulus = CONWAY if _PLAIN_OPTIONS.fullmatch(field[4]) else UNREAD
    return stating(
        matrix, _size(field, fields), polynomial_text(written[2]) if written else modulus
    )


def _integers_in_ring(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    """Sage, Magma and GAP send an integer to its multiple of 1, also in GF(p^k)."""
    text = fields.get(match["ring"], match["ring"])
    if text in ("ZZ", "QQ", "Integers()", "Rationals()"):
        return matrix
    ring = _FIELD.fullmatch(text)
    size = None if ring is None else _size(ring, fields)
    if ring and size and ring[1] in ("Zmod", "Integers", "IntegerModRing"):
        return reduced(matrix, size)
    if matrix.modulus == CONWAY:  # GAP's elements are no integers
        return stating(matrix, size)
    matrix = replace(stating(matrix, size), counts_ones=True)
    if size:
        require_sums_of_ones_agree(matrix, make_field(size))
    return matrix


def _modulo(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    size = _number(match["size"], fields)
    if size:
        return reduced(matrix, size)
    is_comment = "%" in match[0] and len(match["size"]) > 1 and match["size"] not in fields
    return matrix if is_comment else replace(matrix, counts_ones=True)


def _gap_unit(matrix: Written, match: re.Match[str], fields: Fields) -> Written:
    return replace(reduced(matrix, match["size"]), extends=True, counts_ones=True)


def _size(field: re.Match[str], fields: Fields) -> str | None:
    if field[2]:
        return f"{field[2]}^{field[3]}" if field[3] else field[2]
    named = re.match(r"(\w+)(?:(?:\^|\*\*|,)(\w+))?(?:$|,)", field[4])
    parts = [_number(part, fields) or "" for part in named.groups("1")] if named else [""]
    return "^".join(parts).removesuffix("^1") if all(map(str.isdecimal, parts)) else None


_COUNT = "[0-9]{1,9}"
_TABLE: tuple[tuple[str, Action], ...] = (
    (r"(?<!\w)cbind□", _columns),
    (r"□(?:\.?'|\.T\b|\.transpose\(\)|//Transpose\b)", _transposed),
    (rf"{_PACKAGE}(?:[tT]ranspose|TransposedMat|t)[(\[]□[)\]]", _transposed),
    (rf"□(?:\.astype\({_DTYPE}\)|\.copy\(\)|\.tolist\(\)|//(?:Matrix|Table)Form\b|\.$)", _same),
    (rf"□\.reshape\(\(?(?P<rows>{_COUNT}),(?P<columns>{_COUNT})\)?\)", _reshaped),
    (rf"{_PACKAGE}(?:{_SAME})\(□{_OPTIONS}\)|(?:MatrixForm|SparseArray)\[□\]", _same),
    (r"(?<![\w)\]□])\(□\)", _same),
    (rf"{_PACKAGE}(?:[mM]atrix|ImmutableMatrix)\({_RING},□{_OPTIONS}\)", _integers_in_ring),
    (
        rf"{_PACKAGE}[mM]atrix\((?:{_RING},)?(?P<rows>{_COUNT}),(?:(?P<columns>{_COUNT}),)?□\)",
        _reshaped,
    ),
    (
        rf"{_PACKAGE}matrix\((?:data=)?c□(?P<arguments>(?:,(?:nrow=|ncol=|byrow=)?\w+)+)\)",
        _r_matrix,
    ),
    (r"(?<![\w.])gf\(□,(?P<degree>\w+)(?:,(?P<polynomial>[^,()□]+))?\)", _matlab_array),
    (rf"□\*One\({_RING}\)$", _integers_in_ring),
    (rf"^One\({_RING}\)\*□", _integers_in_ring),
    (r"□\*Z\((?P<size>[0-9]+)\)\^0$", _gap_unit),
    (rf"{_PACKAGE}[mM]od[(\[]□,(?P<size>\w+)[)\]]", _modulo),
    (r"□(?:%%?|\(?mod )(?P<size>\w+)\)?$", _modulo),
    (
        rf"(?<![\w.])(?P<ring>[\w.]+(?:\([^()□]*\))?)\(□(?:,order=(?P<order>{_SIZE}))?{_OPTIONS}\)",
        _galois_array,
    ),
    (r"(?<!\w)c□", _same),
)
_FORMS = tuple((re.compile(pattern), action) for pattern, action in _TABLE)
