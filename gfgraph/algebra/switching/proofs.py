"""The subspaces and products by which a reader can confirm each verdict on a small system.

Every subspace is given by basis rows, in the coordinates of the stacked modes.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.matrices.subspaces import annihilator, closure, extend
from gfgraph.algebra.switching.action import ModeAction, Word, kernel_within, span, subspace_key
from gfgraph.algebra.switching.cycle_condition import CycleCondition
from gfgraph.algebra.switching.images import images_under_words
from gfgraph.algebra.switching.search_budget import SearchBudget
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arrays import Array

MAX_DIMENSION = 30
MAX_SUBSPACES = 12


class Proof(NamedTuple):
    """The data of one argument. `present.switching_proofs` has the words for each method."""

    method: Literal["images", "partial_maps", "word", "trap"]
    staying: Array
    """The vectors that pass the condition's tests for ever. The rest holds modulo these."""
    spaces: Sequence[Array] = ()
    moves: Sequence[Sequence[int]] = ()
    """Mode k takes spaces[i] to spaces[moves[i][k]]."""
    word: Word = ()
    lost: Any = None
    """In a trap, the subspace that takes the place of `staying`, and holds it."""


class Evidence(NamedTuple):
    """The proofs of one system's verdicts."""

    spans: list[Array]
    """V_1, V_2, ... for as long as they fall."""
    proofs: dict[str, Proof]
    """By the name of a verdict. One that a witness refutes has none, nor one that is too long."""


def prove_cycles(whole: ModeAction, condition: CycleCondition) -> Proof:
    """Return a `Proof` that every cycle of any modes meets `condition`, which is known to hold.

    `whole` is the `StackedModes.whole` of the condition's modes: their matrices on the whole space.
    The proof's `staying` has basis rows of the vectors that meet the condition for ever, whatever
    the modes. Modulo those, its `spaces` and `moves` are a table in which mode k takes spaces[i] to
    spaces[moves[i][k]]. With the method "images", which is the easier to confirm, they are all
    images of the whole space. If those are too many, the method is "partial_maps" and the table is
    that of `PartialMaps.images`, where each mode acts only on vectors that meet the condition.

    NotComputed is raised if both need more than `MAX_SUBSPACES` subspaces, or the second outlasts
    the condition's budget.
    """
    equations = whole.staying_equations(condition.all_tests)
    action, staying = whole.modulo(equations), _solutions(whole, equations)
    try:
        return Proof("images", staying, *_image_table(action, whole.gf.identity(action.dimension)))
    except NotComputed:
        spaces, moves = condition.partial_maps.images
        if len(spaces) > MAX_SUBSPACES:
            raise
        lifted = [whole.gf.multiply(space.rows, condition.action.lift) for space in spaces]
        return Proof("partial_maps", staying, lifted, moves)


def prove_random(
    whole: ModeAction, condition: CycleCondition, trapped: Array | None, budget: SearchBudget
) -> Proof:
    """Return a `Proof` of whether some modes bring all vectors to meet `condition` for ever.

    `whole` is the `StackedModes.whole` of the condition's modes: their matrices on the whole space.
    `trapped` is None if some sequence of modes does so. The proof's method is then "word", and its
    `word` is such a sequence, with modes from 0. Otherwise `trapped` is a matrix of rows of that
    space that no sequence brings there, and the proof, of the method "trap", shows that.

    NotComputed is raised if the search for the sequence outlasts `budget`, or a trap needs more
    than `MAX_SUBSPACES` subspaces.
    """
    gf, equations = whole.gf, whole.staying_equations(condition.all_tests)
    if trapped is not None:
        return _prove_trap(whole, equations, trapped)
    action = whole.modulo(equations)
    image = gf.echelon(gf.identity(action.dimension))
    word: Word = ()
    while image.pivots:
        words = images_under_words(action, image, budget)
        more, rows = next((more, rows) for more, rows in words if gf.rank(rows) < len(rows))
        word, image = word + more, gf.echelon(rows)
    return Proof("word", _solutions(whole, equations), word=word)


def _prove_trap(whole: ModeAction, equations: Echelon, trapped: Array) -> Proof:
    """Return a `Proof` that no modes bring all the rows `trapped` to satisfy the equations.

    `whole` is the action on the whole space. Each row r of `equations` asks for r · x = 0, and
    every mode must keep the solutions, whose basis rows become the proof's `staying`. Its method is
    "trap".

    Either `spaces` is just the span of all that the rows reach, on which the modes are one to one
    modulo the subspace `lost`. Or `spaces` and `moves` are the table of the rows' images, and
    `lost` is `staying`; NotComputed is raised if those are more than `MAX_SUBSPACES`.
    """
    gf = whole.gf
    staying, reached = _solutions(whole, equations), closure(gf, trapped, whole.steps).rows
    lost, before = gf.echelon(staying), -1
    while len(lost.pivots) > before:
        outside, before = annihilator(gf, lost).T, len(lost.pivots)
        entering = [kernel_within(gf, reached, gf.multiply(step, outside)) for step in whole.steps]
        lost = closure(gf, span(gf, [lost.rows, *entering]).rows, whole.steps)
    if len(extend(gf, lost, reached).pivots) > len(lost.pivots):
        return Proof("trap", staying, [reached], [[0] * len(whole.steps)], lost=lost.rows)
    start = gf.multiply(trapped, equations.rows.T)
    return Proof("trap", staying, *_image_table(whole.modulo(equations), start), lost=staying)


def _solutions(whole: ModeAction, equations: Echelon) -> Array:
    return whole.gf.echelon(annihilator(whole.gf, equations)).rows


def _image_table(action: ModeAction, start: Array) -> tuple[list[Array], list[list[int]]]:
    """Return (spaces, moves) for the images of the span of the rows `start` under all words.

    `start` is in the coordinates of `action`. Each space is a matrix of basis rows of the whole
    space, and the first is that of `start`. Mode k takes spaces[i] to spaces[moves[i][k]].
    NotComputed is raised if there are more than `MAX_SUBSPACES`.
    """
    gf, spaces = action.gf, [action.gf.echelon(start)]
    places, moves = {subspace_key(spaces[0]): 0}, []
    for space in spaces:
        if len(spaces) > MAX_SUBSPACES:
            raise NotComputed(f"it has more than {MAX_SUBSPACES} subspaces")
        row = []
        for step in action.steps:
            image = gf.echelon(gf.multiply(space.rows, step))
            row.append(places.setdefault(subspace_key(image), len(spaces)))
            if row[-1] == len(spaces):
                spaces.append(image)
        moves.append(row)
    return [gf.multiply(space.rows, action.lift) for space in spaces], moves
