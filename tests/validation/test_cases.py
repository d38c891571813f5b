"""The reference cases: their [claims] are closed forms, and their comments say what must show."""

import re
import tomllib

import pytest
import sympy as sp
from helpers import ROOT, assert_equal, exact, refused

import mohr

CASES = {
    path: path.read_text("utf-8") for path in sorted((ROOT / "tests" / "cases").rglob("*.toml"))
}


def noted(path, kind):
    return re.findall(rf"^# {kind}: (.*)$", CASES[path], re.MULTILINE)


def cases(wanted):
    paths = [path for path in CASES if wanted(path)]
    return pytest.mark.parametrize("path", paths, ids=[path.stem for path in paths])


@cases(lambda path: not noted(path, "refused") and not noted(path, "verdict"))
def test_answers(path):
    solution, formulas = mohr.load(path).solve(), []
    for name, claim in tomllib.loads(CASES[path])["claims"].items():
        result = solution.find(name)
        assert_equal(result.value, claim, 1e-4 if "." in claim else 1e-30)
        if result.terms:
            assert_equal(sp.Add(*(term.contribution for term in result.terms)), result.value)
        for term in (term for term in result.terms if term.source == "table"):
            inputs = {sp.Symbol(letter): value for letter, value in term.inputs.items()}
            assert_equal(term.formula.xreplace(inputs) / term.stiffness, term.contribution)
            formulas.append(term.formula)
    assert all(exact(formula) in formulas for formula in noted(path, "shows"))
    check = solution.cross_check()
    assert check
    assert all(route.agrees for route in check.routes)


@cases(lambda path: noted(path, "refused"))
def test_refusals(path):
    with refused(*noted(path, "refused")[0].split(" | ")):
        mohr.load(path).solve().to_dict()


@cases(lambda path: noted(path, "verdict"))
def test_verdicts(path):
    claims = mohr.load(path).solve().check().claims
    for name, verdict, *cause in map(str.split, noted(path, "verdict")):
        assert claims[name].verdict == verdict
        first = [(found.kind, *found.members) for found in claims[name].causes[:1]]
        assert first == ([] if cause in ([], ["none"]) else [tuple(cause)])
