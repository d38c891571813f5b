"""Names, keys and positions as they are read, and the lines on which a file has them."""

import json
import tomllib
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from helpers import arc, cantilever, exact, refused

import mohr
from mohr.errors import InputError, Place
from mohr.model import keys
from mohr.model.lines import ModelFile
from mohr.model.positions import read_asked_position
from mohr.model.reader import with_values
from mohr.model.saving import gathered, plain_data

TOML = """title = '''two
lines'''  # [members]
[Members]
AB = { nodes = ["A", "B"], EI = 1.5 }
"a b".GJ = 2
'ab'.section.b = 2
ab.section.depth = 3

[[load]]
qy = [
  1.5,  # the first
  [2,
   3],
]
[[load]]
e = 2
[load.more]
k = 1
[solve]
guard = true
"""
JSON = """
{"title": "a",
 "loads":
   [{"qy": 1.5},
    {"qy": 2,
     "qx"
       : 3}],
 "nodes": {"\\u00c4":
    [0,
     1]}}"""


@pytest.mark.parametrize(
    ("text", "table", "entry", "key", "start"),
    [
        (TOML, None, None, "title", "title"),
        (TOML, "members", "CD", None, "[Members]"),
        (TOML, "members", "AB", "EI", "AB ="),
        (TOML, "members", "a b", "GIt", '"a b"'),
        (TOML, "members", "ab", "section.t", "'ab'"),
        (TOML, "members", "ab", "section.h", "ab.section"),
        (TOML, "loads", 1, None, "[[load]]"),
        (TOML, "loads", 1, "qy.1", "  1.5"),
        (TOML, "loads", 1, "qy.2", "  [2"),
        (TOML, "loads", 1, "qy.2.2", "   3"),
        (TOML, "loads", 2, "eccentricity", "e = 2"),
        (TOML, "loads", 2, "more", "[load.more]"),
        (TOML, "loads", 2, "more.k", "k = 1"),
        (TOML, "solve", None, "guard", "guard"),
        (TOML, "nodes", "A", None, None),
        (TOML, None, None, None, None),
        (JSON, "loads", 1, "qy", '   [{"qy'),
        (JSON, "loads", 2, "qx", '     "qx"'),
        (JSON, "nodes", "Ä", None, ' "nodes"'),
        (JSON, "nodes", "Ä", "2", "     1]"),
    ],
    ids=lambda value: {TOML: "toml", JSON: "json"}.get(value),
)
def test_a_place_gets_its_own_line_or_the_nearest_around_it(text, table, entry, key, start):
    assert json.loads(text) if text is JSON else tomllib.loads(text)
    place = Place(table=table, entry=entry, key=key)
    with pytest.raises(InputError) as caught, ModelFile("f", text).located(), place:
        raise InputError("bad")
    starts = (n for n, line in enumerate(text.split("\n"), 1) if start and line.startswith(start))
    assert (caught.value.place.file, caught.value.place.line) == ("f", next(starts, None))


def test_keys_are_found_in_any_case_that_leaves_no_doubt():
    words = keys.Vocabulary("key", "M m alpha")
    found = [words.find(key) for key in (" M ", "m", "α", "AL PHA", 3, "n")]
    assert found == ["M", "m", "alpha", "alpha", None, None]
    assert keys.Vocabulary("key", "Ab aB").find("ab") is None
    for given, said in [
        ({"α": 1, "alpha": 2}, "given twice"),
        ([], "no table"),
        ({3: 1}, "unknown key 3"),
        ({"Buckling": 1}, "second-order"),
        ({"alxxa": 1}, "use one of"),
    ]:
        with refused(said):
            words.table(given)


def test_a_name_is_a_word_or_a_whole_number():
    assert [keys.name(given) for given in (-3, np.int64(7), " a b ")] == ["-3", "7", "a b"]
    for given in (True, 1.5, "", "a\nb", 10**30, -(10**30)):
        with refused("is no name"):
            keys.name(given)
    with refused("2 is given twice"):
        keys.named({"A": 0, 2: 0, "2": 0})
    with refused("no table"):
        keys.named([])


def test_a_saved_number_is_a_text_wherever_json_would_change_it():
    whole = [2**53 - 1, 1 - 2**53, 2**53, -(2**53)]
    assert plain_data(whole) == [*whole[:2], *map(str, whole[2:])]
    found = plain_data([Decimal("1.5"), Decimal("1.50"), Fraction(1, 3), True, sp.Symbol("a") > 2])
    assert found == [1.5, "1.50", "1/3", True, "a > 2"]
    own, length = {}, sp.Symbol("l", positive=True)
    assert gathered({length: (np.array([1, 2]), np.float64(3))}, own) == {"l": [[1, 2], 3]}
    assert list(own.values()) == [length]


def between(first, second, chord, **values):
    model = mohr.Model(EI=1).node(first, 2, 1).node(second, f"2 + 3*{chord}/5", f"1 + 4*{chord}/5")
    return model.member("m", first, second).values(values)._structure


