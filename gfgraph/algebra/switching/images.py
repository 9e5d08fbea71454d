"""Whether some product of the modes is zero, by the graph of images.

Modulo W, the states that no sequence takes out of S, that is synchronization almost surely: such a
word occurs sooner or later, and without one some state never reaches W.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.matrices.powers import MatrixPowers
from gfgraph.algebra.matrices.subspaces import annihilator, closure
from gfgraph.algebra.switching.action import ModeAction, kernel, span, subspace_key
from gfgraph.algebra.switching.search_budget import SearchBudget
from gfgraph.core.values.arrays import Array

# After this many images of one dimension, ask whether the modes just permute a part of them.
_PATIENCE = 32


class ImageSearch(NamedTuple):
    """The outcome of the search for a product of the modes that is zero."""

    trapped: Array | None
    """A vector of the whole space that no word takes to zero, if there is one."""
    images: int
    """How many were visited; 0 if an invertible part decided at once."""


def search_images(action: ModeAction, budget: SearchBudget) -> ImageSearch:
    """Search for a word whose product is zero, and return a trapped vector if there is none.

    It lowers the rank of one product P, until it is zero or no word v lowers that of P v P. Any
    word that is zero would lower it, so no choice is ever undone. P v P loses rank far more often
    than P v does, since the kernel of P is large. NotComputed is raised once `budget` is spent.
    """
    gf, visited = action.gf, 0
    if (trapped := _never_vanishing_vector(action, budget)) is not None:
        return ImageSearch(trapped, visited)
    product = gf.identity(action.dimension)
    while (image := gf.echelon(product)).pivots:
        columns = product[:, image.pivots]  # P = columns · image.rows
        for number, rows in enumerate(_images_under_words(action, image, budget)):
            visited += 1
            middle = gf.multiply(rows, columns)
            if gf.rank(middle) < len(middle):
                lower = gf.multiply(columns, gf.multiply(middle, image.rows))
                product = MatrixPowers(gf, lower).stable
                break
            if number == _PATIENCE:
                reached = action.within(closure(gf, image.rows, action.steps))
                if (trapped := _never_vanishing_vector(reached, budget)) is not None:
                    return ImageSearch(trapped, visited)
        else:
            return ImageSearch(gf.multiply(image.rows[:1], action.lift)[0], visited)
    return ImageSearch(None, visited)


def _images_under_words(
    action: ModeAction, start: Echelon, budget: SearchBudget
) -> Iterator[Array]:
    """Yield the basis rows of `start` under ever longer words, breadth first.

    An image is followed further only the first time that its span is met, so the search ends.
    """
    gf = action.gf
    seen, queue = {subspace_key(start)}, deque([start.rows])
    while queue:
        earlier = queue.popleft()
        for step in action.steps:
            budget.step()
            yield (rows := gf.multiply(earlier, step))
            if (key := subspace_key(gf.echelon(rows))) not in seen:
                seen.add(key)
                queue.append(rows)
                budget.hold(len(seen), 2 * rows.size)


def _never_vanishing_vector(action: ModeAction, budget: SearchBudget) -> Array | None:
    """Return a vector of the whole space that the modes never take to zero, if one is evident.

    It is not zero in the largest quotient on which every mode is invertible. If that quotient is
    zero, the result is None.
    """
    gf = action.gf
    while action.dimension:
        dying = span(gf, (kernel(gf, MatrixPowers(gf, step).stable) for step in action.steps))
        if not dying.pivots:
            return action.lift[0]
        budget.step()
        action = action.modulo(gf.echelon(annihilator(gf, closure(gf, dying.rows, action.steps))))
    return None
