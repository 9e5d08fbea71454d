"""Results as JSON. Counts are decimal strings; agents and modes count from 1."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from gfgraph.analysis import Analysis, Orbit
from gfgraph.analysis.checks import Overlap
from gfgraph.analysis.consensus import ConsensusValue
from gfgraph.analysis.derivation import Derivation
from gfgraph.core.numbers.integers import decimal
from gfgraph.core.results import Check, Forest, Note, Witness
from gfgraph.models.network import Network
from gfgraph.models.system import State

SCHEMA = 1

_MAP_KEYS = (
    *("synchronizes", "consensus", "synchronization_time", "cyclic_dimension", "cyclic_states"),
    *("cycles", "max_depth", "depths", "final_clusters"),
)
_SWITCHED_KEYS = (
    *("synchronizes", "synchronizes_with_deadline", "synchronizes_almost_surely"),
    *("synchronization_time", "final_clusters"),
)
_COUNTS = frozenset(
    [
        "cyclic_states",
        "staying_states",
        "cycles",
        "synchronized_cycles",
        "depths",
        "sync_set_depths",
    ]
)


def analysis_json(result: Analysis) -> dict[str, Any]:
    network = result.network
    keys = _SWITCHED_KEYS if network.kind == "switched" else _MAP_KEYS
    document: dict[str, Any] = {
        "schema": SCHEMA,
        "kind": network.kind,
        "name": network.name,
        "field": network.field.order,
        "modulus": _lists(network.field.modulus),
        "agents": network.agents,
        "agent_dimension": network.agent_dimension,
        "states": decimal(result.states),
        "method": result.method,
        **{key: _value(key, getattr(result, key)) for key in keys},
        "witness": _witness(network, result.witness),
    }
    reasons = {key: why for key in (*keys, "witness") if (why := result.why_not(key))}
    if network.kind != "switched":
        document["consensus_value"] = _consensus_value(result.consensus_value)
    if network.modes is None:
        document["algebra"] = result.algebra and _algebra(result.algebra)
        if result.algebra is None:
            reasons["algebra"] = "the graph route ran alone"
    return document | {
        "topology": {"roots": _from_one(result.topology.roots), "radius": result.topology.radius},
        "checks": [check_json(check) for check in result.checks],
        "skipped_checks": dict(result.skipped_checks),
        "not_computed": reasons,
        "notes": notes_json(result.notes),
    }


def orbit_json(orbit: Orbit, far_time: int | None = None) -> dict[str, Any]:
    network = orbit.network
    periodic = network.kind == "periodic"
    document: dict[str, Any] = {
        "schema": SCHEMA,
        "states": [list(state[periodic:]) for state in orbit.states],
        "depth": orbit.depth,
        "period": None if orbit.period is None else decimal(orbit.period),
        "synchronized_from": orbit.synchronized_from,
    }
    if periodic:
        document["phases"] = [state[0] for state in orbit.states]
    if orbit.modes is not None:
        document["modes"] = _from_one(orbit.modes)
    if far_time is not None:
        document["at"] = {"time": decimal(far_time), **_state(network, orbit.at(far_time))}
    start = Note("start", f"The start is {orbit.start_reason}.")
    notes = notes_json([*network.notes, start])
    return document | {"not_computed": orbit.not_computed, "notes": notes}


def check_json(check: Check) -> dict[str, Any]:
    return {
        "name": check.name,
        "graph": _value(check.name, check.graph),
        "algebra": _value(check.name, check.algebra),
        "agree": check.agree,
    }


def notes_json(notes: Sequence[Note]) -> list[dict[str, str]]:
    return [{"code": note.code, "message": note.message} for note in notes]


def _value(name: str, value: Any) -> Any:
    if value is None:
        return None
    if name in _COUNTS:
        return _counts(value)
    if name == "final_clusters":
        return [_from_one(cluster) for cluster in value]
    if isinstance(value, Overlap):
        return {"states": decimal(value.states), "shared": decimal(value.shared)}
    if isinstance(value, Forest):
        return {
            "subtrees": [_counts(dict(children)) for children in value.subtrees],
            "roots": [
                {"children": _counts(dict(children)), "states": decimal(count)}
                for children, count in value.roots
            ],
        }
    return _lists(value)


def _counts(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {decimal(key): decimal(count) for key, count in value.items()}
    return [decimal(count) for count in value] if isinstance(value, tuple) else decimal(value)


def _lists(value: Any) -> Any:
    if not isinstance(value, tuple):
        return value
    return (
        [_lists(item) for item in value] if value and isinstance(value[0], tuple) else list(value)
    )


def _from_one(numbers: Sequence[int]) -> list[int]:
    return [number + 1 for number in numbers]


def _state(network: Network, state: State) -> dict[str, Any]:
    if network.kind == "periodic":
        return {"state": list(state[1:]), "phase": state[0]}
    return {"state": list(state)}


def _witness(network: Network, witness: Witness | None) -> dict[str, Any] | None:
    if witness is None:
        return None
    modes = {} if witness.modes is None else {"modes": _from_one(witness.modes)}
    return _state(network, witness.state) | modes


def _consensus_value(value: ConsensusValue | None) -> dict[str, Any] | None:
    if value is None:
        return None
    return {
        "weights": _lists(value.weights),
        "constant": list(value.constant),
        "average": value.average,
        "leader": None if value.leader is None else value.leader + 1,
        "trivial": value.trivial,
    }


def _algebra(algebra: Derivation) -> dict[str, Any]:
    factors = algebra.factor(algebra.characteristic_polynomial)
    document = {
        "characteristic_polynomial": list(algebra.characteristic_polynomial),
        "factors": [{"polynomial": list(factor), "multiplicity": e} for factor, e in factors],
        "f_A": list(algebra.f_A),
        "P_Q": _lists(algebra.P_Q),
        "sync_set_invariant": algebra.sync_set_invariant,
        "d": algebra.d,
        "theorem1": algebra.theorem1,
        "theorem2": algebra.theorem2,
    }
    basis = algebra.W1
    return document if basis is None else document | {"W1": _lists(basis), "Q": _lists(algebra.Q)}
