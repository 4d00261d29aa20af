"""A figure as TikZ that people can edit: named styles, one line per vertex and edge."""

import unicodedata
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from domapp.graphs.layouts import VERTEX_RADIUS
from domapp.gui.canvas.look import Badge, Look, Ramp, Stroke, Style
from domapp.gui.canvas.painting import HUB, ring_width
from domapp.gui.canvas.scene import line_zoom, outer_radius
from domapp.gui.figures.figure import Figure
from domapp.gui.model.drawing import edge_keys
from domapp.gui.theme import ink_on
from domapp.gui.wording import one_line

_CM_PER_UNIT, _WIDEST_CM, _POINTS_PER_CM = 0.02, 15.0, 28.45
_OUTER_WORD, _BADGE_RADIUS = 0.86, 11
"""The scale that makes a word as tall as a name in the other formats, and the radius of a sign unscaled."""
_SIGNS = {"✓": r"$\surd$", "−": "$-$", "~": r"$\sim$", "<": "$<$"}
_ESCAPES = {
    **{sign: rf"\{sign}" for sign in "#%&"},
    **{sign: rf"\texttt{{\char{ord(sign)}}}" for sign in '\\{}$_^~"<>|`'},
    **{sign: f"{{{sign}}}" for sign in "-'[],!?"},  # no ligatures
}
_PLAIN_DIGITS = str.maketrans("₁₂₃", "123")
_PLAIN_ACCENTS = set("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327")
_PLAIN_LETTERS = set("ßæÆœŒøØłŁ–—‘’“”")

# pdfLaTeX stops at a character that its fonts lack, so there such a one is written as its code.
_FALLBACK = r"\providecommand\domappchar[2]{\ifdefined\Umathchar#2\else\textsf{U+#1}\fi}%"

# LaTeX makes \@nodocument \relax at \begin{document}.
_OPENING = r"""% Compile this file as it is, or \input it in a document that loads tikz.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\domappbegin{}\def\domappend{}%
\else
  \def\domappbegin{\documentclass{article}\usepackage{tikz}\begin{document}\setbox0\hbox\bgroup}%
  \def\domappend{\egroup\hoffset-1in\voffset-1in
    \ifdefined\pagewidth\pagewidth\wd0\pageheight\ht0\else\pdfpagewidth\wd0\pdfpageheight\ht0\fi
    \shipout\box0\end{document}}%
\fi\domappbegin
"""


def tikz_file(figure: Figure) -> str:
    return f"{_OPENING}{tikz_picture(figure)}\\domappend\n"


def tikz_picture(figure: Figure) -> str:
    scene, look = figure.scene, figure.look
    origin = scene.points.min(axis=0) if len(scene.points) else np.zeros(2)
    positions = scene.points - origin
    unit = min(_CM_PER_UNIT, _WIDEST_CM / (positions.max(initial=0) + 1))
    zoom = unit / _CM_PER_UNIT
    palette: dict[str, str] = {}

    def colour(code: str) -> str:
        return palette.setdefault(code, f"domapp{len(palette)}")

    def width(units: float) -> str:
        return f"line width={units * unit * _POINTS_PER_CM:.2f}pt"

    def arrow(stroke_width: float) -> str:
        return f"{width(stroke_width)}, -latex, shorten >={scene.radius * unit:.3f}cm"

    def clear_of(vertex: int) -> str:
        """An option for an arrow that ends at a vertex of more than the usual size."""
        return f", shorten >={scene.rims[vertex] * unit:.3f}cm" * bool(scene.rims[vertex] > scene.radius)

    def shift(vertex: int, x: float, y: float) -> str:
        dx, dy = ((x, y) - scene.points[vertex]) * unit
        return f"(v{vertex}) ++({dx:.3f}, {0 - dy:.3f})"

    word = zoom * (scene.radius / VERTEX_RADIUS if figure.names_inside else _OUTER_WORD)
    styles = [
        f"vertex/.style={{circle, draw, inner sep=0, minimum size={2 * scene.radius * unit:.3f}cm}}",
        f"word/.style={{inner sep=1pt, font=\\footnotesize, scale={word:.3f}}}",
        f"link/.style={{{colour(figure.edge_colour)}, {width(figure.edge_width)}}}",
    ]
    plate = f"fill={colour(figure.colours.canvas)}, fill opacity=0.8, text opacity=1"
    styles += [f"outer name/.style={{word, {plate}}}"] * bool(figure.outer_names)
    styles += [f"arc/.style={{link, {arrow(figure.edge_width)}}}"] * bool(len(scene.arrows))
    for number in np.unique(look.style_of).tolist():
        style = look.styles[number]
        radius = scene.raised_radius if style.raised else scene.radius
        options = f"fill={colour(style.fill)}, draw={colour(style.ring)}, {width(ring_width(style, radius))}"
        options += f", minimum size={2 * radius * unit:.3f}cm" * (radius > scene.radius)
        styles.append(f"kind{number}/.style={{vertex, {options}{', densely dashed' * style.dashed}}}")
    body = [rf"\coordinate (v{v}) at ({x:.3f}, {0 - y:.3f});" for v, (x, y) in enumerate(positions * unit)]
    edges = figure.drawing.structure.edges
    two_way = edges[~np.isin(edge_keys(edges), edge_keys(scene.arrows))]
    body += [rf"\draw[link] (v{u}) -- (v{v});" for u, v in two_way.tolist()]
    body += [rf"\draw[arc{clear_of(v)}] (v{u}) -- (v{v});" for u, v in scene.arrows.tolist()]
    for stroke, pairs in look.strokes:
        line = (arrow if stroke.arrow else width)(stroke.width * line_zoom(scene.radius))
        options = f"{colour(stroke.colour)}, {line}{', dashed' * stroke.dashed}"
        body += [
            rf"\draw[{options}{clear_of(v) * stroke.arrow}] (v{u}) -- (v{v});" for u, v in pairs.tolist()
        ]
    for v in np.argsort(scene.radii, kind="stable").tolist():
        style, radius = look.styles[look.style_of[v]], scene.radii[v] * unit
        body.append(rf"\node[kind{look.style_of[v]}] at (v{v}) {{}};")
        body += [rf"\fill[{colour(code)}] (v{v}) {arc};" for code, arc in _sectors(style, 0.94 * radius)]
        body += [rf"\fill[{colour(style.fill)}] (v{v}) circle ({HUB * radius:.3f});"] * bool(style.sectors)
        if style.outer:
            ring = outer_radius(scene.radii[v]) * unit
            body.append(rf"\draw[{colour(style.outer)}, {width(1)}] (v{v}) circle ({ring:.3f});")
        if figure.names_inside:
            name = escape(figure.drawing.structure.names[v])
            body.append(rf"\node[word, text={colour(style.ink)}] at (v{v}) {{{name}}};")
    for v, name, x, y, bold in figure.outer_names:
        options = "outer name" + r", font=\footnotesize\bfseries" * bold
        body.append(rf"\path {shift(v, x, y)} node[{options}] {{{escape(name)}}};")
    for badge, vertices, centres, radius in scene.badges:
        options = f"circle, inner sep=1pt, font=\\footnotesize, scale={zoom * radius / _BADGE_RADIUS:.3f}"
        options += f", fill={colour(badge.colour)}, text={colour(ink_on(badge.colour))}"
        for v, (x, y) in zip(vertices.tolist(), centres.tolist(), strict=True):
            body.append(rf"\path {shift(v, x, y)} node[{options}] {{{_badge_text(badge)}}};")
    if figure.keyed:
        body += _legend(look, colour, -positions[:, 1].max(initial=0) * unit - 1)
    head = [rf"\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}%" for code, name in palette.items()]
    head += [_FALLBACK] * any(r"\domappchar" in line for line in body)
    options = ",\n    ".join(styles)
    lines = [*head, f"\\begin{{tikzpicture}}[\n    {options}]", *(f"  {line}" for line in body)]
    return "\n".join([*lines, "\\end{tikzpicture}%\n"])


