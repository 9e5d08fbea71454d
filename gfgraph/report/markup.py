"""Prose, formulas and matrices as plain HTML, which needs no script and no font."""

from __future__ import annotations

import re
from html import escape
from importlib.resources import files
from itertools import groupby

from gfgraph.present.formulas import (
    LEFT_OUT,
    UPRIGHT_WORD,
    Display,
    Matrix,
    Step,
    Table,
    split_formulas,
    typeset,
)
from gfgraph.present.wording import escape_controls

_MOST_ROWS = 32
_MOST_DIGITS = 2_500
_LONGEST_UNBROKEN = 24
_WIDEST_ON_PAPER = 95
"""In em of the smallest type in `print.css`."""

_TOKEN = re.compile(
    rf"(?P<script>[_^])(?:\{{(?P<group>[^{{}}]*)\}}|(?P<one>.))|\{{,\}}|\\[{{}}]|{UPRIGHT_WORD}|\d+|."
)
_SPELLINGS = {"{,}": ",", r"\{": "{", r"\}": "}", "-": "−", "ij": "<i>ij</i>", "⊤": "T"}


def read_asset(name: str) -> str:
    """Return the text of the script, style sheet or template `name` in `assets`."""
    return files("gfgraph.report").joinpath("assets", name).read_text(encoding="utf-8")


def phrase_html(phrase: str) -> str:
    """Return HTML for a plain phrase, with its powers and fields set as formulas.

    It must not be a user's text, in which a dollar sign would open a formula.
    """
    return prose_html(typeset(phrase))


def prose_html(prose: str) -> str:
    """Return text as escaped HTML, with each formula between dollar signs set as mathematics.

    A formula is TeX with Unicode symbols in place of commands, such as `λ^{N-d} P_Q`.
    """
    return "".join(
        _inline_formula_html(text) if formula else escape(text)
        for formula, text in split_formulas(prose)
    )


def steps_html(steps: list[Step]) -> str:
    """Return the steps of a worked example as a numbered HTML list."""
    return f'<ol class="steps">\n{"".join(map(_step_html, steps))}</ol>'


def scroll_box(content: str, label: str) -> str:
    """Wrap the HTML `content` in a box that scrolls sideways, so that the page does not.

    `label` is the plain text by which a screen reader names the box.
    """
    return f'<div class="scroll" role="group" aria-label="{escape(label)}">{content}</div>'


def _step_html(step: Step) -> str:
    """Return one step of a worked example as an HTML `<li>`, with its title as a heading.

    Consecutive strings among its parts share a paragraph. Formulas and tables stand between these.
    """
    blocks = [f"<h3>{prose_html(step.title)}</h3>"]
    for is_prose, parts in groupby(step.parts, lambda part: isinstance(part, str)):
        html = " ".join(prose_html(p) if isinstance(p, str) else _block_html(p) for p in parts)
        blocks.append(f"<p>{html}</p>" if is_prose else html)
    return "<li>" + "\n".join(blocks) + "</li>\n"


def _block_html(part: Display | Table) -> str:
    return _table_html(part) if isinstance(part, Table) else _display_html(part)


def _table_html(table: Table) -> str:
    """Return a table's caption and its cells as HTML; one without headings is a `<pre>` listing."""

    def row(cells: tuple[str, ...], tag: str) -> str:
        return (
            f"<tr>{''.join(f'<{tag}>{escape(escape_controls(c))}</{tag}>' for c in cells)}</tr>\n"
        )

    caption = f"<p>{escape(escape_controls(table.caption))}</p>"
    if not table.head:
        lines = "\n".join(escape(escape_controls(line)) for (line,) in table.rows)
        return f"{caption}<pre>{lines}</pre>"
    head, body = row(table.head, "th"), "".join(row(cells, "td") for cells in table.rows)
    listing = f'<table class="listing"><thead>{head}</thead><tbody>{body}</tbody></table>'
    return caption + scroll_box(listing, "Table")


def _inline_formula_html(formula: str) -> str:
    classes = "math unbroken" if len(formula) <= _LONGEST_UNBROKEN else "math"
    return f'<span class="{classes}">{_formula_html(formula)}</span>'


def _formula_html(text: str) -> str:
    """Return HTML for a formula, with italic variables, subscripts and superscripts.

    `text` is TeX without dollar signs, with Unicode symbols in place of commands, such as `λ^{N-d}
    P_Q`. Braces must not be nested. A run of two or more letters, other than `ij`, stays upright.
    """

    def token(match: re.Match[str]) -> str:
        if match["script"]:
            return _sub_or_superscript(match["script"], match["group"] or match["one"])
        if match[0] in _SPELLINGS:
            return _SPELLINGS[match[0]]
        italic = len(match[0]) == 1 and match[0].isalpha() and match[0] != "ℤ"
        return f"<i>{match[0]}</i>" if italic else escape(match[0])

    return _TOKEN.sub(token, text)


def _sub_or_superscript(sign: str, text: str) -> str:
    """Return the formula `text` as an HTML subscript if `sign` is `_`, or a superscript if `^`.

    The sign takes no room, but is copied with the text, so that λ^4 does not become λ4.
    """
    tag, unseen = "sub" if sign == "_" else "sup", '<span class="copied">{}</span>'.format
    bracketed = not (len(text) == 1 or text.isdigit() or (text[0] == "(" and text[-1] == ")"))
    before, after = (unseen(f"{sign}("), unseen(")")) if bracketed else (unseen(sign), "")
    return f"<{tag}>{before}{_formula_html(text)}{after}</{tag}>"


def _display_html(display: Display) -> str:
    items = (
        _matrix_html(item) if isinstance(item, Matrix) else _equation_html(item) for item in display
    )
    return f'<div class="display math">{"".join(items)}</div>'


def _equation_html(formula: str, remark: str = "") -> str:
    if LEFT_OUT in formula:
        remark = "shortened; <code>gfgraph analyze --json</code> gives it all"
    return f"<div>{_formula_html(formula)}{f' <small>({remark})</small>' if remark else ''}</div>"


def _matrix_html(matrix: Matrix) -> str:
    """Return HTML for `name = [...]`, or for only the matrix's size if it is too large to print.

    That is past 32 rows or columns, or 2,500 digits in all. A 1 x 1 matrix is written as its entry.
    """
    entries = matrix.entries() if max(matrix.shape) <= _MOST_ROWS else []
    if not entries or sum(len(entry) for row in entries for entry in row) > _MOST_DIGITS:
        return _equation_html(matrix.outline, "too large to print")
    if matrix.shape == (1, 1):
        return _equation_html(f"{matrix.name} = {entries[0][0]}")

    def opening(tag: str, index: int) -> str:
        return f'<{tag} class="rule">' if matrix.starts_block(index) else f"<{tag}>"

    rows = "".join(
        opening("tr", i) + "".join(opening("td", j) + entry for j, entry in enumerate(row))
        for i, row in enumerate(entries)
    )
    table = f'<div class="brackets"><table>{rows}</table></div>'
    # Its width in em, from which paper takes the size of the type.
    width = 4 + sum(0.65 * max(map(len, column)) + 0.8 for column in zip(*entries, strict=True))
    name = f"<span>{_formula_html(matrix.name)} =</span>"
    wraps = " wraps" if width > _WIDEST_ON_PAPER else ""
    named = f'<div class="matrix{wraps}" style="--ems:{width:.0f}">{name}{table}</div>'
    return scroll_box(named, "Matrix " + re.sub("[_^{}]", "", matrix.name))
