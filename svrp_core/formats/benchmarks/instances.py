"""From the values of a VRPLIB or Solomon file to places and a problem."""

from collections.abc import Sequence
from typing import Any

from svrp_core.formats.reading import Reading, too_many_customers
from svrp_core.model.base import InputError
from svrp_core.model.places import Customer, Depot, Place
from svrp_core.model.problem import MOST_CUSTOMERS, Benchmark, Problem
from svrp_core.model.settings import with_settings
from svrp_core.model.travel import Travel


def new_place(place_id: str, fields: dict[str, float], is_depot: bool) -> Place:
    if not is_depot:
        return Customer.parse(fields | {"id": place_id})
    if fields.get("demand") or fields.get("service_minutes"):
        raise InputError("a depot's demand or service time is not supported. Make it 0.")
    return Depot.parse(
        {k: v for k, v in fields.items() if k in Depot.model_fields} | {"id": place_id}
    )


def new_reading(
    name: str,
    title: str,
    places: Sequence[Place],
    kinds: list[dict[str, Any]],
    facts: Benchmark,
    travel: Travel,
) -> Reading:
    reading = Reading(name, tuple(places))
    if len(reading.customers) > MOST_CUSTOMERS:
        raise too_many_customers(name)
    values = {
        "name": title,
        "depots": reading.depots,
        "customers": reading.customers,
        "fleet": [kind | {"count": None} for kind in kinds],
        "travel": travel,
        "benchmark": facts,
        "stated": sorted({f"fleet.{key}" for kind in kinds for key in kind} - {"fleet.count"}),
    }
    problem = Problem.parse(values, name)
    if any(kind.reloads for kind in problem.fleet):  # the depot's service time, which is 0
        problem = with_settings(problem, {"uncertainty": {"service": {"refill_minutes": 0}}})
    return Reading.of(name, problem)
