"""Check what stands around a LaTeX matrix. Whatever is not listed here may change it."""

from __future__ import annotations

import re

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.notation.matrices.found_matrices import ParsedMatrix
from gfgraph.notation.matrices.latex_markup import DECORATION, EDGE, GROUP, ROW_END, strip_layout
from gfgraph.notation.matrices.rows import NO_ARITHMETIC, transpose_entries
from gfgraph.notation.matrices.stated_fields import (
    MENTION,
    with_stated_field,
    with_stated_ring,
    without_markup,
)

_WORD = (
    r"(?!(?i:inv|inverse|adj|det|exp|times|minus|plus|kron|tensor|transposed?|diag|tr)\b)"
    r"(?:[A-Za-z][a-z]{2,}|[a-z]{2}|I[fnt]|We|A[st]|By|On|So|To|i\.e|e\.g|s\.t)\b"
)
_LAYOUT = (
    r"\\(?:tag|notag|eqno|qed(?:here)?|par|newline|noindent|item|caption|footnote|cite|(?:eq)?ref"
    r"|(?:sub)*section|paragraph|[hv]fill|(?:small|med|big)skip|intertext|emph|forall|implies|iff"
    r"|(?:Longr|R|Leftr)ightarrow)(?![a-zA-Z])"
)
_SPACING = r"\\q?quad|\\hspace"
_EQUALS = r":?=:?|[≡≔]|\\(?:equiv|coloneqq|triangleq)(?![a-zA-Z])"
_ACCENT = r"(?:\\(?:math[a-z]{2,4}|(?:wide)?(?:hat|tilde)|bar|(?:ov|und)erline|vec|dot) ?)*"
_STATE = rf"{_ACCENT}(?:[su-zX-Z]|\\(?:xi|eta|[bv]?x))(?![a-zA-Z])"
_SYMBOL = rf"{_ACCENT}(?:[^\W\d_a-z]|\\[a-zA-Z]+)"
_NAME = (
    rf"(?:{_STATE}(?: ?(?:\^ ?\+|'))?|{_SYMBOL}[0-9₀-₉]*(?: ?\^ ?\([\w ]+\))?)"
    rf"(?: ?[(\[][^()\[\]=]*[)\]])?|{_WORD}|[a-z]"
)
_NAMED = re.compile(rf"(?:.*(?<![\\\w]){_WORD} )?(?:{_NAME})?(?: ?(?:\\in\b|∈).*)?")
_SUBSCRIPT = re.compile(rf"_ ?(?:{GROUP}|\\[a-zA-Z]+(?:{GROUP})?|\w)")
_CLAUSE = re.compile(
    rf"\$|[,;]|:(?!=)|\.\s|\n\s*\n|\\[\[\]()]|\\(?:mapsto|to)\b|\\(?:begin|end) ?\{{\w+\*?\}}"
    rf"|{_LAYOUT}"
)
_PROSE_END = re.compile(rf"(?<![\\\w]){_WORD}[\s0-9]*$")
_FUNCTION = re.compile(r"\\(?:operatorname|mathrm)\{\w+\}\s*(?:\\left)?[(\[]?\s*$")
_ARGUMENT = re.compile(r"[\w}](?:\\left)?\([^()$=]*,\s*$")
_TRANSPOSE = re.compile(r"['′ᵀ]|\^ ?(?:T|⊤|\\top|\\intercal|\\prime)(?![a-zA-Z])")
_HARMLESS_AFTER = re.compile(
    rf"$|[,.;:?$](?![$ ]*(?:[*^⊗×]|\\o?times))|\\[\])]"
    r"|\\end\b|\\begin (?:equation|align)"
    rf"|{_LAYOUT}|\\in\b|∈|\(? ?(?:\\[pb]?mod(?![a-z])|{_WORD}(?!\())"
    rf"|(?:\\cdot ?)?{_STATE}(?! ?[A-Z0-9])|(?:{_EQUALS})(?! ?\w ?(?:[\^'ᵀ⁻]))"
)
_WHOLE_STATE = re.compile(
    rf"(?:\\cdot ?)?{_STATE}(?: ?\^ ?(?:\([^()]*\)|[\w+*]))?(?: ?[(\[][^()\[\]]*[)\]])?"
)
_OPERATOR = re.compile(r"[)\]|& ]*((?:[-+*^⊗⊕×]|\\(?:o?times|oplus|cdot|pm)(?![a-zA-Z])).*)")
_NEXT_EQUATION = re.compile(rf"\([0-9.]+[a-z]?\)|(?:{_NAME})[ &]*(?:{_EQUALS}|\\in\b)")
_SET_APART = re.compile(rf"{_SPACING}|&|\\\\|\n")
_LEAD_IN = re.compile(r"(?:[\s,(&]|\\q?quad|\\in\b|∈|\bover\b|\\(?=[pb]?mod))*")


