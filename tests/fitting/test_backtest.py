from datetime import timedelta

import numpy as np
import pytest

from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.history import back_test_file
from svrp_core.model.base import InputError
from svrp_core.model.plan import Plan
from svrp_core.model.settings import with_settings
from tests.fitting.histories import MONDAY, load, problem_of, synthetic, upload, wide

_ONLY_DISTANCE = {"cost_per_vehicle": 0, "cost_per_km": 1, "pay_per_hour": 0, "shift": None}
LINE = with_settings(problem_of("a", "b"), {"fleet": _ONLY_DISTANCE | {"capacity": 10}})
PLAN = Plan.parse({"routes": [{"stops": ["a", "b"]}]})
ORDERS = {"a": [4, 5, 4, 5, 3, 6, 4, 0], "b": [5, 4, 4, 5, 3, 6, 0, 2]}


def run(problem, text, made_for=None, **options):
    return back_test_file(problem, PLAN, upload(text), HistoryOptions.parse(options), 1, made_for)


@pytest.mark.parametrize("resample", [False, True])
def test_each_held_out_day_is_driven_as_it_was(resample):
    fitted, _ = load(LINE, wide(ORDERS), hold_out=4, resample=resample)
    test, _ = run(fitted, wide(ORDERS))
    # Out to 20 and back; then with a return trip from b; then to a alone, though the fit
    # never saw a day without an order; then to b alone.
    assert [row["cost"] for row in test.rows()] == [40, 80, 20, 40]
    assert [row["stockouts"] for row in test.rows()] == [0, 1, 0, 0]
    assert [row["ordered"] for row in test.rows()] == [6, 12, 4, 2]
    assert test.labels == ("2026-03-06", "2026-03-07", "2026-03-08", "2026-03-09")
    # The interval rests on four real days, with Student's t.
    margin = 3.1824 * np.std([40, 80, 20, 40], ddof=1) / 2
    assert test.plan.metrics["cost"].ci95 == pytest.approx((45 - margin, 45 + margin), abs=0.01)
    assert ("in-sample" in test.summary()) == resample


def test_days_that_shaped_the_plan_are_refused_whatever_is_held_out_now():
    held_out, whole = (load(LINE, wide(ORDERS), hold_out=days)[0] for days in (4, 0))
    with pytest.raises(InputError, match=r"did not shape the plan.*has 0"):
        run(held_out, wide(ORDERS), made_for=whole)


def test_a_bare_customer_list_takes_the_fit_that_the_plan_was_made_for():
    fitted, _ = load(LINE, wide(ORDERS), hold_out=4)
    assert (
        run(LINE, wide(ORDERS), made_for=fitted)[0].expected
        == run(fitted, wide(ORDERS))[0].expected
    )


def test_newer_days_count_only_on_the_weekdays_that_were_fitted():
    fitted, _ = load(LINE, wide({"a": [3, 4] * 7, "b": [2, 3] * 7}), weekdays="mon-fri")
    test, notes = run(fitted, wide({"a": [3] * 7}, start=MONDAY + timedelta(14)))
    assert test.outcome.cost.tolist() == [20] * 5
    assert any("assumed not to have ordered: 'b'" in note for note in notes)


def test_the_verdict_tells_a_sound_fit_from_orders_that_have_grown():
    orders = synthetic(1, 260, np.array([4.0, 4.5]), shared=0.2).round(2)
    history = dict(zip("ab", orders.T.tolist(), strict=True))
    fitted, _ = load(LINE, wide(history), hold_out=60)
    assert run(fitted, wide(history))[0].agrees
    grown, _ = run(fitted, wide({id_: [2 * x for x in sizes] for id_, sizes in history.items()}))
    assert "cost more than the model expects" in grown.summary()
