"""The examples of docs/commands.md, and the Python API that they use."""

import re
from pathlib import Path

import pytest

import svrp_core
from svrp_core.cli.commands import app
from tests.exports.results import plan_of, result_of

MANUAL = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")


def examples(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)


def test_the_commands_run(svrp):
    [example] = examples("sh")
    printed = [svrp(*line.split()[1:]).out for line in example.splitlines()]
    assert "12 customers" in printed[-1]


def test_the_python_runs(svrp, capsys):
    for example in examples("python"):
        exec(example, {})
    assert "ci95" in capsys.readouterr().out
    assert "tanker-1" in Path("drivers.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", ["check", "solve", "evaluate", "export"])
def test_every_flag_is_in_the_manual(command):
    names = [argument.name for argument in app[command].assemble_argument_collection()]
    flags = {name for name in names if name.startswith("--")}
    assert flags
    assert flags <= set(re.findall(r"--[a-z-]+", MANUAL))


def test_every_public_name_exists_and_is_in_the_manual():
    for name in svrp_core.__all__:
        assert getattr(svrp_core, name).__name__ == name
        assert f"`{name}" in MANUAL
    assert not hasattr(svrp_core, "Simulator")


def test_the_api_raises_input_errors():
    with pytest.raises(svrp_core.InputError, match="Did you mean capacity"):
        svrp_core.read_problem("example-12", capacty=3)
    problem = svrp_core.read_problem("example-12")
    with pytest.raises(svrp_core.InputError, match="time_limit should be greater than 0"):
        svrp_core.solve(problem, time_limit=0)
    with pytest.raises(svrp_core.InputError, match="not among the customers"):
        svrp_core.evaluate(problem, plan_of(["nobody"]))


def test_doubts_about_the_input_are_warnings():
    with pytest.warns(UserWarning, match="above the largest capacity"):
        svrp_core.read_problem("example-12", capacity=1)


def test_a_foreign_plan_is_scored_before_it_is_exported(tmp_path):
    problem = svrp_core.read_problem("example-12")
    ids = [customer.id for customer in problem.customers]
    svrp_core.write_result(result_of(problem, plan_of(ids)), tmp_path / "result.json")
    result, own = svrp_core.read_result(tmp_path / "result.json"), plan_of(ids[:6], ids[6:])
    svrp_core.export(result, tmp_path / "own.json", own)
    exported = svrp_core.ScoredPlan.model_validate_json((tmp_path / "own.json").read_bytes())
    assert exported == svrp_core.evaluate(problem, tmp_path / "own.json", days=500, seed=3)
    assert len(exported.routes) == 2
