"""Switching along a chain, as arbitrary switching of larger matrices.

A stacked vector has one block for each context of the `ModeChain`, and a state lies in the block of
its context. Stacked mode k moves each block by the mode that acts there in place of k, into the
block of the context that follows. So the stacked modes may act in any order, and a state meets just
the allowed sequences. With one context, as under arbitrary switching, nothing grows.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.switching.action import ModeAction, Word
from gfgraph.core.values.arrays import Array
from gfgraph.models.markov_chain import ModeChain


class StackedModes:
    """The modes, whose matrices `steps` act on rows, in the order that `chain` allows, if any.

    Attributes:
        plain: The action of the modes themselves.
        whole: The action of the stacked modes.
        acting, context_after: As in `ModeChain`.
    """

    def __init__(self, gf: Arithmetic, steps: list[Array], chain: ModeChain | None) -> None:
        self._gf, self._size = gf, len(steps[0])
        self.acting = chain.acting if chain else [list(range(len(steps)))]
        self.context_after = chain.context_after if chain else [0] * len(steps)
        self.plain = ModeAction(gf, steps, gf.identity(self._size))
        stacked = [
            self._blocks([steps[k] for k in acting], [self.context_after[k] for k in acting])
            for acting in zip(*self.acting, strict=True)
        ]
        self.whole = ModeAction(gf, stacked, gf.identity(len(stacked[0])))

    def tests(self, tests: list[Array]) -> list[Array]:
        """Turn a matrix of tests for each mode into one for each stacked mode, a step of `whole`.

        Entry k of `tests` has a row for each coordinate of a plain vector x, which passes if x ·
        tests[k] = 0. Entry k of the result is block diagonal, and its block c is
        tests[acting[c][k]].
        """
        by_id = {id(part): part for part in tests}

        @cache  # equal tests stay one object, by which their users tell them apart
        def diagonal(*ids: int) -> Array:
            return self._blocks([by_id[key] for key in ids], range(len(ids)))

        columns = zip(*self.acting, strict=True)
        return [diagonal(*(id(tests[k]) for k in acting)) for acting in columns]

    def unstacked(self, rows: Array) -> Array:
        """Return every block of every stacked row as a row of its own."""
        return rows.reshape(-1, self._size)

    def in_context(self, space: Echelon, context: int) -> Echelon:
        """Return the span of one block of the stacked rows."""
        return self._gf.echelon(space.rows[:, context * self._size : (context + 1) * self._size])

    def loops(self, word: Word) -> list[Word]:
        """Return the sequences of plain modes that recur if the stacked modes `word` repeat.

        Each sequence is a tuple of modes, counted from 0. In context c, which is an index into
        `acting`, the stacked mode k stands for the plain mode acting[c][k], and `context_after`
        gives the next context. There is one result for each context to which repeating `word`
        returns, and it lists the plain modes that act until the first return.
        """
        loops = []
        for start in range(len(self.acting)):
            context, loop = start, []
            for _ in self.acting:
                for mode in word:
                    loop.append(self.acting[context][mode])
                    context = self.context_after[loop[-1]]
                if context == start:
                    loops.append(tuple(loop))
                    break
        return loops

    def _blocks(self, blocks: list[Array], columns: Sequence[int]) -> Array:
        """Return the square block matrix that has blocks[i] in row i and column columns[i]."""
        if len(blocks) == 1:
            return blocks[0]
        zero = np.zeros_like(blocks[0])
        pairs = zip(blocks, columns, strict=True)
        return np.block([[b if j == at else zero for j in range(len(blocks))] for b, at in pairs])
