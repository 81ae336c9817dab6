"""From the command line: fit, solve, and back-test on the days that were held out."""

import json
import subprocess
import sys

import numpy as np
import pytest

from tests.fitting.histories import synthetic, wide


def svrp(*arguments, status=0):
    command = [sys.executable, "-m", "svrp_core", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done


def test_a_plan_is_back_tested_only_on_days_that_it_never_saw(tmp_path):
    ids, orders = list("abcdef"), synthetic(1, 28, np.full(6, 8.0), shared=0.2).round()
    customers, past, result = (tmp_path / name for name in ("c.csv", "past.csv", "result.json"))
    places = [f"{id_},customer,{n},{n % 3}" for n, id_ in enumerate(ids, 1)]
    customers.write_text("\n".join(["id,type,x,y", "D,depot,0,0", *places]))
    past.write_text(wide(dict(zip(ids, orders.T.tolist(), strict=True))))
    given = [customers, "--capacity", 26]
    solve = ["solve", *given, "--history", past, "--iterations", 300, "--workers", 1]
    evaluate = ["evaluate", customers, result, "--capacity", 26, "--back-test", past]

    svrp(*solve, "--weekdays", "mon-fri", "--hold-out", 5, "--out", result)
    days = json.loads(svrp(*evaluate, "--json").stdout)["real_days"]
    assert [day["day"] for day in days] == [f"2026-03-{day}" for day in range(23, 28)]
    assert [day["ordered"] for day in days] == orders[21:26].sum(axis=1).tolist()

    assert "In-sample" in svrp(*solve, "--resample", "--out", result).stdout
    assert "did not shape the plan" in svrp(*evaluate, status=2).stderr


def test_aucklands_files_give_a_plan_for_all_stores(public_data, tmp_path):
    def file(name):
        return public_data / "auckland" / f"Woolworths{name}.csv"

    svrp(
        *("solve", file("Locations"), "--depot", "Distribution Centre Auckland", "--capacity", 26),
        *("--history", file("Demands"), "--distances", file("Distances")),
        *("--durations", file("TravelDurations"), "--distance-unit", "m", "--duration-unit", "s"),
        *("--iterations", 1000, "--workers", 1, "--out", tmp_path / "result.json"),
    )
    result = json.loads((tmp_path / "result.json").read_text())
    routes = result["plans"][result["recommended"]]["routes"]
    assert len({stop for route in routes for stop in route["stops"]}) == 65
    assert len(result["problem"]["uncertainty"]["demand"]["history"]["labels"]) == 24  # no Sundays
    airport = result["problem"]["customers"][0]
    assert (airport["demand"], airport["order_probability"]) == (pytest.approx(161 / 24, 1e-4), 1)
