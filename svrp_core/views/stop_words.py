"""Stops in words and colours. The words hold users' text, so escape them."""

from collections.abc import Sequence

from svrp_core.decision.replay import RouteDay, Visit
from svrp_core.decision.stops import Band, RouteFigures, StopFigures
from svrp_core.model.assumptions import clock
from svrp_core.model.places import Place
from svrp_core.model.problem import Problem
from svrp_core.views.verdicts import chance, joined, labels
from svrp_core.views.words import counted, number

WORTH_A_WORD = 0.05  # a chance of being late or short


def moment(problem: Problem, minutes: float) -> str:
    """A benchmark's times are plain numbers."""
    return number(minutes) if problem.benchmark else clock(minutes)


def between(problem: Problem, band: Band) -> str:
    return " to ".join(dict.fromkeys(moment(problem, time) for time in (band.low, band.high)))


def window_of(problem: Problem, place: Place) -> str:
    start = f" from {moment(problem, place.window_start)}" if place.window_start else ""
    end = "" if place.window_end is None else f" until {moment(problem, place.window_end)}"
    return f"Open{start}{end}" if (start or end) and problem.rules.windows != "ignore" else ""


def stop_lines(problem: Problem, stop: StopFigures) -> list[str]:
    if stop.arrival is None:
        return ["Never orders"]
    risks = {"Late": stop.late, "Served early": stop.early, "Runs short here": stop.short}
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
