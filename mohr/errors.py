"""What mohr raises when it refuses, and how a refusal gets its place and its words."""

from __future__ import annotations

import difflib
import inspect
import json
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from types import TracebackType

_PACKAGE = os.path.dirname(__file__) + os.sep
_MISTAKES_SHOWN = 12  # more than these would scroll the first ones out of sight
# How alike two words are, from 0 to 1, by difflib: if one is worth suggesting for the other,
# and if they differ by no more than a slip of the fingers.
_ALIKE = 0.6
_MISTYPED = 0.79


@dataclass(frozen=True, slots=True)
class Place:
    """Where in the input something stands. What is not known, or does not apply, is None.

    As a context, it puts its words before the message of any refusal raised inside it, and adds
    what it knows to that refusal's `place`.
    """

    words: str = ""  # as a message names it
    file: str | None = None
    table: str | None = None
    entry: str | int | None = None  # a name, or in [[loads]] a number from 1
    key: str | None = None  # with dots where keys are nested, as in "section.h"
    line: int | None = None

    @staticmethod
    def of_file(path: object) -> Place:
        return Place(str(path), file=str(path))

    @staticmethod
    def of_table(table: str) -> Place:
        return Place(f"[{table}]", table=table)

    @staticmethod
    def of_entry(table: str, entry: str | int) -> Place:
        words = f"[[{table}]] entry {entry}" if isinstance(entry, int) else f"[{table}] {entry}"
        return Place(words, table=table, entry=entry)

    @staticmethod
    def of_key(key: str, table: str | None = None) -> Place:
        """A key of the entry that is being read, or one of a `table` that has no entries."""
        return Place(f"[{table}] {key}" if table else key, table=table, key=key)

    def around(self, inner: Place) -> Place:
        """The inner place, completed by this one. One with its own table lacks only a file."""
        words = ": ".join(filter(None, [self.words, inner.words]))
        file = inner.file or self.file
        if inner.table:
            return Place(words, file, inner.table, inner.entry, inner.key, inner.line)
        key = ".".join(filter(None, [self.key, inner.key])) or None
        return Place(words, file, self.table, self.entry, key, inner.line or self.line)

    def __str__(self) -> str:
        return self.words

    def __enter__(self) -> None:
        return None

    def __exit__(self, _: object, error: BaseException | None, __: TracebackType | None) -> None:
        if isinstance(error, MohrError):
            error.put_in(self)


NOWHERE = Place()


class MohrError(Exception):
    """The base of everything that mohr refuses.

    Its `place` has the `file`, `table`, `entry`, `key` and `line` of the cause, as far as they are
    known. Where one message lists several mistakes, `errors` has each with a place of its own.
    """

    place = NOWHERE
    _several: tuple[MohrError, ...] = ()

    @property
    def errors(self) -> tuple[MohrError, ...]:
        """The single mistakes that the message lists; for most refusals, just itself."""
        return self._several or (self,)

    def put_in(self, place: Place) -> None:
        """Says that it was raised within this place."""
        if place.words:
            self.args = (f"{place.words}: {self}",)
        self.place = place.around(self.place)
        for error in self._several:
            error.put_in(place)


class InputError(MohrError):
    """A model, query, claim or table that cannot be read as it stands."""


class MechanismError(MohrError):
    """The structure, or the primary system asked for, can move without straining."""


class OrderError(MohrError):
    """An order of two positions, or a sign, matters and nothing settles it."""


class LimitError(MohrError):
    """The input or the work is past a stated limit."""


class ExplosionError(LimitError):
    """The guard has stopped an exact answer that nobody could read."""

    def __init__(self, message: str = "") -> None:
        super().__init__(
            message
            or "the exact answer would be too long to work out or read; give [values] for its "
            'symbols, or write numbers and set arithmetic = "float" under [solve]; to go on '
            "regardless, set guard = false under [solve]"
        )


class MohrWarning(UserWarning):
    """An answer was given, but with a doubt: of its digits, its uniqueness or the model."""


