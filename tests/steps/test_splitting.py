"""How a product is split: which members join, which rows there are, and which are written once."""

from dataclasses import replace

import pytest
import sympy as sp
from helpers import arc, cantilever, chain, refused, simple
from workings import Working, empty_book

import mohr
from mohr.algebra.calculus.functions import Polynomial
from mohr.diagrams import table
from mohr.diagrams.catalogue import Part
from mohr.diagrams.products import Row, Stiffness
from mohr.steps.products import splitting
from mohr.steps.products.rows import area_share, centroid_share, for_apexes
from mohr.steps.products.segments import has_known_middles, same_function, segments, spans
from mohr.steps.products.splitting import Area, Product, Remark, equal_rows, hand_products

R = sp.Rational


def sum_of(model, query, arithmetic="exact", method="table"):
    return Working(model.find(w=query), arithmetic, method=method).calculation.shared.sums[-1]


def states(model, query, arithmetic="exact"):
    found = sum_of(model, query, arithmetic)
    return found.real.state, found.unit.state


def products(*arguments, **choices):
    return [row.product for line in sum_of(*arguments, **choices).lines for row in line.rows]


def three(first=(), second=(), nodes="BC", end=(9, 0), **keys):
    """A cantilever of three members, whose middle joint B may be changed."""
    model = mohr.Model(EI=5, **keys).node("O", 0, 0).node("A", 2, 0).node("B", 5, 0)
    model.node("C", *end).member("OA", "O", "A").member("AB", "A", "B", **dict(first))
    return model.member("BC", *nodes, **dict(second)).support("O", "fixed").load(node="C", Fy=-3)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(
    ("model", "is_joined"),
    [
        (three(), True),
        (three(second={"EI": 6}), False),
        (three(second={"EI": "5 + x"}), False),
        (three(nodes="CB"), False),
        (three(end=(9, "1/10^6")), False),
        (three().support("B", ["ux"]), False),
        (three().node("D", 5, 2).member("BD", "B", "D"), False),
        (three(first={"release": {"B": {"M": 7}}}), True),
        (three(first={"release": {"B": ["N"]}}).support("C", ["ux"]), False),
        (three(second={"release": {"B": ["N"]}}).support("C", ["ux"]), False),
        (three(second={"release": {"C": ["N"]}}).support("C", ["ux"]), True),
    ],
)
def test_members_join_where_nothing_changes_at_their_node(model, is_joined, arithmetic):
    found = spans(*states(model.copy(), "uy(C)", arithmetic), joined=True)
    names = [[element.name for element in span.elements] for span in found]
    assert names == ([["OA", "AB", "BC"]] if is_joined else [["OA", "AB"], ["BC"]])


def test_a_force_joins_members_only_if_it_deforms_both():
    found = spans(*states(three(first={"GAs": 7}, second={"GAs": 7}), "uy(C)"), joined=True)
    assert {(span.action, span.length) for span in found} == {("M", 9), ("V", 7)}


def test_a_span_is_left_out_unless_both_states_have_a_force_on_it():
    model = three(EA=7).load(node="A", Fx=2)
    for query, names in (("uy(A)", ["OA M"]), ("ux(B)", ["OA N"])):
        found = spans(*states(model.copy(), query), joined=False)
        assert [f"{span.elements[0].name} {span.action}" for span in found] == names


def test_a_place_of_a_span_lies_on_the_member_of_its_side():
    (span,) = spans(*states(three(), "uy(C)"), joined=True)
    one = span.field.one
    for x, side, expected in [
        (0, 1, ("OA", 0)),
        (2, -1, ("OA", 2)),
        (2, 1, ("AB", 0)),
        (4, -1, ("AB", 2)),
        (5, -1, ("AB", 3)),
        (6, 1, ("BC", 1)),
        (9, -1, ("BC", 4)),
    ]:
        found = span.ordinate(one * x, side)
        assert (found.element.name, found.x, found.side) == (*expected, side)
    assert [(each.length, each.starts) for each in span.apart()] == [(n, (0,)) for n in (2, 3, 4)]


