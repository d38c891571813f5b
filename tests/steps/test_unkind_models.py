"""Each step is held against the solver as it is written, so a model that gets its steps tests them.

What that cannot see is held here: the units, and what the page prints.
"""

import re
from functools import cache

import pytest
from helpers import exact
from readback import FALSE, READERS, UNREADABLE, check
from unkind_models import MODELS

from mohr.report.formats import terminal

METRE, KILONEWTON = 1024, 3  # of the second scale; no place on a member has one name at both
# These have no one unit: their sizes follow the trial functions or the order of the elimination.
WITHOUT_A_UNIT = re.compile(r"elimination|rigid_|mix\(|slope\(top|[KFawu]\d?\(w,|.*\(rigid_")

each_model = pytest.mark.parametrize(
    ("model", "method"), MODELS, ids=lambda part: getattr(part, "__name__", part)
)


@cache
def solved(model, method, m=1, kN=1, arithmetic="exact"):
    built = model(m, kN).units(force="kN", length="m").report(method=method)
    return built.solve(arithmetic=arithmetic)


@cache
def steps_of(*case):
    return {step["name"]: step for step in solved(*case).to_dict(steps=True)["steps"]}


@cache
def growth_of(unit):
    return float(exact(unit.replace(" ", "*")).subs({"m": METRE, "kN": KILONEWTON}))


@each_model
def test_every_value_has_a_working(model, method):
    steps = steps_of(model, method)
    assert [name for name, step in steps.items() if step.get("found_by") == "solver"] == []


@each_model
def test_a_step_grows_as_its_unit_says_in_floats_too(model, method):
    steps, scaled = steps_of(model, method), steps_of(model, method, METRE, KILONEWTON, "float")
    names = [name for name, step in steps.items() if "number" in step and name in scaled]
    names = [name for name in names if "unit" in steps[name] or not WITHOUT_A_UNIT.match(name)]
    expected = {
        name: steps[name]["number"] * growth_of(steps[name].get("unit", "1")) for name in names
    }
    assert {name: scaled[name].get("number") for name in names} == pytest.approx(expected, 1e-6, 0)
    assert len(names) > len(steps) / 4


@each_model
def test_each_line_of_the_page_is_true(model, method, monkeypatch):
    monkeypatch.setattr(terminal, "WIDTH", 10**6)
    page = READERS["terminal"](str(solved(model, method)))
    faults = check(page, {}, ()).of_kind(FALSE, UNREADABLE)
    assert [fault for fault in faults if "Box section" not in str(fault)] == []  # only given sizes
