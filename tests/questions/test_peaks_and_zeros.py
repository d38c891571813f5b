"""The extremes and the zeros of given formulas, with closed forms where they have them."""

from itertools import pairwise

import numpy as np
import pytest
import sympy as sp
from bridges import solved_of
from flint import fmpq
from helpers import assert_equal, chain, refused

from mohr.algebra.calculus.functions import Piece, Polynomial
from mohr.algebra.facts import Ground, grounded
from mohr.questions.extremes import _contenders, by_share, extremum, in_decimals, note_choice, peaks
from mohr.questions.roots import Roots

X = sp.Symbol("x")


def field_of(assume=(), arithmetic="exact", **values):
    """That of a model with the lengths a, b and l, and a load P."""
    model = chain(0, "l", "l + a", "l + a + b", EI=1).support("A", "fixed").load(node="B", Fy="P")
    if arithmetic == "float":
        values = dict.fromkeys("ablP", 2)
    return solved_of(model.values(**values), assume=list(assume), arithmetic=arithmetic).field


def pieces(*rows):
    return [Piece(*map(sp.sympify, row)) for row in rows]


@pytest.mark.parametrize("sign", [1, -1, 0])
@pytest.mark.parametrize("scale", [fmpq(1, 10**12), fmpq(10**12)])
def test_floats_rule_out_all_pieces_but_those_near_the_top(sign, scale):
    random = np.random.default_rng(6)
    for _ in range(12):
        ends = (2 + np.cumsum(random.integers(1, 4, 7))).tolist()
        diagram, tops = [], []
        for start, end in pairwise(ends):
            local = [fmpq(int(c), 7) for c in random.integers(-90, 90, 4)]
            local[1:3] = local[1] + 4 * local[3], local[2] - 5 * local[3]  # so that it turns inside
            own = Polynomial(c * scale for c in local)
            own = own.on(fmpq(-start, end - start), fmpq(1, end - start))
            diagram.append(Piece(fmpq(start), fmpq(end), own))
            values = np.polyval([float(c) for c in local[::-1]], np.linspace(0, 1, 999))
            tops.append((sign * values if sign else abs(values)).max())
        assert _contenders(diagram, sign) == [diagram[np.argmax(tops)]]


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_pieces_that_floats_cannot_tell_apart_stay_in_the_running(scale):
    levels = [-9, -3, -3 - 1e-9, -3 - 1e-6, 1e-9 - 3]
    diagram = [Piece(n, n + 1, Polynomial([scale * level])) for n, level in enumerate(levels)]
    assert [piece.start for piece in _contenders(diagram, 1)] == [1, 2, 4]


@pytest.mark.parametrize("scale", ["10**-15", "10**15"])
@pytest.mark.parametrize("sign", [1, -1, 0])
@pytest.mark.parametrize(("lead", "winner"), [("10**-14", 1), ("10**-10", 2)])
def test_a_later_piece_wins_only_by_more_than_rounding(lead, winner, sign, scale):
    tops = ["10**-20", "3", f"3 + {lead}"]
    curve = pieces(*((n, n + 1, f"{sign or -1}*{scale}*({top})") for n, top in enumerate(tops)))
    assert extremum(field_of(), curve, sign)[0] == winner


@pytest.mark.parametrize("scale", ["10**-9", "10**9"])
@pytest.mark.parametrize(("sign", "root"), [(1, "2 - sqrt(3)"), (-1, "2 + sqrt(3)")])
def test_each_turning_point_gets_its_own_closed_form(sign, root, scale):
    t = f"(x/{scale})"
    curve = pieces((f"{scale}/9", f"4*{scale}", f"{t}**3 - 6*{t}**2 + 3*{t}"))
    _, (position, value) = extremum(field_of(), curve, sign)
    assert_equal(position, f"({root})*{scale}")
    assert_equal(value, f"-10 + {sign}*6*sqrt(3)")


