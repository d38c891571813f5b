"""One mistake gives one message, in the words of a model file."""

import copy
import datetime
import re
import tomllib
from decimal import Decimal

import pytest
import sympy as sp

import mohr
from mohr.errors import quoted

MODEL = """
units = { force = "kN", length = "m" }
nodes = { A = [0, 0], B = [4, 0], C = ["l", 0], D = ["l + 2", 2], E = [4, 3], F = [12, 2] }
defaults = { E = "200 GPa", nu = 0.3, section = { shape = "rectangle", b = 0.2, h = "h" } }
supports = { A = "fixed", C = { hold = ["ux"], spring = { uy = 100 } }, E = "pin", F = "pin" }
values = { l = 8, h = 0.4, t = "30 deg", ql = 3, q = 2 }
solve = { factors = { dead = 1.35, wind = 2 }, redundants = ["Ry(C)"] }
loads = [
    { member = "AB", qy = "-2 kN/m", span = [1, 2], case = "dead" },
    { member = "CD", at = "t", Fy = "-ql", case = "wind" },
    { member = ["AB", "BC"], dT_diff = 10, alpha = 1e-5 },
    { member = ["AB", "BC"], train = [0, 1], Fy = -1 },
    { member = "BC", prestress = "q", eccentricity = [0.1, 0.2] },
    { member = "BE", weight = 3 },
]

[members]
AB = { nodes = ["A", "B"], release = { B = { M = 5 } } }
BC = { nodes = ["B", "C"] }
CD = { nodes = ["C", "D"], centre = ["l", 2], turn = "ccw" }
BE = { nodes = ["B", "E"], kind = "bar", A = 0.01 }
DF = { nodes = ["D", "F"], parabola = { crown = ["l + 3", 3] } }

[find]
reaction = "Ry(C)"
windy = "case(uy(B), wind)"
worst = "max(Ry(A))"
curved = "M(CD, t)"
"""


def tables():
    return tomllib.loads(MODEL, parse_float=Decimal)


def paths(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from paths(value[key], (*path, key))


def holder_of(given, path):
    for key in path[:-1]:
        given = given[key]
    return given


def message_of(given):
    try:
        mohr.Model.from_dict(given)
    except mohr.InputError as error:
        return str(error)
    return ""


@pytest.mark.parametrize("bad", [True, [[Decimal("0.1"), "a"]]], ids=str)
def test_each_bad_value_gives_one_message_without_python(bad):
    assert not message_of(tables())
    for path in paths(tables()):
        given = tables()
        holder_of(given, path)[path[-1]] = copy.deepcopy(bad)
        message = message_of(given)
        assert message, path
        assert not re.search(r"mistakes\n|Decimal|'a'|True", message), (path, message)


def test_each_misspelt_key_gives_one_message():
    for path in paths(tables()):
        is_a_name = len(path) == 2 and path[0] in ("nodes", "members")
        if isinstance(path[-1], str) and not is_a_name:
            given = tables()
            holder = holder_of(given, path)
            holder[path[-1] + "z"] = holder.pop(path[-1])
            assert "mistakes\n" not in message_of(given), path


def test_independent_mistakes_come_together():
    given = tables()
    given["supports"]["C"] = "rolller"
    given["loads"][1]["Fy"] = "?"
    given["find"] |= {"free": "Ry(B)", "snowy": "case(uy(B), snow)"}
    given["valeus"] = given.pop("values")
    message = message_of(given)
    assert message.startswith("5 mistakes")
    for words in ("valeus", "rolller", "entry 2", "B has no support", '"snow"'):
        assert words in message


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Decimal("0.10"), "0.10"),
        (["a", Decimal("1.5"), False], '["a", 1.5, false]'),
        ({"x": 1, "two words": {}}, '{ x = 1, "two words" = {} }'),
        (sp.Symbol("l") ** 2, '"l^2"'),
        (datetime.date(2020, 1, 2), "2020-01-02"),
        ([1] * 10**6, "[" + "1, " * 20 + "..."),
    ],
    ids=lambda value: type(value).__name__,
)
def test_values_are_quoted_as_toml(value, text):
    assert quoted(value) == text
