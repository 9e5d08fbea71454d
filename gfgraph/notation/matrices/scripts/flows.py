"""Follow each matrix through an expression, to see what is made of it and what may alter it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import shown
from gfgraph.notation.matrices.elements import gap_elements
from gfgraph.notation.matrices.found import Written
from gfgraph.notation.matrices.rows import NO_ARITHMETIC
from gfgraph.notation.matrices.scripts import vocabulary as words
from gfgraph.notation.matrices.scripts.constants import constant, integer, size_of
from gfgraph.notation.matrices.scripts.forms import MODULO, MODULO_CALLS, Form, NoFormError
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.r_forms import RForm
from gfgraph.notation.matrices.scripts.scope import (
    ENTRY,
    NEXT,
    NOTHING,
    OTHER,
    OVER,
    POWER,
    ROW,
    SHARED,
    STATE,
    TERM,
    WHOLE,
    Candidate,
    Domain,
    Flow,
    Role,
    Root,
    Scope,
    Space,
    Variable,
    holders,
    recast,
    without,
)
from gfgraph.notation.matrices.scripts.syntax import (
    COMPARING,
    LEVELS,
    Node,
    arguments_of,
    called,
    path_of,
    ungrouped,
)
from gfgraph.notation.matrices.stated import reduced, stating
from gfgraph.notation.places import located

_SPOILED = {WHOLE: OTHER, POWER: OTHER}
_PRODUCTS = ("*", "@", "%*%", ".", "·", ".*")
_MATRIX_OR_STATE = (WHOLE, POWER, NEXT, STATE, TERM, OTHER)


class Flows(ABC):
    def __init__(self, language: Language, lines: list[str]) -> None:
        self.language, self.lines, self.scope = language, lines, Scope()
        self._steps_left = 50_000 + 4 * sum(map(len, lines))
        self.candidates: list[Candidate] = []
        self.stepped: set[str | None] = set()
        """The names that a matrix has been applied to."""
        self.line = 1
        self.quiet = 0
        """Positive inside a call that only shows or measures what it is given."""

    @abstractmethod
    def structure(self, node: Node) -> Flow:
        """Take an assignment, a block or a function that stands inside an expression."""

    @abstractmethod
    def enter(self, function: Node, given: Sequence[Variable], named: dict[str, Variable]) -> Flow:
        """Take the body of one of the script's own functions."""

    @abstractmethod
    def alter(self, target: Node, added: Flow = NOTHING) -> None:
        """Take a change in place."""

    def form(self, *, takes_lists: bool = True) -> Form:
        kind = RForm if self.language is Language.R else Form
        return kind(self.scope, self.language, takes_lists=takes_lists)

    def change(self, candidates: Iterable[Candidate], verb: str = "changes") -> None:
        for candidate in candidates:
            name = candidate.name or "the matrix"
            candidate.refuse(InputError(f"line {self.line} {verb} {name}; {NO_ARITHMETIC}"))

    def doubt(self, candidates: Sequence[Candidate], *, even_if_quiet: bool = False) -> None:
        for candidate in candidates if even_if_quiet or not self.quiet else ():
            name = candidate.name or "the matrix"
            candidate.doubt = candidate.doubt or (
                f"line {self.line}: {self.quoted()} computes with {name}; {NO_ARITHMETIC}, or "
                f"take {name} as written with `pick` (--pick {candidate.name or 1})"
            )

    def quoted(self) -> str:
        return shown(self.lines[self.line - 1].strip()[:200])

    def count_step(self) -> None:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise LimitError(
                "the script takes more steps to follow than the limit; save the matrix alone"
            )

    def lose_track(self) -> None:
        """Take a statement that runs code which the text does not show."""
        self.change(self.candidates, "may change")
        for name, variable in self.scope.items():
            self.scope[name] = replace(variable, constant=None)

    def flow(self, node: Node, *, is_kept: bool = True) -> Flow:
        self.count_step()
        node = ungrouped(node)
        if variable := self.scope.of(node):
            if variable.function:  # whatever is given it may call it
                self.enter(variable.function, [], {})
            return variable.flow
        if node.kind in ("call", "binary", "run") and (lying := self._lying_in(node)):
            return lying
        is_shown = words.VIEWS.fullmatch(called(node))
        if node.kind in ("call", "binary") and not is_shown and (same := self.same(node)):
            return same
        match node.kind:
            case "call":
                return self._call(node, is_kept)
            case "binary":
                return self._binary(node.text, *node.children)
            case "index":
                return self._index(node.children[0], node.children[1:])
            case "list":
                inner = self.union(node.items)
                return recast(inner, _SPOILED | {ROW: OTHER, ENTRY: ROW})
            case "attribute" if words.MEASURES.fullmatch(node.text):
                return self.quietly(lambda: self.flow(node.children[0]), keep=())
            case "attribute" | "unary" | "postfix" | "keyword":
                negated = {NEXT: OTHER if node.text == "-" else NEXT}
                return recast(self.flow(node.children[0]), _SPOILED | negated)
            case "name" | "number" | "string" | "run" | "junk":
                return NOTHING
        return self.structure(node)

    def union(self, nodes: Iterable[Node]) -> Flow:
        return NOTHING.union(*map(self.flow, nodes))

    def quietly(self, work: Callable[[], Flow], keep: Sequence[Role]) -> Flow:
        self.quiet += 1
        flow = work()
        self.quiet -= 1
        return frozenset(pair for pair in flow if pair[0] in keep)

    def _lying_in(self, node: Node) -> Flow:
        """The field of a constant such as `GF(7)` or `Z(7)`."""
        first = node.text.partition(",")[0].split()[0] if node.kind == "run" else ""
        value = first if "Z" in first else constant(node, self.scope)
        return lying_in(value)

    def same(self, node: Node) -> Flow:
        """Take an expression that keeps the entries, such as `mod(A, 5)` or `GF(A)`."""
        form = self.form(takes_lists=False)
        try:
            written = form.read(node)
        except (NoFormError, InputError):
            return NOTHING
        source = form.source
        if (
            source is None
            or source.written is None
            or written.entries is not source.written.entries
        ):
            return NOTHING
        source.written = written
        source.is_list |= any(called(part) == "tolist" for part in node.walk())
        is_reduced = any(part.text in (*MODULO, *MODULO_CALLS) for part in node.walk())
        lying = NOTHING if source.is_square or is_reduced else lying_in(Domain(written.field))
        return lying | {(WHOLE, source), (SHARED, source)}

    def _binary(self, operator: str, left: Node, right: Node) -> Flow:
        first, second = self.flow(left), self.flow(right)
        if ungrouped(left).kind == "string":  # it formats the rest
            return NOTHING
        is_mask = operator == "bitand" or (operator == "&" and self.language.is_python)
        mask = integer(right, self.scope) if is_mask else None
        if operator in MODULO or (mask and mask & (mask + 1) == 0):
            if self.quiet and ungrouped(left).kind == "index":  # such as a colour by x[0] % 2
                stated = {c for c in holders(first, STATE) if c.written and c.written.field}
                first = frozenset(pair for pair in first if pair[1] not in stated)
            return self._modulo(first, str(mask + 1) if mask else size_of(right, self.scope))
        both = first | second
        if operator in _PRODUCTS:
            result = self._product(first, second, left, right)
        elif operator in ("^", "**", "%^%") and not second:
            result = recast(first, {WHOLE: POWER})
        elif operator in ("+", "-", "xor"):  # A x + b is another system
            result = recast(both, _SPOILED | {NEXT: OTHER, STATE: TERM})
        elif LEVELS.get(operator) == COMPARING:
            result = without(recast(both, _SPOILED), NEXT, STATE, TERM, OVER)
        else:
            result = recast(both, _SPOILED)
        self._bind_domains(result)
        # Lists are joined and repeated with the same rows in them.
        joins = self.language.is_python and operator in ("+", "*")
        rows = {c for c in holders(result, OTHER) if joins and (c.is_list or (OTHER, c) in both)}
        return frozenset(pair for pair in result if pair[0] is not SHARED or pair[1] in rows)

    def _product(self, first: Flow, second: Flow, left: Node, right: Node) -> Flow:
        is_scaling = any(integer(side, self.scope) is not None for side in (left, right))
        parts = {} if is_scaling else {ROW: TERM, ENTRY: TERM}
        matrix = {WHOLE: NEXT, POWER: NEXT} if self.kind_of(right, second) == "vector" else _SPOILED
        if NEXT in matrix.values() and holders(first, WHOLE):
            self.stepped.add(path_of(ungrouped(right)))
        is_factor = self.kind_of(left) in ("scalar", "matrix") and not holders(first, WHOLE, POWER)
        if is_scaling or is_factor:  # 2 (A x) and B (A x) are other systems
            parts[NEXT] = OTHER
        is_whole_state = NEXT in matrix.values() and not _subscripts(right)
        if is_whole_state and self.language is Language.MATLAB:  # A(i, :) * x
            parts[ROW] = NEXT
        for part, flow, other in ((left, first, right), (right, second, left)):
            if self.kind_of(other) == "vector" and _sums_down_a_column(part, other):
                self.doubt(holders(flow, ROW, ENTRY), even_if_quiet=True)
        return recast(first, matrix | parts) | recast(second, _SPOILED | parts)

    def _modulo(self, flow: Flow, size: str | None) -> Flow:
        for candidate in holders(flow, *_MATRIX_OR_STATE):
            if size:
                self._bind(candidate, lambda matrix: reduced(matrix, size))
        return without(recast(flow, _SPOILED), SHARED)

    def _bind_domains(self, flow: Flow) -> None:
        """A matrix of integers that meets a field's elements is over that field."""
        for domain in sorted(holders(flow, OVER), key=str):
            for candidate in holders(flow, *_MATRIX_OR_STATE):
                self._bind(candidate, partial(_meeting, domain=domain, language=self.language))

    def _bind(self, candidate: Candidate, state: Callable[[Written], Written]) -> None:
        try:
            with located(f"line {self.line}"):
                candidate.written = candidate.written and state(candidate.written)
        except InputError as error:
            candidate.refuse(error)

    def _index(self, owner: Node, indices: Sequence[Node]) -> Flow:
        flow = self.flow(owner)
        self.quietly(lambda: self.union(indices), keep=())
        count = sum(self.kind_of(index) == "scalar" for index in indices)
        part = ENTRY if count > 1 else ROW if count else OTHER
        flow = recast(flow, {WHOLE: part, POWER: part, ROW: ENTRY if count else ROW})
        numbers = set(holders(flow, ENTRY)) - set(holders(flow, ROW, OTHER))
        return frozenset(pair for pair in flow if pair[0] is not SHARED or pair[1] not in numbers)

    def kind_of(self, node: Node, flow: Flow = NOTHING) -> str:
        """ "scalar", "vector" or "matrix", where that is plain to see."""
        node = ungrouped(node)
        variable, name = self.scope.of(node), called(node)
        if holders(flow, NEXT, STATE) or (variable and holders(variable.flow, STATE)):
            return "vector"
        if variable and variable.kind:
            return variable.kind
        if node.kind == "name":
            return "vector" if words.STATE.fullmatch(node.text) else "" if variable else "scalar"
        if node.kind == "number" or (words.MEASURES.fullmatch(name) and name != "range"):
            return "scalar"
        if words.NO_VECTOR.fullmatch(name):
            return "matrix"
        if node.kind == "binary" and node.text in ("+", "-", "*", *MODULO):
            kinds = {self.kind_of(side) for side in node.children}
            return "scalar" if kinds == {"scalar"} else "vector" if "vector" in kinds else ""
        if name in ("c", "vector", "Vector") or (node.kind == "list" and _is_flat(node)):
            return "vector"
        if node.kind in ("call", "index", "postfix", "attribute"):
            inner = node.children[1:2] if name in ("array", *MODULO_CALLS) else node.children[:1]
            return "vector" if inner and self.kind_of(inner[0]) == "vector" else ""
        return ""

    def variable(self, node: Node) -> Variable:
        """What a name would hold if it were set to `node`."""
        if node.kind == "function":
            return Variable(function=node)
        flow, known = self.flow(node), self.scope.of(ungrouped(node))
        return Variable(
            recast(flow, {NEXT: STATE}),
            constant(node, self.scope),
            function=known.function if known else None,
            kind=self.kind_of(node, flow),
            is_parameter=bool(known and known.is_parameter),
        )

    def _call(self, call: Node, is_kept: bool) -> Flow:
        head, name = call.children[0], self.scope.builtin(call)
        given, named = arguments_of(call)
        own = self.scope.of(head)
        function = own.function if own else ungrouped(head)
        if function and function.kind == "function":
            values = {key: self.variable(value) for key, value in named.items()}
            return self.enter(function, [self.variable(node) for node in given], values)
        if own and not name and not isinstance(own.constant, Domain | Space):
            return self._index(head, call.children[1:])
        is_method = head.kind == "attribute"
        if words.RUNS_CODE.fullmatch(head.text) or (
            words.LOADS.fullmatch(name) and not is_method and not is_kept
        ):
            self.lose_track()
        for rule in given[1:]:  # Mathematica's Modulus -> 5
            if rule.text == "->" and rule.kind == "binary" and rule.children[0].text == "Modulus":
                self._modulo(self.flow(given[0]), size_of(rule.children[1], self.scope))
        is_understood = self._alter_arguments(call, name)
        parts = [*(head.children if is_method else [head]), *call.children[1:]]
        if is_method and self.scope.get(name, Variable()).function:  # a method of the script's own
            parts.append(Node("name", name, call.line))
        if words.VIEWS.fullmatch(name) or words.MEASURES.fullmatch(name):
            keep = {"sum": (TERM,), "max": (SHARED,), "min": (SHARED,)}.get(name.lower(), ())
            return self.quietly(lambda: self._passed(parts), keep)
        operands = given if len(given) == 2 else parts
        if len(operands) == 2 and name in _OPERATORS and not named:
            return self._binary(_OPERATORS[name], *operands)
        flow = self._passed(parts)
        if name == "gf" and given[1:] and (degree := integer(given[1], self.scope)):
            flow |= lying_in(Domain(f"2^{degree}"))
        self._bind_domains(flow)
        flow = without(flow, SHARED) if words.FRESH.fullmatch(name) else flow
        if not (
            is_kept or is_understood or self.language.copies or words.LEAVES_ALONE.fullmatch(name)
        ):
            self.change(holders(flow, SHARED), "may change")
        flow = recast(flow, {NEXT: OTHER}) if words.PERMUTES.fullmatch(name) else flow
        return flow if name in words.PASSES_ON else recast(flow, _SPOILED)

    def _passed(self, arguments: Sequence[Node]) -> Flow:
        """The flow of all arguments. A function among them may be called with any of the others."""
        known = [self.scope.of(node) or Variable(function=node) for node in arguments]
        functions = [v.function for v in known if v.function and v.function.kind == "function"]
        flow = self.union(node for node in arguments if node.kind != "function")
        parts = Variable(recast(flow, {WHOLE: ROW, NEXT: STATE}))
        return flow.union(*(self.enter(function, [parts] * 3, {}) for function in functions))

    def _alter_arguments(self, call: Node, name: str) -> bool:
        """Take a call that is known to work in place, and say whether it is one."""
        head, (given, named) = call.children[0], arguments_of(call)
        altered = [named[key] for key in ("out",) if key in named]
        altered += [node.children[0] for node in given if (node.kind, node.text) == ("unary", "~")]
        if head.kind == "attribute" and (
            words.IN_PLACE_METHOD.fullmatch(name) or "inplace" in named
        ):
            altered += head.children
        is_pure = self.language.copies and name in ("Sort", "Append", "Remove", "SortBy")
        if words.IN_PLACE.fullmatch(name) and not is_pure:
            altered += given[:1]
        altered += (
            given[words.WRITES_TO.get(name, len(given)) :][:1]
            if self.language.is_python and head.kind == "attribute"
            else []
        )
        for target in altered:
            others = (node for node in given if node is not target and node.kind != "call")
            self.alter(target, recast(self.union(others), _SPOILED))
        return bool(altered)


