"""Orders against capacity. Rows line up with the timeline's."""

from collections.abc import Sequence
from itertools import accumulate

import plotly.graph_objects as go

from svrp_core.decision.replay import RouteDay
from svrp_core.decision.stops import Band, RouteFigures
from svrp_core.model.problem import Problem
from svrp_core.views import palette
from svrp_core.views.charts import figure, hover, rows_axis
from svrp_core.views.text import escaped
from svrp_core.views.timeline_chart import band_traces, day_marks, rows_height
from svrp_core.views.words import number


def stops_load(
    problem: Problem, route: RouteFigures, colour: str, day: RouteDay | None = None
) -> go.Figure:
    """All that has been ordered up to each stop."""
    bands = [None, *(stop.delivered for stop in route.stops), None]
    that_day = {}
    if day:
        orders = {visit.id: visit.order for visit in day.visits}
        that_day = dict(enumerate(accumulate(orders.get(stop.id, 0) for stop in route.stops), 1))
    rows = len(bands)
    return _loads(
        problem, "Ordered so far", bands, [colour] * rows, [route.capacity] * rows, that_day
    )


def routes_load(
    problem: Problem, routes: Sequence[RouteFigures], days: Sequence[RouteDay] = ()
) -> go.Figure:
    colours = [palette.route_colour(index) for index in range(len(routes))]
    that_day = {row: sum(visit.order for visit in day.visits) for row, day in enumerate(days)}
    bands, capacities = [route.load for route in routes], [route.capacity for route in routes]
    return _loads(problem, "Ordered", bands, colours, capacities, that_day)


def _loads(
    problem: Problem,
    title: str,
    bands: Sequence[Band | None],
    colours: Sequence[str],
    capacities: Sequence[float | None],
    that_day: dict[int, float],
) -> go.Figure:
    unit = problem.units.load
    texts = [
        hover(title, [f"{number(band.low)} to {number(band.high)} {unit}"]) if band else ""
        for band in bands
    ]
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
    loads = {"title": escaped(f"{title} ({unit})"), "range": [0, 1.05 * max(values) or 1]}
    rows = rows_axis([""] * len(bands))
    return figure(traces, rows_height(len(bands)), xaxis=loads | {"showgrid": True}, yaxis=rows)
