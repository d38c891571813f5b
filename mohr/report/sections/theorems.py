"""The energy theorems, as parts of a document."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.solved import Solved
from mohr.common.sentences import say
from mohr.questions.castigliano import Derivation, Slope
from mohr.report.document import Block, Equation, Paragraph, Table, Text, sentence
from mohr.report.maths.tree import GAP, derivative, indexed, letters, line, symbol, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.products import stretch
from mohr.report.sections.statements import on_the_load


def _slope_row(setter: Typesetter, slope: Slope) -> list[Text]:
    def cell(size: sp.Expr | None) -> Text:
        return [] if size is None else [setter.brief(size, 0)]

    term = slope.term
    stiffness = cell(term.stiffness)
    if slope.deformation is not None:
        stiffness = sentence("deforms by {size}", size=setter.brief(slope.deformation, 0))
    label = f"{term.member}, {term.action} {term.note and say(term.note)}".strip()
    place = stretch(setter, term.start, term.end)
    return [
        [label],
        place,
        cell(slope.force),
        cell(slope.derivative),
        stiffness,
        cell(term.contribution),
    ]


def second_theorem(field: Field, name: str, found: Derivation) -> Iterator[Block]:
    """A displacement as the slope of the energy by a load, member by member."""
    setter = Typesetter(loads={*field.symbols.loads, found.load.name})
    load = symbol(found.load.name)
    rows = [_slope_row(setter, slope) for slope in found.slopes]
    force = sentence("force {force}", force=letters("S"))
    head: list[Text] = [[say("member")], [say("stretch")], force, [derivative(letters("S"), load)]]
    yield Paragraph(on_the_load(load, found.dummy))
    yield Table([*head, [say("stiffness")], [say("integral")]], rows, "llLLLR")
    whole = derivative(letters("U"), load)
    if found.scale != field.one:
        whole = line(setter.brief(field.tidy(1 / found.scale)), "·", whole)
    yield Equation(line(word(name), "=", whole, setter.result(field, found.value)))


def least_work(solved: Solved, energy: sp.Expr, unknowns: Sequence[sp.Symbol]) -> Iterator[Block]:
    """The energy in the redundants, its slopes set to zero, and the redundants that follow."""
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
    """The force at each node as the slope of the energy by its displacement."""
    setter = Typesetter()
    for node, held in forces.items():
        for way, force in zip("xyz", held, strict=False):
            place = line(word(say("at {node}:", node=node)), GAP, indexed("F", way))
            slope = derivative(letters("U"), indexed("u", way))
            yield Equation(line(place, "=", slope, setter.result(field, force)))
