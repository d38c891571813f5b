"""A document as plain text, 100 columns wide."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from itertools import zip_longest

from mohr.report.document import (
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
    in_sequence,
)
from mohr.report.maths.plain import plain

WIDTH = 100


def flat(text: Text) -> str:
    def piece(inline: Inline) -> str:
        if isinstance(inline, Sketch | Strong):
            return inline.name if isinstance(inline, Sketch) else inline.text
        return inline if isinstance(inline, str) else plain(inline)

    # A control character in a user's text must not steer the terminal.
    return "".join(" " if unicodedata.category(c) == "Cc" else c for c in "".join(map(piece, text)))


def _width(text: str) -> int:
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) == "W")
        for c in text
    )


def _halves(text: str) -> list[str]:
    """A pair of shapes, one to a line."""
    return text.replace(" × ", " ×\n").split("\n")


def _wrapped(text: str, width: int, indent: str = "") -> list[str]:
    """Lines end at the signs of a formula where they can."""
    if _width(text) <= width:
        return [text]
    if not re.search(r"\d × ", text) and max(map(_width, _halves(text))) <= width:
        return _halves(text)
    glued = text.replace(" ", "\0")
    for sign in "+-·=":
        glued = glued.replace(f"\0{sign}\0", f" {sign}\0")
    if max(map(len, glued.split(" "))) > width - len(indent):
        glued = text
    lines = textwrap.wrap(glued, width, subsequent_indent=indent, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def _table(table: Table) -> list[str]:
    cells = [[flat(cell) for cell in row] for row in (table.head, *table.rows)]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for n, column in enumerate(zip(*cells, strict=True)):
        # A pair of shapes takes two lines before any formula does.
        if (
            sum(widths) + 2 * len(widths) > WIDTH
            and any(re.search(r"[^\W\d]{4} × ", cell) for cell in column)
            and not any(re.search(r"\d", cell) for cell in column)
        ):
            widths[n] = max(_width(half) for cell in column for half in _halves(cell))
    words = [
        max(map(_width, " ".join(column).split()), default=0) for column in zip(*cells, strict=True)
    ]
    while sum(widths) + 2 * len(widths) > WIDTH and max(widths) > 4:
        # A word or a number is broken last. Before that, the columns that may wrap give way first.
        weights = [
            (width > max(word, 4), width * (1.0 if kind.isupper() else 0.9))
            for width, word, kind in zip(widths, words, table.columns, strict=True)
        ]
        widest = weights.index(max(weights))
        widths[widest] -= max(1, (widths[widest] - WIDTH))
    rule = "  " + "─" * (sum(widths) + 2 * len(widths) - 2)
    lines = []
    for number, row in enumerate(cells):
        if number == 1 or number - 1 in table.rules:
            lines.append(rule)
        for parts in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
            padded = (
                part + " " * (width - _width(part))
                for part, width in zip(parts, widths, strict=True)
            )
            lines.append(("  " + "  ".join(padded)).rstrip())
    return lines


def as_text(document: Document) -> str:
    title = _wrapped(flat([document.title]), WIDTH)
    lines = [*title, "═" * max(map(_width, title)), ""] if document.title else []
    before = None
    for block in in_sequence(document.blocks):
        if isinstance(block, Equation) and isinstance(before, Equation):
            lines.pop()
        if isinstance(block, Heading):
            heading = _wrapped(flat(block.text), WIDTH)
            lines += [*heading, *["─" * _width(heading[0])] * (block.level == 1), ""]
        elif isinstance(block, Paragraph):
            lines += [*textwrap.wrap(flat(block.text), WIDTH, break_on_hyphens=False), ""]
        elif isinstance(block, Equation):
            lines += [
                *("  " + line for line in _wrapped(flat([block.math]), WIDTH - 2, "    ")),
                "",
            ]
        elif isinstance(block, Lines):
            if isinstance(before, Paragraph) and before.leads:
                lines.pop()
            lines += [
                *(
                    "  " + line
                    for text in block.lines
                    for line in _wrapped(flat(text), WIDTH - 2, "    ")
                ),
                "",
            ]
        elif isinstance(block, Table):
            lines += [*_table(block), ""]
        before = block
    return "\n".join(lines).rstrip("\n") + "\n"
