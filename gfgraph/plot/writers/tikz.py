r"""A TikZ picture that compiles alone, that a paper can `\input`, and that an author can edit.

Each role has a style. Nodes have names, and whatever belongs to one is placed from its name.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.resources import files
from itertools import groupby

import numpy as np

from gfgraph.plot.scene.arrows import distances_along
from gfgraph.plot.scene.shapes import Edge, Label, Marker, Scene, Shape, Stroke, Style
from gfgraph.plot.scene.text import Span
from gfgraph.plot.theme import Theme
from gfgraph.plot.writers.identifiers import UniqueNames, is_cyclic, slug, split_node_labels
from gfgraph.present.tex import COMMANDS, SYMBOLS, escape_tex

_ANCHORS = {"left": "base west", "centre": "base", "right": "base east"}
_FACES = {"roman": "{}", "italic": "\\textit{{{}}}", "bold": "\\textbf{{{}}}"}
_FORMS = {"disc": "circle", "rectangle": "rectangle", "pill": "rectangle"}
# Of two commands for one character, these are the ones that a picture uses.
_PREFERRED = {SYMBOLS[name]: f"\\{name}" for name in ("ne", "le", "ge", "to", "epsilon", "phi")}
_COMMANDS = COMMANDS | _PREFERRED | {"′": "{}'", "\u2003": "\\quad"}
_SHAPES_PER_PATH = 25  # TikZ takes quadratic time in the length of a path
_MOST_NAMED_DOTS = 1000  # a node takes TeX ten times the memory of a bare dot
_TOLERANCE = 0.6


def scene_to_tikz(scene: Scene, theme: Theme) -> str:
    """Return the scene as a TikZ file, which compiles alone and which a paper can input."""
    picture = _Picture(scene, theme)
    parts = {
        "BODY": "\n".join(picture.body()),
        "STYLES": "\n".join(
            f"  {name}/.style={{{keys}}}," for name, keys in picture.styles.items()
        ),
        "COLOURS": "\n".join(
            f"\\definecolor{{{name}}}{{HTML}}{{{theme.colour(colour)[1:].upper()}}}"
            for colour, name in picture.colours.items()
        ),
        "HEADS": "\n".join(sorted(picture.heads)),
        "PAPER": f"{scene.size.real + 0.1:.2f}bp,{scene.size.imag + 0.1:.2f}bp",
        "FAMILY": "\\sffamily" if theme.typeface.sans else "",
    }
    template = files(__package__).joinpath("picture.tex").read_text("utf-8")
    return re.sub("<([A-Z]+)>", lambda match: parts[match[1]], template)


class _Picture:
    """The writer of a picture's body, which gathers the colours, styles and arrowheads it uses."""

    def __init__(self, scene: Scene, theme: Theme) -> None:
        self.scene, self.theme = scene, theme
        self.colours: dict[str, str] = {}
        self.heads: set[str] = set()
        self._forms: dict[str, str] = {}
        self._inside, self._labels = split_node_labels(scene)
        self._nodes = self._named_markers()
        names = UniqueNames()
        self._names = {n: names.fresh(f"x{n}" if n[:1].isdigit() else n) for n in self._nodes}
        self._colour_names = UniqueNames()
        usual = Counter(shape.style for shape in scene.shapes if shape.style.role).most_common()
        self._roles = {style.role: self._tikz_keys(style) for style, _ in usual[::-1]}
        for name, text in self._inside.items():
            style = self._nodes[name].style
            if style.role and self._roles[style.role]["fill"] == self._tikz_keys(style)["fill"]:
                self._roles[style.role].setdefault("text", self._colour(text.colour))

    @property
    def styles(self) -> dict[str, str]:
        """The definition of each TikZ style that the picture uses, as {name: "key=value, ..."}.

        It is complete only once the generator `body()` has been run to its end.
        """
        roles = {_style_name(role): _option_list(self._roles[role]) for role in sorted(self._roles)}
        return {"gf cyclic": "", **roles, **{name: keys for keys, name in self._forms.items()}}

    def body(self) -> Iterator[str]:
        """Yield the TikZ commands that go inside the picture, for its nodes, paths and labels.

        Nodes come first, so that edges can name them, and a layer puts the edges behind. As it
        runs, it fills `colours`, `styles` and `heads` with what the commands need to have defined.
        """
        yield f"\\useasboundingbox (0,0) rectangle {_point(self.scene.size)};"
        behind, placed = list[Shape](), set[str]()
        for shape in self.scene.shapes:
            if not isinstance(shape, Marker):
                behind.append(shape)
            elif shape.node and shape.node.name in self._nodes:
                placed.add(shape.node.name)
                yield self._node(shape, shape.node.name)
            elif shape.about in placed:
                yield self._decoration(shape)
            else:
                behind.append(shape)
        yield "\\begin{pgfonlayer}{gfbehind}"
        if self.theme.ground not in (None, "#FFFFFF"):
            yield f"\\fill[{self._colour('ground')}] (0,0) rectangle {_point(self.scene.size)};"
        for (_, tied), run in groupby(behind, lambda s: (self._options(s), self._is_attached(s))):
            shapes = list(run)
            yield from map(self._attached_command, shapes) if tied else self._batched_paths(shapes)
        yield "\\end{pgfonlayer}"
        yield from map(self._label, self._labels)

    def _named_markers(self) -> dict[str, Marker]:
        """Return the markers that become named TikZ nodes, by the name of their node.

        A name that several markers share is left out. If over 1,000 markers stand for nodes, so are
        those without a label inside.
        """
        pairs = [(s.node.name, s) for s in self.scene.shapes if isinstance(s, Marker) and s.node]
        counts = Counter(name for name, _ in pairs)
        few = len(pairs) <= _MOST_NAMED_DOTS
        return {n: m for n, m in pairs if counts[n] == 1 and (few or n in self._inside)}

    def _colour(self, colour: str | None) -> str:
        """Return the TeX name for a theme's colour, such as "gf_ink" for "ink"; "none" for None.

        The name is recorded in `self.colours`, so that the file will define it.
        """
        if colour is None:
            return "none"
        if colour not in self.colours:
            self.colours[colour] = self._colour_names.fresh(f"gf {colour}").replace("-", "_")
        return self.colours[colour]

    def _tikz_keys(self, style: Style) -> dict[str, str]:
        """Return the values of "draw", "line width", "fill" and "dash pattern" for a style in TikZ.

        A missing colour is "none". The width is "" without a line, and the pattern "" without
        dashes. The colours are recorded in `self.colours`.
        """
        dashes = (f"{('on', 'off')[i % 2]} {length:.3g}bp" for i, length in enumerate(style.dashes))
        return {
            "draw": self._colour(style.line),
            "line width": f"{style.width:.3g}bp" if style.line else "",
            "fill": self._colour(style.fill),
            "dash pattern": " ".join(dashes),
        }

    def _options(self, shape: Shape, text: Label | None = None) -> str:
        """Return the TikZ options of a shape, including the colour of the label `text` inside it.

        They are separated by commas: the named style for `shape.style.role`, such as "gf
        transient", then the keys that differ from it, and for a cyclic state "gf cyclic", which an
        author may define. A shape without a role gets only its own keys.
        """
        keys = self._tikz_keys(shape.style) | ({"text": self._colour(text.colour)} if text else {})
        if not (role := shape.style.role):
            return _option_list(keys)
        own = [f"{key}={v}" for key, v in keys.items() if v != self._roles[role].get(key)]
        own = ["solid" if entry == "dash pattern=" else entry for entry in own]
        options = [_style_name(role), *(entry for entry in own if entry[-1] != "=")]
        if isinstance(shape, Marker) and shape.node and is_cyclic(shape.node):
            options.append("gf cyclic")
        return ", ".join(options)

    def _shape_style(self, marker: Marker) -> str:
        """Return the name of the TikZ style for the marker's form and size, defining it if new."""
        keys = _FORMS.get(marker.form, f"gf{marker.form}")
        keys += f", minimum width={marker.size.real:.1f}bp, minimum height={marker.size.imag:.1f}bp"
        if marker.form == "pill":
            keys += f", rounded corners={marker.rounding:.1f}bp"
        if keys not in self._forms:
            count = sum(name.startswith(f"gf {marker.form}") for name in self._forms.values())
            self._forms[keys] = f"gf {marker.form} {count + 1}" if count else f"gf {marker.form}"
        return self._forms[keys]

    def _node(self, marker: Marker, name: str) -> str:
        """Return the TikZ command that places a marker as a named node, with any label inside it.

        `name` is `marker.node.name`, and must be a key of `self._nodes`.
        """
        text = self._inside.get(name)
        content = f"\\gfcentred{_text_arguments(text)}" if text else ""
        options = f"{self._shape_style(marker)}, {self._options(marker, text)}"
        return f"\\node[{options}] ({self._names[name]}) at {_point(marker.at)} {{{content}}};"

    def _decoration(self, marker: Marker) -> str:
        """Return the TikZ command for a marker, such as a halo, that moves with a named node."""
        place = self._relative_point(str(marker.about), marker.at)
        return f"\\node[{self._shape_style(marker)}, {self._options(marker)}] at {place} {{}};"

    def _relative_point(self, name: str, point: complex) -> str:
        """Return the TikZ coordinate of a point, written so that it moves with the named node."""
        shift = point - self._nodes[name].at
        shifted = f"[shift={{{_point(shift)}}}]" if abs(shift) > 0.01 else ""
        return f"({shifted}{self._names[name]}.center)"

    def _joins_nodes(self, edge: object) -> bool:
        return isinstance(edge, Edge) and edge.source in self._nodes and edge.target in self._nodes

    def _is_attached(self, shape: Shape) -> bool:
        """Return whether the shape belongs to named nodes, and so is placed from their names."""
        if isinstance(shape, Marker):
            return shape.about in self._nodes
        return self._joins_nodes(shape.edge or shape.about)

    def _attached_command(self, shape: Shape) -> str:
        """Return the TikZ command for a shape, written so that it moves with its nodes.

        `shape` must be a marker whose `about` is a key of `self._nodes`, or a stroke whose `edge`,
        or else `about`, is an `Edge` between two such nodes. The declaration of any arrowhead that
        it needs is added to `self.heads`.
        """
        if isinstance(shape, Marker):
            return self._decoration(shape)
        options = self._options(shape)
        if shape.edge and shape.edge.head != "normal":
            name, declaration = _declare_head(shape, shape.edge.head)
            self.heads.add(declaration)
            options += f", -{name}"
        elif shape.head:
            tenths = 2 * round(5 * abs(shape.head[0] - (shape.head[1] + shape.head[2]) / 2))
            self.heads.add(f"\\gfhead{{{tenths}}}{{{0.08 * tenths:.2f}}}")
            options += f", -gfhead{tenths}"
        return f"\\path[{options}] {self._edge_path(shape)};"

    def _edge_path(self, stroke: Stroke) -> str:
        """Return the TikZ path of a stroke between two named nodes.

        It runs from name to name where one line or curve will do, and else through points that move
        with them. The stroke's `edge`, or else its `about`, must be an edge between two such nodes.
        """
        edge = stroke.edge or stroke.about
        assert edge
        source, target = edge.source, edge.target
        start, end = self._nodes[source].at, self._nodes[target].at
        trace = np.array([*stroke.trace(), *stroke.head[:1]])
        first, last = f"({self._names[source]})", f"({self._names[target]})"
        if start != end:
            if (abs(((trace - start) / (end - start)).imag) * abs(end - start) < 0.2).all():
                return f"{first} -- {last}"
            if stroke.curved and (handles := _fit_bezier(trace, start, end)):
                out, back = map(_point, handles)
                return f"{first} .. controls +{out} and +{back} .. {last}"
        points = list(stroke.points)
        if stroke.head:
            points[-1] = stroke.head[0]
        half = len(points) // 2
        tied = [self._relative_point(source, point) for point in points[:half]]
        tied += [self._relative_point(target, point) for point in points[half:]]
        return _line(tied, stroke.curved)

    def _batched_paths(self, shapes: list[Shape]) -> Iterator[str]:
        """Yield TikZ path commands that paint the shapes at fixed places, then their arrowheads.

        `shapes` must not be empty, and all take the style of the first. A command holds at most 25.
        """
        heads = [_polygon(s.head) for s in shapes if isinstance(s, Stroke) and s.head]
        for options, outlines in (
            (self._options(shapes[0]), [_outline(shape) for shape in shapes]),
            (f"fill={self._colour(shapes[0].style.line)}", heads),
        ):
            for start in range(0, len(outlines), _SHAPES_PER_PATH):
                body = "\n  ".join(outlines[start : start + _SHAPES_PER_PATH])
                yield f"\\path[{options}] {body};"

    def _label(self, text: Label) -> str:
        """Return the TikZ command that sets a label at its position.

        If `text.about` is a named node of the picture, or an edge between such nodes, the position
        is written relative to them, so that the label follows when they are moved.
        """
        place = _point(text.at)
        if isinstance(text.about, Edge) and self._joins_nodes(text.about):
            ends = dict.fromkeys((text.about.source, text.about.target))
            shift = text.at - sum(self._nodes[end].at for end in ends) / len(ends)
            weights = ",".join(f"{self._names[end]}=1" for end in ends)
            place = f"([shift={{{_point(shift)}}}]barycentric cs:{weights})"
        elif isinstance(text.about, str) and text.about in self._nodes:
            place = self._relative_point(text.about, text.at)
        options = f"gf text, anchor={_ANCHORS[text.align]}, text={self._colour(text.colour)}"
        if text.turned:
            options += ", rotate=90"
        return f"\\node[{options}] at {place} {{\\gftext{_text_arguments(text)}}};"


