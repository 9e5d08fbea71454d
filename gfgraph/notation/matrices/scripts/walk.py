"""Take a script's statements in order, and keep each variable as they leave it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.found import Written
from gfgraph.notation.matrices.rows import NO_ARITHMETIC
from gfgraph.notation.matrices.scripts import vocabulary as words
from gfgraph.notation.matrices.scripts.assignments import Assignments
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.scope import (
    ENTRY,
    NOTHING,
    OTHER,
    POWER,
    ROW,
    SHARED,
    WHOLE,
    Candidate,
    Flow,
    Role,
    Variable,
    holders,
    recast,
    without,
)
from gfgraph.notation.matrices.scripts.syntax import Node, called, path_of

_LAST_RESULT = ("ans", "last", "_", "%")
_STRUCTURES = ("block", "row", "test", "each", "return", "prose", "opaque")


class Walk(Assignments):
    def __init__(self, language: Language, lines: list[str]) -> None:
        super().__init__(language, lines)
        self.is_answered = False
        """Whether output follows the statement, which a change in place would not give."""
        self._open: list[Node] = []
        self._results: list[Flow] = []
        self._looping = False

    def statement(self, node: Node) -> Flow:
        self.count_step()
        outer, self.line = self.line, node.line
        if node.kind == "assign":
            flow = self.assign(node)
        elif node.kind in _STRUCTURES:
            flow = self.structure(node)
        else:
            flow = self._expression(node)
        if self._results:
            self._results[-1] |= flow
        self.line = outer
        return flow

    def take_printed(self, name: str | None, written: Written, line: int) -> None:
        """Take a table of numbers that a session prints."""
        self.line = line
        candidate = Candidate(name, line, written, written.entries.shape)
        if candidate.is_square or name not in self.scope:
            variable = self.held(self.add(Node("junk", "", line), candidate), True)
            if name:
                self.bind(name, variable)
            else:
                self.take_for_a(variable)

    def finish(self) -> None:
        """A function that is never called here may be called from elsewhere."""
        while self.waiting:
            self.enter(next(iter(self.waiting)), [], {})

    def _expression(self, node: Node) -> Flow:
        if (called(node) or (node.text != "q" and path_of(node))) in words.STOPS:
            self.block = object()
        if (printed := self.spell(None, node)) is not None:
            flow = printed.flow
            if self.is_printed or (node.kind == "list" and self.block is self.top):
                self.take_for_a(printed)
        else:
            flow = self.flow(node, is_kept=self.is_answered)
            self.doubt(holders(flow, POWER, OTHER))
            self.list_unread(None, node)
        if holders(flow, WHOLE) and not self._open:
            for name in _LAST_RESULT:
                self.scope[name] = Variable(flow if printed else without(flow, SHARED))
        return flow

    def structure(self, node: Node) -> Flow:
        match node.kind:
            case "block":
                return self._block(node)
            case "row":
                return NOTHING.union(*map(self.statement, node.children))
            case "test":
                self.quietly(lambda: self.flow(node.children[0]), keep=())
            case "each":
                self._each(*node.children)
            case "return":
                flow = NOTHING.union(*map(self.statement, node.children))
                self.block = object()
                return flow
            case "assign":
                with self._apart():
                    return without(self.assign(node), WHOLE)
            case "function":
                self.waiting[node] = None
            case _:
                self._unparsed(node)
        return NOTHING

    @contextmanager
    def _apart(self) -> Iterator[None]:
        """Take statements that may not run."""
        outer = self.block
        self.block = inner = object()
        yield
        self.block = outer if self.block is inner else object()

    def _block(self, node: Node) -> Flow:
        """A loop is taken twice, since its last statement comes before its first."""
        repeats = node.text == "loop" and not self._looping
        self._looping |= repeats
        for _ in range(1 + repeats):
            with self._apart():
                flow = NOTHING.union(*map(self.statement, node.children))
        self._looping &= not repeats
        return flow

    def _each(self, target: Node, collection: Node) -> None:
        flow = self.quietly(lambda: self.flow(collection), keep=tuple(Role))
        if called(collection) == "zip" and len(collection.children) == 2:  # zip(*A) transposes
            self.doubt(holders(flow, WHOLE, OTHER), even_if_quiet=True)
        flow = recast(flow, {WHOLE: ROW, POWER: ROW, ROW: ENTRY})
        if self.language.copies or not holders(flow, ROW, OTHER):
            flow = without(flow, SHARED)
        for name in target.walk():
            if name.kind == "name":
                is_state = words.STATE.fullmatch(name.text)
                self.bind(name.text, Variable(flow, kind="" if is_state else "scalar"))
        if target.kind not in ("name", "list"):
            self.alter(target)

    def enter(self, function: Node, given: Sequence[Variable], named: dict[str, Variable]) -> Flow:
        self.waiting.pop(function, None)
        if function in self._open:
            return NOTHING.union(*(value.flow for value in given))
        parameters, *body = function.children
        values = {}
        for index, parameter in enumerate(parameters.children):
            name = (
                parameter.text.partition("_")[0] if parameter.text[-1:] == "_" else parameter.text
            )
            value = given[index] if index < len(given) else named.get(name)
            if value is None and parameter.kind == "keyword":
                value = self.variable(parameter.children[0])
            value = value or Variable(is_parameter=True)
            values[name] = replace(value, flow=self.handed_on(value.flow))
        hidden, outer = {name: self.scope.get(name) for name in values}, self.block
        self.scope.update(values)
        self._open.append(function)
        self._results.append(NOTHING)
        self.block = object()
        for statement in body:
            self.statement(statement)
        self.block = outer
        self._open.pop()
        for name, variable in hidden.items():
            self.scope.pop(name, None)
            self.scope.update({name: variable} if variable else {})
        return self._results.pop()

    def _unparsed(self, node: Node) -> None:
        """Prose cannot touch a matrix. Code that is not understood may do anything to it."""
        names = [part.text for part in node.children if part.kind == "name"]
        if names[:1] and (words.LOADS.fullmatch(names[0]) or node.text.startswith("<<")):
            self.lose_track()
        if any(part.kind == "list" for part in node.children):
            error = InputError(
                f"line {node.line}: {self.quoted()} is more than a matrix; {NO_ARITHMETIC}"
            )
            self.add(node, Candidate(None, node.line, None, None, error))
        if node.kind == "prose":
            names = [
                name for name in names if re.search(rf"\b{re.escape(name)}[(\[][0-9]", node.text)
            ]
        elif node.text.startswith("import "):
            is_known = re.match(
                r"import (?:numpy|scipy|sympy|sage|galois|math|itertools)", node.text
            )
            if "*" in names and not is_known:
                self.lose_track()
            names = [name for name in names if name in self.scope]
        elif any(map(words.RUNS_CODE.fullmatch, names)):
            self.lose_track()
        if node.kind == "opaque" and re.match(r"\w+ ?(?:=|:=|<-)", node.text) and names:
            self.scope.setdefault(names[0], Variable())
        for name in names:
            variable = self.scope.get(name)
            if variable and not (self.is_printed and "=" not in node.text):
                self.change(holders(variable.flow, SHARED, WHOLE), "may change")
                self.scope[name] = Variable(variable.flow, block=variable.block)
