"""Distributions and the rush-hour curve, drawn as they are set."""

import numpy as np
import plotly.graph_objects as go

from svrp_core.model.assumptions import clock
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import MINUTES_A_DAY
from svrp_core.views import palette
from svrp_core.views.charts.parts import small_figure
from svrp_core.views.text import escaped
from svrp_core.views.variation import Variation

_BARS = 40
_HEIGHT = 190


def variation_chart(variation: Variation, title: str) -> go.Figure:
    """A histogram whose dark bars hold 9 days in 10."""
    values, shares, width = _bars(variation)
    low, high = variation.usual_range
    usual = (values + width / 2 > low) & (values - width / 2 < high)
    unit = escaped(variation.unit)
    bars = go.Bar(
        x=values,
        y=shares * (1 - variation.absent),
        width=0.9 * width,
        marker={"color": palette.BLUE, "opacity": np.where(usual, 1, 0.35), "line_width": 0},
        hovertemplate=f"%{{x:,.3~r}} {unit}: %{{y:.1%}} of days<extra></extra>",
    )
    figure = _small(bars, f"{escaped(title)} ({unit})", "Share of days")
    return figure.update_xaxes(range=[-width / 2, 1.1 * values.max() + width])


def speed_chart(problem: Problem) -> go.Figure:
    times, speeds = [0.0], [1.0]
    for period in sorted(problem.uncertainty.travel.rush_hours, key=lambda period: period.start):
        times += [period.start, period.end]
        speeds += [period.speed, 1]
    curve = go.Scatter(
        x=[*times, MINUTES_A_DAY],
        y=[*speeds, 1],
        mode="lines",
        line={"shape": "hv", "color": palette.BLUE},
        fill="tozeroy",
        fillcolor=palette.translucent(palette.BLUE, 0.2),
        hoverinfo="y",
    )
    figure = _small(curve, "Minute" if problem.benchmark else "Time of day", "Of usual speed")
    if not problem.benchmark:
        ticks = list(range(0, MINUTES_A_DAY, 180))
        figure.update_xaxes(tickvals=ticks, ticktext=list(map(clock, ticks)))
    return figure


def _bars(variation: Variation) -> tuple[np.ndarray, np.ndarray, float]:
    """Centres, shares of the draws, and the width. Counts get a bar for each value."""
    draws = variation.draws.astype(float)
    ends = np.quantile(draws, [0.001, 0.999], method="inverted_cdf")
    shown = draws[(draws >= ends[0]) & (draws <= ends[1])]
    values, counts = np.unique(shown, return_counts=True)
    if len(values) == 1:
        return values, counts / len(draws), values[0] / _BARS or 1
    step, width = np.diff(values).min(), np.ptp(values) / _BARS
    if np.allclose(values / step, np.round(values / step), rtol=0, atol=1e-3) and step > width / 50:
        width = step * np.ceil(width / step)  # or some bars would hold more whole values
    bars = np.bincount(np.floor((shown - values[0]) / width + 0.5).astype(int))
    return values[0] + width * np.arange(len(bars)), bars / len(draws), float(width)


def _small(trace: go.Bar | go.Scatter, across: str, up: str) -> go.Figure:
    chart = small_figure([trace], _HEIGHT, across, up)
    return chart.update_yaxes(tickformat=".0%", rangemode="tozero")
