"""Sort the trees of any stored map by isomorphism, from the leaves down."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from gfgraph.core.results import Children, Forest
from gfgraph.core.values.arrays import Array

_WORTH_GROUPING = 12


def bare_cycles(states: int) -> Forest:
    """Return the forest of a permutation of that many states, which has no transient state."""
    return Forest((), (((), states),))


def forest_of(successor: Array, cyclic: Array) -> Forest:
    """Return the trees of the map i -> `successor[i]`, whose cyclic indices are `cyclic`."""
    return classify_trees(successor, cyclic)[0]


def classify_trees(
    successor: Array, cyclic: Array, marks: Array | None = None
) -> tuple[Forest, Array]:
    """Return the trees of a map, and for each cyclic state the position of its tree in `roots`.

    `roots` is the returned `Forest`'s sorted tuple of the distinct trees that hang on cyclic
    states, each with its count. The positions are an int64 array in the order of `cyclic`, equal
    just for isomorphic trees.

    Args:
        successor: For each state index, the index that it steps to.
        cyclic: The indices of the states on cycles.
        marks: For each state, a small integer from 0 that an isomorphism must preserve. A state's
            children then begin with the pair (-1, its mark).
    """
    classifier = _TreeClassifier(successor, marks)
    ready = (classifier.waiting == 0).nonzero()[0]
    classifier.finish_singly(classifier.start_in_groups(ready).tolist())
    return classifier.forest(cyclic)


class _TreeClassifier:
    """Takes the transient states height by height, and tells each parent its children's shapes."""

    def __init__(self, successor: Array, marks: Array | None) -> None:
        """Start with no state classified, for the map in which state i steps to `successor[i]`.

        `marks`, unless None, has for each state a small integer from 0 that an isomorphism must
        preserve. `waiting` counts each state's unclassified predecessors, and `subtrees` collects
        the distinct shapes.
        """
        self.successor = successor
        self.subtrees: list[Children] = []
        self.waiting = np.bincount(successor, minlength=len(successor))
        # A state's children so far are known[kinds[state]], and then later[state].
        self.known: list[Children] = [()]
        self.kinds = np.zeros(len(successor), np.int64)
        if marks is not None:
            self.kinds[:] = marks
            self.known = [((-1, mark),) for mark in range(int(marks.max()) + 1)]
        self.later: dict[int, Children] = {}

    def start_in_groups(self, ready: Array) -> Array:
        """Classify the trees under transient states height by height, while many share a shape.

        Call it first, with `ready` the indices of all states without a predecessor. Those have
        height 0, and any other transient state is one higher than its highest predecessor. Each new
        shape is appended to `subtrees`, and recorded as a child of the states' successors.

        It stops at the first height that has under 12 states for each shape on average, since
        arrays no longer pay. Returns the indices of that height, perhaps none, for `finish_singly`.
        """
        while len(ready) >= _WORTH_GROUPING:
            groups = list(_by_key(self.kinds[ready], ready))
            if len(ready) < _WORTH_GROUPING * len(groups):
                break
            groups.sort(key=lambda group: self.known[group[0]])
            ready = np.concatenate([self._add_group(*group) for group in groups])
        return ready

    def finish_singly(self, ready: list[int]) -> None:
        """Classify the trees under all remaining transient states, one state at a time.

        `ready` lists the indices of all unclassified states whose predecessors are all classified,
        as `start_in_groups` returns them. Each new shape of tree is appended to `subtrees`, and
        recorded as a child of the states' successors. After this, `forest` gives the result.
        """
        # A memoryview reads and writes single entries several times faster than NumPy does.
        successor, waiting, kinds = self.successor.data, self.waiting.data, self.kinds.data
        known, later, subtrees = self.known, self.later, self.subtrees
        while ready:
            parents_by_shape: dict[Children, list[int]] = {}
            for state in ready:
                shape = known[kinds[state]] + later.pop(state, ())
                parents_by_shape.setdefault(shape, []).append(successor[state])
            ready = []
            for shape in sorted(parents_by_shape):
                position, parents = len(subtrees), parents_by_shape[shape]
                subtrees.append(shape)
                counts = Counter(parents).items() if len(parents) > 1 else ((parents[0], 1),)
                for parent, count in counts:
                    later[parent] = (*later.get(parent, ()), (position, count))
                    waiting[parent] -= count
                    if not waiting[parent]:
                        ready.append(parent)

    def forest(self, cyclic: Array) -> tuple[Forest, Array]:
        """Return the `Forest` of the map, and an array that numbers the tree on each cyclic state.

        `cyclic` holds the indices of all states on cycles. Entry i of the array is the position in
        the forest's `roots` of the tree that hangs on `cyclic[i]`. Call it after `finish_singly`,
        and only once, since it changes the classifier.
        """
        for state, children in self.later.items():  # only cyclic states are left there
            self.known.append(self.known[self.kinds.item(state)] + children)
            self.kinds[state] = len(self.known) - 1
        kinds = self.kinds[cyclic]
        counts = np.bincount(kinds)
        present = counts.nonzero()[0].tolist()
        roots: Counter[Children] = Counter()
        for kind in present:
            roots[self.known[kind]] += counts.item(kind)
        positions = {tree: position for position, tree in enumerate(sorted(roots))}
        letters = np.zeros(len(counts), np.int64)
        letters[present] = [positions[self.known[kind]] for kind in present]
        return Forest(tuple(self.subtrees), tuple(sorted(roots.items()))), letters[kinds]

    def _add_group(self, kind: int, states: Array) -> Array:
        """Record that the trees under `states` have one new shape, and return the states now ready.

        `states` is a non-empty array of all the indices that have the shape `known[kind]`. A shape
        lists a state's predecessors as pairs (position in `subtrees`, count). It is appended to
        `subtrees`, and added to the shapes of the states' successors. The result holds those
        successors that now have no unclassified predecessor.
        """
        size, known = len(self.successor), self.known
        parents, counts = _tally(self.successor[states], size)
        for key, alike in _by_key(self.kinds[parents] * (size + 1) + counts, parents):
            before, count = divmod(key, size + 1)
            self.kinds[alike] = len(known)
            known.append((*known[before], (len(self.subtrees), count)))
        self.subtrees.append(known[kind])
        self.waiting[parents] = left = self.waiting[parents] - counts
        return parents[left == 0]


def _tally(states: Array, size: int) -> tuple[Array, Array]:
    """Return the distinct entries of `states` in rising order, and how often each occurs.

    `states` is a flat array of integers from 0 to `size - 1`.
    """
    if size > 1024 + 16 * len(states):
        return np.unique(states, return_counts=True)
    counts = np.bincount(states)
    distinct = counts.nonzero()[0]
    return distinct, counts[distinct]


def _by_key(keys: Array, states: Array) -> Iterator[tuple[int, Array]]:
    """Yield each distinct key, in rising order, with the array of the states that have it.

    `states[i]` has the key `keys[i]`, an integer from 0. The two arrays must be equally long and
    not empty: empty ones raise `IndexError`. The order of the states within a group is unspecified.
    """
    if not np.count_nonzero(keys != keys[0]):
        yield int(keys[0]), states
        return
    order = keys.argsort()
    keys = keys[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    yield from zip(keys[starts].tolist(), np.split(states[order], starts[1:]), strict=True)
