"""The first pass over a script: find its matrices and constants, and where each name is used."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.rows import NO_ARITHMETIC
from gfgraph.notation.matrices.scripts import uses, vocabulary
from gfgraph.notation.matrices.scripts.candidates import CandidateList
from gfgraph.notation.matrices.scripts.constants import constant, domain_of
from gfgraph.notation.matrices.scripts.entries import is_literal
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.scope import Candidate, Domain, FieldGenerator, Variable
from gfgraph.notation.matrices.scripts.syntax import (
    Node,
    arguments_of,
    called,
    dotted_name,
    root_name,
)


class Definitions(CandidateList):
    """What a script defines. Give `visit` each statement in order, and then call `finish`.

    `lines` is the script's text, for messages, and `suffix` is the ending of its file, such as
    ".m".
    """

    def __init__(self, language: Language, lines: list[str], suffix: str) -> None:
        super().__init__(language, lines)
        self.runs_words = suffix == ".m" and language is Language.MATLAB
        """Whether a word alone on a line is a command, and no title."""
        self.parents: dict[Node, Node] = {}
        self.mentions: dict[str, list[Node]] = defaultdict(list)
        """The places that use the value which each name has now."""
        self.later_mentions: dict[Node, list[Node]] = {}
        """For each target of an assignment or a loop, and each parameter, the uses of its value."""
        self.origins: list[tuple[Candidate, list[Node], uses.Role]] = []
        """Each candidate with the nodes whose value is that matrix, or is a record with it."""
        self.conversions: dict[Node, Candidate | None] = {}
        """For each call and operation, the candidate whose entries it keeps."""
        self.mutated: set[Node] = set()
        """The variables and expressions that are changed in place."""
        self.foreign_names: set[str] = set()
        """The names that are imported from modules that gfgraph does not know."""
        self._block: Node | None = None
        self._postponed: list[Node] | None = []
        self._arguments: dict[Node, Variable] = {}

    def finish(self) -> None:
        """Visit the bodies of the functions, which see the variables of the whole script.

        Call it once, after `visit` has had every statement and has put these bodies off.
        """
        functions, self._postponed = self._postponed or [], None
        # One that writes out a matrix may call the others with it.
        functions.sort(key=lambda body: not any(is_literal(n, self.scope) for n in body.walk()))
        for function in functions:
            self._function(function)

    def run_unseen_code(self) -> None:
        """Record that the current line runs code that the script does not show, as `eval` does.

        Nothing is run. Each matrix found so far gets a warning that the line may change it, and
        each variable in `scope` loses its known constant value.
        """
        self.warn(self.candidates)
        self.scope.update({name: replace(old, constant=None) for name, old in self.scope.items()})

    def bind_printed(self, name: str | None, candidate: Candidate) -> None:
        """Set the variable `name` to `candidate`, a printed matrix, so that later uses are checked.

        If `name` is None, the variable A is set, since later text may call the matrix that. But
        nothing is then done unless the matrix is square and A holds no matrix or constant yet.
        """
        own = self.scope.get("A", Variable())
        if name or (candidate.is_square and not own.candidate and own.constant is None):
            self._bind(name or "A", Variable(candidate=candidate, is_matrix=candidate.is_square))
            self.origins.append((candidate, self.mentions[name or "A"], uses.Role.MATRIX))

    def visit(self, node: Node, parent: Node | None = None) -> None:
        """Record the variables, matrices and uses of names in `node` and in all its parts.

        Call it on each top-level statement of the script in order, with `parent` None, and then
        call `finish`, until which the bodies of functions are put off. In recursive calls `parent`
        is the node of which `node` is a direct part. Variables go into `scope`, matrices into
        `candidates` and uses into `mentions`. An assignment such as `A += 1` has its children
        rewritten in place, as those of `A = A + 1`.
        """
        if parent:
            self.parents[node] = parent
        is_statement = parent is None or parent.kind in ("block", "function", "return")
        if is_statement:
            self.line = node.line
        if node.kind == "assign":
            self._assignment(node)
        elif node.kind == "function" and self._postponed is not None:
            self._postponed.append(node)
        elif node.kind == "function":
            self._function(node)
        elif node.kind == "each":
            self.visit(node.children[1], node)
            self._bind_targets(node.children[0], Variable(), is_certain=True)
        elif node.kind in ("import", "prose", "opaque"):
            self._unparsed(node)
        elif node.kind == "block":
            outer, self._block = self._block, node
            for statement in node.children:
                self.visit(statement, node)
            self._block = outer if self._block is node else self._block
        elif is_statement and node.kind not in ("test", "return", "row"):
            self._expression_statement(node)
        else:
            self._expression(node)
        if is_statement and (node.kind == "return" or uses.is_exit(node)):
            self._block = node  # what follows may not run

    def _expression_statement(self, node: Node) -> None:
        """Record a statement that is a bare expression, and add any unnamed matrix that it gives.

        Later uses of `ans`, `last`, `_` and `%` count as uses of that matrix. A statement that may
        run another file, such as `load(...)` or a lone word in MATLAB, gives every matrix found so
        far a warning.
        """
        candidate = self.read_definition(None, node)
        self._expression(node)
        if candidate is None:
            self.add_unread(None, node)
            candidate = (self.scope.lookup(node) or Variable()).candidate
        else:
            self.origins.append((candidate, [node], uses.Role.MATRIX))
            if self.is_printed or (node.kind == "list" and self._block is None):
                self.bind_printed(None, candidate)
        if candidate:  # sessions keep the last result
            lists = (self.mentions[name] for name in ("ans", "last", "_", "%"))
            self.origins += [(candidate, mentions, uses.Role.MATRIX) for mentions in lists]
        is_word = node.kind == "name" and node.text not in self.scope
        is_script = is_word and self.runs_words and node.text not in vocabulary.MATLAB_COMMANDS
        if is_script or (called(node) in vocabulary.LOADERS and node.children[0].kind == "name"):
            self.run_unseen_code()

    def _expression(self, node: Node) -> None:
        """Record what the expression `node` and its parts do with the script's variables.

        Each use of a name goes into `mentions`, each call or operation that keeps a matrix's
        entries, as `mod(A, 5)` does, into `conversions`, and each value that a call changes in
        place into `mutated`. The arguments of the script's own functions are kept for the visit of
        their bodies, and a call such as `eval` gives every matrix found so far a warning.
        """
        if (path := dotted_name(node)) and (node.kind == "name" or path in self.scope):
            self.scope.at_mention[node] = self.scope.get(path)
            self.mentions[path].append(node)
            return
        if node.kind in ("call", "binary") and called(node).lower() not in vocabulary.OBSERVERS:
            self.conversions[node] = self.read_conversion(node)
        if node.kind == "call":
            head = node.children[0]
            if head.text == "do.call" and node.children[1:]:  # R's call of a function by its name
                head = node.children[1]
            if head.text in vocabulary.CODE_RUNNERS or "<-" in head.text:
                self.run_unseen_code()
            targets = uses.changed_arguments(node, self.language)
            self.mutated.update(uses.changed_part(t, self.scope) for t in targets)
            for parameter, argument in uses.passed_arguments(node, self.scope):
                value = self._value_of(argument)
                self._arguments[parameter] = _either(self._arguments.get(parameter, value), value)
        for part in node.children:
            self.visit(part, node)

    def _function(self, function: Node) -> None:
        """Visit the body of a function, in which its parameters hide the script's variables.

        Each parameter gets what is known of its arguments or its default, and its uses go into
        `later_mentions`. The hidden variables are restored afterwards; other names that the body
        sets stay in `scope`. `function` is a node whose children are a row of parameters and then
        the statements.
        """
        parameters, *body = function.children
        outer, self._block, hidden = self._block, function, []
        for parameter in parameters.children:
            name = parameter.text.removesuffix("_")  # Mathematica's x_
            value = Variable()
            for default in parameter.children if parameter.kind == "keyword" else ():
                self.visit(default, parameter)
                value = self._value_of(default)
            hidden.append((name, self.scope.get(name), self.mentions.pop(name, [])))
            value = self._arguments.get(parameter, value)
            self.scope[name] = replace(value, is_parameter=True, block=function)
            self.later_mentions[parameter] = self.mentions[name]
        for statement in body:
            self.visit(statement, function)
        for name, variable, mentions in reversed(hidden):
            self.scope.pop(name, None)
            self.scope.update({name: variable} if variable else {})
            self.mentions[name] = mentions
        self._block = outer

    def _value_of(self, node: Node) -> Variable:
        """Return a new `Variable` with what is known of the value of the expression `node`.

        That is any constant value, the function that it is, its field or ring, and whether it is a
        square matrix. Names are looked up in `scope`, which is not changed. A matrix's entries are
        not read, so the result's `candidate` is None.
        """
        known = self.scope.lookup(node) or Variable()
        if node.kind == "function":
            return Variable(function=node)
        return Variable(
            constant(node, self.scope),
            function=known.function,
            domain=domain_of(node, self.scope),
            is_matrix=uses.is_matrix(node, self.scope),
        )

    def _assignment(self, node: Node) -> None:
        """Set the targets of the assignment `node` in `scope`, and add any matrix written out.

        `node.children` is first rewritten in place as a plain target and value: `A += 1` as `A = A
        + 1`, and `f[x_] := ...` as a function that is assigned to f. An assignment that only sets
        labels, such as R's `rownames(A) <- ...`, sets no variable.
        """
        target, value = node.children
        if node.text not in ("=", ":=", "<-", "<<-", "function"):  # as in A += 1
            value = Node("binary", node.text.removesuffix("="), node.line, [replace(target), value])
            if not self.read_conversion(value):
                self.mutated.add(value.children[0])
        elif self._is_formula(target):
            parameters = Node("row", "", node.line, target.children[1:])
            target, value = target.children[0], Node("function", "", node.line, [parameters, value])
        elif (target.kind, target.text) == ("index", "<"):  # F.<a> = GF(4)
            field = constant(value, self.scope)
            if isinstance(field, Domain) and not field.is_ring:
                self._bind(target.children[1].text, Variable(FieldGenerator(field), domain=field))
            target = target.children[0]
        elif target.kind == "string":
            target = replace(target, kind="name")
        node.children = [target, value]
        name = dotted_name(target)
        candidate = self.read_definition(name, value) if name else None
        self.visit(value, node)
        if candidate:
            self.origins.append((candidate, [value], uses.Role.MATRIX))
        elif name:
            self._record_fields(value, value)
            self.add_unread(name, value)
            last = value.children[0] if value.kind == "assign" else value  # as in A = B = ...
            candidate = self.read_conversion(last)
        elif uses.sets_labels(target, value):
            return
        elif not self.scope.get(root_name(target), Variable()).candidate:
            self.add_unread(None, value)
        variable = self._value_of(value)
        is_matrix = candidate.is_square if candidate else variable.is_matrix
        known = replace(variable, candidate=candidate, is_matrix=is_matrix)
        self._bind_targets(target, known if name else Variable())

    def _is_formula(self, target: Node) -> bool:
        """Return whether `target` defines a function, as `f[x_]` does and `Part[A, 1]` does not.

        `target` is the left side of an assignment. It must be a call in Mathematica, Julia or Sage
        that mentions no variable which holds a matrix.
        """
        has_formulas = self.language in (Language.MATHEMATICA, Language.JULIA, Language.SAGE)
        variables = (self.scope.lookup(part) for part in target.walk())
        names_matrix = any(variable and variable.candidate for variable in variables)
        return has_formulas and bool(called(target)) and not names_matrix

    def _record_fields(self, record: Node, outermost: Node) -> None:
        """Add each matrix in a `record` such as `dict(A=[[1, 2], [3, 4]])` to `candidates`.

        Each is named after its key, and nested records are searched too. Any node but a call of
        `dict`, `list` or `rec` is ignored. `outermost` is the whole assigned value, which is
        `record` itself in the first call; its later uses are checked for changes to the matrix.
        """
        if self.scope.builtin_name(record) in ("dict", "list", "rec"):
            for key, field in arguments_of(record)[1].items():
                if candidate := self.read_definition(key, field):
                    self.origins.append((candidate, [outermost], uses.Role.RECORD))
                self._record_fields(field, outermost)

    def _bind_targets(self, target: Node, variable: Variable, *, is_certain: bool = False) -> None:
        """Record in `scope` that `target`, an assignment's left side, gets the value `variable`.

        `target` is a name, a list of targets that each get the value, or a part of a variable, such
        as `A[0, 1]`. For a part, `variable` is ignored: A is added to `mutated`, and loses its
        known entries. `later_mentions[target]` becomes the list that collects the name's later
        uses. `is_certain` says that a name loses its old value even within a branch or a loop.
        """
        if target.kind in ("list", "row", "group"):
            for part in target.children:
                self._bind_targets(part, variable, is_certain=is_certain)
        elif name := dotted_name(target):
            self._bind(name, variable, is_certain=is_certain)
            self.later_mentions[target] = self.mentions[name]
        else:
            self.mutated.add(changed := uses.changed_part(target, self.scope))
            self._expression(target)
            name = dotted_name(changed) or root_name(target)
            old = self.scope.get(name, Variable(block=self._block))
            self.scope[name] = Variable(domain=old.domain, is_matrix=old.is_matrix, block=old.block)
            self.later_mentions[target] = self.mentions[name]
            if old.candidate:
                old.candidate.aliases.discard(name)

    def _bind(self, name: str, variable: Variable, *, is_certain: bool = False) -> None:
        """Set `name` to `variable` in `scope`, and give a `refusal` to any candidate it overwrites.

        A candidate is a matrix that the script writes out, and its `refusal` is the error raised
        when it is loaded. A square that is replaced by another square of the same name is not
        refused, since either can be picked. Within a branch or a loop the name may keep its old
        value, so only what both values share is stored, unless `is_certain` is set. The candidates'
        `aliases` are kept up to date.
        """
        earlier = self.scope.get(name, Variable(block=self._block))
        new = variable.candidate if variable.candidate and variable.candidate.name == name else None
        olds = [c for c in self.candidates if c.name == name and not earlier.is_parameter]
        if not (new and new.is_square):  # two squares of one name are picked by number
            self.refuse(old for old in olds if old is not variable.candidate and name in self.scope)
        if earlier.candidate:
            earlier.candidate.aliases.discard(name)
        variable = replace(variable, block=self._block, is_parameter=earlier.is_parameter)
        if self._block not in (None, earlier.block) and not is_certain:  # it may keep its value
            if new and not (earlier.candidate and earlier.candidate.is_square):
                self.refuse([new], "may or may not set")
            variable = _either(earlier, variable)
        elif is_certain or self._block is None:
            self.mentions[name] = []
        if variable.candidate and not new:
            variable.candidate.aliases.add(name)
        self.scope[name] = variable
        dot = "$" if self.language is Language.R else "."
        self.refuse(c for c in self.candidates if (c.name or "").startswith(name + dot))
        if new and dot in name:  # `model` now holds `model.A`
            self.origins.append((new, self.mentions[name.partition(dot)[0]], uses.Role.RECORD))

    def _unparsed(self, node: Node) -> None:
        """Record what an import, a line of prose or unparsed code may do to the variables.

        `node` has the kind "import", "prose" or "opaque", and its children are the names and lists
        of numbers in it. Such a list is recorded as a matrix that raises `InputError` when loaded.
        Names imported from an unknown module go into `foreign_names`. The variables that the
        statement may use count as used and lose any constant value. If it may run other code, as
        `load` does, every matrix found so far gets a warning.
        """
        parts = [part for part in node.children if part.kind == "name"]
        names = [part.text for part in parts]
        if len(parts) < len(node.children):
            cause = f"line {node.line}: {self.quoted_line()} is more than a matrix; {NO_ARITHMETIC}"
            self.add(node, Candidate(None, node.line, None, None, InputError(cause)))
        is_foreign = node.kind == "import" and node.text not in vocabulary.KNOWN_MODULES
        if is_foreign:
            self.foreign_names.update(names)
        loads = vocabulary.LOADERS.intersection(names[:1]) or node.text.startswith("<<")
        runs_code = node.kind == "opaque" and vocabulary.CODE_RUNNERS.intersection(names)
        if loads or runs_code or (is_foreign and "*" in names):
            self.run_unseen_code()
        if node.kind == "prose":
            parts = [p for p in parts if re.search(rf"\b{re.escape(p.text)}[(\[][0-9]", node.text)]
        for part in parts if "=" in node.text or not self.is_printed else ():
            self.visit(part, node)
            if part.text in self.scope:
                self.scope[part.text] = replace(self.scope[part.text], constant=None)
        if node.kind == "opaque" and names and re.match(r"\w+ ?(?:=(?!=)|:=|<-)", node.text):
            self._bind(names[0], Variable())


def _either(first: Variable, second: Variable) -> Variable:
    """Return what is known of a variable that has one of two values, as after a branch.

    Its `constant` and its `candidate`, the matrix that it holds, are None unless both agree. Its
    `function` and its `domain`, a field or ring, are those of `second`, or failing that of `first`.
    Its `block` is a new node, since no one branch set it. All else is as in `first`.
    """
    return replace(
        first,
        constant=first.constant if first.constant == second.constant else None,
        candidate=first.candidate if first.candidate is second.candidate else None,
        function=second.function or first.function,
        domain=second.domain or first.domain,
        block=Node("block", "", 0),
    )
