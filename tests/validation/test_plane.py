"""Plane structures against closed forms."""

import numpy as np
import pytest
import sympy as sp
from helpers import (
    assert_equal,
    assert_finds,
    cantilever,
    chain,
    continuous,
    exact,
    example,
    fan,
    propped,
    refused,
    simple,
)

import mohr


def test_results_read_as_in_a_book():
    result = example("cable_beam").solve().find("w_C")
    assert str(result.value) == "64*a**4*p/EI + 2000*a**2*p/(9*EA)"
    assert list(result.table()["member"]) == ["AD", "DC", "BD"]
    assert result.totals("action").loc["M", "contribution"] == exact("64*p*a**4/EI")
    assert result.totals("member").loc["BD", "contribution"] == exact("2000*p*a**2/(9*EA)")
    assert len(result.totals("segment")) == 3


def test_symbolic_angles_come_out_tidy():
    three = fan(A=("-h*tan(alpha)", "h"), B=(0, "h"), C=("h*tan(alpha)", "h")).solve()
    assert three.find("N(OB)").value == exact("F/(1 + 2*cos(alpha)**3)")
    two = fan(A=("-h/tan(alpha)", "h"), B=("h/tan(beta)", "h")).solve()
    assert two.find("N(OA)").value == exact("F*cos(beta)/sin(alpha + beta)")


def test_two_hinged_gable_frame():
    model = chain((0, 0), (0, "h"), ("a", "h + f"), ("2*a", "h"), ("2*a", 0))
    model.support("A", "pin").support("E", "pin").load(
        member=["BC", "CD"], qy="-q", per="projection"
    )
    thrust = "q*a**2*(8*h + 5*f)/(8*(h**3/sqrt(a**2 + f**2) + 3*h**2 + 3*h*f + f**2))"
    assert_finds(model.solve(), "Rx(A)", thrust)


def test_frames_of_the_force_method():
    model = continuous(["l"] * 3).load(member="m0", qy="-q")
    solution = model.solve()
    redundants = solution.redundants()
    assert list(redundants["redundant"]) == ["M(m1, n1)", "M(m2, n2)"]
    assert list(redundants["value"]) == [exact("-q*l**2/15"), exact("q*l**2/60")]
    assert solution.flexibility().loc["X1", "X2"] == exact("l/(6*EI)")
    assert [term.member for term in solution.delta(1, 1).terms] == ["m0", "m1"]
    assert (
        solution.delta(1, 0).value == redundants.loc["X1", "load term"] == exact("q*l**3/(24*EI)")
    )
    assert solution.reactions().loc["n0", "Ry"] == exact("13*q*l/30")
    assert solution.end_forces().loc[("m0", "n1"), "V"] == exact("-17*q*l/30")


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_many_redundants_are_the_sums_of_their_terms(arithmetic):
    model = continuous([6] * 12, EI=5000, GAs=90_000).load(member=["m0", "m5"], qy=-3)
    solution = model.solve(arithmetic=arithmetic)
    matrix, loads = solution.flexibility(), solution.redundants()["load term"]
    assert float(matrix.iloc[3, 3]) == pytest.approx(2 * 6 / (3 * 5000) + 2 / (6 * 90_000))
    for i, k in [(1, 1), (4, 5), (2, 9)]:
        assert solution.delta(i, k).number == pytest.approx(float(matrix.iloc[i - 1, k - 1]))
    assert solution.delta(5, 0).number == pytest.approx(float(loads.iloc[4]))
    assert solution.cross_check()


def test_a_long_beam_turns_to_floats_and_nears_its_limit():
    members = [f"m{n}" for n in range(120)]
    solution = continuous([2] * 120, EI=7).load(member=members, qy=-3).solve()
    assert solution.arithmetic == solution.find("Ry(n0)").to_dict()["arithmetic"] == "float"
    assert solution.find("M(m0, n1)").number == pytest.approx(-(3 - 3**0.5) / 12 * 3 * 2**2)


