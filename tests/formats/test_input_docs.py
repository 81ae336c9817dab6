"""The examples of the pages on input load, and say the truth."""

import re

import pytest

from svrp_core.model.costs import Costs, Rules
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.uncertainty import Uncertainty
from svrp_core.site_files import SITE


def examples(language, page="input"):
    text = (SITE / "docs" / f"{page}.md").read_text("utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_the_table_and_both_matrices(load):
    table, square, pairs = examples("csv")
    for matrix in (square, pairs):
        distances = load(table, distances=matrix).problem.travel.matrices.distances
        assert distances[1].tolist() == pytest.approx([9.4, 0, 3.2])


def test_the_settings_are_the_defaults(load):
    problem = load(examples("csv")[0], settings=examples("toml", "settings")[0]).problem
    assert (problem.fleet, problem.costs, problem.rules) == ((VehicleKind(),), Costs(), Rules())
    travel = problem.uncertainty.travel.replace(rush_hours=())
    assert problem.uncertainty.replace(travel=travel) == Uncertainty()


def test_the_benchmark_files(load):
    assert len(load(examples("vrplib", "benchmark-files")[0]).problem.customers) == 2
    assert load(examples("solomon", "benchmark-files")[0]).problem.customers[0].window_end == 967


def test_the_lock(load):
    problem = load(examples("csv")[0], settings=examples("toml", "settings")[1]).problem
    assert [(lock.stops, lock.keeps) for lock in problem.locks] == [(("007", "008"), "start")]


def test_the_three_layouts_of_a_history_and_the_other_tables(load):
    table = "id,type,x,y\nD,depot,0,0\n17,,1,1\n18,,2,2\n"
    *layouts, scenarios, trips = examples("csv", "history")
    for text in layouts:
        past = load(table, history=text).problem.uncertainty.demand.history
        assert past.orders == ((4, 7), (5, 0))
    assert load(table, history=scenarios).problem.in_sample
    travel = load(table, trips=trips).problem.uncertainty.travel
    assert travel.level == pytest.approx(104 / 93, abs=1e-4)
