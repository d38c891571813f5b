"""The product table itself, as a document."""

from __future__ import annotations

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols
from mohr.common.sentences import say
from mohr.diagrams import table
from mohr.diagrams.catalogue import SYMMETRIC, Part
from mohr.report.document import Document, Paragraph, Sketch, Table, Text, sentence
from mohr.report.maths.formula import Printer
from mohr.report.maths.tree import symbol
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.sketches import of_part, sketch


def product_table_document(illustrated: bool) -> Document:
    printer, entries = Printer(ExactField(Symbols()), Typesetter()), table.entries()
    kinds = list(dict.fromkeys(first for first, _, _ in entries))
    document = Document(say("Product integrals"), landscape=illustrated)
    document.blocks.append(
        Paragraph(
            sentence(
                "The integral of the product of two diagrams over a length {s}. The first has the "
                "ordinate {i} and the second {k}; a trapezium has {i1} at its left end and {i2} at "
                "its right. A peak has its apex at the share {alpha} (first) or {beta} (second) of "
                "the length; of two peaks take the earlier apex first. The ordinate of a cubic bow "
                "is not its largest but q s²/6.",
                **{name: symbol(name) for name in ("s", "i", "k", "i1", "i2", "alpha", "beta")},
            )
        )
    )

    def formula(first: str, second: str, opposite: bool) -> Text:
        return [printer.pattern(table.formula_for(first, second, opposite).expression)]

    if not illustrated:
        rows = [
            [[say(a)], [say(b)], formula(a, b, False), formula(a, b, True)]
            for a, b, opposite in entries
            if not opposite
        ]
        document.blocks.append(
            Table(
                [[say("first")], [say("second")], [say("same way")], [say("first mirrored")]],
                rows,
                "llLL",
            )
        )
        return document

    def drawn(kind: str, mirrored: bool) -> Sketch:
        return sketch(
            kind,
            of_part(
                Part(
                    kind,
                    (0.5, 1.0) if kind == "trapezium" else (1.0,),
                    mirrored,
                    0.35 if kind == "peak" else None,
                ),
                float,
            ),
        )

    plain = ["rectangle", "triangle", "trapezium", "peak"]
    order = plain + [kind for kind in kinds if kind not in plain]
    for columns in (plain, order[4:]):
        head: list[Text] = [[], [], *((drawn(kind, False), " ", say(kind)) for kind in columns)]
        lines: list[list[Text]] = [
            [
                [drawn(kind, mirrored)],
                [say("mirrored") if mirrored else say(kind)],
                *(formula(kind, other, mirrored) for other in columns),
            ]
            for kind in (order if columns is plain else columns)
            for mirrored in (False, True)[: 1 if kind in (*SYMMETRIC, "trapezium", "peak") else 2]
        ]
        document.blocks.append(Table(head, lines, "cl" + "C" * len(columns), small=True))
    return document