@pytest.mark.parametrize(("share", "simple"), [(5 / 16, "5/16"), (4 / 45, "4/45"), (3 / 7, None)])
@pytest.mark.parametrize("miss", [0, 1e-9, -1e-9])
def test_a_place_follows_the_ends_of_its_piece(share, simple, miss):
    (piece,) = pieces(("a", "a + b", "x"))
    found = by_share(piece, {"a": 2, "b": 5}, 2 + 5 * (share + miss))
    assert float(found.subs({"a": 3, "b": 11})) == pytest.approx(3 + 11 * (share + miss), rel=1e-12)
    assert found.has(sp.Float) == bool(miss or not simple)


@pytest.mark.parametrize(
    ("curve", "sign", "assume", "position", "value"),
    [
        ([(0, "l", "x*(2*a - x)")], 1, ["a < l"], "a", "a**2"),
        ([(0, "l", "x*(x - 2*a)")], -1, ["a < l"], "a", "-a**2"),
        ([(0, "l", "x*(2*a - x)")], 1, ["l < a"], "l", "l*(2*a - l)"),
        ([(0, "l", "-a - b*x")], 0, [], "l", "-a - b*l"),
        ([(0, "l", "a + b*x")], 0, [], "l", "a + b*l"),
        ([(0, "l", "-a - b*x")], 1, [], "0", "-a"),
        ([(0, "l", "a + b*x")], -1, [], "0", "a"),
        ([(0, "a", "a*x"), ("a", "a + b", "a**2 + x - a")], 1, [], "a + b", "a**2 + b"),
        ([("a", "a + b", "(x - a)*(a + b - x)*l")], 1, [], "a + b/2", "b**2*l/4"),
        ([(0, "l", "a*sin(pi*x/l)")], 1, [], "l/2", "a"),
    ],
)
def test_an_extreme_that_holds_for_all_values(curve, sign, assume, position, value):
    _, found = extremum(field_of(assume), pieces(*curve), sign)
    assert_equal(found.position, position)
    assert_equal(found.value, value)


@pytest.mark.parametrize(
    ("curve", "sign"),
    [
        ([(0, "l", "x*(a - x)")], 1),
        ([(0, "l", "x*(a/9 - x)")], 1),
        ([(0, "l", "-(x - l + a/9)**2")], 1),
        ([(0, "l", "9*a"), ("l", "2*l", "b")], 1),
        ([(0, "l", "9*a"), ("l", "2*l", "-b")], 0),
        ([(0, "l", "(9*a - b)*x*(l - x)")], 1),
        ([(0, "l", "(9*a - b)*x")], -1),
        ([(0, "l", "9*a*sin(pi*x/l) + b*x")], 1),
        ([(0, "l", "a*x*(l**5 - x**5 - l*x**4) + b*x/99")], 1),
    ],
)
def test_an_extreme_that_other_values_would_move(curve, sign):
    with refused("where the largest value lies depends on a"):
        extremum(field_of(), pieces(*curve), sign)


def test_the_largest_size_needs_no_sign_of_its_scale():
    _, found = extremum(field_of(), pieces((0, "l", "(a - b)*x*(l - x)")))
    assert_equal(found.value, "(a - b)*l**2/4")


