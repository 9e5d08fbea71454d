"""Rewrite the terser ways to print a matrix as a plain table. Each line keeps its number."""

from __future__ import annotations

import re

from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.results import Note

_BROKEN = re.compile(r"(?:\\\n[^\\\n]*)+")
_DOT = re.compile(r"(?<!\S)\.(?!\S)")
_ZERO = re.compile(r"(?m)^[-0-9. \t]*(?<!\S)0(?!\S)")
_R_CLASS = re.compile(r'[mM]atrix of class "(.)')
_SIZE_LINE = re.compile(r"[ \t]*([0-9]{1,4})(?:(?:[ \t,;]+| ?[x×] ?)\1)?[ \t,;]*")
_FLINT = re.compile(r"([0-9]{1,4}) \1(?: ([0-9]+))?  ([-0-9 ]+)")
_MEATAXE = re.compile(
    r"matrix field=([0-9]+) rows=([0-9]{1,4}) cols=\2|[ \t]*[136] +([0-9]+) +([0-9]{1,4}) +\4 *"
)
_SIZED = Note("skipped", "Took the first line of numbers for the size of the matrix.")
_DOTS = Note("spelling", "Read each dot as 0.")
_PACKED = Note("spelling", "Read each digit as one entry.")


def as_plain_table(text: str, square: bool) -> tuple[str, tuple[Note, ...]]:
    """Rewrite a terse printout as a plain table, and return it with notes on what was assumed.

    Lone dots become zeros, GAP's `z2` becomes `z^2`, `a + 1` loses its spaces, and lines broken by
    a backslash are joined. If a `square` is expected, a size line is dropped and rows such as `101`
    become `1 0 1`, since only a square can be told from these.
    """
    text = join_broken_lines(text, "\n")
    if "z2 = z^2" in text:  # GAP's short powers
        text = re.sub(r"z([0-9]+)", r"z^\1", re.sub(r"; z2 = z\^2.*", "", text))
    text, notes = _dots_to_zeros(text)
    if square:
        lines = text.split("\n")
        notes += _expand_packed_square(lines)
        text = "\n".join(lines)
    return re.sub(r"(?<=\w) \+ (?=\w)", "+", text), notes


def join_broken_lines(text: str, line_end: str) -> str:
    """Join the lines that GAP breaks with a backslash, anywhere in a long line.

    One `line_end` for each break is put after the joined line, so that later lines keep their
    numbers.
    """
    return _BROKEN.sub(lambda m: m[0].replace("\\\n", "") + line_end * m[0].count("\n"), text)


def _dots_to_zeros(text: str) -> tuple[str, tuple[Note, ...]]:
    """Return `text` with each lone dot as 0, and a note if it had any.

    GAP prints a dot for every 0, and R for each that is not stored. Beside other zeros, a dot is a
    gap and stays.
    """
    r_class = _R_CLASS.search(text)
    if r_class and r_class[1] in "ln":
        text = re.sub(r"(?<!\S):(?!\S)", "0", re.sub(r"(?<!\S)\|(?!\S)", "1", text))
    if not _DOT.search(text) or (_ZERO.search(text) and not r_class):
        return text, ()
    return _DOT.sub("0", text), (_DOTS,)


def _expand_packed_square(lines: list[str]) -> tuple[Note, ...]:
    """Rewrite `lines` in place if they hold a packed square, and return notes on what was assumed.

    That is FLINT's one-line format, the MeatAxe's, a line with the size above the rows, or rows of
    digits without spaces.

    Digits are spread only for 2 to `MAX_DIMENSION` rows. The first two formats give no note, and
    their field or ring is written as a setting such as `field=5`. Any other text is left alone.
    """
    numeric = [at for at, line in enumerate(lines) if re.match(r"\s*-?[0-9]|matrix field=", line)]
    if not numeric:
        return ()
    first, rest = numeric[0], numeric[1:]
    if (flint := _FLINT.fullmatch(lines[first].strip())) and not rest:
        size, cells = int(flint[1]), flint[3].split()
        if size**2 == len(cells):
            setting = f"ring={flint[2]}; " if flint[2] else ""
            lines[first] = setting + _join_into_rows(cells, size)
        return ()
    if header := _MEATAXE.fullmatch(lines[first]):
        order, size = int(header[1] or header[3]), int(header[2] or header[4])
        body = " ".join(lines[at] for at in rest)
        cells = list(body.replace(" ", "")) if order < 10 else body.split()
        if size**2 == len(cells):  # a long row takes several lines
            lines[first:] = [f"field={order}", *_join_into_rows(cells, size).split(";")]
        return ()
    sized = _SIZE_LINE.fullmatch(lines[first])
    notes: tuple[Note, ...] = ()
    if sized and int(sized[1]) == len(rest) > 1:
        lines[first], numeric, notes = "", rest, (_SIZED,)
    rows = [lines[at].strip() for at in numeric]
    if 1 < len(rows) <= MAX_DIMENSION and all(len(r) == len(rows) and r.isdecimal() for r in rows):
        for at, row in zip(numeric, rows, strict=True):
            lines[at] = " ".join(row)
        notes += (_PACKED,)
    return notes


def _join_into_rows(cells: list[str], size: int) -> str:
    return ";".join(" ".join(cells[at : at + size]) for at in range(0, len(cells), size or 1))