def test_in_floats_the_end_of_a_span_is_exactly_that_of_its_member():
    model = chain(0, 0.1, 0.3, 0.7, EI=5).support("A", "fixed").load(node="D", Fy=-3)
    (span,) = spans(*states(model, "uy(D)", "float"), joined=True)
    assert span.ordinate(span.length * (1 + 1e-14), -1).x == span.elements[-1].length


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_span_is_cut_where_either_diagram_changes_its_formula(arithmetic):
    real, unit = states(three().load(member="AB", at=1, Fy=-7), "uy(BC, 2)", arithmetic)
    (span,) = spans(real, unit, joined=True)
    found = segments(span, real, unit)
    assert [(each.start, each.end) for each in found] == [(0, 3), (3, 7), (7, 9)]
    assert [float(each.real.at(each.end)) for each in found] == pytest.approx([-18, -6, 0])


def test_functions_in_floats_are_the_same_but_for_rounding():
    field = empty_book("float").field
    line = Polynomial([3e6, -7e-6])
    assert same_function(field, line, Polynomial([3e6 + 1e-6, -7e-6 - 1e-18]))
    for other in ([3e6, -7.001e-6], [3.001e6, -7e-6], [3e6, -7e-6, 1e-9], [3e6]):
        assert not same_function(field, line, Polynomial(other))


@pytest.mark.parametrize(
    ("lengths", "load", "always", "is_known"),
    [
        (("a", "b"), 0, False, True),
        (("a", "b"), 0, True, False),
        (("a", "b"), "-q", False, False),
        (("a", "a + b"), "-q", True, True),
        (("a + b", "a"), "-q", True, True),
        (("a", "a + b"), "grows", False, False),  # the first third may lie on either
        (("a + b", "a"), "grows", False, False),  # and so may the second
        (("a", "2*a + b"), "grows", False, True),
        (("2*a + b", "a"), "grows", False, True),
        (("a + b", "a + 2*b"), "grows", False, True),
    ],
)
def test_members_join_only_if_it_is_known_on_which_each_ordinate_stands(
    lengths, load, always, is_known
):
    first, second = lengths
    model = chain(0, first, f"{first} + {second}").support("C", "fixed").load(node="A", Fy="-F")
    if load == "grows":
        model.load(member="AB", qy="-q*x").load(member="BC", qy=f"-q*({first} + x)")
    elif load:
        model.load(member=["AB", "BC"], qy=load)
    real, unit = states(model, "uy(A)")
    (span,) = spans(real, unit, joined=True)
    assert has_known_middles(span, real, unit, always) == is_known
    assert all(has_known_middles(each, real, unit, always) for each in span.apart())


def test_a_row_has_its_positions_from_the_first_member_that_it_lies_on():
    model = three().load(member="AB", at=1, M=7)
    found = [(p.members, p.row.member, p.row.start, p.row.end) for p in products(model, "phi(C)")]
    assert found == [(("OA", "AB"), "OA", 0, 3), (("AB", "BC"), "AB", 1, 7)]
    found = products(model, "phi(C)", method="integral")
    assert [(p.origin, p.row.start, p.row.end) for p in found] == [("C", 6, 9), ("C", 0, 6)]


