"""Tables of products in a document: sketches, formula, substitution and result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from mohr.algebra.field import Symbols
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import FloatField
from mohr.common.sentences import say
from mohr.diagrams import table
from mohr.diagrams.catalogue import SYMMETRIC, Part
from mohr.diagrams.terms import BY_QUADRATURE, Term
from mohr.errors import MohrError
from mohr.report.document import Block, Document, Equation, Paragraph, Sketch, Table, Text, sentence
from mohr.report.maths.tree import GAP, Fraction, Math, force_name, indexed, letters, line, symbol
from mohr.report.maths.typeset import Typesetter

_STEPS = 16


def _sketch(name: str, outline: Sequence[tuple[float, float]]) -> Sketch:
    size = max(abs(y) for _, y in outline) or 1
    return Sketch(name, tuple((t, y / size) for t, y in outline))


def shape_sketch(part: Part) -> Sketch:
    outline = []
    for start, end, function in part.pieces(FloatField(Symbols())):
        steps = _STEPS if function.degree > 1 else 1
        places = [start + (end - start) * n / steps for n in range(steps + 1)]
        outline += [(t, float(function.at(t))) for t in places]
    return _sketch(part.kind, outline)


def _sketches(term: Term, point: Mapping[str, float] | None) -> list[Text]:
    """The two shapes, a moment hanging on its tension side as in the figures."""
    if point is None or term.source not in ("table", "integral"):
        kind = term.cause.value if term.cause else BY_QUADRATURE * term.by_quadrature or term.source
        return [[say(shape)] for shape in term.shapes] or [[say(kind)], []]
    way = -1 if term.action in ("M", "Mz") else 1

    def number(value: sp.Expr, **more: float) -> float:
        return real(value, {s.name: point.get(s.name, 0.5) for s in value.free_symbols} | more)

    try:
        if term.functions:
            start, end = number(term.start), number(term.end)
            places = [
                (n / _STEPS, {term.variable.name: start + (end - start) * n / _STEPS})
                for n in range(_STEPS + 1)
            ]
            return [
                [_sketch("function", [(t, way * number(f, **x)) for t, x in places])]
                for f in term.functions
            ]
        found: list[Text] = []
        for kind, mirrored, letter in zip(term.shapes, term.mirrored, "ik", strict=True):
            heights = tuple(way * number(v) for name, v in term.inputs.items() if name[0] == letter)
            apex = number(term.apexes[letter]) if letter in term.apexes else None
            found.append([shape_sketch(Part(kind, heights, mirrored, apex))])
    except MohrError:  # a sketch is not worth a refusal
        return _sketches(term, None)
    return found


def stretch(setter: Typesetter, start: sp.Expr, end: sp.Expr) -> Text:
    return sentence("{start} to {end}", start=setter.brief(start), end=setter.brief(end))


def where_clause(setter: Typesetter) -> Iterator[Block]:
    if found := setter.abbreviations():
        yield Paragraph([say("where")], leads=True)
        yield from map(Equation, found)


def _is_truss(terms: Sequence[Term]) -> bool:
    return all(term.action == "N" and term.shapes == ("rectangle", "rectangle") for term in terms)


def _truss_table(
    setter: Typesetter, terms: Sequence[Term], total: Math, names: tuple[str, str]
) -> Table:
    s, bar, length, ea = (
        indexed("S", names[0], names[0] not in ("", "0")),
        indexed("S", names[1], True),
        letters("l"),
        letters("EA"),
    )
    head: list[Text] = [
        [say("bar")],
        [s],
        [bar],
        [length],
        [ea],
        [Fraction(line(s, GAP, bar, GAP, length), ea)],
    ]
    rows: list[list[Text]] = [
        [
            [t.member],
            *(
                [setter.brief(v)]
                for v in (t.inputs["i"], t.inputs["k"], t.inputs["s"], t.stiffness, t.contribution)
            ),
        ]
        for t in terms
    ]
    return Table(head, [*rows, [[say("sum")], [], [], [], [], [total]]], "lrrrrR", totals=1)


def products_table(
    setter: Typesetter,
    terms: Sequence[Term],
    total: sp.Expr,
    point: Mapping[str, float] | None,
    names: tuple[str, str] = ("", ""),
) -> Iterator[Block]:
    """`point` gives numbers for the sketches; without it the shapes are named."""
    if _is_truss(terms):
        yield _truss_table(setter, terms, setter.brief(total), names)
        yield from where_clause(setter)
        return
    mixed = len({term.action for term in terms}) > 1 or terms[0].action != "M"
    rows: list[list[Text]] = []
    for term in terms:
        place = stretch(setter, term.start, term.end) if term.end else []
        formula: Text = (
            [say("by quadrature") if term.by_quadrature else say("integral")]
            if term.source == "integral"
            else [say("integral")]
            if term.functions
            else [setter.formula(term.formula)]
        )
        action: Text = [", ", force_name(term.action)] if mixed else []
        first, second = _sketches(term, point)
        shapes: list[Text] = (
            [first, second] if point is not None else [[*first, *[" × "] * bool(second), *second]]
        )
        rows.append(
            [
                [term.member, *action],
                place,
                *shapes,
                formula,
                [setter.substitution(term)],
                [setter.brief(term.contribution)],
            ]
        )
    letter = "M" if not mixed else "S"
    pair: list[Text] = [
        [indexed(letter, names[0], names[0] not in ("", "0"))],
        [indexed(letter, names[1], True)],
    ]
    if mixed:
        pair = [
            [say("load")] if names[0] in ("", "0") else [say("state {number}", number=names[0])],
            [say("state {number}", number=names[1]) if names[1] else say("unit")],
        ]
    head: list[Text] = [
        [say("member")],
        [say("stretch")],
        *(pair if point is not None else [[say("shapes")]]),
        [say("formula")],
        [say("substitution")],
        [say("result")],
    ]
    kinds = "llccLLR" if point is not None else "llLLLR"
    if all(term.functions and not (term.cause or term.by_quadrature) for term in terms):
        # An integral shows its own limits and needs the room.
        for cells in (head, *rows):
            del cells[-3], cells[1]
        head[-2], kinds = [say("integral (not in the table)")], kinds[1:-3] + "LR"
    if len(rows) > 1:
        rows.append([[say("sum")], *[[]] * (len(head) - 2), [setter.brief(total)]])
    yield Table(head, rows, kinds, totals=int(len(rows) > 1))
    yield from where_clause(setter)


def product_table_document(illustrated: bool) -> Document:
    setter, entries = Typesetter(), table.entries()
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
        return [setter.formula(table.formula_for(first, second, opposite).expression)]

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
        return shape_sketch(
            Part(
                kind,
                (0.5, 1.0) if kind == "trapezium" else (1.0,),
                mirrored,
                0.35 if kind == "peak" else None,
            )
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