@pytest.mark.parametrize(
    ("slope", "is_long"), [("a**2 - x**2", False), ("a**2 - x**2", True), ("a - x", True)]
)
@pytest.mark.parametrize("values", [{"a": 2, "b": 3, "l": 5}, {"a": 2, "l": 5}])
def test_only_the_root_of_a_long_formula_with_values_is_a_decimal(slope, is_long, values):
    level = sum(
        (n + 2) * sp.Symbol("b") ** (n % 9) * sp.Symbol("l") ** (n // 9)
        for n in range(90 * is_long)
    )
    piece = Piece(sp.S.Zero, sp.Symbol("l"), sp.integrate(sp.sympify(slope), X) + level)
    (peak,) = peaks(field_of(**values), piece, {"b": 3} | values)
    assert float(peak.position.subs(values)) == pytest.approx(2)
    assert (peak.position == sp.Symbol("a")) == (
        not is_long or slope == "a - x" or "b" not in values
    )


@pytest.mark.parametrize(
    ("formula", "values", "count"),
    [("sin(7*x/l)", {}, 2), ("sin(7*x/a)", {}, 0), ("sin(7*x/a)", {"a": 3, "l": 3}, 2)],
)
def test_peaks_without_a_closed_form_are_labelled_if_they_keep_their_shares(formula, values, count):
    found = list(peaks(field_of(**values), pieces((0, "l", formula))[0], {"a": 3, "l": 3}))
    numbers = [float(part.subs("l", 3)) for peak in found for part in peak]
    assert numbers == pytest.approx([3 * np.pi / 14, 1, 9 * np.pi / 14, -1][: 2 * count])


def test_a_decimal_takes_the_given_values_and_keeps_the_open_symbols():
    field = field_of(a=3)
    assert in_decimals(field, sp.sympify("a - 3")) is sp.S.Zero
    assert float(in_decimals(field, sp.sympify("sqrt(a)"))) == pytest.approx(3**0.5, rel=1e-15)
    found = in_decimals(field, sp.sympify("sqrt(a)*b*(l + a*sqrt(2))"))
    assert {
        str(term): float(c) for term, c in found.as_coefficients_dict().items()
    } == pytest.approx({"b*l": 3**0.5, "b": 3 * 6**0.5}, rel=1e-14)


@pytest.mark.parametrize(
    ("value", "names", "noted"), [("l", "al", 1), ("l", "bl", 0), ("3", "al", 0)]
)
def test_values_may_have_chosen_the_place_of_a_formula_only(value, names, noted):
    field = field_of(a=3)
    note_choice(field, sp.sympify(value), names)
    assert len(grounded(field.facts, Ground.CHOSEN)) == noted


def zeros_of(field, *row, floor=0.0):
    (piece,) = pieces(row)
    roots = Roots(field, [piece], "the place")
    roots.allow_for_rounding(floor)
    return roots.on(piece)


def pinned(field):
    return set(grounded(field.facts, Ground.PINNED))


@pytest.mark.parametrize(
    ("a", "b", "c"),
    [(1, 0, 3), (-2, 0, 3), (2, 0, -5), (1, 3, 0), (2, 3, 4), (-2, 3, -4), (2, -5, 1), (0, 2, 7)],
)
def test_the_zeros_of_a_wave_over_a_whole_turn_have_closed_forms(a, b, c):
    found = zeros_of(field_of(), 0, "2*pi*l", f"b*({a} + {b}*cos(x/l) + {c}*sin(x/l))")
    assert not any(root.has(sp.Float) for root in found)
    half = np.arccos(-a / np.hypot(b, c)) * np.array([1, -1])
    expected = np.sort((np.arctan2(c, b) + half) % (2 * np.pi))
    assert [float(root.subs("l", 3)) for root in found] == pytest.approx(3 * expected)


@pytest.mark.parametrize(
    "formula",
    [
        "cos(x) - x",
        "x*sin(x) - 1",
        "cos(x)**2 - sin(x)/3",
        "cos(x) - sin(2*x)/3 - 1/5",
        "cos(x**2) - 1/3",
        "cos(x) - 0.3",
    ],
)
def test_the_zeros_of_other_waves_are_decimals(formula):
    (root,) = zeros_of(field_of(), 0, "3/2", formula)
    assert root.is_Float and abs(sp.sympify(formula).subs(X, root)) < 1e-12


@pytest.mark.parametrize("scale", ["10**-9", "10**9"])
def test_zeros_at_the_ends_come_once_and_those_just_inside_them_too(scale):
    shares = ["2", "2 + 10**-9", "3 + sqrt(2)", "7 - 10**-9", "7"]
    t = f"(x/{scale})"
    formula = f"({t} - 2)*({t} - 2 - 10**-9)*({t}**2 - 6*{t} + 7)*({t} - 7 + 10**-9)*({t} - 7)"
    found = zeros_of(field_of(), f"2*{scale}", f"7*{scale}", formula)
    assert len(found) == len(shares)
    for root, share in zip(found, shares, strict=True):
        assert_equal(root, f"({share})*{scale}")


@pytest.mark.parametrize("gap", ["0", "10**-15"])
def test_a_zero_that_floats_cannot_tell_from_an_end_is_that_end(gap):
    found = zeros_of(
        field_of(),
        2000,
        7000,
        f"(x - 2000)*(x - 7000)*(x - 2000*(1 + {gap}))*(x - 7000*(1 - {gap}))",
    )
    assert found == [2000, 7000]


@pytest.mark.parametrize("size", ["1e-12", "-1e12"])
@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("(x - 3)**2*(x - 5) + 1e-10", [3, 5]),
        ("(x - 3)*(x - 5)**2 - 1e-10", [3, 5]),
        ("(x - 3)*((x - 5)**2 + 1e-4)", [3]),
        ("(x - 3)*((x - 5)**2 - 1e-4)", [3, 4.99, 5.01]),
        ("(x - 2)**2*(x - 7)**2 - 1e-10", [2, 7]),
        ("(x - 2.00000000001)*(x - 4)*(x - 6.99999999999)", [2, 4, 7]),
        ("(x - 3)**2*(x - 4.5)**2*(x - 6)**2 + 1e-10", [3, 4.5, 6]),
        ("(x - 4)**3 - 1e-8*(x - 4)", [4]),
    ],
)
def test_zeros_in_floats_are_told_from_rounding_at_any_scale(formula, expected, size):
    formula = sp.sympify(f"{size}*({formula})", rational=True)
    found = zeros_of(field_of(arithmetic="float"), 2, 7, formula)
    assert list(map(float, found)) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("arithmetic", "other", "floor", "is_nothing"),
    [
        ("float", "-1e9", 0, True),
        ("float", "-1e7", 0, False),
        ("float", "2", 1e9, True),
        ("exact", "-1e9", 0, False),
        ("exact", "-1e13", 0, True),
        ("exact", "-10**30", 0, False),
    ],
)
def test_what_is_nothing_beside_the_rest_of_a_curve(arithmetic, other, floor, is_nothing):
    small, large = pieces((2, 3, "-x/2"), (3, 4, other))
    roots = Roots(field_of(arithmetic=arithmetic), [small, large], "the place")
    roots.allow_for_rounding(floor)
    assert roots.vanishes(small) == is_nothing
    assert roots.sign(small.value, small.end) == (0 if is_nothing else -1)


