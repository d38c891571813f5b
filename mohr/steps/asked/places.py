"""The steps to the places where a result has a value: its curve, then each root or jump."""

from __future__ import annotations

import sympy as sp

from mohr.algebra.field import X
from mohr.analysis.agreement import disagreement
from mohr.common.sentences import say
from mohr.model.units import LENGTH
from mohr.questions.asked.places import Places, Spot
from mohr.steps.asked.context import SEARCHED, Context
from mohr.steps.asked.formulas import searched
from mohr.steps.asked.parts import Explained, Lead
from mohr.steps.book import Passage
from mohr.steps.formulas.spelling import value_of
from mohr.steps.formulas.tree import given
from mohr.steps.results import OnPiece
from mohr.steps.step import Label, Step, Title


def places(context: Context, found: Explained) -> None:
    """The working of the places where a curve has a value."""
    answer = found.answer
    assert isinstance(answer, Places)
    curve = context.explain(answer.curve)
    found.parts.append(curve)
    pieces = [part.worked.step for part in curve.parts if isinstance(part, OnPiece)]
    context.book.release(answer.name)
    words = say("the place on {member}", member=answer.member)
    title = Title(answer.name, words, Label("x"), LENGTH)
    earlier = ""
    for spot in answer.spots:
        if spot.kind == "stretch":  # its formula above is the value itself
            _hold(answer, pieces[spot.piece], spot.end)
            continue
        passage = context.book.passage()
        place = passage.add(title, searched(context, spot.start))
        if spot.kind == "jump":
            _sides(passage, answer, pieces, spot, place)
            lead = say("Where two pieces meet, the curve jumps:")
        else:
            _hold(answer, pieces[spot.piece], spot.start)
            place.condition = pieces[spot.piece] - given(answer.target)
            lead = say("A root counts if it lies on the piece whose formula gives it:")
        if lead != earlier:
            found.parts.append(Lead(lead))
        found.parts.append(passage)
        earlier = lead
        found.step = place if len(answer.spots) == 1 else None


def _hold(answer: Places, piece: Step, place: sp.Expr) -> None:
    """Raises unless the printed formula has the value at the printed place."""
    roots = answer.roots
    gap = value_of(answer.field, piece) - answer.target
    size = max(abs(height) for each in answer.curve.pieces for height in roots.heights(each))
    if abs(rest := roots.height(gap, place)) > SEARCHED * size + roots.noise:
        raise disagreement(answer.name, sp.Float(rest), sp.S.Zero)


def _sides(passage: Passage, answer: Places, pieces: list[Step], spot: Spot, place: Step) -> None:
    """Writes the values just before and just after a jump."""
    field = answer.field
    query = answer.curve.query
    sides = {"before": say("just before it"), "after": say("just after it")}
    for number, (side, words) in enumerate(sides.items(), spot.piece):
        title = Title(f"{side}({place.name})", words, dimension=query.dimension, lead=words)
        true = field.lift(answer.curve.pieces[number].value.xreplace({X: spot.start}))
        passage.add(title, passage.book.at(pieces[number], place), true, answer.roots.noise)
