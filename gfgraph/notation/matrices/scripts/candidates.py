"""List the matrices that a script writes out, and record what is found against each."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.notation.matrices.found_matrices import CONWAY, ParsedMatrix
from gfgraph.notation.matrices.limits import check_matrix_count
from gfgraph.notation.matrices.rows import NO_ARITHMETIC
from gfgraph.notation.matrices.scripts.constructors import MatrixReader, NotAMatrixError
from gfgraph.notation.matrices.scripts.entries import is_literal
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.r_constructors import RMatrixReader
from gfgraph.notation.matrices.scripts.scope import Candidate, Scope, Variable
from gfgraph.notation.matrices.scripts.syntax import Node, called
from gfgraph.notation.matrices.stated_fields import field_or_none
from gfgraph.notation.places import prefix_errors


class CandidateList:
    """The matrices that are found so far in a script, which has the given lines of text."""

    def __init__(self, language: Language, lines: list[str]) -> None:
        self.language, self.lines, self.scope = language, lines, Scope(language)
        self.candidates: list[Candidate] = []
        self.by_node: dict[Node, Candidate] = {}
        """The candidate that each expression writes out."""
        self.line = 1
        """The line of the current statement, from 1."""
        self.is_printed = False
        """Whether the current statement is a session's output."""
        self._reader_type = RMatrixReader if language is Language.R else MatrixReader

    def quoted_line(self) -> str:
        """Return the start of the current line, quoted for a message."""
        return format_value(self.lines[self.line - 1].strip()[:200])

    def refuse(self, candidates: Iterable[Candidate], verb: str = "changes") -> None:
        """Record that the current line of the script makes each of these matrices unreadable.

        Nothing is raised now. Each keeps an `InputError` as its `refusal`, unless it has one, and
        raises it when it is loaded. `verb` completes the message, as in "line 3 changes A".
        """
        for candidate in candidates:
            message = f"line {self.line} {verb} {candidate.name or 'the matrix'}; {NO_ARITHMETIC}"
            candidate.refusal = candidate.refusal or InputError(message)

    def require_pick(self, candidates: Iterable[Candidate]) -> None:
        """Record that the script's current line makes another system of each of these matrices.

        Nothing is raised now. Each gets a message that quotes the line as its `doubt`, unless it
        has one. The matrix is then read only if the user selects it with `pick`.
        """
        for candidate in candidates:
            name = candidate.name or "the matrix"
            candidate.doubt = candidate.doubt or (
                f"line {self.line}: {self.quoted_line()} computes with {name}; {NO_ARITHMETIC}, "
                f"or take {name} as written with `pick` (--pick {candidate.name or 1})"
            )

    def warn(self, candidates: Iterable[Candidate]) -> None:
        """Give each candidate a warning that the effect of the current line is not known.

        Candidates are matrices that the script writes out. The warning is stored in their
        `warnings` under the line's number, and says that they were taken as written.
        """
        for candidate in candidates:
            name = candidate.name or "the matrix"
            message = (
                f"Line {self.line}: gfgraph cannot tell whether {self.quoted_line()} changes "
                f"{name} or the system, and took {name} as written in line {candidate.line}. If it "
                "does, give the entries of the result, or the rules of the system."
            )
            candidate.warnings[self.line] = Note("unknown_use", message, warning=True)

    def restate(self, candidate: Candidate, update: Callable[[ParsedMatrix], ParsedMatrix]) -> None:
        """Apply `update`, which records a field or ring, to the matrix `candidate.written`.

        The result replaces that matrix, and nothing happens if it is None. An `InputError` from
        `update`, as for two fields that conflict, is not raised. It is stored with the current
        line's number as `candidate.refusal`, to be raised on loading, unless there is one already.
        """
        try:
            with prefix_errors(f"line {self.line}"):
                candidate.written = candidate.written and update(candidate.written)
        except InputError as error:
            candidate.refusal = candidate.refusal or error

    def read_definition(self, name: str | None, node: Node) -> Candidate | None:
        """Record in `candidates` the matrix that the expression `node` writes out, and return it.

        `name` is the variable that it is assigned to, or None. If it repeats an earlier matrix, the
        record of that is returned. Faulty entries raise nothing now: the error is stored as the
        record's `refusal`. The result is None if `node` writes out no matrix, or only converts an
        earlier one, except where it reshapes a list that is not square into a named square.
        """
        reader = self._reader_type(self.scope)
        try:
            written = reader.read(node)
        except NotAMatrixError:
            return None
        except InputError as error:
            if reader.source:
                return None
            placed = InputError(f"line {node.line}: {error}") if reader.has_entries else error
            shape = _rough_shape(node) if node.kind == "list" or called(node) == "c" else None
            return self.add(node, Candidate(name, node.line, None, shape, placed))
        source = reader.source
        candidate = Candidate(name, node.line, written, written.entries.shape, source=source)
        if source:  # only a flat list that now fills a square makes a new matrix
            if source.is_square or not (name and candidate.is_square):
                return None
            if source.name == name:
                source.name = None
        return self.add(node, candidate)

    def read_conversion(self, node: Node) -> Candidate | None:
        """Return the candidate whose entries `node` keeps, as `mod(A, 5)` and `GF(A)` do, or None.

        A candidate is a matrix that the script wrote out earlier. Its `written` is replaced, to
        record any field that the conversion states. A conversion that is faulty gives None and
        raises nothing.
        """
        reader = self._reader_type(self.scope, takes_lists=False)
        try:
            written = reader.read(node)
        except (NotAMatrixError, InputError):
            return None
        source = reader.source
        if not (source and source.written and written.entries is source.written.entries):
            return None
        source.written = written
        return source

    def add(self, node: Node, candidate: Candidate) -> Candidate:
        """Append `candidate` to `candidates` unless it repeats an earlier one; return the one kept.

        A candidate is a matrix that the script writes out; its `is_printed` is set to that of the
        current statement. It repeats one that has the same entries and is not refused, if that has
        its name or it has none itself. `by_node` then maps `node`, the expression that writes it
        out, to the result. More than `MAX_MATRICES` candidates raise `LimitError`.
        """
        candidate.is_printed = self.is_printed
        earlier = [self.scope.get(candidate.name or "", Variable()).candidate]
        if candidate.name in (None, "ans"):
            earlier = [other for other in self.candidates if other.name or self.is_printed]
        known = next((c for c in earlier if c and not c.refusal and _is_same(candidate, c)), None)
        if known is None:
            self.candidates.append(candidate)
            check_matrix_count(len(self.candidates))
        self.by_node[node] = known or candidate
        return known or candidate

    def add_unread(self, name: str | None, node: Node) -> None:
        """Record an expression like `2 * [1 2; 3 4]` as a matrix whose loading raises an error.

        `node` is the expression, and `name` is the variable that it is assigned to, or None. The
        record goes into `candidates`, unless `node` holds no list of entries or is recorded
        already. If a list in it could make a square, the record has the shape None, so that no
        other matrix of the script is chosen automatically.
        """
        shapes = [_rough_shape(each) for each in self._literals(node)]
        if not shapes or node in self.by_node:
            return
        is_shaped = any(called(part).lower() in ("matrix", "reshape") for part in node.walk())
        is_rival = any(
            shape is None or (is_shaped and shape[1] > 3 and math.isqrt(shape[1]) ** 2 == shape[1])
            for shape in shapes
        ) or (called(node) in ("rbind", "cbind") and len(shapes) > 1)
        error = InputError(
            f"line {node.line}: {self.quoted_line()} computes with the entries; {NO_ARITHMETIC}"
        )
        self.add(node, Candidate(name, node.line, None, None if is_rival else shapes[0], error))

    def _literals(self, node: Node) -> Iterator[Node]:
        """Yield the outermost lists of entries, such as `[1 2; 3 4]`, in the expression `node`.

        `node` itself may be one. The search skips the parts that are recorded as matrices in
        `by_node`, and any function, block, loop head or condition. A list in parentheses counts
        only if it could be a square matrix.
        """
        if is_literal(node, self.scope):
            if node.kind != "list" or node.text != "(" or _rough_shape(node) is None:  # no tuple
                yield node
        elif node.kind not in ("function", "block", "each", "test"):
            for part in node.children:
                if part not in self.by_node:
                    yield from self._literals(part)


