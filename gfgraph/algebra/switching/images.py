"""Whether some product of the modes is zero, by the graph of images.

Modulo W, the states that no sequence takes out of S, that is synchronization almost surely: such a
word occurs sooner or later, and without one some state never reaches W.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.matrices.powers import Powers
from gfgraph.algebra.matrices.subspaces import annihilator, closure
from gfgraph.algebra.switching.action import Action, kernel, key_of, span
from gfgraph.algebra.switching.effort import Effort
from gfgraph.core.values.arrays import Array

# After this many images of one dimension, ask whether the modes just permute a part of them.
_PATIENCE = 32


class Search(NamedTuple):
    trapped: Array | None
    """A vector of the whole space that no word takes to zero, if there is one."""
    images: int
    """How many were visited; 0 if an invertible part decided at once."""


def search_images(action: Action, effort: Effort) -> Search:
    """Lower the rank of one product P, until it is zero or no word v lowers that of P v P.

    Any word that is zero would lower it, so no choice is ever undone. P v P loses rank far more
    often than P v does, since the kernel of P is large.
    """
    gf, visited = action.gf, 0
    if (trapped := _permuted_vector(action, effort)) is not None:
        return Search(trapped, visited)
    product = gf.identity(action.dimension)
    while (image := gf.echelon(product)).pivots:
        columns = product[:, image.pivots]  # P = columns · image.rows
        for number, rows in enumerate(_images(action, image, effort)):
            visited += 1
            middle = gf.multiply(rows, columns)
            if gf.rank(middle) < len(middle):
                lower = gf.multiply(columns, gf.multiply(middle, image.rows))
                product = Powers(gf, lower).stable
                break
            if number == _PATIENCE:
                reached = action.within(closure(gf, image.rows, action.steps))
                if (trapped := _permuted_vector(reached, effort)) is not None:
                    return Search(trapped, visited)
        else:
            return Search(gf.multiply(image.rows[:1], action.lift)[0], visited)
    return Search(None, visited)


def _images(action: Action, start: Echelon, effort: Effort) -> Iterator[Array]:
    """The start's basis under ever longer words, followed further once for each subspace."""
    gf = action.gf
    seen, queue = {key_of(start)}, deque([start.rows])
    while queue:
        earlier = queue.popleft()
        for step in action.steps:
            effort.step()
            yield (rows := gf.multiply(earlier, step))
            if (key := key_of(gf.echelon(rows))) not in seen:
                seen.add(key)
                queue.append(rows)
                effort.hold(len(seen), 2 * rows.size)


def _permuted_vector(action: Action, effort: Effort) -> Array | None:
    """A vector that is not zero in the largest quotient on which every mode is invertible."""
    gf = action.gf
    while action.dimension:
        dying = span(gf, (kernel(gf, Powers(gf, step).stable) for step in action.steps))
        if not dying.pivots:
            return action.lift[0]
        effort.step()
        action = action.modulo(gf.echelon(annihilator(gf, closure(gf, dying.rows, action.steps))))
    return None
