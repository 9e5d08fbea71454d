"""SVG whose text stays text, and carries the letters that it needs."""

from __future__ import annotations

import base64
import hashlib
import io
from collections.abc import Sequence
from functools import cache
from html import escape
from itertools import groupby

from fontTools.ttLib import TTFont

from gfgraph.plot.scene.fonts import Font, quiet_fonts
from gfgraph.plot.scene.shapes import Ink, Label, Marker, Scene, Shape, Stroke
from gfgraph.plot.scene.text import Span
from gfgraph.plot.theme import Theme
from gfgraph.plot.writers.naming import Names, is_cyclic, slug, take_node_labels

# For programs that ignore embedded fonts: these have nearly the same widths.
_SERIFS = "'Times New Roman', Times, 'Liberation Serif', 'Latin Modern Roman', serif"
_SANS_SERIFS = "Verdana, 'Bitstream Vera Sans', sans-serif"
_FACE_RULES = {"roman": "", "italic": "font-style:italic;", "bold": "font-weight:bold;"}
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}


def svg_of(scene: Scene, theme: Theme, title: str, *, inline: bool = False) -> str:
    """One `<svg>` element. If `inline`, it has no ids or classes, so a page may hold several."""
    writer = _Writer(scene, theme, inline)
    width, height = f"{scene.size.real:.2f}", f"{scene.size.imag:.2f}"
    name, rules = _embedded_fonts(scene, theme)
    family = "".join(c for c in theme.typeface.roman.family if c.isalnum() or c in " -")
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" role="img" stroke-linejoin="round" '
        f"font-family=\"'{name}', '{family}', {_SANS_SERIFS if theme.typeface.sans else _SERIFS}\" "
        'text-rendering="geometricPrecision">',
        f"<title>{escape(title, False)}</title>",
    ]
    if theme.ground:
        tags = writer.tags(None, ["ground"])
        lines.append(f'<rect{tags} width="{width}" height="{height}" fill="{theme.ground}"/>')
    for ink, batch in scene.batches():
        for named, run in groupby(batch, key=writer.is_named):
            shapes = list(run)
            lines += map(writer.named, shapes) if named else [writer.group(shapes, ink)]
    lines += map(writer.text, writer.free_labels)
    return "\n".join([*lines, f"<style>{rules}</style>", "</svg>\n"])


class _Writer:
    def __init__(self, scene: Scene, theme: Theme, inline: bool) -> None:
        self.colour, self.inline, self.ids = cache(theme.colour), inline, Names()
        self.node_labels, self.free_labels = (
            ({}, scene.labels) if inline else take_node_labels(scene)
        )

    def is_named(self, shape: Shape) -> bool:
        return not self.inline and bool(shape.node if isinstance(shape, Marker) else shape.edge)

    def named(self, shape: Shape) -> str:
        if isinstance(shape, Stroke) and shape.edge:
            name = f"edge {shape.edge.source} to {shape.edge.target}"
            return self.group([shape], shape.ink, name, ["edge"])
        assert isinstance(shape, Marker) and shape.node
        facts = dict(shape.node.facts)
        classes = ["node", "cyclic"] if is_cyclic(shape.node) else ["node"]
        classes += [f"depth {facts['depth']}"] if "depth" in facts else []
        text = self.node_labels.get(shape.node.name)
        inner = self.text(text, ' stroke="none"') if text else ""
        return self.group([shape], shape.ink, f"node {shape.node.name}", classes, inner)

    def group(
        self,
        shapes: list[Shape],
        ink: Ink,
        name: str | None = None,
        classes: Sequence[str] = (),
        inner: str = "",
    ) -> str:
        """The ink is in attributes of the outermost element, so any rule of CSS overrides it."""
        attributes = self.tags(name, [*classes, ink.role]) + self._paint(ink)
        outline = "".join(map(_outline, shapes))
        if heads := "".join(_polygon(s.head) for s in shapes if isinstance(s, Stroke) and s.head):
            paint = self.tags(None, ["arrowhead"]) + self._paint(Ink(fill=ink.line))
            inner += f'<path{paint} stroke="none" d="{heads}"/>'
        if inner:
            return f'<g{attributes}><path d="{outline}"/>{inner}</g>'
        return f'<path{attributes} d="{outline}"/>'

    def tags(self, name: str | None, classes: Sequence[str]) -> str:
        if self.inline:
            return ""
        listed = " ".join(dict.fromkeys(slug(words) for words in classes if words))
        identifier = f' id="{self.ids.fresh(name)}"' if name else ""
        return f'{identifier} class="{listed}"' if listed else identifier

    def text(self, text: Label, attributes: str = "") -> str:
        """One element for the line, since spans placed alone would collide in any other font."""
        x, y = f"{text.at.real:.2f}", f"{text.at.imag:.2f}"
        attributes = (
            f'{self.tags(None, ["label"])} x="{x}" y="{y}" text-anchor="{_ANCHORS[text.align]}" '
            f'fill="{self.colour(text.colour)}"{attributes}'
        )
        if text.turned:
            attributes += f' transform="rotate(-90 {x} {y})"'
        if len(text.spans) == 1 and not text.spans[0].rise:
            return _element("text", attributes, text.spans[0])
        rises = [0.0, *(span.rise for span in text.spans)]
        spans = (
            _element(
                "tspan", f' dy="{before - span.rise:.2f}"' if before != span.rise else "", span
            )
            for before, span in zip(rises, text.spans, strict=False)
        )
        return f'<text{attributes} xml:space="preserve">{"".join(spans)}</text>'

    def _paint(self, ink: Ink) -> str:
        paint = f' fill="{self.colour(ink.fill) if ink.fill else "none"}"'
        if ink.line:
            paint += f' stroke="{self.colour(ink.line)}" stroke-width="{ink.width:.3g}"'
        dashes = " ".join(f"{length:.3g}" for length in ink.dashes)
        return f'{paint} stroke-dasharray="{dashes}"' if dashes else paint


