from pathlib import Path

import pytest

from svrp_core.formats.results import read_result

ORDERS = "id,type,x,y,demand\nD,depot,0,0,\na,,9,0,4\nb,,9,3,4\nc,,-9,0,4\nnew,,-9,2,1\n"


@pytest.mark.parametrize(
    "old",
    [
        "vehicle,id\nvan-1,a\nvan-1,gone\nvan-1,c\nvan-2,b",
        '{"routes": [["a", "gone", "c"], ["b"]]}',
    ],
)
def test_a_replan_keeps_vehicles_and_says_what_moved(svrp, old):
    Path("orders.csv").write_text(ORDERS)
    Path("old").write_text(old)
    words = "solve orders.csv --start old --out new.json --iterations 50 --workers 1 --days 200"
    printed = svrp(*words.split()).out
    van_of = {s: r.vehicle for r in read_result("new.json").best.routes for s in r.stops}
    assert [van_of[stop] for stop in "abc"] == ["van-1", "van-2", "van-1"]
    assert "1 stop added" in printed
    assert "No stop changed vehicle." in printed
    assert "Cancelled gone van-1, stop 2" in " ".join(printed.split())
    assert "--start" in svrp("solve", "orders.csv", "--move", "all", status=2).err


def test_routes_show_reloads_and_breaks(svrp):
    Path("orders.csv").write_text(ORDERS)
    Path("plan.csv").write_text("van,id\n1,a\n1,b\n1,D\n1,c\n1,new")
    Path("s.toml").write_text("[fleet]\nreloads = 1\nbreak_after = 1\nends_at_last_stop = true")
    printed = svrp("evaluate", "orders.csv", "plan.csv", "--settings", "s.toml", "--days", 200).out
    assert "a, [usual break, 30 min], b, [reload], c, new, [ends there]" in printed
    shown = svrp("check", "orders.csv", "--settings", "s.toml").out
    assert "van: reloads 1, ends_at_last_stop yes, break_after 1" in shown
