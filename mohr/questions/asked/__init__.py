"""Answers to the queries that ask about other queries. There is one class for each kind."""

from __future__ import annotations

from mohr.analysis.solved import Solved
from mohr.model.queries import Query
from mohr.questions.answers import Answer


def answer_to(solved: Solved, name: str, query: Query) -> Answer:
    if query.special is None:
        return Answer(solved, name, query)
    from mohr.questions.asked.kinds import KINDS

    return KINDS[query.special.kind](solved, name, query)
