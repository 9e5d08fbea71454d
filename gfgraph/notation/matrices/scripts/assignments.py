"""Take an assignment: to a name, to several, or to a part of what a name holds."""

from __future__ import annotations

from dataclasses import replace

from gfgraph.notation.matrices.scripts import vocabulary as words
from gfgraph.notation.matrices.scripts.candidates import Candidates
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.scope import (
    ENTRY,
    NEXT,
    NOTHING,
    OTHER,
    POWER,
    ROW,
    SHARED,
    STATE,
    TERM,
    WHOLE,
    Domain,
    Flow,
    Root,
    Variable,
    holders,
    recast,
    without,
)
from gfgraph.notation.matrices.scripts.syntax import Node, called, path_of, ungrouped

_PLAIN = ("=", ":=", "<-", "<<-", "function")
_RECORDS = ("dict", "list", "rec")
_PARTS = ("call", "index", "attribute", "group")


class Assignments(Candidates):
    def __init__(self, language: Language, lines: list[str]) -> None:
        super().__init__(language, lines)
        self.top = self.block = object()
        """Two statements with the same block run one after the other, or not at all."""
        self.waiting: dict[Node, None] = {}
        """The functions that have not been called."""
        self._owns = "$" if language is Language.R else "."
        self._owners: set[str] = set()

    def assign(self, node: Node) -> Flow:
        target, value = node.children
        name = target.text if target.kind == "string" else path_of(target)
        if node.text not in _PLAIN:
            value = Node("binary", node.text.removesuffix("="), node.line, [target, value])
            if name is None or not self.same(value):
                self.alter(target)
        if self._defines_function(target):
            parameters = Node("row", "", node.line, target.children[1:])
            name, value = called(target), Node("function", "", node.line, [parameters, value])
        if target.kind == "index" and target.text == "<":  # F.<a> = GF(4)
            name = target.children[0].text
        if name is None:
            return self._assign_part(target, value)
        variable = self.spell(name, value) or self._computed(name, value)
        self.bind(name, variable)
        if target.kind == "index":
            field = variable.constant
            root = Root(field) if isinstance(field, Domain) and not field.is_ring else None
            self.bind(target.children[1].text, Variable(constant=root))
        return variable.flow

    def _defines_function(self, target: Node) -> bool:
        """Whether this is `f[x_] := ...`, unlike `Part[A, 1] = ...`."""
        is_formula = self.language in (Language.MATHEMATICA, Language.JULIA, Language.SAGE)
        parts = (self.scope.of(node) for node in target.walk())
        return is_formula and bool(called(target)) and not any(v and v.flow for v in parts)

    def _computed(self, name: str, value: Node) -> Variable:
        if value.kind == "function":
            self.waiting[value] = None
        if value.kind == "assign":  # as in A = B = [1 2; 3 4]
            self.assign(value)
            value = value.children[0]
        held = self._fields_of_record(value)
        variable = self.variable(value)
        flow, earlier = variable.flow, self.scope.get(name, Variable()).flow
        is_sum = any(node.text in ("+", "-") and node.kind == "binary" for node in value.walk())
        is_state = name in self.stepped
        affine = [c for c in holders(flow, TERM) if is_sum and (is_state or (STATE, c) in earlier)]
        self.doubt([*holders(flow, POWER, OTHER), *affine])
        self.list_unread(name, value, is_aside=variable.constant is not None)
        same = self.same(ungrouped(value))
        candidate = holders(same, WHOLE)[0] if same else None
        if candidate is None:  # as in `A <- if (big) diag(2) else rbind(...)`
            self.doubt([held for held in holders(flow, WHOLE) if held.name is None])
        if name != (candidate and candidate.name):
            flow = self.handed_on(flow)
        return replace(variable, flow=flow | held, candidate=candidate)

    def _fields_of_record(self, value: Node) -> Flow:
        """The matrices of `dict(A=[[1, 2], [3, 4]])`, each by its key."""
        held = NOTHING
        for field in value.children[1:] if self.scope.builtin(value) in _RECORDS else ():
            if field.kind == "keyword":
                variable = self.spell(field.text, field.children[0], is_variable=False)
                held |= variable.flow if variable else self._fields_of_record(field.children[0])
        return recast(held, {WHOLE: OTHER})

    def _assign_part(self, target: Node, value: Node) -> Flow:
        flow = recast(self.flow(value), {NEXT: STATE})
        if target.kind == "list":
            self.doubt(holders(flow, POWER, OTHER))
            for item in target.items:
                if name := path_of(item):
                    self.bind(name, Variable(self.handed_on(flow)))
                else:
                    self._assign_part(item, Node("junk", "", item.line))
                    self.alter(item, flow)
        elif not (self.language is Language.R and _keeps_entries(target, value)):
            is_grid = len(target.children) > 2 or any(n.kind == "index" for n in target.children)
            self.doubt(holders(flow, WHOLE, POWER, OTHER, ROW, *([ENTRY] if is_grid else [])))
            if not holders(self.flow(self._root(target)), WHOLE):
                self.list_unread(None, value)
            self.alter(target, recast(flow, {WHOLE: OTHER}))
        return flow

    def _root(self, target: Node) -> Node:
        """The variable that a change to `target` alters, or else the expression."""
        while self.scope.of(target) is None and target.kind in _PARTS:
            head, *arguments = target.children
            # R's `diag(A) <- 0` alters its argument, but MATLAB's `B(A) = 0` makes a new array.
            is_function = self.language is Language.R or self.scope.of(head) is None
            is_function &= self.language is not Language.MATLAB or head.text == "diag"
            if target.kind == "call" and head.kind == "name" and is_function and arguments:
                target = arguments[0]
            elif target.kind == "call" and self.language.is_python:
                break
            else:
                target = head
        return target

    def alter(self, target: Node, added: Flow = NOTHING) -> None:
        root = self._root(target)
        flow, name = self.flow(root), path_of(root)
        self.change(holders(flow, SHARED))
        self.doubt(holders(flow, WHOLE))
        if name is not None:
            earlier = self.scope.get(name, Variable())
            for candidate in holders(flow, WHOLE):
                candidate.aliases.discard(name)
            flow = recast(flow, {WHOLE: OTHER}) | self.handed_on(added)
            kind = "" if earlier.kind == "scalar" else earlier.kind
            self.scope[name] = Variable(flow, kind=kind, block=earlier.block)

    def bind(self, name: str, variable: Variable) -> None:
        earlier, candidate = self.scope.get(name), variable.candidate
        is_owner = name.partition(self._owns)[0] in self._owners
        fields = (
            [key for key in self.scope if key.startswith(name + self._owns)] if is_owner else []
        )
        self.change(holders(NOTHING.union(*(self.scope.pop(key).flow for key in fields)), SHARED))
        olds = holders(earlier.flow, WHOLE) if earlier else []
        for old in (old for old in olds if old is not candidate):
            old.aliases.discard(name)
            # Two square matrices of one name are both listed, to be picked by number.
            if old.name == name and not (
                candidate and candidate.name == name and candidate.is_square
            ):
                self.change([old])
        if earlier and self.block not in (self.top, earlier.block):  # it may keep its old value
            if candidate and not any(
                old is candidate or (old.is_square and old.name == name) for old in olds
            ):
                self.change([candidate] if candidate.name == name else [], "may or may not set")
            variable = _either(earlier, variable)
        if variable.candidate and variable.candidate.name != name:
            variable.candidate.aliases.add(name)
        self.scope[name] = replace(
            variable, block=self.block if variable.block is None else variable.block
        )
        if self._owns in name:
            self._bind_field(name, variable.flow)

    def _bind_field(self, path: str, flow: Flow) -> None:
        """Setting `model.A` alters `model`, which from then on holds A."""
        name = path.partition(self._owns)[0]
        self._owners.add(name)
        owner = self.scope.get(name, Variable(block=self.block))
        self.change(
            candidate
            for candidate in holders(owner.flow, SHARED)
            if not (candidate.name or "").startswith(name + self._owns)
        )
        self.doubt(holders(owner.flow, WHOLE))
        shared = frozenset(pair for pair in flow if pair[0] is SHARED)
        self.scope[name] = Variable(owner.flow | shared, block=owner.block)

    def handed_on(self, flow: Flow) -> Flow:
        return without(flow, SHARED) if self.language.copies else flow


def _either(earlier: Variable, later: Variable) -> Variable:
    return Variable(
        earlier.flow | later.flow,
        later.constant if later.constant == earlier.constant else None,
        later.candidate if later.candidate is earlier.candidate else None,
        later.function or earlier.function,
        later.kind if later.kind == earlier.kind else "",
        block=object(),
    )


def _keeps_entries(target: Node, value: Node) -> bool:
    """Whether R's `rownames(A) <- ...` or `storage.mode(A) <- "integer"` is all that this is."""
    name = called(target)
    is_numeric = value.kind == "string" and value.text in ("integer", "double", "numeric")
    return bool(words.LABELS.fullmatch(name)) or (name in ("storage.mode", "mode") and is_numeric)
