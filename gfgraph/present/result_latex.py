"""The worked example as LaTeX that needs only amsmath and amssymb."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from gfgraph.analysis import Analysis, Orbit
from gfgraph.core.errors import InputError
from gfgraph.core.results import Note
from gfgraph.present import wording
from gfgraph.present.formulas import (
    LEFT_OUT,
    UPRIGHT_WORD,
    Display,
    Matrix,
    Part,
    Table,
    split_formulas,
    typeset,
)
from gfgraph.present.markov import random_time_parts
from gfgraph.present.notes import warning_comments
from gfgraph.present.orbit_text import checks_lines, orbit_sentences, orbit_table
from gfgraph.present.tex import COMMANDS, escape_tex
from gfgraph.present.worked_example import PREPRINT, worked_example

# Widths are estimates in points for 10 pt type. A line fits one column of a two-column journal.
_LINE = 225
_LETTER, _SMALL_LETTER = 5.0, 4.0
_COLUMN_GAP, _SMALL_COLUMN_GAP = 10.0, 2.8
_QUAD = 16
_MOST_ROWS = 30

_CITE = r"\gfgraphcite"
"""The macro that names the paper. The reader's preamble may define it as a `\\cite`."""
_BOTH_NUMBERS = re.compile(r"(?:Lemma|Theorem) \d \((\w+ [\d.]+) in print\)")
_SYMBOLS = {ord(symbol): f"{command} " for symbol, command in COMMANDS.items()}


class _SizedTex(NamedTuple):
    """Math-mode LaTeX, with an estimate of its width in points."""

    tex: str
    width: float


def analysis_latex(result: Analysis) -> str:
    """Return LaTeX paragraphs that state the system, derive its verdict and draw the conclusion.

    They have no preamble, and need amsmath and amssymb. The last says what was cross-checked.

    Raises:
        InputError: The system is given by matrices over a field, but was analyzed with
            `method="graph"`, which leaves out the algebra that is to be printed.
    """
    if result.method == "graph" and result.model.over_field:
        raise InputError(
            "--latex prints the algebra's derivation, which --method graph leaves out; "
            "use --method auto, both or algebra"
        )
    header = [
        "% A worked example from gfgraph. It needs \\usepackage{amsmath,amssymb}.",
        *warning_comments(result.model.notes),
    ]
    body = "\n\n".join("\n".join(_part_lines(step.parts)) for step in worked_example(result))
    if _CITE in body:
        header.append(f"% To cite from your bibliography: \\newcommand{{{_CITE}}}{{\\cite{{KEY}}}}")
        header.append(f"\\providecommand{{{_CITE}}}{{{wording.AUTHORS} ({PREPRINT})}}%")
    if name := result.model.name:
        header.append(_wrap_source(f"\\noindent\\textbf{{{escape_tex(name)}}}\\quad"))
    closing = "No result here was cross-checked."
    if result.checks:
        unchecked = wording.unchecked_text(result)
        closing = wording.checks_text(result) + (f" Unchecked: {unchecked}." if unchecked else "")
    return "\n".join([*header, body, "", *_part_lines([typeset(closing)])])


def orbit_latex(orbit: Orbit, far_time: int | None = None) -> str:
    """Return an orbit as a LaTeX table, with a last row for x(`far_time`) unless that is None.

    Sentences on its depth, period and agreement follow the table, and its checks are in comments
    above. It has no preamble, and needs no package.
    """
    sentences = map(typeset, orbit_sentences(orbit))
    parts = orbit_table(orbit, far_time), *sentences, *random_time_parts(orbit)
    checks = checks_lines(*orbit._checks_including(far_time))
    comments = ["An orbit from gfgraph. It needs no package.", *checks]
    return latex_fragment(comments, orbit.model.notes, parts)


def latex_fragment(comments: Iterable[str], notes: Iterable[Note], parts: Iterable[Part]) -> str:
    """Return LaTeX for the `parts`, below the `comments` and the warnings among the `notes`.

    A part is a string with formulas between dollar signs, a tuple of formulas and matrices to
    display, or a `Table`. Each comment must be one line, without its `%`; the warnings become
    comments too. The result has no preamble and no final newline.
    """
    header = [f"% {comment}" for comment in comments]
    return "\n".join([*header, *warning_comments(notes), *_part_lines(parts)])


