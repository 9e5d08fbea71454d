"""The checked options of a figure, and the page sizes and font sizes that follow from them."""

from __future__ import annotations

import difflib
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.core.numbers.integers import check_integer, format_value
from gfgraph.core.values.arguments import check_choice
from gfgraph.plot.option_types import DEFAULT_TIME_LIMIT, ColorBy, Labels, Layout, OfState, Options
from gfgraph.plot.theme import PAPER, Theme, theme_of

CM = 72 / 2.54
COLUMN = 8.5 * CM
DOUBLE = 17.5 * CM
PAGE_HEIGHT = 22 * CM
NARROWEST = 5 * CM
MARGIN = 1.5
_WIDTHS = {"column": 8.5, "double": 17.5}
_POSTERS = (25, 35, 50, 70, 100)


@dataclass(frozen=True)
class Request:
    """The options of a figure, after checking.

    `Options` describes each. Here `width` is in cm, and `theme` includes the options `greyscale`
    and `transparent`.
    """

    width: float | None = None
    font_size: float = PAPER.font_size
    theme: Theme = PAPER
    labels: Labels | OfState = "auto"
    color_by: ColorBy | OfState = "set"
    every_state: bool = False
    layout: Layout = "radial"
    time_limit: float = DEFAULT_TIME_LIMIT
    positions: Any = None
    highlight: tuple[Sequence[int], ...] = ()
    title: bool | str = True
    math: bool = False
    legend: bool = True
    start: Sequence[int] | None = None
    steps: int | None = None
    modes: Sequence[int] | None = None
    budget: float = DEFAULT_BUDGET_SECONDS

    @property
    def zoom(self) -> float:
        """The factor, at least 1, by which the figure is enlarged after it has been laid out.

        It is the font size over the typeface's usual size of 7 to 8 pt, so that markers and gaps
        grow together with larger text.
        """
        return max(1.0, self.font_size / self.theme.typeface.usual_size)

    @property
    def padding(self) -> float:
        """The border in points around a figure on a coloured background; 0 on white or on none."""
        return 0 if self.theme.ground in (None, "#FFFFFF") else 4

    def pages(self, axes_size: complex | None = None) -> list[Page]:
        """Return the spaces in which to try to fit a figure, narrowest first.

        Their sizes are in points, divided by `zoom` and without the margins. A given `width` makes
        one page. Otherwise they are a column, a double column and, with `every_state`, posters.
        Those too narrow for the font size are left out, so the list may be empty. `axes_size`, an
        Axes' width + height * 1j in points, instead always makes one page, of fixed height.
        """
        text, margins = self.font_size / self.zoom, 2 * (MARGIN + self.padding)
        if axes_size is not None:
            width = max(NARROWEST, axes_size.real / self.zoom) - margins
            return [Page(width, axes_size.imag / self.zoom - margins, text, fixed_height=True)]

        def page(width: float, tallness: float = 1.25, least: float = PAGE_HEIGHT) -> Page:
            """Return a page `width` points wide, before the zoom and the margins are taken off.

            Its height is `tallness` times its width after the zoom, but at least `least` points.
            """
            width /= self.zoom
            return Page(width - margins, max(least, tallness * width), text)

        if self.width is not None:
            pages = [page(self.width * CM)]
        else:
            # A theme's larger type is for a larger page, such as a slide.
            scale = max(1.0, self.theme.font_size / self.theme.typeface.usual_size)
            pages = [replace(page(COLUMN * scale, 1.4, 0), is_widest=False), page(DOUBLE * scale)]
            if self.every_state:
                posters = (cm for cm in _POSTERS if cm * CM > DOUBLE * scale)
                pages += [replace(page(cm * CM), emphasis=cm / _POSTERS[0]) for cm in posters]
                pages[:-1] = [replace(narrower, is_widest=False) for narrower in pages[:-1]]
        return [page for page in pages if page.width + margins > NARROWEST - 1e-6]


