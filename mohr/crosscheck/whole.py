"""All the checks of a solution. Where exact ones would meet the guard, they are made at numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mohr.algebra.field import X
from mohr.algebra.notation.printing import figures
from mohr.algebra.number import from_float
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import floats_at
from mohr.analysis.solving import solve_in
from mohr.common.sentences import say
from mohr.crosscheck.asked import of_answer
from mohr.crosscheck.course import Check, course_checks, energy_left_out
from mohr.crosscheck.routes import Compared, Routes
from mohr.errors import ExplosionError
from mohr.questions.answers import Answer
from mohr.questions.working import Working, work_out


class Checked(NamedTuple):
    """The results by several routes, the course's checks, and how they were made."""

    results: Sequence[Compared]
    checks: Sequence[Check]
    remark: str = ""


def checked(routes: Routes, answers: Sequence[Answer], of_the_course: bool = True) -> Checked:
    """Each answer by all routes; with `of_the_course`, the checks that courses demand too."""
    try:
        results = [pair for answer in answers for pair in of_answer(routes, answer)]
        return _with_course(routes, results) if of_the_course else Checked(results, [])
    except ExplosionError:
        pass
    return _checked_in_floats(routes, answers, of_the_course)


def _with_course(routes: Routes, results: Sequence[Compared], remark: str = "") -> Checked:
    checks = course_checks(routes)
    return Checked(results, checks, f"{remark} {energy_left_out(routes)}".strip())


def _checked_in_floats(routes: Routes, answers: Sequence[Answer], of_the_course: bool) -> Checked:
    point = _point_for(routes, answers)
    twin = _twin_in_floats(routes, point)
    remark = say(
        "Exact checks would be too long, so they are made in floats, with {values}.",
        values=", ".join(f"{name} = {figures(value)}" for name, value in sorted(point.items())),
    )
    results = []
    for answer in answers:
        for part in answer.plain_parts():
            results += [_at_numbers(twin, part, working, point) for working in part.workings]
    return _with_course(twin, results, remark) if of_the_course else Checked(results, [], remark)


def _point_for(routes: Routes, answers: Sequence[Answer]) -> dict[str, float]:
    """Numbers at which all the answers hold."""
    facts = [fact for answer in answers if not answer.query.runs for fact in answer.facts]
    names = {name for answer in answers for name in answer.query.symbols}
    return routes.point(facts, sorted(names))


def _twin_in_floats(routes: Routes, point: dict[str, float]) -> Routes:
    """The same structure, with the same redundants, solved at these numbers."""
    primary = routes.solved.method.primary
    redundants = tuple(map(primary.query, range(primary.degree)))
    structure = replace(routes.structure, redundants=redundants, symmetry=False, assumptions=())
    return Routes(solve_in(structure, floats_at(structure.symbols, point)))


def _at_numbers(twin: Routes, part: Answer, working: Working, point: dict[str, float]) -> Compared:
    """The exact formula's value takes the table's place. A curve is taken at a piece's middle."""
    if part.along:
        pairs = zip(part.pieces, part.along, strict=True)
        piece = next(shown for shown, own in pairs if own.value is working)
        middle = real((piece.start + piece.end) / 2, point)
        x = from_float(middle)
        value = real(working.formula, point | {X.name: middle})
    else:
        x = None
        value = real(part.value, point)
    in_floats = replace(work_out(*twin.solved, part.query, x), value=from_float(value))
    return Compared(part.name, twin.check(in_floats))
