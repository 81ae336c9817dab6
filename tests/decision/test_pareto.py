import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from svrp_core.decision.pareto import as_losses, nondominated, normalised, well_spread
from tests.reference.strategies import seeded

POINTS = arrays(float, st.tuples(st.integers(1, 12), st.integers(1, 4)), elements=st.integers(0, 3))
LINE = np.array([(n, 1000 * (100 - n)) for n in range(101)], float)


@seeded(200)
@given(POINTS)
def test_the_front_is_what_comparing_all_pairs_gives(points):
    expected = [
        index
        for index, point in enumerate(points)
        if not any(
            (other <= point).all() and ((other < point).any() or earlier < index)
            for earlier, other in enumerate(points)
        )
    ]
    assert nondominated(points).tolist() == expected


def test_more_days_on_time_is_better():
    figures = [{"cost": 5, "on_time": 0.8}, {"cost": 5, "on_time": 0.9}]
    assert nondominated(as_losses(figures, ["cost", "on_time"])).tolist() == [1]


def test_a_column_without_range_normalises_to_zero():
    assert normalised(np.array([[1.0, 7], [3, 7], [2, 7]])).tolist() == [[0, 0], [1, 0], [0.5, 0]]


def test_picks_are_even_whatever_the_units():
    assert well_spread(LINE, 5) == [0, 25, 50, 75, 100]


def test_the_extremes_and_the_kept_rows_are_always_picked():
    assert well_spread(LINE, 3, keep=[1]) == [0, 1, 100]


def test_picking_ends_when_the_rest_are_near_or_equal():
    assert well_spread(LINE, 40, apart=0.4) == [0, 50, 100]
    assert well_spread(np.ones((5, 2)), 40) == [0]
