"""Each kind of faulty entry is refused at its place, with its cause and its remedy."""

import tomllib

import pytest
from helpers import refused, simple

import mohr

BEAM = """
nodes = { A = [0, 0], B = [4, 0], C = [4, 3] }
defaults = { EI = 1, EA = 1 }
supports = { A = "fixed" }
members = { AB = ["A", "B"], BC = ["B", "C"] }
"""
IN_SPACE = "nodes = { A = [0, 0, 0], B = [4, 0, 0], C = [4, 3, 0] }\ndefaults = { EI = 1, GIt = 1 }"


def model(*changes):
    """The beam, with whole tables replaced."""
    tables = tomllib.loads(BEAM)
    for change in changes:
        tables |= tomllib.loads(change)
    return mohr.Model.from_dict(tables)


def member(keys):
    return f'members = {{ AB = {{ nodes = ["A", "B"], {keys} }}, BC = ["B", "C"] }}'


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("secant = true", "secant is for a parabola"),
        ("parabola = { rise = 1 }, centre = [2, 0]", "has no centre or turn"),
        ("parabola = { rise = 1, crown = [2, 1] }", "give its rise or its crown"),
        ("parabola = { crown = [1, 1] }", "no parabola through both nodes"),
        ('turn = "cw"', "an arc needs centre"),
        ("z_axis = [0, 0, 1]", "z_axis is for space models"),
        ('kind = "bar", EI = 2', "a bar has no use for EI"),
        ('kind = "cable", gap = 1', "a cable has no use for gap"),
        ('kind = "bar", gap = -1', "the gap is negative"),
        ('kind = "bar", strain = "3/c"', "the law does not hold N"),
        ('kind = "bar", strain = "N*x"', "a law does not vary with x"),
        ('kind = "bar", strain = "N^3", EA = 1', "strain takes the place of EA"),
        ('kind = "bar", E = 5', "E is given without A"),
        ('kind = "spring"', "a spring needs k"),
        ('kind = "spring", k = "x"', "does not vary with x"),
        ("EI = 1, E = 2, I = 3", "both EIz and E with I are given"),
        ("E = 2", "E is given without Iz"),
        ("I = 2", "I is given without E"),
        ('section = { shape = "circle", d = 1 }', "section is given without E"),
        ("E = 1, I = 1, G = 1, nu = 0.3", "nu gives G from E"),
        ("nu = 0.3", "nu gives G from E"),
        ("E = 1, I = 1, nu = 0.6", "Poisson's ratio"),
        ("E = 1, I = 1, nu = -1", "Poisson's ratio"),
        ("E = 1, section = { b = 1, h = 1 }", "shape is missing"),
        ('E = 1, section = { shape = "tube", d = 1 }', "a section of shape tube takes d and t"),
        ('E = 1, section = { shape = "circle", d = 1, r = 1 }', "circle takes d;"),
        (
            'E = 1, section = { shape = "box", b = 9, h = 9, t = 1, tw = 1 }',
            "takes b, h, tw and tf",
        ),
        ('E = 1, section = { shape = "box", b = 1, h = 9, t = 1 }', "the walls are thicker"),
        ('E = 1, section = { shape = "I", b = 9, h = 1, t = 1 }', "the walls are thicker"),
        ('E = 1, section = { shape = "circle", d = 1, shear_factor = 1.2 }', "is above 1"),
        ('E = 1, section = { shape = "rectangles", parts = [] }', "takes parts"),
        ('E = 1, section = { shape = "rectangles", parts = [[1, 1], [0, 1]] }', "parts, entry 2"),
        ('release = { C = "M" }', 'unknown end node "C"'),
        ("EI = 1, ei = 2", "EI is given twice"),
    ],
)
def test_a_member(keys, words):
    with refused("[members] AB: ", words):
        model(member(keys))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("Fy = 1", "on a node or on a member"),
        ('node = "B", member = "AB", Fy = 1', "on a node or on a member"),
        ('node = ["B", "B"], Fy = 1', "names none, or one twice"),
        ("member = [], qy = 1", "names none, or one twice"),
        ('node = "B"', "it gives no force"),
        ('member = "AB"', "it gives no force"),
        ('node = "B", qy = 1', "qy has no use in this load; remove it, or use it on a member"),
        ('member = "AB", uy = 1', "use it on a node"),
        ('member = "AB", qy = 1, at = 1', "give it with the load it is for"),
        ('member = "AB", Fy = 1', "needs its position"),
        ('member = "AB", Fy = 1, at = "B"', "B is a node"),
        ('member = "AB", qn = 1, per = "projection"', "put qn in its own load"),
        ('member = "AB", qy = ["x", 1]', "x has no meaning here"),
        ('member = "AB", misfit = "x"', "x has no meaning here"),
        ('member = "AB", dT = 1', "needs alpha"),
        ('member = "AB", dT = [1, 2], alpha = "x"', "alpha holds x"),
        ('member = "AB", dT = 1, alpha = "sin(x)"', "alpha is no polynomial"),
        ('member = "AB", dT_diff = 1, alpha = 1', "needs depth"),
        ('member = "AB", dT_diff = 1, alpha = 1, depth = 0', "depth is not positive"),
        ('member = "AB", prestress = -1', "prestress is negative"),
        ('member = "AB", prestress = 1, span = [2, 1]', "span does not run forward"),
        ('member = "AB", prestress = 1, live = true', "is no live load"),
        ('member = "AB", weight = 1', "weight needs the area of AB"),
        ('member = "AB", qy = 1, live = "yes"', 'live: "yes" is not known'),
        ('member = "AB", qy = [1, 2], live = "anywhere"', "is for an even load"),
        ('member = "AB", qy = "x", live = "anywhere"', "is for an even load"),
        ('member = "AB", qn = 1, live = "anywhere"', "is for an even load"),
        ('node = "B", Fy = 1, live = "anywhere"', "is for an even load"),
        ('member = "AB", train = [1, 2], Fy = 1', "do not rise from 0"),
        ('member = "AB", train = [0, 2, 1], Fy = 1', "do not rise from 0"),
        ('member = "AB", train = [0, 1], Fy = [1]', "one for each axle"),
        ('member = "AB", train = [0]', "needs the force of its axles"),
        ('member = "AB", train = [0], Fy = 1, Fx = 1', "this has Fy and Fx"),
        ('member = "AB", train = [0], Fy = 1, qy = 1', "qy beside a train needs its place"),
        ('member = "AB", train = [0], Fy = 1, patch = [0, 1], qx = 1', "along different axes"),
        ('member = "AB", patch = [0, 1]', "a patch needs its load"),
        ('member = "AB", patch = [0, 1], qy = [1, 2]', "give one value"),
        ('member = "AB", patch = [0, 1], qy = "x"', "without x"),
        ('member = "AB", patch = [1, 0], qy = 1', "does not run forward"),
    ],
)
def test_a_load(keys, words):
    with refused("[[loads]] entry 1: ", words):
        model(f"loads = [{{ {keys} }}]")


