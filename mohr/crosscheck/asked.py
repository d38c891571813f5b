"""Cross-checks of the answer to any query."""

from __future__ import annotations

from collections.abc import Iterator

from mohr.crosscheck.derived import of_plain_answer
from mohr.crosscheck.routes import Compared, Routes
from mohr.questions.answers import Answer


def of_answer(routes: Routes, answer: Answer) -> Iterator[Compared]:
    """The checks of the answers that it is built from, and then its own."""
    if answer.query.special is None:
        yield from of_plain_answer(routes, answer)
        return
    from mohr.crosscheck.special import of_special  # loads NumPy and SciPy

    for inner in answer.inner:
        yield from of_answer(routes, inner)
    yield from of_special(routes, answer)
