"""The formula of each kind of row, the steps beside it, and the shares that rows add up to."""

import pytest
import sympy as sp
from helpers import cantilever, chain, exact, propped, simple
from workings import Working, empty_book

import mohr
from mohr.algebra.calculus.functions import Polynomial
from mohr.diagrams.catalogue import Part
from mohr.diagrams.products import Stiffness, integral_row, table_row
from mohr.steps.formulas.spelling import spelt
from mohr.steps.products.stated import stated_sum, stated_system
from mohr.steps.products.sums import shares_in
from mohr.steps.step import Label

X = sp.Symbol("x")
MEAN = "s*i*k1/2 + s*i*k2/2"


def rows(working):
    return [row for line in working.calculation.shared.sums[-1].lines for row in line.rows]


def patterns(working):
    return [sp.expand(row.pattern) for row in rows(working)]


def all_causes():
    model = chain(0, 3, EI=5).node("C", 7, 0).node("D", 7, -2).support("D", "pin")
    model.member("BC", "B", "C", release={"B": {"M": 11}}).member(
        "CD", "C", "D", kind="spring", k=13
    )
    model.support("A", hold=["ux", "uy"], spring={"phi": 17}).load(node="A", uy=-0.3)
    model.load(member="AB", dT_diff=2, alpha=0.1, depth=0.4).load(member="CD", misfit=0.2)
    return model.load(member="BC", qy=-2).find(w="uy(B)")


def test_each_cause_has_a_share_under_its_own_name():
    working = Working(all_causes(), complete=True)
    words = {name[9:-1]: working[name].title.words for name in working.names("delta_10[")}
    words |= {name[9:-1]: working[name].title.words for name in working.names("delta_11[")}
    assert {
        name: text.split(" in ")[0].removeprefix("the share of ") for name, text in words.items()
    } == {
        **{"AB": "AB", "BC": "BC", "CD": "CD", "misfit CD": "the misfit of CD"},
        **{"spring A": "the spring at A", "spring BC": "the spring at BC"},
        **{"settlement A": "the settlement of A", "temperature AB": "the temperature of AB"},
    }
    assert set(shares_in(working.calculation.shared.solved)) == {n for n in words if " " in n}
    assert sum(working.numbers(*working.names("w["))) == pytest.approx(working.number("w"))


def test_a_step_times_the_common_stiffness_says_so_and_has_its_unit():
    working = Working(cantilever(3, EI=5).load(node="B", Fy=-2).find(w="uy(B)"), complete=True)
    titles = [working[name].title for name in ("row(w, 1)", "EI*w[AB]", "w[AB]")]
    assert [(title.words, title.dimension) for title in titles] == [
        ("EI times row 1 of w", (1, 3, 0)),
        ("EI times the share of AB in w", (1, 3, 0)),
        ("the share of AB in w", (0, 1, 0)),
    ]
    working = Working(cantilever(3, EI=1).load(node="B", Fy=-2).find(w="uy(B)"), complete=True)
    assert working.names("w[") == ["w[AB]"] and working["row(w, 1)"].title.words == "row 1 of w"


def test_a_row_over_two_members_goes_straight_into_the_sum():
    model = chain(0, 2, 5, EI=7).node("D", 5, 3).member("CD", "C", "D").support("A", "fixed")
    model.load(node="D", Fx=-4).find(w="phi(D)")
    page, complete = Working(model), Working(model, complete=True)
    assert page.inputs("EI*w") == {"row(w, 1)", "EI*w[CD]"} and "EI*w[AB]" not in page
    assert complete.numbers("EI*w[AB]", "EI*w[BC]", "EI*w[CD]") == [24, 36, 18]
    assert complete.names("row(") == [f"row(w, {n})" for n in (1, 2, 3, 4)]
    curve = Working(model.find(v="phi(CD, x)"), complete=True)
    assert "EI*v[CD]" in curve and "EI*v[AB]" not in curve


def test_a_share_of_zero_is_left_out_of_the_sum():
    model = chain(0, 6, 8, EI=7).support("A", "pin").support("B", "roller").load(node="C", Fy=-3)
    working = Working(model.find(w="2*phi(A) + phi(C)"))
    assert (working.number("EI*w[AB]"), working.formula("EI*w")) == (0, "EI*w[BC]")


