"""The public functions."""

import pytest

import svrp_core
from tests.exports.results import plan_of, result_of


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


def test_a_name_in_place_of_what_it_names_is_explained(tmp_path):
    with pytest.raises(svrp_core.InputError, match=r"Problem is needed, not a str.*read_problem"):
        svrp_core.solve("grocery")
    with pytest.raises(svrp_core.InputError, match=r"Result is needed, not a str.*read_result"):
        svrp_core.export("result.json", tmp_path / "plan.csv")
