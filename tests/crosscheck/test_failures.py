"""A route that did not run says why, and truly."""

import pytest
from helpers import chain, propped, refused, simple

from mohr.crosscheck import joining, perturbed
from mohr.errors import MohrWarning


def tapered(law):
    return chain(0, 2, EI=law).support("B", "fixed").load(node="A", Fy=-1).find(w="uy(A)")


def third_route(model):
    return model.solve().find("uy(A)").cross_check().routes[2]


def break_route(monkeypatch, error):
    def broken(*_):
        raise error

    monkeypatch.setattr(joining.Frame, "solve", broken)


@pytest.mark.parametrize("law", ["x", "sqrt(x)", "x*(3 - x)"])
def test_a_stiffness_that_runs_out_is_named(law):
    route = third_route(tapered(law))
    assert route.agrees is None
    assert route.remark == "does not apply: a stiffness of AB runs out to zero"


def test_it_may_run_out_at_the_far_end():
    model = chain(0, "1/3", EI="1 - 3*x").support("A", "fixed").load(node="B", Fy=-1)
    assert "AB runs out" in model.solve().find("uy(B)").cross_check().routes[2].remark


def test_a_depth_that_runs_out_is_named():
    model = tapered(1).load(member="AB", dT_diff=1, alpha=1, depth="x")
    assert third_route(model).remark == "does not apply: the depth of AB runs out to zero"


@pytest.mark.parametrize("law", ["1 + sqrt(x)", "x + 1/10^7"])
def test_a_positive_law_is_not_said_to_run_out(law):
    route = third_route(tapered(law))
    assert route.agrees is None
    assert "too sharply" in route.remark


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (OverflowError, "overflowed"),
        (ZeroDivisionError, "division by zero"),
        (FloatingPointError, "no valid result"),
        (perturbed.SingularError, "no single solution"),
        (ArithmeticError, "ArithmeticError"),
    ],
)
def test_any_other_error_is_a_failure_of_the_route(monkeypatch, error, words):
    break_route(monkeypatch, error)
    solution = propped(4, EI=9).load(member="AB", qy=-2).solve()
    for asked in (solution.find("Ry(B)"), solution.largest("M"), solution.find("max(M(AB, x))")):
        check = asked.cross_check()
        assert not check
        assert check.routes[-1].remark.startswith("failed")
        assert words in check.routes[-1].remark
    with refused("deflected shape", words):
        solution.figure("deflected")


def test_the_summary_names_a_route_that_did_not_run(tmp_path):
    tapered("x").solve().save(tmp_path / "a.md")
    text = " ".join((tmp_path / "a.md").read_text("utf-8").split())
    assert "Not checked by this route: displacement method (does not apply: a stiffness" in text


def test_a_document_shows_a_failure(monkeypatch, tmp_path):
    break_route(monkeypatch, OverflowError)
    solution = simple().load(member="AB", qy="-q").find(R="Ry(A)").solve()
    with pytest.warns(MohrWarning):
        solution.save(tmp_path / "a.md")
    text = (tmp_path / "a.md").read_text("utf-8")
    assert "failed: a number overflowed" in text
    assert "runs out" not in text


def test_a_document_without_results_says_why_the_energy_is_unchecked(tmp_path):
    chain(0, 2, EI="x").support("B", "fixed").load(node="A", Fy=-1).solve().save(tmp_path / "a.md")
    assert "check was not made (does not apply" in (tmp_path / "a.md").read_text("utf-8")
