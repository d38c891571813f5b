"""Cross-checks of the answer to any query."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from mohr.common.sentences import say
from mohr.crosscheck.derived import of_influence, of_plain_answer
from mohr.crosscheck.routes import Compared, Routes
from mohr.questions.answers import Answer


def of_answer(routes: Routes, answer: Answer) -> Iterator[Compared]:
    if answer.query.special is None:
        yield from of_plain_answer(routes, answer)
        return
    from mohr.crosscheck.inverse import of_places, of_solve
    from mohr.crosscheck.trials import of_admissible, of_ritz
    from mohr.crosscheck.worst import of_worst
    from mohr.questions.asked.admissible import Admissible
    from mohr.questions.asked.cases import OfCase, Secondary
    from mohr.questions.asked.formulas import Line, Solve
    from mohr.questions.asked.places import Places
    from mohr.questions.asked.ritz import Ritz
    from mohr.questions.asked.worst import Worst

    for inner in answer.inner:
        yield from of_answer(routes, inner)
    if isinstance(answer, Worst):
        yield from of_worst(routes, answer)
    elif isinstance(answer, Line):
        yield from of_influence(answer.line)
    elif isinstance(answer, Solve):
        yield from of_solve(routes, answer)
    elif isinstance(answer, Places):
        yield from of_places(routes, answer)
    elif isinstance(answer, Admissible):
        yield of_admissible(routes, answer)
    elif isinstance(answer, Ritz):
        yield of_ritz(routes, answer)
    elif isinstance(answer, OfCase):
        alone = Routes(answer.alone.solved, replace(routes.structure, loads=tuple(answer.loads)))
        name = answer.name
        if isinstance(answer, Secondary):  # the routes give the whole force under the prestress
            name = say("{name} plus its primary part", name=name)
        yield from (Compared(name, found) for _, found in of_plain_answer(alone, answer.alone))