def _outline(shape: Shape) -> str:
    if isinstance(shape, Stroke):
        first, *rest = map(_point, shape.points)
        return f"M{first}{'C' if shape.curved else 'L'}{' '.join(rest)}"
    if shape.form == "disc":
        radius = shape.size.real / 2
        half = f"a{radius:.2f} {radius:.2f} 0 0 1 "
        across = f"{2 * round(radius, 2):.2f} 0"
        return f"M{_point(shape.at - radius)}{half}{across}{half}-{across}Z"
    if shape.form != "pill":
        return _polygon(shape.corners())
    r, path = shape.rounding, ""
    for corner, way in zip(shape.corners(), (1, 1j, -1, -1j), strict=True):
        path += f"{'L' if path else 'M'}{_point(corner + 1j * way * r)}"
        path += f"A{r:.2f} {r:.2f} 0 0 1 {_point(corner + way * r)}"
    return path + "Z"


def _polygon(corners: Sequence[complex]) -> str:
    return f"M{' '.join(map(_point, corners))}Z"


def _point(point: complex) -> str:
    """A hundredth of a point is finer than any printer."""
    return f"{point.real:.2f},{point.imag:.2f}"


def _element(tag: str, attributes: str, span: Span) -> str:
    style = f"{_FACE_RULES[span.font.face]}font-size:{span.size:.4g}px"
    return f'<{tag}{attributes} style="{style}">{escape(span.text, False)}</{tag}>'


def _embedded_fonts(scene: Scene, theme: Theme) -> tuple[str, str]:
    """A name for the typeface's letters that are used, and the rules that hold them."""
    letters: dict[Font, set[str]] = {}
    for span in (span for text in scene.labels for span in text.spans):
        if span.font in theme.typeface:
            letters.setdefault(span.font, set()).update(span.text)
    fonts = {font.face: _subset(font, "".join(sorted(used))) for font, used in letters.items()}
    # Figures on one page must not share a font name, since each embeds other letters.
    name = "gfgraph-" + hashlib.sha256("".join(fonts.values()).encode()).hexdigest()[:8]
    return name, "".join(
        f"@font-face{{font-family:'{name}';{_FACE_RULES[face]}src:url(data:font/ttf;base64,{data})}}"
        for face, data in fonts.items()
    )


def _subset(font: Font, letters: str) -> str:
    from fontTools import subset

    options = subset.Options(hinting=False, layout_features=["kern"], name_IDs=[0, 1, 2, 13])
    options.drop_tables += ["MATH"]
    file = io.BytesIO()
    with quiet_fonts(), TTFont(font.path, recalcTimestamp=False, lazy=True, fontNumber=0) as data:
        subsetter = subset.Subsetter(options)
        subsetter.populate(text=letters)
        subsetter.subset(data)
        data.save(file)
    return base64.b64encode(file.getvalue()).decode()
