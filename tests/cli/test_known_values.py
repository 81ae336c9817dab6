"""The command against values from an independent scorer, and against a proven optimum."""

import json
from pathlib import Path

import pytest

DAYS = 100_000
ROUNDING = 0.006  # of the known values
# Sampled known values have an error of their own, taken to be as large as ours.
STANDARD_ERRORS = {True: 4, False: 4 * 2**0.5}


def test_evaluate_agrees_with_every_known_value(svrp, public_data):
    file = public_data.parent / "known_values.jsonl"
    if not file.is_file():
        pytest.skip(f"no {file}")
    cases = [json.loads(line) for line in file.read_text().splitlines()]
    assert cases
    for case in cases:
        Path("plan.json").write_text(json.dumps(case["plan"]))
        flags = ["--model", case["model"], *case["options"], "--days", DAYS, "--json"]
        scored = json.loads(svrp("evaluate", public_data / case["file"], "plan.json", *flags).out)
        for metric, known in case["expect"].items():
            found, about = scored["metrics"][metric], (case["model"], case["file"], metric)
            error = STANDARD_ERRORS["exact" in known] * found["std"] / DAYS**0.5
            assert found["mean"] == pytest.approx(known["mean"], abs=error + ROUNDING), about
            if "std" in known:
                assert found["std"] == pytest.approx(known["std"], rel=0.02), about
            if metric == "cost" and "exact" in known:
                assert scored["exact_cost"] == pytest.approx(known["mean"], abs=0.001), about


def test_solve_finds_the_poisson_optimum(svrp, public_data):
    flags = ["--model", "poisson", "--iterations", 100_000, "--workers", 1, "--out", "result.json"]
    printed = svrp("solve", public_data / "vrpsd/A-n32-k5.vrp", *flags).out
    [plan] = json.loads(Path("result.json").read_text())["plans"]
    assert plan["exact_cost"] == pytest.approx(853.60, abs=0.005)
    assert "853.60" in printed


@pytest.mark.parametrize(
    ("file", "flags", "cost"),
    [
        ("formats/vrplib/X-n101-k25.vrp", [], 27591),
        ("solomon/C101.txt", ["--rounding", "dimacs"], 827.3),
        ("formats/pyvrp/RC208.vrp", ["--rounding", "dimacs"], 776.1),
    ],
)
def test_a_published_solution_has_its_published_cost(svrp, public_data, file, flags, cost):
    files = public_data / file, (public_data / file).with_suffix(".sol")
    scored = json.loads(svrp("evaluate", *files, "--model", "deterministic", "--json", *flags).out)
    assert scored["metrics"]["cost"]["mean"] == pytest.approx(cost, abs=0.01)
    assert not scored["broken_rules"]
