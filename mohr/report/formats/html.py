"""A document as one HTML file: MathML with its font, and every figure inside it."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from contextvars import ContextVar
from functools import cache
from html import escape
from importlib import resources

from mohr.common.sentences import language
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
from mohr.report.formats.font import font_face
from mohr.report.formats.pictures import pictures, sketch_svg
from mohr.report.formats.terminal import flat
from mohr.report.maths.mathml import mathml
from mohr.report.maths.tree import breakable

_IN_NOTEBOOK = ContextVar("in_notebook", default=False)
_ZOOM = 1.35  # the screen's type is so much larger than the figures'


def _inline(inline: Inline) -> str:
    if isinstance(inline, str):
        return escape(inline).replace("\n", "<br>").replace("  ", "&#8194;")
    if isinstance(inline, Strong):
        return f"<strong>{escape(inline.text)}</strong>"
    if isinstance(inline, Sketch):
        return sketch_svg(inline)
    pieces = (mathml(piece, _IN_NOTEBOOK.get()) for piece in breakable(inline))
    return "<wbr>".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces)


def _text(text: Text) -> str:
    return "".join(map(_inline, text))


def _table(table: Table) -> str:
    def row(cells: Sequence[Text], tag: str, rule: bool = False) -> str:
        pairs = zip(cells, table.columns, strict=True)
        inner = "".join(
            f'<{tag} class="{kind.lower()}{" wide" * kind.isupper()}">{_text(c)}</{tag}>'
            for c, kind in pairs
        )
        return f'<tr class="total">{inner}</tr>' if rule else f"<tr>{inner}</tr>"

    body = "\n".join(row(cells, "td", n in table.rules) for n, cells in enumerate(table.rows))
    kind = ' class="small"' * table.small
    inner = f"<thead>{row(table.head, 'th')}</thead><tbody>\n{body}\n</tbody>"
    return f'<div class="table"><table{kind}>{inner}</table></div>'


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h{block.level + 1}>{_text(block.text)}</h{block.level + 1}>"
    if isinstance(block, Paragraph):
        return f"<p>{_text(block.text)}</p>"
    if isinstance(block, Equation):
        return f'<div class="equation">{_inline(block.math)}</div>'
    if isinstance(block, Lines):
        return (
            f'<div class="lines">{"".join(f"<p>{_text(text)}</p>" for text in block.lines)}</div>'
        )
    if isinstance(block, Table):
        return _table(block)
    images = "".join(
        f'<img alt="{escape(flat(block.description))}" style="width:{p.width * _ZOOM:.0f}pt" '
        f'src="data:image/svg+xml;base64,{base64.b64encode(p.data).decode()}">'
        for p in pictures(block, "svg")
    )
    if not block.beside:
        return f"<figure>{images}</figure>"
    beside = "".join(map(_block, block.beside))
    return f'<div class="beside"><figure>{images}</figure><div>{beside}</div></div>'


@cache
def _style() -> str:
    return (resources.files("mohr.report.formats") / "page.css").read_text(encoding="utf-8")


def _article(document: Document) -> str:
    title = f"<h1>{escape(document.title)}</h1>\n" if document.title else ""
    # The last two classes keep a notebook's MathJax away from users' text.
    classes = f"mohr{' landscape' * document.landscape} tex2jax_ignore mathjax_ignore"
    blocks = "\n".join(map(_block, document.blocks))
    return f'<div class="{classes}">\n{title}{blocks}\n</div>'


def as_fragment(document: Document) -> str:
    """For a notebook, which strips MathML until it is trusted. The font is the browser's."""
    token = _IN_NOTEBOOK.set(True)
    try:
        return f"<style>{_style()}</style>\n{_article(document)}"
    finally:
        _IN_NOTEBOOK.reset(token)


def as_html(document: Document) -> str:
    article = _article(document)
    return (
        f'<!DOCTYPE html>\n<html lang="{language()}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(document.title)}</title>\n<style>{font_face(article)}\n{_style()}</style>\n</head>\n"
        f"<body>\n{article}\n</body>\n</html>\n"
    )
