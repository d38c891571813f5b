"""What mohr raises when it refuses, and how a message gets its place."""

from __future__ import annotations

import difflib
import json
from collections.abc import Iterable, Iterator, Mapping, Set
from datetime import date, time
from decimal import Decimal
from types import TracebackType


class MohrError(Exception):
    """The base of everything that mohr refuses."""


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


class Place:
    """Puts the name of a place before the message of any refusal raised inside it."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name

    def __enter__(self) -> None:
        return None

    def __exit__(self, _: object, error: BaseException | None, __: TracebackType | None) -> None:
        if isinstance(error, MohrError):
            error.args = (f"{self.name}: {error}",)


class Mistakes:
    """Collects independent refusals, so that the user mends them in one go."""

    SHOWN = 12

    def __init__(self) -> None:
        self.found: list[MohrError] = []
        self._places: list[str] = []

    def at(self, place: str) -> Mistakes:
        self._places.append(place)
        return self

    def __enter__(self) -> None:
        return None

    def __exit__(self, _: object, error: BaseException | None, __: TracebackType | None) -> bool:
        place = self._places.pop()
        if not isinstance(error, MohrError):
            return False
        error.args = (f"{place}: {error}" if place else str(error),)
        if isinstance(error, ExplosionError):  # no mistake of this place, and all else would fail
            return False
        self.found.append(error)
        return True

    def raise_any(self) -> None:
        if len(self.found) == 1:
            raise self.found[0]
        if self.found:
            lines = [f"{len(self.found)} mistakes"]
            lines += [f"  {error}" for error in self.found[: self.SHOWN]]
            if len(self.found) > self.SHOWN:
                lines.append(f"  and {len(self.found) - self.SHOWN} more")
            raise InputError("\n".join(lines))


def _as_toml(thing: object) -> Iterator[str]:
    """Piece by piece, so that only the start of a long or endless value is written."""
    if isinstance(thing, Mapping):
        yield "{"
        for number, (key, value) in enumerate(thing.items()):
            yield ", " if number else " "
            yield key if isinstance(key, str) and key.isidentifier() else quoted(key)
            yield " = "
            yield from _as_toml(value)
        yield " }" if thing else "}"
    elif isinstance(thing, list | tuple | Set):
        yield "["
        for number, value in enumerate(thing):
            yield ", " if number else ""
            yield from _as_toml(value)
        yield "]"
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
            if len(text) > most + 2:
                text = text[: most + 1] + ('..."' if text[0] == '"' else "...")
                break
    except (ValueError, RecursionError):  # an integer of thousands of digits, or endless nesting
        text += "..."
    return "".join(c if c.isprintable() else "?" for c in text)


def listed(names: Iterable[object], most: int = 8, last: str = "and") -> str:
    words = [str(name) for name in names]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most} more"
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def nearest(name: object, known: Iterable[str], typos_only: bool = True) -> str | None:
    """Keys that merely look alike mean different things, so for them only a slip of the fingers
    counts."""
    folded = {word.lower(): word for word in reversed(list(known))}
    word = quoted(name).strip('"').lower()
    for near in difflib.get_close_matches(word, folded, n=1, cutoff=0.6):
        is_swapped = sorted(near) == sorted(word)
        if (
            not typos_only
            or is_swapped
            or difflib.SequenceMatcher(None, near, word).ratio() >= 0.79
        ):
            return folded[near]
    return None


def unknown(what: str, name: object, known: Iterable[str], typos_only: bool = False) -> InputError:
    """The refusal of a name, with the nearest known one."""
    names = list(known)
    if meant := nearest(name, names, typos_only):
        remedy = f"did you mean {meant}?"
    else:
        remedy = f"use one of {listed(names, 24, 'or')}" if names else "none is defined"
    return InputError(f"unknown {what} {quoted(name)}; {remedy}")
