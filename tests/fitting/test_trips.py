from datetime import timedelta

import numpy as np
import pytest

from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.history import load_trips
from svrp_core.model.assumptions import assumptions
from svrp_core.model.base import InputError
from tests.fitting.histories import MONDAY, lognormal, problem_of, upload

PAIR = problem_of("a", "b")
ACTUAL = [9, 10, 11, 12, 13]


def fit(header, rows):
    fitted, notes = load_trips(PAIR, upload("\n".join([header, *rows])), HistoryOptions())
    assert "uncertainty.travel.spread" not in assumptions(fitted)
    return fitted.uncertainty.travel, "\n".join(notes)


def test_level_spread_and_the_days_factor_are_recovered():
    rng = np.random.default_rng(1)
    planned = rng.uniform(5, 40, (300, 12))
    actual = 1.1 * planned * lognormal(rng, 0.2, planned.shape) * lognormal(rng, 0.12, (300, 1))
    rows = [
        f"{MONDAY + timedelta(day)} {8 + leg}:00,{planned[day, leg]:.2f},{actual[day, leg]:.2f}"
        for day, leg in np.ndindex(planned.shape)
    ]
    travel, _ = fit("date,planned,actual", rows)
    assert travel.level == pytest.approx(1.1, abs=0.03)
    assert (travel.spread, travel.shared_spread) == pytest.approx((0.2, 0.12), abs=0.015)
    undated, notes = fit("note,planned,actual", rows)
    assert undated.spread == pytest.approx(np.hypot(0.2, 0.12), abs=0.015)
    assert "Too few dated trips" in notes


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Planned minutes;Actual minutes", lambda m: f"10;{m},0"),
        ("planned_min,ACTUAL_TIME_SEC", lambda m: f"10,{60 * m}"),
        ("Estimated duration,Actual duration", lambda m: f"0:10,00:{m:02}:00"),
        ("from,to,actual", lambda m: f"{'D,a' if m % 2 else 'b,A'},{m}"),
    ],
)
def test_spellings_and_units_give_the_same_fit(header, row):
    clean, _ = fit("planned,actual", [f"10,{minutes}" for minutes in ACTUAL])
    assert clean.level == 1.1
    assert fit(header, map(row, ACTUAL))[0] == clean


def test_unusable_rows_are_left_out_by_name():
    travel, notes = fit("planned,actual", [*(f"10,{m}" for m in ACTUAL), "10,", "10,600"])
    assert travel.level == 1.1
    assert "empty or 0: row 7" in notes
    assert "than planned: row 8" in notes


@pytest.mark.parametrize(
    ("header", "rows", "words"),
    [
        ("planned arrival,actual arrival", ["8:00,8:10"] * 5, "needs the columns planned and"),
        ("planned,actual", ["10,660"] * 5, "Give both in minutes"),
        ("planned,actual", ["10,11"] * 4, "Give at least 5"),
        ("planned,actual", ["10,-1", "10,slow"], r"(?s)row 2.*negative.*row 3.*not a length"),
        ("from,to,actual", ["D,z,5"], "row 2, column to: 'z' is no depot or customer"),
    ],
)
def test_faults_are_named(header, rows, words):
    with pytest.raises(InputError, match=words):
        fit(header, rows)
