"""Finds the line of a model file on which a refusal's place stands.

The parsers of TOML and JSON keep no positions, so after a refusal the text is scanned once more.
It has been parsed already, and is taken to be well formed.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from mohr.errors import MohrError, Place
from mohr.model import loads, member_keys, sections, supports
from mohr.model.keys import folded
from mohr.model.spaces import PLANE
from mohr.model.tables import TABLES

Path: TypeAlias = tuple[str | int, ...]  # keys, and numbers from 1 for the items of a list

_TOKEN = re.compile(
    r'''
    (?P<comment> \#.* )
    | """ (?: \\[\s\S] | [^\\] )*? "{3,5} | '{3} [\s\S]*? '{3,5}
    | " (?: \\. | [^"\\] )*+ " | ' [^']* '
    | [\[\]{},=:.\n]
    | [^\s\[\]{},=:.\#"']+
    ''',
    re.VERBOSE,
)
_END = ""
# The keys that have other spellings, as GIt has GJ: by the table or the key that holds them.
_KEYS_OF = {
    "members": member_keys.KEYS,
    "defaults": member_keys.KEYS,
    "supports": supports.KEYS,
    "loads": loads.KEYS[PLANE],  # those of space have no other spellings
    "section": sections.KEYS,
}


class _Token(NamedTuple):
    text: str
    line: int


def _tokens(text: str) -> Iterator[_Token]:
    line = 1
    for match in _TOKEN.finditer(text):
        if not match["comment"]:
            yield _Token(match[0], line)
        line += match[0].count("\n")


def _unquoted(key: str) -> str:
    if key.startswith('"'):
        with suppress(ValueError):  # TOML has an escape or two that JSON lacks
            return str(json.loads(key))
    return key.strip("\"'")


class _Scanner:
    """Notes in `lines` where each table, key and item of a list first stands."""

    def __init__(self, text: str) -> None:
        self.lines: dict[Path, int] = {}
        self._tokens = _tokens(text)
        self._next = next(self._tokens, _Token(_END, 0))
        self._entries: Counter[Path] = Counter()  # of each [[table]] so far

    def scan(self) -> None:
        table: Path = ()
        while self._skip("\n"):
            if self._next.text == "{":  # JSON
                self._value(())
            elif self._next.text == "[":
                table = self._header()
            else:
                self._pair(table)

    def _take(self) -> _Token:
        token = self._next
        self._next = next(self._tokens, _Token(_END, 0))
        return token

    def _skip(self, *texts: str) -> bool:
        """Passes over these tokens, and says whether any is left."""
        while self._next.text in texts:
            self._take()
        return self._next.text != _END

    def _dotted_key(self, path: Path) -> Path:
        while self._next.text not in ("=", ":", "]", _END):
            token = self._take()
            if token.text not in (".", "\n"):
                if path in self._entries:  # [loads.part] belongs to the latest [[loads]]
                    path = (*path, self._entries[path])
                path = (*path, _unquoted(token.text))
                self.lines.setdefault(path, token.line)
        return path

    def _header(self) -> Path:
        line = self._take().line
        is_list = self._next.text == "["
        self._skip("[")
        path = self._dotted_key(())
        self._skip("]")
        if is_list:
            self._entries[path] += 1
            path = (*path, self._entries[path])
        self.lines[path] = line
        return path

    def _pair(self, table: Path) -> None:
        path = self._dotted_key(table)
        self._take()
        self._skip("\n")
        self._value(path)

    def _value(self, path: Path) -> None:
        opening = self._take().text
        if opening not in ("[", "{"):
            while self._next.text not in (",", "]", "}", "\n", _END):  # 1.5 is three tokens
                self._take()
            return
        count = 0
        while self._skip(",", "\n") and self._next.text not in ("]", "}"):
            if opening == "{":
                self._pair(path)
            else:
                count += 1
                self.lines[*path, count] = self._next.line
                self._value((*path, count))
        self._take()


def _as_read(table: str, entry: str | int | None, keys: Path) -> Path:
    """A path as the reader spells it. Only the users' own names keep their letter case."""
    holder = TABLES.find(table) or table
    path: Path = (holder,)
    if entry is not None:
        path = (holder, entry.strip() if isinstance(entry, str) else entry)
    for key in map(str, keys):
        word = _KEYS_OF[holder].find(key) if holder in _KEYS_OF else None
        holder = word or folded(key)
        path = (*path, holder)
    return path


def _lines_in(text: str) -> dict[Path, int]:
    """By each path, read with an entry's name after the table, and read without one."""
    scanner = _Scanner(text)
    scanner.scan()
    lines: dict[Path, int] = {}
    for (table, *rest), line in scanner.lines.items():
        lines[_as_read(str(table), None, tuple(rest))] = line
    # These come last, since an entry "ab" must not get the line of a key that folds to it, "AB".
    for (table, *rest), line in scanner.lines.items():
        if rest:
            lines[_as_read(str(table), rest[0], tuple(rest[1:]))] = line
    return lines


def _line_of(place: Place, lines: dict[Path, int]) -> int | None:
    """That of its key, or else of the nearest thing around it that the file has."""
    keys = place.key.split(".") if place.key else []
    if place.table is None and not keys:
        return None
    path = _as_read(place.table or keys.pop(0), place.entry, tuple(keys))
    for length in range(len(path), 0, -1):
        if path[:length] in lines:
            return lines[path[:length]]
    return None


class ModelFile(NamedTuple):
    """Where a model came from. One that was built in Python has no path."""

    path: str | None = None
    text: str | None = None  # for as long as the model is what the text says

    @contextmanager
    def located(self) -> Iterator[None]:
        """Adds the file and the line to the place of any refusal inside; its message stays."""
        try:
            yield
        except MohrError as refusal:
            lines = _lines_in(self.text or "")
            for error in {refusal, *refusal.errors}:
                error.place = replace(
                    error.place, file=self.path, line=_line_of(error.place, lines)
                )
            raise
