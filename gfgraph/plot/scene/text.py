"""Typeset and measure one line of text.

The markup is `*x*` for italics, `^{...}` and `_{...}` for scripts, and a backslash before a
character that is meant as it stands. No markup spans a space, so lines may break at any.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, pairwise

from gfgraph.plot.scene.fonts import Face, Font, Typeface, advance, current_typeface, font_for

SMALLEST = 6.0
"""The least font size in points, which holds for subscripts and superscripts too."""

_TOKEN = re.compile(r"\\.|[\^_]\{|.", re.DOTALL)
_UNBREAKABLE = re.compile(r"\\.|[\^_]\{[^}]*\}|\*[^*]*\*|.", re.DOTALL)
NOT_BOLD = "\ue000"
"""The character on both sides of what is not to be bold, such as a formula in a title."""
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_RISES = {"^{": 0.38, "_{": -0.18, "}": 0.0}
_STACKED_SPREAD = 0.08
"""How much further from the baseline stacked scripts stand, as a fraction of the font size."""


@dataclass(frozen=True)
class Span:
    """A run of characters in one font and size, `rise` points above the baseline."""

    text: str
    font: Font
    size: float
    rise: float
    kern: float = 0.0
    """The space after it, as a fraction of its size. It is negative where scripts are stacked."""

    @property
    def width(self) -> float:
        """The distance in points from the start of the run to the start of the next."""
        return (advance(self.text, self.font) + self.kern) * self.size


def verbatim(text: str, longest: int = 200) -> str:
    """Return a user's text as figure markup that shows it as typed, on one line.

    A backslash goes before each backslash, `*`, `^`, `_` and brace. Runs of white space become one
    space, none stays at the ends, and an unprintable character becomes U+FFFD. Text of over
    `longest` characters, before escaping, is cut to that many, of which the last is "…".
    """
    text = " ".join(unicodedata.normalize("NFC", text).split())
    text = "".join(letter if letter.isprintable() else "\ufffd" for letter in text)
    text = text if len(text) <= longest else text[: longest - 1] + "…"
    return re.sub(r"[\\*^_{}]", r"\\\g<0>", text)


def never_bold(markup: str) -> str:
    """Return the markup with each word marked so that it is not set in bold, even in a title."""
    return re.sub("[^ ]+", rf"{NOT_BOLD}\g<0>{NOT_BOLD}", markup)


def plain(markup: str) -> str:
    """Return the markup as plain text, with `^` before an exponent."""
    spelled = {"^{": "^", "_{": "", "}": "", "*": "", NOT_BOLD: ""}
    return "".join(spelled.get(token, token[-1]) for token in _TOKEN.findall(markup))


def unicode(markup: str) -> str:
    """Return the markup as plain text, with numeric exponents in Unicode superscripts."""
    raised = re.sub(r"(?<!\\)\^\{(\d+)\}", lambda power: power[1].translate(_RAISED), markup)
    return plain(raised)


def typeset(markup: str, size: float, face: Face = "roman") -> tuple[Span, ...]:
    """Return the spans of one line of markup, in the current typeface at this font size."""
    return _typeset(markup, size, face, current_typeface())


@lru_cache(maxsize=4096)
def _typeset(markup: str, size: float, face: Face, typeface: Typeface) -> tuple[Span, ...]:
    """Split one line of markup into spans, from left to right, at the font size `size` in points.

    A span is a run of characters in one font and at one height above the baseline. The markup is
    `*x*` for italics, and `^{...}` and `_{...}` for scripts; other text is set in `face`. Scripts
    have three quarters of the size, but at least 6 points. Empty markup gives ().
    """
    script = max(SMALLEST, 0.75 * size)
    spans = (
        Span("".join(letter for letter, _ in run), font, script if rise else size, rise * size)
        for (font, rise), run in groupby(
            _styled_characters(markup, face, typeface), key=lambda item: item[1]
        )
    )
    return _stack_scripts(spans, _STACKED_SPREAD * size)


def _stack_scripts(spans: Iterator[Span], spread: float) -> tuple[Span, ...]:
    """Return the spans with each adjoining superscript and subscript set one over the other.

    The two then start at the same x, by a change of `kern`, and each moves `spread` points further
    from the baseline. All other spans are unchanged.
    """
    runs = [list(run) for _, run in groupby(spans, key=lambda span: span.rise)]
    for first, second in pairwise(runs):
        if first[0].rise * second[0].rise < 0 and not first[-1].kern:
            widths = [sum(span.width for span in run) for run in (first, second)]
            for run, kern in ((first, -widths[0]), (second, max(widths) - widths[1])):
                run[:] = [replace(s, rise=s.rise + math.copysign(spread, s.rise)) for s in run]
                run[-1] = replace(run[-1], kern=kern / run[-1].size)
    return tuple(span for run in runs for span in run)


def width_of(markup: str, size: float, face: Face = "roman") -> float:
    """Return the width in points of one line of markup at this font size."""
    return sum(span.width for span in typeset(markup, size, face))


def wrapped(markup: str, width: float, size: float, face: Face = "roman") -> list[str]:
    """Break markup at its spaces into lines that are at most `width` wide at the font size `size`.

    Both are in points. A word that is too long runs over several lines, but an italic run (`*x*`)
    or a script (`^{2}`, `_{i}`) is never split, so a line that is only that may be wider. Each line
    is markup again, and empty markup gives one empty line.
    """
    lines = [""]
    for word in markup.split(" "):
        if lines[-1] and width_of(f"{lines[-1]} {word}", size, face) <= width:
            lines[-1] += f" {word}"
            continue
        if lines[-1]:
            lines.append("")
        for piece in _UNBREAKABLE.findall(word):
            if lines[-1] and width_of(lines[-1] + piece, size, face) > width:
                lines.append("")
            lines[-1] += piece
    return lines


def _styled_characters(
    markup: str, face: Face, typeface: Typeface
) -> Iterator[tuple[str, tuple[Font, float]]]:
    """Yield (character, (font, rise)) for each character that the markup shows, spaces included.

    The markup is `*x*` for italics, `^{...}` and `_{...}` for scripts, and a backslash before a
    literal character. Other text is set in `face`. The rise above the baseline is a fraction of the
    font size: positive in a superscript, negative in a subscript, and otherwise 0.
    """
    italic, light, rise = False, False, 0.0
    for token in _TOKEN.findall(markup):
        if token == "*":
            italic = not italic
        elif token == NOT_BOLD:
            light = not light
        elif token in _RISES:
            rise = _RISES[token]
        else:
            letter = token[-1]
            font = font_for(letter, "italic" if italic else "roman" if light else face, typeface)
            yield letter, (font, rise)
