"""SVG whose text stays text, and carries the letters that it needs."""

from __future__ import annotations

import base64
import hashlib
import html
import io
import re
from dataclasses import replace

from fontTools.ttLib import TTFont

from gfgraph.plot.scene.fonts import FAMILY, STIX, Face
from gfgraph.plot.scene.shapes import Label, Scene
from gfgraph.plot.scene.text import Span
from gfgraph.plot.writers.canvas import quiet_fonts, rendered

# For programs that ignore embedded fonts: these have nearly the widths of STIX.
_STAND_INS = "'Times New Roman', Times, 'Liberation Serif', 'Latin Modern Roman', serif"
_FACE_RULES = {"roman": "", "italic": "font-style:italic;", "bold": "font-weight:bold;"}
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}
_WORDS = re.compile(r"(<(?:text|tspan)\b[^>]*>)([^<]+)")


def svg_of(scene: Scene, title: str) -> str:
    """One `<svg>` element without ids or global styles, so that a page may hold several."""
    svg = rendered(replace(scene, labels=[]), "svg").decode()
    svg = re.sub(r"<defs>.*?</defs>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL)
    svg = re.sub(r'<g id="[^"]*"', "<g", svg)
    svg = re.sub(r'(?<=<path) d="[^"]*"', lambda path: _shortened(path[0]), svg)
    opening = f' role="img" stroke-linejoin="round">\n <title>{html.escape(title, False)}</title>'
    lines = "\n".join(_line(text) for text in scene.labels)
    words = f'<g font-family="{FAMILY}" text-rendering="geometricPrecision">\n{lines}\n</g>\n</svg>'
    return with_fonts(svg.replace(">", opening, 1).replace("</svg>", words))


def with_fonts(svg: str) -> str:
    """Embed the STIX letters that the text uses."""
    letters: dict[Face, set[str]] = {}
    for tag, content in _WORDS.findall(svg):
        face: Face = "italic" if "italic" in tag else "bold" if "bold" in tag else "roman"
        letters.setdefault(face, set()).update(html.unescape(content))
    fonts = {face: _subset(face, "".join(sorted(used))) for face, used in sorted(letters.items())}
    # Figures on one page must not share a font name, since each embeds other letters.
    name = "gfgraph-" + hashlib.sha256("".join(fonts.values()).encode()).hexdigest()[:8]
    rules = "".join(
        f"@font-face{{font-family:'{name}';{_FACE_RULES[face]}src:url(data:font/ttf;base64,{data})}}"
        for face, data in fonts.items()
    )
    families = f"font-family=\"'{name}', {FAMILY}, {_STAND_INS}\""
    svg = re.sub(f'font-family="{FAMILY}"(?=[^<>]*>)', families, svg)
    return svg.replace("</svg>", f"<style>{rules}</style>\n</svg>")


def _line(text: Label) -> str:
    """Matplotlib would place each span alone, and they would collide in any other font."""
    x, y = f"{text.at.real:.2f}", f"{text.at.imag:.2f}"
    turn = f' transform="rotate(-90 {x} {y})"' if text.turned else ""
    place = f'x="{x}" y="{y}" text-anchor="{_ANCHORS[text.align]}" fill="{text.colour}"{turn}'
    if len(text.spans) == 1 and not text.spans[0].rise:
        return _element("text", f"{place} ", text.spans[0])
    rises = [0.0, *(span.rise for span in text.spans)]
    spans = (
        _element("tspan", f'dy="{before - span.rise:.2f}" ' * (before != span.rise), span)
        for before, span in zip(rises, text.spans, strict=False)
    )
    return f'<text {place} xml:space="preserve">{"".join(spans)}</text>'


def _element(tag: str, attributes: str, span: Span) -> str:
    style = f"{_FACE_RULES[span.font.face]}font-size:{span.size:.4g}px"
    return f'<{tag} {attributes}style="{style}">{html.escape(span.text, False)}</{tag}>'


def _shortened(path: str) -> str:
    """A hundredth of a point is finer than any printer."""
    return " " + " ".join(re.sub(r"(?<=\.\d\d)\d+", "", path).split())


def _subset(face: Face, letters: str) -> str:
    from fontTools import subset

    options = subset.Options(hinting=False, layout_features=["kern"], name_IDs=[0, 1, 2, 13])
    file = io.BytesIO()
    with quiet_fonts(), TTFont(STIX[face].path, recalcTimestamp=False, lazy=True) as font:
        subsetter = subset.Subsetter(options)
        subsetter.populate(text=letters)
        subsetter.subset(font)
        font.save(file)
    return base64.b64encode(file.getvalue()).decode()
