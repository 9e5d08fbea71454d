"""The names, types and defaults of a figure's options. Importing this loads nothing heavy."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypedDict, runtime_checkable

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from gfgraph.core.typing import StateLike

View = Literal[
    "auto", "full", "compact", "basin", "response", "topology", "depths",
    "spacetime", "collapse", "attractors", "orbit", "errors", "probability",
]  # fmt: skip
Layout = Literal["radial", "dot", "neato", "twopi", "circo"]
Labels = Literal["auto", "vector", "digits", "index", "none"]
ColorBy = Literal["set", "basin", "depth", "stays"]
OfState = Callable[[tuple[int, ...]], Hashable]
"""A user's function that gives each state a label, or a value to colour it by."""

PICTURES = ("pdf", "svg", "png", "eps", "gif", "tex")
"""The file endings that can hold any view. DOT, the only other, holds only graphs."""
DEFAULT_DPI = 300.0
DEFAULT_TIME_LIMIT = 20.0


@runtime_checkable
class Swept(Protocol):
    """The attributes that tell the result of a sweep from a system.

    This layer may not import `Sweep`. `present.sweep_text.Summary` lists its other attributes.
    """

    @property
    def description(self) -> str:
        """The words that say which networks were swept."""

    @property
    def systems(self) -> int:
        """The number of networks."""


class StyleOptions(TypedDict, total=False):
    """The options that `sweep` takes as `**options`. `Options` describes them."""

    theme: str | PathLike[str] | Mapping[str, Any]
    transparent: bool
    math: bool
    legend: bool


class SaveOptions(StyleOptions, total=False):
    """The options that `save` takes as `**options`. `Options` describes them."""

    width: float | str | None
    font_size: float | None
    greyscale: bool
    title: bool | str
    labels: Labels | OfState
    color_by: ColorBy | OfState
    every_state: bool
    highlight: Iterable[Sequence[int]]
    positions: ArrayLike | Mapping[int, ArrayLike] | Mapping[str, ArrayLike] | None
    start: StateLike | None
    steps: int | None
    modes: Sequence[int] | None
    budget: float


class Options(SaveOptions, total=False):
    """The keyword options of every view. An option that is None takes its default.

    Attributes:
        theme: "paper" (the default), "slides", "dark", the path of a TOML theme, or a mapping
            with the keys of such a file.
        transparent: Whether to leave the background unpainted.
        math: Whether to set `$...$` in the title, names and labels as mathematics.
        legend: False leaves out the legend. A remark on what the figure omits stays.
        width: "column" (8.5 cm), "double" (17.5 cm), or 5 to 100 cm. By default "column" if the
            view fits it well, else "double". It cannot be given together with an Axes.
        font_size: The size of the text, from 6 to 24 pt. By default the theme's.
        greyscale: Whether to draw without colour.
        title: The text of the title, or False for none. By default the system's name.
        labels: How to write a state: "auto" (the default), "vector", "digits", "index", "none",
            or a function from a state to its label.
        color_by: What a state's colour shows: "set" (the default: whether it is in the
            synchronization set S), "stays" (whether it never leaves S), "basin", "depth", or a
            function from a state to a number, a word or a colour.
        every_state: Whether to draw every basin, instead of one of each type with its count.
        highlight: A list of states to mark.
        positions: Each agent's (x, y) in the topology view, with y upward and in any unit, as a
            list, or as a mapping by name or by number from 0.
        start: The state whose orbit is shown. By default the system's `initial`; without that,
            the views of one orbit take a witness or a deepest state.
        steps: The last time shown. By default the way to the cycle and two periods.
        modes: Under arbitrary switching, the modes that the orbit repeats, counted from 0.
        budget: The seconds allowed for factoring, which the cycle counts and the period need.
        layout: "radial" (the default), or Graphviz's "dot", "neato", "twopi" or "circo".
        time_limit: The seconds allowed for each run of Graphviz; by default 20.
    """

    layout: Layout
    time_limit: float
