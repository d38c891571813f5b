"""The product table, proved by integration, and its use without a structure."""

import itertools

import pytest
import sympy as sp
from helpers import assert_equal, cantilever, exact, refused, simple

import mohr
from mohr import Diagram, shapes

t, s, alpha, beta = sp.symbols("t s alpha beta")
FUNCTIONS = {
    "rectangle": "O",
    "triangle": "O*t",
    "trapezium": "O1*(1 - t) + O2*t",
    "parabola": "4*O*t*(1 - t)",
    "half parabola": "O*(2*t - t**2)",
    "spandrel": "O*t**2",
    "cubic spandrel": "O*t**3",
    "wide cubic spandrel": "O*(3*t**2 - t**3)/2",
    "cubic bow": "O*(t - t**3)",
}
KINDS = [*FUNCTIONS, "peak"]


def pieces(kind, letter, apex, mirrored):
    """The place where the function breaks, and its two sides."""
    if kind == "peak":
        cut, sides = apex, [sp.Symbol(letter) * t / apex, sp.Symbol(letter) * (1 - t) / (1 - apex)]
    else:
        cut, sides = None, [exact(FUNCTIONS[kind].replace("O", letter))] * 2
    if mirrored:
        return cut and 1 - cut, [side.subs(t, 1 - t) for side in sides[::-1]]
    return cut, sides


def integral(function, start, end):
    primitive = sp.Poly(function, t).integrate().as_expr()
    return primitive.subs(t, end) - primitive.subs(t, start)


def product_integral(first, second, first_breaks_earlier=True):
    (a, f), (b, g) = first, second
    a, b = a or b or 1, b or a or 1
    if not first_breaks_earlier:
        (a, f), (b, g) = (b, g), (a, f)
    return s * (
        integral(f[0] * g[0], 0, a) + integral(f[1] * g[0], a, b) + integral(f[1] * g[1], b, 1)
    )


@pytest.mark.parametrize("first", KINDS)
def test_every_entry_is_its_integral(first):
    table = mohr.table()
    assert len(table) == len(KINDS) ** 2
    for second, opposite in itertools.product(KINDS, (False, True)):
        # Two peaks facing opposite ways are tabled for alpha + beta <= 1.
        pair = pieces(first, "i", alpha, opposite), pieces(second, "k", beta, False)
        wanted = product_integral(*pair, not (opposite and first == second == "peak"))
        formula = table.loc[(first, second), "opposite ways" if opposite else "same way"]
        assert sp.cancel(formula - wanted) == 0, (first, second, opposite)


def shape(kind, letter, apex, mirrored):
    arguments = {"trapezium": [letter + "1", letter + "2"], "peak": [letter, apex]}.get(
        kind, [letter]
    )
    made = getattr(shapes, kind.title().replace(" ", ""))(*arguments)
    return made.mirrored() if mirrored else made


@pytest.mark.parametrize("first", KINDS)
def test_product_in_every_orientation(first):
    for second, *flips in itertools.product(KINDS, (False, True), (False, True)):
        given = list(
            zip((first, second), "ik", (sp.Rational(1, 5), sp.Rational(2, 3)), flips, strict=True)
        )
        a, b = (pieces(*one) for one in given)
        wanted = product_integral(a, b, not (a[0] and b[0]) or a[0] < b[0])
        found = mohr.product(*(shape(*one) for one in given))
        assert sp.expand(found.value - wanted) == 0, given
        assert sp.expand(found.formula.subs(found.inputs) - wanted) == 0


def test_a_formula_has_its_fractions_filled_in():
    found = mohr.product(shapes.Parabola("M"), shapes.Peak(1, "1/2"), "l")
    assert found.formula == exact("5*s*i*k/12")
    assert "5/12 s i k = 5/12 · l · M · 1" in str(found)


def test_peaks_at_symbolic_places_need_their_order():
    peaks = shapes.Peak("i", "a"), shapes.Peak("k", "b")
    with refused("assume", "a < b"):
        mohr.product(*peaks)
    found = mohr.product(*peaks, assume="b < a").value
    assert sp.cancel(found - exact("s*i*k*(2*a - a**2 - b**2)/(6*a*(1 - b))")) == 0
    assert mohr.product(shapes.Peak("i", 1), shapes.Peak("k", 0)).value == exact("s*i*k/6")
    with refused("apex", "off the segment"):
        mohr.product(shapes.Peak("i", 2), shapes.Rectangle("k"))


