"""A document as PDF, set by Typst. All text goes in as string literals, never as markup."""

from __future__ import annotations

import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from mohr.common.sentences import language
from mohr.errors import InputError
from mohr.report.document import (
    Block,
    Document,
    Equation,
    Heading,
    Inline,
    Lines,
    Paragraph,
    Sketch,
    Strong,
    Table,
    Text,
)
from mohr.report.formats.pdf_figures import drawn
from mohr.report.formats.pictures import INK, SHADE
from mohr.report.maths.tree import Line, breakable
from mohr.report.maths.typst import typst_math, typst_string

_PREAMBLE = """#set page(paper: "a4", margin: 16mm, numbering: "1", flipped: %s)
#set text(font: "New Computer Modern", size: 9.5pt, ligatures: false)
#set par(leading: 0.55em, spacing: 0.75em)
#set block(spacing: 0.75em)
#show heading.where(level: 1): set text(size: 11.5pt)
#show heading.where(level: 2): set text(size: 10pt)
#show heading: set block(above: 1.1em, below: 0.7em)
#show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
#set table(stroke: none, inset: (x: 4.5pt, y: 2.8pt))
#set table.cell(breakable: false)
#let tag(x, y, body) = place(top + left, dx: x - 300pt, dy: y - 50pt, box(
  width: 600pt, height: 100pt, align(center + horizon, body)))
#let fitted(body) = layout(room => {
  let wide = measure(body).width
  if wide > room.width { scale(room.width / wide * 100%%, reflow: true, body) } else { body }
})
"""
_BESIDE_UP_TO = 265  # points: a wider figure leaves no room for text beside it
_ALIGN = {"l": "left", "c": "center", "r": "right"}


def _sketch(sketch: Sketch) -> str:
    outlines = (", ".join(f"({x}pt, {y}pt)" for x, y in points) for points in sketch.polygons)
    marks = [f'polygon(fill: rgb("{SHADE}"), stroke: 0.5pt + rgb("{INK}"), {o})' for o in outlines]
    marks += [
        f"line(start: ({a}pt, {b}pt), end: ({c}pt, {d}pt), stroke: {w}pt)"
        for a, b, c, d, w in sketch.lines
    ]
    marks += [
        f"move(dx: {x - 1.2:.2f}pt, dy: {y - 1.2:.2f}pt, circle(radius: 1.2pt, fill: black))"
        for x, y in sketch.dots
    ]
    placed = "; ".join(f"place(top + left, {mark})" for mark in marks)
    size = f"width: {sketch.width}pt, height: {sketch.height}pt"
    return f"#box({size}, baseline: {sketch.height / 2 - 3}pt, {{{placed}}})"


def _inline(inline: Inline, size: str = "display") -> str:
    if isinstance(inline, str):
        return f"#({typst_string(inline)});"
    if isinstance(inline, Strong):
        return f"#strong({typst_string(inline.text)});"
    if isinstance(inline, Sketch):
        return _sketch(inline) + ";"
    # Each piece is a box of its true height, so a sign that opens one needs its spacing by hand.
    first, *others = breakable(inline)
    boxes = [f"#box(${size}({typst_math(first)})$);"]
    for piece in others:
        assert isinstance(piece, Line)
        sign, rest = typst_math(piece.items[0]), typst_math(Line(piece.items[1:]))
        boxes.append(f'#h(0.24em);#box(${size}(class("normal", {sign}) #h(0.24em) {rest})$);')
    return "#sym.zws;".join(boxes)


def _text(text: Text, size: str = "display") -> str:
    return f"[{''.join(_inline(inline, size) for inline in text)}]"


