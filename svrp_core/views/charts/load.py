"""Each trip's orders against capacity, by load or volume. Rows line up with the timeline's."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from svrp_core.decision.replay import RouteDay
from svrp_core.decision.stops import Band, RouteFigures, so_far
from svrp_core.decision.trips import vehicle_kind, volume_per_unit
from svrp_core.model.problem import Problem
from svrp_core.views import palette
from svrp_core.views.charts.bands import band_traces, day_marks, mark_reloads, rows_height
from svrp_core.views.charts.parts import figure, hover, rows_axis
from svrp_core.views.text import escaped
from svrp_core.views.words import number


def stops_load(
    problem: Problem,
    route: RouteFigures,
    colour: str,
    day: RouteDay | None = None,
    *,
    volume: bool = False,
) -> go.Figure:
    """All that has been ordered on the trip up to each stop."""
    bands = [None, *(stop.volume if volume else stop.delivered for stop in route.stops), None]
    that_day = dict(enumerate(_that_day(problem, [day], volume)[0], 1)) if day else {}
    what = "Volume" if volume else "Ordered"
    title = _title(problem, f"{what} {'this trip' if route.route.reloads else 'so far'}", volume)
    capacities = [_capacity(problem, route, volume)] * len(bands)
    return mark_reloads(_loads(title, bands, [colour] * len(bands), capacities, that_day), route)


def routes_load(
    problem: Problem,
    routes: Sequence[RouteFigures],
    days: Sequence[RouteDay] = (),
    *,
    volume: bool = False,
) -> go.Figure:
    """A route with reloads shows its fullest trip."""
    colours = [palette.route_colour(index) for index in range(len(routes))]
    that_day = dict(enumerate(map(max, _that_day(problem, days, volume))))
    bands = [route.bulkiest if volume else route.fullest for route in routes]
    capacities = [_capacity(problem, route, volume) for route in routes]
    what = "Volume" if volume else "Ordered"
    what += ", fullest trip" * any(route.route.reloads for route in routes)
    return _loads(_title(problem, what, volume), bands, colours, capacities, that_day)


def _title(problem: Problem, what: str, volume: bool) -> str:
    return f"{what} ({problem.units.volume if volume else problem.units.load})"


def _capacity(problem: Problem, route: RouteFigures, volume: bool) -> float | None:
    return vehicle_kind(problem, route.route).volume_capacity if volume else route.capacity


def _that_day(problem: Problem, days: Sequence[RouteDay], volume: bool) -> list[list[float]]:
    per_unit = {c.id: volume_per_unit(c) if volume else 1 for c in problem.customers}
    amounts = {visit.id: visit.order * per_unit[visit.id] for day in days for visit in day.visits}
    return [
        so_far(day.route, np.array([amounts.get(stop, 0) for stop in day.route.stops])).tolist()
        for day in days
    ]


def _loads(
    title: str,
    bands: Sequence[Band | None],
    colours: Sequence[str],
    capacities: Sequence[float | None],
    that_day: dict[int, float],
) -> go.Figure:
    texts = [hover(title, [f"{number(b.low)} to {number(b.high)}"]) if b else "" for b in bands]
    traces = band_traces("On 9 days in 10", bands, colours, texts)
    if any(capacities):
        limit = go.Scatter(
            x=[capacity for capacity in capacities for _ in range(2)],
            y=[row + edge for row in range(len(bands)) for edge in (-0.5, 0.5)],
            name="Capacity",
            mode="lines",
            line={"color": palette.GREY, "dash": "dot", "width": 2},
            hoverinfo="x+name",
        )
        traces.append(limit)
    if that_day:
        traces.append(day_marks(that_day).update(showlegend=False))
    values = [*(band.high for band in bands if band), *filter(None, capacities), *that_day.values()]
    loads = {"title": escaped(title), "range": [0, 1.05 * max(values) or 1]}
    rows = rows_axis([""] * len(bands))
    return figure(traces, rows_height(len(bands)), xaxis=loads | {"showgrid": True}, yaxis=rows)