@pytest.mark.parametrize(
    ("feet", "keys", "origins"),
    [
        (("fixed", "roller"), {}, "BB"),
        (("roller", "fixed"), {}, "AA"),
        (("pin", "roller"), {}, "AB"),
        (("fixed", "fixed"), {}, "AB"),
        (("fixed", None), {"EI": "5 + x"}, "AA"),
    ],
)
def test_x_runs_from_the_freer_end_and_else_from_the_nearer(feet, keys, origins):
    model = chain(0, 7, **{"EI": 5} | keys).load(member="AB", at=2, Fy=-3)
    for node, foot in zip("AB", feet, strict=True):
        if foot:
            model.support(node, foot)
    span = next(spans(*states(model, "uy(AB, 2)"), joined=False))
    one = span.field.one
    found = [splitting.runs_backward(span, one * a, one * b) for a, b in ((0, 2), (2, 7))]
    assert ["AB"[each] for each in found] == list(origins)
    if origins == "AB":
        assert not any(splitting.runs_backward(span, one * a, one * b) for a, b in ((0, 7), (2, 5)))


def kinds(model, query, **choices):
    return [tuple(part.kind for part in p.row.parts) for p in products(model, query, **choices)]


def test_a_peak_is_laid_over_the_chord_where_that_takes_no_more_rows():
    def beam(*places):
        model = simple(8, EI=5)
        for place in places:
            model.load(member="AB", at=place, Fy=-3)
        return model

    assert kinds(beam(3), "uy(AB, 5)") == [("peak", "peak")]
    assert kinds(beam(2, 3), "phi(A)") == [("peak", "triangle")] * 2
    assert kinds(beam(3).load(node="B", M=2), "phi(A)") == [("triangle",) * 2, ("peak", "triangle")]
    assert len(kinds(beam(1, 2, 3), "uy(AB, 1) + uy(AB, 2)")) == 4  # and not 3 times 2 peaks
    # Two mirrored halves fold into one line, which a peak cannot better.
    assert kinds(beam(4), "uy(AB, 4)") == [("triangle",) * 2] * 2


@pytest.mark.parametrize(
    "load", [{"at": 5, "M": 2}, {"qy": -2, "span": [0, 3]}, {"m": 2, "span": [0, 3]}]
)
def test_a_diagram_that_does_more_than_kink_under_forces_is_cut(load):
    model = simple(8, EI=5).load(member="AB", at=3, Fy=-3).load(member="AB", **load)
    found = products(model, "phi(A)")
    assert not any(part.kind == "peak" for p in found for part in p.row.parts or ())
    assert len({p.row.start for p in found}) > 1


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_height_of_a_peak_is_that_of_a_simple_span(arithmetic):
    model = three().load(member="AB", at=1, Fy=-7).load(member="BC", at=1, Fy=2)
    model.load(node="B", Fy=-4).load(member=["OA", "AB", "BC"], qy=-6)
    found = products(model, "phi(C)", arithmetic)
    peaks = {float(p.row.parts[0].apex * 9): float(p.row.parts[0].ordinates[0]) for p in found[2:]}
    assert list(peaks.items()) == [
        pytest.approx((x, F * x * (9 - x) / 9)) for x, F in [(3, 7), (5, 4), (6, -2)]
    ]


def test_a_kink_of_the_normal_force_is_no_peak():
    model = cantilever(8, EI=5, EA=7).load(member="AB", qx=2, span=[0, 3]).load(node="B", Fx=4)
    assert [first for first, _ in kinds(model, "ux(B)")] == ["trapezium", "rectangle"]


@pytest.mark.parametrize(
    ("method", "load", "query", "remarks"),
    [
        ("table", {"at": 3, "Fy": -2}, "phi(A) + phi(B)", [Remark.ANTIMETRIC]),
        ("table", {"at": 2, "Fy": -2}, "4*phi(A) + 5*phi(B)", [Remark.AT_CENTROID]),
        ("table", {"qy": -2}, "phi(A) + 2*phi(B)", [None]),
        ("table", {"qy": [0, -2]}, "8*phi(A) + 7*phi(B)", [Remark.AT_CENTROID]),
        ("simpson", {"qy": -2}, "phi(A) + phi(B)", [Remark.CANCELS]),
        ("simpson", {"qy": -2}, "phi(A)", [None]),
        ("simpson", {"qy": [0, -2]}, "phi(A)", [Remark.PAST_SIMPSON]),
        ("integral", {"qy": -2}, "phi(A) + phi(B)", [Remark.CANCELS]),
        ("vereshchagin", {"qy": -2}, "phi(A) + phi(B)", [Remark.AT_CENTROID]),
        ("vereshchagin", {"qy": -2}, "phi(A)", [None]),
    ],
)
def test_a_row_says_why_it_is_zero_or_worked_another_way(method, load, query, remarks):
    found = products(simple(6, EI=5).load(member="AB", **load), query, method=method)
    assert [product.remark for product in found] == remarks


