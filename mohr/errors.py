"""What mohr raises when it refuses, and how a message gets its place."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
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
    """An answer was given, with something that its reader must know."""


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


def quoted(thing: object, most: int = 60) -> str:
    """A user's text for a message: in quotes, on one line, and not too long."""
    try:
        text = str(thing)
    except (ValueError, RecursionError):  # an integer of thousands of digits, or endless nesting
        text = type(thing).__name__
    text = "".join(c if c.isprintable() else "?" for c in text[: most + 1])
    return f'"{text[:most]}..."' if len(text) > most else f'"{text}"'


def listed(names: Iterable[object], most: int = 8, last: str = "and") -> str:
    words = [str(name) for name in names]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most} more"
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def unknown(what: str, name: object, known: Iterable[str], typos_only: bool = False) -> InputError:
    """The refusal of a name, with the nearest known one. Keys that merely look alike mean
    different things, so for them only a slip of the fingers counts."""
    names = list(known)
    folded = {word.lower(): word for word in reversed(names)}
    word = quoted(name)[1:-1].lower()
    near = difflib.get_close_matches(word, folded, n=1, cutoff=0.6)
    if typos_only:
        near = [
            n
            for n in near
            if sorted(n) == sorted(word) or difflib.SequenceMatcher(None, n, word).ratio() >= 0.79
        ]
    if near:
        remedy = f"did you mean {folded[near[0]]}?"
    else:
        remedy = f"use one of {listed(names, 24, 'or')}" if names else "none is defined"
    return InputError(f"unknown {what} {quoted(name)}; {remedy}")
