"""The numerical parts of the search for moving loads, each against NumPy or a closed form.

Through a whole search a fault in one of them may hide, since the peak is worked out once more.
"""

from types import SimpleNamespace

import numpy as np
import pytest
from helpers import continuous, simple
from numpy.polynomial import chebyshev as cheb

from mohr.questions.moving.cells import GRID, Plane
from mohr.questions.moving.climb import _tops, best_spot
from mohr.questions.moving.sheets import Block, degree_of, fitted_sheet, gains_of
from mohr.questions.moving.spots import _harmful_runs
from mohr.questions.moving.survey import TRAIN


def block(way, is_own):
    return Block(SimpleNamespace(way=way), 0, 1, is_own)


def creased(way):
    """Of the section s and the load's place t: another polynomial on each side of the load."""
    return lambda s, t: np.where(s > way * t, 3 * s * t**2 - 1, s**2 - 2 * t**3 + 0.5)


def sheet_of(function, blocks, across=3, along=4):
    return fitted_sheet(blocks, lambda _, t, s: function(s, t), across, [along] * len(blocks))


@pytest.mark.parametrize("way", [1, -1])
def test_a_sheet_has_a_polynomial_on_each_side_of_its_crease(way):
    sheet = sheet_of(creased(way), [block(way, True)])
    s, t = np.random.default_rng(1).uniform(-1, 1, (2, 40))
    before, after = (cheb.chebval2d(s, t, series) for series in sheet.series[0])
    assert np.where(s > way * t, after, before) == pytest.approx(creased(way)(s, t))
    assert (sheet.degree, sheet.error) == (3, pytest.approx(0, abs=1e-12))
    assert cheb.chebval(s[:5], sheet.whole(0)) == pytest.approx(creased(way)(s[:5], 1))


def test_a_sheet_that_is_no_polynomial_takes_more_terms_and_owns_its_error():
    smooth = sheet_of(lambda s, t: -np.exp(s + t), [block(1, False)], 13, 13)
    assert cheb.chebval2d(0.3, -0.8, smooth.series[0, 1]) == pytest.approx(-np.exp(-0.5), rel=1e-8)
    assert smooth.size == pytest.approx(np.exp(2 * np.cos(np.pi / 26)))
    kinked = sheet_of(lambda s, t: abs(s - t), [block(1, False)], 13, 13)
    assert smooth.error < 1e-8 < 1e-2 < kinked.error < 0.2


def test_the_degree_counts_both_variables_and_no_noise():
    assert degree_of(np.array([[900, 0, 0], [0, -1e-3, 1e-7]]), 900) == 2
    assert degree_of(np.zeros((2, 2)), 900) == 0


@pytest.mark.parametrize("weight", [2.5, -2.5])
def test_a_lane_gains_up_to_each_zero_of_its_line(weight):
    # The line is t² - s, so it is negative between -√s and √s.
    sheet = sheet_of(lambda s, t: t**3 / 3 - s * t, [block(1, False)])
    s = np.array([0.07, 0.3, 0.83])
    gains = np.maximum(gains_of(sheet, s, weight).gains, 0).sum(axis=(1, 2))
    between = 4 * s**1.5 / 3
    expected = 2 / 3 - 2 * s + between if weight > 0 else between
    assert gains == pytest.approx(2.5 * expected, rel=1e-12)


@pytest.mark.parametrize(
    ("gains", "runs"),
    [
        ([3, 2, -1, -4, 5], [(0, 2), (4, 5)]),
        ([-3, 0, 2, 0, -1], [(2, 4)]),
        ([0, 0, 2, 0], [(0, 4)]),
        ([-0.01, 2, -0.01, 2, -3], [(0, 4)]),
        ([-2, 0.01, -2], []),
    ],
)
def test_noise_does_not_break_a_lane(gains, runs):
    assert list(_harmful_runs(np.array(gains), 0.1)) == runs


def test_the_tops_of_a_grid():
    grids = np.random.default_rng(2).uniform(-9, -1, (3, GRID.size, GRID.size))
    expected = np.zeros(grids.shape, bool)
    for n, i, k in np.ndindex(grids.shape):
        near = [*grids[n, max(i - 1, 0) : i + 2, k], *grids[n, i, max(k - 1, 0) : k + 2]]
        expected[n, i, k] = grids[n, i, k] == max(near)
    assert (_tops(grids, 1e-12) == expected).all()


@pytest.mark.parametrize("turned", [False, True])
def test_a_ridge_that_is_level_but_for_noise_has_its_first_point_and_its_highest(turned):
    grid = np.zeros((GRID.size, GRID.size))
    grid[4] = 1
    grid[4, [3, 7]] += [1e-4, 2e-4]
    tops = _tops((grid.T if turned else grid)[None], 1e-3)[0]
    assert np.flatnonzero((tops.T if turned else tops)[4]).tolist() == [0, 7]


def bays_of(model, query):
    return model.solve(arithmetic="float").find(query)._answer.anywhere.bays


@pytest.mark.parametrize("gap", [1.3, 2.9, 4.7])
def test_the_climb_reaches_a_peak_between_its_grid_points(gap):
    """Two equal axles bend a span most in its middle, when they stand on either side of it."""
    bays = bays_of(simple(10, EI=7).load(member="AB", train=[0, gap], Fy=-3), "min(uy(AB))")
    a = (10 - gap) / 2
    spot = best_spot(bays, -1, [TRAIN])
    assert spot.value == pytest.approx(3 * a * (300 - 4 * a * a) / (24 * 7), rel=1e-11)
    section, _ = spot.cell.at(np.array([[spot.u]]), np.array([[spot.v]]))
    assert section.item() == pytest.approx(0, abs=1e-5)


def test_the_fits_of_plain_beams_are_their_polynomials():
    model = continuous([4, 7], EI=7).load(member=["m0", "m1"], train=[0], Fy=-3)
    (bay,) = bays_of(model, "max(M(m1))")
    assert (bay.degree, bay.error) == (4, pytest.approx(0, abs=1e-12))  # linear times cubic


@pytest.mark.parametrize(
    ("train", "ways"),
    [
        ({"train": [0, 2, 3, 5], "Fy": [-3, -4, -4, -3]}, {0, 1}),
        ({"train": [0, 2, 3, 6], "Fy": [-3, -4, -4, -3]}, {-1, 0, 1}),
        ({"train": [0, 2], "Fy": [-3, -4]}, {-1, 0, 1}),
    ],
)
def test_only_a_train_that_is_its_own_mirror_image_runs_one_way(train, ways):
    (bay,) = bays_of(simple(10, EI=7).load(member="AB", **train), "max(M(AB))")
    assert set(Plane(bay).cells([TRAIN]).way.tolist()) == ways
    assert Plane(bay).cells([]).way.tolist() == [0]
