"""The commands, called in this process."""

import json
from dataclasses import fields
from pathlib import Path

import pytest

from svrp_core.cli.flags import InputFlags
from svrp_core.exports import KINDS
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.results import read_result, result_bytes
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator
from tests.exports.results import HOSTILE, hostile_result, plan_of, result_of

QUICK = ("--iterations", 2000, "--workers", 1, "--days", 2000)
SHOPS = """id,type,name,lat,lon,demand,window_end
D,depot,Yard,52.0,4.3,,
007,customer,[bold]Żabka[/] :smile:,52.1,4.3,6,
b,customer,\x1b[31mRed,52.1,4.4,6,06:05
c,customer,=1+1,52.0,4.4,6,
"""


@pytest.fixture(autouse=True)
def _files(svrp):
    Path("shops.csv").write_text(SHOPS, encoding="utf-8")
    Path("plan.json").write_text('{"routes": [{"stops": ["007", "b"]}]}')


def routes_of(printed):
    return [route["stops"] for route in json.loads(printed)["routes"]]


def test_every_load_option_has_a_flag():
    assert {field.name for field in fields(InputFlags)} == LoadOptions.model_fields.keys()


def test_check_shows_the_columns_and_keeps_names_as_text(svrp):
    printed = svrp("check", "shops.csv").out
    assert "1 depot and 3 customers" in printed
    assert "from 'window_end'" in printed
    assert "[bold]Żabka[/] :smile:" in printed
    assert "\x1b" not in printed


def test_check_as_json_follows_the_column_flags(svrp):
    understood = json.loads(svrp("check", "shops.csv", "--json", "--columns", "demand=").out)
    assert understood["depots"][0]["id"] == "D"
    assert [(c["id"], c["demand"]) for c in understood["customers"]] == [
        ("007", 0),
        ("b", 0),
        ("c", 0),
    ]


def test_evaluate_says_all_that_is_wrong_with_a_plan(svrp):
    flags = ["--capacity", 10, "--on-time-target", 0.9, "--stockout-target", 0.999]
    printed = svrp("evaluate", "shops.csv", "plan.json", *flags).out
    assert "=1+1 (c): not in the plan" in printed
    assert "The route of van-1 is loaded above its capacity" in printed
    assert "Met: no route short on more than 99.9% of days" in printed
    assert "every stop on time on at least 90% of days" in printed
    assert "Order sizes vary by 20%" in printed
    assert "Vehicles carry any load" not in printed
    assert " ± " in printed


def test_a_result_is_scored_on_its_reporting_days(svrp):
    ended = svrp("solve", "example-12", *QUICK, "--seed", 5, "--out", "result.json")
    result = read_result("result.json")
    rows = [line.split() for line in ended.out.splitlines() if line.endswith("recommended")]
    assert [row[0] for row in rows] == [str(result.recommended)]
    assert "Searching" in ended.err
    assert "Searching" not in ended.out

    ended = svrp("evaluate", "example-12", "result.json", "--json", "--seed", 5, "--days", 2000)
    cost = json.loads(ended.out)["metrics"]["cost"]["mean"]
    assert "Note" not in ended.err
    assert cost == pytest.approx(result.best.risk.mean, rel=1e-9)
    simulator = Simulator(result.problem)
    for purpose in Purpose:
        [outcome] = simulator.run([result.best], simulator.days(2000, 5, purpose))
        assert (outcome.cost.mean() == pytest.approx(cost, rel=1e-9)) == (purpose == Purpose.REPORT)


def test_flags_win_over_the_settings_file(svrp):
    Path("s.toml").write_text("[search]\nrisk = 3\nseed = 4\ntargets = {on_time = 0.5}\n")
    flags = ["--settings", "s.toml", "--risk", 0, "--stockout-target", 0.4, "--out", "r.json"]
    svrp("solve", "example-12", *QUICK, *flags, "--objectives", "cost, cvar")
    settings = read_result("r.json").settings
    assert (settings.risk, settings.seed, settings.objectives) == (0, 4, ("cost", "cvar"))
    assert (settings.targets.on_time, settings.targets.stockout) == (0.5, 0.4)


def test_evaluate_notes_that_a_result_was_for_another_problem(svrp):
    svrp("solve", "shops.csv", *QUICK, "--capacity", 10, "--out", "r.json")
    assert "differs in its fleet" in svrp("evaluate", "shops.csv", "r.json").err


def test_plan_counts_from_0_and_defaults_to_the_recommended(svrp):
    problem = hostile_result().problem
    result = result_of(problem, plan_of(["007"]), plan_of(["7"]))
    Path("r.json").write_bytes(result_bytes(result))
    printed = svrp("export", "r.json", "--to", "a.json").out
    assert "Wrote plan 1, the recommended one, to a.json" in printed
    assert 'calls it "Plan 2"' in printed
    assert routes_of(Path("a.json").read_text()) == [["7"]]
    assert "leaves out" in svrp("export", "r.json", "--to", "a.json", "--plan", 0).err
    assert routes_of(Path("a.json").read_text()) == [["007"]]
    for plan in (2, -1):
        ended = svrp("export", "r.json", "--to", "a.json", "--plan", plan, status=2)
        assert "Choose from 0 to 1" in ended.err