def test_a_piece_is_sampled_all_along_and_only_there():
    (piece,) = pieces((3, 10, "x"))
    places = list(Roots(field_of(), [piece], "the place").heights(piece))
    gaps = np.diff([3, *places, 10])
    assert gaps.min() > 0 and gaps.max() < 0.7


@pytest.mark.parametrize(
    ("formula", "names"), [("0*x", ""), ("x*(a + 1) - x*a - x", ""), ("x*(a - b)", "abl")]
)
def test_a_piece_that_vanishes_only_at_the_values_is_pinned_to_them(formula, names):
    field = field_of(a=3, b=3, l=5)
    (piece,) = pieces((0, "l", formula))
    assert Roots(field, [piece], "the place").vanishes(piece)
    assert pinned(field) == set(names)


@pytest.mark.parametrize(
    ("place", "sign", "ground"), [("b", 1, Ground.VALUES), ("l", 0, Ground.ZERO)]
)
def test_a_sign_that_the_values_settle_is_a_condition(place, sign, ground):
    field = field_of(a=3, b=4, l=3)
    curve = pieces((0, "b + l", "x - a"))
    known = len(field.facts)
    assert Roots(field, curve, "the place").sign(curve[0].value, sp.Symbol(place)) == sign
    (fact,) = field.facts[known:]
    assert (fact.ground, field.tidy(fact.number).free_symbols) == (
        ground,
        set(sp.symbols(f"a {place}")),
    )


def test_a_sign_in_open_symbols_is_proved_or_refused():
    curve = pieces((0, "b + l", "a - x"))
    roots = Roots(field_of(["a < l"]), curve, "the side")
    assert [roots.sign(curve[0].value, sp.sympify(x)) for x in ("a/2", "a", "l")] == [1, 0, -1]
    with refused("the side depends on a, b and l"):
        roots.sign(curve[0].value, sp.Symbol("b"))