def _rough_shape(node: Node) -> tuple[int, int] | None:
    """Return (rows, columns) of a "list" node, or of R's `c(...)`, if it is plainly not a square.

    The entries are only counted, and a flat list is one row. A single entry gives (1, 1). The
    result is None for a larger square, and also if the rows differ in length or lists nest more
    than two deep, since a faulty square could be meant.
    """
    rows = [node.children[1:]] if node.kind == "call" else [row.children for row in node.children]
    if node.kind == "list" and any(item.kind == "list" for item in node.items):
        rows = [item.items if item.kind == "list" else [item] for item in node.items]
    widths = {
        sum(len(i.text.replace(",", " ").split()) if i.kind == "run" else 1 for i in row)
        for row in rows
    }
    width = max(widths, default=0)
    is_deep = any(item.kind == "list" for row in rows for item in row)
    is_oblong = len(widths) == 1 and (width != len(rows) or width == 1) and not is_deep
    return (len(rows), width) if is_oblong else None


def _is_same(echo: Candidate, source: Candidate) -> bool:
    """Return whether `echo` has the entries of the earlier `source`, as a printout of it would.

    Both are matrices that a script writes out. The result is False if either could not be read, or
    `echo` states another field or ring. Where `source` is over a prime field, `echo` may have its
    entries reduced.
    """
    printed, typed = echo.written, source.written
    if printed is None or typed is None or printed.entries.shape != typed.entries.shape:
        return False
    own, known = (
        field_or_none(m.field, None if m.modulus == CONWAY else m.modulus) if m.field else None
        for m in (printed, typed)
    )
    if own not in (None, known) or printed.ring not in (None, typed.ring):
        return False
    if np.array_equal(printed.entries, typed.entries):
        return True
    if known is None or known.degree > 1 or typed.letters:
        return False
    return np.array_equal(printed.entries, typed.entries.astype(object) % known.order)
