"""The product table itself, as a document."""

from __future__ import annotations

from collections.abc import Sequence

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols
from mohr.algebra.number import as_float, from_float
from mohr.common.sentences import say
from mohr.diagrams import table
from mohr.diagrams.catalogue import SYMMETRIC, Part
from mohr.report.document import Document, Paragraph, Table, Text, sentence
from mohr.report.figures.drawing import Drawing
from mohr.report.maths.formula import Printer
from mohr.report.maths.tree import symbol
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.sketches import of_part, sketch

_STRAIGHT = ("rectangle", "triangle", "trapezium", "peak")
# Mirroring these changes nothing, or only the ordinates or the apex that their formulas name.
_ONE_WAY = (*SYMMETRIC, "trapezium", "peak")
# How the shapes that have a free proportion are sketched.
_TRAPEZIUM = (0.5, 1.0)
_APEX = 0.35


def product_table_document(illustrated: bool) -> Document:
    """With sketches it is the grid of the textbooks, and without them a list of pairs."""
    printer = Printer(ExactField(Symbols()), Typesetter())
    document = Document(say("Product integrals"), [_introduction()], landscape=illustrated)
    if not illustrated:
        document.blocks.append(_pairs(printer))
        return document
    kinds = dict.fromkeys(first for first, _, _ in table.entries())
    curved = [kind for kind in kinds if kind not in _STRAIGHT]
    document.blocks.append(_grid(printer, [*_STRAIGHT, *curved], _STRAIGHT))
    document.blocks.append(_grid(printer, curved, curved))
    return document


def _introduction() -> Paragraph:
    return Paragraph(
        sentence(
            "The integral of the product of two diagrams over a length {s}. The first has the "
            "ordinate {i} and the second {k}; a trapezium has {i1} at its left end and {i2} at "
            "its right. A peak has its apex at the share {alpha} (first) or {beta} (second) of "
            "the length; of two peaks take the earlier apex first. The ordinate of a cubic bow "
            "is not its largest but q s²/6.",
            **{name: symbol(name) for name in ("s", "i", "k", "i1", "i2", "alpha", "beta")},
        )
    )


def _formula(printer: Printer, first: str, second: str, mirrored: bool) -> Text:
    return [printer.pattern(table.formula_for(first, second, mirrored).expression)]


def _pairs(printer: Printer) -> Table:
    """A row for each pair of shapes."""
    head = [[say("first")], [say("second")], [say("same way")], [say("first mirrored")]]
    rows: list[list[Text]] = []
    for first, second, opposite in table.entries():
        if not opposite:
            formulas = [_formula(printer, first, second, mirrored) for mirrored in (False, True)]
            rows.append([[say(first)], [say(second)], *formulas])
    return Table(head, rows, "llLL")


def _sketch(kind: str, mirrored: bool) -> Drawing:
    ordinates = _TRAPEZIUM if kind == "trapezium" else (1.0,)
    apex = from_float(_APEX) if kind == "peak" else None
    part = Part(kind, tuple(map(from_float, ordinates)), mirrored, apex)
    return sketch(kind, of_part(part, as_float))


def _grid(printer: Printer, firsts: Sequence[str], seconds: Sequence[str]) -> Table:
    """A column for each second shape; a row for each first one, and for its mirror image."""

    def row(first: str, mirrored: bool) -> list[Text]:
        name = say("mirrored") if mirrored else say(first)
        formulas = [_formula(printer, first, second, mirrored) for second in seconds]
        return [[_sketch(first, mirrored)], [name], *formulas]

    head: list[Text] = [[], [], *((_sketch(kind, False), " ", say(kind)) for kind in seconds)]
    rows = []
    for first in firsts:
        rows.append(row(first, mirrored=False))
        if first not in _ONE_WAY:
            rows.append(row(first, mirrored=True))
    return Table(head, rows, "cl" + "C" * len(seconds), small=True)
