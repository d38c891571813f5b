"""The search for the highest point, on landscapes whose summits are known."""

from types import SimpleNamespace

import numpy as np
import pytest

from mohr.questions.moving import climb
from mohr.questions.moving.cells import GRID
from mohr.questions.moving.climb import Spot, _tops, best_spot


class Hills:
    """Stands for the cells of a bay. Each has its own height as a function of u and v."""

    def __init__(self, heights, calls):
        self.way = heights
        self.calls = calls

    def rows(self, rows):
        return Hills([self.way[row] for row in rows], self.calls)

    def at(self, u, v):
        self.calls.append(len(self.way))
        u, v = np.broadcast_arrays(u[:, :, None], v[:, None, :])
        return u, np.array([height(*at) for height, *at in zip(self.way, u, v, strict=True)])


def plane(*heights, lane=None):
    """`lane` adds a function of u, as loads that stand still do."""
    cells = Hills(heights, [])
    bay = SimpleNamespace(lanes=bool(lane), standing=lambda u, *_: lane(u) if lane else 0 * u)
    return SimpleNamespace(bay=bay, cells=lambda parts: cells, calls=cells.calls)


@pytest.fixture(autouse=True)
def planes_for_bays(monkeypatch):
    monkeypatch.setattr(climb, "Plane", lambda given: given)


def hill(top, at_u, at_v, steep=3.0, ridge=0.0):
    def height(u, v):
        u, v = u - at_u, v - at_v
        return top - steep * (u * u + 0.7 * v * v) - ridge * (u - 0.6 * v) ** 2

    return height


def scaled(height, scale):
    return lambda u, v: scale * height(u, v)


def flat(level):
    return lambda u, v: level + 0 * u


@pytest.mark.parametrize("scale", [1e-14, -3, 1e14])
@pytest.mark.parametrize("ridge", [0, 40])
@pytest.mark.parametrize("summit", [(0.13, -0.38), (-0.985, 0.61), (0.37, 0.992), (-0.6, -0.1)])
def test_a_summit_between_the_grid_points_is_reached(summit, ridge, scale):
    landscape = plane(scaled(hill(-2, *summit, ridge=ridge), scale))
    spot = best_spot([landscape], int(np.sign(scale)), ())
    assert spot.value / abs(scale) == pytest.approx(-2, rel=1e-12)
    assert (spot.u, spot.v) == pytest.approx(summit, abs=1e-5)
    assert spot.edges == 0
    assert len(landscape.calls) < 30  # a third of the reach is left after each round


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("way", [1, -1])
def test_a_long_narrow_ridge_is_followed_to_its_summit(turned, way):
    def height(u, v):
        u, v = (v, u) if turned else (u, v)
        u = way * u
        return 5 - 0.1 * (u - 0.8) ** 2 - 40 * (v - 0.25 * u - 0.065) ** 2

    spot = best_spot([plane(height)], 1, ())
    assert spot.value == pytest.approx(5, rel=1e-11)
    assert (spot.u, spot.v)[:: -1 if turned else 1] == pytest.approx((0.8 * way, 0.265), abs=1e-4)


@pytest.mark.parametrize(
    ("summit", "place", "edges"),
    [
        ((1.4, 0.3), (1, 0.3), 1),
        ((-1.4, -0.3), (-1, -0.3), 1),
        ((0.2, 1.1), (0.2, 1), 1),
        ((-0.7, -3), (-0.7, -1), 1),
        ((2, -2), (1, -1), 2),
        ((-1, 1), (-1, 1), 2),
        ((1 - 1e-7, 0.4), (1, 0.4), 1),  # the edge is as high, but for noise
        ((-1 + 1e-7, 0.4), (-1, 0.4), 1),
        ((0.4, 1 - 1e-7), (0.4, 1), 1),
        ((0.4, -1 + 1e-7), (0.4, -1), 1),
        ((1 - 1e-4, 0.4), (1 - 1e-4, 0.4), 0),
    ],
)
def test_a_summit_outside_the_cell_leaves_the_nearest_edge_or_corner(summit, place, edges):
    height = hill(4, *summit)
    spot = best_spot([plane(height)], 1, ())
    assert (spot.u, spot.v) == pytest.approx(place, abs=1e-5)
    assert (spot.value, spot.edges) == (pytest.approx(height(*place), rel=1e-12), edges)


def test_the_edges_of_a_spot():
    places = [(-1, 1), (-1, 0.5), (0.5, -1), (1, -1), (0, 0)]
    assert [Spot(0, None, None, *place).edges for place in places] == [2, 1, 1, 2, 0]


@pytest.mark.parametrize("scale", [1e-9, 1e9])
@pytest.mark.parametrize("lead", [1e-2, 1e-9])
@pytest.mark.parametrize("apart", [False, True])
@pytest.mark.parametrize("order", [1, -1])
def test_a_hidden_summit_beats_a_lower_one_on_the_grid(order, apart, lead, scale):
    hidden = scaled(hill(-3 + lead, 0.13, -0.13), scale)
    heights = [scaled(hill(-3, GRID[3], GRID[8]), scale), flat(-9 * scale), hidden][::order]
    planes = [plane(height) for height in heights] if apart else [plane(*heights)]
    spot = best_spot(planes, 1, ())
    assert spot.cell.way == [hidden]
    assert spot.value / scale == pytest.approx(-3 + lead, rel=1e-12)


def test_the_higher_of_two_summits_in_one_cell():
    low, high = hill(2, GRID[2], GRID[9]), hill(2.001, 0.38, -0.38)
    spot = best_spot([plane(lambda u, v: np.maximum(low(u, v), high(u, v)))], 1, ())
    assert (spot.value, spot.u, spot.v) == pytest.approx((2.001, 0.38, -0.38), abs=1e-5)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
