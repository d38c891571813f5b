"""The energy theorems, as parts of a document."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.solving import Solved
from mohr.common.sentences import say
from mohr.questions.castigliano import Derivation
from mohr.report.document import Block, Equation, Paragraph, Table, Text, sentence
from mohr.report.maths.tree import GAP, derivative, indexed, letters, line, symbol, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.products import stretch


def second_theorem(field: Field, name: str, found: Derivation) -> Iterator[Block]:
    setter, load = (
        Typesetter(loads={*field.symbols.loads, found.load.name}),
        symbol(found.load.name),
    )
    rows: list[list[Text]] = []
    for slope in found.slopes:
        term = slope.term
        sizes = slope.force, slope.derivative, term.stiffness, term.contribution
        cells: list[Text] = [[] if size is None else [setter.brief(size, 0)] for size in sizes]
        if slope.deformation is not None:
            cells[2] = sentence("deforms by {size}", size=setter.brief(slope.deformation, 0))
        label = f"{term.member}, {term.action} {term.note and say(term.note)}".strip()
        rows.append([[label], stretch(setter, term.start, term.end), *cells])
    force = sentence("force {force}", force=letters("S"))
    head: list[Text] = [[say("member")], [say("stretch")], force, [derivative(letters("S"), load)]]
    if found.dummy:
        yield Paragraph(
            sentence(
                "A dummy load {load} acts on the displacement, and is zero once the forces are "
                "differentiated.",
                load=load,
            )
        )
    else:
        yield Paragraph(
            sentence(
                "The load {load} acts on the displacement, so no dummy load is needed.", load=load
            )
        )
    yield Table([*head, [say("stiffness")], [say("integral")]], rows, "llLLLR")
    whole = derivative(letters("U"), load)
    if found.scale != 1:
        whole = line(setter.brief(field.tidy(1 / found.scale)), "·", whole)
    yield Equation(line(word(name), "=", whole, setter.result(field, found.value)))


def least_work(solved: Solved, energy: sp.Expr, unknowns: Sequence[sp.Symbol]) -> Iterator[Block]:
    setter = Typesetter(loads=solved.field.symbols.loads)
    yield Equation(line(letters("U"), "=", setter.brief(energy, 0)))
    for unknown in unknowns:
        slope = derivative(letters("U"), symbol(unknown.name))
        yield Equation(line(slope, "=", setter.brief(sp.diff(energy, unknown), 0), "=", word("0")))
    pairs = zip(solved.method.primary.redundants, solved.response.redundants, strict=True)
    for n, (redundant, value) in enumerate(pairs, 1):
        right = setter.result(solved.field, value)
        yield Equation(line(indexed("X", n), "=", word(redundant.label), right))


def first_theorem(field: Field, forces: Mapping[str, Sequence[Number]]) -> Iterator[Block]:
    setter = Typesetter()
    for node, held in forces.items():
        for way, force in zip("xyz", held, strict=False):
            place = line(word(say("at {node}:", node=node)), GAP, indexed("F", way))
            slope = derivative(letters("U"), indexed("u", way))
            yield Equation(line(place, "=", slope, setter.result(field, force)))
