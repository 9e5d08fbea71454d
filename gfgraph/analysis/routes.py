"""The routes of one analysis, and the way to ask them for a result."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from gfgraph.analysis.algebras import Route
from gfgraph.core.results import NotComputed
from gfgraph.graph import Graph
from gfgraph.graph.route import can_enumerate
from gfgraph.models import Model

_ONLY_ENUMERATION = "only enumeration finds this"


def ask(route: Route, name: str) -> Any:
    """Return the attribute `name`, such as "cycles", of an enumerated graph or an algebra.

    `route` is either of these, and lists its results in `route.provides`. Reading one may compute
    it. A result that is a method is returned without being called.

    Raises:
        NotComputed: The name is not in `route.provides`, or its value is out of reach.
    """
    if name not in route.provides:
        raise NotComputed(_ONLY_ENUMERATION)
    return getattr(route, name)


class Routes(NamedTuple):
    """The routes that run on one model. Each computes a result when first asked, and keeps it."""

    model: Model
    graph: Graph | None
    """None if the states are not enumerated."""
    algebra: Route | None
    """The second route, which for rules is a SAT solver; None if it does not run."""
    budget: float
    """The seconds that each open-ended search may take."""
    attractor_limit: int = 0
    """How many cycles are to be listed."""
    skip_reason: Literal["size", "memory"] | None = None
    """Why the method auto did not enumerate."""

    @property
    def can_enumerate(self) -> bool:
        """Whether the states were enumerated, or could be with the method both."""
        if self.graph is not None:
            return True
        return self.skip_reason != "memory" and can_enumerate(self.model)

    def find(self, name: str, *arguments: Any) -> Any:
        """Return one result of the system, from `self.algebra` or the enumerated `self.graph`.

        The algebra is asked first for a system given by matrices, and otherwise the graph. The
        other is asked if the first is missing, does not provide the result, or gives up.

        Args:
            name: The name of the result, such as "cycles".
            *arguments: If there are any, the result is a method, and is called with them.

        Raises:
            NotComputed: Neither has the value. The reason is that of the first one that tried.
        """
        # A search is slower than a graph that is already there, and knows no basins.
        first_choice = self.algebra if self.model.solved_by_algebra else self.graph
        second_choice = self.graph if self.model.solved_by_algebra else self.algebra
        failure = None
        for route in (first_choice, second_choice):
            if route is not None and name in route.provides:
                try:
                    value = getattr(route, name)
                    return value(*arguments) if arguments else value
                except NotComputed as reason:
                    failure = failure or reason
        raise failure or self._why_not_provided()

    def _why_not_provided(self) -> NotComputed:
        """Return, without raising it, the error for a result that neither graph nor algebra offers.

        It says that only enumeration finds the result, with the `remedy` "method" if the states can
        be enumerated. If there is neither a graph nor an algebra, it says that a pickle lacks it.
        """
        if self.graph is None and self.algebra is None:
            return NotComputed("the pickled result does not hold it")
        if self.can_enumerate:
            return NotComputed(_ONLY_ENUMERATION, "method")
        return NotComputed(f"{_ONLY_ENUMERATION}, and the states do not fit in memory")
