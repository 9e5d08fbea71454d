"""Whether some product of the modes is zero, by the graph of images.

Modulo W, the states that no sequence takes out of S, that is synchronization almost surely: such a
word occurs sooner or later, and without one some state never reaches W.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.matrices.powers import MatrixPowers
from gfgraph.algebra.matrices.subspaces import annihilator, closure
from gfgraph.algebra.switching.action import ModeAction, Word, kernel, span, subspace_key
from gfgraph.algebra.switching.search_budget import SearchBudget
from gfgraph.core.values.arrays import Array

# After this many images of one dimension, ask whether the modes just permute a part of them.
_PATIENCE = 32


def trapped_rows(action: ModeAction, budget: SearchBudget) -> Array | None:
    """Return independent rows that no sequence of modes takes to zero, or None if there are none.

    None means that some product of the modes is zero. Zero is that of the action's subspace or
    quotient, while the rows are in the coordinates of the whole space. NotComputed is raised once
    `budget` is spent.

    It lowers the rank of one product P, until it is zero or no product v lowers that of P v P. Any
    product that is zero would lower it, so no choice is ever undone. P v P loses rank far more
    often than P v does, since the kernel of P is large.
    """
    gf = action.gf
    if (trapped := _never_vanishing_vector(action, budget)) is not None:
        return trapped
    product = gf.identity(action.dimension)
    while (image := gf.echelon(product)).pivots:
        columns = product[:, image.pivots]  # P = columns · image.rows
        for number, (_, rows) in enumerate(images_under_words(action, image, budget)):
            middle = gf.multiply(rows, columns)
            if gf.rank(middle) < len(middle):
                lower = gf.multiply(columns, gf.multiply(middle, image.rows))
                product = MatrixPowers(gf, lower).stable
                break
            if number == _PATIENCE:
                reached = action.within(closure(gf, image.rows, action.steps))
                if (trapped := _never_vanishing_vector(reached, budget)) is not None:
                    return trapped
        else:
            return gf.multiply(image.rows, action.lift)
    return None


def images_under_words(
    action: ModeAction, start: Echelon, budget: SearchBudget
) -> Iterator[tuple[Word, Array]]:
    """Yield ever longer words, breadth first, each with what it makes of the rows of `start`.

    An image is followed further only the first time that its span is met, so the search ends.

    A word is a non-empty tuple of modes, counted from 0, in the order in which they act.
    NotComputed is raised once the budget's time is spent, or it holds too many subspaces.
    """
    gf = action.gf
    seen = {subspace_key(start)}
    queue: deque[tuple[Word, Array]] = deque([((), start.rows)])
    while queue:
        word, earlier = queue.popleft()
        for mode, step in enumerate(action.steps):
            budget.step()
            rows = gf.multiply(earlier, step)
            yield (*word, mode), rows
            if (key := subspace_key(gf.echelon(rows))) not in seen:
                seen.add(key)
                queue.append(((*word, mode), rows))
                budget.hold(len(seen), 2 * rows.size)


def _never_vanishing_vector(action: ModeAction, budget: SearchBudget) -> Array | None:
    """Return one row of the whole space that the modes never take to zero, if one is evident.

    It is not zero in the largest quotient on which every mode is invertible. If that quotient is
    zero, the result is None.

    The row is returned as a matrix of one row. NotComputed is raised once `budget` is spent.
    """
    gf = action.gf
    while action.dimension:
        dying = span(gf, (kernel(gf, MatrixPowers(gf, step).stable) for step in action.steps))
        if not dying.pivots:
            return action.lift[:1]
        budget.step()
        action = action.modulo(gf.echelon(annihilator(gf, closure(gf, dying.rows, action.steps))))
    return None
