"""A document as one HTML file: MathML with its font, and every figure inside it."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from html import escape
from importlib import resources

from mohr.common.sentences import language
from mohr.report.document import (
    Block,
    Document,
    Equation,
    Figures,
    Heading,
    Inline,
    Lines,
    Paragraph,
    Strong,
    Table,
    Text,
)
from mohr.report.figures.drawing import Drawing
from mohr.report.formats.font import font_face
from mohr.report.formats.svg import figure_svg, sketch_svg
from mohr.report.formats.terminal import flat
from mohr.report.maths.mathml import mathml
from mohr.report.maths.tree import breakable

_ZOOM = 1.35  # the screen's type is so much larger than the figures'


def _image(drawing: Drawing, description: Text) -> str:
    """As an image and not as inline SVG, which a notebook strips until it is trusted."""
    svg, width = figure_svg(drawing)
    return (
        f'<img alt="{escape(flat(description))}" style="width:{width * _ZOOM:.0f}pt" '
        f'src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">'
    )


@dataclass(frozen=True)
class _Writer:
    in_notebook: bool  # then mathematics must read rightly once its tags are stripped

    def article(self, document: Document) -> str:
        title = f"<h1>{escape(document.title)}</h1>\n" if document.title else ""
        classes = "mohr landscape" if document.landscape else "mohr"
        blocks = "\n".join(map(self._block, document.blocks))
        # The last two classes keep a notebook's MathJax away from users' text.
        return f'<div class="{classes} tex2jax_ignore mathjax_ignore">\n{title}{blocks}\n</div>'

    def _block(self, block: Block) -> str:
        match block:
            case Heading():
                tag = f"h{block.level + 1}"
                return f"<{tag}>{self._text(block.text)}</{tag}>"
            case Paragraph():
                return f"<p>{self._text(block.text)}</p>"
            case Equation():
                return f'<div class="equation">{self._inline(block.math)}</div>'
            case Lines():
                lines = "".join(f"<p>{self._text(text)}</p>" for text in block.lines)
                return f'<div class="lines">{lines}</div>'
            case Table():
                return self._table(block)
            case Figures():
                return self._figures(block)

    def _text(self, text: Text) -> str:
        return "".join(map(self._inline, text))

    def _inline(self, inline: Inline) -> str:
        if isinstance(inline, str):
            return escape(inline).replace("\n", "<br>").replace("  ", "&#8194;")
        if isinstance(inline, Strong):
            return f"<strong>{escape(inline.text)}</strong>"
        if isinstance(inline, Drawing):
            return sketch_svg(inline)
        pieces = (mathml(piece, self.in_notebook) for piece in breakable(inline))
        return "<wbr>".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces)

    def _cells(self, cells: Sequence[Text], columns: str, tag: str) -> str:
        written = []
        for cell, kind in zip(cells, columns, strict=True):
            classes = f"{kind.lower()} wide" if kind.isupper() else kind
            written.append(f'<{tag} class="{classes}">{self._text(cell)}</{tag}>')
        return "".join(written)

    def _table(self, table: Table) -> str:
        rows = []
        for number, cells in enumerate(table.rows):
            opening = '<tr class="total">' if number in table.rules else "<tr>"
            rows.append(f"{opening}{self._cells(cells, table.columns, 'td')}</tr>")
        head = f"<thead><tr>{self._cells(table.head, table.columns, 'th')}</tr></thead>"
        body = "\n".join(rows)
        opening = '<table class="small">' if table.small else "<table>"
        return f'<div class="table">{opening}{head}<tbody>\n{body}\n</tbody></table></div>'

    def _figures(self, block: Figures) -> str:
        images = "".join(_image(draw(), block.description) for draw in block.panels)
        if not block.beside:
            return f"<figure>{images}</figure>"
        beside = "".join(map(self._block, block.beside))
        return f'<div class="beside"><figure>{images}</figure><div>{beside}</div></div>'


@cache
def _style() -> str:
    return (resources.files("mohr.report.formats") / "page.css").read_text(encoding="utf-8")


def as_fragment(document: Document) -> str:
    """For a notebook, which strips MathML until it is trusted. The font is the browser's."""
    return f"<style>{_style()}</style>\n{_Writer(in_notebook=True).article(document)}"


def as_html(document: Document) -> str:
    """A whole page, which needs no other file and no network."""
    article = _Writer(in_notebook=False).article(document)
    return (
        f'<!DOCTYPE html>\n<html lang="{language()}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(document.title)}</title>\n"
        f"<style>{font_face(article)}\n{_style()}</style>\n</head>\n"
        f"<body>\n{article}\n</body>\n</html>\n"
    )
