"""The network that a figure shows, and what is known of it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gfgraph.analysis import Analysis, Orbit, analyze, orbit
from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import counted, decimal, readable, shown
from gfgraph.core.values.arrays import Array
from gfgraph.graph import transition_graph
from gfgraph.models.network import Network
from gfgraph.models.system import State, read_state, system_of
from gfgraph.plot.colouring import Colouring, Tint
from gfgraph.plot.options import Request
from gfgraph.plot.scene import elements
from gfgraph.plot.scene.formulas import with_formulas
from gfgraph.plot.scene.frame import Frame, NoRoom
from gfgraph.plot.scene.numerals import is_lettered, numeral, quantity
from gfgraph.plot.scene.text import verbatim

MAX_ENUMERATED = 2**22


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
    """Each thing is computed when a view first asks for it."""

    def __init__(
        self,
        source: Network | Analysis,
        request: Request,
        graph: Any = None,
        *,
        needs_graph: bool = False,
        is_film: bool = False,
    ) -> None:
        """`needs_graph` says that the format holds only nodes and edges; `is_film`, many frames."""
        if not isinstance(source, Network | Analysis):
            raise InputError(f"a figure needs a Network or an Analysis, not {shown(source)}")
        self.network = source if isinstance(source, Network) else source.network
        self.request, self.system, self._graph = request, system_of(self.network), graph
        self.needs_graph, self.name = needs_graph, self._name()
        self.colouring = Colouring(request.color_by)
        self.has_sync_set = True
        self.is_film = is_film
        self._given = source if isinstance(source, Analysis) else None
        self.highlighted = [self._state(s, "a highlighted state") for s in request.highlight]
        start = self.network.initial if request.start is None else request.start
        self.start = None if start is None else self._state(start, "the start")
        if request.modes is not None and not self.switched:
            raise InputError("a sequence of modes needs a network with arbitrary switching")

    @property
    def switched(self) -> bool:
        return self.network.kind == "switched"

    @cached_property
    def analysis(self) -> Analysis:
        """By the algebra alone, unless the caller has a result that includes it."""
        if self._given is not None and self._given.method != "graph":
            return self._given
        return analyze(self.network, method="algebra", budget=self.request.budget)

    @property
    def graph(self) -> Any:
        if self._graph is None:
            if self.system.states > MAX_ENUMERATED:
                raise NoRoom(f"{self.size_in_words} are too many to draw one by one")
            self._graph = transition_graph(self.network)
        return self._graph

    @cached_property
    def orbit(self) -> Orbit:
        request = self.request
        return orbit(
            self.network, request.start, steps=0, modes=request.modes, budget=request.budget
        )

    @property
    def size_in_words(self) -> str:
        return f"{readable(self.system.states, self.network.field.order)} states"

    @cached_property
    def verdict(self) -> str:
        if self.switched and self._graph is not None:  # the graph decides what the algebra may not
            return analyze(self.network).verdict
        return self.analysis.verdict

    def agent_name(self, agent: int) -> str:
        """Markup: the name of an agent, counted from 0, or else its number."""
        return str(agent + 1)

    def element(self, value: int) -> str:
        """Markup for a weight or an entry of a state."""
        return elements.element(value, self.network.field)

    def colour_classes(self) -> Array | None:
        """For each state a number, equal where the colours are. None if it goes by set."""
        key = self.request.color_by
        if key == "stays" and not self.switched:
            return self.graph.stays_synchronized.astype(int)
        if not callable(key):
            return None
        states = map(self.system.state_at, range(self.system.states))
        colours = [self.colouring.tint(key(state)).colour for state in states]
        return np.unique(colours, return_inverse=True)[1]

    def users_text(self, text: str) -> str:
        """Markup for a title, a name or a label that the user gave."""
        return with_formulas(text) if self.request.math else verbatim(text)

    def numeral(self, number: int) -> str:
        return numeral(number, self.network.field)

    def quantity(self, number: int, noun: str) -> str:
        return quantity(number, noun, self.network.field)

    def frame(self, topic: str | None = None, aside: str | None = None) -> Frame:
        """A frame titled with the name and `topic`; by default the verdict and the state count."""
        title, name = self.request.title, self.name
        frame = Frame(legend=self.request.legend)
        if isinstance(title, str):
            frame.title = self.users_text(title)
        elif title:
            frame.title = f"{name}: {topic or self.verdict}"
        frame.aside = self.quantity(self.system.states, "state") if aside is None else aside
        if is_lettered(self.network.field):
            frame.caveats.append(f"*q* = {readable(self.network.field.order)}.")
        if self.request.legend:
            frame.caveats += elements.legend(self.network.field)
        return frame

    @property
    def sync_set_meaning(self) -> str:
        return "each cluster agrees" if self.network.clusters else "all agents agree"

    def spot(self, state: State, cyclic: bool, depth: int | None = None) -> Spot:
        """For a state near the orbit, in a graph of any size."""
        spot = self._spot(state, cyclic, depth, 0)
        if self.request.color_by == "stays" and spot.in_sync_set:
            return replace(spot, stays=orbit(self.network, state, steps=0).synchronized_from == 0)
        return spot

    def spot_at(self, index: int) -> Spot:
        state, graph = self.system.state_at(index), self.graph
        if self.switched:
            return self._spot(state, bool(graph.cyclic[index]), None, None)
        depth = int(graph.depth[index])
        spot = self._spot(state, depth == 0, depth, graph.basin[index])
        if self.request.color_by == "stays" and spot.in_sync_set:
            return replace(spot, stays=bool(graph.stays_synchronized[index]))
        return spot

    def _spot(self, state: State, cyclic: bool, depth: int | None, basin: int | None) -> Spot:
        key, style = self.request.color_by, self.request.labels
        tint: Tint | None
        if callable(key):
            tint = self.colouring.tint(key(state))
        else:
            value = {"basin": basin, "depth": depth}.get(key)
            tint = None if value is None else self.colouring.tint(value)
        text = (
            self.users_text(str(style(state))) or " "
            if callable(style)
            else self.written(state, style)
        )
        name, marked = name_of(state), state in self.highlighted
        return Spot(name, text, self.system.agrees(state), cyclic, depth, marked, tint)

    def written(self, state: State, style: str) -> str:
        """Markup for a state, in one of the label styles."""
        if style in ("none", "index"):
            return "" if style == "none" else decimal(self.system.index_of(state))
        field = self.network.field
        single_digits = field.order <= 10 and field.degree == 1
        as_vector = style == "vector" or (style == "auto" and not single_digits)
        separator = "," if as_vector else "" if single_digits else " "
        phase, vector = self.system.split(state)
        size = self.network.total_dimension
        times = (vector[first : first + size] for first in range(0, len(vector), size))
        text = ";".join(separator.join(map(self.element, entries)) for entries in times)
        return f"{phase}: " * self.system.periodic + (f"({text})" if as_vector else text)

    def start_equation(self, state: State) -> str:
        phase, vector = self.written(state, "vector").rpartition(": ")[::2]
        spaced = vector.replace(",", ", ").replace(";", "; ")
        return f"*x*(0) = {spaced}" + f" at phase {phase}" * (phase not in ("", "0"))

    def label_hints(self) -> list[str]:
        """How to read a label that is more than x(t)."""
        if callable(self.request.labels):
            return []
        if self.request.labels == "index":
            return ["States are labelled by index."]
        if self.system.periodic:
            return ["A label gives the phase, then the state."]
        if self.system.dimension > self.network.total_dimension:
            return ["A label gives a history, newest first."]
        return []

    def _state(self, value: Any, what: str) -> State:
        return read_state(self.network, self.system, value, what)

    def _name(self) -> str:
        """The user's name for it, else what it is."""
        network, field = self.network, self.network.field
        order = "*q*" if is_lettered(field) else numeral(field.order, field).replace(",", "")
        kind = f"{counted(network.agents, 'agent')} over GF({order})"
        return self.users_text(network.name or "") or kind