SLOPING = "nodes = { A = [0, 0], B = [4, 1], C = [4, 3] }"
BAR = member('kind = "bar", E = 1, A = 1')


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([BAR, 'loads = { member = "AB", weight = 1, live = true }'], "bar is no live load"),
        ([BAR, SLOPING, 'loads = { member = "AB", weight = 1, span = [0, 1] }'], "must be even"),
        ([BAR, 'loads = { member = "AB", prestress = 1 }'], "prestress is for straight beams"),
        ([IN_SPACE, 'loads = { member = "AB", prestress = 1 }'], "beams in the plane"),
        ([IN_SPACE, 'loads = { node = "B", M = 1 }'], "a couple in space needs its axis"),
        ([IN_SPACE, 'joints = { B = "hinge" }'], "a hinge in space needs its axes"),
        ([IN_SPACE, "defaults = { EI = 1 }"], "a beam needs GIt"),
        ([IN_SPACE, "defaults = { GIt = 1 }"], "a beam needs EI;"),
        ([IN_SPACE, "defaults = { EIy = 1, GIt = 1 }"], "a beam needs EIz"),
        ([IN_SPACE, member("centre = [2, 0], z_axis = [0, 0, 1]")], "for straight members"),
        ([IN_SPACE, member("parabola = { rise = 1 }")], "a parabola is for a plane model"),
        (["defaults = { EI = 1, z_axis = [0, 0, 1] }"], "for straight members in space"),
        (['defaults = { EI = 1, release = { A = "M" } }'], "release belongs to one member"),
        (["supports = { A = { normal = [0, 0] } }"], "normal: it has no direction"),
        (['supports = { A = { hold = "uy", normal = [0, 2] } }'], "already holds uy"),
        (['supports = { A = { hold = "uy", spring = { uy = 1 } } }'], "both held and on a spring"),
        (["supports = { A = [] }"], "it holds nothing"),
        (['supports = { A = { hold = "ux", lift_off = true } }'], "does not hold uy"),
        (["supports = { A = { normal = [1, 1], spring = { ux = 1 }, lift_off = true } }"], "slop"),
        (['solve = { guard = "no" }'], "neither true nor false"),
        (['solve = { redundants = "U()" }'], "U() is no force at one place"),
        (["solve = { factors = { snow = 2 } }"], 'unknown load case "snow"; none is defined'),
        (['values = { "2*a" = 1 }'], "is not the name of a symbol"),
        (['values = { alpha = 1, "α" = 2 }'], "alpha is given twice"),
        (['values = { a = "b" }'], "holds a symbol; give a number"),
        (['find = { w = "uy(B)", " w" = "ux(B)" }'], "w is given twice"),
        (["title = 5"], "title: it is no text"),
        (["format = 2"], "a model of format 2"),
        (["nodes = { A = [0, 0], B = [4, 0], C = [4, 3], D = [9, 9] }"], "D: no member joins"),
        (['units = { force = "kN" }'], "length is missing"),
        (['units = { force = "m", length = "m" }'], 'force: "m" is no unit for it'),
    ],
)
def test_another_table(changes, words):
    with refused(words):
        model(*changes)


