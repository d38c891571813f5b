"""A document as one HTML file: MathML with its font, and every figure inside it."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from functools import cache
from html import escape
from importlib import resources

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
from mohr.report.formats.pictures import pictures, sketch_svg
from mohr.report.formats.terminal import flat
from mohr.report.maths import GAP, Enclosed, Fraction, Leaf, Line, Math, breakable

_ZOOM = 1.22  # the screen's type is so much larger than the figures'


def _leaf(leaf: Leaf) -> str:
    text = escape(leaf.text)
    if leaf == GAP:
        return '<mspace width="0.15em"/>'
    if leaf.kind == "letters":
        return "<mrow>" + "".join(f"<mi>{escape(c)}</mi>" for c in leaf.text) + "</mrow>"
    if leaf.kind in ("sign", "prefix"):
        return f'<mo form="{"infix" if leaf.kind == "sign" else "prefix"}">{text}</mo>'
    # An mtext would count as space, and upset the sign before it.
    return f"<mn>{text}</mn>" if leaf.kind == "number" else f'<mi mathvariant="normal">{text}</mi>'


def mathml(math: Math) -> str:
    if isinstance(math, Leaf):
        return _leaf(math)
    if isinstance(math, Line):
        return f"<mrow>{''.join(map(mathml, math.items))}</mrow>"
    if isinstance(math, Fraction):
        return f"<mfrac>{mathml(math.top)}{mathml(math.bottom)}</mfrac>"
    if isinstance(math, Enclosed):
        inner = mathml(math.inner)
        if math.kind == "bar":
            return f'<mrow class="bar">{inner}</mrow>'
        left, right = "||" if math.kind == "size" else "()"
        return (
            f"<msqrt>{inner}</msqrt>"
            if math.kind == "root"
            else f"<mrow><mo>{left}</mo>{inner}<mo>{right}</mo></mrow>"
        )
    scripts = [mathml(part) for part in (math.base, math.below, math.above) if part is not None]
    tag = "msubsup" if len(scripts) == 3 else "msub" if math.above is None else "msup"
    return f"<{tag}>{''.join(scripts)}</{tag}>"


def _inline(inline: Inline) -> str:
    if isinstance(inline, str):
        return escape(inline).replace("\n", "<br>")
    if isinstance(inline, Strong):
        return f"<strong>{escape(inline.text)}</strong>"
    if isinstance(inline, Sketch):
        return sketch_svg(inline)
    return "<wbr>".join(f'<math displaystyle="true">{mathml(p)}</math>' for p in breakable(inline))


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

    last = len(table.rows) - table.totals
    body = "\n".join(row(cells, "td", n == last) for n, cells in enumerate(table.rows))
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
    if isinstance(block, Table):
        return _table(block)
    images = "".join(
        f'<img alt="{escape(flat(block.caption))}" style="width:{p.width * _ZOOM:.0f}pt" '
        f'src="data:image/svg+xml;base64,{base64.b64encode(p.data).decode()}">'
        for p in pictures(block, "svg")
    )
    return f"<figure>{images}<figcaption>{_text(block.caption)}</figcaption></figure>"


@cache
def _style() -> str:
    folder = resources.files("mohr.report.formats")
    font = base64.b64encode((folder / "math.woff").read_bytes()).decode()
    return (folder / "page.css").read_text(encoding="utf-8").replace("FONT", font)


def _article(document: Document) -> str:
    title = f"<h1>{escape(document.title)}</h1>\n" if document.title else ""
    # The last two classes keep a notebook's MathJax away from users' text.
    classes = f"mohr{' landscape' * document.landscape} tex2jax_ignore mathjax_ignore"
    blocks = "\n".join(map(_block, document.blocks))
    return f'<div class="{classes}">\n{title}{blocks}\n</div>'


def as_fragment(document: Document) -> str:
    """For a notebook."""
    return f"<style>{_style()}</style>\n{_article(document)}"


def as_html(document: Document) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(document.title)}</title>\n<style>{_style()}</style>\n</head>\n"
        f"<body>\n{_article(document)}\n</body>\n</html>\n"
    )