@pytest.mark.parametrize(
    ("formula", "assume", "expected"),
    [
        ("x**2 - a**2 - b**2", ["a**2 + b**2 < l**2"], ["sqrt(a**2 + b**2)"]),
        ("x**2 - a**2 - b**2", ["l**2 < a**2 + b**2"], []),
        ("x**2 - 2*a*x + a**2 + b**2", ["2*a < l"], []),
        ("x**3 + a*x + b", [], []),
        ("x**3 - l**3 - a", [], []),
        ("(x - a)/(x + b)", ["a < l"], ["a"]),
        ("(x + a)*(3*sin(pi*x/l) - 4)", [], []),
    ],
)
def test_zeros_that_are_proved_for_all_values(formula, assume, expected):
    found = zeros_of(field_of(assume), 0, "l", formula)
    assert len(found) == len(expected)
    for root, closed_form in zip(found, expected, strict=True):
        assert_equal(root, closed_form)


@pytest.mark.parametrize(
    ("formula", "assume"),
    [
        ("x**2 - 2*a*x + b**2", ["2*a < l"]),  # positive at both ends, with two zeros or none
        ("x**3 - a*x**2 + b**2*x - l**3/9", ["2*a < l"]),  # one zero or three
        ("(x + a)*(b*sin(pi*x/l) - 4*a)", []),
        ("(x - l/2)*(x - 9*a)", []),
    ],
)
def test_zeros_whose_number_other_values_would_change(formula, assume):
    with refused("the place depends on"):
        zeros_of(field_of(assume), 0, "l", formula)


def test_a_zero_that_the_values_simplify_is_pinned_and_keeps_its_open_symbols():
    field = field_of(a=1, b=2)
    (root,) = zeros_of(field, 0, "l", "x**5 + a*x*l**4 - b*l**5/3")
    expected = min(np.roots([1, 0, 0, 0, 1, -2 / 3]), key=lambda root: abs(root.imag)).real
    assert float(root / sp.Symbol("l")) == pytest.approx(expected)
    assert pinned(field) == {"a", "b"}
    field = field_of(a=1, b=1)
    (root,) = zeros_of(field, 0, "l", "(x**2 - l**2/2)*(x**3 + l**3) + (a - b)*x*l**4")
    assert_equal(root, "l/sqrt(2)")
    assert pinned(field) == {"a", "b"}


def test_a_simple_share_is_exact_only_if_it_is_a_zero_of_the_formula_itself():
    assert zeros_of(field_of(a=2, l=4), 0, "l", "x - a") == [sp.Symbol("a")]
    assert zeros_of(field_of(), 0, "l", "exp(3*x/l - 1) - 1") == [sp.Symbol("l") / 3]


def test_a_peak_has_to_stay_past_the_start_of_its_piece():
    curve = pieces(("a/9", "l + b", "-(x - b)**2"))
    with refused("depends on"):
        extremum(field_of(), curve, 1)
    assert extremum(field_of(["a < 9*b"]), curve, 1)[1].position == sp.Symbol("b")


def test_a_piece_with_a_zero_among_its_samples_does_not_vanish():
    (piece,) = pieces((0, 2, "(x - 1)**30 + 0.0"))
    roots = Roots(field_of(arithmetic="float"), [piece], "the place")
    roots.allow_for_rounding(0.0)
    assert not roots.vanishes(piece)


def test_a_zero_that_the_values_put_on_an_end_is_a_condition():
    field = field_of(a=3, l=3)
    assert zeros_of(field, 0, "l", "x - a") == [sp.Symbol("l")]
    assert grounded(field.facts, Ground.ZERO)


@pytest.mark.parametrize(
    ("assume", "count"), [(["2*a < l", "b < 2*a/3"], 2), (["2*a < l", "2*a/3 < b"], 0)]
)
def test_a_quadratic_has_two_zeros_or_none_by_its_discriminant(assume, count):
    assume = [*assume, "4*a**2 > 9*b**2" if count else "4*a**2 < 9*b**2"]
    assert len(zeros_of(field_of(assume), 0, "2*a", "4*x**2 - 8*a*x + 9*b**2")) == count


def test_two_zeros_have_to_stay_on_their_side_of_each_end():
    """The formula is positive at both ends, whether its zeros are before l or after it."""
    assume = ["2*b**2 < a**2", "2*a*l < l**2 + 2*b**2"]
    with refused("the place depends on"):
        zeros_of(field_of(assume), 0, "l", "x**2 - 2*a*x + 2*b**2")
