import json

import numpy as np
import pytest

from benchmarks.__main__ import main
from benchmarks.assembly import day_loops
from benchmarks.checker import Checker
from benchmarks.rival import Buffer, rival_plan
from benchmarks.suites.scheffermann import _Case, _class_row
from benchmarks.tables import markdown_table
from tests.reference.builders import plain_problem, plan_of

# One vehicle holds both orders, whose Poisson mean is 2 lots in all.
TINY = """NAME : tiny
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 50
NODE_COORD_SECTION
1 0 0
2 10 0
3 20 0
DEMAND_SECTION
1 0
2 1
3 1
DEPOT_SECTION
1
-1
EOF
"""


def test_the_command_measures_a_data_folder_and_reports_a_miss(tmp_path, capsys):
    (tmp_path / "vrpsd").mkdir()
    (tmp_path / "vrpsd/tiny.vrp").write_text(TINY)
    (tmp_path / "vrpsd/reference.csv").write_text("instance,value\ntiny,32.00\n")
    out = tmp_path / "out.json"
    assert main([str(tmp_path), "--only", "poisson", "--scale", "0.02", "--out", str(out)]) == 0

    [[row]] = json.loads(out.read_text())["suites"]["poisson"]["tables"]
    assert (row["ours"], row["gap %"], row["PyVRP gap %"]) == pytest.approx((40, 25, 25))
    assert "| 0 of 1 | missed |" in capsys.readouterr().out
    assert main([str(tmp_path), "--only", "x"]) == 2
    assert "reference.csv" in capsys.readouterr().err


def test_the_checker_finds_each_broken_rule():
    problem = plain_problem(
        {"demand": 6},
        {"demand": 6, "window_end": 25},
        {},
        fleet={"capacity": 10, "count": 2, "route_limit": 65},
        rules={"windows": "hard"},
    )
    faults = Checker(problem).faults
    assert faults(plan_of([1], [2, 3])) == []
    assert faults(plan_of([1], [2])) == ["3 is served 0 times"]
    assert faults(plan_of([1, 3], [2, 3])) == ["3 is served 2 times"]
    assert faults(plan_of([1, 2], [3])) == ["route 1 carries 12 of 10"]
    assert faults(plan_of([1], [2], [3])) == ["3 vehicles of van are used, of 2"]
    assert faults(plan_of([1], [3, 2])) == ["route 2 misses the window of 2 by 15.000"]
    assert faults(plan_of([1, 3], [2], departure=1))[0].startswith("route 1 leaves at 1")
    assert faults(plan_of([1], [2, 3], [0])) == ["0 is no customer"]
    slow = plan_of([2, 3], waits=(0, 10)).routes[0]
    assert Checker(problem).route_faults(slow) == ["takes 70.000, over the limit of 65"]


def test_pyvrp_weighs_pay_against_vehicles_and_its_plans_can_be_cached(tmp_path):
    """One route stands waiting for 140 minutes, which costs 56."""

    def routes(cost_per_vehicle):
        problem = plain_problem(
            {"window_end": 10},
            {"x": -10, "window_start": 170},
            fleet={"pay_per_hour": 24, "cost_per_vehicle": cost_per_vehicle},
            rules={"departure": "free"},
        )
        plan = rival_plan(problem, Buffer(), 0.1, 0, tmp_path)
        assert rival_plan(problem, Buffer(), 0.1, 0, tmp_path) == plan
        return len(plan.routes)

    assert (routes(50), routes(60)) == (2, 1)
    assert len(list(tmp_path.glob("*.json"))) == 2


def test_scalar_loops_do_not_pass_for_vectorised_ones():
    loop = ".LBB0_1:\n\tvmul{0} %ymm0\n\tvmax{0} %ymm0\n\tvround{0} %ymm0\n\tjne\t.LBB0_1\n"
    assert day_loops(loop.format("ps")).vectorised
    assert not day_loops(loop.format("ss")).vectorised
    assert not day_loops(loop.format("ps").replace("jne\t.LBB0_1", "retq")).vectorised


def test_tables_align_numbers_and_escape_bars():
    table = markdown_table([{"name": "a|b", "cost": 1234.5, "gap %": -1e-9, "met": True}])
    assert table.splitlines()[1:] == [
        "| --- | --: | --: | --- |",
        r"| a\|b | 1,234.50 | 0.000 | yes |",
    ]


def test_one_weight_must_serve_a_whole_class():
    front, other = np.array([[100, 9], [110, 1], [150, 0.0]]), np.array([[200, 4], [201, 1.0]])
    cases = [_Case("R101", front, front, front[:1], []), _Case("R102", other, other, other, [])]
    paper = {"class": "R1", "predator_prey_distance": "156", "predator_prey_delay": "1.5"}
    row = _class_row(cases, paper)
    assert (row["distance"], row["delay"], row["dominates"]) == (155.5, 1, True)
    assert not _class_row(cases, paper | {"predator_prey_delay": "0.9"})["dominates"]
    assert [case.ratio for case in cases] == pytest.approx([1, 1])
