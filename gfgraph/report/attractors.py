"""The report's section Attractors: each listed cycle, with a column for each coordinate."""

from __future__ import annotations

from html import escape

from gfgraph.analysis import Analysis
from gfgraph.analysis.run import MAX_ATTRACTORS
from gfgraph.core.numbers.integers import decimal_digits, format_integer
from gfgraph.core.results import Attractor
from gfgraph.models import Model
from gfgraph.present.attractors import coordinate_names, state_cells
from gfgraph.present.wording import escape_controls
from gfgraph.report.markup import phrase_html, scroll_box

_MOST_ROWS = 32
"""How many states of one cycle are shown."""
_MOST_LETTERS_ACROSS = 50
"""If the names of the coordinates have more letters than this in all, they run up the page."""


def attractors_html(result: Analysis) -> str:
    """Return the HTML of the report's Attractors section: a caption and a table of listed cycles.

    If `result` lists none, it is a paragraph with the reason, or an empty string if there is no
    reason to give, as when none were asked for. The column headings are turned to run up the page
    if the coordinates' names have more than 50 letters in all.
    """
    if not result.attractors:
        reason = result.why_not("attractors")
        return f"<p>Not computed: {phrase_html(reason)}.</p>" if reason else ""
    model, names = result.model, coordinate_names(result.model)
    head = "".join(
        f'<th scope="col"><span>{escape(escape_controls(name))}</span></th>'
        for name in ("Attractor", "Length", "Basin", *names)
    )
    cycles = "\n".join(_cycle_html(model, a, k) for k, a in enumerate(result.attractors, 1))
    kind = "listing upright" if sum(map(len, names)) > _MOST_LETTERS_ACROSS else "listing"
    # Its width in em, from which paper takes the size of the type.
    width = 20 + 0.7 * len(names) * (1 + len(decimal_digits(model.space.base - 1)))
    table = f'<table class="{kind}" style="--ems:{width:.0f}"><thead><tr>{head}</tr></thead>'
    caption = _caption_html(result, result.attractors)
    return f"<p>{caption}</p>\n{scroll_box(f'{table}{cycles}</table>', 'Attractors')}"


def _caption_html(result: Analysis, listed: tuple[Attractor, ...]) -> str:
    """Return HTML sentences that say how many of the system's cycles the table of attractors has.

    `listed` holds the cycles in the table, and must not be empty. If some are missing and there are
    at most `MAX_ATTRACTORS` in all, the text names the command that lists them all.
    """
    total = sum((result.cycles or {}).values())
    caption = "Every attractor is listed."
    if len(listed) != total:
        share = f"{len(listed):,} of the {format_integer(total)}" if total else "Some"
        caption = phrase_html(f"The table has {share} attractors.")
        if len(listed) < total <= MAX_ATTRACTORS:
            caption += f" <code>gfgraph report --attractors {total}</code> lists all."
    if listed[0].basin is None:
        return f"{caption} Each row steps to the next. Only enumeration gives the basins."
    return f"{caption} Each row steps to the next. The basin counts the states that end there."


def _cycle_html(model: Model, cycle: Attractor, number: int) -> str:
    """Return one cycle as an HTML `<tbody>`, with a row for each of its first 32 states.

    Three cells that span all the rows hold `number`, the cycle's place in the table from 1, its
    length, and the size of its basin or `?`. A last row counts any states left out. `cycle.states`
    must begin with the least state, which becomes the attribute `data-state` by which the page's
    scripts know the cycle.
    """
    is_boolean = model.space.base == 2 and not model.space.labels
    rows = []
    for state in cycle.states[:_MOST_ROWS]:
        cells = (escape(escape_controls(cell)) for cell in state_cells(model, state, packed=False))
        rows.append(
            "".join('<td class="on">1' if is_boolean and c == "1" else f"<td>{c}" for c in cells)
        )
    if cycle.length > len(rows):
        more = phrase_html(f"and {format_integer(cycle.length - len(rows))} more")
        rows.append(f'<td colspan="{len(cycle.states[0])}">{more}')
    basin = "?" if cycle.basin is None else format_integer(cycle.basin)
    heads = "".join(
        f'<th scope="rowgroup" rowspan="{len(rows)}">{phrase_html(text)}</th>'
        for text in (str(number), format_integer(cycle.length), basin)
    )
    least = ",".join(map(decimal_digits, cycle.states[0]))
    return f'<tbody data-state="{least}"><tr>{heads}{"<tr>".join(rows)}</tbody>'
