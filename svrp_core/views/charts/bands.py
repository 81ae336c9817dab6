"""Rows of bars, which the timelines and the load charts share."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from svrp_core.decision.stops import Band, RouteFigures
from svrp_core.views import palette


def rows_height(rows: int) -> int:
    return 100 + rows * (22 if rows <= 40 else 16)


def band_traces(
    name: str, bands: Sequence[Band | None], colours: Sequence[str], texts: Sequence[str]
) -> list[Any]:
    shown = {row: band for row, band in enumerate(bands) if band}
    colour = [colours[row] for row in shown]
    medians = go.Scatter(
        x=[band.median for band in shown.values()],
        y=list(shown),
        mode="markers",
        marker={"symbol": "line-ns-open", "size": 13, "color": colour, "line": {"width": 2}},
        hovertext=[texts[row] for row in shown],
        hoverinfo="text",
        showlegend=False,
    )
    spans = {row: (band.low, band.high) for row, band in shown.items()}
    return [bars(name, spans, colour, 0.4), medians]


def day_marks(values: dict[int, float]) -> go.Scatter:
    marker = {"color": "white", "size": 8, "line": {"color": "black", "width": 1.5}}
    trace = go.Scatter(x=list(values.values()), y=list(values), mode="markers", marker=marker)
    return trace.update(name="This day", hoverinfo="skip")


def mark_reloads(chart: go.Figure, route: RouteFigures) -> go.Figure:
    """A line between the rows of two trips."""
    between_rows = [route.route.stops.index(stop) + 0.5 for stop in route.route.reloads]
    font = {"color": palette.GREY, "size": 11}
    label = {"text": "reload", "textposition": "end", "yanchor": "top", "font": font}
    line = {"color": palette.GREY, "dash": "dash", "width": 1}
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": line, "label": label}
    return chart.update_layout(shapes=[across | {"y0": y, "y1": y} for y in between_rows])


def bars(name: str, spans: dict[int, tuple[float, float]], colour: Any, width: float) -> go.Bar:
    return go.Bar(
        name=name,
        y=list(spans),
        base=[start for start, _ in spans.values()],
        x=[max(end - start, 0) for start, end in spans.values()],
        orientation="h",
        width=width,
        marker={"color": colour, "line": {"width": 0}},
        hoverinfo="skip",
    )