def check_text_before(before: str) -> None:
    """Refuse a factor, or a left side that is more than a name, in the LaTeX `before` a matrix.

    The refusal is an `InputError`, as for `2` or `A^{-1} =`. Only the last clause counts, and prose
    or `A =` passes.
    """
    text = re.sub(r"\\left\s*\\?[.{|]", "", _SUBSCRIPT.sub("", ROW_END.sub("&&", before)))
    text = re.sub(rf"(?:{_SPACING}|&&)(?=[^=&]*\w[^=&]*&?=)", ";", text).replace("&", " ")
    text = re.sub(r"\$\s*=", "=", DECORATION.sub(" ", text))
    *sides, factor = map(strip_layout, re.split(_EQUALS, _CLAUSE.split(text)[-1]))
    factor = factor.rstrip("([| ")
    if _ARGUMENT.search(text):
        factor = strip_layout(text)
    elif _PROSE_END.search(factor) and not _FUNCTION.search(before):
        return
    if factor:
        raise InputError(f"{format_value(factor[-30:])} stands before the matrix; {NO_ARITHMETIC}")
    if sides and not any(_NAMED.fullmatch(side.lstrip(")] ")) for side in sides):
        raise InputError(
            f"the matrix is given as {format_value(sides[-1][-30:])}, which is more than a name; "
            "write `A =` before the entries of the matrix to analyze"
        )


def apply_text_after(matrix: ParsedMatrix, after: str) -> ParsedMatrix:
    """Return `matrix` with any transpose or field that the LaTeX `after` it gives.

    Only the rest of the paragraph counts. Any other operator, such as `^{-1}` or the `+ b` of A x +
    b, raises `InputError`.
    """
    after, rest = _following_text(after)
    if transpose := _TRANSPOSE.match(rest):
        matrix, rest = transpose_entries(matrix), rest[transpose.end() :]
    _check_harmless(rest, after)
    return _with_attached_field(matrix, after)


def check_text_after(after: str) -> None:
    """Raise `InputError` for any operator, even a transpose, in the LaTeX `after` a matrix."""
    after, rest = _following_text(after)
    _check_harmless(rest, after)


def _following_text(after: str) -> tuple[str, str]:
    """Return the LaTeX `after` a matrix to the end of its paragraph, and that without markup."""
    after = re.sub(r"\\right\s*\\?[.}|]", "", re.split(r"\n\s*\n", after)[0])
    return after, _without_subscripts(after).lstrip(")]| ")


def _check_harmless(rest: str, after: str) -> None:
    """Raise `InputError` if the LaTeX that follows a matrix may change it, as `^{-1}` would.

    `after` is that LaTeX, and `rest` is the same without layout macros, subscripts and any
    transpose that was applied. Punctuation, prose, a modulus and the next equation pass. So does a
    vector that the matrix multiplies, unless a further term follows, as in A x + b.
    """
    rest = rest.lstrip(")]|& ")
    is_next = _SET_APART.search(after.partition("=")[0]) and _NEXT_EQUATION.match(rest)
    if not (is_next or _HARMLESS_AFTER.match(rest) or _is_column_next(after)):
        raise InputError(
            f"{format_value(rest[:30])} follows the matrix; {NO_ARITHMETIC}, or write ^T for a "
            "transpose"
        )
    if not is_next:
        _check_after_state(rest, after)


def _without_subscripts(text: str) -> str:
    return strip_layout(_SUBSCRIPT.sub("", ROW_END.sub("&", text)), keep_dollars=True)


def _check_after_state(rest: str, after: str) -> None:
    """Raise `InputError` if a matrix is followed by a vector and then an operator, as in A x + b.

    `after` is the LaTeX that follows the matrix, and `rest` is the same without layout macros,
    subscripts and any transpose that was applied. Text that starts with no vector passes.
    """
    if state := _WHOLE_STATE.match(rest):
        rest = rest[state.end() :]
    elif _is_column_next(after):
        ends = (edge.end() for edge in EDGE.finditer(after) if edge[1] == "end")
        rest = _without_subscripts(after[next(ends, len(after)) :])
    else:
        return
    if term := _OPERATOR.match(rest):
        raise InputError(
            f"{format_value(term[1][:30])} follows the matrix and its state; give the matrix "
            "alone, or a system file with `offset` for A x + b or `inputs` for A x + B u"
        )


def _with_attached_field(matrix: ParsedMatrix, after: str) -> ParsedMatrix:
    r"""Return `matrix` with any field, such as `\pmod 7`, that starts the LaTeX `after` it.

    A closing bracket, a transpose or a state vector may come first. A modulus that is no prime sets
    the ring, and a conflict with what `matrix` already states raises `InputError`.
    """
    text = without_markup(after).lstrip(")]| ")
    text = re.sub(rf"^(?:{_TRANSPOSE.pattern})? ?(?:{_STATE}(?:\([^()]*\))?)?", "", text)
    mention = MENTION.search(text)
    if mention is None or not _LEAD_IN.fullmatch(text[: mention.start()].rstrip("\\")):
        return matrix
    size = mention["size"].replace(" ", "")
    return with_stated_ring(matrix, size) if mention["ring"] else with_stated_field(matrix, size)


def _is_column_next(after: str) -> bool:
    """Return whether `after`, the LaTeX that follows a matrix, starts with a column of symbols.

    That is a matrix environment whose first row is one cell with a lower-case letter, such as the
    vector x of A x written out. Only brackets and layout macros may come before it.
    """
    following = EDGE.search(after)
    if following is None or strip_layout(after[: following.start()]).strip(")]([| "):
        return False
    first_row = ROW_END.split(after[following.end() :])[0]
    return "&" not in first_row and bool(re.search("[a-z]", re.sub(r"^\{c\}", "", first_row)))
