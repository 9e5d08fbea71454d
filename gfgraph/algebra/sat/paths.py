"""A SAT formula for the paths of a given length, which grows at its start."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Self

import numpy as np
from pysat.solvers import Minisat22

from gfgraph.algebra.sat.circuit import Circuit
from gfgraph.algebra.sat.clauses import StepClauses
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arrays import Array

MAX_CLAUSES = 20_000_000
_PROPAGATIONS = 200_000
"""The solver's work between two looks at the clock and at Ctrl-C: hundredths of a second."""

Literals = list[list[int]]
"""For each coordinate of a state, the literal of each value."""


class PathFormula:
    """A SAT solver whose solutions are the paths of `length` steps. Use it in a `with` block.

    Attributes:
        length: The number of steps, which starts at 0 and grows by `unroll`.
        end: The literals of the path's last state.
        after: The literals of that state's successor.
    """

    def __init__(self, circuit: Circuit, step: StepClauses, check_time: Callable[[], None]) -> None:
        """Start with the paths of no steps, which may end in any state.

        `step` holds the clauses of this circuit. `check_time()` raises once the time is up.
        """
        self._circuit, self._step, self._check_time = circuit, step, check_time
        # python-sat calls itself MIT, but its wheel also holds Lingeling, whose licence forbids
        # commercial use. MiniSat is MIT. Read the licence of any solver that is to replace it.
        self._solver = Minisat22()
        self._variables = self._clauses = self.length = 0
        signals = self._new_signals(step.signals)
        self._add_step(signals)
        self._start = signals[: circuit.width]
        self._inner = sorted(set(range(step.signals)) - set(circuit.outputs))
        self.end: Literals = [step.literals(first) for first in self._start.tolist()]
        self.after: Literals = [step.literals(first) for first in signals[circuit.outputs].tolist()]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._solver.delete()

    def _new_variable(self) -> int:
        self._variables += 1
        return self._variables

    def require(self, clauses: Iterable[Sequence[int]]) -> None:
        """Add clauses, each a sequence of nonzero literals of which one must be true."""
        add = self._solver.add_clause
        for clause in clauses:
            add(clause)

    def equate(self, first: list[int], second: list[int]) -> None:
        """Require two signals, each given as the literals of its values, to be equal."""
        self.require([-a, b] for a, b in zip(first, second, strict=True))

    def require_difference(self, pairs: Iterable[tuple[list[int], list[int]]]) -> None:
        """Add clauses which require that, in at least one of the pairs, the two values differ.

        Each side of a pair is a list of the solver's literals, of which entry v is true just if
        that side has the value v. With no pairs, the formula becomes unsatisfiable.
        """
        flags = []
        for first, second in pairs:
            flags.append(flag := self._new_variable())
            self.require([-flag, -a, -b] for a, b in zip(first, second, strict=True))
        self.require([flags])

    def forbid_end(self, state: bytes) -> None:
        """Require that the path does not end in this state."""
        self._solver.add_clause([-own[value] for own, value in zip(self.end, state, strict=True)])

    def unroll(self, steps: int) -> None:
        """Add this many steps before the start of the path. Its end keeps its literals.

        `length` grows by `steps`. NotComputed is raised if the formula would pass `MAX_CLAUSES`, or
        the time is up.
        """
        outputs, inner = self._circuit.outputs, self._inner
        for _ in range(steps):
            signals = np.empty(self._step.signals, np.int64)
            signals[inner], signals[outputs] = self._new_signals(len(inner)), self._start
            for shared in (signals[outputs] != self._start).nonzero()[0]:
                pair = signals[outputs[shared]], self._start[shared]
                self.equate(*(self._step.literals(int(first)) for first in pair))
            self._add_step(signals)
            self._start, self.length = signals[: self._circuit.width], self.length + 1

    def ends_in_order(self) -> Iterator[bytes]:
        """Yield each state in which some path ends, in rising order, with a byte per variable.

        Each byte is the variable's value 0..q-1, and the order is that of `bytes`. NotComputed is
        raised once the time is up.
        """
        waiting: list[tuple[bytes, bytes | None]] = [(b"", None)]
        while waiting:
            start, end = waiting.pop()
            if end is None or not end.startswith(start):
                end = self.find_end(start)
            if end == start:
                yield start
            elif end is not None:
                waiting += [(start + bytes([v]), end) for v in reversed(range(self._circuit.order))]

    def find_end(self, start: bytes = b"") -> bytes | None:
        """Return the last state of some path that satisfies the formula, or None if none does.

        The state has one byte for each variable, its value 0..q-1. Only paths whose last state
        begins with the bytes `start` count. NotComputed is raised once the time is up.
        """
        found, assumed = None, [own[value] for own, value in zip(self.end, start, strict=False)]
        while found is None:
            self._check_time()
            self._solver.prop_budget(_PROPAGATIONS)
            # Expecting an interrupt leaves Python's own handler of Ctrl-C in place.
            found = self._solver.solve_limited(assumed, expect_interrupt=True)
        if not found:
            return None
        model = self._solver.get_model()
        model += [0] * (abs(self.end[-1][-1]) - len(model))  # variables that no clause mentions
        if self._circuit.order == 2:
            return bytes([literal > 0 for literal in model[: len(self.end)]])
        return bytes(next(v for v, at in enumerate(own) if model[at - 1] > 0) for own in self.end)

    def _new_signals(self, count: int) -> Array:
        """Reserve the solver's variables for `count` signals, and return the first of each."""
        firsts = self._variables + 1 + self._step.stride * np.arange(count)
        self._variables += count * self._step.stride
        return firsts

    def _add_step(self, signals: Array) -> None:
        """Add the clauses of one step, given each signal's first variable in the solver.

        `signals` is an integer vector with one entry for each signal of the circuit. NotComputed is
        raised if the formula would pass `MAX_CLAUSES`, or the time is up.
        """
        self._clauses += self._step.size
        if self._clauses > MAX_CLAUSES:
            raise NotComputed(
                f"paths of more than {self.length:,} steps would take the SAT route past its "
                f"{MAX_CLAUSES:,} clauses"
            )
        for group in self._step.clauses(signals):
            self._check_time()
            self.require(group)
