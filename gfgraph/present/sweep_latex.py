"""The counts of one sweep or several as a LaTeX table, which needs only amsmath."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from gfgraph.core.numbers.integers import format_integer
from gfgraph.present.notes import warning_comments
from gfgraph.present.sweep_text import (
    SweepSummary,
    agents_vary,
    count_table,
    fields_by_conditions,
    format_tuple,
    scope_text,
)
from gfgraph.present.tex import escape_tex

_MOST_SOLUTIONS = 3


def sweeps_latex(results: Sequence[SweepSummary]) -> str:
    """Return a LaTeX table with a row of counts for each of one or more sweeps.

    Sweeps of parameters also get their first solutions, and the conditions below the table.

    A solution is a tuple of the parameters' values at which the network synchronizes, and at most 3
    are shown. The conditions are the equations that hold exactly there. The sweeps must differ only
    in size. The result is a `tabular` that needs amsmath, below comments that describe each sweep.
    """
    scope = results[0].scope
    columns = {
        f"${heading}$" if len(heading) == 1 else heading: [
            f"${_number_tex(cell)}$" for cell in cells
        ]
        for heading, cells in count_table(results).items()
    }
    if scope.parameters and not agents_vary(results):
        del columns["$n$"], columns["$m$"]
    alignment = "r" * len(columns)
    if scope.parameters:
        names = format_tuple([_parameter_tex(name) for name in scope.parameters])
        columns[f"${names}$"] = list(map(_solutions_cell, results))
        alignment += "l"
    rows = [" & ".join(row) + r" \\" for row in (columns, *zip(*columns.values(), strict=True))]
    lines = [
        r"% A table from gfgraph. It needs \usepackage{amsmath}.",
        *(f"% {escape_tex(scope_text(result.scope))}{_check_remark(result)}" for result in results),
        *warning_comments(note for result in results for note in result.notes),
        *([f"% The claim: {results[0].claim}"] if results[0].claim else []),
        *(rf"\begin{{tabular}}{{{alignment}}}", r"\hline", rows[0], r"\hline"),
        *rows[1:],
        *(r"\hline", r"\end{tabular}"),
    ]
    return "\n".join([*lines, *_condition_lines(results)])


def _check_remark(result: SweepSummary) -> str:
    """Return a clause to append if the routes disagreed or only one ran, and else `""`."""
    if result.method != "both":
        return "; by the algebra alone, not cross-checked"
    count = len(result.disagreements)
    return f"; the routes disagree on {count:,}" if count else ""


def _number_tex(text: str) -> str:
    """Return math-mode LaTeX for a number written like `1,024` or `3×2^70`."""
    return re.sub(r"\^(\d+)", r"^{\1}", text.replace(",", "{,}").replace("×", r"\times "))


def _parameter_tex(name: str) -> str:
    """Return math-mode LaTeX for a parameter's name: `a1` is `a_{1}`, and a word is italic text.

    The name `alpha` becomes the Greek letter. Any name is safe, since a word is escaped.
    """
    if name == "alpha":
        return r"\alpha "
    indexed = re.fullmatch(r"([A-Za-z])_?([0-9]*)", name)
    if indexed is None:
        return rf"\text{{\textit{{{escape_tex(name)}}}}}"
    return f"{indexed[1]}_{{{indexed[2]}}}" if indexed[2] else indexed[1]


def _solutions_cell(result: SweepSummary) -> str:
    """Return the table cell that lists the first few values at which the network synchronizes.

    It is LaTeX with up to 3 tuples of parameter values, and dots if there are more; or `none`.
    """
    first = [f"${format_tuple(values)}$" for values in (result.solutions or ())[:_MOST_SOLUTIONS]]
    if result.synchronizing > len(first):
        first.append(r"\dots")
    return ", ".join(first) or "none"


def _condition_lines(results: Sequence[SweepSummary]) -> Iterator[str]:
    """Yield LaTeX sentences with the equations in the parameters that decide synchronization.

    Fields with the same equations share a sentence. Sweeps without parameters give none.
    """
    if not results[0].scope.parameters:
        return
    for (conditions, agents), fields in fields_by_conditions(results).items():
        if conditions and not isinstance(conditions, str):
            orders = "$, $".join(_number_tex(format_integer(field.order)) for field in fields)
            equations = " and ".join(f"${_polynomial_tex(text)} = 0$" for text in conditions)
            yield "\n\\smallskip\\noindent"
            where = f"$n = {agents}$ and $q = {orders}$" if agents else f"$q = {orders}$"
            yield f"For {where}, the network synchronizes if and only if\n{equations}."


def _polynomial_tex(text: str) -> str:
    """Return math-mode LaTeX for a polynomial in the parameters, written like `a*b^2 - 1`."""
    named = re.sub(r"(?<!\w)[^\W\d]\w*", lambda name: _parameter_tex(name[0]), text)
    return re.sub(r"\^(\d+)", r"^{\1}", named).replace("*", " ")
