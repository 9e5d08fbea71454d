"""Write a scene as SVG whose text stays text, with the glyphs that it needs embedded."""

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
from gfgraph.plot.scene.shapes import Label, Marker, Scene, Shape, Stroke, Style
from gfgraph.plot.scene.text import Span
from gfgraph.plot.theme import Theme
from gfgraph.plot.writers.identifiers import UniqueNames, is_cyclic, slug, split_node_labels

# For programs that ignore embedded fonts: these have nearly the same widths.
_SERIFS = "'Times New Roman', Times, 'Liberation Serif', 'Latin Modern Roman', serif"
_SANS_SERIFS = "Verdana, 'Bitstream Vera Sans', sans-serif"
_FACE_RULES = {"roman": "", "italic": "font-style:italic;", "bold": "font-weight:bold;"}
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}


def scene_to_svg(scene: Scene, theme: Theme, title: str, *, inline: bool = False) -> str:
    """Return the scene as one `<svg>` element, with the plain text `title` as its `<title>`.

    If `inline`, it has no ids or classes, so that a page may hold several.
    """
    writer = _SvgWriter(scene, theme, inline)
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
    for style, batch in scene.batches():
        for named, run in groupby(batch, key=writer.has_id):
            shapes = list(run)
            lines += map(writer.graph_element, shapes) if named else [writer.group(shapes, style)]
    lines += map(writer.text, writer.free_labels)
    return "\n".join([*lines, f"<style>{rules}</style>", "</svg>\n"])


class _SvgWriter:
    """The writer of the elements of one scene, which gives each node and edge a unique id."""

    def __init__(self, scene: Scene, theme: Theme, inline: bool) -> None:
        self.colour, self.inline, self.ids = cache(theme.colour), inline, UniqueNames()
        self.node_labels, self.free_labels = (
            ({}, scene.labels) if inline else split_node_labels(scene)
        )

    def has_id(self, shape: Shape) -> bool:
        """Return whether the shape gets an element with an id, as a node or an edge does."""
        return not self.inline and bool(shape.node if isinstance(shape, Marker) else shape.edge)

    def graph_element(self, shape: Shape) -> str:
        """Return the SVG element of a graph's node or edge, with a fresh id and its CSS classes.

        The shape must be a marker whose `node` is set, or a stroke whose `edge` is. The label
        inside a node is part of its element.
        """
        if isinstance(shape, Stroke) and shape.edge:
            name = f"edge {shape.edge.source} to {shape.edge.target}"
            return self.group([shape], shape.style, name, ["edge"])
        assert isinstance(shape, Marker) and shape.node
        facts = dict(shape.node.facts)
        classes = ["node", "cyclic"] if is_cyclic(shape.node) else ["node"]
        classes += [f"depth {facts['depth']}"] if "depth" in facts else []
        text = self.node_labels.get(shape.node.name)
        inner = self.text(text, ' stroke="none"') if text else ""
        return self.group([shape], shape.style, f"node {shape.node.name}", classes, inner)

    def group(
        self,
        shapes: list[Shape],
        style: Style,
        name: str | None = None,
        classes: Sequence[str] = (),
        inner: str = "",
    ) -> str:
        """Return one element that paints all these shapes in the style, with their arrowheads.

        `name` gives its id, `classes` its CSS classes, and `inner` is further SVG to put inside it.
        The style is in attributes of the outermost element, so any rule of CSS overrides it.
        """
        attributes = self.tags(name, [*classes, style.role]) + self._style_attributes(style)
        outline = "".join(map(_path_data, shapes))
        if heads := "".join(_polygon(s.head) for s in shapes if isinstance(s, Stroke) and s.head):
            fill = self._style_attributes(Style(fill=style.line))
            paint = self.tags(None, ["arrowhead"]) + fill
            inner += f'<path{paint} stroke="none" d="{heads}"/>'
        if inner:
            return f'<g{attributes}><path d="{outline}"/>{inner}</g>'
        return f'<path{attributes} d="{outline}"/>'

    def tags(self, name: str | None, classes: Sequence[str]) -> str:
        """Return the `id` and `class` attributes of an element, each with a space before it.

        The id is made from `name`, and differs from all earlier ones; None gives no id. In it and
        in each class, characters other than ASCII letters and digits become hyphens. Empty or
        repeated classes are dropped. An SVG that is written `inline` gets neither, so the result is
        "".
        """
        if self.inline:
            return ""
        listed = " ".join(dict.fromkeys(slug(words) for words in classes if words))
        identifier = f' id="{self.ids.fresh(name)}"' if name else ""
        return f'{identifier} class="{listed}"' if listed else identifier

    def text(self, text: Label, attributes: str = "") -> str:
        """Return the SVG `<text>` element of a label, with any further `attributes`.

        These must start with a space, as in ` stroke="none"`. One element holds the whole line,
        since runs of text placed one by one would collide in any other font.
        """
        x, y = f"{text.at.real:.2f}", f"{text.at.imag:.2f}"
        attributes = (
            f'{self.tags(None, ["label"])} x="{x}" y="{y}" text-anchor="{_ANCHORS[text.align]}" '
            f'fill="{self.colour(text.colour)}"{attributes}'
        )
        if text.turned:
            attributes += f' transform="rotate(-90 {x} {y})"'
        if len(text.spans) == 1 and not text.spans[0].rise:
            return _span_element("text", attributes, text.spans[0])
        spans, rise, kern = [], 0.0, 0.0
        for span in text.spans:
            shifts = {"dx": kern, "dy": rise - span.rise}
            moves = "".join(f' {name}="{shift:.2f}"' for name, shift in shifts.items() if shift)
            spans.append(_span_element("tspan", moves, span))
            rise, kern = span.rise, span.kern * span.size
        return f'<text{attributes} xml:space="preserve">{"".join(spans)}</text>'

    def _style_attributes(self, style: Style) -> str:
        """Return the fill and stroke attributes of a style, each after a space."""
        paint = f' fill="{self.colour(style.fill) if style.fill else "none"}"'
        if style.line:
            paint += f' stroke="{self.colour(style.line)}" stroke-width="{style.width:.3g}"'
        dashes = " ".join(f"{length:.3g}" for length in style.dashes)
        return f'{paint} stroke-dasharray="{dashes}"' if dashes else paint