def test_many_roots_turn_to_floats_only_in_a_model_of_numbers():
    points = {f"P{n}": (n - 5, 7) for n in range(14)}
    model = fan(-10, **points)
    assert fan(A=(-1, 2), B=(0, 2), C=(3, 2)).values(F=1, EA=1).solve().arithmetic == "exact"
    numbers = mohr.Model.from_dict(
        model._tables | {"defaults": {"kind": "bar", "EA": 1000}}
    ).solve()
    stiffness = sum(1000 * np.outer(p, p) / np.hypot(*p) ** 3 for p in points.values())
    assert numbers.arithmetic == "float"
    assert numbers.find("uy(O)").number == pytest.approx(np.linalg.solve(stiffness, [0, -10])[1])


def test_a_polygon_of_many_irrational_sides_turns_to_floats():
    points = [(n, n * (26 - n) / 17 + n**2 / 1000) for n in range(26)]
    model = chain(*points, EI=9).support("A", "fixed").support("Z", "fixed").load(node="H", Fy=-1)
    result = model.solve().find("uy(M)")
    assert result.arithmetic == "float"
    assert result.cross_check()


def test_a_truss_table_lists_every_bar():
    table = example("truss").solve().find("w").table()
    assert len(table) == 8
    assert 0 in list(table["contribution"])


def test_forces_at_a_jump_and_at_the_ends():
    solution = simple().load(member="AB", at="a", Fy="-P", M="M0").solve()
    assert_finds(solution, "V(AB, a)", "(M0 - P*a)/l")
    assert_finds(solution, "M(AB, a)", "(P*a - M0)*(l - a)/l")
    ends = cantilever().load(member="AB", at="l", Fy="-P").load(member="AB", at=0, Fy="-Q").solve()
    assert ends.find("V(AB, A)").value == ends.find("V(AB, B)").value == exact("P")
    assert ends.find("Ry(A)").value == exact("P + Q")


def test_combinations_are_one_unit_state():
    solution = cantilever().load(node="B", Fy="-F").solve()
    assert_finds(solution, "uy(AB, l/2) - uy(B)/2", "F*l**3/(16*EI)")
    assert_finds(solution, "RM(A) - l*Ry(A)/2", "F*l/2")


def test_shear_and_axial_releases():
    model = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0).support("A", "fixed")
    model.member("AB", "A", "B", release={"B": ["V", "N"]}).support("B", "fixed")
    solution = model.load(member="AB", qy="-q").solve()
    assert solution.degree == 1
    assert_finds(solution, "M(AB, A)", "-q*l**2/3")
    assert_finds(solution, "-uy(AB, B)", "q*l**4/(24*EI)")


@pytest.mark.parametrize("redundants", [[], ["Rx(C)"], ["N(BC)"]])
def test_open_axial_forces_are_those_of_a_growing_ea(redundants):
    model = chain(0, "a", "a + b").support("A", "pin").support("C", "pin").load(node="B", Fx="F")
    assert_finds(model.solve(redundants=redundants), "N(AB)", "F*b/(a + b)")


def test_a_rigid_girder_and_rigid_members_that_hold_each_other():
    model = mohr.Model().node("A", 0, 0).node("B", 0, "h").node("C", "l", "h").node("D", "l", 0)
    model.member("AB", "A", "B", EI="EI").member("BC", "B", "C", EI="rigid").member(
        "CD", "C", "D", EI="EI"
    )
    model.support("A", "fixed").support("D", "fixed").load(node="B", Fx="H")
    assert_finds(model.solve(), "ux(B)", "H*h**3/(24*EI)")
    with refused("AB", "undetermined", "finite stiffness"):
        propped(EI="rigid").load(member="AB", qy="-q").solve()


def test_values_add_the_number_and_settle_an_order():
    model = simple().load(member="AB", at="b", Fy="-P").values(l=6, a=4, b=2, P=-9, EI=10)
    solution = model.solve()
    result = solution.find("-uy(AB, a)")
    assert result.number == pytest.approx(-9 * 2 * 2 * (36 - 4 - 4) / (6 * 10 * 6))
    assert sp.cancel(result.value - exact("P*b*(l - a)*(2*a*l - a**2 - b**2)/(6*EI*l)")) == 0
    assert any("a - b > 0" in note for note in solution.notes)
    tied = model.values(a=2).solve()
    assert tied.find("V(AB, a)").number == pytest.approx(3)


def test_sympy_and_numpy_values_keep_the_users_symbols():
    l, q = sp.symbols("l q", positive=True)
    model = simple(l, EI=np.float32(0.1)).load(member="AB", qy=np.array([-q, -q]))
    assert model.solve().find("-uy(AB, l/2)").value == 50 * q * l**4 / 384


