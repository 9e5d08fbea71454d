"""The result of `analyze`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal

from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis.algebras import algebra_route
from gfgraph.analysis.canonical_forms import checked_signature
from gfgraph.analysis.checks import Checks, compare
from gfgraph.analysis.consensus import ConsensusValue, consensus_value
from gfgraph.analysis.derivation import Derivation
from gfgraph.analysis.quantities import QUANTITIES, Quantities
from gfgraph.analysis.routes import Routes
from gfgraph.analysis.topologies import Topology
from gfgraph.core.display import display
from gfgraph.core.errors import InputError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.results import Check, FrozenDict, NotComputed, Note
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.states import State
from gfgraph.graph import transition_graph
from gfgraph.models import Model, Network, model_of, network_of

_SET_WHEN_MADE = ("method", "checks", "skipped_checks")


class Analysis(Quantities, StablePickle):
    """What is known about a network. Get one from `analyze`.

    It is immutable, and each value is computed when first read. A value is None if it does not
    exist, or if it was not computed: then `why_not` says why. S is the set of states in which the
    agents agree.

    Attributes:
        network: The `Network` that was analysed; None for a `FiniteMap`.
        model: The system in the form that gfgraph's own functions take.
        method: Which routes ran: "both", "graph" or "algebra".

    >>> gfgraph.analyze(gfgraph.read("example:paper-1")).cycles
    {1: 1, 3: 8}
    """

    network: Network | None
    """The `Network` that was analysed; None for a `FiniteMap`."""
    model: Model
    """The system in the form that gfgraph's own functions take."""
    method: Literal["both", "graph", "algebra"]
    """Which routes ran."""

    def __init__(self, routes: Routes, checks: Checks | None) -> None:
        """Hold the `routes`, and their `checks` unless those are to wait. Users call `analyze`."""
        graph, algebra = routes.graph, routes.algebra
        vars(self).update(
            network=network_of(routes.model),
            model=routes.model,
            method="algebra" if graph is None else "graph" if algebra is None else "both",
            _routes=routes,
            _reasons={},
        )
        if checks is not None:
            self._keep(checks)

    def _keep(self, checks: Checks) -> dict[str, Any]:
        vars(self).update(checks=checks.made, skipped_checks=FrozenDict(checks.skipped))
        return vars(self)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The comparisons that confirmed the results, each with its name and its two values.

        Each sets a value found by stepping states against the algebra's, and all agree. If the
        method "auto" did not enumerate the states, they are made when first read, which raises
        `CrossCheckError` if one fails. The methods "graph" and "algebra" make none.
        """
        return self._keep(compare(self._routes))["checks"]

    @cached_property
    def skipped_checks(self) -> Mapping[str, str]:
        """By name, the reason for each comparison that could not be made."""
        return self._keep(compare(self._routes))["skipped_checks"]

    @cached_property
    def certificate(self) -> tuple[tuple[State, Polynomial], ...] | None:
        """A proof of the matrix's structure, as pairs (start v, polynomial g) with g(A) v = 0.

        The vectors v, A v, ..., A^(deg g - 1) v of all pairs together are a basis. Coefficients
        have the highest degree first. Under periodic switching, A is the map of one whole period.
        With an offset b or a formation, a start (c, x) has an extra first entry, and A takes it to
        (c, A x + c b). The value is None unless the algebra ran on one matrix or a periodic
        sequence over a field, and if it was not computed (see `why_not`).
        """
        algebra: Any = self._routes.algebra
        if algebra is None or "certificate" not in algebra.provides:
            return None
        try:
            return tuple((tuple(c.start.tolist()), c.polynomial) for c in algebra.certificate)
        except NotComputed as reason:
            self._reasons["certificate"] = display("reason_text", reason)
            return None

    @cached_property
    def signature(self) -> str | None:
        """A SHA-256 digest that two systems share exactly if their graphs are isomorphic.

        It is hexadecimal text, and stays the same in later releases. It is None under arbitrary
        switching, and if it was not computed (see `why_not`). If both enumeration and algebra find
        it, they are compared. Reading it also makes any `checks` that still wait, so it can raise
        `CrossCheckError`.
        """
        routes = self._routes
        if self.model.branching:
            return None
        try:
            if routes.graph is None and self.method != "algebra":  # a pickle holds no graph
                routes = routes._replace(graph=transition_graph(self.model))
            signature, _ = checked_signature(routes), self.checks
            return signature
        except NotComputed as reason:
            self._reasons["signature"] = display("reason_text", reason)
            return None

    @property
    def states(self) -> int:
        """The number of states."""
        return self.model.space.size

    @property
    def verdict(self) -> str:
        """The main finding as a phrase, such as "reaches consensus"."""
        return display("verdict_phrase", self)

    @cached_property
    def consensus_value(self) -> ConsensusValue | None:
        """The common value as a function of the start, if a linear network reaches consensus."""
        if not (self.model.has_limit_map and self.consensus):
            return None
        return consensus_value(self.model, self._routes.graph, self._routes.algebra)

    @cached_property
    def algebra(self) -> Derivation | None:
        """The objects in the paper's argument, if the algebra ran on one matrix over a field."""
        route = self._routes.algebra
        return Derivation(self.model, route) if isinstance(route, SingleMap) else None

    @cached_property
    def topology(self) -> Topology | None:
        """The graph of who hears whom; None for a `FiniteMap`."""
        links = self.model.links()
        return None if links is None else Topology(links)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """Remarks and warnings on how the input was read, and on how the result came about."""
        return display("analysis_notes", self, self._routes.skip_reason)

    @property
    def not_computed(self) -> Mapping[str, str]:
        """The reason for each value that was not computed. Reading this computes all the others."""
        for name in QUANTITIES:
            getattr(self, name)
        return FrozenDict(sorted(self._reasons.items()))

    @property
    def unchecked(self) -> tuple[str, ...]:
        """The names of the results that were found in one way only, and not cross-checked.

        Besides names of attributes and of skipped checks, it may hold "basins" (the sizes given for
        the listed cycles) and "irreducibility" (of the factors of the characteristic polynomial).
        Reading it makes any `checks` that still wait.
        """
        model, made = self.model, {check.name for check in self.checks}
        names = list(self.skipped_checks)
        if self.method != "both":
            names = self._names_from_one_route(made)
        elif "attractors" in made and not model.uniform_trees:
            names.append("basins")
        if self.algebra is not None:
            names.append("irreducibility" if made else "algebra")
        if self.topology is not None:
            names.append("topology")
        return tuple(name for name in dict.fromkeys(names) if name not in made)

    def _names_from_one_route(self, made: set[str]) -> list[str]:
        """Return the names of the unchecked results, if only enumeration or only algebra ran.

        They are the quantities that apply to the model, "attractors" only if some are listed, and
        "consensus_value" for a linear network with agents. `made` names the checks that were made
        by stepping. If there are any, the skipped checks are added, and all that was checked,
        follows from a check or has the value None is left out; this computes those values.
        """
        model, names = self.model, [name for name in QUANTITIES if self.applies(name)]
        if "attractors" in names and not self._routes.attractor_limit:
            names.remove("attractors")
        if model.has_limit_map and model.has_agents:
            names.append("consensus_value")
        if not made:
            return names
        implied = {name for name, q in QUANTITIES.items() if q.covered_by in made}
        names = [name for name in (*names, *self.skipped_checks) if name not in {*made, *implied}]
        return [name for name in names if getattr(self, name, True) is not None]

    def why_not(self, name: str) -> str | None:
        """Return the reason why a value is out of reach, after trying to compute it if need be.

        Args:
            name: The name of an attribute, such as "cycles".

        Returns:
            The reason; None if the value was computed, or if this system has no such value.

        Raises:
            InputError: `name` is no attribute of an `Analysis`.
        """
        if not isinstance(name, str) or not hasattr(self, name):
            raise InputError(f"an Analysis has no value named {format_value(name)}")
        return self._reasons.get(name)

    def applies(self, name: str) -> bool:
        """Return whether this system has a quantity: a map without agents has no `consensus`.

        Args:
            name: The name of a quantity, such as "consensus" or "cycles". An unknown name gives
                False, and so do attributes of other kinds, such as "states" and "signature".
        """
        return name in QUANTITIES and QUANTITIES[name].applies(self.model)

    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that `gfgraph analyze --json` prints."""
        return display("analysis_json", self)

    def to_latex(self) -> str:
        """Return the LaTeX source that `gfgraph analyze --latex` prints."""
        return display("analysis_latex", self)

    def _values(self) -> dict[str, Any]:
        """Return what a pickle holds, which includes the graph's answers but not the graph.

        The keys are "network", "budget", "attractor_limit", "spared" (why the states were not
        enumerated), "reasons", "method", "checks" and "skipped_checks" once made, and the names of
        quantities. With a graph, all quantities are computed for this; without, only those already
        read are kept.
        """
        routes, names = self._routes, (*QUANTITIES, "consensus_value")
        known = (name for name in names if routes.graph is not None or name in vars(self))
        made = (name for name in _SET_WHEN_MADE if name in vars(self))
        return {
            **{name: getattr(self, name) for name in (*known, *made)},
            "budget": routes.budget,
            "attractor_limit": routes.attractor_limit,
            "spared": routes.skip_reason,
            "network": self.model.source,
            "reasons": self._reasons,
        }

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Analysis:
        """Rebuild an analysis from the dictionary that `_values` put into a pickle.

        The stored results are kept. The enumerated graph is not restored. Other results are
        computed by algebra when read, unless the stored method is "graph".
        """
        model = model_of(values["network"])
        algebra = None if values["method"] == "graph" else algebra_route(model, values["budget"])
        settings = values["budget"], values["attractor_limit"], values["spared"]
        result = cls(Routes(model, None, algebra, *settings), None)
        kept = values.keys() & {*QUANTITIES, "consensus_value", *_SET_WHEN_MADE}
        vars(result).update({name: values[name] for name in kept}, _reasons=dict(values["reasons"]))
        return result

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("an Analysis is immutable")

    def __str__(self) -> str:
        return "\n".join(display("analysis_lines", self))

    def __repr__(self) -> str:
        return f"<Analysis of {self.model.source!r}: {self.verdict}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return display("analysis_html", self)
