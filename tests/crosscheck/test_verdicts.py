"""Each check contradicts a value that is slightly off, either way and in any units."""

from dataclasses import replace

import pytest
import sympy as sp
from helpers import cantilever, chain, propped, simple

import mohr
from mohr.crosscheck import course, inverse, joining, whole
from mohr.crosscheck.derived import against_table
from mohr.crosscheck.differences import energy_slopes
from mohr.crosscheck.routes import Routes
from mohr.crosscheck.search import searched
from mohr.crosscheck.special import of_special
from mohr.errors import ExplosionError
from mohr.model.queries import Quantity

SLIGHTLY = [1 + sp.Rational(1, 10**5), 1 - sp.Rational(1, 10**5)]
UNITS = pytest.mark.parametrize(("length", "force"), [(40, 3e-9), (0.004, -3e9)])


def verdicts(*rows):
    assert all(row.routes[0].agrees for row in rows)
    return [route.agrees for row in rows for route in row.routes[1:]]


def asked(model, query, **options):
    solution = model.solve(**options)
    return solution._basis.routes, solution.find(query)._answer


def beam(length, force):
    """Propped, with the force spread evenly over it, downward."""
    return propped(length, EI=7 * length**2).load(member="AB", qy=-force / length)


@UNITS
@pytest.mark.parametrize("query", ["Ry(B)", "-M(AB, A)/1000", "phi(B)", "U()", "uy(AB, {})"])
def test_a_plain_value(length, force, query):
    routes, answer = asked(beam(length, force), query.format(length / 4), arithmetic="float")
    (working,) = answer.workings
    for factor, agrees in [(1 + 1e-10, True), (1 + 1e-6, False), (1 - 1e-6, False)]:
        found = routes.check(replace(working, value=working.value * factor))
        assert [route.agrees for route in found] == [True, agrees, agrees]
        assert [route.remark for route in found] == ["", "to 1e-08", "to 1e-08"]


@UNITS
@pytest.mark.parametrize("query", ["M(AB, B)", "Rx(A)"])
def test_a_zero_is_judged_beside_the_usual_size(length, force, query):
    routes, answer = asked(beam(length, force), query, arithmetic="float")
    size = force * (length if query[0] == "M" else 1)
    for share, agrees in [(1e-13, True), (1e-6, False)]:
        found = routes.check(replace(answer.workings[0], value=share * size))
        assert [route.agrees for route in found[1:]] == [agrees, agrees]


@pytest.mark.parametrize("length", [0.25, 4])
def test_the_usual_sizes_of_a_cantilever(length):
    model = cantilever(length, EI=7).load(node="B", M=-6)
    solution = model.solve()._basis.routes.in_floats({})
    force, motion = 6 / length, 6 * length**2 / 7  # the couple over the arm, the turn times it
    sizes = {("action", 1): force, ("action", 5): 6, ("motion", 1): motion}
    sizes |= {("motion", 5): motion / length, ("energy", 0): force * motion}
    for (kind, component), size in sizes.items():
        assert solution.size_of(Quantity(kind, "", component)) >= size * (1 - 1e-9)
        assert solution.size_of(Quantity(kind, "", component)) <= size * max(length, 1) ** 2 * 1.01
    assert inverse._restraining(solution) == pytest.approx(solution.motion_scale() * 7 / length**3)


@pytest.mark.parametrize(
    ("keys", "support", "least"),
    [
        ({"EA": 50}, "roller", 4 / 50),
        ({}, "roller", 4**3 / 7),
        ({}, {"spring": {"uy": 30}}, 1 / 30),
        ({}, {"spring": {"phi": 30}}, 4**2 / 30),
        ({"release": {"B": {"M": 90}}}, "fixed", 4**2 / 90),
    ],
)
def test_rigid_parts_yield_by_a_hundredth_of_the_least_flexibility(keys, support, least):
    model = mohr.Model(EI=7).node("A", 0, 0).node("B", 4, 0).member("AB", "A", "B", **keys)
    model.support("A", "fixed").support("B", support).load(node="A", Fy=5)
    solution = model.solve()._basis.routes.in_floats({})
    assert solution.frame.yielding == pytest.approx(least / 100)
    assert solution.motion_scale() == pytest.approx(5 * least)


