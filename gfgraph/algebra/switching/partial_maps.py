"""Whether every cycle of the union graph keeps to allowed steps.

Mode k is allowed on a subspace G_k: on S for synchronization, and on its fixed points in S for
consensus. So each word of modes is a partial map, which acts for as long as its steps are allowed.
A word is *bad* if repeating it has a cycle with a forbidden step.

All allowed cycles lie in a core C. Repeating a word w shrinks the partial image of C to a
subspace U, which holds just the allowed cycles of w. So w is bad unless it is nilpotent modulo U.
Only the images of the partial maps matter, and these are far fewer than the maps.

An automaton follows pairs (R, U): U moves without losing a dimension, and the partial image R of C
shrinks towards it. When R arrives, the edge *closes*, and R starts again from C. The cycles with a
closing edge are the words that settle at U. By Levitzki's theorem they are all nilpotent modulo U
just if their long products vanish together, and that is a fixed point of sums of subspaces.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.matrices.powers import MatrixPowers
from gfgraph.algebra.matrices.subspaces import annihilator, extend, remainder
from gfgraph.algebra.switching.action import ModeAction, Word, kernel_within, span, subspace_key
from gfgraph.algebra.switching.search_budget import SearchBudget
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.lazy import cached_property
from gfgraph.core.values.arrays import Array

Node = tuple[int, int]
"""(R, U), by their places in the list of images. C is the first."""
Spaces = dict[Node, Echelon]


class Edge(NamedTuple):
    """One step of the automaton. It `closes` if the mode brings R down to U."""

    source: Node
    mode: int
    target: Node
    closes: bool


class PartialMaps:
    """The partial maps that the words of modes induce, and the search for a bad word among them.

    Mode k is allowed on the vectors x of the whole space with x · tests[k] = 0. Each attribute
    raises NotComputed once `budget` is spent. The module's docstring explains the method.
    """

    def __init__(self, action: ModeAction, tests: list[Array], budget: SearchBudget) -> None:
        self._gf, self._action, self._budget = action.gf, action, budget
        self._tests = [self._gf.multiply(action.lift, part) for part in tests]
        self._steps = action.steps

    @cached_property
    def _allowed(self) -> list[Array]:
        """For each mode, basis rows of the vectors at which it may act on a cycle of allowed steps.

        Mode k is allowed at the vectors that pass its tests. That subspace is cut down, until
        nothing changes, to the vectors that lie in the span of the allowed steps' results, and that
        the mode takes into the span of the allowed vectors. With delays this leaves only histories
        that agree throughout, however many the agents.

        The rows are in the action's coordinates. NotComputed is raised once the budget is spent.
        """
        gf, everything = self._gf, self._gf.identity(self._action.dimension)
        allowed = [kernel_within(gf, everything, tests) for tests in self._tests]
        while True:
            self._budget.step()
            before = sum(map(len, allowed))
            ends = span(gf, map(gf.multiply, allowed, self._steps))
            is_end, is_start = annihilator(gf, ends).T, annihilator(gf, span(gf, allowed)).T
            allowed = [
                kernel_within(gf, kernel_within(gf, rows, is_end), gf.multiply(step, is_start))
                for rows, step in zip(allowed, self._steps, strict=True)
            ]
            if sum(map(len, allowed)) == before:
                return allowed

    @cached_property
    def images(self) -> tuple[list[Echelon], list[list[int]]]:
        """(spaces, moves): the subspaces that modes reach, each acting only where it is allowed.

        Mode k is allowed on the span of `_allowed[k]`, whose vectors pass its tests, and spaces[0]
        is the sum of those spans. Mode k, from 0, takes the part of spaces[i] on which it is
        allowed onto spaces[moves[i][k]]. Each space is an echelon basis, as rows in the action's
        coordinates. NotComputed is raised past the budget's time or its limit on subspaces.
        """
        gf = self._gf
        tests = [annihilator(gf, gf.echelon(rows)).T for rows in self._allowed]
        core = span(gf, self._allowed)
        spaces, places = [core], {subspace_key(core): 0}
        moves: list[list[int]] = []
        for space in spaces:
            self._budget.hold(len(spaces), core.rows.size)
            moves.append([])
            for step, allowed in zip(self._steps, tests, strict=True):
                self._budget.step()
                image = gf.echelon(gf.multiply(kernel_within(gf, space.rows, allowed), step))
                moves[-1].append(places.setdefault(subspace_key(image), len(spaces)))
                if moves[-1][-1] == len(spaces):
                    spaces.append(image)
        return spaces, moves

    def _automaton(self, dimension: int) -> list[Edge]:
        """Return the edges between the reachable pairs (R, U) whose U has this dimension.

        A node (R, U) is a pair of indices into the spaces of `images`, and the search starts from
        each pair (0, U). Each mode that keeps the dimension of U gives an edge, which moves both
        subspaces. If they then coincide, the edge is marked `closes`, and R is reset to 0.
        NotComputed is raised if the nodes are more than the budget may hold.
        """
        spaces, moves = self.images
        places = {place for place, space in enumerate(spaces) if len(space.pivots) == dimension}
        nodes = [(0, place) for place in sorted(places)]
        seen, edges = set(nodes), []
        for node in nodes:
            self._budget.hold(len(nodes), self._action.dimension**2)
            for mode, (outer, inner) in enumerate(zip(moves[node[0]], moves[node[1]], strict=True)):
                if inner in places:
                    target = (0 if outer == inner else outer, inner)
                    edges.append(Edge(node, mode, target, outer == inner))
                    if target not in seen:
                        seen.add(target)
                        nodes.append(target)
        return edges

    def _settled(self, node: Node) -> Echelon:
        """Return the subspace U of the pair (R, U)."""
        return self.images[0][node[1]]

    def _survivors(self, edges: list[Edge]) -> Spaces:
        """Return, for each node, the span of the vectors that arbitrarily long paths bring there.

        `edges` is a result of `_automaton`, whose nodes are pairs (R, U) of indices into `images`.
        A path applies its edges' modes to any vector, and its length is the number of its edges
        that are marked `closes`. Each span includes the node's subspace U, and is an echelon basis
        of rows.

        Nodes whose span is just U are left out, so an empty result means that this automaton shows
        no cycle with a forbidden step. NotComputed is raised once the budget is spent.
        """
        gf, size = self._gf, self._action.dimension
        everything = Echelon(gf.identity(size), list(range(size)))
        alive = {edge.source: everything for edge in edges}
        while True:
            later = self._after_closing(edges, alive)
            if _sizes(later) == _sizes(alive):
                return alive
            alive = later

    def _after_closing(self, edges: list[Edge], alive: Spaces) -> Spaces:
        """Return the span that `alive` reaches at each node, by one closing edge and then no other.

        `edges` is a result of `_automaton`, whose nodes are pairs (R, U) of indices into `images`.
        An edge applies its mode to the vectors, and is closing if it is marked `closes`. The
        closing edge comes first, and any number of unmarked ones follow.

        `alive` and the result map nodes to echelon bases of rows. Each span of the result includes
        its node's subspace U, and nodes that get no more are left out. NotComputed is raised once
        the budget is spent.
        """
        gf, closing = self._gf, True
        later: Spaces = {}
        fresh = {node: space.rows for node, space in alive.items()}
        while fresh:
            arriving = defaultdict(list)
            for source, mode, target, closes in edges:
                if closes == closing and source in fresh:
                    arriving[target].append(gf.multiply(fresh[source], self._steps[mode]))
            fresh, closing = {}, False
            for node, parts in arriving.items():
                self._budget.step()
                known = later.get(node, self._settled(node))
                grown = extend(gf, known, np.concatenate(parts))
                if len(grown.pivots) > len(known.pivots):
                    later[node] = grown
                    fresh[node] = grown.rows[~np.isin(grown.pivots, known.pivots)]
        return later

    @cached_property
    def _first_bad_automaton(self) -> tuple[list[Edge], Spaces] | None:
        """Evidence that repeating some modes has a cycle that fails a test, or None if none has.

        It is the pair (edges, `_survivors(edges)`), where `edges` is `_automaton(d)` for the least
        dimension d at which that dict is not empty. NotComputed is raised once the budget is spent.
        """
        for dimension in sorted({len(space.pivots) for space in self.images[0]}):
            edges = self._automaton(dimension)
            if alive := self._survivors(edges):
                return edges, alive
        return None

    @property
    def has_bad_word(self) -> bool:
        """Whether repeating some word has a cycle with a forbidden step."""
        return self._first_bad_automaton is not None

    def bad_words(self, budget: SearchBudget) -> Iterator[Word]:
        """Yield sequences of modes which, when repeated, have a cycle with a forbidden step.

        Mode k is forbidden at the vector x if x · tests[k] ≠ 0. Each sequence is a tuple of modes,
        counted from 0, in the order in which they act. Nothing is yielded if there is none.
        Otherwise they go on, perhaps with repeats, until `budget` is spent and raises NotComputed.

        The search pulls an equation that some vector of `_survivors` breaks backwards through the
        automaton. Some vector always breaks it, so the path closes a loop in the end, which windows
        of doubling length detect (Brent's method).
        """
        if self._first_bad_automaton is None:
            return
        gf, (edges, alive) = self._gf, self._first_bad_automaton
        into = defaultdict(list)
        for edge in edges:
            if edge.source in alive:
                into[edge.target].append(edge)
        node = next(iter(alive))
        equations = annihilator(gf, self._settled(node))
        equation = equations[gf.multiply(equations, alive[node].rows.T).any(axis=1)][:1]
        window = 1
        while True:
            end, product = node, gf.identity(self._action.dimension)
            word: Word = ()
            for _ in range(window):
                node, equation, part = self._pull_back(node, equation, into, alive, budget)
                word, product = part + word, gf.multiply(self._action.product(part), product)
                settled = self._settled(node)
                if node == end and remainder(gf, MatrixPowers(gf, product).stable, settled).any():
                    yield word
                    break
            else:
                window *= 2

    def _pull_back(
        self,
        node: Node,
        equation: Array,
        into: dict[Node, list[Edge]],
        alive: Spaces,
        budget: SearchBudget,
    ) -> tuple[Node, Array, Word]:
        """Find a shortest path into `node` that takes some vector of `alive` off an equation.

        The search goes backwards through the graph of `_automaton`. The path's first edge must be
        marked `closes`, and its modes must take some row y of `alive` at its start to a y' with
        equation · y' ≠ 0.

        Args:
            node: Where the path ends. A node is a pair of indices into `images`.
            equation: A 1 x n matrix, where n is the action's dimension. Its product with some row
                of `alive[node]` must not be 0.
            into: For each node, the edges that end there and start at a key of `alive`.
            alive: The result of `_survivors`, which maps nodes to echelon bases of rows.
            budget: It is charged one step for each edge that is tried.

        Returns:
            The path's first node; the 1 x n matrix e with e · y = equation · y' for every y; and
                the path's modes, counted from 0, in the order in which they act.

        Raises:
            NotComputed: The budget is spent.
            CrossCheckError: There is no such path, which is a bug.
        """
        gf = self._gf
        tried: Spaces = {}
        queue: deque[tuple[Node, Array, Word]] = deque([(node, equation, ())])
        while queue:
            node, equation, word = queue.popleft()
            for source, mode, _, closes in into[node]:
                budget.step()
                earlier = gf.multiply(equation, self._steps[mode].T)
                values = gf.multiply(earlier, alive[source].rows.T)
                if closes and values.any():
                    return source, earlier, (mode, *word)
                known = tried.get(source, Echelon(values[:0], []))
                tried[source] = extend(gf, known, values)
                if len(tried[source].pivots) > len(known.pivots):
                    queue.append((source, earlier, (mode, *word)))
        raise CrossCheckError(
            "vectors survive all sequences of modes, but none leads to them: a bug"
        )


def _sizes(spaces: Spaces) -> dict[Node, int]:
    return {node: len(space.pivots) for node, space in spaces.items()}
