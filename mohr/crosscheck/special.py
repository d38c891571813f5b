"""Cross-checks of the answers to special queries. Importing it loads NumPy and SciPy."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from mohr.common.sentences import say
from mohr.crosscheck.derived import of_influence, of_plain_answer
from mohr.crosscheck.inverse import of_places, of_solve
from mohr.crosscheck.routes import Compared, Routes
from mohr.crosscheck.trials import of_admissible, of_ritz
from mohr.crosscheck.worst import of_worst
from mohr.questions.answers import Answer
from mohr.questions.asked.admissible import Admissible
from mohr.questions.asked.cases import OfCase, Secondary
from mohr.questions.asked.formulas import Line, Solve
from mohr.questions.asked.places import Places
from mohr.questions.asked.ritz import Ritz
from mohr.questions.asked.worst import Worst


def of_special(routes: Routes, answer: Answer) -> Iterator[Compared]:
    """The check that suits this kind of answer, without those of the answers inside it."""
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
        yield from _of_case(routes, answer)


def _of_case(routes: Routes, answer: OfCase) -> Iterator[Compared]:
    """The plain answer, checked under the loads of that case alone."""
    alone = Routes(answer.alone.solved, replace(routes.structure, loads=tuple(answer.loads)))
    name = answer.name
    if isinstance(answer, Secondary):  # the routes give the whole force under the prestress
        name = say("{name} plus its primary part", name=name)
    for found in of_plain_answer(alone, answer.alone):
        yield Compared(name, found.routes)
