"""The counts of one sweep or several as a LaTeX table, which needs only amsmath."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from gfgraph.core.numbers.integers import readable
from gfgraph.present.notes import warning_comments
from gfgraph.present.sweep_text import (
    Summary,
    agents_vary,
    count_table,
    description,
    fields_by_conditions,
    tupled,
)
from gfgraph.present.tex import escaped

_MOST_SOLUTIONS = 3


def sweeps_latex(results: Sequence[Summary]) -> str:
    """A row for each sweep; for parameters, also the first solutions and the conditions."""
    scope = results[0].scope
    columns = {
        f"${heading}$" if len(heading) == 1 else heading: [f"${_number(cell)}$" for cell in cells]
        for heading, cells in count_table(results).items()
    }
    if scope.parameters and not agents_vary(results):
        del columns["$n$"], columns["$m$"]
    alignment = "r" * len(columns)
    if scope.parameters:
        names = tupled([_name(name) for name in scope.parameters])
        columns[f"${names}$"] = list(map(_solutions, results))
        alignment += "l"
    rows = [" & ".join(row) + r" \\" for row in (columns, *zip(*columns.values(), strict=True))]
    lines = [
        r"% A table from gfgraph. It needs \usepackage{amsmath}.",
        *(f"% {escaped(description(result.scope))}{_caveat(result)}" for result in results),
        *warning_comments(note for result in results for note in result.notes),
        *([f"% The claim: {results[0].claim}"] if results[0].claim else []),
        *(rf"\begin{{tabular}}{{{alignment}}}", r"\hline", rows[0], r"\hline"),
        *rows[1:],
        *(r"\hline", r"\end{tabular}"),
    ]
    return "\n".join([*lines, *_conditions(results)])


def _caveat(result: Summary) -> str:
    if result.method != "both":
        return "; by the algebra alone, not cross-checked"
    return f"; the routes disagree on {len(result.disagreements):,}" * bool(result.disagreements)


def _number(text: str) -> str:
    return re.sub(r"\^(\d+)", r"^{\1}", text.replace(",", "{,}").replace("×", r"\times "))


def _name(name: str) -> str:
    if name == "alpha":
        return r"\alpha "
    indexed = re.fullmatch(r"([A-Za-z])_?([0-9]*)", name)
    if indexed is None:
        return rf"\text{{\textit{{{escaped(name)}}}}}"
    return f"{indexed[1]}_{{{indexed[2]}}}" if indexed[2] else indexed[1]


def _solutions(result: Summary) -> str:
    first = [f"${tupled(values)}$" for values in (result.solutions or ())[:_MOST_SOLUTIONS]]
    return ", ".join(first + [r"\dots"] * (result.synchronizing > len(first))) or "none"


def _conditions(results: Sequence[Summary]) -> Iterator[str]:
    if not results[0].scope.parameters:
        return
    for (conditions, agents), fields in fields_by_conditions(results).items():
        if conditions and not isinstance(conditions, str):
            orders = "$, $".join(_number(readable(field.order)) for field in fields)
            equations = " and ".join(f"${_polynomial(text)} = 0$" for text in conditions)
            yield "\n\\smallskip\\noindent"
            where = f"$n = {agents}$ and " * bool(agents) + f"$q = {orders}$"
            yield f"For {where}, the network synchronizes if and only if\n{equations}."


def _polynomial(text: str) -> str:
    named = re.sub(r"(?<!\w)[^\W\d]\w*", lambda name: _name(name[0]), text)
    return re.sub(r"\^(\d+)", r"^{\1}", named).replace("*", " ")