@pytest.mark.parametrize(("digits", "tolerance"), [(3, 1e-6), (7, 1e-7), (14, 1e-8)])
def test_conditioning_loosens_the_tolerance_to_six_digits_at_most(monkeypatch, digits, tolerance):
    solved = beam(4, 3).solve(arithmetic="float")._solved
    monkeypatch.setattr(type(solved), "reliable_digits", digits)
    routes = Routes(solved)
    assert routes.tolerance == pytest.approx(tolerance)
    assert routes.slack(-3, 2000) == pytest.approx(5 * tolerance)


@UNITS
def test_an_extreme(length, force):
    solution = beam(length, force).solve()
    routes, peak = solution._basis.routes, solution.largest("M")._work
    assert verdicts(searched(routes, peak)) == [True, True]
    larger, smaller = (replace(peak, value=peak.value * factor) for factor in SLIGHTLY)
    assert verdicts(searched(routes, larger)) == [False, True]
    assert verdicts(searched(routes, smaller)) == [False, False]
    in_span = replace(peak, position=sp.Float(5 * length / 8), value=-peak.value * 9 / 16)
    row = searched(routes, in_span)
    assert verdicts(row) == [True, False]
    assert float(row.routes[2].value) == pytest.approx(-force * length / 8)


def test_an_extreme_has_no_value_from_another_bay_or_member():
    model = chain(0, 4, 9, EI=3).support("A", "pin").support("C", "roller")
    solution = model.load(member="BC", at=4.5, Fy=9).solve()
    routes, peak = solution._basis.routes, solution.largest("V")._work
    assert verdicts(searched(routes, peak)) == [True, True]
    for member, position in [("BC", 4.4), ("AB", 3)]:
        moved = replace(peak, member=member, position=sp.Float(position))
        assert verdicts(searched(routes, moved)) == [False, True]


@UNITS
@pytest.mark.parametrize("target", ["Ry(B) = {0}", "-1000*M(AB, A) = {1}", "uy(AB, {2}) = {1}"])
def test_a_root(length, force, target):
    model = propped(length, EI=7 * length**2).load(member="AB", qy="-q")
    equation = target.format(-force, -force * length, length / 2)
    routes, answer = asked(model, f"solve(q, {equation})")
    (root,) = answer.roots
    assert verdicts(*of_special(routes, answer)) == [True]
    for factor in SLIGHTLY:
        answer.roots = [root._replace(value=root.value * factor)]
        assert verdicts(*of_special(routes, answer)) == [False]


@UNITS
def test_places(length, force):
    routes, answer = asked(beam(length, force), "solve(x, M(AB, x) = 0)")
    inner, end = answer.spots
    assert verdicts(*of_special(routes, answer)) == [True, True, True]
    for factor in SLIGHTLY:
        answer.spots = [inner._replace(start=inner.start * factor), end]
        assert verdicts(*of_special(routes, answer))[:2] == [False, True]
    for spots, left_out in [([inner], 1), ([end], 1), ([], 2)]:
        answer.spots = spots
        *_, row = of_special(routes, answer)
        assert (row.routes[1].value, row.routes[1].agrees) == (left_out, False)


def test_jumps_and_stretches():
    model = simple(9, EI=1).load(member="AB", at=3, Fy=-2).load(member="AB", at=6, Fy=-2)
    routes, answer = asked(model, "solve(x, V(AB, x) = 1)")
    (jump,) = answer.spots
    rows = list(of_special(routes, answer))
    assert verdicts(*rows) == [True, True, True]
    assert [float(row.routes[1].value) for row in rows] == pytest.approx([2, 0, 0])
    answer.spots = [jump._replace(start=sp.Integer(6), end=sp.Integer(6), piece=1)]
    assert verdicts(*of_special(routes, answer)) == [False, False, False]
    routes, answer = asked(model, "solve(x, M(AB, x) = 6)")
    (level,) = answer.spots
    row, _ = of_special(routes, answer)
    assert (row.name[-7:], verdicts(row)) == ("x = 4.5", [True])
    answer.spots = [level._replace(start=sp.Integer(2))]
    assert verdicts(*of_special(routes, answer))[0] is False


