"""Extremes, moving loads, Ritz and the other questions that a model file can ask."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from helpers import (
    assert_equal,
    assert_finds,
    cantilever,
    chain,
    continuous,
    example,
    propped,
    refused,
    simple,
)


def test_signed_extremes_and_their_places():
    solution = propped().load(member="AB", qy="-q").solve()
    assert_finds(solution, "max(M(AB))", "9*q*l**2/128")
    assert_finds(solution, "min(M())", "-q*l**2/8")
    assert_finds(solution, "max(-uy(AB))", "q*l**4*(39 + 55*sqrt(33))/(65536*EI)")
    assert solution.find("max(M(AB))").to_dict()["position"] == "5*l/8"
    assert list(solution.find("max(M(AB))").evaluate({"q": [128, -8], "l": 1, "EI": 1})) == [9, 1]


def test_formulas_of_results():
    solution = cantilever(EA="EA").load(node="B", Fx="3*EA/l", Fy="12*EI/l^3").solve()
    assert_finds(solution, "sqrt(ux(B)^2 + uy(B)^2)", "5")
    assert_finds(solution, "max(M(AB))/M(AB, l/2)", "2")
    with refused("no value", "uy(A) = 0"):
        solution.find("uy(B)/uy(A)")
    with refused("no linear combination"):
        solution.influence_line("uy(B)^2")


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_two_equal_axles_on_a_simple_span(arithmetic):
    solution = simple(10, EI=1).load(member="AB", Fy=-3, train=[0, 2]).solve(arithmetic=arithmetic)
    tolerance = 1e-30 if arithmetic == "exact" else 1e-10
    assert_finds(solution, "max(M(AB))", "3*(10 - 1)**2/20", tolerance)  # P (l - a/2)²/(2 l)
    assert_finds(solution, "max(M(AB, 5))", "12", tolerance)
    assert_finds(solution, "max(V(AB, 4))", "3", tolerance)
    assert_finds(solution, "max(Ry(A))", "27/5", tolerance)
    assert_finds(solution, "min(uy(AB))", "-3*4*(300 - 64)/24", 1e-10)
    assert solution.find("M(AB, 5)").number == 0


def test_one_axle_in_symbols():
    solution = continuous(["l", "l"]).load(member=["m0", "m1"], Fy="-P", train=[0]).solve()
    assert_finds(solution, "min(M(m0, n1))", "-P*l/(6*sqrt(3))")


def test_a_lorry_against_stepping_by_the_three_moment_equation():
    def moments(head, way):
        xs, support = np.linspace(0, 27, 1081), -20 * (12**3 + 15**3) / 8 / 27
        free = np.where(xs < 12, 10 * xs * (12 - xs), 10 * (xs - 12) * (27 - xs))
        for distance, force in zip([0, 3.6, 4.8], [60, 110, 110], strict=True):
            if 0 < (s := head - way * distance) < 27:
                span, a, t = (12, s, xs) if s < 12 else (15, 27 - s, 27 - xs)
                support -= force * a * (span**2 - a * a) / span / 54
                free += force * np.maximum(np.minimum(t * (span - a), a * (span - t)), 0) / span
        return support, (free + support * np.minimum(xs / 12, (27 - xs) / 15)).max()

    stepped = np.array([moments(head, way) for way in (1, -1) for head in np.arange(-5, 32, 0.025)])
    results = example("bridge").solve().results
    assert results["M_B"].number == pytest.approx(stepped[:, 0].min(), 1e-5)
    assert results["M_max"].number == pytest.approx(stepped[:, 1].max(), 1e-5)


def test_the_worst_spans():
    solution = example("live_load").solve()
    assert_finds(solution, "M_B", "-7*p*l**2/60")
    assert_finds(solution, "M_max", "81*p*l**2/800")
    assert solution.find("M_max").to_dict()["live"] == ["AB", "CD"]


def test_a_train_needs_an_extreme():
    with refused("train", "max"):
        simple(10).load(member="AB", Fy=-3, train=[0, 2]).find(R="Ry(A)").solve()


@pytest.mark.parametrize(
    ("model", "query", "expected"),
    [
        (cantilever, "ritz(-uy(B), x^2)", "q*l**4/(12*EI)"),
        (cantilever, "ritz(-uy(B), 2)", "q*l**4/(8*EI)"),
        (simple, "ritz(-uy(AB, l/2), sin(pi*x/l))", "4*q*l**4/(pi**5*EI)"),
        (
            simple,
            "ritz(-uy(AB, l/2), sin(pi*x/l), sin(3*pi*x/l))",
            "4*q*l**4*(1 - 1/243)/(pi**5*EI)",
        ),
        (propped, "ritz(phi(B), 3)", "q*l**3/(48*EI)"),
    ],
)
def test_ritz(model, query, expected):
    loaded = model().load(member="AB", qy="-q")
    assert_equal(loaded.solve().find(query).value, expected)
    assert_equal(
        loaded.values(l=1, q=1, EI=1).solve(arithmetic="float").find(query).value,
        sp.sympify(expected).subs(dict.fromkeys(["l", "q", "EI"], 1)),
        1e-9,
    )


def test_ritz_on_a_bar():
    model = chain(0, "l/2", "l", EA="EA").support("A", "fixed").load(member=["AB", "BC"], qx="p")
    assert_equal(model.solve().find("ritz(ux(B), x)").value, "p*l**2/(4*EA)")


def test_admissible_functions():
    solution = propped().load(member="AB", qy="-q").solve()

    def failing(query):
        return [
            (c["what"], c["place"])
            for c in solution.find(query).to_dict()["conditions"]
            if not c["holds"]
        ]

    assert failing("admissible(w = x^2*(l - x))") == []
    assert failing("admissible(w = sin(pi*x/l))") == [("w′", "A")]
    assert failing("admissible(M = q*x*(l - x)/2)") == []
    assert failing("admissible(M = -q*x^2/2)") == [("M", "B")]
    assert failing("admissible(M = q*x*(l - x))") == [("M″", "AB")]
    with refused("not kinematically admissible", "w at B"):
        solution.find("ritz(phi(B), x^2)")


def test_betti_cases_coefficients_and_the_inverse_question():
    solution = example("energy_theorems").solve()
    assert_finds(solution, "W", "-P*q*l**4/(8*EI)")
    assert_finds(solution, "case(uy(B), prop)", "P*l**3/(3*EI)")
    assert_equal(solution.find("delta").value[0, 1], "l**2/(2*EI)")
    assert_equal(solution.find("level").value, "3*q*l/8")
    assert_finds(solution, "influence(RM(A))", "x")
    assert solution.check({"W": "-P*q*l^4/(8*EI)"})
    assert not solution.check({"level": "q*l/2"})


@pytest.mark.parametrize(
    ("law", "energy"),
    [
        ("(N/k)^2", "2*k*e**(3/2)/3"),
        ("N/k", "k*e**2/2"),
        ("N + N^2", "((1 + 4*e)**(3/2) - 1)/12 - e/2"),
    ],
)
def test_a_springs_energy_by_its_elongation(law, energy):
    model = chain(0, 1, kind="spring", elongation=law).support("A", "pin").support("B", "roller")
    assert_equal(model.solve().find("U(AB, e)").value, energy)


def test_a_sweep_solves_each_extreme_again():
    model = chain(0, 4, "4 + a").support("A", "pin").support("B", "roller").values(EI=1)
    model.load(member=["AB", "BC"], qy=-2).find(M="max(M())")
    assert list(model.sweep(pd.DataFrame({"a": [2, 5]}))["M"]) == pytest.approx([2.25, 0])
