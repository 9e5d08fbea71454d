"""Results as JSON. Counts are decimal strings; agents and modes count from 1."""

from __future__ import annotations

from typing import Any

from gfgraph.analysis import Analysis, Orbit
from gfgraph.analysis.consensus import ConsensusValue
from gfgraph.analysis.derivation import Derivation
from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.numbers.field import Field, Ring
from gfgraph.core.numbers.integers import decimal_digits
from gfgraph.core.results import Check, Note
from gfgraph.core.states import State
from gfgraph.models import Model
from gfgraph.present.control import control_json
from gfgraph.present.markov import random_time_json
from gfgraph.present.notes import notes_json
from gfgraph.present.values import numbers_from_one, tuples_to_lists, value_json

SCHEMA = 1
"""The version of the JSON format. Adding a key does not change it."""


def analysis_json(result: Analysis) -> dict[str, Any]:
    """Return the object that `gfgraph analyze --json` prints. This computes every quantity.

    Counts are decimal strings, and agents and modes count from 1. A quantity that is out of reach
    is None, with its reason under the key `not_computed`.
    """
    model, scalars, topology = result.model, result.model.space.scalars, result.topology
    keys = [name for name, q in QUANTITIES.items() if q.in_json and q.fits(model)]
    if not result._routes.attractor_limit and not model.branching:
        keys.remove("attractors")
    document: dict[str, Any] = {
        "schema": SCHEMA,
        "kind": model.kind,
        "name": model.name,
        "field": scalars.order if isinstance(scalars, Field) else None,
        "ring": scalars.order if isinstance(scalars, Ring) else None,
        "modulus": scalars and tuples_to_lists(scalars.modulus),
        "agents": model.agents,
        "agent_dimension": model.agents and model.agent_dimension,
        "names": result.network and tuples_to_lists(result.network.names),
        "states": decimal_digits(result.states),
        "method": result.method,
        **{key: value_json(key, getattr(result, key)) for key in keys},
    }
    reasons = {key: why for key in keys if (why := result.why_not(key))}
    if result.attractors and result.attractors[0].basin is None:
        fits = result._routes.can_enumerate
        advice = " (--method both or graph)" if fits else ", and the states do not fit in memory"
        reasons["basin"] = f"only enumeration finds the basins{advice}"
    if result.witness and model.space.phased:
        document["witness"] = _state_json(model, result.witness.state)
    if not model.branching:
        document["consensus_value"] = _consensus_value_json(result.consensus_value)
    if model.is_time_invariant:
        document["algebra"] = result.algebra and _derivation_json(result.algebra, model)
        if result.algebra and (why := result.algebra._minimal[1]):
            reasons["minimal_polynomial"] = why
        if result.algebra is None and model.over_field:
            reasons["algebra"] = "the graph route ran alone"
    control, control_reasons = control_json(result)
    document |= control
    reasons |= control_reasons
    return document | {
        "topology": topology
        and {"roots": numbers_from_one(topology.roots), "radius": topology.radius},
        "checks": [check_json(check) for check in result.checks],
        "skipped_checks": dict(result.skipped_checks),
        "unchecked": [name for name in result.unchecked if name not in reasons],
        "not_computed": reasons,
        "notes": notes_json(result.notes),
    }


def orbit_json(orbit: Orbit, far_time: int | None = None) -> dict[str, Any]:
    """Return the object that `gfgraph orbit --json` prints.

    If `far_time` is given, as by `--at`, the key `at` holds the state at that time. The period and
    that time are decimal strings, and modes count from 1. `states` holds the vectors without their
    phases, which are under `phases`.
    """
    model = orbit.model
    document: dict[str, Any] = {
        "schema": SCHEMA,
        "states": [list(model.space.split(state)[1]) for state in orbit.states],
        "depth": orbit.depth,
        "period": None if orbit.period is None else decimal_digits(orbit.period),
        "synchronized_from": orbit.synchronized_from,
    }
    if model.space.phased:
        document["phases"] = [state[0] for state in orbit.states]
    if orbit.modes is not None:
        document["modes"] = numbers_from_one(orbit.modes)
    if far_time is not None:
        document["at"] = {
            "time": decimal_digits(far_time),
            **_state_json(model, orbit.at(far_time)),
        }
    document |= random_time_json(orbit)
    checks = orbit._checks_including(far_time)
    notes = notes_json([*model.notes, Note("start", f"The start is {orbit.start_reason}.")])
    return document | {
        "checks": [check_json(check) for check in checks.made],
        "skipped_checks": dict(checks.skipped),
        "not_computed": orbit.not_computed,
        "notes": notes,
    }


def check_json(check: Check) -> dict[str, Any]:
    """Return a check's name, the value that each route found, and whether they agree."""
    graph, algebra = (value_json(check.name, side) for side in (check.graph, check.algebra))
    return {"name": check.name, "graph": graph, "algebra": algebra, "agree": check.agree}


def _state_json(model: Model, state: State) -> dict[str, Any]:
    """Return `{"state": vector}`, with the phase under its own key if states have one."""
    phase, vector = model.space.split(state)
    return {"state": list(vector)} | ({"phase": phase} if model.space.phased else {})


def _consensus_value_json(value: ConsensusValue | None) -> dict[str, Any] | None:
    """Return the fields of a `ConsensusValue` as a JSON object, or None for None.

    The keys are `weights`, `constant`, `average`, `leader` and `trivial`. Tuples become lists, and
    the leader, if there is one, counts from 1.
    """
    if value is None:
        return None
    leader = None if value.leader is None else value.leader + 1
    return {key: tuples_to_lists(part) for key, part in vars(value).items()} | {"leader": leader}


def _derivation_json(algebra: Derivation, model: Model) -> dict[str, Any]:
    """Return the object under the key `algebra` in the JSON of an analysis.

    It holds `factors`, which are those of the characteristic polynomial with their multiplicities,
    and these attributes of `algebra` under their own names: `characteristic_polynomial`, `f_A`,
    `rank` and `minimal_polynomial`; if `model` has agents, also `P_Q`, `sync_set_invariant`, `d`,
    `theorem1` and `theorem2`, and then `W1` and `Q` unless `W1` is None. A polynomial is a list of
    coefficients, highest power first.
    """
    factors = algebra.factor(algebra.characteristic_polynomial)
    document: dict[str, Any] = {
        "characteristic_polynomial": list(algebra.characteristic_polynomial),
        "factors": [{"polynomial": list(factor), "multiplicity": e} for factor, e in factors],
        "f_A": list(algebra.f_A),
        "rank": algebra.rank,
        "minimal_polynomial": tuples_to_lists(algebra.minimal_polynomial),
    }
    if not model.has_agents:
        return document
    document |= {
        "P_Q": tuples_to_lists(algebra.P_Q),
        "sync_set_invariant": algebra.sync_set_invariant,
        "d": algebra.d,
        "theorem1": algebra.theorem1,
        "theorem2": algebra.theorem2,
    }
    if algebra.W1 is not None:
        document |= {"W1": tuples_to_lists(algebra.W1), "Q": tuples_to_lists(algebra.Q)}
    return document