def test_an_unknown_table_that_may_hold_anything_is_the_only_mistake():
    with pytest.raises(mohr.InputError) as raised:
        model("stuff = { D = [9, 9] }", 'supports = { D = "pin" }')
    assert str(raised.value).startswith('unknown table "stuff"')


def test_only_the_first_twelve_mistakes_are_listed():
    with pytest.raises(mohr.InputError) as raised:
        model(f"loads = [{'{ Fy = 1 }, ' * 15}]")
    first, *listed, last = str(raised.value).splitlines()
    assert (first, len(listed), last) == ("15 mistakes", 12, "  and 3 more")
    assert [error.place.entry for error in raised.value.errors] == list(range(1, 16))


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("3*a", "asks for nothing"),
        ("uy(B", "lacks a closing bracket"),
        ("U(AB)", "write it with empty brackets"),
        ("uy(AB)", "AB is a member; add a position"),
        ("uy(D)", 'unknown node "D"'),
        ("M(B, 1)", "B is a node; name a member first"),
        ("M(AB, C)", "C is not an end of AB; name A or B"),
        ("Ry(B)", "B has no support"),
        ("M(AB, x) + M(BC, x)", "x runs along two members"),
        ("solve(x, M(AB, x) = M(BC, x))", "x runs along two members"),
        ("solve(a, M(AB, x) = 0)", "give its position, or ask for the place"),
        ("solve(a, Ry(A) = Ry(A))", "cancel"),
        ("solve(a, Ry(A)*Rx(A) = uy(B))", "is not linear in its results"),
        ("solve(a, case(uy(B), dead) = 1)", "no plain result at one place"),
        ("solve(a, max(M(AB)) = 1)", "no plain result at one place"),
        ("uy(B)" + " " * 2000 + "+ ux(B)", "past the limit of 2000"),
        ("max(M(AB))" + " " * 10_000, "past the limit of 2000"),
        ("M(AB, x)/uy(B)", "M(AB, x) is no single value"),
        ("2*influence(Ry(A))", "is no single value"),
        ("secondary(M(AB, x))", "no plain result at one place"),
        ("max(M(AB) + M(BC))", "mixes results"),
        ("max(M(AB)^2)", "a result times a constant"),
        ("max(uy(B))", "no load moves"),
        ("max(min(M(AB)))", "max takes a plain result, and no min"),
        ("min(abs(M(AB)))", "the least size is not sought"),
        ("case(uy(B), snow)", 'unknown load case "snow"'),
        ("uy(B)/(uy(C) +)", '"uy(B)/(uy(C) +)"'),
    ],
)
def test_a_query(query, words):
    with refused(words):
        model('loads = { node = "B", Fy = 1, case = "dead" }').solve().find(query)


