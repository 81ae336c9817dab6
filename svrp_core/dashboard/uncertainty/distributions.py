"""The distributions on the Uncertainty page: each one's inputs beside its picture."""

from typing import get_args

import plotly.graph_objects as go
import streamlit as st
from streamlit.column_config import NumberColumn, SelectboxColumn, TextColumn

from svrp_core.dashboard.parts.editors import edit_rows, time_column
from svrp_core.dashboard.parts.fields import Fields, problem_fields
from svrp_core.dashboard.parts.text import plain
from svrp_core.model.places import Customer
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import OrderDistribution
from svrp_core.views import variation
from svrp_core.views.charts.distributions import speed_chart, variation_chart
from svrp_core.views.words import name_and_id
from svrp_core.workspace.rows import CUSTOMERS, RUSH_HOURS
from svrp_core.workspace.sessions import Session

_ORDER_SHAPES = {
    "gamma": "Gamma: now and then a large order",
    "normal": "Normal: as often above as below",
    "lognormal": "Lognormal: rare, very large orders",
    "uniform": "Uniform: anywhere within a range",
    "poisson": "Poisson: counts of whole items",
    "fixed": "Fixed: the same every day",
}
_LEG_SHAPES = {
    "lognormal": "Lognormal: now and then a long delay",
    "uniform": "Uniform: anywhere within a range",
    "shifted_gamma": "Shifted gamma: long legs vary less",
    "exponential": "Exponential delay: never early",
    "fixed": "Fixed: the same every day",
}
_SPREAD = "The standard deviation, as a share of the average."
_DEMAND, _TRAVEL, _SERVICE = (f"uncertainty.{part}" for part in ("demand", "travel", "service"))


def summary(problem: Problem) -> None:
    order = variation.order_variation(problem, variation.typical_customer(problem))
    leg = variation.leg_variation(problem)
    st.markdown(
        f"A typical customer orders **{plain(order.words)}**. "
        f"A {variation.EXAMPLE_LEG}-minute drive takes **{leg.words}**."
    )
    if problem.model:
        st.caption(f"The values started from the published model {plain(problem.model)}.")
    if problem.in_sample:
        st.caption("Days are drawn from your past orders, so figures will be in-sample.")


def orders_panel(session: Session, problem: Problem) -> None:
    inputs, pictures = st.columns([2, 3], gap="large")
    with inputs:
        _order_inputs(problem_fields(session, problem), problem)
    with pictures:
        customer = _example_customer(problem)
        order = variation.order_variation(problem, customer)
        _picture(f"Orders {order.words}.", variation_chart(order, "One order"), "order")
        day = variation.day_variation(problem)
        _picture(
            f"Together, all customers order {day.words}.",
            variation_chart(day, "A day's orders"),
            "day",
        )


def driving_panel(session: Session, problem: Problem) -> None:
    inputs, pictures = st.columns([2, 3], gap="large")
    with inputs:
        _leg_inputs(problem_fields(session, problem), problem)
    with pictures:
        leg = variation.leg_variation(problem)
        words = f"Outside rush hours, a {variation.EXAMPLE_LEG}-minute drive takes {leg.words}."
        _picture(words, variation_chart(leg, "Driving time"), "leg")
    inputs, pictures = st.columns([2, 3], gap="large")
    with inputs:
        st.markdown("**Rush hours**")
        columns = {
            "start": time_column(problem, "From"),
            "end": time_column(problem, "Until"),
            "speed": NumberColumn("Share of usual speed", help="0.7 is 30% slower.", step=0.01),
        }
        edit_rows(session, problem, RUSH_HOURS, columns, name="rush-hours")
    with pictures:
        slowed = problem.uncertainty.travel.rush_hours
        words = "Speed through the day." if slowed else "No rush hours. Add a row for each."
        _picture(words, speed_chart(problem), "speed")


def service_panel(session: Session, problem: Problem) -> None:
    fields = problem_fields(session, problem)
    inputs, pictures = st.columns([2, 3], gap="large")
    with inputs:
        if own := sum(customer.service_minutes is not None for customer in problem.customers):
            label = f"Customers' own minutes win ({own:,} have some)"
            fields.toggle(label, f"{_SERVICE}.per_customer")
        unused = problem.uncertainty.service.per_customer and own == len(problem.customers)
        fields.number("Minutes a visit", f"{_SERVICE}.minutes", disabled=unused)
        label = f"Plus minutes for each of the {problem.units.load} delivered"
        fields.number(label, f"{_SERVICE}.minutes_per_unit", step=0.1)
        fields.percent("Spread of the time at a stop", f"{_SERVICE}.spread", _SPREAD)
    with pictures:
        customer = variation.typical_customer(problem)
        visit = variation.service_variation(problem, customer)
        words = f"A visit to {customer.label} takes {visit.words}."
        _picture(words, variation_chart(visit, "Time at the stop"), "service")