@pytest.mark.parametrize(
    ("first", "second", "chord", "values", "asked", "end"),
    [
        ("0", "5", 5, {}, "0", 0),
        ("0", "5", 5, {}, "5", 1),
        ("7", "6", 5, {}, "6", 1),
        ("1", "2", "l", {}, "1", 0),
        ("1", "2", "l", {"l": 1.5}, "2", 1),
        ("A", "l", "l", {}, "l", 1),
        ("1", "2", 5, {}, "node 2", 1),
        ("1", "2", 5, {}, "1", 'write "node 1" or 1.0'),
        ("5", "2", 5, {}, "5", "ambiguous"),
        ("1", "4", "l", {"l": 5}, "4", "ambiguous"),
        ("l", "B", "l", {}, "l", 'write "node l" or 1*l'),
    ],
)
def test_a_node_s_name_is_an_end_unless_it_is_another_distance(
    first, second, chord, values, asked, end
):
    structure = between(first, second, chord, **values)
    if isinstance(end, int):
        assert read_asked_position(asked, "m", structure) == (None, end)
    else:
        with refused(end):
            read_asked_position(asked, "m", structure)


def test_on_an_arc_an_angle_is_a_distance():
    structure = arc(("R", 0), (0, "R"), "ccw").values(R=3, n=2, r=3)._structure

    def at(text):
        return read_asked_position(text, "AB", structure).distance

    assert at("30°") == at("R*30°") == at("R*pi/6") == exact("R*pi/6")
    assert at("r*30°") == exact("r*pi/6")
    with refused("n is not known", '"(15*n)*deg" for an angle', '"pi*n/12" for a length'):
        at("n*15°")
    for text in ("R*10° + 20°", "R*10° + n*5° + 20°"):
        with refused("adds an angle to a length"):
            at(text)
    assert sp.expand(at("n*15° + 20°") - exact("R*pi*(n/12 + 1/9)")) == 0
    opening = arc(("R", 0), ("R*cos(t)", "R*sin(t)"), "ccw")._structure
    with refused("t, which is an angle already"):
        read_asked_position("t*deg", "AB", opening)
    with refused("is an angle, and none belongs here"):
        read_asked_position("30°", "AB", cantilever()._structure)


def test_new_values_are_judged_as_the_first_were():
    model = cantilever(("l*cos(t)", "l*sin(t)"), E=2, I="l - 2").load(node="B", Fy="F")
    structure = model._structure
    fine = {"l": exact("5/2"), "t": exact("3/2"), "F": exact(-2)}
    assert with_values(structure, fine).symbols.values == fine
    assert with_values(structure, fine | {"t": exact("1/9")})
    for name, value, words in [
        ("t", 0, "no acute"),
        ("t", "8/5", "no acute"),
        ("l", 0, "only a symbol that scales"),
        ("l", "1/2", "I is not positive"),
    ]:
        with refused(words):
            with_values(structure, fine | {name: exact(value)})


BEAM = {
    "nodes": {"A": [0, 0], "B": [4, 0]},
    "members": {"AB": {"nodes": ["A", "B"], "EI": 2}},
    "supports": {"A": "fixed"},
    "find": {"r": "Ry(A)"},
}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"format": 2, "other": {}}, "of format 2"),
        ({"title": 3}, "no text"),
        ({"nodes": {}}, "the model has none"),
        ({"members": {}}, "the model has none"),
        ({"members": {"AB": {"EI": 2}}}, "nodes is missing"),
        ({"nodes": BEAM["nodes"] | {"C": [1, 1]}}, "no member joins"),
        ({"nodes": BEAM["nodes"] | {"C": [1, 1, 1]}}, "[nodes] C"),
        ({"nodes": {"A": [0, 0], "B": [4, 0, 0]}}, "[nodes] B"),
        ({"defaults": {"release": {}}}, "belongs to one member"),
        ({"joints": {"Z": "hinge"}}, "unknown node"),
        ({"supports": 3}, "no table"),
        ({"supports": {"Z": "fixed"}}, "unknown node"),
        ({"values": 3}, "no table"),
        ({"values": {"2*a": 3}}, "not the name of a symbol"),
        ({"values": {"α": 3, "alpha": 3}}, "given twice"),
        ({"loads": {"node": "B", "member": "AB"}}, "just one of the two"),
        ({"loads": {"node": [], "Fy": 1}}, "names none"),
        ({"loads": {"node": ["B", "B"], "Fy": 1}}, "one twice"),
        ({"loads": {"node": "B", "qy": 1}}, "use it on a member"),
        ({"loads": {"node": "B"}}, "gives no force"),
        ({"solve": {"factors": {"wind": 2}}}, "unknown load case"),
        ({"solve": {"guard": "no"}}, "neither true nor false"),
        *[
            ({"solve": {"redundants": text}}, "no force at one place")
            for text in ("uy(B)", "M(AB, x)", "max(M(AB))")
        ],
    ],
)
def test_one_mistake_gives_one_refusal(tables, words):
    with refused(words) as caught:
        mohr.Model.from_dict(BEAM | tables)
    assert len(caught.value.errors) == 1


def test_values_are_judged_alone_and_then_by_what_they_make():
    tables = BEAM | {"members": {"AB": {"nodes": ["A", "B"], "E": "a - 2", "I": "b - 2"}}}
    tables["loads"] = {"node": "B", "Fy": "a*F"}
    with refused() as caught:
        mohr.Model.from_dict(tables | {"values": {"a": -1, "b": 1, "F": -1}})
    assert [error.place.entry for error in caught.value.errors] == ["a", "AB"]
    assert "I is not positive" in str(caught.value)
    structure = mohr.Model.from_dict(tables)._structure
    assert (structure.symbols.loads, structure.symbols.stiffnesses) == ({"F"}, {"b"})
    assert structure.guard and not structure.symmetry
    with refused("A has no support"):
        mohr.Model.from_dict(BEAM | {"supports": {}})
