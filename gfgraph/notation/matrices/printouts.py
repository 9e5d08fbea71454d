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
    """Return a compact printout of a matrix as a plain table, with notes on what was assumed.

    Lone dots become zeros, GAP's `z2` becomes `z^2`, `a + 1` loses its spaces, and lines broken by
    a backslash are joined. With `square`, which says that a square matrix is expected, a line that
    gives its size is blanked, rows such as `101` become `1 0 1`, and the formats of FLINT and the
    MeatAxe are unpacked. Text with none of these is returned as it is, with no notes.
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
    """Return `text` with each line that ends in a backslash joined to the next, as GAP means it.

    The backslash and the newline are removed. For each such break, the string `line_end`, such as a
    newline, is put at the end of the joined line, so that later lines keep their numbers.
    """
    return _BROKEN.sub(lambda m: m[0].replace("\\\n", "") + line_end * m[0].count("\n"), text)


def _dots_to_zeros(text: str) -> tuple[str, tuple[Note, ...]]:
    """Return `text` with each lone dot replaced by 0, and a note if any was replaced.

    GAP prints a dot for every 0, and R for each that is not stored. If the rows also have a `0`,
    the dots may be missing entries and they stay, except in R's printout of a sparse matrix. In one
    of a logical matrix, `|` also becomes 1 and `:` becomes 0.
    """
    r_class = _R_CLASS.search(text)
    if r_class and r_class[1] in "ln":
        text = re.sub(r"(?<!\S):(?!\S)", "0", re.sub(r"(?<!\S)\|(?!\S)", "1", text))
    if not _DOT.search(text) or (_ZERO.search(text) and not r_class):
        return text, ()
    return _DOT.sub("0", text), (_DOTS,)


def _expand_packed_square(lines: list[str]) -> tuple[Note, ...]:
    """Rewrite the `lines` of a text in place as plain rows, if they hold a square in compact form.

    The forms are FLINT's single line `2 2  1 0 0 1`, the MeatAxe's text format, a line with the
    size above the rows, and 2 to `MAX_DIMENSION` rows of digits without spaces, such as `101`. Any
    other text is left alone. The result has a note for each of the last two forms that was assumed.
    For the first two it is (), and a setting such as `field=5` is written into `lines` for any
    field or ring that they state.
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