def test_equal_rows_are_one_line_but_not_in_a_truss():
    lines = Working(simple(8, EI=5).load(member="AB", at=4, Fy=-6).find(w="-uy(AB, 4)"))
    (line,) = lines.calculation.shared.sums[-1].lines
    assert (line.step.formula.count, line.step.value) == (2, 6 * 8**3 // 48)
    model = chain((0, 0), (4, 3), (8, 0), kind="bar", E=1, A=5).load(node="B", Fy=-7)
    truss = Working(model.support("A", "pin").support("C", "pin").find(w="uy(B)"))
    assert len(truss.calculation.shared.sums[-1].lines) == 2


def test_the_row_of_an_energy_has_half_the_tables_formula():
    working = Working(cantilever(3, EI=5).load(node="B", Fy=-2).find(w="U()"))
    assert patterns(working) == [exact("s*i*k/6")]
    assert rows(working)[0].product.row.contribution * 5 == 2**2 * 3**3 // 6


@pytest.mark.parametrize(
    ("load", "query", "pattern", "formula"),
    [
        ({"misfit": -0.3}, "ux(B)", "i*k", "(-0.3)*N_w(AB, A)"),
        ({"misfit": -0.3}, "ux(AB, 2)", MEAN, "1/2*2*epsilon(AB)*(N_w(AB, A) + N_w(AB, before 2))"),
        (
            {"misfit": -0.3},
            "ux(B) - ux(AB, 2)",
            MEAN,
            "1/2*(6 - 2)*epsilon(AB)*(N_w(AB, 2) + N_w(AB, B))",
        ),
        ({"dT": 3, "alpha": 0.1}, "ux(B)", "s*i*k", "6*epsilon(AB)*N_w(AB, A)"),
        ({"dT_diff": 3}, "uy(B)", "s*i*k/2", "1/2*6*kappa(AB)*M_w(AB, A)"),
        (
            {"dT_diff": 3, "span": [0, 2]},
            "uy(B)",
            MEAN,
            "1/2*2*kappa(AB)*(M_w(AB, A) + M_w(AB, 2))",
        ),
    ],
)
def test_a_constant_strain_is_times_the_mean_of_the_unit_diagram(load, query, pattern, formula):
    keys = {"alpha": 0.1, "depth": 0.4} if "dT_diff" in load else {}
    working = Working(cantilever(6, EI=1).load(member="AB", **load, **keys).find(w=query))
    assert (patterns(working), working.formula("row(w, 1)")) == ([exact(pattern)], formula)


@pytest.mark.parametrize(
    ("keys", "curvature"),
    [
        ({"dT_diff": [3, 9], "depth": 2}, (3 + X) / 2),
        ({"dT_diff": 3, "depth": "2 + x"}, 3 / (2 + X)),
    ],
)
def test_a_strain_that_varies_is_integrated_from_the_first_node(keys, curvature):
    working = Working(cantilever(6, EI=7).load(member="AB", alpha=1, **keys).find(w="uy(B)"))
    assert working.number("w") == pytest.approx(float(sp.integrate(curvature * (6 - X), (X, 0, 6))))
    assert working.names("M_w(AB, x") == ["M_w(AB, x)"] and rows(working)[0].pattern is None


def test_a_settlement_keeps_its_sign_beside_the_reaction():
    working = Working(cantilever(6, EI=1).load(node="A", phi=-0.3).find(w="uy(B)"))
    assert (patterns(working), working.formula("row(w, 1)")) == ([exact("-i*k")], "-(-0.3)*RM_w(A)")


@pytest.mark.parametrize("node", "AB")
def test_the_energy_of_a_joint_spring_is_read_at_its_own_end(node):
    model = mohr.Model(EI=1).node("A", 0, 0).node("B", 4, 0).support(node, "fixed")
    model.member("AB", "A", "B", release={node: {"M": 7, "V": 3}})
    working = Working(model.load(node="AB".strip(node), Fy=-2).find(w="U()"))
    assert working.number("w[spring AB]") == pytest.approx(8**2 / (2 * 7) + 2**2 / (2 * 3))
    assert patterns(working)[1:] == [exact("i*k/2")] * 2


@pytest.mark.parametrize(
    ("keys", "scale"),
    [({"kind": "bar", "strain": "N^3"}, 5), ({"kind": "spring", "elongation": "N^3"}, 1)],
)
def test_a_nonlinear_member_has_a_step_for_its_elongation(keys, scale):
    model = cantilever(3, EI=7, EA=9).node("C", 8, 0).member("BC", "B", "C", **keys)
    model.support("C", "roller").load(node="C", Fx=2).find(u="ux(C)", U="U()", Uc="Uc()")
    working = Working(model)
    step = working["elongation(BC)"]
    assert (step.value, step.title.label, step.title.dimension) == (
        8 * scale,
        Label("Δl", of=("BC",)),
        (0, 1, 0),
    )
    expected = [2 / 3 + 8 * scale, 2 / 3 + 12 * scale, 2 / 3 + 4 * scale]
    assert working.numbers("u", "U", "Uc") == pytest.approx(expected)


def test_the_three_steps_of_vereshchagins_rule():
    model = cantilever(8, EI=5).load(member="AB", qy=-3, span=[2, 8]).find(w="uy(B)", turn="phi(B)")
    working = Working(model, method="vereshchagin")
    names = [f"{part}(w, 3)" for part in ("area", "centroid", "ordinate")]
    assert working.numbers(*names) == [-54 * 6 / 3, 2 + 6 / 4, 4.5]
    assert [working[name].title.dimension for name in names] == [(1, 2, 0), (0, 1, 0), (0, 1, 0)]
    assert working[names[0]].title.words == "the area in row 3 of w"
    assert working.formula("ordinate(w, 3)") == "3/4*M_w(AB, 2)"
    assert working.formula("ordinate(turn, 3)") == "M_turn(AB, A)"


def test_simpsons_middle_ordinate_is_a_mean_where_the_diagram_is_straight():
    model = cantilever(8, EI=5).load(member="AB", qy=-3).find(w="uy(B)", turn="phi(B)")
    working = Working(model, method="simpson")
    assert working.formula("M_w(AB, 4)") == "M_w(AB, A)/2"
    assert working.inputs("M(AB, 4)") == set() and working.names("M_turn") == ["M_turn(AB, A)"]


@pytest.mark.parametrize(
    ("sizes", "formulas"),
    [
        ([-3, -3], {"parabola": "3*6**2/8"}),
        ([0, -3], {"cubic bow": "3*6**2/6"}),
        ([-3, 0], {"cubic bow": "3*6**2/6"}),
        ([-3, -7], {"parabola": "3*6**2/8", "cubic bow": "(7 - 3)*6**2/6"}),
    ],
)
def test_the_rise_of_a_curve_comes_from_its_load(sizes, formulas):
    model = simple(6, EI=5).load(member="AB", qy=sizes).load(member="AB", qx=2, m=4)
    working = Working(model.find(w="phi(A)"))
    assert {kind: working.formula(f"M(AB, {kind} at 3)") for kind in formulas} == formulas
    for kind in formulas:
        step = working[f"M(AB, {kind} at 3)"]
        assert (step.title.lead, step.stretch, step.title.label) == (f"{kind} on AB", None, None)


def test_the_rise_on_a_stretch_takes_only_the_loads_that_lie_on_it():
    model = simple(9, EI=5).load(member="AB", qy=-3, span=[0, 2]).find(w="phi(A)")
    working = Working(
        model.load(member="AB", qy=-7, span=[2, 6]).load(member="AB", qy=-5, span=[6, 9])
    )
    assert working.formula("M(AB, parabola at 4)") == "7*(6 - 2)**2/8"
    assert [working.size(end) for end in working["M(AB, parabola at 4)"].stretch] == [2, 6]


def test_a_rise_over_two_members_names_both_and_is_found_once_for_all_states():
    model = chain(0, 2, 8, EI=5).support("A", "fixed").support("C", "roller")
    working = Working(model.load(member=["AB", "BC"], qy=-3).find(w="phi(C)"))
    (name,) = (name for name in working.steps if "parabola" in name)
    assert (name, working[name].title.lead) == ("M0(BC, parabola at 2)", "parabola on AB–BC")
    assert working[name].stretch is None and len(working.main.final.rises) == 1


@pytest.mark.parametrize("load", ["x^2", "(6 - x)^2", "x^2 - 12*x + 24"])
def test_a_rise_that_no_load_gives_comes_from_ordinates(load):
    model = cantilever(6, EI=5, EA=7).load(member="AB", qx=load).load(node="B", Fx=4)
    working = Working(model.find(u="ux(B)"))
    t = sp.Symbol("t")
    N = 4 + sp.integrate(exact(load), (X, 6 * t, 6))
    shapes = {"parabola": 4 * t * (1 - t), "cubic bow": t - t**3}
    mirrored = {"cubic bow": shapes["cubic bow"].subs(t, 1 - t)}
    found = {k: working.value(n) for k in shapes if (n := f"N(AB, {k} at 3)") in working}
    above = N - N.subs(t, 0) * (1 - t) - N.subs(t, 1) * t
    assert 0 in [
        sp.expand(above - sum(h * each[k] for k, h in found.items()))
        for each in (shapes, shapes | mirrored)
    ]
    assert working["N(AB, cubic bow at 3)"].title.lead == "cubic bow of N on AB"


def test_a_peak_takes_the_forces_at_its_apex_on_the_node_and_on_both_members():
    model = chain(0, 2, 9, EI=5).support("A", "pin").support("C", "roller").find(w="phi(A)")
    model.load(node="B", Fy=-3, Fx=8).load(member="AB", at=2, Fy=-5).load(member="BC", at=0, Fy=-7)
    working = Working(model.load(member="BC", at=2, Fy=-11))
    assert working.numbers("M(BC, peak at B)", "M(BC, peak at 2)") == pytest.approx(
        [15 * 14 / 9, 11 * 20 / 9]
    )


@pytest.mark.parametrize(("EI", "middle"), [(5e9, 5e9), ("10^6*(3000 + x)", 5.5e9)])
def test_a_row_in_floats_is_judged_beside_the_largest_forces_on_its_stretch(EI, middle):
    model = chain(0, 4000, EI=EI).node("C", 4000, 4000).member("BC", "B", "C", EI=7e9)
    model.support("A", "fixed").load(node="B", Fy=-3).load(member="AB", at=1000, Fx=1)
    working = Working(model.find(w="uy(B) - uy(AB, 1000)/2"), "float", method="integral")
    product = working.calculation.shared.sums[-1]
    forces = product.real.floor(True) * product.unit.floor(True)
    last = max(rows(working), key=lambda row: row.floor)
    assert last.floor / working.size(product.outside) == pytest.approx(forces * 3000 / middle)
    assert product.floor == pytest.approx(sum(row.floor for row in rows(working)))


def test_exact_rows_need_no_size_to_be_judged_beside():
    product = Working(propped(4, EI=7).load(node="B", M=6)).calculation.shared.sums[-1]
    assert (product.floor, product.plain_floor) == (0, 0)


@pytest.mark.parametrize(("EI", "divisor"), [(1, ""), (7, "*1/7")])
def test_drawn_diagrams_are_multiplied_as_they_stand(EI, divisor):
    field = empty_book().field
    one = field.one
    peak, triangle = Part("peak", (3 * one,), apex=one / 2), Part("triangle", (5 * one,))
    stiffness = Stiffness(EI * one)
    by_table = table_row(field, "", "M", (2 * one, 10 * one), (peak, triangle), stiffness)
    functions = Polynomial([0, 3 * one]), Polynomial([one, one])
    by_integral = integral_row(field, "", "M", (2 * one, 4 * one), functions, stiffness)
    lines, total = stated_sum(field, [by_table, by_integral])
    assert [spelt(field, line.step.formula) for line in lines] == [
        f"1/4*8*3*5{divisor}",
        f"Integral(3*x*(x + 1), (x, 2, 4)){divisor}",
    ]
    assert total.value * EI == 30 + 74


def test_a_drawn_diagram_over_a_stiffness_that_varies():
    field = empty_book().field
    one = field.one
    functions = Polynomial([3 * one, one]), Polynomial([0, 3 * one])
    row = integral_row(field, "", "M", (field.zero, 2 * one), functions, Stiffness(7 * one, 3 + X))
    assert stated_sum(field, [row])[1].value == sp.Rational(6, 7)


def test_drawn_equations_are_counted_from_one_and_lack_their_zeros():
    field = empty_book().field
    one = field.one
    flexibility = [{1: 2 * one, 0: 3 * one}, {0: 2 * one, 1: 4 * one}]
    system = stated_system(field, flexibility, [8 * one, field.zero], [-4 * one, 2 * one])
    assert [spelt(field, each.tree) for each in system.equations] == [
        "3*X1 + 2*X2 + 8",
        "2*X1 + 4*X2",
    ]
    assert [step.title.label for step in system.unknowns] == [Label("X", "1"), Label("X", "2")]
