"""The result of `analyze`."""

from __future__ import annotations

from collections.abc import Mapping
from importlib import import_module
from typing import Any, Generic, Literal, Self, TypeVar, overload

from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis.checks import MAP_FINDINGS, SWITCHED_FINDINGS, cyclic_dimension_on_graph
from gfgraph.analysis.consensus import ConsensusValue, consensus_value, limit_map_on_graph
from gfgraph.analysis.derivation import Derivation
from gfgraph.analysis.topologies import Topology, topology
from gfgraph.core.lazy import cached_property
from gfgraph.core.results import Census, Check, Forest, FrozenDict, NotComputed, Note, Witness
from gfgraph.core.values.numbering import Partition
from gfgraph.models.network import Network
from gfgraph.models.system import System

T = TypeVar("T")


class _Finding(Generic[T]):
    """An attribute that asks the routes when it is first read; None if neither can answer."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, analysis: None, owner: type) -> Self: ...
    @overload
    def __get__(self, analysis: Analysis, owner: type) -> T | None: ...
    def __get__(self, analysis: Analysis | None, owner: type) -> Any:
        if analysis is None:
            return self
        value = vars(analysis)[self._name] = analysis._ask(self._name)
        return value


class Analysis:
    """What is known about a network. Immutable; each value is computed when first read.

    A value is None if it does not exist, or if it was not computed: then `why_not` says why.
    """

    network: Network
    method: Literal["both", "graph", "algebra"]
    """What ran."""
    checks: tuple[Check, ...]
    """Each comparison that was made. All agree, or `analyze` would have raised."""
    skipped_checks: Mapping[str, str]
    _system: System
    _graph: Any
    _algebra: Any
    _run_notes: tuple[Note, ...]
    _reasons: dict[str, str]

    synchronizes = _Finding[bool]()
    consensus = _Finding[bool]()
    synchronization_time = _Finding[int]()
    synchronizes_with_deadline = _Finding[bool]()
    synchronizes_almost_surely = _Finding[bool]()
    witness = _Finding[Witness]()
    final_clusters = _Finding[Partition]()
    cyclic_states = _Finding[int]()
    cycles = _Finding[Census]()
    synchronized_cycles = _Finding[Census]()
    depths = _Finding[tuple[int, ...]]()
    sync_set_depths = _Finding[tuple[int, ...]]()
    trees = _Finding[Forest]()
    sync_set_invariant = _Finding[bool]()
    staying_states = _Finding[int]()

    def __init__(
        self,
        network: Network,
        system: System,
        graph: Any,
        algebra: Any,
        checks: tuple[Check, ...],
        skipped_checks: dict[str, str],
        notes: tuple[Note, ...],
    ) -> None:
        vars(self).update(
            network=network,
            method="algebra" if graph is None else "graph" if algebra is None else "both",
            checks=checks,
            skipped_checks=FrozenDict(skipped_checks),
            _system=system,
            _graph=graph,
            _algebra=algebra,
            _run_notes=notes,
            _reasons={},
        )

    @property
    def states(self) -> int:
        return self._system.states

    @property
    def verdict(self) -> str:
        """A phrase such as "reaches consensus"."""
        if self.synchronizes is None:
            return "is undecided"
        if not self.synchronizes:
            fails = "may fail to" if self.network.kind == "switched" else "does not"
            return f"{fails} synchronize" + " in some cluster" * bool(self.network.clusters)
        holds = "reaches consensus" if self.consensus else "synchronizes"
        return holds + " in each cluster" * bool(self.network.clusters)

    @cached_property
    def cyclic_dimension(self) -> int | None:
        """dim C_A; under periodic switching, at each phase."""
        if self.network.kind == "switched":
            return None
        if self._algebra is None:
            return cyclic_dimension_on_graph(self._system, self._graph)
        return self._algebra.cyclic_dimension

    @property
    def max_depth(self) -> int | None:
        return None if self.depths is None else len(self.depths) - 1

    @cached_property
    def consensus_value(self) -> ConsensusValue | None:
        if not self.consensus:
            return None
        if self._algebra is None:
            return consensus_value(self.network, *limit_map_on_graph(self._system, self._graph))
        return consensus_value(self.network, *self._algebra.limit_map)

    @cached_property
    def algebra(self) -> Derivation | None:
        """The paper's argument; None under switching, or if the graph alone ran."""
        route = self._algebra
        return Derivation(self.network, route) if isinstance(route, SingleMap) else None

    @cached_property
    def topology(self) -> Topology:
        return topology(self.network)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        notes = [*self.network.notes, *self._run_notes]
        if self.network.inputs is not None:
            notes.append(Note("inputs_unused", "The inputs are for `design`; here u = 0."))
        if self.network.clusters is None and not self.topology.roots:
            fate = "dying out" if self.network.offset is None else "forgetting their start"
            message = f"No agent reaches all others, so the agents can agree only by {fate}."
            notes.append(Note("no_root", message))
        return tuple(notes)

    @property
    def not_computed(self) -> Mapping[str, str]:
        """The reason for each value that was not computed. Reading this computes all the others."""
        for name in self._names:
            getattr(self, name)
        return FrozenDict(sorted(self._reasons.items()))

    def why_not(self, name: str) -> str | None:
        """The reason why this one value was not computed, if that is so."""
        getattr(self, name)
        return self._reasons.get("depths" if name == "max_depth" else name)

    def to_dict(self) -> dict[str, Any]:
        """What `gfgraph analyze --json` prints."""
        return import_module("gfgraph.present.result_json").analysis_json(self)

    def to_latex(self) -> str:
        """What `gfgraph analyze --latex` prints."""
        return import_module("gfgraph.present.result_latex").analysis_latex(self)

    @property
    def _names(self) -> tuple[str, ...]:
        return (
            *(SWITCHED_FINDINGS if self.network.kind == "switched" else MAP_FINDINGS),
            "witness",
        )

    def _ask(self, name: str) -> Any:
        if name not in self._names:
            return None
        reasons = []
        for route in (self._algebra, self._graph):
            if route is None:
                continue
            try:
                value = getattr(route, name)
            except NotComputed as reason:
                reasons.append(str(reason))
            else:
                return FrozenDict(value) if isinstance(value, dict) else value
        self._reasons[name] = reasons[0]
        return None

    def __getstate__(self) -> dict[str, Any]:
        """The graph's answers travel to another process; the graph itself does not."""
        if self._graph is not None:
            for name in (*self._names, "cyclic_dimension", "consensus_value"):
                getattr(self, name)
        return vars(self) | {"_graph": None}

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("an Analysis is immutable")

    def __str__(self) -> str:
        return "\n".join(import_module("gfgraph.present.result_text").analysis_lines(self))

    def __repr__(self) -> str:
        return f"<Analysis of {self.network!r}: {self.verdict}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return import_module("gfgraph.report.notebook").analysis_html(self)
