"""Shares and other steps as claims."""

import pytest
from helpers import arc, cantilever, chain, continuous, fan, propped, refused


def sprung():
    model = chain(0, "l", "2*l").support("A", "pin").support("C", spring={"uy": "k"})
    model.load(node="B", Fy="-F").load(member="AB", dT_diff="T", alpha="c", depth="h")
    return model.find(w="-uy(B)").solve()


def with_a_redundant():
    return propped().load(member="AB", qy="-q").options(redundants=["Ry(B)"]).solve()


def in_numbers():
    model = chain((0, 0), (3, 4), EI=2000).support("A", "fixed").units(force="kN", length="m")
    return model.load(node="B", Fx=6).find(u="ux(B)").solve()


def under_a_load_along_it():
    return cantilever().load(member="AB", qy="-q").load(node="B", Fy="-F").find(w="-uy(B)").solve()


def verdict(solution, name, value):
    return solution.check({name: value}).to_dict()["claims"][name]["verdict"]


@pytest.mark.parametrize(
    ("solution", "name", "value"),
    [
        (sprung, "w[AB]", "F*l^3/(12*EI)"),
        (sprung, "EI*w[BC]", "F*l^3/12"),
        (sprung, "w[spring C]", "F/(4*k)"),
        (sprung, "w[temperature AB]", "c*T*l^2/(4*h)"),
        (sprung, "kappa(AB)", "c*T/h"),
        (with_a_redundant, "delta_10[AB]", "-q*l^4/(8*EI)"),
        (with_a_redundant, "EI*delta_11[AB]", "l^3/3"),
        (in_numbers, "u[AB]", "0.08"),  # 1/3 · 5 · 24 · 4/2000
        (in_numbers, "EI*u[AB]", "160"),
        (in_numbers, "length(AB)", "5"),
        (in_numbers, "row(u, 1)", "160"),
        (in_numbers, "area(u, 1)", "-60"),
        (under_a_load_along_it, "M(AB, parabola at l/2)", "q*l^2/8"),
    ],
)
def test_a_step_is_marked(solution, name, value):
    assert verdict(solution(), name, value) == "right"
    assert verdict(solution(), name, f"3*({value})") == "wrong"


def test_a_share_has_its_unit():
    assert verdict(in_numbers(), "u[AB]", "80 mm") == "right"


def test_an_unknown_share_is_refused_with_those_that_there_are():
    with refused("spring B", "spring C"):
        sprung().check({"w[spring B]": 1})


def test_a_share_that_depends_on_the_primary_system_needs_the_redundants():
    with refused("redundants"):
        propped().load(member="AB", qy="-q").solve().check({"delta_10[AB]": 1})


def test_the_true_value_has_the_stiffness_that_the_name_has():
    assert "the true EI*u[AB] = 160\n" in str(in_numbers().check({"EI*u[AB]": 200}))


def test_a_function_of_an_angle_gets_no_verdict():
    model = arc((0, "R"), ("R", 0)).support("B", "fixed").load(node="A", Fy="-F")
    with refused("is a function"):
        model.find(w="-uy(A)").solve().check({"M(AB, phi)": "-F*R*sin(phi)"})


def test_a_datum_is_no_step():
    with refused("no step", "--steps"):
        sprung().check({"length(AB)": "l"})


def test_a_share_times_its_stiffness_has_the_unit_of_that():
    assert verdict(in_numbers(), "EI*u[AB]", "160 kN m^3") == "right"


def test_redundants_that_symmetry_chooses_can_be_claimed():
    model = continuous(["l", "l"]).load(member=["m0", "m1"], qy="-q")
    solution = model.solve(symmetry=True)
    value = {"M": "-q*l^2/8", "R": "5*q*l/4"}[solution.to_dict()["redundants"][0]["query"][0]]
    assert verdict(solution, "X1", value) == "right"


def test_a_bar_force_under_the_name_that_the_page_gives_it():
    assert verdict(fan(A=(-3, 4), B=(3, 4)).solve(), "S(OA)", "5*F/8") == "right"


def test_a_final_force_of_one_load_case_needs_no_redundants():
    model = propped().load(member="AB", qy="-q", case="snow").load(node="B", M="C")
    solution = model.find(snow="case(M(AB, A), snow)").solve()
    assert verdict(solution, "M(AB, A)@snow", "-q*l^2/8") == "right"
