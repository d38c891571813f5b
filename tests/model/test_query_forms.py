"""What a query's text is read as, before anything is solved."""

import pytest
import sympy as sp
from helpers import chain, exact, refused

from mohr.common import limits
from mohr.errors import LimitError
from mohr.model.calls import all_calls
from mohr.model.equations import read_equation
from mohr.model.special_queries import read_query
from mohr.model.units import FORCE, LENGTH, MOMENT, NUMBER


def beam(**more):
    model = chain(0, "a", "l").support("A", "fixed").support("C", "roller")
    model.load(node="B", Fy="-F", case="dead").load(member="AB", qy="-q", case="wind")
    return model.find(w="-uy(B)", both="uy(B) + uy(C)", **more)


@pytest.fixture(scope="module")
def still():
    return beam()._structure


@pytest.fixture(scope="module")
def moving():
    return beam().load(member="AB", train=[0], Fy=-3, case="cart")._structure


@pytest.fixture(scope="module")
def measured():
    model = beam(m="Ry(A)").units(force="kN", length="m")
    return model.values(a="2 m", l="5 m", F="3 kN")._structure


def factors(query):
    return {(part.name, part.node or part.member): factor for factor, part in query.parts}


def test_a_call_is_split_at_its_own_commas():
    outer, inner, empty = all_calls("2*f(a, g (b, (c)), h()) + 1")
    assert outer.arguments == ["a", "g (b, (c))", "h()"]
    assert (inner.text, inner.inside, inner.is_spaced) == ("g (b, (c))", "b, (c)", True)
    assert empty.arguments == [""] and not outer.is_spaced


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *[(f"{kind}()", f"{kind} has the wrong form") for kind in ("max", "min", "influence")],
        ("coefficients()", "wrong form"),
        ("max(M(AB), M(BC))", "wrong form"),
        ("min(M(AB), M(BC))", "wrong form"),
        ("case(w)", "wrong form"),
        ("case(w, dead, wind)", "wrong form"),
        ("secondary(w, w)", "wrong form"),
        ("solve(F, w)", "wrong form"),
        ("solve(w = 0)", "wrong form"),
        ("solve(F, q, w = 0)", "wrong form"),
        ("solve(2*F, w = 0)", "wrong form"),
        ("betti(dead)", "wrong form"),
        ("ritz(w)", "wrong form"),
        ("admissible(x^2)", "wrong form"),
        ("admissible(v = x)", "wrong form"),
        ("admissible(w = x, u = x)", "wrong form"),
        ("U(AB, 1, 2)", "wrong form"),
        ("U(AB)", "empty brackets"),
        ("uy(B", "closing bracket"),
        ("2*F", "asks for nothing"),
        (5, "no query"),
        ("Ry(B)", "no support"),
        ("uy(AB)", "is a member"),
        ("uy(Z)", "unknown node"),
        ("uy(Z, )", "unknown node"),
        ("M(B)", "is a node"),
        ("M(AB, C)", "name A or B"),
        ("M(AB, x) + M(BC, x)", "two members"),
        ("solve(x, M(AB, x) = M(BC, x))", "two members"),
        ("solve(F, M(AB, x) = 0)", "give its position"),
        ("M(AB, x)/uy(B)", "no single value"),
        ("2*influence(w)", "no single value"),
        ("case(M(AB, x), dead)", "no plain result"),
        ("case(max(M(AB)), dead)", "no plain result"),
        ("case(w, snow)", "unknown load case"),
        ("max(x*M(AB))", "times a constant"),
        ("max(M(AB)^2)", "times a constant"),
        ("max(M(AB) + M(BC))", "mixes results"),
        ("max(V(AB) + V(BC))", "mixes results"),
        ("max(M(AB, A))", "no load moves"),
        ("max(M(AB, a/2))", "no load moves"),
        ("max(Ry(A))", "no load moves"),
        ("max(case(w, dead))", "no case(...)"),
        ("min(abs(M(AB)))", "least size"),
        ("ql*uy(B)", "ql is ambiguous"),
        ("ql*uy(B)^2", "ql is ambiguous"),
        ("M(AB, al)", "al is ambiguous"),
        ("solve(F, ql*uy(B) = uy(C))", "ql is ambiguous"),
        ("solve(F, uy(B)*uy(C) = 2)", "not linear"),
        ("solve(F, uy(B) = uy(B))", "cancel"),
        ("solve(F, uy(B) = max(M(AB)))", "no plain result"),
        ("solve(F, uy(B) = case(w, dead))", "no plain result"),
        ("solve(F, uy(B) = secondary(M(AB, A)))", "no plain result"),
        ("solve(F, uy(B) = betti(dead, wind))", "no plain result"),
        ("solve(F, uy(B) = secondary(Ry(A)))", "no plain result"),
        ("case(uy(B) + uy(C)^2, dead)", "no plain result"),
        ("uy(B) + * 2", '"uy(B) + * 2"'),
    ],
)
def test_a_faulty_query_is_refused_for_its_fault(still, text, words):
    with refused(words):
        read_query(text, still)