def per_customer_panel(session: Session, problem: Problem) -> None:
    st.caption("A blank cell takes the general value. Double-click a cell to change it.")
    uncertainty = problem.uncertainty
    if not (uncertainty.demand.per_customer and uncertainty.service.per_customer):
        st.info("Customers' own values are switched off under Orders or At the stop.")
    load = problem.units.load
    columns = {
        "id": TextColumn("Id", disabled=True, width=50),
        "name": TextColumn("Name", disabled=True),
        "demand": NumberColumn(f"Average order ({load})"),
        "demand_std": NumberColumn(f"Spread ({load})", help="The standard deviation."),
        "demand_distribution": SelectboxColumn("Shape", options=get_args(OrderDistribution)),
        "order_probability": NumberColumn(
            "Chance of an order", help="From 0 to 1: 0.9 is 9 days in 10.", step=0.001
        ),
        "service_minutes": NumberColumn("Minutes at stop"),
    }
    edit_rows(session, problem, CUSTOMERS, columns, name="per-customer", num_rows="fixed")


def _order_inputs(fields: Fields, problem: Problem) -> None:
    demand = problem.uncertainty.demand
    shapes = _ORDER_SHAPES | ({"history": "Past days, drawn again"} if demand.history else {})
    fields.choice("How order sizes vary", f"{_DEMAND}.distribution", shapes)
    if own := sum(map(_has_own_values, problem.customers)):
        label = f"Customers' own values win ({own:,} have some)"
        why = "They are under Per customer. Switch this off to give everyone the values here."
        fields.toggle(label, f"{_DEMAND}.per_customer", why)
    if demand.distribution == "poisson":
        why = "An order is a whole number of lots. Larger lots vary more."
        fields.number(f"Size of a lot ({problem.units.load})", f"{_DEMAND}.lot_size", why)
    elif demand.distribution != "fixed":
        unused = demand.per_customer and all(c.demand_std is not None for c in problem.customers)
        fields.percent("Spread of an order", f"{_DEMAND}.spread", _SPREAD, disabled=unused)
    why = "How much all orders rise and fall together. It is what overloads whole routes."
    fields.percent("Busy and quiet days", f"{_DEMAND}.shared_spread", why)
    why = "On the other days the customer is skipped."
    fields.percent("Chance that a customer orders", f"{_DEMAND}.order_probability", why, high=100)
    why = "Scales every order: 120 plans for a peak season."
    fields.percent("Level of orders", f"{_DEMAND}.level", why, high=10_000)


def _leg_inputs(fields: Fields, problem: Problem) -> None:
    fields.choice("How driving times vary", f"{_TRAVEL}.distribution", _LEG_SHAPES)
    match problem.uncertainty.travel.distribution:
        case "uniform" | "lognormal":
            fields.percent("Spread of a drive", f"{_TRAVEL}.spread", _SPREAD)
        case "shifted_gamma":
            why = "A leg of t minutes takes shift·t, plus a gamma time of shape t and this scale."
            first, second = st.columns(2)
            with first:
                fields.number("Shift", f"{_TRAVEL}.gamma_shift", why, step=0.05)
            with second:
                fields.number("Scale", f"{_TRAVEL}.gamma_scale", why, step=0.05)
        case "exponential":
            first, second = st.columns(2)
            with first:
                why = "At a rate of 10, the average delay is about a tenth of the leg."
                fields.number("Rate", f"{_TRAVEL}.delay_rate", why)
            with second:
                fields.percent("Longest delay", f"{_TRAVEL}.delay_limit", high=10_000)
    first, second = st.columns(2)
    with first:
        why = "How much all drives slow down and speed up together."
        fields.percent("Bad-traffic days", f"{_TRAVEL}.shared_spread", why)
    with second:
        why = "Scales every driving time: 120 plans for winter roads."
        fields.percent("Level of times", f"{_TRAVEL}.level", why, high=10_000)


def _has_own_values(customer: Customer) -> bool:
    own = (customer.demand_std, customer.demand_distribution, customer.order_probability)
    return any(value is not None for value in own)


def _example_customer(problem: Problem) -> Customer:
    customers = {name_and_id(customer): customer for customer in problem.customers}
    typical = problem.customers.index(variation.typical_customer(problem))
    shown = st.selectbox(
        "Customer to draw",
        list(customers),
        min(typical, len(customers) - 1),
        label_visibility="collapsed",
    )
    return customers[shown]


def _picture(words: str, figure: go.Figure, key: str) -> None:
    with st.container(gap="xxsmall"):
        st.markdown(plain(words))
        st.plotly_chart(figure, key=f"picture-{key}", config={"displayModeBar": False})
