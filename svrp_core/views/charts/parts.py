"""What the charts have in common."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go
from plotly.basedatatypes import BaseTraceType

from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import Objective
from svrp_core.views import palette
from svrp_core.views.text import escaped
from svrp_core.views.words import LABELS, axis_title, with_unit

_LONGEST_LABEL = 28
RECOMMENDED_MARK: dict[str, Any] = {"color": palette.RECOMMENDED, "size": 18, "symbol": "star"}
BASELINE_MARK: dict[str, Any] = {"color": palette.BASELINE, "size": 13, "symbol": "diamond"}


def figure(traces: Sequence[BaseTraceType], height: int, **layout: Any) -> go.Figure:
    usual = {
        "height": height,
        "margin": {"l": 0, "r": 10, "t": 10, "b": 0},
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "hovermode": "closest",
        "modebar": {"color": palette.GREY, "activecolor": palette.BLUE},
    }
    return go.Figure(list(traces), usual | layout)


def small_figure(traces: Sequence[BaseTraceType], height: int, across: str, up: str) -> go.Figure:
    """A picture beside a form, without zoom. Escape the titles."""
    x, y = ({"title": title, "fixedrange": True} for title in (across, up))
    return figure(traces, height, xaxis=x, yaxis=y, margin={"l": 0, "r": 0, "t": 5, "b": 0})


def axis(problem: Problem, objective: Objective, label: str = "") -> dict[str, Any]:
    whole = {"dtick": 1} if objective == "vehicles" else {"tickformat": ",~r"}
    return {"title": escaped(axis_title(problem, objective, label)), **whole}


def rows_axis(names: Sequence[str]) -> dict[str, Any]:
    """Row i from the top has the name i. Names can repeat or be numbers, so they aren't values."""
    return {
        "tickvals": list(range(len(names))),
        "ticktext": [short_label(name) for name in names],
        "range": [len(names) - 0.5, -0.5],
        "showgrid": False,
        "zeroline": False,
    }


def short_label(name: str) -> str:
    return escaped(name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…")


def hover(title: str, lines: Sequence[str]) -> str:
    return "<br>".join([f"<b>{escaped(title)}</b>", *map(escaped, filter(None, lines))])


def figures_hover(problem: Problem, title: str, figures: Mapping[Objective, float]) -> str:
    return hover(title, [f"{LABELS[o]}: {with_unit(problem, o, v)}" for o, v in figures.items()])


def day_cost_axis(problem: Problem) -> dict[str, Any]:
    return axis(problem, "cost", "Cost of a day") | {"showgrid": True}


def budget_line(budget: float) -> dict[str, object]:
    label = {"text": "Budget", "textposition": "end", "textangle": 0, "xanchor": "left"}
    line = {"color": palette.GREY, "dash": "dot", "width": 1.5}
    ends = {"x0": budget, "x1": budget, "y0": 0, "y1": 1, "yref": "paper"}
    return {"type": "line", "line": line, "label": label | {"yanchor": "top"}, **ends}