def _declare_head(stroke: Stroke, kind: str) -> tuple[str, str]:
    """Return the name and the TeX declaration of an arrow tip in the shape of the stroke's head.

    The stroke must have a head. `kind` is "tee" or "diamond", and becomes part of the name.
    """
    corners = np.array(stroke.head) - stroke.points[-1]
    corners = np.round(corners * abs(corners[0]) / corners[0] + 1e-4 + 1e-4j, 1)
    name = f"gf{kind}{round(10 * np.ptp(corners.imag))}"
    first, *rest = (f"{{{at.real:.1f}bp}}{{{at.imag:.1f}bp}}" for at in corners)
    outline = "\\gfcorner".join([f"\\pgfpathmoveto{{\\pgfpoint{first}}}", *rest])
    return name, (
        f"\\pgfdeclarearrow{{name={name},\n"
        f"  setup code={{\\pgfarrowssettipend{{{corners[0].real + 1.2:.1f}bp}}}},\n"
        f"  drawing code={{{outline}\\pgfusepathqfill}}}}"
    )


def _fit_bezier(trace: np.ndarray, start: complex, end: complex) -> tuple[complex, complex] | None:
    """Return the two controls of one Bézier from `start` to `end` that follows `trace`, or None.

    `trace` is a one-dimensional complex array of positions x + yj along the edge between the two
    nodes' rims, and `start` and `end` are their centres, all in points. The controls are offsets
    from `start` and from `end`. It is None if the best fit strays by over 0.6 points plus 1% of the
    length or turns backward, or if `trace` begins or ends at a centre.
    """
    out, back = trace[0] - start, trace[-1] - end
    if not (out and back):
        return None
    along = distances_along(trace)
    t = along / along[-1]
    first, second = 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t)
    rest = trace - ((1 - t) ** 3 + first) * trace[0] - (t**3 + second) * trace[-1]
    terms = np.array([first * out, second * back])
    reach = np.linalg.lstsq(terms.view(float).T, rest.view(float))[0]
    if reach.min() <= 0 or abs(reach @ terms - rest).max() > _TOLERANCE + along[-1] / 100:
        return None
    return out * (1 + reach[0]), back * (1 + reach[1])


