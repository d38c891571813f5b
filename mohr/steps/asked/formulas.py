"""The steps of a formula of results, the inverse question, and a spring's energy."""

from __future__ import annotations

import sympy as sp

from mohr.common.sentences import say
from mohr.model.member_keys import N
from mohr.model.units import FORCE
from mohr.questions.asked.formulas import Formula, Solve, SpringEnergy
from mohr.steps.asked.context import SEARCHED, Context
from mohr.steps.asked.parts import Explained, Lead
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.tree import AreaUnder, Searched, Tree, given
from mohr.steps.products.causes import law_scale, rate_of
from mohr.steps.results import result_title
from mohr.steps.statics.naming import WORK
from mohr.steps.step import Label, Title


def searched(context: Context, value: sp.Expr) -> Searched:
    """A root or a place that was searched for. A decimal is carried on with all its digits."""
    decimals = {number: sp.Rational(repr(float(number))) for number in value.atoms(sp.Float)}
    return Searched(context.field.lift(value.xreplace(decimals)), bool(decimals))


def formula(context: Context, found: Explained) -> None:
    """The working of a formula of results: each of them, and then the formula with them put in."""
    answer = found.answer
    assert isinstance(answer, Formula)
    expression, *symbols = answer.special.values
    operands: list[Tree] = [context.inner(found, inner) for inner in answer.inner]
    found.parts.append(Lead(say("With these values put in:")))
    context.conclude(found, tree_of(expression, dict(zip(symbols, operands, strict=True))))


def inverse(context: Context, found: Explained) -> None:
    """The working of solve(): the result as a formula, and each root that gives the target."""
    answer = found.answer
    assert isinstance(answer, Solve)
    if answer.inner and answer.unknown.name in context.field.values:
        found.parts.append(
            Lead(say("With the given value of {symbol}:", symbol=answer.unknown.name))
        )
    results = [context.inner(found, inner) for inner in answer.inner]
    context.book.release(answer.name)
    passage = context.book.passage()
    for root in answer.roots:
        step = passage.add(result_title(answer.name, answer.query), searched(context, root.value))
        if answer.follows_the_formula(root):
            step.condition = results[0] - given(answer.target)
        found.step = step if len(answer.roots) == 1 else None


def spring_energy(context: Context, found: Explained) -> None:
    """U = N e − U*, where N is the force that gives the elongation e."""
    answer = found.answer
    book = context.book
    assert isinstance(answer, SpringEnergy)
    line = context.data.line(answer.special.names[0])
    elongation = given(answer.special.values[0])
    (spring,) = line.element.springs
    passage = book.passage()
    words = say("the force that gives this elongation")
    title = Title(f"force({answer.name})", words, Label("N"), FORCE)
    if spring.law is None:
        force = passage.add(title, rate_of(line, spring) * elongation, answer.force)
        area = force * elongation / 2
    else:
        force = passage.add(title, searched(context, context.field.tidy(answer.force)))
        reached = tree_of(spring.law, {N: force}) * law_scale(line)
        force.condition = reached - elongation
        book.hold_digits(force.name, book.evaluate(reached), book.evaluate(elongation), SEARCHED)
        area = AreaUnder(spring.law, force) * law_scale(line)
    words = say("the complementary energy")
    true = None if force.rounded else answer.complementary
    stored = passage.add(Title(f"Uc({answer.name})", words, Label("U", "c"), WORK), area, true)
    found.parts += [
        Lead(say("The law gives the force for this elongation, and the area over it:")),
        passage,
    ]
    context.conclude(found, force * elongation - stored)


def nothing(context: Context, found: Explained) -> None:
    """For a query whose answer is a table of its own, and no calculation."""