def _legend(look: Look, colour: Callable[[str], str], top: float) -> Iterator[str]:
    for line, (mark, meaning) in enumerate(look.legend):
        y = top - 0.45 * line
        if isinstance(mark, Ramp):
            for step, (left, right) in enumerate(pairwise(map(colour, mark.colours))):
                box = f"({0.2 * step:.1f}, {y - 0.12:.2f}) rectangle ++(0.2, 0.24)"
                yield rf"\shade[left color={left}, right color={right}] {box};"
        elif isinstance(mark, Stroke):
            options = f"{colour(mark.colour)}, thick{', dashed' * mark.dashed}{', -latex' * mark.arrow}"
            yield rf"\draw[{options}] (0, {y:.2f}) -- ++(0.8, 0);"
        elif isinstance(mark, Badge):
            options = f"fill={colour(mark.colour)}, text={colour(ink_on(mark.colour))}"
            yield rf"\node[circle, scale=0.5, {options}] at (0.4, {y:.2f}) {{{_badge_text(mark)}}};"
        else:
            options = (
                f"fill={colour(mark.fill)}, draw={colour(mark.ring)}, thick{', densely dashed' * mark.dashed}"
            )
            yield rf"\path[{options}] (0.4, {y:.2f}) circle (0.14);"
            if mark.outer:
                yield rf"\draw[{colour(mark.outer)}] (0.4, {y:.2f}) circle (0.2);"
            yield from (rf"\fill[{colour(code)}] (0.4, {y:.2f}) {arc};" for code, arc in _sectors(mark, 0.13))
        text = escape(meaning.translate(_PLAIN_DIGITS))
        yield rf"\node[right, font=\footnotesize] at (0.85, {y:.2f}) {{{text}}};"


def _badge_text(badge: Badge) -> str:
    return _SIGNS.get(badge.text) or escape(badge.text)


def _sectors(style: Style, radius: float) -> Iterator[tuple[str, str]]:
    for number, code in enumerate(style.sectors):
        start, end = (90 - 360 * edge / len(style.sectors) for edge in (number, number + 1))
        if code is not None:
            yield code, f"-- ++({start:.1f}:{radius:.3f}) arc ({start:.1f}:{end:.1f}:{radius:.3f}) -- cycle"


def escape(name: str) -> str:
    return "".join(map(_escape_character, unicodedata.normalize("NFC", one_line(name))))


def _escape_character(character: str) -> str:
    if character.isascii() or character in _PLAIN_LETTERS:
        return _ESCAPES.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    if character < "\u0180" and parts[0].isascii() and parts[1:] in _PLAIN_ACCENTS:
        return character
    return rf"\domappchar{{{ord(character):04X}}}{{{character}}}"
