"""Trial functions where members, queries or the two sides of a place are not all alike."""

import pytest
import sympy as sp
from bridges import solved_of
from helpers import cantilever, chain, refused, simple

import mohr
from mohr.questions.asked.beam_line import BeamLine

X = sp.Symbol("x")
BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def verdict(model, trial, **options):
    return model.solve(**options).find(f"admissible({trial})").to_dict()


def failing(model, trial, **options):
    conditions = verdict(model, trial, **options).get("conditions", [])
    return [(row["what"], row["place"]) for row in conditions if not row["holds"]]


@pytest.mark.parametrize(
    ("supports", "base"),
    [
        ({"A": "pin", "C": "roller"}, "x*(7 - x)"),
        ({"B": "fixed", "C": "roller"}, "(3 - x)**2*(7 - x)"),
        ({"A": "fixed", "B": "roller"}, "x**2*(3 - x)"),
    ],
)
def test_a_family_has_a_factor_for_each_zero(supports, base):
    model = chain(2, 5, 9, EI=7)
    for node, support in supports.items():
        model.support(node, support)
    family = map(sp.sympify, verdict(model, "w = x")["family"])
    assert list(family) == [sp.sympify(base) * X**n for n in range(3)]


def test_an_exact_family_is_factored_and_its_rows_are_text():
    found = verdict(chain(2, 5, EI=7).support("A", ["ux", "phi"]).support("B", "roller"), "w = x")
    assert sp.sympify(found["family"][0]) == (X - 3) * (X + 3)
    assert [(row["found"], row["needed"]) for row in found["conditions"]] == [
        ("1", "0"),
        ("3", "0"),
    ]


@pytest.mark.parametrize("L", [3e-9, 3e9])
def test_a_family_in_floats_needs_no_fitting_units(L):
    model = chain(0, L, EI=7).support("A", ["ux", "phi"]).support("B", "fixed")
    for text in verdict(model, "w = x", arithmetic="float")["family"]:
        function = sp.sympify(text).subs(X, X * L)
        values = [function.subs(X, 1), *(function.diff(X).subs(X, x) for x in (0, 1))]
        assert max(map(abs, values)) < 1e-9 * abs(function.subs(X, 0.5))


def test_in_floats_a_trial_has_to_fit_on_all_of_each_piece_and_only_there():
    """The second term has died away a little past the clamp."""
    model = chain(0, 0.5, 8, EI=7).support("A", "fixed").load(member=["AB", "BC"], qy=-2)
    model.load(member="BC", at=3, Fy=-5)
    rows = verdict(model, "M = -(8 - x)^2 + exp(-20*x)", arithmetic="float")["conditions"]
    assert [row["holds"] for row in rows if row["what"] == "M″"] == [False, False, True]


@pytest.mark.parametrize("L", [3e-7, 3e7])
@pytest.mark.parametrize("miss", [1e-13, 1e-4])
def test_the_moment_at_a_hinge_in_floats_is_judged_as_a_moment(L, miss):
    model = chain(0, L, 3 * L, EI=7).hinge("B").support("A", "fixed").support("C", "roller")
    trial = f"M = (x - {L}*(1 + {miss}))*(3*{L} - x)"
    found = failing(model.load(member=["AB", "BC"], qy=-2), trial, arithmetic="float")
    assert found == [("M", "B")] * (miss > 1e-9)


@pytest.mark.parametrize("function", ["log(x)", "-log(x)", "sin(1/x)"])
def test_a_function_without_a_limit_has_no_value_at_an_end(function):
    beam = BeamLine(solved_of(cantilever(4, EI=7)), "w")
    with refused("has no value at x = 0"):
        beam.at(sp.sympify(function), beam.field.zero)


@pytest.mark.parametrize("end", [(4, 0), (0, 4)])
@pytest.mark.parametrize("size", [-3e-14, 3e14])
def test_a_share_of_a_force_is_nothing_only_beside_the_force_itself(end, size):
    model = chain((0, 0), end, EI=7, EA=3).support("A", "fixed")
    beam = BeamLine(solved_of(model, arithmetic="float"), "u")
    along = end.index(4)
    assert beam.shares({along: size, 1 - along: 1e-15 * size}) == (size, 0)
    assert beam.shares({1 - along: size, along: 1e-6 * size})[0] == 1e-6 * size
    assert not beam.is_zero(1e-15 * size)


@BOTH
def test_a_beam_that_cannot_bend_turns_with_its_clamp(arithmetic):
    """Its end rises by 4 φ, and so rolls back on its slope."""
    model = chain(1, 5, EI="rigid", EA=7).support("A", "fixed").support("B", normal=[3, 4])
    model.load(node="A", phi=0.03)
    assert failing(model, "u = -0.04*x", arithmetic=arithmetic) == []
    assert failing(model, "u = 0.04*x", arithmetic=arithmetic) == [("u", "B")]


