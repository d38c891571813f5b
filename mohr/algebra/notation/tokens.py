"""Cuts an expression, as people type it, into numbers, names and signs."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from mohr.algebra.notation.spelling import spelt
from mohr.common import limits
from mohr.errors import InputError, LimitError, quoted


class Token(NamedTuple):
    """A number, a name or a sign."""

    kind: str  # "number", "name", "end", or the sign itself
    text: str
    spaced: bool  # white space stands before it


END = Token("end", "", False)
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("·×⋅∙•∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | {"[": "(", "]": ")", "º": "°", "˚": "°", "℃": "°C", "℉": "°F", "\u200b": "", "∆": "Δ"}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_TOKEN = re.compile(
    r"(?P<space>\s*)(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>π|[^\W\dπ][^\Wπ]*)|(?P<sign>\*\*|[-+*/^()√])|(?P<other>\S))"
)
_TIMES_TEN = re.compile(r"\d\s?x\s?10\s?(\^|\*\*)")  # as in 2.1 x 10^5


def _vulgar(match: re.Match[str]) -> str:
    """2½ as (2+1/2)."""
    top, bottom = unicodedata.normalize("NFKC", match[2]).split("⁄")
    return f"({match[1] or 0}+{top}/{bottom})"


def plain(text: str) -> str:
    """The text with typographic signs replaced by those of a keyboard."""
    text = text.translate(_SIGNS)
    if text.isascii():
        return text
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: f"^({m[0].translate(_RAISED)})", text)
    text = re.sub(r"(?:(?<![\w.^/])([0-9]+) ?)?([¼-¾⅐-⅞])", _vulgar, text)
    text = re.sub(r"(/?) ?°([CF])\b", lambda m: f"{m[1] or ' '}deg{m[2]}", text)
    return text.replace("°", " deg ")


def tokenize(text: str) -> list[Token]:
    """The tokens of a text, with END after them."""
    if len(text) > limits.EXPRESSION_LENGTH:
        raise LimitError(
            f"an expression of {len(text)} characters is past the limit of "
            f"{limits.EXPRESSION_LENGTH}; shorten it"
        )
    text = plain(text).strip()
    if _TIMES_TEN.search(text):
        raise InputError(f"x in {quoted(text)} would be read as a symbol; write * for times")
    return [*(_token(match, text) for match in _TOKEN.finditer(text)), END]


def _token(match: re.Match[str], text: str) -> Token:
    spaced = bool(match["space"])
    if match["number"]:
        return Token("number", match["number"], spaced)
    if match["name"] and spelt(match["name"]).isidentifier():
        return Token("name", spelt(match["name"]), spaced)
    if match["sign"]:
        return Token(match["sign"].replace("**", "^"), match["sign"], spaced)
    if match["other"] == "," and re.search(r"\d,\d", text):
        raise InputError(
            f"the comma in {quoted(text)} may be a decimal comma or part thousands; "
            "write a decimal point, and no separator"
        )
    raise InputError(
        f"{quoted(match[0].strip())} has no meaning in {quoted(text)}; "
        "write numbers, symbols, + - * / ^ and brackets"
    )
