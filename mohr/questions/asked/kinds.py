"""Which class answers which kind of query."""

from __future__ import annotations

from mohr.analysis.solved import Solved
from mohr.model.queries import Query
from mohr.questions.answers import Answer, plain_answer
from mohr.questions.asked.admissible import Admissible
from mohr.questions.asked.cases import Betti, OfCase, Secondary
from mohr.questions.asked.composite import Composite
from mohr.questions.asked.formulas import Coefficients, Formula, Line, Solve, SpringEnergy
from mohr.questions.asked.places import Places
from mohr.questions.asked.ritz import Ritz
from mohr.questions.asked.worst import Worst

KINDS: dict[str, type[Composite]] = {
    "formula": Formula,
    "max": Worst,
    "min": Worst,
    "case": OfCase,
    "secondary": Secondary,
    "betti": Betti,
    "solve": Solve,
    "places": Places,
    "influence": Line,
    "coefficients": Coefficients,
    "ritz": Ritz,
    "admissible": Admissible,
    "U": SpringEnergy,
}


def answer_to(solved: Solved, name: str, query: Query) -> Answer:
    """Works out any query, plain or special."""
    if query.special is None:
        return plain_answer(solved, name, query)
    answer = KINDS[query.special.kind](solved, name, query, answer_to)
    answer.work_out()
    return answer