def warn(text: str) -> None:
    """Gives a `MohrWarning` that points at the user's own line, however deep in mohr it arises."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
        level += 1
    warnings.warn(text, MohrWarning, stacklevel=level)


class Mistakes:
    """Collects independent refusals, so that the user mends them in one go.

    A refusal inside `with mistakes.at(place):` ends that block and is kept for `raise_any`.
    """

    def __init__(self) -> None:
        self.found: list[MohrError] = []
        self._places: list[Place] = []

    def at(self, place: Place | str = NOWHERE) -> Mistakes:
        self._places.append(Place(place) if isinstance(place, str) else place)
        return self

    def __enter__(self) -> None:
        return None

    def __exit__(self, _: object, error: BaseException | None, __: TracebackType | None) -> bool:
        place = self._places.pop()
        if not isinstance(error, MohrError):
            return False
        error.put_in(place)
        if isinstance(error, ExplosionError):  # no mistake of this place, and all else would fail
            return False
        self.found.append(error)
        return True

    def raise_any(self) -> None:
        """Raises the one refusal that was found, or one that lists them all."""
        if not self.found:
            return
        if len(self.found) == 1:
            raise self.found[0]
        lines = [f"{len(self.found)} mistakes"]
        lines += [f"  {error}" for error in self.found[:_MISTAKES_SHOWN]]
        if len(self.found) > _MISTAKES_SHOWN:
            lines.append(f"  and {len(self.found) - _MISTAKES_SHOWN} more")
        together = InputError("\n".join(lines))
        together._several = tuple(single for error in self.found for single in error.errors)
        together.place = together.errors[0].place
        raise together


def _table_as_toml(table: Mapping[object, object]) -> Iterator[str]:
    yield "{"
    for number, (key, value) in enumerate(table.items()):
        yield ", " if number else " "
        yield key if isinstance(key, str) and key.isidentifier() else quoted(key)
        yield " = "
        yield from _as_toml(value)
    yield " }" if table else "}"


def _list_as_toml(items: Iterable[object]) -> Iterator[str]:
    yield "["
    for number, item in enumerate(items):
        if number:
            yield ", "
        yield from _as_toml(item)
    yield "]"


def _as_toml(thing: object) -> Iterator[str]:
    """Piece by piece, so that only the start of a long or endless value is written."""
    if isinstance(thing, Mapping):
        yield from _table_as_toml(thing)
    elif isinstance(thing, list | tuple | Set):
        yield from _list_as_toml(thing)
    elif thing is None or isinstance(thing, bool):
        yield json.dumps(thing)
    elif isinstance(thing, Decimal) and not thing.is_finite():
        yield str(float(thing))
    elif isinstance(thing, int | float | Decimal | date | time):
        yield str(thing)
    elif isinstance(thing, str):
        yield f'"{thing}"'
    else:
        yield quoted(str(thing).replace("**", "^"))


def quoted(thing: object, most: int = 60) -> str:
    """A user's value for a message: as a model file has it, on one line, and not too long."""
    text = ""
    try:
        for piece in _as_toml(thing):
            text += piece
            if len(text) > most + 2:  # the quotes do not count
                text = text[: most + 1] + ('..."' if text[0] == '"' else "...")
                break
    except (ValueError, RecursionError):  # an integer of thousands of digits, or endless nesting
        text += "..."
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def listed(names: Iterable[object], most: int = 8, last: str = "and") -> str:
    """A list for a message, as "A, B and C". Past the `most`, the rest are only counted."""
    words = [str(name) for name in names]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most} more"
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def nearest(name: object, known: Iterable[str], typos_only: bool = True) -> str | None:
    """The known word that a name may stand for.

    Keys that merely look alike mean different things, so for them only a typing slip counts.
    """
    by_lower_case = {word.lower(): word for word in reversed(list(known))}
    word = quoted(name).strip('"').lower()
    for near in difflib.get_close_matches(word, by_lower_case, n=1, cutoff=_ALIKE):
        is_swapped = sorted(near) == sorted(word)
        is_mistyped = difflib.SequenceMatcher(None, near, word).ratio() >= _MISTYPED
        if is_swapped or is_mistyped or not typos_only:
            return by_lower_case[near]
    return None


def unknown(what: str, name: object, known: Iterable[str], typos_only: bool = False) -> InputError:
    """The refusal of a name, with the nearest known one."""
    names = list(known)
    if meant := nearest(name, names, typos_only):
        remedy = f"did you mean {meant}?"
    elif names:
        remedy = f"use one of {listed(names, most=24, last='or')}"
    else:
        remedy = "none is defined"
    return InputError(f"unknown {what} {quoted(name)}; {remedy}")
