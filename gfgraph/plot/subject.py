"""The system that a figure shows, with the results and the wording that its views share.

S is the synchronization set, in which all agents agree, and W is the set of states that never leave
S. Markup is the notation of `scene.text`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gfgraph.analysis import Analysis, Orbit, analyze, orbit
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Field, Ring
from gfgraph.core.numbers.integers import decimal_digits, format_integer, pluralize
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.graph import transition_graph
from gfgraph.graph.base import StateGraph
from gfgraph.models import model_of
from gfgraph.plot.colouring import Colouring, Tint
from gfgraph.plot.options import Request
from gfgraph.plot.scene import elements
from gfgraph.plot.scene.formulas import with_formulas
from gfgraph.plot.scene.frame import DoesNotFit, Frame
from gfgraph.plot.scene.numerals import numeral, quantity, uses_q
from gfgraph.plot.scene.rule_text import rule_markup
from gfgraph.plot.scene.text import verbatim

MAX_ENUMERATED = 2**22
AGREEMENT = "all agents agree"
_SECONDS_OF_WALKING = 1.0
_LONGEST_NAME = 40
_LONGEST_LIST_OF_NAMES = 160


@dataclass(frozen=True)
class StateInfo:
    """The facts about one state that decide how it is drawn."""

    name: str
    """The name of its node in SVG, TikZ and DOT: its coordinates, with commas."""
    text: str
    """The markup of its label."""
    in_sync_set: bool
    cyclic: bool
    depth: int | None = None
    """The number of steps to its cycle, or None under arbitrary switching."""
    highlighted: bool = False
    tint: Tint | None = None
    stays: bool | None = None
    """Whether this state of S never leaves S; None unless the colour is to show that."""
    has_sync_set: bool = True
    """Whether the system has a synchronization set at all."""

    @property
    def is_number(self) -> bool:
        """Whether its label reads as a number, and not as a word of three or more entries."""
        is_word = len(self.text) >= 3 and self.text == self.name.replace(",", "") != self.name
        return self.text.lstrip("-−").isdigit() and not is_word


def node_name(state: State) -> str:
    """Return the name of a state's node: its coordinates, separated by commas."""
    return ",".join(map(decimal_digits, state))


