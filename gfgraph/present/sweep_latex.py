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
    """Return a LaTeX `tabular` with a row of counts for each sweep, below descriptive comments.

    `results` must not be empty, and may differ only in the field and the number and dimension of
    the agents. A sweep of parameters also lists the first 3 tuples of values at which the network
    synchronizes, and the equations that hold exactly at such values follow the table, where they
    are known. The LaTeX needs amsmath.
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
    """Return a clause, starting with `; `, that warns if a sweep was not fully confirmed.

    It says that algebra ran alone, or on how many networks it disagrees with enumeration. If both
    ran and agree, it is empty.
    """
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
    """Return a LaTeX table cell with the first parameter values at which a network synchronizes.

    `result` is a sweep of parameters. The cell has up to 3 tuples of values, and dots if there are
    more; or it reads `none`.
    """
    first = [f"${format_tuple(values)}$" for values in (result.solutions or ())[:_MOST_SOLUTIONS]]
    if result.synchronizing > len(first):
        first.append(r"\dots")
    return ", ".join(first) or "none"


def _condition_lines(results: Sequence[SweepSummary]) -> Iterator[str]:
    """Yield LaTeX sentences with the equations in the parameters that decide synchronization.

    `results` must not be empty. Sweeps that differ only in the field, and have the same equations,
    share a sentence. A sweep without parameters gives none, and nor does one whose equations are
    unknown or that needs none.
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