def _path_data(shape: Shape) -> str:
    """Return the `d` attribute of the path that outlines a shape, without any arrowhead."""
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
    """Return a point as "x,y", to a hundredth of a point, which is finer than any printer."""
    return f"{point.real:.2f},{point.imag:.2f}"


def _span_element(tag: str, attributes: str, span: Span) -> str:
    """Return a span as a `text` or `tspan` element with these attributes, its face and its size."""
    style = f"{_FACE_RULES[span.font.face]}font-size:{span.size:.4g}px"
    return f'<{tag}{attributes} style="{style}">{escape(span.text, False)}</{tag}>'


def _embedded_fonts(scene: Scene, theme: Theme) -> tuple[str, str]:
    """Return (font family name, CSS `@font-face` rules that embed the scene's glyphs under it).

    The name holds a hash of the glyphs, so that figures on one page do not clash. Only the theme's
    own typeface is embedded, and no fallback font.
    """
    letters: dict[Font, set[str]] = {}
    for span in (span for text in scene.labels for span in text.spans):
        if span.font in theme.typeface:
            letters.setdefault(span.font, set()).update(span.text)
    fonts = {font.face: _font_subset(font, "".join(sorted(used))) for font, used in letters.items()}
    # Figures on one page must not share a font name, since each embeds other letters.
    name = "gfgraph-" + hashlib.sha256("".join(fonts.values()).encode()).hexdigest()[:8]
    return name, "".join(
        f"@font-face{{font-family:'{name}';{_FACE_RULES[face]}src:url(data:font/ttf;base64,{data})}}"
        for face, data in fonts.items()
    )


def _font_subset(font: Font, letters: str) -> str:
    """Return in base64 a TrueType file with only these characters of the font."""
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
