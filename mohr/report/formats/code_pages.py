"""Plain text for an output that cannot take all of Unicode, as a redirected one on Windows."""

from __future__ import annotations

import re
import sys
import unicodedata

_SIGNS = {
    "─": "-",
    "═": "=",
    "−": "-",
    "–": "-",
    "—": "-",
    "×": "*",
    "·": "*",
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    "⇒": "=>",
    "→": "->",
    "′": "'",
    "″": "''",
    "‴": "'''",
    "⁗": "''''",
    "…": "...",
    "½": "(1/2)",
    "°": " deg",
    "Σ": "Sum",
    "∫": "integral",
    "∂": "d",
    "⊥": "perpendicular",
    "↑": "up",
    "↓": "down",
    "\N{COMBINING MACRON}": "bar",
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789-")
_ROOT = re.compile(r"√((?:\w|[.,](?=\d))+)")  # of one number or symbol; a longer one has brackets
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
_COLUMN_GAP = "  "


def for_standard_output(text: str) -> str:
    """The text, with whatever standard output cannot encode spelt out: δ10 as delta_10."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    if _fits(text, encoding):
        return text
    return "\n".join(_line(line, encoding) for line in text.split("\n"))


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _line(line: str, encoding: str) -> str:
    """Each cell of a table stays in its column, as far as the longer ones before it leave room."""
    spelt = ""
    for cell in re.finditer(r"\S+(?: \S+)*", line):
        if spelt:
            spelt += _COLUMN_GAP
        spelt = spelt.ljust(cell.start()) + _cell(cell[0], encoding)
    return spelt


def _cell(text: str, encoding: str) -> str:
    def power(raised: re.Match[str]) -> str:
        return raised[0] if _fits(raised[0], encoding) else f"^{raised[0].translate(_LOWERED)}"

    def letter(match: re.Match[str]) -> str:
        if _fits(match[0], encoding):
            return match[0]
        return _spelt(match[0], following=match.string[match.end() : match.end() + 1])

    if not _fits("√", encoding):
        text = _ROOT.sub(r"sqrt(\1)", text).replace("√", "sqrt")
    text = re.sub(f"[{_RAISED}]+", power, text)
    return re.sub(r"[^\x00-\x7f]", letter, text)


def _spelt(letter: str, following: str) -> str:
    """A letter with no name of its own, as in a user's Chinese title, is given by its code."""
    if letter in _SIGNS:
        return _SIGNS[letter]
    greek = _GREEK.fullmatch(unicodedata.name(letter, ""))
    if greek is None:
        return letter.encode("ascii", "backslashreplace").decode()
    name = greek[2].lower().replace("lamda", "lambda")  # Unicode spells it without the b
    if greek[1] == "CAPITAL":
        name = name.capitalize()
    has_index = following.isascii() and following.isalnum()
    return f"{name}_" if has_index else name
