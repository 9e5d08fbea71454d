"""Open pickles: those of version 2, which name no module, and those of version 1, which did.

Version 1 stored the routes too. Their classes are gone, so they load as empty placeholders, from
which only the settings are taken.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.stable_pickle import PICKLE_VERSION

Values = dict[str, Any]

_HOMES = {
    "analysis": "Analysis Orbit Topology",
    "analysis.consensus": "ConsensusValue",
    "analysis.derivation": "Derivation",
    "analysis.markov_orbits": "RandomTime",
    "analysis.control": "AffineSet",
    "analysis.steering": "Steering",
    "build.designs": "Design",
    "core.numbers.field": "Field Ring",
    "core.results": "Attractor Check Forest FrozenDict Note Overlap Witness",
    "graph": "TransitionGraph UnionGraph",
    "models": "FiniteMap Network",
    "sweeps.parameter_table": "ParameterTable",
    "sweeps.result": "Case Sweep",
}
_RETIRED = {
    "algebra": "arithmetic derivation extension_field homogeneous periodic powers prime_field "
    "single_map switched sync_set trajectory",
    "core": "field network system",
    "graph": "affine maps",
}


def _class_named(name: str) -> Any:
    """Return today's class for a name that a pickle holds, or None if there is none."""
    home = next((home for home, names in _HOMES.items() if name in names.split()), None)
    return home and getattr(import_module(f"gfgraph.{home}"), name)


def restored(version: int, name: str, values: Values) -> Any:
    """Rebuild an object of the class `name` from the values that a pickle of this version holds."""
    if version > PICKLE_VERSION or _class_named(name) is None:
        raise InputError("a later gfgraph wrote this pickle; upgrade gfgraph")
    return _class_named(name)._from_values(values)


class _Placeholder:
    """Stands in for a private class that pickles of version 1 name, and only holds its state."""

    def __new__(cls, *arguments: Any) -> _Placeholder:
        return super().__new__(cls)

    def __init__(self, *arguments: Any) -> None: ...


def _retired_attribute(name: str) -> Any:
    """Return the class that a pickle asks of a retired module: today's, or a placeholder."""
    if name.startswith("__"):
        raise AttributeError(name)
    return _class_named(name) or _Placeholder


class _RetiredModules:
    """An import finder for the modules that pickles of version 1 name. Python asks it last."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        """Return a spec for an empty module if `name` is a retired one, and None otherwise."""
        package, _, module = name.removeprefix("gfgraph.").partition(".")
        is_ours = name.startswith("gfgraph.") and module in _RETIRED.get(package, "").split()
        return ModuleSpec(name, self) if is_ours else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None: ...

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = _retired_attribute


sys.meta_path.append(_RetiredModules())  # type: ignore[arg-type]


def upgrade(result: Any, state: Any) -> None:
    """Fill in `result`, in place, from a pickle in the old format (version 1).

    The arguments are those of `__setstate__`: an object that is not initialized, and its pickled
    state. Networks, analyses, orbits, derivations and graphs are rebuilt, which may change the
    class of `result`. Any other object takes the dict `state` as its attributes.
    """
    if convert := _CONVERTERS.get(type(result).__name__):
        fresh = result._from_values(convert(state))
        object.__setattr__(result, "__class__", type(fresh))  # a graph may get another engine
        state = vars(fresh)
    vars(result).update(state)


def _analysis_values(state: Values) -> Values:
    """Return the dict for `Analysis._from_values`, given the `__dict__` in a pickle of version 1.

    Attributes that are None with no recorded reason are dropped. The settings that today's format
    stores are added.
    """
    reasons, spared = state["_reasons"], [note.message for note in state["_run_notes"]]
    known = {key: value for key, value in state.items() if value is not None or key in reasons}
    return known | {
        "budget": getattr(state["_algebra"], "_budget", 5.0),
        "spared": ("size" if "2^24" in spared[0] else "memory") if spared else None,
        "attractor_limit": 0,
        "reasons": reasons,
    }


def _orbit_values(state: Values) -> Values:
    """Return the dict for `Orbit._from_values`, given the `__dict__` in a pickle of version 1.

    It holds the orbit's settings, and its period if that had been asked for. Under periodic
    switching, "start" has the position in the schedule before the state's coordinates.
    """
    path = state["_trajectory"]
    phase = [path._first_phase] if state["network"].kind == "periodic" else []
    period, reasons = state.get("_period", (None, {}))
    return {
        **{key: state[key] for key in ("network", "modes")},
        "start": (*phase, *path._start[path._shift :].tolist()),
        "steps": state["_steps"],
        "why": state["start_reason"],
        "budget": path._budget,
        "known": {"period": period} if "_period" in state else {},
        "reasons": reasons,
    }


def _graph_values(state: Values) -> Values:
    """Convert the attributes of a graph of version 1 to what `_from_values` takes."""
    source = state["network"] or state["_states"]._map
    return {"network": source, "max_memory": state.get("_max_memory")}


_CONVERTERS: dict[str, Callable[[Any], Values]] = {
    "Network": dict,
    "Analysis": _analysis_values,
    "Orbit": _orbit_values,
    "Derivation": lambda slots: {"network": slots[1]["_network"], "budget": 5.0},
    **dict.fromkeys(("TransitionGraph", "CompiledGraph", "UnionGraph"), _graph_values),
}
