"""The document model. A plain string is always text, and every format escapes it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from string import Formatter
from typing import Any, TypeAlias

from mohr.common.sentences import say
from mohr.report.maths.tree import Math


@dataclass(frozen=True)
class Sketch:
    """A small drawing of a shape: its outline, with t from 0 to 1 and heights from -1 to 1."""

    name: str
    outline: tuple[tuple[float, float], ...]

    def placed(self, width: float, height: float) -> tuple[list[tuple[float, float]], float]:
        """The closed outline and the level of its axis, measured downward from the top."""
        top, bottom = max(0, *(y for _, y in self.outline)), min(0, *(y for _, y in self.outline))
        scale = height / ((top - bottom) or 1)
        points = [(0.0, 0.0), *self.outline, (1.0, 0.0)]
        return [(round(t * width, 2), round((top - y) * scale, 2)) for t, y in points], round(
            top * scale, 2
        )


@dataclass(frozen=True)
class Strong:
    text: str


Inline: TypeAlias = str | Strong | Sketch | Math
Text: TypeAlias = Sequence[Inline]


def sentence(template: str, /, **fields: Inline | int) -> list[Inline]:
    """As `say`, where a field may be mathematics."""
    text: list[Inline] = []
    for words, name, *_ in Formatter().parse(say(template)):
        value = fields[name] if name else ""
        text += filter(None, [words, str(value) if isinstance(value, int) else value])
    return text


@dataclass
class Heading:
    text: Text
    level: int = 1


@dataclass
class Paragraph:
    text: Text
    leads: bool = False  # keep it on the page of what follows


@dataclass
class Equation:
    math: Math


@dataclass
class Table:
    head: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    # For each column: l, c or r; a capital where it may wrap and takes the spare width.
    columns: str
    totals: int = 0  # so many of the last rows are set off by a rule
    small: bool = False


@dataclass
class Figures:
    """Panels side by side where they fit. They are drawn only by formats that show them."""

    panels: Sequence[Callable[[], Any]]
    caption: Text


Block: TypeAlias = Heading | Paragraph | Equation | Table | Figures


@dataclass
class Document:
    title: str
    blocks: list[Block] = field(default_factory=list)
    landscape: bool = False
