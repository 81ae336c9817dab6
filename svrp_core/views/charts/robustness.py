"""Figure 10 of Cheong, Tan, Liu and Xu: how far test days exceed what each run promised."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from svrp_core.decision.stress import Promises
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import Metric
from svrp_core.views import palette
from svrp_core.views.charts.parts import figure, short_label
from svrp_core.views.text import escaped
from svrp_core.views.words import axis_title

ON_AVERAGES = "Plans on averages"


def robustness_chart(
    problem: Problem, metric: Metric, runs: Mapping[str, Promises], days: int
) -> go.Figure:
    """A box spans one run's plans on one of the first `days` test days."""
    traces = []
    for number, (name, promises) in enumerate(runs.items()):
        plans = len(promises.promised)
        reference = name == ON_AVERAGES
        colour = palette.BASELINE if reference else palette.route_colour(number)
        traces.append(
            go.Box(
                x=np.tile(np.arange(1, days + 1), plans),
                y=promises.increase[:, :days].ravel(),
                name=short_label(name),
                marker={"color": colour, "symbol": "diamond" if reference else "cross", "size": 8},
                boxpoints="all" if reference else "outliers",
                pointpos=0,
                jitter=0,
                yhoverformat=",.4~r",
            )
        )
    title = escaped(axis_title(problem, metric, f"Increase in {metric}"))
    up = {"title": title, "zeroline": True, "zerolinecolor": palette.GREY, "rangemode": "tozero"}
    days_axis = {"title": "Test day", "dtick": 1}
    return figure(traces, 320, xaxis=days_axis, yaxis=up, boxmode="group", showlegend=True)
