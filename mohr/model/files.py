"""Reads text as people save it, and writes files whole or not at all."""

from __future__ import annotations

import codecs
import errno
import json
import os
import re
import tomllib
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from mohr.common import limits
from mohr.errors import InputError, LimitError, quoted

FilePath = str | os.PathLike[str]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Signs that have one code in the Western, Central European, Cyrillic and Greek Windows pages,
# or that no other page would put in a formula.
_SAFE_SIGNS = set("°·±µ–—\xa0²³¹½¼¾×÷")


def read_bytes(path: FilePath) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"the file cannot be read ({cause}); check its name") from None
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"the file is past the limit of {limits.FILE_BYTES} bytes; split it")
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """The text, and whether it had to be taken as Windows-1252 for want of any mark."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:200]:
        encoding = "utf-16-be" if data[0:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    guessed = False
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            text, guessed = data.decode("cp1252"), True
    except (UnicodeError, LookupError):
        raise InputError(
            f"it is not text in {encoding or 'UTF-8, UTF-16 or Windows-1252'}; save it as UTF-8, "
            "or name its encoding (--encoding)"
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    return text.replace("\r\n", "\n").replace("\r", "\n"), guessed


def refuse_uncertain(value: Any, names: frozenset[str] = frozenset()) -> None:
    """For unmarked text: a letter in a formula may be another in another code page, as α is á."""
    if isinstance(value, Mapping):
        inner = [v for v in value.values() if isinstance(v, Mapping)]
        names |= {str(key).strip() for table in inner for key in table}
        value = [v for key, v in value.items() if str(key).lower() not in ("case", "claims")]
    if isinstance(value, list):
        for item in value:
            refuse_uncertain(item, names)
    elif isinstance(value, str) and value.strip() not in names:
        if any(not c.isascii() and c not in _SAFE_SIGNS for c in value):
            raise InputError(
                f"it is not UTF-8, and what {quoted(value)} says depends on the code page; save it "
                "as UTF-8, or name its encoding (--encoding)"
            )


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quoted(key)} is given twice; keep one")
        table[key] = value
    return table


def _syntax_error(text: str, error: Exception) -> InputError:
    match = re.search(r"line (\d+)", str(error))
    lines = text.split("\n")
    number = min(int(match[1]), len(lines)) if match else len(text.rstrip("\n").split("\n"))
    line, cause = lines[number - 1].strip(), re.split(r" \(at |: line ", str(error))[0]
    if re.search("[“”„‘’]", line):
        remedy = 'use straight quotes (")'
    elif re.search(r"=\s*-?\d+,\d", line):
        remedy = "write a decimal point for the decimal comma"
    elif "overwrite" in cause or "twice" in cause:
        remedy = "give each key and table once"
    else:
        remedy = 'check its brackets and commas, and put text and formulas in quotes, as in "q*l/2"'
    return InputError(f"line {number}: {cause} in {quoted(line)}; {remedy}")


def parse_model(text: str, is_json: bool) -> dict[str, Any]:
    if re.search(r"(?m)^[^.=#\n]*+(?:\.[^.=#\n]*+){200}", text) and not is_json:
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
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    try:
        if target.exists() and not overwrite:
            raise InputError(f"{path} exists already; choose another name, or remove it first")
        if target.exists() and not target.is_file():
            raise InputError(f"{path} is not a plain file; choose another name")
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
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}); {_remedy(target, error)}"
        ) from None


def _remedy(target: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "make room on the disk"
    if isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ETXTBSY):
        if target.exists():  # Windows says no more than that of a file open in Excel or a viewer
            return "close it in any program that has it open, or choose another name"
        return "choose a folder that you may write to"
    return "check that its folder exists"