@dataclass(frozen=True)
class Page:
    """The space that a figure may take, and its font sizes, in points."""

    width: float
    height: float
    text: float = PAPER.font_size
    """The font size of ordinary text."""
    fixed_height: bool = False
    """Whether the height is to be filled, as on a given Axes, and is not just a limit."""
    is_widest: bool = True
    """Whether no wider page is left to try, so that a view should squeeze before it gives up."""
    emphasis: float = 1
    """How many times larger the title and the legend are, as on a poster."""

    @property
    def small(self) -> float:
        """The font size of labels, ticks and the legend."""
        return max(6.0, self.text - 1)

    @property
    def symbol(self) -> float:
        """The font size of a mathematical symbol that names an axis."""
        return self.text + 1


def parse_options(options: Mapping[str, Any]) -> Request:
    """Check a user's keyword options, and return them as a `Request`.

    The keys are those of `Options`, and None stands for the default. Raises `InputError` for an
    unknown name or a bad value. That includes a width too small for the font size. States, modes
    and positions are not checked against a system here.
    """
    known = list(Options.__annotations__)
    for name in options:
        if name not in known:
            nearest = difflib.get_close_matches(name, known, 1, 0)[0]
            raise InputError(f"there is no figure option `{name}`; did you mean `{nearest}`?")
    given = {name: value for name, value in options.items() if value is not None}
    theme = theme_of(given.get("theme", "paper"))
    looks: Any = {name: bool(given.pop(name, False)) for name in ("greyscale", "transparent")}
    given = {"font_size": theme.font_size} | given | {"theme": replace(theme, **looks)}
    checked = {name: _CHECKS[name](value) for name, value in given.items() if name in _CHECKS}
    request = Request(**given | checked)
    if not request.pages():
        raise InputError(
            f"type of {request.font_size:g} pt needs a width of at least "
            f"{math.ceil(NARROWEST * request.zoom / CM * 10 - 1e-6) / 10:g} cm"
        )
    return request


def check_range(value: Any, least: float, most: float, what: str, unit: str) -> float:
    """Return `value` as a float, or raise `InputError` unless it lies from `least` to `most`.

    The message calls the value `what`, such as "the width", and gives the bounds in `unit`. Both
    bounds are allowed. A bool, NaN, or anything but a real number is refused.
    """
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= float(value) <= most:
        raise InputError(
            f"{what} must be from {least:g} to {most:g} {unit}, not {format_value(value)}"
        )
    return float(value)


def _width_in_cm(width: Any) -> float:
    """Return the option `width` in cm, given "column", "double", a number or text like "12cm".

    Raises `InputError` for anything else, or for a width outside 5 to 100 cm.
    """
    if isinstance(width, str):
        try:
            width = _WIDTHS.get(width) or float(width.removesuffix("cm"))
        except ValueError:
            raise InputError(
                f"the width must be column, double or a number of cm, not {format_value(width)}"
            ) from None
    return check_range(width, 5, 100, "the width", "cm")


def _check_highlight(value: Any) -> tuple[Sequence[int], ...]:
    """Return the option `highlight` as a tuple of states, or raise `InputError` if it is not.

    Any item that has a length and is not a string passes; its entries are checked later, against
    the system.
    """
    states = tuple(value) if isinstance(value, Iterable) else (value,)
    if not all(hasattr(state, "__len__") and not isinstance(state, str) for state in states):
        raise InputError(
            f"highlight must be a list of states, such as [(0, 1)], not {format_value(value)}"
        )
    return states


_CHECKS: dict[str, Any] = {
    "width": _width_in_cm,
    "font_size": lambda size: check_range(size, 6, 24, "the font size", "pt"),
    "labels": lambda style: style if callable(style) else check_choice(style, Labels, "labels"),
    "color_by": lambda key: key if callable(key) else check_choice(key, ColorBy, "color_by"),
    "layout": lambda name: check_choice(name, Layout, "the layout"),
    "time_limit": lambda seconds: check_range(seconds, 0.001, 86_400, "the time limit", "seconds"),
    "highlight": _check_highlight,
    **dict.fromkeys(("legend", "math", "every_state"), bool),
    "steps": lambda steps: check_integer(steps, "steps", least=1),
}
