"""The pieces that messages are made of: quoted values, lists, suggestions and places."""

import datetime
import tomllib
from decimal import Decimal

import pytest
import sympy as sp

from mohr.common.sentences import force_letters, joined, list_separator, speaking, with_mark
from mohr.errors import (
    ExplosionError,
    InputError,
    Mistakes,
    Place,
    listed,
    nearest,
    quoted,
    unknown,
)


@pytest.mark.parametrize(
    "text",
    [
        '"a b"',
        "[]",
        "{}",
        "[1, 2.50, [true]]",
        '{ a = 1, "b c" = { d = false } }',
        "inf",
        "2020-01-02",
    ],
)
def test_a_value_is_quoted_as_a_model_file_has_it(text):
    assert quoted(tomllib.loads(f"v = {text}", parse_float=Decimal)["v"]) == text


def test_a_quoted_value_is_short_and_on_one_line():
    assert quoted("abcde", most=5) == '"abcde"'
    assert quoted("abcdef", most=5) == '"abcde..."'
    assert quoted([10, 20, 30], most=5) == "[10, 2..."
    endless = []
    endless += [endless, 1]
    assert quoted(endless, most=5) == "[[[[[[..."
    assert quoted("a\nb") == '"a?b"' and quoted([10**5000]) == "[..."
    assert quoted(sp.Symbol("l") ** 2) == '"l^2"'
    assert quoted([None, datetime.time(1, 2)]) == "[null, 01:02:00]"


@pytest.mark.parametrize("words", [listed, joined])
def test_a_list_is_counted_past_its_most(words):
    found = [words("ABCDE"[:count], most=3) for count in range(6)]
    assert found[:4] == ["", "A", "A and B", "A, B and C"]
    assert found[4:] == ["A, B, C and 1 more", "A, B, C and 2 more"]


def test_words_follow_the_language():
    assert joined("AB", either=True) == listed("AB", last="or") == "A or B"
    assert (with_mark("1.5 m."), list_separator(), force_letters("Vy")) == ("1.5 m.", ",", "Vy")
    with speaking("ru"):
        assert (with_mark("1.5 m."), list_separator()) == ("1,5 m.", ";")
        assert [force_letters(action) for action in ("V", "Vy", "My")] == ["Q", "Qy", "My"]


def test_a_key_is_suggested_for_a_slip_and_a_name_for_any_likeness():
    assert nearest("SPNA", ["span"]) == "span" and nearest("suports", ["supports"]) == "supports"
    assert nearest("spin", ["span"]) is None and nearest("spin", ["span"], False) == "span"
    assert nearest("ab", ["AB", "Ab"]) == "AB"
    assert str(unknown("node", "spin", ["span"])).endswith("did you mean span?")
    assert str(unknown("node", "Z", "AB")).endswith("use one of A or B")
    assert str(unknown("node", "Z", [])).endswith("none is defined")


def test_places_complete_each_other():
    outer = Place("o", "f", "members", "AB", "section", 3)
    assert outer.around(Place.of_key("h")) == Place("o: h", "f", "members", "AB", "section.h", 3)
    assert outer.around(Place(file="g", line=5)) == Place("o", "g", "members", "AB", "section", 5)
    assert outer.around(Place.of_entry("loads", 2)) == Place(
        "o: [[loads]] entry 2", "f", "loads", 2
    )


@pytest.mark.parametrize("count", [2, 12, 13, 30])
def test_all_mistakes_are_shown_or_counted(count):
    mistakes = Mistakes()
    for number in range(count):
        with mistakes.at(Place.of_entry("loads", number + 1)):
            raise InputError("bad")
    with pytest.raises(InputError) as caught, Place.of_file("f"):
        mistakes.raise_any()
    first, *lines = str(caught.value).splitlines()
    rest = int(lines.pop().split()[1]) if "more" in lines[-1] else None
    assert first == f"f: {count} mistakes" and len(lines) + (rest or 0) == count and rest != 0
    assert caught.value.place.entry == 1
    places = [(error.place.file, error.place.entry) for error in caught.value.errors]
    assert places == [("f", number + 1) for number in range(count)]


def test_only_mistakes_are_gathered():
    for error in (ExplosionError(), KeyError()):
        with pytest.raises(type(error)), Mistakes().at("here"):
            raise error


def test_a_key_is_named_with_its_table_if_it_has_one():
    assert [str(Place.of_key("guard", table)) for table in ("solve", None)] == [
        "[solve] guard",
        "guard",
    ]


def test_a_language_is_spoken_only_within_its_block():
    with speaking("de"):
        with speaking("ru"):
            assert joined("AB") == "A и B"
        assert joined("AB") == "A und B"