def test_a_strain_whose_depth_varies_does_not_hinder_a_trial_force():
    model = chain(1, 5, EI=7, EA=3).support("A", "fixed").support("B", normal=[3, 4])
    assert failing(model.load(member="AB", dT_diff=3, alpha=2, depth="1 + x"), "N = 5") == []


def of_two(first, second, end="roller"):
    model = mohr.Model().node("A", 1, 2).node("B", 3, 2).node("C", 6, 2).support("A", "fixed")
    return model.member("AB", "A", "B", **first).member("BC", "B", "C", **second).support("C", end)


def test_a_beam_that_a_bar_carries_on_is_asked_for_w_by_a_deflection():
    model = of_two({"EI": 7, "EA": 3}, {"kind": "bar", "EA": 5}).load(node="C", Fx=6)
    assert model.solve().find("ritz(ux(C), x)").value == sp.Rational(6 * 25, 3 * 2 + 5 * 3)
    with refused("BC has no EI"):
        model.solve().find("ritz(uy(B), 2)")


def test_one_member_that_cannot_stretch_makes_a_slide_a_deflection():
    model = of_two({"EI": 7, "EA": 3}, {"EI": 7}, {"normal": [3, 4]}).load(node="C", Fx=6)
    assert model.solve().find("ritz(ux(C), 3)").value == model.solve().find("ux(C)").value


@BOTH
def test_a_query_that_mixes_both_directions_takes_both_displacements(arithmetic):
    model = cantilever(4, EI=8, EA=3).load(node="B", Fx=6, Fy=-3)
    found = model.solve(arithmetic=arithmetic).find("ritz(ux(B) - 2*uy(B), 2)")
    assert found.number == pytest.approx(6 * 4 / 3 + 2 * 8)
    bar = chain(0, 3, kind="bar", EA=50).support("A", "pin").support("B", {"spring": {"uy": 9}})
    found = bar.load(node="B", Fx=5, Fy=-4).solve(arithmetic=arithmetic)
    assert found.find("ritz(ux(B) + phi(AB, A), 1)").number == pytest.approx(0.3 - 4 / 27)


@BOTH
def test_the_other_displacement_runs_straight_between_two_nodes_that_move(arithmetic):
    model = chain(2, 6, EI=8, EA=3).support("A", hold=["uy", "phi"], spring={"ux": 5})
    found = model.load(node="B", Fx=6).solve(arithmetic=arithmetic)
    assert found.find("ritz(ux(AB, 1) + uy(B), 2)").number == pytest.approx(6 / 5 + 6 / 3)


@pytest.mark.parametrize(
    ("trial", "rows"),
    [
        ("w = -x^2*sqrt((x - 2)^2)", [("w′", "2")]),
        ("u = -x*sqrt((x - 2)^2)", []),
        ("u = x*(sqrt((x - 2)^2) - 9*(x - 2))", []),
        ("w = -x^2*(2 + ((x - 2)^2)^(7/3))", []),
        ("w = -x^2*(1 + (exp(x - 2) - 1)/(x - 2))", []),
        ("w = x^2*(1/(x - 2) + 1/sqrt((x - 2)^2))", [("w", "2")]),
        ("u = x*((x - 2)^2)^(1/5)*(1 + (x - 2)/sqrt((x - 2)^2))", [("∫ u′² dx", "2")]),
    ],
)
def test_both_sides_of_a_place_count_whatever_their_signs(trial, rows):
    found = verdict(cantilever(5, EI=7, EA=3), trial)["conditions"]
    assert [(row["what"], row["place"]) for row in found if not row["holds"]] == rows
    assert "discontinuous" not in [row["found"] for row in found if row["what"] in "uw"]


def test_a_moment_may_have_an_infinite_curvature_without_being_called_infinite():
    assert failing(simple(4, EI=7), "M = x^(3/2)*(4 - x)") == [("M″", "AB")]


@pytest.mark.parametrize("L", ["10^(-25)", "10^25"])
@pytest.mark.parametrize("inner", ["(3*t - 1)", "(t^3 + t - 1)"])
def test_a_kink_is_found_in_any_units(L, inner):
    trial = f"w = t^2*sqrt({inner}^2)".replace("t^", f"(x/{L})^").replace("*t", f"*x/{L}")
    (row,) = verdict(cantilever(L, EI=7), trial.replace("+ t", f"+ x/{L}"))["conditions"]
    assert (row["what"], row["found"]) == ("w′", "discontinuous")


def test_a_divisor_whose_sign_is_open_does_not_make_a_function_complex():
    model = cantilever().load(node="B", Fy="-P")
    assert failing(model, "w = x^2*sqrt(x)/((a - b)*(l + x))") == []
    assert failing(model, "w = (a - b)*x^2*(x - a)^2/(l + x)") == []