def _table(table: Table) -> str:
    size = "inline" if len(table.rows) > 8 else "display"

    def row(cells: Sequence[Text]) -> str:
        pairs = zip(cells, table.columns, strict=True)
        return ", ".join(
            _text(cell, size)
            if kind.isupper()
            else f"context box(width: measure({_text(cell, size)}).width, {_text(cell, size)})"
            for cell, kind in pairs
        )

    body = [
        "table.hline(stroke: 0.4pt), " * (n in table.rules) + row(cells)
        for n, cells in enumerate(table.rows)
    ]
    aligns = "".join(f"{_ALIGN[kind.lower()]} + horizon, " for kind in table.columns)
    rule = "table.hline(stroke: 0.8pt)"
    head = f"table.header({rule}, {row(table.head)}, table.hline(stroke: 0.4pt))"
    cells = ",\n".join([head, *body, rule])
    inner = (
        f"text(size: {7.5 if table.small else 8.5}pt, table(columns: {len(table.columns)}, align: "
        f"({aligns}),\n{cells}))"
    )
    if table.columns.islower() and len(table.rows) <= 12:
        inner = f"fitted({inner})"
    long = len(table.rows) > 10
    return _centred(inner, table.leads and not long, long)


def _centred(inner: str, leads: bool, breakable: bool = False) -> str:
    """If it `leads`, it stays on the page of what follows."""
    keys = f"breakable: {breakable}, sticky: {leads}".lower()
    return f"#block(width: 100%, {keys}, align(center, {inner}))"


def _source(document: Document) -> str:
    def written(block: Block) -> str:
        if isinstance(block, Heading):
            return f"#heading(level: {block.level}, {_text(block.text)})"
        if isinstance(block, Paragraph):
            return f"#block(sticky: {str(block.leads).lower()}, par({_text(block.text)}))"
        if isinstance(block, Equation):
            return _centred(f"par({_text([block.math])})", block.leads, True)
        if isinstance(block, Lines):
            lines = (
                f"#par(hanging-indent: 1.5em, spacing: 0.5em, {_text(text, 'inline')})"
                for text in block.lines
            )
            return f"#block(inset: (left: 6pt))[#set text(size: 9pt)\n{''.join(lines)}]"
        if isinstance(block, Table):
            return _table(block)
        images, widths = zip(*(drawn(draw()) for draw in block.panels), strict=True)
        panels, beside = " #h(8pt) ".join(images), "\n".join(map(written, block.beside))
        if block.beside and sum(widths) < _BESIDE_UP_TO:
            many = sum(len(getattr(each, "lines", "_")) for each in block.beside) > 16
            keys = f"columns: ({sum(widths)}pt, 1fr), align: {'top' if many else 'horizon'}"
            grid = f"grid({keys}, gutter: 12pt, [{panels}], [{beside}])"
            return f"#block(breakable: {str(many).lower()}, {grid})"
        leads = (block.leads or bool(block.beside)) and sum(widths) < 1000
        return _centred(f"[{panels}]", leads, True) + f"\n{beside}"

    title = typst_string(document.title)
    opening = [
        _PREAMBLE % str(document.landscape).lower(),
        f'#set document(title: {title})\n#set text(lang: "{language()}")',
        f'#block(below: 1em, text(size: 15pt, weight: "bold", {title}))',
    ]
    return "\n".join([*opening, *map(written, document.blocks)])


@cache
def _fonts(typst: Any, of_the_system: bool) -> Any:
    return typst.Fonts(include_system_fonts=of_the_system)


def as_pdf(document: Document) -> bytes:
    try:
        import typst
    except ImportError:
        raise InputError(
            'a PDF needs the typst package; in mohr\'s folder run: pip install ".[pdf]" '
            "(or pip install typst)"
        ) from None
    source = _source(document)
    # Typst's own fonts have Latin, Greek, Cyrillic and the signs; a search of the system's is slow.
    foreign = any(
        c.isalpha() and ord(c) > 0x4FF and not 0x1D00 <= ord(c) < 0x2200 for c in set(source)
    )
    with tempfile.TemporaryDirectory() as folder:
        main = Path(folder) / "main.typ"
        main.write_text(source, encoding="utf-8")
        return bytes(
            typst.compile(
                str(main),
                root=folder,
                font_paths=_fonts(typst, foreign),
                ignore_system_fonts=not foreign,
            )
        )
