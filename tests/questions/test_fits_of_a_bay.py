"""Where members are cut for a search, and how well the fits on each part hold."""

import numpy as np
import pytest
import sympy as sp
from bridges import LIVE, bays_on, girder, quantity_on, stepped, traffic_of, worst
from brute_force.influence import Effect
from helpers import arc, cantilever, chain, propped, simple
from numpy.polynomial import chebyshev as cheb
from test_search_parts import block, creased, sheet_of

from mohr.questions.moving.bays import bays_at
from mohr.questions.moving.sheets import fitted_sheet
from mohr.questions.moving.survey import PERMANENT, TRAIN, Part, survey_of


def ends_of_bays(model, member, divisions, **options):
    traffic = traffic_of(model, **options)
    survey = survey_of(traffic, traffic.floats, divisions)
    bays = survey.bays_of(traffic.solved.statics.elements[member])
    return [survey.number(x) for x in (bays[0][0], *(end for _, end in bays))]


def axle_on(model):
    return model.load(member="AB", train=[0], Fy=-3)


@pytest.mark.parametrize(("EI", "ends"), [(7, [0, 6]), ("2 + x", [0, 2, 4, 6])])
def test_only_a_member_that_varies_is_divided(EI, ends):
    assert ends_of_bays(axle_on(cantilever(6, EI=EI)), "AB", 3) == ends


@pytest.mark.parametrize(("depth", "ends"), [(2, [0, 1, 4, 9]), ("2 + x", [0, 1, 2, 3, 4, 9])])
def test_a_strain_is_divided_on_its_span_if_its_depth_varies(depth, ends):
    model = cantilever(9, EI=7).load(member="AB", dT_diff=3, alpha=2, depth=depth, span=[1, 4])
    assert ends_of_bays(axle_on(model), "AB", 3) == ends


def test_each_resting_load_and_each_lane_cuts_its_own_member():
    model = chain(2, 11, 20, EI=7).support("A", "fixed").load(member="AB", at=1.5, M=2)
    model.load(member="AB", qy=-2, span=[2, 3], live=True).load(member="BC", at=8, Fy=2)
    model.load(member="AB", qy=-2, span=[4, 7], live="anywhere")
    assert ends_of_bays(model, "AB", 2) == [0, 1.5, 2, 3, 4, 7, 9]
    assert ends_of_bays(model, "BC", 2) == [0, 8, 9]


@pytest.mark.parametrize("scale", [1e-7, 1e7])
def test_places_are_one_only_if_their_gap_is_rounding(scale):
    model = cantilever(9 * scale, EI=7)
    for at in ("2", "(2 + 1e-13)", "(2 + 1e-8)"):
        model.load(member="AB", at=f"{at}*{scale}", Fy=-2)
    ends = ends_of_bays(axle_on(model), "AB", 1)
    assert np.array(ends) / scale == pytest.approx([0, 2, 2 + 1e-8, 9], rel=1e-12)


def vault():
    """It rises for two thirds of its length, and then falls."""
    model = arc((-2, 0), (sp.sqrt(2), sp.sqrt(2)), EI=7).support("A", "fixed")
    return model.node("C", 5, 0).member("BC", "B", "C")


@pytest.mark.parametrize(
    ("load", "is_cut"),
    [
        ({"member": "AB", "patch": [0, 9], "per": "projection"}, True),
        ({"member": "AB", "live": "anywhere", "per": "projection"}, True),
        ({"member": "BC", "patch": [0, 9], "per": "projection"}, False),
        ({"member": "AB", "patch": [0, 9]}, False),
    ],
)
def test_an_arc_is_cut_where_the_projection_of_a_moving_load_folds_back(load, is_cut):
    ends = ends_of_bays(vault().load(qx=3, **load), "AB", 1, arithmetic="float")
    assert ends == pytest.approx([0, *[np.pi] * is_cut, 1.5 * np.pi])


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_patch_of_wind_counts_both_sides_of_the_crown(arithmetic):
    """The most that a patch of a sixth of the circle sees of the height is at the foot."""
    model = arc((-2, 0), (2, 0), EI=7).support("A", "fixed")
    model.load(member="AB", qx=3, per="projection", patch=[0, "2*pi/3"])
    found = worst(model, "min(Rx(A))", arithmetic=arithmetic)
    assert found["number"] == pytest.approx(-3 * 2 * np.sin(np.pi / 3))


def bay_of(model, name, divisions=1):
    traffic = traffic_of(model, arithmetic="float")
    return bays_at(traffic, traffic.floats, [quantity_on(traffic, name, "AB")], divisions)[0]


@pytest.mark.parametrize("size", [-1e-6, 1e6])
def test_the_error_of_a_bay_is_that_of_its_worst_load_at_its_true_size(size):
    def bay(**load):
        return bay_of(propped(4, EI="0.3 + x").load(member="AB", **load), "M")

    unit = bay(train=[0], Fy=-1)
    assert 1e-9 < unit.error / unit.size < 1e-2
    heavy = bay(train=[0, 1], Fy=[size / 50, size])
    assert (heavy.error / abs(size), heavy.size / abs(size)) == pytest.approx(
        (unit.error, unit.size)
    )
    lane = bay(qy=size, live="anywhere")
    assert lane.error / abs(size) == pytest.approx(bay(qy=1, live="anywhere").error, rel=1e-4)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("depth", ["1 + 2*x", "1 + (x - 2)^2"])
def test_the_error_of_a_resting_load_is_in_the_last_terms_of_its_series(depth, sign):
    model = cantilever(4, EI=7).load(member="AB", dT_diff=3 * sign, alpha=1, depth=depth)
    bay = bay_of(axle_on(model), "phi")
    turn = {"1 + 2*x": lambda x: np.log(1 + 2 * x) / 2}.get(depth, lambda x: np.arctan(x - 2))
    series = cheb.chebinterpolate(lambda s: 3 * turn(2 * s + 2), len(bay.resting[PERMANENT]) - 1)
    assert bay.error == pytest.approx(abs(series[-2:]).max())


