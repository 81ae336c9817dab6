"""Bad values get a message that names the place and, where there is one, the remedy."""

import pytest

from svrp_core.model.base import InputError
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.model.settings import with_settings
from tests.reference.builders import bare_problem, plan_of


def message(action, *arguments, **named):
    with pytest.raises(InputError) as error:
        action(*arguments, **named)
    return str(error.value)


def travel(**values):
    return {"uncertainty": {"travel": values}}


def rush(start, end):
    return {"start": start, "end": end, "speed": 0.5}


def matrix(distances, ids=("0", "1")):
    return {"travel": {"matrices": {"ids": ids, "distances": distances}}}


def history(**values):
    return {"uncertainty": {"demand": {"history": {"ids": ["1"]} | values}}}


@pytest.mark.parametrize(
    ("customer", "words"),
    [
        ({"demand": -1}, ["customers.2.demand", "-1"]),
        ({"demand": float("nan")}, ["customers.2.demand", "finite"]),
        ({"demand": "many"}, ["customers.2.demand", "'many'"]),
        ({"demand": 1e13}, ["customers.2.demand"]),
        ({"order_probability": 50}, ["customers.2.order_probability", "50"]),
        ({"demnd": 1}, ["customers.2.demnd", "Did you mean demand?"]),
        ({"lat": 91, "lon": 0}, ["customers.2.lat", "90"]),
        ({"y": None}, ["'2'", "Give both"]),
        ({"x": None, "y": None}, ["No location for '2'"]),
        ({"window_start": 600, "window_end": 500}, ["'2'", "ends before it starts"]),
        ({"id": "1"}, ["Repeated id: '1'"]),
        ({"id": "0"}, ["Repeated id: '0'"]),
    ],
)
def test_a_bad_customer(customer, words):
    text = message(bare_problem, {}, customer)
    assert [word for word in words if word not in text] == []


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"flet": {}}, ["flet is not a setting", "fleet"]),
        ({"fleet": {"capasity": 5}}, ["Did you mean capacity?"]),
        ({"fleet": {"capacity": 0}}, ["capacity", "not 0"]),
        ({"fleet": {"depot": "north"}}, ["'north'", "Choose from '0'"]),
        ({"fleet": [{}, {}]}, ["Repeated vehicle kind: 'van'"]),
        ({"rules": {"when_short": "cry"}}, ["rules.when_short", "'refill_early'", "'cry'"]),
        ({"uncertainty": 5}, ["uncertainty", "5"]),
        ({"uncertainty": {"demand": {"distribution": "history"}}}, ["Load a history"]),
        (history(orders=[[1, 2]]), ["one order size for each id"]),
        (history(orders=[[1], [2]], probabilities=[0.5, 0.4]), ["add up to 1"]),
        (travel(distribution="uniform", spread=0.6), ["negative times"]),
        (travel(rush_hours=[rush(1400, 60)]), ["rush_hours.1", "Split it at midnight"]),
        (travel(rush_hours=[rush(50, 90), rush(0, 60)]), ["overlap"]),
        (travel(rush_hours=[{"start": 1, "end": 2}]), ["rush_hours.1.speed is missing"]),
        (matrix([[0, -1], [1, 0]]), ["travel.matrices.distances", "0 or more"]),
        (matrix([[0, 1]]), ["a row and a column for each id"]),
        (matrix([[0, 1], [1, 0]], ids=("0", "7")), ["matrices lack '1'"]),
        (matrix("AAAA"), ["damaged"]),
    ],
)
def test_bad_settings(settings, words):
    text = message(with_settings, bare_problem({}), settings, "mine.toml")
    assert [word for word in words if word not in text] == []
    assert text.startswith("mine.toml: ")


def test_every_fault_is_listed_at_once():
    text = message(bare_problem, {"demand": -1}, {}, {"priority": 0})
    assert "customers.1.demand" in text
    assert "customers.3.priority" in text


def test_an_unknown_model_lists_the_known_ones():
    assert "poisson" in message(with_settings, bare_problem({}), {"model": "poison"})


@pytest.mark.parametrize("content", [None, [], "text", {}])
def test_content_of_the_wrong_kind(content):
    assert message(Problem.parse, content, "saved.json").startswith("saved.json: ")


@pytest.mark.parametrize(
    ("settings", "word"),
    [
        ({"objectives": ["cost", "cost"]}, "twice"),
        ({"objectives": ["speed"]}, "'speed'"),
        ({"risk": -1}, "risk"),
        ({"days": 1}, "days"),
        ({"time_limit": 0}, "time_limit"),
        ({"targets": {"on_time": 95}}, "targets.on_time"),
    ],
)
def test_bad_search_settings(settings, word):
    assert word in message(SearchSettings.parse, settings)


def test_bad_plans():
    problem = bare_problem({}, {}, fleet=[{"name": "van"}, {"name": "e-bike"}])
    assert "Route 2 stops at '0', '9'" in message(plan_of([1], [0, 9]).check_stops, problem)
    assert "visits '1' twice" in message(plan_of([1, 2], [1]).check_stops, problem)
    assert "2 stops have 1 waits" in message(
        Plan.parse, {"routes": [{"stops": [1, 2], "waits": [3]}]}
    )
    assert "van-1, e-bike-1" in message(problem.kind_of, "lorry-1")
    assert problem.kind_of("e-bike-12") == problem.kind_of("e-bike") == 1