def _style_name(role: str) -> str:
    return "gf " + slug(role).replace("-", " ")


def _option_list(keys: dict[str, str]) -> str:
    return ", ".join(f"{key}={value}" for key, value in keys.items() if value not in ("", "none"))


def _outline(shape: Shape) -> str:
    """Return the TikZ path that outlines a shape at its fixed place, without any arrowhead.

    Coordinates are the scene's own, in points.
    """
    if isinstance(shape, Stroke):
        return _line([_point(point) for point in shape.points], shape.curved)
    if shape.form == "disc":
        return f"{_point(shape.at)} circle ({shape.size.real / 2:.2f}bp)"
    box = f"{_point(shape.at - shape.size / 2)} rectangle {_point(shape.at + shape.size / 2)}"
    if shape.form == "pill":
        return f"{{[rounded corners={shape.rounding:.2f}bp] {box}}}"
    return box if shape.form == "rectangle" else _polygon(shape.corners())


def _line(points: list[str], curved: bool) -> str:
    """Return the TikZ path through `points`, which are TikZ coordinates such as "(1,2)".

    The segments are straight, unless `curved`. Then there must be 3k + 1 points: the start, and for
    each cubic Bézier curve its two controls and its end.
    """
    if not curved:
        return " -- ".join(points)
    pieces = zip(points[1::3], points[2::3], points[3::3], strict=True)
    return points[0] + "".join(f" .. controls {a} and {b} .. {end}" for a, b, end in pieces)


def _polygon(corners: Sequence[complex]) -> str:
    return " -- ".join([*map(_point, corners), "cycle"])


def _text_arguments(text: Label) -> str:
    """Return the three braced arguments of the macro `gftext`: the width, font size and text."""
    size = max(span.size for span in text.spans)
    return f"{{{text.width + 0.8:.2f}}}{{{size:.4g}}}{{{''.join(map(_span_tex, text.spans))}}}"


def _span_tex(span: Span) -> str:
    """Return the TeX for a span of text, escaped, in its face and at its height."""
    letters = (
        f"\\ensuremath{{{{{_COMMANDS[letter]}}}}}" if letter in _COMMANDS else escape_tex(letter)
        for letter in span.text
    )
    text = _FACES[span.font.face].format("".join(letters))
    if span.rise:
        text = f"\\raisebox{{{span.rise:.2f}bp}}{{\\gfsize{{{span.size:.4g}}}{text}}}"
    return f"{text}\\hspace{{{span.kern * span.size:.2f}bp}}" if span.kern else text


def _point(point: complex) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"
