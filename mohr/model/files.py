"""Reads text as people save it, and writes files whole or not at all."""

from __future__ import annotations

import codecs
import errno
import json
import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from mohr.common import limits
from mohr.errors import InputError, LimitError, Place, quoted
from mohr.model.keys import Table

FilePath = str | os.PathLike[str]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200  # bytes in which UTF-16 without a mark is sure to show its zeros
# Signs that have one code in the Western, Central European, Cyrillic and Greek Windows pages,
# or that no other page would put in a formula.
_SAFE_SIGNS = set("°·±µ–—\xa0²³¹½¼¾×÷")
# A key of 200 dotted parts, on which the TOML parser would spend minutes.
_DEEP_KEY = re.compile(r"(?m)^[^.=#\n]*+(?:\.[^.=#\n]*+){200}")
_DRAFT_LETTERS = 50  # at four bytes each, a draft's name stays within the usual 255


class Decoded(NamedTuple):
    text: str
    is_guess: bool  # it had to be taken as Windows-1252, for want of any mark


def read_bytes(path: FilePath) -> bytes:
    """The whole of a file that is within the limit."""
    try:
        with open(path, "rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"the file cannot be read ({cause}); check its name") from None
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"the file is past the limit of {limits.FILE_BYTES} bytes; split it")
    return data


def _evident_encoding(data: bytes) -> str | None:
    """What a byte-order mark shows, or the zero that UTF-16 puts beside each Latin letter."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    sample = data[:_SAMPLE]
    if b"\0" not in sample:
        return None
    return "utf-16-be" if sample[0::2].count(0) > sample[1::2].count(0) else "utf-16-le"


def _decoded(data: bytes, encoding: str | None) -> Decoded:
    if encoding:
        return Decoded(data.decode(encoding), is_guess=False)
    try:
        return Decoded(data.decode("utf-8"), is_guess=False)
    except UnicodeDecodeError:
        return Decoded(data.decode("cp1252"), is_guess=True)


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """The text, with plain line ends and without the marks that editors leave at its ends."""
    encoding = encoding or _evident_encoding(data)
    try:
        text, is_guess = _decoded(data, encoding)
    except (UnicodeError, LookupError):
        raise InputError(
            f"it is not text in {encoding or 'UTF-8, UTF-16 or Windows-1252'}; save it as UTF-8, "
            "or name its encoding (--encoding)"
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    return Decoded(text.replace("\r\n", "\n").replace("\r", "\n"), is_guess)


def _depends_on_code_page(text: str) -> bool:
    return any(not letter.isascii() and letter not in _SAFE_SIGNS for letter in text)


def refuse_uncertain(value: object, names: frozenset[str] = frozenset()) -> None:
    """For unmarked text: a letter in a formula may be another in another code page, as α is á.

    The model's own `names` are exempt, since they mean the same however they are spelt.
    """
    if isinstance(value, Mapping):
        tables = [inner for inner in value.values() if isinstance(inner, Mapping)]
        names |= {str(key).strip() for table in tables for key in table}
        for key, inner in value.items():
            if str(key).lower() not in ("case", "claims"):
                refuse_uncertain(inner, names)
    elif isinstance(value, list):
        for item in value:
            refuse_uncertain(item, names)
    elif isinstance(value, str):
        _refuse_uncertain_text(value, names)


def _refuse_uncertain_text(text: str, names: frozenset[str]) -> None:
    if text.strip() not in names and _depends_on_code_page(text):
        raise InputError(
            f"it is not UTF-8, and what {quoted(text)} says depends on the code page; save it "
            "as UTF-8, or name its encoding (--encoding)"
        )


def _no_repeats(pairs: list[tuple[str, object]]) -> Table:
    table: Table = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quoted(key)} is given twice; keep one")
        table[key] = value
    return table


def _syntax_remedy(line: str, cause: str) -> str:
    if re.search("[“”„‘’]", line):
        return 'use straight quotes (")'
    if re.search(r"=\s*-?\d+,\d", line):
        return "write a decimal point for the decimal comma"
    if "overwrite" in cause or "twice" in cause:
        return "give each key and table once"
    return 'check its brackets and commas, and put text and formulas in quotes, as in "q*l/2"'


def _syntax_error(text: str, error: Exception) -> InputError:
    """A parser's complaint, with the line that it means; without one, that is the last."""
    lines = text.split("\n")
    if match := re.search(r"line (\d+)", str(error)):
        number = min(int(match[1]), len(lines))
    else:
        number = len(text.rstrip("\n").split("\n"))
    line = lines[number - 1].strip()
    cause = re.split(r" \(at |: line ", str(error))[0]
    refusal = InputError(f"{cause} in {quoted(line)}; {_syntax_remedy(line, cause)}")
    refusal.put_in(Place(f"line {number}", line=number))
    return refusal


def parse_model(text: str, is_json: bool) -> Table:
    """The tables of a model file. Decimals keep every digit that was typed."""
    if not is_json and _DEEP_KEY.search(text):
        raise LimitError("a key is nested too deeply to be a model's; flatten it")
    try:
        if is_json or text.lstrip().startswith("{"):
            tables = json.loads(text, parse_float=Decimal, object_pairs_hook=_no_repeats)
        else:
            tables = tomllib.loads(text, parse_float=Decimal)
    except (tomllib.TOMLDecodeError, json.JSONDecodeError) as error:
        if "\xa0" in text:  # copied from a web page
            return parse_model(text.replace("\xa0", " "), is_json)
        raise _syntax_error(text, error) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise LimitError(
            "it has brackets nested too deeply, or a number past the limit; simplify it"
        ) from None
    if not isinstance(tables, dict):
        raise InputError("it is no table of nodes, members and loads; start from `mohr new beam`")
    return tables


def write_whole(path: FilePath, content: bytes | str, overwrite: bool = True) -> None:
    """Writes beside the file and then swaps, so that a failure leaves an earlier file whole."""
    target = Path(os.path.realpath(path))
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    try:
        if target.exists() and not overwrite:
            raise InputError(f"{path} exists already; choose another name, or remove it first")
        if target.exists() and not target.is_file():
            raise InputError(f"{path} is not a plain file; choose another name")
        _swap_in(target, data)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}); {_remedy(target, error)}"
        ) from None


def remove_drafts(paths: Iterable[Path]) -> None:
    """Clears away what a process that was killed while it wrote one of these files left of it."""
    starts: dict[Path, set[str]] = {}
    for path in paths:
        starts.setdefault(path.parent, set()).add(_start_of_draft(path))
    for folder, own in starts.items():
        for draft in folder.glob(".*.part"):
            if draft.name.rsplit(".", 2)[0] in own:
                draft.unlink(missing_ok=True)


def _start_of_draft(target: Path) -> str:
    """A draft's name goes on with the number of its process, and ".part"."""
    return f".{target.name[:_DRAFT_LETTERS]}"


def _swap_in(target: Path, data: bytes) -> None:
    draft = target.with_name(f"{_start_of_draft(target)}.{os.getpid()}.part")
    try:
        with open(draft, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _remedy(target: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "make room on the disk"
    if isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ETXTBSY):
        if target.exists():  # Windows says no more than that of a file open in Excel or a viewer
            return "close it in any program that has it open, or choose another name"
        return "choose a folder that you may write to"
    return "check that its folder exists"