@pytest.mark.parametrize(
    ("model", "load", "query", "coefficient"),
    [
        (simple, "-q", "uy(AB, l/2)", "5/12"),
        (cantilever, "-q", "uy(B)", "1/4"),
        (cantilever, ["-q", 0], "uy(B)", "1/5"),
        (cantilever, [0, "-q"], "uy(B)", "11/40"),
        (simple, [0, "-q"], "phi(A)", "7/60"),
        (simple, ["-q", 0], "phi(B)", "7/60"),
        (simple, [0, "-q"], "phi(B)", "2/15"),
    ],
)
def test_rows_are_those_of_a_hand_calculation(model, load, query, coefficient):
    terms = model().load(member="AB", qy=load).solve().find(query).terms
    assert {term.formula for term in terms} == {exact(f"{coefficient}*s*i*k")}


def test_other_pieces_are_chord_parabola_and_cubic():
    model = simple().load(member="AB", qy=["-p", "-q"]).load(node="B", M="M0")
    terms = model.solve().find("phi(A)").terms
    assert [term.shapes[0] for term in terms] == ["triangle", "parabola", "cubic bow"]
    assert [term.inputs["i"] for term in terms[:2]] == [exact("M0"), exact("p*l**2/8")]


@pytest.mark.parametrize(
    "moment",
    [
        Diagram().add("l", shapes.Parabola("q*l^2/8")),
        Diagram().add("l", q="q", EI="EI"),
        Diagram().add("l", polynomial="q*x*(l - x)/2"),
        Diagram().add("l/2", shapes.HalfParabola("q*l^2/8")).add("l/2", ends=("q*l^2/8", 0), q="q"),
    ],
)
@pytest.mark.parametrize(
    "unit",
    [
        Diagram().add("l", shapes.Peak("2*l/9", "1/3")),
        Diagram().add("l/3", ends=(0, "2*l/9")).add("2*l/3", shapes.Triangle("2*l/9").mirrored()),
    ],
)
def test_drawn_diagrams_however_they_are_given(moment, unit):
    found = mohr.multiply(moment, unit)
    assert_equal(found.value, "11*q*l**4/(972*EI)")
    assert_equal(sum(found.table()["contribution"]), found.value)
    assert found.cross_check()


def test_drawn_redundants():
    loads = Diagram().add("l", q="q", EI="EI").add("l", EI="EI").add("l", EI="EI")
    first = Diagram().add("l", ends=(0, 1)).add("l", ends=(1, 0)).add("l")
    second = Diagram().add("l").add("2*l", shapes.Peak(1, "1/2"))
    found = mohr.compatibility(loads, [first, second])
    assert found.values == [exact("-q*l**2/15"), exact("q*l**2/60")]
    assert found.flexibility().loc["X1", "X2"] == found.delta(1, 2).value == exact("l/(6*EI)")
    assert list(found.redundants()["load term"]) == [exact("q*l**3/(24*EI)"), 0]
    assert found.cross_check()
    with refused("not independent"):
        mohr.compatibility(loads, [first, first])


def test_a_stiffness_break_cuts_a_named_shape():
    stepped = Diagram().add("l/2", shapes.Rectangle(1), EI="EI").add("l/2", ends=(1, 1), EI="2*EI")
    found = mohr.multiply(Diagram().add("l", shapes.Peak("M", "1/4")), stepped)
    assert_equal(found.value, "(M*l/8 + 5*M*l/24 + M*l/12)/EI")


def test_drawn_diagrams_that_do_not_match():
    whole = Diagram().add("l", q="q", EI="EI")
    with refused("l and 2*l long"):
        mohr.multiply(whole, Diagram().add("2*l", ends=(0, 1)))
    with refused("different values of EI"):
        mohr.multiply(whole, Diagram().add("l", ends=(0, 1), EI="2*EI"))
    with refused("from l/2 to l", "no EI"):
        mohr.multiply(Diagram().add("l", q="q"), Diagram().add("l/2", EI="EI").add("l/2"))
