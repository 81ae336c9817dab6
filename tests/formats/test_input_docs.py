"""The examples of docs/input.md load, and say the truth."""

import re

import pytest

from svrp_core.model.costs import Costs, Rules
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.uncertainty import Uncertainty
from svrp_core.site_files import SITE


def examples(language):
    text = (SITE / "docs" / "input.md").read_text("utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_the_table_and_both_matrices(load):
    table, square, pairs = examples("csv")
    for matrix in (square, pairs):
        distances = load(table, distances=matrix).problem.travel.matrices.distances
        assert distances[1].tolist() == pytest.approx([9.4, 0, 3.2])


def test_the_settings_are_the_defaults(load):
    problem = load(examples("csv")[0], settings=examples("toml")[0]).problem
    assert (problem.fleet, problem.costs, problem.rules) == ((VehicleKind(),), Costs(), Rules())
    travel = problem.uncertainty.travel.replace(rush_hours=())
    assert problem.uncertainty.replace(travel=travel) == Uncertainty()


def test_the_benchmark_files(load):
    assert len(load(examples("vrplib")[0]).problem.customers) == 2
    assert load(examples("solomon")[0]).problem.customers[0].window_end == 967