def test_a_skew_trapezium_is_antimetric_only_beside_a_symmetric_shape():
    field = empty_book().field
    one = field.one
    skew, other = Part("trapezium", (3 * one, -3 * one)), Part("trapezium", (3 * one, -6 * one))
    middle, aside = (Part("peak", (one,), apex=one / n) for n in (2, 3))
    pairs = (skew, middle), (middle, skew), (skew, aside), (other, middle), (middle, aside)
    assert [splitting._why_zero(field, *pair).name for pair in pairs] == [
        *("ANTIMETRIC", "ANTIMETRIC", "AT_CENTROID", "AT_CENTROID", "CANCELS")
    ]


def test_vereshchagin_takes_the_areas_of_the_curved_diagram():
    model = simple(6, EI=5).load(member="AB", qy=-2).load(node="A", M=-4).load(node="B", M=-7)
    found = [p.area for p in products(model, "phi(B)", method="vereshchagin")]
    expected = [(12, R(1, 3), R(1, 3)), (-21, R(2, 3), R(2, 3)), (36, R(1, 2), R(1, 2))]
    assert [(a.size, a.share, a.ordinate) for a in found] == expected
    assert not any(area.of_unit for area in found)


def test_vereshchagin_turns_to_the_other_diagram_or_to_the_table():
    model = simple(6, EI=5).load(member="AB", qy=-2, case="a").load(node="B", M=4, case="b")
    model.load(member="AB", qy=-3, case="c").find(ab="betti(a, b)", ac="betti(a, c)")
    sums = Working(model, method="vereshchagin").calculation.shared.sums
    found = [each.lines[0].rows[0].product for each in sums]
    assert [p.area and p.area.of_unit for p in found] == [True, False, None, None]
    assert [p.remark for p in found] == [None, None, Remark.BOTH_CURVED, Remark.BOTH_CURVED]


def test_simpson_takes_the_ends_and_the_middle_of_each_stretch():
    model = cantilever(6, EI=5).load(member="AB", qy=-2).load(member="AB", at=2, M=7)
    found = [p.ordinates for p in products(model, "uy(B)", method="simpson")]
    assert found == [((-29, -18, -9), (6, 5, 4)), ((-16, -4, 0), (4, 2, 0))]


def test_a_truss_takes_the_table_in_any_method():
    model = chain((0, 0), (4, 3), (10, 0), kind="bar", E=1, A=5).load(node="B", Fy=-7)
    found = products(model.support("A", "pin").support("C", "pin"), "uy(B)", method="integral")
    assert [p.row.source for p in found] == ["table"] * 2


def test_rows_by_hand_are_member_by_member_and_must_add_up(monkeypatch):
    model = three().load(member="BC", at=1, Fy=-7).load(node="O", uy=0.5)
    real, unit = states(model, "uy(C)")
    found = hand_products(real, unit, "table")
    assert [p.members for p in found] == [("OA",), ("AB",), ("BC",), ("BC",), ("O",)]
    assert found[-1].row.contribution == R(1, 2)
    monkeypatch.setattr(splitting, "products_on", lambda *_, **__: found[:1])
    with refused("a sum by simpson"):
        hand_products(real, unit, "simpson")