def _table_lines(table: Table) -> Iterator[str]:
    """Yield the LaTeX for a table, as short `tabular`s between which a page can end.

    Each has at most 30 rows, and all text is escaped. Headings such as `t` and `x1` are set as
    mathematics. A table without a head is set as lines in typewriter type.
    """

    def row(cells: tuple[str, ...]) -> str:
        return " & ".join(map(escape_tex, cells)) + r" \\"

    if table.caption:
        yield _wrap_source(escape_tex(table.caption))
    if not table.head:
        lines = (_allow_breaks_in_numbers(escape_tex(line)) for (line,) in table.rows)
        yield "\\begin{flushleft}\\ttfamily\n" + " \\\\\n".join(lines) + "\n\\end{flushleft}"
        return
    head = re.sub(r"(?<!\S)(t|S)(?= [&\\])", r"$\1$", row(table.head))
    head = re.sub(
        r"(?<!\S)([xu])([\d.]+)(?:\(t\{-\}(\d+)\))?(?= [&\\])",
        lambda x: f"${x[1]}_{{{x[2].replace('.', ',')}}}{f'(t-{x[3]})' if x[3] else ''}$",
        head,
    )
    for start in range(0, len(table.rows), _MOST_ROWS):
        yield "\\begin{center}\\small\\setlength{\\tabcolsep}{3pt}"
        yield f"\\begin{{tabular}}{{{'r' * len(table.head)}}}\n\\hline\n{head}\n\\hline"
        yield from map(row, table.rows[start : start + _MOST_ROWS])
        yield "\\hline\n\\end{tabular}\n\\end{center}"


def _part_lines(parts: Iterable[Part]) -> Iterator[str]:
    """Yield the LaTeX for the `parts` in order, in pieces that are to be joined by newlines.

    A part is a string with formulas between dollar signs, a tuple of formulas and matrices to
    display, or a `Table`.
    """
    for part in parts:
        if isinstance(part, str):
            yield _wrap_source(_prose_tex(part))
        elif isinstance(part, Table):
            yield from _table_lines(part)
        else:
            yield from _display_lines(part)


def _prose_tex(text: str) -> str:
    """Return LaTeX for prose: its words are escaped, and its `$...$` formulas are converted.

    Lines may break inside very long numbers. A citation such as `Lemma 2 (Lemma 3.1 in print)`
    becomes the printed number and the macro `gfgraphcite`, which the document must define.
    """

    def words(text: str) -> str:
        text = _allow_breaks_in_numbers(escape_tex(text).replace("{'}", "'").replace("{-}", "-"))
        text = text.replace("--", "-{}-")  # the start of a flag, and not a dash
        text = _BOTH_NUMBERS.sub(lambda cited: f"{cited[1]} of~{_CITE}{{}}", text)
        return re.sub(r"(Lemma|Theorem|agent|phase) (?=\d)", r"\1~", text)

    return "".join(
        f"${_formula_tex(p)}$" if formula else words(p) for formula, p in split_formulas(text)
    )


def _formula_tex(text: str) -> str:
    """Return math-mode LaTeX for a formula that is TeX with Unicode symbols, such as `P_A ≠ λ^2`.

    Neither has dollar signs. Each symbol becomes its command, and so does each run of two or more
    letters: apart from `GF` and `ij`, it must be a name that TeX knows, such as `dim`.
    """

    def upright(word: re.Match[str]) -> str:
        return {"GF": r"\mathrm{GF}", "ij": "ij"}.get(word[0], f"\\{word[0]}")

    tex = re.sub(UPRIGHT_WORD, upright, text).translate(_SYMBOLS)
    return _allow_breaks_in_numbers(re.sub(r" +(?=[ _^),}]|$)", "", tex))


def _allow_breaks_in_numbers(tex: str) -> str:
    """Return `tex` with places for a line to end inside each number of 25 or more characters.

    A number is a run of digits and commas. It may break after a comma, or after every 8 digits.
    """

    def broken(number: re.Match[str]) -> str:
        groups = re.findall(r"\d{1,3},|\d{1,8},?", number[0])
        return r"\hspace{0pt plus 1pt}\allowbreak ".join(groups)

    return re.sub(r"\d[\d,]{24,}", broken, tex)