def test_a_query_past_the_limit_is_refused(still):
    for length in (limits.EXPRESSION_LENGTH, 10 * limits.EXPRESSION_LENGTH):
        with refused("query is past the limit", kind=LimitError):
            read_query("uy(B)" + " " * length, still)
    with refused("query is past the limit", kind=LimitError):
        read_query("uy(" * 5 * limits.EXPRESSION_LENGTH, still)


@pytest.mark.parametrize(
    ("text", "dimension", "radians", "displacement"),
    [
        ("-uy(B)", LENGTH, False, True),
        ("+uy(B)", LENGTH, False, True),
        ("2*phi(B) - phi(AB, A)", NUMBER, True, True),
        ("180*phi(B)/pi", NUMBER, False, True),
        ("phi(B) + uy(B)/l", NUMBER, False, True),
        ("uy(B)^2/(3 m)", LENGTH, False, False),
        ("uy(B)/l", NUMBER, False, True),
        ("F*uy(B)", MOMENT, False, True),
        ("q*uy(B)", None, False, True),
        ("uy(AB, x)", LENGTH, False, False),
        ("x*V(AB, x)", MOMENT, False, False),
        ("uy(B) + Ry(A)", None, False, False),
        ("U()", MOMENT, False, False),
        ("RM(A)", MOMENT, False, False),
        ("uy(B)/uy(C)", NUMBER, False, False),
        ("M(AB, A)/Ry(A)", LENGTH, False, False),
        ("max(phi(AB))", NUMBER, True, False),
        ("case(Ry(A), dead)", FORCE, False, False),
        ("case(phi(B), dead)", NUMBER, True, False),
        ("solve(a, w = 0)", LENGTH, False, False),
        ("betti(dead, wind)", MOMENT, False, False),
    ],
)
def test_a_query_knows_what_it_measures(measured, text, dimension, radians, displacement):
    query = read_query(text, measured)
    assert (query.dimension, query.in_radians) == (dimension, radians)
    assert query.is_displacement == displacement


def test_factors_symbols_and_places_are_kept(still):
    assert factors(read_query("+uy(B)", still)) == {("uy", "B"): 1}
    query = read_query("q (a + l)*uy(B) - sqrt(2)*uy (C) + uy(B)", still)
    assert factors(query) == {("uy", "B"): exact("q*(a + l) + 1"), ("uy", "C"): -sp.sqrt(2)}
    dimensions = [read_query(text, still).dimension for text in ("-uy(B)", "k*uy(B)", "2*uy(B)")]
    assert dimensions == [LENGTH, None, LENGTH]
    assert read_query("k*M(AB, c)", still).symbols == {"k", "c"}
    assert read_query("max(M(AB)/W)*k + M(AB, c)", still).symbols == {"W", "k", "c"}
    ends = [read_query(f"M(BC, {at})", still).parts[0][1].end for at in ("B", "node C", "a")]
    assert ends == [0, 1, None]
    assert read_query("solve(x, M(AB, x) = 0)", still).is_position
    assert not read_query("max(M(AB))", still).is_position


