"""Colour states by their basin, their depth or a user's function.

A state's colour is first a placeholder name, such as `tint 3`. Once the figure is drawn, and it is
known which values occur in it, each name gets a colour of the theme.
"""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Iterable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import CSS4_COLORS, to_hex

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.plot.option_types import ColorBy, OfState
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.scene.text import verbatim
from gfgraph.plot.theme import CATEGORIES

_KEYS_OF_A_RAMP = 6


class Tint(NamedTuple):
    """A value that states are coloured by, with the placeholder name of its colour."""

    colour: str
    value: Any
    meaning: str
    """The markup of its legend key, or empty if it has no key."""


class Colouring:
    """The colours of one figure's states, for the value `key` of the option `color_by`."""

    def __init__(self, key: ColorBy | OfState) -> None:
        self.key = key
        self._tints: dict[Hashable, Tint] = {}

    def tint(self, value: Any) -> Tint:
        """Return the tint for a basin, a depth or a result of the user's function.

        A tint is the value with a placeholder colour name, such as "tint 3", and its legend text.
        It is remembered, so equal values get the same tint. Raises `InputError` if the value is
        unhashable, or a float that is not finite.
        """
        value = value.item() if isinstance(value, np.generic) else value
        try:
            known = self._tints.get(value)
        except TypeError:
            raise InputError(
                f"color_by must return a number, a word or a tuple, not {format_value(value)}"
            ) from None
        if known is None:
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(f"color_by must return finite numbers, not {value}")
            placeholder = f"tint {len(self._tints)}"
            known = self._tints[value] = Tint(placeholder, value, self._legend_text(value))
        return known

    def colours(self, scenes: Iterable[Scene]) -> dict[str, str]:
        """Map each placeholder colour that fills a shape in these scenes to a real colour.

        Placeholders are the names such as "tint 3" that this object's `tint` gave out. A colour is
        `#RRGGBB` or a name that `Theme.colour` takes. Raises `InputError` if they stand for over
        ten values of a user's `color_by` function that are not all numbers or all colours.
        """
        fills = {shape.style.fill or "" for scene in scenes for shape in scene.shapes}
        used = set(re.findall(r"tint \d+", " ".join(fills)))
        tints = _sorted_by_value(tint for tint in self._tints.values() if tint.colour in used)
        values = [tint.value for tint in tints]
        colours = self._colours_for(values)
        return {tint.colour: colour for tint, colour in zip(tints, colours, strict=True)}

    def _colours_for(self, values: list[Any]) -> list[str]:
        """Return a colour, as `Theme.colour` takes it, for each of these distinct, sorted values.

        If all are CSS colour names or `#RRGGBB`, they stand for themselves. Depths, floats and
        over ten other numbers go along a colour ramp. Basins and anything else take the theme's ten
        distinct colours in turn. Raises `InputError` for over ten values that are not all numbers
        or all colours, unless they are basins.
        """
        if all(map(_is_colour, values)):
            return [to_hex(value).upper() for value in values]
        many = len(values) > CATEGORIES and self.key != "basin"
        if many and not all(isinstance(value, Real) for value in values):
            raise InputError(
                f"color_by gives {len(values):,} values, and only {CATEGORIES} colours can be told "
                "apart; return fewer, or numbers"
            )
        if many or self.key == "depth" or all(isinstance(value, float) for value in values):
            least, span = values[0], values[-1] - values[0] or 1
            return [palette.ramp(1 - 0.8 * float((v - least) / span), "viridis") for v in values]
        return [f"category {k % CATEGORIES + 1}" for k in range(len(values))]

    def _legend_text(self, value: Any) -> str:
        """Return the markup that names this value in the legend, or "" if it needs no key.

        Basins, and values that are themselves colours, need none. A float gets four significant
        digits, and a user's text is cut to 24 characters.
        """
        if self.key == "basin" or _is_colour(value):
            return ""
        if self.key == "depth":
            return f"depth {value:,}"
        return verbatim(f"{value:.4g}" if isinstance(value, float) else str(value), 24)


def legend_tints(tints: Iterable[Tint]) -> list[Tint]:
    """Return the tints (values that states are coloured by) to list in the legend, sorted by value.

    Repeats, and tints whose legend text `meaning` is empty, are left out. If more than ten remain,
    only six are returned, evenly spaced from the first to the last.
    """
    ordered = _sorted_by_value({tint for tint in tints if tint.meaning})
    if len(ordered) <= CATEGORIES:
        return ordered
    steps = _KEYS_OF_A_RAMP - 1
    return [ordered[round(k * (len(ordered) - 1) / steps)] for k in range(_KEYS_OF_A_RAMP)]


def _sorted_by_value(tints: Iterable[Tint]) -> list[Tint]:
    """Return the tints with numbers first, ascending, and then the others by their text."""
    return sorted(
        tints, key=lambda t: (0, t.value) if isinstance(t.value, Real) else (1, str(t.value))
    )


def _is_colour(value: Any) -> bool:
    """Return whether the value is a CSS colour name or a string of the form `#RRGGBB`."""
    return isinstance(value, str) and (
        value in CSS4_COLORS or re.fullmatch("#[0-9a-fA-F]{6}", value) is not None
    )
