"""A refusal carries its place as data, so that a page can point at it."""

import json
import pickle
import tomllib

import pint
import pytest
from helpers import cantilever

import mohr

MODEL = '''\
# A comment with [members] and AB = { in it
title = """A title
[nodes]
over three lines"""

[nodes]
A = [0, 0]
"B 2" = [4.5, 0]
C = [
  8,
  0,
]

[defaults]
E = 200

[members]
AB = { nodes = ["A", "B 2"], I = 3 }

[members.BC]
nodes = ["B 2", "C"]
section.shape = "rectangle"
section.b = 1
section.h = "h"

[supports]
A = "fixed"
C = { hold = ["uy"], spring = { ux = 7 } }

[[loads]]
node = "B 2"
Fy = -5

[[loads]]
member = "AB"
at = 2
Fy = -6

[find]
w = "-uy(AB, 1)"

[values]
h = 2

[solve]
redundants = ["Ry(C)", "Rx(C)"]
'''


def refusal(tmp_path, text, name="m.toml"):
    (tmp_path / name).write_text(text, "utf-8")
    with pytest.raises(mohr.MohrError) as raised:
        mohr.load(tmp_path / name).solve().to_dict()
    assert raised.value.place.file == str(tmp_path / name)
    return raised.value


def where(error):
    return error.place.table, error.place.entry, error.place.key


def line_with(words, text):
    [number] = (n for n, line in enumerate(text.splitlines(), 1) if words in line)
    return number


@pytest.mark.parametrize(
    ("right", "wrong", "place"),
    [
        ("[4.5, 0]", '[4.5, "?"]', ("nodes", "B 2", None)),
        ("C = [\n  8,", "C = [ # far\n  true,", ("nodes", "C", None)),
        ("E = 200", "E = -200", ("defaults", None, "E")),
        ("I = 3", "I = -3", ("members", "AB", "I")),
        ('nodes = ["B 2", "C"]', 'nodes = ["B 2", "D"]', ("members", "BC", "nodes")),
        ("section.b = 1", "section.b = -1", ("members", "BC", "section.b")),
        ("section.b = 1", "section.bredth = 1", ("members", "BC", "section.bredth")),
        ("section.b = 1", "section.width = -1", ("members", "BC", "section.b")),
        ("section.b = 1", "GJ = -1\nsection.b = 1", ("members", "BC", "GIt")),
        ("ux = 7", "ux = -7", ("supports", "C", "spring")),
        ("at = 2", "at = 5", ("loads", 2, "at")),
        ("at = 2", "span = [1, 5]\nqy = 1\nat = 2", ("loads", 2, "span")),
        ("at = 2", 'M = "?"\nm = 1\nat = 2', ("loads", 2, "M")),
        ("[solve]", "[[Loads]]\n[solve]", (None, None, "Loads")),
        ('"-uy(AB, 1)"', '"-uy(AB, 9)"', ("find", "w", None)),
        ('A = "fixed"', 'A = "fixt"', ("supports", "A", None)),
        ("ux = 7", "uy = 7", ("supports", "C", "spring")),
        ("Fy = -5", 'Fy = "5 +"', ("loads", 1, "Fy")),
        ("Fy = -6", 'FY = "6 +"', ("loads", 2, "Fy")),
        ("Fy = -6", "Fyy = -6", ("loads", 2, "Fyy")),
        ('member = "AB"', 'member = "AD"', ("loads", 2, "member")),
        ('"-uy(AB, 1)"', '"-uy(D)"', ("find", "w", None)),
        ("h = 2", "h = -2", ("values", "h", None)),
        ('"Rx(C)"', '"ux(C)"', ("solve", None, "redundants")),
        ("[find]", "[fnid]", ("fnid", None, None)),
        ('["Ry(C)", ', '["Rx(A)", ', ("solve", None, "redundants")),  # found only in solving
    ],
)
def test_table_entry_key_and_line(tmp_path, right, wrong, place):
    text = MODEL.replace(right, wrong)
    error = refusal(tmp_path, text)
    assert where(error) == place
    assert error.place.line == line_with(wrong.splitlines()[0], text)
    assert error.errors == (error,)


def test_a_missing_key_points_at_its_entry(tmp_path):
    error = refusal(tmp_path, MODEL.replace('nodes = ["B 2", "C"]', ""))
    assert (*where(error), error.place.line) == ("members", "BC", None, line_with(".BC]", MODEL))


