"""What the answers to special queries share."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TypeAlias

import sympy as sp

from mohr.analysis.solved import Solved
from mohr.errors import InputError
from mohr.model.queries import Query
from mohr.questions.answers import Answer
from mohr.questions.working import Working

Answerer: TypeAlias = Callable[[Solved, str, Query], Answer]


class Composite(Answer):
    """The answer to a special query. It has no rows of its own, but `inner` answers.

    Each kind gives its `work`, and keeps what that finds for the report in its attributes.
    """

    inner: list[Answer]

    def __init__(self, solved: Solved, name: str, query: Query, answer_to: Answerer) -> None:
        """`answer_to` works out the queries within it, which may be special themselves."""
        assert query.special is not None
        super().__init__(solved, name, query, facts=[], workings=[])
        self.special = query.special
        self.inner = []
        self._answer_to = answer_to

    def work_out(self) -> None:
        """Finds the value, and the facts on which it rests."""
        with self.field.scope():
            self.facts = self.field.facts
            self.value = self.work()
            self.facts += [fact for answer in self.inner for fact in answer.facts]
        self.workings = [Working(self.query, self.field.zero, self.facts)]

    def work(self) -> sp.Expr:
        """The value."""
        raise NotImplementedError

    def ask(self, query: Query) -> Answer:
        """Answers a query within this one, and keeps that among the `inner` answers."""
        answer = self._answer_to(self.solved, query.text, query)
        self.inner.append(answer)
        return answer

    def need_superposition(self) -> None:
        """Refuses a structure that is not linear."""
        if not self.solved.structure.linear:
            raise InputError(
                f"{self.query.text} needs superposition, which fails with cables, gaps, "
                "lift-off and nonlinear members; solve each set of loads as a model of its own"
            )

    @cached_property
    def number(self) -> float | None:
        """None also for several values, a matrix or a line."""
        is_single = isinstance(self.value, sp.Expr) and not self.value.is_Matrix
        if not is_single or self.special.kind == "influence":
            return None
        return self.field.number(self.value)