def test_each_extension_is_written_and_plans_read_back(svrp):
    result = hostile_result()
    Path("r.json").write_bytes(result_bytes(result))
    for extension in KINDS:
        svrp("export", "r.json", "--to", f"out.{extension.upper()}")
        assert Path(f"out.{extension.upper()}").stat().st_size
    for file in ("out.XLSX", "out.CSV", "out.JSON"):
        ended = svrp("evaluate", "r.json", file, "--json", "--days", 500, "--seed", 3)
        assert json.loads(ended.out)["risk"] == result.best.risk.model_dump()
    printed = svrp("evaluate", "r.json", "out.SOL").out
    assert all(name in printed for name in HOSTILE)


def test_a_back_test_scores_the_days_that_were_held_out(svrp):
    days = [f"2026-03-{day:02},{5 + day % 3},{4 + day % 2},6" for day in range(2, 22)]
    Path("past.csv").write_text("\n".join(["date,007,b,c", *days]))
    flags = ["--history", "past.csv", "--hold-out", 3, "--back-test", "past.csv"]
    scored = json.loads(svrp("evaluate", "shops.csv", "plan.json", *flags, "--json").out)
    assert [day["day"][-2:] for day in scored["real_days"]] == ["19", "20", "21"]
    assert "2026-03-21" in svrp("evaluate", "shops.csv", "plan.json", *flags).out


def test_the_template_can_be_checked_and_is_never_overwritten(svrp):
    svrp("template", "mine.xlsx")
    assert json.loads(svrp("check", "mine.xlsx", "--json").out)["customers"]
    assert "exists" in svrp("template", "mine.xlsx", status=2).err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("slove shops.csv", "'slove' is not a command"),
        ("--port 0", "no port 0"),
        ("--port http", "--port"),
        ("check", "INPUT"),
        ("check my shops.csv", "in quotes"),
        ("check missing.csv", "no file missing.csv"),
        ("check .", "can't be read"),
        ("check shops.csv --capacty 3", "--capacity"),
        ("check shops.csv --capacity 0", "--capacity should be greater than 0"),
        ("check shops.csv --capacity nan", "--capacity should be a finite number"),
        ("check shops.csv --vehicles 2.5", "whole number"),
        ("check shops.csv --vehicles inf", "whole number"),
        ("check shops.csv --weekdays xyz", "--weekdays: 'xyz' is not a weekday"),
        ("check shops.csv --model poison", "no model 'poison'"),
        ("check shops.csv --columns demand", "NAME=VALUE"),
        ("check shops.csv --settings missing.toml", "no file missing.toml"),
        ("solve shops.csv --time-limit -1", "--time-limit should be greater than 0"),
        ("solve shops.csv --objectives cost,speed", "--objectives should be 'cost'"),
        ("solve shops.csv --objectives cost,cost", "named twice"),
        ("solve shops.csv --algorithm best", "auto"),
        ("solve shops.csv --parameter population=5", "Parameters of auto"),
        ("solve shops.csv --algorithm moea --parameter populaton=5", "Did you mean population"),
        ("solve shops.csv --on-time-target 95", "--on-time-target should be less than 1"),
        ("solve shops.csv --out missing/r.json", "create the folder missing"),
        ("solve shops.csv --out .", "is a folder"),
        ("solve shops.csv --out plan.xlsx", "svrp export"),
        ("solve shops.csv --settings plan.json --out plan.json", "is also an input"),
        ("evaluate shops.csv", "PLAN"),
        ("evaluate shops.csv missing.sol", "no file missing.sol"),
        ("evaluate shops.csv shops.csv", "holds no plan"),
        ("evaluate shops.csv plan.json --days 1", "--days should be greater than or equal to 2"),
        ("evaluate example-12 plan.json", "not among the customers"),
        ("export plan.json --to plan.csv", "is not a result"),
        ("export plan.json", "--to"),
    ],
)
def test_bad_input_exits_with_2_before_any_search(svrp, line, message):
    ended = svrp(*line.split(), status=2)
    assert message in ended.err
    assert "Searching" not in ended.err
    assert not ended.out


def test_a_failed_export_leaves_the_old_file(svrp):
    svrp("solve", "example-12", *QUICK, "--out", "r.json")
    for name, message in (("old.gpx", "needs latitudes"), ("old.pdf", ".html, .xlsx, .csv")):
        Path(name).write_text("old")
        assert message in svrp("export", "r.json", "--to", name, status=2).err
        assert Path(name).read_text() == "old"
