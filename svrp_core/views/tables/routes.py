"""Tables of a plan's routes and stops."""

from collections.abc import Sequence

from svrp_core.decision.replay import RouteDay
from svrp_core.decision.stops import RouteFigures
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.views.sentences.stops import between, mishaps, moment
from svrp_core.views.tables import Row
from svrp_core.views.words import chance, with_interval


def route_rows(problem: Problem, routes: Sequence[RouteFigures]) -> list[Row]:
    reloads = any(route.route.reloads for route in routes)
    return [
        {
            "Vehicle": route.route.vehicle,
            "Stops": len(route.stops),
            **({"Trips": len(route.route.reloads) + 1} if reloads else {}),
            "Cost": with_interval(problem, "cost", route.cost),
            "Days late": chance(route.late),
            "Days short": chance(route.short),
        }
        for route in routes
    ]


def stop_rows(problem: Problem, route: RouteFigures, day: RouteDay | None) -> list[Row]:
    places = {place.id: place for place in problem.places}
    visits = {visit.id: visit for visit in day.visits} if day else {}
    rows, trip = [], 1
    for position, stop in enumerate(route.stops, 1):
        row: Row = {"Stop": f"{position}. {places[stop.id].label}"}
        trip += stop.id in route.route.reloads
        row |= {"Trip": trip} if route.route.reloads else {}
        if day is None:
            row["Arrives"] = between(problem, stop.arrival) if stop.arrival else "never orders"
            row |= {"Late": chance(stop.late), "Short": chance(stop.short)}
        elif visit := visits.get(stop.id):
            events = filter(None, [mishaps(visit), "then the break" * (stop.id == day.rest)])
            row |= {"Arrives": moment(problem, visit.arrival), "This day": ", ".join(events)}
        else:
            row |= {"Arrives": "", "This day": "no order"}
        rows.append(row)
    return rows


def unserved_rows(problem: Problem, plan: Plan) -> list[Row]:
    """The most important come first."""
    customers = {customer.id: customer for customer in problem.customers}
    return [
        {"Customer": customers[u.id].label, "Priority": customers[u.id].priority, "Why": u.reason}
        for u in sorted(plan.unserved, key=lambda u: -customers[u.id].priority)
    ]
