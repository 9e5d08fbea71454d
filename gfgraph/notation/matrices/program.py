"""Find the matrices in a program, or in a printout that uses its brackets."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import make_field
from gfgraph.core.numbers.integers import decimal, shown
from gfgraph.core.results import Note
from gfgraph.notation.matrices.found import CONWAY, Found, Written, attempt, could_be_meant, faulty
from gfgraph.notation.matrices.gap import gap_elements
from gfgraph.notation.matrices.limits import check_matrix_count
from gfgraph.notation.matrices.lists import Bracket, Row, cells_of, line_of, rows_of
from gfgraph.notation.matrices.numbers import ELLIPSIS, SHORTENED, Numbers
from gfgraph.notation.matrices.outlines import Fields, evaluate, names_field
from gfgraph.notation.matrices.rows import NO_ARITHMETIC, refuse_operation, skipped, stacked
from gfgraph.notation.matrices.statements import LIST, LONGEST_OUTLINE, Statement, statements_of
from gfgraph.notation.matrices.uses import computed_from, is_viewing, states_in, use_of
from gfgraph.notation.places import located

_TARGET = re.compile(r"(?:[\w.]+ )*(\w[\w.]*?)(?:\.?<\w+>)?(?::=|=(?!=)|<-|:)")
_DANGLING = re.compile(r"[-+*/^@.']?[-+*/^.,0-9e ]*[0-9][-+*/^.,0-9e ]*$|[*^@'+]|\.T$|-$")
_PADDED = re.compile(r"0[0-9]{2}")


def program_matrices(text: str) -> list[Found]:
    statements = statements_of(text)
    others = [statement for statement in statements if not statement.lists]
    check_matrix_count(len(statements) - len(others))
    sets_t = any(statement.outline.startswith(("T=", "T:", "T<")) for statement in statements)
    last = max((statement.line for statement in statements if statement.lists), default=0)
    for statement in others:
        _refuse_if_it_matters(statement)
        is_last = statement.line > last and not sets_t
        refuse_operation(f"line {statement.line}", statement.outline, is_last=is_last)
    notes = skipped([(f"line {statement.line}", statement.outline) for statement in others])
    script = _Script(notes)
    for statement in statements:
        script.take(statement)
    return script.found


class _Script:
    """The matrices and other variables, as the statements so far leave them."""

    def __init__(self, notes: tuple[Note, ...]) -> None:
        self.notes = notes
        self.found: list[Found] = []
        self.latest: dict[str, int] = {}
        self.matrices: set[str] = set()
        self.fields: dict[str, str] = {}

    def take(self, statement: Statement) -> None:
        target = _TARGET.match(statement.outline)
        name, value = (target[1], statement.outline[target.end() :]) if target else (None, "")
        holds_matrix = f"({LIST}" in value.partition(",")[0] or not self.latest.keys().isdisjoint(
            re.findall(r"\w+", statement.outline)
        )
        if name and names_field(value) and not holds_matrix:
            self.fields[name] = value
        elif statement.lists and target:
            self._add(name, value, statement)
        elif not (name and self._renames(name, value)):
            self._follow(name, statement)
            if name and name not in self.latest:
                self.fields[name] = value

    def _add(self, name: str | None, value: str, statement: Statement) -> None:
        item = _found(name, value or statement.outline, statement, self.fields, self.notes)
        is_unnamed = name in (None, "ans")
        earlier = len(self.found) - 1 if is_unnamed else self.latest.get(name or "", -1)
        if earlier >= 0 and _repeats(item, self.found[earlier]):
            return
        if name:
            self.latest[name] = len(self.found)
            (self.matrices.add if could_be_meant(item.shape) else self.matrices.discard)(name)
        self.found.append(item)

    def _renames(self, name: str, value: str) -> bool:
        """Take a statement that keeps the entries, such as `A = mod(A, 5)` or `A = GF(M)`."""
        sources = [word for word in re.findall(r"\w+", value) if word in self.latest]
        if len(sources) != 1:
            return False
        index = self.latest[sources[0]]
        item = self.found[index]
        with suppress(InputError):
            before = item.load()
            after = evaluate(re.sub(rf"\b{sources[0]}\b", LIST, value), before, self.fields)
            if after.entries is before.entries and self.latest.setdefault(name, index) == index:
                aliases = tuple({*item.aliases, name} - {item.name})
                self.found[index] = replace(item, load=lambda: after, aliases=aliases)
                self.matrices.update([name] if sources[0] in self.matrices else [])
                return True
        return False

    def _follow(self, assigned: str | None, statement: Statement) -> None:
        use = use_of(statement.outline)
        changed = [name for name in use.changed if name in self.latest]
        if statement.lists and not changed:
            self._add(None, "", statement)
            return
        vectors = states_in(use.value, self.fields).union(self.latest) - self.matrices
        for name in computed_from(use.value, self.matrices, vectors):
            item = self.found[self.latest[name]]
            doubt = (
                f"line {statement.line}: {shown(statement.outline)} computes with {name}; "
                f"{NO_ARITHMETIC}, or take {name} as written with `pick` (--pick {name})"
            )
            self.found[self.latest[name]] = replace(item, doubt=item.doubt or doubt)
        for name in dict.fromkeys(changed):
            index = self.latest[name]
            item = self.found[index]
            if name == assigned and name in item.aliases:
                self.found[index] = replace(item, aliases=tuple(set(item.aliases) - {name}))
                self.matrices.discard(name)
                del self.latest[name]
            else:
                error = InputError(f"line {statement.line} changes {name}; {NO_ARITHMETIC}")
                self.found[index] = replace(item, load=faulty(name, error).load)


def _repeats(echo: Found, source: Found) -> bool:
    """Whether a session prints the matrix that it was just given."""
    with suppress(InputError):
        printed, typed = echo.load(), source.load()
        fields = [
            matrix.field and make_field(matrix.field, _polynomial(matrix))
            for matrix in (printed, typed)
        ]
        is_named = bool(echo.name or source.name)
        return (
            is_named
            and fields[0] in (None, fields[1])
            and np.array_equal(printed.entries, typed.entries)
        )
    return False


def _polynomial(matrix: Written) -> str | None:
    return None if matrix.modulus == CONWAY else matrix.modulus


def _refuse_if_it_matters(statement: Statement) -> None:
    """Refuse numbers and operators that belong to no list."""
    if ELLIPSIS.fullmatch(statement.outline):
        raise InputError(f"line {statement.line}: {SHORTENED}")
    if _DANGLING.match(statement.outline[:200]):
        raise InputError(
            f"line {statement.line}: {shown(statement.outline)} stands outside the brackets; "
            "give the matrix alone"
        )


def _found(
    name: str | None, value: str, statement: Statement, fields: Fields, notes: tuple[Note, ...]
) -> Found:
    def load() -> Written:
        matrix = _entries(statement.lists[0])
        with located(f"line {statement.line}"):
            if len(statement.lists) > 1 or len(statement.outline) > LONGEST_OUTLINE:
                raise InputError(f"the statement combines several things; {NO_ARITHMETIC}")
            matrix = evaluate(value, matrix, fields)
        return replace(matrix, notes=notes + matrix.notes)

    item = attempt(name, load)
    is_aside = value == LIST or is_viewing(value)
    if item.shape is None and is_aside and all(each.is_row for each in statement.lists):
        return replace(item, shape=(1, len(cells_of(statement.lists[0].rows[0]))))
    return item


def _entries(bracket: Bracket) -> Written:
    rows = rows_of(bracket)
    words = [token for row in rows for token in row if token.kind == "word"]
    for token in words:
        if _PADDED.fullmatch(token.text):
            raise InputError(
                f"line {token.line}: {shown(token.text)} could follow a thousands separator; "
                "write integers without separators or leading zeros"
            )
    with located(f"line {bracket.opener.line}"):
        field, elements = gap_elements(token.text for token in words)
    numbers = Numbers()
    numbers.update(elements)
    values = [numbers.row(cells_of(row), partial(_place, row, i)) for i, row in enumerate(rows, 1)]
    entries = stacked(values, [f"row {i} (line {row[0].line})" for i, row in enumerate(rows, 1)])
    if field is None:
        return Written(entries)
    if field.degree == 1:
        return Written(entries, field=decimal(field.order), extends=True, counts_ones=True)
    return Written(entries, field=decimal(field.order), modulus=CONWAY)


def _place(row: Row, number: int, index: int) -> str:
    return f"line {line_of(row, index)}, row {number}, cell {index + 1}"
