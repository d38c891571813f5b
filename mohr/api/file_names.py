"""Makes a file's name for each row of a table, from a pattern such as "out/{student}.pdf"."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from mohr.errors import InputError, quoted, unknown
from mohr.model.grids import cleaned

if TYPE_CHECKING:
    import pandas as pd

_FIELD = re.compile(r"\{([^{}]*)\}")
# Of one cell. Most systems allow a name 255 bytes, and the pattern needs some of them.
_MOST_LETTERS = 80
_MOST_BYTES = 200
# Windows takes these for devices, whatever ending follows.
_RESERVED = re.compile(r"(?i)^(CON|PRN|AUX|NUL|(?:COM|LPT)[0-9¹²³])(?=\.|$)")


def paths_for(pattern: str, frame: pd.DataFrame, rows: Iterable[int]) -> list[Path]:
    """One for each of these rows. Two that some system would take for one file are refused."""
    paths = []
    owners: dict[str, int] = {}
    for row in rows:
        path = _path_of(pattern, frame, row)
        owner = owners.setdefault(str(path).casefold(), row)
        if owner != row:
            raise InputError(
                f"{quoted(pattern)} gives two rows one file, {path.name} for rows {owner + 1} and "
                f"{row + 1}; put {{row}} in it"
            )
        paths.append(path)
    return paths


def _path_of(pattern: str, frame: pd.DataFrame, row: int) -> Path:
    columns = {str(column): column for column in frame.columns}

    def filled(field: re.Match[str]) -> str:
        if field[1] in columns:
            return _as_name(frame[columns[field[1]]].iloc[row]) or f"row_{row + 1}"
        if field[1] != "row":
            raise unknown("column", field[1], [*columns, "row"])
        return str(row + 1)

    path = Path(_FIELD.sub(filled, pattern))
    as_typed = Path(pattern).parts
    return Path(*(part if part in as_typed else _RESERVED.sub(r"\1_", part) for part in path.parts))


def _belongs_in_a_name(letter: str) -> bool:
    """Marks do: in Hindi or Thai they are the vowels, and tell one name from another."""
    return letter.isalnum() or letter in "_-" or unicodedata.category(letter).startswith("M")


def _as_name(cell: object) -> str:
    """A cell's text, without all that could pick another folder. Empty if it has no words."""
    content = cleaned(cell)
    text = "" if content is None else unicodedata.normalize("NFC", str(content))
    kept = "".join(letter if _belongs_in_a_name(letter) else " " for letter in text)
    if not kept.strip():
        return ""
    name = re.sub(" +", "_", kept)[:_MOST_LETTERS]
    return name.encode()[:_MOST_BYTES].decode(errors="ignore")


def make_folder(path: Path) -> None:
    """The one that this file is to go in."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{path.parent} cannot be made ({error.strerror}); choose another folder"
        ) from None
