"""Transition graphs, synchronization and consensus of linear networks over finite fields.

The names in `__all__` are the public interface; every other module is private. Each is imported on
first use, so that a short job never loads what it does not need.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gfgraph import pickles as _pickles
from gfgraph.core.errors import (
    CrossCheckError,
    GFGraphError,
    InputError,
    LimitError,
    NoDesignError,
    ReadingWarning,
)

if TYPE_CHECKING:
    from gfgraph import families, plot
    from gfgraph.analysis import Analysis, Orbit, analyze, orbit, topology
    from gfgraph.analysis.isomorphism import isomorphic
    from gfgraph.build.designs import Design
    from gfgraph.build.feedback import design_feedback
    from gfgraph.build.sampling import random_network
    from gfgraph.build.topology_design import design_topology
    from gfgraph.graph import TransitionGraph, UnionGraph, transition_graph
    from gfgraph.io import export, read, write
    from gfgraph.models import FiniteMap, Network
    from gfgraph.report import write_report
    from gfgraph.sweeps import Sweep, sweep

__version__ = "0.1.0"
__all__ = [
    "Analysis",
    "CrossCheckError",
    "Design",
    "FiniteMap",
    "GFGraphError",
    "InputError",
    "LimitError",
    "Network",
    "NoDesignError",
    "Orbit",
    "ReadingWarning",
    "Sweep",
    "TransitionGraph",
    "UnionGraph",
    "analyze",
    "design_feedback",
    "design_topology",
    "export",
    "families",
    "isomorphic",
    "orbit",
    "plot",
    "random_network",
    "read",
    "sweep",
    "topology",
    "transition_graph",
    "write",
    "write_report",
]

_HOMES = {
    "analysis": ("Analysis", "Orbit", "analyze", "orbit", "topology"),
    "analysis.isomorphism": ("isomorphic",),
    "build.designs": ("Design",),
    "build.feedback": ("design_feedback",),
    "build.topology_design": ("design_topology",),
    "build.sampling": ("random_network",),
    "models": ("FiniteMap", "Network"),
    "graph": ("TransitionGraph", "UnionGraph", "transition_graph"),
    "io": ("export", "read", "write"),
    "report": ("write_report",),
    "sweeps": ("Sweep", "sweep"),
}


def _restored(version: int, name: str, values: dict[str, Any]) -> Any:
    """Rebuild a pickled result. Every pickle names this function, so it can never move."""
    return _pickles.restored(version, name, values)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:  # a type checker would otherwise accept any misspelt name

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'gfgraph' has no attribute {name!r}")
        home = next((home for home, names in _HOMES.items() if name in names), None)
        module = import_module(f"gfgraph.{home or name}")
        value = globals()[name] = getattr(module, name) if home else module
        return value
