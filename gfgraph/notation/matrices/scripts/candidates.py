"""List the matrices that a script spells out, and the lists that could be one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.found import CONWAY
from gfgraph.notation.matrices.limits import check_matrix_count
from gfgraph.notation.matrices.rows import NO_ARITHMETIC
from gfgraph.notation.matrices.scripts import vocabulary as words
from gfgraph.notation.matrices.scripts.entries import is_literal
from gfgraph.notation.matrices.scripts.flows import Flows
from gfgraph.notation.matrices.scripts.forms import NoFormError
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.scope import (
    OTHER,
    POWER,
    SHARED,
    WHOLE,
    Candidate,
    Variable,
    holders,
    without,
)
from gfgraph.notation.matrices.scripts.syntax import Node, called
from gfgraph.notation.matrices.stated import field_or_none


class Candidates(Flows):
    def __init__(self, language: Language, lines: list[str]) -> None:
        super().__init__(language, lines)
        self.is_printed = False
        """Whether the statement is a session's output."""
        self.spelled: dict[Node, Candidate] = {}

    def spell(self, name: str | None, node: Node, *, is_variable: bool = True) -> Variable | None:
        """Take an expression that spells a matrix out, if this is one."""
        form = self.form()
        try:
            written = form.read(node)
        except NoFormError:
            return None
        except InputError as error:
            if form.source:
                return None
            placed = InputError(f"line {node.line}: {error}") if form.has_entries else error
            self.doubt(holders(self.flow(node), WHOLE, POWER, OTHER))
            shape = _rough_shape(node) if node.kind == "list" or called(node) == "c" else None
            return self.held(
                self.add(node, Candidate(name, node.line, None, shape, placed)), is_variable
            )
        source = form.source
        is_list = called(node) in ("", "tolist", "copy") and node.kind != "attribute"
        if source and (source.is_square or written.entries.shape == source.shape or not name):
            return None
        candidate = Candidate(name, node.line, written, written.entries.shape, is_list=is_list)
        if source:  # a flat list that now fills a matrix
            if not candidate.is_square:
                return None
            candidate.refusal = source.refusal
            self._hand_over(source, name, candidate)
        variable = self.held(self.add(node, candidate), is_variable)
        if not candidate.is_square:  # it may be a state, whose field is that of the system
            variable = replace(variable, flow=variable.flow | without(self.flow(node), WHOLE))
        return variable

    def _hand_over(self, source: Candidate, name: str | None, matrix: Candidate) -> None:
        if source.name == name:
            self.scope[name or ""] = replace(self.scope[name or ""], candidate=None)
            source.name = None
        source.reshaped.append(matrix)

    def held(self, candidate: Candidate, is_variable: bool) -> Variable:
        flow = frozenset([(WHOLE, candidate), (SHARED, candidate)])
        kind = "matrix" if candidate.is_square else "vector"
        return Variable(flow, candidate=candidate if is_variable else None, kind=kind)

    def take_for_a(self, printed: Variable) -> None:
        """What the text says of A below a matrix without a name, it may say of that matrix."""
        own = self.scope.get("A", Variable())
        if printed.kind == "matrix" and not own.flow and own.constant is None:
            self.scope["A"] = printed

    def add(self, node: Node, candidate: Candidate) -> Candidate:
        """List a matrix, unless it is one that the script has given before."""
        candidate.is_printed = self.is_printed
        if known := self.spelled.get(node):  # a loop or a second call has come round to it
            if known.written and not _is_same(candidate, known):
                self.change([known])
            return known
        held = self.scope.get(candidate.name or "", Variable()).candidate
        is_unnamed = candidate.name in (None, "ans")
        earlier = (
            [c for c in self.candidates if c.name or self.is_printed] if is_unnamed else [held]
        )
        known = next((c for c in earlier if c and not c.refusal and _is_same(candidate, c)), None)
        if known is None:
            self.candidates.append(candidate)
            check_matrix_count(len(self.candidates))
        self.spelled[node] = known or candidate
        return known or candidate

    def list_unread(self, name: str | None, node: Node, *, is_aside: bool = False) -> None:
        """A list in an expression that is no form is a rival, if it is large enough to be A."""
        lists = list(self._literals(node))
        if not lists or node in self.spelled:
            return
        shapes = [_rough_shape(each) for each in lists]
        is_aside |= not name or bool(
            words.VIEWS.fullmatch(called(node)) or words.STATE.fullmatch(name)
        )
        is_aside &= not any(called(part).lower() in ("matrix", "reshape") for part in node.walk())
        is_rival = any(
            shape is None
            or (not is_aside and shape[1] > 3 and math.isqrt(shape[1]) ** 2 == shape[1])
            for shape in shapes
        ) or (called(node) in ("rbind", "cbind") and len(lists) > 1)
        error = InputError(
            f"line {node.line}: {self.quoted()} computes with the entries; {NO_ARITHMETIC}"
        )
        self.add(node, Candidate(name, node.line, None, None if is_rival else shapes[0], error))

    def _literals(self, node: Node) -> Iterator[Node]:
        if is_literal(node, self.scope):
            is_tuple = node.kind == "list" and node.text == "(" and _rough_shape(node) is not None
            yield from [] if is_tuple else [node]
        elif node.kind not in ("function", "block", "each", "test"):
            for part in node.children:
                yield from () if part in self.spelled else self._literals(part)


def _rough_shape(node: Node) -> tuple[int, int] | None:
    """The shape of a list that cannot be read, or None if it could be that of A."""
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
    """Whether a session prints the matrix that it was given."""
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