_OPERATORS = {
    **dict.fromkeys(MODULO_CALLS, "mod"),
    **dict.fromkeys(("bitand", "bitwAnd", "BitAnd", "bitwise_and"), "bitand"),
    **dict.fromkeys(("dot", "matmul", "mtimes", "Dot"), "@"),
    **dict.fromkeys(("matrix_power", "mpower", "MatrixPower"), "^"),
}


def lying_in(value: object) -> Flow:
    if isinstance(value, str):
        stated = gap_elements([value])[0]
        value = Domain(stated.ring or stated.field, is_ring=bool(stated.ring))
    domain = value.domain if isinstance(value, Space | Root) else value
    return frozenset([(OVER, domain)] if isinstance(domain, Domain) and domain.size else [])


def _meeting(matrix: Written, domain: Domain, language: Language) -> Written:
    if matrix.field and (matrix.extends or matrix.modulus or matrix.counts_ones):
        return matrix  # its entries are elements already
    if domain.is_ring:
        return reduced(matrix, domain.size or "")
    return replace(stating(matrix, domain.size), counts_ones=language is not Language.MATLAB)


def _sums_down_a_column(entry: Node, state: Node) -> bool:
    """Whether this is `A[j][i] * x[j]` or `A(:, i)' * x`, a part of the transposed system."""
    own, others = _subscripts(entry), _subscripts(state) or [""]
    return len(own) == 2 and own[0] in others and own[1] not in others


def _subscripts(node: Node) -> list[str]:
    """The first name in each index, which is "" for `:`."""
    if node.kind not in ("index", "call", "postfix"):
        return []
    names = ([n.text for n in index.walk() if n.kind == "name"] for index in node.children[1:])
    return _subscripts(node.children[0]) + ["".join(each[:1]).strip(":") for each in names]


def _is_flat(node: Node) -> bool:
    is_thin = len(node.children) == 1 or len(node.children) == len(node.items)
    return is_thin and all(item.kind != "list" or len(item.items) == 1 for item in node.items)
