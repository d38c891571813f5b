"""Keys, keywords and names as people type them."""

from __future__ import annotations

import numbers
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from mohr.algebra.notation.spelling import spelt
from mohr.errors import InputError, Mistakes, quoted, unknown

# What engineers ask for and mohr does not do, or does under another name.
_BEYOND = {
    r"(elastic_?)?(foundation|bedding|subgrade|winkler|soil)\w*": (
        "an elastic foundation is no product-integral problem; cut the beam into short "
        "members, and put each node on a spring of the bedding modulus times its share of the "
        "length"
    ),
    r"buckl\w*|stability|p_?delta|second_?order|p_?cr\w*|euler": (
        "buckling is no product-integral problem; take the forces from mohr, and check "
        "stability in a program for second-order analysis"
    ),
    r"mass(es)?|dynamics?|modal|modes?|frequenc\w+|damping|vibrations?": (
        "dynamics is no product-integral problem; for one mass, find the deflection δ under a "
        "unit force and use ω = 1/√(m δ), or use a program for modal analysis"
    ),
    r"density|rho|self_?weight|gravity": "give weight, per volume, in a load on the members",
}


def _folded(word: str) -> str:
    return "".join(spelt(word).split()).lower()


class Vocabulary:
    """A set of keys. Case and stray spaces do not count, unless two keys differ only in case."""

    def __init__(self, what: str, words: Iterable[str] | str, **aliases: str) -> None:
        self.what = what
        self.words = words.split() if isinstance(words, str) else list(words)
        self._exact = {word: word for word in self.words} | aliases
        self._loose: dict[str, set[str]] = {}
        for spelling, word in self._exact.items():
            self._loose.setdefault(_folded(spelling), set()).add(word)

    def find(self, key: Any) -> str | None:
        if not isinstance(key, str):
            return None
        if word := self._exact.get(key) or self._exact.get(key.strip()):
            return word
        words = self._loose.get(_folded(key), ())
        return next(iter(words)) if len(words) == 1 else None

    def word(self, key: Any) -> str:
        if word := self.find(key):
            return word
        for words, advice in _BEYOND.items():
            if isinstance(key, str) and re.fullmatch(words, _folded(key)):
                raise InputError(f"unknown {self.what} {quoted(key)}; {advice}")
        raise unknown(self.what, key, self.words, typos_only=True)

    def table(self, given: Any) -> dict[str, Any]:
        """A user's table with its keys in their own spelling."""
        if not isinstance(given, Mapping):
            raise InputError(f"{quoted(given)} is no table; write {{ key = value, ... }}")
        if all(self._exact.get(key) == key for key in given):
            return dict(given)
        found: dict[str, Any] = {}
        mistakes = Mistakes()
        for key, value in given.items():
            with mistakes.at(""):
                if (word := self.word(key)) in found:
                    raise InputError(f"{word} is given twice; keep one")
                found[word] = value
        mistakes.raise_any()
        return found


def name(given: Any) -> str:
    """The name of a node, member or result. Numbers are names too."""
    if (
        isinstance(given, numbers.Integral)
        and not isinstance(given, bool)
        and abs(int(given)) < 1e18
    ):
        return str(int(given))
    if (
        isinstance(given, str)
        and given.strip()
        and given.strip().replace("\xa0", " ").isprintable()
    ):
        return given.strip()
    raise InputError(f"{quoted(given)} is no name; give a word or a whole number")


def known_name(what: str, given: Any, names: Collection[str]) -> str:
    if type(given) is str and given in names:
        return given
    if (found := name(given)) not in names:
        raise unknown(what, found, names)
    return found


def named(given: Any) -> dict[str, Any]:
    """A table whose keys are the user's own names."""
    if not isinstance(given, Mapping):
        raise InputError(f"{quoted(given)} is no table; write one line of name = value for each")
    found = {name(key): value for key, value in given.items()}
    if len(found) < len(given):
        names = [name(key) for key in given]
        twice = next(word for word in names if names.count(word) > 1)
        raise InputError(f"{twice} is given twice; keep one")
    return found


def switch(given: Any) -> bool:
    if not isinstance(given, bool):
        raise InputError(
            f"{quoted(given)} is neither true nor false; write one of them, without quotes"
        )
    return given


def is_list(given: Any) -> bool:
    return isinstance(given, list | tuple)


def several(given: Any) -> list[Any]:
    return list(given) if is_list(given) else [given]


def sized(given: Any, sizes: tuple[int, ...], form: str) -> list[Any]:
    if not is_list(given) or len(given) not in sizes:
        raise InputError(f"{quoted(given)} has the wrong form; write {form}")
    return list(given)
