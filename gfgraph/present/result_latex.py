"""The worked example as LaTeX that needs only amsmath and amssymb."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from gfgraph.analysis import Analysis, Orbit
from gfgraph.core.errors import InputError
from gfgraph.present.formulas import (
    LEFT_OUT,
    UPRIGHT,
    Display,
    Matrix,
    Part,
    Step,
    Table,
    pieces,
    typeset,
)
from gfgraph.present.notes import warning_comments
from gfgraph.present.orbit_text import orbit_sentences, orbit_table
from gfgraph.present.tex import COMMANDS, escaped
from gfgraph.present.worked_example import SOURCE, worked_example

# Widths are estimates in points for 10 pt type. A line fits one column of a two-column journal.
_LINE = 225
_LETTER, _SMALL_LETTER = 5.0, 4.0
_COLUMN_GAP, _SMALL_COLUMN_GAP = 10.0, 2.8
_QUAD = 16
_MOST_ROWS = 30

_SYMBOLS = {ord(symbol): f"{command} " for symbol, command in COMMANDS.items()}


class _Item(NamedTuple):
    tex: str
    width: float


def analysis_latex(result: Analysis) -> str:
    """Paragraphs to paste into a paper: the matrices, the factored polynomials, the conclusion."""
    if result.method == "graph" and result.model.over_field:
        raise InputError(
            "--latex prints the algebra's derivation, which --method graph leaves out; "
            "use --method auto, both or algebra"
        )
    header = [
        "% A worked example from gfgraph. It needs \\usepackage{amsmath,amssymb}.",
        f"% Lemmas and theorems are those of {SOURCE}.",
        *warning_comments(result.model.notes),
    ]
    if name := result.model.name:
        header.append(_wrapped(f"\\noindent\\textbf{{{escaped(name)}}}\\quad"))
    body = "\n\n".join("\n".join(step_lines(step)) for step in worked_example(result))
    return "\n".join([*header, body])


def orbit_latex(orbit: Orbit, far_time: int | None = None) -> str:
    parts: tuple[Part, ...] = (orbit_table(orbit, far_time), *map(typeset, orbit_sentences(orbit)))
    header = "% An orbit from gfgraph. It needs no package."
    return "\n".join([header, *warning_comments(orbit.model.notes), *step_lines(Step("", parts))])


def _table(table: Table) -> Iterator[str]:
    """In pieces of a few rows, so that a page can end between them."""

    def row(cells: tuple[str, ...]) -> str:
        return " & ".join(map(escaped, cells)) + r" \\"

    if table.caption:
        yield _wrapped(escaped(table.caption))
    if not table.head:
        lines = (_breakable(escaped(line)) for (line,) in table.rows)
        yield "\\begin{flushleft}\\ttfamily\n" + " \\\\\n".join(lines) + "\n\\end{flushleft}"
        return
    head = re.sub(r"(?<!\S)(t|S)(?= [&\\])", r"$\1$", row(table.head))
    head = re.sub(
        r"(?<!\S)x([\d.]+)(?:\(t\{-\}(\d+)\))?(?= [&\\])",
        lambda x: f"$x_{{{x[1].replace('.', ',')}}}{f'(t-{x[2]})' if x[2] else ''}$",
        head,
    )
    for start in range(0, len(table.rows), _MOST_ROWS):
        yield "\\begin{center}\\small\\setlength{\\tabcolsep}{3pt}"
        yield f"\\begin{{tabular}}{{{'r' * len(table.head)}}}\n\\hline\n{head}\n\\hline"
        yield from map(row, table.rows[start : start + _MOST_ROWS])
        yield "\\hline\n\\end{tabular}\n\\end{center}"


def step_lines(step: Step) -> Iterator[str]:
    for part in step.parts:
        if isinstance(part, str):
            yield _wrapped(_prose(part))
        elif isinstance(part, Table):
            yield from _table(part)
        else:
            yield from _display(part)


def _prose(text: str) -> str:
    def words(text: str) -> str:
        text = _breakable(escaped(text).replace("{'}", "'").replace("{-}", "-"))
        return re.sub(r"(Lemma|Theorem|agent|phase) (?=\d)", r"\1~", text)

    return "".join(f"${_formula(p)}$" if formula else words(p) for formula, p in pieces(text))


def _formula(text: str) -> str:
    def upright(word: re.Match[str]) -> str:
        return {"GF": r"\mathrm{GF}", "ij": "ij"}.get(word[0], f"\\{word[0]}")

    tex = re.sub(UPRIGHT, upright, text).translate(_SYMBOLS)
    return _breakable(re.sub(r" +(?=[ _^),}]|$)", "", tex))


def _breakable(tex: str) -> str:
    """Let a line end inside a number that is too long for one."""

    def broken(number: re.Match[str]) -> str:
        groups = re.findall(r"\d{1,3},|\d{1,8},?", number[0])
        return r"\hspace{0pt plus 1pt}\allowbreak ".join(groups)

    return re.sub(r"\d[\d,]{24,}", broken, tex)


def _display(display: Display) -> Iterator[str]:
    """Short formulas share lines; a long one runs on like text."""
    items = []
    for number, entry in enumerate(display, 1):
        if isinstance(entry, str):
            item = _text(entry)
            if LEFT_OUT in entry:
                yield "% Dots below stand for what is too long to print; --json gives it all."
        elif printed := _matrix(entry):
            item = printed
        else:
            item = _text(entry.outline)
            yield f"% The entries of {_formula(entry.name)} are too many or too long to print."
        items.append(item._replace(tex=item.tex + ("." if number == len(display) else ",")))
    for long, group in groupby(items, lambda item: item.width > _LINE):
        run = list(group)
        yield from map(_running, run) if long else [_gathered(run)]


def _text(formula: str) -> _Item:
    letters = len(re.sub(r"[ _^{}]", "", formula)) + 2.5 * len(re.findall("[+=∈]", formula))
    return _Item(_formula(formula), _LETTER * (letters + formula.count(" (") / 2))


def _matrix(matrix: Matrix) -> _Item | None:
    """An `array`, which unlike `bmatrix` takes over ten columns; smaller if it must be."""
    rows, columns = matrix.shape
    if max(rows, columns) > _MOST_ROWS:
        return None
    name, entries = _text(f"{matrix.name} ="), matrix.entries()
    digits = sum(max(map(len, entries)) for entries in zip(*entries, strict=True))
    lines = [" & ".join(row) for row in entries]
    if matrix.shape == (1, 1):
        return _text(f"{matrix.name} = {lines[0]}")
    width = name.width + 8 + _LETTER * digits + _COLUMN_GAP * (columns - 1)
    if width <= _LINE:
        layout = "".join("|" * matrix.starts_block(j) + "r" for j in range(columns))
        lines = ["\\hline " * matrix.starts_block(i) + line for i, line in enumerate(lines)]
        environment, argument = "array", f"{{@{{\\,}}{layout}@{{\\,}}}}"
    else:
        width = name.width + 12 + _SMALL_LETTER * digits + _SMALL_COLUMN_GAP * (columns - 1)
        environment, argument = "smallmatrix", ""
    if width > _LINE:
        return None
    body = " \\\\\n  ".join(lines)
    opening = f"{name.tex} \\left[\\begin{{{environment}}}{argument}"
    return _Item(f"{opening}\n  {body}\n\\end{{{environment}}}\\right]", width)


def _gathered(items: list[_Item]) -> str:
    lines: list[_Item] = []
    for item in items:
        if lines and (width := lines[-1].width + _QUAD + item.width) <= _LINE:
            lines[-1] = _Item(f"{lines[-1].tex} \\quad\n{item.tex}", width)
        else:
            lines.append(item)
    if len(lines) == 1:
        return f"\\[\n{lines[0].tex}\n\\]"
    body = " \\displaybreak[0]\\\\\n".join(line.tex for line in lines)
    return f"\\begin{{gather*}}\n{body}\n\\end{{gather*}}"


def _running(item: _Item) -> str:
    tex = item.tex.replace(" (", " \\allowbreak (").replace(", ", ", \\allowbreak ")
    return f"\\begin{{center}}\n{_wrapped(f'${tex}$')}\n\\end{{center}}"


def _wrapped(tex: str) -> str:
    return textwrap.fill(tex, 88, break_long_words=False, break_on_hyphens=False)
