"""A plan's routes and stops."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from svrp_core.decision.replay import RouteDay, Visit
from svrp_core.decision.trips import route_ends
from svrp_core.model.assumptions import clock
from svrp_core.model.locks import Keeps, Lock
from svrp_core.model.places import Place
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.views.words import chance, counted, joined, labels, number

if TYPE_CHECKING:  # the map of customers imports this module, and needs no numba
    from svrp_core.decision.stops import Band, RouteFigures, StopFigures

WORTH_A_WORD = 0.05  # a chance of being late or short
_LOCKS: dict[Keeps, str] = {
    "vehicle": "stays on {}",
    "order": "keeps its order on {}",
    "start": "among the first stops of {}",
    "route": "the whole route of {} stays as it is",
}


def moment(problem: Problem, minutes: float) -> str:
    """A benchmark's times are plain numbers."""
    return number(minutes) if problem.benchmark else clock(minutes)


def between(problem: Problem, band: Band) -> str:
    return " to ".join(dict.fromkeys(moment(problem, time) for time in (band.low, band.high)))


def window_of(problem: Problem, place: Place) -> str:
    start = f" from {moment(problem, place.window_start)}" if place.window_start else ""
    end = "" if place.window_end is None else f" until {moment(problem, place.window_end)}"
    return f"Open{start}{end}" if (start or end) and problem.rules.windows != "ignore" else ""


def start_words(problem: Problem, route: Route) -> str:
    return f"Leaves {_depot_name(problem, route_ends(problem, route)[0])}"


def end_words(problem: Problem, route: Route) -> str:
    start, end = route_ends(problem, route)
    if end is None:
        return "Done at the last stop"
    return f"{'Back' if end == start else 'Done'} at {_depot_name(problem, end)}"


def _depot_name(problem: Problem, depot: str) -> str:
    if len(problem.depots) == 1:
        return "the depot"
    return next(place.name or f"depot {depot}" for place in problem.depots if place.id == depot)


def trips_line(route: Route) -> str:
    """Empty for a route without reloads."""
    return counted(len(route.reloads) + 1, "trip") if route.reloads else ""


def route_headline(problem: Problem, figures: RouteFigures) -> str:
    route, end = figures.route, end_words(problem, figures.route)
    stops = " in ".join(filter(None, [counted(len(route.stops), "stop"), trips_line(route)]))
    depot = start_words(problem, route).removeprefix("Leaves") * (len(problem.depots) > 1)
    end = "back" if end.startswith("Back") else f"done{end.removeprefix('Done')}"
    return (
        f"{route.vehicle} leaves{depot} at {moment(problem, route.departure or 0)}, "
        f"makes {stops} and is {end} {between(problem, figures.back)}"
    )


def lock_lines(problem: Problem) -> dict[str, str]:
    """For each locked stop, the strictest lock that holds it."""
    locks = sorted(problem.locks, key=lambda lock: list(_LOCKS).index(lock.keeps))
    return {
        stop: f"Locked: {_LOCKS[lock.keeps].format(lock.vehicle)}"
        for lock in locks
        for stop in lock.stops
    }


def broken_lock_line(problem: Problem, lock: Lock) -> str:
    label = labels(problem)
    stops = joined([label[stop] for stop in lock.stops if stop in label], 3)
    kept = {
        "vehicle": f"{stops} on {lock.vehicle}",
        "order": f"{stops} in that order on {lock.vehicle}",
        "start": f"{stops} first on {lock.vehicle}",
        "route": f"the whole route of {lock.vehicle}",
    }
    return f"This breaks the lock that keeps {kept[lock.keeps]}."


def stop_lines(problem: Problem, stop: StopFigures) -> list[str]:
    if stop.arrival is None:
        return ["Never orders"]
    risks = {"Late": stop.late, "Served early": stop.early, "Runs short here": stop.short}
    risks["The driver's break follows"] = stop.rest
    lines = [f"{what} on {chance(share)} of days" for what, share in risks.items() if share]
    return [f"Arrives {between(problem, stop.arrival)}", *lines]


def mishaps(visit: Visit) -> str:
    """As in "12 min late and 1 return trip". Empty when all went as planned."""
    parts = [
        "refilled on the way" * visit.refilled,
        f"{max(visit.late_minutes, 1):,.0f} min late" * (visit.late_minutes > 0),
        counted(visit.trips, "return trip") if visit.trips else "left short" * visit.short,
    ]
    return joined(list(filter(None, parts)))


def visit_line(problem: Problem, visit: Visit) -> str:
    order = f"{number(visit.order)} {problem.units.load}"
    return ", ".join(
        filter(None, [f"This day: {moment(problem, visit.arrival)}", order, mishaps(visit)])
    )


def weak_spots(problem: Problem, routes: Sequence[RouteFigures]) -> str:
    """The stop that is most often late and the route that most often runs short."""
    late = max((stop for route in routes for stop in route.stops), key=lambda stop: stop.late)
    short = max(routes, key=lambda route: route.short)
    parts = []
    if late.late >= WORTH_A_WORD:
        parts.append(f"{labels(problem)[late.id]} is served late on {chance(late.late)} of days")
    if short.short >= WORTH_A_WORD:
        parts.append(f"{short.route.vehicle} runs short on {chance(short.short)} of days")
    if not parts:
        return "No stop is late, and no vehicle runs short, on as many as 1 day in 20."
    return f"Most at risk: {joined(parts)}."


def day_story(days: Sequence[RouteDay]) -> str:
    visits = [visit for day in days for visit in day.visits]
    counts = {
        "late stop": sum(visit.late_minutes > 0 for visit in visits),
        "return trip": sum(visit.trips for visit in visits),
        "early refill": sum(visit.refilled for visit in visits),
        "short order": sum(visit.short and not visit.trips for visit in visits),
        "cancellation": sum(len(day.route.stops) - len(day.visits) for day in days),
    }
    parts = [counted(count, noun) for noun, count in counts.items() if count]
    return f"It has {joined(parts)}." if parts else "Nobody is served late or short."


def remedies(plan: Plan) -> list[str]:
    lines = (f"{u.reason[:1].upper()}{u.reason[1:]}: {u.remedy}" for u in plan.unserved if u.remedy)
    return list(dict.fromkeys(lines))
