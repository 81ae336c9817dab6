"""Parallel coordinates. Each plan is a line trace, since plotly's own chart reports no clicks."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from svrp_core.decision.exploration import BASELINE
from svrp_core.decision.pareto import as_losses, normalised
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.model.search_settings import Objective
from svrp_core.views import palette
from svrp_core.views.charts.parts import figure, figures_hover
from svrp_core.views.highlights import Highlights, indexed_plans
from svrp_core.views.text import escaped
from svrp_core.views.words import LABELS, plan_name, with_unit


def parallel_chart(result: Result, objectives: Sequence[Objective], marks: Highlights) -> go.Figure:
    """Every axis has its best value at the bottom."""
    problem, plans = result.problem, indexed_plans(result)
    lines: list[tuple[int | None, ScoredPlan]] = list(plans.items())
    if not any(plan is marks.chosen for plan in plans.values()):
        lines.append((None, marks.chosen))
    figures = [{o: plan.figure(o) for o in objectives} for _, plan in lines]
    heights = normalised(as_losses(figures, objectives))
    traces = [
        go.Scatter(
            x=list(range(len(objectives))),
            y=row.tolist(),
            customdata=None if index is None else [[index]] * len(objectives),
            mode="lines+markers",
            hovertext=figures_hover(
                problem, marks.chosen_name if index is None else plan_name(index), values
            ),
            hoverinfo="text",
            **_style(index, plan, marks),
        )
        for (index, plan), values, row in zip(lines, figures, heights, strict=True)
    ]
    ends = [
        {
            "x": at,
            "y": y,
            "text": escaped(with_unit(problem, o, figures[row][o])),
            "showarrow": False,
        }
        for at, o in enumerate(objectives)
        for y, row in ((-0.07, np.argmin(heights[:, at])), (1.07, np.argmax(heights[:, at])))
    ]
    names = {"tickvals": list(range(len(objectives))), "ticktext": [LABELS[o] for o in objectives]}
    return figure(
        sorted(traces, key=lambda trace: trace.line.width),
        360,
        xaxis=names | {"showgrid": True, "zeroline": False, "range": [-0.4, len(objectives) - 0.6]},
        yaxis={"tickvals": [0, 1], "ticktext": ["Best", "Worst"], "showgrid": False},
        yaxis_zeroline=False,
        annotations=ends,
    )


def _style(index: int | None, plan: ScoredPlan, marks: Highlights) -> dict[str, Any]:
    if index == marks.recommended:
        name, line = "Recommended", {"color": palette.RECOMMENDED, "width": 4}
    elif plan is marks.chosen:
        name, line = "Your pick", {"color": palette.GREEN, "width": 4}
    elif index == BASELINE:
        name, line = "Made on averages", {"color": palette.BASELINE, "width": 2, "dash": "dash"}
    else:
        colour, opacity = (palette.PLAN, 0.5) if index in marks.allowed else (palette.GREY, 0.2)
        name, line = "", {"color": palette.translucent(colour, opacity), "width": 1.5}
    return {"name": name, "showlegend": bool(name), "line": line, "marker": {"size": 7}}
