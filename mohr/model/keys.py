"""Keys, keywords and names as people type them."""

from __future__ import annotations

import numbers
import re
from collections.abc import Collection, Iterable, Mapping
from typing import TypeAlias

from mohr.algebra.notation.spelling import spelt
from mohr.errors import InputError, Mistakes, Place, quoted, unknown

Table: TypeAlias = dict[str, object]  # its keys have been read, and its values not yet

_LARGEST_NAME = 10**18  # of a whole number; a far larger one cannot even be printed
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


def folded(word: str) -> str:
    """In lower case, without spaces, and with its Greek letters spelt out."""
    return "".join(spelt(word).split()).lower()


class Vocabulary:
    """A set of keys. Case and stray spaces do not count, unless two keys differ only in case."""

    def __init__(self, what: str, words: Iterable[str] | str, **aliases: str) -> None:
        self.what = what
        self.words = words.split() if isinstance(words, str) else list(words)
        self._exact = {word: word for word in self.words} | aliases
        self._loose: dict[str, set[str]] = {}
        for spelling, word in self._exact.items():
            self._loose.setdefault(folded(spelling), set()).add(word)

    def find(self, key: object) -> str | None:
        """The word that a key stands for, if there is just one."""
        if not isinstance(key, str):
            return None
        if word := self._exact.get(key) or self._exact.get(key.strip()):
            return word
        words = self._loose.get(folded(key), ())
        return next(iter(words)) if len(words) == 1 else None

    def word(self, key: object) -> str:
        """As `find`, but an unknown key is refused."""
        if word := self.find(key):
            return word
        for words, advice in _BEYOND.items():
            if isinstance(key, str) and re.fullmatch(words, folded(key)):
                raise InputError(f"unknown {self.what} {quoted(key)}; {advice}")
        raise unknown(self.what, key, self.words, typos_only=True)

    def table(self, given: object) -> Table:
        """A user's table with its keys in their own spelling."""
        if not isinstance(given, Mapping):
            raise InputError(f"{quoted(given)} is no table; write {{ key = value, ... }}")
        if all(self._exact.get(key) == key for key in given):
            return dict(given)
        found: Table = {}
        mistakes = Mistakes()
        for key, value in given.items():
            with mistakes.at(Place(key=key if isinstance(key, str) else None)):
                word = self.word(key)
                if word in found:
                    raise InputError(f"{word} is given twice; keep one")
                found[word] = value
        mistakes.raise_any()
        return found


def name(given: object) -> str:
    """The name of a node, member or result. Numbers are names too."""
    if isinstance(given, numbers.Integral) and not isinstance(given, bool):
        if abs(int(given)) < _LARGEST_NAME:
            return str(int(given))
    text = given.strip() if isinstance(given, str) else ""
    if text and text.replace("\xa0", " ").isprintable():
        return text
    raise InputError(f"{quoted(given)} is no name; give a word or a whole number")


def known_name(what: str, given: object, names: Collection[str]) -> str:
    """One of these names. `what` they name, such as "node", is for the refusal."""
    if type(given) is str and given in names:
        return given
    found = name(given)
    if found not in names:
        raise unknown(what, found, names)
    return found


def named(given: object) -> Table:
    """A table whose keys are the user's own names."""
    if not isinstance(given, Mapping):
        raise InputError(f"{quoted(given)} is no table; write one line of name = value for each")
    found = {name(key): value for key, value in given.items()}
    if len(found) < len(given):
        names = [name(key) for key in given]
        twice = next(word for word in names if names.count(word) > 1)
        raise InputError(f"{twice} is given twice; keep one")
    return found


def switch(given: object) -> bool:
    """True or false, and nothing that merely resembles them."""
    if not isinstance(given, bool):
        raise InputError(
            f"{quoted(given)} is neither true nor false; write one of them, without quotes"
        )
    return given


def says(word: str, given: object) -> bool:
    """Whether a value is this keyword, such as "rigid", in any letter case."""
    return isinstance(given, str) and given.strip().lower() == word


def is_list(given: object) -> bool:
    return isinstance(given, list | tuple)


def several(given: object) -> list[object]:
    """A list as it is, and a single value as a list of one."""
    return list(given) if isinstance(given, list | tuple) else [given]


def sized(given: object, sizes: tuple[int, ...], form: str) -> list[object]:
    """A list of one of these lengths. The refusal shows the right `form`."""
    if not isinstance(given, list | tuple) or len(given) not in sizes:
        raise InputError(f"{quoted(given)} has the wrong form; write {form}")
    return list(given)
