"""The system that a figure shows, and what is known of it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gfgraph.analysis import Analysis, Orbit, analyze, orbit
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Field, Ring
from gfgraph.core.numbers.integers import counted, decimal, readable
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.graph import transition_graph
from gfgraph.graph.base import StateGraph
from gfgraph.models import model_of
from gfgraph.plot.colouring import Colouring, Tint
from gfgraph.plot.options import Request
from gfgraph.plot.scene import elements
from gfgraph.plot.scene.formulas import with_formulas
from gfgraph.plot.scene.frame import Frame, NoRoom
from gfgraph.plot.scene.numerals import is_lettered, numeral, quantity
from gfgraph.plot.scene.text import verbatim

MAX_ENUMERATED = 2**22
AGREEMENT = "all agents agree"
_SECONDS_OF_WALKING = 1.0
_LONGEST_NAME = 40
_LONGEST_LIST_OF_NAMES = 160


@dataclass(frozen=True)
class Spot:
    """One state, as a figure tells it apart from others."""

    name: str
    text: str
    """Markup."""
    in_sync_set: bool
    cyclic: bool
    depth: int | None = None
    highlighted: bool = False
    tint: Tint | None = None
    stays: bool | None = None
    """Whether a state in S lies in W, if colour is to tell that."""
    has_sync_set: bool = True


def name_of(state: State) -> str:
    return ",".join(map(decimal, state))


class Subject:
    """Each thing is computed when a view first asks for it, unless the source brought it."""

    def __init__(
        self, source: Any, request: Request, *, needs_graph: bool = False, is_film: bool = False
    ) -> None:
        """`needs_graph` says that the format holds only nodes and edges; `is_film`, many frames."""
        self.model = model = model_of(source)
        self.space, self.switched = model.space, model.branching
        self.agents = model.agents or 1
        """A map without agents is laid out like one agent."""
        self.components = self.space.width // self.agents
        self.has_sync_set = self.space.has_sync_set
        self.scalars = self.space.scalars or Ring(2)
        """Long counts are written as its powers."""
        if isinstance(source, Orbit) and request.start is None:
            request = replace(request, start=source.at(0))
            request = replace(request, modes=source.modes) if request.modes is None else request
        self.request, self.needs_graph, self.is_film = request, needs_graph, is_film
        self._graph: Any = source if isinstance(source, StateGraph) else None
        self._given = source if isinstance(source, Analysis) else None
        self.colouring = Colouring(request.color_by)
        self.name = self.users_text(model.name or "") or self._what_it_is()
        self.highlighted = [self.space.read(s, "a highlighted state") for s in request.highlight]
        start = model.initial if request.start is None else request.start
        self.start = None if start is None else self.space.read(start, "the start")
        if request.modes is not None and not self.switched:
            raise InputError("a sequence of modes needs a network with arbitrary switching")
        if request.color_by == "stays" and not self.has_sync_set:
            raise InputError("this map has no set S to stay in; colour by basin or by depth")

    @cached_property
    def analysis(self) -> Analysis:
        """For matrices by the algebra alone, unless the caller has a result that includes it."""
        by_algebra = self.model.solved_by_algebra
        if self._given is not None and (self._given.method != "graph" or not by_algebra):
            return self._given
        method: Any = "algebra" if by_algebra else "auto"
        try:
            return analyze(self.model, method=method, budget=self.request.budget)
        except LimitError:
            if by_algebra:
                raise
            raise NoRoom(f"{self.size_in_words} are too many to enumerate") from None

    def known(self, name: str) -> Any:
        """A quantity that a view cannot do without."""
        if (value := getattr(self.analysis, name)) is None:
            raise NoRoom(f"the {name} were not computed ({self.why_not(self.analysis, name)})")
        return value

    def why_not(self, analysis: Analysis, name: str) -> str:
        """Return why the analysis lacks the named quantity, without advice that cannot be followed.

        A figure has no `--method`. That advice stands only where the caller chose the method of
        the analysis, and the states are few enough to enumerate.
        """
        reason = str(analysis.why_not(name))
        can_choose = analysis is self._given and self.space.size <= MAX_ENUMERATED
        if "--method" in reason and not can_choose:
            return f"a figure does not enumerate {self.size_in_words} to find them"
        return reason

    @property
    def graph(self) -> Any:
        if self.space.size > MAX_ENUMERATED:
            raise NoRoom(f"{self.size_in_words} are too many to draw one by one")
        if self._graph is None:
            self._graph = transition_graph(self.model)
        return self._graph

    @cached_property
    def orbit(self) -> Orbit:
        return self.followed(self.request.start)

    def followed(self, start: Any) -> Orbit:
        """Without matrices the cycle is found by walking, and a long one is not waited for."""
        budget = self.request.budget
        budget = budget if self.model.solved_by_algebra else min(budget, _SECONDS_OF_WALKING)
        return orbit(self.model, start, steps=0, modes=self.request.modes, budget=budget)

    @property
    def size_in_words(self) -> str:
        return f"{readable(self.space.size, self.scalars.order)} states"

    @cached_property
    def verdict(self) -> str:
        if not self.has_sync_set:
            return ""
        if self.switched and self._graph is not None:  # the graph decides what the algebra may not
            return analyze(self.model).verdict
        return self.analysis.verdict

    @property
    def sync_set_meaning(self) -> str:
        """Empty without agents."""
        if self.space.agreement is None:
            return ""
        if self.space.agreement.formation:
            return f"{'each cluster' if self.model.clusters else 'all agents'} in formation"
        return "each cluster agrees" if self.model.clusters else AGREEMENT

    @cached_property
    def agent_names(self) -> list[str]:
        """Markup for those that the user gave; without agents, the coordinates'."""
        one_each = self.model.agents in (None, self.space.width)
        names = self.model.agent_names or (self.space.names if one_each else None)
        return [self.users_text(name, _LONGEST_NAME) for name in names or ()]

    @cached_property
    def coordinate_names(self) -> list[str]:
        return [self.users_text(name, _LONGEST_NAME) for name in self.space.names or ()]

    def agent_name(self, agent: int) -> str:
        """The name of an agent, counted from 0, or else its number."""
        return self.agent_names[agent] if self.agent_names else str(agent + 1)

    def element(self, value: int) -> str:
        """Markup for a weight or an entry of a state."""
        return elements.element(value, self.scalars)

    def numeral(self, number: int) -> str:
        return numeral(number, self.scalars)

    def quantity(self, number: int, noun: str) -> str:
        return quantity(number, noun, self.scalars)

    def users_text(self, text: str, longest: int = 200) -> str:
        """Markup for a title, a name or a label that the user gave."""
        return with_formulas(text) if self.request.math else verbatim(text, longest)

    def frame(self, topic: str | None = None, aside: str | None = None) -> Frame:
        """A frame titled with the name and `topic`; by default the verdict and the state count."""
        title, frame = self.request.title, Frame(legend=self.request.legend)
        if isinstance(title, str):
            frame.title = self.users_text(title)
        elif title:
            frame.title = ": ".join(filter(None, (self.name, topic or self.verdict)))
        frame.aside = self.quantity(self.space.size, "state") if aside is None else aside
        if is_lettered(self.scalars):
            frame.caveats.append(f"*q* = {readable(self.scalars.order)}.")
        if self.request.legend:
            frame.caveats += elements.legend(self.scalars)
        return frame

    def colour_classes(self) -> Array | None:
        """For each state a number, equal where the colours are. None if the shape decides them."""
        key = self.request.color_by
        if key == "stays" and not self.switched:
            return self.graph.stays_synchronized.astype(int)
        if not callable(key):
            return None
        states = self.space.states_at(np.arange(self.graph.size))
        colours = [self.colouring.tint(key(state)).colour for state in states]
        return np.unique(colours, return_inverse=True)[1]

    def spot(self, state: State, cyclic: bool, depth: int | None = None) -> Spot:
        """For a state near the orbit, in a graph of any size."""
        spot = self._spot(state, self.space.agrees(state), cyclic, depth, 0)
        if self.request.color_by == "stays" and spot.in_sync_set:
            return replace(spot, stays=self.followed(state).synchronized_from == 0)
        return spot

    def spot_at(self, index: int) -> Spot:
        state, graph = self.space.state_at(index), self.graph
        inside = self.has_sync_set and bool(graph.in_sync_set[index])
        if self.switched:
            return self._spot(state, inside, bool(graph.cyclic[index]), None, None)
        depth = int(graph.depth[index])
        spot = self._spot(state, inside, depth == 0, depth, graph.basin[index])
        if self.request.color_by == "stays" and inside:
            return replace(spot, stays=bool(graph.stays_synchronized[index]))
        return spot

    def _spot(
        self, state: State, inside: bool, cyclic: bool, depth: int | None, basin: int | None
    ) -> Spot:
        key, style = self.request.color_by, self.request.labels
        value = key(state) if callable(key) else {"basin": basin, "depth": depth}.get(key)
        tint = self.colouring.tint(value) if callable(key) or value is not None else None
        text = self.users_text(str(style(state))) if callable(style) else self.written(state, style)
        marks = cyclic, depth, state in self.highlighted, tint
        return Spot(name_of(state), text, inside, *marks, has_sync_set=self.has_sync_set)

    def written(self, state: State, style: str) -> str:
        """Markup for a state, in one of the label styles."""
        if style in ("none", "index"):
            return "" if style == "none" else decimal(self.space.index_of(state))
        single_digits = self.space.base <= 10 and self.scalars.degree == 1
        as_vector = style == "vector" or (style == "auto" and not single_digits)
        separator = "," if as_vector else "" if single_digits else " "
        (phase, vector), size = self.space.split(state), self.space.width
        times = (vector[first : first + size] for first in range(0, len(vector), size))
        element = self.element if self.scalars.degree > 1 else decimal
        text = ";".join(separator.join(map(element, entries)) for entries in times)
        if as_vector and len(vector) > 1:
            text = f"({text})"
        return f"{phase}: {text}" if self.space.phased else text

    def start_equation(self, state: State) -> str:
        phase, vector = self.written(state, "vector").rpartition(": ")[::2]
        spaced = vector.replace(",", ", ").replace(";", "; ")
        return f"*x*(0) = {spaced}" + ("" if phase in ("", "0") else f" at phase {phase}")

    def label_hints(self) -> list[str]:
        """How to read a label that is more than x(t)."""
        if callable(self.request.labels):
            return []
        if self.request.labels == "index":
            return ["States are labelled by index."]
        names = ", ".join(self.agent_names or self.coordinate_names)
        hints = [f"Entries in order: {names}."] if 0 < len(names) <= _LONGEST_LIST_OF_NAMES else []
        if self.space.phased:
            hints.append("A label gives the phase, then the state.")
        if self.space.history > 1:
            hints.append("A label gives a history, newest first.")
        return hints

    def _what_it_is(self) -> str:
        scalars, agents = self.space.scalars, self.model.agents
        if scalars is None:
            return "A finite map"
        order = "*q*" if is_lettered(scalars) else self.numeral(scalars.order).replace(",", "")
        over = f"GF({order})" if isinstance(scalars, Field) else f"Z/{order}"
        return f"{counted(agents, 'agent') if agents else 'A map'} over {over}"