def test_an_extreme_is_sought_along_members_or_over_moving_loads(still, moving):
    for text, names in [
        ("M()", ("AB", "BC")),
        ("uy(BC, x)", ("BC",)),
        ("V(BC, AB)/2", ("BC", "AB")),
    ]:
        special = read_query(f"max({text})", still).special
        assert (special.names, special.by_size) == (names, False)
        assert special.queries[0].parts[0][1].member == names[0]
    assert read_query("max(abs(M(AB)))", still).special.by_size
    for text in ("Ry(A)", "M(AB, A)", "M(AB, a/2) + uy(B)", "N(AB) + N(BC)", "w"):
        special = read_query(f"min({text})", moving).special
        assert (special.kind, special.names) == ("min", ())
    with refused("mixes results"):
        read_query("max(M(AB) + uy(B))", moving)
    with refused("only moving loads"):
        read_query("case(w, cart)", moving)


def test_where_x_is_a_symbol_only_a_level_force_has_an_extreme():
    model = chain(0, "x", "2*x").support("A", "fixed")
    rolling = model.copy().load(member="AB", train=[0], Fy=-3)._structure
    assert not read_query("M(AB, x) + M(BC, x)", rolling).runs
    assert read_query("max(N(AB)/2)", rolling).special.names == ()
    for text in ("max(N(AB))", "max(-N(AB))", "max(N(AB, BC)/2)", "ritz(uy(B), x^2)"):
        with refused("x is a symbol of this model"):
            read_query(text, rolling)
    with refused("x is a symbol of this model"):
        read_query("max(N(AB)/2)", model._structure)


@pytest.mark.parametrize(
    ("left", "right", "of_b", "of_c", "value"),
    [
        ("w", 3, -1, 0, "3"),
        ("2 w", 3, -2, 0, "3"),
        ("l/300", "2*w", -2, 0, "l/300"),
        ("uy(B) + a", "l", 1, 0, "l - a"),
        ("a", "uy(B) + l", -1, 0, "l - a"),
        ("2*both", "uy(C) + a", 2, 1, "a"),
        ("both", "uy(C) - 3*uy(B)", 4, 0, "0"),
        ("uy(B)", "abcd (a + (l))", 1, 0, "abcd*(a + l)"),
        ("uy(B)", "sqrt(2*(a + l))", 1, 0, "sqrt(2*(a + l))"),
    ],
)
def test_an_equation_has_its_results_gathered_on_the_left(still, left, right, of_b, of_c, value):
    query, target = read_equation(left, right, still)
    expected = {("uy", node): factor for node, factor in (("B", of_b), ("C", of_c)) if factor}
    assert factors(query) == expected and sp.expand(target - exact(value)) == 0
    assert factors(read_query(query.text, still)) == expected


def test_a_result_s_name_gives_way_to_a_symbol_a_node_and_a_unit(measured):
    structure = beam(a="Ry(A)", B="Ry(C)")._structure
    query, target = read_equation("2*B", "a*uy(B) + a", structure)
    assert factors(query) == {("Ry", "C"): 2, ("uy", "B"): exact("-a")} and target == exact("a")
    query, target = read_equation("uy(B)", "uy(C) + 2 m", measured)
    assert (target, query.dimension) == (2, LENGTH)
    assert read_equation("2*m", "Ry(C) + 2", measured)[0].dimension == FORCE
    assert read_equation("uy(B)", "Ry(A)", structure)[0].dimension is None
    with refused("terms in m and in no unit"):
        read_equation("uy(B)", "phi(B)", measured)
