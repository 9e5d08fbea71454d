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
from gfgraph.plot.writers.canvas import rendered
from gfgraph.plot.writers.svg import svg_of
from gfgraph.plot.writers.tikz import tikz_of

_TYPES = {"svg": "image/svg+xml", "pdf": "application/pdf", "json": "application/json"}
_LONGEST_UNPACKED = 100_000


def figure_links(drawing: Drawing, model: Model) -> str:
    """The same files as `gfgraph draw` writes."""
    scene, theme, stem = drawing.scene, drawing.theme, f"{_stem(model)}-{drawing.view}"
    links = [
        _link("SVG", f"{stem}.svg", svg_of(scene, theme, drawing.title)),
        _link("PDF", f"{stem}.pdf", rendered(drawing.frames, theme, "pdf")),
    ]
    try:
        links.append(_link("TikZ", f"{stem}.tex", tikz_of(scene, theme)))
    except LimitError as reason:
        links.append(f"No TikZ: {escape(str(reason))}.")
    return f'<span class="files">{" ".join(links)}</span>'


def files_html(result: Analysis) -> str:
    return "\n".join(_files(result))


def _files(result: Analysis) -> Iterator[str]:
    stem, links, absent, latex = _stem(result.model), [], [], None
    try:
        links.append(_link("System file", f"{stem}.toml", system_text(result.model.source)))
    except InputError as reason:
        absent.append(f"No system file: {reason}.")
    links.append(
        _link("Results as JSON", f"{stem}-results.json", json.dumps(result.to_dict()) + "\n")
    )
    try:
        latex = result.to_latex() + "\n"
        links.append(_link("Derivation as LaTeX", f"{stem}-derivation.tex", latex))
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


def _stem(model: Model) -> str:
    return re.sub("[^a-z0-9]+", "-", (model.name or "").lower())[:40].strip("-") or "system"


def _link(label: str, name: str, content: str | bytes) -> str:
    """A long text is compressed. `page.js` unpacks it; without scripts it is saved as it is."""
    data = content.encode() if isinstance(content, str) else content
    kind = _TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    if isinstance(content, str) and len(data) > _LONGEST_UNPACKED:
        data, kind, name = gzip.compress(data, 6, mtime=0), "application/gzip", f"{name}.gz"
    address = f"data:{kind};base64,{base64.b64encode(data).decode()}"
    return f'<a download="{name}" href="{address}">{label}</a>'