def test_a_place_at_the_first_end_is_missed_too():
    routes, answer = asked(propped(4, EI=1).load(node="B", M=3), "solve(x, M(AB, x) = -3/2)")
    answer.spots = []
    assert verdicts(*of_special(routes, answer)) == [False]


@UNITS
def test_ritz(length, force):
    routes, answer = asked(beam(length, force), "ritz(-3*phi(B), 2)")
    true = answer.value
    assert verdicts(*of_special(routes, answer)) == [True]
    for factor in SLIGHTLY:
        answer.value = true * factor
        assert verdicts(*of_special(routes, answer)) == [False]


@UNITS
@pytest.mark.parametrize(
    ("trial", "admissible"),
    [
        ("w = {F}*x^2*({l} - x)", True),
        ("w = {F}*x^2*({l}*1.0001 - x)", False),
        ("M = {F}*x*({l} - x)/(2*{l}) + {F}*({l} - x)", True),
        ("M = {F}*x*({l} - x)/(2.0002*{l})", False),
    ],
)
def test_a_verdict_on_a_trial_function(length, force, trial, admissible):
    query = f"admissible({trial.format(F=f'({force})', l=length)})"
    routes, answer = asked(beam(length, force), query)
    for claim in (sp.true, sp.false):
        answer.value = claim
        (row,) = of_special(routes, answer)
        assert (bool(row.routes[1].value), *verdicts(row)) == (admissible, claim == admissible)


@pytest.mark.parametrize(
    "query", [*("solve(q, Ry(B) = 3)", "solve(x, M(AB, x) = 0)", "max(M(AB))", "ritz(phi(B), 2)")]
)
def test_a_route_that_breaks_does_not_pass(monkeypatch, query):
    routes, answer = asked(propped(4, EI=1).load(member="AB", qy="-q"), query)
    monkeypatch.setattr(joining.Frame, "solve", lambda *_: 1 / 0)
    monkeypatch.setattr("mohr.crosscheck.trials.Beam", lambda *_: 1 / 0)
    (row,) = of_special(routes, answer)
    assert (row.routes[1].value, *verdicts(row)) == (None, False)


@pytest.mark.parametrize("size", [1e-9, -1e9])
def test_two_sides_in_floats(size):
    field = beam(4, 3).solve(arithmetic="float")._solved.field
    for off, holds in [(1e-9, True), (-1e-9, True), (1e-6, False), (-1e-6, False)]:
        value = size * (1 + off)
        check = course._check(field, "row", "", ([value], [3 * size, -2 * size]))
        assert (check.holds, float(check.left)) == (holds, value)
        assert course._check(field, "row", "", ([off * size], []), abs(size)).holds is holds
        assert [r.agrees for r in against_table(field, "", value, size, abs(size))] == [True, holds]
    assert course._check(field, "row", "", ([size, -size * (1 + 1e-14)], [])).left == 0


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_figures_of_the_course_checks(arithmetic):
    """A is at (1, 2), so the couples about the origin are 7 - 3·5 - 2·2."""
    model = chain((1, 2), (5, 2), EI=9).support("A", "fixed").load(node="B", Fx=2, Fy=-3, M=7)
    checks = model.solve(arithmetic=arithmetic).cross_check().checks
    left = {(c.kind, *c.about): float(c.left) for c in checks}
    assert [left["equilibrium", name] for name in ("Fx", "Fy", "M")] == pytest.approx([2, -3, -12])
    assert [left["joint", name, "B"] for name in ("Fx", "Fy", "M")] == pytest.approx([2, -3, 7])
    assert left["energy",] == pytest.approx((9 * 64 / 3 - 21 * 16 + 49 * 4) / 18)
    assert ["origin" in c.statement for c in checks[:3]] == [False, False, True]


