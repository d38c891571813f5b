"""The tables that a model file may have, and the number of its format."""

from __future__ import annotations

from collections.abc import Mapping

from mohr.errors import InputError, Mistakes, Place, nearest, quoted
from mohr.model.keys import Table, Vocabulary

FORMAT = 1
TABLES = Vocabulary(
    "table",
    "format title units nodes defaults members joints supports loads find values solve report "
    "claims",
    load="loads",
)


def _refuse_other_format(given: Mapping[str, object]) -> None:
    """Before all else, since a later format may have keys that this one would stumble on."""
    for key, version in given.items():
        if TABLES.find(key) == "format" and (stated := quoted(version).strip('"')) != str(FORMAT):
            with Place(key="format"):
                raise InputError(
                    f"this is a model of format {stated}, and this mohr reads format "
                    f"{FORMAT}; upgrade mohr"
                )


def known_tables(given: Mapping[str, object], mistakes: Mistakes) -> Table:
    """A misspelt table is refused, and read as the one that it stands for."""
    _refuse_other_format(given)
    strangers = [key for key in given if not TABLES.find(key)]
    tables = TABLES.table({key: given[key] for key in given if key not in strangers})
    for key in strangers:
        with mistakes.at(Place(table=key if isinstance(key, str) else None)):
            TABLES.word(key)
    for key in strangers:
        meant = nearest(key, TABLES.words)
        if meant is not None and meant not in tables:
            tables[meant] = given[key]
        elif isinstance(given[key], Mapping | list):
            mistakes.raise_any()  # it may hold whatever the other tables lack
    return tables
