"""A fit drawn over the past orders, and a back-test beside what the model expects."""

from typing import TYPE_CHECKING, Any

import numpy as np
import plotly.graph_objects as go

from svrp_core.fitting.history import dates_of
from svrp_core.model.places import Customer
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import PastDays
from svrp_core.views import palette
from svrp_core.views.charts.parts import small_figure
from svrp_core.views.text import escaped
from svrp_core.views.variation import day_variation, order_variation
from svrp_core.views.words import axis_title

if TYPE_CHECKING:  # it loads numba
    from svrp_core.fitting.backtest import BackTest

_MOST_BARS = 20
_HEIGHT = 230


def customers_with_history(problem: Problem, past: PastDays) -> tuple[Customer, ...]:
    known = set(past.ids)
    return tuple(customer for customer in problem.customers if customer.id in known)


def order_fit_chart(problem: Problem, past: PastDays, customer: Customer) -> go.Figure:
    """The customer's past orders as bars, under the draws that the simulator makes for it."""
    column = past.ids.index(customer.id)
    sizes = np.array([day[column] for day in past.orders])
    weights = np.array(past.probabilities or [1 / len(sizes)] * len(sizes))
    model = order_variation(problem, customer)
    top = max(sizes.max(), np.quantile(model.draws, 0.998), 1e-9)
    width = float(top / np.clip(2 * np.sqrt(np.count_nonzero(sizes)), 6, _MOST_BARS))
    edges = np.arange(0, top + 2 * width, width)
    if (sizes % 1 == 0).all():  # each bar holds equally many whole numbers
        width = float(np.ceil(top / _MOST_BARS))
        edges = np.arange(0.5, top + 2 * width, width)
    middles = edges[:-1] + width / 2
    seen, _ = np.histogram(sizes[sizes > 0], edges, weights=weights[sizes > 0])
    drawn = np.histogram(model.draws, edges)[0] * (1 - model.absent) / len(model.draws)
    hover = "%{x:,.3~r}: %{y:.1%} of days"
    traces = [
        go.Bar(x=middles, y=seen, name="Past orders", marker_color=palette.BLUE),
        go.Scatter(x=middles, y=drawn, name="Model", line_color=palette.ORANGE, mode="lines"),
    ]
    figure = small_figure(
        traces, _HEIGHT, f"Size of an order ({escaped(problem.units.load)})", "Share of days"
    )
    return figure.update_traces(hovertemplate=hover).update_yaxes(tickformat=".0%")


def day_fit_chart(problem: Problem, past: PastDays) -> go.Figure:
    """Each past day's total, in the band that holds 9 in 10 of the model's days."""
    customers = customers_with_history(problem, past)
    kept = np.isin(past.ids, [customer.id for customer in customers])
    totals = np.array(past.orders)[:, kept].sum(axis=1)
    usual = day_variation(problem.model_copy(update={"customers": customers})).usual_range
    labels = past.labels or tuple(str(day + 1) for day in range(len(totals)))
    title = f"A day's orders ({escaped(problem.units.load)})"
    return _days_in_band(labels, totals, usual, "Past days", title)


def back_test_chart(test: "BackTest") -> go.Figure:
    title = escaped(axis_title(test.problem, "cost", "Cost"))
    return _days_in_band(test.labels, test.outcome.cost, test.usual_costs, "Real days", title)


def fit_rows(problem: Problem, past: PastDays) -> list[dict[str, Any]]:
    """Each customer's record beside the values in use."""
    orders = np.array(past.orders)
    counts = np.count_nonzero(orders, axis=0)
    record = dict(zip(past.ids, zip(counts, orders.sum(axis=0), strict=True), strict=True))
    rows = []
    for customer in customers_with_history(problem, past):
        order, (count, total) = problem.order_of(customer), record[customer.id]
        rows.append(
            {
                "Customer": customer.label,
                "Orders": int(count),
                "Their average": float(total / count) if count else None,
                "Fitted average": order.mean,
                "Spread": order.std,
                "Chance of an order": order.probability,
                "Shape": order.distribution,
            }
        )
    return rows


def _days_in_band(
    labels: tuple[str, ...], values: np.ndarray, band: tuple[float, float], name: str, title: str
) -> go.Figure:
    dated = bool(dates_of(labels))
    days = go.Scatter(
        x=labels if dated else [escaped(label) for label in labels],
        y=values,
        mode="markers",
        name=name,
        marker={"color": palette.BLUE, "size": 8 if len(labels) < 100 else 4},
        hovertemplate="%{x}: %{y:,.4~r}",
    )
    figure = small_figure([days], _HEIGHT, "", title).update_layout(showlegend=True)
    figure.update_xaxes({"tickformat": "%a %-d %b"} if dated else {"type": "category"})
    low, high = min(band[0], values.min()), max(band[1], values.max())
    margin = 0.25 * (high - low) or 1  # so that the band reads as a band
    figure.update_yaxes(range=[max(low - margin, 0), high + margin])
    return figure.add_hrect(
        *band,
        fillcolor=palette.translucent(palette.ORANGE, 0.25),
        line_width=0,
        layer="below",
        name="9 in 10 of the model's days",
        showlegend=True,
    )
