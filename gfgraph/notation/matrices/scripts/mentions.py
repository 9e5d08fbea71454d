"""The second pass over a script: judge each mention of a matrix, or of an alias of it."""

from __future__ import annotations

from collections import deque
from dataclasses import replace
from functools import partial

from gfgraph.notation.matrices.found_matrices import ParsedMatrix
from gfgraph.notation.matrices.scripts import uses
from gfgraph.notation.matrices.scripts.constants import domain_of
from gfgraph.notation.matrices.scripts.definitions import Definitions
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.scope import Candidate, Domain, Variable
from gfgraph.notation.matrices.scripts.syntax import Node, called, dotted_name, root_name
from gfgraph.notation.matrices.scripts.uses import Role
from gfgraph.notation.matrices.stated_fields import with_stated_field, with_stated_ring


class MentionJudge:
    """Judges what `script`, once its first pass is finished, does with one `candidate`."""

    def __init__(self, script: Definitions, candidate: Candidate) -> None:
        self.script, self.scope, self.candidate = script, script.scope, candidate
        self._waiting = deque((nodes, role) for c, nodes, role in script.origins if c is candidate)
        self._judged: set[tuple[Node, Role]] = set()
        self._steps: set[Node] = set()
        """The products that apply the matrix to a state."""
        self._state_names: set[str] = set()
        self._altered: dict[str, int] = {}
        """The line at which each name gets a value that is computed from A x."""

    def run(self) -> None:
        """Check every use that the script makes of one matrix, and record the findings on it.

        The matrix is `self.candidate`, and nothing is raised. If the script changes its entries, it
        gets a `refusal`, the error to raise when it is loaded. If the script computes another
        system from it, it gets a `doubt`, so that it is read only when the user picks it. A use of
        unknown effect adds to its `warnings`. A field or ring that the script computes in is
        recorded on its parsed entries, `written`.
        """
        done: set[tuple[int, Role]] = set()
        while self._waiting:
            nodes, role = self._waiting.popleft()
            if (id(nodes), role) not in done:  # the assignments in a loop share one list
                done.add((id(nodes), role))
                for node in nodes:
                    self._judge(node, role)
        for name, line in self._altered.items():
            if name in self._state_names:
                self.script.line = line
                self.script.warn([self.candidate])
        self._warn_of_overwritten_states()

    def _warn_of_overwritten_states(self) -> None:
        """Warn if the script sets a part of the state, as in `x(1) = 0`, beside its step x = A x.

        A is the matrix `self.candidate`, whose `warnings` get one for each such assignment in the
        block or function of the step, unless the value comes from A. Call it only after `_judge`
        has seen every use of A.
        """
        script, related = self.script, {node for node, _ in self._judged}
        states = {node for node, role in self._judged if role is Role.STATE} & script.mutated
        blocks = {self._enclosing(step, "block", "function") for step in self._steps}
        assignments = [n for block in blocks if block for n in block.children if n.kind == "assign"]
        for node in sorted(assignments, key=lambda node: node.line):
            target, value = node.children
            is_state = root_name(target) in self._state_names and states.intersection(target.walk())
            if is_state and related.isdisjoint(value.walk()):
                script.line = node.line
                script.warn([self.candidate])

    def _judge(self, node: Node, role: Role) -> None:
        """Check one use of the matrix A, `self.candidate`, from `node` out through its parents.

        `role` says how the value of `node` relates to A: it is A itself, a row, the product A x and
        so on. The walk ends at a harmless use, at the end of the statement, or at a node that was
        checked before in the same role. Any error or warning is stored on A's record, and the uses
        of a variable that receives the value are queued for `run`.
        """
        script = self.script
        while role is not Role.UNRELATED and (node, role) not in self._judged:
            self._judged.add((node, role))
            parent, script.line = script.parents.get(node), node.line
            if node in script.mutated:
                self._mutation(node, role)
            is_kept = parent is None or parent.kind in ("block", "function", "return", "assign")
            if is_kept and role in (Role.POWER, Role.DERIVED):
                self._report_other_system(node)
                role = Role.UNKNOWN if self._enclosing(node, "function") else role
            if parent is None or (parent in self._steps and role not in uses.MATRICES):
                return
            node, role = parent, self._within(node, parent, role)

    def _within(self, node: Node, parent: Node, role: Role) -> Role:
        """Return the role of the expression `parent`, given that its child `node` has `role`.

        A role says how a value relates to the matrix A, `self.candidate`: it is A itself, a row,
        the product A x and so on. `Role.UNRELATED` means that nothing further out needs checking.
        If the value goes into a variable or a parameter, the uses of that are queued for `run`. A
        use of unknown effect adds a warning to A, and an operation may record a field on it.
        """
        script = self.script
        if script.conversions.get(parent) is self.candidate and role is Role.MATRIX:
            return role
        if parent.kind in ("assign", "each"):
            return self._assignment(node, parent, role)
        if parent in script.later_mentions and parent.kind == "keyword":  # a parameter's default
            return self._alias(parent, role)
        for parameter, argument in uses.passed_arguments(parent, self.scope):
            if node is argument or (node.kind == "keyword" and argument in node.children):
                return self._alias(parameter, role)
        outer = script.parents.get(parent)
        if parent.kind == "attribute" and outer and called(outer) and outer.children[0] is parent:
            return role  # a method is judged with its call
        is_foreign = root_name(parent) in script.foreign_names
        name = "" if is_foreign else uses.function_name(parent, self.scope)
        if operation := uses.as_operation(node, parent, name, self.scope):
            result = uses.after_operation(role, operation, self.scope)
            self._note_operation(parent, operation, role, result)
        else:
            result = uses.after_use(role, node, parent, name, self.scope)
        if result is Role.UNKNOWN and role is not Role.UNKNOWN:
            script.warn([self.candidate])
            # A modulus around unknown arithmetic is the system's, unlike one around a call.
            return result if operation else Role.UNRELATED
        return result

    def _note_operation(
        self, node: Node, operation: uses.Operation, role: Role, result: Role
    ) -> None:
        """Remember a product such as `A @ x`, and give the matrix the field it is computed in.

        `node` is the whole expression, such as `A @ x` or `y % 5`, and `operation` is its operator
        and operands. `role` is what the operand `operation.own` is to the matrix A, and `result` is
        what `node` is to A.

        For a product, the name of a right factor x is added to `_state_names`, and `node` is added
        to `_steps` if it is A x. If the other factor was made in a field or ring, or the operation
        takes A or a state modulo n, that field or ring is recorded in `candidate.written`. A
        conflict with an earlier one becomes the candidate's `refusal`, and is not raised.
        """
        script, other, written = self.script, operation.other, self.candidate.written
        if operation.operator in uses.PRODUCTS:
            if operation.is_left:
                self._state_names.add(root_name(other))
            if result is Role.IMAGE:
                self._steps.add(node)
            if result in uses.STEPPING and (domain := domain_of(other, self.scope)):
                script.restate(self.candidate, partial(_meeting_domain, domain, script.language))
        is_coordinate = role is Role.STATE and operation.own.kind == "index"  # as in x[0] % 2
        is_stated = is_coordinate and written and written.field
        if operation.modulus and role in uses.STEPPING and not is_stated:
            script.restate(self.candidate, partial(with_stated_ring, size=operation.modulus))

    def _assignment(self, value: Node, node: Node, role: Role) -> Role:
        """Queue the uses of the variables that `node` sets, and return the role of `node` itself.

        A role says how a value relates to the matrix A, `self.candidate`. `node` is an assignment
        or the head of a loop, and `value` is its child that has `role`. A loop's variable gets the
        role of one item, and a variable that gets A x has `Role.STATE`. Storing A or its entries in
        a part of another variable adds a warning to A. The result is `Role.UNRELATED` for a loop's
        head, and for a statement in a block or function that stores no state. Otherwise it is the
        role that is stored.
        """
        script, target = self.script, node.children[0]
        if node.kind == "each":
            role = Role.MATRIX if role is Role.DERIVED else role  # A.T has views of A as its rows
            role = uses.after_indexing(role, [Node("number", "0", node.line)], self.scope)
        if role is Role.IMAGE and value.kind != "function":
            role = Role.STATE
        if role is Role.MATRIX and not self.candidate.name and value.kind == "block":
            script.require_pick([self.candidate])  # as in `A <- if (big) diag(2) else rbind(...)`
        for part in (part for part in target.walk() if part in script.later_mentions):
            if role is Role.ALTERED:
                self._altered.setdefault(root_name(part), node.line)
            if dotted_name(part) or role not in (Role.MATRIX, Role.RECORD, Role.ROW, Role.NUMBERS):
                self._alias(part, role)
            else:
                script.warn([self.candidate])
        # MATLAB's functions return what they assign.
        is_inner = script.parents.get(node, node).kind not in ("block", "function")
        has_value = node.kind == "assign" and (is_inner or role is Role.STATE)
        return role if has_value else Role.UNRELATED

    def _alias(self, target: Node, role: Role) -> Role:
        """Queue the later uses of the variable `target` for `run`, and return `Role.UNRELATED`.

        `role` says how the value that it has just got relates to the matrix being checked, such as
        `Role.MATRIX` after `B = A`. `target` is the node of a parameter or of an assignment's left
        side, and must be a key of `script.later_mentions`.
        """
        mentions = self.script.later_mentions[target]
        if role in (Role.IMAGE, Role.STATE, Role.ALTERED):  # last, when all steps are known
            self._waiting.append((mentions, role))
        else:
            self._waiting.appendleft((mentions, role))
        return Role.UNRELATED

    def _mutation(self, node: Node, role: Role) -> None:
        """Record on the candidate that the script changes `node`, whose value has `role`, in place.

        The candidate is the record of the matrix A, and `role` says what the value is to A. A
        change to the matrix, or to a row that is a view of it, sets its `refusal`, the error raised
        when it is loaded. A change to a copy makes another system, so A is then read only if the
        user picks it; in a function, it adds a warning instead. A change to a record that holds it,
        or to a derived matrix that may be a view, adds a warning. Others are ignored.
        """
        script, passes_copies = self.script, self.script.language.passes_copies
        is_parameter = (self.scope.lookup(node) or Variable()).is_parameter
        is_own_name = self.candidate.name in (dotted_name(node), None) and not is_parameter
        if role is Role.MATRIX and passes_copies and not is_own_name:
            self._report_other_system(node)
        elif role is Role.MATRIX or (role is Role.ROW and not passes_copies):
            script.refuse([self.candidate])
        elif role is Role.RECORD or (role is Role.DERIVED and not passes_copies):
            script.warn([self.candidate])

    def _report_other_system(self, node: Node) -> None:
        """Require a pick, or warn if `node` is in a function, whose result may be merely shown."""
        is_inner = self._enclosing(node, "function")
        report = self.script.warn if is_inner else self.script.require_pick
        report([self.candidate])

    def _enclosing(self, node: Node | None, *kinds: str) -> Node | None:
        """Return the innermost node of one of these `kinds` that is or holds `node`, or None."""
        while node and node.kind not in kinds:
            node = self.script.parents.get(node)
        return node


def _meeting_domain(domain: Domain, language: Language, matrix: ParsedMatrix) -> ParsedMatrix:
    """Return `matrix` as a product with a value over the field or ring `domain` converts it.

    `domain`, whose size must be known, is recorded on the result, and the entries are not changed.
    For a field, unless `language` is MATLAB, an entry n is marked as meaning 1 + ... + 1. A matrix
    whose entries are field elements already is returned as it is. Any other that states a different
    field or ring raises `InputError`.
    """
    if matrix.field and (matrix.extends or matrix.modulus or matrix.counts_ones):
        return matrix  # its entries are elements already
    if domain.is_ring:
        return with_stated_ring(matrix, domain.size or "")
    counts_ones = language is not Language.MATLAB
    return replace(with_stated_field(matrix, domain.size), counts_ones=counts_ones)