@pytest.mark.parametrize(
    "query",
    [
        *("max()", "min(M(AB), 1)", "case(uy(B))", "secondary(uy(B), 1)", "solve(a)"),
        *("solve(a, uy(B))", "solve(2*a, uy(B) = 0)", "influence()", "coefficients()", "betti(a)"),
        *("ritz(uy(B))", "admissible(x^2)", "admissible(V = x)", "U(AB, 1, 2)"),
    ],
)
def test_a_special_query_of_the_wrong_form(query):
    kind = query.partition("(")[0]
    with refused(f"{kind} has the wrong form; write {kind}("):
        model().solve().find(query)


@pytest.mark.parametrize("query", ["max(M(AB))", "ritz(uy(AB, x/2), x^2)"])
def test_a_query_that_needs_x_for_the_position(query):
    with refused("x is a symbol of this model"):
        simple("x").load(member="AB", qy=-1).solve().find(query)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("sin(2 m) kN", "a function or an exponent holds a unit"),
        ("2 kN * sin(x*(1 kN))", "a function or an exponent holds a unit"),
        ("2 kN/m + 1 m", "adds terms of different dimensions"),
        ("2 kN", "has the dimension of kN, where kN/m is needed"),
        ("abs(2 kN - 1 N)", "has the dimension of kN, where kN/m is needed"),
        ("3/(2 m^2)", "has the dimension of 1/m^2"),
    ],
)
def test_a_unit(value, words):
    with refused(words):
        model('units = { force = "kN", length = "m" }').load(member="AB", qy=value).solve()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("m.toml", b"[nodes]\nA = 1\nA = 2", "line 3: Cannot overwrite a value"),
        ("m.toml", b"[nodes]\n[nodes]", "give each key and table once"),
        ("m.json", b"[1]", "it is no table of nodes"),
        ("m.json", b'{"title": "", "title": ""}', 'the key "title" is given twice'),
    ],
)
def test_a_model_file(tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    with refused(name, words):
        mohr.load(tmp_path / name)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\xd0\xcf\x11\xe0...", "an old xls workbook"),
        (b"PK\x03\x04...", "no readable xlsx workbook"),
        (b"l\n" + b"1" * 200_000, "no readable CSV"),
        (b"l\n" + b"1\n" * 100_001, "past the limit of 100000 rows"),
        (b"a,b\n1,2", "no header row was found; it needs a column for one of EI or l"),
        (b"l\n1", "EI has no value"),
        (b"l,l,EI\n1,1,1", 'the column "l" stands twice'),
        (b"l,EI,w\n1,1,1", 'the column "w" stands twice, or has the name of a result'),
        (b"l [m],EI\n1,1", "has a unit, and the model has none"),
        (b"l,EI\n1,5,1", "row 2 has more cells than the header"),
    ],
    ids=range(10),
)
def test_a_table_of_values(tmp_path, content, words):
    (tmp_path / "v.csv").write_bytes(content)
    with refused("v.csv: ", words):
        simple().load(node="B", M=1).find(w="phi(B)").sweep(tmp_path / "v.csv")
