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

    None means that some product of the matrices `action.steps` is zero. If the action is on a
    quotient, zero means zero in the quotient. The rows are returned as a matrix, already lifted to
    the whole space by `action.lift`. NotComputed is raised once `budget` is spent.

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
    """Yield pairs (word, `start.rows` times the word's matrices), breadth first by word.

    A word is a non-empty tuple of indices into `action.steps`, in the order in which they act.
    `start` is a reduced echelon basis in the action's coordinates. Its images keep all their rows,
    which may become dependent. A word is extended only if its image spans a subspace not met
    before, so the search ends.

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
    """Return a vector that no product of `action.steps` takes to zero, if a quick test finds one.

    The vector is not zero in the largest quotient on which every mode is invertible. If that
    quotient is zero the result is None, though such a vector may still exist. It is returned as a
    matrix of one row, already lifted to the whole space by `action.lift`. NotComputed is
    raised once `budget` is spent.
    """
    gf = action.gf
    while action.dimension:
        dying = span(gf, (kernel(gf, MatrixPowers(gf, step).stable) for step in action.steps))
        if not dying.pivots:
            return action.lift[:1]
        budget.step()
        action = action.modulo(gf.echelon(annihilator(gf, closure(gf, dying.rows, action.steps))))
    return None
