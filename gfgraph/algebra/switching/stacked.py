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
        """Rewrite a linear condition for each mode as one for each matrix of `whole.steps`.

        `tests[k]` has a row for each coordinate of a vector x, which passes it if x · tests[k] = 0.
        The vectors of `whole` have one block c for each set of modes that may act next, on which
        its step k does mode acting[c][k]. So entry k of the result is block diagonal, with the
        blocks tests[acting[c][k]]. If any mode may follow any, the entries are those of `tests`.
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
        """Translate the endless repetition of `word` into the loops of the system's own modes.

        `word` is a non-empty tuple of indices into `whole.steps`. What index k does depends on the
        context c, which stands for the modes that may act next: it does mode acting[c][k], and
        `context_after` of that mode is the next context. There is one result for each context to
        which repeating `word` returns: the tuple of the modes, from 0, up to the first return.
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
        """Return the matrix of n x n blocks with blocks[i] at (i, columns[i]), and zeros elsewhere.

        The n blocks must have one shape, and `columns` counts from 0. One block is returned itself.
        """
        if len(blocks) == 1:
            return blocks[0]
        zero = np.zeros_like(blocks[0])
        pairs = zip(blocks, columns, strict=True)
        return np.block([[b if j == at else zero for j in range(len(blocks))] for b, at in pairs])
