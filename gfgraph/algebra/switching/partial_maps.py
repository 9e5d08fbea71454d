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
        """For each mode, basis rows of G_k, less what no allowed step leads to or goes on from.

        With delays this leaves only histories that agree throughout, however many the agents.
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
        """(spaces, moves): the images of the core C under the partial maps, with C first.

        Mode k takes spaces[i] to spaces[moves[i][k]].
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

        A node is a pair of places in the list of `images`, and the search starts from each pair (C,
        U). NotComputed is raised if the nodes are more than the budget may hold.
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
        """Return, for each node, the span of U and what paths with ever more closing edges bring.

        `edges` is one automaton. Nodes at which the span is just U are left out, so the result is
        empty if no bad word settles there.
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
        """Return what `alive` reaches by one closing edge and then any that do not close.

        Each is summed with its node's U, and nodes that get no more than U are left out.

        `alive` and the result map nodes of the automaton `edges` to subspaces in echelon form.
        NotComputed is raised once the budget is spent.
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
        """The edges and survivors of the first automaton that has any; None if no word is bad."""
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
        """Yield bad words, if there are any, until `budget` is spent and raises NotComputed.

        It pulls back an equation of U that some survivor breaks. That is never lost, so it comes
        round in the end. Windows of doubling length (Brent's method) see that, or a bad word before
        it.

        A word is a tuple of modes, counted from 0, in the order in which they act. The same word
        may come more than once.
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
        """Find the shortest way back over a closing edge after which a survivor breaks an equation.

        NotComputed is raised once the budget is spent, and CrossCheckError if there is no such way,
        which is a bug.

        Args:
            node: Where the way ends.
            equation: One row, which some survivor at that node does not satisfy.
            into: The edges that end at each node.
            alive: The survivors at each node.
            budget: The budget, which is charged for each edge.

        Returns:
            The node where the way starts, the equation pulled back to it, and the way's modes.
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
