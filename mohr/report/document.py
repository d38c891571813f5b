"""The document model. A plain string is always text, and every format escapes it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from string import Formatter
from typing import Any, TypeAlias

from mohr.common.sentences import say
from mohr.report.maths.tree import Math


@dataclass(frozen=True)
class Sketch:
    """A small drawing, in points from its top left corner."""

    name: str
    width: float
    height: float
    polygons: Sequence[Sequence[tuple[float, float]]]
    lines: Sequence[tuple[float, float, float, float, float]]  # from, to and thickness
    dots: Sequence[tuple[float, float]] = ()


@dataclass(frozen=True)
class Strong:
    text: str


Inline: TypeAlias = str | Strong | Sketch | Math
Text: TypeAlias = Sequence[Inline]


def sentence(template: str, /, **fields: Inline | list[Inline] | int) -> list[Inline]:
    """As `say`, where a field may be mathematics."""
    text: list[Inline] = []
    for words, name, *_ in Formatter().parse(say(template)):
        value = fields[name] if name else ""
        items = value if isinstance(value, list) else [value]
        text += filter(None, [words, *(str(i) if isinstance(i, int) else i for i in items)])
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
    leads: bool = False


@dataclass
class Lines:
    """Steps, each on a line of its own."""

    lines: Sequence[Text]


@dataclass
class Table:
    head: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    # For each column: l, c or r; a capital where it may wrap and takes the spare width.
    columns: str
    rules: Collection[int] = ()  # the rows that have a rule above them
    small: bool = False
    leads: bool = False


@dataclass
class Figures:
    """Panels side by side where they fit. They are drawn only by formats that show them."""

    panels: Sequence[Callable[[], Any]]
    description: Text  # for readers who cannot see them
    beside: Sequence[Block] = ()  # what stands next to them, or below where that has no room
    leads: bool = False


Block: TypeAlias = Heading | Paragraph | Equation | Lines | Table | Figures


@dataclass
class Document:
    title: str
    blocks: list[Block] = field(default_factory=list)
    landscape: bool = False


def in_sequence(blocks: Iterable[Block]) -> Iterator[Block]:
    """For formats with one column: what stands beside a figure follows it."""
    for block in blocks:
        yield block
        yield from block.beside if isinstance(block, Figures) else ()
