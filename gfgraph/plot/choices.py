"""The names and defaults of a figure's options. Importing this loads nothing heavy."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, Protocol, TypedDict, runtime_checkable

View = Literal[
    "auto", "full", "compact", "basin", "response", "topology", "depths",
    "spacetime", "collapse", "attractors",
]  # fmt: skip
Layout = Literal["radial", "dot", "neato", "twopi", "circo"]
Labels = Literal["auto", "vector", "digits", "index", "none"]
ColorBy = Literal["set", "basin", "depth", "stays"]
OfState = Callable[[tuple[int, ...]], Hashable]

PICTURES = ("pdf", "svg", "png", "eps", "gif", "tex")
DEFAULT_DPI = 300.0
DEFAULT_TIME_LIMIT = 20.0


@runtime_checkable
class Swept(Protocol):
    """What tells a sweep's result from a system. `present.sweep_text.Summary` has the rest."""

    description: str
    systems: int


class Options(TypedDict, total=False):
    """The keyword options of every view; `docs/figures.md` explains each."""

    width: float | str | None
    font_size: float
    greyscale: bool
    theme: str | PathLike[str] | Mapping[str, Any]
    transparent: bool
    labels: Labels | OfState
    color_by: ColorBy | OfState
    every_state: bool
    layout: Layout
    time_limit: float
    positions: Sequence[Sequence[float]] | Mapping[Any, Sequence[float]]
    highlight: Iterable[Sequence[int]]
    title: bool | str
    math: bool
    legend: bool
    start: Sequence[int] | None
    steps: int | None
    modes: Sequence[int] | None
    budget: float
