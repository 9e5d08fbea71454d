"""A TikZ picture that compiles alone, and that a paper can `\\input` as it is."""

from __future__ import annotations

from collections.abc import Iterator

from gfgraph.plot.scene.shapes import Ink, Label, Marker, Scene, Shape, Stroke
from gfgraph.plot.scene.text import Span
from gfgraph.present.tex import escaped

_OPENING = r"""% Drawn by gfgraph. Compile this file with pdflatex, or \input it into a paper
% that has \usepackage{tikz,amssymb}.
\expandafter\ifx\csname @nodocument\endcsname\relax\def\gfgraphend{}\else
  \documentclass{article}
  \usepackage[papersize={SIZE},margin=0pt]{geometry}
  \usepackage{tikz,amssymb}
  \DeclareFontShape{OT1}{cmr}{m}{n}{<->cmr10}{}
  \DeclareFontShape{OT1}{cmr}{m}{it}{<->cmti10}{}
  \DeclareFontShape{OT1}{cmr}{bx}{n}{<->cmb10}{}
  \pagestyle{empty}\topskip=0pt
  \ifdefined\pdftrailerid\pdftrailerid{}\pdfinfoomitdate=1 \fi
  \def\gfgraphend{\end{document}}
  \begin{document}\noindent
\fi
\begin{tikzpicture}[x=1bp, y=-1bp, line join=round,
  every node/.style={inner sep=0pt, outer sep=0pt, font=\normalfont}]
\providecommand\mathbb{\mathbf}
% \gftext{room}{size}{text} uses the paper's font, condensed if that is wider than the room.
\def\gfsize#1{\fontsize{#1bp}{#1bp}\selectfont}
\def\gftext#1#2#3{\sbox0{\frenchspacing\gfsize{#2}#3}%
  \ifdim\wd0>#1bp\resizebox{#1bp}{\height}{\usebox0}\else\usebox0\fi}"""
_CLOSING = "\\end{tikzpicture}%\n\\gfgraphend%\n"
_ANCHORS = {"left": "base west", "centre": "base", "right": "base east"}
_FACES = {"roman": "{}", "italic": "\\textit{{{}}}", "bold": "\\textbf{{{}}}"}
_SHAPES_PER_PATH = 25  # TikZ takes quadratic time in the length of a path


def tikz_of(scene: Scene) -> str:
    inks = [shape.ink for shape in scene.shapes]
    colours = {text.colour for text in scene.labels}
    colours.update(colour for ink in inks for colour in (ink.line, ink.fill) if colour)
    paper = f"{scene.size.real + 0.1:.2f}bp,{scene.size.imag + 0.1:.2f}bp"
    lines = [_OPENING.replace("SIZE", paper)]
    lines += [f"\\definecolor{{{_name(c)}}}{{HTML}}{{{c[1:].upper()}}}" for c in sorted(colours)]
    lines.append(f"\\useasboundingbox (0,0) rectangle {_point(scene.size)};")
    for ink, shapes in scene.batches():
        lines += _paths([_outline(shape) for shape in shapes], ink)
        heads = [_polygon(s.head) for s in shapes if isinstance(s, Stroke) and s.head]
        lines += _paths(heads, Ink(fill=ink.line))
    lines += [_node(text) for text in scene.labels]
    return "\n".join([*lines, _CLOSING])


def _paths(outlines: list[str], ink: Ink) -> Iterator[str]:
    style = [f"draw={_name(ink.line)}", f"line width={ink.width:.3g}bp"] if ink.line else []
    if ink.fill:
        style.append(f"fill={_name(ink.fill)}")
    if ink.dashes:
        dashes = (f"{('on', 'off')[i % 2]} {length:.3g}bp" for i, length in enumerate(ink.dashes))
        style.append(f"dash pattern={' '.join(dashes)}")
    for start in range(0, len(outlines), _SHAPES_PER_PATH):
        body = "\n  ".join(outlines[start : start + _SHAPES_PER_PATH])
        yield f"\\path[{', '.join(style)}]\n  {body};"


def _outline(shape: Shape) -> str:
    if isinstance(shape, Marker):
        return _marker(shape)
    first, *rest = (_point(point) for point in shape.points)
    if not shape.curved:
        return " -- ".join([first, *rest])
    pieces = zip(rest[::3], rest[1::3], rest[2::3], strict=True)
    return first + "".join(f" .. controls {a} and {b} .. {end}" for a, b, end in pieces)


def _marker(marker: Marker) -> str:
    if marker.form == "disc":
        return f"{_point(marker.at)} circle ({marker.size.real / 2:.2f}bp)"
    box = f"{_point(marker.at - marker.size / 2)} rectangle {_point(marker.at + marker.size / 2)}"
    if marker.form == "pill":
        return f"{{[rounded corners={marker.rounding:.2f}bp] {box}}}"
    return box if marker.form == "rectangle" else _polygon(tuple(marker.corners()))


def _polygon(corners: tuple[complex, ...]) -> str:
    return " -- ".join([*map(_point, corners), "cycle"])


def _node(text: Label) -> str:
    size = max(span.size for span in text.spans)
    style = (
        f"anchor={_ANCHORS[text.align]}, text={_name(text.colour)}" + ", rotate=90" * text.turned
    )
    content = "".join(_span(span) for span in text.spans)
    fitted = f"\\gftext{{{text.width + 0.8:.2f}}}{{{size:.4g}}}{{{content}}}"
    return f"\\node[{style}] at {_point(text.at)} {{{fitted}}};"


def _span(span: Span) -> str:
    text = _FACES[span.font.face].format(escaped(span.text))
    if span.rise:
        return f"\\raisebox{{{span.rise:.2f}bp}}{{\\gfsize{{{span.size:.4g}}}{text}}}"
    return text


def _point(point: complex) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def _name(colour: str) -> str:
    return f"gf{colour[1:].upper()}"
