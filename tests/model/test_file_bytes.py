"""Files as bytes: their encodings, their syntax errors, and writing them whole."""

import codecs
import errno
import os
import stat
from decimal import Decimal

import pytest
from helpers import refused

from mohr.common import limits
from mohr.errors import LimitError
from mohr.model import files


@pytest.mark.parametrize("text", ["ab", 'title = "Träger α"\n', "Балка = 1\nb = 2"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_unicode_is_known_with_or_without_its_mark(text, encoding, mark):
    assert files.decode((mark + text).encode(encoding)) == (text, False)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["a", "aЖЖ", "Жa", "ЖЖa", "ЖaЖЖ", "ЖЖЖa"])
def test_one_latin_letter_anywhere_shows_the_byte_order(text, encoding):
    assert files.decode(text.encode(encoding)).text == text


def test_only_unmarked_windows_text_is_a_guess():
    assert files.decode("Träger".encode("cp1252")) == ("Träger", True)
    assert files.decode("Балка".encode("cp1251"), "cp1251") == ("Балка", False)
    assert files.decode(codecs.BOM_UTF32_BE + "a\r\nb\r".encode("utf-32-be")) == ("a\nb\n", False)
    with refused("not text in ascii"):
        files.decode(b"\xe4", "ascii")
    with refused("not text in UTF-8, UTF-16 or Windows-1252"):
        files.decode(b"\x81")


def test_a_file_may_be_as_long_as_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 7)
    path = tmp_path / "m.toml"
    path.write_bytes(b"1234567")
    assert files.read_bytes(path) == b"1234567"
    path.write_bytes(b"12345678")
    with refused("7 bytes", kind=LimitError):
        files.read_bytes(path)
    with refused(f"cannot be read ({os.strerror(errno.ENOENT)});"):
        files.read_bytes(tmp_path / "none")


def test_a_guessed_letter_is_doubted_in_formulas_and_not_in_names():
    files.refuse_uncertain({"nodes": {"Ä": [0, "30°"]}, "loads": [{"node": "Ä", "case": "Böe"}]})
    for tables in ({"nodes": {"A": [0, "á"]}}, {"loads": [{"qy": ["1", "2*á"]}]}):
        with refused("á", "depends on the code page"):
            files.refuse_uncertain(tables)


@pytest.mark.parametrize(
    ("text", "line", "remedy"),
    [
        ("a = 1\nb = “x”\nc = 3\n", 2, "straight quotes"),
        ("a = 1\n\nb = 1,5\nc = 3\n", 3, "decimal point"),
        ("a = 1\na = 2\nc = 3\n", 2, "each key and table once"),
        ("[a]\nb = 1\n[a]\nc = 3\n", 3, "each key and table once"),
        ("a = q*l\nc = 3\n", 1, "in quotes"),
        ("a = 1\nb = [1,\n2\n\n", 3, "brackets"),
        ('{"a": 1,\n"b": q,\n"c": 3}', 2, "in quotes"),
    ],
)
def test_a_syntax_error_quotes_its_line_and_fits_its_remedy(text, line, remedy):
    with refused(f"line {line}: ", f'in "{text.splitlines()[line - 1]}"', remedy) as caught:
        files.parse_model(text, is_json=False)
    assert caught.value.place.line == line
    assert "(at " not in str(caught.value) and "column" not in str(caught.value)


def test_what_is_parsed_is_a_table_with_every_digit():
    assert files.parse_model("a\xa0=\xa00.10", False) == {"a": Decimal("0.10")}
    assert files.parse_model(' {"a": 0.10}', False) == {"a": Decimal("0.10")}
    assert len(files.parse_model('{"a": [' + "0.5, " * 300 + "1]}", True)["a"]) == 301
    with refused("no table of nodes"):
        files.parse_model("[1]", True)
    with refused('"a" is given twice'):
        files.parse_model('{"a": 1, "a": 2}', True)
    with refused("key is nested too deeply", kind=LimitError):
        files.parse_model("a." * 300 + "a = 1", False)
    with refused("brackets nested too deeply", kind=LimitError):
        files.parse_model("[" * 200_000, True)


def test_a_file_is_whole_on_the_disk_before_it_takes_the_place_of_another(tmp_path, monkeypatch):
    path = tmp_path / "out.txt"
    path.write_text("old")
    path.chmod(0o640)
    mode = stat.S_IMODE(path.stat().st_mode)
    synced = []
    monkeypatch.setattr(
        os, "fsync", lambda fd: synced.append((os.fstat(fd).st_size, path.read_text()))
    )
    files.write_whole(path, "newer")
    assert synced == [(5, "old")]
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("newer", mode)
    with refused("exists already"):
        files.write_whole(path, b"x", overwrite=False)
    with refused("not a plain file"):
        files.write_whole(tmp_path, b"x")
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("number", "exists", "remedy"),
    [
        (errno.ENOSPC, True, "make room"),
        (errno.EACCES, True, "close it"),
        (errno.EBUSY, True, "close it"),
        (errno.EACCES, False, "folder that you may write to"),
        (errno.ENOENT, False, "folder exists"),
    ],
)
def test_a_failed_write_leaves_no_draft_and_says_why(number, exists, remedy, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    path = tmp_path / "out.txt"
    if exists:
        path.write_text("old")
    monkeypatch.setattr(os, "replace", fail)
    with refused("cannot be written", os.strerror(number), remedy):
        files.write_whole(path, "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"] * exists


def test_only_the_drafts_of_the_named_files_are_cleared_away(tmp_path):
    kept = {".a.71.part", ".other.pdf.71.part", "a.pdf", ".a.pdf.old.71.part"}
    for name in (*kept, ".a.pdf.71.part", ".b.c.pdf.9.part"):
        (tmp_path / name).touch()
    files.remove_drafts([tmp_path / "a.pdf", tmp_path / "b.c.pdf"])
    assert {path.name for path in tmp_path.iterdir()} == kept


def test_the_longest_name_can_be_written(tmp_path):
    path = tmp_path / ("𠀀" * 62 + ".txt")
    files.write_whole(path, "a")
    assert path.read_text() == "a"