@UNITS
def test_a_joint_that_is_slightly_off(length, force):
    solved = beam(length, force).solve(arithmetic="float")._solved
    for component, wrong, size in [(0, "Fx", force), (5, "M", force * length)]:
        for share in (1e-11, 1e-6):
            checks = course._Equilibrium(solved)
            checks.on_nodes["B"][component] = share * size
            failing = [c.about for c in checks.of_joint("B") if not c.holds]
            assert failing == ([(wrong, "B")] if share > 1e-8 else [])


def test_forces_are_summed_with_couples_over_the_first_length():
    model = chain(0, 4, 9, EI=3).support("A", "fixed").support("B", "roller").support("C", "roller")
    for redundants, weights in [(["Ry(B)", "Ry(C)"], [1, 1]), (["M(AB, A)", "Ry(C)"], [1, 0.25])]:
        solved = model.copy().options(redundants=redundants).solve()._solved
        assert list(map(float, course.summing_weights(solved))) == weights
        rows = [c.about for c in course.flexibility_checks(solved) if c.kind == "row"]
        assert rows == [("1",), ("2",)]


@pytest.mark.parametrize(
    ("load", "imposed"),
    [
        ({"node": "B", "uy": 1}, True),
        ({"member": "AB", "misfit": 1}, True),
        ({"node": "B", "M": 1}, False),
    ],
)
def test_imposed_strains_change_the_checks(load, imposed):
    checks = {c.kind: c for c in propped(4, EI=9).load(**load).solve().cross_check().checks}
    assert ("imposed" in checks["deformation"].statement) is imposed
    assert ("energy" not in checks) is imposed


@pytest.mark.parametrize("of_the_course", [True, False])
def test_checks_that_would_explode_are_made_at_numbers(monkeypatch, of_the_course):
    def explode(*_):
        raise ExplosionError

    solution = propped().load(member="AB", qy="-q").values(l=4, q=3).solve()
    answers = [solution.find(query)._answer for query in ("Ry(B)", "M(AB, x)")]
    monkeypatch.setattr(whole, "of_answer", explode)
    found = whole.checked(solution._basis.routes, answers, of_the_course)
    assert verdicts(*found.results) == [True] * 4
    assert [float(row.routes[0].value) for row in found.results] == pytest.approx([4.5, 3])
    assert "in floats, with EI = " in found.remark
    assert bool(found.checks) is of_the_course
    assert all(check.holds for check in found.checks)


def test_an_influence_line_is_tried_a_third_of_the_way_along_each_piece():
    check = simple(9, EI=1).solve().influence_line("M(AB, 3)").cross_check()
    assert check
    assert list(dict.fromkeys(check.table()["result"])) == ["AB at 1", "AB at 5"]


@pytest.mark.parametrize("size", [sp.Rational(1, 10**12), sp.Integer(10**12)])
def test_the_slope_of_the_energy(size):
    """B goes from (4, 0) to (4, 3). The bar of 4 becomes 5, of which 1/2 is free growth."""
    model = chain(0, 4, kind="bar", EA=40 * size).support("A", "pin")
    model.support("B", spring={"uy": 2 * size}).load(member="AB", misfit=0.2)
    statics = model.load(member="AB", dT=[1, 2], alpha=0.1, span=[1, 3]).solve()._solved.statics
    moved = {"B": [statics.field.zero, statics.field.one * 3]}
    for factor in (1, *SLIGHTLY):
        forces = {"B": [statics.field.lift(force * size * factor) for force in (4, 3 + 6)]}
        rows = energy_slopes(statics, moved, forces)
        assert verdicts(*rows) == [factor == 1] * 2
        assert [(row.name, row.routes[1].remark) for row in rows] == [
            ("Fx(B)", "to 1e-08"),
            ("Fy(B)", "to 1e-08"),
        ]


def test_places_between_two_steps_are_missed_too():
    model = simple(9, EI=1).load(member="AB", at=3.03, Fy=-2).load(member="AB", at=3.04, Fy=2)
    routes, answer = asked(model, "solve(x, V(AB, x) = -1)")
    answer.spots = []
    (row,) = of_special(routes, answer)
    assert row.routes[1].value == 2