@pytest.mark.parametrize("force", [-1e-9, -1e9])
def test_a_taper_is_divided_until_its_fits_are_good(force):
    model = cantilever(4, EI="1 + x").load(member="AB", train=[0], Fy=force)
    bays = bays_on(model, "phi", "AB", arithmetic="float")
    assert 1 < len(bays) <= 4
    # With the axle on the tip, the last section turns by ∫ F (4 - x)/(1 + x) dx.
    turn = bays[-1].sheets[False].whole(len(bays) - 1).sum()
    assert turn == pytest.approx(5 * np.log(5) - 4, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "load", "shape"),
    [
        ("M", {"train": [0], "Fy": -3}, (2, 4)),
        ("uy", {"train": [0], "Fy": -3}, (4, 4)),
        ("M", {"patch": [0, 2], "qy": -3}, (3, 5)),
        ("uy", {"patch": [0, 2], "qy": -3}, (5, 5)),
    ],
)
def test_a_plain_beam_takes_just_the_samples_that_fix_its_polynomials(name, load, shape):
    (sheet,) = bay_of(propped(4, EI=7).load(member="AB", **load), name).sheets.values()
    assert sheet.series.shape == (1, 2, *shape)


def test_a_track_over_a_plain_and_a_tapered_member():
    model = chain(0, 3, EI=7).support("A", "fixed").node("C", 5, 0).support("C", "roller")
    model.member("BC", "B", "C", EI="7 + x").load(member=["AB", "BC"], train=[0], Fy=-3)
    tables = {
        "nodes": {"A": [0, 0], "B": [3, 0], "C": [5, 0]},
        "members": {
            "AB": {"nodes": ["A", "B"], "EI": 7},
            "BC": {"nodes": ["B", "C"], "EI": lambda x: 7 + x},
        },
        "supports": {"A": "fixed", "C": "roller"},
        "loads": [{"member": ["AB", "BC"], "train": [0], "Fy": -3}],
    }
    expected = -stepped(tables).largest_at(-1, "M", "AB", 0)
    assert worst(model, "min(M(AB))", arithmetic="float")["number"] == pytest.approx(expected)


@pytest.mark.parametrize("size", [1e-14, 1e14])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_live_span_is_on_where_it_does_harm_at_any_scale(sign, size):
    tables = girder(LIVE | {"qy": -size}, {"member": "AB", "train": [0], "Fy": -size})
    (bay,) = bays_on(tables, "M", "CB", arithmetic="float")
    frame = stepped(tables).frame
    for section in (-0.9, 0.1, 0.95):
        shares = Effect(frame, "M", "CB", 3.25 * (section + 1)).of_each(tables["loads"][0])
        found = [span.name for span in bay.live_at(section, sign, bay.samples)]
        assert found == [name for name, share in shares.items() if sign * share > 0]
    assert bay.live_at(0.1, sign, [PERMANENT, TRAIN, Part("lane", 1)]) == []
    at_the_overhang = [span.name for span in bay.live_at(-1.0, sign, bay.samples)]
    assert at_the_overhang == ["CD"] * (sign > 0)  # the others give nothing but noise there


@pytest.mark.parametrize("size", [1e-9, -1e9])
def test_a_polynomial_of_low_degree_gets_no_higher_terms(size):
    sheet = sheet_of(lambda s, t: size * creased(1)(s, t), [block(1, True)], 13, 13)
    degrees = np.add.outer(np.arange(13), np.arange(13))
    assert not sheet.series[..., degrees > 9].any()
    assert sheet.error < 1e-12 * abs(size)


@pytest.mark.parametrize("size", [1e-9, -1e9])
@pytest.mark.parametrize("way", [1, -1])
def test_a_smooth_sheet_holds_on_both_sides_of_its_crease_up_to_the_corners(way, size):
    def function(s, t):
        return size * np.where(s > way * t, np.exp(s + t / 2), np.cos(s - t / 3))

    sheet = sheet_of(function, [block(way, True)], 13, 13)
    s, t = np.random.default_rng(5).uniform(-1, 1, (2, 400))
    before, after = (cheb.chebval2d(s, t, series) for series in sheet.series[0])
    assert np.where(s > way * t, after, before) == pytest.approx(
        function(s, t), abs=1e-9 * abs(size)
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_the_error_of_a_sheet_is_its_largest_miss_either_way(sign):
    def function(s, t):
        return sign * np.sqrt((s - 0.2) ** 2 + t**2)

    sheet = fitted_sheet([block(1, False)] * 2, lambda _, t, s: function(s, t), 13, [13, 3])
    s, t = np.meshgrid(cheb.chebpts1(13), cheb.chebpts1(13))
    misses = cheb.chebval2d(s, t, sheet.series[0, 0]) - function(s, t)
    assert sheet.error == pytest.approx(abs(misses).max())
    assert cheb.chebval(s[0], sheet.whole(0)) == pytest.approx(
        cheb.chebval2d(s[0], np.ones(13), sheet.series[0, 1])
    )


def test_a_patch_whose_ends_mirror_the_axles_still_has_a_front():
    """A patch is no pair of axles. The span is symmetric, so its extremes are too."""
    model = simple(10, EI=7).load(member="AB", train=[0, 1], Fy=[2, -2], patch=[2, 3], qy=-2)
    ends = [worst(model, query)["number"] for query in ("min(V(AB))", "max(V(AB))")]
    assert ends[0] == pytest.approx(-ends[1])