def _display_lines(display: Display) -> Iterator[str]:
    """Yield the LaTeX that displays formulas and matrices, in pieces to be joined by newlines.

    A comma follows each item, and a full stop the last. Short items share lines, a long formula
    breaks like text, and a matrix too large for a line is replaced by its size. A LaTeX comment
    says where something was left out.
    """
    items = []
    for number, entry in enumerate(display, 1):
        if isinstance(entry, str):
            item = _sized_formula(entry)
            if LEFT_OUT in entry:
                yield "% Dots below stand for what is too long to print; --json gives it all."
        elif printed := _sized_matrix(entry):
            item = printed
        else:
            item = _sized_formula(entry.outline)
            yield f"% The entries of {_formula_tex(entry.name)} are too many or too long to print."
        items.append(item._replace(tex=item.tex + ("." if number == len(display) else ",")))
    for long, group in groupby(items, lambda item: item.width > _LINE):
        run = list(group)
        yield from map(_long_formula_tex, run) if long else [_gather(run)]


def _sized_formula(formula: str) -> _SizedTex:
    """Convert a formula to LaTeX, and estimate its width."""
    letters = len(re.sub(r"[ _^{}]", "", formula)) + 2.5 * len(re.findall("[+=∈]", formula))
    return _SizedTex(_formula_tex(formula), _LETTER * (letters + formula.count(" (") / 2))


def _sized_matrix(matrix: Matrix) -> _SizedTex | None:
    """Return math-mode LaTeX for `name = [...]` with its estimated width, or None if too large.

    Too large is more than 30 rows or columns, or wider than a line of 225 points. The matrix is an
    `array` with rules between its blocks (`bmatrix` takes only ten columns), or a `smallmatrix`
    without them if that is too wide. A 1 x 1 matrix is written as its entry, however wide.
    """
    rows, columns = matrix.shape
    if max(rows, columns) > _MOST_ROWS:
        return None
    name, entries = _sized_formula(f"{matrix.name} ="), matrix.entries()
    digits = sum(max(map(len, entries)) for entries in zip(*entries, strict=True))
    lines = [" & ".join(row) for row in entries]
    if matrix.shape == (1, 1):
        return _sized_formula(f"{matrix.name} = {lines[0]}")
    width = name.width + 8 + _LETTER * digits + _COLUMN_GAP * (columns - 1)
    if width <= _LINE:
        layout = "".join("|r" if matrix.starts_block(j) else "r" for j in range(columns))
        lines = [f"\\hline {row}" if matrix.starts_block(i) else row for i, row in enumerate(lines)]
        environment, argument = "array", f"{{@{{\\,}}{layout}@{{\\,}}}}"
    else:
        width = name.width + 12 + _SMALL_LETTER * digits + _SMALL_COLUMN_GAP * (columns - 1)
        environment, argument = "smallmatrix", ""
    if width > _LINE:
        return None
    body = " \\\\\n  ".join(lines)
    opening = f"{name.tex} \\left[\\begin{{{environment}}}{argument}"
    return _SizedTex(f"{opening}\n  {body}\n\\end{{{environment}}}\\right]", width)


def _gather(items: list[_SizedTex]) -> str:
    """Return one LaTeX display that holds the items in order, as many on each line as fit.

    A line is 225 points wide, and no item is broken. There must be at least one item. Several lines
    make a `gather*`, which needs amsmath.
    """
    lines: list[_SizedTex] = []
    for item in items:
        if lines and (width := lines[-1].width + _QUAD + item.width) <= _LINE:
            lines[-1] = _SizedTex(f"{lines[-1].tex} \\quad\n{item.tex}", width)
        else:
            lines.append(item)
    if len(lines) == 1:
        return f"\\[\n{lines[0].tex}\n\\]"
    body = " \\displaybreak[0]\\\\\n".join(line.tex for line in lines)
    return f"\\begin{{gather*}}\n{body}\n\\end{{gather*}}"


def _long_formula_tex(item: _SizedTex) -> str:
    """Return LaTeX that centres a formula wider than a line, and lets it break like text."""
    tex = item.tex.replace(" (", " \\allowbreak (").replace(", ", ", \\allowbreak ")
    return f"\\begin{{center}}\n{_wrap_source(f'${tex}$')}\n\\end{{center}}"


def _wrap_source(tex: str) -> str:
    """Wrap LaTeX source at spaces, for the sake of whoever edits it."""
    return textwrap.fill(tex, 88, break_long_words=False, break_on_hyphens=False)
