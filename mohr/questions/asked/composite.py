"""What the answers to special queries share."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import sympy as sp

from mohr.analysis.loading import loading_of
from mohr.analysis.solved import Solved
from mohr.errors import InputError
from mohr.model.parts import Load
from mohr.model.queries import Query
from mohr.questions.answers import Answer
from mohr.questions.asked import answer_to
from mohr.questions.working import Working


def under(solved: Solved, loads: Iterable[Load]) -> Solved:
    """The same structure under other loads."""
    return Solved(solved.method, solved.method.respond(loading_of(solved.statics, loads)))


class Composite(Answer):
    """It has no rows of its own. `inner` holds the answers that it is made of."""

    inner: list[Answer]

    def __init__(self, solved: Solved, name: str, query: Query) -> None:
        assert query.special is not None
        self.solved, self.field, self.name, self.query = solved, solved.field, name, query
        self.special, self.along, self.inner = query.special, [], []
        with self.field.scope():
            self.facts = self.field.facts
            self.value = self.work()
            self.facts += [fact for answer in self.inner for fact in answer.facts]
        self.workings = [Working(query, self.field.zero, self.facts)]

    def work(self) -> sp.Expr:
        raise NotImplementedError

    def ask(self, query: Query) -> Answer:
        self.inner.append(answer_to(self.solved, query.text, query))
        return self.inner[-1]

    def need_superposition(self) -> None:
        if not self.solved.structure.linear:
            raise InputError(
                f"{self.query.text} needs superposition, which fails with cables, gaps, "
                "lift-off and nonlinear members; solve each set of loads as a model of its own"
            )

    @cached_property
    def number(self) -> float | None:
        single = isinstance(self.value, sp.Expr) and not self.value.is_Matrix
        return (
            self.field.number(self.value) if single and self.special.kind != "influence" else None
        )
