"""Each plan's cost over many days, as a box."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from svrp_core.decision.risk import cvar
from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.views import palette
from svrp_core.views.charts.parts import budget_line, day_cost_axis, figure, hover, rows_axis
from svrp_core.views.words import money


def cost_boxes(
    problem: Problem, costs: Mapping[str, Doubles], colours: Sequence[str], budget: float
) -> go.Figure:
    """Quantiles are worked out here, so that the browser gets five numbers a plan."""
    traces = []
    for row, days in enumerate(costs.values()):
        points = np.quantile(days, [0.05, 0.25, 0.5, 0.75, 0.95])[:, None].tolist()
        parts = dict(zip(("lowerfence", "q1", "median", "q3", "upperfence"), points, strict=True))
        box = go.Box(y=[row], orientation="h", width=0.5, marker_color=colours[row], **parts)
        traces.append(box.update(showlegend=False, hoverinfo="x"))
    for name, symbol, measure in (("Bad day", "diamond", cvar), ("Worst day", "x-thin", np.max)):
        values = {plan: float(measure(days)) for plan, days in costs.items()}
        marks = go.Scatter(x=list(values.values()), y=list(range(len(costs))), name=name)
        texts = [hover(plan, [f"{name}: {money(problem, cost)}"]) for plan, cost in values.items()]
        line = {"width": 2 * (symbol == "x-thin"), "color": palette.DANGER}
        marker = {"symbol": symbol, "size": 9, "color": palette.DANGER, "line": line}
        traces.append(
            marks.update(mode="markers", marker=marker, hovertext=texts, hoverinfo="text")
        )
    return figure(
        traces,
        max(280, 100 + 30 * len(costs)),
        xaxis=day_cost_axis(problem),
        yaxis=rows_axis(list(costs)),
        shapes=[budget_line(budget)],
    )
