"""When vehicles arrive: one route stop by stop, or all routes from departure to return."""

import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from svrp_core.decision.replay import RouteDay
from svrp_core.decision.stops import Band, RouteFigures
from svrp_core.decision.trips import vehicle_kind
from svrp_core.model.problem import Problem
from svrp_core.views import palette
from svrp_core.views.charts.bands import band_traces, bars, day_marks, mark_reloads, rows_height
from svrp_core.views.charts.parts import figure, hover, rows_axis
from svrp_core.views.sentences.stops import (
    between,
    end_words,
    moment,
    start_words,
    stop_lines,
    trips_line,
    window_of,
)
from svrp_core.views.words import labels

_TICK_STEPS = (5, 10, 15, 30, 60, 120, 240, 360, 720, 1440)
_MOST_TICKS = 9


def stops_timeline(
    problem: Problem, route: RouteFigures, colour: str, day: RouteDay | None = None
) -> go.Figure:
    """Arrival bands against the windows. `day` adds one day's arrivals."""
    label, places = labels(problem), {place.id: place for place in problem.places}
    departure = route.route.departure or 0
    names = [f"{number}. {label[stop.id]}" for number, stop in enumerate(route.stops, 1)]
    names = [start_words(problem, route.route), *names, end_words(problem, route.route)]
    bands = [Band(*[departure] * 3), *(stop.arrival for stop in route.stops), route.back]
    lines = [
        [moment(problem, departure)],
        *([window_of(problem, places[s.id]), *stop_lines(problem, s)] for s in route.stops),
        [between(problem, route.back)],
    ]
    texts = [hover(name, about) for name, about in zip(names, lines, strict=True)]
    first, last = departure, max(route.back.high, day.back if day else 0)
    margin = 0.08 * (last - first) + 1
    first, last = first - margin, last + margin
    windows = {
        row: (max(place.window_start or first, first), min(place.window_end or last, last))
        for row, place in enumerate((places[stop.id] for stop in route.stops), 1)
        if window_of(problem, place)
    }
    traces = [bars("Window", windows, palette.translucent(palette.GREY, 0.3), 0.8)]
    traces += band_traces("Arrival on 9 days in 10", bands, [colour] * len(bands), texts)
    row_of = {stop.id: row for row, stop in enumerate(route.stops, 1)}
    traces += _breaks({row_of[s]: span for s, span in _rest(problem, route, day).items()})
    if day:
        times = {row_of[visit.id]: visit.arrival for visit in day.visits}
        traces.append(day_marks(times | {len(names) - 1: day.back}))
    return mark_reloads(_timeline(problem, traces, names, first, last), route)


def routes_timeline(
    problem: Problem, routes: Sequence[RouteFigures], days: Sequence[RouteDay] = ()
) -> go.Figure:
    names = [route.route.vehicle for route in routes]
    colours = [palette.route_colour(index) for index in range(len(routes))]
    out = {row: (route.route.departure or 0, route.back.low) for row, route in enumerate(routes)}
    texts = [_route_hover(problem, route) for route in routes]
    traces = [bars("On the road", out, [palette.translucent(c, 0.3) for c in colours], 0.5)]
    rests = (_rest(problem, route, days[row] if days else None) for row, route in enumerate(routes))
    traces += _breaks({row: span for row, rest in enumerate(rests) for span in rest.values()})
    traces += band_traces("End on 9 days in 10", [r.back for r in routes], colours, texts)
    if days:
        traces.append(day_marks({row: day.back for row, day in enumerate(days)}))
    first = min(departure for departure, _ in out.values())
    last = max([route.back.high for route in routes] + [day.back for day in days])
    margin = 0.03 * (last - first) + 1
    return _timeline(problem, traces, names, first - margin, last + margin)


def _route_hover(problem: Problem, figures: RouteFigures) -> str:
    route = figures.route
    lines = [
        f"{start_words(problem, route)}: {moment(problem, route.departure or 0)}",
        trips_line(route),
        f"{end_words(problem, route)}: {between(problem, figures.back)}",
    ]
    return hover(route.vehicle, lines)


def _rest(
    problem: Problem, route: RouteFigures, day: RouteDay | None
) -> dict[str, tuple[float, float]]:
    """About when the driver rests, by the stop before: on that day, or else on most days."""
    if day:
        starts = {visit.id: visit.start for visit in day.visits if visit.id == day.rest}
    else:
        usual = max(route.stops, key=lambda stop: stop.rest)
        is_usual = sum(stop.rest for stop in route.stops) >= 0.5
        starts = {usual.id: usual.start.median} if is_usual and usual.start else {}
    if not starts:
        return {}
    [(stop, start)] = starts.items()
    customer = next(customer for customer in problem.customers if customer.id == stop)
    unloading = problem.uncertainty.service.minutes_per_unit * customer.demand
    begins = start + problem.service_minutes(customer) + unloading
    return {stop: (begins, begins + vehicle_kind(problem, route.route).break_minutes)}


def _breaks(spans: dict[int, tuple[float, float]]) -> list[go.Bar]:
    hatched = {"pattern": {"shape": "/", "size": 5, "solidity": 0.5}}
    return [bars("Break", spans, palette.GREY, 0.6).update(marker=hatched)] if spans else []


def _timeline(
    problem: Problem, traces: Sequence[Any], names: Sequence[str], first: float, last: float
) -> go.Figure:
    times: dict[str, Any] = {"range": [first, last], "showgrid": True, "title": "Minute"}
    step = next((step for step in _TICK_STEPS if (last - first) / step <= _MOST_TICKS), None)
    if step and not problem.benchmark:
        ticks = list(range(math.ceil(max(first, 0) / step) * step, int(last) + 1, step))
        texts = [moment(problem, tick) for tick in ticks]
        times |= {"tickvals": ticks, "ticktext": texts, "title": "Time of day"}
    height = rows_height(len(names))
    return figure(traces, height, xaxis=times, yaxis=rows_axis(names), barmode="overlay")