def test_reserved_looking_names_are_plain_symbols():
    model = cantilever("gamma", E="E", I="I").load(node="B", Fy="-N - S*Q")
    assert_equal(model.solve().find("-uy(B)").value, "(N + S*Q)*gamma**3/(3*E*I)")


def test_the_answer_follows_the_table(corrupt_table):
    model = simple().load(member="AB", qy="-q")
    corrupt_table("half parabola", "triangle", "s*i*k/3")
    result = model.solve().find("-uy(AB, l/2)")
    assert result.value == exact("q*l**4/(96*EI)")
    assert not result.cross_check()
    assert [route.agrees for route in result.cross_check().routes] == [True, False, False]


def bar_between_pins():
    return chain(0, 4, kind="bar", EA=1).support("A", "pin").support("B", "pin")


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (chain(0, "l").support("A", "pin"), ["mechanism", "B can move in uy", "hold uy at B"]),
        (chain(0, "l"), ["mechanism in 3 ways"]),
        (
            fan(A=("-cos(20 deg)", "-sin(20 deg)"), B=("sin(70 deg)", "cos(70 deg)")),
            ["mechanism", "O"],
        ),
        (fan(A=(-1, "-tan(alpha)"), B=("cos(alpha)", "sin(alpha)")), ["mechanism", "add a bar"]),
        (fan(A=(-1, "-a"), B=(1, "b")).values(a=2, b=2), ["mechanism"]),
        (
            fan(A=(-0.3, -0.1), B=(2.1, 0.7)).values(F=1, EA=1).options(arithmetic="float"),
            ["mechanism"],
        ),
        (bar_between_pins().load(node="B", M=1), ["couple", "node B", "pinned"]),
        (bar_between_pins().load(member="AB", qy=-1), ["entry 1", "AB", "across a bar", "nodes"]),
        (simple(0), ["[members] AB", "no length"]),
        (simple(EI=0), ["EI", "not positive"]),
        (simple(EI="-EI"), ["[members] AB", "not positive"]),
        (simple().load(member="AB", at="2*l", Fy=1), ["AB", "2*l", "off the member"]),
        (simple(4).load(member="AB", qy=1, span=[3, 1]), ["span", "forward"]),
        (simple().load(member="AB", at="B", Fy=1), ["B is a node", "distance"]),
        (simple().load(node="Z", Fy=1), ["unknown node", "Z"]),
        (simple().load(member="AB", Fy=1), ["needs its position"]),
        (simple().load(node="B", qy=1), ["qy has no use"]),
        (simple().load(member="AB", train=[0], Fy=-1, span=[0, 1]), ["with the load it is for"]),
        (simple().load(member="AB", Fy=-1, live="anywhere"), ["is for an even load"]),
        (chain(0, 1).support("A", "fixd"), ["[supports] A", "did you mean fixed"]),
        (simple().node("C", 1, 1), ["[nodes] C", "no member"]),
        (simple().options(redundants=["Ry(B)"]), ["Ry(B)", "determinate"]),
        (propped().options(redundants=["Ry(B)", "RM(A)"]), ["RM(A) with Ry(B)", "mechanism"]),
        (propped().options(redundants=["uy(B)"]), ["no force"]),
        (simple().values(l=-1), ["[values] l", "not positive"]),
        (simple().options(assume=["l < l/2"]), ["assumption", "broken"]),
        (simple().options(arithmetic="float"), ["needs a number for l"]),
        (chain(0, "a", "l").support("A", "fixed"), ["BC", "assume", "a < l"]),
    ],
)
def test_refused_models(model, words):
    with refused(*words):
        model.solve()


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("uy(Z)", ["unknown node"]),
        ("uy(AB)", ["add a position"]),
        ("uz(B)", ["unknown quantity"]),
        ("Ry(B)", ["no support"]),
        ("M(AB)", ["varies along AB"]),
        ("uy(AB, l + a)", ["off the member"]),
        ("uy(AB, x)^2", ["no single value"]),
        ("max(uy(B))", ["no load moves"]),
        ("3", ["asks for nothing"]),
    ],
)
def test_refused_queries(query, words):
    with refused(query, *words):
        cantilever().load(node="B", Fy="-F").solve().find(query)