class Subject:
    """The system that a figure shows, together with the figure's options.

    Its analysis, graph and orbit are each computed when a view first asks for them, unless the
    source already is one of these results.
    """

    def __init__(
        self, source: Any, request: Request, *, needs_graph: bool = False, animated: bool = False
    ) -> None:
        """Take a system, or any result that came from one, and check the options against it.

        `needs_graph` says that the format holds only nodes and edges, as DOT does. `animated` says
        that it can hold several frames, as PDF and GIF can. Raises `InputError` for a start or a
        highlighted state that is not a state of the system, for `modes` without arbitrary
        switching, and for `color_by="stays"` without a synchronization set.
        """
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
        self.request, self.needs_graph, self.animated = request, needs_graph, animated
        self._graph: Any = source if isinstance(source, StateGraph) else None
        self._given = source if isinstance(source, Analysis) else None
        self.colouring = Colouring(request.color_by)
        self.short_name = self.users_text(model.name or "") or self._default_name()
        """Markup for the system's name, or else its rule or its agents, without its field."""
        over = "" if model.name or not self.scalars_name else f" over {self.scalars_name}"
        self.name = self.short_name + over
        # A plate changes the following, so that its panels match.
        self.label_style = request.labels
        self.usual_aside = self.quantity(self.space.size, "state")
        """The number of states as markup, or empty where a plate gives it once for all."""
        self.least_box = 0j
        """The least size of a label's box, as width + height * 1j."""
        self.avoids_rings = False
        """Whether labelled basins take the spring layout even where rings would suit them."""
        self.drawn_frames: list[Frame] | None = None
        """The frames that were drawn, if their legends are left to a plate."""
        self.highlighted = [self.space.read(s, "a highlighted state") for s in request.highlight]
        start = model.initial if request.start is None else request.start
        self.start = None if start is None else self.space.read(start, "the start")
        if request.modes is not None and not self.switched:
            raise InputError("a sequence of modes needs a network with arbitrary switching")
        if request.color_by == "stays" and not self.has_sync_set:
            raise InputError("this map has no set S to stay in; colour by basin or by depth")

    @cached_property
    def analysis(self) -> Analysis:
        """The analysis of the system: the one given as the figure's source, or else a new one.

        A system of matrices is analyzed by algebra alone, even if an analysis by enumeration alone
        was given. For any other system, this raises `DoesNotFit` if it has too many states to
        enumerate.
        """
        by_algebra = self.model.solved_by_algebra
        if self._given is not None and (self._given.method != "graph" or not by_algebra):
            return self._given
        method: Any = "algebra" if by_algebra else "auto"
        try:
            return analyze(self.model, method=method, budget=self.request.budget)
        except LimitError:
            if by_algebra:
                raise
            raise DoesNotFit(f"{self.size_in_words} are too many to enumerate") from None

    def require(self, name: str) -> Any:
        """Return the named attribute of the analysis, or raise `DoesNotFit` if it is None."""
        if (value := getattr(self.analysis, name)) is None:
            raise DoesNotFit(f"the {name} were not computed ({self.why_not(self.analysis, name)})")
        return value

    def why_not(self, analysis: Analysis, name: str) -> str:
        """Return a clause that says why `analysis` lacks a quantity, for use in an error message.

        `name` is an attribute of `analysis` that is None, such as "depths". A reason that advises
        `--method` is replaced by "a figure does not enumerate ... states to find them", unless the
        user passed this very analysis to be drawn and there are at most 2^22 states.
        """
        reason = str(analysis.why_not(name))
        can_choose = analysis is self._given and self.space.size <= MAX_ENUMERATED
        if "--method" in reason and not can_choose:
            return f"a figure does not enumerate {self.size_in_words} to find them"
        return reason

    @property
    def graph(self) -> Any:
        """The system's `TransitionGraph`, or under arbitrary switching its `UnionGraph`.

        It is built on first use and kept. Raises `DoesNotFit` for more than 2^22 states.
        """
        if self.space.size > MAX_ENUMERATED:
            raise DoesNotFit(f"{self.size_in_words} are too many to draw one by one")
        if self._graph is None:
            self._graph = transition_graph(self.model)
        return self._graph

    @cached_property
    def orbit(self) -> Orbit:
        """The orbit of the requested start, or of the default start if none was requested."""
        return self.orbit_from(self.request.start)

    def orbit_from(self, start: Any, patient: bool = False) -> Orbit:
        """Return the orbit from the state `start`, under any sequence of modes that was requested.

        `start` is in any form that `gfgraph.orbit` takes, and None lets that function choose.
        Unless the system is solved by linear algebra, the search for the cycle gets at most a
        second, or if `patient` the figure's whole time budget. The orbit's `depth` and `period` are
        each None if not found. Read its states with `at(time)`, since they are not listed.
        """
        budget = self.request.budget
        if not (patient or self.model.solved_by_algebra):
            budget = min(budget, _SECONDS_OF_WALKING)
        return orbit(self.model, start, steps=0, modes=self.request.modes, budget=budget)

    @property
    def size_in_words(self) -> str:
        """The number of states as plain text for a message, such as "125 states"."""
        return f"{format_integer(self.space.size, self.scalars.order)} states"

    @cached_property
    def verdict(self) -> str:
        """The title's words on whether the system synchronizes, such as "synchronizes".

        It is "" if the system has no synchronization set.
        """
        if not self.has_sync_set:
            return ""
        if self.switched and self._graph is not None:  # the graph decides what the algebra may not
            return analyze(self.model).verdict
        return self.analysis.verdict

    @property
    def sync_set_meaning(self) -> str:
        """The legend's words for a synchronized state, such as "all agents agree".

        They are reworded for clusters and formations, and are "" if there are no agents to agree.
        """
        if self.space.agreement is None:
            return ""
        if self.space.agreement.formation:
            return f"{'each cluster' if self.model.clusters else 'all agents'} in formation"
        return "each cluster agrees" if self.model.clusters else AGREEMENT

    @cached_property
    def given_agent_names(self) -> list[str]:
        """The user's names for the agents, exactly as given; empty if there are none.

        Where each agent is one coordinate, or there are no agents, the coordinates' names serve.
        """
        one_each = self.model.agents in (None, self.space.width)
        names = self.model.agent_names or (self.space.names if one_each else None)
        return list(names or ())

    @cached_property
    def agent_names(self) -> list[str]:
        """The user's names for the agents, as markup and shortened; empty if there are none."""
        return [self.users_text(name, _LONGEST_NAME) for name in self.given_agent_names]

    @cached_property
    def coordinate_names(self) -> list[str]:
        """The user's names for the coordinates, as markup; empty if there are none."""
        return [self.users_text(name, _LONGEST_NAME) for name in self.space.names or ()]

    def agent_name(self, agent: int) -> str:
        """Return markup for an agent, counted from 0: its name, or else its number from 1."""
        return self.agent_names[agent] if self.agent_names else str(agent + 1)

    def element(self, value: int) -> str:
        """Return markup for an element of the field or ring, such as a link's weight."""
        return elements.element(value, self.scalars)

    def short_element(self, value: int) -> str:
        """Return markup for an element in a legend, where a long integer is shortened."""
        return self.element(value) if elements.uses_alpha(self.scalars) else self.numeral(value)

    def numeral(self, number: int) -> str:
        """Return short markup for a count, if large in powers of the field size."""
        return numeral(number, self.scalars)

    def quantity(self, number: int, noun: str) -> str:
        """Return markup for a count and its noun, given in the singular, such as "8 states"."""
        return quantity(number, noun, self.scalars)

    def users_text(self, text: str, longest: int = 200) -> str:
        """Return a title, a name or a label that the user gave as markup for the figure.

        It is escaped so that it shows as typed, and cut to `longest` characters. With the option
        `math` it is not cut, and its TeX between dollar signs is typeset. That raises `InputError`
        for TeX that a figure cannot set, or for over 400 characters.
        """
        return with_formulas(text) if self.request.math else verbatim(text, longest)

    def frame(self, topic: str | None = None, aside: str | None = None) -> Frame:
        """Return a new `Frame`, a figure's title and legend, for a view to add its keys to.

        Unless the user chose a title or turned it off, it is the system's name and then `topic`, by
        default the verdict, such as "synchronizes". `aside` is set at the right of the title, and
        is by default the number of states. Both are markup. The legend has only the sentences that
        define any symbols used for the finite field, such as q and α.
        """
        title = self.request.title
        frame = Frame(legend=self.request.legend, shared=self.drawn_frames)
        if isinstance(title, str):
            frame.title = self.users_text(title)
        elif title:
            frame.title = ": ".join(filter(None, (self.name, topic or self.verdict)))
        frame.aside = self.usual_aside if aside is None else aside
        if uses_q(self.scalars):
            frame.caveats.append(f"*q* = {format_integer(self.scalars.order)}.")
        if self.request.legend:
            frame.caveats += elements.legend(self.scalars)
        return frame

    def colour_classes(self) -> Array | None:
        """Return an integer for each state index, equal where `color_by` gives the same colour.

        The result is None unless the option `color_by` is a function, which is then called on every
        state, or is "stays" (whether a state stays synchronized) without arbitrary switching. In
        these two cases the graph is built, which raises `DoesNotFit` past 2^22 states.
        """
        key = self.request.color_by
        if key == "stays" and not self.switched:
            return self.graph.stays_synchronized.astype(int)
        if not callable(key):
            return None
        states = self.space.states_at(np.arange(self.graph.size))
        colours = [self.colouring.tint(key(state)).colour for state in states]
        return np.unique(colours, return_inverse=True)[1]

    def state_info(self, state: State, cyclic: bool, depth: int | None = None) -> StateInfo:
        """Return the label, colour and other facts for drawing a state, without building the graph.

        `state` is a flat tuple of coordinates, `cyclic` says whether it lies on a cycle, and
        `depth` is its number of steps to one, or None if unknown. With `color_by="basin"`, every
        call gives the same colour. With `color_by="stays"`, the orbit of a synchronized state is
        followed to see whether it stays so.
        """
        info = self._state_info(state, self.space.agrees(state), cyclic, depth, 0)
        if self.request.color_by == "stays" and info.in_sync_set:
            return replace(info, stays=self.orbit_from(state).synchronized_from == 0)
        return info

    def state_info_at(self, index: int) -> StateInfo:
        """Return the label, colour and other facts for drawing the state with this index, from 0.

        They are looked up in the transition graph. That is built on first use, which raises
        `DoesNotFit` past 2^22 states.
        """
        state, graph = self.space.state_at(index), self.graph
        inside = self.has_sync_set and bool(graph.in_sync_set[index])
        if self.switched:
            return self._state_info(state, inside, bool(graph.cyclic[index]), None, None)
        depth = int(graph.depth[index])
        info = self._state_info(state, inside, depth == 0, depth, graph.basin[index])
        if self.request.color_by == "stays" and inside:
            return replace(info, stays=bool(graph.stays_synchronized[index]))
        return info

    def _state_info(
        self, state: State, in_sync_set: bool, cyclic: bool, depth: int | None, basin: int | None
    ) -> StateInfo:
        """Return the given facts on a state, with the requested label, tint and highlight.

        `state` is a flat tuple of coordinates. `in_sync_set` says whether it is synchronized,
        `cyclic` whether it lies on a cycle, and `depth` is its number of steps to one. `basin` is
        any number that identifies its basin. Either may be None if unknown, and colouring by it
        then gives no tint. The result's `stays` is left None.
        """
        key, style = self.request.color_by, self.label_style
        value = key(state) if callable(key) else {"basin": basin, "depth": depth}.get(key)
        tint = self.colouring.tint(value) if callable(key) or value is not None else None
        if callable(style):
            text = self.users_text(str(style(state)))
        else:
            text = self.state_label(state, style)
        marks = cyclic, depth, state in self.highlighted, tint
        name = node_name(state)
        return StateInfo(name, text, in_sync_set, *marks, has_sync_set=self.has_sync_set)

    @property
    def has_single_digits(self) -> bool:
        """Whether each entry of a state is one digit, so that a label needs no commas."""
        return self.space.base <= 10 and self.scalars.degree == 1

    def state_label(self, state: State, style: str) -> str:
        """Return markup for a state, in the style "auto", "vector", "digits", "index" or "none".

        For (1, 2), "vector" gives "(1,2)" and "digits" gives "12", or "1 2" if an entry may be
        longer than one digit. "auto" is "digits" where entries are single digits, and else
        "vector". "index" gives the state's index from 0, and "none" gives "". Except in these last
        two, a state that has a name shows it.

        `state` is the whole flat tuple. Under periodic switching it starts with the position in the
        period, which is shown as in "1: 12". With delays, semicolons separate x(t), x(t − 1), ….
        """
        if style in ("none", "index"):
            return "" if style == "none" else decimal_digits(self.space.index_of(state))
        if self.space.labels:
            return self.users_text(self.space.labels[state[0]], _LONGEST_NAME)
        single_digits = self.has_single_digits
        as_vector = style == "vector" or (style == "auto" and not single_digits)
        separator = "," if as_vector else "" if single_digits else " "
        (phase, vector), size = self.space.split(state), self.space.width
        times = (vector[first : first + size] for first in range(0, len(vector), size))
        element = self.element if self.scalars.degree > 1 else decimal_digits
        text = ";".join(separator.join(map(element, entries)) for entries in times)
        if as_vector and len(vector) > 1:
            text = f"({text})"
        return f"{phase}: {text}" if self.space.phased else text

    def start_equation(self, state: State) -> str:
        """Return markup such as "*x*(0) = (1, 2)", which gives `state` as the initial state.

        A state that has a name shows it in place of the vector. Under periodic switching, a state
        at position k > 0 in the period is followed by " at phase k".
        """
        text = self.state_label(state, "vector")
        if self.space.labels:
            return f"*x*(0) = {text}"
        phase, vector = text.rpartition(": ")[::2]
        spaced = vector.replace(",", ", ").replace(";", "; ")
        return f"*x*(0) = {spaced}" + ("" if phase in ("", "0") else f" at phase {phase}")

    def label_hints(self) -> list[str]:
        """Return the legend's sentences, as markup, on how to read a state's label; [] if needless.

        They list the names of its entries, if these take at most 160 characters, and say if a label
        is an index, starts with the phase of periodic switching, or includes earlier values of a
        system with delays. Labels from a user's function get none.
        """
        if callable(self.request.labels):
            return []
        if self.request.labels == "index":
            return ["States are labelled by index."]
        names = ", ".join(self.agent_names or self.coordinate_names)
        needs_key = self.space.width > 1 and 0 < len(names) <= _LONGEST_LIST_OF_NAMES
        hints = [f"Entries in order: {names}."] if needs_key else []
        if self.space.phased:
            hints.append("A label gives the phase, then the state.")
        if self.space.history > 1:
            hints.append("A label gives a history, newest first.")
        return hints

    @property
    def scalars_name(self) -> str:
        """The markup that names the field or the ring, such as "GF(5)"; empty if there is none."""
        if (scalars := self.space.scalars) is None:
            return ""
        order = "*q*" if uses_q(scalars) else self.numeral(scalars.order).replace(",", "")
        return f"GF({order})" if isinstance(scalars, Field) else f"Z/{order}"

    def _default_name(self) -> str:
        """Return markup for a system without a name: its agents, or its rule if that is short."""
        if self.model.agents:
            return pluralize(self.model.agents, "agent")
        if (rule := self.model.short_rule) and " = " in rule:
            return rule_markup(rule)
        return "A map" if self.scalars_name else "A finite map"