@pytest.mark.parametrize("noise", [0, 3e-13, -3e-13])
@pytest.mark.parametrize("apart", [False, True])
def test_of_summits_that_differ_by_noise_the_first_wins(apart, noise, scale):
    heights = [scaled(hill(7 + n * noise, 0.3 * n - 0.2, 0.4), scale) for n in range(3)]
    planes = [plane(height) for height in heights] if apart else [plane(*heights)]
    assert best_spot(planes, 1, ()).cell.way == heights[:1]


def test_a_small_bay_does_not_set_the_noise():
    first, second = plane(hill(7, 0.3, 0.4)), plane(hill(7 + 1e-12, -0.2, 0.1))
    assert best_spot([plane(flat(1e-9)), first, second], 1, ()).plane is first


@pytest.mark.parametrize("noise", [0, 1e-12, -1e-12])
def test_of_equal_summits_one_on_a_corner_is_taken(noise):
    corner = hill(7 + noise, 1, -1)
    spot = best_spot([plane(hill(7, 0.3, 0.4), hill(7, 1, 0.2), corner)], 1, ())
    assert (spot.cell.way, spot.u, spot.v) == ([corner], 1, -1)


def test_a_level_ridge_ends_on_an_edge_and_a_plain_on_a_corner():
    ridge = best_spot([plane(lambda u, v: 3 - (v - 0.3) ** 2)], 1, ())
    assert (ridge.u, ridge.v) == (-1, pytest.approx(0.3, abs=1e-5))
    for level in (-4, 0, 4):
        landscape = plane(flat(level))
        spot = best_spot([landscape], 1, ())
        assert (spot.value, spot.edges) == (level, 2)
        assert len(landscape.calls) < 10


def test_a_sharp_summit_is_placed_as_well_as_floats_allow():
    landscape = plane(lambda u, v: 3 - abs(u - 0.3217) - abs(v + 0.1234))
    spot = best_spot([landscape], 1, ())
    assert (spot.u, spot.v) == pytest.approx((0.3217, -0.1234), abs=1e-8)
    assert len(landscape.calls) < 30


def test_what_cannot_win_is_not_climbed():
    low, high = plane(hill(-20, 0.1, 0.2)), plane(hill(3, 0.13, 0.13), hill(2.5, 0.4, 0.4), flat(1))
    assert best_spot([low, high], 1, ()).plane is high
    assert low.calls == [1]  # its grid alone
    assert high.calls[:2] == [3, 2] and set(high.calls[3:]) == {1}


@pytest.mark.parametrize("apart", [False, True])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("bend", [30, -30])
def test_the_table_of_a_lane_decides_nothing(order, apart, bend):
    """Between its sections a table misses a curved lane by far more than these summits differ."""

    def lane(u):
        return bend * u * u

    def beside_the_lane(height):
        return lambda u, v: height(u, v) - lane(u)

    on_the_table, between = 0.0, np.sin(np.pi / 512 * 21)
    tops = (1e-6, 0) if bend > 0 else (0, 1e-6)
    heights = [
        beside_the_lane(hill(5 + top, u, 0, steep=0.01))
        for top, u in zip(tops, (on_the_table, between), strict=True)
    ][::order]
    planes = [plane(h, lane=lane) for h in heights] if apart else [plane(*heights, lane=lane)]
    assert best_spot(planes, 1, ()).value == pytest.approx(5 + 1e-6, rel=1e-11)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("tilt", [1e-5, -1e-5])
def test_a_ridge_that_tilts_by_noise_has_one_top_beside_the_highest(turned, tilt):
    grid = np.zeros((GRID.size, GRID.size))
    grid[4, 2:9] = 1 + tilt * np.arange(7)
    grid[10, 11] = 5
    tops = _tops((grid.T if turned else grid)[None], 1e-3)[0]
    assert np.argwhere(tops.T if turned else tops).tolist() == [[0, 0], [4, 2], [10, 11]]


@pytest.mark.parametrize("turned", [False, True])
def test_a_ridge_is_followed_as_fast_one_way_as_the_other(turned):
    def rounds(way):
        def height(u, v):
            u, v = (way * v, way * u) if turned else (way * u, way * v)
            return 5 - 0.1 * (u - 0.8) ** 2 - 300 * (v - 0.25 * u - 0.065) ** 2

        landscape = plane(height)
        best_spot([landscape], 1, ())
        return len(landscape.calls)

    assert rounds(1) == pytest.approx(rounds(-1), abs=4)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("corner", [(1, 1), (-1, 1), (-1, -1)])
def test_a_window_shrinks_against_an_edge(corner, turned):
    u, v = corner[0] * 2, corner[1] * 0.3
    landscape = plane(hill(4, *((v, u) if turned else (u, v))))
    best_spot([landscape], 1, ())
    assert len(landscape.calls) < 25


def test_a_lane_is_worked_out_once_for_all_grids():
    """Its table then serves until the windows are small."""
    sizes = []
    landscape = plane(
        *(hill(3 - n, 0.1, 0.2) for n in range(9)), lane=lambda u: sizes.append(u.size) or u
    )
    best_spot([landscape], 1, ())
    assert max(sizes[1:]) < GRID.size**2 and len(sizes) < len(landscape.calls) - 1


def test_a_bay_that_cannot_beat_the_summit_of_an_earlier_one_is_soon_left():
    first = plane(hill(3, 0.13, 0.13, steep=30))
    second = plane(hill(2.9, GRID[7], GRID[5], steep=0.01))
    assert best_spot([first, second], 1, ()).plane is first
    assert second.calls == [1]
