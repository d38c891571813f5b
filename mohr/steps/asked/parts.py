"""What the working of a result is made of, in the order of the page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from mohr.questions.answers import Answer
from mohr.steps.book import Passage
from mohr.steps.cases import Case
from mohr.steps.results import OnPiece, Worked
from mohr.steps.step import Step


class Lead(NamedTuple):
    """A sentence that says what follows."""

    text: str


class Listing(NamedTuple):
    """A table. A step in it shows its working and its value."""

    head: Sequence[str]
    rows: Sequence[Sequence[str | Step]]
    has_total: bool = False


class Recalled(NamedTuple):
    """A step from further up, with its value."""

    step: Step


class Drawing(NamedTuple):
    """The place for the figure of an influence line or of an envelope."""

    of: object


@dataclass
class Explained:
    """An answer with its working. `step` is its value, where it has a single one."""

    answer: Answer
    parts: list[Part] = field(default_factory=list)
    step: Step | None = None
    after: list[Part] = field(default_factory=list)  # what follows its value


class Repeated(NamedTuple):
    """An answer whose working stands further up."""

    earlier: Explained


Part: TypeAlias = (
    Lead | Listing | Recalled | Drawing | Passage | Case | Worked | OnPiece | Explained | Repeated
)
