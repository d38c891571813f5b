"""What the workings of all queries share: the main case, other cases, and answers found before."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import sympy as sp

from mohr.algebra.number import Number
from mohr.model.parts import Load
from mohr.model.queries import Query
from mohr.questions.answers import Answer
from mohr.questions.working import under, work_out
from mohr.steps.asked.parts import Explained, Lead, Part, Repeated
from mohr.steps.cases import Case, Tag, worked_case
from mohr.steps.flexibility import Flexibility
from mohr.steps.formulas.tree import Tree
from mohr.steps.results import OnPiece, Results, Worked, result_title
from mohr.steps.step import Step

Explainer = Callable[["Context", Explained], None]
SEARCHED = 1e-6  # the share to which a value holds that was found by a search in floats


class Context:
    """What the working of any query can draw on.

    If it is not `full`, the working of long lists is left out, and `left_out` says so.
    """

    def __init__(
        self, shared: Flexibility, main: Case, kinds: Mapping[str, Explainer], full: bool
    ) -> None:
        self.shared = shared
        self.main = main
        self.kinds = kinds
        self.full = full
        self.book = shared.book
        self.field = shared.field
        self.data = shared.data
        self.solved = shared.solved
        self.results = Results(shared)
        self.bounds: list[Step] = []  # lengths that no formula holds, but where a piece ends
        self.left_out: list[str] = []
        self.influence: dict[tuple[object, ...], OnPiece] = {}
        self._explained: dict[Query, Explained] = {}
        self._cases: dict[Tag, Case] = {}

    def explain(self, answer: Answer) -> Explained:
        """Writes the steps of an answer, by the rule for its kind of query."""
        found = Explained(answer)
        query = answer.query
        title = result_title(answer.name, query)
        with self.field.scope(answer.facts):
            if query.special is not None:
                self.kinds[query.special.kind](self, found)
            elif query.runs:
                for number in range(len(answer.along)):
                    found.parts.append(self.results.on_piece(self.main, answer, number, title))
            else:
                worked = self.results.at_a_place(self.main, answer.workings[0], title)
                found.parts.append(worked)
                found.step = worked.step
        self._explained.setdefault(query, found)
        return found

    def inner(self, outer: Explained, answer: Answer) -> Step:
        """The value of a query that another asks about. Its working is shown once."""
        if answer.query in self._explained:
            found = self._explained[answer.query]
            outer.parts.append(Repeated(found))
        else:
            found = self.explain(answer)
            outer.parts.append(found)
        assert found.step is not None
        return found.step

    def case(self, parts: list[Part], loads: Sequence[Load], tag: Tag, lead: str) -> Case:
        """The structure under some of the model's loads. Its working is shown once."""
        parts.append(Lead(lead))
        if tag not in self._cases:
            response = under(self.solved, loads).response
            self._cases[tag] = worked_case(self.shared, response, self.data.loads(loads), tag)
            parts.append(self._cases[tag])
        return self._cases[tag]

    def under(
        self, case: Case, query: Query, x: Number | None = None, name: str | None = None
    ) -> Worked:
        """A plain query's value in a case."""
        working = work_out(self.solved.method, case.response, query, x)
        title = result_title(name or query.text, query, case.tag)
        return self.results.at_a_place(case, working, title)

    def conclude(self, found: Explained, formula: Tree, floor: float = 0.0) -> None:
        """Writes the answer's own step.

        One with a decimal in it is held to the digits that it has.
        """
        answer = found.answer
        title = result_title(answer.name, answer.query)
        if not (self.field.exact and answer.value.has(sp.Float)):
            found.step = self.results.conclude(title, formula, self.field.lift(answer.value), floor)
            return
        self.book.release(title.name)
        found.step = self.book.passage().add(title, formula)
        found.step.rounded = True
        self.book.hold_digits(title.name, found.step.value, answer.value, SEARCHED)