def test_rows_are_one_line_only_if_all_their_sizes_and_kinds_agree():
    field = empty_book().field
    one = field.one

    def row(start=0, end=4, value=6, EI=5, first=(3, 2), kind="trapezium", **keys):
        parts = Part(kind, tuple(one * n for n in first)), Part("rectangle", (one,))
        own = Row(
            "AB", "M", one * start, one * end, "table", one * value, Stiffness(one * EI), parts
        )
        return Product(own, segment="any", **keys)

    def area(size, ordinate, kind="triangle"):
        return {"area": Area(Part(kind, (one,)), False, one * size, one / 3, one * ordinate)}

    def folds(a, b):
        return equal_rows(field, [a, b]) == [[0, 1]]

    assert folds(row(), row(3, 7, first=(-2, -3)))
    for other in (
        *(row(value=7), row(1, 4), row(EI=6), row(first=(3, 3)), row(first=(4, 1))),
        *(row(kind="triangle"), row(remark=Remark.CANCELS), row(ordinates=((one,),))),
        replace(row(), segment=None),
    ):
        assert not folds(row(), other)
    assert folds(row(**area(2, 3)), row(**area(-2, -3)))
    assert not folds(row(**area(2, 3)), row(**area(1, 6)))
    assert not folds(row(**area(2, 3)), row(**area(2, 3, "parabola")))
    assert equal_rows(field, [row(), row(value=7), row(), row(value=7)]) == [[0, 2], [1, 3]]


def test_integrals_are_one_line_only_with_the_same_limits_and_functions_but_for_sign():
    field = empty_book().field

    def row(start, *functions):
        own = tuple(Polynomial([field.one * c for c in each]) for each in functions)
        limits = field.one * start, field.one * (start + 4)
        return Product(Row("AB", "M", *limits, "integral", field.one, functions=own), segment="any")

    first = row(0, (1, 2), (0, 3))
    others = row(0, (-1, -2), (0, -3)), row(1, (1, 2), (0, 3)), row(0, (1, 2), (3,))
    assert equal_rows(field, [first, *others]) == [[0, 1], [2], [3]]


@pytest.mark.parametrize(("second", "lines"), [((0, -3), 1), ((0, -2), 2)])
def test_two_mirrored_arcs_are_one_line(second, lines):
    model = arc((0, 3), (3, 0), "cw", EI=5).node("C", *second).support("B", "fixed")
    keys = {"centre": (0, 0), "turn": "ccw"} if lines == 1 else {}
    model.member("CB", "C", "B", **keys).load(node="A", Fy=-2).load(node="C", Fy=2)
    assert len(sum_of(model, "uy(C) - uy(A)").lines) == lines


@pytest.mark.parametrize(
    ("kind", "area", "centroid"),
    [
        ("rectangle", 1, R(1, 2)),
        ("triangle", R(1, 2), R(2, 3)),
        ("parabola", R(2, 3), R(1, 2)),
        ("half parabola", R(2, 3), R(5, 8)),
        ("spandrel", R(1, 3), R(3, 4)),
    ],
)
def test_the_areas_and_centroids_of_the_books(kind, area, centroid):
    part, mirrored = Part(kind, (1,)), Part(kind, (1,), True)
    assert (area_share(part), centroid_share(part)) == (area, centroid)
    assert centroid_share(mirrored) == 1 - centroid


def test_the_formula_of_a_peak_is_simplified_for_the_middle_and_for_two_at_one_place():
    field = empty_book().field
    a, b = table.ALPHA, table.BETA
    half, third, quarter = (field.one / n for n in (2, 3, 4))
    for apexes, expected in [
        ({a: half}, R(1, 2) + 3 * b),
        ({a: third}, a + 3 * b),
        ({a: third, b: half}, a + R(3, 2)),
        ({a: half, b: half}, 2),
        ({a: third, b: third}, 4 * a),
        ({a: third, b: quarter}, a + 3 * b),
    ]:
        assert sp.expand(for_apexes(field, a + 3 * b, apexes)) == expected
