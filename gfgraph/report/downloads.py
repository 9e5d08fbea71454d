"""The files that a reader can take out of the page. Each is a link that needs no script."""

from __future__ import annotations

import base64
import gzip
import json
import re
from collections.abc import Iterator
from html import escape

from gfgraph.analysis import Analysis
from gfgraph.core.errors import InputError, LimitError
from gfgraph.io.writers.writing import system_text
from gfgraph.models import Model
from gfgraph.plot.drawing import Drawing
from gfgraph.plot.writers.canvas import render_bytes
from gfgraph.plot.writers.svg import scene_to_svg
from gfgraph.plot.writers.tikz import scene_to_tikz

_TYPES = {"svg": "image/svg+xml", "pdf": "application/pdf", "json": "application/json"}
_LONGEST_UNPACKED = 100_000


def figure_links(drawing: Drawing, model: Model) -> str:
    """Return HTML links that download a figure as SVG, PDF and TikZ, as `gfgraph draw` writes it.

    `model` gives the files their name. A figure too large for TikZ gets the reason in place of that
    link.
    """
    scene, theme, stem = drawing.scene, drawing.theme, f"{_file_stem(model)}-{drawing.view}"
    links = [
        _download_link("SVG", f"{stem}.svg", scene_to_svg(scene, theme, drawing.title)),
        _download_link("PDF", f"{stem}.pdf", render_bytes(drawing.frames, theme, "pdf")),
    ]
    try:
        links.append(_download_link("TikZ", f"{stem}.tex", scene_to_tikz(scene, theme)))
    except LimitError as reason:
        links.append(f"No TikZ: {escape(str(reason))}.")
    return f'<span class="files">{" ".join(links)}</span>'


def files_html(result: Analysis) -> str:
    """Return the HTML of the report's Files section."""
    return "\n".join(_file_section_blocks(result))


def _file_section_blocks(result: Analysis) -> Iterator[str]:
    """Yield HTML blocks: links to the system file, JSON and LaTeX, and the LaTeX to copy.

    A file that cannot be made gets a paragraph with the reason.
    """
    stem, links, absent, latex = _file_stem(result.model), [], [], None
    try:
        links.append(
            _download_link("System file", f"{stem}.toml", system_text(result.model.source))
        )
    except InputError as reason:
        absent.append(f"No system file: {reason}.")
    links.append(
        _download_link(
            "Results as JSON", f"{stem}-results.json", json.dumps(result.to_dict()) + "\n"
        )
    )
    try:
        latex = result.to_latex() + "\n"
        links.append(_download_link("Derivation as LaTeX", f"{stem}-derivation.tex", latex))
    except InputError as reason:
        absent.append(f"No LaTeX: {reason}.")
    yield f'<p class="files">{" ".join(links)}</p>'
    yield from (f'<p class="absent">{escape(text)}</p>' for text in absent)
    if latex:
        yield (
            '<textarea id="latex" rows="8" readonly aria-label="LaTeX">'
            f"{escape(latex)}</textarea>\n"
            '<p class="scripted" hidden><button type="button" id="copy">Copy the LaTeX</button> '
            '<output id="copied"></output></p>'
        )


def _file_stem(model: Model) -> str:
    """Return the system's name in a form that is safe in a file's name."""
    return re.sub("[^a-z0-9]+", "-", (model.name or "").lower())[:40].strip("-") or "system"


def _download_link(label: str, name: str, content: str | bytes) -> str:
    """Return an HTML link, reading `label`, that saves `content` as a file called `name`.

    Neither `label` nor `name` is escaped. The content is in the link's address. A text of more than
    `_LONGEST_UNPACKED` bytes is compressed and `page.js` unpacks it; without scripts it is saved as
    a .gz file.
    """
    data = content.encode() if isinstance(content, str) else content
    kind = _TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    if isinstance(content, str) and len(data) > _LONGEST_UNPACKED:
        data, kind, name = gzip.compress(data, 6, mtime=0), "application/gzip", f"{name}.gz"
    address = f"data:{kind};base64,{base64.b64encode(data).decode()}"
    return f'<a download="{name}" href="{address}">{label}</a>'
