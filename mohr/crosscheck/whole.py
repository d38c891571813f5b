"""All the checks of a solution. Where exact ones would meet the guard, they are made at numbers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mohr.algebra.notation.printing import figures
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import floats_at
from mohr.analysis.solving import solve_in
from mohr.common.sentences import say
from mohr.crosscheck.asked import of_answer
from mohr.crosscheck.course import Check, course_checks, energy_left_out
from mohr.crosscheck.routes import Compared, Routes
from mohr.errors import ExplosionError
from mohr.questions.answers import Answer
from mohr.questions.working import work_out


class Checked(NamedTuple):
    results: Sequence[Compared]
    checks: Sequence[Check]
    remark: str = ""


def _at_numbers(twin: Routes, answer: Answer, point: dict[str, float]) -> Iterator[Compared]:
    """The exact formula's value takes the table's place."""
    for part in answer.plain_parts():
        for working in part.workings:
            x = None
            if part.along:
                piece = next(
                    p for p, q in zip(part.pieces, part.along, strict=True) if q.value is working
                )
                x = real((piece.start + piece.end) / 2, point)
            formula = working.formula if part.along else part.value
            value = real(formula, point | ({} if x is None else {"x": x}))
            yield Compared(
                part.name, twin.check(replace(work_out(*twin.solved, part.query, x), value=value))
            )


def _with_course(routes: Routes, results: Sequence[Compared], remark: str = "") -> Checked:
    checks = course_checks(routes)
    return Checked(results, checks, f"{remark} {energy_left_out(routes)}".strip())


def checked(routes: Routes, answers: Sequence[Answer], of_the_course: bool = True) -> Checked:
    try:
        results = [pair for answer in answers for pair in of_answer(routes, answer)]
        return _with_course(routes, results) if of_the_course else Checked(results, [])
    except ExplosionError:
        pass
    facts = [fact for answer in answers if not answer.query.runs for fact in answer.facts]
    point = routes.point(
        facts, sorted({name for answer in answers for name in answer.query.symbols})
    )
    primary = routes.solved.method.primary
    structure = replace(
        routes.structure,
        redundants=tuple(map(primary.query, range(primary.degree))),
        symmetry=False,
        assumptions=(),
    )
    twin = Routes(solve_in(structure, floats_at(structure.symbols, point)))
    remark = say(
        "Exact checks would be too long, so they are made in floats, with {values}.",
        values=", ".join(f"{name} = {figures(value)}" for name, value in sorted(point.items())),
    )
    results = [pair for answer in answers for pair in _at_numbers(twin, answer, point)]
    return _with_course(twin, results, remark) if of_the_course else Checked(results, [], remark)
