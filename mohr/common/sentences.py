"""Sentences for documents and marking: whole, with named fields, and looked up before they are
filled in."""

from __future__ import annotations

from collections.abc import Iterable


def later(template: str) -> str:
    """Marks a text for the catalogues, where `say` meets it only at run time."""
    return template


def say(template: str, /, **fields: object) -> str:
    return template.format(**fields) if fields else template


def joined(names: Iterable[object], most: int = 8, either: bool = False) -> str:
    """A list in words: "A, B and C"."""
    words = [str(name) for name in names]
    if len(words) > most:
        return say(
            "{first} and {count} more", first=", ".join(words[:most]), count=len(words) - most
        )
    if len(words) < 2:
        return "".join(words)
    fields = {"first": ", ".join(words[:-1]), "last": words[-1]}
    return say("{first} or {last}", **fields) if either else say("{first} and {last}", **fields)
