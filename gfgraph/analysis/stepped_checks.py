"""The checks that are made by stepping a few states, where the method auto does not enumerate."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from gfgraph.algebra.linear.homogeneous import AffineSubspace
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis.algebras import Route
from gfgraph.analysis.consensus import consensus_comparisons
from gfgraph.analysis.control import is_set_printed
from gfgraph.analysis.declarations import CheckGroup, Comparisons, Item, Sides, array_sides
from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.analysis.routes import Routes, ask
from gfgraph.analysis.witness_checks import replay_comparisons
from gfgraph.core.results import Overlap
from gfgraph.core.values.arrays import Array
from gfgraph.graph.stepped.certified import CertifiedMap
from gfgraph.graph.stepped.law import BatchLaw
from gfgraph.graph.stepped.maps import SteppedMap, SteppedModes
from gfgraph.graph.stepped.polynomials import expand
from gfgraph.models import Model
from gfgraph.models.markov_chain import ModeChain

Table = dict[str, Callable[[], Sides]]


def _comparisons(routes: Routes) -> Comparisons:
    """Return the checks that step a few states, for a system that was too large to enumerate.

    The result maps the name of each check to a function that returns (value by stepping, value by
    `routes.algebra`), or None if there is nothing to compare. Each may step for `routes.budget`
    seconds, and then raises `NotComputed`. The result is empty unless the method "auto" skipped
    enumeration, which `routes.skip_reason` records.
    """
    model = routes.model
    algebra: Any = routes.algebra
    if routes.skip_reason is None:
        return {}
    if not model.solved_by_algebra or (model.branching and ModeChain(model).forbids):
        return replay_comparisons(routes, None)
    law = BatchLaw(model, routes.budget)
    checks: Table = {}
    if model.branching:
        spans = SteppedModes(law, model.choices)
        checks = {**replay_comparisons(routes, spans), **_quantities(model, spans, algebra, law)}
    elif "certificate" in algebra.provides:
        certified = CertifiedMap(law, algebra)
        checks["certificate"] = lambda: (len(certified.walks.rows) == law.size, True)
        if isinstance(algebra, SingleMap):
            if model.has_agents:
                checks |= _synchronization_checks(model, certified, algebra)
            checks |= _polynomial_checks(certified, algebra)
        for name, sides in _map_checks(model, certified, algebra).items():
            checks.setdefault(name, sides)
    else:
        checks = _map_checks(model, SteppedMap(law), algebra)

    def within_budget(sides: Callable[[], Sides]) -> Sides:
        law.gf.restart_budget()
        return sides()

    return {name: partial(within_budget, sides) for name, sides in checks.items()}


def _quantities(model: Model, stepped: Route, algebra: Route, law: BatchLaw) -> Table:
    """Return a check for each quantity of the model that both `stepped` and `algebra` provide.

    `stepped` finds its results by stepping a few states with `law`, the model's map on arrays of
    states. The result maps a quantity's name to a function that returns (value from `stepped`,
    value from `algebra`). Each restarts the time limit of `law`, and may raise `NotComputed`.
    """

    def sides(name: str) -> Sides:
        by_algebra = ask(algebra, name)  # first, and on its own time
        law.gf.restart_budget()
        return ask(stepped, name), by_algebra

    shared = stepped.provides & algebra.provides
    names = (name for name, q in QUANTITIES.items() if name in shared and q.applies(model))
    return {name: partial(sides, name) for name in names}


def _map_checks(model: Model, stepped: SteppedMap, algebra: Route) -> Table:
    """Return the checks by stepping of a model with one matrix or a periodic sequence of them.

    `stepped` finds the model's results by stepping a few states. The result maps the name of each
    check to a function that returns (value from `stepped`, value from `algebra`), or None if there
    is nothing to compare. There is one for each quantity that both provide. With agents, others
    check the algebra's cyclic state in which they differ ("witness"), and the value they agree on.
    """

    def witness() -> Sides:
        """Confirm that the witness is outside S and cyclic; over a ring, by the stated period.

        Returns (whether it is, True), or None if stepping finds that the agents synchronize.
        """
        if stepped.synchronizes:
            return None
        if (found := ask(algebra, "witness")) is None or model.space.agrees(found.state):
            return False, True
        if isinstance(stepped, CertifiedMap):
            return stepped.is_cyclic(found.state), True
        period = ask(algebra, "period")
        stepped.law.gf.restart_budget()
        return stepped.returns_after(found.state, period), True

    def destinations() -> Array | None:
        if not (stepped.consensus and ask(algebra, "consensus")):
            return None
        limits = stepped.limits[:, 1:]
        return np.concatenate([limits[:1], stepped.law.gf.add(limits[1:], limits[:1])])

    checks = _quantities(model, stepped, algebra, stepped.law)
    if model.has_agents:
        checks["witness"] = witness
        checks |= consensus_comparisons(model, algebra, destinations, array_sides)
    return checks


def _polynomial_checks(certified: CertifiedMap, algebra: SingleMap) -> Table:
    """Return the checks of one matrix's polynomials and its rank.

    `certified` finds these by stepping a few starts that `algebra` proposes, whose orbits form a
    basis. The result maps the name of each check to a function that returns (value from
    `certified`, value from `algebra`), or raises `NotComputed` if one is out of reach.
    """
    argument, gf = algebra.argument, certified.law.gf

    def factors() -> Any:
        return algebra.gf.ring.factor(argument.characteristic_polynomial)

    return {
        "cyclic_dimension": lambda: (certified.cyclic_dimension, len(argument.f_A) - 1),
        "characteristic_polynomial": lambda: (
            certified.characteristic_polynomial,
            argument.characteristic_polynomial,
        ),
        "rank": lambda: (certified.rank, algebra.rank),
        "factors": lambda: (certified.characteristic_polynomial, expand(gf, factors())),
        "irreducibility": lambda: (all(certified.is_irreducible(h) for h, _ in factors()), True),
        "minimal_polynomial": lambda: (certified.minimal_polynomial, algebra.minimal_polynomial),
    }


def _synchronization_checks(model: Model, certified: CertifiedMap, algebra: SingleMap) -> Table:
    """Return the checks of the criteria for synchronization, for one matrix A with agents.

    They also cover the states in which agreement lasts, the matrix of A on them, the starts that
    synchronize and the sums of A's block rows. `certified` finds these by stepping a few starts.
    The result maps the name of each check to a function that returns (value by stepping, value from
    `algebra`), or None if it does not apply. Nothing is compared until those are called.
    """
    argument, law, gf = algebra.argument, certified.law, certified.law.gf

    def criterion(name: str) -> Sides:
        holds = getattr(argument, name)
        return None if holds is None else (certified.synchronizes, holds)

    def images(vectors: Array) -> Array:
        return law.step(np.insert(gf.array(vectors), 0, 0, axis=1))[:, 1:]

    def restriction() -> Sides:
        """Compare A V, by stepping, with V Q, where the columns of V are the basis of W."""
        if argument.W is None or not (d := argument.d):
            return None
        basis, Q = argument.W.directions, argument.Q[-d:, -d:]
        return array_sides(images(basis), gf.multiply(gf.array(Q.T), gf.array(basis)))

    def overlaps(states: int, flat: AffineSubspace | None, holds: Callable[[Array], bool]) -> Sides:
        """Compare a set of so many `states` with the algebra's `flat`, which is None if empty.

        `holds` takes a matrix whose rows are (1, origin) and each (0, direction) of `flat`, and
        says whether they are independent and span a part of that set. Returns two `Overlap`s, which
        are equal only if the sets are.
        """
        if flat is None:
            return Overlap(states, 0), Overlap(0, 0)
        rows = np.insert(gf.array([flat.origin, *flat.directions]), 0, 0, axis=1)
        rows[0, 0], size = 1, model.space.base ** len(flat.directions)
        gf.restart_budget()
        return Overlap(states, size if holds(rows) else 0), Overlap(size, size)

    def synchronizing_set() -> Sides:
        """Compare the starts that synchronize, unless all or none do, or they are not printed."""
        if certified.synchronizes or not (starts := certified.synchronizing_starts):
            return None
        if not is_set_printed(model, starts):  # the algebra would take long to find it
            return None
        return overlaps(starts, algebra.synchronizing_set, certified.is_synchronizing_basis)

    checks: Table = {
        "lemma2_vs_theorem2": partial(criterion, "theorem2"),
        "lemma2_vs_theorem1": partial(criterion, "theorem1"),
        "row_sum_corollary": partial(criterion, "row_sum_corollary"),
        "staying_set": lambda: overlaps(
            certified.staying_states, argument.W, certified.is_staying_basis
        ),
        "synchronizing_set": synchronizing_set,
        "P_Q": lambda: (certified.P_Q, argument.P_Q),
        "restriction": restriction,
    }
    if model.is_paper_setting:
        checks["row_sums"] = lambda: array_sides(
            images(law.sync_basis()[1:, 1:]), argument.row_sums.T
        )
    return checks


STEPPED_CHECKS = CheckGroup(
    _comparisons,
    {
        "certificate": Item("The certificate's walks close, and are a basis"),
        "unit_vectors": Item("Zero and the unit vectors agree at the stated time"),
    },
)
