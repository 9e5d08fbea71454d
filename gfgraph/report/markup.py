"""Prose, formulas and matrices as plain HTML, which needs no script and no font."""

from __future__ import annotations

import re
from html import escape
from importlib.resources import files
from itertools import groupby

from gfgraph.present.formulas import (
    LEFT_OUT,
    UPRIGHT,
    Display,
    Matrix,
    Step,
    Table,
    pieces,
    typeset,
)
from gfgraph.present.wording import printable

_MOST_ROWS = 32
_MOST_DIGITS = 2_500
_LONGEST_UNBROKEN = 24
_WIDEST_ON_PAPER = 95
"""In em of the smallest type in `print.css`."""

_TOKEN = re.compile(
    rf"(?P<script>[_^])(?:\{{(?P<group>[^{{}}]*)\}}|(?P<one>.))|\{{,\}}|\\[{{}}]|{UPRIGHT}|\d+|."
)
_SPELLINGS = {"{,}": ",", r"\{": "{", r"\}": "}", "-": "−", "ij": "<i>ij</i>", "⊤": "T"}


def asset(name: str) -> str:
    return files("gfgraph.report").joinpath("assets", name).read_text(encoding="utf-8")


def phrase_html(phrase: str) -> str:
    """A phrase from `wording`. Not for a user's text."""
    return prose_html(typeset(phrase))


def prose_html(prose: str) -> str:
    return "".join(_inline(text) if formula else escape(text) for formula, text in pieces(prose))


def steps_html(steps: list[Step]) -> str:
    return f'<ol class="steps">\n{"".join(map(_step, steps))}</ol>'


def scrolling(content: str, label: str) -> str:
    """A box that scrolls sideways in place of the page."""
    return f'<div class="scroll" role="group" aria-label="{escape(label)}">{content}</div>'


def _step(step: Step) -> str:
    blocks = [f"<h3>{prose_html(step.title)}</h3>"]
    for is_prose, parts in groupby(step.parts, lambda part: isinstance(part, str)):
        html = " ".join(prose_html(p) if isinstance(p, str) else _block(p) for p in parts)
        blocks.append(f"<p>{html}</p>" if is_prose else html)
    return "<li>" + "\n".join(blocks) + "</li>\n"


def _block(part: Display | Table) -> str:
    return _table(part) if isinstance(part, Table) else _display(part)


def _table(table: Table) -> str:
    def row(cells: tuple[str, ...], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(printable(c))}</{tag}>' for c in cells)}</tr>\n"

    caption = f"<p>{escape(printable(table.caption))}</p>"
    if not table.head:
        lines = "\n".join(escape(printable(line)) for (line,) in table.rows)
        return f"{caption}<pre>{lines}</pre>"
    head, body = row(table.head, "th"), "".join(row(cells, "td") for cells in table.rows)
    listing = f'<table class="listing"><thead>{head}</thead><tbody>{body}</tbody></table>'
    return caption + scrolling(listing, "Table")


def _inline(formula: str) -> str:
    unbroken = " unbroken" * (len(formula) <= _LONGEST_UNBROKEN)
    return f'<span class="math{unbroken}">{_formula(formula)}</span>'


def _formula(text: str) -> str:
    def token(match: re.Match[str]) -> str:
        if match["script"]:
            return _script(match["script"], match["group"] or match["one"])
        if match[0] in _SPELLINGS:
            return _SPELLINGS[match[0]]
        italic = len(match[0]) == 1 and match[0].isalpha() and match[0] != "ℤ"
        return f"<i>{match[0]}</i>" if italic else escape(match[0])

    return _TOKEN.sub(token, text)


def _script(sign: str, text: str) -> str:
    """The sign takes no room, but is copied with the text, so that λ^4 does not become λ4."""
    tag, unseen = "sub" if sign == "_" else "sup", '<span class="copied">{}</span>'.format
    bracketed = not (len(text) == 1 or text.isdigit() or (text[0] == "(" and text[-1] == ")"))
    before, after = unseen(sign + "(" * bracketed), unseen(")") * bracketed
    return f"<{tag}>{before}{_formula(text)}{after}</{tag}>"


def _display(display: Display) -> str:
    items = (_matrix(item) if isinstance(item, Matrix) else _equation(item) for item in display)
    return f'<div class="display math">{"".join(items)}</div>'


def _equation(formula: str, remark: str = "") -> str:
    if LEFT_OUT in formula:
        remark = "shortened; <code>gfgraph analyze --json</code> gives it all"
    return f"<div>{_formula(formula)}{f' <small>({remark})</small>' if remark else ''}</div>"


def _matrix(matrix: Matrix) -> str:
    entries = matrix.entries() if max(matrix.shape) <= _MOST_ROWS else []
    if not entries or sum(len(entry) for row in entries for entry in row) > _MOST_DIGITS:
        return _equation(matrix.outline, "too large to print")
    if matrix.shape == (1, 1):
        return _equation(f"{matrix.name} = {entries[0][0]}")

    def opening(tag: str, index: int) -> str:
        return f'<{tag} class="rule">' if matrix.starts_block(index) else f"<{tag}>"

    rows = "".join(
        opening("tr", i) + "".join(opening("td", j) + entry for j, entry in enumerate(row))
        for i, row in enumerate(entries)
    )
    table = f'<div class="brackets"><table>{rows}</table></div>'
    # Its width in em, from which paper takes the size of the type.
    width = 4 + sum(0.65 * max(map(len, column)) + 0.8 for column in zip(*entries, strict=True))
    name = f"<span>{_formula(matrix.name)} =</span>"
    wraps = " wraps" * (width > _WIDEST_ON_PAPER)
    named = f'<div class="matrix{wraps}" style="--ems:{width:.0f}">{name}{table}</div>'
    return scrolling(named, "Matrix " + re.sub("[_^{}]", "", matrix.name))
