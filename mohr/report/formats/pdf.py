"""A document as PDF, set by Typst. All text goes in as string literals, never as markup."""

from __future__ import annotations

import tempfile
from collections.abc import Sequence
from pathlib import Path

from mohr.errors import InputError
from mohr.report.document import (
    Block,
    Document,
    Equation,
    Heading,
    Inline,
    Paragraph,
    Sketch,
    Strong,
    Table,
    Text,
)
from mohr.report.formats.pictures import INK, SHADE, SKETCH, pictures
from mohr.report.maths.tree import Line, breakable
from mohr.report.maths.typst import typst_math, typst_string

_PREAMBLE = """#set page(paper: "a4", margin: 20mm, numbering: "1", flipped: %s)
#set text(font: "New Computer Modern", size: 10pt, ligatures: false)
#set par(leading: 0.62em)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#show heading: set block(above: 1.5em, below: 0.9em)
#show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
#set table(stroke: none, inset: (x: 4.5pt, y: 4pt))
#set table.cell(breakable: false)
#let fitted(body) = layout(room => {
  let wide = measure(body).width
  if wide > room.width { scale(room.width / wide * 100%%, reflow: true, body) } else { body }
})
"""
_ALIGN = {"l": "left", "c": "center", "r": "right"}


def _sketch(sketch: Sketch) -> str:
    width, height = SKETCH
    points, axis = sketch.placed(width, height)
    corners = ", ".join(f"({x}pt, {y}pt)" for x, y in points)
    return (
        f"#box(width: {width}pt, height: {height}pt, baseline: 30%, {{"
        f'place(top + left, polygon(fill: rgb("{SHADE}"), stroke: 0.5pt + rgb("{INK}"), '
        f"{corners})); "
        f"place(top + left, line(start: (0pt, {axis}pt), length: {width}pt, stroke: 0.9pt))}})"
    )


def _inline(inline: Inline) -> str:
    if isinstance(inline, str):
        return f"#({typst_string(inline)});"
    if isinstance(inline, Strong):
        return f"#strong({typst_string(inline.text)});"
    if isinstance(inline, Sketch):
        return _sketch(inline) + ";"
    # Each piece is a box of its true height, so a sign that opens one needs its spacing by hand.
    first, *others = breakable(inline)
    boxes = [f"#box($display({typst_math(first)})$);"]
    for piece in others:
        assert isinstance(piece, Line)
        sign, rest = typst_math(piece.items[0]), typst_math(Line(piece.items[1:]))
        boxes.append(f'#h(0.24em);#box($display(class("normal", {sign}) #h(0.24em) {rest})$);')
    return "#sym.zws;".join(boxes)


def _text(text: Text) -> str:
    return f"[{''.join(map(_inline, text))}]"


def _table(table: Table) -> str:
    def row(cells: Sequence[Text]) -> str:
        pairs = zip(cells, table.columns, strict=True)
        return ", ".join(
            _text(cell)
            if kind.isupper()
            else f"context box(width: measure({_text(cell)}).width, {_text(cell)})"
            for cell, kind in pairs
        )

    body = [row(cells) for cells in table.rows]
    if table.totals:
        body.insert(len(body) - table.totals, "table.hline(stroke: 0.4pt)")
    aligns = "".join(f"{_ALIGN[kind.lower()]} + horizon, " for kind in table.columns)
    rule = "table.hline(stroke: 0.8pt)"
    head = f"table.header({rule}, {row(table.head)}, table.hline(stroke: 0.4pt))"
    cells = ",\n".join([head, *body, rule])
    inner = (
        f"text(size: {8 if table.small else 9}pt, table(columns: {len(table.columns)}, align: "
        f"({aligns}),\n{cells}))"
    )
    if table.columns.islower() and len(table.rows) <= 12:
        inner = f"fitted({inner})"
    return f"#align(center, block(breakable: {str(len(table.rows) > 10).lower()}, {inner}))"


def _source(document: Document, folder: Path) -> str:
    def written(block: Block) -> str:
        if isinstance(block, Heading):
            return f"#heading(level: {block.level}, {_text(block.text)})"
        if isinstance(block, Paragraph):
            return f"#block(sticky: {str(block.leads).lower()}, par({_text(block.text)}))"
        if isinstance(block, Equation):
            return f"#align(center, block(par({_text([block.math])})))"
        if isinstance(block, Table):
            return _table(block)
        images, widths = [], []
        for picture in pictures(block, "svg"):
            (folder / picture.name).write_bytes(picture.data)
            widths.append(picture.width)
            images.append(f'#box(baseline: 50%, image("{picture.name}", width: {picture.width}pt))')
        caption = f"#block(above: 8pt, text(size: 9pt, {_text(block.caption)}))"
        # The caption stays with the last panels; earlier ones may end a page.
        keep = 2 if len(images) % 2 == 0 and 2 * widths[-1] < 470 else 1
        keep = len(images) if len(images) <= 3 and sum(widths) < 750 else keep
        earlier, last = (" #h(8pt) ".join(part) for part in (images[:-keep], images[-keep:]))
        return f"#align(center)[#block[{earlier}]#block(breakable: false)[{last}{caption}]]"

    title = typst_string(document.title)
    opening = [
        _PREAMBLE % str(document.landscape).lower(),
        f"#set document(title: {title})",
        f'#block(below: 1.2em, text(size: 17pt, weight: "bold", {title}))',
    ]
    return "\n".join([*opening, *map(written, document.blocks)])


def as_pdf(document: Document) -> bytes:
    try:
        import typst
    except ImportError:
        raise InputError(
            'a PDF needs the typst package; in mohr\'s folder run: pip install ".[pdf]" '
            "(or pip install typst)"
        ) from None
    with tempfile.TemporaryDirectory() as name:
        main = Path(name) / "main.typ"
        main.write_text(_source(document, Path(name)), encoding="utf-8")
        return bytes(typst.compile(str(main), root=name))