def test_each_of_several_mistakes_has_its_own_place(tmp_path):
    text = MODEL.replace("Fy = -6", "Fyy = -6\nspam = 1").replace('"fixed"', '"fixt"')
    error = refusal(tmp_path, text)
    lines = [line_with(word, text) for word in ("fixt", "Fyy", "spam")]
    assert [single.place.line for single in error.errors] == lines
    assert [single.place.key for single in error.errors] == [None, "Fyy", "spam"]
    assert error.place == error.errors[0].place
    assert str(error.errors[2]).startswith(f"{tmp_path / 'm.toml'}: [[loads]] entry 2: unknown key")
    again = pickle.loads(pickle.dumps(error))
    assert [single.place for single in again.errors] == [single.place for single in error.errors]


def test_loads_in_one_list_and_under_another_spelling(tmp_path):
    rest = MODEL[MODEL.index("[nodes]\nA") : MODEL.index("[[loads]]")]
    text = f'Load = [\n  {{ node = "A", Fy = 1 }},\n  {{ node = "C", Fy = "?" }},\n]\n{rest}'
    error = refusal(tmp_path, text)
    assert (*where(error), error.place.line) == ("loads", 2, "Fy", 3)


def test_json(tmp_path):
    text = json.dumps(tomllib.loads(MODEL.replace("Fy = -6", 'Fy = "6 +"')), indent=1)
    error = refusal(tmp_path, text, "m.json")
    assert (*where(error), error.place.line) == ("loads", 2, "Fy", line_with("6 +", text))


def test_a_syntax_error_has_only_its_line(tmp_path):
    error = refusal(tmp_path, MODEL.replace("E = 200", "E = 2,5"))
    assert (*where(error), error.place.line) == (None, None, None, line_with("E = 200", MODEL))


def test_a_changed_model_gives_no_line_of_its_file(tmp_path):
    (tmp_path / "m.toml").write_text(MODEL, "utf-8")
    with pytest.raises(mohr.InputError) as raised:
        mohr.load(tmp_path / "m.toml").values(h=-1).solve()
    assert (*where(raised.value), raised.value.place.line) == ("values", "h", None, None)


def test_a_model_built_in_python_has_no_file():
    with pytest.raises(mohr.InputError) as raised:
        cantilever().load(node="B", Fy=1).load(member="AB", qy="sin(x)").solve()
    assert where(raised.value) == ("loads", 2, "qy")
    assert (raised.value.place.file, raised.value.place.line) == (None, None)


@pytest.mark.parametrize(
    ("added", "ask", "place", "word"),
    [
        ('[claims]\n"Ry(A)" = "1,5"', mohr.Solution.check, ("claims", "Ry(A)", None), "1,5"),
        ('[report]\nmethod = "beam-equation"', str, ("report", None, "method"), "beam-equation"),
    ],
)
def test_a_refusal_after_solving_has_its_place_in_the_file(tmp_path, added, ask, place, word):
    path = tmp_path / "m.toml"
    cantilever(4).node("C", 4, 3).member("BC", "B", "C").load(node="C", Fx=1).save(path)
    text = f"{path.read_text('utf-8')}\n{added}\n"
    path.write_text(text, "utf-8")
    solution = mohr.load(path).solve()
    with pytest.raises(mohr.InputError) as raised:
        ask(solution)
    assert where(raised.value) == place
    assert (raised.value.place.file, raised.value.place.line) == (str(path), line_with(word, text))


@pytest.mark.parametrize(
    ("add", "table", "entry"),
    [
        (lambda model, mass: model.node("A", 1, 1), "nodes", "A"),
        (lambda model, mass: model.member("CD", "A", "B", EA=mass), "members", "CD"),
        (lambda model, mass: model.load(node="B", Fy=1).load(node="B", Fy=mass), "loads", 2),
        (lambda model, mass: model.values(F=mass), "values", None),
        (lambda model, mass: model.claims(w=mass), "claims", None),
    ],
)
def test_what_is_refused_as_it_is_added_has_its_place(add, table, entry):
    with pytest.raises(mohr.InputError) as raised:
        add(cantilever(), pint.get_application_registry().Quantity(5, "lb"))
    assert where(raised.value) == (table, entry, None)
    assert f"[{table}]" in str(raised.value)
